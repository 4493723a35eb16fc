package dev.beltrami.inference.internal.fit;

import dev.beltrami.Progress;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.search.SearchSpace;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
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
    NearOptimum near = new NearOptimum(fit);
    DMatrixRMaj information = information(fit, near, at);
    int[] curved =
        IntStream.range(0, near.free.length)
            .filter(place -> information.get(place, place) > Math.pow(UNDETERMINED, -2))
            .toArray();
    int[] free = Arrays.stream(curved).map(place -> near.free[place]).toArray();
    Optional<DMatrixRMaj> lower = Dense.algebra().cholesky(select(information, curved));
    Map<String, Double> errors = new LinkedHashMap<>();
    space.names.forEach(name -> errors.put(name, Double.NaN));
    if (lower.isPresent()) {
      DMatrixRMaj jacobian = select(space.jacobian(at), free);
      double[] variances =
          Columns.squares(Dense.algebra().solve(lower.get(), false, Matrices.transpose(jacobian)));
      for (int place = 0; place < free.length; place++) {
        String name = space.names.get(free[place]);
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

  /** Some rows of a square matrix, and the same columns. */
  private static DMatrixRMaj select(DMatrixRMaj square, int[] kept) {
    DMatrixRMaj part = Matrices.zeros(kept.length, kept.length);
    Arrays.setAll(
        part.data, entry -> square.get(kept[entry / kept.length], kept[entry % kept.length]));
    return part;
  }

  /** The observed information in the free coordinates. */
  private static DMatrixRMaj information(Fit.Fitted fit, NearOptimum near, double[] at) {
    SearchSpace space = fit.space();
    if (fit.solver().order() > LARGE_ORDER && fit.model().likelihood().isGaussian()) {
      Optional<DMatrixRMaj> estimate =
          space.ofLoss(at, fit.solution().derivatives(space.names)).curvature;
      if (estimate.isPresent()) {
        return select(estimate.get(), near.free);
      }
    }
    try (Progress progress = Progress.start("Standard errors", near.free.length)) {
      return near.information(STEP, null, progress);
    }
  }
}
