package dev.beltrami.inference;

import dev.beltrami.Numbers;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Problem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The printed form of a posterior. */
record PosteriorSummary(Posterior posterior, Solver solver, Hyperparameters model) {
  String text() {
    List<Map.Entry<String, String>> rows = new ArrayList<>();
    BiConsumer<String, String> add = (label, text) -> rows.add(Map.entry(label, text));
    add.accept(
        "inference",
        solver
            + (model.likelihood().isGaussian()
                ? ""
                : "; " + posterior.likelihood() + " likelihood"));
    Map<String, ParameterEstimate> estimates = new LinkedHashMap<>();
    posterior.estimates().forEach(estimate -> estimates.put(estimate.name(), estimate));
    estimates.values().stream()
        .filter(estimate -> !model.names().contains(estimate.name()))
        .forEach(estimate -> add.accept(estimate.name(), estimate.describe()));
    model.names().stream()
        .filter(name -> estimates.containsKey(name) || isUsed(name))
        .forEach(name -> add.accept(name, describe(name, estimates.get(name)) + direction(name)));
    add.accept(
        solver.isBound() ? "evidence bound" : "log evidence",
        Numbers.brief(posterior.logEvidence()));
    posterior.fitReport().ifPresent(fit -> add.accept("fit", fit.toString()));
    posterior.approximation().ifPresent(gap -> add.accept("approximation", gap.toString()));
    double dropped = model.kernel().droppedVariance();
    if (dropped > 0) {
      add.accept(
          "truncation", String.format(Locale.ROOT, "drops %.2g%% of the variance", 100 * dropped));
    }
    double error = model.kernel().approximationError();
    if (error > 0) {
      add.accept(
          "kernel error",
          String.format(Locale.ROOT, "at most %.2g%% of the variance", 100 * error));
    }
    int width =
        Math.max(15, rows.stream().mapToInt(row -> row.getKey().length()).max().orElseThrow());
    return "Posterior on %s from %d observations"
            .formatted(model.kernel().manifold(), solver.problem().size())
        + rows.stream()
            .map(
                row ->
                    "\n  "
                        + row.getKey()
                        + " ".repeat(width + 1 - row.getKey().length())
                        + row.getValue())
            .collect(Collectors.joining())
        + posterior.jitter().map(sentence -> "\n  " + sentence).orElse("");
  }

  /** An angle's convention, and the lengths of the axes if its term has one length scale. */
  private String direction(String name) {
    if (!model.isOfKind(name, Parameter.Kind.ANGLE)) {
      return "";
    }
    String length = name.substring(0, name.lastIndexOf('.') + 1) + "lengthScale";
    double root = Math.sqrt(model.get(model.ratioOf(name)));
    return ", in degrees clockwise from north"
        + (model.isOfKernel(length)
            ? "; length scales %s along and %s across"
                .formatted(
                    Numbers.brief(model.get(length) * root),
                    Numbers.brief(model.get(length) / root))
            : "");
  }

  private boolean isUsed(String name) {
    return name.equals(Hyperparameters.NOISE)
        ? model.likelihood().hasNoise()
        : !name.equals(Hyperparameters.MEAN) || model.mean() != 0;
  }

  private String describe(String name, @Nullable ParameterEstimate estimate) {
    Problem problem = solver.problem();
    if (name.equals(Hyperparameters.NOISE) && problem.size() > 0 && !problem.hasSharedNoise()) {
      return "known for each observation";
    }
    String value = Numbers.brief(model.get(name));
    return posterior
        .fitReport()
        .map(
            fit ->
                fit.atBound().contains(name)
                    ? value + " (at a bound)"
                    : estimate == null ? value + " (fixed)" : estimate.describe())
        .orElse(value);
  }
}
