package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.inference.internal.laplace.SparseRows;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * How the values that are kriged vary about their mean. Observations do not, and a latent field
 * does.
 */
interface SiteLaw {
  SiteLaw KNOWN = new SiteLaw() {};

  /** Adds W C Wᵀ, where C is the values' covariance and W the weights. */
  default void addCovariance(SparseRows weights, DMatrixRMaj total) {}

  /** Adds V C Wᵀ for two matrices of weights. */
  default void addCrossCovariance(SparseRows many, SparseRows few, DMatrixRMaj total) {}

  /** Adds the diagonal blocks of the same matrix, which lie one below another. */
  default void addBlocks(SparseRows weights, DMatrixRMaj total) {}

  /** Draws of the values less their mean, a column for each seed. */
  default Optional<DMatrixRMaj> draws(long[] seeds) {
    return Optional.empty();
  }
}
