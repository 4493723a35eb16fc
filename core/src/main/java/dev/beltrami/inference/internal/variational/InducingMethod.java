package dev.beltrami.inference.internal.variational;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.inference.internal.method.Method;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.method.TrainingPlan;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.SavedProbes;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Variational inference through the field's measurements at some inducing points. */
public record InducingMethod(Probe inducing, TrainingPlan plan) implements Method, Savable {
  public InducingMethod {
    if (inducing.rows() == 0) {
      throw new BeltramiException("At least one inducing point is needed.");
    }
    if (plan.movesPoints()) {
      inducing.points().manifold().require(TangentFrames.class, "Moving inducing points");
    }
  }

  /** With all the data in every step. */
  public static InducingMethod sparse(Probe inducing) {
    return new InducingMethod(inducing, new TrainingPlan(false, OptionalInt.empty(), 1000, 0.01));
  }

  /** On mini-batches, with inducing points that move if they can. */
  public static InducingMethod stochastic(Probe inducing) {
    boolean hasFrames = inducing.points().manifold().capability(TangentFrames.class).isPresent();
    return new InducingMethod(
        inducing, new TrainingPlan(hasFrames, OptionalInt.of(256), 5000, 0.01));
  }

  /** With the distinct observed points as inducing points, or so many of them. */
  public static Solver atObservedPoints(Problem problem, int most) {
    Separation.requireNone(problem);
    Points all = problem.data().points();
    Set<List<Double>> seen = new HashSet<>();
    Points distinct =
        all.select(
            IntStream.range(0, all.size()).filter(point -> seen.add(place(all, point))).toArray());
    Points chosen = distinct.select(ObservedData.evenly(distinct.size(), most));
    return new InducingSolver(
        problem, sparse(problem.given().kernel().probe(chosen)), chosen.size() < distinct.size());
  }

  /** A point's coordinates, as a key. Adding zero makes one number of 0.0 and −0.0. */
  static List<Double> place(Points points, int point) {
    return IntStream.range(0, points.width())
        .mapToObj(axis -> points.coordinate(point, axis) + 0.0)
        .toList();
  }

  @Override
  public Solver prepare(Problem problem) {
    Kernel kernel = problem.given().kernel();
    Probe probe =
        inducing.operator() == Probe.Operator.VALUE ? kernel.probe(inducing.points()) : inducing;
    kernel.requireSupport(probe);
    Separation.requireNone(problem);
    return new InducingSolver(problem, new InducingMethod(probe, plan), false);
  }

  @Override
  public Method withTraining(UnaryOperator<TrainingPlan> change) {
    return new InducingMethod(inducing, change.apply(plan));
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("inducing-points")
        .with("inducing", SavedProbes.write(inducing))
        .with("movesPoints", plan.movesPoints())
        .with("batchSize", plan.batchSize())
        .with("steps", plan.steps())
        .with("learningRate", plan.learningRate());
  }

  public static InducingMethod read(SavedForm form) {
    return new InducingMethod(
        SavedProbes.read(form.form("inducing")),
        new TrainingPlan(
            form.flag("movesPoints"),
            form.optionalInteger("batchSize"),
            form.integer("steps"),
            form.number("learningRate")));
  }

  @Override
  public String toString() {
    return (plan.batchSize().isPresent() ? "variational" : "sparse")
        + " with "
        + inducing.points().size()
        + " inducing points";
  }
}
