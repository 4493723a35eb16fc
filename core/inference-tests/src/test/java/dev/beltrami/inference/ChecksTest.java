package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Product;
import dev.beltrami.matern.Matern;
import dev.beltrami.vectorfields.HodgeMatern;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cross-validation, scores, predictions of observations, and totals. */
class ChecksTest {
  private final Matern kernel = Matern.on(Draws.SPHERE).lengthScale(0.5);
  private final Points x = Draws.SPHERE.randomPoints(60, 1);
  private final double[] y = Draws.draw(kernel, x, 0.1, 2);

  @Test
  void asManyFoldsAsPointsLeaveOneOut() {
    double[] noise = Draws.map(x.column(0), east -> 0.2 + 0.1 * east);
    Gp fixed = Gp.prior(kernel).noise(noise).trend().fix("variance", "lengthScale");
    assertArrayEquals(
        fixed.condition(x, y).leaveOneOut().logDensities(),
        fixed.crossValidate(x, y, Folds.random(60)).logDensities(),
        1e-9);
    Gp wind =
        Gp.prior(HodgeMatern.on(Draws.SPHERE)).noise(0.3).fix("variance", "lengthScale", "noise");
    double[][] vectors = Draws.noiseRows(20, 2, 1);
    assertArrayEquals(
        wind.condition(x.range(0, 20), vectors).leaveOneOut().logDensities(),
        wind.crossValidate(x.range(0, 20), vectors, Folds.random(20)).logDensities(),
        1e-9);
  }

  @Test
  void wholeNumbersScoreAsTheSameDoubles() {
    Points few = x.range(0, 12);
    int[] counts = {0, 3, 1, 7, 2, 0, 5, 1, 4, 2, 9, 1};
    double[] doubles = {0, 3, 1, 7, 2, 0, 5, 1, 4, 2, 9, 1};
    Gp model = Gp.prior(kernel).likelihood(Likelihood.poisson()).fix("variance", "lengthScale");
    assertArrayEquals(
        model.crossValidate(few, doubles, Folds.random(3)).logDensities(),
        model.crossValidate(few, counts, Folds.random(3)).logDensities(),
        1e-12);
    Posterior posterior = model.condition(few, counts);
    Points heldOut = x.range(12, 24);
    assertArrayEquals(
        posterior.score(heldOut, doubles).logDensities(),
        posterior.score(heldOut, counts).logDensities(),
        1e-12);
    assertThatThrownBy(() -> posterior.score(x, counts))
        .hasMessageContaining("60 points but 12 values");
  }

  @Test
  void eachFoldHasItsOwnFit() {
    Points halves =
        x.with(
            "half",
            IntStream.range(0, 60).mapToDouble(point -> point < 30 ? 1990 : 2020).toArray());
    Scores scores = Gp.prior(kernel).crossValidate(halves, y, Folds.groups("half"));
    assertArrayEquals(
        Gp.prior(kernel).fit(x.range(30, 60), Arrays.copyOfRange(y, 30, 60)).mean(x.range(0, 30)),
        Arrays.copyOf(scores.predicted(), 30),
        1e-12);
    assertArrayEquals(y, scores.observed());
    assertThatThrownBy(
            () -> Gp.prior(kernel).trend("half").crossValidate(halves, y, Folds.groups("half")))
        .hasMessageContainingAll("fold 1 of 2", "constant");
  }

  @Test
  void blocksAreCompactAndKeepAStationsTimesTogether() {
    int[] onLine = Folds.blocks(5).assign(Draws.days(100, 0));
    assertThat(IntStream.range(1, 100).filter(day -> onLine[day] != onLine[day - 1]))
        .containsExactly(20, 40, 60, 80);

    int[] stations = IntStream.range(0, 600).map(row -> row % 60).toArray();
    Points events =
        Product.of(Draws.SPHERE, Draws.LINE)
            .combine(
                x.select(stations)
                    .with(
                        "station",
                        Arrays.stream(stations)
                            .mapToObj(station -> "s" + station)
                            .toArray(String[]::new)),
                Draws.days(600, 0));
    for (Folds folds : List.of(Folds.blocks(4), Folds.groups("station", 4))) {
      int[] assigned = folds.assign(events);
      assertThat(IntStream.range(0, 600)).allMatch(row -> assigned[row] == assigned[row % 60]);
      assertThat(
              Arrays.stream(assigned)
                  .boxed()
                  .collect(Collectors.groupingBy(fold -> fold, Collectors.counting()))
                  .values())
          .containsExactly(150L, 150L, 150L, 150L);
    }
    assertThat(Folds.random(4).assign(x))
        .isEqualTo(Folds.random(4).assign(x))
        .isNotEqualTo(Folds.random(4).seed(1).assign(x));
    assertThatThrownBy(() -> Folds.blocks(3).assign(x.select(0, 0, 1, 1)))
        .hasMessageContaining("too few places");
    assertThatThrownBy(() -> Folds.random(61).assign(x)).hasMessageContaining("there are 60");
  }

