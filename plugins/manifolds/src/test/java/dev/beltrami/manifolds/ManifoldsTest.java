package dev.beltrami.manifolds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.plugin.ManifoldType;
import dev.beltrami.plugin.Plugins;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every analytic manifold must do, against identities and finite differences. */
class ManifoldsTest {
  static Stream<Manifold> compact() {
    return Stream.of(
        Circle.unit().radius(1.7),
        Torus.of(2),
        Torus.of(3).radii(0.5, 1, 1.3),
        Sphere.of(1),
        Sphere.of(2),
        Sphere.of(2).radius(3),
        Sphere.of(3),
        Sphere.of(4),
        KleinBottle.unit(),
        KleinBottle.unit().radii(0.4, 1.5),
        Product.of(Sphere.of(2), Circle.unit().radius(0.8)));
  }

  static Stream<Manifold> all() {
    return Stream.concat(
        compact(),
        Stream.of(
            Euclidean.of(1),
            Euclidean.of(3),
            Product.cylinder(),
            Product.of(Euclidean.of(1), Sphere.of(2))));
  }

  private static Points shifted(Points points, int axis, double step) {
    int dimension = points.manifold().dimension();
    return points
        .manifold()
        .require(TangentFrames.class, "A test")
        .move(
            points,
            IntStream.range(0, points.size() * dimension)
                .mapToDouble(entry -> entry % dimension == axis ? step : 0)
                .toArray());
  }

  @ParameterizedTest
  @MethodSource("all")
  void distanceIsAMetricThatStepsRespect(Manifold manifold) {
    Points points = manifold.randomPoints(12, 1);
    DMatrixRMaj distances = manifold.distances(points, points);
    assertThat(Matrices.diagonal(distances)).containsOnly(0);
    assertArrayEquals(Matrices.transpose(distances).data, distances.data, 1e-12);
    for (int triple = 0; triple < 12 * 12 * 12; triple++) {
      assertThat(distances.get(triple / 12))
          .isLessThanOrEqualTo(
              distances.get(triple / 144, triple % 12)
                  + distances.get(triple % 12, triple / 12 % 12)
                  + 1e-12);
    }
    for (int axis = 0; axis < manifold.dimension(); axis++) {
      assertThat(manifold.distances(points, shifted(points, axis, 0.3)).get(5, 5))
          .isCloseTo(0.3, within(1e-12));
    }
    assertArrayEquals(points.flat(), manifold.points(points.rows()).flat(), 1e-15);
  }

