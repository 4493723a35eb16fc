package dev.beltrami.inference.internal.likelihood;

import java.util.List;
import java.util.function.Supplier;

/** A law whose expectations have derivatives in its parameters, by central differences. */
record DifferentiatedConditional(Conditional plain, List<Supplier<Neighbours>> neighbours)
    implements Conditional {
  /** The law at two values of a parameter, and the distance between their logarithms. */
  record Neighbours(Conditional low, Conditional high, double distance) {}

  @Override
  public Expectation expectation(double y, double mean, double variance) {
    Expectation here = plain.expectation(y, mean, variance);
    return new Expectation(
        here.value(),
        here.inMean(),
        here.inVariance(),
        0,
        index -> {
          Neighbours around = neighbours.get(index).get();
          double change =
              around.high.expectation(y, mean, variance).value()
                  - around.low.expectation(y, mean, variance).value();
          return Double.isNaN(change) ? 0 : change / around.distance;
        });
  }

  @Override
  public boolean admits(double y) {
    return plain.admits(y);
  }

  @Override
  public double link(double y) {
    return plain.link(y);
  }

  @Override
  public double logDensity(double y, double f) {
    return plain.logDensity(y, f);
  }

  @Override
  public double mean(double f) {
    return plain.mean(f);
  }

  @Override
  public Predictive predictive(double mean, double variance) {
    return plain.predictive(mean, variance);
  }
}
