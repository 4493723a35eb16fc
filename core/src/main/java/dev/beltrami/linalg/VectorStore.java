package dev.beltrami.linalg;

import org.ejml.data.DMatrixRMaj;

/**
 * Long vectors V that stay in a back end's own memory, such as a Krylov basis: a native library
 * would otherwise copy them on every call. Blocks have a column for each vector. For one thread at
 * a time.
 */
public interface VectorStore extends AutoCloseable {
  /** Copies the block's columns to the places from {@code first} on. */
  void put(int first, DMatrixRMaj block);

  /** Vᵀ × block, over the vectors {@code from <= index < to}. */
  DMatrixRMaj project(int from, int to, DMatrixRMaj block);

  /** Adds V × coefficients to the block, over one vector for each row, starting at {@code from}. */
  void accumulate(int from, DMatrixRMaj coefficients, DMatrixRMaj block);

  @Override
  void close();
}
