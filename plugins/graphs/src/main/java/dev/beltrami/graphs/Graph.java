package dev.beltrami.graphs;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.graphs.internal.io.EdgeColumns;
import dev.beltrami.graphs.internal.io.Edges;
import dev.beltrami.graphs.internal.io.GraphFile;
import dev.beltrami.graphs.internal.io.SavedGraph;
import dev.beltrami.graphs.internal.io.VertexNames;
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
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * An undirected graph with positive weights, as a space of dimension 0 whose points are its
 * vertices, each of volume 1. Its −Δ is the Laplacian L = D − W, so its Matérn kernel is a multiple
 * of (2ν/κ² + L)^(−ν). Each eigenpair is a level.
 *
 * <p>An edge of weight w has the length 1/√w, as in a finite difference. Distances are the shortest
 * paths, and infinite between components. Immutable and thread-safe.
 */
public final class Graph implements Manifold, DiscreteSpectrum, Savable {
  private final VertexNames names;
  private final SymmetricSparse laplacian;
  private final GraphLevels levels;
  private final GraphHeat heat;

  private Graph(Edges edges) {
    laplacian = edges.laplacian();
    names = edges.names();
    levels = new GraphLevels(this, names, laplacian);
    heat = new GraphHeat(this, levels, laplacian);
  }

  /** The graph with these edges, each a pair of vertex numbers from 0, all of weight 1. */
  public static Graph of(int vertexCount, int[][] edges) {
    return of(vertexCount, edges, DoubleStream.generate(() -> 1).limit(edges.length).toArray());
  }

  /**
   * The graph with a weight for each edge. An edge may be repeated only with the same weight, and
   * counts once.
   */
  public static Graph of(int vertexCount, int[][] edges, double[] weights) {
    if (vertexCount < 1 || weights.length != edges.length) {
      throw new BeltramiException(
          "A graph needs a vertex, and a weight for each edge, but has %d vertices, %d edges and %d weights."
              .formatted(vertexCount, edges.length, weights.length));
    }
    Edges all = new Edges("The edge list", edge -> "Edge " + edge, "");
    all.numberVertices(0, vertexCount);
    for (int edge = 0; edge < edges.length; edge++) {
      int[] ends = edges[edge];
      if (ends.length != 2 || Arrays.stream(ends).anyMatch(end -> end < 0 || end >= vertexCount)) {
        throw new BeltramiException(
            "Edge %d is %s, and not two vertices from 0 to %d."
                .formatted(edge, Arrays.toString(ends), vertexCount - 1));
      }
      all.add(ends[0], ends[1], weights[edge], edge);
    }
    return new Graph(all);
  }

  /**
   * The graph with an edge of weight 1 for each row of two columns, as in {@code
   * Graph.of(table.column("from"), table.column("to"))}. Lists will do too. Vertices are named by
   * their text, and numbered as in {@link #read(Path)}.
   *
   * @throws BeltramiException if a value is missing, or the columns differ in length
   */
  public static Graph of(Iterable<?> from, Iterable<?> to) {
    return new Graph(EdgeColumns.read(List.of(from, to)));
  }

  /**
   * The same with a column of weights.
   *
   * @throws BeltramiException also if a weight is not a positive number, or an edge has two
   */
  public static Graph of(Iterable<?> from, Iterable<?> to, Iterable<?> weights) {
    return new Graph(EdgeColumns.read(List.of(from, to, weights)));
  }

  /**
   * Reads an edge list or a Matrix Market file, gzipped or not. An edge list has on each line two
   * vertices and perhaps a weight, or titles such as source, target and weight that say where those
   * are. Vertices are numbered from 0, in ascending order if all their names are whole numbers, and
   * else as they first appear.
   *
   * @throws BeltramiException if the file is broken or in another format, or would not fit in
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
   * Reads two columns of an edge list and ignores the others, so that every edge has the weight 1.
   *
   * @param from a title in any case or, for a column without one, "column 1", "column 2" and so on
   * @param to the same for the other end of each edge
   * @throws BeltramiException also if the file lacks one of the columns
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

  /** The same with a column of weights. */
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

