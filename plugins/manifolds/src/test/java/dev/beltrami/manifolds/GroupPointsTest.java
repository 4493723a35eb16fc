package dev.beltrami.manifolds;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.plugin.Plugins;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** The points and distances of the groups and projective spaces. */
class GroupPointsTest {
  private static final SpecialOrthogonal SO3 = SpecialOrthogonal.of(3);
  private static final double PI = Math.PI;

  private static double[][] row(double... numbers) {
    return new double[][] {numbers};
  }

  private static void refused(Executable action, String... parts) {
    String message = assertThrows(BeltramiException.class, action).getMessage();
    Arrays.stream(parts).forEach(part -> assertTrue(message.contains(part), message));
  }

  @Test
  void rotationsFollowTheUsualConventions() {
    double[] quarterTurn = {0, -1, 0, 1, 0, 0, 0, 0, 1};
    double half = Math.sqrt(0.5);
    assertArrayEquals(quarterTurn, SO3.points(row(half, 0, 0, half)).flat(), 1e-15);
    assertArrayEquals(quarterTurn, SO3.fromRotationVectors(row(0, 0, PI / 2)).flat(), 1e-15);
    Points yawed = SO3.move(SO3.basePoint(), new double[] {0, 0, 0.3});
    Points turned = SO3.move(SO3.move(yawed, new double[] {0, -1.1, 0}), new double[] {2.5, 0, 0});
    assertArrayEquals(turned.flat(), SO3.fromEulerAngles(row(0.3, -1.1, 2.5)).flat(), 1e-14);
    assertArrayEquals(new double[] {0.3, -1.1, 2.5}, SO3.toEulerAngles(turned)[0], 1e-14);
  }

  @Test
  void conversionsReturnAlsoFromHalfTurnsAndGimbalLock() {
    Points x =
        SO3.randomPoints(50, 1)
            .concat(SO3.basePoint())
            .concat(SO3.points(new double[][] {{0, 1, 0, 0}, {0, 0, 0.6, -0.8}, {0, 0, 0, 1}}))
            .concat(SO3.fromEulerAngles(new double[][] {{1, PI / 2, 2}, {1, -PI / 2, 2}}));
    assertArrayEquals(x.flat(), SO3.fromQuaternions(SO3.toQuaternions(x)).flat(), 1e-14);
    assertArrayEquals(x.flat(), SO3.fromRotationVectors(SO3.toRotationVectors(x)).flat(), 1e-14);
    assertArrayEquals(x.flat(), SO3.fromEulerAngles(SO3.toEulerAngles(x)).flat(), 1e-14);
  }

  @Test
  void sixDecimalsPassAndThreeNeedOrthonormalising() {
    for (MatrixGroup group : List.of(SO3, SpecialOrthogonal.of(9), SpecialUnitary.of(4))) {
      Points x = group.randomPoints(100, 2);
      assertArrayEquals(x.flat(), group.points(x.rows()).flat());
      Points read = group.points(rounded(x, 1e6));
      assertArrayEquals(x.flat(), read.flat(), 2e-6);
      assertArrayEquals(read.flat(), group.points(read.rows()).flat());
      refused(() -> group.points(rounded(x, 1e3)), "Row 0", "orthonormalise");
      assertArrayEquals(x.flat(), group.orthonormalise(rounded(x, 1e3)).flat(), 2e-3);
    }
  }

  private static double[][] rounded(Points points, double scale) {
    return Arrays.stream(points.rows())
        .map(row -> Arrays.stream(row).map(value -> Math.rint(value * scale) / scale).toArray())
        .toArray(double[][]::new);
  }

