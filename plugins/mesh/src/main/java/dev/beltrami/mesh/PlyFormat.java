package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.plugin.FileFormat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The PLY format, as text or binary in either byte order. Polygons become fans of triangles, and
 * other elements and properties are passed over. Memory follows the data, never the header's
 * claims.
 */
final class PlyFormat implements FileFormat<Mesh> {
  private static final List<String> AXES = List.of("x", "y", "z");
  private static final List<String> INDEX_LISTS = List.of("vertex_indices", "vertex_index");

  /** The bytes of UTF-8's byte-order mark, one character each. */
  private static final String BYTE_ORDER_MARK = "\u00ef\u00bb\u00bf";

  /** A scalar, or a list if it has a type for its length. */
  private record Property(String name, PlyInput.Type type, PlyInput.@Nullable Type lengthType) {}

  private record Element(String name, int count, List<Property> properties) {}

  @Override
  public String name() {
    return "ply";
  }

  @Override
  public Class<Mesh> type() {
    return Mesh.class;
  }

  @Override
  public List<String> extensions() {
    return List.of("ply");
  }

  @Override
  public Mesh read(InputStream stream, String source) throws IOException {
    PlyInput input = new PlyInput(stream, source);
    List<Element> elements = readHeader(input);
    int vertexCount =
        elements.stream()
            .filter(element -> element.name().equals("vertex"))
            .mapToInt(Element::count)
            .sum();
    DoubleStream.Builder positions = DoubleStream.builder();
    IntStream.Builder corners = IntStream.builder();
    for (Element element : elements) {
      for (int index = 0; index < element.count() && !element.properties().isEmpty(); index++) {
        Work.checkInterrupt();
        if (!input.beginRecord()) {
          throw input.error(
              "the file ends after "
                  + index
                  + " of the "
                  + element.count()
                  + " "
                  + element.name()
                  + " records that its header declares");
        }
        readRecord(input, element, vertexCount, positions, corners);
        input.endRecord();
      }
    }
    input.endFile();
    try {
      return Mesh.of(new Triangles(positions.build().toArray(), corners.build().toArray()));
    } catch (BeltramiException exception) {
      throw new BeltramiException(source + ": " + exception.getMessage(), exception);
    }
  }

  private static void readRecord(
      PlyInput input,
      Element element,
      int vertexCount,
      DoubleStream.Builder positions,
      IntStream.Builder corners)
      throws IOException {
    double[] position = new double[3];
    for (Property property : element.properties()) {
      PlyInput.Type lengthType = property.lengthType();
      if (lengthType == null) {
        double value = input.number(property.type());
        if (AXES.contains(property.name())) {
          position[AXES.indexOf(property.name())] = value;
        }
      } else if (element.name().equals("face") && INDEX_LISTS.contains(property.name())) {
        readPolygon(input, input.wholeNumber(lengthType), property.type(), vertexCount, corners);
      } else {
        for (int left = input.wholeNumber(lengthType); left > 0; left--) {
          input.number(property.type());
        }
      }
    }
    if (element.name().equals("vertex")) {
      for (double coordinate : position) {
        if (!Double.isFinite(coordinate)) {
          throw input.error("a vertex has the coordinate " + coordinate);
        }
        positions.add(coordinate);
      }
    }
  }

  private static void readPolygon(
      PlyInput input, int size, PlyInput.Type type, int vertexCount, IntStream.Builder corners)
      throws IOException {
    if (size < 3) {
      throw input.error("a face has " + size + " vertices, and needs at least 3");
    }
    int first = 0;
    int previous = 0;
    for (int place = 0; place < size; place++) {
      int vertex = input.wholeNumber(type);
      if (vertex >= vertexCount) {
        throw input.error(
            "a face names vertex " + vertex + ", but vertices run from 0 to " + (vertexCount - 1));
      }
      if (place == 0) {
        first = vertex;
      } else if (place >= 2) {
        corners.add(first).add(previous).add(vertex);
      }
      previous = vertex;
    }
  }

  private static List<Element> readHeader(PlyInput input) throws IOException {
    if (!String.join(" ", input.nextLine()).replace(BYTE_ORDER_MARK, "").equalsIgnoreCase("ply")) {
      throw input.error("the file does not begin with \"ply\" in ASCII or UTF-8");
    }
    List<Element> elements = new ArrayList<>();
    String format = "";
    for (List<String> words = input.nextLine();
        !words.equals(List.of("end_header"));
        words = input.nextLine()) {
      if (words.isEmpty()) {
        throw input.error("the file ends before \"end_header\"");
      }
      String keyword = words.get(0);
      if (keyword.equals("format") && words.size() == 3) {
        format = words.get(1);
      } else if (keyword.equals("element")
          && words.size() == 3
          && words.get(2).matches("\\d{1,9}")) {
        elements.add(new Element(words.get(1), Integer.parseInt(words.get(2)), new ArrayList<>()));
      } else if (keyword.equals("property") && !elements.isEmpty()) {
        elements.get(elements.size() - 1).properties().add(property(input, words));
      } else if (!keyword.equals("comment") && !keyword.equals("obj_info")) {
        throw input.error(
            "\""
                + String.join(" ", words)
                + "\" is not a line of a PLY header, or counts a billion records or more");
      }
    }
    checkHeader(input, elements);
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

  private static Property property(PlyInput input, List<String> words) {
    if (words.size() == 3) {
      return new Property(words.get(2), input.type(words.get(1)), null);
    }
    if (words.size() == 5 && words.get(1).equals("list")) {
      return new Property(words.get(4), input.type(words.get(3)), input.type(words.get(2)));
    }
    throw input.error("\"" + String.join(" ", words) + "\" is not a property");
  }

  private static void checkHeader(PlyInput input, List<Element> elements) {
    if (!names(elements, "vertex", false).containsAll(AXES)
        || elements.stream().filter(element -> element.name().equals("vertex")).count() != 1) {
      throw input.error("the header needs one vertex element with the properties x, y and z");
    }
    if (Collections.disjoint(names(elements, "face", true), INDEX_LISTS)) {
      throw input.error(
          "the header has no face element with a list vertex_indices; a point cloud is not a mesh");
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
