package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.likelihood.Expectation;
import dev.beltrami.inference.internal.likelihood.ObservationModel;
import dev.beltrami.inference.internal.likelihood.Predictive;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/** Shows the four likelihoods as observation models, until they are written as such. */
public record Bridge(Likelihood likelihood) implements ObservationModel {
  @Override
  public List<Parameter> parameters() {
    return List.of();
  }

  @Override
  public ObservationModel with(String parameter, double value) {
    throw new BeltramiException("There is no parameter " + parameter + ".");
  }

  @Override
  public ObservationModel startedFrom(double[] values) {
    return this;
  }

  @Override
  public List<String> columns() {
    return List.of();
  }

  @Override
  public boolean isGaussian() {
    return likelihood.isGaussian();
  }

  @Override
  public boolean hasNoise() {
    return likelihood.hasNoise();
  }

  @Override
  public IntFunction<Conditional> at(Points points, IntToDoubleFunction noise) {
    return row -> new Row(likelihood, noise.applyAsDouble(row));
  }

  private record Row(Likelihood law, double noise) implements Conditional {
    @Override
    public boolean admits(double y) {
      return law.admits(y);
    }

    @Override
    public double link(double y) {
      return law.link(y);
    }

    @Override
    public double logDensity(double y, double f) {
      return law.expectation(y, f, 0, noise).value();
    }

    @Override
    public double mean(double f) {
      return law.mean(f, 0);
    }

    @Override
    public Expectation expectation(double y, double mean, double variance) {
      Likelihood.Expectation old = law.expectation(y, mean, variance, noise);
      return new Expectation(
          old.value(), old.inMean(), old.inVariance(), old.inLogNoise(), index -> 0);
    }

    @Override
    public Predictive predictive(double mean, double variance) {
      return new Mixed(law, noise, mean, variance);
    }
  }

  private record Mixed(Likelihood law, double noise, double centre, double spread)
      implements Predictive {
    @Override
    public double mean() {
      return law.mean(centre, spread);
    }

    @Override
    public double variance() {
      throw new UnsupportedOperationException();
    }

    @Override
    public double logDensity(double y) {
      return law.prediction(y, centre, spread, noise).logDensity();
    }

    @Override
    public double below(double y) {
      return law.prediction(y, centre, spread, noise).below();
    }

    @Override
    public double atMost(double y) {
      return law.prediction(y, centre, spread, noise).atMost();
    }

    @Override
    public double above(double y) {
      return 1 - atMost(y);
    }

    @Override
    public double quantile(double probability) {
      throw new UnsupportedOperationException();
    }

    @Override
    public double crps(double y) {
      throw new UnsupportedOperationException();
    }
  }
}
