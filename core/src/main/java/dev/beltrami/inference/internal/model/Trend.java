package dev.beltrami.inference.internal.model;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The trend that a user asked for: an intercept, and a coefficient for each named covariate.
 *
 * @param functions the covariates that are computed from position; points carry the others
 */
public record Trend(
    boolean isPresent, List<String> names, Map<String, Function<Points, double[]>> functions) {
  public static final Trend NONE = new Trend(false, List.of(), Map.of());
  public static final String INTERCEPT = "intercept";

  public Trend plus(List<String> columns) {
    List<String> all = new ArrayList<>(names);
    for (String name : columns) {
      if (name.equals(INTERCEPT) || all.contains(name)) {
        throw new BeltramiException(
            "The trend has \"" + name + "\" already. Name each covariate only once.");
      }
      all.add(name);
    }
    return new Trend(true, List.copyOf(all), functions);
  }

  public Trend plus(String name, Function<Points, double[]> function) {
    Map<String, Function<Points, double[]>> all = new HashMap<>(functions);
    all.put(name, function);
    return new Trend(true, plus(List.of(name)).names, Map.copyOf(all));
  }

  /** The covariates that points must bring with them. */
  public List<String> columns() {
    return names.stream().filter(name -> !functions.containsKey(name)).toList();
  }

  /** The probe with every covariate as a column of its points, or an error that names a gap. */
  public Probe complete(Probe probe) {
    Probe complete = probe;
    for (String name : names) {
      Function<Points, double[]> function = functions.get(name);
      if (function != null) {
        complete = complete.at(complete.points().with(name, function.apply(probe.points())));
      }
      requireComplete(complete, name, "trend");
    }
    return complete;
  }

  /** Fails unless the column has a value at each point. The error names what needs it. */
  public static void requireComplete(Probe probe, String name, String user) {
    Points points = probe.points();
    if (probe.operator() != Probe.Operator.VALUE) {
      throw new BeltramiException(
          "The %s uses the column \"%s\", whose %s is not known. Gradients can be combined with an intercept or a mean function, but not with columns."
              .formatted(user, name, probe.operator()));
    }
    int[] gaps = IntStream.range(0, points.size()).filter(isMissing(points, name)).toArray();
    if (gaps.length > 0) {
      throw new BeltramiException(
          "The column \"%s\" of the %s is missing or not finite at %d of %d points, first at point %d. Leave those points out, or fill the gaps."
              .formatted(name, user, gaps.length, points.size(), gaps[0]));
    }
  }

  private static IntPredicate isMissing(Points points, String name) {
    if (points.isCategorical(name)) {
      String[] categories = points.categories(name);
      return point -> categories[point].isEmpty();
    }
    double[] numbers = points.column(name);
    return point -> !Double.isFinite(numbers[point]);
  }
}
