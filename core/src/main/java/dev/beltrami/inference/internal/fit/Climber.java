package dev.beltrami.inference.internal.fit;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Progress;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.optimize.Derivatives;
import dev.beltrami.inference.internal.optimize.Lbfgs;
import dev.beltrami.inference.internal.optimize.ShiftedLogarithm;
import dev.beltrami.inference.internal.search.SearchSpace;
import dev.beltrami.inference.internal.search.Starts;
import dev.beltrami.linalg.Dense;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs L-BFGS on one solver's evidence, from one start after another, and keeps the optima. */
final class Climber {
  /** A later run wins only by more than this, so that rounding does not choose between equals. */
  private static final double TIE = 1e-6;

  /** A start is dropped if it lies so far below the best optimum, for each observation. */
  private static final double HOPELESS = 0.03;

  private static final int PATIENCE = 8;

  /** Up to this order the back end's threads gain nothing, and spin while ours fill matrices. */
  private static final int SMALL_ORDER = 400;

  /**
   * Above this order a solution is kept no longer than it must be, and rounding hides small gains.
   */
  private static final int HUGE_ORDER = 20_000;

  /**
   * What a precise run may leave to be gained, in log evidence: up to the small order, and above.
   */
  private static final double FINE = 1e-9;

  private static final double COSTLY = 1e-6;

  /** The same above the huge order, for each row of the matrix. */
  private static final double COARSE = 1e-8;

  private final Solver solver;
  private final SearchSpace space;
  private final Lbfgs.Tolerance tolerance;

  /** Whether runs treat a small noise linearly, which needs its derivative all the way to zero. */
  private final boolean shiftsNoise;

  private final Progress progress;
  private final Map<Lbfgs.Result, Ascent> optima = new LinkedHashMap<>();
  private Lbfgs.@Nullable Result best;
  private @Nullable BeltramiException failure;

  /** The point that the present run has reached, and the end of the best run if memory allows. */
  private @Nullable Trial latest;

  /** A start that was ranked last is often the one that is climbed. */
  private Lbfgs.@Nullable Point lastRanked;

  private SoftReference<Trial> ofBest = new SoftReference<>(null);
  private double[] warmStartOfBest = {};
  private double[] warmStartOfLatest = {};

  private static final class Trial {
    final double[] at;
    final Solution solution;

    Trial(double[] at, Solution solution) {
      this.at = at;
      this.solution = solution;
    }
  }

  /** A run has converged when it could gain less log evidence than the tolerance. */
  Climber(Solver solver, SearchSpace space, double tolerance, Progress progress) {
    this(solver, space, new Lbfgs.Tolerance(tolerance, ragged(solver)), false, progress);
  }

  private Climber(
      Solver solver,
      SearchSpace space,
      Lbfgs.Tolerance tolerance,
      boolean shiftsNoise,
      Progress progress) {
    this.solver = solver;
    this.space = space;
    this.tolerance = tolerance;
    this.shiftsNoise = shiftsNoise;
    this.progress = progress;
  }

  /** For the runs that end a fit, which go as far as their cost and rounding allow. */
  static Climber precise(Solver solver, SearchSpace space, Progress progress) {
    int order = solver.order();
    double tolerance = order > HUGE_ORDER ? COARSE * order : order > SMALL_ORDER ? COSTLY : FINE;
    return new Climber(solver, space, tolerance, progress);
  }

  /**
   * For a method of which every pass over the data counts.
   *
   * @param gain what a step may still promise, for each observation
   * @param flat how large a derivative may then be, for each observation
   */
  static Climber frugal(
      Solver solver, SearchSpace space, double gain, double flat, Progress progress) {
    long size = solver.problem().size();
    return new Climber(
        solver,
        space,
        new Lbfgs.Tolerance(gain * size, flat * size, Math.max(1e-3, 1e-5 * size), ragged(solver)),
        solver.problem().likelihood().isGaussian()
            && space.names.contains(Hyperparameters.NOISE)
            && space.options.hyperpriors().isEmpty(),
        progress);
  }

