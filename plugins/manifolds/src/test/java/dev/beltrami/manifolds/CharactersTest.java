package dev.beltrami.manifolds;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The kernels of the groups, against identities and against Poisson's summation formula. */
class CharactersTest {
  private static final double PI = Math.PI;

  private static double[] matrix(Covariance covariance, Points x, Points z) {
    return covariance.matrix(Probe.values(x), Probe.values(z)).data;
  }

  private static double[] heat(Manifold manifold, double time, Points x, Points z) {
    return matrix(HeatKernel.of(manifold).at(time), x, z);
  }

  /** The rotation by these angles in successive planes, or the diagonal matrix of these phases. */
  private static double[] torus(MatrixGroup group, double... angles) {
    int n = group.group.n();
    double[] matrix = group.basePoint().flat();
    for (int k = 0; k < angles.length; k++) {
      int place = 2 * k * (n + 1);
      matrix[place] = Math.cos(angles[k]);
      matrix[place + 1] = Math.sin(angles[k]);
      if (group instanceof SpecialOrthogonal) {
        matrix[place + n] = -Math.sin(angles[k]);
        matrix[place + n + 1] = Math.cos(angles[k]);
      }
    }
    return matrix;
  }

  private static double heatAt(MatrixGroup group, double time, double... angles) {
    Points z = group.points(new double[][] {torus(group, angles)});
    return heat(group, time, group.basePoint(), z)[0];
  }

  @Test
  void theFirstLevelsAreTheKnownOnes() {
    Spectrum five = SpecialOrthogonal.of(5).spectrum(4);
    assertArrayEquals(new double[] {0, 4, 6, 10}, five.eigenvalues());
    assertArrayEquals(new double[] {1, 25, 100, 196}, five.multiplicities());
    Spectrum three = SpecialUnitary.of(3).spectrum(3);
    assertArrayEquals(new double[] {0, 16 / 3.0, 12}, three.eigenvalues());
    assertArrayEquals(new double[] {1, 18, 64}, three.multiplicities());
    assertArrayEquals(
        new double[] {1, 16, 18}, SpecialOrthogonal.of(4).spectrum(3).multiplicities());
  }

  @Test
  void theSmallGroupsAreSpheres() {
    SpecialOrthogonal rotations = SpecialOrthogonal.of(3);
    Points x = rotations.randomPoints(20, 1);
    Points axes = RealProjective.of(3).points(rotations.toQuaternions(x));
    for (double time : new double[] {0.03, 0.05, 2}) {
      assertArrayEquals(
          heat(axes.manifold(), time / 4, axes, axes), heat(rotations, time, x, x), 1e-13);
      double[] circle =
          heat(Circle.unit(), time, Circle.unit().angles(0), Circle.unit().angles(0.4));
      assertEquals(circle[0], heatAt(SpecialOrthogonal.of(2), time, 0.4), 1e-13);
      assertEquals(onThreeSphere(time, 0.4), heatAt(SpecialUnitary.of(2), time, 0.4, -0.4), 1e-13);
      for (double angle : new double[] {0.4, PI}) {
        assertEquals(
            (onThreeSphere(time / 4, angle / 2) + onThreeSphere(time / 4, PI - angle / 2))
                / (1 + onThreeSphere(time / 4, PI)),
            heatAt(rotations, time, angle),
            1e-13);
      }
    }
  }

  private static double onThreeSphere(double time, double angle) {
    Sphere sphere = Sphere.of(3);
    Points z = sphere.points(new double[][] {{Math.sin(angle), 0, 0, Math.cos(angle)}});
    return heat(sphere, time, sphere.basePoint(), z)[0];
  }

  /** SO(4) is S³ × S³ over ±1, where each sphere has the radius √2. */
  @Test
  void fourDimensionsAreTwoSpheres() {
    for (double[] angles : new double[][] {{0.7, -0.2}, {1e-7, 0}, {1, 1}, {PI, 0}, {PI, PI}}) {
      double sum = (angles[0] + angles[1]) / 2;
      double difference = (angles[0] - angles[1]) / 2;
      double expected =
          onThreeSphere(0.3, sum) * onThreeSphere(0.3, difference)
              + onThreeSphere(0.3, PI - sum) * onThreeSphere(0.3, PI - difference);
      assertEquals(
          expected / (1 + Math.pow(onThreeSphere(0.3, PI), 2)),
          heatAt(SpecialOrthogonal.of(4), 0.6, angles),
          1e-13);
    }
  }

  /** SO(6) is SU(4) over ±1, with distances √2 times as long. */
  @Test
  void sixDimensionsAreUnitary() {
    SpecialUnitary cover = SpecialUnitary.of(4);
    for (double[] a :
        new double[][] {{0.5, -0.2, 0.3}, {1e-6, 1e-6, 0}, {PI / 2, PI / 2, -PI / 2}}) {
      double[] phases = {a[0], a[1], a[2], -a[0] - a[1] - a[2]};
      double expected =
          heatAt(cover, 0.25, phases)
              + heatAt(cover, 0.25, Arrays.stream(phases).map(phase -> phase + PI).toArray());
      assertEquals(
          expected / (1 + heatAt(cover, 0.25, PI, PI, PI, PI)),
          heatAt(SpecialOrthogonal.of(6), 0.5, a[0] + a[1], a[0] + a[2], a[1] + a[2]),
          1e-12);
    }
  }

