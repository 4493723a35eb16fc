package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Approximation;
import dev.beltrami.inference.internal.lazy.Memoized;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/** A solution that predicts by kriging from the sites, and measures its own approximation. */
abstract class KrigedSolution implements Solution {
  /** The user is told if more neighbours move the means by this many standard deviations. */
  private static final double LARGE_SHIFT = 0.3;

  final NeighbourSolver solver;
  final Hyperparameters model;
  private final Supplier<NeighbourField> field = new Memoized<>(this::newField);

  KrigedSolution(NeighbourSolver solver, Hyperparameters model) {
    this.solver = solver;
    this.model = model;
  }

  abstract NeighbourField newField();

  @Override
  public final NeighbourField conditionalField() {
    return field.get();
  }

  @Override
  public final Optional<Approximation> approximation(Optional<Probe> at) {
    return Optional.of(field.get().approximation(at));
  }

  @Override
  public final Optional<String> caveat() {
    List<String> sentences = new ArrayList<>();
    if (solver.method().isUnasked()) {
      sentences.add(
          "There are %d observed numbers, so inference is approximate, by %s. To choose for yourself, use inference(Inference.nearestNeighbours(m)) or Inference.exact()."
              .formatted(solver.order(), solver.method()));
    }
    double shift = field.get().approximation(Optional.empty()).meanShift();
    if (shift > LARGE_SHIFT) {
      sentences.add(
          String.format(
              Locale.ROOT,
              "With three times as many neighbours the predictions would move by about %.2f of their standard deviation. Use more neighbours or, for a smooth field under much noise, Inference.sparse.",
              shift));
    }
    return sentences.stream().reduce((one, other) -> one + " " + other);
  }
}
