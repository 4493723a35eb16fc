package dev.beltrami.inference.internal.fit;

import dev.beltrami.BeltramiException;
import dev.beltrami.Progress;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import org.ejml.data.DMatrixRMaj;

/**
 * Takes an optimum to where its gradient vanishes to rounding, by Newton steps with one Hessian.
 * L-BFGS compares values, so where it stops depends on its start from the fifth digit on. After
 * these steps, data give the same fit however they were split into batches.
 */
final class NewtonPolish {
  /** For the forward differences of the gradient. */
  private static final double STEP = 1e-5;

  /** A longer step is along a ridge, where the data do not say where to stop. */
  private static final double LONGEST_STEP = 0.05;

  private static final double NEGLIGIBLE = 1e-10;
  private static final int MOST_STEPS = 3;

  private NewtonPolish() {}

  /** The fit as it was, if its optimum is not a regular one. */
  static Fit.Fitted of(Fit.Fitted fit, Progress progress) {
    NearOptimum near = new NearOptimum(fit);
    if (near.free.length == 0 || !fit.report().converged()) {
      return fit;
    }
    try {
      double[] gradient = near.gradient(fit);
      return Dense.algebra()
          .cholesky(near.information(STEP, gradient, progress))
          .map(lower -> descend(fit, near, gradient, lower))
          .orElse(fit);
    } catch (BeltramiException unusable) {
      // The optimum lies at the edge of what can be computed.
      return fit;
    }
  }

  /** A step is kept only if the next one would be much shorter. */
  private static Fit.Fitted descend(
      Fit.Fitted start, NearOptimum near, double[] gradient, DMatrixRMaj lower) {
    Fit.Fitted fit = start;
    double[] offset = new double[gradient.length];
    double[] step = Columns.choleskySolve(lower, Matrices.column(gradient)).data;
    for (int count = 0;
        count < MOST_STEPS && length(step) > NEGLIGIBLE && length(step) < LONGEST_STEP;
        count++) {
      offset = Columns.plus(offset, 1, step);
      Fit.Fitted trial = near.moved(offset);
      double[] next = Columns.choleskySolve(lower, Matrices.column(near.gradient(trial))).data;
      if (!(length(next) < length(step) / 2)) {
        break;
      }
      fit = trial;
      step = next;
    }
    return fit;
  }

  private static double length(double[] step) {
    return Math.sqrt(Matrices.dot(step, step));
  }
}