  /**
   * Until heat has gone round the group, it is (4πt)^(−d/2) exp(|ρ|²t − distance²/4t) times the
   * product of (α/2) / sin(α/2) over the positive roots α. That holds the volume to account too.
   */
  @Test
  void shortTimesFollowTheGeodesic() {
    check(SpecialOrthogonal.of(5), 0.1, new double[] {0.5, 0.2}, 0.3, 0.7, 0.5, 0.2);
    check(SpecialOrthogonal.of(7), 0.14, new double[] {0.5, 0, 0}, 0.5, 0.5, 0.5, 0.5, 0.5);
    check(SpecialUnitary.of(3), 0.06, new double[] {0.3, 0.1, -0.4}, 0.2, 0.7, 0.5);
    check(SpecialUnitary.of(3), 0.06, new double[] {0.2, 0.2, -0.4}, 0.6, 0.6);
  }

  private static void check(MatrixGroup group, double time, double[] angles, double... roots) {
    Spectrum spectrum = group.spectrum(2 * group.defaultLevels() + 60);
    double[] shares = spectrum.multiplicities();
    double[] eigenvalues = spectrum.eigenvalues();
    Arrays.setAll(shares, l -> shares[l] * Math.exp(-time * eigenvalues[l]) / group.volume());
    Points z = group.points(new double[][] {torus(group, angles)});
    double distance = group.distances(group.basePoint(), z).get(0);
    double expected =
        Math.pow(4 * PI * time, -group.dimension() / 2.0)
            * Math.exp(spectrum.curvatureShift() * time - distance * distance / (4 * time))
            * Arrays.stream(roots).map(a -> a / 2 / Math.sin(a / 2)).reduce(1, (a, b) -> a * b);
    assertEquals(
        expected, matrix(spectrum.covariance(shares), group.basePoint(), z)[0], 1e-9 * expected);
  }

  /** Second differences along the frames, in the largest groups too. */
  @Test
  void eachLevelIsAnEigenfunction() {
    for (MatrixGroup group : List.of(SpecialOrthogonal.of(12), SpecialUnitary.of(9))) {
      Spectrum spectrum = group.spectrum(group.defaultLevels());
      double[] shares = new double[group.defaultLevels()];
      shares[shares.length - 1] = 1;
      double[] step = Seeds.normal(group.dimension(), 1, Seeds.generator(1)).data;
      Points x = group.randomPoints(1, 2);
      Points z = group.move(x, Arrays.stream(step).map(value -> 0.1 * value).toArray());
      double[] around = matrix(spectrum.covariance(shares), x, z.concat(star(z)));
      double laplacian = Arrays.stream(around).map(value -> (value - around[0]) / 1e-6).sum();
      assertEquals(spectrum.eigenvalues()[shares.length - 1], -laplacian / around[0], 1e-3);
      assertEquals(1, matrix(spectrum.covariance(shares), z, z)[0], 1e-12);
    }
  }

  @Test
  void theMeanCurvatureIsTheLaplacianOfTheEmbedding() {
    for (Manifold space :
        List.of(SpecialOrthogonal.of(4), SpecialUnitary.of(3), RealProjective.of(3))) {
      Embedded embedding = space.require(Embedded.class, "This test");
      Points x = space.randomPoints(1, 3);
      double[] centre = embedding.embed(x).data;
      double[] around = embedding.embed(star(x)).data;
      double[] laplacian = new double[centre.length];
      for (int entry = 0; entry < around.length; entry++) {
        laplacian[entry % centre.length] += (around[entry] - centre[entry % centre.length]) / 1e-6;
      }
      assertArrayEquals(laplacian, embedding.meanCurvature(x).data, 1e-5);
    }
  }

  /** The points at ±0.001 along each frame vector. */
  private static Points star(Points centre) {
    int dimension = centre.manifold().dimension();
    double[] steps =
        IntStream.range(0, 2 * dimension * dimension)
            .mapToDouble(
                i -> i % dimension != i / dimension / 2 ? 0 : i / dimension % 2 == 0 ? 1e-3 : -1e-3)
            .toArray();
    return centre
        .manifold()
        .require(TangentFrames.class, "This test")
        .move(centre.select(new int[2 * dimension]), steps);
  }

  @Test
  void aTableOfPosesIsTheSumOfItsTimes() {
    Product poses = Product.of(Euclidean.of(2), SpecialOrthogonal.of(3));
    HeatKernel heat = HeatKernel.of(poses);
    Probe x = Probe.gradients(poses.randomPoints(12, 4));
    for (Probe z : List.of(x, Probe.values(x.points()))) {
      double[] expected = heat.at(0.03).matrix(z, z).data;
      double[] other = heat.at(1).matrix(z, z).data;
      Arrays.setAll(expected, entry -> expected[entry] + other[entry]);
      Covariance both = heat.mixture(new double[] {0.03, 1}, new double[] {1, 1});
      assertArrayEquals(expected, both.matrix(z, z).data, 1e-9);
    }
  }

  @Test
  void tooManyLevelsOrFunctionsAreRefused() {
    DiscreteSpectrum group = SpecialUnitary.of(3);
    assertThrows(BeltramiException.class, () -> group.spectrum(100_000));
    assertThrows(BeltramiException.class, () -> group.spectrum(20).eigenfunctions());
  }
}
