package dev.beltrami.inference.internal.acquisition;

import dev.beltrami.geometry.Points;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Each choice maximises a sample path of its own. */
public final class ThompsonSampling implements Criterion {
  private final IntFunction<Function<Points, double[]>> paths;
  private Function<Points, double[]> path;
  private int chosen;

  public ThompsonSampling(IntFunction<Function<Points, double[]>> paths) {
    this.paths = paths;
    path = paths.apply(0);
  }

  @Override
  public Supplier<double[]> scores(Points points) {
    return () -> path.apply(points);
  }

  @Override
  public void choose(Points point) {
    path = paths.apply(++chosen);
  }
}
