package dev.beltrami.data;

import static dev.beltrami.data.Fixtures.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.beltrami.data.internal.io.Slab;
import dev.beltrami.data.internal.netcdf.NetCdf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against Python's netCDF4, on files that it writes and on files of other tools. */
class NetCdfTest {
  private static final Path SHARED = Fixtures.ROOT.resolve("../shared").normalize();
  @TempDir static Path folder;
  private static List<Path> samples = List.of();
  private static List<String> answers = List.of();

  @BeforeAll
  static void askPython() throws Exception {
    try (Stream<Path> files =
        Files.walk(Files.isDirectory(SHARED) ? SHARED.toRealPath() : Fixtures.BUNDLED)) {
      samples =
          files
              .filter(
                  file ->
                      file.toString()
                          .matches(".*/(bundle|samples|wind|data|files)/[^/]*\\.(nc|cdf)"))
              .toList();
    }
    answers =
        Fixtures.python(
                folder,
                "netCDF4",
                Stream.concat(
                        Stream.of(
                            Fixtures.ROOT.resolve("plugins/data/src/test/python/grids.py"), folder),
                        samples.stream())
                    .map(Path::toString)
                    .toList())
            .lines()
            .toList();
  }

  @Test
  void everyVariableOfEveryFileAgrees() {
    assertThat(answers).hasSizeGreaterThan(100);
    assertThat(samples).hasSizeGreaterThanOrEqualTo(Fixtures.CI ? 29 : 3);
    Map<String, NetCdf> files = new HashMap<>();
    for (String answer : answers) {
      String[] parts = answer.split("\t", -1);
      NetCdf file = files.computeIfAbsent(parts[0], name -> new NetCdf(Path.of(name)));
      Grid grid = Grid.of(file, file.variable(parts[1]));
      NumpyArray expected = Data.array(Path.of(parts[3]));
      String label = parts[0] + " " + parts[1];
      assertThat(String.join(" ", grid.dimensions())).as(label).isEqualTo(parts[2]);
      assertArrayEquals(expected.shape(), grid.shape(), label);
      assertArrayEquals(expected.values(), grid.values(), 0, label);
      for (int axis = 0; axis < expected.shape().length && expected.shape()[axis] > 0; axis++) {
        int length = expected.shape()[axis];
        long stride = Slab.strides(expected.shape(), 1)[axis];
        double[] all = expected.values();
        assertArrayEquals(
            IntStream.range(0, all.length)
                .filter(cell -> cell / stride % length == length / 2)
                .mapToDouble(cell -> all[cell])
                .toArray(),
            grid.select(grid.dimensions().get(axis), length / 2).values(),
            0,
            label);
      }
      if (!parts[4].isEmpty()) {
        assertThat(
                grid.times().stream()
                    .map(time -> time.length() == 16 ? time + ":00" : time)
                    .collect(Collectors.joining(" ")))
            .as(label)
            .isEqualTo(parts[4]);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"NETCDF3_CLASSIC", "NETCDF3_64BIT_DATA", "NETCDF4"})
  void levelsInPascalsDatesAndMeansWorkInAnyOrderOfDimensions(String kind) {
    Grid plane = Data.grid(folder.resolve(kind + ".nc"), "PLANE");
    double[] latitudes = {45, -12};
    double[] longitudes = {30, -150};
    assertThat(plane.levels()).containsExactly(850, 500);
    assertThat(plane.dates().get(1)).isEqualTo(LocalDateTime.of(2010, 2, 1, 0, 0));
    assertArrayEquals(
        new double[] {2500.453, 2499.901},
        plane.level(500).time("2010-02-01 06").at(latitudes, longitudes),
        1e-10);
    assertArrayEquals(
        new double[] {850.453, 849.901},
        plane.time("2010-01").level(850).at(latitudes, longitudes),
        1e-10);
    assertArrayEquals(
        new double[] {1500.453, 1499.901},
        plane.timeMean().level(500).at(latitudes, longitudes),
        1e-10);
    assertArrayEquals(plane.time(plane.dates().get(1)).values(), plane.timeMean().values(), 1e-10);
    refused(() -> plane.time("2010-02"), "2 times in 2010-02");
    assertThat(plane.time(LocalDate.of(2010, 1, 31)).times()).containsExactly("2010-01-31T18:00");
    assertThat(plane.time(OffsetDateTime.parse("2010-02-01T03:00+09:00")).times())
        .containsExactly("2010-01-31T18:00");
    refused(() -> plane.time(YearMonth.of(2010, 2)), "2 times in 2010-02");
    refused(() -> plane.time("2011"), "no time in 2011", "2010-01-31T18:00 to 2010-02-01T06:00");
    refused(() -> plane.time("1/2/2010"), "is not a date");
    refused(() -> plane.time(3), "no index 3 of time");
    refused(() -> plane.level(850).level(500), "no level at 500 hPa. It has 850.");
    refused(() -> plane.time(0).at(latitudes, longitudes), "2 values of plev", "level(hPa)");
  }

  @Test
  void aMeanSaysWhereItLeavesTimesOut() {
    Grid grid = Data.grid(folder.resolve("NETCDF4.nc"), "short");
    assertThat(
            Fixtures.notices(
                () -> assertArrayEquals(grid.time(0).values(), grid.timeMean().values(), 0)))
        .contains("In 15 of 15 cells");
  }

  @Test
  void oneSliceOfTerabytesIsReadAndTheWholeIsRefused() {
    Grid grid = Data.grid(folder.resolve("terabytes.sparse"), "u");
    assertThat(Arrays.stream(grid.time(400_000).values()).sum()).isEqualTo(3e6);
    assertThat(grid.time(7).values()[0]).isNaN();
    Grid classic = Data.grid(folder.resolve("gigabytes.sparse"), "u");
    assertThat(Arrays.stream(classic.time(1500).values()).sum()).isEqualTo(3e6);
    refused(classic::values, "needs 12.0 GB");
    refused(grid::values, "5e11 values", "Select a time or a level first");
    refused(() -> grid.select("x", 0).values(), "needs 4.00 GB", "-Xmx");
  }

  @Test
  void aChunkThatFailsItsChecksumIsRefused() {
    refused(
        () -> Data.grid(folder.resolve("checksum.broken"), "u").values(),
        "checksum.broken",
        "fails its checksum");
  }

  @Test
  void aDamagedVariableBlocksNoOther() {
    Path file = folder.resolve("attribute.broken");
    assertThat(
            Fixtures.notices(() -> assertThat(Data.grid(file, "u").values()).containsExactly(1, 2)))
        .contains("[v] cannot be read");
    refused(() -> Data.grid(file, "v"), "damaged");
    assertThat(Data.grid(folder.resolve("crowded.nc"), "noted").units()).isEqualTo("°C");
  }

  @Test
  void damagedIndicesAndHeapsGiveValuesOrOurOwnError() throws IOException {
    byte[] good = Files.readAllBytes(folder.resolve("latest.h5"));
    FuzzTest.fuzz(
        folder,
        good,
        12_000,
        40,
        file ->
            List.of("deflated", "sideways", "fixed", "implicit")
                .forEach(name -> assertThat(Data.grid(file, name).values()).isNotEmpty()));
  }

  @Test
  void timesAndLevelsAreFoundWhereFilesReallyKeepThem() {
    assumeTrue(Fixtures.CI || Files.isDirectory(SHARED), "The sample files are not in " + SHARED);
    Path files = SHARED.resolve("faults/files");
    Grid ocean = Data.grid(files.resolve("n-aux-time.nc"), "t");
    assertThat(ocean.time("2021-02").values()).containsExactly(4, 5, 6, 7);
    assertThat(ocean.coordinates("time_counter")).containsExactly(0, 1);
    assertThat(Data.grid(files.resolve("n-forecast-times.nc"), "u").times())
        .containsExactly("2020-01-06T00:00", "2020-01-07T00:00");
    Grid levels = Data.grid(files.resolve("n-level-no-units.nc"), "t");
    assertThat(
            Fixtures.notices(
                () -> assertThat(levels.level(500).values()).containsExactly(4, 5, 6, 7)))
        .contains("\"level\" has no units", "hPa");
    assertThat(Data.grid(files.resolve("n-utf8-units.nc"), "u").units()).isEqualTo("°C");
    assertThat(Data.grid(files.resolve("n-packed-range.nc"), "cldc").values()).contains(0, 8);
    refused(
        () -> Data.grid(files.resolve("n-stations.nc"), "t").latitudes(), "measurements(manifold)");
  }

  @Test
  void copernicusOldAndNewAndTwoFilesOfNcepAreFoundByTheSameCalls() {
    assumeTrue(Fixtures.CI || Files.isDirectory(SHARED), "The sample files are not in " + SHARED);
    Path files = SHARED.resolve("public");
    for (Wind wind :
        List.of(
            Data.wind(files.resolve("samples/bella_lui_weather_data_ERA5.nc"))
                .level(850)
                .time("2020-02-22T18"),
            Data.wind(files.resolve("samples/euroc_2022_all_windows.nc"))
                .level(850)
                .time("2022-10-13T10:00"),
            Data.wind(files.resolve("samples/era5_1995-07-14T12.nc")).time("1995-07-14"),
            Data.wind(files.resolve("wind/eraint_uvz.nc")).level(500).time(1),
            Data.wind(
                    files.resolve("wind/uwnd_202201_mon_mean.nc"),
                    files.resolve("wind/vwnd_202201_mon_mean.nc"))
                .level(500)
                .time("2022-02"))) {
      double[] longitudes = wind.east().longitudes();
      int cell = 2 * longitudes.length + 3;
      assertThat(
              wind.at(
                      new double[] {wind.east().latitudes()[2]},
                      new double[] {longitudes[3] - 360})[0])
          .containsExactly(wind.east().values()[cell], wind.north().values()[cell]);
    }
    refused(() -> Data.wind(files.resolve("wind/uwnd_202201_mon_mean.nc")), "[uwnd]", "two files");
  }
}
