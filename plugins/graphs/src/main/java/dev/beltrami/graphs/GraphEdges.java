package dev.beltrami.graphs;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Eigenfields;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Network;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.graphs.internal.flows.EdgeComplex;
import dev.beltrami.graphs.internal.flows.FlowSpectrum;
import dev.beltrami.graphs.internal.layout.GraphDrawing;
import dev.beltrami.graphs.internal.paths.ShortestPaths;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The oriented edges of a graph, as a space for flows such as traffic, water or trade (Yang,
 * Borovitskiy and Isufi, 2024). A point is a pair of vertices, from and to. An edge may be given in
 * either direction, and reversing it changes the sign of every flow.
 *
 * <p>The Laplacian is the Hodge Laplacian B₁ᵀB₁ + B₂B₂ᵀ, where B₁ is the incidence matrix of
 * vertices and edges, and B₂ that of edges and triangles. Every flow is the sum of a gradient, a
 * flow around triangles and a harmonic flow, and {@code HodgeMatern.on(edges).compositional()}
 * gives each of the three its own parameters.
 *
 * <p>Kernels are exact. The first one takes a dense eigendecomposition, whose time grows as the
 * cube of the number of edges, so this space suits up to several thousand edges. Immutable and
 * thread-safe.
 */
public final class GraphEdges implements Manifold, DiscreteSpectrum, Savable {
  private final Graph graph;
  private final EdgeComplex complex;
  private final FlowSpectrum flows;

  /** The Laplacian of the graph with all weights 1. */
  private final SymmetricSparse unweighted;

  private GraphEdges(Graph graph, Optional<int[][]> triangles) {
    this.graph = graph;
    int[][] edges = graph.edges();
    if (edges.length == 0) {
      throw new BeltramiException("A flow needs at least one edge, and " + graph + " has none.");
    }
    complex = new EdgeComplex(graph.vertexCount(), edges, triangles);
    flows = new FlowSpectrum(this, complex);
    SymmetricSparse.Builder builder = SymmetricSparse.builder(graph.vertexCount());
    Arrays.stream(edges).forEach(edge -> builder.addEdge(edge[0], edge[1], 1));
    unweighted = builder.build();
  }

  /**
   * Returns the edges of a graph, with every triangle that the graph has. Weights play no part, and
   * a notice says so if the graph has any.
   *
   * @throws BeltramiException if the graph has no edge
   */
  public static GraphEdges of(Graph graph) {
    return new GraphEdges(graph, Optional.empty()).announced();
  }

  /**
   * Returns the edges of a graph, with only the given triangles. Flow around any other loop is
   * harmonic, unless these triangles fill the loop in.
   *
   * @param triangles the numbers of three vertices in each row. Their order sets only the sign of
   *     the {@link #curl}. There may be no rows
   * @throws BeltramiException if a triangle lacks a side or is listed twice
   */
  public static GraphEdges of(Graph graph, int[][] triangles) {
    return new GraphEdges(graph, Optional.of(triangles)).announced();
  }

  private GraphEdges announced() {
    if (Arrays.stream(complex.edges())
        .anyMatch(edge -> graph.laplacian().get(edge[0], edge[1]) != -1)) {
      Notices.post(
          "Flows on edges ignore any weights and any normalisation of "
              + graph
              + ": every edge counts the same. Build the graph without them to avoid this notice.");
    }
    return this;
  }

  /** Returns the graph whose edges these are. */
  public Graph graph() {
    return graph;
  }

  /** Returns the three vertices of each triangle. Triangles that were found have them ascending. */
  public int[][] triangles() {
    return complex.triangles();
  }

  /** Returns every edge once, from its lower vertex number to its higher, in ascending order. */
  public Points allEdges() {
    return edges(complex.edges());
  }

  /**
   * Returns the edges with these ends, each in the direction given.
   *
   * @param pairs the number of the vertex that an edge leaves, and of the one that it enters
   * @throws BeltramiException naming the first pair that is not an edge
   */
  public Points edges(int[]... pairs) {
    return points(
        Arrays.stream(pairs)
            .map(pair -> Arrays.stream(pair).asDoubleStream().toArray())
            .toArray(double[][]::new));
  }

  /**
   * Returns the edge from one named vertex to another.
   *
   * @throws BeltramiException if a name is unknown, or no edge joins the two
   */
  public Points named(String from, String to) {
    return named(List.of(from), List.of(to));
  }

  /**
   * Returns an edge for each row of two columns or lists of vertex names, as in {@code
   * named(table.column("from"), table.column("to"))}.
   *
   * @throws BeltramiException if the columns differ in length, a name is unknown, or a row is not
   *     an edge
   */
  public Points named(Iterable<?> from, Iterable<?> to) {
    int[] tails = graph.numbers(from);
    int[] heads = graph.numbers(to);
    if (tails.length != heads.length) {
      throw new BeltramiException(
          "Each edge needs two ends, but the columns have %d and %d names."
              .formatted(tails.length, heads.length));
    }
    return edges(
        IntStream.range(0, tails.length)
            .mapToObj(row -> new int[] {tails[row], heads[row]})
            .toArray(int[][]::new));
  }

  /**
   * Returns the net flow out of each vertex.
   *
   * @param flow a value for each of {@link #allEdges}
   */
  public double[] divergence(double[] flow) {
    return complex.divergence(requireWhole(flow));
  }

