package dev.beltrami.vectorfields;

import static dev.beltrami.vectorfields.Cases.SPHERE;
import static dev.beltrami.vectorfields.Cases.flat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Vectors;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Scores;
import dev.beltrami.inference.VectorPosterior;
import dev.beltrami.inference.VectorSample;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every inference method, on vectors. */
class VectorInferenceTest {
  private static final Points X =
      SPHERE.randomPoints(25, 1).concat(SPHERE.latLon(new double[] {90}, new double[] {40}));
  private static final Points Z =
      SPHERE.randomPoints(5, 2).concat(SPHERE.latLon(new double[] {-90}, new double[] {0}));
  private static final double[][] Y =
      Vectors.byPoint(Seeds.normal(52, 1, Seeds.generator(3)).data, X);

  static Stream<Function<Manifold, Kernel>> families() {
    return Stream.of(
        manifold -> Projected.of(Matern.on(manifold).lengthScale(0.5).levels(6)),
        manifold -> HodgeMatern.on(manifold).lengthScale(0.5).levels(6),
        manifold ->
            HodgeMatern.on(manifold)
                .lengthScale(0.5)
                .levels(6)
                .compositional()
                .with("curlFree.variance", 0.1));
  }

  @ParameterizedTest
  @MethodSource("families")
  void aRandomChangeOfFramesChangesNoPrediction(Function<Manifold, Kernel> family) {
    TurnedSphere turned = new TurnedSphere();
    Points x = turned.turned(X, 1);
    Points z = turned.turned(Z, 2);
    double[][] heldOut = Vectors.toAmbient(Z, Arrays.copyOf(Y, Z.size()));
    VectorPosterior plain = Gp.prior(family.apply(SPHERE)).noise(0.2).condition(X, Y);
    VectorPosterior other =
        Gp.prior(family.apply(turned))
            .noise(0.2)
            .condition(x, Vectors.project(x, Vectors.toAmbient(X, Y)));
    assertArrayEquals(flat(plain.ambientMean(Z)), flat(other.ambientMean(z)), 1e-10);
    assertArrayEquals(plain.uncertainty(Z), other.uncertainty(z), 1e-10);
    assertArrayEquals(plain.vorticity().mean(Z), other.vorticity().mean(z), 1e-9);

    assertArrayEquals(
        plain.score(Z, heldOut).logDensities(), other.score(z, heldOut).logDensities(), 1e-9);
    assertArrayEquals(plain.leaveOneOut().logDensities(), other.leaveOneOut().logDensities(), 1e-9);
    assertThat(other.logEvidence()).isCloseTo(plain.logEvidence(), within(1e-9));
  }

  @ParameterizedTest
  @MethodSource("families")
  void rotatingTheDataRotatesThePosterior(Function<Manifold, Kernel> family) {
    UnaryOperator<double[][]> rotate =
        rows ->
            Arrays.stream(rows)
                .map(
                    row ->
                        new double[] {
                          (2 * row[0] - row[1] + 2 * row[2]) / 3,
                          (2 * row[0] + 2 * row[1] - row[2]) / 3,
                          (-row[0] + 2 * row[1] + 2 * row[2]) / 3
                        })
                .toArray(double[][]::new);
    Gp prior = Gp.prior(family.apply(SPHERE)).noise(0.2);
    VectorPosterior plain = prior.condition(X, Y);
    VectorPosterior rotated =
        prior.condition(
            SPHERE.points(rotate.apply(X.rows())), rotate.apply(Vectors.toAmbient(X, Y)));
    Points z = SPHERE.points(rotate.apply(Z.rows()));
    assertArrayEquals(
        flat(rotate.apply(plain.ambientMean(Z))), flat(rotated.ambientMean(z)), 1e-10);
    assertArrayEquals(plain.uncertainty(Z), rotated.uncertainty(z), 1e-10);
  }

