package dev.beltrami.graphs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Notices;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Posterior;
import dev.beltrami.matern.Matern;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Disjoint paths, whose eigenpairs are known: 4 sin²(πk / 2n), with cos(πk (i + ½) / n). */
class GraphComponentsTest {
  /** A path of each of these lengths, and then so many copies of another. */
  private static int[] lengths(int copies, int length, int... first) {
    return IntStream.concat(Arrays.stream(first), IntStream.generate(() -> length).limit(copies))
        .toArray();
  }

  private static Graph paths(int[] lengths) {
    List<int[]> edges = new ArrayList<>();
    int start = 0;
    for (int length : lengths) {
      for (int vertex = start + 1; vertex < start + length; vertex++) {
        edges.add(new int[] {vertex - 1, vertex});
      }
      start += length;
    }
    return Graph.of(start, edges.toArray(int[][]::new));
  }

  private static double[] eigenvalues(int... lengths) {
    return Arrays.stream(lengths)
        .mapToObj(
            n ->
                IntStream.range(0, n)
                    .mapToDouble(k -> 4 * Math.pow(Math.sin(Math.PI * k / (2 * n)), 2)))
        .flatMapToDouble(values -> values)
        .sorted()
        .toArray();
  }

  private static double dropped(double[] eigenvalues, int kept, double lengthScale) {
    double[] terms =
        Arrays.stream(eigenvalues)
            .map(value -> Math.pow(3 / (lengthScale * lengthScale) + value, -1.5))
            .toArray();
    return Arrays.stream(terms).skip(kept).sum() / Arrays.stream(terms).sum();
  }

  /** The numbers are from NumPy's dense inverse. */
  @Test
  void isolatedVerticesLeaveAPathItsLevels() {
    Graph graph = paths(lengths(600, 1, 1401));
    Matern kernel = Matern.on(graph).nu(2).lengthScale(3);
    Posterior posterior =
        Gp.prior(kernel).noise(0.01).condition(graph.vertices(100, 700), new double[] {1, -1});
    assertThat(posterior.mean(graph.vertices(100))[0]).isCloseTo(0.976, within(5e-4));
    assertThat(Math.sqrt(posterior.variance(graph.vertices(400))[0]))
        .isCloseTo(0.642, within(5e-4));
    assertThat(kernel.droppedVariance()).isZero();
    assertThat(Notices.collect(() -> graph.spectrum(500)))
        .singleElement()
        .asString()
        .contains("601 components");
  }

  /** There are more levels than a sample has features. */
  @Test
  void aSampleReachesEveryComponent() {
    Graph graph = paths(lengths(3000, 1, 100));
    Matern kernel = Matern.on(graph);
    Points alone = graph.vertices(IntStream.range(100, 3100).toArray());
    DMatrixRMaj features = kernel.randomFeatures(256, 1).at(alone);
    CommonOps_DDRM.elementMult(features, features);
    assertArrayEquals(
        kernel.diagonal(Probe.values(alone)), CommonOps_DDRM.sumRows(features, null).data, 1e-10);
  }

  @Test
  void thousandsOfPiecesAreExact() {
    int[] lengths = lengths(5000, 6, IntStream.range(1, 60).toArray());
    Graph graph = paths(lengths);
    double[] exact = eigenvalues(lengths);
    assertThat(graph.defaultLevels()).isEqualTo(graph.vertexCount());
    assertArrayEquals(exact, graph.spectrum(exact.length).eigenvalues(), 1e-12);
    double scale =
        exact.length / Arrays.stream(exact).map(value -> Math.pow(3 + value, -1.5)).sum();
    double[] own = eigenvalues(6);
    double[] expected = new double[exact.length];
    for (int vertex = 0; vertex < 6; vertex++) {
      for (int k = 0; k < 6; k++) {
        expected[exact.length - 6 + vertex] +=
            scale
                * Math.pow(3 + own[k], -1.5)
                * (k == 0 ? 1 : 2)
                / 6
                * Math.cos(Math.PI * k * (vertex + 0.5) / 6)
                * Math.cos(Math.PI * k * 5.5 / 6);
      }
    }
    assertArrayEquals(
        expected,
        Matern.on(graph).around(graph.vertices(exact.length - 1), graph.allVertices()),
        1e-9);
  }

  /** The largest path has 500 levels, and the others those up to the same eigenvalue. */
  @ParameterizedTest
  @CsvSource({"600, 1, 2001, 1", "300, 7, 2600, 2100"})
  void aLargeComponentIsCutAndTheCutIsMeasured(int copies, int length, int largest, int second) {
    int[] lengths = lengths(copies, length, second, largest);
    Graph graph = paths(lengths);
    double[] exact = eigenvalues(lengths);
    double last = eigenvalues(largest)[499];
    int kept = (int) Arrays.stream(exact).filter(value -> value <= last).count();
    assertThat(graph.defaultLevels()).isEqualTo(kept);
    assertArrayEquals(Arrays.copyOf(exact, kept), graph.spectrum(kept).eigenvalues(), 1e-12);
    for (double lengthScale : new double[] {0.3, 3, 30}) {
      Matern kernel = Matern.on(graph).lengthScale(lengthScale);
      assertThat(kernel.droppedVariance())
          .isCloseTo(dropped(exact, kept, lengthScale), withinPercentage(2));
      assertThat(kernel.levels(kept - 99).droppedVariance())
          .isCloseTo(dropped(exact, kept - 99, lengthScale), withinPercentage(2));
    }
  }

  /**
   * With 20 bits the rest of the spectrum is too wide for Lanczos, and is counted by inertia. The
   * length scale is that of level 500, and the fractions at 0.1, 1 and 10 times it are from SciPy's
   * eigvals_banded.
   */
  @ParameterizedTest
  @CsvSource({
    "3, 0.367, 0.747693, 0.580622, 0.0294672",
    "20, 0.0141, 0.676568, 0.265759, 0.00263893"
  })
  void theCutIsMeasuredWhateverTheWeights(
      int bits, double lengthScale, double shorter, double middle, double longer) {
    Matern kernel = Matern.on(UnevenWeightsTest.ladder(2001, "spread", bits, 1));
    Map.of(0.1, shorter, 1.0, middle, 10.0, longer)
        .forEach(
            (factor, exact) ->
                assertThat(kernel.lengthScale(factor * lengthScale).droppedVariance())
                    .isCloseTo(exact, withinPercentage(2)));
  }

  @Test
  void distancesMatchFloydAndWarshall() {
    Graph graph = GraphTest.tangle(80);
    DMatrixRMaj exact = graph.laplacian().toDense();
    Arrays.setAll(
        exact.data, entry -> entry % 81 == 0 ? 0 : 1 / Math.sqrt(Math.abs(exact.data[entry])));
    for (int via = 0; via < 80; via++) {
      for (int entry = 0; entry < exact.data.length; entry++) {
        exact.data[entry] =
            Math.min(exact.data[entry], exact.get(entry / 80, via) + exact.get(via, entry % 80));
      }
    }
    assertArrayEquals(
        exact.data, graph.distances(graph.allVertices(), graph.allVertices()).data, 1e-12);
    assertArrayEquals(
        new double[] {exact.get(7, 3), exact.get(70, 3), exact.get(7, 3)},
        graph.distances(graph.vertices(7, 70, 7), graph.vertices(3)).data,
        1e-12);
  }
}
