package dev.beltrami.inference.spi;

import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.ejml.data.DMatrixRMaj;

/**
 * What an {@link InferenceMethod} returns: the evidence, and a Gaussian posterior of the field. The
 * field includes neither the prior mean nor the noise, which Beltrami adds where they belong.
 *
 * <p>It must be thread-safe, and the arrays that it returns are the caller's to change. A fit asks
 * most posteriors only for their evidence, so leave other costly work until it is needed.
 */
public interface LatentPosterior {
  /**
   * The log marginal likelihood of the data, or an approximation to it, with every constant
   * included. A fit maximises it.
   */
  double logEvidence();

  /** The posterior mean of each measurement of the probe. */
  double[] mean(Probe probe);

  /** The joint posterior covariance of the measurements of the probe. */
  DMatrixRMaj covariance(Probe probe);

  /**
   * The posterior variance of each measurement of the probe. By default it is the diagonal of
   * {@link #covariance}, which is computed for 64 measurements at a time.
   */
  default double[] variance(Probe probe) {
    return probe.inBatches(1 << 12, batch -> Matrices.column(Matrices.diagonal(covariance(batch))))
        .data;
  }

  /**
   * The derivative of {@link #logEvidence} with respect to the logarithm of a parameter, or to an
   * angle itself. If it is empty, which is the default, Beltrami takes central differences, at the
   * cost of conditioning twice more. It also does so for every model with a trend.
   *
   * @param parameter the name of a parameter of the kernel or of the likelihood, or {@code "noise"}
   */
  default OptionalDouble logEvidenceDerivative(String parameter) {
    return OptionalDouble.empty();
  }

  /**
   * Sample paths of the posterior, one for each seed. Each must depend on its own seed alone.
   *
   * <p>If it is empty, which is the default, Beltrami draws from the posterior at the observed
   * points and extends each draw by the prior. That is right if the method learns about the field
   * only at those points, and wrong if it has inducing points elsewhere.
   *
   * @param features the number of random features in a path of the prior, if the user has set it
   */
  default Optional<Features> paths(long[] seeds, OptionalInt features) {
    return Optional.empty();
  }

  /**
   * A sentence that the user should read, such as that an iteration did not converge. It is posted
   * as a notice for the final posterior, and not for the trials of a fit. By default there is none.
   */
  default Optional<String> notice() {
    return Optional.empty();
  }
}
