package dev.beltrami.linalg.internal.eigen;

import dev.beltrami.Work;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** For each pair (λ, v), the sums over the rows of r = Kv − λMv that certification needs. */
final class ResidualSums {
  private static final int ROWS_AT_ONCE = 4096;
  private static final int PAIRS_AT_ONCE = 16;

  /** The fraction of the terms of Kv that counts as rounding. */
  static final double ROUNDING = 1000 * Math.ulp(1.0);

  /** Σ rᵢ² / Mᵢᵢ. */
  final double[] residual;

  /** Σ (Kᵢᵢ vᵢ)² / Mᵢᵢ, or zero if the residual already leaves rounding out. */
  final double[] magnitude;

  /** vᵀMv. */
  final double[] norm;

  /** vᵀr, which is how far the Rayleigh quotient lies from λ. */
  final double[] drift;

  /** The product in M with the vector before. */
  final double[] overlap;

  private ResidualSums(int pairs) {
    residual = new double[pairs];
    magnitude = new double[pairs];
    norm = new double[pairs];
    drift = new double[pairs];
    overlap = new double[pairs];
  }

  /** In double precision. */
  static ResidualSums of(EigenProblem problem, double[] values, DMatrixRMaj vectors) {
    ResidualSums[] parts = new ResidualSums[(problem.size() + ROWS_AT_ONCE - 1) / ROWS_AT_ONCE];
    Work.forRanges(
        problem.size(),
        ROWS_AT_ONCE,
        (from, to) -> parts[from / ROWS_AT_ONCE] = ofRows(problem, values, vectors, from, to));
    ResidualSums total = new ResidualSums(values.length);
    for (ResidualSums part : parts) {
      for (int pair = 0; pair < values.length; pair++) {
        total.residual[pair] += part.residual[pair];
        total.magnitude[pair] += part.magnitude[pair];
        total.norm[pair] += part.norm[pair];
        total.drift[pair] += part.drift[pair];
        total.overlap[pair] += part.overlap[pair];
      }
    }
    return total;
  }

  private static ResidualSums ofRows(
      EigenProblem problem, double[] values, DMatrixRMaj vectors, int from, int to) {
    int width = values.length;
    ResidualSums sums = new ResidualSums(width);
    double[] own = new double[width];
    double[] stiff = new double[width];
    double[] heavy = new double[width];
    for (int row = from; row < to; row++) {
      multiplyRow(problem.stiffness(), row, vectors, own, stiff);
      multiplyRow(problem.mass(), row, vectors, own, heavy);
      System.arraycopy(vectors.data, row * width, own, 0, width);
      double weight = 1 / problem.mass().get(row, row);
      double diagonal = problem.stiffness().get(row, row);
      for (int pair = 0; pair < width; pair++) {
        double residual = stiff[pair] - values[pair] * heavy[pair];
        double term = diagonal * own[pair];
        sums.residual[pair] += weight * residual * residual;
        sums.magnitude[pair] += weight * term * term;
        sums.norm[pair] += own[pair] * heavy[pair];
        sums.drift[pair] += own[pair] * residual;
      }
      for (int pair = 1; pair < width; pair++) {
        sums.overlap[pair] += own[pair - 1] * heavy[pair];
      }
    }
    return sums;
  }

  /** Rows are copied out first: the JIT vectorises a loop only if its arrays share one index. */
  private static void multiplyRow(
      SymmetricSparse matrix, int row, DMatrixRMaj vectors, double[] scratch, double[] product) {
    Arrays.fill(product, 0);
    for (int entry = matrix.start(row); entry < matrix.start(row + 1); entry++) {
      System.arraycopy(
          vectors.data, matrix.column(entry) * product.length, scratch, 0, product.length);
      double value = matrix.value(entry);
      for (int pair = 0; pair < product.length; pair++) {
        product[pair] += value * scratch[pair];
      }
    }
  }

  /**
   * The same sums with Kv in extended precision. What the rounding of v itself leaves in a row is
   * taken off that row alone, so that the rows of a sliver cannot hide an error in the others.
   */
  ResidualSums extended(EigenProblem problem, double[] values, DMatrixRMaj vectors) {
    ResidualSums sums = new ResidualSums(values.length);
    System.arraycopy(norm, 0, sums.norm, 0, norm.length);
    System.arraycopy(overlap, 0, sums.overlap, 0, overlap.length);
    double[] stiffness = problem.stiffness().diagonal();
    double[] mass = problem.mass().diagonal();
    Work.forRanges(
        values.length,
        PAIRS_AT_ONCE,
        (from, to) -> {
          DMatrixRMaj block = CommonOps_DDRM.extract(vectors, 0, vectors.numRows, from, to);
          DMatrixRMaj stiff = problem.stiffness().multiplyExtended(block);
          DMatrixRMaj heavy = problem.mass().multiply(block);
          double[] peaks = new double[to - from];
          for (int entry = 0; entry < block.getNumElements(); entry++) {
            int column = entry % peaks.length;
            peaks[column] = Math.max(peaks[column], Math.abs(block.data[entry]));
          }
          for (int row = 0, entry = 0; row < block.numRows; row++) {
            for (int pair = from; pair < to; pair++, entry++) {
              double residual = stiff.data[entry] - values[pair] * heavy.data[entry];
              double excess =
                  Math.max(0, Math.abs(residual) - ROUNDING * stiffness[row] * peaks[pair - from]);
              sums.residual[pair] += excess * excess / mass[row];
              sums.drift[pair] += block.data[entry] * residual;
            }
          }
        });
    return sums;
  }
}
