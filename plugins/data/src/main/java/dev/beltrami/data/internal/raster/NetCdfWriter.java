package dev.beltrami.data.internal.raster;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Writes a raster by the CF conventions, in NetCDF's classic format with 64-bit offsets. */
final class NetCdfWriter {
  private static final int CHARACTER = 2;
  private static final int DOUBLE = 6;
  private static final int DIMENSIONS = 10;
  private static final int VARIABLES = 11;
  private static final int ATTRIBUTES = 12;
  private static final String WGS84 =
      "GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\",SPHEROID[\"WGS 84\",6378137,298.257223563]],PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433],AUTHORITY[\"EPSG\",\"4326\"]]";

  /** A variable of doubles. Its attributes are strings and doubles. */
  private record Written(
      String name,
      List<Integer> dimensions,
      Map<String, Object> attributes,
      int size,
      Supplier<double[]> values) {}

  private final GridTable grid;
  private final Set<String> taken = new HashSet<>();
  private final List<Written> variables = new ArrayList<>();
  private final Map<String, Object> global = new LinkedHashMap<>();

  NetCdfWriter(GridTable grid) {
    this.grid = grid;
    IntStream.range(0, grid.axes.size()).forEach(this::addAxis);
    String mapping = grid.isGeographic() ? name("crs") : "";
    if (!mapping.isEmpty()) {
      variables.add(
          new Written(
              mapping,
              List.of(),
              attributes(
                  "grid_mapping_name",
                  "latitude_longitude",
                  "semi_major_axis",
                  6378137.0,
                  "inverse_flattening",
                  298.257223563,
                  "crs_wkt",
                  WGS84),
              1,
              () -> new double[1]));
    }
    int[] rows = GridTable.rows(grid.axes);
    if (8.0 * rows.length >= 0x1p32) {
      throw new BeltramiException(
          "A variable of this NetCDF format holds at most 536 million values, and the grid has "
              + rows.length
              + ". Write it in parts.");
    }
    for (String layer : grid.layers) {
      Map<String, Object> attributes = attributes("long_name", layer, "_FillValue", Double.NaN);
      if (!mapping.isEmpty()) {
        attributes.put("grid_mapping", mapping);
      }
      variables.add(
          new Written(
              name(layer),
              IntStream.range(0, grid.axes.size()).boxed().toList(),
              attributes,
              rows.length,
              () -> {
                double[] values = grid.values(layer);
                return Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
              }));
    }
    global.putAll(attributes("Conventions", "CF-1.8", "title", grid.title, "source", "Beltrami"));
    taken.addAll(List.of("conventions", "title", "source"));
    grid.constants.forEach((column, text) -> global.put(name(column), text));
  }

  private void addAxis(int index) {
    RasterAxis axis = grid.axes.get(index);
    int fromEnd = grid.axes.size() - index;
    Map<String, Object> attributes = attributes("long_name", axis.name());
    // Whole numbers are decoded exactly by every reader.
    boolean seconds =
        axis.dates() && Arrays.stream(axis.values()).anyMatch(day -> day != Math.rint(day));
    if (axis.dates()) {
      attributes.putAll(
          attributes(
              "standard_name",
              "time",
              "axis",
              "T",
              "units",
              (seconds ? "seconds" : "days") + " since 1970-01-01 00:00:00",
              "calendar",
              "proleptic_gregorian"));
    } else if (axis.name().equals(GridTable.LATITUDE) || axis.name().equals(GridTable.LONGITUDE)) {
      boolean north = axis.name().equals(GridTable.LATITUDE);
      attributes.putAll(
          attributes(
              "standard_name",
              axis.name(),
              "axis",
              north ? "Y" : "X",
              "units",
              north ? "degrees_north" : "degrees_east"));
    } else if (fromEnd <= 2 && grid.axes.stream().filter(other -> !other.dates()).count() > 1) {
      attributes.putAll(
          attributes(
              "standard_name",
              "projection_" + (fromEnd == 1 ? "x" : "y") + "_coordinate",
              "axis",
              fromEnd == 1 ? "X" : "Y"));
    }
    variables.add(
        new Written(
            name(axis.dates() ? "time" : axis.name()),
            List.of(index),
            attributes,
            axis.size(),
            () ->
                Arrays.stream(axis.values())
                    .map(value -> seconds ? Math.rint(value * 86_400_000) / 1000 : value)
                    .toArray()));
  }

  private static Map<String, Object> attributes(Object... pairs) {
    Map<String, Object> attributes = new LinkedHashMap<>();
    for (int index = 0; index < pairs.length; index += 2) {
      attributes.put((String) pairs[index], pairs[index + 1]);
    }
    return attributes;
  }

  /**
   * CF's names begin with a letter, have only letters, digits and underscores, and differ in more
   * than case.
   */
  private String name(String column) {
    String plain =
        Normalizer.normalize(column, Normalizer.Form.NFD)
            .replaceAll("\\p{M}", "")
            .replaceAll("[^A-Za-z0-9]+", "_")
            .replaceAll("^_|_$", "")
            .replaceFirst("^(?![A-Za-z])", "v")
            .replaceFirst("(.{200}).+", "$1");
    String name = plain;
    for (int count = 2; !taken.add(name.toLowerCase(Locale.ROOT)); count++) {
      name = plain + "_" + count;
    }
    return name;
  }

  void write(OutputStream stream) throws IOException {
    DataOutputStream out = new DataOutputStream(stream);
    out.write(header(header(0).length));
    for (Written variable : variables) {
      for (double value : variable.values.get()) {
        Work.checkInterrupt();
        out.writeDouble(value);
      }
    }
  }

  /** With the data beginning at this byte. */
  private byte[] header(long begin) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeBytes("CDF\2");
    out.writeInt(0);
    out.writeInt(DIMENSIONS);
    out.writeInt(grid.axes.size());
    for (Written axis : variables.subList(0, grid.axes.size())) {
      text(out, axis.name);
      out.writeInt(axis.size);
    }
    writeAttributes(out, global);
    out.writeInt(VARIABLES);
    out.writeInt(variables.size());
    long position = begin;
    for (Written variable : variables) {
      text(out, variable.name);
      out.writeInt(variable.dimensions.size());
      for (int dimension : variable.dimensions) {
        out.writeInt(dimension);
      }
      writeAttributes(out, variable.attributes);
      out.writeInt(DOUBLE);
      out.writeInt((int) (8L * variable.size));
      out.writeLong(position);
      position += 8L * variable.size;
    }
    return bytes.toByteArray();
  }

  private static void writeAttributes(DataOutputStream out, Map<String, Object> attributes)
      throws IOException {
    out.writeInt(ATTRIBUTES);
    out.writeInt(attributes.size());
    for (Map.Entry<String, Object> attribute : attributes.entrySet()) {
      text(out, attribute.getKey());
      if (attribute.getValue() instanceof Double number) {
        out.writeInt(DOUBLE);
        out.writeInt(1);
        out.writeDouble(number);
      } else {
        out.writeInt(CHARACTER);
        text(out, attribute.getValue().toString());
      }
    }
  }

  /** Its length, and its bytes padded to a multiple of four. */
  private static void text(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(Arrays.copyOf(bytes, (bytes.length + 3) / 4 * 4));
  }
}
