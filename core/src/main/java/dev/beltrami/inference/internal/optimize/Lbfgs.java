package dev.beltrami.inference.internal.optimize;

import dev.beltrami.Work;
import dev.beltrami.inference.internal.lazy.Memoized;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Minimises a smooth function in a box by limited-memory BFGS (Nocedal and Wright, 2006, §7.2).
 * Variables that press on a bound are held for that step, and steps are projected into the box.
 * Where the function estimates its own curvature, a {@link NewtonModel} gives the steps for as long
 * as they succeed.
 */
public final class Lbfgs {

  private static final int MEMORY = 10;

  private static final int MOST_ITERATIONS = 300;

  /** An estimate of the curvature that has not led to the optimum by then is a poor one. */
  private static final int MOST_NEWTON_STEPS = 20;

  private static final int MOST_TRIALS = 25;

  /** No variable moves further in one step. They are logarithms, so this is a factor of twenty. */
  private static final double LONGEST_STEP = 3;

  /** No derivative is larger at an optimum, unless rounding stops the run. */
  private static final double FLAT = 1e-2;

  /**
   * When a run has converged.
   *
   * @param gain what a step may still promise
   * @param flat how large a derivative may then be
   * @param faint where no step can be found, a promise of less than this is put down to rounding
   * @param ragged how large a derivative may be where rounding lets no step be found
   */
  public record Tolerance(double gain, double flat, double faint, double ragged) {
    public Tolerance(double gain, double ragged) {
      this(gain, 100 * gain, 1e-3, ragged);
    }
  }

  /**
   * A point with its value, which may be infinite, and derivatives that are computed when asked
   * for.
   */
  public static final class Point {
    public final double[] at;
    public final double value;
    final Supplier<Derivatives> derivatives;

    public Point(double[] at, double value, Supplier<Derivatives> derivatives) {
      this.at = at;
      this.value = Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
      this.derivatives = new Memoized<>(derivatives);
    }
  }

  /** Where a run ended. */
  public static final class Result {
    public final double[] at;
    public final double value;
    public final int iterations;
    public final boolean converged;

    Result(Point point, int iterations, boolean converged) {
      this(point.at, point.value, iterations, converged);
    }

    Result(double[] at, double value, int iterations, boolean converged) {
      this.at = at;
      this.value = value;
      this.iterations = iterations;
      this.converged = converged;
    }
  }

  private final Function<double[], Point> function;
  private final double[] lower;
  private final double[] upper;
  private final Tolerance tolerance;
  private final List<double[]> steps = new ArrayList<>();
  private final List<double[]> changes = new ArrayList<>();

  private Lbfgs(
      Function<double[], Point> function, double[] lower, double[] upper, Tolerance tolerance) {
    this.tolerance = tolerance;
    this.function = function;
    this.lower = lower;
    this.upper = upper;
  }

  /**
   * Runs until the gradient is small and a step promises little.
   *
   * @param isKnown whether a run that has reached a point need not go on
   */
  public static Result minimize(
      Function<double[], Point> function,
      double[] start,
      double[] lower,
      double[] upper,
      Tolerance tolerance,
      Predicate<Point> isKnown) {
    return new Lbfgs(function, lower, upper, tolerance).run(function.apply(start), isKnown);
  }

