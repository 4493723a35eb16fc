package dev.beltrami.data.internal.grid;

import dev.beltrami.Numbers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The latitudes or longitudes of a grid in rising order, and the pair that brackets an angle. */
final class Knots {
  /** Degrees within which angles are the same: files keep them as floats, good to 3e-5. */
  private static final double SAME = 1e-4;

  /** Indices in the file, and the weight of the second. */
  record Bracket(int first, int second, double weight) {}

  private final double[] angles;
  private final int[] indices;
  private final boolean periodic;
  private final double lowest;
  private final double highest;

  private Knots(double[] angles, int[] indices, boolean periodic, double lowest, double highest) {
    this.angles = angles;
    this.indices = indices;
    this.periodic = periodic;
    this.lowest = lowest;
    this.highest = highest;
  }

  /** On a global grid, a last row within one spacing of a pole reaches to the pole. */
  static Knots latitudes(double[] values, boolean global) {
    int[] order = distinctInOrder(values);
    double[] angles = Arrays.stream(order).mapToDouble(index -> values[index]).toArray();
    int last = angles.length - 1;
    boolean caps = global && last > 0;
    return new Knots(
        angles,
        order,
        false,
        caps && angles[0] + 90 <= angles[1] - angles[0] + SAME ? -90 : angles[0],
        caps && 90 - angles[last] <= angles[last] - angles[last - 1] + SAME ? 90 : angles[last]);
  }

  /** The circle is cut at the widest gap, and closed again if that gap is much like the others. */
  static Knots longitudes(double[] values) {
    double[] turned = Arrays.stream(values).map(value -> turn(value, values[0])).toArray();
    int[] order = distinctInOrder(turned);
    int count = order.length;
    double[] gaps = new double[count];
    int widest = 0;
    for (int knot = 0; knot < count; knot++) {
      gaps[knot] =
          turned[order[knot]]
              - (knot == 0 ? turned[order[count - 1]] - 360 : turned[order[knot - 1]]);
      widest = gaps[knot] > gaps[widest] ? knot : widest;
    }
    Arrays.sort(gaps);
    boolean fullTurn = Math.abs(values[values.length - 1] - values[0]) > 360 - SAME;
    boolean closed = count > 1 && (fullTurn || gaps[count - 1] < 1.25 * gaps[count - 2]);
    int[] indices = new int[closed ? count + 1 : count];
    double[] angles = new double[indices.length];
    for (int knot = 0; knot < indices.length; knot++) {
      indices[knot] = order[(widest + knot) % count];
      angles[knot] = turned[indices[knot]] + (widest + knot >= count ? 360 : 0);
    }
    return new Knots(angles, indices, true, angles[0], angles[angles.length - 1]);
  }

  /** The same direction, within one turn from the origin. */
  private static double turn(double angle, double origin) {
    return angle - 360 * Math.floor((angle - origin + SAME) / 360);
  }

  /** Of angles that are the same, the first in the file is kept. */
  private static int[] distinctInOrder(double[] values) {
    int[] order =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(index -> values[index]))
            .mapToInt(Integer::intValue)
            .toArray();
    int kept = 0;
    for (int index : order) {
      if (kept > 0 && values[index] - values[order[kept - 1]] < SAME / 2) {
        order[kept - 1] = Math.min(order[kept - 1], index);
      } else {
        order[kept++] = index;
      }
    }
    return Arrays.copyOf(order, kept);
  }

  boolean isClosed() {
    return periodic && highest - lowest > 360 - SAME;
  }

  /** Null outside the grid. */
  @Nullable Bracket bracket(double wanted) {
    double angle = periodic ? turn(wanted, lowest) : wanted;
    if (!(angle >= lowest - 2 * SAME && angle <= highest + SAME)) {
      return null;
    }
    int found = Arrays.binarySearch(angles, angle);
    int below = Math.max(0, found >= 0 ? found : -found - 2);
    int above = Math.min(below + 1, angles.length - 1);
    double weight = below == above ? 0 : (angle - angles[below]) / (angles[above] - angles[below]);
    // A point on a knot, to rounding, takes nothing from a neighbour, which may be missing.
    return weight < 1e-9
        ? new Bracket(indices[below], indices[below], 0)
        : weight > 1 - 1e-9
            ? new Bracket(indices[above], indices[above], 0)
            : new Bracket(indices[below], indices[above], weight);
  }

  @Override
  public String toString() {
    double shift = periodic ? turn(lowest, -180) - lowest : 0;
    return isClosed()
        ? "all round"
        : Numbers.brief(lowest + shift) + " to " + Numbers.brief(highest + shift);
  }
}
