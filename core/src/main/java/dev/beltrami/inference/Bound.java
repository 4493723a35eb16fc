package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The variational lower bound on the evidence, Σ E log p(y | f) − KL(q ‖ prior), for one model, one
 * set of inducing variables u = L v and one set of observations, as a function of the belief q
 * about v.
 */
final class Bound {
  private static final int MOST_ITERATIONS = 500;
  private static final int MOST_HALVINGS = 40;

  /** The projections of the data are kept if they have no more entries than this. */
  private static final long MOST_KEPT = 1 << 24;

  private final DenseAlgebra algebra = Dense.algebra();
  final Model model;
  final Anchors anchors;

  /** How many observations each one here stands for: above 1 in a mini-batch. */
  final double weight;

  private final Likelihood likelihood;
  private final Observations data;
  private final double leastNoise;
  private final List<Supplier<Batch>> batches = new ArrayList<>();

  Bound(
      Model model,
      Likelihood likelihood,
      Anchors anchors,
      Observations data,
      double weight,
      double leastNoise) {
    this.model = model;
    this.likelihood = likelihood;
    this.anchors = anchors;
    this.data = data;
    this.weight = weight;
    this.leastNoise = leastNoise;
    data.batches(anchors.size()).forEach(block -> batches.add(() -> new Batch(block.get())));
    if ((long) data.rows() * anchors.size() <= MOST_KEPT) {
      List<Supplier<Batch>> kept = new ArrayList<>();
      forEachBatch(batch -> () -> kept.add(() -> batch));
      batches.clear();
      batches.addAll(kept);
    }
  }

  static Anchors inducing(Model model, Probe inducing, double leastJitter) {
    return new Anchors(model.kernel(), List.of(inducing), new double[inducing.rows()], leastJitter);
  }

  /** Some observations, as f = mean + Aᵀv + an independent remainder. */
  final class Batch {
    final Observations.Block block;
    final DMatrixRMaj projection;
    private final double[] remainder;

    private Batch(Observations.Block block) {
      this.block = block;
      projection = anchors.whiten(block.probe);
      double[] explained = Field.columnSquares(projection);
      remainder = model.kernel().diagonal(block.probe);
      Arrays.setAll(remainder, row -> Math.max(0, remainder[row] - explained[row]));
    }

    double[] means(Belief belief) {
      return algebra.multiply(projection, true, Matrices.column(belief.mean), false).data;
    }

    List<Likelihood.Expectation> expectations(Belief belief, double[] means) {
      double[] variances = Field.columnSquares(algebra.solve(belief.lower, false, projection));
      return IntStream.range(0, means.length)
          .mapToObj(
              row ->
                  likelihood.expectation(
                      block.values[row],
                      means[row] + block.mean(row, model.mean()),
                      variances[row] + remainder[row],
                      noise(block, row)))
          .toList();
    }
  }

  double noise(Observations.Block block, int row) {
    return Math.max(leastNoise, block.noise(row, model.noise()));
  }

  boolean isNoiseRaised() {
    return model.noise() < leastNoise;
  }

  Optional<String> noiseJitter() {
    boolean raised =
        likelihood.hasNoise()
            && Arrays.stream(data.byRow(block -> row -> block.noise(row, model.noise())))
                .anyMatch(noise -> noise < leastNoise);
    return raised ? Optional.of(Spread.describeLeastNoise(leastNoise)) : Optional.empty();
  }

  /**
   * Works on the batches on every core. What the work returns is run on this thread and in order,
   * so that sums do not depend on the cores.
   */
  void forEachBatch(Function<Batch, Runnable> work) {
    int perRound = 4 * Runtime.getRuntime().availableProcessors();
    for (int start = 0; start < batches.size(); start += perRound) {
      Work.checkInterrupt();
      List<Supplier<Batch>> round =
          batches.subList(start, Math.min(batches.size(), start + perRound));
      Runnable[] results = new Runnable[round.size()];
      IntConsumer task = index -> results[index] = work.apply(round.get(index).get());
      if (batches.size() == 1) {
        task.accept(0);
      } else {
        algebra.withoutThreads(() -> Work.forEach(results.length, task));
      }
      Arrays.stream(results).forEach(Runnable::run);
    }
  }

