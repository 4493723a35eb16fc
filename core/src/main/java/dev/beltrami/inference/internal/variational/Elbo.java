package dev.beltrami.inference.internal.variational;

import dev.beltrami.Work;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.likelihood.Expectation;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.FactoredGram;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Marginals;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * The evidence lower bound, Σ E log p(y | f) − KL(q ‖ prior), for one model and one set of
 * observations. It is a function of the normal distribution q of w = (v, β), where L v are the
 * inducing variables and β are the trend's coefficients.
 */
final class Elbo {
  /** The projections of the data are kept if they have no more entries than this. */
  private static final long MOST_KEPT = 1 << 24;

  /** A precision above this loses the prior's digits when it is summed, as huge counts make it. */
  private static final double STIFF = 1e10;

  /** Below this condition number, the identity in {@link State#trace} keeps its digits. */
  private static final double WELL_CONDITIONED = 1e5;

  private final DenseAlgebra algebra = Dense.algebra();
  final Problem problem;
  final Hyperparameters model;
  final FactoredGram gram;
  final ObservedData data;

  /** How many observations each one here stands for: above 1 in a mini-batch. */
  final double weight;

  /** The prior precision of each entry of w. */
  final double[] prior;

  /**
   * The inducing points by their coordinates, if an observation at one of them shares its jitter.
   * Otherwise the jitter would hide a part of the field from it, which a huge count would feel.
   */
  private final Map<List<Double>, Integer> jittered = new HashMap<>();

  private final List<Supplier<Batch>> batches = new ArrayList<>();

  /** The bound on all of a problem's data, as estimated from some of them. */
  Elbo(
      Problem problem,
      Hyperparameters model,
      Probe inducing,
      double leastJitter,
      ObservedData data) {
    this.problem = problem;
    this.model = model;
    this.data = data;
    gram =
        new FactoredGram(
            model.kernel(), List.of(inducing), new double[inducing.rows()], leastJitter);
    weight = problem.size() / (double) Math.max(1, data.size());
    // A subset may say nothing of a coefficient, so there its prior is wide and not flat.
    double ofTrend = weight > 1 || problem.isPart() ? 0.01 / problem.meanSquare() : 0;
    prior =
        IntStream.range(0, gram.size() + problem.design().size())
            .mapToDouble(row -> row < gram.size() ? 1 : ofTrend)
            .toArray();
    boolean sharesJitter =
        gram.jitter > 0
            && !model.likelihood().hasNoise()
            && inducing.operator() == Probe.Operator.VALUE;
    for (int point = 0; sharesJitter && point < gram.size(); point++) {
      jittered.put(InducingMethod.place(inducing.points(), point), point);
    }
    data.pieces(gram.size()).forEach(piece -> batches.add(() -> new Batch(piece)));
    if ((long) data.rows() * gram.size() <= MOST_KEPT) {
      List<Supplier<Batch>> kept = new ArrayList<>();
      forEachBatch(batch -> () -> kept.add(() -> batch));
      batches.clear();
      batches.addAll(kept);
    }
  }

  /** Some observations, as f = mean + Aᵀw + an independent remainder. */
  final class Batch {
    final Block block;
    final int firstRow;
    final DMatrixRMaj projection;
    final double[] remainder;
    private final IntFunction<Conditional> laws;

    private Batch(ObservedData.Piece piece) {
      block = piece.block().get();
      firstRow = piece.firstRow();
      laws = laws(block);
      projection = algebra.solve(gram.lower, false, withInducing(model.kernel()));
      double[] explained = Columns.squares(projection);
      remainder = model.kernel().diagonal(block.probe);
      // A huge count would feel even the rounding in a remainder.
      double ignored = model.likelihood().hasNoise() ? 0 : 1e-14;
      Arrays.setAll(remainder, row -> Math.max(0, remainder[row] * (1 - ignored) - explained[row]));
      if (prior.length > gram.size()) {
        projection.reshape(prior.length, projection.numCols, true);
        CommonOps_DDRM.insert(
            Matrices.transpose(problem.design().at(block.probe)), projection, gram.size(), 0);
      }
    }

