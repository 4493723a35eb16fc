package dev.beltrami.inference.internal.laplace;

import dev.beltrami.Work;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.DataScale;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Optional;

/**
 * Newton's method for the mode of x and β, with a line search. Near the mode the last factor serves
 * as a preconditioner. Under heavy tails the steps begin as those of iteratively reweighted least
 * squares, which always climb, and turn into Newton's while they succeed.
 */
final class ModeSearch {
  private static final int MOST_STEPS = 200;

  /** Twice the gain of a last step. The determinant changes by the square root of that. */
  private static final double CONVERGED = 1e-18;

  /** A gain below this is too small to check against the log density, which has its rounding. */
  private static final double FAINT = 1e-6;

  private final LatentSystem system;
  private final RowLikelihood likelihood;
  private final SparsePrior prior;
  private final double[] peaks;

  /** A joint vector, with all that is known there. */
  final class State {
    final double[] joint;
    final double[] field;
    final RowLikelihood.Terms terms;
    final double[] gradient;

    /** The log likelihood less ½ xᵀQx. */
    final double logDensity;

    private State(double[] joint) {
      this.joint = joint;
      field = system.predict(joint);
      terms = likelihood.at(field);
      double[] pull = system.multiply(prior, joint);
      gradient = Columns.plus(system.gather(terms.scores), -1, pull);
      logDensity = terms.logLikelihood() - Matrices.dot(joint, pull) / 2;
    }
  }

  ModeSearch(LatentSystem system, RowLikelihood likelihood, SparsePrior prior) {
    this.system = system;
    this.likelihood = likelihood;
    this.prior = prior;
    peaks = likelihood.peaks();
  }

  Optional<LaplacePosterior> run(double[] warmStart) {
    boolean isWarm = warmStart.length == peaks.length && !likelihood.isGaussian();
    double[] field = isWarm ? Columns.plus(warmStart, -1, likelihood.priorMeans()) : peaks;
    RowLikelihood.Terms terms = likelihood.at(field);
    double[] weights =
        likelihood.isRobust() && !isWarm ? doubtfulWeights(terms) : damped(field, terms, 1);
    return JointFactor.of(system, prior, weights)
        .flatMap(
            factor -> {
              // Each observation acts as a normal one, matched to its curve at that field.
              double[] shifts =
                  Columns.plus(LatentSystem.times(factor.weights, field), 1, terms.scores);
              State start = new State(factor.solve(system.gather(shifts)));
              if (likelihood.isGaussian()) {
                return Optional.of(refine(start, factor));
              }
              State zero = new State(new double[start.joint.length]);
              return climb(start.logDensity > zero.logDensity ? start : zero, factor);
            });
  }

  /** With heavy tails, a value at first counts for less the further it lies from the others. */
  private double[] doubtfulWeights(RowLikelihood.Terms atPeaks) {
    DataScale scale = likelihood.problem.scale();
    double level = scale.mean() - likelihood.problem.centre(likelihood.model);
    double spread = Math.pow(scale.deviation(), 2) / 10;
    double[] weights = new double[peaks.length];
    Arrays.setAll(
        weights,
        row ->
            1 / (1 / Math.abs(atPeaks.curvatures[row]) + spread + Math.pow(peaks[row] - level, 2)));
    return weights;
  }

  /** The curvatures, moved a fraction of the way to the weights of reweighted least squares. */
  private double[] damped(double[] field, RowLikelihood.Terms terms, double fraction) {
    double[] weights = terms.curvatures.clone();
    for (int row = 0; row < weights.length && likelihood.isRobust(); row++) {
      double secant = terms.scores[row] / (peaks[row] - field[row]);
      if (secant > weights[row] && Double.isFinite(secant)) {
        weights[row] += fraction * (secant - weights[row]);
      }
    }
    return weights;
  }

  /** With Gaussian noise the first solve is the mode, but for rounding, which this takes out. */
  private LaplacePosterior refine(State start, JointFactor factor) {
    State state = start;
    for (int step = 0; step < 5; step++) {
      double[] direction = factor.solve(state.gradient);
      if (!(Matrices.dot(direction, state.gradient) > FAINT * FAINT)) {
        break;
      }
      state = new State(Columns.plus(state.joint, 1, direction));
    }
    return new LaplacePosterior(likelihood, factor, state, true);
  }

  private Optional<LaplacePosterior> climb(State start, JointFactor first) {
    State state = start;
    JointFactor factor = first;
    double damping = 1;
    double gain = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
      Work.checkInterrupt();
      double[] weights = damped(state.field, state.terms, damping);
      if (step > 0 && gain > 1) {
        factor = JointFactor.of(system, prior, weights).orElse(factor);
      }
      double[] direction = factor.solve(state.gradient, weights, gain > 1 ? 0.1 : 1e-3);
      double before = gain;
      gain = Matrices.dot(direction, state.gradient);
      if (!(gain > CONVERGED) || (gain < FAINT && gain > 0.9 * before)) {
        break;
      }
      double length = 1;
      State next = new State(Columns.plus(state.joint, length, direction));
      while (gain >= FAINT && !(next.logDensity > state.logDensity) && length > 1e-12) {
        length /= 4;
        next = new State(Columns.plus(state.joint, length, direction));
      }
      if (gain >= FAINT && !(next.logDensity > state.logDensity)) {
        break;
      }
      damping = length == 1 ? damping / 4 : Math.min(1, Math.max(0.01, 16 * damping));
      state = next;
    }
    State mode = state;
    boolean converged = gain < FAINT * Math.max(1, 1e-7 * Math.abs(mode.logDensity));
    return JointFactor.of(system, prior, mode.terms.weights)
        .map(last -> new LaplacePosterior(likelihood, last, mode, converged));
  }
}
