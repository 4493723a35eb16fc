package dev.beltrami.matern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Disk;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded properties, on every manifold. */
class KernelPropertiesTest {
  private static final String MANIFOLDS = "dev.beltrami.matern.Cases#manifolds";
  private static final String KERNELS = "dev.beltrami.matern.Cases#kernels";

  private static Matern randomKernel(Manifold manifold, RandomGenerator random) {
    double nu =
        random.nextInt(4) == 0
            ? Cases.INFINITY
            : Math.exp(random.nextDouble(Math.log(0.3), Math.log(100)));
    return Matern.on(manifold)
        .nu(nu)
        .lengthScale(Math.pow(10, random.nextDouble(-3, 3)))
        .variance(Math.pow(10, random.nextDouble(-12, 12)));
  }

  @ParameterizedTest
  @MethodSource(MANIFOLDS)
  void kernelsAreSymmetricAndPositiveSemiDefinite(Manifold manifold) {
    RandomGenerator random = Seeds.generator(1);
    for (int trial = 0; trial < 12; trial++) {
      Matern kernel = randomKernel(manifold, random);
      Points some = manifold.randomPoints(15, trial);
      Points points = some.concat(Cases.shifted(some, 0, Math.pow(10, -random.nextInt(9))));
      for (Probe probe :
          kernel.supports(Probe.Operator.GRADIENT)
              ? List.of(Probe.values(points), Probe.gradients(points))
              : List.of(Probe.values(points))) {
        // An equal batch that is another object, so that both triangles are really computed.
        DMatrixRMaj matrix = kernel.matrix(probe, probe.at(manifold.points(points.rows())));
        double scale =
            Math.max(CommonOps_DDRM.elementMaxAbs(matrix), kernel.parameter("variance").value());
        assertArrayEquals(Matrices.transpose(matrix).data, matrix.data, 1e-10 * scale);
        assertArrayEquals(Matrices.diagonal(matrix), kernel.diagonal(probe), 1e-10 * scale);
        assertThat(Dense.algebra().eigen(Matrices.symmetrize(matrix)).values()[0])
            .as("%s", kernel)
            .isGreaterThan(-1e-11 * scale);
      }
    }
  }

  /** Whether every orthogonal map of the coordinates is an isometry, and no shift is. */
  private static boolean isRound(Manifold manifold) {
    return manifold instanceof Sphere || manifold instanceof Disk || manifold instanceof Hyperbolic;
  }

  /** A random isometry, as a map of batches. For the mesh it is a symmetry of the icosahedron. */
  private static UnaryOperator<Points> isometry(Manifold manifold, RandomGenerator random) {
    if (manifold instanceof Product product) {
      List<UnaryOperator<Points>> parts =
          product.factors().stream().map(factor -> isometry(factor, random)).toList();
      return points ->
          product.combine(
              IntStream.range(0, parts.size())
                  .mapToObj(factor -> parts.get(factor).apply(product.project(points, factor)))
                  .toArray(Points[]::new));
    } else if (manifold instanceof Mesh mesh) {
      double turn = 2 * Math.PI / 5;
      return points -> {
        double[] at = mesh.positions(points);
        return mesh.points(
            IntStream.range(0, points.size())
                .mapToObj(
                    point ->
                        new double[] {
                          at[3 * point] * Math.cos(turn) - at[3 * point + 1] * Math.sin(turn),
                          at[3 * point] * Math.sin(turn) + at[3 * point + 1] * Math.cos(turn),
                          at[3 * point + 2]
                        })
                .toArray(double[][]::new));
      };
    }
    int width = manifold.randomPoints(1, 0).width();
    boolean turns = isRound(manifold) || manifold instanceof Euclidean;
    DMatrixRMaj linear =
        turns
            ? RandomMatrices_DDRM.orthogonal(width, width, new Random(random.nextLong()))
            : CommonOps_DDRM.diag(DoubleStream.generate(() -> -1).limit(width).toArray());
    double[] shift =
        isRound(manifold)
            ? new double[width]
            : manifold instanceof KleinBottle
                ? new double[] {random.nextDouble(20), Math.PI}
                : random.doubles(width, -20, 20).toArray();
    return points -> {
      double[] moved = Dense.algebra().multiply(new DMatrixRMaj(points.rows()), linear).data;
      Arrays.setAll(moved, index -> moved[index] + shift[index % width]);
      return manifold.points(Points.of(manifold, width, moved).rows());
    };
  }

  @ParameterizedTest
  @MethodSource(MANIFOLDS)
  void isometriesLeaveKernelsAlone(Manifold manifold) {
    RandomGenerator random = Seeds.generator(2);
    for (int trial = 0; trial < 6; trial++) {
      Matern kernel =
          randomKernel(manifold, random).lengthScale(random.nextDouble(0.3, 3)).variance(1);
      Points points = manifold.randomPoints(10, trial);
      Points moved = isometry(manifold, random).apply(points);
      assertArrayEquals(
          kernel.matrix(points, points).data, kernel.matrix(moved, moved).data, 1e-10);
    }
  }