  @ParameterizedTest
  @MethodSource("families")
  void allMethodsAgree(Function<Manifold, Kernel> family) {
    Gp prior =
        Gp.prior(family.apply(SPHERE))
            .noise(0.2)
            .vectorMean(
                points ->
                    Arrays.stream(points.rows())
                        .map(row -> new double[] {row[1], -row[0], 0})
                        .toArray(double[][]::new));
    VectorPosterior exact = prior.inference(Inference.exact()).condition(X, Y);
    Gp weights = prior.inference(Inference.weightSpace());
    double[][] early = Arrays.copyOf(Y, 10);
    double[][] late = Arrays.copyOfRange(Y, 10, 26);
    List<VectorPosterior> whole =
        List.of(
            weights.condition(X, Y),
            prior.inference(Inference.sparse(X)).condition(X, Y),
            prior.inference(Inference.variational(X)).condition(X, Y));
    List<VectorPosterior> streamed =
        List.of(
            weights.condition(X.range(0, 10), early).update(X.range(10, 26), late),
            weights
                .condition(
                    weights
                        .summarize(X.range(0, 10), early)
                        .merge(weights.summarize(X.range(10, 26), late)))
                .vectors());
    for (VectorPosterior other : Stream.concat(whole.stream(), streamed.stream()).toList()) {
      assertArrayEquals(flat(exact.mean(Z)), flat(other.mean(Z)), 1e-7);
      assertArrayEquals(exact.covariance(Z).data, other.covariance(Z).data, 1e-7);
      assertThat(other.logEvidence()).isCloseTo(exact.logEvidence(), within(1e-6));
      for (Parameter parameter : exact.kernel().parameters()) {
        assertThat(other.logEvidenceSlope(parameter.name()))
            .isCloseTo(exact.logEvidenceSlope(parameter.name()), within(1e-5));
      }
    }
    double[] refitted =
        IntStream.range(0, 26)
            .mapToDouble(
                out -> {
                  int[] others = IntStream.range(0, 26).filter(point -> point != out).toArray();
                  return prior
                      .condition(
                          X.select(others),
                          Arrays.stream(others)
                              .mapToObj(point -> Y[point])
                              .toArray(double[][]::new))
                      .score(X.select(out), new double[][] {Y[out]})
                      .meanLogDensity();
                })
            .toArray();
    assertArrayEquals(flat(Y), flat(exact.observedVectors()));
    assertArrayEquals(X.flat(), exact.observedPoints().flat());
    assertArrayEquals(refitted, exact.leaveOneOut().logDensities(), 1e-8);
    whole.forEach(other -> assertArrayEquals(refitted, other.leaveOneOut().logDensities(), 1e-6));
  }

  @ParameterizedTest
  @MethodSource("families")
  void aPosteriorSplitsIntoItsParts(Function<Manifold, Kernel> family) {
    for (Manifold manifold : List.of(SPHERE, Torus.of(2))) {
      Points x = manifold.randomPoints(26, 1);
      Points z = manifold.randomPoints(6, 2);
      Gp prior = Gp.prior(family.apply(manifold)).noise(0.2);
      VectorPosterior posterior = prior.inference(Inference.exact()).condition(x, Y);
      VectorSample sample = posterior.sample(1);
      double[] mean = flat(posterior.mean(z));
      double[] draw = flat(sample.at(z));
      Stream.of(posterior.curlFree(), posterior.divergenceFree(), posterior.harmonic())
          .map(part -> flat(part.mean(z)))
          .forEach(part -> Arrays.setAll(mean, row -> mean[row] - part[row]));
      Stream.of(sample.curlFreeAt(z), sample.divergenceFreeAt(z), sample.harmonicAt(z))
          .map(Cases::flat)
          .forEach(part -> Arrays.setAll(draw, row -> draw[row] - part[row]));
      assertArrayEquals(new double[12], mean, 1e-9);
      assertArrayEquals(new double[12], draw, 1e-9);
      assertArrayEquals(new double[6], Cases.divergence(posterior.divergenceFree()::mean, z), 1e-6);
      assertArrayEquals(new double[6], Cases.vorticity(posterior.curlFree()::mean, z), 1e-6);
      VectorPosterior weights = prior.inference(Inference.weightSpace()).condition(x, Y);
      assertArrayEquals(
          weights.curlFree().covariance(z).data, posterior.curlFree().covariance(z).data, 1e-9);
      assertArrayEquals(
          weights.divergenceFree().uncertainty(z), posterior.divergenceFree().uncertainty(z), 1e-9);
      assertArrayEquals(weights.vorticity().variance(z), posterior.vorticity().variance(z), 1e-8);
    }
  }

