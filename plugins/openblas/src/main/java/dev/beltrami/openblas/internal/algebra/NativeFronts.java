package dev.beltrami.openblas.internal.algebra;

import static dev.beltrami.openblas.internal.binding.Blas.LEFT;
import static dev.beltrami.openblas.internal.binding.Blas.LOWER;
import static dev.beltrami.openblas.internal.binding.Blas.NON_UNIT;
import static dev.beltrami.openblas.internal.binding.Blas.NO_TRANSPOSE;
import static dev.beltrami.openblas.internal.binding.Blas.RIGHT;
import static dev.beltrami.openblas.internal.binding.Blas.TRANSPOSE;

import dev.beltrami.Work;
import dev.beltrami.openblas.internal.binding.Blas;
import org.ejml.data.DMatrixRMaj;

/**
 * The steps on a frontal matrix, through OpenBLAS. The rows below the pivots are cut into bands of
 * a fixed height, which our own threads share, so that their number does not change the rounding.
 */
final class NativeFronts {
  private static final int BAND = 384;

  private final Blas blas;

  NativeFronts(Blas blas) {
    this.blas = blas;
  }

  boolean eliminate(DMatrixRMaj panel, double[] update) {
    int width = panel.numCols;
    int rest = panel.numRows - width;
    try (NativeArray factor = NativeArray.copyOf(blas, panel)) {
      if (blas.dpotrf(width, factor.at(0)) != 0) {
        return false;
      }
      divideByPivots(factor, width, rest, TRANSPOSE);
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
  private void divideByPivots(NativeArray factor, int width, int rest, int transpose) {
    Work.forRanges(
        rest,
        BAND,
        (from, to) ->
            blas.dtrsm(
                RIGHT,
                LOWER,
                transpose,
                NON_UNIT,
                to - from,
                width,
                1,
                factor.at(0),
                width,
                below(factor, width, from),
                width));
  }

  private void updateBand(NativeArray factor, int width, int from, int to, double[] update) {
    try (NativeArray band = NativeArray.of(blas, (long) (to - from) * to)) {
      long rows = below(factor, width, from);
      if (from > 0) {
        blas.dgemm(
            NO_TRANSPOSE,
            TRANSPOSE,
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
      blas.dsyrk(LOWER, NO_TRANSPOSE, to - from, width, -1, rows, width, 0, band.at(from), to);
      for (int row = from; row < to; row++) {
        band.get((long) (row - from) * to, update, packed(row), row + 1);
      }
    }
  }

  /** With Y = L₂₁L₁₁⁻¹, the blocks are Z₂₁ = −Z₂₂Y and Z₁₁ = L₁₁⁻ᵀL₁₁⁻¹ − YᵀZ₂₁. */
  void invert(DMatrixRMaj panel, double[] known, double[] inverse) {
    int width = panel.numCols;
    int rest = panel.numRows - width;
    try (NativeArray factor = NativeArray.copyOf(blas, panel);
        NativeArray square = NativeArray.of(blas, (long) rest * rest);
        NativeArray result = NativeArray.of(blas, (long) rest * width)) {
      divideByPivots(factor, width, rest, NO_TRANSPOSE);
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
      blas.dtrtri(width, factor.at(0));
      blas.dlauum(width, factor.at(0));
      if (rest > 0) {
        Work.forRanges(
            width,
            BAND / 3,
            (from, to) ->
                blas.dgemm(
                    TRANSPOSE,
                    NO_TRANSPOSE,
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
  private void multiplyBand(
      NativeArray square,
      NativeArray factor,
      int width,
      int rest,
      int from,
      int to,
      NativeArray result) {
    long band = result.at((long) from * width);
    blas.dsymm(
        LEFT,
        LOWER,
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
      blas.dgemm(
          NO_TRANSPOSE,
          NO_TRANSPOSE,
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
      blas.dgemm(
          TRANSPOSE,
          NO_TRANSPOSE,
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
  private static long below(NativeArray panel, int width, int row) {
    return panel.at((long) (width + row) * width);
  }

  /** Where a row of a packed lower triangle starts. */
  private static int packed(int row) {
    return (int) (row * (row + 1L) / 2);
  }
}