  @Test
  void theKleinBottlesKernelRespectsItsTwist() {
    KleinBottle bottle = KleinBottle.unit();
    Points points =
        bottle.points(
            new double[][] {
              {1, 2}, {1 + 2 * Math.PI, -2}, {1, 2 + 2 * Math.PI}, {1 + 2 * Math.PI, 2}
            });
    double[] values = Matern.on(bottle).around(bottle.points(new double[][] {{0.3, 1}}), points);
    assertArrayEquals(
        new double[] {values[0], values[0], values[0]}, Arrays.copyOf(values, 3), 1e-13);
    assertThat(values[3]).isLessThan(values[0] / 2);
  }

  @Test
  void theVarianceIsTheAverageOverTheManifold() {
    KleinBottle bottle = KleinBottle.unit().radii(0.3, 1);
    Points meridian =
        bottle.points(
            IntStream.range(0, 200)
                .mapToObj(step -> new double[] {0, step * Math.PI / 100})
                .toArray(double[][]::new));
    assertThat(
            Arrays.stream(Matern.on(bottle).variance(3).diagonal(Probe.values(meridian)))
                .average()
                .orElseThrow())
        .isCloseTo(3, within(1e-10));
    DMatrixRMaj gram =
        Matern.on(Cases.MESH)
            .variance(3)
            .matrix(Cases.MESH.allVertices(), Cases.MESH.allVertices());
    assertThat(CommonOps_DDRM.trace(Cases.MESH.mass().multiply(gram)) / Cases.MESH.volume())
        .isCloseTo(3, within(1e-10));
  }

  /** Random points, their own copies, and where there is one, the point furthest from each. */
  private static Points withCoincidentAndAntipodal(Points points) {
    Manifold manifold = points.manifold();
    DoubleUnaryOperator opposite =
        isRound(manifold) ? coordinate -> -coordinate : angle -> angle + Math.PI;
    boolean hasMesh =
        manifold.toString().contains("Mesh") || manifold.toString().contains("Sphere(2) ×");
    return hasMesh
        ? points
        : points.concat(
            manifold.points(
                Arrays.stream(points.rows())
                    .map(row -> Arrays.stream(row).map(opposite).toArray())
                    .toArray(double[][]::new)));
  }

  @ParameterizedTest
  @MethodSource(KERNELS)
  void gradientsInThePointsMatchFiniteDifferences(Kernel kernel) {
    Points some = kernel.manifold().randomPoints(3, 3);
    Points x =
        kernel.manifold().equals(Sphere.of(2))
            ? some.concat(Sphere.of(2).latLon(new double[] {90}, new double[] {40}))
            : some;
    Points z = withCoincidentAndAntipodal(x);
    for (Probe second : List.of(Probe.values(z), Probe.gradients(z))) {
      DMatrixRMaj analytic = kernel.matrix(Probe.gradients(x), second);
      assertArrayEquals(
          Cases.differences(x, moved -> kernel.matrix(Probe.values(moved), second)).data,
          analytic.data,
          1e-7);
      assertArrayEquals(
          Matrices.transpose(analytic).data, kernel.matrix(second, Probe.gradients(x)).data, 1e-11);
    }
  }

  @ParameterizedTest
  @MethodSource(KERNELS)
  void gradientsInTheParametersMatchFiniteDifferences(Kernel kernel) {
    Points x = withCoincidentAndAntipodal(kernel.manifold().randomPoints(3, 4));
    for (Parameter parameter : kernel.parameters()) {
      double step = 1e-4;
      List<Kernel> ends =
          DoubleStream.of(step, -step)
              .mapToObj(
                  change -> kernel.with(parameter.name(), parameter.value() * Math.exp(change)))
              .toList();
      Covariance change = Covariances.series(new double[] {0.5 / step, -0.5 / step}, ends::get);
      for (List<Probe> probes :
          List.of(
              List.of(Probe.values(x), Probe.values(x)),
              List.of(Probe.values(x), Probe.gradients(x)),
              List.of(Probe.gradients(x), Probe.gradients(x)))) {
        DMatrixRMaj expected = change.matrix(probes.get(0), probes.get(1));
        // The disk's heat kernel is itself good only to 3e-5, at one time.
        assertArrayEquals(
            expected.data,
            kernel.slope(parameter.name()).matrix(probes.get(0), probes.get(1)).data,
            5e-7
                + (kernel.manifold() instanceof Disk
                    ? 3e-6 * CommonOps_DDRM.elementMaxAbs(expected)
                    : 0));
      }
    }
  }

