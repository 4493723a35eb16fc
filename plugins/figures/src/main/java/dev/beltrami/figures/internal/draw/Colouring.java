package dev.beltrami.figures.internal.draw;

import dev.beltrami.BeltramiException;
import dev.beltrami.figures.ColourMap;
import java.awt.Graphics2D;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How a figure turns its values into colours.
 *
 * @param fixed the range, if the user has set one
 * @param values those to be shown
 */
public record Colouring(
    ColourMap map, @Nullable Range fixed, Range values, String label, boolean bar) {
  public static final Colouring DEFAULT =
      new Colouring(ColourMap.VIRIDIS, null, Range.EMPTY, "", true);

  public Colouring mapped(ColourMap other) {
    return new Colouring(other, fixed, values, label, bar);
  }

  public Colouring ranging(double low, double high) {
    return new Colouring(map, Range.chosen(low, high, "a colour range"), values, label, bar);
  }

  public Colouring covering(Range others) {
    return new Colouring(map, fixed, others, label, bar);
  }

  public Colouring labelled(String other) {
    return new Colouring(map, fixed, values, other, bar);
  }

  public Colouring withBar(boolean shown) {
    return new Colouring(map, fixed, values, label, shown);
  }

  /** The scale made fixed, and the bar left to someone else. */
  public Colouring shared() {
    ColourScale scale = scale();
    return ranging(scale.low(), scale.high()).withBar(false);
  }

  public ColourScale scale() {
    return fixed == null
        ? ColourScale.covering(map, values)
        : new ColourScale(map, fixed.low(), fixed.high());
  }

  public int barWidth() {
    return !bar ? 0 : label.isEmpty() ? 70 : 88;
  }

  public void paintBar(Graphics2D graphics, double left, double height) {
    if (bar) {
      double right = scale().paintBar(graphics, left, height, values);
      Style.upwardText(
          graphics, label, Math.min(right + 12, left + barWidth() - 8), height / 2, height - 8);
    }
  }

  public static double[] requireColourable(double[] values) {
    if (Arrays.stream(values).anyMatch(Double::isInfinite)) {
      throw new BeltramiException(
          "An infinite value has no colour. Replace it with NaN, which is drawn in grey.");
    }
    return values.clone();
  }
}
