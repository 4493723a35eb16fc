package dev.beltrami.figures;

import static dev.beltrami.figures.FiguresTest.count;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.figures.internal.chart.Axes;
import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.map.MapStage;
import dev.beltrami.figures.internal.marks.Mark;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Posterior;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import dev.beltrami.vectorfields.Projected;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

class PosteriorViewsTest {
  private static final Sphere SPHERE = Sphere.of(2);

  /** A third party's manifold with no capability at all: a ball of radius 1 around (5, 5, …). */
  private record Ball(int dimension) implements Manifold {
    @Override
    public double volume() {
      return dimension == 2 ? Math.PI : 4 * Math.PI / 3;
    }

    private static boolean holds(double[] row) {
      return Arrays.stream(row).map(x -> (x - 5) * (x - 5)).sum() <= 1;
    }

    @Override
    public Points points(double[][] rows) {
      if (!Arrays.stream(rows).allMatch(Ball::holds)) {
        throw new BeltramiException("Outside.");
      }
      return Points.of(this, dimension, rows);
    }

    @Override
    public DMatrixRMaj distances(Points x, Points z) {
      Euclidean space = Euclidean.of(dimension);
      return space.distances(space.points(x.rows()), space.points(z.rows()));
    }

    @Override
    public Points randomPoints(int count, long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      return points(
          Stream.generate(() -> random.doubles(dimension, 4, 6).toArray())
              .filter(Ball::holds)
              .limit(count)
              .toArray(double[][]::new));
    }
  }

  private record Exponential(Manifold manifold) implements Kernel {
    @Override
    public DMatrixRMaj matrix(Probe first, Probe second) {
      DMatrixRMaj matrix = manifold.distances(first.points(), second.points());
      Arrays.setAll(matrix.data, entry -> Math.exp(-matrix.data[entry]));
      return matrix;
    }

    @Override
    public List<Parameter> parameters() {
      return List.of();
    }

    @Override
    public Kernel with(String parameter, double value) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Covariance slope(String parameter) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Features randomFeatures(int count, long seed) {
      throw new UnsupportedOperationException();
    }
  }

  /** Of data that equal their first coordinate. */
  private static Figure plot(Points x) {
    Figure figure =
        Plot.posterior(
            Gp.prior(new Exponential(x.manifold())).noise(1e-6).condition(x, x.column(0)));
    assertThat(Arrays.stream(FiguresTest.pixels(figure.image(0.5))).distinct().count())
        .isGreaterThan(100);
    return figure;
  }

  private static List<Figure> panels(Points x) {
    return ((Panels) plot(x)).figures;
  }

  @Test
  void aSphereGetsMapsOfTheMeanAndTheDeviation() {
    List<Figure> maps = panels(SPHERE.evenPoints(30));
    assertThat(maps).hasSize(2).allMatch(map -> ((MapPlot) map).stage().view.region() == null);
    assertThat(maps.get(0).colouring().orElseThrow().values().low()).isCloseTo(-1, within(0.1));
    assertThat(maps.get(1).colouring().orElseThrow().values().low()).isBetween(0.0, 0.1);
  }

  @Test
  void stationsAcrossTheDateLineFillTheirMap() {
    Points stations = SPHERE.latLon(new double[] {-15, -20, -17}, new double[] {175, -176, 179});
    MapStage stage = ((MapPlot) panels(stations).get(0)).stage();
    List<ScreenVector> places = stage.place(stations);
    assertThat(places).allMatch(place -> stage.shows(place, 0));
    assertThat(places.get(1).x() - places.get(0).x()).isGreaterThan(0.7 * stage.frame.getWidth());
  }

  @Test
  void linesAndPlanesAreShownWhereTheDataAre() {
    Chart plane =
        (Chart) panels(Euclidean.of(2).points(new double[][] {{100, -7}, {140, -3}})).get(0);
    assertThat(plane.axes().place(120, -5).x())
        .isCloseTo(plane.axes().frame.getCenterX(), within(1e-6));
    assertThat(plane.axes().place(100, -7).x()).isGreaterThan(plane.axes().frame.getMinX());
    Axes circle = ((Chart) plot(Circle.unit().angles(-3, 1))).axes();
    assertThat(circle.place(2 * Math.PI - 3, 0).x())
        .isCloseTo(circle.frame.getMaxX(), within(1e-6));
  }

