package dev.beltrami.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Notices;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class MeshSpectrumTest {
  @Test
  void aRightTriangleHasTheTextbookMatrices() {
    Mesh triangle =
        Mesh.of(new double[][] {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, new int[][] {{0, 1, 2}});
    assertArrayEquals(
        new double[] {1, -0.5, -0.5, -0.5, 0.5, 0, -0.5, 0, 0.5},
        triangle.stiffness().toDense().data,
        1e-15);
    assertArrayEquals(
        DoubleStream.of(2, 1, 1, 1, 2, 1, 1, 1, 2).map(entry -> entry / 24).toArray(),
        triangle.mass().toDense().data,
        1e-15);
    assertArrayEquals(
        CommonOps_DDRM.diag(1 / 6.0, 1 / 6.0, 1 / 6.0).data,
        triangle.lumpedMass().mass().toDense().data,
        1e-15);
  }

  /** Galerkin's eigenvalues lie above the true ones, by about λh²/12 of themselves. */
  @Test
  void anIcosphereHasEveryDegreeWithItsMultiplicity() {
    MeshSpectrum spectrum = Mesh.icosphere(5).spectrum(144);
    assertThat(spectrum.eigenpairs().solver()).isEqualTo("slicing");
    assertThat(spectrum.eigenvalues()[0]).isZero();
    for (int index = 1; index < 144; index++) {
      int degree = (int) Math.sqrt(index);
      double exact = degree * (degree + 1);
      assertThat(spectrum.eigenvalues()[index]).isBetween(exact, exact * (1.0003 + 1.2e-4 * exact));
    }
  }

  @Test
  void eigenvaluesConvergeAtSecondOrder() {
    assertThat(
            (Mesh.icosphere(3).spectrum(9).eigenvalues()[8] - 6)
                / (Mesh.icosphere(4).spectrum(9).eigenvalues()[8] - 6))
        .isCloseTo(4, within(0.05));
  }

  @Test
  void aSquareHasItsNeumannAndDirichletSpectra() {
    Mesh square = Shapes.square(40, 40, 0.2);
    for (Mesh mesh :
        List.of(
            square, square.lumpedMass(), square.intrinsicDelaunay(), square.eigensolver("dense"))) {
      assertArrayEquals(
          new double[] {0, 1, 1, 2, 4, 4}, inUnitsOfPiSquared(mesh.spectrum(6)), 0.02);
      assertArrayEquals(
          new double[] {2, 5, 5, 8}, inUnitsOfPiSquared(mesh.dirichlet().spectrum(4)), 0.06);
    }
    assertThat(square.boundaryVertices()).hasSize(160);
    assertThat(
            square
                .dirichlet()
                .spectrum(4)
                .eigenfunctions()
                .at(square.vertices(square.boundaryVertices()))
                .data)
        .containsOnly(0);
    assertThatThrownBy(() -> Mesh.icosphere(1).dirichlet())
        .hasMessageContaining("needs a boundary");
  }

  private static double[] inUnitsOfPiSquared(Spectrum spectrum) {
    return Arrays.stream(spectrum.eigenvalues())
        .map(value -> value / (Math.PI * Math.PI))
        .toArray();
  }

  private static double largestOffDiagonal(SymmetricSparse matrix) {
    DMatrixRMaj dense = matrix.toDense();
    return IntStream.range(0, dense.getNumElements())
        .filter(entry -> entry % (matrix.size() + 1) != 0)
        .mapToDouble(dense::get)
        .max()
        .orElseThrow();
  }

  @Test
  void combinationsOfEigenfunctionsAreTheSameByEveryRoute() {
    Mesh mesh = Shapes.square(12, 12, 0.2).dirichlet();
    mesh.spectrum(20);
    Features functions = mesh.spectrum(10).eigenfunctions();
    DMatrixRMaj first = Seeds.normal(10, 4, Seeds.generator(1));
    DMatrixRMaj second = Seeds.normal(4, 2, Seeds.generator(2));
    Points inner = mesh.vertices(70, 20, 70);
    for (Probe probe :
        List.of(
            Probe.values(inner),
            Probe.gradients(inner),
            Probe.values(mesh.allVertices()),
            Probe.values(inner.concat(mesh.randomPoints(5, 1))))) {
      assertArrayEquals(
          CommonOps_DDRM.mult(CommonOps_DDRM.mult(functions.at(probe), first, null), second, null)
              .data,
          functions.combine(first).combine(second).at(probe).data,
          1e-11);
    }
    assertThatThrownBy(() -> functions.combine(second))
        .hasMessageContaining("10 functions need as many rows");
  }

  @Test
  void intrinsicDelaunayMendsThinTriangles() {

    Mesh square = Shapes.square(24, 24, 0);
    Mesh thin =
        Mesh.of(
            Arrays.stream(Shapes.vertices(Mesh.icosphere(3)))
                .map(
                    vertex -> {
                      double angle = 6 * vertex[2];
                      return new double[] {
                        vertex[0] * Math.cos(angle) - vertex[1] * Math.sin(angle),
                        vertex[0] * Math.sin(angle) + vertex[1] * Math.cos(angle),
                        vertex[2]
                      };
                    })
                .toArray(double[][]::new),
            Shapes.faces(Mesh.icosphere(3)));
    Mesh mended = thin.intrinsicDelaunay();
    assertThat(largestOffDiagonal(thin.stiffness())).isGreaterThan(1);
    assertThat(largestOffDiagonal(mended.stiffness())).isLessThan(1e-9);
    assertThat(CommonOps_DDRM.elementSum(mended.mass().toDense()))
        .isCloseTo(thin.volume(), within(1e-10));
    assertThat(mended.spectrum(9).eigenvalues()[8]).isLessThan(thin.spectrum(9).eigenvalues()[8]);
    assertArrayEquals(
        square.stiffness().toDense().data,
        square.intrinsicDelaunay().stiffness().toDense().data,
        1e-12);
  }

  @Test
  void intrinsicDelaunayOfAFlatMeshIsItsPlanarDelaunayTriangulation() {
    double[][] kite = {{-2, 0, 0}, {0, -1, 0}, {2, 0, 0}, {0, 1, 0}};
    Mesh longDiagonal = Mesh.of(kite, new int[][] {{0, 1, 2}, {0, 3, 2}}).intrinsicDelaunay();
    Mesh shortDiagonal = Mesh.of(kite, new int[][] {{0, 1, 3}, {1, 2, 3}});
    assertArrayEquals(
        shortDiagonal.stiffness().toDense().data, longDiagonal.stiffness().toDense().data, 1e-12);
    assertArrayEquals(
        shortDiagonal.mass().toDense().data, longDiagonal.mass().toDense().data, 1e-12);
  }

  @Test
  void intrinsicDelaunayTakesFinsAndDuplicateFaces() {
    RandomGenerator random = Seeds.generator(5);
    double[][] vertices = Shapes.rows(Seeds.normal(15, 3, random).data);
    Mesh soup =
        Mesh.of(
            vertices,
            Stream.generate(() -> random.ints(0, 15).distinct().limit(3).toArray())
                .limit(120)
                .toArray(int[][]::new));
    assertThat(largestOffDiagonal(soup.intrinsicDelaunay().stiffness())).isLessThan(1e-9);
    assertThat(CommonOps_DDRM.elementSum(soup.intrinsicDelaunay().mass().toDense()))
        .isCloseTo(soup.volume(), within(1e-9));
  }

  @Test
  void twoIdenticalSpheresHaveEveryEigenvalueTwice() {
    Mesh sphere = Mesh.icosphere(3);
    double[] single = sphere.spectrum(25).eigenvalues();
    assertArrayEquals(
        IntStream.range(0, 50).mapToDouble(index -> single[index / 2]).toArray(),
        Shapes.union(sphere, sphere).spectrum(50).eigenvalues(),
        1e-9);
  }

  @Test
  void oddVerticesAndCutsAreMentioned() {
    Mesh sphere = Mesh.icosphere(1);
    Mesh odd =
        Mesh.of(
            Stream.concat(
                    Stream.<double[]>of(new double[] {9, 9, 9}),
                    Arrays.stream(Shapes.vertices(sphere)))
                .toArray(double[][]::new),
            Stream.concat(
                    Stream.<int[]>of(new int[] {1, 1, 2}),
                    Arrays.stream(Shapes.faces(sphere))
                        .map(face -> new int[] {face[0] + 1, face[1] + 1, face[2] + 1}))
                .toArray(int[][]::new));
    double[] expected = Arrays.copyOf(sphere.spectrum(4).eigenvalues(), 3);
    List<String> notices = new ArrayList<>();
    try (var unused = Notices.listen(notices::add)) {
      assertArrayEquals(expected, odd.spectrum(3).eigenvalues(), 1e-12);
    }
    assertThat(notices).hasSize(2);
    assertThat(notices.get(0)).startsWith("1 vertices belong to no face");
    assertThat(notices.get(1)).contains("inside a repeated eigenvalue", "4 levels");
    assertThatThrownBy(() -> odd.spectrum(43)).hasMessageContaining("42 free vertices");
  }

  @Test
  void gradientsInFacesMatchFiniteDifferencesAndAtVerticesTheSpheres() {
    Mesh mesh = Mesh.icosphere(4);
    Features functions = mesh.spectrum(4).eigenfunctions();
    Points inside =
        mesh.inFaces(new int[] {7, 3000}, new double[][] {{0.2, 0.3, 0.5}, {0.6, 0.2, 0.2}});
    DMatrixRMaj gradients = functions.at(Probe.gradients(inside));
    DMatrixRMaj change =
        CommonOps_DDRM.subtract(
            functions.at(mesh.move(inside, new double[] {1e-3, 0, 0, 1e-3})),
            functions.at(inside),
            null);
    assertThat(change.get(0, 2) / 1e-3).isCloseTo(gradients.get(0, 2), within(1e-9));
    assertThat(change.get(1, 3) / 1e-3).isCloseTo(gradients.get(3, 3), within(1e-9));
    // Over one degree, the squared gradients sum to λ × multiplicity / area everywhere.
    double[] atVertex = functions.at(Probe.gradients(mesh.vertices(1000))).data;
    assertThat(Matrices.dot(atVertex, atVertex))
        .isCloseTo(2 * 3 / (4 * Math.PI), withinPercentage(1));
  }
}
