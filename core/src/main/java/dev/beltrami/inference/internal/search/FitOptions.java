package dev.beltrami.inference.internal.search;

import dev.beltrami.inference.Hyperprior;
import dev.beltrami.inference.internal.model.Hyperparameters;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a user has said about a fit.
 *
 * @param learned overrides of whether a parameter is learned
 * @param given which of the noise and the mean were set
 * @param restarts how many runs start from guesses, besides the one from the given values
 */
public record FitOptions(
    Map<String, Boolean> learned,
    Map<String, Bounds> bounds,
    Map<String, Hyperprior> hyperpriors,
    Set<String> given,
    int restarts,
    long seed) {
  public static final FitOptions DEFAULT =
      new FitOptions(Map.of(), Map.of(), Map.of(), Set.of(), 3, 0);

  public record Bounds(double lower, double upper) {}

  public boolean learnsMean() {
    return learned.getOrDefault(Hyperparameters.MEAN, false);
  }

  public FitOptions learning(String name, boolean learns) {
    return new FitOptions(with(learned, name, learns), bounds, hyperpriors, given, restarts, seed);
  }

  public FitOptions bounding(String name, double lower, double upper) {
    return new FitOptions(
        learned, with(bounds, name, new Bounds(lower, upper)), hyperpriors, given, restarts, seed);
  }

  public FitOptions withHyperprior(String name, Hyperprior prior) {
    return new FitOptions(learned, bounds, with(hyperpriors, name, prior), given, restarts, seed);
  }

  public FitOptions withGiven(String name) {
    Set<String> all =
        Stream.concat(given.stream(), Stream.of(name)).collect(Collectors.toUnmodifiableSet());
    return new FitOptions(learned, bounds, hyperpriors, all, restarts, seed);
  }

  public FitOptions withRestarts(int count) {
    return new FitOptions(learned, bounds, hyperpriors, given, count, seed);
  }

  public FitOptions withSeed(long other) {
    return new FitOptions(learned, bounds, hyperpriors, given, restarts, other);
  }

  private static <T> Map<String, T> with(Map<String, T> map, String name, T value) {
    Map<String, T> changed = new HashMap<>(map);
    changed.put(name, value);
    return Map.copyOf(changed);
  }
}
