package dev.beltrami.data.internal.output;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import dev.beltrami.data.internal.io.Texts;
import dev.beltrami.geometry.Drawable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.zip.DeflaterOutputStream;

/**
 * Writes GIFTI 1.0, whose real numbers are in single precision. Nothing is known of the space that
 * the coordinates are in, or of the anatomy, so the file claims neither.
 */
public final class GiftiWriter {
  private static final String UNKNOWN_SPACE =
      """
      <CoordinateSystemTransformMatrix>
      <DataSpace>NIFTI_XFORM_UNKNOWN</DataSpace>
      <TransformedSpace>NIFTI_XFORM_UNKNOWN</TransformedSpace>
      <MatrixData>1 0 0 0
      0 1 0 0
      0 0 1 0
      0 0 0 1</MatrixData>
      </CoordinateSystemTransformMatrix>
      """;

  private final OutputStream out;

  private GiftiWriter(OutputStream out) {
    this.out = out;
  }

  /**
   * The ending says what the file holds: the surface in .surf.gii, the fields in .func.gii and
   * .shape.gii, and both in any other.
   *
   * @param fields one number for each node, or three
   */
  public static void write(
      OutputStream out, String file, Drawable shape, Map<String, double[]> fields)
      throws IOException {
    boolean valuesOnly = file.matches("(?is).*\\.(func|shape)\\.gii");
    if (shape.nodesPerCell() != 3) {
      throw new BeltramiException(
          "GIFTI holds surfaces, not curves. Save a curve as .vtk or .ply.");
    } else if (valuesOnly && fields.isEmpty()) {
      throw new BeltramiException(
          file + " would hold no values. Add a field, or save the surface as .surf.gii.");
    } else if (file.matches("(?is).*\\.(surf|label)\\.gii") && !fields.isEmpty()) {
      throw new BeltramiException(
          file
              + " has an ending for a surface without fields. Save the fields as .func.gii, or with the surface as plain .gii.");
    }
    GiftiWriter writer = new GiftiWriter(out);
    writer.text(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<GIFTI Version=\"1.0\" NumberOfDataArrays=\""
            + (fields.size() + (valuesOnly ? 0 : 2))
            + "\">\n<MetaData/>\n<LabelTable/>\n");
    double[] positions = shape.nodePositions();
    int nodes = positions.length / 3;
    if (!valuesOnly) {
      int[] cells = shape.cells();
      writer.array(
          "POINTSET",
          "FLOAT32",
          3,
          "<MetaData/>\n" + UNKNOWN_SPACE,
          singles("The coordinates", positions));
      writer.array("TRIANGLE", "INT32", 3, "<MetaData/>\n", cells);
      noticeRounding(file, positions, cells);
    }
    for (Map.Entry<String, double[]> field : fields.entrySet()) {
      int width = field.getValue().length / nodes;
      String name = Texts.escape(Texts.oneLine(field.getKey()));
      writer.array(
          width == 3 ? "VECTOR" : file.matches("(?is).*\\.shape\\.gii") ? "SHAPE" : "NONE",
          "FLOAT32",
          width,
          "<MetaData><MD><Name>Name</Name><Value>" + name + "</Value></MD></MetaData>\n",
          singles("The values of \"" + field.getKey() + "\"", field.getValue()));
    }
    writer.text("</GIFTI>\n");
  }

  /** The bits of each number in single precision. */
  private static int[] singles(String what, double[] numbers) {
    double largest = Arrays.stream(numbers).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    if (largest > Float.MAX_VALUE || (largest > 0 && largest < Float.MIN_NORMAL)) {
      throw new BeltramiException(
          "%s reach %s, which GIFTI's single precision cannot hold. Change the unit, or save as .vtk."
              .formatted(what, Numbers.brief(largest)));
    }
    return Arrays.stream(numbers)
        .mapToInt(number -> Float.floatToIntBits((float) number))
        .toArray();
  }

  /** A small surface far from the origin, as in map coordinates, loses its shape. */
  private static void noticeRounding(String file, double[] positions, int[] cells) {
    double error =
        Arrays.stream(positions).map(value -> Math.abs(value - (float) value)).max().orElse(0);
    double sides = 0;
    for (int corner = 0; corner < cells.length; corner += 3) {
      int from = 3 * cells[corner];
      int to = 3 * cells[corner + 1];
      sides +=
          Math.hypot(
              positions[from] - positions[to],
              Math.hypot(
                  positions[from + 1] - positions[to + 1],
                  positions[from + 2] - positions[to + 2]));
    }
    if (error > 1e-3 * sides / (cells.length / 3.0)) {
      Notices.post(
          "%s: single precision moves coordinates by up to %s, over a thousandth of a typical edge. Save as .vtk to keep every digit."
              .formatted(file, Numbers.brief(error)));
    }
  }

  private void array(String intent, String type, int width, String description, int[] words)
      throws IOException {
    Work.checkInterrupt();
    text(
        "<DataArray Intent=\"NIFTI_INTENT_%s\" DataType=\"NIFTI_TYPE_%s\" ArrayIndexingOrder=\"RowMajorOrder\" "
                .formatted(intent, type)
            + "Dim0=\""
            + words.length / width
            + (width == 1 ? "\" Dimensionality=\"1\"" : "\" Dim1=\"3\" Dimensionality=\"2\"")
            + " Encoding=\"GZipBase64Binary\" Endian=\"LittleEndian\" ExternalFileName=\"\" ExternalFileOffset=\"\">\n"
            + description
            + "<Data>");
    ByteBuffer bytes = ByteBuffer.allocate(4 * words.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asIntBuffer().put(words);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream zlib = new DeflaterOutputStream(packed)) {
      zlib.write(bytes.array());
    }
    out.write(Base64.getEncoder().encode(packed.toByteArray()));
    text("</Data>\n</DataArray>\n");
  }

  private void text(String text) throws IOException {
    out.write(text.getBytes(StandardCharsets.UTF_8));
  }
}
