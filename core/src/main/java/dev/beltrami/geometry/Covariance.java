package dev.beltrami.geometry;

import dev.beltrami.linalg.Matrices;
import org.ejml.data.DMatrixRMaj;

/**
 * A symmetric function of two points with its derivatives in both. It need not be positive
 * definite: the derivative of a kernel in a parameter is one too. Immutable and thread-safe.
 * Returned matrices are the caller's to change.
 */
public interface Covariance {
  /** The first probe applied to the first argument, by rows, and the second to the second. */
  DMatrixRMaj matrix(Probe first, Probe second);

  /** The diagonal of {@code matrix(probe, probe)}. Override it if it can be had for less. */
  default double[] diagonal(Probe probe) {
    double[] diagonal = new double[probe.rows()];
    int step = 8;
    for (int from = 0; from < probe.points().size(); from += step) {
      Probe batch = probe.range(from, Math.min(probe.points().size(), from + step));
      System.arraycopy(
          Matrices.diagonal(matrix(batch, batch)), 0, diagonal, from * probe.width(), batch.rows());
    }
    return diagonal;
  }

  /** The functions x ↦ Σⱼ k(x, anchorⱼ) cⱼ, one for each column c of the coefficients. */
  default Features combine(Probe anchors, DMatrixRMaj coefficients) {
    return Features.of(anchors.rows(), probe -> matrix(probe, anchors)).combine(coefficients);
  }
}
