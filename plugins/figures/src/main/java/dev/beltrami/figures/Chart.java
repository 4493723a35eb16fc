package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import dev.beltrami.figures.internal.chart.Axes;
import dev.beltrami.figures.internal.chart.Categories;
import dev.beltrami.figures.internal.chart.CategorySeries;
import dev.beltrami.figures.internal.chart.ChartAxis;
import dev.beltrami.figures.internal.chart.ChartSeries;
import dev.beltrami.figures.internal.chart.HeatMap;
import dev.beltrami.figures.internal.chart.HistogramBars;
import dev.beltrami.figures.internal.chart.Legend;
import dev.beltrami.figures.internal.draw.Colouring;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.Size;
import dev.beltrami.figures.internal.draw.Style;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A chart of lines, dots, bands, bars, histograms or a heat map, started by {@code Plot.chart}.
 *
 * <pre>{@code
 * Plot.chart("time", "height").band("model", t, lower, upper).line("model", t, mean);
 * }</pre>
 *
 * <p>Series with the same name share a colour and an entry in the legend. A series with an empty
 * name has no entry, and is thin and grey unless it consists of bars or boxes. NaN in any array
 * leaves a gap. Adding a series throws a {@link BeltramiException} if its arrays are empty, differ
 * in length or hold an infinite value.
 */
public final class Chart extends Figure {
  /** Changed only while it is being copied. */
  private static final class State {
    Caption caption = Caption.NONE;
    Size size = new Size(480, 340);
    ChartAxis x = new ChartAxis("", false, null);
    ChartAxis y = x;
    Categories categories = Categories.NONE;
    List<ChartSeries> series = List.of();

    /** By the place of the first series of a name. */
    Map<Integer, Color> chosen = Map.of();

    boolean densities;
    boolean dates;
    boolean legend = true;
    OptionalDouble time = OptionalDouble.empty();
    @Nullable HeatMap heat;
    Colouring colouring = Colouring.DEFAULT;
  }

  private final State state;

  private Chart(State state) {
    super(state.caption);
    this.state = state;
    for (int index = 0; index < 2; index++) {
      for (ChartSeries one : state.series) {
        requireShowable(index, one.extent(index), "The series \"" + one.name + "\"");
      }
      if (state.heat != null) {
        requireShowable(index, state.heat.centres(index), "The heat map");
      }
    }
  }

  private void requireShowable(int index, Range values, String owner) {
    if (axis(index).logarithmic() && values.low() <= 0) {
      throw new BeltramiException(
          owner
              + " has values that are not positive, down to "
              + Numbers.brief(values.low())
              + ", which a logarithmic axis cannot show. Replace them with NaN, or use a linear axis.");
    }
  }

  static Chart of(String xLabel, String yLabel, List<String> categories) {
    State state = new State();
    state.x = new ChartAxis(xLabel, false, null);
    state.y = new ChartAxis(yLabel, false, null);
    state.categories = new Categories(List.copyOf(categories));
    return new Chart(state);
  }

  private Chart changed(Consumer<State> change) {
    State copy = new State();
    copy.caption = state.caption;
    copy.size = state.size;
    copy.x = state.x;
    copy.y = state.y;
    copy.categories = state.categories;
    copy.series = state.series;
    copy.chosen = state.chosen;
    copy.legend = state.legend;
    copy.time = state.time;
    copy.heat = state.heat;
    copy.colouring = state.colouring;
    copy.densities = state.densities;
    copy.dates = state.dates;
    change.accept(copy);
    copy.series = HistogramBars.binned(copy.series, copy.x.logarithmic(), copy.densities);
    return new Chart(copy);
  }

  private Chart with(ChartSeries more) {
    int categories = state.categories.names().size();
    if (more instanceof CategorySeries && more.columns[0].length != categories) {
      throw new BeltramiException(
          "The series \""
              + more.name
              + "\" has "
              + more.columns[0].length
              + " entries, but the chart has "
              + categories
              + " categories. Name them in Plot.chart(categories, yLabel).");
    }
    return changed(
        copy -> copy.series = Stream.concat(state.series.stream(), Stream.of(more)).toList());
  }

  @Override
  public Chart title(String text) {
    return changed(copy -> copy.caption = caption.titled(text));
  }

  @Override
  public Chart named(String fileName) {
    return changed(copy -> copy.caption = caption.named(fileName));
  }

