package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Starting values for any likelihood: those that best explain the data with a constant f. */
final class NumericalStart {
  private static final int MOST_VALUES = 200;
  private static final int ROUNDS = 4;

  private NumericalStart() {}

  /** Climbs in f and in each free parameter by turns, on evenly spaced quantiles of the values. */
  static ParametricModel of(ParametricModel model, List<String> free, double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    int size = Math.min(MOST_VALUES, sorted.length);
    double[] some =
        IntStream.range(0, size)
            .mapToDouble(index -> sorted[(int) ((index + 0.5) * sorted.length / size)])
            .toArray();
    if (size == 0 || some[0] == some[size - 1]) {
      return model;
    }
    double median = some[size / 2];
    double level = 0;
    ParametricModel best = model;
    for (int round = 0; round < ROUNDS; round++) {
      ParametricModel current = best;
      double f =
          Peak.of(at -> fit(current, some, at), level, median, Math.log(median))
              .map(Peak::location)
              .orElse(level);
      level = f;
      for (String name : free) {
        best = improve(best, name, trial -> fit(trial, some, f));
      }
    }
    return best;
  }

  /** A parameter that runs to a plateau stops where the plateau begins. */
  private static ParametricModel improve(
      ParametricModel model, String name, ToDoubleFunction<ParametricModel> fit) {
    Parameter parameter = model.parameter(name);
    DoubleUnaryOperator function =
        logarithm -> {
          double value = Math.exp(logarithm);
          return Math.abs(logarithm) < 200
                  && value >= parameter.lower()
                  && value <= parameter.upper()
              ? fit.applyAsDouble(model.suggest(name, value))
              : Double.NEGATIVE_INFINITY;
        };
    return Peak.of(function, Math.log(parameter.value()))
        .filter(peak -> function.applyAsDouble(peak.location() - 0.1) > Double.NEGATIVE_INFINITY)
        .filter(peak -> function.applyAsDouble(peak.location() + 0.1) > Double.NEGATIVE_INFINITY)
        .map(peak -> model.suggest(name, Math.exp(peak.location())))
        .orElse(model);
  }

  private static double fit(ParametricModel model, double[] values, double f) {
    Likelihood likelihood = model.formula();
    Given given = model.given(Map.of(), 0);
    double sum = Arrays.stream(values).map(y -> likelihood.logDensity(y, f, given)).sum();
    return Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY;
  }
}