  /** The number of vertices. */
  public int vertexCount() {
    return names.size();
  }

  /** The number of edges, without repeats and loops. */
  public int edgeCount() {
    return (int)
        IntStream.range(0, vertexCount())
            .mapToLong(
                row ->
                    IntStream.range(laplacian.start(row), laplacian.start(row + 1))
                        .filter(entry -> laplacian.column(entry) > row)
                        .count())
            .sum();
  }

  /** What the file calls each vertex, in the order of their numbers. */
  public List<String> names() {
    return names;
  }

  /** The matrix L = D − W. */
  public SymmetricSparse laplacian() {
    return laplacian;
  }

  /** Every vertex, in order. */
  public Points allVertices() {
    return vertices(IntStream.range(0, vertexCount()).toArray());
  }

  /** The vertices with these numbers. */
  public Points vertices(int... indices) {
    return points(
        Arrays.stream(indices).mapToObj(index -> new double[] {index}).toArray(double[][]::new));
  }

  /** The vertices that the file calls so. */
  public Points named(String... vertices) {
    return vertices(Arrays.stream(vertices).mapToInt(this::number).toArray());
  }

  private int number(String name) {
    int number = names.find(name);
    if (number < 0) {
      throw new BeltramiException(
          "No vertex is named \""
              + name
              + "\". The names begin with "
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

  /** A row holds the number of a vertex. */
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

  /** Drawn with replacement. */
  @Override
  public Points randomPoints(int count, long seed) {
    return vertices(
        Seeds.generator(seed)
            .ints(Seeds.requireCount(count, "points"), 0, vertexCount())
            .toArray());
  }

  /** Vertex 0. */
  @Override
  public Points basePoint() {
    return vertices(0);
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    return ShortestPaths.between(laplacian, numbers(x), numbers(z));
  }

  private int[] numbers(Points points) {
    return Arrays.stream(points.requireOn(this).flat()).mapToInt(vertex -> (int) vertex).toArray();
  }

  @Override
  public Spectrum spectrum(int count) {
    return levels.spectrum(count);
  }

  /**
   * All of them if no component has over 2,000 vertices. Otherwise those up to the eigenvalue at
   * which a larger component has 500, with all its repeats.
   */
  @Override
  public int defaultLevels() {
    return levels.defaultLevels();
  }

  @Override
  public int levelCount() {
    return vertexCount();
  }

  /** The number of components. */
  @Override
  public int zeroLevels() {
    return levels.zeroLevels();
  }

  @Override
  public <T> Optional<T> capability(Class<T> type) {
    if (type == FiniteElements.class) {
      return Optional.of(type.cast(levels.elements()));
    }
    return type == HeatKernel.class
        ? Optional.of(type.cast(heat))
        : Manifold.super.capability(type);
  }

  @Override
  public SavedForm savedForm() {
    return SavedGraph.write(names, laplacian);
  }

  static Graph rebuild(SavedForm form) {
    return new Graph(SavedGraph.read(form));
  }

  /**
   * Graphs are equal if they have the same names in the same order, and the same weighted edges.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof Graph graph
            && hasEdgesOf(graph.laplacian)
            && names.equals(graph.names));
  }

  /** The diagonal follows from the rest, but for the order of its sum. */
  private boolean hasEdgesOf(SymmetricSparse other) {
    boolean same = other.size() == vertexCount();
    for (int row = 0; same && row < vertexCount(); row++) {
      same = laplacian.start(row + 1) == other.start(row + 1);
      for (int entry = laplacian.start(row); same && entry < laplacian.start(row + 1); entry++) {
        same =
            laplacian.column(entry) == other.column(entry)
                && (laplacian.column(entry) == row || laplacian.value(entry) == other.value(entry));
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
    return "Graph(" + vertexCount() + " vertices, " + edgeCount() + " edges)";
  }
}
