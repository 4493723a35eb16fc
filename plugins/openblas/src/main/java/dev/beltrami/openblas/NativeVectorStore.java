package dev.beltrami.openblas;

import static org.bytedeco.openblas.global.openblas.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas.CblasTrans;
import static org.bytedeco.openblas.global.openblas.cblas_dgemm;

import dev.beltrami.BeltramiException;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.VectorStore;
import java.util.Objects;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Pointer;
import org.ejml.data.DMatrixRMaj;

/**
 * Long vectors off the heap, one after another. Memory comes from {@code malloc}: pages that are
 * never written cost nothing, and JavaCPP's limit, which it derives from the heap size, does not
 * apply.
 *
 * <p>Blocks cross over in stretches that stay in the cache. Products are formed transposed, with
 * the thin side as rows, which OpenBLAS does twice as fast.
 */
final class NativeVectorStore implements VectorStore {
  private static final int STRETCH = 2000;

  private final int length;
  private final int capacity;
  private final DoublePointer vectors;
  private boolean closed;

  NativeVectorStore(int length, int capacity) {
    this.length = length;
    this.capacity = capacity;
    Pointer memory = Pointer.malloc(8 * Math.max(1, (long) length * capacity));
    if (memory == null || memory.isNull()) {
      throw new OutOfMemoryError(
          "No room outside the heap for " + capacity + " vectors of length " + length);
    }
    vectors = new DoublePointer(memory);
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
        at(first + column, start).put(stretch, 0, rows);
      }
    }
  }

  @Override
  public DMatrixRMaj project(int from, int to, DMatrixRMaj block) {
    int count = to - from;
    int width = block.numCols;
    check(from, count, block);
    DMatrixRMaj transposed = new DMatrixRMaj(width, count);
    if (count > 0 && width > 0) {
      try (DoublePointer stretch = new DoublePointer((long) STRETCH * width);
          DoublePointer sums = new DoublePointer(transposed.data)) {
        for (int start = 0; start < length; start += STRETCH) {
          int rows = Math.min(STRETCH, length - start);
          stretch.put(block.data, start * width, rows * width);
          cblas_dgemm(
              CblasRowMajor,
              CblasTrans,
              CblasTrans,
              width,
              count,
              rows,
              1,
              stretch,
              width,
              at(from, start),
              length,
              1,
              sums,
              count);
        }
        sums.get(transposed.data);
      }
    }
    return Matrices.transpose(transposed);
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
    try (DoublePointer stretch = new DoublePointer(transposed.length);
        DoublePointer factors = new DoublePointer(coefficients.data)) {
      for (int start = 0; start < length; start += STRETCH) {
        int rows = Math.min(STRETCH, length - start);
        cblas_dgemm(
            CblasRowMajor,
            CblasTrans,
            CblasNoTrans,
            width,
            rows,
            coefficients.numRows,
            1,
            factors,
            coefficients.numCols,
            at(from, start),
            length,
            0,
            stretch,
            rows);
        stretch.get(transposed, 0, rows * width);
        for (int column = 0; column < width; column++) {
          for (int row = 0; row < rows; row++) {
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

  private DoublePointer at(int vector, int entry) {
    return vectors.position((long) vector * length + entry);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      Pointer.free(vectors.position(0));
    }
  }
}
