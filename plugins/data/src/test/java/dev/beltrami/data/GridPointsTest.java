package dev.beltrami.data;

import static dev.beltrami.data.Fixtures.notices;
import static dev.beltrami.data.Fixtures.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The points of grids of every kind, against the places that Python put into them. */
class GridPointsTest {
  private static final Sphere SPHERE = Sphere.of(2);
  private static final Manifold LINE = Euclidean.of(1);
  private static final Product SPACE_TIME = Product.of(SPHERE, LINE);
  @TempDir static Path folder;

  @BeforeAll
  static void writeFiles() throws Exception {
    Fixtures.python(
        folder,
        "netCDF4, osgeo",
        List.of(
            Fixtures.ROOT.resolve("plugins/data/src/test/python/places.py").toString(),
            folder.toString()));
  }

  private static Grid grid(String name) {
    return Data.grid(folder.resolve(name + ".nc"), "v");
  }

  private static double[] column(double[][] rows, int column) {
    return Arrays.stream(rows).mapToDouble(row -> row[column]).toArray();
  }

  @Test
  void everyKindOfGridHasItsValuesAtTheRightPlacesAndTimes() throws IOException {
    List<String> names;
    try (Stream<Path> files = Files.list(folder)) {
      names =
          files
              .map(file -> file.getFileName().toString())
              .filter(name -> name.endsWith(".npy"))
              .map(name -> name.replace(".npy", ""))
              .sorted()
              .toList();
    }
    assertThat(names).hasSizeGreaterThan(50);
    assertAll(names.stream().map(name -> () -> check(name)));
  }

  private static void check(String name) {
    double[][] truth = Data.array(folder.resolve(name + ".npy")).rows();
    assertThat(
            notices(
                () -> {
                  Measurements data = grid(name).measurements(SPACE_TIME);
                  assertArrayEquals(column(truth, 3), data.values(), 0, name);
                  // To 6 cm on the Earth
                  assertArrayEquals(
                      SPHERE.latLon(column(truth, 0), column(truth, 1)).flat(),
                      SPACE_TIME.project(data.points(), 0).flat(),
                      1e-8,
                      name);
                  assertArrayEquals(
                      column(truth, 2), SPACE_TIME.project(data.points(), 1).flat(), 1e-12, name);
                }))
        .as(name)
        .contains("1 have no value");
  }

  @Test
  void aSliceOrAMeanKeepsItsPlaces() {
    Points last = grid("wrf").time("1970-01-11T03").measurements(SPHERE).points();
    assertThat(last.categories("Times (text)")).hasSize(6).containsOnly("1970-01-11T03:00");
    assertThat(grid("wrf").timeMean().measurements(SPHERE).points().flat()).isEqualTo(last.flat());
    assertThat(grid("contiguous").select("obs", 3).measurements(SPHERE).points().column("lat"))
        .containsExactly(61);
    refused(() -> grid("track").timeMean().measurements(SPHERE), "lat changes with time");
    refused(() -> grid("contiguous").timeMean().measurements(SPHERE), "changes with time");
    refused(() -> grid("stations").timeMean().measurements(SPACE_TIME), "takes 3 coordinates");
  }

  @Test
  void aForecastHasItsValidTimesOnceItsStepIsChosen() {
    assertThat(grid("forecast").select("step", 2).times())
        .containsExactly("1970-01-13T00:00", "1970-01-14T00:00");
    assertThat(notices(() -> grid("forecast").times())).contains("valid_time", "[step]");
  }

  @Test
  void stationsAreNamedAndRepeatedPointsAreSaid() {
    assertThat(grid("contiguous").measurements(SPACE_TIME).points().categories("name"))
        .containsExactly("Sydney", "Ocean", "Ocean", "Ocean", "Ocean");
    assertThat(grid("indexed").measurements(SPACE_TIME).points().categories("name"))
        .containsExactly("Ocean", "Boké", "Boké", "Sydney", "Ocean");
    Measurements first = grid("stations").time(0).measurements(SPHERE);
    assertThat(first.points().categories("station")).containsExactly("Sydney", "Boké", "Ocean");
    assertThat(grid("stations").time(1).measurements(SPHERE).rows()).containsExactly(1, 2);
    for (String name : List.of("stations", "contiguous", "profiles")) {
      assertThat(notices(() -> grid(name).measurements(SPHERE))).contains("the same point");
    }
    for (String name : List.of("track", "swath")) {
      assertThat(notices(() -> grid(name).measurements(SPHERE))).doesNotContain("the same point");
    }
  }

