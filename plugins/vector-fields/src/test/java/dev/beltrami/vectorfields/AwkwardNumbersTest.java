package dev.beltrami.vectorfields;

import static dev.beltrami.vectorfields.Cases.INFINITY;
import static dev.beltrami.vectorfields.Cases.SPHERE;
import static dev.beltrami.vectorfields.Cases.flat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Vectors;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Observations;
import dev.beltrami.inference.Posterior;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Awkward data and extreme parameters, for scalar and vector fields and every Gaussian method. */
class AwkwardNumbersTest {
  private static final Mesh MESH = Mesh.icosphere(1);

  static Stream<Kernel> kernels() {
    return Stream.of(
        Matern.on(SPHERE),
        Matern.on(SPHERE).nu(0.5),
        Matern.on(SPHERE).nu(INFINITY),
        Matern.on(SPHERE).levels(6),
        Matern.on(Circle.unit()),
        Matern.on(Torus.of(2)).nu(2.2),
        Matern.on(Product.cylinder()),
        Matern.on(KleinBottle.unit()),
        Matern.on(MESH),
        Projected.of(Matern.on(SPHERE)),
        HodgeMatern.on(SPHERE).divergenceFree(),
        HodgeMatern.on(Torus.of(2)),
        HodgeMatern.on(MESH));
  }

  private static Observations data(Kernel kernel, Points x, double[] numbers) {
    return kernel.isForVectors()
        ? Observations.vectors(x, Vectors.byPoint(numbers, x))
        : Observations.values(x, numbers);
  }

  private static double[] mean(Posterior posterior, Points z) {
    return posterior.kernel().isForVectors()
        ? flat(posterior.vectors().mean(z))
        : posterior.mean(z);
  }

  private static double[] variance(Posterior posterior, Points z) {
    return posterior.kernel().isForVectors()
        ? flat(posterior.vectors().variance(z))
        : posterior.variance(z);
  }

  private static double[] sample(Posterior posterior, Points z) {
    return posterior.kernel().isForVectors()
        ? flat(posterior.vectors().sample(1).at(z))
        : posterior.sample(1).at(z);
  }

  private static Posterior prior(Kernel kernel) {
    return Gp.prior(kernel)
        .sampleFeatures(200)
        .condition(data(kernel, kernel.manifold().randomPoints(0, 0), new double[0]));
  }

  private static double[] times(double factor, double[] numbers) {
    return Arrays.stream(numbers).map(number -> factor * number).toArray();
  }

