package dev.beltrami.inference.internal.fit;

import dev.beltrami.BeltramiException;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.search.SearchSpace;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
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
  static Fit.Fitted of(Fit.Fitted fit) {
    SearchSpace space = fit.space();
    int[] free =
        IntStream.range(0, space.names.size())
            .filter(index -> !fit.report().atBound().contains(space.names.get(index)))
            .toArray();
    if (free.length == 0 || !fit.report().converged()) {
      return fit;
    }
    try {
      double[] gradient = gradient(fit, free);
      return Dense.algebra()
          .cholesky(information(fit, free, gradient))
          .map(lower -> descend(fit, free, gradient, lower))
          .orElse(fit);
    } catch (BeltramiException unusable) {
      // The optimum lies at the edge of what can be computed.
      return fit;
    }
  }

  private static DMatrixRMaj information(Fit.Fitted fit, int[] free, double[] gradient) {
    DMatrixRMaj information = Matrices.zeros(free.length, free.length);
    for (int column = 0; column < free.length; column++) {
      double[] step = new double[free.length];
      step[column] = STEP;
      double[] change = Columns.plus(gradient, -1, gradient(moved(fit, free, step), free));
      for (int row = 0; row < free.length; row++) {
        information.add(row, column, change[row] / STEP / 2);
        information.add(column, row, change[row] / STEP / 2);
      }
    }
    return information;
  }

  /** A step is kept only if the next one would be much shorter. */
  private static Fit.Fitted descend(
      Fit.Fitted start, int[] free, double[] gradient, DMatrixRMaj lower) {
    Fit.Fitted fit = start;
    double[] step = newtonStep(lower, gradient);
    for (int count = 0;
        count < MOST_STEPS && length(step) > NEGLIGIBLE && length(step) < LONGEST_STEP;
        count++) {
      Fit.Fitted trial = moved(fit, free, step);
      double[] next = newtonStep(lower, gradient(trial, free));
      if (!(length(next) < length(step) / 2)) {
        break;
      }
      fit = trial;
      step = next;
    }
    return fit;
  }

  private static double[] newtonStep(DMatrixRMaj lower, double[] gradient) {
    return Dense.algebra()
        .solve(lower, true, Dense.algebra().solve(lower, false, Matrices.column(gradient)))
        .data;
  }

  private static double length(double[] step) {
    return Math.sqrt(Matrices.dot(step, step));
  }

  private static Fit.Fitted moved(Fit.Fitted fit, int[] free, double[] step) {
    SearchSpace space = fit.space();
    double[] at = space.vector(fit.model());
    for (int place = 0; place < free.length; place++) {
      at[free[place]] += step[place];
    }
    Hyperparameters model = space.model(space.clamp(at));
    Solution solution = fit.solver().solve(model);
    return new Fit.Fitted(space, fit.solver(), model, solution, fit.report());
  }

  private static double[] gradient(Fit.Fitted fit, int[] free) {
    SearchSpace space = fit.space();
    double[] all =
        space.gradient(space.vector(fit.model()), fit.solution().derivatives(space.names).gradient);
    return Arrays.stream(free).mapToDouble(index -> all[index]).toArray();
  }
}
