package dev.beltrami.inference;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** A gradient, and perhaps a positive semi-definite estimate of the curvature that goes with it. */
final class Derivatives {
  final double[] gradient;
  final Optional<DMatrixRMaj> curvature;

  Derivatives(double[] gradient, Optional<DMatrixRMaj> curvature) {
    this.gradient = gradient;
    this.curvature = curvature;
  }
}
