package dev.beltrami.matern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Disk;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A manifold whose factors are in units from 1e-6 to 1e9 behaves as the one in units of 1, at
 * lengths from 1e-4 to 1e4 times its size.
 */
class ManifoldUnitsTest {
  private static final int SEEDS = 8;
  private static final double[] SMOOTHNESSES = {1.5, 0.5, Double.POSITIVE_INFINITY, 2.7};

  /** A letter for each factor: line, plane, circle, sphere, three-sphere or Klein bottle. */
  private static final class Shape {
    final String letters;
    final double[] units;

    Shape(String letters, double[] units) {
      this.letters = letters;
      this.units = units;
    }

    static Shape plain(String letters) {
      return new Shape(letters, letters.chars().mapToDouble(unused -> 1).toArray());
    }

    /** The first two seeds take the ends of the range. */
    static Shape drawn(String letters, int seed) {
      RandomGenerator random = Seeds.generator(seed);
      double[] units = new double[letters.length()];
      Arrays.setAll(
          units,
          factor ->
              seed < 2
                  ? ((seed + factor) % 2 == 0 ? 1e-6 : 1e9)
                  : Math.pow(10, random.nextDouble(-6, 9)));
      return new Shape(letters, units);
    }

    Manifold factor(int factor) {
      return switch (letters.charAt(factor)) {
        case 'L' -> Euclidean.of(1);
        case 'P' -> Euclidean.of(2);
        case 'C' -> Circle.unit().radius(units[factor]);
        case 'S' -> Sphere.of(2).radius(units[factor]);
        case 'T' -> Sphere.of(3).radius(units[factor]);
        default -> KleinBottle.unit().radii(units[factor], 2 * units[factor]);
      };
    }

    Manifold manifold() {
      Manifold[] factors =
          IntStream.range(0, units.length).mapToObj(this::factor).toArray(Manifold[]::new);
      return factors.length == 1 ? factors[0] : Product.of(factors);
    }

    /** Repeats the number of each factor for each of its frame vectors. */
    double[] byAxis(double[] byFactor) {
      return IntStream.range(0, units.length)
          .flatMap(factor -> IntStream.range(0, factor(factor).dimension()).map(unused -> factor))
          .mapToDouble(factor -> byFactor[factor])
          .toArray();
    }

    /** The same points as those of the plain shape. Angles have no unit. */
    Points convert(Points plain) {
      double[][] rows = plain.rows();
      for (int factor = 0, column = 0; factor < units.length; factor++) {
        for (int left = factor(factor).randomPoints(1, 0).width(); left > 0; left--, column++) {
          for (double[] row : rows) {
            row[column] *= "CK".indexOf(letters.charAt(factor)) < 0 ? units[factor] : 1;
          }
        }
      }
      return manifold().points(rows);
    }
  }

  private static double[] steps(int points, double[] sizes, long seed) {
    RandomGenerator random = Seeds.generator(seed);
    double[] steps = new double[points * sizes.length];
    Arrays.setAll(steps, index -> random.nextGaussian() * sizes[index % sizes.length]);
    return steps;
  }

  private static Points move(Points x, double[] steps) {
    return x.manifold().require(TangentFrames.class, "This test").move(x, steps);
  }

  /** Random points, and partners that are about so far from them along each axis. */
  private static Points withPartners(Manifold manifold, double[] sizes, long seed) {
    Points x = manifold.randomPoints(3, seed);
    return x.concat(
        move(x, steps(3, Arrays.stream(sizes).map(size -> Math.min(size, 1) / 2).toArray(), seed)));
  }

  private static double[] times(double[] values, double[] repeated) {
    return IntStream.range(0, values.length)
        .mapToDouble(index -> values[index] * repeated[index % repeated.length])
        .toArray();
  }

