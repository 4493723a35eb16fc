package dev.beltrami.fractional;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Product;
import dev.beltrami.mesh.Mesh;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sparse solves against the eigenpairs, and meshes against the surfaces that they stand for. */
class MeshTest {
  /**
   * A square whose inner vertices are shaken, and which is then squeezed, so that its triangles are
   * thin.
   */
  private static Mesh crumpled() {
    RandomGenerator random = Seeds.generator(1);
    double[] positions = Cases.SQUARE.nodePositions();
    Arrays.setAll(
        positions,
        index -> (positions[index] + random.nextDouble(0.05)) * (index % 3 == 0 ? 1 : 0.02));
    return Cases.mesh(positions, Cases.SQUARE.cells());
  }

  static Stream<Mesh> meshes() {
    return Stream.of(
        Cases.BALL,
        Cases.BALL.lumpedMass(),
        Cases.SQUARE.dirichlet(),
        crumpled(),
        crumpled().intrinsicDelaunay());
  }

  /** What the kernel has beyond the whole finite series is independent from vertex to vertex. */
  @ParameterizedTest
  @MethodSource("meshes")
  void sparseSolvesSumEveryEigenpair(Mesh mesh) {
    Points all = mesh.allVertices();
    for (double hurst : new double[] {0.02, 0.5, 0.98}) {
      Bessel bessel = Bessel.on(mesh).hurst(hurst);
      DMatrixRMaj series = bessel.levels(mesh.levelCount()).matrix(all, all);
      DMatrixRMaj solved = bessel.matrix(all, all);
      double size = CommonOps_DDRM.elementMaxAbs(series);
      IntStream.range(0, all.size())
          .forEach(vertex -> series.set(vertex, vertex, solved.get(vertex, vertex)));
      assertArrayEquals(series.data, solved.data, 1e-4 * size);

      Riesz riesz = Riesz.on(mesh).hurst(hurst);
      double[] extra =
          CommonOps_DDRM.subtract(
                  Cases.increments(riesz, all),
                  Cases.increments(riesz.levels(mesh.levelCount()), all),
                  null)
              .data;
      double tolerance = 2e-4 * CommonOps_DDRM.elementMaxAbs(Cases.increments(riesz, all));
      int count = all.size();
      for (int vertex = 3; vertex < count; vertex++) {
        assertEquals(
            extra[1] - extra[2], extra[vertex * count + 1] - extra[vertex * count + 2], tolerance);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("meshes")
  void everyWayToAnEntryAgrees(Mesh mesh) {
    Kernel kernel = Riesz.on(mesh).hurst(0.3);
    Points x = mesh.randomPoints(30, 1);
    DMatrixRMaj gram = kernel.matrix(x, x);
    assertArrayEquals(Matrices.diagonal(gram), kernel.diagonal(Probe.values(x)), 1e-8);
    assertArrayEquals(Matrices.rowsOf(gram, 0, 5).data, kernel.matrix(x.range(0, 5), x).data, 1e-8);
  }

  /** From one edge to the antipode. Without the unresolved variance, α = 0.1 would be 70% short. */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3, 0.5, 0.8})
  void anIcospheresVariogramIsTheSpheres(double hurst) {
    Mesh mesh = Mesh.icosphere(4);
    Points vertices = mesh.allVertices();
    Points onSphere =
        Cases.SPHERE.points(Points.of(Cases.SPHERE, 3, mesh.positions(vertices)).rows());
    int origin = 1000;
    double[] discrete =
        Riesz.on(mesh)
            .hurst(hurst)
            .origin(vertices.select(origin))
            .diagonal(Probe.values(vertices));
    double[] exact =
        Riesz.on(Cases.SPHERE)
            .hurst(hurst)
            .origin(onSphere.select(origin))
            .diagonal(Probe.values(onSphere));
    for (int vertex = 0; vertex < exact.length; vertex++) {
      assertEquals(exact[vertex], discrete[vertex], 0.05 * exact[vertex]);
    }
  }

  @Test
  void aHeldBoundaryAndAStrayVertexDoNoHarm() {
    Mesh held = Cases.SQUARE.dirichlet();
    assertThat(
            StationaryRiesz.on(held).diagonal(Probe.values(held.vertices(held.boundaryVertices()))))
        .containsOnly(0);
    Mesh stray =
        Cases.mesh(
            Arrays.copyOf(Cases.BALL.nodePositions(), 3 * Cases.BALL.vertexCount() + 3),
            Cases.BALL.cells());
    double[] variances = Riesz.on(stray).diagonal(Probe.values(stray.allVertices()));
    double[] without = Riesz.on(Cases.BALL).diagonal(Probe.values(Cases.BALL.allVertices()));
    assertArrayEquals(without, Arrays.copyOf(variances, without.length), 1e-10);
    assertThat(variances[without.length]).isLessThan(Arrays.stream(without).max().orElseThrow());
  }

  @Test
  void aMeshInAProductIsCutAndSaysSo() {
    Kernel kernel = Riesz.on(Product.of(Cases.BALL, Circle.unit())).hurst(0.3);
    assertThat(kernel.droppedVariance()).isBetween(0.1, 0.5);
    assertThat(kernel.smoothBelow()).isBetween(0.1, 0.4);
  }
}
