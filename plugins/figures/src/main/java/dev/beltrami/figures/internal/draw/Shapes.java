package dev.beltrami.figures.internal.draw;

import java.awt.geom.Path2D;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Outlines that several kinds of figure draw. */
public final class Shapes {
  public static final int ELLIPSE_SIDES = 32;

  private Shapes() {}

  public static void extend(Path2D path, ScreenVector place, boolean joined) {
    if (joined) {
      path.lineTo(place.x(), place.y());
    } else {
      path.moveTo(place.x(), place.y());
    }
  }

  /** The stretches of a line whose places pass a test. */
  public static Path2D line(List<ScreenVector> places, Predicate<ScreenVector> shown) {
    Path2D line = new Path2D.Double();
    boolean joined = false;
    for (ScreenVector place : places) {
      boolean here = shown.test(place);
      if (here) {
        extend(line, place, joined);
      }
      joined = here;
    }
    return line;
  }

  /**
   * An arrow to fill, whose tip is exactly at the end of the vector. Short ones shrink as a whole.
   */
  public static Path2D arrow(ScreenVector tail, ScreenVector vector) {
    double length = Math.hypot(vector.x(), vector.y());
    Path2D arrow = new Path2D.Double();
    if (length > 0) {
      double size = Math.min(1, length / 9);
      double neck = length - 4.6 * size;
      double shaft = 0.5 * Math.max(size, 0.6);
      double head = Math.max(shaft, 2 * size);
      ScreenVector along = vector.times(1 / length);
      ScreenVector across = new ScreenVector(-along.y(), along.x(), 0);
      double[][] corners = {
        {0, shaft},
        {neck, shaft},
        {neck, head},
        {length, 0},
        {neck, -head},
        {neck, -shaft},
        {0, -shaft}
      };
      for (int corner = 0; corner < corners.length; corner++) {
        extend(
            arrow,
            tail.plus(corners[corner][0], along).plus(corners[corner][1], across),
            corner > 0);
      }
      arrow.closePath();
    }
    return arrow;
  }

  /** The closed outline of an ellipse with two conjugate half axes. */
  public static List<ScreenVector> ellipse(
      ScreenVector centre, ScreenVector one, ScreenVector other) {
    return IntStream.rangeClosed(0, ELLIPSE_SIDES)
        .mapToDouble(corner -> 2 * Math.PI * corner / ELLIPSE_SIDES)
        .mapToObj(angle -> centre.plus(Math.cos(angle), one).plus(Math.sin(angle), other))
        .toList();
  }

  /**
   * A size that all but one in twenty of the positive ones stay within, or zero if there are none.
   */
  public static double typical(DoubleStream sizes) {
    double[] sorted = sizes.filter(size -> size > 0).sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[(int) (0.95 * sorted.length)];
  }
}
