package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.CholeskyMethod.Fault;
import dev.beltrami.inference.spi.InferenceMethod;
import dev.beltrami.inference.spi.InferenceProblem;
import dev.beltrami.inference.spi.LatentPosterior;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import dev.beltrami.plugin.InferenceType;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.plugin.Plugins;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedFiles;
import dev.beltrami.saving.SavedForm;
import dev.beltrami.saving.SavedType;
import dev.beltrami.vectorfields.HodgeMatern;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

/** What a method with only the public interface gets from Beltrami, and how it is found by name. */
class ContributedMethodTest {
  private static final Inference MINIMAL = Inference.of(new CholeskyMethod(Fault.NONE));

  private final Manifold plane = Euclidean.of(2);
  private final Kernel kernel = Matern.on(plane).nu(2.5).lengthScale(1);
  private final Points x = withColumns(plane.randomPoints(40, 1));
  private final Points z = withColumns(plane.randomPoints(6, 2));
  private final double[] y = noisy(Gp.prior(kernel).sample(3).at(x));

  private static Points withColumns(Points points) {
    IntStream rows = IntStream.range(0, points.size());
    return points
        .with(
            "height",
            Arrays.stream(points.column(0)).map(at -> 900 + 300 * Math.sin(9 * at)).toArray())
        .with("soil", rows.mapToObj(row -> row % 3 == 0 ? "clay" : "sand").toArray(String[]::new));
  }

  private static double[] noisy(double[] values) {
    Random random = new Random(4);
    return Arrays.stream(values).map(value -> value + 0.3 * random.nextGaussian()).toArray();
  }

  private void assertSameFit(Posterior expected, Posterior actual, double errors) {
    assertThat(actual.fitReport().orElseThrow().converged()).isTrue();
    assertThat(actual.estimates()).hasSameSizeAs(expected.estimates());
    for (ParameterEstimate estimate : expected.estimates()) {
      double slack = errors * estimate.standardError();
      ParameterEstimate own = actual.estimates().get(expected.estimates().indexOf(estimate));
      assertEquals(estimate.value(), own.value(), slack, estimate.name());
      assertEquals(estimate.standardError(), own.standardError(), slack, estimate.name());
    }
    double[] variances = expected.variance(z);
    double[] means = expected.mean(z);
    for (int point = 0; point < z.size(); point++) {
      assertEquals(means[point], actual.mean(z)[point], errors * Math.sqrt(variances[point]));
      assertEquals(variances[point], actual.variance(z)[point], errors * variances[point]);
    }
  }

  @Test
  void aFitWithATrendIsTheExactOneInAnyUnit() {
    for (double unit : new double[] {1e-7, 1e7}) {
      double[] scaled = Arrays.stream(y).map(value -> unit * (value + 1000)).toArray();
      Gp model = Gp.prior(kernel).trend("height", "soil").restarts(1);
      Posterior exact = model.inference(Inference.exact()).fit(x, scaled);
      Posterior own = model.inference(MINIMAL).fit(x, scaled);
      assertSameFit(exact, own, 2e-3);
      assertEquals(exact.logEvidence(), own.logEvidence(), 1e-6);
      assertEquals(1, own.leaveOneOut().crps() / exact.leaveOneOut().crps(), 1e-3);
    }
  }

  @Test
  void theMeanAndAnAngleHaveTheirDerivatives() {
    Kernel stretched = Matern.on(plane).anisotropic(x).with("ratio", 2).with("angle", 30);
    Gp model = Gp.prior(stretched).noise(0.1).mean(0.5);
    Posterior exact = model.condition(x, y);
    Posterior own = model.inference(MINIMAL).condition(x, y);
    for (String name : List.of("mean", "angle", "ratio")) {
      assertEquals(1, own.logEvidenceSlope(name) / exact.logEvidenceSlope(name), 1e-4, name);
    }
  }

