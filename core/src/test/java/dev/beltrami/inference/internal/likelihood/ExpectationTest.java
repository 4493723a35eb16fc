package dev.beltrami.inference.internal.likelihood;

import static dev.beltrami.inference.internal.likelihood.Laws.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.Likelihood;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExpectationTest {
  @ParameterizedTest
  @CsvFileSource(resources = "expectations.csv", numLinesToSkip = 1)
  void matchesFiftyDigits(
      String law,
      double y,
      double mean,
      double variance,
      double value,
      double inMean,
      double inVariance) {
    Expectation actual = Laws.of(law).expectation(y, mean, variance);
    assertClose(actual.value(), value, 1e-11, 2e-9);
    assertClose(actual.inMean(), inMean, 1e-8, 1e-9 * Math.sqrt(Math.abs(inVariance)));
    assertClose(
        actual.inVariance(),
        inVariance,
        1e-8,
        variance == 0 ? Double.MIN_NORMAL : 1e-13 / Math.max(1, variance));
    if (variance == 0) {
      assertClose(Laws.of(law).logDensity(y, mean), value, 1e-11, 2e-9);
    }
  }

  @ParameterizedTest
  @CsvFileSource(resources = "expectations.csv", numLinesToSkip = 1)
  void theLogDensityIsEnough(
      String law,
      double y,
      double mean,
      double variance,
      double value,
      double inMean,
      double inVariance) {
    Expectation actual = Laws.byDensity(law).expectation(y, mean, variance);
    // A second bend, 20 units from the peak and under a wide normal, is met to five digits only.
    assertClose(actual.value(), value, variance > 10 ? 1e-5 : 1e-7, 1e-7);
    assertClose(actual.inMean(), inMean, 1e-4, 1e-5 * Math.sqrt(Math.abs(inVariance)));
    assertClose(actual.inVariance(), inVariance, 1e-3, 1e-5 * inMean * inMean);
  }

  @ParameterizedTest
  @CsvSource({
    "negativeBinomial 2.5, 7",
    "negativeBinomial 0.3, 0",
    "gamma 3.5, 0.4",
    "logNormal 0.4, 2",
    "tweedie 1.58 12.7, 30",
    "tweedie 1.3 0.4, 0"
  })
  void derivativesInParametersAreInTheirLogarithms(String law, double y) {
    Likelihood likelihood = Laws.likelihood(law);
    for (Parameter parameter : likelihood.parameters()) {
      assertClose(
          Laws.of(law)
              .expectation(y, 0.8, 0.3)
              .inLogParameter()
              .applyAsDouble(likelihood.parameters().indexOf(parameter)),
          derivative(
              step ->
                  Laws.row(likelihood.with(parameter.name(), parameter.value() * Math.exp(step)), 0)
                      .expectation(y, 0.8, 0.3)
                      .value()),
          1e-7,
          1e-8);
    }
  }

  @ParameterizedTest
  @CsvSource({"gaussian, 0.3", "student 4, 0", "student 4, 0.3", "student 4, 1e4"})
  void derivativeInTheNoiseIsInItsLogarithm(String name, double variance) {
    assertClose(
        Laws.of(name + " 0.2").expectation(1, 0.4, variance).inLogNoise(),
        derivative(
            step ->
                Laws.of(name + " " + 0.2 * Math.exp(step)).expectation(1, 0.4, variance).value()),
        1e-8,
        1e-8);
  }

  /** Of fourth order, and with a longer step than the likelihoods' own. */
  private static double derivative(DoubleUnaryOperator g) {
    return (8 * (g.applyAsDouble(1e-3) - g.applyAsDouble(-1e-3))
            - (g.applyAsDouble(2e-3) - g.applyAsDouble(-2e-3)))
        / 12e-3;
  }

  /** The rules change where the distance to a singularity is 30, 9 and 0.3 deviations. */
  @ParameterizedTest
  @CsvSource({
    "bernoulli, 1, 3.141592653589793",
    "negativeBinomial 2.5, 7, 3.141592653589793",
    "student 4 0.25, 0.5, 1"
  })
  void valuesDoNotJumpWhereTheRuleChanges(String law, double y, double distance) {
    for (double deviations : new double[] {30, 9, 0.3}) {
      double variance = Math.pow(distance / deviations, 2);
      Expectation narrower = Laws.of(law).expectation(y, 0.4, variance * (1 - 1e-9));
      Expectation wider = Laws.of(law).expectation(y, 0.4, variance * (1 + 1e-9));
      assertClose(
          wider.value(), narrower.value() + 2e-9 * variance * narrower.inVariance(), 1e-11, 0);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "gaussian 1e-10, 1e300", "student 4 1e-20, 1e300", "student 4 1e-20, 0", "bernoulli, 1",
        "binomial 1e14, 7",
    "binomial 0, 0", "poisson, 0", "poisson, 1e14", "negativeBinomial 1e-9, 1e14",
        "negativeBinomial 1e12, 0",
    "gamma 2, 1e-300", "logNormal 1, 1e300", "tweedie 1.5 1, 0", "tweedie 1.01 1e-9, 1e20",
        "tweedie 1.99 1e12, 1e-200"
  })
  void overflowIsNeverNaN(String law, double y) {
    Conditional conditional = Laws.of(law);
    assertThat(conditional.link(y)).isFinite();
    for (double mean : new double[] {-1e8, -800, 0, 30, 800, 1e8}) {
      for (double variance : new double[] {0, 1e-300, 1e-20, 1, 1e4}) {
        Expectation at = conditional.expectation(y, mean, variance);
        String where = "at mean " + mean + " and variance " + variance;
        assertThat(at.value() < Double.POSITIVE_INFINITY).as(where).isTrue();
        assertThat(
                new Double[] {
                  at.inMean(),
                  at.inVariance(),
                  at.inLogNoise(),
                  conditional.predictive(mean, variance).logDensity(y)
                })
            .as(where)
            .noneMatch(number -> number.isNaN());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e20, 1e150, 1e300})
  void anOutlierOfAnySizeHasAFiniteValueAndNoPull(double y) {
    Expectation at = Laws.of("student 4 0.01").expectation(y, 0.5, 2);
    assertClose(at.value(), Math.log(3.75) - 5 * (Math.log(y) - Math.log(0.2)), 1e-13, 0);
    assertClose(at.inMean(), 5 / y, 1e-13, 0);
    assertClose(at.inLogNoise(), 2, 1e-13, 0);
  }
}
