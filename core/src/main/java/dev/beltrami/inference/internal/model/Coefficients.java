package dev.beltrami.inference.internal.model;

import dev.beltrami.geometry.Features;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;

/** The normal posterior of a trend's coefficients β, for the columns of its {@link Design}. */
public final class Coefficients {
  public final double[] mean;

  /** The Cholesky factor of their precision. */
  final DMatrixRMaj lower;

  /** The posterior mean of the field falls by these functions times any rise in β. */
  final Features absorbed;

  /**
   * From a solution for the data less {@link Problem#centre}.
   *
   * @param centre that constant less the prior mean, which belongs to the intercept
   */
  public Coefficients(double[] mean, double centre, DMatrixRMaj lower, Features absorbed) {
    this.mean = mean.clone();
    if (mean.length > 0) {
      this.mean[0] += centre;
    }
    this.lower = lower;
    this.absorbed = absorbed;
  }

  /**
   * From the joint normal of a field's weights w and, after them, β. With the precision's factor in
   * blocks L₁₁, L₂₁ and L₂₂, β has the factor L₂₂, and the mean of w falls by L₁₁⁻ᵀ L₂₁ᵀ β.
   *
   * @param functions the fields whose weights are the columns of a matrix
   */
  public static Coefficients ofJoint(
      double[] mean,
      DMatrixRMaj lower,
      int weights,
      double centre,
      Function<DMatrixRMaj, Features> functions) {
    DMatrixRMaj across = Columns.block(lower, weights, mean.length, 0, weights);
    return new Coefficients(
        Arrays.copyOfRange(mean, weights, mean.length),
        centre,
        Columns.block(lower, weights, mean.length, weights, mean.length),
        functions.apply(
            Dense.algebra()
                .solve(Columns.leading(lower, weights), true, Matrices.transpose(across))));
  }

  /** The average of the trend's columns over the data, as generalised least squares weighs them. */
  public double[] averageColumns() {
    return Arrays.stream(Matrices.columnOf(lower, 0))
        .map(entry -> entry / lower.get(0, 0))
        .toArray();
  }

  /** The standard deviation of each row of a matrix times β. */
  public double[] deviations(DMatrixRMaj rows) {
    return Arrays.stream(Columns.squares(whiten(rows))).map(Math::sqrt).toArray();
  }

  /** A matrix B such that BᵀB is the covariance of the rows times β. */
  DMatrixRMaj whiten(DMatrixRMaj rows) {
    return Dense.algebra().solve(lower, false, Matrices.transpose(rows));
  }
}
