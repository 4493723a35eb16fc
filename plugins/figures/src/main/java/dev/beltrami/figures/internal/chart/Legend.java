package dev.beltrami.figures.internal.chart;

import dev.beltrami.figures.internal.draw.Style;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** The names of a chart's series, in as many centred rows as they need. */
public final class Legend {
  private static final int ROW_HEIGHT = 17;
  private static final int SAMPLE_WIDTH = 22;
  private static final int GAP = 14;

  private final List<List<String>> rows = new ArrayList<>();

  public Legend(List<String> names, double room) {
    double used = Double.POSITIVE_INFINITY;
    for (String name : names) {
      if (used + width(name) > room) {
        rows.add(new ArrayList<>());
        used = 0;
      }
      rows.get(rows.size() - 1).add(name);
      used += width(name);
    }
  }

  private static double width(String name) {
    return SAMPLE_WIDTH + 5 + Style.width(name, Style.SMALL_SIZE) + GAP;
  }

  public int height() {
    return rows.isEmpty() ? 0 : 5 + ROW_HEIGHT * rows.size();
  }

  /** Each entry shows every kind of series that has its name. */
  public void paint(
      Graphics2D graphics,
      double centre,
      double top,
      List<ChartSeries> series,
      Function<ChartSeries, Color> colour) {
    double y = top + ROW_HEIGHT / 2.0;
    for (List<String> row : rows) {
      double x = Math.max(4, centre - (row.stream().mapToDouble(Legend::width).sum() - GAP) / 2);
      for (String name : row) {
        Set<Class<?>> kinds = new HashSet<>();
        for (ChartSeries one : series) {
          if (one.name.equals(name) && kinds.add(one.getClass())) {
            one.paintSample(
                graphics, new Rectangle2D.Double(x, y - 5, SAMPLE_WIDTH, 10), colour.apply(one));
          }
        }
        Style.text(graphics, name, Style.SMALL_SIZE, x + SAMPLE_WIDTH + 5, y);
        x += width(name);
      }
      y += ROW_HEIGHT;
    }
  }
}
