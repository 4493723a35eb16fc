package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Notices;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.PointData;
import dev.beltrami.mesh.internal.io.SurfaceFile;
import dev.beltrami.mesh.internal.io.VertexMatching;
import dev.beltrami.mesh.internal.surface.Location;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiPredicate;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Values at the vertices of a surface, read from a file. You can pass them straight to a model.
 *
 * <pre>{@code
 * Mesh pial = Mesh.read("lh.pial");
 * var thickness = VertexValues.read("lh.thickness", pial).missing(0);
 * var posterior = Gp.prior(Matern.on(pial).allLevels()).trend().fit(thickness);
 * }</pre>
 *
 * <p>{@link #points}, {@link #values} and {@link #vectors} leave out the vertices that have no
 * value and those that belong to no face. The first call posts a notice that says how many.
 * Instances are immutable.
 */
public final class VertexValues implements PointData {
  /** What selecting and masking leave as it is. */
  private record Source(
      String file, Manifold manifold, Drawable shape, boolean cortical, String passedOver) {}

  private final Source source;

  /** For each array, its components, with a number or NaN for every vertex. */
  private final Map<String, List<double[]>> arrays;

  private final AtomicBoolean reported = new AtomicBoolean();

  private VertexValues(Source source, Map<String, List<double[]>> arrays) {
    this.source = source;
    this.arrays = arrays;
  }

  /**
   * Reads the arrays of vertex values in a PLY, VTK (.vtk, .vtu, .vtp), GIFTI or FreeSurfer (curv,
   * .mgh, .mgz, .label) file. NaN and infinities count as missing values.
   *
   * @param file the file, which may be gzipped and need not hold the surface itself
   * @param surface the mesh that the values belong to, or a component of it, whose vertices then
   *     get the values that they had in the whole mesh. For a file that {@code Data.fieldsOn} wrote
   *     for another manifold, pass that manifold
   * @throws BeltramiException if the file is broken or has no such arrays, or if its vertices are
   *     not those of the surface
   */
  public static VertexValues read(Path file, Manifold surface) {
    Drawable shape = surface.require(Drawable.class, "A file of values at vertices");
    SurfaceFile contents = MeshFiles.values(file);
    int[] originals =
        surface instanceof Mesh mesh
            ? mesh.originalVertexNumbers()
            : IntStream.range(0, shape.nodes().size()).toArray();
    int originalCount =
        surface instanceof Mesh mesh ? mesh.originalVertexCount() : originals.length;
    return new VertexValues(
        new Source(
            String.valueOf(file.getFileName()),
            surface,
            shape,
            contents.isCortical(),
            contents.passedOver()),
        VertexMatching.columns(contents, shape, originals, originalCount));
  }

  /**
   * As {@link #read(Path, Manifold)}, given the file's name. A leading {@code ~} is your home
   * folder.
   */
  public static VertexValues read(String file, Manifold surface) {
    return read(InputFiles.path(file), surface);
  }

  /** The names of the arrays, in the file's order or as they were selected. */
  public List<String> names() {
    return List.copyOf(arrays.keySet());
  }

  /**
   * Keeps only the named arrays. Select one to fit it, or several as the components of {@link
   * #vectors}.
   *
   * @param names some of the {@link #names}, in the order that you want
   * @throws BeltramiException if no name is given, or there is no array of that name
   */
  public VertexValues select(String... names) {
    Map<String, List<double[]>> selected = new LinkedHashMap<>();
    for (String name : names) {
      List<double[]> array = arrays.get(name);
      if (array == null) {
        throw new BeltramiException(
            "%s has no array \"%s\" among %s.%s"
                .formatted(source.file(), name, listing(), source.passedOver()));
      }
      selected.put(name, array);
    }
    if (selected.isEmpty()) {
      throw new BeltramiException("Select at least one of " + listing() + ".");
    }
    return new VertexValues(source, selected);
  }

  /**
   * Keeps one of the numbers at each vertex, such as a component of a vector or a frame of a time
   * series.
   *
   * @param index counted from 0, through the components of each array in turn
   * @throws BeltramiException if there is no such component
   */
  public VertexValues component(int index) {
    List<double[]> columns = columns();
    if (index < 0 || index >= columns.size()) {
      throw new BeltramiException(
          "The components of %s run from 0 to %d, so there is no component %d."
              .formatted(source.file(), columns.size() - 1, index));
    }
    return new VertexValues(source, Map.of("component " + index, List.of(columns.get(index))));
  }

  /**
   * Marks certain values as missing.
   *
   * @param codes the values that stand for no measurement, such as FreeSurfer's 0 on the medial
   *     wall. A code also matches its value in single precision, in which many files store it
   */
  public VertexValues missing(double... codes) {
    return where(
        value -> Arrays.stream(codes).noneMatch(code -> value == code || value == (float) code));
  }

  /**
   * Keeps the values that pass a test, and marks the others as missing.
   *
   * @param test true for a value to keep, such as {@code v -> v > 0}
   */
  public VertexValues where(DoublePredicate test) {
    return keep((vertex, value) -> test.test(value));
  }

  /**
   * Marks all values outside a mask as missing.
   *
   * @param mask one array on the same surface, which is 0 or missing at the vertices to leave out,
   *     such as FreeSurfer's lh.cortex.label
   * @throws BeltramiException if the mask is on another surface, or has several numbers at a vertex
   */
  public VertexValues within(VertexValues mask) {
    mask.source.shape().nodes().requireOn(source.manifold());
    double[] inside = mask.single();
    return keep((vertex, value) -> Math.abs(inside[vertex]) > 0);
  }

  private VertexValues keep(BiPredicate<Integer, Double> test) {
    Map<String, List<double[]>> kept = new LinkedHashMap<>();
    arrays.forEach(
        (name, array) ->
            kept.put(
                name,
                array.stream()
                    .map(
                        column ->
                            IntStream.range(0, column.length)
                                .mapToDouble(
                                    vertex ->
                                        !Double.isNaN(column[vertex])
                                                && test.test(vertex, column[vertex])
                                            ? column[vertex]
                                            : Double.NaN)
                                .toArray())
                    .toList()));
    return new VertexValues(source, kept);
  }

  /** The vertices that have a value in every array. */
  @Override
  public Points points() {
    return source.shape().nodes().select(vertexNumbers());
  }

  /**
   * The value at each of the {@link #points}.
   *
   * @throws BeltramiException if a vertex has several numbers: {@link #select} an array, or a
   *     {@link #component}
   */
  @Override
  public double[] values() {
    double[] column = single();
    return Arrays.stream(vertexNumbers()).mapToDouble(vertex -> column[vertex]).toArray();
  }

  /** A row for each of the {@link #points}, with the components of each array in turn. */
  public double[][] vectors() {
    List<double[]> columns = columns();
    return Arrays.stream(vertexNumbers())
        .mapToObj(vertex -> columns.stream().mapToDouble(column -> column[vertex]).toArray())
        .toArray(double[][]::new);
  }

  /**
   * Returns the vertex number of each of the {@link #points}, in ascending order.
   *
   * @throws BeltramiException if no vertex has a value
   */
  public int[] vertexNumbers() {
    BitSet inFaces = new BitSet();
    Arrays.stream(source.shape().cells()).forEach(inFaces::set);
    List<double[]> columns = columns();
    int[] kept =
        inFaces.stream()
            .filter(vertex -> columns.stream().noneMatch(column -> Double.isNaN(column[vertex])))
            .toArray();
    if (kept.length == 0) {
      throw new BeltramiException(
          "No vertex has a value in all of "
              + this
              + ". Select fewer arrays, or check what missing, where and within leave out.");
    }
    if (!reported.getAndSet(true)) {
      report(kept, inFaces.cardinality(), columns);
    }
    return kept;
  }

  private void report(int[] kept, int inFaces, List<double[]> columns) {
    double[] first = columns.get(0);
    if (kept.length < first.length) {
      Notices.post(
          "%s: left out %d of %d vertices%s."
              .formatted(
                  source.file(),
                  first.length - kept.length,
                  first.length,
                  inFaces == first.length
                      ? ", which have no value"
                      : kept.length == inFaces
                          ? ", which are in no face"
                          : ", which have no value or are in no face"));
    }
    // Labels and counts have zeros by right. Measurements that are exactly 0 this often do not.
    long zeros = Arrays.stream(kept).filter(vertex -> first[vertex] == 0).count();
    if (source.cortical()
        && columns.size() == 1
        && zeros >= Math.max(10, kept.length / 100)
        && Arrays.stream(kept).anyMatch(vertex -> first[vertex] % 1 != 0)) {
      Notices.post(
          "%s: %d of %d values are exactly 0, and were kept. If they mark the medial wall, leave them out with missing(0), or with within(mask)."
              .formatted(source.file(), zeros, kept.length));
    }
  }

  /**
   * The value at every vertex in order, with NaN where it is missing.
   *
   * @throws BeltramiException if a vertex has several numbers
   */
  public double[] atVertices() {
    return single().clone();
  }

  /**
   * Interpolates the values linearly within each face. Pass {@code curvature::at} as a covariate of
   * a trend, or as a field to draw.
   *
   * @param points any points of the mesh
   * @return a value for each point, which is NaN if it depends on a vertex whose value is missing
   * @throws BeltramiException if the surface is not a mesh, the points lie on another one, or a
   *     vertex has several numbers
   */
  public double[] at(Points points) {
    if (!(source.manifold() instanceof Mesh)) {
      throw new BeltramiException(
          "Values are interpolated only on a mesh, and these are on "
              + source.manifold()
              + ". Use atVertices().");
    }
    double[] column = single();
    double[] values = new double[points.requireOn(source.manifold()).size()];
    for (int point = 0; point < values.length; point++) {
      Location location = Location.of(points, point);
      for (int corner = 0; corner < 3; corner++) {
        values[point] +=
            location.weight(corner) == 0
                ? 0
                : location.weight(corner) * column[location.corner(corner)];
      }
    }
    return values;
  }

  private List<double[]> columns() {
    return arrays.values().stream().flatMap(List::stream).toList();
  }

  private double[] single() {
    List<double[]> columns = columns();
    if (columns.size() > 1) {
      throw new BeltramiException(
          "%s has %d numbers at each vertex, in %s. Choose with %s, or take them all with vectors()."
              .formatted(
                  source.file(),
                  columns.size(),
                  listing(),
                  arrays.size() > 1 ? "select(name)" : "component(index)"));
    }
    return columns.get(0);
  }

  private String listing() {
    return arrays.keySet().stream()
            .limit(20)
            .map(name -> "\"" + name + "\"")
            .collect(Collectors.joining(", "))
        + (arrays.size() > 20 ? " and " + (arrays.size() - 20) + " more" : "");
  }

  @Override
  public String toString() {
    return listing() + " of " + source.file() + " on " + source.manifold();
  }
}
