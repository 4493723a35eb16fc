package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * y has mean μ = eᶠ and variance φμᵖ, with 1 &lt; p &lt; 2. It is the sum of a Poisson number, with
 * mean λ = μ²⁻ᵖ / (φ (2 − p)), of gamma amounts with shape α = (2 − p) / (p − 1).
 */
public final class TweedieLikelihood extends BuiltIn {
  public static final Likelihood INSTANCE = new TweedieLikelihood();

  private TweedieLikelihood() {
    super(
        "Tweedie",
        Support.ZERO_OR_POSITIVE,
        new Parameter("power", 1.5, Parameter.Kind.SHAPE, 1.01, 1.99, true),
        Parameter.of("dispersion", 1, Parameter.Kind.SHAPE));
  }

  @Override
  double start(String parameter, double[] values, Given given) {
    if (parameter.equals("power")) {
      return Double.NaN;
    }
    double relative = relativeVariance(values);
    return (relative > 1e-26 ? relative / 2 : 1)
        * Math.pow(average(values), 2 - given.get("power"));
  }

  @Override
  Conditional conditional(Given given) {
    return new CompoundPoisson(given.get("power"), given.get("dispersion"));
  }

  private static final class CompoundPoisson extends LogLinkConditional {
    private final double power;
    private final double dispersion;
    private final double shape;

    /** The part of the series' first terms that does not depend on y. */
    private final double[] stirlingErrors = new double[32];

    /** The series is summed once for each observation, and not in every iteration. */
    private final Map<Double, LikelihoodCurve> observed = new ConcurrentHashMap<>();

    CompoundPoisson(double power, double dispersion) {
      super(Support.ZERO_OR_POSITIVE);
      this.power = power;
      this.dispersion = dispersion;
      shape = (2 - power) / (power - 1);
      Arrays.setAll(stirlingErrors, index -> stirlingError(index + 1));
    }

    private double stirlingError(double amounts) {
      return Deviances.stirlingError(amounts) + Deviances.stirlingError(amounts * shape);
    }

    /** λ at a mean. */
    private double rate(double mean) {
      return Math.pow(mean, 2 - power) / (dispersion * (2 - power));
    }

    /** The f at which λ has this value. */
    private double atRate(double rate) {
      return Math.log(rate * dispersion * (2 - power)) / (2 - power);
    }

    @Override
    public double link(double y) {
      return y == 0 ? atRate(0.5) : Math.log(y);
    }

    @Override
    public Expectation expectation(double y, double mean, double variance) {
      return observed.computeIfAbsent(y, this::curve).expectation(mean, variance);
    }

    @Override
    LikelihoodCurve curve(double y) {
      if (y == 0) {
        return ExponentialCurve.ofZero(atRate(1), 2 - power);
      }
      double rate = rate(y);
      return new ExponentialCurve(
          y,
          logSeries(rate) + Math.log(shape) / 2 - Deviances.LOG_TWO_PI - Math.log(y),
          new ExponentialCurve.Exponential(rate, 2 - power),
          new ExponentialCurve.Exponential(rate * shape, 1 - power));
    }

    /**
     * The sum over the number of amounts, at μ = y. Its terms lie around λ, with variance λ / (1 +
     * α). Where they are many, the trapezoid rule takes a few of them to full precision.
     */
    private double logSeries(double rate) {
      double deviation = Math.sqrt(rate / (1 + shape));
      if (deviation > 1e7) {
        return Deviances.LOG_TWO_PI / 2 + Math.log(deviation);
      }
      double stride = Math.max(1, Math.floor(deviation / 2));
      double middle = Math.max(1, Math.rint(rate));
      double top = logTerm(middle, rate);
      double sum = 1;
      for (int side = -1; side <= 1; side += 2) {
        double term = 1;
        for (int step = side; middle + step * stride >= 1 && term > 1e-17 * sum; step += side) {
          term = Math.exp(logTerm(middle + step * stride, rate) - top);
          sum += term;
        }
      }
      return top + Math.log(sum * stride);
    }

    private double logTerm(double amounts, double rate) {
      double logRatio =
          amounts > 1e3 ? Math.log1p((rate - amounts) / amounts) : Math.log(rate / amounts);
      return -(1 + shape) * amounts * Deviances.expRemainder(logRatio)
          - (amounts <= stirlingErrors.length
              ? stirlingErrors[(int) amounts - 1]
              : stirlingError(amounts));
    }

    @Override
    double scatter(double mean, double variance) {
      return dispersion * moment(power, mean, variance);
    }

    /** The positive values lie around μ / (1 − exp(−λ)), far above μ if most are zero. */
    @Override
    ObservationDensity density(double mean, double variance) {
      double centre = Math.exp(Math.max(-600, Math.min(mean, 600)));
      double rate = rate(centre);
      return density(
          mean,
          variance,
          centre / -Math.expm1(-rate),
          Math.sqrt(variance + (1 + shape) / (shape * Math.max(1, rate))));
    }
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("tweedie");
  }
}