  /**
   * Sets the size, not counting the title and the colour bar. The default is 480 by 340.
   *
   * @param width in points, from 100 to 10,000
   * @param height in points, from 100 to 10,000
   * @throws BeltramiException if either is out of range
   */
  public Chart size(int width, int height) {
    return changed(copy -> copy.size = Size.chosen(width, height));
  }

  /**
   * Makes the horizontal axis logarithmic.
   *
   * @throws BeltramiException if a value along it is not positive
   */
  public Chart logX() {
    return changed(copy -> copy.x = new ChartAxis(state.x.label(), true, state.x.fixed()));
  }

  /**
   * Makes the vertical axis logarithmic.
   *
   * @throws BeltramiException if a value along it is not positive
   */
  public Chart logY() {
    return changed(copy -> copy.y = new ChartAxis(state.y.label(), true, state.y.fixed()));
  }

  /** Labels the horizontal axis with dates and times in UTC. Its values are days since 1970. */
  public Chart dateAxis() {
    return changed(copy -> copy.dates = true);
  }

  /**
   * Sets the limits of the horizontal axis, which by default covers the data. What lies beyond them
   * is cut off.
   *
   * @throws BeltramiException unless both are finite and {@code low < high}
   */
  public Chart xRange(double low, double high) {
    return changed(
        copy ->
            copy.x =
                new ChartAxis(
                    state.x.label(), state.x.logarithmic(), Range.chosen(low, high, "the x axis")));
  }

  /**
   * Sets the limits of the vertical axis, which by default covers the data. What lies beyond them
   * is cut off.
   *
   * @throws BeltramiException unless both are finite and {@code low < high}
   */
  public Chart yRange(double low, double high) {
    return changed(
        copy ->
            copy.y =
                new ChartAxis(
                    state.y.label(), state.y.logarithmic(), Range.chosen(low, high, "the y axis")));
  }

  /** Leaves the legend out. */
  public Chart withoutLegend() {
    return changed(copy -> copy.legend = false);
  }

  /** Adds a solid line. */
  public Chart line(String name, double[] x, double[] y) {
    return with(new ChartSeries.Line(name, x, y, false));
  }

  /** Adds a dashed line. */
  public Chart dashed(String name, double[] x, double[] y) {
    return with(new ChartSeries.Line(name, x, y, true));
  }

  /** Adds a dot at each point. */
  public Chart dots(String name, double[] x, double[] y) {
    return with(new ChartSeries.Dots(name, x, y));
  }

  /** Adds the translucent area between two curves. */
  public Chart band(String name, double[] x, double[] lower, double[] upper) {
    return with(new ChartSeries.Band(name, x, lower, upper));
  }

  /**
   * Adds a translucent band around a curve that may turn and cross itself: the area swept by an
   * ellipse with these radii, such as two standard deviations of each coordinate.
   */
  public Chart ribbon(String name, double[] x, double[] y, double[] xRadius, double[] yRadius) {
    return with(new ChartSeries.Ribbon(name, x, y, xRadius, yRadius));
  }

  /**
   * Adds an arrow at each (x, y). Unless you set {@link #arrowTime}, they are scaled to fit between
   * the points.
   *
   * @param alongX the horizontal components, in the units of that axis, so that the arrows of a
   *     flow are tangent to its trajectories
   * @param alongY the vertical components, in the units of that axis
   */
  public Chart arrows(String name, double[] x, double[] y, double[] alongX, double[] alongY) {
    return with(new ChartSeries.Quiver(name, x, y, alongX, alongY));
  }

  /**
   * Fixes the scale of arrows: each is drawn as its vector times {@code time}. For velocities, that
   * is the distance covered in this time.
   *
   * @throws BeltramiException if the time is not positive
   */
  public Chart arrowTime(double time) {
    return changed(
        copy -> copy.time = OptionalDouble.of(Numbers.requirePositive(time, "The time of arrows")));
  }

  /**
   * Adds a bar to each category of {@link Plot#chart(List, String)}. Several series stand side by
   * side.
   *
   * @throws BeltramiException unless there is one value for each category
   */
  public Chart bars(String name, double[] values) {
    return bars(name, values, new double[values.length]);
  }

  /**
   * Adds a bar to each category, with an error bar.
   *
   * @param errors how far each error bar reaches above and below the value
   * @throws BeltramiException if an error is negative, or there is not one value and one error for
   *     each category
   */
  public Chart bars(String name, double[] values, double[] errors) {
    return with(new CategorySeries.Bars(name, values, errors));
  }

