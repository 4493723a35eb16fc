package dev.beltrami.inference;

import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * What is known of the divergence or the vorticity of a vector field. Immutable and thread-safe.
 */
public final class ScalarEstimate {
  private final Posterior posterior;
  private final Probe.Operator operator;

  ScalarEstimate(Posterior posterior, Probe.Operator operator) {
    this.posterior = posterior;
    this.operator = operator;
  }

  /** The mean at each point. */
  public double[] mean(Points z) {
    return posterior.mean(new Probe(z, operator));
  }

  /** The variance at each point. Never negative. */
  public double[] variance(Points z) {
    return posterior.variance(new Probe(z, operator));
  }

  /** The root of the {@link #variance}. */
  public double[] standardDeviation(Points z) {
    return Arrays.stream(variance(z)).map(Math::sqrt).toArray();
  }

  /** The joint covariance at the points. */
  public DMatrixRMaj covariance(Points z) {
    return posterior.covariance(new Probe(z, operator));
  }

  @Override
  public String toString() {
    return "The "
        + operator
        + " on "
        + posterior.kernel().manifold()
        + "; evaluate it with mean(points)";
  }
}
