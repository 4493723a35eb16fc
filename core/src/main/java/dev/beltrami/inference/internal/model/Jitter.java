package dev.beltrami.inference.internal.model;

import dev.beltrami.Numbers;
import java.util.Optional;

/**
 * Noise that was added to keep the algebra stable.
 *
 * @param sentence what was added
 * @param effect how far it may have moved the posterior mean, in the unit of the data
 */
public record Jitter(String sentence, double effect) {
  /** Jitter is announced if it moves the mean by more than this fraction of the data's spread. */
  private static final double LARGE_EFFECT = 1e-3;

  /** For a method that divides by the noise variance, and misses the data by so much. */
  public static Jitter ofNoise(double least, double misfit) {
    return new Jitter(
        "This method divides by the noise variance, so jitter raised it to "
            + Numbers.brief(least)
            + ".",
        Math.max(Math.sqrt(least), misfit));
  }

  /** A sentence for the user, if it matters beside the standard deviation of the data. */
  public Optional<String> warning(double deviation) {
    return effect > LARGE_EFFECT * deviation
        ? Optional.of(
            sentence
                + " That changes the answer, since the model cannot pass through these data exactly. Give them some noise, or learn the mean if it is large.")
        : Optional.empty();
  }

  public Jitter and(Jitter other) {
    return new Jitter(sentence + " " + other.sentence, Math.max(effect, other.effect));
  }
}
