package dev.beltrami.inference.internal.precision;

import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.method.Method;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/** The sparse precision of one problem, with the orderings and traces that all parameters share. */
final class PrecisionSolver implements Solver {
  /** So many observations lie on the patch where a fit compares its starts. */
  private static final int PATCH_POINTS = 800;

  /** A patch is used only if the whole space is so many times as large. */
  private static final int LEAST_SAVING = 8;

  private final Problem problem;
  private final LumpedLaplacian laplacian;
  private final SpectralSums sums;
  private final Map<List<Double>, Layers> layers = new HashMap<>();

  PrecisionSolver(Problem problem, FiniteElements elements, double volume) {
    this.problem = problem;
    laplacian = new LumpedLaplacian(elements, manifold().dimension(), volume);
    sums = new SpectralSums(laplacian);
  }

  private Manifold manifold() {
    return problem.given().kernel().manifold();
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public Solution solve(Hyperparameters model) {
    return trial(model, new double[0]);
  }

  @Override
  public Solution trial(Hyperparameters model, double[] warmStart) {
    return new PrecisionSolution(this, model, warmStart);
  }

  /** Each pole of the rational approximation adds a layer, which a large space can ill afford. */
  Optional<LayeredField> field(PowerTerm term) {
    return LayeredField.of(term, laplacian, sums, laplacian.size() <= 10_000 ? 5 : 4);
  }

  synchronized Layers layers(List<LayeredField> fields) {
    return layers.computeIfAbsent(
        fields.stream()
            .map(field -> field.term.degree() + (field.term.isWhole() ? 0 : 0.5))
            .toList(),
        shape ->
            new Layers(problem, laplacian, fields.stream().map(LayeredField::precision).toList()));
  }

  @Override
  public Solution restore(Hyperparameters model, SavedForm state) {
    return trial(model, state.numbers("mode"));
  }

  @Override
  public Method method() {
    return new PrecisionMethod();
  }

  @Override
  public int order() {
    return laplacian.size();
  }

  /** Fewer observations cost as much as all, so the space is cut down instead. */
  @Override
  public Optional<Solver> reduced(IntFunction<int[]> subset) {
    int count = PATCH_POINTS + 10 * problem.design().size();
    if (problem.size() < (long) LEAST_SAVING * count) {
      return Optional.empty();
    }
    Points points = problem.data().points();
    if (LEAST_SAVING * Patch.around(laplacian.elements, points, 0, count).size() > order()) {
      return Optional.empty();
    }
    int[] some = subset.apply(count);
    Patch patch = Patch.around(laplacian.elements, points, some[some.length / 2], some.length);
    double volume =
        Arrays.stream(LumpedLaplacian.lumpedMasses(patch, manifold().dimension())).sum();
    return Optional.of(new PrecisionSolver(problem.part(patch.observed), patch, volume));
  }

  @Override
  public String toString() {
    return "precision";
  }
}
