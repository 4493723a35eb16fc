package dev.beltrami.data;

import static dev.beltrami.data.Fixtures.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Posterior;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

/** Predictions as NetCDF and as GeoTIFF. */
class RasterTest {
  private static final Sphere SPHERE = Sphere.of(2);
  private static final Manifold LINE = Euclidean.of(1);
  private static final Manifold PLANE = Euclidean.of(2);
  private static final Product SPACE_TIME = Product.of(SPHERE, LINE);
  private static final Table STATIONS =
      Data.newTable("stations", "lat", "lon", "date", "höhe <m>", "t")
          .row(10, 175, "2024-01-15", 1, 2.0)
          .row(-5, -170, "2024-01-20", 5, -1.0)
          .row(3, 160, "2024-01-17", 2, 0.5)
          .row(20, -160, "2024-01-16", 9, 1.5)
          .build();

  @TempDir Path folder;

  private static Posterior inTime() {
    return Gp.prior(Kernel.separable(SPACE_TIME, Matern.on(SPHERE), Matern.on(LINE).lengthScale(9)))
        .noise(0.1)
        .condition(Data.values(STATIONS, "t").atLatLon(SPACE_TIME, "date"));
  }

  private static Posterior onPlane() {
    return Gp.prior(Matern.on(PLANE).lengthScale(30))
        .noise(0.1)
        .condition(PLANE.points(new double[][] {{0, 0}, {20, 5}}), new double[] {1, -1});
  }

  private void save(String name, Table table) {
    List.of(".csv", ".nc", ".tif")
        .forEach(ending -> Data.write(table, folder.resolve(name + ending)));
  }

  private static double[] northOfTheEquator(Points points) {
    return Arrays.stream(points.column("latitude")).map(Math::sqrt).toArray();
  }

  @Test
  void xarrayAndGdalFindEveryValueInItsPlace() throws Exception {
    Posterior sloped =
        Gp.prior(Matern.on(SPHERE))
            .trend("höhe <m>")
            .noise(0.1)
            .condition(Data.values(STATIONS, "t").atLatLon(SPHERE));
    save(
        "gaps",
        Data.predictions(
            sloped,
            Data.regularGrid(-0.2, 0.3, -10.3, -10, 0.1)
                .with("höhe <m>", RasterTest::northOfTheEquator)
                .with("soil", "clay")));
    save(
        "dates",
        Data.predictions(
            inTime(),
            Data.regularGrid(-10, 20, 170, -150, 10)
                .dates("2024-01-20", "2024-01-15T06:10", "2024-01-17")));
    save(
        "day",
        Data.predictions(inTime(), Data.regularGrid(-90, 90, 0, 360, 45).dates("2024-01-20")));
    save(
        "plane",
        Data.predictions(onPlane(), Data.regularGrid("y", -5, 5, 5).along("x", 0, 30, 10)));
    assertThat(
            Fixtures.python(
                    folder,
                    "xarray, osgeo",
                    List.of(
                        Fixtures.ROOT.resolve("plugins/data/src/test/python/rasters.py").toString(),
                        "gaps",
                        "dates",
                        "day",
                        "plane"))
                .lines())
        .containsExactly("gaps " + 24 * 5, "dates " + 60 * 4, "day " + 40 * 4, "plane " + 12 * 4);
  }

  @Test
  void weReadTheNetCdfThatWeWrite() {
    Path file = folder.resolve("out.nc");
    Posterior posterior = inTime();
    for (RegularGrid grid :
        List.of(
            Data.regularGrid(-10, 20, 350, 20, 10),
            Data.regularGrid(5, 5, 170, -170, 5),
            Data.regularGrid(5, 5, 7, 7, 1))) {
      Data.write(Data.predictions(posterior, grid.dates("2024-01-20", "2024-01-15T06:10")), file);
      Grid mean = Data.grid(file, "mean");
      assertThat(mean.dimensions()).containsExactly("time", "latitude", "longitude");
      assertThat(mean.times()).containsExactly("2024-01-15T06:10", "2024-01-20T00:00");
      Measurements again = mean.measurements(SPACE_TIME);
      assertArrayEquals(posterior.mean(again.points()), again.values(), 1e-9);
    }
    assertThat(Data.variables(file))
        .containsExactly("mean", "sd", "observation_2_5", "observation_97_5");
    Data.write(
        Data.predictions(onPlane(), Data.regularGrid("u", 0, 30, 10).along("v", -5, 5, 5)), file);
    Measurements flat = Data.grid(file, "sd").measurements(PLANE);
    assertArrayEquals(onPlane().standardDeviation(flat.points()), flat.values(), 1e-12);
  }

  @Test
  void whatIsNoRasterIsRefusedAndLeavesTheFileAlone() throws IOException {
    Path file = Files.writeString(folder.resolve("out.tif"), "before");
    RegularGrid grid = Data.regularGrid(0, 20, 0, 30, 10);
    Table table = Data.predictions(inTime(), grid.dates("2024-01-20"));
    refused(() -> Data.write(table.dropRows(5), file), "not a regular grid");
    refused(() -> Data.write(table.sortOn("mean"), file), "not a regular grid");
    refused(() -> Data.write(STATIONS, file), "not a regular grid");
    refused(
        () -> Data.write(Data.predictions(inTime(), grid.dates("2024-01-20", "2024-01-20")), file),
        "each date once");
    refused(
        () -> Data.write(table.dropWhere(table.doubleColumn("longitude").isEqualTo(10)), file),
        "even steps");
    refused(
        () ->
            Data.write(
                Data.predictions(inTime(), Data.regularGrid(0, 0, 0, 0, 1).dates("2024-01-20")),
                file),
        "even steps");
    assertThat(file).hasContent("before");
  }
}
