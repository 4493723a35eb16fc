package dev.beltrami.internal;

import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.plugin.DenseBackend;
import dev.beltrami.plugin.InferenceType;
import dev.beltrami.plugin.LikelihoodType;
import dev.beltrami.plugin.NamedArguments;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.saving.SavedType;
import java.util.List;
import java.util.function.Function;

/** What core itself contributes, through the same door as everyone else. */
public final class CorePlugin implements Plugin {
  @Override
  public String name() {
    return "core";
  }

  @Override
  public List<DenseBackend> denseBackends() {
    return List.of(new DenseBackend("ejml", 0, EjmlAlgebra::new));
  }

  @Override
  public List<InferenceType> inferenceMethods() {
    return List.of(
        method("automatic", given -> Inference.automatic()),
        method("exact", given -> Inference.exact()),
        method("weight-space", given -> Inference.weightSpace()),
        method(
            "nearest-neighbours",
            given ->
                Inference.nearestNeighbours(
                    given.has("neighbours") ? given.integer("neighbours") : 30),
            "neighbours"),
        method("precision", given -> Inference.precision()),
        method(
            "sparse", given -> Inference.sparse(given.get("inducing", Points.class)), "inducing"),
        method(
            "variational",
            given -> Inference.variational(given.get("inducing", Points.class)),
            "inducing"));
  }

  private static InferenceType method(
      String name, Function<NamedArguments, Inference> factory, String... arguments) {
    return new InferenceType(name, List.of(arguments), given -> factory.apply(given).method());
  }

  @Override
  public List<LikelihoodType> likelihoods() {
    return List.of(
        new LikelihoodType("gaussian", List.of(), given -> Likelihood.gaussian()),
        new LikelihoodType(
            "student-t",
            List.of("degreesOfFreedom"),
            given -> Likelihood.studentT(given.number("degreesOfFreedom"))),
        new LikelihoodType("bernoulli", List.of(), given -> Likelihood.bernoulli()),
        new LikelihoodType(
            "binomial",
            List.of("trials"),
            given -> Likelihood.binomial(given.get("trials", String.class))),
        new LikelihoodType("poisson", List.of(), given -> Likelihood.poisson()),
        new LikelihoodType("negative-binomial", List.of(), given -> Likelihood.negativeBinomial()),
        new LikelihoodType("gamma", List.of(), given -> Likelihood.gamma()),
        new LikelihoodType("log-normal", List.of(), given -> Likelihood.logNormal()),
        new LikelihoodType("tweedie", List.of(), given -> Likelihood.tweedie()));
  }

  @Override
  public List<String> imports() {
    return List.of(
        "dev.beltrami.*",
        "dev.beltrami.covariance.*",
        "dev.beltrami.geometry.*",
        "dev.beltrami.inference.*",
        "dev.beltrami.linalg.*",
        "dev.beltrami.plugin.*",
        "dev.beltrami.saving.*",
        "org.ejml.data.DMatrixRMaj");
  }

  @Override
  public List<SavedType> savedTypes() {
    return CoreTypes.all();
  }
}