  /** The built-in method puts the coefficients into its own Laplace approximation. */
  @Test
  void countsGetATrend() {
    Points few = x.range(0, 12);
    double[] counts =
        Arrays.stream(y, 0, 12).map(value -> Math.rint(Math.exp(4 + value))).toArray();
    Inference neighbours = Inference.nearestNeighbours(12);
    InferenceMethod behind =
        new InferenceMethod() {
          @Override
          public LatentPosterior condition(InferenceProblem problem) {
            return neighbours.method().condition(problem);
          }

          @Override
          public boolean supports(Likelihood likelihood) {
            return true;
          }
        };
    Gp model = Gp.prior(kernel).likelihood(Likelihood.poisson()).trend("height");
    Posterior expected = model.inference(neighbours).condition(few, counts);
    Posterior own = model.inference(Inference.of(behind)).condition(few, counts);
    for (String name : List.of("intercept", "height")) {
      double error = expected.standardError(name);
      assertEquals(expected.coefficient(name), own.coefficient(name), 0.05 * error);
      assertEquals(error, own.standardError(name), 0.01 * error);
    }
    assertEquals(expected.logEvidence(), own.logEvidence(), 0.01);
    assertEquals(1, own.logEvidenceSlope("variance") / expected.logEvidenceSlope("variance"), 0.01);
  }

  @Test
  void vectorFieldsWork() {
    Kernel winds = HodgeMatern.on(Sphere.of(2)).levels(12);
    Points sites = winds.manifold().randomPoints(12, 5);
    double[][] vectors = Gp.prior(winds).vectors().sample(6).at(sites);
    VectorPosterior exact = Gp.prior(winds).noise(0.05).condition(sites, vectors);
    VectorPosterior own = Gp.prior(winds).noise(0.05).inference(MINIMAL).condition(sites, vectors);
    assertArrayEquals(exact.vorticity().variance(sites), own.vorticity().variance(sites), 1e-8);
    assertEquals(exact.leaveOneOut().meanLogDensity(), own.leaveOneOut().meanLogDensity(), 1e-8);
  }

  @Test
  void aTotalOverSeveralBatchesHasTheExactVariance() {
    Points many = plane.randomPoints(2100, 7);
    Gp model = Gp.prior(kernel).noise(0.1);
    assertEquals(
        model.condition(x, y).total(many, many.column(1)).standardDeviation(),
        model.inference(MINIMAL).condition(x, y).total(many, many.column(1)).standardDeviation(),
        1e-6);
  }

  @Test
  void samplesFollowValuesAndGradientsTogether() {
    Observations data =
        Observations.values(x, y)
            .and(Observations.gradients(z.range(0, 1), new double[][] {{3, -2}}));
    Gp model =
        Gp.prior(Matern.on(plane).nu(Double.POSITIVE_INFINITY)).noise(0.1).sampleFeatures(32);
    // Exact inference draws the same prior paths and the same noise.
    assertArrayEquals(
        model.condition(data).sample(8).at(z),
        model.inference(MINIMAL).condition(data).sample(8).at(z),
        1e-8);
    assertThatThrownBy(() -> model.inference(MINIMAL).condition(data).leaveOneOut())
        .hasMessageContaining("Use crossValidate");
  }

  /** Forwards only the essentials, so that samples are left to the default. */
  private record WithoutPaths(LatentPosterior inner) implements LatentPosterior {
    @Override
    public double logEvidence() {
      return inner.logEvidence();
    }

    @Override
    public double[] mean(Probe probe) {
      return inner.mean(probe);
    }

    @Override
    public DMatrixRMaj covariance(Probe probe) {
      return inner.covariance(probe);
    }
  }

  @Test
  void samplesThatMissThePosteriorAreAnnounced() {
    Points few = x.range(0, 5);
    Function<Points, List<String>> notices =
        inducing -> {
          InferenceMethod sparse = Inference.sparse(inducing).method();
          Posterior posterior =
              Gp.prior(kernel)
                  .noise(1e-4)
                  .inference(Inference.of(problem -> new WithoutPaths(sparse.condition(problem))))
                  .condition(few, Arrays.copyOf(y, 5));
          return Notices.collect(() -> posterior.sample(1).at(z));
        };
    assertThat(notices.apply(few)).isEmpty();
    assertThat(notices.apply(z.range(0, 4)))
        .singleElement()
        .asString()
        .contains("should implement paths");
  }

  @Test
  void wrongAnswersAndUnsupportedModelsAreNamed() {
    Function<Fault, Gp> with =
        fault -> Gp.prior(kernel).noise(0.1).inference(Inference.of(new CholeskyMethod(fault)));
    assertThatThrownBy(() -> with.apply(Fault.SHORT_MEAN).condition(x, y).mean(z))
        .hasMessageContaining("gave 1 means for 6 measurements");
    assertThatThrownBy(() -> with.apply(Fault.NEGATIVE_VARIANCE).condition(x, y).variance(z))
        .hasMessageContaining("gave the negative variance");
    assertThatThrownBy(() -> with.apply(Fault.NO_EVIDENCE).fit(x, y))
        .hasMessageContaining("gave a log evidence of NaN");
    assertThatThrownBy(() -> with.apply(Fault.NONE).likelihood(Likelihood.studentT(4)).fit(x, y))
        .hasMessageContaining("does not support the Student");
    assertThatThrownBy(() -> SavedFiles.toBytes(with.apply(Fault.NONE)))
        .hasMessageContaining("CholeskyMethod does not implement Savable");
    assertThat(with.apply(Fault.UNCONVERGED).condition(x, y).findings(false))
        .containsExactly("It gave up.");
  }

