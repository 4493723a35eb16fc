package dev.beltrami.inference;

import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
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

  /**
   * The same evidence about the field, as a belief about other inducing variables or under other
   * parameters. The evidence is what this belief adds to the prior.
   */
  Belief carried(Anchors from, Anchors to) {
    DenseAlgebra algebra = Dense.algebra();
    // The old whitened variables, as the best linear function of the new.
    DMatrixRMaj map =
        algebra.solve(from.lower, false, Matrices.transpose(to.whiten(from.probes.get(0))));
    DMatrixRMaj identity = CommonOps_DDRM.identity(shift.length);
    DMatrixRMaj carried =
        algebra.multiply(
            map,
            true,
            algebra.multiply(CommonOps_DDRM.subtract(precision, identity, null), map),
            false);
    CommonOps_DDRM.addEquals(carried, identity);
    return towards(
            Matrices.symmetrize(carried),
            algebra.multiply(map, true, Matrices.column(shift), false).data,
            1)
        .orElse(this);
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
