package dev.beltrami.figures.internal.surface;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** An orthographic view that fits a shape into a rectangle. Depth grows towards the viewer. */
public final class Camera {
  private static final double MARGIN = 8;

  /** Right, up and towards the viewer, in the shape's own axes. */
  private final double[][] axes = new double[3][3];

  private final double scale;
  private final double left;
  private final double top;

  /** In degrees: the azimuth turns about the up axis, and the elevation rises towards it. */
  public Camera(
      double[] positions,
      int upAxis,
      double azimuth,
      double elevation,
      double width,
      double height) {
    double turn = Math.toRadians(azimuth);
    double rise = Math.toRadians(elevation);
    double[][] upright = {
      {-Math.sin(turn), Math.cos(turn), 0},
      {-Math.sin(rise) * Math.cos(turn), -Math.sin(rise) * Math.sin(turn), Math.cos(rise)},
      {Math.cos(rise) * Math.cos(turn), Math.cos(rise) * Math.sin(turn), Math.sin(rise)}
    };
    for (int entry = 0; entry < 9; entry++) {
      axes[entry / 3][(upAxis + 1 + entry) % 3] = upright[entry / 3][entry % 3];
    }
    DoubleSummaryStatistics across = extent(positions, 0);
    DoubleSummaryStatistics up = extent(positions, 1);
    scale =
        Math.min(
            (width - 2 * MARGIN) / (across.getMax() - across.getMin()),
            (height - 2 * MARGIN) / (up.getMax() - up.getMin()));
    left = width / 2 - scale * (across.getMin() + across.getMax()) / 2;
    top = height / 2 + scale * (up.getMin() + up.getMax()) / 2;
  }

  private DoubleSummaryStatistics extent(double[] positions, int axis) {
    return IntStream.range(0, positions.length / 3)
        .mapToDouble(point -> along(positions, point, axis))
        .summaryStatistics();
  }

  private double along(double[] positions, int point, int axis) {
    return axes[axis][0] * positions[3 * point]
        + axes[axis][1] * positions[3 * point + 1]
        + axes[axis][2] * positions[3 * point + 2];
  }

  /** Each position as x, y (downwards) and depth, all in points. */
  public double[] project(double[] positions) {
    double[] projected = new double[positions.length];
    for (int point = 0; point < positions.length / 3; point++) {
      projected[3 * point] = left + scale * along(positions, point, 0);
      projected[3 * point + 1] = top - scale * along(positions, point, 1);
      projected[3 * point + 2] = scale * along(positions, point, 2);
    }
    return projected;
  }
}
