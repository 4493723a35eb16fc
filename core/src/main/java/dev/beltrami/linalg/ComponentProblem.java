package dev.beltrami.linalg;

import dev.beltrami.linalg.internal.eigen.BlockVectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** One connected component of an eigenproblem, and the pairs that have been found for it so far. */
final class ComponentProblem {
  /** The unknowns, in the whole problem, of each component that has these matrices. */
  final List<int[]> copies = new ArrayList<>();

  private final EigenProblem problem;
  private final @Nullable String solver;
  private @Nullable Eigenpairs pairs;

  ComponentProblem(EigenProblem problem, @Nullable String solver) {
    this.problem = problem;
    this.solver = solver;
  }

  int size() {
    return problem.size();
  }

  int nullity() {
    return problem.nullity();
  }

  int found() {
    return pairs == null ? 0 : pairs.size();
  }

  /** How many pairs of each copy make up this many in all. */
  int shareOf(int count) {
    return (count + copies.size() - 1) / copies.size();
  }

  Eigenpairs atLeast(int count) {
    if (pairs == null || pairs.size() < count) {
      EigenProblem asked =
          new EigenProblem(problem.stiffness(), problem.mass(), count, problem.tolerance());
      pairs = SpectrumCache.standard().solve(asked, Eigensolvers.choose(asked, solver));
    }
    return pairs;
  }

  private Eigenpairs solved() {
    return Objects.requireNonNull(pairs);
  }

  /** Every eigenvalue below this has been found. */
  private double bound() {
    return found() == size() ? Double.POSITIVE_INFINITY : solved().count().bound();
  }

  /** Whether every eigenvalue up to this one has been found, with all its repeats. */
  boolean isCompleteUpTo(double value) {
    return found() == size()
        || (found() > 0
            && value < bound()
            && !Eigenpairs.areRepeated(value, bound(), solved().spacing()));
  }

  DoubleStream valuesOfAllCopies() {
    double[] values = pairs == null ? new double[0] : pairs.values();
    return copies.stream().flatMapToDouble(unused -> Arrays.stream(values));
  }

  private record Pair(int block, int column, double value, double residual) {}

  /** The lowest pairs of all the components, each of which is complete up to the last of them. */
  static Eigenpairs merge(List<ComponentProblem> components, int count) {
    List<Pair> all = new ArrayList<>();
    int blockCount = 0;
    for (ComponentProblem component : components) {
      double[] values = component.solved().values();
      double[] residuals = component.solved().residuals();
      for (int copy = 0; copy < component.copies.size(); copy++, blockCount++) {
        for (int column = 0; column < values.length; column++) {
          all.add(new Pair(blockCount, column, values[column], residuals[column]));
        }
      }
    }
    all.sort(Comparator.comparingDouble(Pair::value));
    double[] values = all.stream().mapToDouble(Pair::value).toArray();
    // An isolated vertex has no scale. If there is nothing else, every eigenvalue is zero.
    double spacing =
        components.stream()
            .filter(component -> component.nullity() < component.size())
            .mapToDouble(component -> component.solved().spacing())
            .min()
            .orElse(0);
    int kept = 0;
    while (kept < count) {
      int from = kept++;
      while (kept < values.length
          && Eigenpairs.areRepeated(values[kept - 1], values[kept], spacing)) {
        kept++;
      }
      // The order within a repeated eigenvalue must not depend on rounding.
      all.subList(from, kept)
          .sort(Comparator.comparingInt(Pair::block).thenComparingInt(Pair::column));
    }
    double bound = components.stream().mapToDouble(ComponentProblem::bound).min().orElseThrow();
    if (kept < values.length) {
      bound = Math.min(bound, (values[kept - 1] + values[kept]) / 2);
    }
    return new Eigenpairs(
        components.get(0).solved().solver(),
        Arrays.copyOf(values, kept),
        vectors(components, blockCount, all.subList(0, kept)),
        all.stream().limit(kept).mapToDouble(Pair::residual).toArray(),
        new Eigenpairs.Count(bound, kept),
        spacing);
  }

  private static BlockVectors vectors(
      List<ComponentProblem> components, int blockCount, List<Pair> kept) {
    int[] widths = new int[blockCount];
    kept.forEach(pair -> widths[pair.block()]++);
    int[][] places = Arrays.stream(widths).mapToObj(int[]::new).toArray(int[][]::new);
    for (int place = 0; place < kept.size(); place++) {
      places[kept.get(place).block()][kept.get(place).column()] = place;
    }
    List<BlockVectors.Block> blocks = new ArrayList<>();
    for (ComponentProblem component : components) {
      for (int[] unknowns : component.copies) {
        blocks.add(
            new BlockVectors.Block(unknowns, places[blocks.size()], component.solved().vectors()));
      }
    }
    return new BlockVectors(blocks);
  }
}
