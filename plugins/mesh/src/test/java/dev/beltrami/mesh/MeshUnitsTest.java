package dev.beltrami.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Neither the unit of length nor the origin matters. */
class MeshUnitsTest {
  private static final List<UnaryOperator<Mesh>> OPTIONS =
      List.of(Mesh::neumann, mesh -> mesh.dirichlet().lumpedMass(), Mesh::intrinsicDelaunay);

  /** Rolling ground over the unit square. */
  private static Mesh terrain(int cells) {
    Mesh square = Shapes.square(cells, cells, 0.3);
    double[][] vertices = Shapes.vertices(square);
    for (double[] vertex : vertices) {
      vertex[2] = 0.2 * Math.sin(4 * vertex[0]) * Math.cos(3 * vertex[1]);
    }
    return Mesh.of(vertices, Shapes.faces(square));
  }

  private static double[][] moved(double[][] rows, double scale, double[] origin) {
    return Arrays.stream(rows)
        .map(
            row ->
                new double[] {
                  origin[0] + scale * row[0], origin[1] + scale * row[1], origin[2] + scale * row[2]
                })
        .toArray(double[][]::new);
  }

  private static void assertScaled(
      double[] expected, double[] actual, double factor, double tolerance) {
    assertArrayEquals(
        expected,
        Arrays.stream(actual).map(value -> value / factor).toArray(),
        tolerance * Arrays.stream(expected).map(Math::abs).max().orElseThrow());
  }

  private static double[] heat(Mesh mesh, Points points, double time) {
    return HeatKernel.of(mesh).at(time).matrix(Probe.values(points), Probe.gradients(points)).data;
  }

  private static void compare(Mesh unit, double scale, double[] origin, double tolerance) {
    Mesh other = Mesh.of(moved(Shapes.vertices(unit), scale, origin), Shapes.faces(unit));
    double[][] above =
        moved(Shapes.rows(unit.positions(unit.randomPoints(12, 1))), 1, new double[] {0, 0, 0.01});
    Points x = unit.nearest(above);
    Points z = other.nearest(moved(above, scale, origin));
    assertArrayEquals(x.flat(), z.flat(), 100 * tolerance);
    assertArrayEquals(
        x.flat(), other.points(Shapes.rows(other.positions(z))).flat(), 100 * tolerance);
    assertScaled(unit.distances(x, x).data, other.distances(z, z).data, scale, tolerance);
    assertThat(other.farthestVertices(6, 20)).isEqualTo(unit.farthestVertices(6, 20));
    for (UnaryOperator<Mesh> option : OPTIONS) {
      assertScaled(
          option.apply(unit).spectrum(30).eigenvalues(),
          option.apply(other).spectrum(30).eigenvalues(),
          1 / (scale * scale),
          tolerance);
    }
    assertScaled(
        heat(unit, x, 0.02), heat(other, z, 0.02 * scale * scale), 1 / scale, 10 * tolerance);
  }

  /** The sizes are the dense solver's and the slicing solver's. */
  @ParameterizedTest
  @ValueSource(ints = {9, 25})
  void aRescaledMeshGivesTheSameAnswers(int cells) {
    RandomGenerator random = Seeds.generator(cells);
    Mesh unit = terrain(cells);
    assertThat(unit.spectrum(30).eigenpairs().solver()).isEqualTo(cells == 9 ? "dense" : "slicing");
    DoubleStream.concat(DoubleStream.of(-6, 9), random.doubles(2, -6, 9))
        .forEach(exponent -> compare(unit, Math.pow(10, exponent), new double[3], 1e-10));
  }

  /** A plot of 100 m in UTM coordinates, which doubles hold to 1e-9 m. */
  @Test
  void aMeshFarFromTheOriginGivesTheSameAnswers() {
    compare(terrain(9), 100, new double[] {512_345.6, 5_432_109.8, 400}, 1e-9);
  }

  @Test
  void threePointsOnALineHaveNoAreaWhereverTheyLie() {
    double[][] vertices = {{0, 0, 0}, {0.7, 0.3, 0.1}, {0.21, 0.09, 0.03}, {0, 1, 0}};
    int[][] faces = {{0, 1, 2}, {0, 2, 3}, {2, 1, 3}};
    double[] expected =
        Mesh.of(vertices, Arrays.copyOfRange(faces, 1, 3)).spectrum(4).eigenvalues();
    for (double east : new double[] {0, 512_345.6}) {
      Mesh mesh = Mesh.of(moved(vertices, 30, new double[] {east, 10 * east, 0}), faces);
      assertScaled(expected, mesh.spectrum(4).eigenvalues(), 1 / 900.0, 1e-9);
    }
  }
}
