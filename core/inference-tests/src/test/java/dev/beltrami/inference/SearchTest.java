package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A fit finds short scales as well as long ones, with and without a subset to start on. */
class SearchTest {
  private static double cycles(double[] day) {
    return 0.5 * Math.sin(2 * Math.PI * day[0] / 7) + 2 * Math.sin(2 * Math.PI * day[0] / 365);
  }

  private final Matern kernel = Matern.on(Draws.LINE).nu(2.5);

  /** A fit that calls the weekly cycle noise has an error of 0.35. */
  @ParameterizedTest
  @ValueSource(ints = {450, 451, 1500})
  void aWeeklyCycleIsFoundUnderAYearlyOne(int count) {
    Points x = Draws.days(count, 0);
    double[] y = Draws.noisy(x, SearchTest::cycles, 0.05, 1);
    // The user's own start leads to the long scale.
    Posterior fit = Gp.prior(kernel.lengthScale(200)).fit(x, y);
    assertThat(Draws.error(fit, Draws.days(count - 1, 0.5), SearchTest::cycles)).isLessThan(0.05);
    assertThat(fit.fitReport().orElseThrow().starts()).isEqualTo(4);
    for (String name : fit.fitReport().orElseThrow().learned()) {
      assertThat(fit.logEvidenceSlope(name)).isCloseTo(0, within(1e-2));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 4.6, 216})
  void restartsNeverEndBelowTheUsersOwnStart(double length) {
    Points x = Draws.days(500, 0);
    double[] y = Draws.noisy(x, SearchTest::cycles, 0.05, 1);
    Gp prior = Gp.prior(kernel.lengthScale(length));
    assertThat(prior.restarts(1).fit(x, y).logEvidence())
        .isGreaterThan(prior.restarts(0).fit(x, y).logEvidence() - 1e-5);
  }

  /** A scattered subset has no optimum at these scales. Calling them noise has an error of 0.07. */
  @Test
  void aFaintShortScaleIsFoundOnDensePatches() {
    Points x = Draws.days(1000, 0);
    ToDoubleFunction<double[]> truth =
        day -> 2 * Math.sin(day[0] / 58) + 0.1 * Math.sin(day[0] / 2.5);
    assertThat(Draws.error(Gp.prior(kernel).fit(x, Draws.noisy(x, truth, 0.05, 1)), x, truth))
        .isLessThan(0.03);
  }

  /** The ripple has a thousandth of the variance. Calling it noise has an error of 0.02. */
  @Test
  void aRippleIsFoundInPreciseData() {
    Points x = Circle.unit().randomPoints(400, 1);
    ToDoubleFunction<double[]> truth = angle -> Math.sin(angle[0]) + 0.03 * Math.sin(70 * angle[0]);
    assertThat(
            Draws.error(
                Gp.prior(Matern.on(Circle.unit())).fit(x, Draws.noisy(x, truth, 0.001, 1)),
                x,
                truth))
        .isLessThan(0.002);
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 730})
  void aSumFindsBothScales(int count) {
    Points x = Draws.days(count, 0);
    Posterior fit =
        Gp.prior(kernel.plus(kernel)).fit(x, Draws.noisy(x, SearchTest::cycles, 0.05, 1));
    double[] lengths =
        DoubleStream.of(fit.parameter("1.lengthScale"), fit.parameter("2.lengthScale"))
            .sorted()
            .toArray();
    assertThat(lengths[0]).isBetween(1.5, 5.0);
    assertThat(lengths[1]).isBetween(80.0, 600.0);
  }

  /**
   * Five stations, hourly for five days, in kilometres and seconds: the daily cycle is the short
   * scale.
   */
  @Test
  void eachAxisFindsItsOwnScale() {
    Sphere earth = Sphere.of(2).radius(6371);
    Product both = Product.of(earth, Draws.LINE);
    DoubleFunction<Points> hours =
        shift ->
            both.combine(
                earth
                    .randomPoints(5, 1)
                    .select(IntStream.range(0, 600).map(row -> row % 5).toArray()),
                Draws.onLine(
                    IntStream.range(0, 600)
                        .mapToDouble(row -> 1.7e9 + 3600 * (Math.floorDiv(row, 5) + shift))
                        .toArray()));
    ToDoubleFunction<double[]> truth =
        row ->
            3 * row[2] / 6371
                + 0.5 * Math.sin(2 * Math.PI * row[3] / 21600)
                + 2 * Math.sin(row[3] / 2e5);
    Points x = hours.apply(0);
    Posterior fit =
        Gp.prior(Kernel.separable(both, Matern.on(earth), kernel))
            .fit(x, Draws.noisy(x, truth, 0.05, 1));
    assertThat(Draws.error(fit, hours.apply(0.5), truth)).isLessThan(0.06);
  }

  @Test
  void countsFindTheShortScaleToo() {
    Points x = Draws.days(260, 0);
    ToDoubleFunction<double[]> logRate = day -> 4.5 + cycles(day) / 2;
    Posterior fit =
        Gp.prior(kernel)
            .likelihood(Likelihood.poisson())
            .trend()
            .fit(x, Draws.counts(Draws.map(Draws.noisy(x, logRate, 0, 0), Math::exp), 1));
    assertThat(Draws.error(fit, x, logRate)).isLessThan(0.1);
    assertThat(fit.fitReport().orElseThrow().starts()).isEqualTo(4);
  }

  /**
   * Twenty passes over these data are more than training is allowed, so it sees only mini-batches.
   */
  @Test
  void miniBatchesStartWellInKilometres() {
    Sphere earth = Sphere.of(2).radius(6371);
    ToDoubleFunction<double[]> truth = row -> Math.sin(3 * row[2] / 6371);
    Points x = earth.randomPoints(4000, 1);
    Posterior fit =
        Gp.prior(Matern.on(earth).nu(2.5))
            .inference(
                Inference.variational(earth.evenPoints(40))
                    .moveInducingPoints(false)
                    .batchSize(64)
                    .steps(1200))
            .fit(x, Draws.noisy(x, truth, 0.1, 1));
    assertThat(Draws.error(fit, earth.randomPoints(300, 2), truth)).isLessThan(0.025);
    assertThat(fit.noise()).isCloseTo(0.01, withinPercentage(10));
  }
}
