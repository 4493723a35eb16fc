package dev.beltrami.mesh.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** VTK's legacy format up to version 5.1, as text or binary: polydata and unstructured grids. */
public final class LegacyVtkFormat {
  private static final Pattern FIRST_LINE =
      Pattern.compile("(?i)# ?vtk DataFile Version ?(\\d)?.*");
  private static final Pattern ESCAPE = Pattern.compile("%%?(\\p{XDigit}{2})");

  /** The names of C's types. The others end in their sizes, as vtktypeint64 does. */
  private static final Map<String, String> TYPES =
      Map.of(
          "char",
          "int8",
          "short",
          "int16",
          "int",
          "int32",
          "long",
          "int64",
          "vtkidtype",
          "int32",
          "float",
          "float32",
          "double",
          "float64");

  private enum Owner {
    DATASET,
    POINTS,
    CELLS
  }

  private final MeshInput input;
  private final SurfaceFile file;
  private final VtkCells cells;
  private final Set<String> seen = new HashSet<>();
  private boolean hasOffsets;
  private Owner owner = Owner.DATASET;
  private int rows;
  private int lastWidth;
  private double[] ends = {};
  private double[] connectivity = {};

  private LegacyVtkFormat(MeshInput input, SurfaceFile file) {
    this.input = input;
    this.file = file;
    cells = new VtkCells(file);
  }

  public static void read(InputStream stream, SurfaceFile file) throws IOException {
    LegacyVtkFormat reader = new LegacyVtkFormat(MeshInput.text(stream, file.source), file);
    reader.header();
    for (String word = reader.nextKeyword(); !word.isEmpty(); word = reader.nextKeyword()) {
      reader.section(word.toUpperCase(Locale.ROOT));
    }
    if (reader.ends.length > 0
        && reader.seen.contains("CELLS")
        && !reader.seen.contains("CELL_TYPES")) {
      throw reader.input.error("the file ends before CELL_TYPES");
    }
    reader.cells.report();
  }

  private void header() throws IOException {
    String first = String.join(" ", input.nextLine());
    Matcher version = FIRST_LINE.matcher(first);
    if (!version.matches()) {
      throw input.error(
          first.startsWith("<")
              ? "this is XML, not legacy VTK. Give it the ending .vtu or .vtp"
              : "the file does not begin with \"# vtk DataFile Version\"");
    }
    hasOffsets = version.group(1) != null && Integer.parseInt(version.group(1)) >= 5;
    input.restOfLine(); // The title, which may be empty.
    String encoding = input.nextWord();
    if (encoding.equalsIgnoreCase("BINARY")) {
      input.useBinary(ByteOrder.BIG_ENDIAN);
    } else if (!encoding.equalsIgnoreCase("ASCII")) {
      throw input.error(
          "ASCII or BINARY should follow the title, not " + MeshInput.quote(encoding));
    }
    expect("DATASET");
    String kind = input.nextWord();
    if (!kind.matches("(?i)POLYDATA|UNSTRUCTURED_GRID")) {
      throw file.error(
          "the data set is " + MeshInput.quote(kind) + ", not POLYDATA or UNSTRUCTURED_GRID",
          Conversions.vtkSurface(file.source));
    }
  }

  private void section(String keyword) throws IOException {
    if (keyword.matches("POINTS|POLYGONS|TRIANGLE_STRIPS|CELLS|CELL_TYPES") && !seen.add(keyword)) {
      throw input.error("there is a second section " + keyword);
    }
    switch (keyword) {
      case "POINTS" -> {
        int count = count();
        lastWidth = 3;
        file.surface().vertices(numbers(input.nextWord(), 3.0 * count));
      }
      case "VERTICES" -> cellsOfType(2);
      case "LINES" -> cellsOfType(VtkCells.LINE);
      case "POLYGONS" -> cellsOfType(VtkCells.POLYGON);
      case "TRIANGLE_STRIPS" -> cellsOfType(VtkCells.STRIP);
      case "CELLS" -> cellList();
      case "CELL_TYPES" -> {
        double[] types = numbers("int", count());
        if (types.length != ends.length) {
          throw input.error("there are " + types.length + " types for " + ends.length + " cells");
        }
        cells.add(ends, connectivity, cell -> types[cell], 0);
      }
      case "POINT_DATA", "CELL_DATA" -> {
        owner = keyword.equals("POINT_DATA") ? Owner.POINTS : Owner.CELLS;
        rows = count();
      }
      case "FIELD" -> field();
      default -> attribute(keyword);
    }
  }

  private void cellsOfType(int type) throws IOException {
    cellList();
    cells.add(ends, connectivity, cell -> type, 0);
  }

  /** Version 5 has offsets and a connectivity. Before it, each cell is its count and its points. */
  private void cellList() throws IOException {
    int count = count();
    int size = count();
    if (hasOffsets && count > 0) {
      expect("OFFSETS");
      double[] offsets = numbers(input.nextWord(), count);
      if (offsets[0] != 0) {
        throw input.error("the offsets do not begin at 0");
      }
      ends = Arrays.copyOfRange(offsets, 1, count);
      expect("CONNECTIVITY");
      connectivity = numbers(input.nextWord(), size);
      return;
    }
    double[] list = numbers("int", size);
    ends = new double[Math.min(count, size)];
    int cell = 0;
    int read = 0;
    for (; cell < ends.length && read < size && list[read] < size - read; cell++) {
      int points = input.whole(list[read]);
      System.arraycopy(list, read + 1, list, read - cell, points);
      read += points + 1;
      ends[cell] = read - cell - 1;
    }
    if (cell != count || read != size) {
      throw input.error("the " + size + " numbers that end here do not make " + count + " cells");
    }
    connectivity = Arrays.copyOf(list, size - count);
  }

