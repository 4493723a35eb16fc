package dev.beltrami.data;

import dev.beltrami.Seeds;
import dev.beltrami.mesh.Mesh;
import java.io.IOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * Shows how the time and memory of reading grow, to ten million rows and to ten times the dragon:
 * {@code scripts/bench --java plugins/data/src/test/java/dev/beltrami/data/ReadingBenchmark.java}.
 */
public final class ReadingBenchmark {
  /** What was read last, held here so that it is not collected before it is weighed. */
  static Object kept = "";

  private ReadingBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createTempDirectory("beltrami-reading");
    Path table = folder.resolve("stations.csv");
    Path mesh = folder.resolve("sheet.obj");
    Path binary = folder.resolve("sheet.ply");
    try {
      // Not shown: it warms the JIT up, and the memory that compiled this file is freed during it.
      writeTable(table, 100_000);
      measure("", table, Data::table);
      for (int rows : new int[] {1_000_000, 10_000_000}) {
        writeTable(table, rows);
        System.out.println(measure(rows + " rows", table, Data::table));
      }
      for (int side : new int[] {100, 317, 1001}) {
        writeMesh(mesh, side);
        System.out.println(measure(side * side + " vertices", mesh, Mesh::read));
        Data.fieldsOn(Mesh.read(mesh)).write(binary);
        System.out.println(measure(side * side + " vertices", binary, Mesh::read));
      }
    } finally {
      for (Path file : List.of(table, mesh, binary, folder)) {
        Files.deleteIfExists(file);
      }
    }
  }

  private static void writeTable(Path file, int rows) throws IOException {
    RandomGenerator random = Seeds.generator(1);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("station,latitude,longitude,temperature\n");
      for (int row = 0; row < rows; row++) {
        out.write(
            "S"
                + random.nextInt(10_000)
                + ","
                + random.nextInt(-900_000, 900_000) / 1e4
                + ","
                + random.nextInt(3_600_000) / 1e4
                + ","
                + random.nextInt(-4000, 4000) / 1e2
                + "\n");
      }
    }
  }

  private static void writeMesh(Path file, int side) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int vertex = 0; vertex < side * side; vertex++) {
        out.write(
            "v "
                + (float) Math.floorDiv(vertex, side) / side
                + " "
                + (float) (vertex % side) / side
                + " "
                + (float) Math.sin(vertex) / side
                + "\n");
      }
      for (int vertex = 1; vertex <= side * (side - 1); vertex++) {
        if (vertex % side != 0) {
          out.write(
              "f %1$s %2$s %3$s\nf %1$s %3$s %4$s\n"
                  .formatted(vertex, vertex + 1, vertex + side + 1, vertex + side));
        }
      }
    }
  }

  private static String measure(String size, Path file, Function<Path, Object> reader)
      throws IOException {
    kept = "";
    long before = liveBytes();
    long start = System.nanoTime();
    kept = reader.apply(file);
    double seconds = (System.nanoTime() - start) / 1e9;
    return String.format(
        Locale.ROOT,
        "%-13s %17s %7.1f MB on disk %6.2f s %7.1f MB kept",
        file.getFileName(),
        size,
        Files.size(file) / 1e6,
        seconds,
        (liveBytes() - before) / 1e6);
  }

  private static long liveBytes() {
    // The serial collector leaves some dead objects in place, three times out of four.
    for (int collection = 0; collection < 4; collection++) {
      System.gc();
    }
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
