package dev.beltrami.inference;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.model.LatentField;
import org.ejml.data.DMatrixRMaj;

/** A posterior's field by itself, without the trend, the offset and the prior mean. */
record FieldEstimate(Kernel kernel, LatentField field) implements ScalarEstimate {
  private Probe probe(Points z) {
    Probe probe = Probe.values(z);
    kernel.requireSupport(probe);
    return probe;
  }

  @Override
  public double[] mean(Points z) {
    return field.mean(probe(z));
  }

  @Override
  public double[] variance(Points z) {
    return field.variance(probe(z));
  }

  @Override
  public DMatrixRMaj covariance(Points z) {
    return field.covariance(probe(z));
  }

  @Override
  public String toString() {
    return "The field without its trend on "
        + kernel.manifold()
        + "; evaluate it with mean(points)";
  }
}
