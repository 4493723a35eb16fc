package dev.beltrami.data.internal.raster;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.data.internal.io.Texts;
import dev.beltrami.data.internal.table.Days;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Writes a raster as a GeoTIFF of doubles, north up, with each place at the centre of its pixel.
 * Each layer has a band for every combination of the axes other than x and y.
 */
final class GeoTiffWriter {
  private static final int MOST_BANDS = 65_535;

  /**
   * A field of the TIFF directory: the code of its type, the number of its values, and their bytes.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Tag(int type, int count, byte[] bytes) {
    static Tag text(String text) {
      byte[] bytes = (text + "\0").getBytes(StandardCharsets.UTF_8);
      return new Tag(2, bytes.length, bytes);
    }

    static Tag shorts(int... values) {
      ByteBuffer bytes = ByteBuffer.allocate(2 * values.length);
      Arrays.stream(values).forEach(value -> bytes.putShort((short) value));
      return new Tag(3, values.length, bytes.array());
    }

    static Tag integers(int... values) {
      ByteBuffer bytes = ByteBuffer.allocate(4 * values.length);
      bytes.asIntBuffer().put(values);
      return new Tag(4, values.length, bytes.array());
    }

    static Tag doubles(double... values) {
      ByteBuffer bytes = ByteBuffer.allocate(8 * values.length);
      bytes.asDoubleBuffer().put(values);
      return new Tag(12, values.length, bytes.array());
    }

    /** The room that it takes after the directory, which holds up to four bytes itself. */
    int outside() {
      return bytes.length <= 4 ? 0 : (bytes.length + 1) / 2 * 2;
    }
  }

  private final GridTable grid;
  private final RasterAxis x;
  private final RasterAxis y;
  private final List<RasterAxis> others;
  private final Map<Integer, Tag> tags = new TreeMap<>();

  GeoTiffWriter(GridTable grid) {
    this.grid = grid;
    int count = grid.axes.size();
    if (count < 2 || grid.axes.get(count - 2).dates()) {
      throw new BeltramiException(
          "A GeoTIFF needs two axes in space. Save this grid as .nc or .csv.");
    }
    x = grid.axes.get(count - 1);
    y = grid.axes.get(count - 2);
    others = grid.axes.subList(0, count - 2);
    long bands = (long) grid.layers.size() * GridTable.rows(others).length;
    requireRoom(bands <= MOST_BANDS && 8.0 * (x.size() + 1) * y.size() * bands < 4e9);
    describeImage((int) bands);
    describePlace();
    tags.put(42112, Tag.text(bandNames())); // GDAL_METADATA
    tags.put(42113, Tag.text("nan")); // GDAL_NODATA
    // Each row of each band is a strip.
    int[] strips = repeated(8 * x.size(), (int) bands * y.size());
    tags.put(279, Tag.integers(strips)); // StripByteCounts
    tags.put(273, Tag.integers(strips)); // Takes the room of StripOffsets
    long begin = directoryEnd() + tags.values().stream().mapToLong(Tag::outside).sum();
    requireRoom(begin + 8.0 * x.size() * strips.length < 0x1p32);
    Arrays.setAll(strips, strip -> (int) (begin + 8L * x.size() * strip));
    tags.put(273, Tag.integers(strips));
  }

  private static void requireRoom(boolean fits) {
    if (!fits) {
      throw new BeltramiException(
          "A GeoTIFF holds at most 4 GB and 65,535 bands, and this grid needs more. Save it as .nc.");
    }
  }

  private static int[] repeated(int value, int count) {
    return IntStream.range(0, count).map(index -> value).toArray();
  }

  private void describeImage(int bands) {
    tags.put(256, Tag.integers(x.size())); // ImageWidth
    tags.put(257, Tag.integers(y.size())); // ImageLength
    tags.put(258, Tag.shorts(repeated(64, bands))); // BitsPerSample
    tags.put(259, Tag.shorts(1)); // Compression: none
    tags.put(262, Tag.shorts(1)); // PhotometricInterpretation: black is zero
    tags.put(277, Tag.shorts(bands)); // SamplesPerPixel
    tags.put(278, Tag.integers(1)); // RowsPerStrip
    tags.put(284, Tag.shorts(bands > 1 ? 2 : 1)); // PlanarConfiguration: band after band
    tags.put(339, Tag.shorts(repeated(3, bands))); // SampleFormat: floating point
    if (bands > 1) {
      tags.put(338, Tag.shorts(new int[bands - 1])); // ExtraSamples: no colours
    }
  }

  private void describePlace() {
    double width = pixel(x, y);
    double height = pixel(y, x);
    // Maps are drawn from −180° to 180°.
    double west = x.values()[0] - (grid.isGeographic() && x.values()[0] >= 180 ? 360 : 0);
    tags.put(33550, Tag.doubles(width, height, 0)); // ModelPixelScale
    tags.put(
        33922,
        Tag.doubles(
            0, 0, 0, west - width / 2, y.values()[y.size() - 1] + height / 2, 0)); // ModelTiepoint
    if (grid.isGeographic()) {
      // GeoKeyDirectory: a geographic model, pixels that are areas, and EPSG:4326
      tags.put(34735, Tag.shorts(1, 1, 0, 3, 1024, 0, 1, 2, 1025, 0, 1, 1, 2048, 0, 1, 4326));
    }
  }

  /** The pixels of a single row or column are square. */
  private static double pixel(RasterAxis axis, RasterAxis other) {
    double step = axis.size() > 1 ? axis.step() : other.step();
    if (!(step > 0)
        || IntStream.range(0, axis.size())
            .anyMatch(
                index ->
                    Math.abs(axis.values()[index] - axis.values()[0] - index * step)
                        > 1e-4 * step)) {
      throw new BeltramiException(
          "A GeoTIFF needs even steps, which the axis \"%s\" does not have. Save this grid as .nc."
              .formatted(axis.name()));
    }
    return step;
  }

  /** Such as "mean 2024-01-15" or "sd depth=10.0". */
  private String bandNames() {
    List<String> names = grid.layers;
    for (RasterAxis axis : others) {
      names =
          names.stream()
              .flatMap(
                  name ->
                      Arrays.stream(axis.values())
                          .mapToObj(
                              value ->
                                  name
                                      + " "
                                      + (axis.dates()
                                          ? Days.text(value)
                                          : axis.name()
                                              + "="
                                              + BigDecimal.valueOf(value)
                                                  .stripTrailingZeros()
                                                  .toPlainString())))
              .toList();
    }
    List<String> items = new ArrayList<>();
    for (String name : names) {
      items.add(
          "<Item name=\"DESCRIPTION\" sample=\""
              + items.size()
              + "\" role=\"description\">"
              + escaped(escaped(name))
              + "</Item>");
    }
    grid.constants.forEach(
        (name, text) ->
            items.add(
                "<Item name=\"" + escaped(name) + "\">" + escaped(escaped(text)) + "</Item>"));
    return "<GDALMetadata>" + String.join("\n", items) + "</GDALMetadata>";
  }

  /** As XML. GDAL undoes this twice in the text of an item. */
  private static String escaped(String text) {
    return Texts.escape(Texts.oneLine(text));
  }

  private int directoryEnd() {
    return 8 + 2 + 12 * tags.size() + 4;
  }

  void write(OutputStream stream) throws IOException {
    DataOutputStream out = new DataOutputStream(stream);
    out.writeBytes("MM\0*");
    out.writeInt(8);
    out.writeShort(tags.size());
    int position = directoryEnd();
    for (Map.Entry<Integer, Tag> entry : tags.entrySet()) {
      Tag tag = entry.getValue();
      out.writeShort(entry.getKey());
      out.writeShort(tag.type);
      out.writeInt(tag.count);
      out.write(tag.outside() == 0 ? Arrays.copyOf(tag.bytes, 4) : Tag.integers(position).bytes);
      position += tag.outside();
    }
    out.writeInt(0);
    for (Tag tag : tags.values()) {
      out.write(Arrays.copyOf(tag.bytes, tag.outside()));
    }
    for (String layer : grid.layers) {
      double[] values = grid.values(layer);
      for (int band : GridTable.rows(others)) {
        for (int row = y.size() - 1; row >= 0; row--) {
          Work.checkInterrupt();
          for (int column : x.rows()) {
            out.writeDouble(values[band + y.rows()[row] + column]);
          }
        }
      }
    }
  }
}