  /**
   * With no data the prediction is N(0, 2²). The scores are those of SciPy's normal distribution.
   */
  @Test
  void scoresAndQuantilesHaveTheirDefinitions() {
    Posterior prior = Gp.prior(kernel).noise(3).condition(x.range(0, 0), new double[0]);
    Scores scores = prior.score(x.range(0, 2), new double[] {0, -6});
    assertThat(scores.meanAbsoluteError()).isCloseTo(3, within(1e-10));
    assertThat(scores.crps()).isCloseTo(0.23369497725510913 + 2.4365747250863397, within(1e-9));
    assertThat(scores.intervalScore(0.95))
        .isCloseTo(4 * 1.959963984540054 + 20 * (6 - 2 * 1.959963984540054), within(1e-8));
    assertArrayEquals(
        new double[] {0.5, -3, 20, -500},
        prior.score(x.range(0, 4), new double[] {1, -6, 40, -1000}).standardizedResiduals(),
        1e-7);
    assertThat(prior.observationQuantile(x, 0.975)[0])
        .isCloseTo(2 * 1.959963984540054, within(1e-9));
    assertThat(prior.probabilityAbove(x, 2)[0]).isCloseTo(0.15865525393145707, within(1e-10));
  }

  @Test
  void residualsOfCountsAreStandardNormal() {
    Points many = Draws.SPHERE.randomPoints(4000, 3);
    double[] counts = Draws.counts(Draws.map(Draws.noise(4000, 4), Math::exp), 5);
    double[] residuals =
        Gp.prior(kernel)
            .likelihood(Likelihood.poisson())
            .condition(x.range(0, 0), new double[0])
            .score(many, counts)
            .standardizedResiduals();
    assertThat(Arrays.stream(residuals).sum() / 4000).isCloseTo(0, within(4 / Math.sqrt(4000)));
    assertThat(Matrices.dot(residuals, residuals) / 4000)
        .isCloseTo(1, within(4 * Math.sqrt(2.0 / 4000)));
  }

  @Test
  void aTotalHasTheMomentsOfItsTermsInEveryMethod() {
    Points z = Draws.SPHERE.randomPoints(700, 3);
    double[] weights = Draws.map(z.column(0), east -> 0.5 + east);
    for (Inference method :
        List.of(Inference.exact(), Inference.weightSpace(), Inference.sparse(x.range(0, 20)))) {
      Posterior posterior =
          Gp.prior(kernel.levels(20))
              .noise(0.1)
              .trend("up", points -> points.column(2))
              .inference(method)
              .condition(x, y);
      double variance =
          Matrices.dot(
              weights,
              CommonOps_DDRM.mult(posterior.covariance(z), Matrices.column(weights), null).data);
      Aggregate total = posterior.total(z, weights);
      assertThat(total.mean()).isCloseTo(Matrices.dot(weights, posterior.mean(z)), within(1e-9));
      assertThat(total.quantile(0.975) - total.mean())
          .isCloseTo(1.959963984540054 * Math.sqrt(variance), withinPercentage(1e-6));
      assertThat(posterior.average(z, weights).standardDeviation())
          .isCloseTo(Math.sqrt(variance) / Arrays.stream(weights).sum(), withinPercentage(1e-6));
    }
  }

  /**
   * Rates are log-normal, so Cov(λᵢ, λⱼ) = μᵢ μⱼ (exp Cᵢⱼ − 1). More than 1000 points use
   * landmarks.
   */
  @ParameterizedTest
  @ValueSource(ints = {300, 2200})
  void aTotalOfRatesHasLogNormalMoments(int count) {
    Points days = Draws.days(count, 0);
    Posterior posterior =
        Gp.prior(Matern.on(Draws.LINE).lengthScale(1.5).variance(0.2))
            .likelihood(Likelihood.poisson())
            .mean(1)
            .condition(days.range(0, 3), new double[] {4, 0, 9});
    double[] rates = posterior.observationMean(days);
    DMatrixRMaj covariance = posterior.covariance(days);
    double variance =
        IntStream.range(0, count * count)
            .mapToDouble(
                entry ->
                    rates[entry / count]
                        * rates[entry % count]
                        * Math.expm1(covariance.data[entry]))
            .sum();
    Aggregate total = posterior.total(days, Draws.map(rates, unused -> 2));
    assertThat(total.mean()).isCloseTo(2 * Arrays.stream(rates).sum(), withinPercentage(1e-9));
    // The deviation of 4000 draws is good to 1.1%.
    assertThat(total.standardDeviation()).isCloseTo(2 * Math.sqrt(variance), withinPercentage(4.5));
  }
}
