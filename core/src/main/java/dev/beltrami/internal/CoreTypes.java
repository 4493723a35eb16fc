package dev.beltrami.internal;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.covariance.internal.anisotropy.AnisotropicKernel;
import dev.beltrami.covariance.internal.composite.SumKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.internal.saved.SavedPoints;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.SufficientStatistics;
import dev.beltrami.inference.internal.automatic.AutomaticMethod;
import dev.beltrami.inference.internal.exact.ExactMethod;
import dev.beltrami.inference.internal.likelihood.AdjustedLikelihood;
import dev.beltrami.inference.internal.precision.PrecisionMethod;
import dev.beltrami.inference.internal.search.GammaHyperprior;
import dev.beltrami.inference.internal.search.LogNormalHyperprior;
import dev.beltrami.inference.internal.variational.InducingMethod;
import dev.beltrami.inference.internal.vecchia.NeighbourMethod;
import dev.beltrami.inference.internal.weights.WeightSpaceMethod;
import dev.beltrami.saving.SavedType;
import java.util.List;
import java.util.stream.Stream;

/** The saved types that core itself can rebuild. */
final class CoreTypes {
  private CoreTypes() {}

  static List<SavedType> all() {
    return Stream.of(models(), kernels(), likelihoods(), methods()).flatMap(List::stream).toList();
  }

  private static List<SavedType> models() {
    return List.of(
        new SavedType("points", SavedPoints::read),
        new SavedType("prior", Gp::fromSavedForm),
        new SavedType("posterior", Posterior::fromSavedForm),
        new SavedType("statistics", SufficientStatistics::fromSavedForm),
        new SavedType(
            "log-normal-hyperprior",
            form -> new LogNormalHyperprior(form.number("mean"), form.number("deviation"))),
        new SavedType(
            "gamma-hyperprior",
            form -> new GammaHyperprior(form.number("shape"), form.number("rate"))));
  }

  private static List<SavedType> kernels() {
    return List.of(
        new SavedType("sum", SumKernel::read),
        new SavedType(
            "pointwise-product",
            form -> form.parts("terms", Kernel.class).stream().reduce(Kernel::times).orElseThrow()),
        new SavedType(
            "separable",
            form ->
                Kernel.separable(
                    form.part("manifold", Manifold.class),
                    form.parts("terms", Kernel.class).toArray(Kernel[]::new))),
        new SavedType("all-levels", form -> form.part("family", SpectralKernel.class).allLevels()),
        new SavedType("anisotropic", AnisotropicKernel::read));
  }

  private static List<SavedType> likelihoods() {
    return List.of(
        new SavedType("gaussian", form -> Likelihood.gaussian()),
        new SavedType("student-t", form -> Likelihood.studentT(form.number("degreesOfFreedom"))),
        new SavedType("bernoulli", form -> Likelihood.bernoulli()),
        new SavedType("binomial", form -> Likelihood.binomial(form.text("trials"))),
        new SavedType("poisson", form -> Likelihood.poisson()),
        new SavedType("negative-binomial", form -> Likelihood.negativeBinomial()),
        new SavedType("gamma", form -> Likelihood.gamma()),
        new SavedType("log-normal", form -> Likelihood.logNormal()),
        new SavedType("tweedie", form -> Likelihood.tweedie()),
        new SavedType("adjusted-likelihood", AdjustedLikelihood::read));
  }

  private static List<SavedType> methods() {
    return List.of(
        new SavedType("automatic", form -> new AutomaticMethod()),
        new SavedType("exact", form -> new ExactMethod()),
        new SavedType("weight-space", form -> new WeightSpaceMethod()),
        new SavedType("precision", form -> new PrecisionMethod()),
        new SavedType("inducing-points", InducingMethod::read),
        new SavedType("nearest-neighbours", NeighbourMethod::read));
  }
}