  /**
   * Small ν lumps its shortest times into one node, and small κ passes to the short-time expansion.
   */
  @Test
  void roughKernelsAreSmoothInTheirParameters() {
    Sphere sphere = Sphere.of(2);
    Points x = sphere.latLon(new double[] {0, 0, 0, 0}, new double[] {0, 0.01, 1, 20});
    for (double nu : new double[] {0.03, 0.5, 1}) {
      for (double length = 0.003; length < 3; length *= 1.9) {
        Matern kernel = Matern.on(sphere).nu(nu).lengthScale(length);
        for (String name : List.of("nu", "lengthScale")) {
          double value = kernel.parameter(name).value();
          DMatrixRMaj change =
              CommonOps_DDRM.add(
                  5e3,
                  kernel.with(name, value * Math.exp(1e-4)).matrix(x, x),
                  -5e3,
                  kernel.with(name, value * Math.exp(-1e-4)).matrix(x, x),
                  null);
          assertArrayEquals(
              change.data, kernel.slope(name).matrix(Probe.values(x), Probe.values(x)).data, 1e-7);
        }
      }
    }
  }

  @Test
  void aGradientHasItsClassicalVarianceAndARoughFieldHasNone() {
    Probe probe = Probe.gradients(Euclidean.of(2).randomPoints(1, 1));
    Matern kernel = Matern.on(Euclidean.of(2)).lengthScale(2);
    for (double nu : new double[] {1.1, 1.5, 4}) {
      assertThat(kernel.nu(nu).diagonal(probe)[1]).isCloseTo(nu / (nu - 1) / 4, within(1e-10));
    }
    assertThatThrownBy(() -> kernel.nu(1).matrix(probe, probe))
        .hasMessageContaining("has no gradient");
  }

  @Test
  void lengthScalesStretchTheFactors() {
    Matern stretched = Matern.on(Product.cylinder()).nu(0.8).lengthScales(0.5, 4);
    Product shrunk = Product.of(Circle.unit().radius(2), Euclidean.of(1));
    Points x = Product.cylinder().randomPoints(6, 1);
    Points same =
        shrunk.points(
            Arrays.stream(x.rows())
                .map(row -> new double[] {row[0], row[1] / 4})
                .toArray(double[][]::new));
    assertArrayEquals(
        Matern.on(shrunk).nu(0.8).matrix(same, same).data, stretched.matrix(x, x).data, 1e-11);
    Kernel separable =
        Kernel.separable(
            Product.cylinder(),
            Matern.on(Circle.unit()).nu(Cases.INFINITY).lengthScale(0.5),
            Matern.on(Euclidean.of(1)).nu(Cases.INFINITY).lengthScale(4));
    assertArrayEquals(
        separable.matrix(x, x).data, stretched.nu(Cases.INFINITY).matrix(x, x).data, 1e-14);
    assertThat(separable.parameters())
        .filteredOn(Parameter::learned)
        .extracting(Parameter::name)
        .containsExactly("1.variance", "1.lengthScale", "2.lengthScale");
  }

  @Test
  void aLargeSphereTakesLengthScalesInItsOwnUnit() {
    double[] latitudes = {10, 12, -40};
    double[] longitudes = {5, 9, 100};
    Sphere earth = Sphere.of(2).radius(6371);
    Points far = earth.latLon(latitudes, longitudes);
    Points near = Sphere.of(2).latLon(latitudes, longitudes);
    Matern large = Matern.on(earth).lengthScale(1000);
    Matern unit = Matern.on(Sphere.of(2)).lengthScale(1000.0 / 6371);
    assertArrayEquals(unit.matrix(near, near).data, large.matrix(far, far).data, 1e-12);
    assertArrayEquals(
        unit.levels(20).matrix(near, near).data, large.levels(20).matrix(far, far).data, 1e-12);
  }

  @Test
  void truncationReportsWhatItDrops() {
    Matern sphere = Matern.on(Sphere.of(2)).nu(1.5).lengthScale(0.21807288);
    double[] terms =
        IntStream.range(0, 1_000_000)
            .mapToDouble(
                degree ->
                    (2.0 * degree + 1)
                        * Math.pow(3 / Math.pow(0.21807288, 2) + degree * (degree + 1.0), -2.5))
            .toArray();
    double expected = 1 - Arrays.stream(terms, 0, 12).sum() / Arrays.stream(terms).sum();
    assertThat(sphere.levels(12).droppedVariance()).isCloseTo(expected, within(1e-10));
    assertThat(sphere.droppedVariance()).isZero();
    assertThat(Matern.on(Mesh.icosphere(4)).lengthScale(0.21807288).levels(144).droppedVariance())
        .isCloseTo(expected, within(0.01));
    assertThat(sphere.levels(12).plus(sphere).droppedVariance())
        .isCloseTo(expected / (2 - expected), within(1e-9));
    assertThat(sphere.levels(12).times(sphere).droppedVariance()).isCloseTo(expected, within(1e-9));
    Kernel onProduct = Matern.on(Product.of(Cases.MESH, Circle.unit())).lengthScale(0.3);
    assertThat(onProduct.droppedVariance())
        .isCloseTo(Matern.on(Cases.MESH).lengthScale(0.3).droppedVariance(), within(0.001))
        .isGreaterThan(0.1);
  }

