package dev.beltrami.graphs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.Notices;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.Sample;
import dev.beltrami.inference.ScalarEstimate;
import dev.beltrami.matern.Matern;
import dev.beltrami.vectorfields.HodgeMatern;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class GraphEdgesTest {
  /** A square hole, two triangles beside it, a tetrahedron, and an edge apart. */
  private static final int[][] EDGES = {
    {0, 1}, {2, 1}, {2, 3}, {3, 0}, {1, 4}, {4, 2}, {5, 4}, {2, 5}, {6, 0}, {6, 7}, {6, 8}, {9, 6},
    {7, 8}, {7, 9}, {9, 8}, {10, 11}
  };

  private static final int[][] TRIANGLES = {
    {1, 2, 4}, {2, 4, 5}, {6, 7, 8}, {6, 7, 9}, {6, 8, 9}, {7, 8, 9}
  };
  static final GraphEdges SPACE = GraphEdges.of(Graph.of(12, EDGES));

  /** In the directions above, several of which are against the space's own. */
  private static final Points ALL = SPACE.edges(EDGES);

  private static SimpleMatrix down() {
    SimpleMatrix b1 = new SimpleMatrix(12, EDGES.length);
    for (int edge = 0; edge < EDGES.length; edge++) {
      b1.set(EDGES[edge][0], edge, -1);
      b1.set(EDGES[edge][1], edge, 1);
    }
    return b1.transpose().mult(b1);
  }

  private static SimpleMatrix up() {
    SimpleMatrix b2 = new SimpleMatrix(EDGES.length, TRIANGLES.length);
    for (int edge = 0; edge < EDGES.length; edge++) {
      for (int triangle = 0; triangle < TRIANGLES.length; triangle++) {
        for (int at = 0; at < 3; at++) {
          int from = TRIANGLES[triangle][at];
          int to = TRIANGLES[triangle][(at + 1) % 3];
          if (Arrays.equals(EDGES[edge], new int[] {from, to})) {
            b2.set(edge, triangle, 1);
          } else if (Arrays.equals(EDGES[edge], new int[] {to, from})) {
            b2.set(edge, triangle, -1);
          }
        }
      }
    }
    return b2.mult(b2.transpose());
  }

  private static SimpleMatrix projection(SimpleMatrix laplacian) {
    SimpleMatrix basis = laplacian.svd().getU().cols(0, laplacian.svd().rank());
    return basis.mult(basis.transpose());
  }

  /** The kernel with ν = 2 on the range of a projection. */
  private static SimpleMatrix matern(SimpleMatrix projection, double scale, double variance) {
    SimpleMatrix inverse =
        down().plus(up()).plus(4 / scale / scale, SimpleMatrix.identity(EDGES.length)).invert();
    SimpleMatrix kernel = projection.mult(inverse).mult(inverse);
    return kernel.scale(variance * EDGES.length / kernel.trace());
  }

  private static List<SimpleMatrix> parts() {
    SimpleMatrix rest =
        SimpleMatrix.identity(EDGES.length).minus(projection(down())).minus(projection(up()));
    return List.of(
        matern(projection(down()), 2, 3), matern(projection(up()), 0.7, 0.5), matern(rest, 1, 0.2));
  }

  private static Kernel compositional() {
    return HodgeMatern.on(SPACE)
        .nu(2)
        .compositional()
        .with("curlFree.lengthScale", 2)
        .with("curlFree.variance", 3)
        .with("divergenceFree.lengthScale", 0.7)
        .with("divergenceFree.variance", 0.5)
        .with("harmonic.variance", 0.2);
  }

  @Test
  void kernelsAreTheDenseFormulas() {
    assertThat(SPACE.triangles()).isDeepEqualTo(TRIANGLES);
    double[] whole = matern(SimpleMatrix.identity(EDGES.length), 1.5, 1).getDDRM().data;
    for (Kernel kernel :
        List.of(
            Matern.on(SPACE).nu(2).lengthScale(1.5),
            HodgeMatern.on(SPACE).nu(2).lengthScale(1.5))) {
      assertThat(kernel.matrix(ALL, ALL).data).containsExactly(whole, within(1e-11));
      assertThat(kernel.droppedVariance()).isZero();
    }
    assertThat(compositional().matrix(ALL, ALL).data)
        .containsExactly(
            parts().stream().reduce(SimpleMatrix::plus).orElseThrow().getDDRM().data,
            within(1e-11));
    assertThat(compositional().droppedVariance()).isZero();
    // Of the five curls, one has the eigenvalue 2 and four have 4.
    assertThat(HodgeMatern.on(SPACE).nu(2).divergenceFree().levels(1).droppedVariance())
        .isCloseTo(1 - (1 / 36.0) / (1 / 36.0 + 4 / 64.0), within(1e-12));
  }

  @Test
  void eachPartOfAPosteriorIsTheDenseFormula() {
    List<SimpleMatrix> parts = parts();
    int seen = 11;
    double[] y = IntStream.range(0, seen).mapToDouble(Math::sin).toArray();
    SimpleMatrix inverse =
        parts.stream()
            .reduce(SimpleMatrix::plus)
            .orElseThrow()
            .extractMatrix(0, seen, 0, seen)
            .plus(0.1, SimpleMatrix.identity(seen))
            .invert();
    for (Inference method :
        List.of(Inference.exact(), Inference.weightSpace(), Inference.nearestNeighbours(10))) {
      Posterior flow =
          Gp.prior(compositional()).noise(0.1).inference(method).condition(ALL.range(0, seen), y);
      List<ScalarEstimate> estimates =
          List.of(flow.curlFree(), flow.divergenceFree(), flow.harmonic());
      for (int part = 0; part < 3; part++) {
        SimpleMatrix cross = parts.get(part).cols(0, seen);
        assertThat(estimates.get(part).mean(ALL))
            .containsExactly(
                cross.mult(inverse).mult(new SimpleMatrix(y)).getDDRM().data, within(1e-8));
        assertThat(estimates.get(part).variance(ALL))
            .containsExactly(
                parts
                    .get(part)
                    .minus(cross.mult(inverse).mult(cross.transpose()))
                    .diag()
                    .getDDRM()
                    .data,
                within(1e-8));
      }
    }
  }

  @Test
  void theDivergenceAndCurlOfASampleLieInTheirParts() {
    Points all = SPACE.allEdges();
    for (Kernel kernel : List.of(compositional(), Matern.on(SPACE))) {
      Sample flow =
          Gp.prior(kernel).noise(0.1).condition(ALL.range(0, 2), new double[] {1, 2}).sample(1);
      assertThat(SPACE.divergence(flow.curlFreeAt(all)))
          .containsExactly(SPACE.divergence(flow.at(all)), within(1e-12));
      assertThat(SPACE.curl(flow.divergenceFreeAt(all)))
          .containsExactly(SPACE.curl(flow.at(all)), within(1e-12));
      assertThat(SPACE.divergence(flow.divergenceFreeAt(all)))
          .containsOnly(new double[] {0}, within(1e-12));
      assertThat(SPACE.curl(flow.curlFreeAt(all))).containsOnly(new double[] {0}, within(1e-12));
      assertThat(SPACE.divergence(flow.harmonicAt(all)))
          .containsOnly(new double[] {0}, within(1e-12));
      assertThat(flow.harmonicAt(all)[0]).isNotZero();
      assertThat(flow.at(SPACE.named("2", "1"))[0]).isEqualTo(-flow.at(SPACE.named("1", "2"))[0]);
    }
  }

  @Test
  void anIgnoredNormalisationIsNamed() {
    assertThat(Notices.collect(() -> GraphEdges.of(SPACE.graph()))).isEmpty();
    assertThat(Notices.collect(() -> GraphEdges.of(SPACE.graph().normalised())))
        .singleElement()
        .asString()
        .contains("normalisation");
  }

  @Test
  void givenTrianglesDecideWhatIsCurl() {
    Graph triangle = Graph.of(3, new int[][] {{0, 1}, {1, 2}, {2, 0}});
    GraphEdges filled = GraphEdges.of(triangle, new int[][] {{2, 1, 0}});
    assertThat(filled.curl(new double[] {1, -1, 1})).containsExactly(-3);
    assertThat(filled.divergence(new double[] {1, 0, 0})).containsExactly(1, -1, 0);
    assertThatThrownBy(() -> HodgeMatern.on(filled).harmonic()).hasMessageContaining("hole");
    GraphEdges hollow = GraphEdges.of(triangle, new int[0][]);
    assertThat(HodgeMatern.on(hollow).compositional().parameters())
        .extracting(Parameter::name)
        .contains("harmonic.variance")
        .doesNotContain("divergenceFree.variance");
    assertThatThrownBy(() -> GraphEdges.of(SPACE.graph(), new int[][] {{1, 2, 4}, {0, 1, 2}}))
        .hasMessageContaining("Triangle 1 is [0, 1, 2]");
    assertThatThrownBy(() -> SPACE.edges(new int[] {0, 1}, new int[] {0, 2}))
        .hasMessageContaining("Point 1 goes from vertex 0 to vertex 2");
    assertThatThrownBy(
            () ->
                Gp.prior(Matern.on(triangle))
                    .condition(triangle.vertices(0), new double[] {1})
                    .curlFree())
        .hasMessageContaining("flows on the edges");
  }
}
