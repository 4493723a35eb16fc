package dev.beltrami.fractional;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Gp;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Disk;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.plugin.Plugins;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExistenceTest {
  /** The Hurst indices below which the pinned and the stationary field exist. */
  record Limits(Manifold manifold, double pinned, double stationary) {}

  static Stream<Limits> limits() {
    Euclidean line = Euclidean.of(1);
    Mesh twoSquares = Cases.union(Cases.square(4, 0), Cases.square(4, 2));
    Mesh ballAndSquare = Cases.union(Mesh.icosphere(0), Cases.square(4, 2));
    return Stream.of(
        new Limits(Circle.unit().radius(1e-5), 1, 0),
        new Limits(Torus.of(3), 1, 0),
        new Limits(Sphere.of(4).radius(6371e3), 1, 0),
        new Limits(KleinBottle.unit(), 1, 0),
        new Limits(line, 1, 0),
        new Limits(Euclidean.of(7), 1, 0),
        new Limits(Disk.unit(), 1, 1),
        new Limits(Hyperbolic.of(2), 1, 1),
        new Limits(Hyperbolic.of(3), 1, 1),
        new Limits(Product.cylinder(), 0.5, 0),
        new Limits(Product.of(Circle.unit().radius(1e6), Euclidean.of(2)), 0.5, 0),
        new Limits(Product.of(Cases.SPHERE, line), 0, 0),
        new Limits(Product.of(Torus.of(2), line), 0, 0),
        new Limits(Product.of(Cases.SPHERE, Circle.unit()), 1, 0),
        new Limits(Product.of(Disk.unit(), line), 1, 1),
        new Limits(Product.of(Hyperbolic.of(2), Cases.SPHERE), 1, 1),
        new Limits(Cases.BALL, 1, 0),
        new Limits(Cases.SQUARE, 1, 0),
        new Limits(Cases.SQUARE.dirichlet(), 1, 1),
        new Limits(twoSquares, 0, 0),
        new Limits(twoSquares.dirichlet(), 1, 1),
        new Limits(ballAndSquare.dirichlet(), 0, 0),
        new Limits(Product.of(Cases.SQUARE, Circle.unit()), 1, 0),
        new Limits(Product.of(Cases.SQUARE, line), 0, 0),
        new Limits(Product.of(Cases.SQUARE.dirichlet(), line), 1, 1),
        new Limits(Product.of(twoSquares, Circle.unit()), 0, 0),
        new Limits(Product.of(ballAndSquare.dirichlet(), Circle.unit()), 0, 0),
        new Limits(new ThirdParty.Interval(false), 1, 0),
        new Limits(new ThirdParty.Interval(true), 1, 1),
        new Limits(Product.of(new ThirdParty.Interval(false), line), 0.5, 0),
        new Limits(new ThirdParty.Damped(2, time -> 0), 1, 0),
        new Limits(new ThirdParty.Damped(2, time -> -1e-9 * time), 1, 1),
        new Limits(new ThirdParty.Damped(3, time -> -0.625 * Math.log1p(time)), 1, 0.625),
        new Limits(new ThirdParty.Damped(3, time -> 0.75 * Math.log1p(time)), 0.25, 0));
  }

  @ParameterizedTest
  @MethodSource("limits")
  void eachFieldExistsJustWhereThePaperSays(Limits limits) {
    Manifold manifold = limits.manifold;
    assertEquals(limits.pinned, Riesz.hurstLimit(manifold));
    assertEquals(limits.stationary, StationaryRiesz.hurstLimit(manifold));
    assertExistsBelow(limits.pinned, () -> Riesz.on(manifold));
    assertExistsBelow(limits.stationary, () -> StationaryRiesz.on(manifold));
    assertExistsBelow(1, () -> Bessel.on(manifold));
  }

  private static void assertExistsBelow(double limit, Supplier<FractionalKernel> family) {
    if (limit > 0) {
      Kernel kernel = family.get().hurst(0.9 * limit);
      Points x = kernel.manifold().randomPoints(2, 1);
      assertThat(CommonOps_DDRM.trace(kernel.matrix(x, x))).isFinite().isPositive();
    }
    if (limit < 1) {
      assertThatThrownBy(() -> family.get().hurst(Math.max(limit, 0.01)))
          .isInstanceOf(BeltramiException.class)
          .hasMessageContaining("does not exist")
          .hasMessageContaining("Bessel");
    }
  }

  @Test
  void aRefusalSaysWhyAndWhatToUse() {
    assertThatThrownBy(() -> StationaryRiesz.on(Cases.SPHERE))
        .hasMessageContainingAll("on Sphere(2)", "zero is an eigenvalue", "Use Riesz");
    assertThatThrownBy(() -> StationaryRiesz.on(Euclidean.of(2)))
        .hasMessageContainingAll("only as t^−1,", "Use Riesz");
    assertThatThrownBy(() -> Riesz.on(Product.cylinder()).hurst(0.5))
        .hasMessageContainingAll("hurst = 0.5", "t^−1.5", "below 0.5");
    assertThatThrownBy(() -> Riesz.on(Cases.union(Cases.SQUARE, Cases.BALL)))
        .hasMessageContainingAll("not connected", "largestComponent()");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.6, 0.97})
  void aThirdPartysHeatKernelGivesTheClosedForms(double hurst) {
    Manifold flat = new ThirdParty.Damped(2, time -> 0);
    double[] at = {1e-4, 1, 300};
    double[] variances = Riesz.on(flat).hurst(hurst).diagonal(Probe.values(Points.of(flat, 1, at)));
    for (int point = 0; point < at.length; point++) {
      assertThat(variances[point])
          .isCloseTo(
              2 * Cases.euclideanConstant(2, hurst) * Math.pow(at[point], 2 * hurst),
              withinPercentage(1e-5));
    }
    Manifold leaky = new ThirdParty.Damped(2, time -> -0.98 * Math.log1p(time));
    assertThat(
            StationaryRiesz.on(leaky)
                .hurst(hurst)
                .diagonal(Probe.values(leaky.randomPoints(1, 1)))[0])
        .isCloseTo(
            Math.exp(Beta.logBeta(hurst, 0.98 - hurst)) / (4 * Math.PI * Gamma.gamma(1 + hurst)),
            withinPercentage(1e-8));
  }

  /** At α = ½ these are the Brownian bridge and Brownian motion, less what 2000 levels drop. */
  @Test
  void aThirdPartysSpectrumIsCutAndSaysSo() {
    Manifold held = new ThirdParty.Interval(true);
    Kernel bridge = StationaryRiesz.on(held);
    assertEquals(
        (Math.PI - 2) / Math.PI,
        bridge.matrix(Cases.point(held, 1), Cases.point(held, 2)).get(0),
        1e-6);
    assertEquals(Math.PI / 2000, bridge.smoothBelow(), 1e-15);
    assertThat(bridge.droppedVariance())
        .isCloseTo(6 / (2000 * Math.PI * Math.PI), withinPercentage(0.1));
    Manifold free = new ThirdParty.Interval(false);
    assertEquals(1, Riesz.on(free).matrix(Cases.point(free, 1), Cases.point(free, 2)).get(0), 1e-3);
  }

  @Test
  void istasIsRefusedWhereItIsNotPositiveDefinite() {
    Euclidean line = Euclidean.of(1);
    for (Manifold manifold :
        List.of(Circle.unit(), Torus.of(1), Cases.SPHERE, Hyperbolic.of(2), Hyperbolic.of(3))) {
      assertEquals(0.5, LevyIstas.on(manifold).parameter("hurst").value());
      assertThatThrownBy(() -> LevyIstas.on(manifold).hurst(0.501))
          .hasMessageContainingAll("does not exist", "not positive definite", "at most 0.5");
    }
    for (Manifold manifold :
        List.of(
            line,
            Euclidean.of(3),
            Disk.unit(),
            Product.of(Disk.unit(), line),
            new ThirdParty.Interval(true))) {
      assertEquals(1, LevyIstas.hurstLimit(manifold));
    }
    for (Manifold manifold :
        List.of(
            Torus.of(2),
            Product.cylinder(),
            Product.of(Cases.SPHERE, line),
            Cases.union(Cases.SQUARE, Cases.BALL))) {
      assertThatThrownBy(() -> LevyIstas.on(manifold))
          .hasMessageContainingAll("does not exist", "Riesz");
    }
    assertThat(LevyIstas.hurstLimit(Cases.BALL)).isCloseTo(0.5, within(0.05));
  }

  /**
   * A variogram's Fourier coefficients are all negative, and on the flat torus one of these is not.
   * A smaller α needs a finer grid to show it.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.5})
  void theTorusReallyHasNoIstasField(double hurst) {
    int side = 1024;
    double[] alongOne = new double[side];
    for (int node = 0; node < side * side; node++) {
      alongOne[node % side] +=
          Math.pow(
              Math.hypot(node % side - side / 2.0, Math.floorDiv(node, side) - side / 2.0),
              2 * hurst);
    }
    assertThat(
            IntStream.range(1, side / 2)
                .mapToDouble(
                    wave ->
                        IntStream.range(0, side)
                            .mapToDouble(
                                node ->
                                    alongOne[node]
                                        * Math.cos(2 * Math.PI * wave * (node - side / 2.0) / side))
                            .sum())
                .max()
                .orElseThrow())
        .isGreaterThan(1e-6);
  }

  @Test
  void istasChecksEachMatrixWhereRandomPointsAreTheOnlyEvidence() {
    KleinBottle bottle = KleinBottle.unit();
    Kernel kernel = LevyIstas.on(bottle).hurst(LevyIstas.hurstLimit(bottle));
    Points many = bottle.randomPoints(1000, 1);
    assertThatThrownBy(() -> kernel.matrix(many, many))
        .hasMessageContaining("not positive definite at these");
  }

  @Test
  void badSettingsAreNamed() {
    Riesz kernel = Riesz.on(Cases.SPHERE);
    for (double hurst : new double[] {0, 1, Double.NaN}) {
      assertThatThrownBy(() -> kernel.hurst(hurst)).hasMessageContaining("between 0 and 1");
    }
    assertThatThrownBy(() -> kernel.variance(-1)).hasMessageContaining("variance must be positive");
    assertThatThrownBy(() -> kernel.origin(Cases.SPHERE.randomPoints(2, 1)))
        .hasMessageContaining("one point");
    assertThatThrownBy(() -> kernel.origin(Circle.unit().angles(0)))
        .hasMessageContaining("another manifold");
    assertThatThrownBy(() -> kernel.levels(1)).hasMessageContaining("at least 2 levels");
    assertThatThrownBy(() -> kernel.with("nu", 1)).hasMessageContaining("variance, hurst");
    assertThatThrownBy(() -> Bessel.on(Hyperbolic.of(2)).levels(5))
        .hasMessageContaining("DiscreteSpectrum");
    assertThatThrownBy(() -> Gp.prior(kernel).sample(1).gradientAt(kernel.origin()))
        .hasMessageContaining("has no gradient");
  }

  @Test
  void originsHaveNaturalDefaultsAndFamiliesHaveNames() {
    assertArrayEquals(
        new double[] {0, 0, 3}, Riesz.on(Cases.SPHERE.radius(3)).origin().flat(), 1e-14);
    assertArrayEquals(Cases.BALL.vertices(0).flat(), Riesz.on(Cases.BALL).origin().flat());
    assertThat(
            Stream.of("riesz", "stationary-riesz", "bessel", "levy-istas")
                .map(
                    name ->
                        Plugins.installed()
                            .kernelFamilies()
                            .get(name)
                            .on(Disk.unit())
                            .getClass()
                            .getSimpleName()))
        .containsExactly("Riesz", "StationaryRiesz", "Bessel", "LevyIstas");
  }
}
