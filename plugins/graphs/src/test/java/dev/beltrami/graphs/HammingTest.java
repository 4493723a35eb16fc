package dev.beltrami.graphs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Posterior;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.matern.Matern;
import dev.beltrami.plugin.Plugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class HammingTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static Points allWords(Hamming space) {
    double[][] rows = new double[(int) space.volume()][space.length()];
    for (int word = 0; word < rows.length; word++) {
      for (int at = 0, rest = word; at < space.length(); at++, rest /= space.letters()) {
        rows[word][at] = rest % space.letters();
      }
    }
    return space.points(rows);
  }

  private static Graph writtenOut(double[][] words) {
    List<int[]> edges = new ArrayList<>();
    for (int one = 0; one < words.length; one++) {
      for (int other = 0; other < one; other++) {
        int differences = 0;
        for (int at = 0; at < words[0].length; at++) {
          differences += words[one][at] == words[other][at] ? 0 : 1;
        }
        if (differences == 1) {
          edges.add(new int[] {one, other});
        }
      }
    }
    return Graph.of(words.length, edges.toArray(int[][]::new));
  }

  @Test
  void itIsTheHammingGraph() {
    for (Hamming space : List.of(Hamming.of(5, 2), Hamming.of(3, 3), Hamming.of(1, 7))) {
      Points words = allWords(space);
      Graph graph = writtenOut(words.rows());
      Points vertices = graph.allVertices();
      assertThat(space.distances(words, words).data)
          .isEqualTo(graph.distances(vertices, vertices).data);
      for (double nu : new double[] {0.3, 2.5, INFINITY}) {
        for (double scale : new double[] {0.05, 1, 30}) {
          assertThat(Matern.on(space).nu(nu).lengthScale(scale).matrix(words, words).data)
              .containsExactly(
                  Matern.on(graph).nu(nu).lengthScale(scale).matrix(vertices, vertices).data,
                  within(1e-10));
        }
      }
    }
  }

  @Test
  void longWordsAgreeWithSumsInHighPrecision() throws IOException {
    Map<String, Hamming> spaces = new HashMap<>();
    List<String> lines = Files.readAllLines(Path.of("src/test/resources/reference/hamming.csv"));
    assertThat(lines).hasSizeGreaterThan(100);
    for (String line : lines.subList(1, lines.size())) {
      double[] row = Stream.of(line.split(",")).mapToDouble(Double::parseDouble).toArray();
      Hamming space =
          spaces.computeIfAbsent(
              row[0] + " " + row[1], unused -> Hamming.of((int) row[0], (int) row[1]));
      double[][] pair = new double[2][space.length()];
      Arrays.fill(pair[1], 0, (int) row[5], space.letters() - 1);
      Points words = space.points(pair);
      Matern kernel = Matern.on(space).nu(row[2]).lengthScale(row[3]);
      assertThat((row[4] == 0 ? kernel : kernel.levels((int) row[4])).matrix(words, words).data)
          .as(line)
          .containsExactly(new double[] {1, row[6], row[6], 1}, within(1e-11));
    }
  }

  /** Mutants of one word, or unrelated words if every position mutates. */
  private static Points mutants(Hamming space, int count, double rate) {
    RandomGenerator random = Seeds.generator(1);
    double[][] rows = space.randomPoints(count, 2).rows();
    for (double[] row : rows) {
      Arrays.setAll(row, at -> random.nextDouble() < rate ? row[at] : 0);
    }
    return space.points(rows);
  }

  @Test
  void aDefaultFitDoesAsWellAsTheTrueParameters() {
    for (double[] test :
        new double[][] {
          {1000, 4, 0.01, 1.4}, {1000, 4, 1, 2.1}, {30, 20, 0.3, 0.72}, {12, 2, 1, 1.6}
        }) {
      Hamming space = Hamming.of((int) test[0], (int) test[1]);
      Points x = mutants(space, 150, test[2]);
      Matern family = Matern.on(space).nu(INFINITY);
      Gp truth = Gp.prior(family.lengthScale(test[3])).noise(1e-3);
      double[] y = truth.sample(3).at(x);
      assertThat(Gp.prior(family).fit(x, y).logEvidence())
          .as(Arrays.toString(test))
          .isGreaterThan(truth.condition(x, y).logEvidence() - 0.01);
    }
  }

  @Test
  void aFitFindsTheScaleOfAFactor() {
    Hamming space = Hamming.of(300, 4);
    Manifold both = Product.of(space, Euclidean.of(1));
    double[][] rows =
        Arrays.stream(mutants(space, 120, 0.1).rows())
            .map(row -> Arrays.copyOf(row, 301))
            .toArray(double[][]::new);
    IntStream.range(0, rows.length).forEach(row -> rows[row][300] = 10.0 * row);
    Points x = both.points(rows);
    Matern family = Matern.on(both).nu(INFINITY);
    Gp truth = Gp.prior(family.lengthScales(1.8, 300)).noise(1e-3);
    double[] y = truth.sample(1).at(x);
    assertThat(Gp.prior(family.lengthScales(1, 1)).fit(x, y).logEvidence())
        .isGreaterThan(truth.condition(x, y).logEvidence() - 0.01);
  }

  @Test
  void aProductHasTheLevelsOfTheJoinedWords() {
    Hamming half = Hamming.of(100, 4);
    Product both = Product.of(half, half);
    assertThat(both.spectrum(4).multiplicities())
        .containsExactly(Hamming.of(200, 4).spectrum(4).multiplicities());
    assertThat(both.levelsWithin(601, Integer.MAX_VALUE)).isEqualTo(2);
    assertThatThrownBy(() -> both.spectrum(4).eigenfunctions())
        .hasMessageContaining("Ask for fewer");
  }

  /** All 64 eigenfunctions fit among the features, which are then exact. */
  @Test
  void productsOfShortWordsRunOutOfLevels() {
    Hamming pair = Hamming.of(2, 2);
    Product nested = Product.of(Product.of(pair, pair), pair);
    Points x = nested.randomPoints(8, 1);
    Points joined = Hamming.of(6, 2).points(x.rows());
    DMatrixRMaj features = Matern.on(nested).randomFeatures(200, 1).at(x);
    assertThat(CommonOps_DDRM.multTransB(features, features, null).data)
        .containsExactly(Matern.on(joined.manifold()).matrix(joined, joined).data, within(1e-12));
  }

  /** Random words are nearly independent, so 400 squares have a standard error of 7 or 8%. */
  @Test
  void productsOfLongWordsAreSampled() {
    Hamming words = Hamming.of(50, 4);
    // The product of four of these has more words than a double can count.
    Hamming wide = Hamming.of(20, 10_000);
    for (Product product : List.of(Product.of(words, words), Product.of(wide, wide, wide, wide))) {
      double[] values =
          Gp.prior(Matern.on(product).lengthScale(0.5).variance(3))
              .sample(1)
              .at(product.randomPoints(400, 1));
      assertThat(Arrays.stream(values).map(value -> value * value).average().orElseThrow())
          .isCloseTo(3, within(0.9));
    }
  }

  @Test
  void nearestNeighboursApproachTheExactPosterior() {
    Hamming space = Hamming.of(10, 2);
    Points x = space.randomPoints(300, 1);
    Points z = space.randomPoints(20, 2);
    Gp prior = Gp.prior(Matern.on(space).nu(INFINITY)).noise(0.05);
    double[] y = prior.sample(1).at(x);
    Posterior exact = prior.condition(x, y);
    assertThat(prior.inference(Inference.nearestNeighbours(299)).condition(x, y).logEvidence())
        .isCloseTo(exact.logEvidence(), within(1e-6));
    // With fewer neighbours the error stays below the posterior's own uncertainty.
    assertThat(prior.inference(Inference.nearestNeighbours(40)).condition(x, y).mean(z))
        .containsExactly(
            exact.mean(z), within(Arrays.stream(exact.standardDeviation(z)).min().orElseThrow()));
  }

  @Test
  void stringsAreWords() {
    Hamming dna = Hamming.of(4, "ACGT");
    Points words = dna.words("GATT", "CATA");
    assertThat(words.rows()[0]).containsExactly(2, 0, 3, 3);
    assertThat(dna.distances(words.select(0), words).data).containsExactly(0, 2);
    assertThat(dna.spell(words)).containsExactly("GATT", "CATA");
    assertThat(Hamming.of(3, 2).words("011").flat()).containsExactly(0, 1, 1);
    assertThat(
            Plugins.installed()
                .manifolds()
                .get("hamming")
                .create(Map.of("length", 4, "alphabet", "ACGT")))
        .isEqualTo(dna);
    assertThatThrownBy(() -> dna.words("GATT", "GANT"))
        .hasMessageContaining("Word 1 has \"N\" at position 2");
    assertThatThrownBy(() -> dna.words("GAT")).hasMessageContaining("Word 0 has 3 letters");
    assertThatThrownBy(() -> dna.points(new double[][] {{0, 1, 2, 3}, {0, 4, 0, 0}}))
        .hasMessageContaining("Point 1 has 4 at position 1");
    assertThatThrownBy(() -> Hamming.of(4, "AAC")).hasMessageContaining("repeats");
    assertThatThrownBy(() -> Hamming.of(4, 1)).hasMessageContaining("from 2 to");
  }
}
