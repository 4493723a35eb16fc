package dev.beltrami.figures.internal.marks;

import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Shapes;
import dev.beltrami.figures.internal.draw.Style;
import java.awt.Graphics2D;

/** The scale of arrows and ellipses, and its key: a vector of this norm is so many points long. */
public record ArrowScale(double norm, String unit, double length) {
  public static final int KEY_HEIGHT = 20;

  /** With a round norm for the key. */
  public static ArrowScale of(double reach) {
    double norm = Range.roundDown(36 / reach).doubleValue();
    return new ArrowScale(norm, "", norm * reach);
  }

  /** The length in points of a vector of norm 1. */
  public double reach() {
    return length / norm;
  }

  /** Draws the key in the strip below a place, flush with it on the right. */
  public void paintKey(Graphics2D graphics, double right, double top) {
    String label = (Style.number(norm) + " " + unit).strip();
    double left = right - Style.width(label, Style.SMALL_SIZE);
    double middle = top + KEY_HEIGHT / 2.0 - 2;
    Style.text(graphics, label, Style.SMALL_SIZE, left, middle);
    graphics.fill(
        Shapes.arrow(
            new ScreenVector(left - 5 - length, middle, 0), new ScreenVector(length, 0, 0)));
  }
}
