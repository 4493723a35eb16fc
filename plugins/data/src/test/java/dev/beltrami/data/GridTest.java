package dev.beltrami.data;

import static dev.beltrami.data.Fixtures.BUNDLED;
import static dev.beltrami.data.Fixtures.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Seeds;
import dev.beltrami.data.internal.grid.Bilinear;
import dev.beltrami.data.internal.io.NumberType;
import dev.beltrami.data.internal.io.Source;
import dev.beltrami.data.internal.netcdf.CfTime;
import dev.beltrami.data.internal.netcdf.Variable;
import dev.beltrami.geometry.Points;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GridTest {
  @TempDir Path folder;

  private static Bilinear map(double[] latitudes, double[] longitudes, DoubleBinaryOperator field) {
    return new Bilinear(
        "the map",
        latitudes,
        longitudes,
        Arrays.stream(latitudes)
            .flatMap(
                latitude ->
                    Arrays.stream(longitudes)
                        .map(longitude -> field.applyAsDouble(latitude, longitude)))
            .toArray(),
        true);
  }

  private static double at(Bilinear map, double latitude, double longitude) {
    return map.at(new double[] {latitude}, new double[] {longitude})[0];
  }

  /** Linear between multiples of 90° of longitude, so that interpolation is exact. */
  private static double tent(double latitude, double longitude) {
    return (100 + latitude) * Math.abs(Math.IEEEremainder(longitude - 90, 360));
  }

  @Test
  void everyLayoutOfAGlobalGridGivesTheSameField() {
    RandomGenerator random = Seeds.generator(1);
    for (double[] latitudes :
        List.of(new double[] {-90, -20, 10, 90}, new double[] {90, 45, 0, -90})) {
      for (double[] longitudes :
          List.of(
              new double[] {0, 90, 180, 270},
              new double[] {-180, -90, 0, 90, 180},
              new double[] {0, 90, 180, -90},
              new double[] {270, 180, 90, 0},
              new double[] {-90, 0, 90, 180, 270, 360},
              new double[] {0, 10, 90, 180, 270, 360})) {
        Bilinear map = map(latitudes, longitudes, GridTest::tent);
        for (int trial = 0; trial < 100; trial++) {
          double latitude = random.nextDouble(-90, 90);
          double longitude = trial < 13 ? 90 * (trial - 6) : random.nextDouble(-720, 720);
          assertThat(at(map, latitude, longitude))
              .isCloseTo(tent(latitude, longitude), within(1e-8));
        }
      }
    }
  }

  @Test
  void aRegionMayStraddleAnySeamAndIsNeverExtrapolated() {
    for (double[] longitudes :
        List.of(new double[] {350, 0, 10}, new double[] {-10, 0, 10}, new double[] {0, 10, 350})) {
      Bilinear map = map(new double[] {80, 88}, longitudes, GridTest::tent);
      assertThat(at(map, 81, 355)).isCloseTo(tent(81, -5), within(1e-9));
      refused(() -> at(map, 81, 11), "Point 0", "latitudes 80 to 88 and longitudes -10 to 10");
      refused(() -> at(map, 89, 0), "is outside");
      refused(() -> at(map, 120, 0), "swapped");
      refused(() -> at(map, 81, Double.NaN), "NaN");
    }
    assertThat(at(map(new double[] {0, 1}, new double[] {170, 180, -170}, GridTest::tent), 0, 185))
        .isCloseTo(tent(0, 185), within(1e-9));
  }

  @Test
  void onlyAGlobalGridReachesThePolesAndDoesSoWithItsLastRow() {
    double[] longitudes = {0, 90, 180, 270};
    assertThat(at(map(new double[] {-60, 0, 60}, longitudes, GridTest::tent), 90, 45))
        .isEqualTo(tent(60, 45));
    refused(
        () -> at(map(new double[] {-30, 0, 30}, longitudes, GridTest::tent), 31, 45),
        "latitudes -30 to 30");
  }

  @Test
  void aMissingCellSpoilsOnlyThePointsThatNeedIt() {
    Bilinear map =
        map(
            new double[] {0, 1},
            new double[] {0, 1, 2},
            (latitude, longitude) -> longitude == 2 ? Double.NaN : 5);
    assertThat(at(map, 0.5, 1 + 1e-14)).isEqualTo(5);
    assertThat(at(map, 0.5, 1.5)).isNaN();
  }

  @Test
  void theBundledWindsAreReadAtPointsOfASphere() {
    for (String name : List.of("nc4uvt.nc", "uv300.nc", "941110_UV.cdf")) {
      Wind all = Data.wind(BUNDLED.resolve(name));
      Wind wind = (all.hasLevels() ? all.level(500) : all).time(all.timeCount() - 1);
      double[] longitudes = wind.east().longitudes();
      Points point =
          Sphere.of(2)
              .latLon(new double[] {wind.east().latitudes()[40]}, new double[] {longitudes[5]});
      assertThat(wind.at(point)[0])
          .containsExactly(
              wind.east().values()[40 * longitudes.length + 5],
              wind.north().values()[40 * longitudes.length + 5]);
      assertThat(
              Arrays.stream(wind.east().at(Sphere.of(2).randomPoints(2000, 1)))
                  .allMatch(Double::isFinite))
          .isTrue();
      refused(() -> wind.at(Torus.of(2).randomPoints(1, 1)), "Geographic");
    }
    Grid months = Data.grid(BUNDLED.resolve("uv300.nc"), "u");
    assertThat(months.times()).containsExactly("month 1", "month 7");
    refused(() -> months.time("1999-07"), "no calendar dates", "index");
    refused(() -> Wind.of(months.time(0), months.time(1)), "differ in their times");
    refused(() -> Data.grid(BUNDLED.resolve("uv300.nc"), "w"), "\"w\"", "[gw, U, V]");
  }

  @Test
  void datesWrittenAsDigitsAreDatesAndMonthsSinceAreNot() {
    assertThat(CfTime.decode(new double[] {20100201}, "1", "", "date").orElseThrow().get(0))
        .hasToString("2010-02-01T00:00");
    assertThat(
            CfTime.decode(new double[] {20100201.25}, "day as %Y%m%d.%f", "", "time")
                .orElseThrow()
                .get(0))
        .hasToString("2010-02-01T06:00");
    assertThat(CfTime.decode(new double[] {1}, "months since 2010-01-01", "", "time")).isEmpty();
    refused(
        () ->
            CfTime.decode(new double[] {59}, "days since 2010-01-01", "360_day", "time")
                .orElseThrow()
                .get(0)
                .toDateTime(),
        "2010-02-30");
  }

  /** The values of a variable of 16-bit integers, whose attributes are of one type. */
  private static double[] unpacked(
      NumberType type, double scale, double offset, List<Double> range, double... stored) {
    return new Variable(
            new Source(BUNDLED.resolve("uv300.nc")),
            "u",
            List.of("x"),
            new int[] {stored.length},
            NumberType.INT16,
            Map.of(
                "scale_factor", new Variable.Attribute("", List.of(scale), type),
                "add_offset", new Variable.Attribute("", List.of(offset), type),
                "valid_range", new Variable.Attribute("", range, type)),
            (box, target) -> System.arraycopy(stored, 0, target, 0, stored.length))
        .values();
  }

  @Test
  void aRangeOfFloatsOnPackedIntegersIsMeantForTheUnpackedValues() {
    assertArrayEquals(
        new double[] {150, Double.NaN},
        unpacked(NumberType.FLOAT32, 0.5, 0, List.of(-125.0, 160.0), 300, 400),
        0);
  }

  @Test
  void valuesThatWerePackedFromTheEndsOfTheRangeAreValid() {
    for (NumberType type : List.of(NumberType.FLOAT32, NumberType.FLOAT64)) {
      // 0 and 1 are packed as −33 and 300. One offset puts the first below 0, one the last above 1.
      for (double offset : new double[] {0.0986, 0.1004}) {
        assertArrayEquals(
            new double[] {Double.NaN, 0, 1, Double.NaN},
            unpacked(type, 0.003, offset, List.of(0.0, 1.0), -34, -33, 300, 301),
            0.0015);
      }
    }
  }

  @Test
  void filesOfOtherKindsAreNamedWithTheCure() throws IOException {
    for (Map.Entry<String, String> kind :
        Map.of(
                "GRIB\0\0\0\2",
                "grib_to_netcdf",
                "HTXA50 ECMF\r\r\nGRIB\0\1\0\1",
                "GRIB",
                "PK\3\4data",
                "ZIP",
                "<html>",
                "web page",
                "a,b",
                "not a NetCDF",
                "",
                "empty")
            .entrySet()) {
      Path file = Files.writeString(folder.resolve("era5.nc"), kind.getKey());
      refused(() -> Data.grid(file, "u"), "era5.nc", kind.getValue());
    }
    for (Map.Entry<String, String> kind :
        Map.of(
                "II*\0",
                "GeoTIFF",
                "MM\0+",
                "gdal_translate",
                "\16\3\23\1",
                "HDF4",
                "NCOLS 3\r\nNROWS 2\r\nXLLCORNER 0",
                "Esri ASCII",
                "EHFA_HEADER_TAG",
                "ERDAS",
                "DSAA\n3 2",
                "Surfer",
                "netcdf a {",
                "ncgen",
                " ".repeat(6000) + "GRIB\0\1\0\1",
                "cdo")
            .entrySet()) {
      Path file = Files.writeString(folder.resolve("raster"), kind.getKey());
      refused(() -> Data.grid(file, "u"), kind.getValue());
    }
    Path store = Files.createDirectory(folder.resolve("store"));
    Files.writeString(store.resolve(".zgroup"), "{}");
    refused(() -> Data.grid(store, "u"), "Zarr", "gdalmdimtranslate");
    Files.writeString(folder.resolve("dem.hdr"), "NROWS 1");
    refused(
        () -> Data.grid(Files.writeString(folder.resolve("dem.bil"), "12"), "u"),
        "raw raster",
        "in.bil");
    refused(() -> Data.grid(folder.resolve("absent.nc"), "u"), "There is no file", "absent.nc");
    refused(() -> Data.grid(folder, "u"), "folder");
  }

  @ParameterizedTest
  @ValueSource(strings = {"uv300.nc", "nc4uvt.nc"})
  void aFileThatWasCutShortOrReplacedIsRefused(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(BUNDLED.resolve(name));
    Path file = Files.write(folder.resolve(name), bytes);
    Grid grid = Data.grid(file, "U");
    Files.write(file, Arrays.copyOf(bytes, bytes.length - 1000));
    refused(grid::values, "changed since it was opened");
    refused(() -> Data.grid(file, "U"), name, "cut short");
  }
}
