package dev.beltrami.inference.internal.model;

import dev.beltrami.Numbers;

/**
 * Noise that was added to keep the algebra stable.
 *
 * @param sentence what was added
 * @param effect how far it may have moved the posterior mean, in the unit of the data
 */
public record Jitter(String sentence, double effect) {
  /** For a method that divides by the noise variance, and misses the data by so much. */
  public static Jitter ofNoise(double least, double misfit) {
    return new Jitter(
        "This method divides by the noise variance, so jitter raised it to "
            + Numbers.brief(least)
            + ".",
        Math.max(Math.sqrt(least), misfit));
  }

  public Jitter and(Jitter other) {
    return new Jitter(sentence + " " + other.sentence, Math.max(effect, other.effect));
  }
}
