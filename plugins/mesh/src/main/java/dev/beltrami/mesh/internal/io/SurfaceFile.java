package dev.beltrami.mesh.internal.io;

import dev.beltrami.BeltramiException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a reader finds in a file that may hold a surface, values at its vertices, or both. */
public final class SurfaceFile {
  private static final int MOST_COMPONENTS = 100_000;
  static final String ON_CELLS = "is on the cells, not the vertices";
  static final String NOT_NUMBERS = "holds text or bits";

  /** Fills in the file's contents from its bytes. */
  @FunctionalInterface
  public interface Parser {
    void read(InputStream input, SurfaceFile file) throws IOException;
  }

  final String source;

  /** Whether the caller is after the values, and not the mesh. A reader may skip the other. */
  final boolean wantsValues;

  private final Map<String, List<double[]>> arrays = new LinkedHashMap<>();
  private final Map<String, Integer> repeats = new HashMap<>();
  private final Set<String> passedOver = new LinkedHashSet<>();
  private MeshBuilder surface;
  private int @Nullable [] listed;
  private boolean cortical;

  private SurfaceFile(String source, boolean wantsValues) {
    this.source = source;
    this.wantsValues = wantsValues;
    surface = new MeshBuilder(MeshInput.wholeFile(source), source);
  }

  public static ParsedMesh mesh(Parser parser, InputStream input, String source)
      throws IOException {
    SurfaceFile file = new SurfaceFile(source, false);
    parser.read(input, file);
    return file.surface.build();
  }

  /** The file's contents, with at least one array. */
  public static SurfaceFile values(Parser parser, InputStream input, String source)
      throws IOException {
    SurfaceFile file = new SurfaceFile(source, true);
    parser.read(input, file);
    if (file.arrays.isEmpty()) {
      throw new BeltramiException(
          source + ": the file has no values at vertices." + file.passedOver());
    }
    return file;
  }

  BeltramiException error(String cause) {
    return new BeltramiException(source + ": " + cause + ".");
  }

  /** An error that ends with a command, and so without a full stop. */
  BeltramiException error(String cause, String conversion) {
    return new BeltramiException(source + ": " + cause + ". " + conversion);
  }

  /** The error for a file of values that was opened as a mesh. */
  BeltramiException noSurface(String format) {
    return error(
        "this "
            + format
            + " file holds values and no surface. Read the surface's own file with Mesh.read, and this one with VertexValues.read(file, mesh)");
  }

  /** The surface, with errors that name the input's place. */
  MeshBuilder beginSurface(MeshInput input) {
    surface = new MeshBuilder(input, source);
    return surface;
  }

  MeshBuilder surface() {
    return surface;
  }

  void requireWidth(double width) {
    if (width > MOST_COMPONENTS) {
      throw error("an array has more than " + MOST_COMPONENTS + " numbers at each vertex");
    }
  }

  /** Keeps an array that has a row of this width for each vertex. */
  void add(String name, int width, double[] rows) {
    requireWidth(width);
    add(
        name,
        IntStream.range(0, width)
            .mapToObj(
                column ->
                    IntStream.range(0, rows.length / width)
                        .mapToDouble(row -> rows[row * width + column])
                        .toArray())
            .toList());
  }

  /** Keeps an array by its columns. A name that is taken gets a number, as in "depth (2)". */
  void add(String name, List<double[]> columns) {
    String unique = name.isBlank() ? "values" : name;
    for (String base = unique; arrays.containsKey(unique); ) {
      unique = base + " (" + (1 + repeats.merge(base, 1, Integer::sum)) + ")";
    }
    arrays.put(unique, columns);
  }

  /** Notes an array that is not kept, for the user who looks for it. */
  void passOver(String name, String why) {
    if (passedOver.size() < 20) {
      passedOver.add(" \"" + name + "\" " + why + ".");
    }
  }

  /** Says that the arrays have a row for these vertices alone. */
  void list(double[] vertices) {
    listed = Arrays.stream(vertices).mapToInt(MeshInput.wholeFile(source)::whole).toArray();
  }

  void markCortical() {
    cortical = true;
  }

  /** Whether the format is one of brain imaging, where 0 often stands for no value. */
  public boolean isCortical() {
    return cortical;
  }

  /** A sentence, after a space, for each array that was not kept. */
  public String passedOver() {
    return String.join("", passedOver);
  }

  Map<String, List<double[]>> arrays() {
    return arrays;
  }

  int @Nullable [] listed() {
    return listed;
  }
}