  @Test
  void anInexactSplitIsReported() {
    Mesh mesh = Mesh.icosphere(1);
    VectorSample sample = Gp.prior(Projected.of(Matern.on(mesh).nu(0.5))).vectors().sample(1);
    List<String> notices = Notices.collect(() -> sample.curlFreeAt(mesh.vertices(1)));
    assertThat(notices).isNotEmpty().allMatch(notice -> notice.contains("of the prior's variance"));
  }

  /** Within five standard errors. */
  @Test
  void samplesHaveThePosteriorsMoments() {
    HodgeMatern hodge = HodgeMatern.on(SPHERE).nu(0.5).lengthScale(0.5);
    for (Gp prior :
        List.of(
            Gp.prior(hodge.divergenceFree()).sampleFeatures(128),
            Gp.prior(Projected.of(Matern.on(SPHERE))).sampleFeatures(64),
            Gp.prior(hodge.levels(4)),
            Gp.prior(hodge.levels(8)).inference(Inference.sparse(X.range(0, 9))))) {
      VectorPosterior posterior = prior.noise(0.2).condition(X, Y);
      int count = 600;
      double[][] draws =
          Arrays.stream(posterior.samples(count, 1).at(Z))
              .map(Cases::flat)
              .toArray(double[][]::new);
      double[] mean = flat(posterior.mean(Z));
      double[] variance = flat(posterior.variance(Z));
      IntStream.range(0, mean.length)
          .forEach(
              row -> {
                double[] standard =
                    Arrays.stream(draws)
                        .mapToDouble(draw -> (draw[row] - mean[row]) / Math.sqrt(variance[row]))
                        .toArray();
                assertThat(Arrays.stream(standard).sum() / count)
                    .isCloseTo(0, within(5 / Math.sqrt(count)));
                assertThat(Matrices.dot(standard, standard) / count)
                    .isCloseTo(1, within(5 * Math.sqrt(2.0 / count)));
              });
    }
  }

  private static double[][] noisy(double[][] vectors, double deviation) {
    RandomGenerator random = Seeds.generator(5);
    return Arrays.stream(vectors)
        .map(
            row ->
                Arrays.stream(row)
                    .map(value -> value + deviation * random.nextGaussian())
                    .toArray())
        .toArray(double[][]::new);
  }

  @Test
  void aCompositionalFitFindsThatAFieldHasNoDivergence() {
    HodgeMatern kernel = HodgeMatern.on(SPHERE).lengthScale(0.5);
    Points x = SPHERE.randomPoints(700, 1);
    double[][] y = noisy(Gp.prior(kernel.divergenceFree()).vectors().sample(1).at(x), 0.1);
    VectorPosterior fitted =
        Gp.prior(kernel.lengthScale(1).compositional())
            .restarts(0)
            .fit(x.range(0, 200), Arrays.copyOf(y, 200));
    assertThat(fitted.parameter("curlFree.variance"))
        .isLessThan(0.02 * fitted.parameter("divergenceFree.variance"));
    assertThat(fitted.parameter("divergenceFree.lengthScale")).isBetween(0.35, 0.7);
    Scores scores = fitted.score(x.range(200, 700), Arrays.copyOfRange(y, 200, 700));
    assertThat(scores.coverage(0.9)).isBetween(0.83, 0.97);
  }

