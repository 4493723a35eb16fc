package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.CholeskyMethod.Fault;
import dev.beltrami.inference.spi.InferenceMethod;
import dev.beltrami.inference.spi.InferenceProblem;
import dev.beltrami.inference.spi.LatentPosterior;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import dev.beltrami.testkit.InferenceContract;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every built-in method passes the contract, also behind another method, and broken ones fail. */
class MethodContractsTest {
  private static final Kernel PLANE = Matern.on(Euclidean.of(2)).nu(2.5).lengthScale(0.4);

  private static class Suite extends InferenceContract {
    private final Kernel kernel;
    final Function<Points, Inference> method;

    Suite(Kernel kernel, Function<Points, Inference> method) {
      this.kernel = kernel;
      this.method = method;
    }

    @Override
    protected Inference inference() {
      return method.apply(observedPoints());
    }

    @Override
    protected Kernel kernel() {
      return kernel;
    }
  }

  @Nested
  class Automatic extends Suite {
    Automatic() {
      super(PLANE, x -> Inference.named("automatic"));
    }
  }

  @Nested
  class Exact extends Suite {
    Exact() {
      super(PLANE, x -> Inference.named("exact"));
    }
  }

  @Nested
  class WeightSpace extends Suite {
    WeightSpace() {
      super(Matern.on(Sphere.of(2)).levels(9), x -> Inference.named("weight-space"));
    }
  }

  @Nested
  class Neighbours extends Suite {
    Neighbours() {
      super(PLANE, x -> Inference.named("nearest-neighbours"));
    }
  }

  @Nested
  class Precision extends Suite {
    Precision() {
      super(
          Matern.on(Mesh.icosphere(2).lumpedMass()).nu(1).allLevels(),
          x -> Inference.named("precision"));
    }
  }

  private static class WithInducingPoints extends Suite {
    WithInducingPoints(Kernel kernel, Function<Points, Inference> method) {
      super(kernel, method);
    }

    /** The inducing values determine the gradients only of a field with fewer features. */
    @Test
    @Override
    public void usesGradientsOrRefusesThem() {
      Kernel finite = Matern.on(Sphere.of(2)).nu(Double.POSITIVE_INFINITY).levels(4);
      new Suite(finite, method).usesGradientsOrRefusesThem();
    }
  }

  @Nested
  class Sparse extends WithInducingPoints {
    Sparse() {
      super(PLANE, x -> Inference.named("sparse", Map.of("inducing", x)));
    }
  }

  @Nested
  class Variational extends WithInducingPoints {
    Variational() {
      super(
          PLANE,
          x ->
              Inference.named("variational", Map.of("inducing", x))
                  .moveInducingPoints(false)
                  .steps(20));
    }
  }

  @Nested
  class OnlyTheEssentials extends Suite {
    OnlyTheEssentials() {
      super(PLANE, x -> Inference.of(new CholeskyMethod(Fault.NONE)));
    }
  }

  @Nested
  class BehindAnotherMethod extends Suite {
    BehindAnotherMethod() {
      super(
          PLANE,
          x ->
              Inference.of(problem -> Inference.nearestNeighbours(30).method().condition(problem)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "NO_CONSTANT, agreesWithExactInference, The log evidence is",
    "NOISY_COVARIANCE, agreesWithExactInference, of the covariance",
    "FIRST_NOISE, usesTheNoiseOfEachObservation, problem.noise()",
    "NO_PRIOR_MEAN, usesThePriorMean, problem.priorMean()",
    "ABSOLUTE_JITTER, worksInAnyUnit, relative to the size of the data",
    "FIRST_PROBE, doesNotDependOnBatches, problem.probes()",
    "STALE_PRIOR_MEAN, estimatesATrend, no maximum in the coefficients",
    "ROUNDED_EVIDENCE, hasTheDerivativesOfTheEvidence, must be smooth",
    "WRONG_DERIVATIVE, hasTheDerivativesOfTheEvidence, logarithm",
    "WRONG_DERIVATIVE, fitReachesAMaximum, After a fit",
    "PRIOR_PATHS, samplesFollowThePosterior, of the samples",
    "FIRST_PROBE, usesGradientsOrRefusesThem, Gradients were observed",
    "NOISY_COVARIANCE, leavesOneOut, leaving one out",
    "ANY_LIKELIHOOD, usesCountsOrRefusesThem, The data were counts"
  })
  void aBrokenMethodFailsWithAHint(Fault fault, String test, String hint) {
    Suite suite = new Suite(PLANE, x -> Inference.of(new CholeskyMethod(fault)));
    assertThatThrownBy(() -> InferenceContract.class.getMethod(test).invoke(suite))
        .cause()
        .hasMessageContaining(hint);
  }

  /** It is loaded as another method. */
  private record Forgetful() implements InferenceMethod, Savable {
    @Override
    public LatentPosterior condition(InferenceProblem problem) {
      return Inference.exact().method().condition(problem);
    }

    @Override
    public SavedForm savedForm() {
      return SavedForm.of("automatic");
    }
  }

  @Test
  void aMethodThatIsLoadedAsAnotherFails() {
    assertThatThrownBy(new Suite(PLANE, x -> Inference.of(new Forgetful()))::survivesSaving)
        .isInstanceOf(AssertionError.class);
  }
}
