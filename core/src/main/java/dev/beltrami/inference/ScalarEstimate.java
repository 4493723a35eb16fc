package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Points;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * The posterior of a scalar field. It may be a {@link Posterior}, its field without the trend, or
 * the divergence or the vorticity of a {@link VectorPosterior}. It is immutable and thread-safe.
 */
public sealed interface ScalarEstimate permits Posterior, DerivativeEstimate, FieldEstimate {
  /** The posterior mean at each point, in the field's unit. */
  double[] mean(Points z);

  /**
   * The posterior variance at each point, in the square of the field's unit. It does not include
   * noise, and is never negative.
   */
  double[] variance(Points z);

  /** The posterior standard deviation at each point, in the field's unit and without noise. */
  default double[] standardDeviation(Points z) {
    return Arrays.stream(variance(z)).map(Math::sqrt).toArray();
  }

  /**
   * The joint posterior covariance of the field, without noise.
   *
   * @return a matrix with a row and a column for each point
   * @throws BeltramiException if the matrix would not fit in memory
   */
  DMatrixRMaj covariance(Points z);
}
