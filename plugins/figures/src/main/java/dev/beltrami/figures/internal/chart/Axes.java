package dev.beltrami.figures.internal.chart;

import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Style;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Locale;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** XChart's axes in our look, laid out, and the place on them of any pair of values. */
public final class Axes {
  private static final int LABEL_ROOM = 17;
  private static final int DATE_ROOM = 66;
  private static final double FAR = 1e4;
  private static final Color CLEAR = new Color(255, 255, 255, 0);

  /** XChart rounds its ticks to ten decimals, so it is given values in a unit near their span. */
  private record Scale(ChartAxis axis, Range range, int power) {
    Scale(ChartAxis axis, Range range) {
      this(axis, range, axis.logarithmic() ? 0 : (int) Math.floor(Math.log10(range.span())));
    }

    private double decades() {
      return Math.log10(range.high()) - Math.log10(range.low());
    }

    /**
     * XChart marks nine places in each decade, which suits a few decades. Otherwise it gets
     * exponents.
     */
    boolean marksDecades() {
      return axis.logarithmic() && decades() > 0.4 && decades() < 7;
    }

    double inUnits(double value) {
      return marksDecades() ? value : even().at(share(value)) / Math.pow(10, power);
    }

    /**
     * The points wanted between ticks: closer on a short axis, and never part of a decade among
     * many.
     */
    int spacing(int usual, int length) {
      int decade = axis.logarithmic() && decades() >= 7 ? (int) (length / decades()) : 0;
      return Math.max(decade, Math.min(usual, length / 5));
    }

    private Range even() {
      return new Range(axis.even(range.low()), axis.even(range.high()));
    }

    /** What has diverged is brought near enough for the arithmetic of drawing. */
    double share(double value) {
      return Math.max(-FAR, Math.min(FAR, even().share(axis.even(value))));
    }

    String label(double units) {
      if (marksDecades()) {
        return Style.number(units);
      } else if (axis.logarithmic()) {
        return Style.number(Math.pow(10, units));
      }
      BigDecimal tick =
          BigDecimal.valueOf(units)
              .round(new MathContext(12))
              .scaleByPowerOfTen(power)
              .stripTrailingZeros();
      return tick.precision() <= 6
          ? Style.number(tick.doubleValue())
          : (tick.toPlainString().length() <= 16 ? tick.toPlainString() : tick.toString())
              .replace('-', '−');
    }
  }

  /** What the horizontal axis is marked with. A chart labels its categories itself. */
  public enum Ticks {
    NUMBERS,
    DATES,
    NONE
  }

  /** Where the data are drawn. */
  public final Rectangle2D frame;

  private final Rectangle room;
  private final int left;
  private final XYChart chart;
  private final Scale across;
  private final Scale up;
  private final Ticks xTicks;

  public Axes(
      ChartAxis x,
      Range xRange,
      ChartAxis y,
      Range yRange,
      Rectangle room,
      Ticks xTicks,
      boolean grid) {
    this.room = room;
    this.xTicks = xTicks;
    left = room.x + (y.label().isEmpty() ? 0 : LABEL_ROOM);
    across = new Scale(x, xRange);
    up = new Scale(y, yRange);
    chart =
        new XYChart(
            room.x + room.width - left, room.height - (x.label().isEmpty() ? 0 : LABEL_ROOM));
    style(chart.getStyler());
    chart.getStyler().setXAxisTicksVisible(xTicks != Ticks.NONE);
    // XChart leaves room for the dates, but would not put them at round times.
    chart.getStyler().setXAxisTickLabelsColor(xTicks == Ticks.DATES ? CLEAR : Style.INK);
    if (xTicks == Ticks.DATES) {
      chart.getStyler().setXAxisTickMarksColor(CLEAR);
    }
    chart.getStyler().setPlotGridVerticalLinesVisible(grid && xTicks == Ticks.NUMBERS);
    chart.getStyler().setPlotGridHorizontalLinesVisible(grid);
    // XChart puts its ticks on evenly spaced data, however odd the numbers. A stray point prevents
    // it.
    add(new double[] {xRange.at(1 / Math.PI)}, new double[] {yRange.at(1 / Math.PI)});
    Graphics2D nowhere = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
    chart.paint(nowhere, chart.getWidth(), chart.getHeight());
    nowhere.dispose();
    frame = new Rectangle2D.Double();
    frame.setFrameFromDiagonal(
        left + chart.getScreenXFromChart(across.inUnits(xRange.low())),
        chart.getScreenYFromChart(up.inUnits(yRange.low())),
        left + chart.getScreenXFromChart(across.inUnits(xRange.high())),
        chart.getScreenYFromChart(up.inUnits(yRange.high())));
  }

