package dev.beltrami.inference.internal.model;

import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Approximation;
import dev.beltrami.inference.internal.optimize.Derivatives;
import dev.beltrami.saving.SavedForm;
import java.util.List;
import java.util.Optional;

/** A model conditioned on data by one method. It describes the field less its prior mean. */
public interface Solution {
  /**
   * The log marginal likelihood, or a lower bound on it. A trend's coefficients are integrated out.
   */
  double logEvidence();

  /**
   * Its derivatives in the logarithm of each parameter, or in the mean itself, with an estimate of
   * minus its second derivatives if one is cheap.
   */
  Derivatives derivatives(List<String> parameters);

  /** The field without the trend, given that the trend's coefficients are at their mean. */
  LatentField conditionalField();

  Coefficients coefficients();

  /** The field plus the trend that has these columns. */
  default LatentField field(Features trend) {
    return trend.size() == 0
        ? conditionalField()
        : new TrendedField(conditionalField(), coefficients(), trend);
  }

  /** What each observation would be predicted to be without itself. */
  Marginals leaveOneOut();

  /** The same for data that are vectors, each of which is left out whole. */
  VectorMarginals leaveVectorsOut();

  Optional<Jitter> jitter();

  /**
   * What a saved posterior keeps, beside the model and the data, to come to this solution again.
   */
  SavedForm state();

  /** False if an inner iteration gave up. */
  default boolean converged() {
    return true;
  }

  /** What an inner iteration at nearby parameters can start from. */
  default double[] warmStart() {
    return new double[0];
  }

  /** The prior variance at a typical observation that an approximation leaves out of the field. */
  default double missedVariance() {
    return 0;
  }

  /** How far it is from exact, if the method can tell: at a probe, or else among the data. */
  default Optional<Approximation> approximation(Optional<Probe> at) {
    return Optional.empty();
  }

  /** What a user should know of this result, whether it comes from a fit or not. */
  default Optional<String> notice() {
    return Optional.empty();
  }

  /** A sentence for the user if an iteration gave up, or if jitter changed the answer. */
  default Optional<String> warning(Problem problem) {
    return converged()
        ? jitter().flatMap(jitter -> jitter.warning(problem.scale().deviation()))
        : Optional.of(
            "The iteration that computes the posterior did not converge, so predictions may be inaccurate. Check that the kernel's variance suits the data, or try another inference method.");
  }

  /** What a user should know of an approximation that they did not ask for. */
  default Optional<String> caveat() {
    return Optional.empty();
  }
}
