package dev.beltrami.manifolds.internal.hyperbolic;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Waves;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** The heat kernel of hyperbolic space, and the frequencies of its random waves. */
public final class HyperbolicHeat implements HeatKernel {
  private final PoincareBall space;
  private final HyperbolicProfile profile;

  public HyperbolicHeat(PoincareBall space) {
    this.space = space;
    profile = new HyperbolicProfile(space.dimension());
  }

  @Override
  public double logDiagonal(double time) {
    return profile.logDiagonal(time);
  }

  @Override
  public double logDiagonalSlope(double time) {
    return profile.logDiagonalDerivative(time);
  }

  @Override
  public Covariance mixture(double[] times, double[] weights) {
    return new HyperbolicCovariance(space, profile.mixture(times, weights));
  }

  @Override
  public Covariance slope(double time) {
    return new HyperbolicCovariance(space, profile.derivative(time));
  }

  @Override
  public Waves waves(double[] times, RandomGenerator random) {
    double[] polynomial = logPolynomial();
    double[] frequencies =
        Arrays.stream(times).map(time -> randomFrequency(time, polynomial, random)).toArray();
    return new Waves(
        new Horocycles(space, frequencies, random),
        Arrays.stream(frequencies).map(omega -> profile.bottom + omega * omega).toArray());
  }

  /** The logarithms of the coefficients of Π (ω² + (ρ − j)²) in ω², for j from 1 to ⌊d / 2⌋ − 1. */
  private double[] logPolynomial() {
    double[] logs = new double[space.dimension() / 2];
    for (int j = 1; j < logs.length; j++) {
      double constant = 2 * Math.log((space.dimension() - 1) / 2.0 - j);
      for (int power = j - 1; power > 0; power--) {
        logs[power] += constant + Math.log1p(Math.exp(logs[power - 1] - logs[power] - constant));
      }
      logs[0] += constant;
    }
    return logs;
  }

  /**
   * From exp(−tω²) times Plancherel's density, which is the polynomial times ω² in odd dimensions.
   * Then tω² is a mixture of gamma variables. In even ones, ω tanh πω replaces ω², by rejection.
   */
  private double randomFrequency(double time, double[] logPolynomial, RandomGenerator random) {
    boolean even = space.dimension() % 2 == 0;
    boolean linear = even && time < 1;
    double[] logOdds = logPolynomial.clone();
    double logMoment = 0;
    for (int power = 1; power < logOdds.length; power++) {
      logMoment += Math.log((power + (linear ? 0 : 0.5)) / time);
      logOdds[power] += logMoment;
    }
    double largest = Arrays.stream(logOdds).max().orElseThrow();
    double[] odds =
        Seeds.cumulative(Arrays.stream(logOdds).map(log -> Math.exp(log - largest)).toArray());
    while (true) {
      double gamma =
          random.nextExponential() + (linear ? 0 : Math.pow(random.nextGaussian(), 2) / 2);
      for (int power = odds.length == 1 ? 0 : Seeds.pick(odds, random.nextDouble());
          power > 0;
          power--) {
        gamma += random.nextExponential();
      }
      double frequency = Math.sqrt(gamma / time);
      if (!even
          || random.nextDouble() * (linear ? 1 : Math.PI * frequency)
              <= Math.tanh(Math.PI * frequency)) {
        return frequency;
      }
    }
  }
}
