package dev.beltrami.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Points;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

class MeshGeometryTest {
  private static double distance(double[] one, double[] other) {
    return Vector3.at(one, 0).distance(Vector3.at(other, 0));
  }

  @Test
  void distancesOnAFlatMeshAreStraightLines() {
    Mesh square = Shapes.square(30, 20, 0.22);
    Points sources = square.vertices(0, 333).concat(square.randomPoints(3, 1));
    Points targets = square.allVertices().concat(square.randomPoints(200, 2));
    DMatrixRMaj distances = square.distances(sources, targets);
    double[][] from = Shapes.rows(square.positions(sources));
    double[][] to = Shapes.rows(square.positions(targets));
    for (int entry = 0; entry < distances.getNumElements(); entry++) {
      assertThat(distances.get(entry))
          .isCloseTo(distance(from[entry / to.length], to[entry % to.length]), within(1e-8));
    }
  }

  @Test
  void distancesOnIcospheresConvergeToGreatCircles() {
    double[] errors =
        IntStream.of(3, 5)
            .mapToDouble(
                subdivisions -> {
                  Mesh sphere = Mesh.icosphere(subdivisions);
                  double[][] vertices = Shapes.vertices(sphere);
                  double[] distances =
                      sphere.distances(sphere.vertices(3), sphere.allVertices()).data;
                  return IntStream.range(0, distances.length)
                      .mapToDouble(
                          vertex ->
                              Math.abs(
                                  distances[vertex]
                                      - 2
                                          * Math.asin(
                                              Math.min(
                                                  1, distance(vertices[3], vertices[vertex]) / 2))))
                      .max()
                      .orElseThrow();
                })
            .toArray();
    // The method is of first order: the worst error, at the antipode, stays under one edge's
    // length.
    double edge = Math.sqrt(4 * 4 * Math.PI / Math.sqrt(3) / 20_480);
    assertThat(errors[1]).isLessThan(edge).isLessThan(errors[0] / 3);
  }

  @Test
  void componentsKeepTheirOrderAndOriginalNumbers() {
    Mesh both = Shapes.union(Mesh.icosphere(0), Mesh.icosphere(1));
    assertThat(both.components()).extracting(Mesh::vertexCount).containsExactly(42, 12);
    assertThat(both.largestComponent().originalVertexNumbers())
        .containsExactly(IntStream.range(12, 54).toArray());
    assertThat(both.largestComponent().cells()).containsExactly(Mesh.icosphere(1).cells());
    assertThat(both.distances(both.vertices(0), both.vertices(12)).get(0)).isInfinite();
    assertThat(both.farthestVertices(2, 0)[1]).isGreaterThanOrEqualTo(12);
  }

  @Test
  void eachFarthestVertexIsAsFarAsAnyFromThoseBefore() {
    Mesh square = Shapes.square(15, 15, 0.2);
    double[][] vertices = Shapes.vertices(square);
    int[] chosen = square.farthestVertices(40, 0);
    for (int count = 1; count < chosen.length; count++) {
      int[] before = Arrays.copyOf(chosen, count);
      ToDoubleFunction<double[]> gap =
          vertex ->
              Arrays.stream(before)
                  .mapToDouble(other -> distance(vertex, vertices[other]))
                  .min()
                  .orElseThrow();
      assertThat(gap.applyAsDouble(vertices[chosen[count]]))
          .isCloseTo(Arrays.stream(vertices).mapToDouble(gap).max().orElseThrow(), within(1e-8));
    }
    assertThat(square.farthestVertices(256, 7)).doesNotHaveDuplicates();
    assertThatThrownBy(() -> square.farthestVertices(257, 0))
        .hasMessageContaining("257 of the 256");
  }

  @Test
  void theNearestPointOfASquareIsTheClampedPosition() {
    Mesh square = Shapes.square(17, 9, 0.2);
    double[][] positions = Shapes.rows(Seeds.normal(500, 3, Seeds.generator(4)).data);
    double[] expected =
        Arrays.stream(positions)
            .flatMapToDouble(at -> DoubleStream.of(at[0], at[1], 0))
            .map(value -> Math.max(0, Math.min(1, value)))
            .toArray();
    assertArrayEquals(expected, square.positions(square.nearest(positions)), 1e-12);
  }

  @Test
  void randomPointsAreUniformByArea() {
    Mesh uneven =
        Mesh.of(
            new double[][] {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.9, 0.8, 0}},
            new int[][] {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}});
    double[][] positions = Shapes.rows(uneven.positions(uneven.randomPoints(40_000, 1)));
    assertThat(Arrays.stream(positions).filter(at -> at[0] < 0.5 && at[1] < 0.4).count() / 40_000.0)
        .isCloseTo(0.2, within(0.008));
  }

  @Test
  void pointsAreCheckedAndComeBackAsTheyWent() {
    Mesh mesh = Mesh.icosphere(1);
    Points points = mesh.randomPoints(5, 1).concat(mesh.vertices(3));
    assertThat(mesh.points(points.rows()).flat()).containsExactly(points.flat());
    assertThat(mesh.points(new double[][] {{3}, Shapes.vertices(mesh)[4]}).flat())
        .containsExactly(mesh.vertices(3, 4).flat());
    assertThatThrownBy(() -> mesh.vertices(42)).hasMessageContaining("no vertex 42");
    assertThatThrownBy(() -> mesh.points(new double[][] {{0}, {1.5}}))
        .hasMessageContaining("Point 1: There is no vertex 1.5");
    assertThatThrownBy(() -> mesh.points(new double[][] {{0, 0, 2}}))
        .hasMessageContaining("off the surface");
    assertThatThrownBy(() -> mesh.inFaces(new int[] {0}, new double[][] {{0.5, 0.6, 0}}))
        .hasMessageContaining("sum to 1");
    assertThatThrownBy(() -> mesh.distances(points, Mesh.icosphere(0).vertices(0)))
        .hasMessageContaining("another manifold");
    assertThat(mesh.lumpedMass()).isEqualTo(Mesh.icosphere(1));
  }
}