  private static double ragged(Solver solver) {
    return Math.max(0.5, 2e-3 * solver.problem().size());
  }

  /** Minus the log evidence and hyperpriors. Parameters that cannot be used are infinitely bad. */
  private Lbfgs.Point evaluate(double[] vector, List<String> differentiated) {
    if (lastRanked != null && Arrays.equals(lastRanked.at, vector)) {
      Lbfgs.Point known = lastRanked;
      lastRanked = null;
      return known;
    }
    lastRanked = null;
    progress.advance(1);
    if (solver.order() > HUGE_ORDER) {
      // There may be no room for two such solutions. The best is found again if it is needed.
      latest = null;
      ofBest.clear();
    }
    try {
      Solution solution = solver.trial(space.model(vector), warmStartOfLatest, differentiated);
      return new Lbfgs.Point(
          vector,
          -solution.logEvidence() - space.logHyperprior(vector),
          () -> {
            latest = new Trial(vector, solution);
            warmStartOfLatest = solution.warmStart();
            return space.ofLoss(vector, solution.derivatives(space.names));
          });
    } catch (BeltramiException unusable) {
      failure = unusable;
      return new Lbfgs.Point(
          vector,
          Double.POSITIVE_INFINITY,
          () -> new Derivatives(new double[vector.length], Optional.empty()));
    }
  }

  double loss(double[] vector) {
    Lbfgs.Point point = withSuitableThreads(() -> evaluate(vector, List.of()));
    lastRanked = point;
    return point.value;
  }

  <T> T withSuitableThreads(Supplier<T> work) {
    if (solver.order() > SMALL_ORDER) {
      return work.get();
    }
    List<T> result = new ArrayList<>();
    Dense.algebra().withoutThreads(() -> result.add(work.get()));
    return result.get(0);
  }

  double[] bestOf(List<double[]> vectors) {
    return vectors.get(ascending(losses(vectors)).get(0));
  }

  /** For ranking, which one vector alone does not need. */
  private double[] losses(List<double[]> vectors) {
    return vectors.size() == 1 ? new double[1] : vectors.stream().mapToDouble(this::loss).toArray();
  }

  private static List<Integer> ascending(double[] losses) {
    return IntStream.range(0, losses.length)
        .boxed()
        .sorted(Comparator.comparingDouble(index -> losses[index]))
        .toList();
  }

  /** The optimum that a start leads to. It is the same object as before if that is a known one. */
  Lbfgs.Result climb(double[] start) {
    return climb(start, Double.POSITIVE_INFINITY);
  }

  /** The same, but the run is given up if its loss is still above a rival's after some steps. */
  Lbfgs.Result climb(double[] start, double rival) {
    Ascent ascent = new Ascent();
    Predicate<Lbfgs.Point> isKnown =
        point -> {
          ascent.add(point.at, point.value);
          return known(ascent).isPresent() || (ascent.steps() > PATIENCE && point.value > rival);
        };
    Lbfgs.Result result = withSuitableThreads(() -> minimize(start, isKnown));
    Trial reached = latest;
    double[] warmStart = warmStartOfLatest;
    latest = null;
    warmStartOfLatest = new double[0];
    Optional<Lbfgs.Result> known = Double.isFinite(result.value) ? known(ascent) : Optional.empty();
    if (known.isPresent()) {
      return known.get();
    }
    if (result.converged) {
      optima.put(result, ascent);
    }
    if (best == null || score(result) < score(best) - TIE) {
      best = result;
      ofBest = new SoftReference<>(reached);
      warmStartOfBest = warmStart;
    }
    return result;
  }

