package dev.beltrami.linalg;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Checks a solver's answer against the problem itself, and puts the vectors in a standard form. */
final class Certifier {
  private static final int ROWS_AT_ONCE = 4096;

  /** How many units in the last place of the terms of Kv − λMv count as rounding. */
  private static final double ROUNDING = 1000 * Math.ulp(1.0);

  private final EigenProblem problem;
  private final String solver;
  private final double[] values;
  private final DMatrixRMaj vectors;
  private final double spacing;

  Certifier(EigenProblem problem, String solver, double[] values, DMatrixRMaj vectors) {
    this.problem = problem;
    this.solver = solver;
    this.values = values;
    this.vectors = vectors;
    spacing = problem.spacing();
  }

  /** Returns the residuals. */
  double[] certify(Eigenpairs.Count count) {
    checkCount(count);
    standardize();
    Sums sums = measure();
    double[] residuals = new double[values.length];
    double slack = Math.sqrt(problem.tolerance());
    for (int pair = 0; pair < values.length; pair++) {
      double scale = Math.abs(values[pair]) + spacing;
      double residual = Math.sqrt(sums.residual[pair]);
      double rounding = ROUNDING * Math.sqrt(sums.magnitude[pair]);
      residuals[pair] = residual / scale;
      if (!(residual <= problem.tolerance() * scale + rounding)) {
        throw failure(
            "pair "
                + pair
                + " has residual "
                + residuals[pair]
                + ", above the tolerance "
                + problem.tolerance());
      }
      if (!(Math.abs(sums.norm[pair] - 1) <= slack && Math.abs(sums.overlap[pair]) <= slack)) {
        throw failure(
            "vector "
                + pair
                + " is not M-orthonormal: its squared norm is "
                + sums.norm[pair]
                + " and its product with the one before is "
                + sums.overlap[pair]);
      }
      // The Rayleigh quotient, whose error is the square of the vector's.
      values[pair] += sums.drift[pair] / sums.norm[pair];
      if (Eigenpairs.areRepeated(0, values[pair], spacing)) {
        values[pair] = 0;
      }
    }
    Arrays.sort(values);
    return residuals;
  }

  private void checkCount(Eigenpairs.Count count) {
    if (vectors.numRows != problem.size() || vectors.numCols != values.length) {
      throw failure(
          "it gave "
              + values.length
              + " eigenvalues and a "
              + vectors.numRows
              + " × "
              + vectors.numCols
              + " matrix of vectors");
    }
    if (values.length < problem.count() || values.length != count.below()) {
      throw failure(
          "it found "
              + values.length
              + " pairs, but "
              + problem.count()
              + " were asked for and "
              + count.below()
              + " lie below "
              + count.bound());
    }
    for (int pair = 0; pair < values.length; pair++) {
      if (!(values[pair] < count.bound()) || (pair > 0 && values[pair] < values[pair - 1])) {
        throw failure(
            "eigenvalue "
                + pair
                + ", "
                + values[pair]
                + ", is out of order or not below "
                + count.bound());
      }
    }
  }

  private BeltramiException failure(String cause) {
    return new BeltramiException("The eigensolver " + solver + " failed: " + cause + ".");
  }

  /**
   * Rotates each eigenspace V to V Q, where Q is the orthogonal factor of VᵀP for fixed
   * pseudo-random P. The result does not depend on the basis that came in. For a simple eigenvalue
   * Q is a sign.
   */
  private void standardize() {
    int width = values.length;
    double[] signs = new double[width];
    double[] probe = probes(1).data;
    for (int row = 0; row < probe.length; row++) {
      for (int pair = 0; pair < width; pair++) {
        signs[pair] += probe[row] * vectors.data[row * width + pair];
      }
    }
    Arrays.setAll(signs, pair -> signs[pair] < 0 ? -1 : 1);
    CommonOps_DDRM.multCols(vectors, signs);
    for (int from = 0, to = 1; from < width; from = to++) {
      while (to < width && Eigenpairs.areRepeated(values[to - 1], values[to], spacing)) {
        to++;
      }
      if (to - from > 1) {
        DenseAlgebra algebra = Dense.algebra();
        DMatrixRMaj space = CommonOps_DDRM.extract(vectors, 0, vectors.numRows, from, to);
        DMatrixRMaj rotation =
            orthogonalFactor(algebra.multiply(space, true, probes(to - from), false));
        CommonOps_DDRM.insert(algebra.multiply(space, rotation), vectors, 0, from);
      }
    }
  }

  /** Entries are positive, so that a constant eigenvector comes out positive. */
  private DMatrixRMaj probes(int columns) {
    return DMatrixRMaj.wrap(
        problem.size(),
        columns,
        new SplittableRandom(1).doubles((long) problem.size() * columns).toArray());
  }

  private static DMatrixRMaj orthogonalFactor(DMatrixRMaj square) {
    var decomposition = DecompositionFactory_DDRM.qr();
    decomposition.decompose(square);
    double[] diagonal = Matrices.diagonal(decomposition.getR(null, false));
    return Matrices.scaleColumns(
        decomposition.getQ(null, false),
        Arrays.stream(diagonal).map(entry -> entry < 0 ? -1 : 1).toArray());
  }

  private Sums measure() {
    Sums[] parts = new Sums[(problem.size() + ROWS_AT_ONCE - 1) / ROWS_AT_ONCE];
    Work.forRanges(
        problem.size(), ROWS_AT_ONCE, (from, to) -> parts[from / ROWS_AT_ONCE] = measure(from, to));
    Sums total = new Sums(values.length);
    for (Sums part : parts) {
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

  private Sums measure(int from, int to) {
    int width = values.length;
    Sums sums = new Sums(width);
    double[] own = new double[width];
    double[] stiff = new double[width];
    double[] heavy = new double[width];
    for (int row = from; row < to; row++) {
      multiplyRow(problem.stiffness(), row, own, stiff);
      multiplyRow(problem.mass(), row, own, heavy);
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
  private void multiplyRow(SymmetricSparse matrix, int row, double[] scratch, double[] product) {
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

  /** Sums over rows, for each pair. */
  private static final class Sums {
    final double[] residual;
    final double[] magnitude;
    final double[] norm;
    final double[] drift;
    final double[] overlap;

    Sums(int pairs) {
      residual = new double[pairs];
      magnitude = new double[pairs];
      norm = new double[pairs];
      drift = new double[pairs];
      overlap = new double[pairs];
    }
  }
}