  /** Each entry is a mean over 600 seeds, and is given five of its own standard errors. */
  @ParameterizedTest
  @MethodSource(KERNELS)
  void randomFeaturesAverageToTheKernelHoweverFewThereAre(Kernel kernel) {
    Points some = kernel.manifold().randomPoints(2, 5);
    Points points = some.concat(Cases.shifted(some, 0, 0.4));
    List<double[]> estimates =
        LongStream.range(0, 600)
            .mapToObj(seed -> kernel.randomFeatures(24, seed).at(points))
            .map(features -> Dense.algebra().multiply(features, false, features, true).data)
            .toList();
    double[] exact = kernel.matrix(points, points).data;
    for (int entry = 0; entry < exact.length; entry++) {
      int at = entry;
      double[] errors =
          estimates.stream().mapToDouble(estimate -> estimate[at] - exact[at]).toArray();
      double standardError = Math.sqrt(Matrices.dot(errors, errors)) / errors.length;
      assertThat(standardError).isLessThan(0.08 * exact[0]);
      assertThat(Arrays.stream(errors).average().orElseThrow())
          .isCloseTo(0, within(5 * standardError + 1e-10));
    }
    Features features = kernel.randomFeatures(24, 1);
    assertArrayEquals(
        Cases.differences(points, features::at).data,
        features.at(Probe.gradients(points)).data,
        1e-6);
  }

  @Test
  void deterministicFeaturesAreTheLeadingLevelsWithTheWholeVariance() {
    Matern kernel = Matern.on(Sphere.of(2)).nu(0.5).lengthScale(0.2).variance(2);
    Points points = Sphere.of(2).randomPoints(6, 1);
    DMatrixRMaj features = kernel.features(110).at(points);
    assertThat(features.numCols).isEqualTo(100);
    assertArrayEquals(
        kernel.levels(10).matrix(points, points).data,
        Dense.algebra().multiply(features, false, features, true).data,
        1e-12);
    assertThatThrownBy(() -> Matern.on(Product.cylinder()).features(10))
        .hasMessageContaining("DiscreteSpectrum");
  }

  /**
   * The circle's part is exact, so points of equal height have the exact covariance, up to a
   * factor.
   */
  @Test
  void onTheCylinderFeaturesAreEigenfunctionsTimesRandomWaves() {
    Product cylinder = Product.cylinder();
    Matern kernel = Matern.on(cylinder).nu(Cases.INFINITY).lengthScales(1.5, 1);
    Points ring = cylinder.points(new double[][] {{0, 0.3}, {1, 0.3}, {2.5, 0.3}});
    DMatrixRMaj features = kernel.randomFeatures(900, 1).at(ring);
    DMatrixRMaj gram = Dense.algebra().multiply(features, false, features, true);
    assertArrayEquals(
        kernel.matrix(ring, ring).data,
        Arrays.stream(gram.data).map(entry -> entry / gram.get(0)).toArray(),
        1e-12);
  }

  @Test
  void badSettingsAreNamed() {
    Matern kernel = Matern.on(Sphere.of(2));
    assertThatThrownBy(() -> kernel.lengthScale(-1))
        .hasMessage("lengthScale must be positive and finite, but is -1.0.");
    assertThatThrownBy(() -> kernel.nu(Double.NaN)).hasMessageContaining("nu must be positive");
    assertThatThrownBy(() -> kernel.levels(0)).hasMessageContaining("at least 1");
    assertThatThrownBy(() -> kernel.with("kappa", 1))
        .hasMessageContaining("variance, lengthScale, nu");
    assertThatThrownBy(() -> kernel.lengthScales(1, 2)).hasMessageContaining("Factored");
    assertThatThrownBy(() -> Matern.on(Euclidean.of(2)).levels(5))
        .hasMessageContaining("DiscreteSpectrum");
    assertThatThrownBy(() -> kernel.plus(Matern.on(Circle.unit())))
        .hasMessageContaining("Kernel.separable");
    assertThatThrownBy(
            () ->
                kernel.matrix(Sphere.of(2).randomPoints(1, 1), Euclidean.of(3).randomPoints(1, 1)))
        .hasMessageContaining("another manifold");
  }
}