  private static void assertClose(
      double[] actual, double[] expected, double tolerance, Object what) {
    assertThat(expected).as("%s", what).doesNotContain(Double.NaN);
    assertThat(actual).as("%s", what).containsExactly(expected, within(tolerance));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"L", "P", "C", "S", "T", "K", "CC", "CL", "SL", "LS", "SC", "PL", "KL", "CCL"})
  void geometryScales(String letters) {
    Manifold plain = Shape.plain(letters).manifold();
    for (int seed = 0; seed < SEEDS; seed++) {
      Shape shape = Shape.drawn(letters, seed);
      Manifold manifold = shape.manifold();
      Points x = plain.randomPoints(4, seed);
      Points z = shape.convert(x);
      assertClose(
          manifold.distances(z, z).data,
          distances(shape, x),
          1e-13 * Arrays.stream(shape.units).max().orElseThrow(),
          manifold);

      double[] steps = steps(4, shape.byAxis(Shape.plain(letters).units), seed);
      double[] expected = shape.convert(move(x, steps)).flat();
      double[] moved = move(z, times(steps, shape.byAxis(shape.units))).flat();
      for (int index = 0; index < moved.length; index++) {
        assertThat(moved[index] / expected[index]).as("%s", manifold).isCloseTo(1, within(1e-10));
      }
      assertOrthonormal(z);
    }
  }

  /** By Pythagoras, from the plain factors. */
  private static double[] distances(Shape shape, Points x) {
    double[] distances = new double[x.size() * x.size()];
    for (int factor = 0; factor < shape.units.length; factor++) {
      Points own = shape.units.length == 1 ? x : ((Product) x.manifold()).project(x, factor);
      double[] part = own.manifold().distances(own, own).data;
      double unit = shape.units[factor];
      Arrays.setAll(distances, entry -> Math.hypot(distances[entry], unit * part[entry]));
    }
    return distances;
  }

  private static void assertOrthonormal(Points x) {
    DMatrixRMaj frames = x.manifold().require(Embedded.class, "This test").frames(x.range(0, 1));
    assertClose(
        CommonOps_DDRM.multTransB(frames, frames, null).data,
        CommonOps_DDRM.identity(frames.numRows).data,
        1e-12,
        x.manifold());
  }

  @ParameterizedTest
  @ValueSource(strings = {"C", "S", "T", "K", "CC", "SC"})
  void spectraScale(String letters) {
    Manifold plain = Shape.plain(letters).manifold();
    Spectrum expected = plain.require(DiscreteSpectrum.class, "This test").spectrum(12);
    Points x = plain.randomPoints(3, 1);
    for (int seed = 0; seed < SEEDS; seed++) {
      double unit = Shape.drawn(letters, seed).units[0];
      Shape shape = new Shape(letters, letters.chars().mapToDouble(unused -> unit).toArray());
      Spectrum spectrum =
          shape.manifold().require(DiscreteSpectrum.class, "This test").spectrum(12);
      assertThat(spectrum.multiplicities()).isEqualTo(expected.multiplicities());
      assertClose(
          times(spectrum.eigenvalues(), new double[] {unit * unit}),
          expected.eigenvalues(),
          1e-12,
          shape.manifold());
      // The order of functions within a level is free, so their sums are compared.
      double[] shares = Numbers.linspace(1, 0.1, 12);
      assertClose(
          sum(spectrum, shares, shape.convert(x)),
          sum(expected, shares, x),
          1e-11,
          shape.manifold());
    }
  }

  private static double[] sum(Spectrum spectrum, double[] shares, Points x) {
    return Covariances.ofFeatures(spectrum.eigenfunctions(), spectrum.coefficientVariances(shares))
        .matrix(Probe.values(x), Probe.values(x))
        .data;
  }

  /** The lowest levels are those of the larger circle, which on a Klein bottle may turn twice. */
  @Test
  void unlikeRadiiKeepTheirLevelsAndFrames() {
    double[] squares = {0, 1, 4, 9, 16};
    for (double[] radii : new double[][] {{1e-6, 1e9}, {1e9, 1e-6}}) {
      KleinBottle bottle = KleinBottle.unit().radii(radii[0], radii[1]);
      Product torus = Product.of(Circle.unit().radius(radii[0]), Circle.unit().radius(radii[1]));
      for (DiscreteSpectrum source : List.of(bottle, torus)) {
        assertClose(
            times(source.spectrum(5).eigenvalues(), new double[] {1e18}), squares, 1e-12, source);
      }
      assertOrthonormal(bottle.randomPoints(1, 1));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"L", "P", "C", "S", "T", "K", "CC", "CL", "SL", "LS", "SC", "PL", "CCL", "SLL"})
  void kernelsScale(String letters) {
    for (int seed = 0; seed < SEEDS; seed++) {
      Shape shape = Shape.drawn(letters, seed);
      Matern kernel = Matern.on(shape.manifold()).nu(SMOOTHNESSES[seed % SMOOTHNESSES.length]);
      double[] lengths =
          Seeds.generator(100 + seed)
              .doubles(letters.length(), -5, 5)
              .map(power -> Math.pow(10, Math.max(-4, Math.min(4, power))))
              .toArray();
      assertAsPlain(shape, withLengths(kernel, times(lengths, shape.units)), lengths, seed);
      if (letters.length() > 1) {
        // One length for unlike factors is up to 1e19 times the size of one of them. It is no
        // shorter than 1e-4 of the largest, whose coordinates would not resolve it.
        double length = lengths[0] * Arrays.stream(shape.units).max().orElseThrow();
        assertAsPlain(
            shape,
            kernel.lengthScale(length),
            Arrays.stream(shape.units).map(unit -> length / unit).toArray(),
            seed);
      }
    }
  }

  private static Matern withLengths(Matern kernel, double[] lengths) {
    return lengths.length == 1 ? kernel.lengthScale(lengths[0]) : kernel.lengthScales(lengths);
  }

  private static void assertAsPlain(Shape shape, Matern kernel, double[] lengths, int seed) {
    Manifold manifold = Shape.plain(shape.letters).manifold();
    Matern plain = withLengths(Matern.on(manifold).nu(kernel.parameter("nu").value()), lengths);
    Probe x = Probe.values(withPartners(manifold, shape.byAxis(lengths), seed));
    Probe z = x.at(shape.convert(x.points()));
    assertClose(kernel.matrix(z, z).data, plain.matrix(x, x).data, 1e-10, kernel);
    assertClose(
        inAllLengths(kernel).matrix(z, z).data,
        inAllLengths(plain).matrix(x, x).data,
        1e-10,
        kernel);
    if (kernel.supports(Probe.Operator.GRADIENT)) {
      double[] scales =
          Arrays.stream(shape.byAxis(lengths)).map(length -> Math.min(1, length)).toArray();
      assertClose(
          times(
              kernel.matrix(z, Probe.gradients(z.points())).data,
              times(scales, shape.byAxis(shape.units))),
          times(plain.matrix(x, Probe.gradients(x.points())).data, scales),
          1e-9,
          kernel);
    }
    DMatrixRMaj features = kernel.randomFeatures(256, seed).at(z);
    assertThat(Matrices.dot(features.data, features.data) / z.rows())
        .as("%s", kernel)
        .isCloseTo(Arrays.stream(kernel.diagonal(z)).average().orElseThrow(), within(0.5));
  }

  private static Covariance inAllLengths(Kernel kernel) {
    return Covariances.sum(
        kernel.parameters().stream()
            .filter(parameter -> parameter.kind() == Parameter.Kind.LENGTH)
            .map(parameter -> kernel.slope(parameter.name()))
            .toList());
  }

  @Test
  void aLineMayBeInSecondsSince1970() {
    Euclidean line = Euclidean.of(1);
    double[] seconds = {0, 1, 3, 60, 86_400};
    for (Manifold space : List.of(Sphere.of(2), Circle.unit(), Euclidean.of(2))) {
      Product product = Product.of(space, line);
      Points places = space.randomPoints(2, 1).select(0, 0, 1, 0, 1);
      Points early = product.combine(places, Points.of(line, 1, seconds));
      Points late =
          product.combine(
              places,
              Points.of(line, 1, Arrays.stream(seconds).map(time -> time + 1.7e9).toArray()));
      assertThat(product.distances(late, late).data)
          .isEqualTo(product.distances(early, early).data);
      for (double length : new double[] {2, 1e5}) {
        Matern kernel = Matern.on(product).lengthScales(0.5, length);
        assertThat(kernel.matrix(late, late).data).isEqualTo(kernel.matrix(early, early).data);
      }
    }
  }

  /** These have no radius. A length of 1e-4 does not see their curvature or their rim. */
  @Test
  void theDiskAndHyperbolicSpaceTakeAnyLength() {
    for (Manifold manifold : List.of(Disk.unit(), Hyperbolic.of(2), Hyperbolic.of(3))) {
      double[] step = new double[manifold.dimension()];
      step[0] = 1e-4;
      Points centre = manifold.points(new double[1][step.length]);
      double[] near =
          Matern.on(manifold)
              .nu(0.5)
              .lengthScale(1e-4)
              .around(centre, centre.concat(move(centre, step)));
      assertThat(near[1] / near[0]).isCloseTo(Math.exp(-1), within(1e-6));
      // Both spectra begin above zero, so the kernel has a limit at long lengths.
      Points x = manifold.randomPoints(4, 1);
      assertClose(
          Matern.on(manifold).lengthScale(1e4).matrix(x, x).data,
          Matern.on(manifold).lengthScale(1e5).matrix(x, x).data,
          1e-6,
          manifold);
    }
  }
}