  /** Adds a series for XChart to draw, which shows nothing until it is given a style. */
  XYSeries add(double[] x, double[] y) {
    XYSeries added =
        chart.addSeries(
            "series " + chart.getSeriesCollection().size(),
            Arrays.stream(x).map(across::inUnits).toArray(),
            Arrays.stream(y).map(up::inUnits).toArray());
    added.setMarker(SeriesMarkers.NONE);
    added.setLineStyle(SeriesLines.NONE);
    return added;
  }

  /** Draws over what is there. The labels are ours, since XChart turns text into outlines. */
  public void paint(Graphics2D graphics) {
    if (xTicks == Ticks.DATES) {
      paintDates(graphics);
    }
    Graphics2D own = (Graphics2D) graphics.create();
    own.translate(left, 0);
    chart.paint(own, chart.getWidth(), chart.getHeight());
    own.dispose();
    Style.centredText(
        graphics,
        across.axis().label(),
        Style.TEXT_SIZE,
        frame.getCenterX(),
        room.height - 13,
        frame.getWidth());
    Style.upwardText(
        graphics, up.axis().label(), room.x + 12, frame.getCenterY(), frame.getHeight() + 8);
  }

  private void paintDates(Graphics2D graphics) {
    DateTicks.within(across.range(), frame.getWidth() / DATE_ROOM)
        .forEach(
            (days, label) -> {
              double x = frame.getMinX() + frame.getWidth() * across.share(days);
              graphics.setColor(Style.FAINT);
              graphics.setStroke(Style.line(0.7));
              graphics.draw(new Line2D.Double(x, frame.getMinY(), x, frame.getMaxY()));
              double middle = Math.min(x, room.getMaxX() - 3 * label.length());
              Style.centredText(
                  graphics, label, Style.SMALL_SIZE, middle, frame.getMaxY() + 12, DATE_ROOM);
            });
  }

  public ScreenVector place(double x, double y) {
    return new ScreenVector(
        frame.getMinX() + frame.getWidth() * across.share(x),
        frame.getMaxY() - frame.getHeight() * up.share(y),
        0);
  }

  /** The image of a vector at a point, under the derivative of {@link #place}. */
  ScreenVector push(double x, double y, double alongX, double alongY) {
    return new ScreenVector(
        frame.getWidth() * slope(across, x) * alongX,
        -frame.getHeight() * slope(up, y) * alongY,
        0);
  }

  private static double slope(Scale scale, double value) {
    Range range = scale.range();
    return 1
        / (scale.axis().logarithmic()
            ? value * Math.log(range.high() / range.low())
            : range.span());
  }

  /** Where bars start: at zero, or at the foot of a logarithmic axis. */
  double base() {
    return up.axis().logarithmic() ? up.range().low() : 0;
  }

  private void style(XYStyler styler) {
    styler.setLocale(Locale.ROOT);
    styler.setChartTitleVisible(false);
    styler.setLegendVisible(false);
    styler.setAxisTitlesVisible(false);
    styler.setChartBackgroundColor(CLEAR);
    styler.setPlotBackgroundColor(CLEAR);
    styler.setChartFontColor(Style.INK);
    styler.setChartPadding(8);
    styler.setBaseFont(Style.font(Style.TEXT_SIZE));
    styler.setChartTitleFont(Style.font(Style.TITLE_SIZE));
    styler.setLegendFont(Style.font(Style.SMALL_SIZE));
    styler.setAxisTitleFont(Style.font(Style.TEXT_SIZE));
    styler.setAxisTickLabelsFont(Style.font(Style.SMALL_SIZE));
    styler.setAxisTicksLineVisible(false);
    styler.setPlotMargin(0);
    styler.setYAxisLabelAlignment(AxesChartStyler.TextAlignment.Right);
    // Ticks that lie exactly on the border would not be drawn.
    styler.setPlotContentSize(0.998);
    styler.setPlotGridLinesColor(Style.FAINT);
    styler.setPlotGridLinesStroke(Style.line(0.7));
    styler.setPlotBorderColor(Color.GRAY);
    styler.setPlotTicksMarksVisible(false);
    styler.setMarkerSize(5);
    styler.setXAxisTickMarkSpacingHint(across.spacing(60, chart.getWidth()));
    styler.setYAxisTickMarkSpacingHint(up.spacing(44, chart.getHeight()));
    styler.setXAxisMin(across.inUnits(across.range().low()));
    styler.setXAxisMax(across.inUnits(across.range().high()));
    styler.setYAxisMin(up.inUnits(up.range().low()));
    styler.setYAxisMax(up.inUnits(up.range().high()));
    styler.setXAxisLogarithmic(across.marksDecades());
    styler.setYAxisLogarithmic(up.marksDecades());
    styler.setXAxisLogarithmicDecadeOnly(across.range().high() >= 12 * across.range().low());
    styler.setYAxisLogarithmicDecadeOnly(up.range().high() >= 12 * up.range().low());
    styler.setXAxisTickLabelsFormattingFunction(across::label);
    styler.setYAxisTickLabelsFormattingFunction(up::label);
  }
}