  /**
   * Returns the flow around each of the {@link #triangles}, in the order of its vertices.
   *
   * @param flow a value for each of {@link #allEdges}
   */
  public double[] curl(double[] flow) {
    return complex.curl(requireWhole(flow));
  }

  private double[] requireWhole(double[] flow) {
    if (flow.length != complex.edgeCount()) {
      throw new BeltramiException(
          "A flow on %s needs a value for each of allEdges(), but has %d."
              .formatted(this, flow.length));
    }
    return flow;
  }

  /** Returns 0, so the Matérn density is (2ν/κ² + λ)^(−ν). */
  @Override
  public int dimension() {
    return 0;
  }

  /** Returns the number of edges. */
  @Override
  public double volume() {
    return complex.edgeCount();
  }

  /**
   * Returns the edges in these rows, each with the numbers of two vertices: from and to.
   *
   * @throws BeltramiException naming the first row that is not an edge
   */
  @Override
  public Points points(double[][] rows) {
    Points points = Points.of(this, 2, rows);
    for (int row = 0; row < rows.length; row++) {
      double from = rows[row][0];
      double to = rows[row][1];
      if (from != (int) from || to != (int) to || complex.find((int) from, (int) to) < 0) {
        throw new BeltramiException(
            "Point %d goes from vertex %s to vertex %s, but %s has no such edge."
                .formatted(row, label(from), label(to), graph));
      }
    }
    return points;
  }

  private String label(double vertex) {
    String number = Numbers.brief(vertex);
    boolean exists = vertex == (int) vertex && vertex >= 0 && vertex < graph.vertexCount();
    String name = exists ? graph.names().get((int) vertex) : number;
    return name.equals(number) ? number : number + " (" + name + ")";
  }

  /** Returns some of {@link #allEdges}, drawn with replacement. */
  @Override
  public Points randomPoints(int count, long seed) {
    return allEdges()
        .select(
            Seeds.generator(seed)
                .ints(Seeds.requireCount(count, "points"), 0, complex.edgeCount())
                .toArray());
  }

  /**
   * Returns the distances between the edges' midpoints, along edges of length 1. Direction plays no
   * part.
   */
  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    int[] rows = Graph.vertexNumbers(x.requireOn(this));
    int[] columns = Graph.vertexNumbers(z.requireOn(this));
    DMatrixRMaj apart = ShortestPaths.between(unweighted, rows, columns);
    DMatrixRMaj distances = Matrices.zeros(x.size(), z.size());
    for (int row = 0; row < rows.length; row += 2) {
      for (int column = 0; column < columns.length; column += 2) {
        double one = Math.min(apart.get(row, column), apart.get(row, column + 1));
        double other = Math.min(apart.get(row + 1, column), apart.get(row + 1, column + 1));
        distances.set(row / 2, column / 2, one + other == 0 ? 0 : 1 + Math.min(one, other));
      }
    }
    return distances;
  }

  /**
   * Returns the lowest distinct eigenvalues of the Hodge Laplacian, with their eigenvectors.
   *
   * @throws BeltramiException unless the count is from 1 to {@link #levelCount}
   */
  @Override
  public Spectrum spectrum(int count) {
    Spectrum spectrum = flows.lowest(DiscreteSpectrum.requireLevels(count));
    if (spectrum.eigenvalues().length < count) {
      throw new BeltramiException(
          "Asked for %d levels, but %s has only %d distinct eigenvalues. Leave levels(…) out to keep them all."
              .formatted(count, this, levelCount()));
    }
    return spectrum;
  }

  /** Returns the number of all levels, so that no kernel is truncated by default. */
  @Override
  public int defaultLevels() {
    return levelCount();
  }

  @Override
  public int levelCount() {
    return flows.lowest(complex.edgeCount()).eigenvalues().length;
  }

  @Override
  public <T> Optional<T> capability(Class<T> type) {
    if (type == Network.class) {
      return Optional.of(
          type.cast(
              new GraphDrawing(this::allEdges, graph.names(), complex::edges, graph::coordinates)));
    }
    return type == Eigenfields.class
        ? Optional.of(type.cast(flows))
        : Manifold.super.capability(type);
  }

  @Override
  public Optional<String> whyNot(Class<?> type) {
    return type == TangentFrames.class || type == Embedded.class
        ? Optional.of(
            "A flow is one number on each edge: use HodgeMatern.on(edges) with a double[] of values, and no vectors().")
        : graph.whyNot(type);
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("graph-edges")
        .withPart("graph", graph)
        .with("triangles", Arrays.stream(triangles()).flatMapToInt(Arrays::stream).toArray());
  }

  static GraphEdges rebuild(SavedForm form) {
    int[] corners = form.integers("triangles");
    return new GraphEdges(
        form.part("graph", Graph.class),
        Optional.of(
            IntStream.iterate(0, from -> from < corners.length, from -> from + 3)
                .mapToObj(
                    from -> Arrays.copyOfRange(corners, from, Math.min(corners.length, from + 3)))
                .toArray(int[][]::new)));
  }

  /** Two of these spaces are equal if they have equal graphs and the same list of triangles. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof GraphEdges edges
            && graph.equals(edges.graph)
            && Arrays.deepEquals(triangles(), edges.triangles()));
  }

  @Override
  public int hashCode() {
    return complex.edgeCount();
  }

  @Override
  public String toString() {
    return "GraphEdges(%d vertices, %d edges, %d triangles)"
        .formatted(graph.vertexCount(), complex.edgeCount(), triangles().length);
  }
}