  @Test
  void otherMatricesAreRefusedWithTheirRowAndError() {
    SpecialOrthogonal plane = SpecialOrthogonal.of(2);
    refused(() -> plane.points(new double[][] {{1, 0, 0, 1}, {1, 0.25, 0, 1}}), "Row 1", "0.25");
    refused(() -> plane.points(row(0, 1, 1, 0)), "Row 0", "reflection", "-1");
    refused(() -> plane.orthonormalise(row(1, 1, 1, 1)), "singular");
    refused(() -> plane.fromQuaternions(row(1, 0, 0, 0)), "SO(3)");
    refused(() -> SO3.points(row(1.5, 0, 0, 0)), "Row 0", "0.5");
    refused(() -> SO3.orthonormalise(row(0, 0, 0, 0)), "zero");
    refused(() -> RealProjective.of(1).points(row(3, 4)), "Row 0", "by 4");
    refused(() -> SpecialUnitary.of(1), "from 2");
    double[][] gate = row(1, 0, 0, 0, 0, 0, 0, 1);
    refused(() -> SpecialUnitary.of(2).points(gate), "Row 0", "determinant", "1.41");
    double half = Math.sqrt(0.5);
    assertArrayEquals(
        new double[] {half, -half, 0, 0, 0, 0, half, half},
        SpecialUnitary.of(2).orthonormalise(gate).flat(),
        1e-15);
  }

  @Test
  void oppositeVectorsAreOneAxis() {
    RealProjective plane = RealProjective.of(2);
    assertArrayEquals(
        plane.points(row(0.6, -0.8, 0)).flat(), plane.points(row(-0.6, 0.8, 0)).flat());
  }

  /** No geodesic meets the cut locus before it is π long. */
  @Test
  void aDistanceIsTheLengthOfAShortGeodesic() {
    for (MatrixGroup group : List.of(SO3, SpecialOrthogonal.of(6), SpecialUnitary.of(5))) {
      Points x = group.randomPoints(1, 3);
      double[] step = Seeds.normal(group.dimension(), 1, Seeds.generator(4)).data;
      for (double length : new double[] {1e-9, 0.5, 3.14}) {
        double scale = length / Math.sqrt(Matrices.dot(step, step));
        Points z = group.move(x, Arrays.stream(step).map(value -> value * scale).toArray());
        assertEquals(length, group.distances(x, z).get(0), 1e-14 + 1e-12 * length);
      }
    }
  }

  /** The logarithm of a multiple of the identity must have the trace zero. */
  @Test
  void distancesReachTheCentre() {
    assertEquals(PI * Math.sqrt(2), toScalar(SpecialOrthogonal.of(4), -1, 0), 1e-13);
    assertEquals(
        2 * PI / Math.sqrt(3), toScalar(SpecialUnitary.of(3), -0.5, Math.sqrt(0.75)), 1e-13);
    assertEquals(PI * Math.sqrt(1.5), toScalar(SpecialUnitary.of(4), 0, -1), 1e-13);
    assertEquals(PI * Math.sqrt(2), toScalar(SpecialUnitary.of(4), -1, 0), 1e-13);
  }

  private static double toScalar(Manifold group, double real, double imaginary) {
    Points x = group.randomPoints(1, 5);
    double[] own = x.flat();
    double[] z = new double[own.length];
    Arrays.setAll(z, i -> real * own[i] + (i % 2 == 0 ? -imaginary : imaginary) * own[i ^ 1]);
    return group.distances(x, group.points(row(z))).get(0);
  }

  @Test
  void axesAreDrawnOnADiskWithEqualAreas() {
    RealProjective axes = RealProjective.of(2);
    // The axes within 60° of the pole are half of all, so they fill half of the unit disk.
    Points x = axes.points(new double[][] {{0, 0, -1}, {Math.sqrt(0.75), 0, 0.5}, {0, 1, 0}});
    assertArrayEquals(
        new double[] {0, 0, 0, Math.sqrt(0.5), 0, 0, 0, 1, 0},
        axes.capability(Drawable.class).orElseThrow().positions(x),
        1e-15);
  }

  @Test
  void areBuiltByName() {
    var types = Plugins.installed().manifolds();
    assertEquals(SO3, types.get("special-orthogonal").create(Map.of()));
    assertEquals(SpecialUnitary.of(4), types.get("special-unitary").create(Map.of("n", 4)));
    assertEquals(RealProjective.of(5), types.get("projective").create(Map.of("dimension", 5)));
  }
}
