package dev.beltrami.figures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.figures.internal.chart.ChartSeries;
import dev.beltrami.figures.internal.chart.DateTicks;
import dev.beltrami.figures.internal.draw.Colouring;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Posterior;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpaceTimeViewsTest {
  private static final Euclidean LINE = Euclidean.of(1);
  private static final Euclidean PLANE = Euclidean.of(2);

  /** 20 January 2024. */
  private static final double START = 19_742;

  private static double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, 39).mapToDouble(value).toArray();
  }

  /** Three stations, 0, 100 and 200 m high, on each of 13 days. */
  private static Points readings(Manifold space, boolean isTimeFirst) {
    Points places =
        space.randomPoints(3, 1).select(IntStream.range(0, 39).map(row -> row % 3).toArray());
    Points days = Points.of(LINE, 1, each(row -> START + Math.floorDiv(row, 3)));
    return (isTimeFirst
            ? Product.of(LINE, space).combine(days, places)
            : Product.of(space, LINE).combine(places, days))
        .with("height", each(row -> row % 3 * 100))
        .with("day", days.flat());
  }

  private static Gp prior(Points x) {
    List<Manifold> factors = ((Product) x.manifold()).factors();
    return Gp.prior(
        Kernel.separable(x.manifold(), Matern.on(factors.get(0)), Matern.on(factors.get(1))));
  }

  private static List<Figure> parts(Figure figure) {
    return ((Panels) figure).figures;
  }

  private static List<ChartSeries> series(Figure figure) {
    figure.image(0.3);
    return ((Chart) parts(figure).get(0)).series();
  }

  /** The data are a trend in time alone, so each map is one known colour. */
  @Test
  void mapsShowTheirOwnTimesOnOneScale() {
    for (Manifold space : List.of(Sphere.of(2), PLANE, Mesh.icosphere(1))) {
      Points x = readings(space, space.equals(PLANE));
      Posterior rising =
          prior(x).trend("day").noise(0.01).condition(x, each(row -> Math.floorDiv(row, 3)));
      Figure figure = Plot.posterior(rising, "2024-01-22", "2024-01-25T14:00+02:00");
      List<Figure> means = parts(parts(figure).get(0));
      Figure typed =
          Plot.posterior(
              rising,
              LocalDate.of(2024, 1, 22),
              ZonedDateTime.parse("2024-01-25T14:00+02:00[Europe/Athens]"));
      assertThat(parts(parts(typed).get(0)))
          .extracting(Figure::heading)
          .isEqualTo(means.stream().map(Figure::heading).toList());
      assertThat(means)
          .extracting(Figure::heading)
          .containsExactly("2024-01-22", "2024-01-25 12:00");
      Colouring first = means.get(0).colouring().orElseThrow();
      Colouring second = means.get(1).colouring().orElseThrow();
      assertThat(first.values().high()).isCloseTo(2, within(1e-6));
      assertThat(second.values().low()).isCloseTo(5.5, within(1e-6));
      assertThat(first.scale().colour(3))
          .isEqualTo(second.scale().colour(3))
          .isNotEqualTo(first.scale().colour(4));
    }
  }

  @Test
  void marksOnlyTheReadingsOfThatTime() {
    Points x = readings(PLANE, false);
    Timeline timeline = new Timeline(x, false);
    assertThat(timeline.observedAround(START + 2.1)).containsExactly(6, 7, 8);
    assertThat(timeline.observedAround(START + 2.5)).isEmpty();
    Figure usual =
        Plot.posterior(prior(x).trend("height").noise(0.1).condition(x, each(row -> row)));
    assertThat(parts(usual).get(0).heading()).isEqualTo("Mean without the trend");
    assertThat(parts(parts(usual).get(0)))
        .extracting(Figure::heading)
        .containsExactly("time 19744", "time 19748", "time 19752");
  }

  @Test
  void seriesFollowTheTrendOfTheirPlace() {
    Points x = readings(PLANE, false);
    Posterior lapse = prior(x).trend("height").noise(0.01).condition(x, each(row -> 9 - row % 3));
    List<ChartSeries> station = series(Plot.posterior(lapse, x.select(1)));
    assertThat(station).extracting(one -> one.name).endsWith("mean, 95% band", "observed here");
    assertThat(station.get(2).columns[1]).hasSize(13).containsOnly(8);
    Points summit = PLANE.basePoint().with("height", new double[] {700});
    List<ChartSeries> elsewhere = series(Plot.posterior(lapse, summit, "2024-01-19", "2024-03-01"));
    assertThat(elsewhere.get(2).name).endsWith("adjusted for the trend");
    for (ChartSeries one : elsewhere.subList(1, 3)) {
      assertThat(Arrays.stream(one.columns[1]))
          .allSatisfy(value -> assertThat(value).isCloseTo(2, within(1e-6)));
    }
    assertThat(series(Plot.posterior(lapse, PLANE.basePoint())).get(0).name)
        .startsWith("mean without the trend");
  }

  /** The data are the days since the start, and 2024 is a leap year. */
  @Test
  void seriesRunBetweenTwoLocalDates() {
    Points x = readings(PLANE, false);
    Posterior rising =
        prior(x).trend("day").noise(0.01).condition(x, each(row -> Math.floorDiv(row, 3)));
    LocalDate from = LocalDate.of(2024, 1, 22);
    LocalDate to = LocalDate.of(2024, 3, 1);
    List<ChartSeries> drawn = series(Plot.posterior(rising, x.select(0), from, to));
    double[][] mean = drawn.get(1).columns;
    assertThat(mean[0]).startsWith(START + 2).endsWith(START + 41);
    assertThat(mean[1][mean[1].length - 1]).isCloseTo(41, within(1e-5));
    assertThatThrownBy(() -> Plot.posterior(rising, x.select(0), to, from))
        .hasMessageContaining("must end after it begins")
        .hasMessageContaining("from 2024-03-01 to 2024-01-22");
  }

  @Test
  void seriesOfCountsAreOnTheScaleOfCounts() {
    Points x = readings(PLANE, false);
    Posterior counts =
        prior(x).trend().likelihood(Likelihood.poisson()).condition(x, each(row -> 50));
    List<ChartSeries> drawn = series(Plot.posterior(counts, x.select(0)));
    assertThat(drawn.get(1).columns[1][120]).isCloseTo(50, within(2.0));
    assertThat(drawn.get(2).columns[1]).containsOnly(50);
  }

  @Test
  void datesAreMarkedAtRoundTimes() {
    assertThat(DateTicks.within(new Range(START - 0.3, START + 0.6), 5).values())
        .containsExactly("18:00", "2024-01-20", "06:00", "12:00");
    assertThat(DateTicks.within(new Range(START, START + 360), 5).values())
        .containsExactly("2024-04", "2024-07", "2024-10", "2025-01");
    assertThat(DateTicks.within(new Range(-20_000, 0), 5).values())
        .containsExactly("1920", "1940", "1960");
  }

  @Test
  void explainsWhatItCannotDraw() {
    Points x = readings(PLANE, false);
    Posterior field = prior(x).noise(0.1).condition(x, each(row -> row));
    assertThatThrownBy(() -> Plot.posterior(field, "20/01/2024"))
        .hasMessageContaining("not a date");
    assertThatThrownBy(() -> Plot.posterior(field, new double[0]))
        .hasMessageContaining("finite times");
    assertThatThrownBy(() -> Plot.posterior(field, LINE.basePoint()))
        .hasMessageContaining("another manifold");
    Points places = Sphere.of(2).basePoint();
    Posterior timeless =
        Gp.prior(Matern.on(places.manifold())).noise(0.1).condition(places, new double[1]);
    assertThatThrownBy(() -> Plot.posterior(timeless, places))
        .hasMessageContaining("a space and a line");
  }
}
