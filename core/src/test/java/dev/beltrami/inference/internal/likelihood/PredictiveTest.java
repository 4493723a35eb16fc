package dev.beltrami.inference.internal.likelihood;

import static dev.beltrami.inference.internal.likelihood.Laws.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.MethodSource;

class PredictiveTest {
  @ParameterizedTest
  @CsvFileSource(resources = "predictives.csv", numLinesToSkip = 1)
  void matchesTheMixtureOfSciPysLaws(
      String law,
      double mean,
      double variance,
      double y,
      double logDensity,
      double atMost,
      double above,
      Double crps) {
    for (Conditional conditional : List.of(Laws.of(law), Laws.byDensity(law))) {
      Predictive actual = conditional.predictive(mean, variance);
      assertClose(actual.logDensity(y), logDensity, 1e-9, 1e-8);
      assertClose(actual.atMost(y), atMost, 1e-6, 0);
      assertClose(actual.above(y), above, 1e-6, 0);
      if (crps != null) {
        assertClose(actual.crps(y), crps, 1e-6, 0);
      }
    }
  }

  static Stream<Object[]> laws() {
    return Stream.of(
            "gaussian 0.3",
            "student 7 0.2",
            "bernoulli",
            "binomial 300",
            "poisson",
            "negativeBinomial 2.5",
            "gamma 0.7",
            "logNormal 0.4",
            "tweedie 1.6 3")
        .flatMap(law -> Stream.of(new Object[] {law, -1, 0}, new Object[] {law, 4, 0.8}));
  }

  @ParameterizedTest
  @MethodSource("laws")
  void quantilesInvertTheDistributionFunction(String law, double mean, double variance) {
    Predictive predictive = Laws.of(law).predictive(mean, variance);
    for (double probability : new double[] {1e-12, 1e-5, 0.025, 0.5, 0.9, 1 - 1e-9}) {
      double y = predictive.quantile(probability);
      assertThat(Laws.of(law).admits(y)).isTrue();
      assertThat(predictive.atMost(y)).isGreaterThanOrEqualTo(probability * (1 - 1e-5));
      assertThat(predictive.below(y)).isLessThanOrEqualTo(probability * (1 + 1e-5));
      assertThat(predictive.above(y)).isLessThanOrEqualTo((1 - probability) * (1 + 1e-5));
    }
  }

  /** Closed forms on one side, and integrals of the density on the other. */
  @ParameterizedTest
  @MethodSource("laws")
  void momentsAreThoseOfTheDensity(String law, double mean, double variance) {
    Predictive closed = Laws.of(law).predictive(mean, variance);
    Predictive integrated = Laws.byDensity(law).predictive(mean, variance);
    assertClose(closed.mean(), integrated.mean(), 1e-7, 0);
    assertClose(closed.variance(), integrated.variance(), 1e-6, 0);
    assertClose(Laws.of(law).mean(mean), Laws.byDensity(law).mean(mean), 1e-7, 0);
  }

  @ParameterizedTest
  @MethodSource("laws")
  void anyNumberHasProbabilitiesAndAScore(String law, double mean, double variance) {
    Predictive predictive = Laws.of(law).predictive(mean, variance);
    for (double y :
        new double[] {
          Double.NEGATIVE_INFINITY, -1e200, -2.5, 0, 0.5, 1, 7.25, 1e200, Double.POSITIVE_INFINITY
        }) {
      assertClose(predictive.atMost(y) + predictive.above(y), 1, 1e-9, 0);
      assertThat(predictive.below(y)).isBetween(0.0, predictive.atMost(y));
    }
    // The score's derivative in y is 2 P(Y ≤ y) − 1.
    for (double y : new double[] {-2.5, 0.5, 40.25}) {
      assertClose(
          (predictive.crps(y + 1e-3) - predictive.crps(y - 1e-3)) / 2e-3,
          2 * predictive.atMost(y) - 1,
          0,
          1e-5);
    }
    assertClose(predictive.crps(1e200), 1e200, 1e-9, 0);
  }

  @Test
  void hugeCountsAreNormalOrLogNormal() {
    double f = Math.log(1e14);
    for (double variance : new double[] {0, 1e-14, 0.3}) {
      Predictive counts = Laws.of("poisson").predictive(f, variance);
      Predictive limit =
          variance < 0.1
              ? new NormalPredictive(counts.mean(), counts.variance())
              : new LogNormalPredictive(new NormalPredictive(f, variance));
      for (double probability : new double[] {1e-6, 0.3, 0.975}) {
        double y = Math.rint(limit.quantile(probability));
        assertClose(counts.quantile(probability), y, 0, 1e-5 * Math.sqrt(limit.variance()));
        assertClose(counts.atMost(y), probability, 1e-5, 0);
        assertClose(counts.crps(y), limit.crps(y), 1e-6, 0);
      }
    }
  }

  @Test
  void aVeryWideFieldDecidesTheProbabilities() {
    // Y > 0 when f exceeds the logarithm of an exponential variable, whose mean is −γ.
    Predictive counts = Laws.of("poisson").predictive(0, 1e4);
    assertClose(counts.above(0), StandardNormal.above(-Gamma.GAMMA / 100), 0, 1e-5);
    assertClose(Math.log(counts.quantile(0.975)), 195.9963984540054, 1e-7, 0);
  }

  @Test
  void tweedieHasAnAtomAtZero() {
    Predictive predictive = Laws.of("tweedie 1.5 2").predictive(0, 0);
    assertThat(predictive.below(0)).isZero();
    assertClose(predictive.atMost(0), Math.exp(-1), 1e-9, 0);
    assertThat(predictive.quantile(0.36)).isZero();
    assertThat(predictive.quantile(0.37)).isPositive();
  }

  @Test
  void withoutNoiseOrVarianceAPredictionIsCertain() {
    Predictive certain = Laws.of("gaussian 0").predictive(2, 0);
    assertThat(
            new double[] {certain.below(2), certain.atMost(2), certain.above(2), certain.above(1)})
        .containsExactly(0, 1, 0, 1);
    assertThat(certain.quantile(0.1)).isEqualTo(2);
    assertThat(certain.crps(-1)).isEqualTo(3);
  }

  @Test
  void heavyTailsHaveNoVariance() {
    assertThat(Laws.of("student 2 1").predictive(3, 0).variance()).isInfinite();
    assertThat(Laws.byDensity("student 2 1").predictive(3, 0).variance()).isInfinite();
    assertClose(Laws.byDensity("student 1 1").mean(3), 3, 1e-7, 0);
  }

  @Test
  void theNormalTailKeepsItsDigits() {
    for (double z = -8; z < 37; z += 0.0317) {
      double tail = Erf.erfc(z / Math.sqrt(2)) / 2;
      assertClose(StandardNormal.above(z), tail, 1e-14 * (1 + z * z), 0);
      if (z > -3) {
        assertClose(StandardNormal.quantile(tail), -z, 0, 1e-12);
      }
    }
  }
}
