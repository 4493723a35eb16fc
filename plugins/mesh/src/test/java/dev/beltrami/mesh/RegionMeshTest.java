package dev.beltrami.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.OrientedSurface;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import dev.beltrami.mesh.internal.surface.Triangles;
import dev.beltrami.plugin.Plugins;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The quality of a region's mesh, its points, and its spectrum against closed forms. */
class RegionMeshTest {
  private static Region rectangle(double left, double right, double bottom, double top) {
    return Region.polygon(
        new double[][] {{left, bottom}, {right, bottom}, {right, top}, {left, top}});
  }

  /** No angle is below 25°, no edge in the region is too long, and the faces form a surface. */
  private static void assertGood(Mesh mesh, double edge) {
    Triangles triangles = mesh.triangles();
    double[][] places = mesh.places(mesh.allVertices());
    Regional region = mesh.require(Regional.class, "The test");
    double cosine = 0;
    double longest = 0;
    for (int corner = 0; corner < triangles.corners.length; corner++) {
      cosine =
          Math.max(
              cosine,
              -triangles
                  .side(corner)
                  .unit()
                  .dot(triangles.side(Triangles.previous(corner)).unit()));
      double[] place = places[triangles.corners[corner]];
      longest =
          Math.max(
              longest, region.isInRegion(place[0], place[1]) ? triangles.side(corner).length() : 0);
    }
    assertThat(Math.toDegrees(Math.acos(cosine))).isGreaterThan(25);
    assertThat(longest).isLessThanOrEqualTo(edge);
    assertThat(mesh.components()).allMatch(part -> part.volume() >= edge * edge / 16);
    assertThat(mesh.whyNot(OrientedSurface.class)).isEmpty();
  }

