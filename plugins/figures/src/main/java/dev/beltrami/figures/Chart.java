package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Path2D;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Lines, bands and dots on two axes, drawn by XChart. Series with one name share a colour and one
 * entry of the legend; a series whose name is empty is grey and has none.
 */
public final class Chart extends Figure {
  private enum Kind {
    LINE,
    DASHED,
    DOTS,
    BAND
  }

  private static final class Series {
    final Kind kind;
    final String name;
    final double[] x;
    final double[] y;

    Series(Kind kind, String name, double[] x, double[] y) {
      if (x.length != y.length || x.length == 0) {
        throw new BeltramiException(
            "The series \""
                + name
                + "\" has "
                + x.length
                + " x values and "
                + y.length
                + " y values.");
      }
      if (!Arrays.stream(x).allMatch(Double::isFinite)
          || Arrays.stream(y).anyMatch(Double::isInfinite)) {
        throw new BeltramiException(
            "The series \""
                + name
                + "\" has values that are not finite. Only y may be NaN, for a gap.");
      }
      this.kind = kind;
      this.name = name;
      this.x = x.clone();
      this.y = y.clone();
    }
  }

  private record Axes(
      String xLabel, String yLabel, boolean logX, boolean logY, int width, int height) {}

  private final Axes axes;
  private final List<Series> series;

  private Chart(Caption caption, Axes axes, List<Series> series) {
    super(caption);
    this.axes = axes;
    this.series = series;
    for (Series one : series) {
      if ((axes.logX() && Arrays.stream(one.x).anyMatch(x -> x <= 0))
          || (axes.logY() && Arrays.stream(one.y).anyMatch(y -> y <= 0))) {
        throw new BeltramiException(
            "The series \""
                + one.name
                + "\" has values that are not positive, which a logarithmic axis cannot show.");
      }
    }
  }

  static Chart of(String xLabel, String yLabel) {
    return new Chart(Caption.NONE, new Axes(xLabel, yLabel, false, false, 480, 340), List.of());
  }

  @Override
  public Chart title(String text) {
    return new Chart(caption.titled(text), axes, series);
  }

  @Override
  public Chart named(String fileName) {
    return new Chart(caption.named(fileName), axes, series);
  }

  /** Sets the size without the title. */
  public Chart size(int width, int height) {
    return new Chart(
        caption,
        new Axes(
            axes.xLabel(),
            axes.yLabel(),
            axes.logX(),
            axes.logY(),
            requireSize(width),
            requireSize(height)),
        series);
  }

  public Chart logX() {
    return new Chart(
        caption,
        new Axes(axes.xLabel(), axes.yLabel(), true, axes.logY(), axes.width(), axes.height()),
        series);
  }

  public Chart logY() {
    return new Chart(
        caption,
        new Axes(axes.xLabel(), axes.yLabel(), axes.logX(), true, axes.width(), axes.height()),
        series);
  }

  public Chart line(String name, double[] x, double[] y) {
    return with(new Series(Kind.LINE, name, x, y));
  }

  public Chart dashed(String name, double[] x, double[] y) {
    return with(new Series(Kind.DASHED, name, x, y));
  }

  public Chart dots(String name, double[] x, double[] y) {
    return with(new Series(Kind.DOTS, name, x, y));
  }

  /** Adds the translucent area between two curves. */
  public Chart band(String name, double[] x, double[] lower, double[] upper) {
    if (lower.length != x.length || upper.length != x.length) {
      throw new BeltramiException(
          "The band \""
              + name
              + "\" has "
              + x.length
              + " x values, "
              + lower.length
              + " lower and "
              + upper.length
              + " upper ones.");
    }
    return with(new Series(Kind.BAND, name, thereAndBack(x, x), thereAndBack(lower, upper)));
  }

  private static double[] thereAndBack(double[] there, double[] back) {
    return IntStream.range(0, 2 * there.length)
        .mapToDouble(
            index -> index < there.length ? there[index] : back[2 * there.length - 1 - index])
        .toArray();
  }

  private Chart with(Series more) {
    return new Chart(caption, axes, Stream.concat(series.stream(), Stream.of(more)).toList());
  }

  @Override
  public int width() {
    return axes.width();
  }

  @Override
  int bodyHeight() {
    return axes.height();
  }

  /** Over the plot, which the y axis pushes to the right. */
  @Override
  double titleCentre() {
    return width() / 2.0 + 22;
  }

