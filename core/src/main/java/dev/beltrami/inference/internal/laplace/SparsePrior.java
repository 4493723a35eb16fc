package dev.beltrami.inference.internal.laplace;

import org.ejml.data.DMatrixRMaj;

/** The normal prior of latent variables x, with mean zero and a sparse precision Q. */
public interface SparsePrior {
  /** The entries of Q in the order of its {@link LatentSystem}'s pattern, in a new array. */
  double[] entries();

  /** The logarithm of the determinant of Q. */
  double logDeterminant();

  /** Q times each column. Going through Q's factors keeps digits that its entries have lost. */
  DMatrixRMaj multiply(DMatrixRMaj columns);
}
