package dev.beltrami.figures.internal.chart;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Style;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A histogram. Its columns are each bin's lower edge, height and upper edge. */
public final class HistogramBars extends ChartSeries {
  private final Bins.Sample sample;
  private final double[] edges;

  /** Whether the chart chooses the edges. */
  private final boolean automatic;

  private HistogramBars(
      String name, Bins.Sample sample, double[] edges, boolean automatic, boolean density) {
    super(
        name,
        Arrays.copyOf(edges, edges.length - 1),
        heights(sample, edges, density),
        Arrays.copyOfRange(edges, 1, edges.length));
    this.sample = sample;
    this.edges = edges;
    this.automatic = automatic;
  }

  public static HistogramBars automatic(String name, double[] values) {
    Bins.Sample sample = sample(name, values);
    return new HistogramBars(name, sample, Bins.edges(List.of(sample), false), true, false);
  }

  public static HistogramBars between(String name, double[] values, double[] edges) {
    if (edges.length < 2
        || !Arrays.stream(edges).allMatch(Double::isFinite)
        || IntStream.range(1, edges.length).anyMatch(edge -> edges[edge] <= edges[edge - 1])) {
      throw new BeltramiException(describe(name) + " needs two or more finite edges that rise.");
    }
    Bins.Sample sample = sample(name, values);
    Range range = sample.range();
    if (range.low() < edges[0] || range.high() > edges[edges.length - 1]) {
      throw new BeltramiException(
          describe(name)
              + " has values from "
              + Numbers.brief(range.low())
              + " to "
              + Numbers.brief(range.high())
              + ", beyond its edges. Widen the edges, and use xRange(…) to show a part.");
    }
    return new HistogramBars(name, sample, edges.clone(), false, false);
  }

  private static Bins.Sample sample(String name, double[] values) {
    if (Arrays.stream(values).anyMatch(Double::isInfinite)) {
      throw new BeltramiException(
          describe(name) + " has infinite values. Use NaN to leave one out.");
    } else if (Arrays.stream(values).allMatch(Double::isNaN)) {
      throw new BeltramiException(describe(name) + " needs at least one number.");
    }
    return new Bins.Sample(values);
  }

  private static String describe(String name) {
    return name.isEmpty() ? "The histogram" : "The histogram \"" + name + "\"";
  }

  /** A chart's series, with the histograms among them counted to suit it and one another. */
  public static List<ChartSeries> binned(
      List<ChartSeries> series, boolean logarithmic, boolean density) {
    List<Bins.Sample> sharing =
        series.stream()
            .filter(HistogramBars.class::isInstance)
            .map(HistogramBars.class::cast)
            .filter(bars -> bars.automatic)
            .map(bars -> bars.sample)
            .toList();
    double[] shared = sharing.isEmpty() ? new double[0] : Bins.edges(sharing, logarithmic);
    return series.stream()
        .map(
            one ->
                one instanceof HistogramBars bars
                    ? new HistogramBars(
                        bars.name,
                        bars.sample,
                        bars.automatic ? shared : bars.edges,
                        bars.automatic,
                        density)
                    : one)
        .toList();
  }

  /** An empty bin is a gap, which a logarithmic axis can show too. */
  private static double[] heights(Bins.Sample sample, double[] edges, boolean density) {
    double[] heights = new double[edges.length - 1];
    for (int bin = 0; bin < heights.length; bin++) {
      int upTo = bin == heights.length - 1 ? sample.size() : sample.countBelow(edges[bin + 1]);
      int count = upTo - (bin == 0 ? 0 : sample.countBelow(edges[bin]));
      double unit = density ? sample.size() * (edges[bin + 1] - edges[bin]) : 1;
      heights[bin] = count == 0 ? Double.NaN : count / unit;
    }
    return heights;
  }

  @Override
  public Range extent(int axis) {
    return axis == 0 ? Range.of(edges) : super.extent(1);
  }

  @Override
  public void paint(Graphics2D graphics, Setting setting) {
    Axes axes = setting.axes();
    rows()
        .forEach(
            bin -> {
              ScreenVector top = place(axes, bin);
              ScreenVector foot = axes.place(columns[2][bin], axes.base());
              Rectangle2D bar = new Rectangle2D.Double();
              bar.setFrameFromDiagonal(top.x(), top.y(), foot.x(), foot.y());
              paintSample(graphics, bar, setting.colour());
            });
  }

  @Override
  void paintSample(Graphics2D graphics, Rectangle2D room, Color colour) {
    fill(graphics, room, Style.translucent(colour));
    graphics.setColor(colour);
    graphics.setStroke(Style.line(0.7));
    graphics.draw(room);
  }
}
