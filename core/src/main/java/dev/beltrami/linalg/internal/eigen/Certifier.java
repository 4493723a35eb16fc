package dev.beltrami.linalg.internal.eigen;

import dev.beltrami.BeltramiException;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Checks a solver's answer against the problem itself, and puts the vectors in a standard form. */
public final class Certifier {
  private final EigenProblem problem;
  private final String solver;
  private final double[] values;
  private final DMatrixRMaj vectors;
  private final double spacing;

  public Certifier(EigenProblem problem, String solver, double[] values, DMatrixRMaj vectors) {
    this.problem = problem;
    this.solver = solver;
    this.values = values;
    this.vectors = vectors;
    spacing = SpectrumScale.spacing(problem, values);
  }

  /** Returns the residuals. The values become Rayleigh quotients, and the vectors standard. */
  public double[] certify(Eigenpairs.Count count) {
    checkCount(count);
    standardize();
    double floor = SpectrumScale.residualSpacing(problem, values);
    double resolution = problem.resolution();
    ResidualSums sums = ResidualSums.of(problem, values, vectors);
    if (!SpectrumScale.isOrdinary(problem, values, vectors)) {
      sums = sums.extended(problem, values, vectors);
      checkRayleighQuotients(sums, resolution);
    }
    double lost = problem.stiffness().isExtended() ? resolution : 0;
    int nullity = problem.nullity();
    double[] residuals = new double[values.length];
    for (int pair = 0; pair < values.length; pair++) {
      double scale = Math.abs(values[pair]) + floor;
      double residual = Math.sqrt(sums.residual[pair]);
      double rounding = ResidualSums.ROUNDING * Math.sqrt(sums.magnitude[pair]) + lost;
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
      checkOrthonormal(sums, pair);
      // The Rayleigh quotient, whose error is the square of the vector's.
      values[pair] += sums.drift[pair] / sums.norm[pair];
      if (pair < nullity || Math.abs(values[pair]) <= resolution) {
        values[pair] = 0;
      }
    }
    Arrays.sort(values);
    return residuals;
  }

  /** Where rounding swamps a residual, the eigenvalue must still be its vector's own. */
  private void checkRayleighQuotients(ResidualSums sums, double resolution) {
    for (int pair = 0; pair < values.length; pair++) {
      double drift = sums.drift[pair] / sums.norm[pair];
      if (!(Math.abs(drift)
          <= 100 * problem.tolerance() * (Math.abs(values[pair]) + spacing) + resolution)) {
        throw failure(
            "eigenvalue "
                + pair
                + " is "
                + values[pair]
                + ", but its vector has the Rayleigh quotient "
                + (values[pair] + drift));
      }
    }
  }

  private void checkOrthonormal(ResidualSums sums, int pair) {
    double slack = Math.sqrt(problem.tolerance());
    if (!(Math.abs(sums.norm[pair] - 1) <= slack && Math.abs(sums.overlap[pair]) <= slack)) {
      throw failure(
          "vector "
              + pair
              + " is not M-orthonormal: its squared norm is "
              + sums.norm[pair]
              + " and its product with the one before is "
              + sums.overlap[pair]);
    }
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
}
