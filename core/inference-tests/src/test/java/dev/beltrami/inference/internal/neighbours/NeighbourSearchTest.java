package dev.beltrami.inference.internal.neighbours;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The order and the neighbours, against a search through all pairs. */
class NeighbourSearchTest {
  static Stream<Points> points() {
    Euclidean plane = Euclidean.of(2);
    return Stream.of(
        plane.randomPoints(1, 0),
        plane.randomPoints(24, 0),
        plane.randomPoints(25, 0),
        plane.randomPoints(2100, 0),
        plane.points(
            IntStream.range(0, 500)
                .mapToObj(cell -> new double[] {cell % 20, Math.floorDiv(cell, 20) % 20})
                .toArray(double[][]::new)),
        Hyperbolic.of(2).randomPoints(192, 0),
        Hyperbolic.of(2).randomPoints(900, 0));
  }

  @ParameterizedTest
  @MethodSource("points")
  void eachPointIsTheFarthestAndGetsItsNearestPredecessors(Points x) {
    MaxMinOrder order = new MaxMinOrder(Metric.of(Matern.on(x.manifold()), x, true), x);
    assertThat(Arrays.stream(order.points).sorted().toArray())
        .isEqualTo(IntStream.range(0, x.size()).toArray());
    DMatrixRMaj distances = x.manifold().distances(x, x);
    double[] gaps = Matrices.columnOf(distances, order.points[0]);
    for (int rank = 1; rank < x.size(); rank++) {
      int point = order.points[rank];
      assertThat(gaps[point])
          .isGreaterThanOrEqualTo(0.999999 * Arrays.stream(gaps).max().orElseThrow());
      Arrays.setAll(gaps, other -> Math.min(gaps[other], distances.get(point, other)));
    }
    int members = 0;
    for (Group group : Group.of(order, 6, true)) {
      for (int place : group.members) {
        int point = group.points[place];
        int rank = order.rank(point);
        assertThat(
                Arrays.stream(group.points, 0, place).allMatch(other -> order.rank(other) < rank))
            .isTrue();
        assertArrayEquals(
            Arrays.stream(order.points, 0, rank)
                .mapToDouble(other -> distances.get(point, other))
                .sorted()
                .limit(6)
                .toArray(),
            Arrays.stream(group.points, 0, place)
                .mapToDouble(other -> distances.get(point, other))
                .sorted()
                .limit(6)
                .toArray(),
            1e-6);
        members++;
      }
    }
    assertThat(members).isEqualTo(x.size());
  }

  @Test
  void onlyOneLengthInAllDirectionsLeavesNothingToAdapt() {
    Points x = Euclidean.of(2).randomPoints(20, 1);
    Matern kernel = Matern.on(x.manifold());
    assertThat(Metric.of(kernel.plus(kernel), x, true).isFixed).isTrue();
    assertThat(Metric.of(kernel.lengthScales(1, 1), x, true).isFixed).isFalse();
    assertThat(Metric.of(kernel.anisotropic(), x, true).isFixed).isFalse();
  }

  @Test
  void trilaterationFindsFlatSpaceAndNoOther() {
    Euclidean space = Euclidean.of(3);
    Points x = space.randomPoints(100, 1);
    DMatrixRMaj found = Trilateration.of(space::distances, x.range(0, 20)).orElseThrow().apply(x);
    Points z = Points.of(space, 3, found.data);
    assertArrayEquals(space.distances(x, x).data, space.distances(z, z).data, 1e-12);
    Sphere sphere = Sphere.of(2);
    assertThat(Trilateration.of(sphere::distances, sphere.randomPoints(20, 1))).isEmpty();
  }
}