  /**
   * Adds a box plot to each category. The quartiles are interpolated linearly, and the whiskers
   * reach the last values within 1.5 interquartile ranges of the box.
   *
   * @param samples one row of values for each category
   * @throws BeltramiException if the number of rows is wrong, or a value is infinite
   */
  public Chart boxes(String name, double[][] samples) {
    return with(new CategorySeries.Boxes(name, samples));
  }

  /**
   * Adds a histogram. Its bins have a round width, near the narrower of those that the rules of
   * Freedman–Diaconis and Sturges give, and there are at most about 100. Whole numbers never lie on
   * an edge, and a logarithmic axis gets bins of equal ratio. Such histograms in one chart share
   * their bins.
   *
   * @param values the sample, from which NaN is left out
   * @throws BeltramiException if a value is infinite, or none is a number
   */
  public Chart histogram(String name, double[] values) {
    return with(HistogramBars.automatic(name, values));
  }

  /**
   * Adds a histogram with chosen bins, such as {@code Numbers.linspace(0, 10, 21)}. A bin holds its
   * lower edge, and the last holds both.
   *
   * @throws BeltramiException if the edges do not rise, or a value lies outside them
   */
  public Chart histogram(String name, double[] values, double[] edges) {
    return with(HistogramBars.between(name, values, edges));
  }

  /**
   * Scales each histogram to an area of 1, so that it can be compared with a probability density. A
   * vertical axis that is labelled "count" is labelled "density" instead.
   */
  public Chart densities() {
    return changed(
        copy -> {
          copy.densities = true;
          if (state.y.label().equals("count")) {
            copy.y = new ChartAxis("density", state.y.logarithmic(), state.y.fixed());
          }
        });
  }

  /**
   * Sets the colour of the series that was added last and, unless its name is empty, of all series
   * with that name.
   *
   * @throws BeltramiException if the chart has no series yet
   */
  public Chart colour(Color colour) {
    if (state.series.isEmpty()) {
      throw new BeltramiException(
          "colour(…) applies to the series added last, and this chart has none yet.");
    }
    Map<Integer, Color> chosen = new HashMap<>(state.chosen);
    chosen.put(firstOfName(state.series.get(state.series.size() - 1)), colour);
    return changed(copy -> copy.chosen = Map.copyOf(chosen));
  }

  /**
   * Puts a heat map behind the series. The cells in view set its colour range.
   *
   * @param x the centres of the columns, in increasing or decreasing order
   * @param y the centres of the rows, in increasing or decreasing order
   * @param values {@code values[i][j]} is the value at {@code y[i]} and {@code x[j]}. NaN is drawn
   *     in grey
   * @throws BeltramiException if the array has the wrong shape, or x or y is out of order
   */
  public Chart heatMap(double[] x, double[] y, double[][] values) {
    return changed(copy -> copy.heat = new HeatMap(x, y, values));
  }

  /** Sets the heat map's colour map. The default is {@link ColourMap#VIRIDIS}. */
  public Chart colours(ColourMap map) {
    return recoloured(state.colouring.mapped(map));
  }

  /**
   * Sets the values at the two ends of the heat map's colour map.
   *
   * @throws BeltramiException unless both are finite and {@code low < high}
   */
  public Chart range(double low, double high) {
    return recoloured(state.colouring.ranging(low, high));
  }

  /** Sets the text beside the colour bar. */
  public Chart colourLabel(String text) {
    return recoloured(state.colouring.labelled(text));
  }

  @Override
  Optional<Colouring> colouring() {
    return Optional.ofNullable(state.heat)
        .map(heat -> state.colouring.covering(heat.values(state.x, state.y)));
  }

  @Override
  Chart recoloured(Colouring other) {
    return changed(copy -> copy.colouring = other);
  }

  @Override
  public int width() {
    return state.size.width() + colouring().map(Colouring::barWidth).orElse(0);
  }

  @Override
  int bodyHeight() {
    return state.size.height();
  }

  /** Over the plot, which the y axis pushes to the right. */
  @Override
  double titleCentre() {
    return state.size.width() / 2.0 + 22;
  }

  private ChartAxis axis(int index) {
    return index == 0 ? state.x : state.y;
  }