  private static void assertGradients(Features functions, Points points, double tolerance) {
    int dimension = points.manifold().dimension();
    DMatrixRMaj gradients = functions.at(Probe.gradients(points));
    for (int axis = 0; axis < dimension; axis++) {
      DMatrixRMaj change =
          CommonOps_DDRM.subtract(
              functions.at(shifted(points, axis, 1e-6)),
              functions.at(shifted(points, axis, -1e-6)),
              null);
      for (int point = 0; point < points.size(); point++) {
        assertArrayEquals(
            Arrays.stream(Matrices.rowsOf(change, point, point + 1).data)
                .map(value -> value / 2e-6)
                .toArray(),
            Matrices.rowsOf(gradients, point * dimension + axis, point * dimension + axis + 1).data,
            tolerance);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("compact")
  void eigenfunctionsSolveTheirEquationAndHaveTheirGradients(Manifold manifold) {
    Spectrum spectrum = manifold.require(DiscreteSpectrum.class, "A test").spectrum(6);
    Features functions = spectrum.eigenfunctions();
    Points points = manifold.randomPoints(4, 2);
    assertGradients(functions, points, 1e-7);
    DMatrixRMaj laplacian = new DMatrixRMaj(4, functions.size());
    for (int axis = 0; axis < manifold.dimension(); axis++) {
      for (double step : new double[] {-2e-4, 2e-4}) {
        CommonOps_DDRM.addEquals(
            laplacian,
            1 / (step * step),
            CommonOps_DDRM.subtract(
                functions.at(shifted(points, axis, step)), functions.at(points), null));
      }
    }
    double[] negated =
        IntStream.range(0, 6)
            .boxed()
            .flatMapToDouble(
                level ->
                    DoubleStream.generate(() -> -spectrum.eigenvalues()[level])
                        .limit((long) spectrum.multiplicities()[level]))
            .toArray();
    assertArrayEquals(
        Matrices.scaleColumns(functions.at(points), negated).data, laplacian.data, 2e-5);
  }

  /** Monte Carlo over 200,000 points: the tolerance is about six standard errors. */
  @ParameterizedTest
  @MethodSource("compact")
  void eigenfunctionsAreOrthonormal(Manifold manifold) {
    Features functions =
        manifold.require(DiscreteSpectrum.class, "A test").spectrum(4).eigenfunctions();
    DMatrixRMaj gram = Dense.algebra().gram(functions.at(manifold.randomPoints(200_000, 3)));
    CommonOps_DDRM.scale(manifold.volume() / 200_000, gram);
    assertArrayEquals(CommonOps_DDRM.identity(functions.size()).data, gram.data, 0.025);
  }

  /**
   * This ties together two routes that share no code: listed eigenfunctions, and images or
   * expansions.
   */
  @ParameterizedTest
  @MethodSource("compact")
  void theHeatKernelIsTheSumOverEigenfunctions(Manifold manifold) {
    DiscreteSpectrum source = manifold.require(DiscreteSpectrum.class, "A test");
    Spectrum spectrum =
        source.spectrum(manifold instanceof Sphere || manifold instanceof Circle ? 14 : 150);
    double[] eigenvalues = spectrum.eigenvalues();
    HeatKernel heat = HeatKernel.of(manifold);
    Points points = manifold.randomPoints(5, 4);
    for (double stretch : new double[] {1, 6}) {
      double time = stretch * 40 / eigenvalues[eigenvalues.length - 1];
      double[] terms =
          IntStream.range(0, eigenvalues.length)
              .mapToDouble(
                  level ->
                      spectrum.multiplicities()[level]
                          * Math.exp(-time * eigenvalues[level])
                          / manifold.volume())
              .toArray();
      assertThat(heat.logDiagonal(time))
          .isCloseTo(Math.log(Arrays.stream(terms).sum()), within(1e-11));
      Covariance listed =
          Covariances.ofFeatures(spectrum.eigenfunctions(), spectrum.coefficientVariances(terms));
      Covariance direct =
          heat.mixture(
              new double[] {time, time}, new double[] {Math.exp(heat.logDiagonal(time)), 0});
      for (Probe first : List.of(Probe.values(points), Probe.gradients(points))) {
        for (Probe second : List.of(Probe.values(points), Probe.gradients(points.range(1, 4)))) {
          assertArrayEquals(
              listed.matrix(first, second).data, direct.matrix(first, second).data, 1e-10);
          assertArrayEquals(
              listed.matrix(first, second).data,
              spectrum.covariance(terms).matrix(first, second).data,
              1e-11);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void heatSlopesMatchFiniteDifferences(Manifold manifold) {
    HeatKernel heat = HeatKernel.of(manifold);
    double factor = Math.exp(1e-5);
    for (double time : new double[] {2e-5, 0.01, 0.2, 3}) {
      Points one = manifold.randomPoints(2, 5);
      Points points = one.concat(shifted(one, 0, 2 * Math.sqrt(time)));
      assertThat(heat.logDiagonalSlope(time))
          .isCloseTo(
              (heat.logDiagonal(time * factor) - heat.logDiagonal(time / factor)) / 2e-5,
              within(1e-7));
      for (Probe first : List.of(Probe.values(points), Probe.gradients(points))) {
        Covariance change =
            heat.mixture(
                new double[] {time / factor, time * factor}, new double[] {-1 / 2e-5, 1 / 2e-5});
        assertArrayEquals(
            change.matrix(first, Probe.gradients(points)).data,
            heat.slope(time).matrix(first, Probe.gradients(points)).data,
            1e-7 / Math.min(1, time));
        assertArrayEquals(
            change.matrix(first, Probe.values(points)).data,
            heat.slope(time).matrix(first, Probe.values(points)).data,
            1e-7 / Math.min(1, Math.sqrt(time)));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void wavesAverageToTheHeatKernel(Manifold manifold) {
    HeatKernel heat = HeatKernel.of(manifold);
    for (double time : new double[] {1e-8, 0.05, 0.8}) {
      Points one = manifold.randomPoints(2, 6);
      Probe probe = Probe.values(one.concat(shifted(one, 0, 1.5 * Math.sqrt(time))));
      DMatrixRMaj waves =
          heat.waves(DoubleStream.generate(() -> time).limit(100_000).toArray(), Seeds.generator(7))
              .functions()
              .at(probe);
      assertArrayEquals(
          heat.at(time).matrix(probe, probe).data,
          Arrays.stream(Dense.algebra().multiply(waves, false, waves, true).data)
              .map(sum -> sum / 100_000)
              .toArray(),
          0.04);
    }
    assertGradients(
        heat.waves(new double[] {0.01, 0.1, 0.1, 1, 5}, Seeds.generator(8)).functions(),
        manifold.randomPoints(6, 9),
        1e-6);
  }

  @Test
  void knownSpectra() {
    Spectrum torus = Torus.of(2).spectrum(7);
    assertThat(torus.eigenvalues()).containsExactly(0, 1, 2, 4, 5, 8, 9);
    assertThat(torus.multiplicities()).containsExactly(1, 4, 4, 4, 8, 4, 4);
    Spectrum bottle = KleinBottle.unit().spectrum(4);
    assertThat(bottle.eigenvalues()).containsExactly(0, 1, 1.25, 2);
    assertThat(bottle.multiplicities()).containsExactly(1, 3, 2, 2);
    assertThat(Sphere.of(3).spectrum(4).multiplicities()).containsExactly(1, 4, 9, 16);
    assertThat(Sphere.of(3).volume()).isCloseTo(2 * Math.PI * Math.PI, within(1e-13));
  }

  @Test
  void aMissingCapabilityIsNamedWithTheManifoldsThatHaveIt() {
    assertThatThrownBy(() -> Product.cylinder().require(DiscreteSpectrum.class, "A kernel"))
        .hasMessageContainingAll(
            "DiscreteSpectrum", "Circle × Euclidean(1)", "circle, sphere, torus, klein-bottle");
  }

  @Test
  void manifoldsAreBuiltByName() {
    ManifoldType sphere = Plugins.installed().manifolds().get("sphere");
    assertThat(sphere.create(Map.of("radius", "6371"))).isEqualTo(Sphere.of(2).radius(6371));
    assertThatThrownBy(() -> sphere.create(Map.of("size", "1")))
        .hasMessageContaining("dimension, radius");
    assertThatThrownBy(() -> sphere.create(Map.of("radius", "big")))
        .isInstanceOf(BeltramiException.class)
        .hasMessageContaining("big");
  }

  @Test
  void badPointsAreNamed() {
    assertThatThrownBy(() -> Sphere.of(2).points(new double[][] {{0, 0, 1}, {0, 0, 2}}))
        .hasMessageContaining("Point 1, [0.0, 0.0, 2.0], is not on Sphere(2)");
    assertThatThrownBy(() -> Torus.of(2).points(new double[][] {{0, Double.NaN}}))
        .hasMessageContaining("Coordinate 1 of point 0 is NaN");
    assertThatThrownBy(() -> Torus.of(2).points(new double[][] {{0}}))
        .hasMessageContaining("has 1 coordinates");
    assertThatThrownBy(
            () -> Product.of(Circle.unit(), Sphere.of(2)).points(new double[][] {{0, 1, 1, 1}}))
        .hasMessageContaining("is not on Sphere(2)");
    assertThatThrownBy(() -> Sphere.of(2).latLon(new double[] {120}, new double[] {10}))
        .hasMessageContaining("swapped");
  }

  @Test
  void namedColumnsTravelThroughCombine() {
    Product product = Product.of(Sphere.of(2), Euclidean.of(1));
    Points places = Sphere.of(2).randomPoints(2, 1).with("elevation", new double[] {5, 900});
    Points days = Euclidean.of(1).randomPoints(2, 1).with("season", new String[] {"dry", "wet"});
    Points events = product.combine(places, days).select(1, 0);
    assertThat(events.columnNames()).containsExactly("elevation", "season");
    assertThat(events.column("elevation")).containsExactly(900, 5);
    assertThat(events.categories("season")).containsExactly("wet", "dry");
  }
}
