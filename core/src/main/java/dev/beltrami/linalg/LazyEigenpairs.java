package dev.beltrami.linalg;

import dev.beltrami.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The eigenpairs of K v = λ M v, found when they are first asked for and then remembered. Each
 * connected component is solved alone, through the cache on disk, and equal components are solved
 * once. Thread-safe.
 */
public final class LazyEigenpairs {
  /**
   * A component of at most this many unknowns is solved whole, which is as quick as a part of it.
   */
  private static final int MOST_TINY = 200;

  /** From this size on, the solver of one component keeps every core busy. */
  private static final int LEAST_PARALLEL = 500;

  private final EigenProblem whole;
  private final List<ComponentProblem> components;
  private @Nullable Eigenpairs largest;

  LazyEigenpairs(EigenProblem whole, @Nullable String solver) {
    this.whole = whole;
    components = split(whole, solver);
  }

  /**
   * Prepares the problem at the default tolerance, and solves nothing yet.
   *
   * @param stiffness K, positive semi-definite
   * @param mass M, positive definite
   * @param solver the name of an installed solver, or null for the cheapest on each component
   */
  public static LazyEigenpairs of(
      SymmetricSparse stiffness, SymmetricSparse mass, @Nullable String solver) {
    return new LazyEigenpairs(EigenProblem.of(stiffness, mass, 1), solver);
  }

  /** The distinct components, the largest first. */
  private static List<ComponentProblem> split(EigenProblem whole, @Nullable String solver) {
    List<int[]> parts =
        new ArrayList<>(SymmetricSparse.components(whole.stiffness(), whole.mass()));
    if (parts.size() == 1) {
      ComponentProblem only = new ComponentProblem(whole, solver);
      only.copies.add(parts.get(0));
      return List.of(only);
    }
    parts.sort(Comparator.comparingInt(part -> -part.length));
    int[] place = new int[whole.size()];
    Map<String, ComponentProblem> distinct = new LinkedHashMap<>();
    for (int[] part : parts) {
      Work.checkInterrupt();
      for (int row = 0; row < part.length; row++) {
        place[part[row]] = row;
      }
      EigenProblem problem =
          new EigenProblem(
              whole.stiffness().select(part, place),
              whole.mass().select(part, place),
              1,
              whole.tolerance());
      distinct
          .computeIfAbsent(
              SpectrumCache.fingerprint(problem), unused -> new ComponentProblem(problem, solver))
          .copies
          .add(part);
    }
    return List.copyOf(distinct.values());
  }

  /**
   * The lowest pairs: at least this many, and never ending inside a repeated eigenvalue.
   *
   * @throws dev.beltrami.BeltramiException if the count is not from 1 to the number of unknowns, or
   *     the solver fails
   */
  public synchronized Eigenpairs atLeast(int count) {
    EigenProblem.requireCount(count, whole.size());
    if (largest == null || largest.size() < count) {
      if (components.size() == 1 && components.get(0).copies.size() == 1) {
        largest = components.get(0).atLeast(count);
      } else {
        solveLowest(count);
        largest = ComponentProblem.merge(components, count);
      }
    }
    return largest;
  }

  /** Solves each component until no pair that it has left could be among the lowest of all. */
  private void solveLowest(int count) {
    if (components.stream().anyMatch(component -> component.found() == 0)
        || !unfinished(count).isEmpty()) {
      int zeros = whole.nullity();
      int wanted = Math.max(0, count - zeros);
      double fraction = (double) wanted / Math.max(1, whole.size() - zeros);
      solve(
          components,
          component ->
              component.nullity()
                  + Math.min(component.shareOf(wanted), expected(fraction * component.size())));
    }
    for (List<ComponentProblem> rest = unfinished(count);
        !rest.isEmpty();
        rest = unfinished(count)) {
      solve(
          rest,
          component ->
              Math.max(
                  component.found() + 1,
                  Math.min(2 * component.found() + 8, component.shareOf(count))));
    }
  }

  /** Eigenvalues are shared out about as unknowns are. The margin usually saves a second solve. */
  private static int expected(double share) {
    return (int) (1.25 * share) + 8;
  }

  private List<ComponentProblem> unfinished(int count) {
    double[] values = foundValues();
    double last = count <= values.length ? values[count - 1] : Double.POSITIVE_INFINITY;
    return components.stream().filter(component -> !component.isCompleteUpTo(last)).toList();
  }

  private double[] foundValues() {
    return components.stream()
        .flatMapToDouble(ComponentProblem::valuesOfAllCopies)
        .sorted()
        .toArray();
  }

  private void solve(List<ComponentProblem> chosen, ToIntFunction<ComponentProblem> count) {
    List<Runnable> small = new ArrayList<>();
    for (ComponentProblem component : chosen) {
      int size = component.size();
      int wanted =
          size <= MOST_TINY ? size : Math.max(1, Math.min(size, count.applyAsInt(component)));
      if (size < LEAST_PARALLEL) {
        small.add(() -> component.atLeast(wanted));
      } else {
        component.atLeast(wanted);
      }
    }
    Dense.algebra()
        .withoutThreads(() -> Work.forEach(small.size(), index -> small.get(index).run()));
  }

  /**
   * How many of the lowest pairs to keep when the user names no number. That is all of them if
   * every component is small. Otherwise they end where the first large component has {@code
   * pairsOfLarge}, or at the end of the repeated eigenvalue there. So neither zero eigenvalues nor
   * small components take pairs from a large one.
   *
   * @param mostSmall the most unknowns of a small component. If their eigenvectors would outgrow
   *     both those of four such components and {@code pairsOfLarge} vectors of the whole problem,
   *     {@code pairsOfLarge} takes its place
   * @param pairsOfLarge from 1 to {@code mostSmall}
   */
  public synchronized int defaultCount(int mostSmall, int pairsOfLarge) {
    double entries =
        components.stream()
            .filter(component -> component.size() <= mostSmall)
            .mapToDouble(component -> Math.pow(component.size(), 2))
            .sum();
    double room = Math.max(4.0 * mostSmall * mostSmall, (double) pairsOfLarge * whole.size());
    int limit = entries <= room ? mostSmall : pairsOfLarge;
    if (components.get(0).size() <= limit) {
      return whole.size();
    }
    double last = Double.POSITIVE_INFINITY;
    for (ComponentProblem component : components) {
      int count = expected((double) pairsOfLarge * component.size() / components.get(0).size());
      for (;
          component.size() > limit
              && component.found() < pairsOfLarge
              && !component.isCompleteUpTo(last);
          count *= 2) {
        component.atLeast(Math.min(count, pairsOfLarge));
      }
      if (component.size() > limit && component.found() >= pairsOfLarge) {
        last = Math.min(last, component.atLeast(pairsOfLarge).values()[pairsOfLarge - 1]);
      }
    }
    solve(
        components.stream().filter(component -> component.size() <= limit).toList(),
        ComponentProblem::size);
    double end = last;
    int count = (int) Arrays.stream(foundValues()).filter(value -> value <= end).count();
    Eigenpairs pairs = atLeast(count);
    while (pairs.splitsRepeated(count)) {
      count++;
    }
    return count;
  }
}
