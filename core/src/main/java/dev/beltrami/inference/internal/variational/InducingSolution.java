package dev.beltrami.inference.internal.variational;

import dev.beltrami.inference.internal.model.Coefficients;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.ConditionedField;
import dev.beltrami.inference.internal.model.Jitter;
import dev.beltrami.inference.internal.model.LatentField;
import dev.beltrami.inference.internal.model.Marginals;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.model.VectorMarginals;
import dev.beltrami.inference.internal.optimize.Derivatives;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The variational posterior whose distribution of inducing variables is the best for all the data.
 */
final class InducingSolution implements Solution {
  /** A user hears of inducing points that they did not choose if these miss so much variance. */
  private static final double LARGE_REMAINDER = 0.05;

  private final Elbo elbo;
  private final SiteIteration.Optimum optimum;
  private final InducingDistribution q;
  private final boolean isThinned;

  InducingSolution(Elbo elbo, double[] warmStart, boolean isThinned) {
    this(
        elbo,
        SiteIteration.optimize(
            elbo,
            Optional.of(warmStart)
                .filter(numbers -> numbers.length > 0)
                .map(numbers -> sites(elbo, numbers))),
        isThinned);
  }

  private InducingSolution(Elbo elbo, SiteIteration.Optimum optimum, boolean isThinned) {
    this.elbo = elbo;
    this.optimum = optimum;
    this.isThinned = isThinned;
    q = optimum.state().q;
  }

  private static Sites sites(Elbo elbo, double[] warmStart) {
    return new Sites(warmStart).about(elbo.problem.centre(elbo.model), elbo.data);
  }

  /** At the saved sites, even if their iteration had not converged. */
  static InducingSolution restore(Elbo elbo, SavedForm state) {
    if (elbo.model.likelihood().isGaussian()) {
      return new InducingSolution(elbo, new double[0], false);
    }
    Sites sites = sites(elbo, state.numbers("sites"));
    return new InducingSolution(
        elbo,
        new SiteIteration.Optimum(sites, elbo.at(sites).orElseThrow(), state.flag("converged")),
        false);
  }

  @Override
  public SavedForm state() {
    SavedForm state = SavedForm.of("state").with("jitter", elbo.gram.jitter);
    return elbo.model.likelihood().isGaussian()
        ? state
        : state.with("sites", warmStart()).with("converged", converged());
  }

  private double centre() {
    return elbo.problem.centre(elbo.model);
  }

  @Override
  public double logEvidence() {
    return optimum.state().value();
  }

  @Override
  public Derivatives derivatives(List<String> parameters) {
    return new Derivatives(
        new ElboGradient(elbo, optimum.state(), parameters, new double[0]).inParameters,
        Optional.empty());
  }

  @Override
  public LatentField conditionalField() {
    return given(Columns.leading(q.lower, elbo.gram.size()));
  }

  /** With no precision: the variance that does not pass through the inducing variables. */
  private LatentField given(@Nullable DMatrixRMaj precision) {
    return new ConditionedField(elbo.gram, Arrays.copyOf(q.mean, elbo.gram.size()), precision);
  }

  private LatentField untouched() {
    return given(null);
  }

  @Override
  public Coefficients coefficients() {
    return Coefficients.ofJoint(
        q.mean, q.lower, elbo.gram.size(), centre() - elbo.model.mean(), elbo.gram::interpolants);
  }

  @Override
  public Marginals leaveOneOut() {
    return Marginals.cavities(
        field(elbo.problem.design()),
        untouched()::variance,
        elbo.model.mean(),
        elbo.data,
        elbo::laws);
  }

  @Override
  public VectorMarginals leaveVectorsOut() {
    return VectorMarginals.cavities(conditionalField(), untouched()::blocks, elbo.data, elbo::laws);
  }

  @Override
  public Optional<Jitter> jitter() {
    return Stream.concat(
            elbo
                .gram
                .report("inducing variables")
                .map(sentence -> new Jitter(sentence, 0))
                .stream(),
            noiseJitter().stream())
        .reduce(Jitter::and);
  }

  private Optional<Jitter> noiseJitter() {
    double least = elbo.problem.leastNoise();
    double[] noise = elbo.data.noise(elbo.model.noise());
    double[] residuals = elbo.data.byRow(block -> row -> block.residual(row, centre()));
    return IntStream.range(0, elbo.model.likelihood().hasNoise() ? noise.length : 0)
        .filter(row -> noise[row] < least)
        .mapToDouble(row -> Math.pow(residuals[row] - optimum.state().marginals.means[row], 2))
        .average()
        .stream()
        .mapToObj(
            square ->
                Jitter.ofNoise(least, elbo.model.likelihood().isGaussian() ? Math.sqrt(square) : 0))
        .findFirst();
  }

  @Override
  public boolean converged() {
    return optimum.converged();
  }

  @Override
  public double[] warmStart() {
    return optimum.sites().about(-centre(), elbo.data).numbers;
  }

  /** A count that is prime to the number of inducing points does not fall in step with them. */
  @Override
  public double missedVariance() {
    return Arrays.stream(
            untouched().variance(elbo.model.kernel().probe(elbo.data.thinned(997).points())))
        .average()
        .orElseThrow();
  }

  @Override
  public Optional<String> caveat() {
    if (!isThinned) {
      return Optional.empty();
    }
    double missed = missedVariance() / elbo.problem.scale().averageVariance(elbo.model.kernel());
    return Optional.of(
            String.format(
                Locale.ROOT,
                "The field is represented at only %d of the observed points, which misses %.0f%% of its variance at the data. For finer detail, use Inference.nearestNeighbours(30), or give more points to Inference.sparse.",
                elbo.gram.probes.get(0).points().size(),
                100 * missed))
        .filter(unused -> missed > LARGE_REMAINDER);
  }
}
