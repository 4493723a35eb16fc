package dev.beltrami.inference.internal.variational;

import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.FactoredGram;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The normal distribution q of the whitened inducing variables v and, after them, a trend's β. */
final class InducingDistribution {
  final NaturalParameters natural;

  /** The Cholesky factor of the precision. */
  final DMatrixRMaj lower;

  final double[] mean;

  private InducingDistribution(
      NaturalParameters natural, DMatrixRMaj lower, DMatrixRMaj whitenedShift) {
    this.natural = natural;
    this.lower = lower;
    mean = Dense.algebra().solve(lower, true, whitenedShift).data;
  }

  /** Absent unless the precision is positive definite. */
  static Optional<InducingDistribution> of(NaturalParameters natural) {
    return Dense.algebra()
        .cholesky(natural.precision())
        .map(
            lower ->
                new InducingDistribution(
                    natural, lower, Dense.algebra().solve(lower, false, natural.shift())));
  }

  /**
   * From the triangle (R, c) of a least-squares problem, with RᵀR the precision and Rᵀc the shift.
   */
  static InducingDistribution ofTriangle(NaturalParameters natural, DMatrixRMaj triangle) {
    int size = natural.shift().numRows;
    CommonOps_DDRM.multRows(
        Arrays.stream(Matrices.diagonal(triangle)).map(entry -> Math.copySign(1, entry)).toArray(),
        triangle);
    return new InducingDistribution(
        natural,
        Matrices.transpose(Columns.leading(triangle, size)),
        Columns.block(triangle, 0, size, size, size + 1));
  }

  /**
   * The same evidence about the field, for other inducing variables or under other parameters. The
   * evidence is what this distribution adds to the prior.
   */
  InducingDistribution carried(FactoredGram from, FactoredGram to) {
    DenseAlgebra algebra = Dense.algebra();
    // The old whitened variables, as the best linear function of the new. β stays as it is.
    DMatrixRMaj map = CommonOps_DDRM.identity(mean.length);
    CommonOps_DDRM.insert(
        algebra.solve(from.lower, false, Matrices.transpose(to.whiten(from.probes.get(0)))),
        map,
        0,
        0);
    DMatrixRMaj prior = Matrices.zeros(mean.length, mean.length);
    IntStream.range(0, from.size()).forEach(row -> prior.set(row, row, 1));
    DMatrixRMaj carried =
        algebra.multiply(
            map,
            true,
            algebra.multiply(CommonOps_DDRM.subtract(natural.precision(), prior, null), map),
            false);
    CommonOps_DDRM.addEquals(carried, prior);
    return of(new NaturalParameters(
            Matrices.symmetrize(carried), algebra.multiply(map, true, natural.shift(), false)))
        .orElse(this);
  }

  /** Roughly the condition number of the precision. */
  double condition() {
    double pivot = Arrays.stream(Matrices.diagonal(lower)).min().orElseThrow();
    return Arrays.stream(Matrices.diagonal(natural.precision())).max().orElseThrow()
        / (pivot * pivot);
  }

  /** The sum of the variances, each times its prior precision. It takes an inverse. */
  double trace(double[] prior) {
    return Matrices.dot(prior, Matrices.diagonal(Dense.algebra().inverse(lower)));
  }

  /**
   * The Kullback–Leibler divergence from a prior with these precisions, given the {@link #trace}.
   * The prior is standard normal in the first entries, and in the others its density at zero counts
   * as 1.
   */
  double divergence(double[] prior, int standard, double trace) {
    double expected =
        trace
            + IntStream.range(0, mean.length)
                .mapToDouble(row -> prior[row] * mean[row] * mean[row])
                .sum();
    return (expected - mean.length - (mean.length - standard) * Math.log(2 * Math.PI)) / 2
        + Columns.logDiagonal(lower);
  }
}
