package dev.beltrami.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Damaged files give a result or our own exception. -Dfuzz=50 runs fifty times as many. */
class FuzzTest {
  private static final byte[] TELLING =
      "\0\1\177\n\r\t ,;\"#.-09e".getBytes(StandardCharsets.ISO_8859_1);

  @TempDir Path folder;

  /** Damages the first bytes of a file, where its structure is. */
  private void fuzz(byte[] good, int structure, int trials, Consumer<Path> reader)
      throws IOException {
    fuzz(folder, good, structure, trials, reader);
  }

  static void fuzz(Path folder, byte[] good, int structure, int trials, Consumer<Path> reader)
      throws IOException {
    RandomGenerator random = Seeds.generator(1);
    Path file = folder.resolve("damaged");
    Set<Boolean> outcomes = new HashSet<>();
    for (int trial = 0; trial < trials * Integer.getInteger("fuzz", 1); trial++) {
      byte[] bytes =
          Arrays.copyOf(good, trial % 5 == 0 ? random.nextInt(1, good.length) : good.length);
      for (int flip = trial % 4; flip > 0; flip--) {
        bytes[random.nextInt(Math.min(structure, bytes.length))] =
            random.nextBoolean()
                ? (byte) random.nextInt()
                : TELLING[random.nextInt(TELLING.length)];
      }
      // Some file systems wait for the disk when a file is overwritten.
      Files.deleteIfExists(file);
      Files.write(file, bytes);
      try {
        org.junit.jupiter.api.Assertions.assertTimeoutPreemptively(
            java.time.Duration.ofSeconds(60),
            () -> Fixtures.notices(() -> reader.accept(file)),
            "trial " + trial);
        outcomes.add(true);
      } catch (BeltramiException refusal) {
        assertThat(refusal).hasMessageContaining("damaged");
        outcomes.add(false);
      }
    }
    assertThat(outcomes).hasSize(2);
  }

  private static void readGrid(Path file) {
    Grid grid = Data.grid(file, "U");
    assertThat(grid.toString()).isNotEmpty();
    assertThat(
            (grid.hasLevels() ? grid.level(500) : grid)
                .timeMean()
                .at(new double[] {10}, new double[] {20}))
        .hasSize(1);
  }

  @Test
  void classicNetCdf() throws IOException {
    fuzz(Files.readAllBytes(Fixtures.BUNDLED.resolve("uv300.nc")), 2200, 600, FuzzTest::readGrid);
  }

  @Test
  void netCdf4() throws IOException {
    fuzz(Files.readAllBytes(Fixtures.BUNDLED.resolve("nc4uvt.nc")), 60_000, 40, FuzzTest::readGrid);
  }

  @Test
  void tables() throws IOException {
    String text =
        "Title\n# note\nname;lat;n;when;ok\n\"Zü;rich\";47,378;1;2024-01-02 03:04;true\nOrly;1.048,7;;2024-01-03;false\nPerth;-3e1;12345678901;NA;\n";
    for (byte[] good :
        List.of(
            text.getBytes(StandardCharsets.UTF_8),
            text.getBytes(StandardCharsets.UTF_16),
            Fixtures.gzip(text.getBytes(StandardCharsets.UTF_8)),
            "# x y\n1 2.5\n3 4\n".getBytes(StandardCharsets.UTF_8),
            Fixtures.GEOJSON.getBytes(StandardCharsets.UTF_8),
            "name      x    day\nOld Town  1.5  31/01/2024\nAsh            01/02/2024\n"
                .getBytes(StandardCharsets.UTF_8),
            "a,b\n1,2\n".getBytes(StandardCharsets.UTF_8))) {
      fuzz(
          good,
          good.length,
          300,
          file -> assertThat(TableDisplay.text(Data.table(file))).isNotEmpty());
    }
  }

  @Test
  void arrays() throws IOException {
    Path file = folder.resolve("good.npy");
    Data.write(new double[][] {{1, 2}, {3, 4}}, file);
    fuzz(
        Files.readAllBytes(file),
        80,
        1000,
        damaged -> assertThat(Data.array(damaged).values()).hasSizeLessThan(100));
  }

  @Test
  void workbooks() throws Exception {
    byte[] good = Files.readAllBytes(Fixtures.workbook(folder));
    fuzz(good, good.length, 200, file -> assertThat(Data.table(file).rowCount()).isPositive());
  }
}
