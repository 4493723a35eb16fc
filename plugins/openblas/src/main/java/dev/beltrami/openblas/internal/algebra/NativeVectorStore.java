package dev.beltrami.openblas.internal.algebra;

import static dev.beltrami.openblas.internal.binding.Blas.NO_TRANSPOSE;
import static dev.beltrami.openblas.internal.binding.Blas.TRANSPOSE;

import dev.beltrami.BeltramiException;
import dev.beltrami.linalg.VectorStore;
import dev.beltrami.openblas.internal.binding.Blas;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;

/**
 * Long vectors off the heap, cut into stretches. The same stretch of every vector lies together, so
 * a product reads memory in order, and the part of the block that it needs stays in the cache.
 */
final class NativeVectorStore implements VectorStore {
  /**
   * Short enough for OpenBLAS's kernels that skip packing. At a power of two, all vectors would
   * compete for the same lines of the cache.
   */
  private static final int STRETCH = 504;

  private final Blas blas;
  private final int length;
  private final int capacity;
  private final NativeArray vectors;
  private boolean closed;

  NativeVectorStore(Blas blas, int length, int capacity) {
    this.blas = blas;
    this.length = length;
    this.capacity = capacity;
    vectors = NativeArray.of(blas, (length + STRETCH - 1L) / STRETCH * STRETCH * capacity);
  }

  @Override
  public void put(int first, DMatrixRMaj block) {
    check(first, block.numCols, block);
    double[] stretch = new double[STRETCH];
    for (int start = 0; start < length; start += STRETCH) {
      int rows = Math.min(STRETCH, length - start);
      for (int column = 0; column < block.numCols; column++) {
        for (int row = 0; row < rows; row++) {
          stretch[row] = block.data[(start + row) * block.numCols + column];
        }
        vectors.put(place(first + column, start), stretch, 0, rows);
      }
    }
  }

  @Override
  public DMatrixRMaj project(int from, int to, DMatrixRMaj block) {
    int count = to - from;
    int width = block.numCols;
    check(from, count, block);
    DMatrixRMaj products = new DMatrixRMaj(count, width);
    if (count == 0 || width == 0) {
      return products;
    }
    try (NativeArray stretch = NativeArray.of(blas, (long) STRETCH * width);
        NativeArray sums = NativeArray.copyOf(blas, products)) {
      for (int start = 0; start < length; start += STRETCH) {
        int rows = Math.min(STRETCH, length - start);
        stretch.put(0, block.data, start * width, rows * width);
        blas.dgemm(
            NO_TRANSPOSE,
            NO_TRANSPOSE,
            count,
            width,
            rows,
            1,
            vectors.at(place(from, start)),
            STRETCH,
            stretch.at(0),
            width,
            1,
            sums.at(0),
            width);
      }
      return sums.into(products);
    }
  }

  @Override
  public void accumulate(int from, DMatrixRMaj coefficients, DMatrixRMaj block) {
    int width = block.numCols;
    check(from, coefficients.numRows, block);
    Objects.checkFromToIndex(0, width, coefficients.numCols);
    if (coefficients.numRows == 0 || width == 0) {
      return;
    }
    double[] transposed = new double[STRETCH * width];
    try (NativeArray stretch = NativeArray.of(blas, (long) STRETCH * width);
        NativeArray factors = NativeArray.copyOf(blas, coefficients)) {
      for (int start = 0; start < length; start += STRETCH) {
        int rows = Math.min(STRETCH, length - start);
        // Transposed, with the thin side as rows, which OpenBLAS does faster.

        blas.dgemm(
            TRANSPOSE,
            NO_TRANSPOSE,
            width,
            rows,
            coefficients.numRows,
            1,
            factors.at(0),
            coefficients.numCols,
            vectors.at(place(from, start)),
            STRETCH,
            0,
            stretch.at(0),
            rows);
        stretch.get(0, transposed, 0, rows * width);
        for (int row = 0; row < rows; row++) {
          for (int column = 0; column < width; column++) {
            block.data[(start + row) * width + column] += transposed[column * rows + row];
          }
        }
      }
    }
  }

  /** Native code checks nothing, so every range is checked here. */
  private void check(int first, int count, DMatrixRMaj block) {
    Objects.checkFromIndexSize(first, count, closed ? 0 : capacity);
    if (block.numRows != length) {
      throw new BeltramiException(
          "Vectors of length " + block.numRows + " do not fit a store of length " + length + ".");
    }
  }

  /** Where a vector has the stretch that begins at this entry. */
  private long place(int vector, int start) {
    return (long) start * capacity + (long) vector * STRETCH;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      vectors.close();
    }
  }
}
