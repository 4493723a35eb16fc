package dev.beltrami.inference.internal.optimize;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** A gradient, and perhaps a positive semi-definite estimate of the curvature that goes with it. */
public final class Derivatives {
  public final double[] gradient;
  public final Optional<DMatrixRMaj> curvature;

  public Derivatives(double[] gradient, Optional<DMatrixRMaj> curvature) {
    this.gradient = gradient;
    this.curvature = curvature;
  }
}