  @Test
  void otherManifoldsGetSurfacesOrSlices() {
    assertThat(panels(Torus.of(2).randomPoints(5, 1)))
        .hasSize(2)
        .hasOnlyElementsOfType(SurfacePlot.class);
    assertThat(panels(Sphere.of(3).randomPoints(5, 1)))
        .hasSize(3)
        .hasOnlyElementsOfType(Chart.class);
    assertThat(plot(Euclidean.of(1).points(new double[0][]))).isInstanceOf(Chart.class);
  }

  @Test
  void aThirdPartysManifoldNeedsNoCapability() {
    Chart disk = (Chart) panels(new Ball(2).randomPoints(30, 1)).get(0);
    ScreenVector corner = disk.axes().place(5.9, 5.9);
    assertThat(new Color(disk.title("").image(1).getRGB((int) corner.x(), (int) corner.y())))
        .isEqualTo(new Color(ColourScale.MISSING));
    assertThat(disk.colouring().orElseThrow().values().high()).isBetween(5.5, 6.0);
    assertThat(panels(new Ball(3).randomPoints(30, 1))).hasSize(2);
  }

  @Test
  void aKernelThatCannotBeSampledGetsAVariogramWithoutABand() {
    Points x = new Ball(3).randomPoints(40, 1);
    Panels panels =
        Plot.diagnostics(
            Gp.prior(new Exponential(x.manifold())).noise(0.1).condition(x, x.column(0)));
    Chart variogram = (Chart) panels.figures.get(3);
    assertThat(variogram.series().get(1).name).isEqualTo("fitted");
    assertThat(count(variogram, new Color(0x0072b2))).isPositive();
  }

  @Test
  void labelsAreNotPutOnTheLatentScale() {
    Points x = Circle.unit().angles(1, 2, 3);
    Gp prior = Gp.prior(new Exponential(x.manifold()));
    double[] y = {0, 1, 1};
    assertThat(
            count(
                    Plot.posterior(prior.likelihood(Likelihood.bernoulli()).condition(x, y)),
                    Color.BLACK)
                + 30)
        .isLessThan(count(Plot.posterior(prior.noise(0.1).condition(x, y)), Color.BLACK));
  }

  @Test
  void vectorFieldsShowTheirObservationsInRed() {
    for (Manifold manifold : List.of(SPHERE, Torus.of(2), Euclidean.of(2))) {
      // Both are on the side of the torus that is seen.
      double[][] rows =
          manifold.equals(SPHERE)
              ? new double[][] {{1, 0, 0}, {0, 0.6, 0.8}}
              : new double[][] {{0, 0.5}, {0.8, 1}};
      Points x = manifold.points(rows);
      double[][] vectors = {{1, 0.5}, {1, -0.5}};
      Figure figure =
          Plot.posterior(
              Gp.prior(Projected.of(Matern.on(manifold).nu(Double.POSITIVE_INFINITY)))
                  .noise(0.01)
                  .condition(x, vectors));
      assertThat(
              Arrays.stream(FiguresTest.pixels(figure.image(2)))
                  .filter(pixel -> pixel == 0xffd7191c)
                  .count())
          .as("%s", manifold)
          .isPositive();
      assertThat(figure.colouring().orElseThrow().values().low()).isBetween(0.05, 0.15);
    }
  }

  @Test
  void polarStationsGetTheirCap() {
    Points stations =
        SPHERE.latLon(new double[] {-70, -75, -80, -68}, new double[] {0, 90, 170, -90});
    MapStage stage = ((MapPlot) panels(stations).get(0)).stage();
    assertThat(stage.inView(stations)).hasSize(4);
    assertThat(stage.inView(SPHERE.latLon(new double[] {-50}, new double[] {45}))).isEmpty();
  }