  /** Passes the first points to another method. */
  private record FirstPoints(int count, InferenceMethod inner) implements InferenceMethod, Savable {
    @Override
    public LatentPosterior condition(InferenceProblem problem) {
      return inner.condition(
          problem.select(IntStream.range(0, Math.min(count, problem.pointCount())).toArray()));
    }

    @Override
    public SavedForm savedForm() {
      return SavedForm.of("first-points").with("count", count).withPart("inner", inner);
    }
  }

  private static Plugin plugin(String methodName) {
    return new Plugin() {
      @Override
      public List<InferenceType> inferenceMethods() {
        return List.of(
            new InferenceType(
                methodName,
                List.of("count"),
                given -> new FirstPoints(given.integer("count"), Inference.exact().method())));
      }

      @Override
      public List<SavedType> savedTypes() {
        return List.of(
            new SavedType(
                "first-points",
                form ->
                    new FirstPoints(
                        form.integer("count"), form.part("inner", InferenceMethod.class))));
      }
    };
  }

  @Test
  void aPluginsMethodIsFoundByNameAndSaved() {
    Plugins.register(plugin("first-points"));
    Posterior subset = Gp.prior(kernel).fit(x.range(0, 30), Arrays.copyOf(y, 30));
    Posterior own =
        Gp.prior(kernel)
            .inference(Inference.named("first-points", Map.of("count", "30")))
            .fit(x, y);
    assertSameFit(subset, own, 2e-3);
    Posterior loaded = SavedFiles.fromBytes(SavedFiles.toBytes(own), Posterior.class);
    assertThat(loaded).hasToString(own.toString());
    assertArrayEquals(own.sample(9).at(z), loaded.sample(9).at(z), 1e-12);
    assertThatThrownBy(() -> Plugins.register(plugin("exact")))
        .hasMessageContaining("the inference method \"exact\" is taken by the plugin core");
  }

  @Test
  void wrongNamesAndArgumentsAreExplained() {
    assertThatThrownBy(() -> Inference.named("exakt"))
        .isInstanceOf(BeltramiException.class)
        .hasMessageContainingAll("No inference method is named \"exakt\"", "exact, weight-space");
    assertThatThrownBy(() -> Likelihood.named("Poisson"))
        .hasMessageContaining("poisson, negative-binomial");
    assertThatThrownBy(() -> Inference.named("sparse"))
        .hasMessageContaining("needs the argument \"inducing\"");
    assertThatThrownBy(() -> Inference.named("sparse", Map.of("inducing", 50)))
        .hasMessageContaining("of the class Points");
    assertThatThrownBy(() -> Inference.named("nearest-neighbours", Map.of("neighbours", 2.5)))
        .hasMessageContaining("a whole number");
    assertThatThrownBy(() -> Inference.named("exact", Map.of("m", 2)))
        .hasMessageContaining("It takes none.");
    assertThatThrownBy(() -> Likelihood.named("gamma", Map.of("scale", 2)))
        .hasMessageContaining("It takes shape.");
    assertThatThrownBy(() -> Likelihood.named("gamma", Map.of("shape", "wide")))
        .hasMessageContaining("needs a number");
  }

  @Test
  void builtInLikelihoodsHaveTheNamesUnderWhichTheyAreSaved() {
    Map<String, Map<String, ?>> arguments =
        Map.of("student-t", Map.of("degreesOfFreedom", 4), "binomial", Map.of("trials", "n"));
    assertThat(Plugins.installed().likelihoods().names())
        .hasSize(9)
        .allSatisfy(
            name -> {
              Likelihood likelihood =
                  Likelihood.named(name, arguments.getOrDefault(name, Map.of()));
              assertEquals(name, ((Savable) likelihood).savedForm().type());
            });
    assertEquals(1.2, Likelihood.named("tweedie", Map.of("power", 1.2)).parameter("power").value());
  }
}