  /** The bound at a belief, and the natural parameters that its natural gradient points to. */
  final class State {
    final Belief belief;
    private double value;
    private final DMatrixRMaj precision;
    private final DMatrixRMaj shift;

    private State(Belief belief) {
      this.belief = belief;
      value = -belief.divergence();
      precision = CommonOps_DDRM.identity(anchors.size());
      shift = new DMatrixRMaj(anchors.size(), 1);
      forEachBatch(this::add);
    }

    /** Each observation acts as a normal factor with precision −2 ∂E/∂variance. */
    private Runnable add(Batch batch) {
      double[] means = batch.means(belief);
      List<Likelihood.Expectation> terms = batch.expectations(belief, means);
      double[] precisions =
          terms.stream().mapToDouble(term -> -2 * weight * term.inVariance()).toArray();
      double[] shifts =
          IntStream.range(0, means.length)
              .mapToDouble(row -> weight * terms.get(row).inMean() + precisions[row] * means[row])
              .toArray();
      DMatrixRMaj ownPrecision =
          algebra.multiply(
              Matrices.scaleColumns(batch.projection, precisions), false, batch.projection, true);
      DMatrixRMaj ownShift = CommonOps_DDRM.mult(batch.projection, Matrices.column(shifts), null);
      double sum = terms.stream().mapToDouble(Likelihood.Expectation::value).sum();
      return () -> {
        value += weight * sum;
        CommonOps_DDRM.addEquals(precision, ownPrecision);
        CommonOps_DDRM.addEquals(shift, ownShift);
      };
    }

    double value() {
      return value;
    }

    /**
     * The C for which the bound changes by tr(XᵀC) when the belief is {@linkplain Belief#carried
     * carried} by the map I + X. It is zero at the best belief.
     */
    DMatrixRMaj inCarrying() {
      DMatrixRMaj covariance = algebra.inverse(belief.lower);
      DMatrixRMaj mean = Matrices.column(belief.mean);
      DMatrixRMaj inMean = CommonOps_DDRM.subtract(shift, algebra.multiply(precision, mean), null);
      // The bound's slope in the covariance is half of this difference of precisions.
      DMatrixRMaj both =
          algebra.multiply(CommonOps_DDRM.subtract(belief.precision, precision, null), covariance);
      CommonOps_DDRM.multAddTransB(inMean, mean, both);
      DMatrixRMaj slope = CommonOps_DDRM.subtract(algebra.multiply(covariance, both), both, null);
      CommonOps_DDRM.multAddTransB(mean, algebra.multiply(covariance, inMean), slope);
      return slope;
    }

    /**
     * A natural gradient step of at most this length that does not lower the bound, if there is
     * one.
     */
    Optional<State> improve(double length) {
      for (int halving = 0; halving < MOST_HALVINGS; halving++) {
        Optional<State> next =
            belief.towards(precision, shift.data, Math.scalb(length, -halving)).map(State::new);
        if (next.isPresent() && next.get().value >= value - tolerance()) {
          return next;
        }
      }
      return Optional.empty();
    }

    private double tolerance() {
      return 1e-12 * (Math.abs(value) + weight * data.rows());
    }
  }

  State at(Belief belief) {
    return new State(belief);
  }

  record Optimum(State state, boolean converged) {}

  /** The best belief, from a guess. With Gaussian noise one whole step reaches it from anywhere. */
  Optimum optimize(Belief guess) {
    State state = at(guess);
    if (!Double.isFinite(state.value)) {
      throw new BeltramiException(
          "The "
              + likelihood
              + " likelihood overflows under the prior "
              + model.kernel()
              + ". Lower its variance.");
    }
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      State next = state.improve(1).orElse(state);
      if (likelihood.isGaussian() || next.value - state.value <= state.tolerance()) {
        return new Optimum(next, true);
      }
      state = next;
    }
    return new Optimum(state, false);
  }
}
