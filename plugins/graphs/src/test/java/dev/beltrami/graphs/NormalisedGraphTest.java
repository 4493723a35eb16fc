package dev.beltrami.graphs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Posterior;
import dev.beltrami.matern.Matern;
import dev.beltrami.saving.SavedFiles;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NormalisedGraphTest {
  /** A tangle, a pair and an isolated vertex. */
  private static Graph graph(int size) {
    Graph tangle = GraphTest.tangle(size);
    int[][] edges = Arrays.copyOf(tangle.edges(), tangle.edgeCount() + 1);
    edges[edges.length - 1] = new int[] {size, size + 1};
    return Graph.of(
        size + 3,
        edges,
        Arrays.stream(edges)
            .mapToDouble(edge -> edge[0] < size ? -tangle.laplacian().get(edge[0], edge[1]) : 5)
            .toArray());
  }

  /** The Matérn kernel with ν = 2 and κ = 3, from the dense matrix D^(−½) L D^(−½). */
  private static double[] expected(Graph graph) {
    SimpleMatrix roots =
        SimpleMatrix.diag(
            Arrays.stream(graph.laplacian().diagonal())
                .map(degree -> degree == 0 ? 0 : 1 / Math.sqrt(degree))
                .toArray());
    SimpleMatrix inverse =
        roots
            .mult(SimpleMatrix.wrap(graph.laplacian().toDense()))
            .mult(roots)
            .plus(4.0 / 9, SimpleMatrix.identity(graph.vertexCount()))
            .invert();
    SimpleMatrix kernel = inverse.mult(inverse);
    return kernel.scale(graph.vertexCount() / kernel.trace()).getDDRM().data;
  }

  @Test
  void theKernelIsThatOfTheSymmetricNormalisedLaplacian() {
    for (Graph plain : List.of(GraphTest.tangle(30), graph(30))) {
      Graph graph = plain.normalised();
      Points all = graph.allVertices();
      assertThat(Matern.on(graph).nu(2).lengthScale(3).matrix(all, all).data)
          .containsExactly(expected(plain), within(1e-10));
      assertThat(graph).isNotEqualTo(plain);
    }
  }

  @Test
  void sparseMethodsAgreeOnALargeGraph() {
    Graph graph = graph(2100).normalised();
    Kernel kernel = Matern.on(graph).nu(2).lengthScale(3).allLevels();
    Points all = graph.allVertices();
    assertThat(Arrays.stream(kernel.diagonal(Probe.values(all))).average().orElseThrow())
        .isCloseTo(1, within(1e-6));

    // (4/9 + L)² times a column of the kernel is a multiple of a unit vector.
    DMatrixRMaj column = kernel.matrix(all, graph.vertices(7));
    for (int power = 0; power < 2; power++) {
      column =
          SimpleMatrix.wrap(graph.laplacian().multiply(column))
              .plus(4.0 / 9, SimpleMatrix.wrap(column))
              .getDDRM();
    }
    double[] unit = new double[all.size()];
    unit[7] = column.get(7);
    assertThat(column.data).containsExactly(unit, within(1e-5 * unit[7]));

    Points x = graph.vertices(0, 5, 700, 2100, 2102);
    double[] y = {1, -1, 2, 0.5, 3};
    Gp prior = Gp.prior(kernel).noise(0.1);
    Posterior exact = prior.inference(Inference.exact()).condition(x, y);
    Posterior sparse = prior.inference(Inference.precision()).condition(x, y);
    assertThat(sparse.mean(all)).containsExactly(exact.mean(all), within(1e-4));
    assertThat(sparse.logEvidence()).isCloseTo(exact.logEvidence(), within(1e-4));
  }

  @Test
  void theLaplacianAndTheCoordinatesAreSaved(@TempDir Path folder) {
    double[][] places = {{0, 0}, {1, 2}, {3, 1}};
    Graph graph = Graph.of(3, new int[][] {{0, 1}, {1, 2}}).coordinates(places).normalised();
    SavedFiles.save(graph, folder.resolve("graph.beltrami"));
    Graph loaded = SavedFiles.load(folder.resolve("graph.beltrami"), Graph.class);
    assertThat(loaded).isEqualTo(graph);
    assertThat(loaded.coordinates()).isDeepEqualTo(places);
    assertThatThrownBy(() -> graph.coordinates(new double[][] {{0, 0}, {1}, {2, 2}}))
        .hasMessageContaining("vertex 1");
  }
}
