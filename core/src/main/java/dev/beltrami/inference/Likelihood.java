package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.internal.likelihood.BinomialLikelihood;
import dev.beltrami.inference.internal.likelihood.GammaLikelihood;
import dev.beltrami.inference.internal.likelihood.GaussianLikelihood;
import dev.beltrami.inference.internal.likelihood.LogNormalLikelihood;
import dev.beltrami.inference.internal.likelihood.NegativeBinomialLikelihood;
import dev.beltrami.inference.internal.likelihood.NumericalConditional;
import dev.beltrami.inference.internal.likelihood.ObservationModel;
import dev.beltrami.inference.internal.likelihood.PoissonLikelihood;
import dev.beltrami.inference.internal.likelihood.StudentLikelihood;
import dev.beltrami.inference.internal.likelihood.TweedieLikelihood;
import dev.beltrami.plugin.Plugins;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The distribution of an observation y given the latent value f, which is the field plus any trend
 * and offset. Pass one to {@link Gp#likelihood(Likelihood)}. Likelihoods are immutable.
 *
 * <pre>{@code
 * Gp.prior(kernel).likelihood(Likelihood.poisson()).trend().fit(x, counts);
 * }</pre>
 *
 * <p>To write your own, give its log density. Derivatives, starting values, means, quantiles and
 * scores are computed from that numerically.
 *
 * <pre>{@code
 * class Laplace extends Likelihood {
 *   Laplace() {
 *     super("Laplace", Parameter.of("scale", 1, Parameter.Kind.SHAPE));
 *   }
 *
 *   public double logDensity(double y, double f, Given given) {
 *     double scale = given.get("scale");
 *     return -Math.abs(y - f) / scale - Math.log(2 * scale);
 *   }
 * }
 * }</pre>
 */
public abstract class Likelihood {
  /** The values of a likelihood's parameters, and of its columns at one point. */
  @FunctionalInterface
  public interface Given {
    /**
     * The value of a parameter or a column.
     *
     * @throws BeltramiException if the likelihood declares neither of this name
     */
    double get(String name);
  }

  /** The values that an observation can take. */
  public enum Support {
    /** 0 and 1. */
    BINARY,
    /** 0, 1, 2 and so on. The log density is −∞ above any greatest count. */
    COUNTS,
    /** The numbers strictly between 0 and 1. */
    UNIT_INTERVAL,
    /** The numbers above 0. */
    POSITIVE,
    /** All numbers. */
    REAL,
    /** The numbers above 0, and 0 itself, where the log density is the log of a probability. */
    ZERO_OR_POSITIVE
  }

  private final String name;
  private final List<Parameter> parameters;

  /**
   * A likelihood with named, positive parameters, which a fit learns within their bounds.
   *
   * @param name as it reads in "the … likelihood"
   * @param parameters with the values that {@code condition} uses unless others are chosen
   * @throws BeltramiException if two parameters share a name, if one is named "noise" or "mean", or
   *     if a value is infinite
   */
  protected Likelihood(String name, Parameter... parameters) {
    this.name = name;
    this.parameters = List.of(parameters);
    Set<String> names = new HashSet<>();
    for (Parameter parameter : parameters) {
      if (parameter.name().equals("noise") || parameter.name().equals("mean")) {
        throw new BeltramiException(
            "The %s likelihood cannot name a parameter \"%s\", since models have one of that name."
                .formatted(name, parameter.name()));
      }
      if (!names.add(parameter.name())) {
        throw new BeltramiException(
            "The %s likelihood has two parameters named \"%s\".".formatted(name, parameter.name()));
      }
      Numbers.requirePositive(parameter.value(), parameter.name());
    }
  }

  /** The default: y is normal about f, with the noise as its variance. */
  public static Likelihood gaussian() {
    return GaussianLikelihood.INSTANCE;
  }

  /**
   * Regression with outliers: y − f has Student's t distribution, and the model's noise is the
   * square of its scale.
   *
   * @param degreesOfFreedom fewer give heavier tails, and 4 is a common choice. A fit does not
   *     learn this number
   * @throws BeltramiException unless it is positive and finite
   */
  public static Likelihood studentT(double degreesOfFreedom) {
    return new StudentLikelihood(
        Numbers.requirePositive(degreesOfFreedom, "The degrees of freedom"));
  }

  /** Classification: y is 1 with probability 1 / (1 + e⁻ᶠ), and otherwise 0. */
  public static Likelihood bernoulli() {
    return BinomialLikelihood.BERNOULLI;
  }

  /**
   * Proportions: y is the number of successes in some trials, each with probability 1 / (1 + e⁻ᶠ).
   *
   * @param trials the column of the points that holds the number of trials. Points at which
   *     observations are predicted need it too
   */
  public static Likelihood binomial(String trials) {
    return new BinomialLikelihood(trials);
  }

  /** Counts: y is Poisson with mean eᶠ. */
  public static Likelihood poisson() {
    return PoissonLikelihood.INSTANCE;
  }

  /**
   * Overdispersed counts: y has mean μ = eᶠ and variance μ + μ² / "dispersion". The dispersion is 1
   * until it is fitted or set; a large one gives the Poisson likelihood.
   */
  public static Likelihood negativeBinomial() {
    return NegativeBinomialLikelihood.INSTANCE;
  }

  /**
   * Positive amounts: y is gamma with mean μ = eᶠ and variance μ² / "shape". The shape is 1 until
   * it is fitted or set.
   */
  public static Likelihood gamma() {
    return GammaLikelihood.INSTANCE;
  }

  /**
   * Positive amounts: log y is normal with mean f and standard deviation "sdLog", which is 1 until
   * it is fitted or set. So eᶠ is the median of y, and its mean is exp(f + sdLog² / 2).
   */
  public static Likelihood logNormal() {
    return LogNormalLikelihood.INSTANCE;
  }

  /**
   * Amounts that may be exactly zero: y has mean μ = eᶠ and variance "dispersion" × μ^"power". The
   * power lies between 1.01 and 1.99. They are 1 and 1.5 until they are fitted or set.
   */
  public static Likelihood tweedie() {
    return TweedieLikelihood.INSTANCE;
  }

  /**
   * The likelihood that an installed plugin contributes under a name, such as {@code "poisson"}.
   *
   * @throws BeltramiException if there is none, with a list of those that are installed
   */
  public static Likelihood named(String name) {
    return named(name, Map.of());
  }

  /**
   * The likelihood of this name, with arguments or values of its parameters, as in {@code
   * named("student-t", Map.of("degreesOfFreedom", 4))}.
   *
   * @throws BeltramiException if there is no such likelihood, or if an argument is unknown, missing
   *     or out of range
   */
  public static Likelihood named(String name, Map<String, ?> arguments) {
    return Plugins.installed().likelihoods().get(name).create(arguments);
  }

  /**
   * The logarithm of the density of y, or of its probability if y is discrete, with every constant
   * included. It must hold for every real f, and be smooth in f but for a kink at its maximum. It
   * is called from many threads.
   *
   * @param given the parameters and columns by name; and "noise" for the Gaussian and Student-t
   * @return −∞ or NaN if y cannot occur
   */
  public abstract double logDensity(double y, double f, Given given);

  /** The columns of the points that {@link #logDensity} reads. By default there are none. */
  public List<String> columns() {
    return List.of();
  }

  /**
   * The values that y can take, which must be the same for all parameters and columns. By default
   * it is the first support over which the density adds up to 1.
   *
   * @throws BeltramiException if there is none
   */
  public Support support(Given given) {
    return NumericalConditional.normalisingSupport(this, given);
  }

  /**
   * The mean of y at a latent value. By default it is integrated from the density, so a formula
   * makes predicted means and totals far quicker.
   */
  public double mean(double f, Given given) {
    return NumericalConditional.integratedMean(this, f, given);
  }

  /** Its parameters at their present values. The noise belongs to the model, and is not one. */
  public final List<Parameter> parameters() {
    return parameters;
  }

  /**
   * One of its parameters.
   *
   * @throws BeltramiException if it has none of this name
   */
  public final Parameter parameter(String name) {
    for (Parameter parameter : parameters) {
      if (parameter.name().equals(name)) {
        return parameter;
      }
    }
    List<String> names = parameters.stream().map(Parameter::name).toList();
    throw new BeltramiException(
        "The %s likelihood has no parameter \"%s\". It has %s."
            .formatted(this, name, names.isEmpty() ? "none" : String.join(", ", names)));
  }

  /**
   * This likelihood with another value of a parameter. {@code condition} uses the value, and {@code
   * fit} starts from it, or keeps it if the parameter is fixed.
   *
   * @throws BeltramiException if there is no such parameter, or the value is out of its bounds
   */
  public final Likelihood with(String parameter, double value) {
    Parameter old = parameter(parameter);
    Numbers.requirePositive(value, parameter);
    if (value < old.lower() || value > old.upper()) {
      throw new BeltramiException(
          "%s must lie between %s and %s, but is %s."
              .formatted(
                  parameter,
                  Numbers.brief(old.lower()),
                  Numbers.brief(old.upper()),
                  Numbers.brief(value)));
    }
    return ObservationModel.of(this).with(parameter, value).likelihood();
  }

  /** Its name. */
  @Override
  public final String toString() {
    return name;
  }
}