  @Test
  void factorsTakeTheirCoordinatesInAnyOrderOrByName() {
    Product backwards = Product.of(LINE, SPHERE, LINE);
    Points deep = grid("profiles").measurements(backwards).points();
    assertThat(backwards.project(deep, 0).flat()).isEqualTo(deep.column("time"));
    assertThat(backwards.project(deep, 2).flat()).containsExactly(5, 5, 5, 5, 20);
    assertThat(grid("profiles").measurements(SPACE_TIME, "lat", "lon", "depth").points().column(3))
        .containsExactly(5, 5, 5, 5, 20);
    assertThat(
            grid("lcc-sphere").measurements(Product.of(LINE, Euclidean.of(2))).points().rows()[0])
        .containsExactly(10.5, -300, 450);
    assertThat(grid("one-station").measurements(LINE).points().coordinate(0, 0)).isEqualTo(10);
    assertThat(
            notices(
                () ->
                    assertThat(grid("track").measurements(Euclidean.of(2)).points().rows()[0])
                        .containsExactly(151, -33.5)))
        .contains("in degrees");
    refused(() -> grid("profiles").measurements(SPHERE, "lon", "lat"), "latitude first");
    refused(() -> grid("profiles").measurements(SPHERE, "lat"), "takes 2 coordinates");
    refused(() -> grid("wrf").measurements(SPHERE, "XLAT_U", "XLONG"), "cannot be a coordinate");
    refused(
        () -> grid("stations").measurements(Product.of(SPHERE, Torus.of(1))), "Name the variables");
  }

  @Test
  void whatIsUnclearIsRefusedOrSaid() {
    assertThat(
            notices(
                () ->
                    assertThat(grid("impossible").measurements(SPHERE).rows())
                        .hasSize(19)
                        .doesNotContain(0)))
        .contains("1 have an impossible place", "-790.2");
    refused(() -> grid("impossible").measurements(SPHERE, "v", "lon"), "Are these degrees");
    refused(() -> grid("too-many").measurements(SPHERE), "more than the 2 samples");
    refused(() -> grid("undecided").measurements(SPHERE), "[lat_u, lat_v]");
    assertThat(
            notices(
                () ->
                    assertArrayEquals(
                        new double[] {31 + 27 * 28 / 30.0, 31 + 29 * 28 / 30.0, 59},
                        Arrays.stream(
                                grid("undecided")
                                    .measurements(SPACE_TIME, "lat_u", "lon_u", "time")
                                    .points()
                                    .column(3))
                            .distinct()
                            .toArray(),
                        1e-9)))
        .contains("360_day", "read as degrees");
  }

  @Test
  void aFitToAGridPredictsAtDates() {
    Measurements data = grid("stations").measurements(SPACE_TIME);
    var posterior =
        Gp.prior(Kernel.separable(SPACE_TIME, Matern.on(SPHERE), Matern.on(LINE).lengthScale(0.1)))
            .noise(1e-8)
            .condition(data);
    assertArrayEquals(
        new double[] {data.values()[0]},
        Data.predictions(posterior, Data.regularGrid(-33.5, -33.5, 151, 151, 1).dates("1970-01-11"))
            .doubleColumn("mean")
            .asDoubleArray(),
        1e-6);
  }

  @Test
  void aWindGivesVectors() {
    Wind wind = Data.wind(Fixtures.BUNDLED.resolve("uv300.nc")).time(1);
    Measurements data = wind.measurements(SPHERE);
    double[][] interpolated = wind.at(data.points());
    IntStream.range(0, 2)
        .forEach(
            axis ->
                assertArrayEquals(column(interpolated, axis), column(data.vectors(), axis), 1e-9));
    refused(
        () -> Wind.of(grid("north-sphere"), grid("south-sphere")).measurements(SPHERE),
        "different places");
  }

  @Test
  void damagedCoordinatesGivePointsOrOurOwnError() throws IOException {
    byte[] good = Files.readAllBytes(folder.resolve("contiguous.nc"));
    FuzzTest.fuzz(
        folder,
        good,
        good.length,
        400,
        file -> assertThat(Data.grid(file, "v").measurements(SPACE_TIME).values()).isNotEmpty());
  }
}
