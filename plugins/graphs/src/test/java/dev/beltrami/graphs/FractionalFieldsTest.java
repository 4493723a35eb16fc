package dev.beltrami.graphs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.fractional.Bessel;
import dev.beltrami.fractional.LevyIstas;
import dev.beltrami.fractional.Riesz;
import dev.beltrami.fractional.StationaryRiesz;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.WeylLaw;
import dev.beltrami.inference.Gp;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.matern.Matern;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FractionalFieldsTest {
  private static double variance(Kernel kernel, Points point) {
    return kernel.matrix(point, point).get(0);
  }

  /** The mean over the eigenfunctions of DNA words, whose levels are binomial with p = 3/4. */
  private static double meanOverLevels(int length, IntToDoubleFunction term) {
    double sum = 0;
    double logProbability = -length * Math.log(4);
    for (int level = 0; level <= length; level++) {
      sum += Math.exp(logProbability) * term.applyAsDouble(level);
      logProbability += Math.log(3.0 * (length - level) / (level + 1));
    }
    return sum;
  }

  @Test
  void fieldsWithAnOriginAreNotFlows() {
    GraphEdges tree = GraphEdges.of(Graph.of(4, new int[][] {{0, 1}, {1, 2}, {1, 3}}));
    for (Manifold space : List.of(tree, GraphEdgesTest.SPACE, Product.of(tree, Euclidean.of(1)))) {
      assertThatThrownBy(() -> Riesz.on(space)).hasMessageContaining("changes sign");
      assertThatThrownBy(() -> LevyIstas.on(space)).hasMessageContaining("changes sign");
      assertThat(Riesz.hurstLimit(space)).isZero();
      assertThat(LevyIstas.hurstLimit(space)).isZero();
    }
    assertThatThrownBy(() -> StationaryRiesz.on(GraphEdgesTest.SPACE))
        .hasMessageContaining("Use Bessel");

    // The Hodge Laplacian of a single edge is the number 2.
    GraphEdges edge = GraphEdges.of(Graph.of(2, new int[][] {{0, 1}}));
    Points both = edge.edges(new int[] {0, 1}, new int[] {1, 0});
    assertThat(Bessel.on(edge).matrix(both.select(0), both).data)
        .containsExactly(new double[] {1 / Math.sqrt(3), -1 / Math.sqrt(3)}, within(1e-10));
    assertThat(StationaryRiesz.on(edge).matrix(both.select(0), both).data)
        .containsExactly(new double[] {1 / Math.sqrt(2), -1 / Math.sqrt(2)}, within(1e-10));
  }

  @Test
  void variancesDoNotDependOnTheCapOnTheVolume() {
    // The cap lies between the lengths 166 and 167, and a double overflows at 512.
    for (int length : new int[] {5, 166, 167, 500, 1000}) {
      Hamming space = Hamming.of(length, 4);
      Points word = space.words("1" + "0".repeat(length - 1));
      double bessel = meanOverLevels(length, level -> Math.pow(1 + 4 * level, -0.5));
      // Twice 1 − K(1) / K(0), for the Krawtchouk polynomial K of the level, times λ^(−½).
      double riesz = meanOverLevels(length, level -> 2 * Math.sqrt(4 * level) / (3 * length));
      assertThat(variance(Bessel.on(space), word)).isCloseTo(bessel, withinPercentage(1e-7));
      assertThat(variance(Riesz.on(space), word)).isCloseTo(riesz, withinPercentage(1e-7));
    }
  }

  @Test
  void productsAndSamplesOfLongWordsHaveTheRightVariance() {
    Hamming space = Hamming.of(500, 4);
    double expected = meanOverLevels(500, level -> Math.pow(1 + 4 * level, -0.5));
    Product halves = Product.of(Hamming.of(250, 4), Hamming.of(250, 4));
    assertThat(variance(Bessel.on(halves), halves.basePoint()))
        .isCloseTo(expected, withinPercentage(1e-7));
    // Random words are nearly independent, so 400 squares have a standard error of 7 or 8%.
    double[] values = Gp.prior(Bessel.on(space)).sample(1).at(space.randomPoints(400, 1));
    assertThat(Arrays.stream(values).map(value -> value * value).average().orElseThrow())
        .isCloseTo(expected, withinPercentage(30));
  }

  @Test
  void truncationCountsAllTheWords() {
    Hamming space = Hamming.of(200, 4);
    Kernel half = Bessel.on(space).levels(150);
    assertThat(variance(half, space.basePoint()))
        .isCloseTo(
            meanOverLevels(200, level -> level < 150 ? Math.pow(1 + 4 * level, -0.5) : 0),
            withinPercentage(1e-7));
    double whole = variance(Bessel.on(space), space.basePoint());
    assertThat(half.droppedVariance())
        .isCloseTo(1 - variance(half, space.basePoint()) / whole, within(0.01));
    assertThat(Bessel.on(space).levels(201).droppedVariance()).isZero();

    // A constant density counts the eigenfunctions that are left out.
    assertThat(new WeylLaw(0, space.volume()).logTail(unused -> 0, space.spectrum(150)))
        .isCloseTo(
            200 * Math.log(4) + Math.log(meanOverLevels(200, level -> level < 150 ? 0 : 1)),
            within(1e-8));
    // The squared exponential with κ² = ½ gives level j the weight exp(−j).
    assertThat(
            Matern.on(space)
                .nu(Double.POSITIVE_INFINITY)
                .lengthScale(Math.sqrt(0.5))
                .levels(105)
                .droppedVariance())
        .isCloseTo(
            meanOverLevels(200, level -> level < 105 ? 0 : Math.exp(-level))
                / meanOverLevels(200, level -> Math.exp(-level)),
            within(1e-9));

    Hamming longer = Hamming.of(1000, 4);
    assertThatThrownBy(() -> variance(Bessel.on(longer).levels(2), longer.basePoint()))
        .hasMessageContaining("underflows");
  }

  /** A path whose last vertex is joined to an earlier one. */
  private static Graph loop(int size, int earlier) {
    return Graph.of(
        size,
        IntStream.range(0, size)
            .mapToObj(vertex -> new int[] {vertex, vertex + 1 < size ? vertex + 1 : earlier})
            .toArray(int[][]::new));
  }

  @Test
  void rieszNeedsEqualDegreesOnANormalisedGraph() {
    // Only two vertices have a degree other than 2.
    Graph lasso = loop(200, 77).normalised();
    for (Manifold space : List.of(lasso, Product.of(lasso, Circle.unit()))) {
      assertThatThrownBy(() -> Riesz.on(space)).hasMessageContaining("not normalised");
    }
    assertThat(Riesz.hurstLimit(Product.of(lasso, Euclidean.of(1)))).isZero();

    // Normalising a ring halves every eigenvalue.
    Graph ring = loop(9, 0);
    Graph normalised = ring.normalised();
    assertThat(variance(Riesz.on(normalised), normalised.vertices(4)))
        .isCloseTo(Math.sqrt(2) * variance(Riesz.on(ring), ring.vertices(4)), within(1e-9));
  }

  @Test
  void besselKeepsTheUnevenEigenvectorOfANormalisedGraph() {
    // The eigenvalues are 0, 1 and 2, and the eigenvectors' squares at an end are ¼, ½ and ¼.
    Graph path = Graph.of(3, new int[][] {{0, 1}, {1, 2}}).normalised();
    assertThat(variance(Bessel.on(path), path.vertices(0)))
        .isCloseTo(0.25 + 0.5 / Math.sqrt(2) + 0.25 / Math.sqrt(3), within(1e-10));
    assertThat(variance(Bessel.on(path).levels(1), path.vertices(0)))
        .isCloseTo(0.25, within(1e-10));
  }
}
