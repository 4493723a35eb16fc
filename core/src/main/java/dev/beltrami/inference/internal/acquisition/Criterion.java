package dev.beltrami.inference.internal.acquisition;

import dev.beltrami.geometry.Points;
import java.util.function.Supplier;

/** How much a measurement at a point is worth, given the points that were chosen before. */
public interface Criterion {
  /**
   * The scores of some points, where higher is better. The supplier keeps what it has computed, and
   * each call accounts for all the points chosen so far.
   */
  Supplier<double[]> scores(Points points);

  /** Records that one point has been chosen. */
  void choose(Points point);
}