  private void field() throws IOException {
    input.nextWord();
    for (int left = count(); left > 0; left--) {
      String name = nextKeyword();
      if (!name.equals("NULL_ARRAY")) {
        int width = count();
        int length = count();
        array(name, width, length, input.nextWord());
      }
    }
  }

  private void attribute(String keyword) throws IOException {
    String name = input.nextWord();
    switch (owner == Owner.DATASET ? "" : keyword) {
      case "SCALARS" -> {
        String type = input.nextWord();
        String next = input.nextWord();
        int width = 1;
        if (!next.equalsIgnoreCase("LOOKUP_TABLE")) {
          width = input.whole(input.parse(next.isEmpty() ? "1" : next));
          expect("LOOKUP_TABLE");
        }
        input.nextWord();
        array(name, width, rows, type);
      }
      case "COLOR_SCALARS" -> {
        // These are bytes, which text gives as fractions of 255.
        int width = count();
        double[] bytes = numbers("unsigned_char", (double) width * rows);
        keep(
            name,
            width,
            input.isBinary()
                ? bytes
                : Arrays.stream(bytes).map(value -> Math.rint(255 * value)).toArray());
      }
      case "LOOKUP_TABLE" -> numbers("unsigned_char", 4.0 * count());
      case "VECTORS", "NORMALS" -> array(name, 3, rows, input.nextWord());
      case "TENSORS" -> array(name, 9, rows, input.nextWord());
      case "TENSORS6" -> array(name, 6, rows, input.nextWord());
      case "TEXTURE_COORDINATES" -> array(name, count(), rows, input.nextWord());
      case "GLOBAL_IDS", "PEDIGREE_IDS", "EDGE_FLAGS" -> array(name, 1, rows, input.nextWord());
      default ->
          throw input.error(
              MeshInput.quote(keyword)
                  + " stands where a section should begin. The count of the section before may be wrong");
    }
  }

  private void array(String name, int width, int length, String type) throws IOException {
    lastWidth = width;
    int count = input.requireRoom((double) width * length);
    if (type.matches("(?i)(utf8_)?string")) {
      skipStrings(count);
    } else if (type.equalsIgnoreCase("bit")) {
      numbers("char", input.isBinary() ? (count + 7) / 8 : count);
    } else {
      keep(name, width, numbers(type, count));
      return;
    }
    file.passOver(unescape(name), SurfaceFile.NOT_NUMBERS);
  }

  private void keep(String name, int width, double[] values) {
    lastWidth = width;
    if (owner == Owner.CELLS) {
      file.passOver(unescape(name), SurfaceFile.ON_CELLS);
    } else if (owner == Owner.POINTS && file.wantsValues && values.length > 0) {
      file.add(unescape(name), width, values);
    }
  }

  /** In binary, the top two bits of a string's length say whether that takes 8, 4, 2 or 1 bytes. */
  private void skipStrings(int count) throws IOException {
    input.restOfLine();
    for (int string = 0; string < count; string++) {
      if (!input.isBinary()) {
        skipLine();
        continue;
      }
      int first = input.wholeNumber(MeshInput.Type.UINT8);
      double length = first & 63;
      for (int left = (8 >> (first >> 6)) - 1; left > 0; left--) {
        length = 256 * length + input.number(MeshInput.Type.UINT8);
      }
      input.nextNumbers(MeshInput.Type.UINT8, length);
    }
  }

  /** The next word after any METADATA, which follows an array and ends with an empty line. */
  private String nextKeyword() throws IOException {
    String word = input.nextWord();
    if (!word.equalsIgnoreCase("METADATA")) {
      return word;
    }
    input.restOfLine();
    for (List<String> line = input.restOfLine(); !line.isEmpty(); line = input.restOfLine()) {
      for (int left = line.get(0).equals("COMPONENT_NAMES") ? lastWidth : 0; left > 0; left--) {
        skipLine();
      }
    }
    return input.nextWord();
  }

  private void skipLine() throws IOException {
    if (input.atEnd()) {
      throw input.error("the file ends in the middle of a list of names");
    }
    input.restOfLine();
  }

  private double[] numbers(String typeName, double count) throws IOException {
    String name = typeName.toLowerCase(Locale.ROOT);
    String plain = name.replaceFirst("^((un)?signed_|vtktype)", "");
    MeshInput.Type type =
        MeshInput.Type.named(
                (name.startsWith("unsigned_") ? "u" : "") + TYPES.getOrDefault(plain, plain))
            .orElseThrow(() -> input.error(MeshInput.quote(typeName) + " is not a VTK type"));
    if (input.isBinary()) {
      input.restOfLine();
    }
    return input.nextNumbers(type, count);
  }

  private int count() throws IOException {
    String word = input.nextWord();
    if (word.isEmpty()) {
      throw input.error("the file ends where a count should be");
    }
    return input.whole(input.parse(word));
  }

  private void expect(String keyword) throws IOException {
    String word = nextKeyword();
    if (!word.equalsIgnoreCase(keyword)) {
      throw input.error(keyword + " should be here, not " + MeshInput.quote(word));
    }
  }

  /** A name has its spaces, and its bytes beyond ASCII, as in %20. For colours VTK writes %%20. */
  private static String unescape(String name) {
    return MeshInput.decode(
        ESCAPE
            .matcher(name)
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(escape.group(1), 16)))));
  }
}
