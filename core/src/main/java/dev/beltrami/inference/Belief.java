package dev.beltrami.inference;

import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The normal distribution of whitened inducing variables, held by its natural parameters. */
final class Belief {
  final DMatrixRMaj precision;

  /** The precision times the mean. */
  final double[] shift;

  /** The Cholesky factor of the precision. */
  final DMatrixRMaj lower;

  final double[] mean;

  private Belief(DMatrixRMaj precision, double[] shift, DMatrixRMaj lower) {
    this.precision = precision;
    this.shift = shift;
    this.lower = lower;
    mean =
        Dense.algebra()
            .solve(lower, true, Dense.algebra().solve(lower, false, Matrices.column(shift)))
            .data;
  }

  /** The prior: standard normal. */
  static Belief standard(int size) {
    return new Belief(
        CommonOps_DDRM.identity(size), new double[size], CommonOps_DDRM.identity(size));
  }

  /**
   * A natural gradient step: part of the way to other natural parameters, if that is a
   * distribution.
   */
  Optional<Belief> towards(DMatrixRMaj otherPrecision, double[] otherShift, double share) {
    DMatrixRMaj mixed = CommonOps_DDRM.add(1 - share, precision, share, otherPrecision, null);
    double[] mixedShift =
        IntStream.range(0, shift.length)
            .mapToDouble(row -> (1 - share) * shift[row] + share * otherShift[row])
            .toArray();
    return Dense.algebra().cholesky(mixed).map(factor -> new Belief(mixed, mixedShift, factor));
  }

  /** The Kullback–Leibler divergence from the prior. */
  double divergence() {
    return (CommonOps_DDRM.trace(Dense.algebra().inverse(lower))
                + Matrices.dot(mean, mean)
                - mean.length)
            / 2
        + Arrays.stream(Matrices.diagonal(lower)).map(Math::log).sum();
  }
}
