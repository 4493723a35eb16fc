package dev.beltrami.inference;

import static dev.beltrami.inference.Draws.SPHERE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Numbers;
import dev.beltrami.Progress;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.fractional.Riesz;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.graphs.Graph;
import dev.beltrami.inference.internal.automatic.AutomaticMethod;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Design;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.vectorfields.HodgeMatern;
import dev.beltrami.vectorfields.Projected;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nearest neighbours with Gaussian noise, against exact inference and finite differences. */
class NeighboursTest {
  private static final Euclidean PLANE = Euclidean.of(2);
  private static final Product SPACE_TIME = Product.of(SPHERE, Draws.LINE);
  private static final Kernel ROUGH = Matern.on(SPHERE).nu(0.8).lengthScale(0.3).variance(2);

  static Stream<Kernel> kernels() {
    int[] from = IntStream.range(0, 599).toArray();
    Graph tree =
        Graph.of(
            600, Arrays.stream(from).mapToObj(v -> new int[] {v / 2, v + 1}).toArray(int[][]::new));
    return Stream.of(
        ROUGH,
        Matern.on(SPHERE).lengthScale(0.4).levels(25),
        Matern.on(PLANE).lengthScales(0.3, 1.5),
        Matern.on(PLANE).anisotropic().with("ratio", 8).with("angle", 30),
        Matern.on(SPACE_TIME).lengthScales(0.9, 2),
        Kernel.separable(SPACE_TIME, Matern.on(SPHERE).nu(0.5), Matern.on(Draws.LINE).nu(0.5)),
        Matern.on(PLANE).nu(0.5).lengthScale(0.2).plus(Matern.on(PLANE).nu(2.5)),
        Matern.on(Torus.of(2)).lengthScale(0.7),
        Matern.on(Hyperbolic.of(2)).nu(0.5).lengthScale(0.5),
        Matern.on(Mesh.icosphere(2)).lengthScale(0.4),
        Matern.on(tree).nu(1).lengthScale(2),
        Riesz.on(SPHERE));
  }

  private static Gp by(Gp prior, int neighbours) {
    return prior.inference(Inference.nearestNeighbours(neighbours));
  }

  private static List<String> names(Kernel kernel) {
    return Stream.concat(
            kernel.parameters().stream().map(Parameter::name), Stream.of("noise", "mean"))
        .toList();
  }

