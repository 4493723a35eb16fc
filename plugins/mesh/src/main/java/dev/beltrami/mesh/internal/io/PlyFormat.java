package dev.beltrami.mesh.internal.io;

import dev.beltrami.Notices;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The PLY format, as text or binary in either byte order. The vertices' other properties are their
 * values.
 */
public final class PlyFormat {
  private static final int MOST_HEADER_LINES = 100_000;
  private static final List<String> AXES = List.of("x", "y", "z");
  private static final List<String> INDEX_LISTS = List.of("vertex_indices", "vertex_index");

  /** The older names of the types, which are also known by their sizes, as in int8. */
  private static final Map<String, String> TYPES =
      Map.of(
          "char", "int8", "uchar", "uint8", "short", "int16", "ushort", "uint16", "int", "int32",
          "uint", "uint32", "float", "float32", "double", "float64");

  /** A scalar, or a list if it has a type for its length. */
  private record Property(String name, MeshInput.Type type, MeshInput.@Nullable Type lengthType) {}

  private record Element(String name, int count, List<Property> properties) {}

  private PlyFormat() {}

  public static void read(InputStream stream, SurfaceFile file) throws IOException {
    MeshInput input = MeshInput.text(stream, file.source);
    List<Element> elements = readHeader(input);
    checkHeader(input, elements, !file.wantsValues);
    int vertexCount =
        elements.stream()
            .filter(element -> element.name().equals("vertex"))
            .mapToInt(Element::count)
            .sum();
    MeshBuilder mesh = file.beginSurface(input);
    List<String> scalars = names(elements, "vertex", false);
    int[] axes = AXES.stream().mapToInt(scalars::indexOf).toArray();
    double[][] columns = new double[file.wantsValues ? scalars.size() : 0][0];
    for (Element element : elements) {
      double[] record = new double[element.properties().size()];
      for (int index = 0; index < element.count() && record.length > 0; index++) {
        if (element.name().equals("tristrips")) {
          readStrips(input, element, vertexCount, mesh);
          continue;
        }
        input.beginRecord(index, element.count(), element.name());
        readRecord(input, element, vertexCount, mesh, record);
        if (element.name().equals("vertex")) {
          mesh.vertex(new Vector3(record[axes[0]], record[axes[1]], record[axes[2]]));
          store(input, record, columns, index, vertexCount);
        }
        input.endRecord();
      }
    }
    input.endFile();
    for (int column = 0; column < columns.length; column++) {
      if (!AXES.contains(scalars.get(column))) {
        file.add(MeshInput.decode(scalars.get(column)), List.of(columns[column]));
      }
    }
    elements.stream()
        .filter(element -> element.name().equals("face"))
        .flatMap(element -> element.properties().stream())
        .filter(property -> property.lengthType() == null)
        .forEach(
            property -> file.passOver(MeshInput.decode(property.name()), SurfaceFile.ON_CELLS));
  }

  /** Puts the record's scalars in the array, and a face's corners in the mesh. */
  private static void readRecord(
      MeshInput input, Element element, int vertexCount, MeshBuilder mesh, double[] scalars)
      throws IOException {
    int filled = 0;
    for (Property property : element.properties()) {
      MeshInput.Type lengthType = property.lengthType();
      if (lengthType == null) {
        scalars[filled++] = input.number(property.type());
      } else if (element.name().equals("face") && INDEX_LISTS.contains(property.name())) {
        mesh.readPolygon(lengthType, property.type(), vertexCount);
      } else {
        for (int left = input.wholeNumber(lengthType); left > 0; left--) {
          input.number(property.type());
        }
      }
    }
  }

  private static void store(
      MeshInput input, double[] record, double[][] columns, int vertex, int vertexCount) {
    if (columns.length > 0 && vertex == columns[0].length) {
      int length = (int) Math.min(vertexCount, 2L * vertex + 16);
      input.requireRoom((double) length * columns.length);
      Arrays.setAll(columns, column -> Arrays.copyOf(columns[column], length));
    }
    for (int column = 0; column < columns.length; column++) {
      columns[column][vertex] = record[column];
    }
  }

