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
            Math.min(anchors.size(), 512),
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
    Features prior = priorPaths(seeds, features);
    DMatrixRMaj seen = Field.normals(anchors.size(), seeds, 2);
    CommonOps_DDRM.multRows(Arrays.stream(anchors.noise).map(Math::sqrt).toArray(), seen);
    CommonOps_DDRM.addEquals(seen, anchors.stack(seeds.length, prior::at));
    DMatrixRMaj missed =
        precision == null
            ? Matrices.zeros(anchors.size(), seeds.length)
            : algebra.solve(precision, true, Field.normals(anchors.size(), seeds, 3));
    CommonOps_DDRM.subtractEquals(missed, algebra.solve(anchors.lower, false, seen));
    Arrays.setAll(missed.data, entry -> missed.data[entry] + whitenedMean[entry / seeds.length]);
    return plusInterpolants(prior, missed);
  }

  /**
   * Each path of an infinite kernel has random features of its own, so that paths are independent.
   */
  private Features priorPaths(long[] seeds, OptionalInt features) {
    Optional<Features> own = anchors.kernel.paths(seeds, features);
    if (own.isPresent()) {
      return own.get();
    }
    Optional<Expansion> finite =
        anchors
            .kernel
            .expansion()
            .filter(
                expansion -> expansion.variances().length <= features.orElse(MOST_EXACT_FEATURES));
    if (finite.isPresent()) {
      double[] deviations = Arrays.stream(finite.get().variances()).map(Math::sqrt).toArray();
      DMatrixRMaj weights = Field.normals(deviations.length, seeds, 0);
      CommonOps_DDRM.multRows(deviations, weights);
      return finite.get().basis().combine(weights);
    }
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
