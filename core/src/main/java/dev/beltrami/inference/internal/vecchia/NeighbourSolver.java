package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.inference.internal.exact.ExactMethod;
import dev.beltrami.inference.internal.lazy.Memoized;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.FactoredGram;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.neighbours.MaxMinOrder;
import dev.beltrami.inference.internal.neighbours.Metric;
import dev.beltrami.saving.SavedForm;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Nearest neighbours in the metric of one kernel. They are found when they are first needed. */
final class NeighbourSolver implements Solver {
  /** A fit comes near its optimum with so many neighbours, and the evidence of so many sites. */
  private static final int ROUGH_NEIGHBOURS = 10;

  private static final int ROUGH_SITES = 16_000;

  private static final int SUBSET_ROWS = 256;

  private final NeighbourMethod method;
  private final Problem problem;
  private final DistinctPoints sites;
  private final Supplier<ResponseColumns> columns;
  private final Supplier<Metric> metric;
  private final Supplier<MaxMinOrder> order;
  private final Supplier<Layout> layout = new Memoized<>(this::newLayout);
  private final Supplier<LatentSolution.Structure> structure =
      new Memoized<>(() -> LatentSolution.Structure.of(problem(), layout()));
  private final boolean isRough;

  NeighbourSolver(NeighbourMethod method, Problem problem) {
    this(
        method,
        problem,
        new DistinctPoints(problem.data()),
        new Memoized<>(() -> new ResponseColumns(problem)),
        problem.given().kernel(),
        false);
  }

  private NeighbourSolver(
      NeighbourMethod method,
      Problem problem,
      DistinctPoints sites,
      Supplier<ResponseColumns> columns,
      Kernel kernel,
      boolean isRough) {
    this.method = method;
    this.isRough = isRough;
    this.problem = problem;
    this.sites = sites;
    this.columns = columns;
    metric = new Memoized<>(() -> Metric.of(kernel, sites.points(), !problem.isPart()));
    order = new Memoized<>(() -> new MaxMinOrder(metric.get(), sites.points()));
  }

  /** The rough form of another solver, with the same order. */
  private NeighbourSolver(NeighbourSolver other) {
    method = other.method;
    isRough = true;
    problem = other.problem;
    sites = other.sites;
    columns = other.columns;
    metric = other.metric;
    order = other.order;
  }

  /** Laplace's method factorises the precision, whose fill grows with the groups. */
  private Layout newLayout() {
    return isRough
        ? new Layout(
            sites,
            order.get(),
            Math.min(ROUGH_NEIGHBOURS, method.neighbours()),
            isGaussian(),
            ROUGH_SITES)
        : new Layout(sites, order.get(), method.neighbours(), isGaussian(), sites.size());
  }

  private boolean isGaussian() {
    return problem.likelihood().isGaussian();
  }

  Layout layout() {
    return layout.get();
  }

  LatentSolution.Structure structure() {
    return structure.get();
  }

  ResponseColumns columns() {
    return columns.get();
  }

  @Override
  public Problem problem() {
    return problem;
  }

  /** Jitter is spared only if no prediction could meet a matrix that the evidence has not. */
  @Override
  public Solution solve(Hyperparameters model) {
    return isGaussian() && layout().isComplete()
        ? gaussian(model, 0, List.of())
        : trial(model, new double[0]);
  }

  @Override
  public Solution trial(Hyperparameters model, double[] warmStart) {
    return trial(model, warmStart, List.of());
  }

  @Override
  public Solution trial(Hyperparameters model, double[] warmStart, List<String> parameters) {
    return isGaussian()
        ? gaussian(model, FactoredGram.LEAST_JITTER, parameters)
        : JitterFloor.leastThatWorks(
            sites,
            model.kernel(),
            LatentSolution.LEAST_JITTER,
            floor -> new LatentSolution(this, model, floor, warmStart));
  }

  private Solution gaussian(Hyperparameters model, double leastJitter, List<String> parameters) {
    return JitterFloor.leastThatWorks(
        sites,
        model.kernel(),
        leastJitter,
        floor -> new NeighbourSolution(this, model, floor, parameters));
  }

  @Override
  public Solution restore(Hyperparameters model, SavedForm state) {
    JitterFloor floor = new JitterFloor(sites, model.kernel(), FactoredGram.savedJitter(state));
    return isGaussian()
        ? NeighbourSolution.restore(this, model, floor, state)
        : new LatentSolution(this, model, floor, state.numbers("mode"));
  }

  @Override
  public NeighbourMethod method() {
    return method;
  }

  @Override
  public int order() {
    return problem.data().rows();
  }

  /** A subset needs no metric from the kernel, so a fit can find its scales there first. */
  @Override
  public Optional<Solver> reduced(IntFunction<int[]> subset) {
    long rows = SUBSET_ROWS + 2L * problem.design().size();
    Problem part =
        problem.part(subset.apply((int) Math.min(problem.size(), rows * problem.size() / order())));
    return Optional.of(
        isGaussian()
            ? new ExactMethod().prepare(part)
            : new NeighbourSolver(new NeighbourSolver(method, part)));
  }

  @Override
  public Optional<Solver> rough() {
    return Optional.of(method.neighbours() < sites.size() - 1 ? new NeighbourSolver(this) : this);
  }

  @Override
  public Solver adaptedTo(Hyperparameters model) {
    if (method.neighbours() >= sites.size() - 1 || metric.get().isFixed) {
      return this;
    }
    NeighbourSolver other =
        new NeighbourSolver(method, problem, sites, columns, model.kernel(), isRough);
    return other.metric.get().agreesWith(metric.get()) ? this : other;
  }

  @Override
  public String toString() {
    return method + (isGaussian() ? "" : ", Laplace's method");
  }
}