  private Lbfgs.Result minimize(double[] start, Predicate<Lbfgs.Point> isKnown) {
    Function<double[], Lbfgs.Point> loss = vector -> evaluate(vector, space.names);
    Optional<ShiftedLogarithm> shifted = Optional.empty();
    if (shiftsNoise) {
      lastRanked = loss.apply(start);
      shifted =
          ShiftedLogarithm.at(
              lastRanked, space.names.indexOf(Hyperparameters.NOISE), solver.order());
    }
    return shifted.isPresent()
        ? shifted.get().minimize(loss, start, space.lower, space.upper, tolerance, isKnown)
        : Lbfgs.minimize(loss, start, space.lower, space.upper, tolerance, isKnown);
  }

  /**
   * Climbs from the best start, and from those not far below its optimum. The last start is the
   * user's: it is always climbed if they chose its lengths, and else unless it lies ten times as
   * far.
   *
   * @return the optima, in the order of their starts
   */
  List<Lbfgs.Result> climbPromising(List<double[]> starts) {
    return promising(space, solver.problem(), losses(starts), index -> climb(starts.get(index)));
  }

  /** The same for starts with these losses, however they are climbed. */
  static List<Lbfgs.Result> promising(
      SearchSpace space, Problem problem, double[] losses, IntFunction<Lbfgs.Result> climb) {
    Map<Integer, Lbfgs.Result> reached = new TreeMap<>();
    double least = Double.POSITIVE_INFINITY;
    for (int index : ascending(losses)) {
      double patience =
          index < losses.length - 1
              ? 1
              : new Starts(space).hasOwnLength() ? Double.POSITIVE_INFINITY : 10;
      if (reached.isEmpty() || losses[index] <= least + patience * HOPELESS * problem.size()) {
        Lbfgs.Result result = climb.apply(index);
        reached.put(index, result);
        least = Math.min(least, result.value);
      }
    }
    return List.copyOf(reached.values());
  }

  /** One more run, if the best optimum is of a sum in which a term has died out. */
  Optional<Lbfgs.Result> revive() {
    List<double[]> guesses =
        Double.isFinite(leastLoss()) ? new Starts(space).revivals(best().at) : List.of();
    return guesses.isEmpty() ? Optional.empty() : Optional.of(climb(bestOf(guesses)));
  }

  private static double score(Lbfgs.Result result) {
    return result.value - (result.converged ? 2 * TIE : 0);
  }

  private Optional<Lbfgs.Result> known(Ascent ascent) {
    return optima.entrySet().stream()
        .filter(optimum -> ascent.joins(optimum.getValue(), tolerance.gain()))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /** A huge problem may fail to converge for lack of memory, which more restarts would not cure. */
  void announceFailure() {
    if (failure != null && !best().converged && solver.order() > HUGE_ORDER) {
      Notices.post("A step of the fit failed. " + failure.getMessage());
    }
  }

  double leastLoss() {
    return best == null ? Double.POSITIVE_INFINITY : best.value;
  }

  /** Fails, with the reason, if no start could be used. */
  Lbfgs.Result best() {
    if (best == null || Double.isInfinite(best.value)) {
      throw failure != null
          ? failure
          : new BeltramiException(
              "The fit cannot begin, because the log evidence is not finite at any of its starting values. Check the data for extreme values, or give the model more noise.");
    }
    return best;
  }

  /** The posterior at the best optimum. */
  Solution settle() {
    double[] at = best().at;
    Hyperparameters model = space.model(at);
    Trial kept = ofBest.get();
    return solver.settle(
        model,
        kept != null && Arrays.equals(kept.at, at)
            ? kept.solution
            : solver.trial(model, warmStartOfBest));
  }

  /**
   * The optimum, with each parameter that has slid out to where it no longer matters brought back
   * towards a typical value until it does. Out there its derivative vanishes, and more data could
   * not move it.
   */
  double[] offPlateaus(Lbfgs.Result optimum, double[] typical) {
    double[] at = optimum.at;
    for (int index = 0; index < at.length; index++) {
      while (Math.abs(at[index] - typical[index]) > 2) {
        double[] back = at.clone();
        back[index] -= Math.copySign(1.5, at[index] - typical[index]);
        if (!(loss(back) < optimum.value + 0.5)) {
          break;
        }
        at = back;
      }
    }
    return at;
  }
}