  /** One record, on one line, often holds all the strips of a mesh, with −1 between them. */
  private static void readStrips(
      MeshInput input, Element element, int vertexCount, MeshBuilder mesh) throws IOException {
    for (Property property : element.properties()) {
      MeshInput.Type lengthType = property.lengthType();
      double[] list =
          input.nextNumbers(
              property.type(), lengthType == null ? 1 : input.whole(input.nextNumber(lengthType)));
      for (int start = 0, end = 0;
          INDEX_LISTS.contains(property.name()) && end <= list.length;
          end++) {
        if (end == list.length || list[end] == -1) {
          mesh.strip(
              Arrays.stream(list, start, end)
                  .mapToInt(number -> mesh.vertexNumber(number, vertexCount))
                  .toArray());
          start = end + 1;
        }
      }
    }
  }

  private static List<Element> readHeader(MeshInput input) throws IOException {
    if (!String.join(" ", input.nextLine()).equalsIgnoreCase("ply")) {
      throw input.error("the file does not begin with \"ply\"");
    }
    List<Element> elements = new ArrayList<>();
    String format = "";
    String stray = "";
    int lines = 0;
    for (List<String> words = input.nextLine();
        !words.equals(List.of("end_header"));
        words = input.nextLine()) {
      if (words.isEmpty()) {
        throw input.error("the file ends before \"end_header\"");
      } else if (++lines > MOST_HEADER_LINES) {
        throw input.error("the header has more than " + MOST_HEADER_LINES + " lines");
      }
      switch (words.get(0).toLowerCase(Locale.ROOT)) {
        case "format" -> format = words.size() > 1 ? words.get(1) : "";
        case "element" -> elements.add(element(input, words));
        case "property" -> {
          if (elements.isEmpty()) {
            throw input.error("a property comes before any element");
          }
          elements.get(elements.size() - 1).properties().add(property(input, words));
        }
        case "comment", "obj_info" -> {}
        default ->
            stray =
                stray.isEmpty()
                    ? input.place() + ": " + MeshInput.quote(String.join(" ", words))
                    : stray;
      }
    }
    if (!stray.isEmpty()) {
      Notices.post(stray + " is not a line of a PLY header. Such lines were taken as comments.");
    }
    switch (format) {
      case "ascii" -> {}
      case "binary_little_endian" -> input.useBinary(ByteOrder.LITTLE_ENDIAN);
      case "binary_big_endian" -> input.useBinary(ByteOrder.BIG_ENDIAN);
      default ->
          throw input.error(
              "the format must be ascii, binary_little_endian or binary_big_endian, not \""
                  + format
                  + "\"");
    }
    return elements;
  }

  private static Element element(MeshInput input, List<String> words) {
    if (words.size() != 3 || !words.get(2).matches("\\d+")) {
      throw input.error(
          MeshInput.quote(String.join(" ", words)) + " should give an element's name and count");
    } else if (words.get(2).matches("0*[1-9]\\d{9,}")) {
      throw input.error(
          "the element " + MeshInput.quote(words.get(1)) + " counts a billion records or more");
    }
    return new Element(words.get(1), Integer.parseInt(words.get(2)), new ArrayList<>());
  }

  private static Property property(MeshInput input, List<String> words) {
    if (words.size() == 3) {
      return new Property(words.get(2), type(input, words.get(1)), null);
    }
    if (words.size() == 5 && words.get(1).equals("list")) {
      return new Property(words.get(4), type(input, words.get(3)), type(input, words.get(2)));
    }
    throw input.error(MeshInput.quote(String.join(" ", words)) + " is not a property");
  }

  private static MeshInput.Type type(MeshInput input, String name) {
    String sized = TYPES.getOrDefault(name.toLowerCase(Locale.ROOT), name);
    return MeshInput.Type.named(sized)
        .orElseThrow(() -> input.error(MeshInput.quote(name) + " is not a PLY type"));
  }

  private static void checkHeader(MeshInput input, List<Element> elements, boolean needsFaces) {
    if (!names(elements, "vertex", false).containsAll(AXES)
        || elements.stream().filter(element -> element.name().equals("vertex")).count() != 1) {
      throw input.error("the header needs one vertex element with the properties x, y and z");
    }
    if (needsFaces
        && Collections.disjoint(names(elements, "face", true), INDEX_LISTS)
        && Collections.disjoint(names(elements, "tristrips", true), INDEX_LISTS)) {
      throw input.error(
          "the header has no face or tristrips element with a list vertex_indices; a curve or a point cloud is not a mesh");
    }
  }

  private static List<String> names(List<Element> elements, String name, boolean lists) {
    return elements.stream()
        .filter(element -> element.name().equals(name))
        .flatMap(element -> element.properties().stream())
        .filter(property -> (property.lengthType() != null) == lists)
        .map(Property::name)
        .toList();
  }
}
