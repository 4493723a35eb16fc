package dev.beltrami.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Needles and caps. The table comes from src/test/python/slivers.py. */
class SliverTest {
  /** A curved ribbon of 2 × columns cells. Every so many faces, one is split into three. */
  private static Mesh ribbon(int columns, String kind, int every, double thinness) {
    List<double[]> vertices = new ArrayList<>();
    List<int[]> whole = new ArrayList<>();
    for (int i = 0; i <= columns; i++) {
      for (int j = 0; j < 3; j++) {
        double x = (double) i / columns;
        double y = (double) j / columns;
        vertices.add(new double[] {x + 0.3 * y, 0.9 * y + 0.1 * x * x, 0.2 * x * y});
        int a = 3 * i + j;
        if (i < columns && j < 2) {
          whole.add(new int[] {a, a + 3, a + 4});
          whole.add(new int[] {a, a + 4, a + 1});
        }
      }
    }
    double[] weights =
        kind.equals("cap")
            ? new double[] {0.4 * (1 - thinness), 0.6 * (1 - thinness), thinness}
            : new double[] {1 - thinness, thinness / 2, thinness / 2};
    List<int[]> faces = new ArrayList<>();
    for (int number = 0; number < whole.size(); number++) {
      int[] face = whole.get(number);
      if (number % every != 6 % every) {
        faces.add(face);
        continue;
      }
      double[] point = new double[3];
      for (int corner = 0; corner < 3; corner++) {
        for (int axis = 0; axis < 3; axis++) {
          point[axis] += weights[corner] * vertices.get(face[corner])[axis];
        }
        faces.add(new int[] {face[corner], face[(corner + 1) % 3], vertices.size()});
      }
      vertices.add(point);
    }
    return Mesh.of(vertices.toArray(double[][]::new), faces.toArray(int[][]::new));
  }

  /** The unit square in four triangles, of which face 0 has this area. */
  private static Mesh square(double area) {
    return Mesh.of(
        new double[][] {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.5, 2 * area, 0}},
        new int[][] {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}});
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/slivers.csv", numLinesToSkip = 1)
  void eigenvaluesMatchSixtyDigitArithmetic(
      int columns,
      String kind,
      int every,
      double thinness,
      String option,
      int index,
      double exact) {
    Mesh plain = ribbon(columns, kind, every, thinness);
    Mesh mesh =
        option.equals("lumped")
            ? plain.lumpedMass()
            : option.equals("dirichlet") ? plain.dirichlet() : plain;
    for (String solver : List.of("dense", "slicing")) {
      MeshSpectrum spectrum =
          mesh.eigensolver(solver).spectrum(columns == 3 ? mesh.levelCount() : 40);
      assertThat(spectrum.eigenpairs().solver()).isEqualTo(columns == 3 ? "dense" : solver);
      assertThat(spectrum.eigenvalues()[index]).isCloseTo(exact, withinPercentage(1e-7));
    }
  }

  /** The Matérn correlation, at ν = 3/2 and κ = 1, is from mpmath too. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1e-10, 1e-11, 1e-12, 1e-14, 1e-16, 1e-18})
  void aKernelDoesNotNoticeHowThinASliverIs(double area) {
    Mesh mesh = square(area);
    Spectrum spectrum = mesh.spectrum(mesh.defaultLevels());
    assertArrayEquals(
        new double[] {0, 11.34715, 12}, Arrays.copyOf(spectrum.eigenvalues(), 3), 1e-5);
    double[] terms =
        Arrays.stream(spectrum.eigenvalues()).map(value -> Math.pow(3 + value, -2.5)).toArray();
    double total = Arrays.stream(terms).sum();
    assertThat(
            spectrum
                .covariance(Arrays.stream(terms).map(term -> term / total).toArray())
                .matrix(Probe.values(mesh.vertices(0)), Probe.values(mesh.vertices(2)))
                .get(0))
        .isCloseTo(0.8689895, within(1e-7));
    assertThat(HeatKernel.of(mesh).logDiagonal(0.5))
        .isCloseTo(Math.log(1 + Math.exp(-11.34715 / 2) + Math.exp(-6)), within(1e-7));
  }

  @Test
  void aSliversOwnEigenvalueDoesNotHideWhatTheMeshLeavesOut() {
    double whole = HeatKernel.of(ribbon(8, "cap", 1 << 20, 0.3)).logUntruncatedDiagonal(1e-5);
    assertThat(whole).isCloseTo(-Math.log(4 * Math.PI * 1e-5), within(0.01));
    assertThat(HeatKernel.of(ribbon(8, "cap", 1 << 20, 1e-12)).logUntruncatedDiagonal(1e-5))
        .isCloseTo(whole, within(0.01));
  }

  /** K times a constant is zero, so (K + M)⁻¹ M 1 = 1. */
  @Test
  void sparseSolvesAreRightToo() {
    Mesh mesh = ribbon(20, "cap", 3, 1e-13);
    double[] ones = new double[mesh.vertexCount()];
    Arrays.fill(ones, 1);
    assertArrayEquals(
        ones,
        SparseSolver.installed()
            .analyse(mesh.stiffness(), mesh.mass())
            .factor(-1)
            .solve(mesh.mass().multiply(Matrices.column(ones)))
            .data,
        1e-11);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cap", "needle"})
  void theSpectrumHasALimitAsSliversThinToNothing(String kind) {
    List<UnaryOperator<Mesh>> options =
        List.of(Mesh::neumann, mesh -> mesh.dirichlet().lumpedMass(), Mesh::intrinsicDelaunay);
    for (UnaryOperator<Mesh> option : options) {
      // Every fourth face from the sixth on keeps the long sides of the slivers off the boundary.
      double[] limit = option.apply(ribbon(8, kind, 4, 1e-9)).spectrum(6).eigenvalues();
      for (double thinness : new double[] {1e-11, 1e-13, 1e-14, 1e-15, 1e-16, 0}) {
        assertArrayEquals(
            limit,
            option.apply(ribbon(8, kind, 4, thinness)).spectrum(6).eigenvalues(),
            1e-7 * limit[5]);
      }
    }
  }

  @Test
  void aFaceWithoutAreaOnTheBoundaryIsLeftOutAndNamed() {
    Mesh without =
        Mesh.of(Shapes.vertices(square(0)), Arrays.copyOfRange(Shapes.faces(square(0)), 1, 4));
    for (double area : new double[] {0, 1e-30}) {
      assertThat(
              Notices.collect(
                  () ->
                      assertArrayEquals(
                          without.spectrum(5).eigenvalues(),
                          square(area).spectrum(5).eigenvalues(),
                          1e-11)))
          .singleElement()
          .asString()
          .contains("Face 0 has no area", "left out");
    }
  }

  /** Its eigenvalues along and across differ by a factor of 1e30. */
  @Test
  void aStripBeyondExtendedPrecisionIsRefusedWithAFaceAndARemedy() {
    Mesh square = Shapes.square(4, 4, 0);
    double[][] vertices = Shapes.vertices(square);
    IntStream.range(0, vertices.length).forEach(vertex -> vertices[vertex][1] *= 1e-15);
    assertThatThrownBy(() -> Mesh.of(vertices, Shapes.faces(square)).spectrum(3))
        .isInstanceOf(BeltramiException.class)
        .hasMessageContainingAll("Face ", "is a sliver", "Collapse");
  }
}
