package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Progress;
import dev.beltrami.inference.internal.fit.Fit;
import dev.beltrami.inference.internal.model.ObservedData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Fits a model without each fold in turn, and scores it on that fold. */
final class CrossValidation {
  private CrossValidation() {}

  static Scores run(GpSettings settings, Observations observations, Folds folds) {
    // Faults of the data are named once, with their own rows, before any fit.
    ObservedData data = settings.prepare(settings.withNoise(observations));
    if (data.size() == 0) {
      throw new BeltramiException("Cross-validation needs observations, but none were given.");
    }
    int[] assigned = folds.assign(data.points());
    int count = Arrays.stream(assigned).max().orElseThrow() + 1;
    List<Scores> parts = new ArrayList<>();
    List<List<String>> findings = new ArrayList<>();
    try (Progress progress = Progress.start("Cross-validating", count)) {
      for (int fold = 0; fold < count; fold++) {
        int own = fold;
        try {
          Fit.Fitted fit =
              Fit.run(
                  settings.solver(data.select(where(assigned, other -> other != own))),
                  settings.options);
          Posterior posterior = new Posterior(settings, fit);
          parts.add(
              posterior.score(
                  new Observations(data.select(where(assigned, other -> other == own)))));
          findings.add(posterior.findings(true));
        } catch (BeltramiException failure) {
          throw new BeltramiException(
              "With fold %d of %d held out: %s".formatted(fold + 1, count, failure.getMessage()),
              failure);
        }
        progress.advance(1);
      }
    }
    List<List<String>> flawed = findings.stream().filter(own -> !own.isEmpty()).toList();
    if (!flawed.isEmpty()) {
      Notices.post(
          "%d of the %d fits of cross-validation had a notice. The first was: %s"
              .formatted(flawed.size(), count, String.join(" ", flawed.get(0))));
    }
    int[] widths =
        data.probes().stream()
            .flatMapToInt(probe -> IntStream.generate(probe::width).limit(probe.points().size()))
            .toArray();
    return Scores.merged(parts, assigned, widths);
  }

  private static int[] where(int[] assigned, IntPredicate isChosen) {
    return IntStream.range(0, assigned.length)
        .filter(point -> isChosen.test(assigned[point]))
        .toArray();
  }
}
