package dev.beltrami.figures;

import static dev.beltrami.figures.FiguresTest.count;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.map.Atlas;
import dev.beltrami.figures.internal.map.LatLonBox;
import dev.beltrami.figures.internal.map.MapProjection;
import dev.beltrami.figures.internal.map.MapProjection.LatLon;
import dev.beltrami.figures.internal.map.MapStage;
import dev.beltrami.figures.internal.marks.Arrows;
import dev.beltrami.figures.internal.marks.Ellipses;
import dev.beltrami.geometry.Points;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MapTest {
  private static final Sphere SPHERE = Sphere.of(2);
  private static final MapPlot MAP = Plot.map(SPHERE);

  static Stream<MapPlot> views() {
    return Stream.of(
        MAP,
        MAP.centralLongitude(150),
        MAP.plateCarree().centralLongitude(-100),
        MAP.orthographic(90, 20),
        MAP.orthographic(-90, 0),
        MAP.orthographic(35, 170),
        MAP.region(-40, 30, 140, -130),
        MAP.orthographic(90, 0).region(40, 90, -180, 180));
  }

  private static Points at(double latitude, double longitude) {
    return SPHERE.latLon(new double[] {latitude}, new double[] {longitude});
  }

  /**
   * Robinson's table has 0.9216 and 0.4958 at 40°. His world is 1.97 times as wide as it is high.
   */
  @Test
  void projectionsTakeKnownPlaces() {
    MapProjection robinson = MapProjection.Parallels.ROBINSON;
    assertThat(robinson.place(40, 180).x() / robinson.place(0, 180).x())
        .isCloseTo(0.9216, within(1e-12));
    assertThat(robinson.place(-40, 0).y() / robinson.place(90, 0).y())
        .isCloseTo(-0.4958, within(1e-12));
    assertThat(robinson.place(0, 180).x() / -robinson.place(90, 0).y())
        .isCloseTo(1.9716, within(1e-4));
    ScreenVector east = new MapProjection.Orthographic(90).place(60, 90);
    assertThat(east.plus(-1, new ScreenVector(0.5, 0, Math.sqrt(0.75))).length()).isLessThan(1e-12);
  }

  @ParameterizedTest
  @MethodSource("views")
  void placesLeadBackToTheirPoints(MapPlot map) {
    MapStage stage = map.stage();
    Points points = SPHERE.evenPoints(400);
    List<ScreenVector> places = stage.place(points);
    int[] shown =
        IntStream.range(0, 400).filter(point -> stage.shows(places.get(point), 0)).toArray();
    assertThat(shown.length).isGreaterThan(30);
    for (int point : shown) {
      LatLon back = stage.inverseAlongRow(places.get(point).y()).apply(places.get(point).x());
      assertThat(
              SPHERE.distances(at(back.latitude(), back.longitude()), points.select(point)).get(0))
          .isLessThan(1e-6);
    }
  }

  /** A short step along the vector, on the sphere, says where its arrow must point. */
  @ParameterizedTest
  @MethodSource("views")
  void arrowsPointWhereTheirVectorsLead(MapPlot map) {
    Points points = SPHERE.randomPoints(200, 1);
    if (map.stage().view.isGlobe()) {
      points = points.concat(at(90, 0)).concat(at(-90, 40));
    }
    double[][] vectors =
        IntStream.range(0, points.size())
            .mapToObj(turn -> new double[] {3 * Math.cos(turn), 3 * Math.sin(turn)})
            .toArray(double[][]::new);
    MapStage stage = map.stage();
    List<ScreenVector> moved =
        stage.place(
            SPHERE.move(
                points,
                Arrays.stream(vectors)
                    .flatMapToDouble(Arrays::stream)
                    .map(component -> 1e-7 * component)
                    .toArray()));
    List<Arrows.Arrow> arrows =
        new Arrows(points, vectors, Color.RED).arrows(map.arrowScale(6, "", 30).setting(stage));
    assertThat(arrows).hasSize(points.size());
    for (int point = 0; point < points.size(); point++) {
      Arrows.Arrow arrow = arrows.get(point);
      assertThat(
              moved
                  .get(point)
                  .plus(-1, arrow.tail())
                  .withLength(15)
                  .plus(-1, arrow.vector())
                  .length())
          .isLessThan(0.01);
    }
  }

  @Test
  void anEllipseHasTheStandardDeviationsAsItsHalfAxes() {
    MapPlot map = MAP.plateCarree().arrowScale(1, "", 10);
    // Variances 9 towards the north-east and 1 across.
    Ellipses.Outline outline =
        new Ellipses(at(0, 0), new double[][][] {{{5, 4}, {4, 5}}}, Color.RED)
            .outlines(map.setting(map.stage()))
            .get(0);
    for (ScreenVector corner : outline.corners()) {
      ScreenVector offset = corner.plus(-1, outline.centre());
      assertThat(Math.hypot((offset.x() - offset.y()) / 30, (offset.x() + offset.y()) / 10))
          .isCloseTo(Math.sqrt(2), within(1e-6));
    }
  }

  private static List<Double> stretchLengths(Shape line) {
    List<Double> lengths = new ArrayList<>();
    double[] last = new double[6];
    for (PathIterator steps = line.getPathIterator(null); !steps.isDone(); steps.next()) {
      double[] next = new double[6];
      if (steps.currentSegment(next) == PathIterator.SEG_MOVETO) {
        lengths.add(0.0);
      } else {
        lengths.add(
            lengths.remove(lengths.size() - 1) + Math.hypot(next[0] - last[0], next[1] - last[1]));
      }
      last = next;
    }
    return lengths;
  }

  @Test
  void pathsBreakAtTheSeamThePolesAndTheHorizon() {
    MapStage flat = MAP.plateCarree().stage();
    double degree = flat.frame.getWidth() / 360;
    Points across = at(0, 150).concat(at(0, -170));
    assertThat(stretchLengths(flat.line(across)))
        .map(length -> Math.round(100 * length / degree))
        .containsExactly(3000L, 1000L);
    assertThat(stretchLengths(MAP.centralLongitude(180).stage().line(across))).hasSize(1);
    assertThat(stretchLengths(flat.line(at(70, 10).concat(at(60, -170)))))
        .map(length -> Math.round(100 * length / degree))
        .containsExactly(2000L, 3000L);
    assertThat(stretchLengths(flat.line(at(-60, 180).concat(at(60, -180))))).hasSize(1);
    MapStage globe = MAP.orthographic(0, 0).stage();
    assertThat(stretchLengths(globe.line(at(0, 0).concat(at(0, 150)))).get(0))
        .isCloseTo(globe.frame.getWidth() / 2, within(1e-3));
  }

  @ParameterizedTest
  @MethodSource("views")
  void eachPixelHasTheColourOfItsPoint(MapPlot view) {
    Function<Points, double[]> field =
        z ->
            IntStream.range(0, z.size())
                .mapToDouble(
                    point ->
                        z.coordinate(point, 0)
                            + 2 * z.coordinate(point, 1)
                            - z.coordinate(point, 2))
                .toArray();
    MapPlot map = view.field(field).range(-3, 3).withoutCoastlines().withoutGraticule();
    BufferedImage image = map.image(1);
    MapStage stage = map.stage();
    for (int step = -3; step <= 3; step++) {
      int x = (int) stage.frame.getCenterX() + 30 * step;
      int y = (int) stage.frame.getCenterY() + 20 * step;
      LatLon point = stage.inverseAlongRow(y + 0.5).apply(x + 0.5);
      Color expected =
          new Color(
              map.colourScale().colour(field.apply(at(point.latitude(), point.longitude()))[0]));
      assertThat(new Color(image.getRGB(x, y)).getGreen())
          .isCloseTo(expected.getGreen(), within(1));
    }
  }

  @Test
  void aZoomEvaluatesTheFieldInItsRegion() {
    MapPlot map =
        Plot.map(SPHERE, SPHERE::latitudes).plateCarree().region(10.2, 10.4, 179.9, -179.9);
    assertThat(map.fieldValues().orElseThrow().low()).isCloseTo(10.2, within(1e-9));
    assertThat(map.fieldValues().orElseThrow().high()).isCloseTo(10.4, within(1e-9));
  }

  @Test
  void coastsPassKnownCapesAndLeaveOpenSeaAlone() {
    ToDoubleFunction<Points> toCoast =
        point ->
            Atlas.coarse().coasts(LatLonBox.WORLD).stream()
                .flatMap(List::stream)
                .mapToDouble(
                    coast ->
                        Math.toDegrees(
                            SPHERE
                                .distances(point, at(coast.latitude(), coast.longitude()))
                                .get(0)))
                .min()
                .orElseThrow();
    assertThat(toCoast.applyAsDouble(at(-34.83, 20))).as("Cape Agulhas").isLessThan(0.3);
    assertThat(toCoast.applyAsDouble(at(-48.9, -123.4))).as("Point Nemo").isGreaterThan(20);
    MapPlot chukotka = MAP.plateCarree().region(66.5, 68, 179, -179.9).withoutGraticule();
    assertThat(FiguresTest.pixels(chukotka.image(1)))
        .as("no coast along the data's cut")
        .isEqualTo(FiguresTest.pixels(chukotka.withoutCoastlines().image(1)));
  }

  @Test
  void theFarSideOfAGlobeIsHidden() {
    double[][] east = {{1, 0}};
    assertThat(count(MAP.orthographic(0, 0).markers(at(0, 80), Color.RED), Color.RED)).isPositive();
    assertThat(
            count(
                MAP.orthographic(0, 0)
                    .markers(at(0, 100), Color.RED)
                    .arrows(at(0, 170), east, Color.RED),
                Color.RED))
        .isZero();
  }

  @Test
  void panelsShareTheScaleOfTheirArrows() {
    MapPlot slow = MAP.arrows(at(0, 0), new double[][] {{1, 0}}, Color.RED);
    MapPlot fast = MAP.arrows(at(0, 0), new double[][] {{50, 0}}, Color.BLUE);
    assertThat(count(Plot.row(slow, fast), Color.RED)).isPositive();
    Panels shared = Plot.row(slow, fast).sharedScale();
    assertThat(count(shared, Color.RED)).isZero();
    assertThat(count(shared, Color.BLUE)).isPositive();
  }

  @Test
  void badInputIsNamed() {
    assertThatThrownBy(() -> Plot.map(Torus.of(2))).hasMessageContaining("Geographic");
    assertThatThrownBy(() -> MAP.orthographic(120, 30))
        .hasMessageContaining("Latitudes come before");
    assertThatThrownBy(() -> MAP.orthographic(0, 0).region(-10, 10, 170, -170))
        .hasMessageContaining("far side");
    assertThatThrownBy(() -> MAP.arrows(at(0, 0), new double[][] {{1, 2, 3}}))
        .hasMessageContaining("2 finite frame components");
    assertThatThrownBy(() -> MAP.ellipses(at(0, 0), new double[][][] {{{1, 2}, {2, 1}}}))
        .hasMessageContaining("positive semidefinite");
    assertThatThrownBy(() -> MAP.markers(Torus.of(2).randomPoints(1, 1)))
        .hasMessageContaining("another manifold");
    assertThatThrownBy(() -> MAP.field(z -> new double[3])).hasMessageContaining("gave 3 values");
  }

  /** A step of 100 km is drawn equally long eastwards and northwards, in the middle of the map. */
  @ParameterizedTest
  @CsvSource({
    "35, 44, -10, 5",
    "24, 50, -126, -66",
    "57, 72, 3, 32",
    "-48, -33, 165, 185",
    "42, 83, -141, -52",
    "76, 81, 10, 34"
  })
  void aCountryKeepsItsShape(double south, double north, double west, double east) {
    MapStage stage = MAP.region(south, north, west, east).stage();
    Points middle = at((south + north) / 2, (west + east) / 2);
    List<ScreenVector> places =
        stage.place(SPHERE.move(middle.select(0, 0, 0), new double[] {0, 0, 0.016, 0, 0, 0.016}));
    assertThat((places.get(1).x() - places.get(0).x()) / (places.get(0).y() - places.get(2).y()))
        .isCloseTo(1, within(0.01));
    assertThat(stage.inView(at(south, west).concat(at(north, east)))).hasSize(2);
  }

  @Test
  void aChosenProjectionSurvivesAZoom() {
    for (MapPlot map :
        List.of(MAP.plateCarree().region(50, 70, 0, 20), MAP.region(50, 70, 0, 20).plateCarree())) {
      assertThat(map.stage().frame.getWidth())
          .isCloseTo(map.stage().frame.getHeight(), within(1e-6));
    }
  }

  @Test
  void onlyWhatIsInViewSetsTheScales() {
    Points stations = at(40, -4).concat(at(-30, 100));
    MapPlot spain =
        Plot.map(SPHERE, SPHERE::latitudes)
            .markers(stations, new double[] {50, -900})
            .region(35, 44, -10, 5);
    assertThat(spain.colourScale().low()).isCloseTo(35, within(1e-9));
    assertThat(spain.colourScale().high()).isEqualTo(50);
    assertThat(spain.region(-90, 90, -180, 180).colourScale().low()).isEqualTo(-900);
    assertThat(spain.arrows(stations, new double[][] {{1, 0}, {500, 0}}).vectorScale())
        .isEqualTo(spain.arrows(stations.select(0), new double[][] {{1, 0}}).vectorScale());
    // The grid of a polar view reaches the corners' latitude all round, far out of the frame.
    MapPlot arctic = MAP.region(70, 90, -180, 180).field(z -> z.column(0));
    assertThat(arctic.colourScale().high()).isCloseTo(Math.cos(Math.toRadians(70)), within(0.003));
  }

  @Test
  void aLargerPictureOfARegionGetsAFinerGrid() {
    List<Integer> sizes = new ArrayList<>();
    MapPlot map =
        MAP.region(35, 44, -10, 5)
            .field(
                z -> {
                  sizes.add(z.size());
                  return z.column(0);
                });
    assertThat(map.title("Spain").withoutBorders().size(1400, 1100).width()).isGreaterThan(1400);
    assertThat(sizes).hasSize(2);
    assertThat(sizes.get(1)).isGreaterThan(6 * sizes.get(0));
  }

  private static boolean isBlank(MapPlot map) {
    MapPlot bare = map.withoutGraticule();
    return Arrays.equals(
        FiguresTest.pixels(bare.image(1)),
        FiguresTest.pixels(bare.withoutCoastlines().withoutBorders().image(1)));
  }

  @Test
  void regionsHaveBordersAndSmallIslands() {
    MapPlot basel = MAP.region(47.3, 47.9, 7.2, 8);
    assertThat(isBlank(basel)).isFalse();
    assertThat(isBlank(basel.withoutBorders())).isTrue();
    assertThat(isBlank(basel.withoutCoastlines())).isTrue();
    assertThat(isBlank(basel.withoutCoastlines().withBorders())).isFalse();
    assertThat(isBlank(MAP.region(38.5, 39.3, 1, 1.8).withoutBorders())).as("Ibiza").isFalse();
    assertThat(isBlank(MAP.region(-17.1, -16.6, 179.9, -179.7))).as("Taveuni").isFalse();
    assertThat(isBlank(MAP.region(-90, -88, -180, 180))).as("the south pole").isTrue();
    assertThat(isBlank(MAP.region(-90, -89.99, -180, 180))).as("close to the pole").isTrue();
    assertThat(isBlank(MAP.withoutCoastlines().withBorders())).isFalse();
    assertThat(FiguresTest.pixels(MAP.image(1)))
        .isEqualTo(FiguresTest.pixels(MAP.withoutBorders().image(1)));
  }
}
