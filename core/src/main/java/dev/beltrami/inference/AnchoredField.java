package dev.beltrami.inference;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Expansion;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The prior, conditioned on its anchors being L v. For observations v is known; for inducing
 * variables it is normal. Samples follow Matheron's rule: a prior path, plus the kernel's
 * interpolant of what that path misses at the anchors (Wilson et al., 2020).
 */
final class AnchoredField implements Field {
  private static final int DEFAULT_FEATURES = 1024;

  /** A finite kernel with more functions than this is sampled as an infinite one is. */
  private static final int MOST_EXACT_FEATURES = 1 << 20;

  private final DenseAlgebra algebra = Dense.algebra();
  private final Anchors anchors;
  private final double[] whitenedMean;

  /** The Cholesky factor of v's precision, if v is not known. */
  private final @Nullable DMatrixRMaj precision;

  AnchoredField(Anchors anchors, double[] whitenedMean, @Nullable DMatrixRMaj precision) {
    this.anchors = anchors;
    this.whitenedMean = whitenedMean;
    this.precision = precision;
  }

  @Override
  public double[] mean(Probe probe) {
    return plusInterpolants(
            Features.of(1, batch -> Matrices.zeros(batch.rows(), 1)), Matrices.column(whitenedMean))
        .at(probe)
        .data;
  }

  /** Adds to each function the one whose whitened values at the anchors are a column. */
  private Features plusInterpolants(Features functions, DMatrixRMaj whitened) {
    DMatrixRMaj coefficients = algebra.solve(anchors.lower, true, whitened);
    List<Features> terms = new ArrayList<>(List.of(functions));
    int next = 0;
    for (Probe anchor : anchors.probes) {
      terms.add(
          anchors.kernel.combine(
              anchor, Matrices.rowsOf(coefficients, next, next + anchor.rows())));
      next += anchor.rows();
    }
    return Features.sum(functions.size(), terms);
  }

  @Override
  public double[] variance(Probe probe) {
    return probe.inBatches(
            Math.min(anchors.size(), 256),
            batch -> {
              DMatrixRMaj whitened = anchors.whiten(batch);
              double[] explained = Field.columnSquares(whitened);
              double[] restored =
                  precision == null
                      ? new double[batch.rows()]
                      : Field.columnSquares(algebra.solve(precision, false, whitened));
              double[] variance = anchors.kernel.diagonal(batch);
              // The difference is zero at a noiseless observation, and rounding may take it below.
              Arrays.setAll(
                  variance, row -> Math.max(0, variance[row] - explained[row]) + restored[row]);
              return Matrices.column(variance);
            })
        .data;
  }

  @Override
  public DMatrixRMaj covariance(Probe probe) {
    DMatrixRMaj whitened = anchors.whiten(probe);
    DMatrixRMaj covariance = anchors.kernel.matrix(probe, probe);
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
  public Features paths(long[] seeds, OptionalInt features) {
    Optional<Features> own = anchors.kernel.paths(seeds, features);
    Optional<Expansion> finite =
        own.isPresent()
            ? Optional.empty()
            : anchors
                .kernel
                .expansion()
                .filter(
                    expansion ->
                        expansion.variances().length <= features.orElse(MOST_EXACT_FEATURES));
    if (finite.isPresent()) {
      return finitePaths(finite.get(), seeds);
    }
    Features prior = own.orElseGet(() -> randomPaths(seeds, features));
    return plusInterpolants(prior, missed(anchors.stack(seeds.length, prior::at), seeds));
  }

  /**
   * The whitened values at the anchors that each path's correction must have, given its prior
   * values there.
   */
  private DMatrixRMaj missed(DMatrixRMaj priorValues, long[] seeds) {
    DMatrixRMaj seen = Field.normals(anchors.size(), seeds, 2);
    CommonOps_DDRM.multRows(Arrays.stream(anchors.noise).map(Math::sqrt).toArray(), seen);
    CommonOps_DDRM.addEquals(seen, priorValues);
    DMatrixRMaj missed =
        precision == null
            ? Matrices.zeros(anchors.size(), seeds.length)
            : algebra.solve(precision, true, Field.normals(anchors.size(), seeds, 3));
    CommonOps_DDRM.subtractEquals(missed, algebra.solve(anchors.lower, false, seen));
    Arrays.setAll(missed.data, entry -> missed.data[entry] + whitenedMean[entry / seeds.length]);
    return missed;
  }

  /** Prior path and correction lie in one basis, so a path is a single combination of it. */
  private Features finitePaths(Expansion expansion, long[] seeds) {
    Features basis = expansion.basis();
    double[] variances = expansion.variances();
    DMatrixRMaj weights = Field.normals(variances.length, seeds, 0);
    CommonOps_DDRM.multRows(Arrays.stream(variances).map(Math::sqrt).toArray(), weights);
    DMatrixRMaj coefficients =
        algebra.solve(
            anchors.lower,
            true,
            missed(anchors.stack(seeds.length, basis.combine(weights)::at), seeds));
    DMatrixRMaj correction = weights.createLike();
    int next = 0;
    for (Probe anchor : anchors.probes) {
      int step = Math.max(16, anchor.batchSize(basis.size()));
      for (int from = 0; from < anchor.points().size(); from += step) {
        Probe batch = anchor.range(from, Math.min(anchor.points().size(), from + step));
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

  /**
   * Each path of an infinite kernel has random features of its own, so that paths are independent.
   */
  private Features randomPaths(long[] seeds, OptionalInt features) {
    return Features.concat(
        Arrays.stream(seeds)
            .mapToObj(
                seed -> {
                  Features basis =
                      anchors.kernel.randomFeatures(
                          features.orElse(DEFAULT_FEATURES), Seeds.derive(seed, 1));
                  return basis.combine(Field.normals(basis.size(), new long[] {seed}, 0));
                })
            .toList());
  }
}
