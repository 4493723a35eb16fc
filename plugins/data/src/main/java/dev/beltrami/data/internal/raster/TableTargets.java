package dev.beltrami.data.internal.raster;

import dev.beltrami.data.internal.io.Targets;
import dev.beltrami.data.internal.output.TableWriter;
import java.nio.file.Path;
import java.util.List;
import tech.tablesaw.api.Table;

/** Saves a table as a raster or as text, by the ending of the file's name. */
public final class TableTargets {
  private TableTargets() {}

  /** After any failure, the file is as it was. */
  public static void write(Table table, Path file) {
    Targets.write(
        file,
        switch (Targets.ending(file, "A table", List.of("csv", "md", "tex", "nc", "tif", "tiff"))) {
          case "csv" -> out -> TableWriter.CSV.write(table, out);
          case "md" -> out -> TableWriter.MARKDOWN.write(table, out);
          case "tex" -> out -> TableWriter.LATEX.write(table, out);
          case "nc" -> new NetCdfWriter(new GridTable(table))::write;
          default -> new GeoTiffWriter(new GridTable(table))::write;
        });
  }
}
