package dev.beltrami.example;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.fractional.Riesz;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.VectorPosterior;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.plugin.KernelFamily;
import dev.beltrami.plugin.Plugins;
import dev.beltrami.vectorfields.Hodge;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

/** The contributions against closed forms, and together with the built-in plugins. */
class ExampleTest {
  private final Manifold rotations = Plugins.installed().manifolds().get("so3").create(Map.of());

  @Test
  void theDistanceIsTheAngleOfRotation() {
    Points turns =
        rotations.points(
            new double[][] {
              {0, 0, 0, 1}, {0, 0, 0, -1}, {0, Math.sin(0.6), 0, Math.cos(0.6)}, {1, 0, 0, 0}
            });
    assertArrayEquals(
        new double[] {0, 0, 1.2, Math.PI},
        rotations.distances(turns.range(0, 1), turns).data,
        1e-14);
  }

  /**
   * SO(3) is the sphere S³ of radius 2 with its antipodes joined, so its kernel is the even part.
   */
  @Test
  void maternOnRotationsIsTheEvenPartOfThatOnTheSphere() {
    Points x = rotations.randomPoints(6, 1);
    Sphere sphere = Sphere.of(3).radius(2);
    Function<Double, Points> lift =
        factor ->
            Points.of(
                sphere,
                4,
                Arrays.stream(x.flat()).map(coordinate -> factor * coordinate).toArray());
    Kernel above = Matern.on(sphere).levels(31);
    DMatrixRMaj even =
        CommonOps_DDRM.add(
            above.matrix(lift.apply(2.0), lift.apply(2.0)),
            above.matrix(lift.apply(2.0), lift.apply(-2.0)),
            null);
    CommonOps_DDRM.divide(even, even.get(0, 0));
    assertArrayEquals(even.data, Matern.on(rotations).matrix(x, x).data, 1e-12);
  }

  @Test
  void rotationsGetFittingAndSampling() {
    Points x = rotations.randomPoints(150, 2);
    Points z = rotations.randomPoints(50, 3);
    KernelFamily ours = Plugins.installed().kernelFamilies().get("rational-quadratic");
    for (Kernel kernel :
        List.of(
            Matern.on(rotations).levels(8),
            ours.on(rotations, Map.of("levels", 8, "alpha", "3")))) {
      String family = kernel.toString();
      Posterior posterior = Gp.prior(kernel).noise(1e-4).fix("noise").fit(x, truth(x));
      assertArrayEquals(truth(z), posterior.mean(z), 0.1, family);
      assertArrayEquals(truth(z), posterior.sample(4).at(z), 0.3, family);
    }
  }

  /** The function exp(cos θ) of each rotation's angle. */
  private static double[] truth(Points points) {
    return Arrays.stream(points.column(3)).map(w -> Math.exp(2 * w * w - 1)).toArray();
  }

  @Test
  void rationalQuadraticIsTheUsualOneOnThePlane() {
    Manifold plane = Euclidean.of(2);
    Points x = plane.randomPoints(8, 5);
    for (double alpha : new double[] {1.25, 3, 80}) {
      double[] usual =
          Arrays.stream(plane.distances(x, x).data)
              .map(r -> Math.pow(1 + r * r / (2 * alpha * 0.49), -alpha))
              .toArray();
      assertArrayEquals(
          usual,
          RationalQuadratic.on(plane)
              .with("lengthScale", 0.7)
              .with("alpha", alpha)
              .matrix(x, x)
              .data,
          1e-10);
    }
  }

  @Test
  void theDensityAndTheMixtureAgree() {
    Points x = Sphere.of(2).randomPoints(8, 6);
    RationalQuadratic kernel = RationalQuadratic.on(Sphere.of(2));
    assertArrayEquals(kernel.matrix(x, x).data, kernel.levels(40).matrix(x, x).data, 1e-10);
  }

  @Test
  void rationalQuadraticGivesDivergenceFreeFields() {
    Sphere sphere = Sphere.of(2);
    Points x = sphere.randomPoints(120, 7);
    Hodge kernel = Hodge.of(RationalQuadratic.on(sphere).with("lengthScale", 0.3)).divergenceFree();
    assertArrayEquals(kernel.levels(150).matrix(x, x).data, kernel.matrix(x, x).data, 1e-9);

    double[][] winds = Gp.prior(kernel).vectors().sample(8).at(x);
    VectorPosterior fitted =
        Gp.prior(kernel.with("lengthScale", 1)).noise(1e-4).fix("noise").fit(x, winds);
    assertEquals(0.3, fitted.parameter("lengthScale"), 0.06);
    assertArrayEquals(new double[x.size()], fitted.divergence().mean(x), 0);
  }

  @Test
  void rationalQuadraticUsesAllLevelsOfAMesh() {
    Mesh mesh = Mesh.icosphere(2);
    Points x = mesh.randomPoints(8, 9);
    for (double length : new double[] {0.05, 0.5, 5}) {
      RationalQuadratic kernel = RationalQuadratic.on(mesh).with("lengthScale", length);
      assertArrayEquals(
          kernel.levels(mesh.levelCount()).matrix(x, x).data,
          kernel.allLevels().matrix(x, x).data,
          1e-6);
    }
  }

  /** With one observation y of a field of variance 1, the mode solves f = (1 − e⁻ᶻ) / scale. */
  @Test
  void laplaceFindsTheModeOfAGumbelObservation() {
    double mode = 1;
    double scale = 0.5;
    double z = Math.log(2);
    Points x = Euclidean.of(1).randomPoints(1, 0);
    Posterior posterior =
        Gp.prior(Matern.on(x.manifold()))
            .likelihood(Likelihood.named("gumbel", Map.of("scale", scale)))
            .inference(Inference.named("dense-laplace"))
            .condition(x, new double[] {mode + scale * z});
    double precision = 1 + Math.exp(-z) / (scale * scale);
    assertEquals(mode, posterior.mean(x)[0], 1e-6);
    assertEquals(1 / precision, posterior.variance(x)[0], 1e-6);
    assertEquals(
        -z - Math.exp(-z) - Math.log(scale) - (mode * mode + Math.log(precision)) / 2,
        posterior.logEvidence(),
        1e-6);
  }

  @Test
  void aMeshCanAskForLobpcg() {
    Mesh mesh = Mesh.icosphere(2);
    assertArrayEquals(
        mesh.eigensolver("dense").spectrum(16).eigenvalues(),
        mesh.eigensolver("lobpcg").spectrum(16).eigenvalues(),
        1e-9);
  }

  /** At α = ½ the mean square increment is 2 Σ (2l + 1)² λ⁻² (1 − χₗ / (2l + 1)) / volume. */
  @Test
  void rotationsGetTheRieszField() {
    Points halfTurn = rotations.points(new double[][] {{0, 0, 0, 1}, {1, 0, 0, 0}});
    // The character of a half turn is (−1)ˡ.
    double increment =
        IntStream.range(1, 8)
                .mapToDouble(
                    l -> 2 * (2 * l + 1) * (2 * l + 1 - Math.pow(-1, l)) / Math.pow(l * (l + 1), 2))
                .sum()
            / rotations.volume();
    Kernel riesz = Riesz.on(rotations).hurst(0.5).levels(8);
    assertArrayEquals(
        new double[] {0, 0, 0, increment}, riesz.matrix(halfTurn, halfTurn).data, 1e-12);
    assertEquals(0, Gp.prior(Riesz.on(rotations)).sample(1).at(halfTurn)[0], 0);
  }
}
