package dev.beltrami.figures;

import dev.beltrami.Numbers;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A colour map laid over a range of values, and the bar that explains it. */
record ColourScale(ColourMap map, double low, double high) {

  /** What is not a number is drawn in grey. */
  static final int MISSING = 0xb0b0b0;

  /** The scale that covers some values. One that is constant, to rounding, sits in the middle. */
  static ColourScale covering(ColourMap map, Range values) {
    double size = values.isEmpty() ? 0 : Math.max(-values.low(), values.high());
    if (size == 0) {
      return new ColourScale(map, -1, 1);
    } else if (map == ColourMap.DIVERGING) {
      return new ColourScale(map, -size, size);
    }
    double margin = values.high() - values.low() < 1e-9 * size ? size / 2 : 0;
    return new ColourScale(map, values.low() - margin, values.high() + margin);
  }

  int colour(double value) {
    return Double.isNaN(value) ? MISSING : map.colour((value - low) / (high - low));
  }

  /**
   * Draws the bar in a strip. A pointed end says that values go beyond it. Returns where its labels
   * end.
   */
  double paintBar(Graphics2D graphics, double left, double stripHeight, Range values) {
    double height = Math.min(320, 0.74 * stripHeight);
    Rectangle2D bar = new Rectangle2D.Double(left + 6, (stripHeight - height) / 2, 11, height);
    int steps = 256;
    for (int step = 0; step < steps; step++) {
      // Each colour is painted over the rest of the bar, so that no seams show.
      graphics.setColor(new Color(map.colour(1 - (step + 0.5) / steps)));
      graphics.fill(
          new Rectangle2D.Double(
              bar.getX(),
              bar.getY() + height * step / steps,
              bar.getWidth(),
              height * (steps - step) / steps));
    }
    if (values.high() > high) {
      paintTip(graphics, bar, bar.getMinY(), -8, 1);
    }
    if (values.low() < low) {
      paintTip(graphics, bar, bar.getMaxY(), 8, 0);
    }
    graphics.setColor(Color.GRAY);
    graphics.setStroke(Style.line(0.7));
    graphics.draw(bar);
    double widest = 0;
    for (BigDecimal tick : ticks()) {
      widest = Math.max(widest, Style.width(label(tick), Style.SMALL_SIZE));
      double y = bar.getMaxY() - height * (tick.doubleValue() - low) / (high - low);
      Style.text(graphics, label(tick), Style.SMALL_SIZE, bar.getMaxX() + 6, y);
      graphics.draw(new Line2D.Double(bar.getMaxX(), y, bar.getMaxX() + 3, y));
    }
    return bar.getMaxX() + 6 + widest;
  }

  private void paintTip(
      Graphics2D graphics, Rectangle2D bar, double y, double length, double place) {
    Path2D tip = new Path2D.Double();
    tip.moveTo(bar.getMinX(), y);
    tip.lineTo(bar.getCenterX(), y + length);
    tip.lineTo(bar.getMaxX(), y);
    graphics.setColor(new Color(map.colour(place)));
    graphics.fill(tip);
  }

  /** From three to seven multiples of 1, 2 or 5 times a power of ten. */
  List<BigDecimal> ticks() {
    int power = (int) Math.floor(Math.log10((high - low) / 6.5));
    BigDecimal step =
        IntStream.of(1, 2, 5, 10)
            .mapToObj(digit -> BigDecimal.valueOf(digit).scaleByPowerOfTen(power))
            .filter(candidate -> (high - low) / candidate.doubleValue() <= 6.6)
            .findFirst()
            .orElseThrow();
    double size = step.doubleValue();
    return LongStream.rangeClosed(
            (long) Math.ceil(low / size - 1e-9), (long) Math.floor(high / size + 1e-9))
        .mapToObj(multiple -> step.multiply(BigDecimal.valueOf(multiple)))
        .toList();
  }

  private static String label(BigDecimal tick) {
    String plain = tick.stripTrailingZeros().toPlainString();
    return (plain.length() <= 8 ? plain : Numbers.brief(tick.doubleValue())).replace('-', '−');
  }
}
