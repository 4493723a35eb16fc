package dev.beltrami;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.fractional.Bessel;
import dev.beltrami.fractional.LevyIstas;
import dev.beltrami.fractional.Riesz;
import dev.beltrami.fractional.StationaryRiesz;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Sample;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.vectorfields.HodgeMatern;
import dev.beltrami.vectorfields.Projected;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every family is the same field when its manifold and its lengths change their unit together. */
class KernelUnitsTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Mesh BALL = Mesh.icosphere(1);

  /** A manifold at each scale, and which coordinates of its points are lengths. */
  private record Space(DoubleFunction<Manifold> at, List<Integer> lengths) {
    Space(DoubleFunction<Manifold> at, Integer... lengths) {
      this(at, List.of(lengths));
    }

    Points points(double scale) {
      double[][] rows = at.apply(1).randomPoints(6, 1).rows();
      for (double[] row : rows) {
        lengths.forEach(axis -> row[axis] *= scale);
      }
      return at.apply(scale).points(rows);
    }
  }

  private static final Space SPHERE = new Space(Sphere.of(2)::radius, 0, 1, 2);
  private static final Space CIRCLE = new Space(Circle.unit()::radius);
  private static final Space TORUS = new Space(scale -> Torus.of(2).radii(scale, 0.6 * scale));
  private static final Space KLEIN =
      new Space(scale -> KleinBottle.unit().radii(scale, 0.6 * scale));
  private static final Space PLANE = new Space(scale -> Euclidean.of(2), 0, 1);
  private static final Space CYLINDER =
      new Space(scale -> Product.of(Circle.unit().radius(scale), Euclidean.of(1)), 1);
  private static final Space MESH = new Space(scale -> mesh(scale, 0));
  private static final Space HELD = new Space(scale -> mesh(scale, 1).dirichlet());
  private static final Space MESH_AND_CIRCLE =
      new Space(scale -> Product.of(mesh(scale, 0), Circle.unit().radius(scale)));

  /** The ball without its first faces. */
  private static Mesh mesh(double scale, int removed) {
    double[] positions =
        Arrays.stream(BALL.nodePositions()).map(position -> scale * position).toArray();
    int[] cells = BALL.cells();
    return Mesh.of(
        Points.of(Euclidean.of(3), 3, positions).rows(),
        IntStream.range(removed, BALL.faceCount())
            .mapToObj(face -> Arrays.copyOfRange(cells, 3 * face, 3 * face + 3))
            .toArray(int[][]::new));
  }

  /** Both ends of the range of units, and a seeded one between. */
  private static double[] scales(Object seed) {
    return new double[] {
      1e-6, Math.pow(10, Seeds.generator(seed.toString().hashCode()).nextDouble(-6, 9)), 1e9
    };
  }

  private record Case(Space space, Function<Manifold, Kernel> family) {
    Kernel at(double scale) {
      Kernel kernel = family.apply(space.at.apply(scale));
      for (Parameter parameter : kernel.parameters()) {
        if (parameter.kind() == Parameter.Kind.LENGTH) {
          kernel = kernel.with(parameter.name(), scale * parameter.value());
        }
      }
      return kernel;
    }

    @Override
    public String toString() {
      return at(1).toString();
    }
  }

  private static Stream<Case> on(Function<Manifold, Kernel> family, Space... spaces) {
    return Arrays.stream(spaces).map(space -> new Case(space, family));
  }

  private static Kernel separable(Manifold product) {
    return Kernel.separable(
        product,
        product.require(Factored.class, "A test").factors().stream()
            .map(Matern::on)
            .toArray(Kernel[]::new));
  }

  static Stream<Case> withLengths() {
    return Stream.of(
            on(
                space -> Matern.on(space).nu(0.2),
                SPHERE,
                CIRCLE,
                TORUS,
                PLANE,
                MESH,
                MESH_AND_CIRCLE),
            on(Matern::on, SPHERE, CIRCLE, TORUS, KLEIN, PLANE, CYLINDER, MESH, HELD),
            on(space -> Matern.on(space).nu(INFINITY), SPHERE, CYLINDER, MESH),
            on(space -> Matern.on(space).levels(4), SPHERE, TORUS, MESH),
            on(
                space -> Matern.on(space).lengthScales(0.5, 2),
                TORUS,
                PLANE,
                CYLINDER,
                MESH_AND_CIRCLE),
            on(space -> Matern.on(space).allLevels(), MESH, HELD),
            on(
                space -> Matern.on(space).plus(Matern.on(space).nu(0.5).lengthScale(0.2)),
                SPHERE,
                MESH),
            on(space -> Matern.on(space).times(Matern.on(space).nu(INFINITY)), SPHERE, PLANE),
            on(KernelUnitsTest::separable, CYLINDER, MESH_AND_CIRCLE),
            on(space -> Projected.of(Matern.on(space)), SPHERE, CYLINDER, KLEIN, MESH),
            on(HodgeMatern::on, SPHERE, CIRCLE, TORUS, MESH, HELD),
            on(space -> HodgeMatern.on(space).nu(0.3).compositional(), SPHERE, TORUS),
            on(space -> HodgeMatern.on(space).nu(INFINITY).lengthScale(0.2), SPHERE),
            on(space -> HodgeMatern.on(space).levels(4), SPHERE, MESH_AND_CIRCLE))
        .flatMap(cases -> cases);
  }

  private static void assertProportional(
      double[] expected, double[] actual, double factor, double tolerance, String what) {
    assertArrayEquals(
        expected, Arrays.stream(actual).map(value -> value / factor).toArray(), tolerance, what);
  }

  @ParameterizedTest
  @MethodSource("withLengths")
  void aFamilyWithLengthsIgnoresTheirUnit(Case given) {
    Kernel unit = given.at(1);
    Probe x = unit.probe(given.space.points(1));
    for (double scale : scales(given)) {
      Kernel scaled = given.at(scale);
      Probe z = scaled.probe(given.space.points(scale));
      String what = "at " + scale;
      assertArrayEquals(unit.matrix(x, x).data, scaled.matrix(z, z).data, 1e-7, what);
      assertArrayEquals(unit.diagonal(x), scaled.diagonal(z), 1e-7, what);
      assertEquals(unit.droppedVariance(), scaled.droppedVariance(), 1e-7, what);
      assertEquals(unit.smoothBelow(), scaled.smoothBelow() / scale, 1e-7, what);
      for (Parameter parameter : unit.parameters()) {
        String name = parameter.name();
        assertArrayEquals(
            unit.slope(name).matrix(x, x).data,
            scaled.slope(name).matrix(z, z).data,
            1e-6,
            name + " " + what);
        if (parameter.kind() != Parameter.Kind.SHAPE) {
          assertThat(List.of(parameter.lower(), parameter.upper())).containsExactly(0.0, INFINITY);
        }
      }
      for (Probe.Operator derivative :
          List.of(Probe.Operator.GRADIENT, Probe.Operator.DIVERGENCE)) {
        if (unit.supports(derivative)) {
          Probe dx = new Probe(x.points(), derivative);
          Probe dz = new Probe(z.points(), derivative);
          DMatrixRMaj expected = unit.matrix(dx, dx);
          assertProportional(
              expected.data,
              scaled.matrix(dz, dz).data,
              1 / (scale * scale),
              1e-7 * CommonOps_DDRM.elementMaxAbs(expected),
              derivative + " " + what);
        }
      }
    }
  }

  static Stream<Case> withAxes() {
    Space plane = new Space(scale -> Euclidean.of(2), 1);
    Space torus = new Space(scale -> Torus.of(2).radii(1, scale));
    Space cylinder = new Space(scale -> Product.cylinder(), 1);
    Space spaceTime = new Space(scale -> Product.of(Sphere.of(2), Euclidean.of(1)), 3);
    return Stream.of(
            on(space -> Matern.on(space).lengthScales(0.5, 2), plane, torus, cylinder, spaceTime),
            on(space -> Matern.on(space).nu(INFINITY).lengthScales(0.5, 2), plane, torus),
            on(space -> Projected.of(Matern.on(space).lengthScales(0.5, 2)), cylinder),
            on(KernelUnitsTest::separable, plane, spaceTime),
            on(space -> separable(space).plus(Matern.on(space).lengthScales(1, 3)), cylinder))
        .flatMap(cases -> cases);
  }

  /** A length's distances must change as it does, since a fit takes its range from them. */
  @ParameterizedTest
  @MethodSource("withAxes")
  void oneAxisMayHaveAUnitOfItsOwn(Case given) {
    Kernel unit = given.at(1);
    Probe x = unit.probe(given.space.points(1));
    List<String> lengths =
        unit.parameters().stream()
            .filter(parameter -> parameter.kind() == Parameter.Kind.LENGTH)
            .map(Parameter::name)
            .toList();
    for (double scale : scales(given)) {
      ToDoubleFunction<String> factor =
          name -> name.matches(".*lengthScale2|(1\\.)?2\\.lengthScale") ? scale : 1;
      Kernel scaled = given.family.apply(given.space.at.apply(scale));
      for (String name : lengths) {
        scaled = scaled.with(name, factor.applyAsDouble(name) * unit.parameter(name).value());
      }
      Probe z = scaled.probe(given.space.points(scale));
      assertArrayEquals(unit.matrix(x, x).data, scaled.matrix(z, z).data, 1e-8);
      for (String name : lengths) {
        assertArrayEquals(
            unit.slope(name).matrix(x, x).data, scaled.slope(name).matrix(z, z).data, 1e-7, name);
        assertProportional(
            unit.distances(name, x.points(), x.points()).data,
            scaled.distances(name, z.points(), z.points()).data,
            factor.applyAsDouble(name),
            1e-12,
            name);
      }
    }
  }

  static Stream<Case> selfSimilar() {
    return Stream.of(
            on(
                space -> Riesz.on(space).hurst(0.3),
                SPHERE,
                CIRCLE,
                TORUS,
                KLEIN,
                PLANE,
                CYLINDER,
                MESH,
                HELD,
                MESH_AND_CIRCLE),
            on(space -> Riesz.on(space).hurst(0.95), SPHERE, PLANE, MESH),
            on(space -> Riesz.on(space).levels(4), SPHERE, MESH),
            on(StationaryRiesz::on, HELD),
            on(space -> LevyIstas.on(space).hurst(0.3), SPHERE, CIRCLE, PLANE))
        .flatMap(cases -> cases);
  }

  /** These have no length: their covariance gains the factor scale^(2α). */
  @ParameterizedTest
  @MethodSource("selfSimilar")
  void aSelfSimilarFamilyChangesOnlyItsAmplitude(Case given) {
    Kernel unit = given.at(1);
    Probe x = Probe.values(given.space.points(1));
    double[] values = unit.matrix(x, x).data;
    double[] slopes = unit.slope("hurst").matrix(x, x).data;
    double tolerance = 1e-8 * Arrays.stream(values).max().orElseThrow();
    for (double scale : scales(given)) {
      Kernel scaled = given.at(scale);
      Probe z = Probe.values(given.space.points(scale));
      double logFactor = 2 * unit.parameter("hurst").value() * Math.log(scale);
      String what = "at " + scale;
      assertProportional(values, scaled.matrix(z, z).data, Math.exp(logFactor), tolerance, what);
      assertProportional(
          unit.diagonal(x), scaled.diagonal(z), Math.exp(logFactor), tolerance, what);
      assertProportional(
          IntStream.range(0, values.length)
              .mapToDouble(entry -> slopes[entry] + logFactor * values[entry])
              .toArray(),
          scaled.slope("hurst").matrix(z, z).data,
          Math.exp(logFactor),
          100 * tolerance,
          what);
      assertEquals(unit.droppedVariance(), scaled.droppedVariance(), 1e-7, what);
      assertEquals(unit.parameter("hurst"), scaled.parameter("hurst"));
    }
  }

  /** With 4096 waves, the variance at a point scatters by a few percent. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e9})
  void randomWavesFollowACylindersRadius(double scale) {
    Kernel kernel = Riesz.on(CYLINDER.at.apply(scale)).hurst(0.3);
    Points x = CYLINDER.points(scale);
    DMatrixRMaj features = kernel.randomFeatures(4096, 1).at(x);
    double exact = Arrays.stream(kernel.diagonal(Probe.values(x))).sum();
    assertEquals(exact, Matrices.dot(features.data, features.data), 0.15 * exact);
  }

  /** Euclidean space has no length for the waves to follow. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-8, 1e-5, 1, 1e5, 1e9})
  void aSampleBeyondTheWavesSaysSoOnce(double scale) {
    Sample sample = Gp.prior(LevyIstas.on(Euclidean.of(2))).sample(1);
    List<String> notices =
        Notices.collect(
            () -> List.of(1, 2).forEach(times -> sample.at(PLANE.points(times * scale))));
    assertThat(notices)
        .hasSize(scale < 1e-6 || scale > 1e6 ? 1 : 0)
        .allMatch(notice -> notice.contains("Rescale"));
  }

  /** Its definition holds the length 1, so at every scale it is the Matérn field of κ = √(2α). */
  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-3, 1, 1e3, 1e9})
  void theBesselFieldStaysAMaternField(double scale) {
    for (Space space : List.of(SPHERE, TORUS, PLANE, MESH, HELD)) {
      Manifold manifold = space.at.apply(scale);
      Points x =
          manifold instanceof Mesh mesh ? mesh.vertices(20, 21, 30, 40) : space.points(scale);
      Kernel bessel = Bessel.on(manifold).hurst(0.5);
      double[] actual = bessel.matrix(x, x).data;
      double[] expected =
          (manifold instanceof Mesh mesh
                  ? Bessel.on(mesh).levels(mesh.levelCount())
                  : Matern.on(manifold).nu(0.5))
              .matrix(x, x)
              .data;
      double factor = manifold instanceof Mesh ? 1 : actual[0] / expected[0];
      double size = expected[0];
      if (manifold instanceof Mesh) {
        // Each vertex also has the variance of the waves that the elements lack.
        IntStream.range(0, x.size())
            .forEach(point -> expected[point * (x.size() + 1)] = actual[point * (x.size() + 1)]);
      }
      assertProportional(
          expected,
          actual,
          factor,
          (manifold instanceof Mesh ? 1e-4 : 1e-8) * size,
          manifold.toString());
    }
  }
}
