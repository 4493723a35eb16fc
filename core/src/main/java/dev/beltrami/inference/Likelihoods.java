package dev.beltrami.inference;

import dev.beltrami.Numbers;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/** The likelihoods, and the quadrature that those without closed forms share. */
final class Likelihoods {
  static final Likelihood GAUSSIAN = new Gaussian();

  private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

  private Likelihoods() {}

  /** Loaded on first use, since Gaussian models need neither. */
  private static final class Rules {
    static final GaussIntegrator HERMITE = new GaussIntegratorFactory().hermite(40);
    static final GaussIntegrator LEGENDRE = new GaussIntegratorFactory().legendre(8);
  }

  /**
   * Gauss–Hermite quadrature. Its derivatives are those of the rule, so that fits see one function.
   */
  private static Likelihood.Expectation integrate(
      double mean,
      double variance,
      DoubleUnaryOperator logDensity,
      DoubleUnaryOperator slope,
      DoubleUnaryOperator noiseSlope) {
    double spread = Math.sqrt(2 * Math.max(variance, 1e-18 * mean * mean + 1e-100));
    double value = 0;
    double inMean = 0;
    double inVariance = 0;
    double inLogNoise = 0;
    for (int node = 0; node < Rules.HERMITE.getNumberOfPoints(); node++) {
      double weight = Rules.HERMITE.getWeight(node) / Math.sqrt(Math.PI);
      double f = mean + spread * Rules.HERMITE.getPoint(node);
      double pull = weight * slope.applyAsDouble(f);
      value += weight * logDensity.applyAsDouble(f);
      inMean += pull;
      inVariance += pull * Rules.HERMITE.getPoint(node) / spread;
      inLogNoise += weight * noiseSlope.applyAsDouble(f);
    }
    return new Likelihood.Expectation(value, inMean, inVariance, inLogNoise);
  }

  /**
   * The logarithm of E exp(g(f)) over a normal f. Away from the data the normal is far wider than
   * the likelihood, so panels follow both: its deviations, and doublings of a width about a centre.
   */
  private static double logAverage(
      double mean, double variance, double centre, double width, DoubleUnaryOperator logarithm) {
    double deviation = Math.sqrt(variance);
    if (deviation <= 1e-8 * width) {
      return logarithm.applyAsDouble(mean);
    }
    double[] edges =
        DoubleStream.concat(
                IntStream.rangeClosed(-12, 12).mapToDouble(step -> mean + step * deviation),
                IntStream.range(-1, 30)
                    .mapToDouble(power -> Math.scalb(width, power))
                    .filter(offset -> offset < 12 * deviation + Math.abs(mean - centre))
                    .flatMap(offset -> DoubleStream.of(centre - offset, centre + offset)))
            .sorted()
            .distinct()
            .toArray();
    int nodes = Rules.LEGENDRE.getNumberOfPoints();
    double[] terms = new double[(edges.length - 1) * nodes];
    Arrays.setAll(
        terms,
        term -> {
          double half = (edges[term / nodes + 1] - edges[term / nodes]) / 2;
          double f = edges[term / nodes] + half * (1 + Rules.LEGENDRE.getPoint(term % nodes));
          return Math.log(half * Rules.LEGENDRE.getWeight(term % nodes))
              + logNormal(f - mean, variance)
              + logarithm.applyAsDouble(f);
        });
    double largest = Arrays.stream(terms).max().orElseThrow();
    return Double.isInfinite(largest)
        ? largest
        : largest + Math.log(Arrays.stream(terms).map(term -> Math.exp(term - largest)).sum());
  }

  private static double average(
      double mean, double variance, double centre, double width, DoubleUnaryOperator positive) {
    return Math.exp(
        logAverage(mean, variance, centre, width, f -> Math.log(positive.applyAsDouble(f))));
  }

  private static double logNormal(double gap, double variance) {
    return -(LOG_TWO_PI + Math.log(variance) + gap * gap / variance) / 2;
  }

  /** A likelihood of y = f + noise. */
  private abstract static class Additive extends Likelihood {
    Additive(String description) {
      super(description);
    }

    @Override
    final boolean hasNoise() {
      return true;
    }

    @Override
    final boolean admits(double y) {
      return true;
    }

    @Override
    final double link(double mean) {
      return mean;
    }

    @Override
    final double mean(double mean, double variance) {
      return mean;
    }
  }

  private static final class Gaussian extends Additive {
    Gaussian() {
      super("Gaussian");
    }