  @Test
  void aRegionMarksItsOwnDataHoweverManyLieOutside() {
    Points x = SPHERE.evenPoints(1100);
    double[] latitudes = SPHERE.latitudes(x);
    Posterior posterior =
        Gp.prior(Matern.on(SPHERE).levels(4).variance(1000)).noise(1).condition(x, latitudes);
    MapPlot mean = (MapPlot) ((Panels) Plot.posterior(posterior, 30, 60, -20, 40)).figures.get(0);
    Mark dots = mean.marks().get(0);
    assertThat(dots.points().size()).isBetween(20, 50);
    assertThat(dots.values()).isEqualTo(Range.of(SPHERE.latitudes(dots.points())));
    assertThat(mean.colourScale().low()).isBetween(25.0, 33.0);
  }

  private static MapPlot meanMap(Posterior posterior) {
    return (MapPlot) ((Panels) Plot.posterior(posterior)).figures.get(0);
  }

  @Test
  void aTrendOnColumnsLeavesTheFieldAndTheMarkersAlike() {
    Points bare = SPHERE.evenPoints(40);
    double[] heights = new SplittableRandom(1).doubles(40, 0, 3000).toArray();
    double[] y =
        IntStream.range(0, 40)
            .mapToDouble(row -> 288 - heights[row] / 100 + bare.coordinate(row, 2))
            .toArray();
    String[] soils =
        IntStream.range(0, 40)
            .mapToObj(row -> row % 3 == 0 ? "clay" : "sand")
            .toArray(String[]::new);
    Posterior posterior =
        Gp.prior(Matern.on(SPHERE))
            .noise(1e-4)
            .trend("height", "soil")
            .condition(bare.with("height", heights).with("soil", soils), y);
    List<Figure> maps = ((Panels) Plot.posterior(posterior)).figures;
    // The intercept's own standard error is over 0.5.
    assertThat(maps.get(1).colouring().orElseThrow().values().low()).isLessThan(0.1);
    assertThat(maps.get(1).heading()).endsWith("at average covariates");
    MapPlot mean = (MapPlot) maps.get(0);
    assertThat(mean.heading()).isEqualTo("Mean without the trend");
    for (Range range : List.of(mean.fieldValues().orElseThrow(), mean.marks().get(0).values())) {
      assertThat(range.low()).isCloseTo(-1, within(0.1));
      assertThat(range.high()).isCloseTo(1, within(0.1));
    }
    MapPlot whole = meanMap(Gp.prior(Matern.on(SPHERE)).noise(1).trend().condition(bare, y));
    assertThat(whole.heading()).isEqualTo("Mean");
    assertThat(whole.fieldValues().orElseThrow().low()).isGreaterThan(250);
  }

  @Test
  void aTrendThatDoesNotCoverTheMapIsLeftOut() {
    Points x = SPHERE.latLon(new double[] {40, 42, 45, 41}, new double[] {0, 5, 2, 3});
    Posterior posterior =
        Gp.prior(Matern.on(SPHERE))
            .noise(0.1)
            .trend(
                "height",
                z -> {
                  if (Range.of(SPHERE.latitudes(z)).high() > 45.1) {
                    throw new BeltramiException("Beyond the grid.");
                  }
                  return SPHERE.latitudes(z);
                })
            .condition(x, new double[] {1, 2, 4, 3});
    assertThat(meanMap(posterior).heading()).isEqualTo("Mean without the trend");
  }

  @Test
  void onlyAFieldPlusNoiseColoursItsMarkers() {
    Points x =
        SPHERE
            .latLon(new double[] {40, 42, 45}, new double[] {0, 5, 2})
            .with("trials", new double[] {9, 9, 9});
    Gp prior = Gp.prior(Matern.on(SPHERE).levels(4));
    double[] y = {1, 3, 8};
    for (Likelihood likelihood :
        List.of(
            Likelihood.poisson(),
            Likelihood.negativeBinomial(),
            Likelihood.binomial("trials"),
            Likelihood.gamma(),
            Likelihood.logNormal(),
            Likelihood.tweedie())) {
      MapPlot mean = meanMap(prior.likelihood(likelihood).condition(x, y));
      assertThat(mean.heading()).as("%s", likelihood).isEqualTo("Latent mean");
      assertThat(mean.marks().get(0).values().isEmpty()).as("%s", likelihood).isTrue();
    }
    assertThat(
            meanMap(prior.likelihood(Likelihood.studentT(4)).noise(1).condition(x, y))
                .marks()
                .get(0)
                .values())
        .isEqualTo(new Range(1, 8));
  }
}