  private static double eigenvalue(Mesh mesh, int level) {
    return mesh.spectrum(level + 1).eigenvalues()[level];
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1, 1e9})
  void meshesSpikesInAnyUnit(double unit) {
    Random random = new Random(1);
    double[][] star = new double[40][];
    for (int corner = 0; corner < star.length; corner++) {
      double angle = 2 * Math.PI * (corner + 0.9 * random.nextDouble()) / star.length;
      double radius = corner % 2 == 0 ? 1 : 0.1 + 0.8 * random.nextDouble();
      star[corner] =
          new double[] {unit * (5000 + radius * Math.cos(angle)), unit * radius * Math.sin(angle)};
    }
    Region region = Region.polygon(star);
    Mesh mesh = region.mesh(0.1 * unit);
    assertGood(mesh, 0.1 * unit);
    assertThat(mesh.volume()).isCloseTo(region.area(), withinPercentage(2));
    assertThat(mesh.points(star).size()).isEqualTo(star.length);
    assertGood(region.mesh(0.1 * unit, unit), 0.1 * unit);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Norway", "Fiji", "Antarctica", "Maldives"})
  void takesEveryPlaceOfACountry(String name) {
    Region country = Region.country(name);
    double edge = Math.max(30, Math.sqrt(country.area()) / 10);
    Mesh mesh = country.mesh(edge);
    assertGood(mesh, edge);
    for (double[][] line : mesh.require(Regional.class, "The test").outline()) {
      double[][] inside =
          Arrays.stream(line).filter(at -> country.contains(at[0], at[1])).toArray(double[][]::new);
      assertThat(mesh.points(inside).size()).isEqualTo(inside.length);
    }
  }

  @Test
  void takesOnePlaceOnThePlane() {
    Mesh mesh = rectangle(0, 4, 0, 2).mesh(1);
    assertThat(mesh.positions(mesh.xy(3.3, 0.7)))
        .containsExactly(new double[] {3.3, 0.7, 0}, within(1e-12));
    assertThatThrownBy(() -> mesh.xy(0.7, 3.3)).hasMessageContaining("coordinates swapped");
    assertThatThrownBy(() -> mesh.latLon(1, 1)).hasMessageContaining("Region on the globe");
  }

  @Test
  void aManifoldThatLacksWhatAMeshHasPointsToMeshes() {
    assertThatThrownBy(() -> Mesh.icosphere(0).xy(0, 0)).hasMessageEndingWith("have it: mesh.");
    assertThat(Plugins.installed().manifolds().get("mesh").capabilities())
        .contains(FiniteElements.class, Geographic.class);
  }

  @Test
  void takesOnePlaceOnTheGlobe() {
    Mesh mesh = Region.box(45, 52, -2, 6).mesh(200);
    for (double longitude : new double[] {2.4, 362.4}) {
      double[][] places = mesh.places(mesh.latLon(48.9, longitude));
      assertThat(places).hasNumberOfRows(1);
      assertThat(places[0]).containsExactly(new double[] {48.9, 2.4}, within(1e-9));
    }
    assertThatThrownBy(() -> mesh.latLon(2.4, 48.9)).hasMessageContaining("coordinates swapped");
    assertThatThrownBy(() -> mesh.xy(2.4, 48.9)).hasMessageContaining("Use latLon");
  }

  @Test
  void simplifiesACoastThatIsFinerThanTheEdges() {
    double[][] coast = new double[20_000][];
    Arrays.setAll(
        coast,
        corner -> {
          double angle = 2 * Math.PI * corner / coast.length;
          double radius = 1 + 0.003 * Math.sin(1500 * angle);
          return new double[] {radius * Math.cos(angle), radius * Math.sin(angle)};
        });
    Region island = Region.polygon(coast, new double[][] {{0, 0}, {0.01, 0}, {0, 0.01}});
    Mesh[] mesh = new Mesh[1];
    assertThat(Notices.collect(() -> mesh[0] = island.mesh(0.1)))
        .anyMatch(notice -> notice.contains("ignores 1 hole"));
    assertThat(mesh[0].vertexCount()).isLessThan(1000);
    // The first Neumann eigenvalue of a disc is the square of the first zero of J₁′.
    assertThat(eigenvalue(mesh[0], 1)).isCloseTo(1.841184 * 1.841184, withinPercentage(2));
  }

  @Test
  void hasTheSpectrumOfAHemisphereAndOfTheGlobe() {
    Mesh north = Region.box(0, 90, -180, 180).radius(1).mesh(0.15);
    assertThat(eigenvalue(north, 2)).isCloseTo(2, withinPercentage(1));
    assertThat(eigenvalue(north, 5)).isCloseTo(6, withinPercentage(1.5));
    Mesh globe = Region.globe().mesh(1200);
    assertGood(globe, 1200);
    assertThat(globe.faceCount()).isEqualTo(2 * globe.vertexCount() - 4);
    assertThat(eigenvalue(globe, 3) * 6371 * 6371).isCloseTo(2, withinPercentage(1));
  }

  @Test
  void givesLatitudesAndLongitudesBackAndPointsItsFramesEast() {
    for (double size : new double[] {0.001, 1, 40}) {
      Mesh mesh = Region.box(30, 30 + size, 179.9, 179.9 + size).mesh(20 * size, 20 * size);
      double[] latitudes = Numbers.linspace(30, 30 + size, 200);
      double[] longitudes = new Random(2).doubles(200, 179.9, 179.9 + size).toArray();
      Points points = mesh.latLon(latitudes, longitudes);
      double[][] places = mesh.places(points);
      for (int point = 0; point < places.length; point++) {
        assertThat(places[point][0]).isCloseTo(latitudes[point], within(1e-10));
        assertThat(Math.IEEEremainder(places[point][1] - longitudes[point], 360))
            .isCloseTo(0, within(1e-10));
      }
      double[] moved = mesh.places(mesh.move(points.select(100), new double[] {0, size}))[0];
      assertThat(moved[0] - latitudes[100]).isCloseTo(size / 111.195, withinPercentage(3));
    }
  }

  @Test
  void namesAPointOutside() {
    Mesh mesh = rectangle(0, 2, 0, 1).minus(rectangle(0.4, 0.6, 0.4, 0.6)).mesh(0.2);
    assertThatThrownBy(() -> mesh.xy(new double[] {1, 2.001}, new double[] {1, 0.5}))
        .hasMessageStartingWith("Point 1: x = 2.001, y = 0.5 lies outside the mesh, 0.001 from");
    assertThatThrownBy(() -> mesh.points(new double[][] {{0.5, 0.5}}))
        .hasMessageContaining("outside");
    assertThatThrownBy(
            () -> Region.country("Kenya").mesh(200).latLon(new double[] {37}, new double[] {0}))
        .hasMessageContainingAll("latitude 37, longitude 0", "swapped");
    assertThatThrownBy(() -> Region.country("Kenya").mesh(0.001))
        .hasMessageContaining("not in degrees");
  }

  @Test
  void keepsAThinWallOrSaysThatItMayNot() {
    Region lake = rectangle(0, 2, 0, 1);
    assertThat(
            Notices.collect(
                () ->
                    assertThat(lake.minus(rectangle(1, 1.004, -1, 2)).mesh(0.1).components())
                        .hasSize(2)))
        .isEmpty();
    assertThat(Notices.collect(() -> lake.barrier(rectangle(1, 1.001, -1, 2)).mesh(0.1)))
        .singleElement()
        .asString()
        .contains("Near x = 1", "narrower than 0.003125");
  }

  @Test
  void movesAPlaceOfTheSeaOffASimplifiedBarrier() {
    Region land = Region.polygon(new double[][] {{-9, 0}, {1, -0.02}, {9, 0}, {9, -9}, {-9, -9}});
    Mesh mesh = rectangle(0, 2, -1, 1).barrier(land).mesh(0.4, 1);
    double[][] places = mesh.places(mesh.points(new double[][] {{1, -0.019}, {1, -0.021}}));
    assertThat(places[0][1]).isBetween(-0.015, 0.0);
    assertThat(places[1][1]).isCloseTo(-0.021, within(1e-12));
  }

  @Test
  void coversItsMarginWithLongerEdges() {
    Region square = rectangle(0, 1, 0, 1);
    Mesh mesh = square.mesh(0.05, 1);
    assertThat(mesh.volume()).isCloseTo(1 + 4 + Math.PI, withinPercentage(5));
    assertThat(mesh.vertexCount()).isLessThan(3 * square.mesh(0.05).vertexCount());
  }

  /** The root between two numbers, by bisection. */
  private static double root(DoubleUnaryOperator function, double low, double high) {
    double middle = (low + high) / 2;
    if (high - low < 1e-10) {
      return middle;
    }
    return function.applyAsDouble(low) * function.applyAsDouble(middle) <= 0
        ? root(function, low, middle)
        : root(function, middle, high);
  }

  /**
   * On a strip with the factor s on its right half, an eigenfunction is cos kx on the left and a
   * multiple of cos k(2 − x)/s on the right. The flux that must agree is u′, or s²u′ for a barrier.
   */
  @Test
  void hasTheSpectrumOfAStripOfTwoMaterials() {
    double s = 0.4;
    Region strip = rectangle(0, 2, 0, 0.2);
    Region right = rectangle(1, 3, -1, 1);
    Mesh plain = strip.barrier(right, 1).mesh(0.04);
    Mesh varying =
        plain.relativeLengthScale(
            at ->
                Arrays.stream(plain.places(at))
                    .mapToDouble(place -> place[0] > 1 ? s : 1)
                    .toArray());
    double wave =
        root(k -> Math.sin(k) * Math.cos(k / s) + Math.cos(k) * Math.sin(k / s) / s, 0.1, 1.5);
    double walled =
        root(k -> Math.sin(k) * Math.cos(k / s) + s * Math.cos(k) * Math.sin(k / s), 0.1, 1.5);
    assertThat(eigenvalue(plain, 1)).isCloseTo(Math.PI * Math.PI / 4, withinPercentage(0.1));
    assertThat(eigenvalue(varying, 1)).isCloseTo(wave * wave, withinPercentage(0.1));
    assertThat(eigenvalue(strip.barrier(right, s).mesh(0.04).lumpedMass().largestComponent(), 1))
        .isCloseTo(walled * walled, withinPercentage(0.1));
    assertThat(varying).isEqualTo(plain).hasSameHashCodeAs(plain);
    assertThatThrownBy(varying::intrinsicDelaunay).hasMessageContaining("varies");
    assertThatThrownBy(() -> plain.relativeLengthScale(at -> new double[at.size()]))
        .hasMessageContaining("face 0");
  }
}