    /** A covariance between the inducing variables and these observations. */
    DMatrixRMaj withInducing(Covariance covariance) {
      DMatrixRMaj matrix = covariance.matrix(gram.probes.get(0), block.probe);
      for (int column = 0; column < matrix.numCols && !jittered.isEmpty(); column++) {
        Integer row = jittered.get(InducingMethod.place(block.probe.points(), column));
        if (row != null) {
          matrix.set(row, column, matrix.get(row, column) * (1 + gram.jitter));
        }
      }
      return matrix;
    }

    /** A diag(τ) Aᵀ. Without negative τ it is a Gram matrix, which takes half the work. */
    DMatrixRMaj outerProducts(double[] precisions) {
      if (Arrays.stream(precisions).allMatch(precision -> precision == 0)) {
        return Matrices.zeros(prior.length, prior.length);
      } else if (Arrays.stream(precisions).anyMatch(precision -> precision < 0)) {
        return algebra.multiply(
            Matrices.scaleColumns(projection, precisions), false, projection, true);
      }
      DMatrixRMaj rows = Matrices.transpose(projection);
      CommonOps_DDRM.multRows(Arrays.stream(precisions).map(Math::sqrt).toArray(), rows);
      return algebra.gram(rows);
    }

    /** The mean and variance of Aᵀw. */
    Marginals marginals(InducingDistribution q) {
      Marginals marginals = new Marginals(remainder.length);
      CommonOps_DDRM.multTransA(
          projection, Matrices.column(q.mean), Matrices.column(marginals.means));
      double[] variances = Columns.squares(algebra.solve(q.lower, false, projection));
      System.arraycopy(variances, 0, marginals.variances, 0, variances.length);
      return marginals;
    }

    Expectation expectation(int row, double mean, double variance) {
      return laws.apply(row)
          .expectation(
              block.values[row],
              mean + block.mean(row, problem.centre(model)),
              variance + remainder[row]);
    }
  }