    @Override
    Expectation expectation(double y, double mean, double variance, double noise) {
      double gap = y - mean;
      return new Expectation(
          logNormal(gap, noise) - variance / (2 * noise),
          gap / noise,
          -0.5 / noise,
          ((gap * gap + variance) / noise - 1) / 2);
    }

    @Override
    Prediction prediction(double y, double mean, double variance, double noise) {
      double total = Math.max(variance + noise, Double.MIN_NORMAL);
      double below = Erf.erfc((mean - y) / Math.sqrt(2 * total)) / 2;
      return new Prediction(logNormal(y - mean, total), below, below);
    }
  }

  static final class StudentT extends Additive {
    private final double freedom;
    private final double logConstant;
    private final TDistribution standard;

    StudentT(double freedom) {
      super("Student-t, " + Numbers.brief(freedom) + " degrees of freedom");
      this.freedom = freedom;
      standard = new TDistribution(freedom);
      logConstant = standard.logDensity(0);
    }

    private double logDensity(double gap, double noise) {
      return logConstant
          - (Math.log(noise) + (freedom + 1) * Math.log1p(gap * gap / (freedom * noise))) / 2;
    }

    @Override
    Expectation expectation(double y, double mean, double variance, double noise) {
      DoubleUnaryOperator slope =
          f -> (freedom + 1) * (y - f) / (freedom * noise + (y - f) * (y - f));
      return integrate(
          mean,
          variance,
          f -> logDensity(y - f, noise),
          slope,
          f -> (slope.applyAsDouble(f) * (y - f) - 1) / 2);
    }

    @Override
    Prediction prediction(double y, double mean, double variance, double noise) {
      double scale = Math.sqrt(noise);
      double below =
          average(mean, variance, y, scale, f -> standard.cumulativeProbability((y - f) / scale));
      return new Prediction(
          logAverage(mean, variance, y, scale, f -> logDensity(y - f, noise)), below, below);
    }
  }

  static final class Bernoulli extends Likelihood {
    Bernoulli() {
      super("Bernoulli");
    }

    private static double logSigmoid(double f) {
      return Math.min(f, 0) - Math.log1p(Math.exp(-Math.abs(f)));
    }

    @Override
    boolean hasNoise() {
      return false;
    }

    @Override
    boolean admits(double y) {
      return y == 0 || y == 1;
    }

    @Override
    double link(double mean) {
      return Math.log((mean + 0.01) / (1.01 - mean));
    }

    @Override
    double mean(double mean, double variance) {
      return Math.min(1, Math.exp(logAverage(mean, variance, 0, 1, Bernoulli::logSigmoid)));
    }

    @Override
    Expectation expectation(double y, double mean, double variance, double noise) {
      double sign = 2 * y - 1;
      return integrate(
          mean, variance, f -> logSigmoid(sign * f), f -> sign / (1 + Math.exp(sign * f)), f -> 0);
    }

    @Override
    Prediction prediction(double y, double mean, double variance, double noise) {
      double logDensity = logAverage((2 * y - 1) * mean, variance, 0, 1, Bernoulli::logSigmoid);
      return y == 0
          ? new Prediction(logDensity, 0, Math.exp(logDensity))
          : new Prediction(logDensity, -Math.expm1(logDensity), 1);
    }
  }

  static final class Poisson extends Likelihood {
    Poisson() {
      super("Poisson");
    }

    @Override
    boolean hasNoise() {
      return false;
    }

    @Override
    boolean admits(double y) {
      return y >= 0 && y == Math.rint(y);
    }

    @Override
    double link(double mean) {
      return Math.log(mean + 0.01);
    }

    @Override
    double mean(double mean, double variance) {
      return Math.exp(mean + variance / 2);
    }

    @Override
    Expectation expectation(double y, double mean, double variance, double noise) {
      double rate = mean(mean, variance);
      return new Expectation(y * mean - rate - Gamma.logGamma(y + 1), y - rate, -rate / 2, 0);
    }

    @Override
    Prediction prediction(double y, double mean, double variance, double noise) {
      double centre = Math.log(y + 0.5);
      double width = 1 / Math.sqrt(y + 1);
      double logDensity =
          logAverage(mean, variance, centre, width, f -> y * f - Math.exp(f))
              - Gamma.logGamma(y + 1);
      double atMost =
          average(
              mean,
              variance,
              centre,
              width,
              f -> f > centre + 40 * width ? 0 : Gamma.regularizedGammaQ(y + 1, Math.exp(f)));
      return new Prediction(logDensity, atMost - Math.exp(logDensity), atMost);
    }
  }
}
