package dev.beltrami.mesh.internal.io;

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
 * The PLY format, as text or binary in either byte order. Other elements and properties are passed
 * over.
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

  public static ParsedMesh read(InputStream stream, String source) throws IOException {
    MeshInput input = MeshInput.text(stream, source);
    List<Element> elements = readHeader(input);
    int vertexCount =
        elements.stream()
            .filter(element -> element.name().equals("vertex"))
            .mapToInt(Element::count)
            .sum();
    MeshBuilder mesh = new MeshBuilder(input, source);
    for (Element element : elements) {
      for (int index = 0; index < element.count() && !element.properties().isEmpty(); index++) {
        input.beginRecord(index, element.count(), element.name());
        readRecord(input, element, vertexCount, mesh);
        input.endRecord();
      }
    }
    input.endFile();
    return mesh.build();
  }

  private static void readRecord(
      MeshInput input, Element element, int vertexCount, MeshBuilder mesh) throws IOException {
    double[] position = new double[3];
    for (Property property : element.properties()) {
      MeshInput.Type lengthType = property.lengthType();
      if (lengthType == null) {
        double value = input.number(property.type());
        if (AXES.contains(property.name())) {
          position[AXES.indexOf(property.name())] = value;
        }
      } else if (element.name().equals("face") && INDEX_LISTS.contains(property.name())) {
        mesh.readPolygon(lengthType, property.type(), vertexCount);
      } else {
        for (int left = input.wholeNumber(lengthType); left > 0; left--) {
          input.number(property.type());
        }
      }
    }
    if (element.name().equals("vertex")) {
      mesh.vertex(Vector3.at(position, 0));
    }
  }

  private static List<Element> readHeader(MeshInput input) throws IOException {
    if (!String.join(" ", input.nextLine()).equalsIgnoreCase("ply")) {
      throw input.error("the file does not begin with \"ply\"");
    }
    List<Element> elements = new ArrayList<>();
    String format = "";
    int lines = 0;
    for (List<String> words = input.nextLine();
        !words.equals(List.of("end_header"));
        words = input.nextLine()) {
      if (words.isEmpty()) {
        throw input.error("the file ends before \"end_header\"");
      } else if (++lines > MOST_HEADER_LINES) {
        throw input.error("the header has more than " + MOST_HEADER_LINES + " lines");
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
            MeshInput.quote(String.join(" ", words))
                + " is not a line of a PLY header, or counts a billion records or more");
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
    return Arrays.stream(MeshInput.Type.values())
        .filter(type -> type.name().equalsIgnoreCase(sized))
        .findFirst()
        .orElseThrow(() -> input.error(MeshInput.quote(name) + " is not a PLY type"));
  }

  private static void checkHeader(MeshInput input, List<Element> elements) {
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
