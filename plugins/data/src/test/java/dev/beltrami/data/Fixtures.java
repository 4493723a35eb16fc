package dev.beltrami.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What the tests of this module share. */
final class Fixtures {
  static final Path ROOT = Path.of(System.getProperty("beltrami.root"));
  static final Path BUNDLED = ROOT.resolve("notebooks/data");
  static final boolean CI = "true".equals(System.getenv("CI"));
  private static final String PYTHON =
      System.getenv().getOrDefault("BELTRAMI_PYTHON", "/usr/bin/python3");

  static final String GEOJSON =
      """
      {"type": "FeatureCollection", "features": [
      {"type": "Feature", "properties": {"t": 1}, "geometry": {"type": "Point", "coordinates": [20.5, -1.234]}},
      {"type": "Feature", "properties": {"name": "B", "t": 2}, "geometry": null}]}
      """;

  private static byte[] workbook;

  private Fixtures() {}

  /** Two sheets. The first has a title, and counts its dates from 1904. */
  static Path workbook(Path folder) throws Exception {
    Path file = folder.resolve("book.xlsx");
    if (workbook != null) {
      return Files.write(file, workbook);
    }
    python(
        folder,
        "openpyxl",
        List.of(
            "-c",
            """
        import datetime, openpyxl
        book = openpyxl.Workbook()
        book.epoch = datetime.datetime(1904, 1, 1)
        for row in [['Stations'], ['name', 'day', 't', 'ok'], ['A & B', datetime.date(2020, 12, 31), 1.234, True], ['C', datetime.date(1999, 1, 2), None, False]]:
            book.active.append([None] + row)
        other = book.create_sheet('Other')
        other['A1'], other['A2'] = 'x', 7
        book.save('book.xlsx')
        """));
    workbook = Files.readAllBytes(file);
    return file;
  }

  /**
   * Runs Python in the folder, and returns what it printed. Outside CI, skips without the module.
   */
  static String python(Path folder, String module, List<String> arguments) throws Exception {
    assumeTrue(
        CI
            || (Files.isExecutable(Path.of(PYTHON))
                && new ProcessBuilder(PYTHON, "-c", "import " + module).start().waitFor() == 0),
        PYTHON + " lacks " + module);
    Path errors = folder.resolve("python-errors.txt");
    Process process =
        new ProcessBuilder(
                Stream.concat(Stream.of(PYTHON, "-X", "utf8"), arguments.stream()).toList())
            .directory(folder.toFile())
            .redirectError(errors.toFile())
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(Files.readString(errors)).isZero();
    return output;
  }

  /** The notices that the action posts, a line each. */
  static String notices(Runnable action) {
    return String.join("\n", Notices.collect(action));
  }

  static void refused(
      org.assertj.core.api.ThrowableAssert.ThrowingCallable action, String... parts) {
    assertThatThrownBy(action).isInstanceOf(BeltramiException.class).hasMessageContainingAll(parts);
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new java.util.zip.GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }
}
