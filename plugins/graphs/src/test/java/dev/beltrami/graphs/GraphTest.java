package dev.beltrami.graphs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.fractional.Bessel;
import dev.beltrami.fractional.Riesz;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Posterior;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricEigen;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.matern.Matern;
import dev.beltrami.plugin.Plugins;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraphTest {
  @TempDir Path folder;

  private static Graph cycle(int size) {
    return Graph.of(
        size,
        IntStream.range(0, size)
            .mapToObj(vertex -> new int[] {vertex, (vertex + 1) % size})
            .toArray(int[][]::new));
  }

  /** A random tree with uneven weights, and a few chords. */
  static Graph tangle(int size) {
    RandomGenerator random = Seeds.generator(1);
    int[][] edges =
        Stream.concat(
                IntStream.range(3, size)
                    .mapToObj(vertex -> new int[] {vertex, random.nextInt(vertex - 1)}),
                IntStream.range(1, size)
                    .filter(vertex -> vertex < 3 || vertex % 5 == 0)
                    .mapToObj(vertex -> new int[] {vertex, vertex - 1}))
            .toArray(int[][]::new);
    return Graph.of(size, edges, random.doubles(edges.length, 0.2, 5).toArray());
  }

  private Graph read(String text) throws IOException {
    return Graph.read(Files.writeString(folder.resolve("edges.txt"), text));
  }

  @Test
  void maternIsAPowerOfTheShiftedLaplacian() {
    Graph graph = tangle(40);
    SimpleMatrix inverse =
        SimpleMatrix.wrap(graph.laplacian().toDense())
            .plus(SimpleMatrix.identity(40).scale(2 * 2 / 9.0))
            .invert();
    SimpleMatrix square = inverse.mult(inverse);
    Kernel kernel = Matern.on(graph).nu(2).lengthScale(3);
    assertArrayEquals(
        square.scale(40 / square.trace()).getDDRM().data,
        kernel.matrix(graph.allVertices(), graph.allVertices()).data,
        1e-9);
    assertThat(kernel.droppedVariance()).isZero();
  }

  @Test
  void truncationIsMeasured() {
    for (int size : new int[] {100, 2400}) {
      double[] terms =
          IntStream.range(0, size)
              .mapToDouble(wave -> 4 * Math.pow(Math.sin(Math.PI * wave / size), 2))
              .sorted()
              .map(value -> Math.pow(3 / 25.0 + value, -1.5))
              .toArray();
      Matern kernel = Matern.on(cycle(size)).lengthScale(5);
      int kept = size == 100 ? 11 : 501;
      double dropped = 1 - Arrays.stream(terms, 0, kept).sum() / Arrays.stream(terms).sum();
      // A large graph's is an estimate.
      assertThat((size == 100 ? kernel.levels(kept) : kernel).droppedVariance())
          .isCloseTo(dropped, withinPercentage(size == 100 ? 1e-6 : 2));
    }
  }

  @Test
  void aFitLearnsASmoothFunction() {
    Graph graph = cycle(120);
    Function<Points, double[]> truth =
        points ->
            Arrays.stream(points.flat()).map(vertex -> Math.sin(vertex * Math.PI / 30)).toArray();
    Points x = graph.vertices(IntStream.range(0, 30).map(index -> 4 * index).toArray());
    Posterior posterior = Gp.prior(Matern.on(graph).nu(2.5)).fit(x, truth.apply(x));
    assertArrayEquals(truth.apply(graph.allVertices()), posterior.mean(graph.allVertices()), 0.02);
    assertArrayEquals(
        truth.apply(graph.allVertices()), posterior.sample(1).at(graph.allVertices()), 0.2);
  }

  @Test
  void aGraphCanBeAFactor() {
    Graph graph = tangle(20);
    Euclidean line = Euclidean.of(1);
    Points times = line.randomPoints(20, 1);
    var product = Product.of(graph, line);
    Points events = product.combine(graph.allVertices(), times);
    double smooth = Double.POSITIVE_INFINITY;
    DMatrixRMaj expected =
        Matern.on(graph).nu(smooth).matrix(graph.allVertices(), graph.allVertices());
    CommonOps_DDRM.elementMult(expected, Matern.on(line).nu(smooth).matrix(times, times));
    assertArrayEquals(
        expected.data, Matern.on(product).nu(smooth).matrix(events, events).data, 1e-10);
  }

  @Test
  void componentsAreApartAndIndependent() {
    Graph graph =
        Graph.of(6, new int[][] {{0, 1}, {1, 2}, {0, 2}, {3, 4}}, new double[] {4, 16, 1, 1});
    double far = Double.POSITIVE_INFINITY;
    assertArrayEquals(
        new double[] {0, 0.5, 0.75, far, far, far},
        graph.distances(graph.vertices(0), graph.allVertices()).data);
    assertThat(graph.zeroLevels()).isEqualTo(3);
    assertArrayEquals(
        new double[3], Matern.on(graph).around(graph.vertices(0), graph.vertices(3, 4, 5)), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 1 2\n1 2 0.5\n", "# a comment\n% another\n\n2\t1\t.5\n1\t0\t2e0",
            "\uFEFFsource,target,weight\r\n0,1,2\r\n1,2,0.5\r\n",
        "\"u\";\"v\";\"w\"\n\"0\";\"1\";2\n\"1\";\"2\";0.5",
            "0 1 {'weight': 2}\n1 2 {'weight': 0.5}", "10 20 2\n20 10 2\n20 100 0.5\n10 10 7",
        "\"Washington, DC\", New York, 2\nNew York, Zürich, 0.5"
      })
  void oneGraphIsReadHoweverItIsWritten(String text) throws IOException {
    assertArrayEquals(
        new double[] {2, -2, 0, -2, 2.5, -0.5, 0, -0.5, 0.5},
        read(text).laplacian().toDense().data);
  }

  @Test
  void aSpreadsheetIsReadAndAnUnknownThirdColumnIsMentioned() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("edges.csv"), "from;to;minutes;\na;b;2;\n;;;\nb;c;0,500;\n");
    List<String> notices =
        Notices.collect(
            () ->
                assertArrayEquals(
                    new double[] {2, -2, 0, -2, 2.5, -0.5, 0, -0.5, 0.5},
                    Graph.read(file).laplacian().toDense().data));
    assertThat(notices).singleElement().asString().contains("\"minutes\"", "taken as the weight");
  }

  @Test
  void namesAreKeptAndChangesAreReported() throws IOException {
    Path file = folder.resolve("edges.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write("a b\n3 1\n1 3\n2 2\n".getBytes(StandardCharsets.UTF_16));
    }
    List<String> notices =
        Notices.collect(
            () -> {
              Graph graph =
                  (Graph) Plugins.installed().manifolds().get("graph").create(Map.of("file", file));
              assertThat(graph).hasToString("Graph(3 vertices, 1 edges)");
              assertArrayEquals(new double[] {2, 0}, graph.named("3", "1").flat());
              assertThatThrownBy(() -> graph.named("0")).hasMessageContaining("[1, 2, 3]");
              assertThatThrownBy(() -> graph.vertices(3)).hasMessageContaining("from 0 to 2");
            });
    assertThat(String.join("\n", notices)).contains("numbered 0 to 2", "repeats 1", "to itself");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 1 1/1 2 -1 | line 2: the weight must be positive",
        "0 1 1/1 0 2 | had 1.0 before",
        "0 1 1/1 2 | line 2: every line",
        "0;1;1,500 | line 1: the weight \"1,500\"",
        "from,weight/a,1/b,2 | the columns must be",
        "a b NaN/b c 1 | line 1: the weight",
        "from to | has no edges",
        "%%MatrixMarket matrix/3 3 1/1 2 1 | Matrix Market",
        "0,,1 | line 1"
      })
  void badListsAreRefused(String text, String cause) {
    assertThatThrownBy(() -> read(text.replace('/', '\n')))
        .isInstanceOf(BeltramiException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void fractionalFieldsArePowersOfTheLaplacian() {
    Graph graph = tangle(30);
    SymmetricEigen eigen = Dense.algebra().eigen(graph.laplacian().toDense());
    double[] first = Matrices.rowsOf(eigen.vectors(), 0, 1).data;
    double[] last = Matrices.rowsOf(eigen.vectors(), 29, 30).data;
    double bessel =
        IntStream.range(0, 30)
            .mapToDouble(n -> Math.pow(1 + eigen.values()[n], -0.4) * first[n] * last[n])
            .sum();
    double riesz =
        IntStream.range(1, 30)
            .mapToDouble(n -> Math.pow(eigen.values()[n], -0.4) * Math.pow(last[n] - first[n], 2))
            .sum();
    Points end = graph.vertices(29);
    assertThat(Bessel.on(graph).hurst(0.4).around(graph.vertices(0), end)[0])
        .isCloseTo(bessel, within(1e-7));
    assertThat(Riesz.on(graph).hurst(0.4).around(end, end)[0]).isCloseTo(riesz, within(1e-7));
  }

  @Test
  void oneObservationCanBeFitted() {
    Points x = cycle(12).vertices(3);
    assertThat(
            Gp.prior(Matern.on(x.manifold()))
                .noise(1e-6)
                .fix("noise")
                .fit(x, new double[] {2})
                .mean(x)[0])
        .isCloseTo(2, within(1e-3));
  }
}
