package dev.beltrami.inference.internal.fit;

import dev.beltrami.BeltramiException;
import dev.beltrami.Progress;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.search.SearchSpace;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The evidence and hyperpriors near a fit's optimum. Offsets, gradients and curvatures have an
 * entry for each free coordinate, which is one whose parameter did not end at a bound.
 */
final class NearOptimum {
  /** The places of the free coordinates among the learned parameters. */
  final int[] free;

  private final Fit.Fitted fit;
  private final SearchSpace space;
  private final double[] optimum;

  NearOptimum(Fit.Fitted fit) {
    this.fit = fit;
    space = fit.space();
    optimum = space.vector(fit.model());
    free =
        IntStream.range(0, optimum.length)
            .filter(index -> !fit.report().atBound().contains(space.names.get(index)))
            .toArray();
  }

  private double[] vector(double[] offset) {
    double[] vector = optimum.clone();
    for (int place = 0; place < free.length; place++) {
      vector[free[place]] += offset[place];
    }
    return space.clamp(vector);
  }

  /** The fit at an offset from its optimum. */
  Fit.Fitted moved(double[] offset) {
    Hyperparameters model = space.model(vector(offset));
    Solution solution = fit.solver().trial(model, fit.solution().warmStart());
    return new Fit.Fitted(space, fit.solver(), model, solution, fit.report());
  }

  double[] gradient(Fit.Fitted near) {
    double[] all =
        space.gradient(
            space.vector(near.model()), near.solution().derivatives(space.names).gradient);
    return Arrays.stream(free).mapToDouble(index -> all[index]).toArray();
  }

  /** NaN if the optimum lies at the edge of what can be computed. */
  private double[] gradientAt(double[] offset) {
    try {
      return gradient(moved(offset));
    } catch (BeltramiException unusable) {
      return Columns.filled(free.length, Double.NaN);
    }
  }

  /**
   * Minus the second derivatives, by differences of the gradient.
   *
   * @param atOptimum the gradient at the optimum for forward differences, or null for central ones
   */
  DMatrixRMaj information(double step, double @Nullable [] atOptimum, Progress progress) {
    DMatrixRMaj information = Matrices.zeros(free.length, free.length);
    for (int column = 0; column < free.length; column++) {
      double[] above = new double[free.length];
      double[] below = new double[free.length];
      above[column] = step;
      below[column] = atOptimum == null ? -step : 0;
      double distance = vector(above)[free[column]] - vector(below)[free[column]];
      double[] change =
          Columns.plus(atOptimum == null ? gradientAt(below) : atOptimum, -1, gradientAt(above));
      for (int row = 0; row < free.length; row++) {
        information.add(row, column, change[row] / distance / 2);
        information.add(column, row, change[row] / distance / 2);
      }
      progress.advance(1);
    }
    return information;
  }
}
