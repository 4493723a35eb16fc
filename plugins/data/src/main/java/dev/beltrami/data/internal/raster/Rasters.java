package dev.beltrami.data.internal.raster;

import dev.beltrami.data.internal.io.Targets;
import java.nio.file.Path;
import java.util.List;
import tech.tablesaw.api.Table;

/** The formats in which the table of a regular grid can be saved. */
public final class Rasters {
  public static final List<String> ENDINGS = List.of("nc", "tif", "tiff");

  private Rasters() {}

  /** Atomically, in the format of one of the {@link #ENDINGS}. */
  public static void write(Table table, Path file, String ending) {
    GridTable grid = new GridTable(table);
    Targets.write(
        file, ending.equals("nc") ? new NetCdfWriter(grid)::write : new GeoTiffWriter(grid)::write);
  }
}
