package dev.beltrami.inference.internal.method;

import dev.beltrami.BeltramiException;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.spi.InferenceMethod;
import dev.beltrami.inference.spi.InferenceProblem;
import dev.beltrami.inference.spi.LatentPosterior;
import dev.beltrami.saving.SavedForm;
import java.util.function.UnaryOperator;

/**
 * An inference method with hooks beyond the public interface, through which it shares work between
 * the steps of a fit and handles a trend itself. Nothing outside a method asks which one it is.
 * Immutable.
 */
public interface Method extends InferenceMethod {
  /**
   * Does the work that all values of the parameters share. Fails if it cannot serve this problem.
   */
  Solver prepare(Problem problem);

  @Override
  default LatentPosterior condition(InferenceProblem problem) {
    return new SolvedProblem(this, problem);
  }

  @Override
  default boolean supports(Likelihood likelihood) {
    return true;
  }

  /** The object that users see, and that a saved model holds. */
  default InferenceMethod published() {
    return this;
  }

  /** The solver of a saved posterior, whose solution had this state. */
  default Solver resume(Problem problem, SavedForm state) {
    return prepare(problem);
  }

  /** Whether sufficient statistics may stand in for the observations. */
  default boolean acceptsStatistics() {
    return false;
  }

  /** Whether it has a way of its own to sample the prior. */
  default boolean samplesPrior() {
    return false;
  }

  /** This method with other settings for stochastic training, if it has any. */
  default Method withTraining(UnaryOperator<TrainingPlan> change) {
    throw withoutInducingPoints();
  }

  static BeltramiException withoutInducingPoints() {
    return new BeltramiException(
        "This inference method has no inducing points, and no settings for training them. Only"
            + " Inference.sparse and Inference.variational have those.");
  }
}