  private static void assertExact(Gp prior, Observations data, Points z) {
    Posterior exact = prior.inference(Inference.exact()).condition(data);
    Posterior near = by(prior, data.size()).condition(data);
    assertThat(near.logEvidence()).isCloseTo(exact.logEvidence(), within(1e-7));
    assertArrayEquals(exact.mean(z), near.mean(z), 1e-8);
    assertArrayEquals(exact.variance(z), near.variance(z), 1e-8);
    assertArrayEquals(exact.covariance(z).data, near.covariance(z).data, 1e-8);
    assertThat(near.average(z).standardDeviation())
        .isCloseTo(exact.average(z).standardDeviation(), within(1e-8));
    assertArrayEquals(exact.leaveOneOut().logDensities(), near.leaveOneOut().logDensities(), 1e-7);
    for (String name : names(exact.kernel())) {
      assertThat(near.logEvidenceSlope(name))
          .as(name)
          .isCloseTo(exact.logEvidenceSlope(name), within(1e-6));
    }
    assertThat(near.approximation()).contains(new Approximation(0, 0, 0));
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void allNeighboursAreExact(Kernel kernel) {
    Points x = kernel.manifold().randomPoints(50, 1);
    assertExact(
        Gp.prior(kernel).noise(0.05).mean(0.3),
        Observations.values(x, Draws.noise(50, 2)),
        kernel.manifold().randomPoints(7, 3));
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void thirtyNeighboursAreNearlyExact(Kernel kernel) {
    Points x = kernel.manifold().randomPoints(400, 1);
    Points z = kernel.manifold().randomPoints(40, 3);
    double[] y = Draws.draw(kernel, x, 0.02, 2);
    Gp prior = Gp.prior(kernel).noise(0.02);
    Posterior exact = prior.inference(Inference.exact()).condition(x, y);
    Posterior near = by(prior, 30).condition(x, y);
    assertThat(near.logEvidence()).isCloseTo(exact.logEvidence(), within(0.01 * x.size()));
    double[] shifts = Columns.plus(near.mean(z), -1, exact.mean(z));
    double variance = Arrays.stream(exact.variance(z)).sum();
    assertThat(Matrices.dot(shifts, shifts)).isLessThan(0.04 * variance);
    // No linear prediction is better than the exact one.
    assertThat(Arrays.stream(near.variance(z)).sum())
        .isBetween(variance * (1 - 1e-9), 1.04 * variance);
  }

  /** Values with a trend, known noises and repeats, and gradients at some of the same points. */
  private static Observations mixture(int count) {
    Points x = withColumns(SPHERE.randomPoints(count, 1));
    int[] repeats = IntStream.range(0, count / 2).map(index -> index % 7).toArray();
    Points again = withColumns(x.select(repeats));
    return Observations.values(x, Draws.noise(count, 2))
        .and(Observations.gradients(x.range(0, count / 4), Draws.noiseRows(count / 4, 2, 3)))
        .and(Observations.values(again, Draws.noise(again.size(), 4)))
        .and(
            Observations.values(again, Draws.noise(again.size(), 5))
                .noise(Draws.map(Draws.noise(again.size(), 6), Math::exp)));
  }

  private static Points withColumns(Points x) {
    return x.with("height", Draws.noise(x.size(), x.size()));
  }

  @Test
  void pointsThatShareMostOfTheirNeighboursArePredictedAsEachIsAlone() {
    Manifold flat = Euclidean.of(2);
    Points sites = flat.randomPoints(120, 1);
    Observations data =
        Observations.values(sites, sites.column(0))
            .and(Observations.gradients(sites.range(0, 40), sites.range(40, 80).rows()));
    Posterior posterior =
        Gp.prior(Matern.on(flat).nu(2.5))
            .noise(0.01)
            .inference(Inference.nearestNeighbours(8))
            .condition(data);
    Points track =
        flat.points(
            Arrays.stream(Numbers.linspace(0, 1, 100))
                .mapToObj(along -> new double[] {along, along})
                .toArray(double[][]::new));
    double[] means = posterior.mean(track);
    double[] variances = posterior.variance(track);
    for (int point = 0; point < track.size(); point++) {
      assertThat(means[point]).isCloseTo(posterior.mean(track.select(point))[0], within(1e-10));
      assertThat(variances[point])
          .isCloseTo(posterior.variance(track.select(point))[0], within(1e-10));
    }
  }

  @Test
  void repeatsGradientsAndKnownNoisesAreExact() {
    Gp prior = Gp.prior(Matern.on(SPHERE).nu(2.5).lengthScale(0.5)).noise(0.1);
    Points z = withColumns(SPHERE.randomPoints(6, 9));
    assertExact(prior, mixture(40), z);
    Draws.assertSame(by(prior, 100).condition(mixture(40)), prior.condition(mixture(40)), z, 1e-8);
    assertExact(prior.trend(), mixture(40), z);
  }

  @Test
  void trendsAreExact() {
    Points x =
        withColumns(
            SPHERE
                .randomPoints(30, 1)
                .select(IntStream.range(0, 70).map(index -> index % 30).toArray()));
    Observations data =
        Observations.values(x, Columns.plus(Draws.draw(ROUGH, x, 0.1, 2), 1e3, x.column("height")));
    Gp prior = Gp.prior(ROUGH).noise(0.1).trend("height");
    assertExact(prior, data, withColumns(SPHERE.randomPoints(6, 9)));
    Posterior exact = prior.fit(data);
    Posterior near = by(prior, 30).fit(data);
    for (String name : List.of("intercept", "height")) {
      assertThat(near.coefficient(name)).isCloseTo(exact.coefficient(name), within(1e-3));
      assertThat(near.standardError(name))
          .isCloseTo(exact.standardError(name), withinPercentage(1));
    }
  }

  @Test
  void vectorsAreExact() {
    Points x = SPHERE.randomPoints(25, 1);
    Points twice = x.concat(x.range(0, 5));
    Points z = SPHERE.randomPoints(5, 3);
    double[][] vectors = Draws.noiseRows(30, 2, 2);
    for (Kernel kernel : List.of(HodgeMatern.on(SPHERE), Projected.of(Matern.on(SPHERE)))) {
      Gp prior = Gp.prior(kernel).noise(0.1);
      VectorPosterior exact = prior.inference(Inference.exact()).condition(twice, vectors);
      VectorPosterior near = by(prior, 30).condition(twice, vectors);
      assertThat(near.logEvidence()).isCloseTo(exact.logEvidence(), within(1e-7));
      assertArrayEquals(Draws.flat(exact.mean(z)), Draws.flat(near.mean(z)), 1e-8);
      assertArrayEquals(exact.covariance(z).data, near.covariance(z).data, 1e-8);
      assertArrayEquals(exact.divergence().variance(z), near.divergence().variance(z), 1e-7);
      assertArrayEquals(
          exact.leaveOneOut().logDensities(), near.leaveOneOut().logDensities(), 1e-7);
      assertArrayEquals(
          exact.score(z, Draws.noiseRows(5, 2, 4)).logDensities(),
          near.score(z, Draws.noiseRows(5, 2, 4)).logDensities(),
          1e-7);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0})
  void derivativesAreThoseOfTheApproximation(double noise) {
    Kernel kernel = Matern.on(SPHERE).nu(1.7).lengthScale(0.2);
    Points x = SPHERE.randomPoints(150, 1);
    Observations data =
        noise > 0
            ? mixture(150)
            : Observations.values(
                x.concat(x), Draws.flat(new double[][] {Draws.noise(150, 2), Draws.noise(150, 2)}));
    Posterior posterior = by(Gp.prior(kernel).noise(noise).trend(), 5).condition(data);
    for (String name :
        noise > 0
            ? List.of("variance", "lengthScale", "nu", "noise")
            : List.of("variance", "lengthScale")) {
      DoubleUnaryOperator evidence =
          step -> {
            double value = posterior.parameter(name) * Math.exp(step);
            Gp moved =
                name.equals("noise")
                    ? Gp.prior(kernel).noise(value)
                    : Gp.prior(kernel.with(name, value)).noise(noise);
            return by(moved.trend(), 5).condition(data).logEvidence();
          };
      assertThat(posterior.logEvidenceSlope(name))
          .as(name)
          .isCloseTo(
              (evidence.applyAsDouble(1e-4) - evidence.applyAsDouble(-1e-4)) / 2e-4,
              withinPercentage(1e-3));
    }
  }

  @Test
  void aPredictionDoesNotDependOnItsBatch() {
    Points x = SPHERE.randomPoints(600, 1);
    Points z = SPHERE.randomPoints(300, 2);
    Posterior posterior =
        by(Gp.prior(ROUGH).noise(0.1).trend(), 8).condition(x, Draws.noise(600, 3));
    Sample path = posterior.sample(1);
    Points one = z.range(200, 201);
    assertThat(posterior.mean(one)[0]).isCloseTo(posterior.mean(z)[200], within(1e-12));
    assertThat(posterior.variance(one)[0]).isCloseTo(posterior.variance(z)[200], within(1e-12));
    assertThat(path.at(one)[0]).isCloseTo(posterior.samples(2, 1).at(z)[0][200], within(1e-12));
  }

  @Test
  void samplesHaveThePosteriorsMeanAndCovariance() {
    Points x = SPHERE.randomPoints(300, 1);
    Kernel finite = Matern.on(SPHERE).lengthScale(0.3).levels(16);
    Posterior posterior =
        by(Gp.prior(finite).noise(0.3).trend(), 4).condition(x, Draws.noise(300, 3));
    Points z = SPHERE.latLon(new double[] {10, 12, 20, -50}, new double[] {0, 3, 8, 100});
    Draws.assertSampled(posterior, z, 4000);
  }

  @Test
  void aWideGapIsFilledFromAllSides() {
    Points all =
        PLANE.points(
            IntStream.range(0, 60 * 60)
                .mapToObj(cell -> new double[] {Math.floorDiv(cell, 60), cell % 60})
                .toArray(double[][]::new));
    DoubleUnaryOperator radius =
        point ->
            Math.hypot(all.coordinate((int) point, 0) - 30, all.coordinate((int) point, 1) - 30);
    Points x =
        all.select(
            IntStream.range(0, all.size())
                .filter(point -> radius.applyAsDouble(point) > 22)
                .toArray());
    Points z =
        all.select(
            IntStream.range(0, all.size())
                .filter(point -> radius.applyAsDouble(point) < 18 && point % 11 == 0)
                .toArray());
    Gp prior = Gp.prior(Matern.on(PLANE).nu(0.5).lengthScale(40)).noise(1e-3);
    double[] y = new double[x.size()];
    assertThat(Arrays.stream(by(prior, 30).condition(x, y).variance(z)).sum())
        .isCloseTo(Arrays.stream(prior.condition(x, y).variance(z)).sum(), withinPercentage(2));
  }

  @Test
  void theReportedGapIsNearTheTrueOne() {
    Points x = SPHERE.randomPoints(1000, 1);
    Points z = SPHERE.randomPoints(100, 2);
    Gp prior = Gp.prior(ROUGH).noise(0.5);
    double[] y = Draws.draw(ROUGH, x, 0.5, 3);
    Posterior exact = prior.condition(x, y);
    Posterior near = by(prior, 3).condition(x, y);
    double[] shifts = Columns.plus(near.mean(z), -1, exact.mean(z));
    double shift = Math.sqrt(Matrices.dot(shifts, shifts) / Arrays.stream(near.variance(z)).sum());
    assertThat(near.approximation(z).orElseThrow().meanShift())
        .isCloseTo(shift, withinPercentage(25));
    // At zero data the evidence is −½ log det, and the two differ by exactly their divergence.
    double[] zeros = new double[1000];
    double divergence =
        prior.condition(x, zeros).logEvidence() - by(prior, 3).condition(x, zeros).logEvidence();
    assertThat(near.approximation().orElseThrow().evidenceLoss())
        .isBetween(0.5 * divergence, 1.25 * divergence);
    assertThat(near.toString()).contains("3 nearest neighbours", "more neighbours would");
    assertThat(exact.approximation()).isEmpty();
  }

  @Test
  void aFitFindsTheExactOptimumInAnyUnits() {
    Points unit = PLANE.randomPoints(700, 1);
    double[] y = Draws.draw(Matern.on(PLANE).lengthScales(0.15, 2), unit, 0.01, 2);
    Posterior exact = Gp.prior(Matern.on(PLANE).lengthScales(1, 1)).learn("mean").fit(unit, y);
    Points x =
        PLANE.points(
            Arrays.stream(unit.rows())
                .map(row -> new double[] {1e7 * row[0], 1e-4 * row[1]})
                .toArray(double[][]::new));
    Posterior near = by(Gp.prior(Matern.on(PLANE).lengthScales(1, 1)).learn("mean"), 30).fit(x, y);
    assertThat(near.fitReport().orElseThrow().converged()).isTrue();
    Map<String, Double> units = Map.of("lengthScale1", 1e7, "lengthScale2", 1e-4);
    for (ParameterEstimate estimate : exact.estimates()) {
      double factor = units.getOrDefault(estimate.name(), 1.0);
      assertThat(near.parameter(estimate.name()) / factor)
          .as(estimate.name())
          .isCloseTo(estimate.value(), within(0.3 * estimate.standardError()));
      assertThat(near.standardError(estimate.name()) / factor)
          .isCloseTo(estimate.standardError(), withinPercentage(10));
    }
    Gp again = Gp.prior(near.kernel()).noise(near.noise()).mean(near.parameter("mean"));
    assertThat(by(again, 30).condition(x, y).logEvidence())
        .isCloseTo(near.logEvidence(), within(1e-9));
  }

  /** On a line the exponential kernel is Markov, so its evidence has a closed form at any size. */
  @Test
  void theAutomaticMethodTakesThemAboveTenThousandAndSaysSo() {
    int count = 10_001;
    double correlation = Math.exp(-1 / 20.0);
    double[] innovations = Draws.noise(count, 1);
    double[] y = innovations.clone();
    for (int day = 1; day < count; day++) {
      y[day] = correlation * y[day - 1] + Math.sqrt(1 - correlation * correlation) * y[day];
    }
    double evidence =
        -(Matrices.dot(innovations, innovations)
                + count * Math.log(2 * Math.PI)
                + (count - 1) * Math.log(1 - correlation * correlation))
            / 2;
    Gp prior = Gp.prior(Matern.on(Draws.LINE).nu(0.5).lengthScale(20)).noise(0);
    Posterior posterior = prior.condition(Draws.days(count, 0), y);
    assertThat(posterior.logEvidence()).isCloseTo(evidence, within(1e-4));
    assertThat(posterior.findings(true))
        .singleElement()
        .asString()
        .contains("10001", "30 nearest neighbours");
    Hyperparameters model = posterior.settings.model;
    ObservedData fewer =
        posterior.settings.prepare(
            Observations.values(Draws.days(10_000, 0), new double[10_000]).blocks);
    assertThat(new AutomaticMethod().prepare(Problem.of(model, false, Design.NONE, fewer)))
        .hasToString("exact");

    // Between two days the field is a bridge of its own, of variance tanh(1 / 40).
    for (int days : new int[] {4000, 9000}) {
      assertThat(Math.pow(posterior.average(Draws.days(days, 0.5)).standardDeviation(), 2))
          .isCloseTo(Math.tanh(1 / 40.0) / days, withinPercentage(1e-3));
    }
  }

  @Test
  void aPassShowsItsProgressAndStopsOnAnInterrupt() {
    Thread owner = Thread.currentThread();
    AtomicInteger blocks = new AtomicInteger();
    Kernel interrupting =
        new Kernel() {
          @Override
          public DMatrixRMaj matrix(Probe first, Probe second) {
            if (Progress.running().stream().anyMatch(step -> step.label().contains("neighbours"))
                && blocks.incrementAndGet() == 3) {
              owner.interrupt();
            }
            return ROUGH.matrix(first, second);
          }

          @Override
          public Manifold manifold() {
            return SPHERE;
          }

          @Override
          public List<Parameter> parameters() {
            return List.of();
          }

          @Override
          public Kernel with(String parameter, double value) {
            return this;
          }

          @Override
          public Covariance slope(String parameter) {
            return this;
          }

          @Override
          public Features randomFeatures(int count, long seed) {
            return ROUGH.randomFeatures(count, seed);
          }
        };
    Points x = SPHERE.randomPoints(5000, 1);
    assertThatThrownBy(
            () -> by(Gp.prior(interrupting).noise(0.1), 5).condition(x, new double[5000]))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(Progress.running()).isEmpty();
  }

  @Test
  void fewPointsAndBadCountsAreHandled() {
    Gp prior = by(Gp.prior(ROUGH).noise(0.1), 30);
    Points one = SPHERE.randomPoints(1, 1);
    assertThat(prior.condition(one, new double[] {2.1}).mean(one)[0]).isCloseTo(2, within(1e-12));
    assertThat(prior.condition(one, new double[] {2.1}).mean(one.range(0, 0))).isEmpty();
    assertThat(prior.sample(1).at(one)).isEqualTo(Gp.prior(ROUGH).noise(0.1).sample(1).at(one));
    assertThatThrownBy(() -> Inference.nearestNeighbours(0))
        .hasMessageContaining("number of neighbours");
  }
}
