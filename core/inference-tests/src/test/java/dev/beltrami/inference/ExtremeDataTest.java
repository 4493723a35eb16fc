package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Notices;
import dev.beltrami.geometry.Points;
import dev.beltrami.matern.Matern;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Outliers, counts and known noises over many orders of magnitude. */
class ExtremeDataTest {
  private final Matern kernel = Matern.on(Draws.LINE).nu(2.5);

  @Test
  void outliersOfAnySizeDoNotMoveAStudentFit() {
    Points x = Draws.onLine(IntStream.range(0, 80).mapToDouble(point -> point / 8.0).toArray());
    DoubleFunction<double[]> with =
        size -> {
          double[] y = Draws.noisy(x, row -> Math.sin(row[0]), 0.1, 1);
          y[0] = y[33] = y[61] = size;
          return y;
        };
    Gp robust = Gp.prior(kernel).likelihood(Likelihood.studentT(4));
    double[] outliers = {999999, -1e20, 1e300};
    for (Gp prior : List.of(robust, robust.trend(), robust.learn("mean"))) {
      double[] expected = prior.fit(x, with.apply(9999)).mean(x);
      for (double outlier : outliers) {
        Posterior fit = prior.fit(x, with.apply(outlier));
        assertThat(Draws.error(fit, x, row -> Math.sin(row[0]))).as("%s", outlier).isLessThan(0.06);
        assertArrayEquals(expected, fit.mean(x), 1e-4, "with " + outlier);
      }
    }
    double[] expected = robust.noise(0.01).condition(x, with.apply(9999)).mean(x);
    for (double outlier : outliers) {
      assertArrayEquals(
          expected, robust.noise(0.01).condition(x, with.apply(outlier)).mean(x), 1e-4);
    }
  }

  /**
   * At the best normal, with rate r = exp(m + v / 2): y − r = m / prior, and 1 / v = r + 1 / prior.
   */
  @Test
  void oneCountUnderAnyPrior() {
    Points x = Draws.onLine(0);
    for (double variance : new double[] {1e-3, 1, 800, 1e4}) {
      for (double count : new double[] {0, 1, 20, 1e6, 1e14}) {
        Gp prior = Gp.prior(kernel.variance(variance)).likelihood(Likelihood.poisson());
        Runnable check =
            () -> {
              Posterior posterior = prior.condition(x, new double[] {count});
              double mean = posterior.mean(x)[0];
              double rate = posterior.observationMean(x)[0];
              assertThat(rate)
                  .as("%s under %s", count, variance)
                  .isCloseTo(count - mean / variance, withinPercentage(1e-2));
              assertThat(1 / posterior.variance(x)[0])
                  .isCloseTo(rate + 1 / variance, withinPercentage(1e-2));
            };
        assertThat(Notices.collect(check)).as("%s under %s", count, variance).isEmpty();
      }
    }
  }

  /** At the best normal, K⁻¹ times the field's mean is each count less its expected rate. */
  @Test
  void hugeCountsBesideZeros() {
    Points x = Draws.days(30, 0);
    double[] counts =
        Draws.map(x.column(0), day -> Math.floor(Math.exp(14 + 18.2 * Math.sin(day / 3))));
    Gp prior = Gp.prior(kernel.variance(200).lengthScale(3)).likelihood(Likelihood.poisson());
    Runnable check =
        () -> {
          for (Posterior posterior :
              List.of(
                  prior.condition(x, counts),
                  prior.trend().condition(x, counts),
                  prior.fit(x, counts))) {
            double[] means = posterior.mean(x);
            double[] variances = posterior.variance(x);
            double[] rates = posterior.observationMean(x);
            SimpleMatrix gaps =
                SimpleMatrix.wrap(posterior.kernel().matrix(x, x))
                    .solve(new SimpleMatrix(posterior.withoutTrend().mean(x)));
            for (int day = 0; day < 30; day++) {
              if (counts[day] > 1e4) {
                assertThat(means[day])
                    .isCloseTo(Math.log(counts[day]), within(0.1 / Math.sqrt(counts[day])));
                assertThat(variances[day]).isCloseTo(1 / counts[day], withinPercentage(2));
              } else {
                assertThat(counts[day] - rates[day]).isCloseTo(gaps.get(day), within(1e-3));
              }
            }
          }
        };
    assertThat(Notices.collect(check)).isEmpty();
  }

  @Test
  void extremeNoisesInLaterBatchesAndInMostRows() {
    Points x = Draws.SPHERE.randomPoints(100, 1);
    double[] y = Draws.noisy(x, row -> row[2], 0.1, 1);
    Gp prior = Gp.prior(Matern.on(Draws.SPHERE).levels(4)).noise(0.01);
    Observations more =
        Observations.values(Draws.SPHERE.randomPoints(2, 5), new double[] {0.3, 1e20})
            .noise(new double[] {1e-20, 1e42});
    double exact = prior.inference(Inference.exact()).condition(x, y).update(more).logEvidence();
    assertThat(prior.condition(x, y).update(more).logEvidence()).isCloseTo(exact, within(1e-4));
    assertThat(prior.condition(prior.summarize(more).merge(prior.summarize(x, y))).logEvidence())
        .isCloseTo(exact, within(1e-4));

    double[] good =
        prior
            .noise(Draws.map(new double[40], unused -> 0.01))
            .fit(x.range(0, 40), Arrays.copyOf(y, 40))
            .mean(x);
    Arrays.fill(y, 40, 100, 1e20);
    assertArrayEquals(
        good, prior.noise(Draws.map(y, value -> value > 9 ? 1e42 : 0.01)).fit(x, y).mean(x), 1e-4);
  }

  /** Row 0 is nearly exact. Row 1 is a bad reading, which its large known variance cancels. */
  @ParameterizedTest
  @CsvSource({
    "1e-12, 1e6, 1e12",
    "1e-6, 99999, 1e10",
    "0.01, 1e20, 1e42",
    "1e-16, 0, 0.01",
    "1e-20, 1e20, 1e42",
    "0, 0, 0.01"
  })
  void knownNoisesOfAnySizeGiveTheExactAnswer(double least, double reading, double most) {
    Points x = Draws.SPHERE.randomPoints(60, 1);
    Points z = Draws.SPHERE.randomPoints(20, 2);
    double[] y = Draws.map(x.column(2), height -> Math.sin(4 * height));
    double[] noise = Draws.map(y, unused -> 0.01);
    noise[0] = least;
    y[1] = reading;
    noise[1] = most;
    Gp prior = Gp.prior(Matern.on(Draws.SPHERE).nu(2.5).lengthScale(0.6).levels(5)).noise(noise);
    List<String> notices =
        Notices.collect(
            () -> {
              Posterior exact = prior.inference(Inference.exact()).condition(x, y);
              for (Posterior other :
                  List.of(
                      prior.condition(x, y),
                      prior.inference(Inference.weightSpace()).condition(x, y),
                      prior.condition(prior.summarize(x, y)))) {
                assertThat(other.logEvidence()).isCloseTo(exact.logEvidence(), within(1e-4));
                assertArrayEquals(exact.mean(z), other.mean(z), 1e-6);
              }
              assertArrayEquals(
                  prior.inference(Inference.exact()).fit(x, y).mean(z),
                  prior.inference(Inference.weightSpace()).fit(x, y).mean(z),
                  1e-3);
            });
    assertThat(notices).noneMatch(notice -> notice.contains("jitter"));
  }
}
