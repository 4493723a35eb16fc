package dev.beltrami.inference.internal.variational;

import dev.beltrami.BeltramiException;
import dev.beltrami.Progress;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.inference.internal.method.TrainingPlan;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.FactoredGram;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.optimize.Adam;
import dev.beltrami.inference.internal.search.LengthAxis;
import dev.beltrami.inference.internal.search.SearchSpace;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Climbs the variational bound by Adam, in the parameters and the places of the inducing points,
 * while natural gradient steps keep the distribution near its best. Whenever the bound levels off
 * the learning rate is cut, and the third time training has converged.
 */
final class StochasticTraining {
  private static final int MOST_HALVINGS = 40;
  private static final int PLATEAUS = 3;
  private static final double NATURAL_STEP = 0.1;

  /** Inducing points may come close on their way, and gradients pass through K_uu⁻¹ twice. */
  private static final double JITTER = 1e-8;

  private final Problem problem;
  private final TrainingPlan plan;
  private final SearchSpace space;
  private final RandomGenerator random;
  private final int[] order;
  private final int batchSize;

  /** The size of a step along each frame vector. Empty if the inducing points stay. */
  private final double[] spacings;

  private int next;
  private int steps;
  private double[] vector;
  private Probe inducing;

  /** With all the data in every step: the factors so far. */
  private @Nullable Sites sites;

  /** On mini-batches: the distribution so far, with the inducing variables that it is about. */
  private @Nullable Carried last;

  private record Carried(InducingDistribution q, FactoredGram gram) {}

  private final Adam forParameters;
  private final Adam forPoints;

  StochasticTraining(Problem problem, InducingMethod method, SearchSpace space, double[] start) {
    this.problem = problem;
    this.space = space;
    plan = method.plan();
    random = Seeds.generator(space.options.seed());
    order = IntStream.range(0, problem.data().size()).toArray();
    batchSize = Math.min(order.length, plan.batchSize().orElse(order.length));
    next = order.length;
    vector = start;
    inducing = method.inducing();
    spacings =
        plan.movesPoints() ? spacings(inducing.points(), problem.scale().points()) : new double[0];
    forParameters = new Adam(start.length);
    forPoints = new Adam(inducing.points().size() * spacings.length);
  }

  /**
   * The distance between neighbouring points, in each factor of a product, whose units may differ.
   */
  private static double[] spacings(Points points, Points observed) {
    Optional<Factored> product =
        points.manifold().capability(Factored.class).filter(whole -> whole.factors().size() > 1);
    if (product.isPresent()) {
      return IntStream.range(0, product.get().factors().size())
          .mapToObj(
              factor ->
                  spacings(
                      product.get().project(points, factor),
                      product.get().project(observed, factor)))
          .flatMapToDouble(Arrays::stream)
          .toArray();
    }
    Manifold manifold = points.manifold();
    Points some = points.select(ObservedData.evenly(points.size(), 8));
    double spacing =
        LengthAxis.nearest(manifold.distances(some, points))
            .average()
            .orElseGet(() -> LengthAxis.extent(manifold.distances(some, observed)).orElse(0));
    // Where all points coincide in a factor there is nowhere to go, and any small step will do.
    return Columns.filled(manifold.dimension(), spacing > 0 ? spacing : Double.MIN_NORMAL);
  }

  /** Returns whether it converged. */
  boolean run(Progress progress) {
    // Whole passes over the data, where that is affordable, so that windows see the same
    // observations.
    int perPass = order.length / batchSize;
    int window =
        perPass == 1 ? 25 : perPass > 200 ? 200 : perPass * (int) Math.ceil(100.0 / perPass);
    double rate = plan.learningRate();
    double before = Double.NEGATIVE_INFINITY;
    double sum = 0;
    int plateaus = 0;
    while (steps < plan.steps()) {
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
    Elbo elbo = new Elbo(problem, space.model(vector), inducing, JITTER, nextBatch());
    boolean wholeData = batchSize == order.length;
    Elbo.State state =
        wholeData || last == null
            ? SiteIteration.optimize(elbo, Optional.ofNullable(sites)).state()
            : elbo.at(last.q.carried(last.gram, elbo.gram));
    double objective = state.value() + space.logHyperprior(vector);
    ElboGradient gradient = new ElboGradient(elbo, state, space.names, spacings);
    if (!DoubleStream.concat(Arrays.stream(gradient.inParameters), Arrays.stream(gradient.inPoints))
        .allMatch(Double::isFinite)) {
      throw new BeltramiException(
          "Training diverged at step "
              + steps
              + ". Lower the learning rate, or start from a variance and a length scale that suit the data.");
    }
    if (wholeData) {
      sites = state.target;
    } else {
      last = new Carried(improved(elbo, state), elbo.gram);
    }
    vector =
        space.clamp(
            Columns.plus(
                vector,
                1,
                forParameters.step(space.gradient(vector, gradient.inParameters), rate)));
    if (spacings.length > 0) {
      TangentFrames frames =
          inducing.points().manifold().require(TangentFrames.class, "Moving inducing points");
      inducing =
          inducing.at(
              frames.move(
                  inducing.points(),
                  timesSpacing(forPoints.step(timesSpacing(gradient.inPoints), rate))));
    }
    return objective;
  }

  private double[] timesSpacing(double[] components) {
    return IntStream.range(0, components.length)
        .mapToDouble(entry -> components[entry] * spacings[entry % spacings.length])
        .toArray();
  }

  /** After a natural gradient step that does not lower the bound, if there is one. */
  private static InducingDistribution improved(Elbo elbo, Elbo.State state) {
    return IntStream.range(0, MOST_HALVINGS)
        .mapToObj(
            halving -> state.q.natural.towards(state.aim(), Math.scalb(NATURAL_STEP, -halving)))
        .flatMap(natural -> InducingDistribution.of(natural).stream())
        .filter(q -> elbo.at(q).isNoWorseThan(state))
        .findFirst()
        .orElse(state.q);
  }

  /** Without replacement, by one stretch of a Fisher–Yates shuffle. */
  private ObservedData nextBatch() {
    if (batchSize == order.length) {
      return problem.data();
    }
    int from = next + batchSize > order.length ? 0 : next;
    for (next = from; next < from + batchSize; next++) {
      int other = random.nextInt(next, order.length);
      int chosen = order[other];
      order[other] = order[next];
      order[next] = chosen;
    }
    return problem.data().select(Arrays.copyOfRange(order, from, next));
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
