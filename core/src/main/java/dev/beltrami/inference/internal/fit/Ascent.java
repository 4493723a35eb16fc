package dev.beltrami.inference.internal.fit;

import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The points that one run has passed, by which a later run knows that it would end the same. */
final class Ascent {
  /** A run that comes this close to another's path, in every logarithm, would follow it. */
  private static final double NEAR = 0.15;

  /** A run that lingers this close below an optimum's log evidence is on the same plateau. */
  private static final double LEVEL = 0.05;

  private final List<double[]> points = new ArrayList<>();
  private final List<Double> losses = new ArrayList<>();

  void add(double[] point, double loss) {
    points.add(point);
    losses.add(loss);
  }

  int steps() {
    return points.size() - 1;
  }

  /** Whether this run, where it stands, is bound for the end of an earlier one. */
  boolean joins(Ascent earlier, double tolerance) {
    int last = points.size() - 1;
    double least = earlier.losses.get(earlier.losses.size() - 1);
    if (losses.get(last) < least - tolerance) {
      return false;
    }
    // The first step of a run is left out: it may cross from one hill to another.
    return (last > 1 && losses.get(last - 2) < least + LEVEL)
        || IntStream.range(Math.min(1, earlier.points.size() - 1), earlier.points.size())
            .anyMatch(
                step ->
                    isNear(
                        points.get(last),
                        earlier.points.get(step),
                        earlier.points.get(Math.min(step + 1, earlier.points.size() - 1))));
  }

  private static boolean isNear(double[] point, double[] from, double[] to) {
    double[] step = Columns.plus(to, -1, from);
    double[] gap = Columns.plus(point, -1, from);
    double along =
        Math.max(
            0,
            Math.min(
                1,
                Matrices.dot(gap, step) / Math.max(Double.MIN_NORMAL, Matrices.dot(step, step))));
    return Arrays.stream(Columns.plus(gap, -along, step)).allMatch(entry -> Math.abs(entry) < NEAR);
  }
}
