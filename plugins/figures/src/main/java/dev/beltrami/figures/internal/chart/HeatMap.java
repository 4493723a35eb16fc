package dev.beltrami.figures.internal.chart;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.figures.internal.draw.Colouring;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.Style;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Values on a grid, each of which colours the cell that reaches halfway to its neighbours. */
public final class HeatMap {
  private final double[] x;
  private final double[] y;
  private final double[][] values;

  public HeatMap(double[] x, double[] y, double[][] values) {
    if (values.length != y.length
        || Arrays.stream(values).anyMatch(row -> row.length != x.length)) {
      throw new BeltramiException(
          "A heat map needs a row for each of its "
              + y.length
              + " y values, with a value for each of its "
              + x.length
              + " x values.");
    }
    this.x = requireOrdered(x, "x");
    this.y = requireOrdered(y, "y");
    this.values = Arrays.stream(values).map(Colouring::requireColourable).toArray(double[][]::new);
  }

  private static double[] requireOrdered(double[] centres, String axis) {
    if (centres.length == 0
        || !Arrays.stream(centres).allMatch(Double::isFinite)
        || !IntStream.range(1, centres.length)
            .allMatch(
                index ->
                    Math.signum(centres[index] - centres[index - 1])
                            * Math.signum(centres[1] - centres[0])
                        > 0)) {
      throw new BeltramiException(
          "A heat map needs finite "
              + axis
              + " values that rise or fall throughout. Sort them, and remove any repeats.");
    }
    return centres.clone();
  }

  /** Of the cells that reach into view. */
  public Range values(ChartAxis across, ChartAxis up) {
    int[] columns = inView(0, across);
    return Arrays.stream(inView(1, up))
        .mapToObj(
            row ->
                Range.of(
                    Arrays.stream(columns).mapToDouble(column -> values[row][column]).toArray()))
        .reduce(Range.EMPTY, Range::with);
  }

  private int[] inView(int index, ChartAxis axis) {
    double[] edges = edges(index, axis);
    Range shown = axis.fixed();
    return IntStream.range(0, edges.length - 1)
        .filter(
            cell ->
                shown == null
                    || (Math.max(edges[cell], edges[cell + 1]) > shown.low()
                        && Math.min(edges[cell], edges[cell + 1]) < shown.high()))
        .toArray();
  }

  /** The edges of the cells along x (0) or y (1), halfway as the axis measures. */
  private double[] edges(int index, ChartAxis axis) {
    double[] even = Arrays.stream(index == 0 ? x : y).map(axis::even).toArray();
    int last = even.length - 1;
    double[] edges = new double[last + 2];
    for (int edge = 1; edge <= last; edge++) {
      edges[edge] = (even[edge - 1] + even[edge]) / 2;
    }
    edges[0] = last == 0 ? even[0] - 0.5 : 2 * even[0] - edges[1];
    edges[last + 1] = last == 0 ? even[0] + 0.5 : 2 * even[last] - edges[last];
    return axis.logarithmic()
        ? Arrays.stream(edges).map(edge -> Math.pow(10, edge)).toArray()
        : edges;
  }

  public Range centres(int index) {
    return Range.of(index == 0 ? x : y);
  }

  public Range extent(int index, ChartAxis axis) {
    return Range.of(edges(index, axis));
  }

  /** As one image, since a shape for each cell would show seams and fill a file. */
  public void paint(
      Graphics2D graphics, Axes axes, ChartAxis across, ChartAxis up, ColourScale scale) {
    double density = Style.density(graphics);
    Rectangle2D frame = axes.frame;
    int[] columns =
        cells(
            Arrays.stream(edges(0, across)).map(edge -> axes.place(edge, y[0]).x() - frame.getX()),
            density,
            frame.getWidth());
    int[] rows =
        cells(
            Arrays.stream(edges(1, up)).map(edge -> axes.place(x[0], edge).y() - frame.getY()),
            density,
            frame.getHeight());
    BufferedImage image =
        new BufferedImage(columns.length, rows.length, BufferedImage.TYPE_INT_RGB);
    int[] pixels = Style.pixels(image);
    for (int row = 0; row < rows.length; row++) {
      Work.checkInterrupt();
      for (int column = 0; column < columns.length; column++) {
        pixels[row * columns.length + column] =
            Math.min(rows[row], columns[column]) < 0
                ? 0xffffff
                : scale.colour(values[rows[row]][columns[column]]);
      }
    }
    Style.paintImage(graphics, image, frame.getX(), frame.getY(), density);
  }

  /** For each pixel along an axis, its cell or −1. */
  private static int[] cells(DoubleStream edgesInPoints, double density, double length) {
    int[] cells = new int[Math.max(1, (int) Math.round(density * length))];
    int[] edges =
        edgesInPoints
            .mapToInt(edge -> (int) Math.round(Math.max(0, Math.min(cells.length, density * edge))))
            .toArray();
    Arrays.fill(cells, -1);
    for (int cell = 0; cell + 1 < edges.length; cell++) {
      Arrays.fill(
          cells,
          Math.min(edges[cell], edges[cell + 1]),
          Math.max(edges[cell], edges[cell + 1]),
          cell);
    }
    return cells;
  }
}