  private List<String> names() {
    return state.series.stream()
        .map(one -> one.name)
        .filter(name -> !name.isEmpty())
        .distinct()
        .toList();
  }

  private int firstOfName(ChartSeries one) {
    return one.name.isEmpty()
        ? state.series.indexOf(one)
        : state.series.stream().map(other -> other.name).toList().indexOf(one.name);
  }

  private Color colourOf(ChartSeries one) {
    Color usual =
        one.name.isEmpty() && !(one instanceof CategorySeries || one instanceof HistogramBars)
            ? Color.GRAY
            : Style.SERIES.get(Math.max(0, names().indexOf(one.name)) % Style.SERIES.size());
    return state.chosen.getOrDefault(firstOfName(one), usual);
  }

  private Range shown(int index) {
    ChartAxis axis = axis(index);
    Range data =
        state.series.stream().map(one -> one.extent(index)).reduce(Range.EMPTY, Range::with);
    if (state.heat != null) {
      return axis.shown(data.with(state.heat.extent(index, axis)), 0);
    } else if (index == 0 && !state.categories.names().isEmpty()) {
      return axis.shown(data.with(new Range(-0.5, state.categories.names().size() - 0.5)), 0);
    } else if (index == 1
        && axis.fixed() == null
        && state.series.stream()
            .anyMatch(one -> one instanceof CategorySeries.Bars || one instanceof HistogramBars)) {
      Range padded = axis.shown(data.with(Range.of(axis.logarithmic() ? data.low() / 2 : 0)), 0.04);
      return axis.logarithmic() || data.low() < 0 ? padded : new Range(0, padded.high());
    }
    return axis.shown(data, 0.03);
  }

  private Legend legend() {
    return new Legend(state.legend ? names() : List.of(), state.size.width() - 44);
  }

  Axes axes() {
    int width = state.size.width();
    int height = state.size.height() - legend().height() - state.categories.height(width);
    if (height < 70) {
      throw new BeltramiException(
          "The legend and the labels leave no room for this chart. Make it larger with size(…), or use withoutLegend().");
    }
    int indent = state.categories.indent(width);
    return new Axes(
        state.x,
        shown(0),
        state.y,
        shown(1),
        new Rectangle(indent, 0, width - indent, height),
        !state.categories.names().isEmpty()
            ? Axes.Ticks.NONE
            : state.dates ? Axes.Ticks.DATES : Axes.Ticks.NUMBERS,
        state.heat == null);
  }

  private List<ChartSeries.Setting> settings(Axes axes) {
    double fitting =
        state.series.stream()
            .mapToDouble(
                one ->
                    one instanceof ChartSeries.Quiver arrows
                        ? arrows.fittingTime(axes)
                        : Double.NaN)
            .filter(Double::isFinite)
            .min()
            .orElse(1);
    List<ChartSeries> upright =
        state.series.stream().filter(CategorySeries.class::isInstance).toList();
    double width = (upright.size() == 1 ? 0.6 : 0.8) / Math.max(1, upright.size());
    return state.series.stream()
        .map(
            one -> {
              double left = width * (upright.indexOf(one) - upright.size() / 2.0);
              return new ChartSeries.Setting(
                  axes,
                  colourOf(one),
                  state.time.orElse(fitting),
                  new Range(left + 0.05 * width, left + 0.95 * width));
            })
        .toList();
  }

  @Override
  void paintBody(Graphics2D graphics) {
    Axes axes = axes();
    List<ChartSeries.Setting> settings = settings(axes);

    if (state.heat != null) {
      Colouring colouring = colouring().orElseThrow();
      state.heat.paint(graphics, axes, state.x, state.y, colouring.scale());
      colouring.paintBar(graphics, state.size.width(), axes.frame.getMaxY() + axes.frame.getMinY());
    }
    for (int index = 0; index < settings.size(); index++) {
      state.series.get(index).addTo(settings.get(index));
    }
    axes.paint(graphics);
    state.categories.paint(graphics, axes, state.size.width());
    Style.clipped(
        graphics,
        axes.frame,
        plot -> {
          for (int index = 0; index < settings.size(); index++) {
            Work.checkInterrupt();
            state.series.get(index).paint(plot, settings.get(index));
          }
        });
    Legend legend = legend();
    legend.paint(
        graphics, titleCentre(), bodyHeight() - legend.height(), state.series, this::colourOf);
  }

  List<ChartSeries> series() {
    return state.series;
  }
}
