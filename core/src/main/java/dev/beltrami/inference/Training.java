package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Progress;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Climbs the variational bound by Adam, in the parameters and the places of the inducing points,
 * while natural gradient steps keep the belief near its best. Whenever the bound levels off the
 * learning rate is cut, and the third time training has converged.
 */
final class Training {
  private static final int PLATEAUS = 3;
  private static final double NATURAL_STEP = 0.1;

  /** Inducing points may come close on their way, and gradients pass through K_uu⁻¹ twice. */
  private static final double JITTER = 1e-8;

  private final Problem problem;
  private final SearchSpace space;
  private final RandomGenerator random;
  private final int[] order;
  private final int batchSize;

  /** The typical distance between inducing points, which scales their steps. Zero if they stay. */
  private final double spacing;

  private int next;
  private int steps;
  private double[] vector;
  private Probe inducing;
  private Belief belief;

  /** What the belief is about. */
  private @Nullable Anchors anchors;

  private final Adam forParameters;
  private final Adam forPoints;

  Training(Problem problem, SearchSpace space, double[] start) {
    this.problem = problem;
    this.space = space;
    random = Seeds.generator(problem.settings.seed);
    order = IntStream.range(0, problem.observations().size()).toArray();
    batchSize = Math.min(order.length, problem.method.batchSize);
    next = order.length;
    vector = start;
    inducing = problem.method.inducing();
    belief = Belief.standard(inducing.rows());
    Manifold manifold = inducing.points().manifold();
    spacing = problem.method.moving ? spacing(inducing.points(), problem.spread) : 0;
    forParameters = new Adam(start.length);
    forPoints = new Adam(spacing > 0 ? inducing.points().size() * manifold.dimension() : 0);
  }

  /** The mean distance from a few of the points to their nearest neighbours. */
  private static double spacing(Points points, Spread spread) {
    DMatrixRMaj distances =
        points.manifold().distances(points.select(Spread.evenly(points.size(), 8)), points);
    return IntStream.range(0, distances.numRows)
        .mapToObj(
            row ->
                Arrays.stream(Matrices.rowsOf(distances, row, row + 1).data)
                    .filter(distance -> distance > 0 && Double.isFinite(distance))
                    .min())
        .flatMapToDouble(OptionalDouble::stream)
        .average()
        .orElseGet(() -> spread.extent(points.manifold()));
  }

  /** Returns whether it converged. */
  boolean run(Progress progress) {
    // Whole passes over the data, where that is affordable, so that windows see the same
    // observations.
    int perPass = order.length / batchSize;
    int window =
        perPass == 1 ? 25 : perPass > 200 ? 200 : perPass * (int) Math.ceil(100.0 / perPass);
    double rate = problem.method.learningRate;
    double before = Double.NEGATIVE_INFINITY;
    double sum = 0;
    int plateaus = 0;
    while (steps < problem.method.steps) {
      sum += step(rate);
      progress.advance(1);
      if (++steps % window == 0) {
        if (sum / window < before + 1e-4 * order.length) {
          rate /= 3;
          if (++plateaus == PLATEAUS) {
            return true;
          }
        }
        before = sum / window;
        sum = 0;
      }
    }
    return false;
  }

  /** Returns the estimate of the objective before the step. */
  private double step(double rate) {
    Bound bound = problem.bound(space.model(vector), inducing, JITTER, nextBatch());
    belief = anchors == null ? belief : belief.carried(anchors, bound.anchors);
    anchors = bound.anchors;
    boolean wholeData = batchSize == order.length;
    Bound.State state = wholeData || steps == 0 ? bound.optimize(belief).state() : bound.at(belief);
    double objective = state.value() + space.logHyperprior(vector);
    BoundGradient gradient = new BoundGradient(bound, state, space.names, spacing);
    if (!DoubleStream.concat(Arrays.stream(gradient.inParameters), Arrays.stream(gradient.inPoints))
        .allMatch(Double::isFinite)) {
      throw new BeltramiException(
          "Training diverged at step "
              + steps
              + ". Lower the learning rate, or start nearer to the data's scale.");
    }
    belief = wholeData ? state.belief : state.improve(NATURAL_STEP).orElse(state).belief;
    double[] change = forParameters.step(space.gradient(vector, gradient.inParameters), rate);
    Arrays.setAll(change, index -> vector[index] + change[index]);
    vector = space.clamp(change);
    if (spacing > 0) {
      TangentFrames frames =
          inducing.points().manifold().require(TangentFrames.class, "Moving inducing points");
      double[] scaled = Arrays.stream(gradient.inPoints).map(slope -> slope * spacing).toArray();
      inducing =
          inducing.at(frames.move(inducing.points(), forPoints.step(scaled, rate * spacing)));
    }
    return objective;
  }

  /** Without replacement, by one stretch of a Fisher–Yates shuffle. */
  private Observations nextBatch() {
    if (batchSize == order.length) {
      return problem.observations();
    }
    int from = next + batchSize > order.length ? 0 : next;
    for (next = from; next < from + batchSize; next++) {
      int other = random.nextInt(next, order.length);
      int chosen = order[other];
      order[other] = order[next];
      order[next] = chosen;
    }
    return problem.observations().select(Arrays.copyOfRange(order, from, next));
  }

  double[] vector() {
    return vector;
  }

  Probe inducing() {
    return inducing;
  }

  int steps() {
    return steps;
  }
}
