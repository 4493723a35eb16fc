package dev.beltrami.figures;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;

/** Something drawn on a surface, and hidden where the surface covers it. */
interface Overlay {
  /** Tells which projected points are in view. */
  interface Visibility {
    boolean shows(double x, double y, double depth);

    default boolean shows(double[] projected, int point) {
      return shows(projected[3 * point], projected[3 * point + 1], projected[3 * point + 2]);
    }
  }

  void paint(Graphics2D graphics, Camera camera, Visibility visibility);

  /** Dots with a white rim, which shows on any colour. */
  static Overlay markers(double[] positions, Color colour, double radius) {
    return (graphics, camera, visibility) -> {
      double[] projected = camera.project(positions);
      graphics.setStroke(Style.line(radius / 4));
      for (int point = 0; point < projected.length / 3; point++) {
        if (visibility.shows(projected, point)) {
          Ellipse2D dot =
              new Ellipse2D.Double(
                  projected[3 * point] - radius,
                  projected[3 * point + 1] - radius,
                  2 * radius,
                  2 * radius);
          graphics.setColor(colour);
          graphics.fill(dot);
          graphics.setColor(Color.WHITE);
          graphics.draw(dot);
        }
      }
    };
  }

  static Overlay path(double[] positions, Color colour) {
    return (graphics, camera, visibility) -> {
      double[] projected = camera.project(positions);
      Path2D line = new Path2D.Double();
      for (int point = 0; point < projected.length / 3; point++) {
        if (visibility.shows(projected, point)) {
          extend(line, projected, point, point > 0 && visibility.shows(projected, point - 1));
        }
      }
      graphics.setColor(colour);
      graphics.setStroke(Style.line(1.3));
      graphics.draw(line);
    };
  }

  /** The strip between two paths, filled one visible stretch at a time. */
  static Overlay ribbon(double[] onePositions, double[] otherPositions, Color colour) {
    return (graphics, camera, visibility) -> {
      double[] one = camera.project(onePositions);
      double[] other = camera.project(otherPositions);
      Path2D strip = new Path2D.Double();
      int start = 0;
      for (int end = 0; end <= one.length / 3; end++) {
        if (end == one.length / 3 || !visibility.shows(one, end) || !visibility.shows(other, end)) {
          for (int point = start; point < end; point++) {
            extend(strip, one, point, point > start);
          }
          for (int point = end - 1; point >= start; point--) {
            extend(strip, other, point, true);
          }
          start = end + 1;
        }
      }
      graphics.setColor(Style.translucent(colour));
      graphics.fill(strip);
    };
  }

  static void extend(Path2D path, double[] projected, int point, boolean joined) {
    if (joined) {
      path.lineTo(projected[3 * point], projected[3 * point + 1]);
    } else {
      path.moveTo(projected[3 * point], projected[3 * point + 1]);
    }
  }
}