  @Override
  void paintBody(Graphics2D graphics) {
    XYChart chart = new XYChart(axes.width(), axes.height());
    chart.setXAxisTitle(axes.xLabel());
    chart.setYAxisTitle(axes.yLabel());
    List<String> names =
        series.stream().map(one -> one.name).filter(name -> !name.isEmpty()).distinct().toList();
    style(chart.getStyler());
    chart.getStyler().setLegendVisible(!names.isEmpty());
    Set<String> listed = new HashSet<>(Set.of(""));
    for (Series one : series) {
      Color colour = colour(one, names);
      XYSeries drawn = hidden(chart, one.x, one.y);
      if (one.kind == Kind.BAND) {
        drawn.setXYSeriesRenderStyle(XYSeriesRenderStyle.PolygonArea);
      } else if (one.kind == Kind.DOTS) {
        drawn.setMarker(SeriesMarkers.CIRCLE);
      } else {
        drawn = hidden(chart, new double[] {one.x[0]}, new double[] {one.y[0]});
        drawn.setLineStyle(stroke(one));
      }
      drawn.setMarkerColor(colour);
      drawn.setLineColor(colour);
      drawn.setFillColor(Style.translucent(colour));
      drawn.setLabel(one.name);
      drawn.setShowInLegend(listed.add(one.name));
    }
    // XChart puts its ticks on evenly spaced data, however odd the numbers. One stray point
    // prevents it.
    series.stream()
        .limit(1)
        .forEach(
            one ->
                hidden(
                    chart,
                    new double[] {one.x[0] + (one.x[one.x.length / 2] - one.x[0]) / Math.PI},
                    new double[] {one.y[0]}));
    chart.paint(graphics, axes.width(), axes.height());
    // It also draws lines a segment at a time, which loses dashes and joins, so they are drawn
    // whole here.
    for (Series one : series) {
      if (one.kind == Kind.LINE || one.kind == Kind.DASHED) {
        graphics.setColor(colour(one, names));
        graphics.setStroke(stroke(one));
        graphics.draw(path(chart, one));
      }
    }
  }

  /** Adds points that count for the axes and do not show. */
  private static XYSeries hidden(XYChart chart, double[] x, double[] y) {
    XYSeries added = chart.addSeries(UUID.randomUUID().toString(), x, y);
    added.setMarker(SeriesMarkers.NONE);
    added.setLineStyle(SeriesLines.NONE);
    added.setShowInLegend(false);
    return added;
  }

  private static Color colour(Series one, List<String> names) {
    return one.name.isEmpty()
        ? Color.GRAY
        : Style.SERIES.get(names.indexOf(one.name) % Style.SERIES.size());
  }

  private static BasicStroke stroke(Series one) {
    double width = one.name.isEmpty() ? 0.8 : 1.6;
    return one.kind == Kind.DASHED ? Style.dashed(width) : Style.line(width);
  }

  private static Path2D path(XYChart chart, Series one) {
    Path2D path = new Path2D.Double();
    for (int point = 0; point < one.x.length; point++) {
      if (!Double.isNaN(one.y[point])) {
        double[] at = {
          chart.getScreenXFromChart(one.x[point]), chart.getScreenYFromChart(one.y[point])
        };
        Overlay.extend(path, at, 0, point > 0 && !Double.isNaN(one.y[point - 1]));
      }
    }
    return path;
  }

  private void style(XYStyler styler) {
    styler.setLocale(Locale.ROOT);
    styler.setChartTitleVisible(false);
    styler.setChartBackgroundColor(Color.WHITE);
    styler.setChartFontColor(Style.INK);
    styler.setChartPadding(8);
    styler.setBaseFont(Style.font(Style.TEXT_SIZE));
    styler.setChartTitleFont(Style.font(Style.TITLE_SIZE));
    styler.setAxisTitleFont(Style.font(Style.TEXT_SIZE));
    styler.setAxisTickLabelsFont(Style.font(Style.TEXT_SIZE - 1));
    styler.setAxisTicksLineVisible(false);
    styler.setPlotMargin(0);
    styler.setYAxisLabelAlignment(AxesChartStyler.TextAlignment.Right);
    styler.setPlotContentSize(0.95);
    styler.setPlotGridLinesColor(Style.FAINT);
    styler.setPlotGridLinesStroke(Style.line(0.7));
    styler.setPlotBorderColor(Color.GRAY);
    styler.setPlotTicksMarksVisible(false);
    styler.setLegendFont(Style.font(Style.TEXT_SIZE - 1));
    styler.setLegendPosition(Styler.LegendPosition.OutsideS);
    styler.setLegendLayout(Styler.LegendLayout.Horizontal);
    styler.setLegendBorderColor(Color.WHITE);
    styler.setLegendPadding(9);
    styler.setLegendSeriesLineLength(18);
    styler.setMarkerSize(5);
    styler.setXAxisLogarithmic(axes.logX());
    styler.setYAxisLogarithmic(axes.logY());
    styler.setXAxisLogarithmicDecadeOnly(true);
    styler.setYAxisLogarithmicDecadeOnly(true);
    styler.setXAxisTickLabelsFormattingFunction(Chart::tickLabel);
    styler.setYAxisTickLabelsFormattingFunction(Chart::tickLabel);
  }

  private static String tickLabel(double value) {
    return Numbers.brief(value).replace('-', '−');
  }
}
