package dev.beltrami.linalg;

import org.ejml.data.DMatrixRMaj;

/** The decomposition V diag(values) Vᵀ of a symmetric matrix. Its arrays belong to the caller. */
public final class SymmetricEigen {
  private final double[] values;
  private final DMatrixRMaj vectors;

  /** Takes both over, without a copy. */
  public SymmetricEigen(double[] values, DMatrixRMaj vectors) {
    this.values = values;
    this.vectors = vectors;
  }

  /** The eigenvalues in ascending order. */
  public double[] values() {
    return values;
  }

  /** The orthonormal eigenvectors, as columns. */
  public DMatrixRMaj vectors() {
    return vectors;
  }
}
