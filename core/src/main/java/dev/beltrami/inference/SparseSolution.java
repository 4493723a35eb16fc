package dev.beltrami.inference;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The variational posterior whose belief about the inducing variables is the best for all the data.
 */
final class SparseSolution implements Solution {
  private final Bound bound;
  private final Likelihood likelihood;
  private final Bound.Optimum optimum;

  SparseSolution(Bound bound, Likelihood likelihood, Belief guess) {
    this.bound = bound;
    this.likelihood = likelihood;
    optimum = bound.optimize(guess);
  }

  Belief belief() {
    return optimum.state().belief;
  }

  @Override
  public double logEvidence() {
    return optimum.state().value();
  }

  @Override
  public double[] slopes(List<String> parameters) {
    return new BoundGradient(bound, optimum.state(), parameters, 0).inParameters;
  }

  @Override
  public Field field() {
    return new AnchoredField(bound.anchors, belief().mean, belief().lower);
  }

  @Override
  public Marginals leaveOneOut(Observations data) {
    return Marginals.cavities(
        field(), untouched()::variance, bound.model.mean(), data, likelihood, bound::noise);
  }

  @Override
  public VectorMarginals leaveVectorsOut(Observations data) {
    return VectorMarginals.cavities(field(), untouched()::blocks, data, likelihood, bound::noise);
  }

  /**
   * Only the variance that passes through the inducing variables depends on the data. This has the
   * rest.
   */
  private Field untouched() {
    return new AnchoredField(bound.anchors, belief().mean, null);
  }

  @Override
  public Optional<String> jitter() {
    return Stream.concat(
            bound.anchors.report("inducing variables").stream(), bound.noiseJitter().stream())
        .reduce((one, other) -> one + " " + other);
  }

  @Override
  public boolean converged() {
    return optimum.converged();
  }
}
