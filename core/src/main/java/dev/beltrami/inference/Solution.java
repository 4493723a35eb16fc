package dev.beltrami.inference;

import java.util.List;
import java.util.Optional;

/** A model conditioned on data by one method. It describes the field less its prior mean. */
interface Solution {
  /** The log marginal likelihood, or a lower bound on it. */
  double logEvidence();

  /** Its derivatives in the logarithm of each parameter; for the mean, in the mean itself. */
  double[] slopes(List<String> parameters);

  /**
   * The slopes, with a positive semi-definite estimate of minus their derivatives if one is cheap.
   */
  default Derivatives derivatives(List<String> parameters) {
    return new Derivatives(slopes(parameters), Optional.empty());
  }

  Field field();

  /** What each observation would be predicted to be without itself. */
  Marginals leaveOneOut(Observations data);

  /** The same for data that are vectors, each of which is left out whole. */
  VectorMarginals leaveVectorsOut(Observations data);

  /** What was added to keep the algebra stable, if anything, as a sentence. */
  Optional<String> jitter();

  /** False if an inner iteration gave up. */
  default boolean converged() {
    return true;
  }
}
