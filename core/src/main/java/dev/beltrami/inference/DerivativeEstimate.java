package dev.beltrami.inference;

import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import org.ejml.data.DMatrixRMaj;

/** The divergence or the vorticity of a vector field, or a part of a flow on edges. */
record DerivativeEstimate(Posterior posterior, Probe.Operator operator) implements ScalarEstimate {
  @Override
  public double[] mean(Points z) {
    return posterior.mean(new Probe(z, operator));
  }

  @Override
  public double[] variance(Points z) {
    return posterior.variance(new Probe(z, operator));
  }

  @Override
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
