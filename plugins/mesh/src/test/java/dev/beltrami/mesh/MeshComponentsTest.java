package dev.beltrami.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Notices;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.plugin.Plugins;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class MeshComponentsTest {
  /**
   * A mesh, and beside it copies of a piece whose sizes grow from one to two times the given one.
   */
  private static Mesh scatter(Mesh main, Mesh piece, int copies, double size) {
    List<double[]> vertices = new ArrayList<>(List.of(Shapes.vertices(main)));
    List<int[]> faces = new ArrayList<>(List.of(Shapes.faces(main)));
    for (int copy = 0; copy < copies; copy++) {
      int first = vertices.size();
      double scale = size * (1 + (double) copy / copies);
      for (double[] vertex : Shapes.vertices(piece)) {
        vertices.add(
            new double[] {
              scale * vertex[0] + 5 * (copy + 1), scale * vertex[1], scale * vertex[2]
            });
      }
      for (int[] face : Shapes.faces(piece)) {
        faces.add(Arrays.stream(face).map(vertex -> first + vertex).toArray());
      }
    }
    return Mesh.of(vertices.toArray(double[][]::new), faces.toArray(int[][]::new));
  }

  @Test
  void thousandsOfSmallComponentsKeepEveryLevel() {
    Mesh piece = Mesh.icosphere(0);
    Mesh mesh = scatter(piece, piece, 2000, 1);
    assertThat(mesh.zeroLevels()).isEqualTo(2001);
    assertThat(mesh.defaultLevels()).isEqualTo(12 * 2001);
    double[] own = piece.spectrum(12).eigenvalues();
    assertArrayEquals(
        IntStream.range(-1, 2000)
            .mapToDouble(copy -> 1 + Math.max(0, copy) / 2000.0)
            .flatMap(scale -> Arrays.stream(own).map(value -> value / (scale * scale)))
            .sorted()
            .toArray(),
        mesh.spectrum(mesh.defaultLevels()).eigenvalues(),
        1e-9);
  }

  @Test
  void specksTakeNoLevelsFromALargeComponent() {
    Mesh main = Shapes.square(30, 30, 0.2);
    Mesh mesh = scatter(main, Mesh.icosphere(0), 600, 1e-3);
    assertThat(mesh.defaultLevels()).isEqualTo(600 + main.defaultLevels());
    double[] values = mesh.spectrum(1100).eigenvalues();
    assertArrayEquals(
        main.spectrum(500).eigenvalues(), Arrays.copyOfRange(values, 600, 1100), 1e-7);
    // The large component leaves out as much of its heat kernel as it does alone.
    assertThat(leftOut(mesh) / leftOut(main)).isCloseTo(1, within(0.1));
    assertThat(Notices.collect(() -> mesh.spectrum(500)))
        .singleElement()
        .asString()
        .contains("601 components", "default");
  }

  private static double leftOut(Mesh mesh) {
    HeatKernel heat = HeatKernel.of(mesh);
    return mesh.volume()
        * (Math.exp(heat.logUntruncatedDiagonal(1e-4)) - Math.exp(heat.logDiagonal(1e-4)));
  }

  /** The components differ so much in area that the first guess at their shares is wrong. */
  @Test
  void anyNumberOfLevelsIsTheLowestOfTheWholeProblem() {
    Mesh mesh = scatter(Shapes.square(24, 24, 0.2), Shapes.square(15, 15, 0.2), 2, 4);
    double[] whole =
        Plugins.installed()
            .eigensolvers()
            .get("dense")
            .solve(EigenProblem.of(mesh.stiffness(), mesh.mass(), 401))
            .values();
    for (int levels : new int[] {3, 4, 150, 400}) {
      Eigenpairs pairs = mesh.spectrum(levels).eigenpairs();
      assertArrayEquals(Arrays.copyOf(whole, levels), mesh.spectrum(levels).eigenvalues(), 1e-8);
      assertThat(pairs.count().below()).isEqualTo(pairs.size());
      assertThat(pairs.count().bound()).isBetween(whole[pairs.size() - 1], whole[pairs.size()]);
    }
  }

  @Test
  void aCovarianceByComponentIsTheSumOverAllEigenfunctions() {
    Mesh mesh = scatter(Shapes.square(6, 6, 0.2), Mesh.icosphere(1), 5, 0.2).dirichlet();
    mesh.spectrum(120);
    Spectrum spectrum = mesh.spectrum(70);
    double[] shares = Seeds.generator(1).doubles(70, -1, 1).toArray();
    Covariance actual = spectrum.covariance(shares);
    Covariance expected =
        Covariances.ofFeatures(spectrum.eigenfunctions(), spectrum.coefficientVariances(shares));
    Points points = mesh.randomPoints(40, 2).concat(mesh.vertices(0, 24, 60, 24));
    Probe all = Probe.values(mesh.allVertices());
    for (Probe probe :
        List.of(
            Probe.values(points),
            Probe.gradients(points),
            Probe.values(mesh.vertices(200, 24, 60)))) {
      DMatrixRMaj coefficients = Seeds.normal(probe.rows(), 2, Seeds.generator(3));
      assertArrayEquals(expected.matrix(probe, all).data, actual.matrix(probe, all).data, 1e-10);
      assertArrayEquals(expected.diagonal(probe), actual.diagonal(probe), 1e-9);
      assertArrayEquals(
          CommonOps_DDRM.mult(expected.matrix(probe, probe), coefficients, null).data,
          actual.combine(probe, coefficients).at(probe).data,
          1e-8);
    }
  }
}
