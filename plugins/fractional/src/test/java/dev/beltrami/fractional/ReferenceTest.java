package dev.beltrami.fractional;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Disk;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Covariances against tables, closed forms and sums that are made in other ways. */
class ReferenceTest {
  private static List<double[]> table(String name) throws IOException {
    try (BufferedReader reader =
        new BufferedReader(
            new InputStreamReader(
                ReferenceTest.class.getResourceAsStream("/reference/" + name + ".csv"),
                StandardCharsets.UTF_8))) {
      List<double[]> rows =
          reader
              .lines()
              .skip(1)
              .map(
                  line ->
                      Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
              .toList();
      assertThat(rows).isNotEmpty();
      return rows;
    }
  }

  @Test
  void theSpheresVariogram() throws IOException {
    for (double[] row : table("sphere-riesz-variogram")) {
      Points pair = Cases.SPHERE.latLon(new double[2], new double[] {0, Math.toDegrees(row[1])});
      assertEquals(
          row[2], Cases.increments(Riesz.on(Cases.SPHERE).hurst(row[0]), pair).get(0, 1), 1e-6);
    }
  }

  @Test
  void theDisksTruncatedSeries() throws IOException {
    Disk disk = Disk.unit();
    for (double[] row : table("disk-stationary-riesz")) {
      Kernel kernel = StationaryRiesz.on(disk).hurst(row[0]).levels((int) row[1]);
      assertEquals(
          row[6],
          kernel
              .matrix(Cases.point(disk, row[2], row[3]), Cases.point(disk, row[4], row[5]))
              .get(0),
          1e-12);
    }
  }

  @Test
  void hyperbolicSpaces() throws IOException {
    for (double[] row : table("hyperbolic-stationary-riesz")) {
      Hyperbolic space = Hyperbolic.of((int) row[0]);
      Points x = space.randomPoints(1, 1);
      Points z =
          space.move(
              x, Arrays.copyOf(new double[] {0.6 * row[2], 0.8 * row[2]}, space.dimension()));
      assertEquals(row[3], StationaryRiesz.on(space).hurst(row[1]).matrix(x, z).get(0), 1e-6);
    }
  }

  /** Each entry is right relative to its own size, though the points span eighteen decades. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theHeatKernelGivesTheEuclideanClosedForm(int dimension) {
    Euclidean space = Euclidean.of(dimension);
    double[][] rows = space.randomPoints(19, 1).rows();
    Arrays.setAll(
        rows,
        point ->
            Arrays.stream(rows[point]).map(value -> value * Math.pow(10, point - 9)).toArray());
    Points x = space.points(rows);
    DMatrixRMaj distances = space.distances(x, x);
    double[] norms = space.distances(x, Cases.point(space, new double[dimension])).data;
    for (double hurst : new double[] {0.01, 0.1, 0.5, 0.8, 0.99}) {
      DMatrixRMaj gram = Riesz.on(space).hurst(hurst).matrix(x, x);
      double constant = Cases.euclideanConstant(dimension, hurst);
      for (int entry = 0; entry < gram.getNumElements(); entry++) {
        double own =
            Math.pow(norms[entry / 19], 2 * hurst) + Math.pow(norms[entry % 19], 2 * hurst);
        assertEquals(
            constant * (own - Math.pow(distances.get(entry), 2 * hurst)),
            gram.get(entry),
            1e-10 * constant * own);
      }
    }
  }

  /** The plane's variogram, summed over all turns; the far ones by their integral. */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3, 0.49})
  void theCylinderIsThePlaneRolledUp(double hurst) {
    Product cylinder = Product.cylinder();
    for (double[] gap : new double[][] {{0.01, 0}, {3, 0}, {0, 0.5}, {1, 7}}) {
      double sum = Math.pow(Math.hypot(gap[0], gap[1]), 2 * hurst);
      int turns = 12_000;
      for (int turn = 1; turn <= turns; turn++) {
        double length = 2 * Math.PI * turn;
        sum +=
            Math.pow(Math.hypot(length + gap[0], gap[1]), 2 * hurst)
                + Math.pow(Math.hypot(length - gap[0], gap[1]), 2 * hurst)
                - 2 * Math.pow(length, 2 * hurst);
      }
      sum +=
          2
              * hurst
              * ((2 * hurst - 1) * gap[0] * gap[0] + gap[1] * gap[1])
              * Math.pow(2 * Math.PI * (turns + 0.5), 2 * hurst - 1)
              / (2 * Math.PI * (1 - 2 * hurst));
      assertEquals(
          2 * Cases.euclideanConstant(2, hurst) * sum,
          Riesz.on(cylinder).hurst(hurst).diagonal(Probe.values(Cases.point(cylinder, gap)))[0],
          1e-8);
    }
  }

  /** Points that are over 9√t from each other and the boundary, t, and levels to 24 / t. */
  record Split(Points points, double time, int levels) {
    Split(Manifold manifold, double time, int levels) {
      this(manifold.randomPoints(3, 1), time, levels);
    }
  }

  static Stream<Split> splits() {
    return Stream.of(
        new Split(Circle.unit(), 1e-4, 500),
        new Split(Cases.SPHERE, 1e-5, 1600),
        new Split(Sphere.of(3), 1e-5, 1600),
        new Split(Torus.of(2), 5e-3, 1500),
        new Split(
            Disk.unit()
                .points(new double[][] {{0, 0}, {0.3, 0.6}, {0.95, 0}, {0.94, 0.1}, {0.85, 0.05}}),
            1e-4,
            30_000));
  }

  /**
   * The integral over times beyond t is a series that converges fast. The rest is flat space's, and
   * only on the diagonal.
   */
  @ParameterizedTest
  @MethodSource("splits")
  void theWholeSeriesIsSummedAtEveryIndex(Split split) {
    Points x = split.points;
    Manifold manifold = x.manifold();
    Spectrum spectrum = manifold.require(DiscreteSpectrum.class, "A test").spectrum(split.levels);
    double[] eigenvalues = spectrum.eigenvalues();
    double half = manifold.dimension() / 2.0;
    for (double hurst : new double[] {0.1, 0.5, 0.95}) {
      double[] shares = spectrum.multiplicities();
      Arrays.setAll(
          shares,
          level ->
              eigenvalues[level] == 0
                  ? 0
                  : shares[level]
                      / manifold.volume()
                      * Math.pow(eigenvalues[level], -half - hurst)
                      * Gamma.regularizedGammaQ(half + hurst, eigenvalues[level] * split.time));
      double local =
          Math.pow(split.time, hurst)
              / (hurst * Math.pow(4 * Math.PI, half) * Gamma.gamma(half + hurst));
      double[] expected = Cases.increments(spectrum.covariance(shares), x).data;
      Arrays.setAll(
          expected,
          entry -> expected[entry] + (entry / x.size() == entry % x.size() ? 0 : 2 * local));
      assertArrayEquals(expected, Cases.increments(Riesz.on(manifold).hurst(hurst), x).data, 2e-6);
      if (eigenvalues[0] > 0) {
        assertArrayEquals(
            Arrays.stream(spectrum.covariance(shares).diagonal(Probe.values(x)))
                .map(far -> far + local)
                .toArray(),
            StationaryRiesz.on(manifold).hurst(hurst).diagonal(Probe.values(x)),
            1e-6);
      }
    }
  }

  static Stream<Manifold> manifolds() {
    return Stream.of(
        Circle.unit(),
        Cases.SPHERE,
        Torus.of(2),
        Euclidean.of(3),
        Product.cylinder(),
        Disk.unit(),
        Hyperbolic.of(2),
        Hyperbolic.of(3),
        Product.of(Cases.SPHERE, Euclidean.of(1)));
  }

  @ParameterizedTest
  @MethodSource("manifolds")
  void besselIsARescaledMatern(Manifold manifold) {
    Points x = manifold.randomPoints(5, 1);
    for (double hurst : new double[] {0.1, 0.75}) {
      Matern matern = Matern.on(manifold).nu(hurst).lengthScale(Math.sqrt(2 * hurst));
      assertProportional(
          matern.matrix(x, x),
          Bessel.on(manifold).hurst(hurst).matrix(x, x),
          manifold instanceof Disk ? 1e-6 : 1e-10);
      if (Double.isFinite(manifold.volume())) {
        assertProportional(
            matern.levels(9).matrix(x, x),
            Bessel.on(manifold).hurst(hurst).levels(9).matrix(x, x),
            1e-12);
      }
    }
  }

  private static void assertProportional(DMatrixRMaj unit, DMatrixRMaj other, double tolerance) {
    CommonOps_DDRM.scale(unit.get(0) / other.get(0), other);
    assertArrayEquals(unit.data, other.data, tolerance);
  }

  /**
   * On the line at α = ½ it is the Ornstein–Uhlenbeck process, whose density 1 / (1 + ω²) gives e⁻ʳ
   * / 2.
   */
  @Test
  void besselKeepsThePapersConstant() {
    Euclidean line = Euclidean.of(1);
    assertArrayEquals(
        new double[] {0.5, Math.exp(-2) / 2},
        Bessel.on(line).around(Cases.point(line, 1), line.points(new double[][] {{1}, {3}})),
        1e-12);
  }

  /** §3.4.3: on the circle at α = ½ the variograms are θ − θ² / 2π and θ. */
  @Test
  void rieszAndIstasDifferOnTheCircle() {
    double[] angles = {0, 0.01, 1, 3};
    Probe probe = Probe.values(Circle.unit().angles(angles));
    assertArrayEquals(
        Arrays.stream(angles).map(angle -> angle - angle * angle / (2 * Math.PI)).toArray(),
        Riesz.on(Circle.unit()).diagonal(probe),
        1e-11);
    assertArrayEquals(angles, LevyIstas.on(Circle.unit()).diagonal(probe), 1e-14);
  }

  /** Proposition 3.18. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 3, 6371e3})
  void scalingTheMetricScalesTheField(double scale) {
    double[] latitudes = {10, 11, -70};
    double[] longitudes = {0, 1, 100};
    Points near = Cases.SPHERE.latLon(latitudes, longitudes);
    Points far = Cases.SPHERE.radius(scale).latLon(latitudes, longitudes);
    double factor = Math.pow(scale, -2 * 0.3);
    assertArrayEquals(
        Riesz.on(Cases.SPHERE).hurst(0.3).matrix(near, near).data,
        Riesz.on(far.manifold()).hurst(0.3).variance(factor).matrix(far, far).data,
        1e-11);

    Mesh small = Cases.SQUARE.dirichlet();
    Mesh large =
        Cases.mesh(
                Arrays.stream(small.nodePositions()).map(value -> value * scale).toArray(),
                small.cells())
            .dirichlet();
    assertArrayEquals(
        StationaryRiesz.on(small).hurst(0.3).matrix(small.allVertices(), small.allVertices()).data,
        StationaryRiesz.on(large)
            .hurst(0.3)
            .variance(factor)
            .matrix(large.allVertices(), large.allVertices())
            .data,
        1e-9);
  }

  @Test
  void incrementsIgnoreTheOriginAndAreThoseOfTheStationaryField() {
    Hyperbolic plane = Hyperbolic.of(2);
    Points x = plane.randomPoints(6, 1);
    assertArrayEquals(
        Cases.increments(StationaryRiesz.on(plane).hurst(0.7), x).data,
        Cases.increments(Riesz.on(plane).hurst(0.7).origin(plane.randomPoints(1, 2)), x).data,
        1e-13);
  }
}
