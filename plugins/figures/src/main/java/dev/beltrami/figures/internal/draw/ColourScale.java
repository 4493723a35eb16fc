package dev.beltrami.figures.internal.draw;

import dev.beltrami.Numbers;
import dev.beltrami.figures.ColourMap;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;

/** A colour map laid over a range of values, and the bar that explains it. */
public record ColourScale(ColourMap map, double low, double high) {

  /** What is not a number is drawn in grey. */
  public static final int MISSING = 0xb0b0b0;

  private static final int[] VIRIDIS = {
    0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725
  };
  private static final int[] DIVERGING = {
    0x1b4a96, 0x4478bd, 0x7ea6d8, 0xbcd0e8, 0xf5f3f0, 0xf0c4b2, 0xe18c72, 0xc0523e, 0x8f1d1c
  };
  private static final int[] BLUES = {0xf9fbfd, 0xd6e6f4, 0xb0d1ea, 0x88bce0, 0x5fa6d5};

  /** The colour, as 0xRRGGBB, at a place from 0 to 1. Places outside take the colour of the end. */
  public static int colourAt(ColourMap map, double place) {
    int[] anchors =
        switch (map) {
          case VIRIDIS -> VIRIDIS;
          case DIVERGING -> DIVERGING;
          case BLUES -> BLUES;
        };
    double scaled = Math.max(0, Math.min(1, place)) * (anchors.length - 1);
    int low = Math.min(anchors.length - 2, (int) scaled);
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = anchors[low] >> shift & 0xff;
      colour |=
          (int) (from + (scaled - low) * ((anchors[low + 1] >> shift & 0xff) - from) + 0.5)
              << shift;
    }
    return colour;
  }

  /** Whether black lines are lost on much of it. */
  public boolean isDark() {
    return map == ColourMap.VIRIDIS;
  }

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

  public int colour(double value) {
    return Double.isNaN(value) ? MISSING : colourAt(map, (value - low) / (high - low));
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
      graphics.setColor(new Color(colourAt(map, 1 - (step + 0.5) / steps)));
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
    graphics.setColor(new Color(colourAt(map, place)));
    graphics.fill(tip);
  }

  /** From three to seven multiples of 1, 2 or 5 times a power of ten. */
  public List<BigDecimal> ticks() {
    int power = (int) Math.floor(Math.log10((high - low) / 6.5));
    BigDecimal step =
        IntStream.of(1, 2, 5, 10)
            .mapToObj(digit -> BigDecimal.valueOf(digit).scaleByPowerOfTen(power))
            .filter(candidate -> (high - low) / candidate.doubleValue() <= 6.6)
            .findFirst()
            .orElseThrow();
    return new Range(low, high).multiples(step);
  }

  private static String label(BigDecimal tick) {
    String plain = tick.stripTrailingZeros().toPlainString();
    return (plain.length() <= 8 ? plain : Numbers.brief(tick.doubleValue())).replace('-', '−');
  }
}
