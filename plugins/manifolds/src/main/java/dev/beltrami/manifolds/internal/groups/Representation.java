package dev.beltrami.manifolds.internal.groups;

import dev.beltrami.BeltramiException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * An irreducible representation, named by its highest weight: a partition λ with a part for each of
 * the group's rank. Where two have one eigenvalue by symmetry, this stands for both: the complex
 * conjugates of SU(n), and the mirror images of SO(2r) whose last part is ±λᵣ.
 */
final class Representation {
  /** With more, rounding errors near the identity would pass about 1e-8. */
  static final int MOST = 5000;

  private final ClassicalGroup group;
  private final int[] parts;
  private final double eigenvalue;

  private Representation(ClassicalGroup group, int[] parts) {
    this.group = group;
    this.parts = parts;
    // Casimir's |λ + ρ|² − |ρ|², in whole numbers until the end, so that equal ones are equal.
    int n = group.n();
    long sum = 0;
    for (int row = 0; row < parts.length; row++) {
      sum += (long) parts[row] * (parts[row] + n - 2 * row - (group.complex() ? 1 : 2));
    }
    long boxes = Arrays.stream(parts).sum();
    eigenvalue = group.complex() ? 2.0 * (n * sum - boxes * boxes) / n : (double) sum;
  }

  /** The lowest levels, in ascending order, until the test says that there are enough. */
  static List<List<Representation>> levels(
      ClassicalGroup group, Predicate<List<List<Representation>>> enough) {
    TreeSet<Representation> queue =
        new TreeSet<>(
            Comparator.comparingDouble(Representation::eigenvalue)
                .thenComparing(own -> own.parts, Arrays::compare));
    queue.add(new Representation(group, new int[group.complex() ? group.n() - 1 : group.n() / 2]));
    List<List<Representation>> levels = new ArrayList<>();
    for (int count = 0; !enough.test(levels); ) {
      List<Representation> level = new ArrayList<>();
      double lowest = queue.first().eigenvalue;
      while (queue.first().eigenvalue == lowest) {
        Representation next = queue.first();
        queue.remove(next);
        // Every partition is a smaller one with another column, which raises the eigenvalue.
        IntStream.rangeClosed(1, next.parts.length).mapToObj(next::withColumn).forEach(queue::add);
        if (Arrays.compare(next.parts, next.conjugate()) <= 0) {
          level.add(next);
        }
      }
      count += level.size();
      if (count > MOST) {
        throw new BeltramiException(
            "A kernel on %s can have at most %d levels, since sums of more characters would lose their accuracy. Ask for fewer."
                .formatted(group, levels.size()));
      }
      levels.add(level);
    }
    return levels;
  }

  private Representation withColumn(int height) {
    int[] longer = new int[parts.length];
    Arrays.setAll(longer, row -> parts[row] + (row < height ? 1 : 0));
    return new Representation(group, longer);
  }

  private int part(int row) {
    return row < parts.length ? parts[row] : 0;
  }

  private int[] conjugate() {
    return group.complex()
        ? IntStream.range(0, parts.length).map(row -> parts[0] - part(parts.length - row)).toArray()
        : parts;
  }

  double eigenvalue() {
    return eigenvalue;
  }

  /** The lengths of the rows of its Young diagram. */
  List<Integer> rows() {
    return Arrays.stream(parts).filter(part -> part > 0).boxed().toList();
  }

  /** The heights of the columns of its Young diagram. */
  List<Integer> columns() {
    return IntStream.range(0, parts[0])
        .mapToObj(column -> (int) Arrays.stream(parts).filter(part -> part > column).count())
        .toList();
  }

  /** The number of real eigenfunctions. */
  double functions() {
    boolean mirrored = !group.complex() && group.n() % 2 == 0 && parts[parts.length - 1] > 0;
    return (mirrored ? 2 : 1) * weight() * dimension();
  }

  /**
   * Times the real part of its {@linkplain CharacterSum determinant} at x⁻¹z, this is the volume
   * times Σ f(x) f(z). The determinant already holds both mirror images, but only one conjugate.
   */
  double weight() {
    return (Arrays.equals(parts, conjugate()) ? 1 : 2) * dimension();
  }

  /** Weyl's product of (λ + ρ, α) / (ρ, α) over the positive roots α. */
  private double dimension() {
    int n = group.n();
    double product = 1;
    for (int i = 0; i < parts.length; i++) {
      for (int j = i + 1; j < (group.complex() ? n : parts.length); j++) {
        product *= 1 + (double) (part(i) - part(j)) / (j - i);
        product *= group.complex() ? 1 : 1 + (double) (part(i) + part(j)) / (n - 2 - i - j);
      }
      product *= group.complex() || n % 2 == 0 ? 1 : 1 + 2.0 * part(i) / (n - 2 - 2 * i);
    }
    return Math.rint(product);
  }
}
