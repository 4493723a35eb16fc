package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Work;
import dev.beltrami.data.internal.io.Targets;
import dev.beltrami.data.internal.output.GiftiWriter;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Points;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Named fields at the nodes of a surface or curve, to be saved for ParaView, MeshLab or the viewers
 * of brain imaging. Immutable.
 */
public final class FieldExport {
  private final Drawable shape;

  /** One number for each node, or three. */
  private final Map<String, double[]> fields;

  private final int nodes;

  FieldExport(Drawable shape, Map<String, double[]> fields) {
    this.shape = shape;
    this.fields = fields;
    nodes = shape.nodes().size();
  }

  /**
   * Adds a scalar field.
   *
   * @param name of 1 to 40 characters, and not yet used in this file
   * @param values one for each node. On a mesh, the nodes are the vertices in order
   * @return an export with this field too
   * @throws BeltramiException if the name is not allowed, or if the values do not match the nodes
   */
  public FieldExport scalar(String name, double[] values) {
    requireEachNode(name, values.length);
    return with(name, values.clone());
  }

  /**
   * Adds a scalar field from a function.
   *
   * @param name of 1 to 40 characters, and not yet used in this file
   * @param field such as {@code posterior::mean}, which is evaluated at the nodes
   * @return an export with this field too
   * @throws BeltramiException if the name is not allowed, or if the values do not match the nodes
   */
  public FieldExport scalar(String name, Function<Points, double[]> field) {
    return scalar(name, field.apply(shape.nodes()));
  }

  /**
   * Adds a vector field.
   *
   * @param name of 1 to 40 characters, and not yet used in this file
   * @param vectors a row (x, y, z) for each node
   * @return an export with this field too
   * @throws BeltramiException if the name is not allowed, or if the values do not match the nodes
   */
  public FieldExport vector(String name, double[][] vectors) {
    requireEachNode(name, vectors.length);
    if (Arrays.stream(vectors).anyMatch(vector -> vector.length != 3)) {
      throw new BeltramiException(
          "The field \""
              + name
              + "\" needs x, y and z at each node. Use ambientMean, or Vectors.toAmbient on frame components.");
    }
    return with(name, Arrays.stream(vectors).flatMapToDouble(Arrays::stream).toArray());
  }

  /**
   * Adds a vector field from a function.
   *
   * @param name of 1 to 40 characters, and not yet used in this file
   * @param field gives vectors (x, y, z), as {@code posterior::ambientMean} does
   * @return an export with this field too
   * @throws BeltramiException if the name is not allowed, or if the values do not match the nodes
   */
  public FieldExport vector(String name, Function<Points, double[][]> field) {
    return vector(name, field.apply(shape.nodes()));
  }

  private void requireEachNode(String name, int count) {
    if (count != nodes) {
      throw new BeltramiException(
          "The field \"%s\" has %d values, and there are %d nodes. Give one value for each vertex, or a function such as posterior::mean."
              .formatted(name, count, nodes));
    }
  }

  private FieldExport with(String name, double[] values) {
    if (name.isBlank() || name.length() > 40 || fields.containsKey(name)) {
      throw new BeltramiException(
          "A field needs a name of its own, of 1 to 40 characters, not \"" + name + "\".");
    }
    Map<String, double[]> more = new LinkedHashMap<>(fields);
    more.put(name, values);
    return new FieldExport(shape, more);
  }

  /**
   * Saves as .vtk or .ply, both binary and in double precision, or as GIFTI in single precision:
   * the fields alone in .func.gii or .shape.gii, the surface alone in .surf.gii, and both in .gii.
   *
   * @param file its ending chooses the format. Any file of that name is replaced
   * @throws BeltramiException if the ending is none of these, or its format cannot hold the
   *     contents
   */
  public void write(Path file) {
    String format = Targets.ending(file, "A field", List.of("vtk", "ply", "gii"));
    Targets.write(
        file,
        out -> {
          switch (format) {
            case "vtk" -> writeVtk(new DataOutputStream(out));
            case "ply" -> writePly(new DataOutputStream(out));
            default -> GiftiWriter.write(out, file.toString(), shape, fields);
          }
        });
  }

