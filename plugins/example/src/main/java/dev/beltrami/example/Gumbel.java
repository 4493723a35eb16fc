package dev.beltrami.example;

import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;

/**
 * The Gumbel likelihood, for maxima such as the highest flood of a year. With z = (y − f) / scale,
 * the density of y is exp(−z − e⁻ᶻ) / scale.
 */
public final class Gumbel extends Likelihood implements Savable {
  private static final double EULER_GAMMA = 0.5772156649015329;

  /** The scale is 1 until it is fitted or set. */
  public Gumbel() {
    super("Gumbel", Parameter.of("scale", 1, Parameter.Kind.SHAPE));
  }

  @Override
  public double logDensity(double y, double f, Given given) {
    double scale = given.get("scale");
    double z = (y - f) / scale;
    return -z - Math.exp(-z) - Math.log(scale);
  }

  /** This is optional, and spares predictions an integral. */
  @Override
  public double mean(double f, Given given) {
    return f + EULER_GAMMA * given.get("scale");
  }

  /** Beltrami saves the values of the parameters. */
  @Override
  public SavedForm savedForm() {
    return SavedForm.of("gumbel");
  }
}