  private static List<Inference> methods(Kernel kernel, Points x) {
    return Stream.concat(
            Stream.of(Inference.exact(), Inference.sparse(x)),
            kernel.expansion().map(unused -> Inference.weightSpace()).stream())
        .toList();
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void repeatedPointsAndPoints1eMinus8ApartNeedNoNoise(Kernel kernel) {
    Points distinct = kernel.manifold().randomPoints(8, 1);
    Points x =
        distinct.concat(distinct.range(0, 3)).concat(Cases.shifted(distinct.range(2, 5), 0, 1e-8));
    double[] y = sample(prior(kernel), x);
    for (Inference method : methods(kernel, x)) {
      List<Posterior> result = new ArrayList<>();
      List<String> notices =
          Notices.collect(
              () ->
                  result.add(
                      Gp.prior(kernel)
                          .sampleFeatures(200)
                          .inference(method)
                          .condition(data(kernel, x, y))));
      Posterior posterior = result.get(0);
      assertThat(posterior.jitter()).as(method.toString()).isPresent();
      assertThat(notices).as(method.toString()).noneMatch(notice -> notice.contains("jitter"));
      assertArrayEquals(y, mean(posterior, x), 1e-4, method.toString());
      assertArrayEquals(y, sample(posterior, x), 1e-3, method.toString());
      assertThat(Arrays.stream(variance(posterior, x)).boxed())
          .allSatisfy(variance -> assertThat(variance).isBetween(0.0, 1e-7));
      assertThat(posterior.logEvidence()).isFinite();
    }
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void noObservationLeavesThePriorAndOneIsShrunk(Kernel kernel) {
    Points x = kernel.manifold().randomPoints(1, 1);
    Posterior prior = prior(kernel);
    double[] variance = kernel.diagonal(kernel.probe(x));
    assertArrayEquals(variance, variance(prior, x), 1e-14);
    assertArrayEquals(new double[variance.length], mean(prior, x));
    assertThat(prior.logEvidence()).isZero();
    DMatrixRMaj covariance = kernel.matrix(x, x);
    double[] ones = Arrays.stream(variance).map(unused -> 1).toArray();
    // The mean is K (K + I)⁻¹ y, so y = (K + I) 1 gives K 1.
    double[] expected = CommonOps_DDRM.sumRows(covariance, null).data;
    double[] y = IntStream.range(0, ones.length).mapToDouble(row -> expected[row] + 1).toArray();
    for (Inference method : methods(kernel, x)) {
      assertArrayEquals(
          expected,
          mean(Gp.prior(kernel).noise(1).inference(method).condition(data(kernel, x, y)), x),
          1e-9);
    }
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void valuesNear1ePlusAndMinus12GiveTheSameFitRescaled(Kernel kernel) {
    Points x = kernel.manifold().randomPoints(kernel.isForVectors() ? 12 : 30, 1);
    Points z = kernel.manifold().randomPoints(4, 2);
    double[] y = sample(prior(kernel), x);
    RandomGenerator random = Seeds.generator(2);
    Arrays.setAll(y, row -> y[row] + 0.2 * random.nextGaussian());
    Posterior plain = Gp.prior(kernel).fit(data(kernel, x, y));
    for (double unit : new double[] {1e-12, 1e12}) {
      Posterior scaled = Gp.prior(kernel).fit(data(kernel, x, times(unit, y)));
      assertThat(scaled.logEvidence() + y.length * Math.log(unit))
          .isCloseTo(plain.logEvidence(), within(1e-3));
      assertArrayEquals(mean(plain, z), times(1 / unit, mean(scaled, z)), 1e-2);
    }
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void extremeLengthScalesAndSmoothnessGiveProperPosteriors(Kernel given) {
    Points x = given.manifold().randomPoints(10, 1);
    Points z = x.concat(given.manifold().randomPoints(3, 2));
    for (double nu : new double[] {given.parameter("nu").value(), 100}) {
      for (double lengthScale : new double[] {1e-3, 0.1, 1e3}) {
        Kernel kernel = given.with("nu", nu).with("lengthScale", lengthScale);
        double[] before = kernel.diagonal(kernel.probe(z));
        assertThat(Arrays.stream(before).sum() / z.size())
            .as(kernel.toString())
            .isCloseTo(
                1,
                within(
                    kernel.manifold() instanceof Mesh || kernel.manifold() instanceof KleinBottle
                        ? 0.7
                        : 1e-8));
        for (double noise : new double[] {0, 0.1}) {
          Posterior posterior =
              Gp.prior(kernel)
                  .noise(noise)
                  .sampleFeatures(40)
                  .condition(data(kernel, x, sample(prior(kernel), x)));
          double[] after = variance(posterior, z);
          IntStream.range(0, after.length)
              .forEach(
                  row ->
                      assertThat(after[row])
                          .as(kernel.toString())
                          .isBetween(0.0, before[row] + 1e-9));
          assertThat(
                  DoubleStream.concat(
                          Arrays.stream(sample(posterior, z)),
                          DoubleStream.of(
                              posterior.logEvidence(), posterior.logEvidenceSlope("lengthScale")))
                      .boxed())
              .as(kernel.toString())
              .allMatch(Double::isFinite);
        }
      }
    }
  }

  @Test
  void stillAirAndPureNoiseGiveSensibleVectorFits() {
    Gp prior = Gp.prior(HodgeMatern.on(SPHERE).levels(10));
    Points x = SPHERE.randomPoints(40, 1);
    Points z = SPHERE.randomPoints(1000, 2);
    assertArrayEquals(new double[2000], flat(prior.fit(x, new double[40][2]).mean(z)));
    Function<Points, double[][]> noise =
        at -> Vectors.byPoint(Seeds.normal(at.size(), 2, Seeds.generator(at.size())).data, at);
    assertThat(prior.fit(x, noise.apply(x)).score(z, noise.apply(z)).meanSquaredError())
        .isCloseTo(2, withinPercentage(15));
  }

  /** Eigenvalues come in pairs, and the kernel must not join what the mesh keeps apart. */
  @Test
  void twoIdenticalDisjointSpheresAreIndependent() {
    Mesh both = Meshes.union(MESH, MESH);
    for (Kernel kernel : List.of(Matern.on(both).levels(18), HodgeMatern.on(both).levels(16))) {
      Kernel alone =
          kernel.isForVectors() ? HodgeMatern.on(MESH).levels(8) : Matern.on(MESH).levels(9);
      assertThat(
              CommonOps_DDRM.elementMaxAbs(
                  kernel.matrix(both.vertices(0, 5), both.vertices(42, 47))))
          .isLessThan(1e-9);
      assertArrayEquals(
          alone.matrix(MESH.vertices(0), MESH.vertices(5, 9)).data,
          kernel.matrix(both.vertices(42), both.vertices(47, 51)).data,
          1e-9);
    }
  }

  @Test
  void impossibleRequestsAreNamed() {
    Map.<Runnable, String>of(
            () -> SPHERE.points(new double[][] {{0, 0, 1}, {0, 0, 1.1}}),
                "Point 1, [0.0, 0.0, 1.1], is not on Sphere(2)",
            () -> Torus.of(2).points(new double[][] {{0, Double.NaN}}),
                "Coordinate 1 of point 0 is NaN",
            () -> MESH.points(new double[][] {{0, 0, 2}}), "off the surface",
            () -> MESH.spectrum(43), "Asked for 43 eigenpairs, but this mesh has 42",
            () -> HodgeMatern.on(SPHERE).matrix(SPHERE.evenPoints(1), MESH.vertices(0)),
                "another manifold",
            () ->
                    Projected.of(Matern.on(SPHERE))
                        .matrix(SPHERE.radius(2).evenPoints(1), SPHERE.evenPoints(1)),
                "another manifold")
        .forEach(
            (attempt, reason) ->
                assertThatThrownBy(attempt::run)
                    .isInstanceOf(BeltramiException.class)
                    .hasMessageContaining(reason));
  }
}
