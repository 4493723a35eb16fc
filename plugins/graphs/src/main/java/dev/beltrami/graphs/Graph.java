package dev.beltrami.graphs;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Network;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.graphs.internal.io.EdgeColumns;
import dev.beltrami.graphs.internal.io.Edges;
import dev.beltrami.graphs.internal.io.GraphFile;
import dev.beltrami.graphs.internal.io.SavedGraph;
import dev.beltrami.graphs.internal.io.VertexNames;
import dev.beltrami.graphs.internal.layout.GraphDrawing;
import dev.beltrami.graphs.internal.layout.GraphLayout;
import dev.beltrami.graphs.internal.paths.ShortestPaths;
import dev.beltrami.graphs.internal.spectrum.GraphHeat;
import dev.beltrami.graphs.internal.spectrum.GraphLevels;
import dev.beltrami.linalg.SymmetricSparse;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The vertices of an undirected graph with positive weights, as a space for Gaussian processes. Its
 * Laplacian is L = D − W unless it is {@link #normalised}, and its dimension is 0, so its Matérn
 * kernel is a multiple of (2ν/κ² + L)^(−ν). For flows along the edges, see {@link GraphEdges}.
 *
 * <p>A weight is a strength, not a distance: an edge of weight w has the length 1/√w. The distance
 * between two vertices is the length of the shortest path, and is infinite between components.
 * Immutable and thread-safe.
 */
public final class Graph implements Manifold, DiscreteSpectrum, Savable {
  private final VertexNames names;

  /** The matrix D − W, whether or not the graph is normalised. */
  private final SymmetricSparse combinatorial;

  private final boolean normalised;
  private final SymmetricSparse laplacian;
  private final GraphLevels levels;
  private final GraphHeat heat;

  /** The user's coordinates, if any. */
  private final double @Nullable [][] given;

  private volatile double @Nullable [][] layout;

  private Graph(Edges edges) {
    this(edges.names(), edges.laplacian(), false, null);
  }

  private Graph(
      VertexNames names,
      SymmetricSparse combinatorial,
      boolean normalised,
      double @Nullable [][] given) {
    this.names = names;
    this.combinatorial = combinatorial;
    this.normalised = normalised;
    this.given = given;
    levels = new GraphLevels(this, names, combinatorial, normalised);
    laplacian = normalised ? levels.scaledLaplacian() : combinatorial;
    heat = new GraphHeat(this, levels, laplacian);
  }

  /**
   * Returns the graph with these edges, all of weight 1.
   *
   * @param vertexCount the number of vertices, including any that have no edge
   * @param edges two vertex numbers from 0 in each row
   * @throws BeltramiException naming the first row that is not a pair of vertices
   */
  public static Graph of(int vertexCount, int[][] edges) {
    return of(vertexCount, edges, DoubleStream.generate(() -> 1).limit(edges.length).toArray());
  }

  /**
   * Returns the graph with these weighted edges. An edge that is repeated counts once.
   *
   * @param vertexCount the number of vertices, including any that have no edge
   * @param edges two vertex numbers from 0 in each row
   * @param weights a positive number for each edge. For an edge of length h, give 1/h²
   * @throws BeltramiException if a row is not a pair of vertices, a weight is not positive and
   *     finite, or an edge has two different weights
   */
  public static Graph of(int vertexCount, int[][] edges, double[] weights) {
    if (vertexCount < 1 || weights.length != edges.length) {
      throw new BeltramiException(
          "A graph needs at least one vertex, and one weight for each edge, but this one has %d vertices, %d edges and %d weights."
              .formatted(vertexCount, edges.length, weights.length));
    }
    Edges all = new Edges("The edge list", edge -> "Edge " + edge, "");
    all.numberVertices(0, vertexCount);
    for (int edge = 0; edge < edges.length; edge++) {
      int[] ends = edges[edge];
      if (ends.length != 2 || Arrays.stream(ends).anyMatch(end -> end < 0 || end >= vertexCount)) {
        throw new BeltramiException(
            "Edge %d is %s, but an edge must be two vertex numbers from 0 to %d."
                .formatted(edge, Arrays.toString(ends), vertexCount - 1));
      }
      all.add(ends[0], ends[1], weights[edge], edge);
    }
    return new Graph(all);
  }

  /**
   * Returns the graph with an edge of weight 1 for each row of two columns or lists, as in {@code
   * Graph.of(table.column("from"), table.column("to"))}. Each vertex is named by its text, and they
   * are numbered as in {@link #read(Path)}.
   *
   * @throws BeltramiException if a value is missing, or the columns differ in length
   */
  public static Graph of(Iterable<?> from, Iterable<?> to) {
    return new Graph(EdgeColumns.read(List.of(from, to)));
  }

  /**
   * Returns the graph with a weighted edge for each row of three columns or lists.
   *
   * @param weights a positive number for each edge. For an edge of length h, give 1/h²
   * @throws BeltramiException if a value is missing, the columns differ in length, a weight is not
   *     a positive number, or an edge has two different weights
   */
  public static Graph of(Iterable<?> from, Iterable<?> to, Iterable<?> weights) {
    return new Graph(EdgeColumns.read(List.of(from, to, weights)));
  }

  /**
   * Reads an edge list or a Matrix Market file, gzipped or not. Each line of an edge list has two
   * vertices and perhaps a weight. Titles such as source, target and weight may say which column is
   * which. Vertices are numbered from 0: in ascending order if all their names are whole numbers,
   * and otherwise in the order in which they first appear.
   *
   * @throws BeltramiException if the file is damaged, is in another format, or would not fit in
   *     memory
   */
  public static Graph read(Path file) {
    return new Graph(GraphFile.read(file, List.of()));
  }

  /** As {@link #read(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static Graph read(String file) {
    return read(InputFiles.path(file));
  }

  /**
   * Reads two columns of an edge list and ignores the others. Every edge gets the weight 1.
   *
   * @param from the title of the column of first vertices, in any case. Columns without titles are
   *     called "column 1", "column 2" and so on
   * @param to the title of the column of second vertices
   * @throws BeltramiException if the file cannot be read, or lacks one of the columns
   */
  public static Graph read(Path file, String from, String to) {
    return new Graph(GraphFile.read(file, List.of(from, to)));
  }

  /**
   * As {@link #read(Path, String, String)}, given the file's name. A leading {@code ~} is your home
   * folder.
   */
  public static Graph read(String file, String from, String to) {
    return read(InputFiles.path(file), from, to);
  }

  /**
   * Reads three columns of an edge list and ignores the others.
   *
   * @param from the title of the column of first vertices, in any case. Columns without titles are
   *     called "column 1", "column 2" and so on
   * @param to the title of the column of second vertices
   * @param weight the title of the column of positive weights
   * @throws BeltramiException if the file cannot be read, or lacks one of the columns
   */
  public static Graph read(Path file, String from, String to, String weight) {
    return new Graph(GraphFile.read(file, List.of(from, to, weight)));
  }

  /**
   * As {@link #read(Path, String, String, String)}, given the file's name. A leading {@code ~} is
   * your home folder.
   */
  public static Graph read(String file, String from, String to, String weight) {
    return read(InputFiles.path(file), from, to, weight);
  }

  /**
   * Returns this graph with the symmetric normalised Laplacian D^(−½) (D − W) D^(−½), whose
   * eigenvalues lie between 0 and 2. An isolated vertex has a row of zeros there, so its value is
   * independent of all others. An edge of weight w between vertices of degrees a and b then has the
   * length √(√(ab) / w). The result is another space, so take points from it and not from this one.
   */
  public Graph normalised() {
    return normalised ? this : new Graph(names, combinatorial, true, given);
  }

  /**
   * Returns this graph with the places where its vertices are drawn. They change no kernel and no
   * distance.
   *
   * @param rows x and y for each vertex, in the order of {@link #names} and in any one unit
   * @throws BeltramiException unless there are two finite numbers for each vertex
   */
  public Graph coordinates(double[][] rows) {
    if (rows.length != vertexCount()) {
      throw new BeltramiException(
          "%s needs a row of coordinates for each vertex, but there are %d rows."
              .formatted(this, rows.length));
    }
    for (int row = 0; row < rows.length; row++) {
      if (rows[row].length != 2 || !Arrays.stream(rows[row]).allMatch(Double::isFinite)) {
        throw new BeltramiException(
            "The coordinates of vertex %d are %s, but must be two finite numbers, x and y."
                .formatted(row, Arrays.toString(rows[row])));
      }
    }
    return new Graph(names, combinatorial, normalised, copy(rows));
  }

  /**
   * Returns x and y for each vertex: those that were given, or else a layout in which distances
   * follow the number of edges between vertices. The layout is the same every time.
   */
  public double[][] coordinates() {
    double[][] known = given != null ? given : layout;
    if (known == null) {
      known = GraphLayout.of(combinatorial);
      layout = known;
    }
    return copy(known);
  }

  private static double[][] copy(double[][] rows) {
    return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
  }

  /** Each edge from its lower vertex to its higher, in lexicographic order. */
  int[][] edges() {
    return IntStream.range(0, vertexCount())
        .boxed()
        .flatMap(
            row ->
                IntStream.range(laplacian.start(row), laplacian.start(row + 1))
                    .map(laplacian::column)
                    .filter(column -> column > row)
                    .mapToObj(column -> new int[] {row, column}))
        .toArray(int[][]::new);
  }

  /** Returns the number of vertices. */
  public int vertexCount() {
    return names.size();
  }

  /** Returns the number of edges. Repeats, and edges from a vertex to itself, are not counted. */
  public int edgeCount() {
    // The Laplacian stores every diagonal entry, and each edge twice.
    return (laplacian.start(vertexCount()) - vertexCount()) / 2;
  }

  /** Returns the name of each vertex, in the order of their numbers. */
  public List<String> names() {
    return names;
  }

  /** Returns the matrix D − W, or its normalised form if this graph is {@link #normalised}. */
  public SymmetricSparse laplacian() {
    return laplacian;
  }

  /** Returns every vertex, in the order of {@link #names}. */
  public Points allVertices() {
    return vertices(IntStream.range(0, vertexCount()).toArray());
  }

  /**
   * Returns the vertices with these numbers, which count from 0.
   *
   * @throws BeltramiException if a number is out of range
   */
  public Points vertices(int... indices) {
    return points(
        Arrays.stream(indices).mapToObj(index -> new double[] {index}).toArray(double[][]::new));
  }

  /**
   * Returns the vertices that have these names in the file or table.
   *
   * @throws BeltramiException if a name is unknown
   */
  public Points named(String... vertices) {
    return named(Arrays.asList(vertices));
  }

  /**
   * Returns the vertices that a table's column or a list names, as in {@code
   * named(table.column("station"))}.
   *
   * @throws BeltramiException if a name is unknown
   */
  public Points named(Iterable<?> vertices) {
    return vertices(numbers(vertices));
  }

  int[] numbers(Iterable<?> vertices) {
    return StreamSupport.stream(vertices.spliterator(), false)
        .map(String::valueOf)
        .mapToInt(this::number)
        .toArray();
  }

  private int number(String name) {
    int number = names.find(name);
    if (number < 0) {
      throw new BeltramiException(
          "No vertex is named \""
              + name
              + "\". The first names are "
              + names.subList(0, Math.min(5, names.size()))
              + ".");
    }
    return number;
  }

  @Override
  public int dimension() {
    return 0;
  }

  @Override
  public double volume() {
    return vertexCount();
  }

  /**
   * Returns the vertices in these rows, each of which holds one vertex number.
   *
   * @throws BeltramiException naming the first row that is not a vertex
   */
  @Override
  public Points points(double[][] rows) {
    Points points = Points.of(this, 1, rows);
    for (int row = 0; row < rows.length; row++) {
      double vertex = rows[row][0];
      if (vertex != Math.rint(vertex) || vertex < 0 || vertex >= vertexCount()) {
        throw new BeltramiException(
            "Point %d is %s, but the vertices are numbered from 0 to %d."
                .formatted(row, Numbers.brief(vertex), vertexCount() - 1));
      }
    }
    return points;
  }

  /** Returns vertices that are drawn uniformly, with replacement. */
  @Override
  public Points randomPoints(int count, long seed) {
    return vertices(
        Seeds.generator(seed)
            .ints(Seeds.requireCount(count, "points"), 0, vertexCount())
            .toArray());
  }

  /** Returns vertex 0. */
  @Override
  public Points basePoint() {
    return vertices(0);
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    return ShortestPaths.between(
        laplacian, vertexNumbers(x.requireOn(this)), vertexNumbers(z.requireOn(this)));
  }

  /** The coordinates of vertices or of edges, as the numbers that they are. */
  static int[] vertexNumbers(Points points) {
    return Arrays.stream(points.flat()).mapToInt(vertex -> (int) vertex).toArray();
  }

  @Override
  public Spectrum spectrum(int count) {
    return levels.spectrum(count);
  }

  /**
   * Returns the number of eigenpairs that a kernel keeps by default. That is all of them if no
   * component has over 2,000 vertices. Otherwise they end at the eigenvalue where a larger
   * component has 500, with all repeats of that eigenvalue.
   */
  @Override
  public int defaultLevels() {
    return levels.defaultLevels();
  }

  @Override
  public int levelCount() {
    return vertexCount();
  }

  /** Returns the number of connected components, each of which has one eigenvalue of zero. */
  @Override
  public int zeroLevels() {
    return levels.zeroLevels();
  }

  @Override
  public <T> Optional<T> capability(Class<T> type) {
    if (type == Network.class) {
      return Optional.of(
          type.cast(new GraphDrawing(this::allVertices, names, this::edges, this::coordinates)));
    }
    if (type == FiniteElements.class) {
      return Optional.of(type.cast(levels.elements()));
    }
    return type == HeatKernel.class
        ? Optional.of(type.cast(heat))
        : Manifold.super.capability(type);
  }

  @Override
  public Optional<String> whyNot(Class<?> type) {
    if (type == Drawable.class) {
      return Optional.of("A graph is not a surface: draw it with Plot.graph(graph, field).");
    }
    return type == TangentFrames.class || type == Embedded.class
        ? Optional.of(
            "A graph has no tangent vectors. For flows along its edges, use GraphEdges.of(graph).")
        : Optional.empty();
  }

  /**
   * Returns the names and edges, and the kind of Laplacian and the coordinates if they were set.
   */
  @Override
  public SavedForm savedForm() {
    SavedForm form = SavedGraph.write(names, combinatorial);
    form = normalised ? form.with("normalised", true) : form;
    return given == null ? form : form.with("coordinates", new DMatrixRMaj(given));
  }

  static Graph rebuild(SavedForm form) {
    Graph graph = new Graph(SavedGraph.read(form));
    graph = form.has("normalised") && form.flag("normalised") ? graph.normalised() : graph;
    return form.has("coordinates")
        ? graph.coordinates(form.matrix("coordinates").get2DData())
        : graph;
  }

  /**
   * Two graphs are equal if they have the same names in the same order, the same weighted edges and
   * the same kind of Laplacian. Coordinates play no part.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof Graph graph
            && normalised == graph.normalised
            && hasEdgesOf(graph.combinatorial)
            && names.equals(graph.names));
  }

  /** The diagonal follows from the rest, but for the order of its sum. */
  private boolean hasEdgesOf(SymmetricSparse other) {
    boolean same = combinatorial.hasPatternOf(other);
    for (int row = 0; same && row < vertexCount(); row++) {
      for (int entry = other.start(row); same && entry < other.start(row + 1); entry++) {
        same = other.column(entry) == row || combinatorial.value(entry) == other.value(entry);
      }
    }
    return same;
  }

  @Override
  public int hashCode() {
    return vertexCount();
  }

  @Override
  public String toString() {
    return "Graph("
        + vertexCount()
        + " vertices, "
        + edgeCount()
        + (normalised ? " edges, normalised)" : " edges)");
  }
}
