package dev.beltrami.example;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.spi.InferenceMethod;
import dev.beltrami.inference.spi.InferenceProblem;
import dev.beltrami.inference.spi.LatentPosterior;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Laplace's approximation for a log-concave likelihood (Rasmussen and Williams, 2006, §3.4).
 * Newton's method finds the mode of the field. Each of its steps is a regression on Gaussian
 * pseudo-observations, which is left to exact inference. With Gaussian noise the result is exact.
 */
public record DenseLaplace() implements InferenceMethod, Savable {
  private static final int MOST_STEPS = 200;

  /** The iteration ends at a step of this many standard deviations of the pseudo-observations. */
  private static final double TOLERANCE = 1e-7;

  @Override
  public boolean supports(Likelihood likelihood) {
    return true;
  }

  @Override
  public LatentPosterior condition(InferenceProblem problem) {
    if (problem.likelihood().equals(Likelihood.gaussian())) {
      return Inference.exact().method().condition(problem);
    }
    double[] field = problem.startingField();
    // K⁻¹ times the field. The start is no step of Newton's, so its weights are not known.
    double[] weights = new double[field.length];
    double height = Double.NEGATIVE_INFINITY;
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      Step step = new Step(problem, field);
      if (step.length < TOLERANCE) {
        return step;
      }
      // A long step may overshoot, and is then halved.
      double fraction = 1;
      while (step.length * fraction > 0.1
          && logPosterior(
                  problem,
                  towards(field, step.field, fraction),
                  towards(weights, step.weights, fraction))
              < height) {
        fraction /= 2;
      }
      field = towards(field, step.field, fraction);
      weights = towards(weights, step.weights, fraction);
      height = logPosterior(problem, field, weights);
    }
    throw new BeltramiException(
        "Laplace's method did not find the mode. Use Inference.automatic().");
  }

  private static double[] towards(double[] from, double[] to, double fraction) {
    return IntStream.range(0, from.length)
        .mapToDouble(row -> from[row] + fraction * (to[row] - from[row]))
        .toArray();
  }

  /** Up to a constant, log p(y | f) − ½ fᵀK⁻¹f. */
  private static double logPosterior(InferenceProblem problem, double[] field, double[] weights) {
    return IntStream.range(0, field.length)
        .mapToDouble(
            row ->
                problem.logLikelihood(row, field[row], 0).value() - field[row] * weights[row] / 2)
        .sum();
  }

  /** One step of Newton's method. Variances, derivatives and samples are left to the defaults. */
  private static final class Step implements LatentPosterior {
    final double[] field;
    final double[] weights;
    final double length;
    private final LatentPosterior regression;
    private final double logEvidence;

    Step(InferenceProblem problem, double[] from) {
      double[] priorMean = problem.priorMean();
      double[] values = new double[from.length];
      double[] noise = new double[from.length];
      // The log likelihood of the data, less that of the pseudo-observations.
      double correction = 0;
      for (int row = 0; row < from.length; row++) {
        InferenceProblem.LogLikelihood term = problem.logLikelihood(row, from[row], 0);
        noise[row] = -1 / term.secondDerivative();
        double gap = noise[row] * term.derivative();
        if (!(noise[row] > 0 && Double.isFinite(gap))) {
          throw new BeltramiException(
              "Laplace's method needs a log-concave likelihood, but \"%s\" is flat or convex at observation %d. Use Inference.automatic()."
                  .formatted(problem.likelihood(), row));
        }
        values[row] = priorMean[row] + from[row] + gap;
        correction +=
            term.value() + (gap * term.derivative() + Math.log(2 * Math.PI * noise[row])) / 2;
      }
      regression = Inference.exact().method().condition(problem.withGaussianData(values, noise));
      logEvidence = regression.logEvidence() + correction;
      field =
          problem.probes().stream().map(regression::mean).flatMapToDouble(Arrays::stream).toArray();
      weights = new double[from.length];
      Arrays.setAll(weights, row -> (values[row] - priorMean[row] - field[row]) / noise[row]);
      length =
          IntStream.range(0, from.length)
              .mapToDouble(row -> Math.abs(field[row] - from[row]) / Math.sqrt(noise[row]))
              .max()
              .orElseThrow();
    }

    @Override
    public double logEvidence() {
      return logEvidence;
    }

    @Override
    public double[] mean(Probe probe) {
      return regression.mean(probe);
    }

    @Override
    public DMatrixRMaj covariance(Probe probe) {
      return regression.covariance(probe);
    }
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("dense-laplace");
  }

  @Override
  public String toString() {
    return "dense Laplace";
  }
}
