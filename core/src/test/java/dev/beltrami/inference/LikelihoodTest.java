package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LikelihoodTest {
  static Stream<Likelihood> likelihoods() {
    return Stream.of(
        Likelihood.gaussian(),
        Likelihood.bernoulli(),
        Likelihood.poisson(),
        Likelihood.studentT(4));
  }

  private static double density(Likelihood likelihood, double y, double f, double noise) {
    return switch (likelihood.toString().substring(0, 4)) {
      case "Gaus" -> Math.exp(-(y - f) * (y - f) / (2 * noise)) / Math.sqrt(2 * Math.PI * noise);
      case "Bern" -> 1 / (1 + Math.exp(-f));
      case "Pois" -> Math.exp(f - Math.exp(f));
      default -> 0.375 / Math.sqrt(noise) * Math.pow(1 + (y - f) * (y - f) / (4 * noise), -2.5);
    };
  }

  private static double average(double mean, double variance, DoubleUnaryOperator function) {
    return IntStream.rangeClosed(-90_000, 90_000)
        .mapToDouble(step -> step * 1e-4)
        .map(
            z ->
                1e-4
                    * Math.exp(-z * z / 2)
                    / Math.sqrt(2 * Math.PI)
                    * function.applyAsDouble(mean + z * Math.sqrt(variance)))
        .sum();
  }

  @ParameterizedTest
  @MethodSource("likelihoods")
  void expectationsAndTheirSlopesMatchPlainIntegration(Likelihood likelihood) {
    Likelihood.Expectation at = likelihood.expectation(1, 0.3, 0.2, 0.5);
    assertThat(at.value())
        .isCloseTo(average(0.3, 0.2, f -> Math.log(density(likelihood, 1, f, 0.5))), within(1e-9));
    assertThat(at.inMean())
        .isCloseTo(
            slope(step -> likelihood.expectation(1, 0.3 + step, 0.2, 0.5).value()), within(1e-8));
    assertThat(at.inVariance())
        .isCloseTo(
            slope(step -> likelihood.expectation(1, 0.3, 0.2 + step, 0.5).value()), within(1e-8));
    assertThat(at.inLogNoise())
        .isCloseTo(
            slope(step -> likelihood.expectation(1, 0.3, 0.2, 0.5 * Math.exp(step)).value()),
            within(1e-8));
  }

  private static double slope(DoubleUnaryOperator function) {
    return (function.applyAsDouble(1e-5) - function.applyAsDouble(-1e-5)) / 2e-5;
  }

  @ParameterizedTest
  @MethodSource("likelihoods")
  void predictiveDensitiesHoldWhereTheFieldIsFarWiderThanTheNoise(Likelihood likelihood) {
    for (double variance : new double[] {0.01, 1, 100}) {
      assertThat(likelihood.prediction(1, 0.6, variance, 0.01).logDensity())
          .isCloseTo(
              Math.log(average(0.6, variance, f -> density(likelihood, 1, f, 0.01))), within(1e-6));
    }
  }

  @Test
  void poissonProbabilitiesAddUpToItsDistributionFunction() {
    double sum =
        IntStream.rangeClosed(0, 5)
            .mapToDouble(y -> Math.exp(Likelihood.poisson().prediction(y, 1, 0.7, 0).logDensity()))
            .sum();
    assertThat(Likelihood.poisson().prediction(5, 1, 0.7, 0).atMost()).isCloseTo(sum, within(1e-6));
  }

  @Test
  void hyperpriorSlopesMatchFiniteDifferences() {
    for (Hyperprior prior : List.of(Hyperprior.logNormal(1, 0.5), Hyperprior.gamma(2, 3))) {
      assertThat(prior.slope(0.4))
          .isCloseTo(slope(step -> prior.logDensity(0.4 + step)), within(1e-8));
    }
  }
}
