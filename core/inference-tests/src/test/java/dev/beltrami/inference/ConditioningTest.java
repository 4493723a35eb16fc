package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Notices;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ConditioningTest {
  private final Matern kernel = Matern.on(Draws.SPHERE).nu(2.5).lengthScale(0.6).variance(1.4);
  private final Points x = Draws.SPHERE.randomPoints(40, 1);
  private final Points z = Draws.SPHERE.randomPoints(6, 2);
  private final double[] y = Draws.draw(kernel, x, 0.05, 3);

  /** Values with the model's noise, values with known noise, and gradients. */
  private Observations mixed() {
    return Observations.values(x, y)
        .and(
            Observations.values(Draws.SPHERE.randomPoints(3, 4), new double[] {1, 0, -1})
                .noise(new double[] {0.3, 0.1, 0.7}))
        .and(Observations.gradients(Draws.SPHERE.randomPoints(5, 5), Draws.noiseRows(5, 2, 6)));
  }

  @Test
  void exactInferenceFollowsTheTextbookFormulas() {
    DMatrixRMaj inverse = kernel.matrix(x, x);
    CommonOps_DDRM.addEquals(inverse, 0.05, CommonOps_DDRM.identity(40));
    double logDeterminant = Math.log(CommonOps_DDRM.det(inverse));
    CommonOps_DDRM.invert(inverse);
    DMatrixRMaj gain = CommonOps_DDRM.mult(kernel.matrix(z, x), inverse, null);
    double[] centred = Arrays.stream(y).map(value -> value - 0.7).toArray();

    Posterior posterior = Gp.prior(kernel).noise(0.05).mean(0.7).condition(x, y);
    assertArrayEquals(
        Arrays.stream(CommonOps_DDRM.mult(gain, Matrices.column(centred), null).data)
            .map(value -> value + 0.7)
            .toArray(),
        posterior.mean(z),
        1e-11);
    DMatrixRMaj covariance =
        CommonOps_DDRM.subtract(
            kernel.matrix(z, z), CommonOps_DDRM.mult(gain, kernel.matrix(x, z), null), null);
    assertArrayEquals(covariance.data, posterior.covariance(z).data, 1e-11);
    assertArrayEquals(Matrices.diagonal(covariance), posterior.variance(z), 1e-11);
    assertThat(posterior.logEvidence())
        .isCloseTo(
            -(Matrices.dot(
                        centred, CommonOps_DDRM.mult(inverse, Matrices.column(centred), null).data)
                    + logDeterminant
                    + 40 * Math.log(2 * Math.PI))
                / 2,
            within(1e-10));
    assertThat(posterior.jitter()).isEmpty();
  }

  static Stream<Kernel> finiteKernels() {
    return Stream.of(
        Matern.on(Draws.SPHERE).levels(8),
        Matern.on(Circle.unit()).nu(0.5).levels(30),
        Matern.on(Torus.of(2)).levels(25),
        Matern.on(KleinBottle.unit()).levels(25),
        Matern.on(Mesh.icosphere(2)).levels(64),
        Matern.on(Draws.SPHERE).levels(6).plus(Matern.on(Draws.SPHERE).nu(0.5).levels(7)));
  }

  @ParameterizedTest
  @MethodSource("finiteKernels")
  void exactWeightSpaceAndSparseWithAllPointsAgree(Kernel finite) {
    Points points = finite.manifold().randomPoints(14, 1);
    double[] values = Draws.noise(14, 2);
    Gp prior = Gp.prior(finite).noise(0.2).mean(0.3);
    Posterior exact = prior.inference(Inference.exact()).condition(points, values);
    for (Inference method :
        List.of(Inference.weightSpace(), Inference.sparse(points), Inference.variational(points))) {
      Posterior other = prior.inference(method).condition(points, values);
      Draws.assertSame(other, exact, finite.manifold().randomPoints(5, 3), 1e-8);
      assertArrayEquals(
          exact.leaveOneOut().logDensities(), other.leaveOneOut().logDensities(), 1e-7);
    }
  }

  @Test
  void methodsAgreeOnGradientsKnownNoiseAndAMeanFunction() {
    Gp prior =
        Gp.prior(kernel.levels(5))
            .noise(0.1)
            .mean(2)
            .mean(
                points -> points.column(2),
                points ->
                    Arrays.stream(points.column(2))
                        .mapToObj(height -> new double[] {0, Math.sqrt(1 - height * height)})
                        .toArray(double[][]::new));
    Posterior automatic = prior.condition(mixed());
    assertThat(automatic.toString()).contains("weight-space");
    Posterior exact = prior.inference(Inference.exact()).condition(mixed());
    Draws.assertSame(automatic, exact, z, 1e-9);
    // Twenty-five values in general position determine twenty-five harmonics.
    Draws.assertSame(
        prior.inference(Inference.sparse(Draws.SPHERE.evenPoints(25))).condition(mixed()),
        exact,
        z,
        1e-6);
    assertArrayEquals(exact.leaveOneOut().residuals(), automatic.leaveOneOut().residuals(), 1e-8);
  }

  @Test
  void theCollapsedBoundIsTitsiass() {
    Points inducing = Draws.SPHERE.evenPoints(12);
    DMatrixRMaj inverse = kernel.matrix(inducing, inducing);
    CommonOps_DDRM.invert(inverse);
    DMatrixRMaj nystrom =
        CommonOps_DDRM.mult(
            kernel.matrix(x, inducing),
            CommonOps_DDRM.mult(inverse, kernel.matrix(inducing, x), null),
            null);
    double trace = 40 * 1.4 - CommonOps_DDRM.trace(nystrom);
    CommonOps_DDRM.addEquals(nystrom, 0.3, CommonOps_DDRM.identity(40));
    double logDeterminant = Math.log(CommonOps_DDRM.det(nystrom));
    CommonOps_DDRM.invert(nystrom);
    double expected =
        -(Matrices.dot(y, CommonOps_DDRM.mult(nystrom, Matrices.column(y), null).data)
                + logDeterminant
                + 40 * Math.log(2 * Math.PI)
                + trace / 0.3)
            / 2;
    assertThat(
            Gp.prior(kernel)
                .noise(0.3)
                .inference(Inference.sparse(inducing))
                .condition(x, y)
                .logEvidence())
        .isCloseTo(expected, within(1e-9));
  }

  @Test
  void statisticsMergeAndPosteriorsUpdate() {
    Gp prior = Gp.prior(kernel.levels(4)).noise(0.05).mean(1e6);
    double[] high = Arrays.stream(y).map(value -> value + 1e6).toArray();
    Posterior whole = prior.inference(Inference.exact()).condition(x, high);
    SufficientStatistics first = prior.summarize(x.range(0, 9), Arrays.copyOfRange(high, 0, 9));
    SufficientStatistics rest = prior.summarize(x.range(9, 40), Arrays.copyOfRange(high, 9, 40));
    Draws.assertSame(prior.condition(rest.merge(first)), whole, z, 1e-8);

    Posterior online = prior.condition(x.range(0, 0), new double[0]);
    for (int from = 0; from < 40; from += 5) {
      online = online.update(x.range(from, from + 5), Arrays.copyOfRange(high, from, from + 5));
    }
    Draws.assertSame(online, whole, z, 1e-8);
    assertThat(online.toString()).contains("weight-space", "40 observations");
    assertThatThrownBy(online::leaveOneOut)
        .hasMessageContaining("keeps only sufficient statistics");
    assertThatThrownBy(() -> first.merge(Gp.prior(kernel.levels(5)).summarize(x, y)))
        .hasMessageContaining("number of levels");
  }

  @Test
  void leavingOneOutIsConditioningOnTheOthers() {
    double[] noise = IntStream.range(0, 40).mapToDouble(point -> 0.01 + 0.01 * point).toArray();
    Scores scores = Gp.prior(kernel).noise(noise).mean(0.5).condition(x, y).leaveOneOut();
    Posterior without =
        Gp.prior(kernel)
            .noise(Arrays.copyOf(noise, 39))
            .mean(0.5)
            .condition(x.range(0, 39), Arrays.copyOf(y, 39));
    double gap = y[39] - without.mean(x.select(39))[0];
    double variance = without.variance(x.select(39))[0] + noise[39];
    assertThat(scores.residuals()[39]).isCloseTo(gap, within(1e-10));
    assertThat(scores.logDensities()[39])
        .isCloseTo(-(gap * gap / variance + Math.log(2 * Math.PI * variance)) / 2, within(1e-10));
  }

  /**
   * With no data the prediction is N(0, 1.4 + 2.6), and these are 0.5, 1.5, 1.9 and 2.1 deviations.
   */
  @Test
  void scoresHaveTheirDefinitions() {
    Scores scores =
        Gp.prior(kernel)
            .noise(2.6)
            .condition(x.range(0, 0), new double[0])
            .score(x.range(0, 4), new double[] {1, -3, 3.8, -4.2});
    assertThat(scores.meanSquaredError()).isCloseTo(10.52, within(1e-12));
    assertThat(scores.meanLogDensity())
        .isCloseTo(-(10.52 / 4 + Math.log(8 * Math.PI)) / 2, within(1e-12));
    assertThat(new double[] {scores.coverage(0.95), scores.coverage(0.5)})
        .containsExactly(0.75, 0.25);
  }

  @Test
  void gradientsOfTheMeanAndOfSamplesAreTheirDerivatives() {
    Posterior posterior = Gp.prior(kernel).noise(0.05).condition(mixed());
    Sample sample = posterior.sample(1);
    double[] direction = Draws.noise(12, 7);
    Points ahead =
        Draws.SPHERE.move(z, Arrays.stream(direction).map(component -> 1e-6 * component).toArray());
    Points behind =
        Draws.SPHERE.move(
            z, Arrays.stream(direction).map(component -> -1e-6 * component).toArray());
    for (int point = 0; point < 6; point++) {
      double[] along = Arrays.copyOfRange(direction, 2 * point, 2 * point + 2);
      assertThat(Matrices.dot(posterior.gradientMean(z)[point], along))
          .isCloseTo(
              (posterior.mean(ahead)[point] - posterior.mean(behind)[point]) / 2e-6, within(1e-6));
      assertThat(Matrices.dot(sample.gradientAt(z)[point], along))
          .isCloseTo((sample.at(ahead)[point] - sample.at(behind)[point]) / 2e-6, within(1e-6));
    }
    assertArrayEquals(
        Matrices.diagonal(posterior.gradientCovariance(z)),
        Draws.flat(posterior.gradientVariance(z)),
        1e-12);
  }

  static Stream<Posterior> posteriors() {
    Points x = Draws.SPHERE.randomPoints(30, 1);
    double[] y = Draws.noise(30, 2);
    Matern rough = Matern.on(Draws.SPHERE).nu(0.5).lengthScale(0.3);
    Gp prior = Gp.prior(rough).noise(0.1).mean(1).sampleFeatures(64);
    Points cylinder = Product.cylinder().randomPoints(10, 3);
    Points mesh = Mesh.icosphere(1).randomPoints(10, 4);
    return Stream.of(
        prior.condition(x, y),
        prior.inference(Inference.sparse(x.range(0, 12))).condition(x, y),
        Gp.prior(rough.levels(4)).noise(0.1).condition(x, y),
        Gp.prior(rough.levels(12)).noise(0.1).sampleFeatures(20).condition(x, y),
        Gp.prior(Matern.on(Product.cylinder()).nu(Double.POSITIVE_INFINITY).lengthScales(1, 0.5))
            .noise(0.1)
            .sampleFeatures(128)
            .condition(Observations.gradients(cylinder, Draws.noiseRows(10, 2, 5))),
        Gp.prior(Matern.on(mesh.manifold())).noise(0.1).condition(mesh, Draws.noise(10, 6)));
  }

  /** Most bases here are cut far short. Each moment is given five of its own standard errors. */
  @ParameterizedTest
  @MethodSource("posteriors")
  void samplesHaveThePosteriorsMoments(Posterior posterior) {
    Manifold manifold = posterior.kernel().manifold();
    Points some = manifold.randomPoints(30, 1).range(0, 2).concat(manifold.randomPoints(1, 9));
    Points points =
        some.concat(
            manifold
                .require(TangentFrames.class, "A test")
                .move(some, new double[] {0.1, 0, 0, 0.2, 0.1, 0.1}));
    double[][] samples = posterior.samples(3000, 1).at(points);
    double[] mean = posterior.mean(points);
    DMatrixRMaj covariance = posterior.covariance(points);
    for (int entry = 0; entry < 36; entry++) {
      int row = entry / 6;
      int column = entry % 6;
      double scale = Math.sqrt(covariance.get(row, row) * covariance.get(column, column));
      assertThat(Arrays.stream(samples).mapToDouble(sample -> sample[row]).average().orElseThrow())
          .isCloseTo(mean[row], within(5 * Math.sqrt(covariance.get(row, row) / 3000)));
      double[] errors =
          Arrays.stream(samples)
              .mapToDouble(
                  sample ->
                      (sample[row] - mean[row]) * (sample[column] - mean[column])
                          - covariance.get(row, column))
              .toArray();
      double standardError = Math.sqrt(Matrices.dot(errors, errors)) / 3000;
      assertThat(standardError).isLessThan(0.04 * scale);
      assertThat(Arrays.stream(errors).average().orElseThrow())
          .isCloseTo(0, within(5 * standardError));
    }
  }

  @Test
  void aSampleIsOneFunctionHoweverItIsEvaluated() {
    for (Kernel own : List.of(kernel, kernel.levels(9))) {
      Posterior posterior = Gp.prior(own).condition(x, y);
      Samples samples = posterior.samples(3, 42);
      assertArrayEquals(samples.at(z)[0], posterior.sample(42).at(z), 1e-9);
      assertThat(samples.get(2).at(z.select(4))[0]).isCloseTo(samples.at(z)[2][4], within(1e-9));
      assertArrayEquals(y, samples.get(1).at(x), 1e-8);
      assertThat(samples.at(z)[1][0]).isNotCloseTo(samples.at(z)[2][0], within(1e-3));
    }
  }

  @Test
  void jitterIsPrintedAndIsANoticeOnlyIfItChangesTheAnswer() {
    for (double gap : new double[] {0, 1e-8}) {
      Points twice = x.concat(Draws.SPHERE.move(x.select(0), new double[] {gap, 0}));
      double[] values = Arrays.copyOf(y, 41);
      values[40] = y[0];
      List<String> notices = new ArrayList<>();
      Posterior posterior;
      try (var unused = Notices.listen(notices::add)) {
        posterior = Gp.prior(kernel).condition(twice, values);
      }
      assertThat(notices).isEmpty();
      double[] clashing = values.clone();
      clashing[40] += 1;
      assertThat(Notices.collect(() -> Gp.prior(kernel).condition(twice, clashing)))
          .singleElement()
          .asString()
          .contains("jitter", "changes the answer", "some noise");
      assertThat(posterior.toString())
          .contains("41 of 41 observed numbers a noise variance of at most 1.4e-10");
      assertArrayEquals(values, posterior.mean(twice), 1e-6);
      assertThat(Arrays.stream(posterior.variance(twice)))
          .allMatch(variance -> variance >= 0 && variance < 1e-9);
    }
  }

  @Test
  void badDataAreNamed() {
    Gp prior = Gp.prior(kernel);
    assertThatThrownBy(() -> prior.condition(x, new double[39]))
        .hasMessage("There are 40 points but 39 values.");
    assertThatThrownBy(() -> prior.condition(x.range(0, 2), new double[] {0, Double.NaN}))
        .hasMessageContaining("point 1 is NaN");
    assertThatThrownBy(() -> prior.noise(new double[3]).condition(x, y))
        .hasMessageContaining("3 noise variances");
    assertThatThrownBy(() -> prior.noise(-1)).hasMessageContaining("not negative");
    assertThatThrownBy(() -> prior.fix("kappa"))
        .hasMessageContaining("variance, lengthScale, nu, noise, mean");
    assertThatThrownBy(() -> prior.condition(x, y).mean(Circle.unit().angles(0)))
        .hasMessageContaining("another manifold");
    assertThatThrownBy(() -> prior.inference(Inference.weightSpace()).condition(x, y))
        .hasMessageContaining("number of levels");
    assertThatThrownBy(() -> prior.likelihood(Likelihood.bernoulli()).condition(x, y))
        .hasMessageContaining("cannot produce");
    assertThatThrownBy(() -> prior.mean(points -> new double[points.size()]).condition(mixed()))
        .hasMessageContaining("gradient of the mean function");
    assertThatThrownBy(() -> Gp.prior(kernel.nu(0.5)).sample(1).gradientAt(z))
        .hasMessageContaining("has no gradient");
    assertThatThrownBy(
            () ->
                prior
                    .inference(Inference.exact())
                    .condition(Draws.SPHERE.randomPoints(100_000, 1), new double[100_000]))
        .hasMessageContainingAll("160.0 GB", "Inference.nearestNeighbours", "Inference.sparse");
  }
}
