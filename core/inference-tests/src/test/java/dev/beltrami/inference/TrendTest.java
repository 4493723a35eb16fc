package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Notices;
import dev.beltrami.Work;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.matern.Matern;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrendTest {
  private static final Euclidean PLANE = Euclidean.of(2);

  private final Matern kernel = Matern.on(Draws.SPHERE).nu(2.5).lengthScale(0.6).levels(5);
  private final Points x = withColumns(Draws.SPHERE.randomPoints(60, 1), 1);
  private final Points z = withColumns(Draws.SPHERE.randomPoints(6, 2), 2);
  private final double[] y =
      Columns.plus(Draws.draw(kernel, x, 0.1, 3), -0.0065, x.column("elevation"));
  private final Gp prior = Gp.prior(kernel).noise(0.1).trend("elevation", "soil");

  private static Points withColumns(Points points, long seed) {
    return points
        .with(
            "elevation",
            Draws.map(Draws.noise(points.size(), 10 + seed), value -> 1500 + 400 * value))
        .with(
            "soil",
            IntStream.range(0, points.size())
                .mapToObj(point -> List.of("sand", "loam", "clay").get(point % 3))
                .toArray(String[]::new));
  }

  private static List<String[]> table(String name) throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/reference/kriging-" + name + ".csv"))
        .stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .toList();
  }

  private static double[] column(List<String[]> rows, int column) {
    return rows.stream().mapToDouble(row -> Double.parseDouble(row[column])).toArray();
  }

  private static Points sites(List<String[]> rows) {
    return PLANE
        .points(
            rows.stream()
                .map(row -> new double[] {Double.parseDouble(row[0]), Double.parseDouble(row[1])})
                .toArray(double[][]::new))
        .with("elevation", column(rows, 2))
        .with("soil", rows.stream().map(row -> row[3]).toArray(String[]::new));
  }

  @Test
  void aFitMatchesNlmeAndItsPredictionsMatchGstat() throws IOException {
    Points sites = sites(table("data"));
    double[] values = column(table("data"), 4);
    Posterior fit =
        Gp.prior(Matern.on(PLANE).nu(0.5)).trend("elevation", "soil").fit(sites, values);
    Map<String, Double> theirs = new HashMap<>();
    for (String[] row : table("estimates")) {
      theirs.put(row[0], Double.parseDouble(row[1]));
      double error = Double.parseDouble(row[2]);
      if (!Double.isNaN(error)) {
        // nlme differentiates the likelihood's value twice, which is good to about a percent.
        assertThat(fit.standardError(row[0]))
            .as(row[0])
            .isCloseTo(error, withinPercentage(row[0].equals("lengthScale") ? 2 : 0.01));
      }
    }
    assertThat(fit.estimates())
        .hasSize(7)
        .allSatisfy(
            own ->
                assertThat(own.value())
                    .as(own.name())
                    .isCloseTo(theirs.get(own.name()), withinPercentage(0.05)));
    assertThat(fit.logEvidence()).isCloseTo(theirs.get("logEvidence"), within(1e-6));
    assertThat(fit.toString())
        .containsPattern("elevation +-0.00619\\d+ ± 0.00014")
        .containsPattern("lengthScale +49.7\\d+ ± 19");

    Posterior given =
        Gp.prior(
                Matern.on(PLANE)
                    .nu(0.5)
                    .lengthScale(theirs.get("lengthScale"))
                    .variance(theirs.get("variance")))
            .noise(theirs.get("noise"))
            .trend("elevation", "soil")
            .condition(sites, values);
    assertArrayEquals(column(table("new"), 4), given.mean(sites(table("new"))), 1e-8);
    assertArrayEquals(
        column(table("new"), 5), given.observationVariance(sites(table("new"))), 1e-8);
    assertArrayEquals(column(table("data"), 5), given.leaveOneOut().standardizedResiduals(), 1e-8);
  }

  private void assertSame(Posterior one, Posterior other, double tolerance) {
    assertThat(one.logEvidence()).isCloseTo(other.logEvidence(), within(100 * tolerance));
    assertArrayEquals(other.mean(z), one.mean(z), tolerance);
    assertArrayEquals(other.covariance(z).data, one.covariance(z).data, tolerance);
    assertArrayEquals(Matrices.diagonal(other.covariance(z)), one.variance(z), tolerance);
    assertArrayEquals(other.withoutTrend().variance(z), one.withoutTrend().variance(z), tolerance);
    assertArrayEquals(
        other.mean(z), Columns.plus(one.withoutTrend().mean(z), 1, one.trendAt(z)), tolerance);
    for (ParameterEstimate estimate : other.estimates()) {
      assertThat(one.coefficient(estimate.name())).isCloseTo(estimate.value(), within(tolerance));
      assertThat(one.standardError(estimate.name()))
          .isCloseTo(estimate.standardError(), within(tolerance));
    }
  }

  private static Stream<Inference> methods() {
    Points spanning = Draws.SPHERE.evenPoints(25);
    return Stream.of(
        Inference.exact(),
        Inference.weightSpace(),
        Inference.sparse(spanning),
        Inference.variational(spanning));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void everyMethodGivesTheSamePosteriorAndSamples(Inference method) {
    Posterior exact = prior.inference(Inference.exact()).condition(x, y);
    Posterior posterior = prior.inference(method).condition(x, y);
    assertSame(posterior, exact, 1e-7);
    assertArrayEquals(
        exact.leaveOneOut().logDensities(), posterior.leaveOneOut().logDensities(), 1e-6);
    assertSame(
        prior
            .inference(method)
            .condition(x.range(0, 30), Arrays.copyOf(y, 30))
            .update(x.range(30, 60), Arrays.copyOfRange(y, 30, 60)),
        exact,
        1e-7);

    // Far outside the data, the coefficients' uncertainty is nearly all of the variance.
    Points far = z.with("elevation", new double[] {0, 1e3, 2e3, 4e3, 8e3, 2e4});
    double[][] samples = posterior.samples(4000, 1).at(far);
    for (int point = 0; point < 6; point++) {
      int own = point;
      double mean = exact.mean(far)[own];
      double deviation = exact.standardDeviation(far)[own];
      double[] scaled =
          Arrays.stream(samples).mapToDouble(sample -> (sample[own] - mean) / deviation).toArray();
      assertThat(Arrays.stream(scaled).sum() / 4000).isCloseTo(0, within(4 / Math.sqrt(4000)));
      assertThat(Matrices.dot(scaled, scaled) / 4000)
          .isCloseTo(1, within(4 * Math.sqrt(2.0 / 4000)));
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void everyMethodFindsTheSameOptimumAtAnyLevel(Inference method) {
    Posterior exact = prior.inference(Inference.exact()).fit(x, y);
    Posterior high = prior.inference(method).fit(x, Draws.map(y, value -> value + 1e9));
    assertArrayEquals(exact.mean(z), Draws.map(high.mean(z), value -> value - 1e9), 1e-4);
    assertThat(high.standardError("noise"))
        .isCloseTo(exact.standardError("noise"), withinPercentage(1));
  }

  /** The batches have one category each, and the first category comes last. */
  @Test
  void statisticsWithUnlikeRangesAndCategoriesMerge() {
    SufficientStatistics all =
        IntStream.range(0, 3)
            .mapToObj(soil -> IntStream.range(0, 20).map(place -> 3 * place + soil).toArray())
            .map(
                rows ->
                    prior.summarize(
                        x.select(rows), Arrays.stream(rows).mapToDouble(row -> y[row]).toArray()))
            .reduce(SufficientStatistics::merge)
            .orElseThrow();
    assertSame(prior.condition(all), prior.inference(Inference.exact()).condition(x, y), 1e-8);
    assertThatThrownBy(() -> Gp.prior(kernel).condition(all)).hasMessageContaining("another trend");
  }

  @Test
  void aFunctionOfPositionIsAColumnAndAnOffsetIsTakenOff() {
    Function<Points, double[]> height =
        points -> Draws.map(points.column(2), up -> Math.exp(3 * up));
    Gp plain = Gp.prior(kernel).noise(0.1);
    Posterior computed =
        plain
            .trend("height", height)
            .offset("elevation")
            .condition(x, Columns.plus(y, 1, x.column("elevation")));
    Posterior carried = plain.trend("height").condition(x.with("height", height.apply(x)), y);
    assertThat(computed.requiredColumns()).containsExactly("elevation");
    assertArrayEquals(
        carried.mean(z.with("height", height.apply(z))),
        computed.mean(z.with("elevation", new double[6])),
        1e-9);
  }

  @Test
  void anInterceptGoesWithGradients() {
    Observations both =
        Observations.values(x, y).and(Observations.gradients(z, Draws.noiseRows(6, 2, 1)));
    Gp level = Gp.prior(kernel).noise(0.1);
    // A flat prior is the limit of a constant term of large variance.
    Posterior wide =
        Gp.prior(kernel.plus(kernel.levels(1).variance(1e7)))
            .noise(0.1)
            .inference(Inference.exact())
            .condition(both);
    assertArrayEquals(
        Draws.flat(wide.gradientMean(x)),
        Draws.flat(level.trend().condition(both).gradientMean(x)),
        1e-5);
    assertArrayEquals(wide.variance(z), level.trend().condition(both).variance(z), 1e-5);
    assertThatThrownBy(() -> level.trend("elevation").condition(both))
        .hasMessageContainingAll("\"elevation\"", "gradient");
  }

  /** Of 200 intervals, a binomial count has 190 ± 3.1 that cover. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void intervalsOfCoefficientsCover(boolean counts) {
    Matern truth = Matern.on(Draws.LINE).lengthScale(4).variance(0.3);
    Points days = Draws.days(counts ? 40 : 60, 0);
    boolean[] covers = new boolean[200];
    Runnable simulate =
        () ->
            Work.forEach(
                covers.length,
                draw -> {
                  // Like elevation, the covariate is partly smooth, and so competes with the field.
                  double[] covariate = Draws.draw(truth.lengthScale(2), days, 0.3, 3L * draw);
                  double[] latent =
                      Columns.plus(
                          Draws.draw(truth, days, counts ? 1e-9 : 0.1, 3L * draw + 1),
                          0.5,
                          covariate);
                  Gp model =
                      Gp.prior(truth)
                          .trend("c")
                          .restarts(0)
                          .likelihood(counts ? Likelihood.poisson() : Likelihood.gaussian());
                  Posterior fit =
                      model.fit(
                          days.with("c", covariate),
                          counts
                              ? Draws.counts(Draws.map(latent, f -> 8 * Math.exp(f)), 3L * draw + 2)
                              : latent);
                  covers[draw] =
                      Math.abs(fit.coefficient("c") - 0.5) < 1.96 * fit.standardError("c");
                });
    Notices.collect(simulate);
    assertThat(IntStream.range(0, covers.length).filter(draw -> covers[draw]).count())
        .isBetween(181L, 199L);
  }

  @Test
  void badColumnsAreNamed() {
    double[] metres = x.column("elevation");
    Points feet =
        x.with("feet", Draws.map(metres, height -> (float) (height / 0.3048)))
            .with("other", Draws.noise(60, 5));
    assertThatThrownBy(() -> prior.trend("other", "feet").condition(feet, y))
        .hasMessageContaining("\"feet\" is a linear combination of \"elevation\". ");
    assertThatThrownBy(
            () -> prior.trend("year").fit(x.with("year", Draws.map(metres, unused -> 1995.1)), y))
        .hasMessageContaining("\"year\" of the trend is constant");
    assertThatThrownBy(() -> prior.trend("depth").fit(x, y))
        .hasMessageContainingAll("no column \"depth\"", "elevation, soil");
    metres[7] = Double.NaN;
    assertThatThrownBy(() -> prior.fit(x.with("elevation", metres), y))
        .hasMessageContainingAll("\"elevation\"", "first at point 7");
    Posterior posterior = prior.condition(x, y);
    assertThatThrownBy(() -> posterior.mean(Draws.SPHERE.randomPoints(2, 1)))
        .hasMessageContaining("no column \"elevation\"");
    assertThatThrownBy(() -> posterior.variance(z.range(0, 1).with("soil", new String[] {"peat"})))
        .hasMessageContainingAll("\"peat\"", "clay, loam, sand");
    assertThatThrownBy(() -> posterior.coefficient("soil"))
        .hasMessageContaining("soil=loam, soil=sand");
    assertThatThrownBy(() -> posterior.standardError("lengthScale"))
        .hasMessageContaining("that a fit learned");
    assertThatThrownBy(() -> prior.learn("mean")).hasMessageContaining("intercept");
    assertThatThrownBy(() -> prior.trend("noise")).hasMessageContaining("used twice");
    assertThatThrownBy(() -> prior.sample(1)).hasMessageContaining("flat prior");
    assertThatThrownBy(() -> prior.condition(x.range(0, 5), Arrays.copyOf(y, 5)).leaveOneOut())
        .hasMessageContaining("Observation 2 alone");
    double[] noneOnLoam =
        IntStream.range(0, 60).mapToDouble(point -> point % 3 == 1 ? 0 : 1 + point % 5).toArray();
    assertThatThrownBy(() -> prior.likelihood(Likelihood.poisson()).fit(x, noneOnLoam))
        .hasMessageContaining("coefficient of \"soil=loam\":");
    double[] high = Draws.map(x.column("elevation"), height -> height > 1500 ? 1 : 0);
    assertThatThrownBy(
            () ->
                Gp.prior(kernel).trend("elevation").likelihood(Likelihood.bernoulli()).fit(x, high))
        .hasMessageContainingAll("do not bound", "\"elevation\"");
  }
}
