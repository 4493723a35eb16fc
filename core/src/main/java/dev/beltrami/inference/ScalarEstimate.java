package dev.beltrami.inference;

import dev.beltrami.geometry.Points;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * What is known of a scalar field: a {@link Posterior}, its field without the trend, or the
 * divergence or the vorticity of a {@link VectorPosterior}. Immutable and thread-safe.
 */
public sealed interface ScalarEstimate permits Posterior, DerivativeEstimate, FieldEstimate {
  /** The mean at each point. */
  double[] mean(Points z);

  /** The variance at each point. Never negative. */
  double[] variance(Points z);

  /** The root of the {@link #variance}. */
  default double[] standardDeviation(Points z) {
    return Arrays.stream(variance(z)).map(Math::sqrt).toArray();
  }

  /** The joint covariance of the values at the points. */
  DMatrixRMaj covariance(Points z);
}
