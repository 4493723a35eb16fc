package dev.beltrami.inference.internal.automatic;

import dev.beltrami.inference.internal.exact.ExactMethod;
import dev.beltrami.inference.internal.method.Method;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.precision.PrecisionMethod;
import dev.beltrami.inference.internal.variational.InducingMethod;
import dev.beltrami.inference.internal.vecchia.NeighbourMethod;
import dev.beltrami.inference.internal.weights.Moments;
import dev.beltrami.inference.internal.weights.WeightSpaceMethod;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Optional;

/** Takes the method that suits the likelihood, the kernel and the number of observations. */
public record AutomaticMethod() implements Method, Savable {
  private static final int INDUCING_POINTS = 500;
  private static final int NEIGHBOURS = 30;
  private static final int MOST_EXACT_ROWS = 10_000;

  /** Up to so many observed numbers, exact inference is preferred to raising a known noise. */
  private static final int AFFORDABLE_ROWS = 5000;

  @Override
  public Solver prepare(Problem problem) {
    if (PrecisionMethod.isCheaper(problem)) {
      return new PrecisionMethod().prepare(problem);
    }
    if (!problem.likelihood().isGaussian() && problem.size() > 0) {
      return InducingMethod.atObservedPoints(problem, INDUCING_POINTS);
    }
    ObservedData data = problem.data();
    Optional<Integer> features =
        problem.given().kernel().expansion().map(expansion -> expansion.variances().length);
    if (data.rows() > MOST_EXACT_ROWS && features.isEmpty()) {
      return new NeighbourMethod(NEIGHBOURS, true).prepare(problem);
    }
    boolean fewFeatures = features.isPresent() && features.get() < data.rows();
    double least = 10 * Moments.LEAST_KNOWN_NOISE * problem.meanSquare();
    boolean nearlyNoiseless =
        data.rows() <= AFFORDABLE_ROWS && data.knownNoise().anyMatch(noise -> noise < least);
    return (fewFeatures && !nearlyNoiseless ? new WeightSpaceMethod() : new ExactMethod())
        .prepare(problem);
  }

  @Override
  public boolean acceptsStatistics() {
    return true;
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("automatic");
  }

  @Override
  public String toString() {
    return "automatic";
  }
}
