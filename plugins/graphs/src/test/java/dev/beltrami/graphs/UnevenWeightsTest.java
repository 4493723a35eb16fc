package dev.beltrami.graphs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Points;
import dev.beltrami.matern.Matern;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Weights in any unit and of any spread. The table comes from src/test/python/weights.py. */
class UnevenWeightsTest {
  /** Each vertex is joined to the next two, with weights that span 2^bits. */
  static Graph ladder(int size, String kind, int bits, double unit) {
    int[][] edges =
        IntStream.range(0, 2 * size)
            .mapToObj(place -> new int[] {place / 2, place / 2 + 1 + place % 2})
            .filter(ends -> ends[1] < size)
            .toArray(int[][]::new);
    double[] weights = new double[edges.length];
    for (int edge = 0; edge < edges.length; edge++) {
      int power =
          switch (kind) {
            case "spread" -> edge * edge % 61 * bits / 60;
            case "heavy" -> edge % 7 == 0 ? bits : 0;
            case "weak" -> edges[edge][0] / 9 != edges[edge][1] / 9 ? -bits : 0;
            default -> edges[edge][0] == 0 ? -bits : 0;
          };
      weights[edge] = unit * Math.scalb(1 + edge % 11 / 7.0, power);
    }
    return Graph.of(size, edges, weights);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/weights.csv", numLinesToSkip = 1)
  void eigenvaluesMatchSixtyDigitArithmetic(
      int size, String kind, int bits, int index, double exact) {
    assertThat(ladder(size, kind, bits, 1).spectrum(Math.min(size, 120)).eigenvalues()[index])
        .isCloseTo(exact, withinPercentage(1e-6));
  }

  /**
   * Two pairs that a weight w ties have the mode (1, 1, −1, −1) / 2 at λ = w, so κ² = 2ν / w halves
   * it.
   */
  @Test
  void aKernelSeesAWeakLinkAtItsOwnLengthScale() {
    Graph graph = Graph.of(4, new int[][] {{0, 1}, {1, 2}, {2, 3}}, new double[] {1, 1e-16, 1});
    assertArrayEquals(
        new double[] {1, 1, 1 / 3.0, 1 / 3.0},
        Matern.on(graph)
            .nu(1)
            .lengthScale(Math.sqrt(2e16))
            .around(graph.vertices(0), graph.allVertices()),
        1e-8);
  }

  @Test
  void linksBeyondExtendedPrecisionAreReported() {
    assertThat(Notices.collect(() -> ladder(30, "weak", 200, 1).spectrum(30)))
        .singleElement()
        .asString()
        .contains("3 of its eigenvalues cannot be told from zero");
    assertThatThrownBy(() -> ladder(30, "pendant", -200, 1).spectrum(30))
        .isInstanceOf(BeltramiException.class)
        .hasMessageContainingAll("edge between 0 and 2", "Merge");
  }

  /** Distances are in the unit of κ, which is that of λ^(−1/2). */
  @ParameterizedTest
  @ValueSource(ints = {60, 2100})
  void theUnitOfWeightDoesNotMatter(int size) {
    Graph unit = ladder(size, "spread", 4, 1);
    Points x = unit.randomPoints(15, 1);
    Matern kernel = Matern.on(unit).lengthScale(2);
    for (double exponent :
        DoubleStream.concat(DoubleStream.of(-6, 9), Seeds.generator(size).doubles(1, -6, 9))
            .toArray()) {
      double length = Math.pow(10, exponent);
      Graph graph = ladder(size, "spread", 4, 1 / (length * length));
      Points z = graph.points(x.rows());
      Matern scaled = Matern.on(graph).lengthScale(2 * length);
      assertArrayEquals(kernel.matrix(x, x).data, scaled.matrix(z, z).data, 1e-8);
      assertArrayEquals(
          new double[] {kernel.droppedVariance()}, new double[] {scaled.droppedVariance()}, 1e-7);
      assertArrayEquals(
          unit.spectrum(50).eigenvalues(),
          Arrays.stream(graph.spectrum(50).eigenvalues())
              .map(value -> value * length * length)
              .toArray(),
          1e-10);
      assertArrayEquals(
          unit.distances(x, x).data,
          Arrays.stream(scaled.distances("lengthScale", z, z).data)
              .map(value -> value / length)
              .toArray(),
          1e-10);
    }
  }
}