  IntFunction<Conditional> laws(Block block) {
    return block.laws(model, problem.leastNoise());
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

  /** The natural parameters of the prior times the factors. */
  NaturalParameters product(Sites sites) {
    return product(prior, sites);
  }

  private NaturalParameters product(double[] diagonal, Sites sites) {
    DMatrixRMaj precision = CommonOps_DDRM.diag(diagonal);
    DMatrixRMaj shift = Matrices.zeros(prior.length, 1);
    forEachBatch(
        batch -> {
          double[] precisions = new double[batch.remainder.length];
          double[] shifts = new double[precisions.length];
          Arrays.setAll(precisions, row -> weight * sites.precision(batch.firstRow + row));
          Arrays.setAll(shifts, row -> weight * sites.shift(batch.firstRow + row));
          DMatrixRMaj ownPrecision = batch.outerProducts(precisions);
          DMatrixRMaj ownShift =
              CommonOps_DDRM.mult(batch.projection, Matrices.column(shifts), null);
          return () -> {
            CommonOps_DDRM.addEquals(precision, ownPrecision);
            CommonOps_DDRM.addEquals(shift, ownShift);
          };
        });
    return new NaturalParameters(precision, shift);
  }

  /**
   * The bound at the prior times some factors, if that is a distribution and the bound is finite.
   */
  Optional<State> at(Sites sites) {
    NaturalParameters natural = product(sites);
    boolean isStiff =
        !model.likelihood().hasNoise()
            && CommonOps_DDRM.elementMax(natural.precision()) > STIFF
            && IntStream.range(0, sites.size).allMatch(row -> sites.precision(row) >= 0);
    return (isStiff
            ? triangle(sites).map(own -> InducingDistribution.ofTriangle(natural, own))
            : InducingDistribution.of(natural))
        .map(q -> new State(q, sites))
        .filter(state -> Double.isFinite(state.value));
  }

  /** The QR factor of the rows (√prior, 0) and (√τ Aᵀ, η / √τ), which never squares them. */
  private Optional<DMatrixRMaj> triangle(Sites sites) {
    int columns = prior.length + 1;
    DMatrixRMaj triangle =
        CommonOps_DDRM.diag(Arrays.copyOf(Arrays.stream(prior).map(Math::sqrt).toArray(), columns));
    forEachBatch(
        batch ->
            () -> {
              DMatrixRMaj rows = Matrices.zeros(batch.remainder.length + columns, columns);
              for (int row = 0; row < batch.remainder.length; row++) {
                double root = Math.sqrt(weight * sites.precision(batch.firstRow + row));
                for (int column = 0; column < prior.length; column++) {
                  rows.set(row, column, root * batch.projection.get(column, row));
                }
                rows.set(
                    row,
                    prior.length,
                    root == 0 ? 0 : weight * sites.shift(batch.firstRow + row) / root);
              }
              CommonOps_DDRM.insert(triangle, rows, batch.remainder.length, 0);
              QRDecomposition<DMatrixRMaj> factors = DecompositionFactory_DDRM.qr();
              factors.decompose(rows);
              factors.getR(triangle, true);
            });
    return Optional.of(triangle).filter(own -> !MatrixFeatures_DDRM.hasUncountable(own));
  }

  State at(InducingDistribution q) {
    return new State(q, null);
  }

  /** The bound at a distribution, and the factors that its natural gradient points to. */
  final class State {
    final InducingDistribution q;
    final Marginals marginals = new Marginals(data.rows());

    /** Each observation acts as a normal factor with precision −2 ∂E/∂variance. */
    final Sites target = new Sites(new double[2 * data.rows()]);

    private double value;
    private @Nullable NaturalParameters aim;

    /** The factors that q is made of, if they are known. */
    private final @Nullable Sites sites;

    private State(InducingDistribution q, @Nullable Sites sites) {
      this.sites = sites;
      this.q = q;
      forEachBatch(this::add);
      value -= q.divergence(prior, gram.size(), trace());
    }

    /** The precision is the prior's plus Σ τ a aᵀ, so this is its order less Σ τ Var(aᵀw). */
    private double trace() {
      return sites != null && q.condition() < WELL_CONDITIONED
          ? prior.length - weight * Matrices.dot(marginals.variances, sites.numbers)
          : q.trace(prior);
    }

    private Runnable add(Batch batch) {
      Marginals own = batch.marginals(q);
      double[] terms = new double[own.means.length];
      for (int row = 0, place = batch.firstRow; row < terms.length; row++, place++) {
        Expectation term = batch.expectation(row, own.means[row], own.variances[row]);
        terms[row] = term.value();
        target.set(place, -2 * term.inVariance(), own.means[row], term.inMean());
        marginals.means[place] = own.means[row];
        marginals.variances[place] = own.variances[row];
      }
      return () -> value += weight * Arrays.stream(terms).sum();
    }

    double value() {
      return value;
    }

    /** Where a whole natural gradient step leads. */
    synchronized NaturalParameters aim() {
      if (aim == null) {
        aim = product(target);
      }
      return aim;
    }

    /** The precision of q less that of its {@link #aim}. */
    DMatrixRMaj excessPrecision() {
      return sites == null
          ? CommonOps_DDRM.subtract(q.natural.precision(), aim().precision(), null)
          : product(
                  new double[prior.length],
                  new Sites(Columns.plus(sites.numbers, -1, target.numbers)))
              .precision();
    }

    /** Whether the bound is as high as at another state, as far as rounding lets one tell. */
    boolean isNoWorseThan(State other) {
      return value >= other.value - 1e-11 * (Math.abs(other.value) + 100 * weight * data.rows());
    }
  }
}
