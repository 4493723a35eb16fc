package dev.beltrami.inference.internal.model;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Expansion;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Features;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Sample paths of a kernel's prior, one for each seed.
 *
 * @param finite the expansion that they are exact sums of, if there is one
 */
public record PriorPaths(Supplier<Features> functions, Optional<Expansion> finite) {
  private static final int DEFAULT_FEATURES = 1024;

  /** A finite kernel with more functions than this is sampled as an infinite one is. */
  private static final int MOST_EXACT_FEATURES = 1 << 20;

  /**
   * By the kernel's own way, or its expansion, or else random features.
   *
   * @param features how many a path is made of, if the user has said
   */
  public static PriorPaths of(Kernel kernel, long[] seeds, OptionalInt features) {
    Optional<Features> own = kernel.paths(seeds, features);
    if (own.isPresent()) {
      return new PriorPaths(own::get, Optional.empty());
    }
    Optional<Expansion> finite =
        kernel
            .expansion()
            .filter(
                expansion -> expansion.variances().length <= features.orElse(MOST_EXACT_FEATURES));
    return new PriorPaths(
        () ->
            finite
                .map(expansion -> expansion.basis().combine(weights(expansion, seeds)))
                .orElseGet(() -> random(kernel, seeds, features.orElse(DEFAULT_FEATURES))),
        finite);
  }

  static DMatrixRMaj weights(Expansion expansion, long[] seeds) {
    return normals(expansion.variances(), seeds, 0);
  }

  /** A draw of independent noise with these variances for each seed, as a column. */
  public static DMatrixRMaj noise(double[] variances, long[] seeds) {
    return normals(variances, seeds, 2);
  }

  private static DMatrixRMaj normals(double[] variances, long[] seeds, long stream) {
    DMatrixRMaj normals = Seeds.normalColumns(variances.length, seeds, stream);
    CommonOps_DDRM.multRows(Arrays.stream(variances).map(Math::sqrt).toArray(), normals);
    return normals;
  }

  /** Each path has random features of its own, so that paths are independent. */
  private static Features random(Kernel kernel, long[] seeds, int count) {
    return Features.concat(
        Arrays.stream(seeds)
            .mapToObj(
                seed -> {
                  Features basis = kernel.randomFeatures(count, Seeds.derive(seed, 1));
                  return basis.combine(Seeds.normalColumns(basis.size(), new long[] {seed}, 0));
                })
            .toList());
  }
}
