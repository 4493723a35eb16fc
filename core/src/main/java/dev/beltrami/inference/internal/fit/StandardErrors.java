package dev.beltrami.inference.internal.fit;

import dev.beltrami.BeltramiException;
import dev.beltrami.Progress;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.search.SearchSpace;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** The standard errors of learned parameters, from the curvature of the evidence at its maximum. */
public final class StandardErrors {
  private static final double STEP = 0.003;

  /**
   * Above this order, and with Gaussian noise, a method's own estimate of the curvature is used, if
   * it has one.
   */
  private static final int LARGE_ORDER = 3000;

  /** A logarithm whose error would be above this is not determined by the data. */
  private static final double UNDETERMINED = 30;

  /** An angle whose error in degrees is above this could be any. */
  private static final double ANY_DIRECTION = 45;

  private StandardErrors() {}

  /**
   * The standard error of each learned parameter's logarithm, and of the mean or an angle itself.
   * It is NaN for a parameter at a bound or one that the evidence does not depend on; the others
   * hold it fixed.
   */
  public static Map<String, Double> of(Fit.Fitted fit) {
    SearchSpace space = fit.space();
    double[] at = space.vector(fit.model());
    DMatrixRMaj information = information(fit, at);
    List<Integer> free =
        IntStream.range(0, at.length)
            .filter(index -> !fit.report().atBound().contains(space.names.get(index)))
            .filter(index -> information.get(index, index) > Math.pow(UNDETERMINED, -2))
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    Optional<DMatrixRMaj> lower = Dense.algebra().cholesky(select(information, free, free));
    Map<String, Double> errors = new LinkedHashMap<>();
    space.names.forEach(name -> errors.put(name, Double.NaN));
    if (lower.isPresent()) {
      DMatrixRMaj jacobian = select(space.jacobian(at), free, free);
      double[] variances =
          Columns.squares(Dense.algebra().solve(lower.get(), false, Matrices.transpose(jacobian)));
      for (int place = 0; place < free.size(); place++) {
        String name = space.names.get(free.get(place));
        double error = Math.sqrt(variances[place]);
        double most =
            fit.model().isOfKind(name, Parameter.Kind.ANGLE)
                ? ANY_DIRECTION
                : UNDETERMINED * space.unit(name);
        errors.put(name, error < most ? error : Double.NaN);
      }
    }
    return errors;
  }

  private static DMatrixRMaj select(DMatrixRMaj matrix, List<Integer> rows, List<Integer> columns) {
    DMatrixRMaj part = Matrices.zeros(rows.size(), columns.size());
    Arrays.setAll(
        part.data,
        entry -> matrix.get(rows.get(entry / part.numCols), columns.get(entry % part.numCols)));
    return part;
  }

  /** The observed information, by differences of the analytic gradient. */
  private static DMatrixRMaj information(Fit.Fitted fit, double[] at) {
    SearchSpace space = fit.space();
    if (fit.solver().order() > LARGE_ORDER && fit.model().likelihood().isGaussian()) {
      Optional<DMatrixRMaj> estimate =
          space.ofLoss(at, fit.solution().derivatives(space.names)).curvature;
      if (estimate.isPresent()) {
        return estimate.get();
      }
    }
    DMatrixRMaj information = Matrices.zeros(at.length, at.length);
    try (Progress progress = Progress.start("Standard errors", at.length)) {
      for (int index = 0; index < at.length; index++) {
        double[] above = moved(space, at, index, STEP);
        double[] below = moved(space, at, index, -STEP);
        double[] change = Columns.plus(gradient(fit, below), -1, gradient(fit, above));
        for (int other = 0; other < at.length && above[index] > below[index]; other++) {
          double half = change[other] / (above[index] - below[index]) / 2;
          information.add(index, other, half);
          information.add(other, index, half);
        }
        progress.advance(1);
      }
    }
    return information;
  }

  private static double[] moved(SearchSpace space, double[] at, int index, double step) {
    double[] moved = at.clone();
    moved[index] += step;
    return space.clamp(moved);
  }

  private static double[] gradient(Fit.Fitted fit, double[] at) {
    SearchSpace space = fit.space();
    try {
      Solution solution = fit.solver().trial(space.model(at), fit.solution().warmStart());
      return space.gradient(at, solution.derivatives(space.names).gradient);
    } catch (BeltramiException unusable) {
      // The optimum lies at the edge of what can be computed, and has no curvature to speak of.
      return DoubleStream.generate(() -> Double.NaN).limit(at.length).toArray();
    }
  }
}