  /** As {@link #write(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public void write(String file) {
    write(InputFiles.path(file));
  }

  /** The legacy format, version 4.2, which is big-endian. */
  private void writeVtk(DataOutputStream out) throws IOException {
    int[] cells = shape.cells();
    int size = shape.nodesPerCell();
    int count = cells.length / size;
    out.writeBytes(
        "# vtk DataFile Version 4.2\nBeltrami\nBINARY\nDATASET UNSTRUCTURED_GRID\nPOINTS "
            + nodes
            + " double\n");
    writeAll(out, shape.nodePositions());
    out.writeBytes("CELLS " + count + " " + (count + cells.length) + "\n");
    for (int corner = 0; corner < cells.length; corner++) {
      if (corner % size == 0) {
        out.writeInt(size);
      }
      out.writeInt(cells[corner]);
    }
    out.writeBytes("\nCELL_TYPES " + count + "\n");
    for (int cell = 0; cell < count; cell++) {
      out.writeInt(size == 3 ? 5 : 3); // VTK_TRIANGLE or VTK_LINE
    }
    out.writeBytes(
        fields.isEmpty()
            ? "\n"
            : "\nPOINT_DATA " + nodes + "\nFIELD FieldData " + fields.size() + "\n");
    for (Map.Entry<String, double[]> field : fields.entrySet()) {
      String name =
          java.net.URLEncoder.encode(field.getKey(), StandardCharsets.UTF_8).replace("+", "%20");
      out.writeBytes(name + " " + field.getValue().length / nodes + " " + nodes + " double\n");
      writeAll(out, field.getValue());
    }
  }

  private static void writeAll(DataOutputStream out, double[] values) throws IOException {
    Work.checkInterrupt();
    for (double value : values) {
      out.writeDouble(value);
    }
    out.writeBytes("\n");
  }

  private void writePly(DataOutputStream out) throws IOException {
    int[] cells = shape.cells();
    int size = shape.nodesPerCell();
    out.writeBytes("ply\nformat binary_little_endian 1.0\nelement vertex " + nodes + "\n");
    for (String property : plyProperties()) {
      out.write(("property double " + property + "\n").getBytes(StandardCharsets.UTF_8));
    }
    out.writeBytes(
        size == 3
            ? "element face " + cells.length / 3 + "\nproperty list uchar int vertex_indices\n"
            : "element edge "
                + cells.length / 2
                + "\nproperty int vertex1\nproperty int vertex2\n");
    out.writeBytes("end_header\n");
    List<double[]> columns =
        Stream.concat(Stream.of(shape.nodePositions()), fields.values().stream()).toList();
    for (int node = 0; node < nodes; node++) {
      Work.checkInterrupt();
      for (double[] column : columns) {
        int width = column.length / nodes;
        for (int index = node * width; index < (node + 1) * width; index++) {
          out.writeLong(Long.reverseBytes(Double.doubleToRawLongBits(column[index])));
        }
      }
    }
    for (int corner = 0; corner < cells.length; corner++) {
      if (size == 3 && corner % 3 == 0) {
        out.writeByte(3);
      }
      out.writeInt(Integer.reverseBytes(cells[corner]));
    }
  }

  /** A property's name is one word, and a vector is three properties. */
  private List<String> plyProperties() {
    List<String> properties = new ArrayList<>(List.of("x", "y", "z"));
    fields.forEach(
        (name, values) ->
            (values.length == nodes ? List.of("") : List.of("_x", "_y", "_z"))
                .forEach(axis -> properties.add(name.replaceAll("[\\h\\v\\p{Cc}]", "_") + axis)));
    if (Set.copyOf(properties).size() < properties.size()) {
      throw new BeltramiException(
          "In a PLY file the names " + properties + " must differ. Rename a field.");
    }
    return properties;
  }

  @Override
  public String toString() {
    return "The fields " + fields.keySet() + " at " + shape.nodes();
  }
}
