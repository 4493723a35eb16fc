package dev.beltrami.figures.internal.chart;

import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Shapes;
import dev.beltrami.figures.internal.draw.Style;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Something that a chart draws in one colour, from columns of equal length. NaN leaves a row out.
 */
public abstract class ChartSeries {
  /**
   * What a chart decides for one of its series.
   *
   * @param time how far along its vector an arrow reaches
   * @param slot the part of each category's width that its bars or boxes take, about zero
   */
  public record Setting(Axes axes, Color colour, double time, Range slot) {}

  public final String name;
  public final double[][] columns;

  ChartSeries(String name, double[]... columns) {
    int[] lengths = Arrays.stream(columns).mapToInt(column -> column.length).toArray();
    if (lengths[0] == 0 || Arrays.stream(lengths).distinct().count() > 1) {
      throw new BeltramiException(
          "The series \""
              + name
              + "\" needs non-empty arrays of equal length, but their lengths are "
              + Arrays.toString(lengths)
              + ".");
    } else if (Arrays.stream(columns)
        .flatMapToDouble(Arrays::stream)
        .anyMatch(Double::isInfinite)) {
      throw new BeltramiException(
          "The series \"" + name + "\" has infinite values. Use NaN for a gap.");
    }
    this.name = name;
    this.columns = Arrays.stream(columns).map(double[]::clone).toArray(double[][]::new);
  }

  /** What it covers along x (axis 0) or y (axis 1). */
  public Range extent(int axis) {
    return Range.of(columns[axis]);
  }

  /** Hands XChart what it can draw. */
  public void addTo(Setting setting) {}

  /** Draws the rest, over the axes. */
  public void paint(Graphics2D graphics, Setting setting) {}

  /** Draws its sign in the legend. */
  abstract void paintSample(Graphics2D graphics, Rectangle2D room, Color colour);

  final boolean has(int row) {
    return row >= 0
        && row < columns[0].length
        && Arrays.stream(columns).noneMatch(column -> Double.isNaN(column[row]));
  }

  final IntStream rows() {
    return IntStream.range(0, columns[0].length).filter(this::has);
  }

  final ScreenVector place(Axes axes, int row) {
    return axes.place(columns[0][row], columns[1][row]);
  }

  static void fill(Graphics2D graphics, Shape shape, Color colour) {
    graphics.setColor(colour);
    graphics.fill(shape);
  }

  /** Drawn whole, since XChart's segments lose dashes and joins. */
  public static final class Line extends ChartSeries {
    private final boolean dashed;

    public Line(String name, double[] x, double[] y, boolean dashed) {
      super(name, x, y);
      this.dashed = dashed;
    }

    private void draw(Graphics2D graphics, Shape line, Color colour) {
      double width = name.isEmpty() ? 0.8 : 1.6;
      graphics.setColor(colour);
      graphics.setStroke(dashed ? Style.dashed(width) : Style.line(width));
      graphics.draw(line);
    }

    @Override
    public void paint(Graphics2D graphics, Setting setting) {
      Path2D path = new Path2D.Double();
      rows().forEach(row -> Shapes.extend(path, place(setting.axes(), row), has(row - 1)));
      draw(graphics, path, setting.colour());
    }

    @Override
    void paintSample(Graphics2D graphics, Rectangle2D room, Color colour) {
      draw(
          graphics,
          new Line2D.Double(room.getMinX(), room.getCenterY(), room.getMaxX(), room.getCenterY()),
          colour);
    }
  }

  public static final class Dots extends ChartSeries {
    public Dots(String name, double[] x, double[] y) {
      super(name, x, y);
    }

    @Override
    public void addTo(Setting setting) {
      if (rows().findAny().isPresent()) {
        XYSeries dots =
            setting
                .axes()
                .add(
                    rows().mapToDouble(row -> columns[0][row]).toArray(),
                    rows().mapToDouble(row -> columns[1][row]).toArray());
        dots.setMarker(SeriesMarkers.CIRCLE);
        dots.setMarkerColor(setting.colour());
      }
    }

    @Override
    void paintSample(Graphics2D graphics, Rectangle2D room, Color colour) {
      fill(
          graphics,
          new Ellipse2D.Double(room.getCenterX() - 2.5, room.getCenterY() - 2.5, 5, 5),
          colour);
    }
  }

  public static final class Band extends ChartSeries {
    public Band(String name, double[] x, double[] lower, double[] upper) {
      super(name, x, lower, upper);
    }

    @Override
    public Range extent(int axis) {
      return axis == 0 ? super.extent(0) : super.extent(1).with(super.extent(2));
    }

