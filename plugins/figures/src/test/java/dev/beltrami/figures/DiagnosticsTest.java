package dev.beltrami.figures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.figures.internal.variogram.BinnedVariogram;
import dev.beltrami.figures.internal.variogram.BinnedVariogram.Bin;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.Scores;
import dev.beltrami.inference.VectorPosterior;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import dev.beltrami.vectorfields.Projected;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosticsTest {
  private static final Euclidean LINE = Euclidean.of(1);
  private static final Sphere SPHERE = Sphere.of(2);
  private static final Points STATIONS = SPHERE.evenPoints(200);

  private static Points onLine(double... places) {
    return Points.of(LINE, 1, places);
  }

  private static double[] normals(int count) {
    return DoubleStream.generate(new Random(1)::nextGaussian).limit(count).toArray();
  }

  private static double[] constant(int count, double value) {
    return DoubleStream.generate(() -> value).limit(count).toArray();
  }

  /** The x and y of one series of one panel. */
  private static double[][] series(Panels panels, int panel, int series) {
    return ((Chart) panels.figures.get(panel)).series().get(series).columns;
  }

  private static String lastTitle(Panels panels) {
    assertThat(panels.image(0.3).getWidth()).isPositive();
    return panels.figures.get(panels.figures.size() - 1).heading();
  }

  /** Less the trend 7 + 3 h, the values are 0, 1, 3, 2, 6 at 0, 1, 2, 3, 4. */
  @Test
  void aSmallVariogramIsThatWorkedByHand() {
    double[] heights = {5, -2, 0, 9, 1};
    double[] field = {0, 1, 3, 2, 6};
    Posterior posterior =
        Gp.prior(Matern.on(LINE).nu(0.5).lengthScale(2).variance(4))
            .mean(z -> Arrays.stream(z.column(0)).map(x -> 7 + 3 * heights[(int) x]).toArray())
            .noise(new double[] {1, 2, 3, 4, 5})
            .condition(
                onLine(0, 1, 2, 3, 4),
                IntStream.range(0, 5).mapToDouble(i -> field[i] + 7 + 3 * heights[i]).toArray());
    Panels panels = Plot.diagnostics(posterior);
    assertThat(series(panels, 3, 2)[0]).containsExactly(1, 2);
    assertThat(series(panels, 3, 2)[1])
        .containsExactly(new double[] {(1 + 4 + 1 + 16) / 8.0, (9 + 1 + 9) / 6.0}, within(1e-12));
    assertThat(series(panels, 3, 1)[1])
        .containsExactly(
            new double[] {3 + 4 * (1 - Math.exp(-0.5)), 3 + 4 * (1 - Math.exp(-1))}, within(1e-9));
  }

  /** An autoregression is the exponential kernel, sampled exactly. Its range is 3 of n steps. */
  @ParameterizedTest
  @CsvSource({"1000, 1, 30", "1001, 1e-6, 30", "100000, 1e9, 15"})
  void theVariogramResolvesAShortRangeAtAnySizeAndUnit(int count, double unit, double percent) {
    double[] normals = normals(2 * count);
    double[] values = new double[count];
    double field = 0;
    for (int point = 0; point < count; point++) {
      field = Math.exp(-1 / 3.0) * field + Math.sqrt(1 - Math.exp(-2 / 3.0)) * normals[point];
      values[point] = unit * (field + 0.5 * normals[count + point]);
    }
    List<Bin> bins =
        BinnedVariogram.of(
                Matern.on(LINE).nu(0.5).lengthScale(3 * unit).variance(unit * unit),
                onLine(IntStream.range(0, count).mapToDouble(point -> point * unit).toArray()),
                values,
                constant(count, 0.25 * unit * unit))
            .get(0)
            .bins();
    assertThat(bins.get(0).distance()).isLessThan(3 * unit);
    assertThat(bins.size()).isGreaterThan(10);
    for (Bin bin : bins) {
      double truth = unit * unit * (1.25 - Math.exp(-bin.distance() / (3 * unit)));
      assertThat(bin.fitted()).isCloseTo(truth, withinPercentage(5));
      assertThat(bin.empirical()).isCloseTo(truth, withinPercentage(percent));
    }
  }

  @Test
  void theBandHoldsARightModelAndNotAWrongOne() {
    Kernel kernel = Matern.on(SPHERE).lengthScale(0.5).levels(8);
    Points x = SPHERE.evenPoints(80);
    double[][] fields = Gp.prior(kernel).samples(60, 1).at(x);
    double[] normals = normals(60 * 80);
    double[] inside = new double[2];
    double ratio = 0;
    for (int trial = 0; trial < 60; trial++) {
      double[] values = fields[trial];
      for (int point = 0; point < 80; point++) {
        values[point] += 0.3 * normals[80 * trial + point];
      }
      List<Bin> bins = BinnedVariogram.of(kernel, x, values, constant(80, 0.09)).get(0).bins();
      for (Bin bin : bins) {
        ratio += bin.empirical() / bin.fitted() / bins.size() / 60;
        for (int wrong = 0; wrong < 2; wrong++) {
          double place = bin.likely().share((wrong == 0 ? 1 : 4) * bin.empirical());
          inside[wrong] += place >= 0 && place <= 1 ? 1.0 / bins.size() / 60 : 0;
        }
      }
    }
    assertThat(ratio).isCloseTo(1, within(0.12));
    assertThat(inside[0]).isGreaterThan(0.85);
    assertThat(inside[1]).isLessThan(0.15);
  }

  @Test
  void unlikeAxesGetAVariogramEach() {
    Product product = Product.of(SPHERE, LINE);
    Points x =
        product.combine(
            SPHERE.evenPoints(25).select(IntStream.range(0, 500).map(row -> row % 25).toArray()),
            onLine(
                IntStream.range(0, 500)
                    .map(row -> row / 25)
                    .mapToDouble(day -> 86400.0 * day)
                    .toArray()));
    Kernel kernel =
        Kernel.separable(
            product, Matern.on(SPHERE), Matern.on(LINE).nu(0.5).lengthScale(4 * 86400));
    Panels panels = Plot.diagnostics(Gp.prior(kernel).noise(0.1).condition(x, normals(500)));
    assertThat(panels.figures).hasSize(5);
    assertThat(lastTitle(panels)).isEqualTo("Variogram for 2.lengthScale");
    assertThat(series(panels, 3, 1)[0]).isNotEmpty();
    assertThat(Arrays.stream(series(panels, 3, 1)[0]).max().orElseThrow()).isLessThan(Math.PI);
    // The pairs are those of one station.
    double[][] inTime = series(panels, 4, 1);
    assertThat(inTime[1])
        .containsExactly(
            Arrays.stream(inTime[0]).map(lag -> 1.1 - Math.exp(-lag / (4 * 86400))).toArray(),
            within(1e-8));
  }

  /** Far from its one observation, the model predicts N(0, 1) for data that are N(0, 4). */
  @Test
  void anOverconfidentModelShowsInEveryPanel() {
    Posterior posterior =
        Gp.prior(Matern.on(LINE).variance(0.5)).noise(0.5).condition(onLine(-1e4), new double[1]);
    double[] y = Arrays.stream(normals(20000)).map(value -> 2 * value).toArray();
    Scores scores = posterior.score(onLine(new double[y.length]), y);
    Panels panels = Plot.diagnostics(posterior, scores);
    double[] drawn = series(panels, 0, 0)[1];
    assertThat(drawn.length).isBetween(2000, 3100);
    assertThat(Arrays.stream(drawn).max().orElseThrow())
        .isCloseTo(Arrays.stream(y).max().orElseThrow(), within(1e-4));
    double[][] quantiles = series(panels, 1, 2);
    int index = 3 * quantiles[0].length / 4;
    assertThat(quantiles[1][index] / quantiles[0][index]).isCloseTo(2, within(0.1));
    // The middle of the band is ± 1.96 √(π / 2n).
    assertThat(series(panels, 1, 0)[2][20])
        .isCloseTo(1.96 * Math.sqrt(Math.PI / 40000), withinPercentage(1));
    // P(|Z| < 1.96 / 2) at the level 0.95
    assertThat(series(panels, 2, 2)[1][18]).isCloseTo(0.6729, within(0.01));
    assertThat(lastTitle(panels)).contains("no pairs");
  }

  @Test
  void smallCountsOfARightModelAreCalibrated() {
    Posterior posterior =
        Gp.prior(Matern.on(LINE).variance(1e-6))
            .likelihood(Likelihood.poisson())
            .condition(onLine(0), new double[] {1});
    // Poisson's probabilities at the rate 1, in 2000 counts.
    int[] frequencies = {736, 736, 368, 122, 31, 6, 1};
    double[] y =
        IntStream.range(0, 7)
            .flatMap(count -> IntStream.range(0, frequencies[count]).map(any -> count))
            .asDoubleStream()
            .toArray();
    Panels panels = Plot.diagnostics(posterior, posterior.score(onLine(new double[2000]), y));
    assertThat(series(panels, 2, 2)[1]).containsExactly(series(panels, 2, 2)[0], within(0.035));
    assertThat(lastTitle(panels)).contains("not on the field's scale");
  }

  @Test
  void studentsNuggetIsItsVariance() {
    Gp prior = Gp.prior(Matern.on(SPHERE)).noise(0.3);
    Points x = STATIONS.range(0, 30);
    Panels panels =
        Plot.diagnostics(prior.likelihood(Likelihood.studentT(4)).condition(x, x.column(0)));
    assertThat(series(panels, 3, 3)[1][0]).isCloseTo(0.6, within(1e-9));
    assertThat(
            lastTitle(
                Plot.diagnostics(
                    prior.likelihood(Likelihood.studentT(2)).condition(x, x.column(0)))))
        .contains("finite variance");
  }

  /** Laplace noise of scale ½ has variance ½. */
  @Test
  void aUsersAdditiveLikelihoodGetsAVariogram() {
    Likelihood laplace =
        new Likelihood("Laplace") {
          @Override
          public double logDensity(double y, double f, Given given) {
            return -2 * Math.abs(y - f);
          }
        };
    Points x = STATIONS.range(0, 12);
    Panels panels =
        Plot.diagnostics(Gp.prior(Matern.on(SPHERE)).likelihood(laplace).condition(x, x.column(0)));
    assertThat(lastTitle(panels)).isEqualTo("Variogram");
    assertThat(series(panels, 3, 3)[1][0]).isCloseTo(0.5, within(1e-3));
  }

  @Test
  void vectorsAndStatisticsSayWhatIsMissing() {
    Points x = STATIONS.range(0, 30);
    double[] normals = normals(60);
    VectorPosterior wind =
        Gp.prior(Projected.of(Matern.on(SPHERE)))
            .noise(1)
            .condition(
                x,
                IntStream.range(0, 30)
                    .mapToObj(row -> Arrays.copyOfRange(normals, 2 * row, 2 * row + 2))
                    .toArray(double[][]::new));
    Panels panels = Plot.diagnostics(wind);
    assertThat(lastTitle(panels)).contains("vectors");
    assertThat(series(panels, 0, 0)[0]).hasSize(60);
    assertThat(series(panels, 2, 2)[1][9]).isEqualTo(wind.leaveOneOut().coverage(0.5));

    Gp prior = Gp.prior(Matern.on(SPHERE).levels(5)).noise(0.1);
    Posterior summarised = prior.condition(prior.summarize(STATIONS, STATIONS.column(2)));
    assertThatThrownBy(() -> Plot.diagnostics(summarised))
        .hasMessageContaining("posterior.score(z, y)");
    assertThat(lastTitle(Plot.diagnostics(summarised, summarised.score(x, x.column(2)))))
        .contains("keeps no values");
    assertThat(lastTitle(Plot.diagnostics(summarised.score(x.select(0), new double[1]))))
        .contains("Distribution");
  }
}
