package dev.beltrami.inference.internal.variational;

import dev.beltrami.BeltramiException;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Finds the best variational distribution, at which each factor equals its own target. A natural
 * gradient step moves the factors towards their targets; Anderson's extrapolation from the last few
 * steps (Walker and Ni, 2011) is taken in its place whenever the bound does not fall.
 */
final class SiteIteration {
  private static final int MOST_ITERATIONS = 500;
  private static final int MOST_HALVINGS = 40;
  private static final int MEMORY = 4;

  /** The squared distance to the targets is about twice what the bound can still gain. */
  private static final double CONVERGED = 1e-12;

  private static final double LOST_IN_ROUNDING = 1e-6;

  private final Elbo elbo;
  private final List<double[]> steps = new ArrayList<>();
  private final List<double[]> residualChanges = new ArrayList<>();
  private Sites sites;
  private Elbo.State state;
  private double damping = 1;

  private SiteIteration(Elbo elbo, Sites sites, Elbo.State state) {
    this.elbo = elbo;
    this.sites = sites;
    this.state = state;
  }

  record Optimum(Sites sites, Elbo.State state, boolean converged) {}

  /** From a guess if it is usable, and otherwise from the observations. */
  static Optimum optimize(Elbo elbo, Optional<Sites> guess) {
    boolean isGaussian = elbo.model.likelihood().isGaussian();
    Function<Sites, Optional<SiteIteration>> from =
        sites -> elbo.at(sites).map(state -> new SiteIteration(elbo, sites, state));
    SiteIteration iteration =
        guess
            .filter(unused -> !isGaussian)
            .flatMap(from)
            .or(() -> from.apply(Sites.initial(elbo.problem, elbo.model, elbo.data)))
            .orElseThrow(
                () ->
                    new BeltramiException(
                        "The %s likelihood overflows double precision under the prior %s. Lower the kernel's variance, or use more inducing points."
                            .formatted(elbo.model.likelihood().likelihood(), elbo.model.kernel())));
    boolean converged = isGaussian || iteration.run();
    return new Optimum(iteration.sites, iteration.state, converged);
  }

  private boolean run() {
    double least = Double.POSITIVE_INFINITY;
    int stalled = 0;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double[] residual = residual();
      double[] scaled = scaled(residual);
      double distance = Matrices.dot(scaled, scaled);
      stalled = distance < least / 2 ? 0 : stalled + 1;
      least = Math.min(least, distance);
      if (distance < CONVERGED || (distance < LOST_IN_ROUNDING && stalled > 2 * MEMORY)) {
        return true;
      }
      Sites before = sites;
      if (!extrapolate(residual, scaled) && !dampedStep(residual)) {
        return distance < LOST_IN_ROUNDING;
      }
      steps.add(Columns.plus(sites.numbers, -1, before.numbers));
      residualChanges.add(Columns.plus(residual(), -1, residual));
      if (steps.size() > MEMORY) {
        steps.remove(0);
        residualChanges.remove(0);
      }
    }
    return false;
  }

  private double[] residual() {
    return Columns.plus(state.target.numbers, -1, sites.numbers);
  }

  /** A change of the factors, in units in which Fisher's metric at each row is Euclidean. */
  private double[] scaled(double[] change) {
    double[] scaled = new double[change.length];
    for (int row = 0; row < sites.size; row++) {
      double variance = state.marginals.variances[row];
      scaled[row] = change[row] * variance / Math.sqrt(2);
      scaled[sites.size + row] =
          (change[sites.size + row] - change[row] * state.marginals.means[row])
              * Math.sqrt(variance);
    }
    return scaled;
  }

  /** Takes off the combination of earlier steps that best cancels the residual. */
  private boolean extrapolate(double[] residual, double[] scaledResidual) {
    if (steps.isEmpty()) {
      return false;
    }
    DMatrixRMaj changes =
        new DMatrixRMaj(residualChanges.stream().map(this::scaled).toArray(double[][]::new));
    DMatrixRMaj normal = CommonOps_DDRM.multTransB(changes, changes, null);
    IntStream.range(0, steps.size())
        .forEach(row -> normal.set(row, row, normal.get(row, row) * (1 + 1e-8)));
    DMatrixRMaj weights = Matrices.zeros(steps.size(), 1);
    boolean solved =
        CommonOps_DDRM.solve(
            normal, CommonOps_DDRM.mult(changes, Matrices.column(scaledResidual), null), weights);
    double[] next = Columns.plus(sites.numbers, damping, residual);
    for (int earlier = 0; earlier < steps.size(); earlier++) {
      next =
          Columns.plus(
              next,
              -weights.data[earlier],
              Columns.plus(steps.get(earlier), damping, residualChanges.get(earlier)));
    }
    if (solved && accept(next)) {
      return true;
    }
    steps.clear();
    residualChanges.clear();
    return false;
  }

  private boolean dampedStep(double[] residual) {
    damping = Math.min(1, 2 * damping);
    for (int halving = 0; halving < MOST_HALVINGS; halving++, damping /= 2) {
      // A whole step is taken as it stands, since a huge factor would swallow it in a sum.
      if (accept(
          damping == 1 ? state.target.numbers : Columns.plus(sites.numbers, damping, residual))) {
        return true;
      }
    }
    return false;
  }

  private boolean accept(double[] numbers) {
    Sites next = new Sites(numbers);
    Optional<Elbo.State> there = elbo.at(next).filter(other -> other.isNoWorseThan(state));
    if (there.isPresent()) {
      sites = next;
      state = there.get();
    }
    return there.isPresent();
  }
}