  private Result run(Point start, Predicate<Point> isKnown) {
    Point point = start;
    if (Double.isInfinite(point.value) || isKnown.test(point)) {
      return new Result(point, 0, false);
    }
    Derivatives derivatives = point.derivatives.get();
    Optional<NewtonModel> newton = derivatives.curvature.map(NewtonModel::new);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double[] gradient = derivatives.gradient;
      double[] at = point.at;
      double[] direction =
          newton
              .flatMap(model -> model.step(gradient, isFree(at, gradient), LONGEST_STEP))
              .orElseGet(() -> direction(at, gradient));
      double gain = -Matrices.dot(direction, gradient);
      double steepest = longest(free(gradient, point.at, gradient));
      if (gain < tolerance.gain + 1e-14 * Math.abs(point.value)
          && steepest < Math.max(FLAT, tolerance.flat)) {
        return new Result(point, iteration, true);
      }
      boolean isFaint = gain < tolerance.faint;
      Optional<Point> found = search(point, gradient, direction, isFaint ? 3 : MOST_TRIALS);
      if (found.isEmpty() && isFaint && steepest >= FLAT) {
        found = flatter(point, direction, steepest);
      }
      if (found.isPresent() && isKnown.test(found.get())) {
        return new Result(found.get(), iteration + 1, false);
      } else if (found.isPresent()) {
        derivatives = found.get().derivatives.get();

        point = found.get();
        double[] step = plus(point.at, -1, at);
        double[] change = plus(derivatives.gradient, -1, gradient);
        remember(step, change);
        if (iteration == MOST_NEWTON_STEPS) {
          newton = Optional.empty();
        } else if (newton.isPresent() && derivatives.curvature.isPresent()) {
          newton.get().update(step, change, derivatives.curvature.get());
        }
      } else if (isFaint && steepest < tolerance.ragged) {
        return new Result(point, iteration, true);
      } else if (newton.isPresent()) {
        // The estimate of the curvature promised what is not there.
        newton = Optional.empty();
      } else if (steps.isEmpty()) {
        return new Result(point, iteration, steepest < tolerance.ragged);
      } else {
        steps.clear();
        changes.clear();
      }
    }
    return new Result(point, MOST_ITERATIONS, false);
  }

  /** Where rounding hides what a step gains, the step is good if it halves the gradient. */
  private Optional<Point> flatter(Point from, double[] direction, double steepest) {
    Point point = function.apply(stepped(from.at, 1, direction));
    if (!(point.value < from.value + tolerance.faint)) {
      return Optional.empty();
    }
    double[] gradient = point.derivatives.get().gradient;
    return longest(free(gradient, point.at, gradient)) < steepest / 2
        ? Optional.of(point)
        : Optional.empty();
  }

  private double[] stepped(double[] from, double length, double[] direction) {
    double[] at = plus(from, length, direction);
    Arrays.setAll(at, index -> Math.max(lower[index], Math.min(upper[index], at[index])));
    return at;
  }

  private void remember(double[] step, double[] change) {
    steps.add(step);
    changes.add(change);
    if (steps.size() > MEMORY) {
      steps.remove(0);
      changes.remove(0);
    }
  }

  /** Whether each variable may move, and does not press on a bound. */
  private boolean[] isFree(double[] at, double[] gradient) {
    boolean[] isFree = new boolean[at.length];
    for (int index = 0; index < at.length; index++) {
      isFree[index] = gradient[index] > 0 ? at[index] > lower[index] : at[index] < upper[index];
    }
    return isFree;
  }

  /** The vector, with zeros for the variables that press on a bound. */
  private double[] free(double[] vector, double[] at, double[] gradient) {
    boolean[] isFree = isFree(at, gradient);
    return IntStream.range(0, at.length)
        .mapToDouble(index -> isFree[index] ? vector[index] : 0)
        .toArray();
  }

  /**
   * The two-loop recursion over the free variables, with the pairs that show positive curvature.
   */
  private double[] direction(double[] at, double[] gradient) {
    List<double[]> usedSteps = new ArrayList<>();
    List<double[]> usedChanges = new ArrayList<>();
    for (int pair = 0; pair < steps.size(); pair++) {
      double[] step = free(steps.get(pair), at, gradient);
      double[] change = free(changes.get(pair), at, gradient);
      if (Matrices.dot(step, change)
          > 1e-10 * Math.sqrt(Matrices.dot(step, step) * Matrices.dot(change, change))) {
        usedSteps.add(step);
        usedChanges.add(change);
      }
    }
    int count = usedSteps.size();
    double[] direction = plus(new double[at.length], -1, free(gradient, at, gradient));
    double[] along = new double[count];
    for (int pair = count - 1; pair >= 0; pair--) {
      along[pair] =
          Matrices.dot(usedSteps.get(pair), direction)
              / Matrices.dot(usedSteps.get(pair), usedChanges.get(pair));
      direction = plus(direction, -along[pair], usedChanges.get(pair));
    }
    double scale =
        count == 0
            ? 1 / Math.max(1, longest(direction))
            : Matrices.dot(usedSteps.get(count - 1), usedChanges.get(count - 1))
                / Matrices.dot(usedChanges.get(count - 1), usedChanges.get(count - 1));
    direction = plus(new double[at.length], scale, direction);
    for (int pair = 0; pair < count; pair++) {
      double back =
          Matrices.dot(usedChanges.get(pair), direction)
              / Matrices.dot(usedSteps.get(pair), usedChanges.get(pair));
      direction = plus(direction, along[pair] - back, usedSteps.get(pair));
    }
    return direction;
  }

  /**
   * Shortens the step until it gains enough, or lengthens it while the function shows no curvature.
   */
  private Optional<Point> search(Point from, double[] gradient, double[] direction, int trials) {
    double most = LONGEST_STEP / longest(direction);
    double length = Math.min(1, most);
    Optional<Point> best = Optional.empty();
    for (int trial = 0; trial < trials && length * longest(direction) > 1e-10; trial++) {
      Work.checkInterrupt();
      double[] at = stepped(from.at, length, direction);
      double promised = -Matrices.dot(gradient, plus(at, -1, from.at));
      Point point = function.apply(at);
      double gained = from.value - point.value;

      if (gained > 0 && gained >= 1e-4 * promised && point.value < best.orElse(from).value) {
        best = Optional.of(point);
        if (gained < 0.95 * promised || length >= most) {
          break;
        }
        length = Math.min(most, 4 * length);
      } else if (best.isPresent()) {
        break;
      } else {
        // The minimum of the parabola through what is known, kept away from both ends.
        double fraction =
            promised > 0 && Double.isFinite(gained) ? promised / (2 * (promised - gained)) : 0.3;
        length *= Math.max(0.1, Math.min(0.5, fraction));
      }
    }
    return best;
  }

  private static double longest(double[] vector) {
    return Arrays.stream(vector).map(Math::abs).max().orElse(0);
  }

  private static double[] plus(double[] vector, double factor, double[] other) {
    return IntStream.range(0, vector.length)
        .mapToDouble(index -> vector[index] + factor * other[index])
        .toArray();
  }
}
