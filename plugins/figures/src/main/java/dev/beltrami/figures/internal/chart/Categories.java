package dev.beltrami.figures.internal.chart;

import dev.beltrami.figures.internal.draw.Style;
import java.awt.Graphics2D;
import java.util.List;

/** The names along a chart's x axis, at 0, 1, 2 and so on. They lean if they do not fit upright. */
public record Categories(List<String> names) {
  public static final Categories NONE = new Categories(List.of());
  private static final double LEAN = Math.toRadians(40);

  private double widest() {
    return names.stream().mapToDouble(name -> Style.width(name, Style.SMALL_SIZE)).max().orElse(0);
  }

  private boolean lean(int chartWidth) {
    return (widest() + 6) * names.size() > chartWidth - 70;
  }

  public int height(int chartWidth) {
    return names.isEmpty() ? 0 : 14 + (lean(chartWidth) ? (int) (widest() * Math.sin(LEAN)) : 0);
  }

  /** The room that leaning names need to the left of the chart. */
  public int indent(int chartWidth) {
    double most = 0;
    for (int index = 0; lean(chartWidth) && index < names.size(); index++) {
      most =
          Math.max(
              most,
              Style.width(names.get(index), Style.SMALL_SIZE) * Math.cos(LEAN)
                  - 30
                  - (index + 0.5) * (chartWidth - 70) / names.size() / 1.5);
    }
    return (int) Math.min(most, chartWidth / 3.0);
  }

  public void paint(Graphics2D graphics, Axes axes, int chartWidth) {
    for (int index = 0; index < names.size(); index++) {
      double width = Style.width(names.get(index), Style.SMALL_SIZE);
      Graphics2D own = (Graphics2D) graphics.create();
      own.translate(axes.place(index, 1).x(), axes.frame.getMaxY() + 11);
      own.rotate(lean(chartWidth) ? -LEAN : 0);
      Style.text(
          own, names.get(index), Style.SMALL_SIZE, lean(chartWidth) ? 3 - width : -width / 2, 0);
      own.dispose();
    }
  }
}