    /** A polygon for each stretch between gaps. */
    @Override
    public void addTo(Setting setting) {
      rows()
          .filter(row -> !has(row - 1))
          .forEach(
              start -> {
                int count = (int) IntStream.iterate(start, this::has, row -> row + 1).count();
                XYSeries polygon =
                    setting
                        .axes()
                        .add(thereAndBack(0, 0, start, count), thereAndBack(1, 2, start, count));
                polygon.setXYSeriesRenderStyle(XYSeriesRenderStyle.PolygonArea);
                polygon.setFillColor(Style.translucent(setting.colour()));
              });
    }

    private double[] thereAndBack(int there, int back, int start, int count) {
      return IntStream.range(0, 2 * count)
          .mapToDouble(
              index ->
                  index < count
                      ? columns[there][start + index]
                      : columns[back][start + 2 * count - 1 - index])
          .toArray();
    }

    @Override
    void paintSample(Graphics2D graphics, Rectangle2D room, Color colour) {
      fill(graphics, room, Style.translucent(colour));
    }
  }

  /** The area that an upright ellipse sweeps as it moves along a curve and changes its radii. */
  public static final class Ribbon extends ChartSeries {
    public Ribbon(String name, double[] x, double[] y, double[] xRadius, double[] yRadius) {
      super(name, x, y, xRadius, yRadius);
      if (super.extent(2).with(super.extent(3)).low() < 0) {
        throw new BeltramiException(
            "The ribbon \""
                + name
                + "\" has a negative radius. Give half-widths, which are zero or more.");
      }
    }

    @Override
    public Range extent(int axis) {
      return Range.of(
          rows()
              .boxed()
              .flatMapToDouble(
                  row ->
                      DoubleStream.of(
                          columns[axis][row] - columns[axis + 2][row],
                          columns[axis][row] + columns[axis + 2][row]))
              .toArray());
    }

    /**
     * Each step is the hull of two ellipses. All run the same way round, so overlaps are filled
     * once.
     */
    @Override
    public void paint(Graphics2D graphics, Setting setting) {
      int corners = 24;
      Path2D swept = new Path2D.Double(Path2D.WIND_NON_ZERO);
      rows()
          .forEach(
              row -> {
                int before = has(row - 1) ? row - 1 : row;
                for (int corner = 0; corner < corners; corner++) {
                  double angle = 2 * Math.PI * corner / corners;
                  ScreenVector outwards = new ScreenVector(Math.cos(angle), Math.sin(angle), 0);
                  ScreenVector one = furthest(setting.axes(), before, outwards);
                  ScreenVector other = furthest(setting.axes(), row, outwards);
                  Shapes.extend(
                      swept, one.dot(outwards) > other.dot(outwards) ? one : other, corner > 0);
                }
                swept.closePath();
              });
      fill(graphics, swept, Style.translucent(setting.colour()));
    }

    /** The point of a row's ellipse that lies furthest in a direction. */
    private ScreenVector furthest(Axes axes, int row, ScreenVector outwards) {
      ScreenVector radii =
          axes.push(columns[0][row], columns[1][row], columns[2][row], columns[3][row]);
      ScreenVector unit =
          new ScreenVector(radii.x() * outwards.x(), radii.y() * outwards.y(), 0).withLength(1);
      return place(axes, row)
          .plus(1, new ScreenVector(radii.x() * unit.x(), radii.y() * unit.y(), 0));
    }

    @Override
    void paintSample(Graphics2D graphics, Rectangle2D room, Color colour) {
      fill(graphics, room, Style.translucent(colour));
    }
  }

  public static final class Quiver extends ChartSeries {
    public Quiver(String name, double[] x, double[] y, double[] alongX, double[] alongY) {
      super(name, x, y, alongX, alongY);
    }

    private ScreenVector image(Axes axes, int row) {
      return axes.push(columns[0][row], columns[1][row], columns[2][row], columns[3][row]);
    }

    /** The longest time at which most of these arrows keep apart. Infinite if all are zero. */
    public double fittingTime(Axes axes) {
      double spacing =
          Math.sqrt(axes.frame.getWidth() * axes.frame.getHeight() / columns[0].length);
      return Math.max(8, Math.min(32, spacing))
          / Shapes.typical(rows().mapToDouble(row -> image(axes, row).length()));
    }

    @Override
    public void paint(Graphics2D graphics, Setting setting) {
      Path2D all = new Path2D.Double();
      rows()
          .forEach(
              row ->
                  all.append(
                      Shapes.arrow(
                          place(setting.axes(), row),
                          image(setting.axes(), row).times(setting.time())),
                      false));
      fill(graphics, all, setting.colour());
    }

    @Override
    void paintSample(Graphics2D graphics, Rectangle2D room, Color colour) {
      fill(
          graphics,
          Shapes.arrow(
              new ScreenVector(room.getMinX(), room.getCenterY(), 0),
              new ScreenVector(room.getWidth(), 0, 0)),
          colour);
    }
  }
}
