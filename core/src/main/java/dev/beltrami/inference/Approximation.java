package dev.beltrami.inference;

import java.util.Locale;

/**
 * How far a posterior by nearest neighbours is from the exact one. It is estimated on a sample of
 * the points, by comparison with three times as many neighbours, and so is somewhat too small. All
 * three numbers are zero if nothing is approximated.
 *
 * @param evidenceLoss by how much the log evidence of all the data is expected to be too low, if
 *     the model is true. It is the Kullback–Leibler divergence, in nats
 * @param meanShift the root mean square change of the predicted means, as a fraction of their
 *     standard deviations
 * @param deviationExcess the average fraction by which the standard deviations are too large
 */
public record Approximation(double evidenceLoss, double meanShift, double deviationExcess) {
  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "more neighbours would add about %.1f to the log evidence, move means by %.2f standard deviations, and narrow intervals by %.1f%%",
        evidenceLoss,
        meanShift,
        100 * deviationExcess / (1 + deviationExcess));
  }
}
