package dev.beltrami.openblas.internal.algebra;

import static org.bytedeco.openblas.global.openblas.CblasLeft;
import static org.bytedeco.openblas.global.openblas.CblasLower;
import static org.bytedeco.openblas.global.openblas.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas.CblasRight;
import static org.bytedeco.openblas.global.openblas.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas.CblasTrans;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dlauum_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dtrtri_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas.cblas_dsymm;
import static org.bytedeco.openblas.global.openblas.cblas_dsyrk;
import static org.bytedeco.openblas.global.openblas.cblas_dtrsm;

import dev.beltrami.Work;
import org.bytedeco.javacpp.DoublePointer;
import org.ejml.data.DMatrixRMaj;

/**
 * The steps on a frontal matrix, through OpenBLAS. The rows below the pivots are cut into bands of
 * a fixed height, which our own threads share, so that their number does not change the rounding.
 */
final class NativeFronts {
  private static final int BAND = 384;

  /** Our lower triangle, to a LAPACK that reads by columns. */
  private static final byte UPPER = 'U';

  private NativeFronts() {}

  static boolean eliminate(DMatrixRMaj panel, double[] update) {
    int width = panel.numCols;
    int rest = panel.numRows - width;
    try (NativeArray factor = NativeArray.copyOf(panel)) {
      if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, UPPER, width, factor.at(0), width) != 0) {
        return false;
      }
      divideByPivots(factor, width, rest, CblasTrans);
      factor.into(panel);
      // The lowest bands are the longest, so they go first.
      Work.forRanges(
          rest, BAND, (from, to) -> updateBand(factor, width, rest - to, rest - from, update));
    }
    for (int row = 0; row < width; row++) {
      if (!Double.isFinite(panel.unsafe_get(row, row))) {
        return false;
      }
    }
    return true;
  }

  /** Multiplies the rows below L₁₁ by its inverse, or the transpose of that. */
  private static void divideByPivots(NativeArray factor, int width, int rest, int transpose) {
    Work.forRanges(
        rest,
        BAND,
        (from, to) ->
            cblas_dtrsm(
                CblasRowMajor,
                CblasRight,
                CblasLower,
                transpose,
                CblasNonUnit,
                to - from,
                width,
                1,
                factor.at(0),
                width,
                below(factor, width, from),
                width));
  }

  private static void updateBand(NativeArray factor, int width, int from, int to, double[] update) {
    try (NativeArray band = NativeArray.of((long) (to - from) * to)) {
      DoublePointer rows = below(factor, width, from);
      if (from > 0) {
        cblas_dgemm(
            CblasRowMajor,
            CblasNoTrans,
            CblasTrans,
            to - from,
            from,
            width,
            -1,
            rows,
            width,
            below(factor, width, 0),
            width,
            0,
            band.at(0),
            to);
      }
      cblas_dsyrk(
          CblasRowMajor,
          CblasLower,
          CblasNoTrans,
          to - from,
          width,
          -1,
          rows,
          width,
          0,
          band.at(from),
          to);
      for (int row = from; row < to; row++) {
        band.get((long) (row - from) * to, update, packed(row), row + 1);
      }
    }
  }

  /** With Y = L₂₁L₁₁⁻¹, the blocks are Z₂₁ = −Z₂₂Y and Z₁₁ = L₁₁⁻ᵀL₁₁⁻¹ − YᵀZ₂₁. */
  static void invert(DMatrixRMaj panel, double[] known, double[] inverse) {
    int width = panel.numCols;
    int rest = panel.numRows - width;
    try (NativeArray factor = NativeArray.copyOf(panel);
        NativeArray square = NativeArray.of((long) rest * rest);
        NativeArray result = NativeArray.of((long) rest * width)) {
      divideByPivots(factor, width, rest, CblasNoTrans);
      Work.forRanges(
          rest,
          BAND,
          (from, to) -> {
            for (int row = from; row < to; row++) {
              square.put((long) row * rest, known, packed(row), row + 1);
            }
          });
      Work.forRanges(
          rest, BAND, (from, to) -> multiplyBand(square, factor, width, rest, from, to, result));
      LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, UPPER, (byte) 'N', width, factor.at(0), width);
      LAPACKE_dlauum_work(LAPACK_COL_MAJOR, UPPER, width, factor.at(0), width);
      if (rest > 0) {
        Work.forRanges(
            width,
            BAND / 3,
            (from, to) ->
                cblas_dgemm(
                    CblasRowMajor,
                    CblasTrans,
                    CblasNoTrans,
                    to - from,
                    to,
                    rest,
                    -1,
                    factor.at((long) width * width + from),
                    width,
                    result.at(0),
                    width,
                    1,
                    factor.at((long) from * width),
                    width));
      }
      factor.get(0, inverse, 0, width * width);
      result.get(0, inverse, width * width, rest * width);
    }
  }

  /** A band of −Z₂₂Y, from the lower triangle of Z₂₂: on the diagonal, left of it, and below. */
  private static void multiplyBand(
      NativeArray square,
      NativeArray factor,
      int width,
      int rest,
      int from,
      int to,
      NativeArray result) {
    DoublePointer band = result.at((long) from * width);
    cblas_dsymm(
        CblasRowMajor,
        CblasLeft,
        CblasLower,
        to - from,
        width,
        -1,
        square.at((long) from * rest + from),
        rest,
        below(factor, width, from),
        width,
        0,
        band,
        width);
    if (from > 0) {
      cblas_dgemm(
          CblasRowMajor,
          CblasNoTrans,
          CblasNoTrans,
          to - from,
          width,
          from,
          -1,
          square.at((long) from * rest),
          rest,
          below(factor, width, 0),
          width,
          1,
          band,
          width);
    }
    if (to < rest) {
      cblas_dgemm(
          CblasRowMajor,
          CblasTrans,
          CblasNoTrans,
          to - from,
          width,
          rest - to,
          -1,
          square.at((long) to * rest + from),
          rest,
          below(factor, width, to),
          width,
          1,
          band,
          width);
    }
  }

  /** A row of a panel, counted from the first below the pivots. */
  private static DoublePointer below(NativeArray panel, int width, int row) {
    return panel.at((long) (width + row) * width);
  }

  /** Where a row of a packed lower triangle starts. */
  private static int packed(int row) {
    return (int) (row * (row + 1L) / 2);
  }
}
