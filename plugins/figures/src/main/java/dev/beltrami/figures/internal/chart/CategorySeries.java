package dev.beltrami.figures.internal.chart;

import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Style;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;

/** A series with one upright thing in each category, beside those of the other series. */
public abstract class CategorySeries extends ChartSeries {
  CategorySeries(String name, double[]... columns) {
    super(name, columns);
  }

  @Override
  public final Range extent(int axis) {
    return axis == 0 ? new Range(-0.5, columns[0].length - 0.5) : heights();
  }

  abstract Range heights();

  static Rectangle2D box(Setting setting, int category, double low, double high) {
    ScreenVector one = setting.axes().place(category + setting.slot().low(), low);
    ScreenVector other = setting.axes().place(category + setting.slot().high(), high);
    Rectangle2D box = new Rectangle2D.Double();
    box.setFrameFromDiagonal(one.x(), one.y(), other.x(), other.y());
    return box;
  }

  /** A line from one height to another, which it ends in a cap. */
  static void whisker(Graphics2D graphics, Setting setting, int category, double from, double to) {
    Rectangle2D start = box(setting, category, from, from);
    double end = box(setting, category, to, to).getY();
    double cap = Math.min(5, start.getWidth() / 4);
    graphics.draw(new Line2D.Double(start.getCenterX(), start.getY(), start.getCenterX(), end));
    graphics.draw(new Line2D.Double(start.getCenterX() - cap, end, start.getCenterX() + cap, end));
  }

  public static final class Bars extends CategorySeries {
    public Bars(String name, double[] values, double[] errors) {
      super(name, values, errors);
      if (Range.of(errors).low() < 0) {
        throw new BeltramiException(
            "The bars \""
                + name
                + "\" have a negative error. Give half the length of each error bar, which is zero or more.");
      }
    }

    @Override
    Range heights() {
      return rows()
          .mapToObj(
              row -> Range.of(columns[0][row] - columns[1][row], columns[0][row] + columns[1][row]))
          .reduce(Range.EMPTY, Range::with);
    }

    @Override
    public void paint(Graphics2D graphics, Setting setting) {
      graphics.setStroke(Style.line(1));
      rows()
          .forEach(
              row -> {
                double value = columns[0][row];
                fill(graphics, box(setting, row, setting.axes().base(), value), setting.colour());
                graphics.setColor(Style.INK);
                if (columns[1][row] > 0) {
                  whisker(graphics, setting, row, value, value + columns[1][row]);
                  whisker(graphics, setting, row, value, value - columns[1][row]);
                }
              });
    }

    @Override
    void paintSample(Graphics2D graphics, Rectangle2D room, Color colour) {
      fill(graphics, room, colour);
    }
  }

  /**
   * Tukey's boxes. XChart's own have fixed colours, and whiskers that end where there is no value.
   */
  public static final class Boxes extends CategorySeries {
    /** The quartiles, and the furthest values within 1.5 times their distance from them. */
    public record Summary(double least, double lower, double median, double upper, double most) {
      public static Summary of(double[] sorted) {
        double lower = quantile(sorted, 0.25);
        double upper = quantile(sorted, 0.75);
        double reach = 1.5 * (upper - lower);
        Range near =
            Range.of(
                Arrays.stream(sorted)
                    .filter(value -> value >= lower - reach && value <= upper + reach)
                    .toArray());
        return new Summary(
            Math.min(lower, near.low()),
            lower,
            quantile(sorted, 0.5),
            upper,
            Math.max(upper, near.high()));
      }

      private static double quantile(double[] sorted, double share) {
        double index = share * (sorted.length - 1);
        return new Range(sorted[(int) index], sorted[(int) Math.ceil(index)]).at(index % 1);
      }
    }

    private final List<double[]> samples;

    public Boxes(String name, double[][] samples) {
      super(name, new double[samples.length]);
      if (Arrays.stream(samples).flatMapToDouble(Arrays::stream).anyMatch(Double::isInfinite)) {
        throw new BeltramiException(
            "The boxes \"" + name + "\" have infinite values. Remove them from the samples.");
      }
      this.samples =
          Arrays.stream(samples)
              .map(sample -> Arrays.stream(sample).filter(Double::isFinite).sorted().toArray())
              .toList();
    }

    @Override
    Range heights() {
      return samples.stream().map(Range::of).reduce(Range.EMPTY, Range::with);
    }

    @Override
    public void paint(Graphics2D graphics, Setting setting) {
      rows()
          .filter(row -> samples.get(row).length > 0)
          .forEach(
              row -> {
                Summary summary = Summary.of(samples.get(row));
                paintSample(
                    graphics,
                    box(setting, row, summary.lower(), summary.upper()),
                    setting.colour());
                whisker(graphics, setting, row, summary.lower(), summary.least());
                whisker(graphics, setting, row, summary.upper(), summary.most());
                for (double value : samples.get(row)) {
                  if (value < summary.least() || value > summary.most()) {
                    Rectangle2D level = box(setting, row, value, value);
                    graphics.draw(
                        new Ellipse2D.Double(level.getCenterX() - 2, level.getY() - 2, 4, 4));
                  }
                }
                Rectangle2D median = box(setting, row, summary.median(), summary.median());
                graphics.fill(
                    new Rectangle2D.Double(median.getX(), median.getY() - 1, median.getWidth(), 2));
              });
    }

    @Override
    void paintSample(Graphics2D graphics, Rectangle2D room, Color colour) {
      fill(graphics, room, Style.translucent(colour));
      graphics.setColor(colour);
      graphics.setStroke(Style.line(1));
      graphics.draw(room);
    }
  }
}
