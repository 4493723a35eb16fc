package dev.beltrami.figures.internal.map;

import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.Style;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.util.List;

/** Round values of x and y along the lower and left edges of a map of the plane. */
public final class PlaneTicks {
  private final Range x;
  private final Range y;

  public PlaneTicks(RegionMap map, LatLonBox window) {
    double[] low = map.place(window.latitudes().low(), window.longitudes().low());
    double[] high = map.place(window.latitudes().high(), window.longitudes().high());
    x = new Range(low[0], high[0]);
    y = new Range(low[1], high[1]);
  }

  /** The room that the labels of y need, in points. */
  public int width() {
    return 6 + (int) Math.ceil(widest(ticks(y, 10)));
  }

  private static double widest(List<BigDecimal> ticks) {
    return ticks.stream()
        .mapToDouble(tick -> Style.width(label(tick), Style.TINY_SIZE))
        .max()
        .orElse(0);
  }

  /** At most about so many. */
  private static List<BigDecimal> ticks(Range range, double most) {
    return range.multiples(Range.roundDown(2.5 * range.span() / Math.max(2.5, Math.min(10, most))));
  }

  private static String label(BigDecimal tick) {
    return tick.stripTrailingZeros().toPlainString().replace('-', '−');
  }

  /**
   * A label that would pass the right edge of the picture is moved left, or left out if it would
   * then touch the one before.
   */
  public void paint(Graphics2D graphics, Rectangle2D frame, double rightEdge) {
    for (BigDecimal tick : ticks(y, frame.getHeight() / 28)) {
      double down = frame.getMaxY() - frame.getHeight() * y.share(tick.doubleValue());
      double width = Style.width(label(tick), Style.TINY_SIZE);
      graphics.draw(new Line2D.Double(frame.getX() - 3, down, frame.getX(), down));
      Style.text(graphics, label(tick), Style.TINY_SIZE, frame.getX() - 5 - width, down);
    }
    double last = Double.NEGATIVE_INFINITY;
    for (BigDecimal tick : ticks(x, frame.getWidth() / (widest(ticks(x, 10)) + 12))) {
      double across = frame.getX() + frame.getWidth() * x.share(tick.doubleValue());
      double width = Style.width(label(tick), Style.TINY_SIZE);
      graphics.draw(new Line2D.Double(across, frame.getMaxY(), across, frame.getMaxY() + 3));
      double left = Math.min(across - width / 2, rightEdge - width);
      if (left > last + 4) {
        Style.text(graphics, label(tick), Style.TINY_SIZE, left, frame.getMaxY() + 10);
        last = left + width;
      }
    }
  }
}
