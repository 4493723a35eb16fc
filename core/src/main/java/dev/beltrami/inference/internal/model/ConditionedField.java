package dev.beltrami.inference.internal.model;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Expansion;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The prior, given that its values at the points Z of a factored Gram matrix are L v. For
 * observations v is known; for inducing variables it is normal. Samples follow Matheron's rule: a
 * prior path, plus the kernel's interpolant of what that path misses at Z (Wilson et al., 2020).
 */
public final class ConditionedField implements LatentField {

  private final DenseAlgebra algebra = Dense.algebra();
  private final FactoredGram gram;
  private final double[] whitenedMean;

  /** The Cholesky factor of v's precision, if v is not known. */
  private final @Nullable DMatrixRMaj precision;

  public ConditionedField(
      FactoredGram gram, double[] whitenedMean, @Nullable DMatrixRMaj precision) {
    this.gram = gram;
    this.whitenedMean = whitenedMean;
    this.precision = precision;
  }

  @Override
  public double[] mean(Probe probe) {
    return gram.interpolants(Matrices.column(whitenedMean)).at(probe).data;
  }

  @Override
  public double[] variance(Probe probe) {
    return probe.inBatches(
            Math.min(gram.size(), 256),
            batch -> {
              DMatrixRMaj whitened = gram.whiten(batch);
              double[] explained = Columns.squares(whitened);
              double[] restored =
                  precision == null
                      ? new double[batch.rows()]
                      : Columns.squares(algebra.solve(precision, false, whitened));
              double[] variance = gram.kernel.diagonal(batch);
              Arrays.setAll(
                  variance,
                  row -> FactoredGram.unexplained(variance[row], explained[row]) + restored[row]);
              return Matrices.column(variance);
            })
        .data;
  }

  @Override
  public double varianceOfSum(Probe probe, double[] weights) {
    DMatrixRMaj column = Matrices.column(weights);
    Features withSum = gram.kernel.combine(probe, column);
    DMatrixRMaj whitened = algebra.solve(gram.lower, false, gram.stack(1, withSum::at));
    return FactoredGram.unexplained(
            Matrices.dot(weights, withSum.at(probe).data), Columns.squares(whitened)[0])
        + (precision == null ? 0 : Columns.squares(algebra.solve(precision, false, whitened))[0]);
  }

  @Override
  public DMatrixRMaj covariance(Probe probe) {
    DMatrixRMaj whitened = gram.whiten(probe);
    DMatrixRMaj covariance = gram.kernel.matrix(probe, probe);
    CommonOps_DDRM.subtractEquals(covariance, algebra.gram(whitened));
    for (int row = 0; row < covariance.numRows; row++) {
      covariance.set(row, row, Math.max(0, covariance.get(row, row)));
    }
    if (precision != null) {
      CommonOps_DDRM.addEquals(covariance, algebra.gram(algebra.solve(precision, false, whitened)));
    }
    return covariance;
  }

  @Override
  public DMatrixRMaj crossCovariance(Probe many, Probe few) {
    DMatrixRMaj explained = gram.whiten(few);
    if (precision != null) {
      CommonOps_DDRM.subtractEquals(explained, Columns.choleskySolve(precision, explained));
    }
    DMatrixRMaj covariance = gram.kernel.matrix(many, few);
    CommonOps_DDRM.subtractEquals(covariance, gram.interpolants(explained).at(many));
    return covariance;
  }

  @Override
  public Features paths(long[] seeds, OptionalInt features) {
    PriorPaths paths = PriorPaths.of(gram.kernel, seeds, features);
    if (paths.finite().isPresent()) {
      return finitePaths(paths.finite().get(), seeds);
    }
    Features prior = paths.functions().get();
    return Features.sum(
        seeds.length,
        List.of(prior, gram.interpolants(missed(gram.stack(seeds.length, prior::at), seeds))));
  }

  /**
   * The whitened values at Z that each path's correction must have, given its prior values there.
   */
  private DMatrixRMaj missed(DMatrixRMaj priorValues, long[] seeds) {
    DMatrixRMaj seen = PriorPaths.noise(gram.noise, seeds);
    CommonOps_DDRM.addEquals(seen, priorValues);
    DMatrixRMaj missed =
        precision == null
            ? Matrices.zeros(gram.size(), seeds.length)
            : algebra.solve(precision, true, Seeds.normalColumns(gram.size(), seeds, 3));
    CommonOps_DDRM.subtractEquals(missed, algebra.solve(gram.lower, false, seen));
    Arrays.setAll(missed.data, entry -> missed.data[entry] + whitenedMean[entry / seeds.length]);
    return missed;
  }

  /** Prior path and correction lie in one basis, so a path is a single combination of it. */
  private Features finitePaths(Expansion expansion, long[] seeds) {
    Features basis = expansion.basis();
    double[] variances = expansion.variances();
    DMatrixRMaj weights = PriorPaths.weights(expansion, seeds);
    DMatrixRMaj coefficients =
        algebra.solve(
            gram.lower, true, missed(gram.stack(seeds.length, basis.combine(weights)::at), seeds));
    DMatrixRMaj correction = weights.createLike();
    int next = 0;
    for (Probe observed : gram.probes) {
      int step = Math.max(16, observed.batchSize(basis.size()));
      for (int from = 0; from < observed.points().size(); from += step) {
        Probe batch = observed.range(from, Math.min(observed.points().size(), from + step));
        CommonOps_DDRM.addEquals(
            correction,
            algebra.multiply(
                basis.at(batch),
                true,
                Matrices.rowsOf(coefficients, next, next + batch.rows()),
                false));
        next += batch.rows();
      }
    }
    CommonOps_DDRM.multRows(variances, correction);
    return basis.combine(CommonOps_DDRM.add(weights, correction, null));
  }
}