  @Test
  void inducingVectorsMoveAndStudentTNoiseResistsOutliers() {
    Kernel kernel = HodgeMatern.on(SPHERE).divergenceFree().nu(Cases.INFINITY).levels(4);
    Points x = SPHERE.randomPoints(150, 1);
    double[][] truth = Gp.prior(kernel).vectors().sample(2).at(x);
    double[][] y = noisy(truth, 0.1);
    Points crowded =
        SPHERE.latLon(
            new double[] {90, 60, 60, 60, 30, 30, 30}, new double[] {0, 0, 120, 240, 60, 180, 300});
    Gp prior = Gp.prior(kernel).noise(0.01).fix("variance", "lengthScale", "noise");
    double still = prior.inference(Inference.sparse(crowded)).condition(x, y).logEvidence();
    VectorPosterior moved =
        prior
            .inference(Inference.variational(crowded).batchSize(50).learningRate(0.05).steps(400))
            .fit(x, y);
    assertThat(moved.logEvidence()).isGreaterThan(still + 100);
    assertThat(SPHERE.latitudes(moved.inducingPoints()))
        .satisfies(
            latitudes -> assertThat(Arrays.stream(latitudes).min().orElseThrow()).isNegative());
    IntStream.range(0, 10).forEach(point -> y[point][0] += 8);
    double robust =
        prior
            .likelihood(Likelihood.studentT(3))
            .inference(Inference.sparse(SPHERE.evenPoints(12)))
            .condition(x, y)
            .score(x, truth)
            .meanSquaredError();
    assertThat(robust).isLessThan(prior.condition(x, y).score(x, truth).meanSquaredError() / 10);
  }

  /**
   * Without noise the evidence is ragged with rounding, and the average information is far too low.
   */
  @Test
  void aFitToARotationConverges() {
    for (int seed = 0; seed < 10; seed++) {
      Points x =
          SPHERE.points(
              Arrays.stream(SPHERE.randomPoints(30, seed).rows())
                  .map(row -> new double[] {row[0], row[1], Math.abs(row[2])})
                  .toArray(double[][]::new));
      double[][] y =
          Arrays.stream(x.rows())
              .map(row -> new double[] {row[1], -row[0], 0})
              .toArray(double[][]::new);
      assertThat(
              Gp.prior(Projected.of(Matern.on(SPHERE).nu(Cases.INFINITY).levels(36)))
                  .restarts(1)
                  .fit(x, y)
                  .fitReport()
                  .orElseThrow()
                  .converged())
          .isTrue();
    }
  }

  @Test
  void aVectorIsScoredAsOneObservation() {
    Euclidean plane = Euclidean.of(2);
    // The predictive covariance is [[3, 3], [3, 5]], of determinant 6.
    Kernel kernel = Projected.of(Matern.on(plane)).mixing(new double[][] {{1, 2}, {0, 3}});
    Scores scores =
        Gp.prior(kernel)
            .noise(0.5)
            .vectors()
            .score(plane.randomPoints(1, 1), new double[][] {{3, 4}});
    double square = (5 * 9 - 2 * 3 * 12 + 3 * 16) / 6.0;
    assertThat(scores.meanSquaredError()).isCloseTo(25, within(1e-12));
    assertThat(scores.meanLogDensity())
        .isCloseTo(-square / 2 - Math.log(2 * Math.PI * Math.sqrt(6)), within(1e-9));
    assertThat(scores.coverage(1 - Math.exp(-square / 2) + 1e-6)).isOne();
    assertThat(scores.coverage(1 - Math.exp(-square / 2) - 1e-6)).isZero();
  }

  @Test
  void mistakesAreNamed() {
    Gp vector = Gp.prior(HodgeMatern.on(SPHERE).nu(0.5));
    Gp scalar = Gp.prior(Matern.on(SPHERE));
    Points one = X.range(0, 1);
    Map.<Runnable, String>of(
            () -> vector.condition(one, one.rows()), "not tangent",
            () -> vector.condition(one, new double[][] {{1, 2, 3, 4}}),
                "2 components, or all have 3 ambient",
            () -> vector.condition(one, Y), "1 points but 26 vectors",
            () -> vector.condition(one, new double[][] {{1, Double.NaN}}),
                "Leave missing values out",
            () -> vector.condition(one, new double[] {1}), "Its values are vectors",
            () -> vector.sample(1), "use vectors()",
            () -> vector.mean(2), "vectorMean",
            () -> scalar.condition(X, Y), "a kernel of vector fields",
            () -> vector.vectors().divergence().mean(one), "smoother kernel",
            () -> vector.vectorMean(points -> Y).vectors().curlFree().mean(X),
                "curl-free part of the mean function")
        .forEach(
            (attempt, reason) ->
                assertThatThrownBy(attempt::run)
                    .isInstanceOf(BeltramiException.class)
                    .hasMessageContaining(reason));
  }
}
