package dev.beltrami.figures;

import java.awt.Graphics2D;
import org.knowm.xchart.internal.chartpart.IChart;

/** A chart that the user made with XChart, in its own style, as it is when it is drawn. */
final class XChartFigure extends Figure {
  private final IChart chart;

  XChartFigure(Caption caption, IChart chart) {
    super(caption);
    this.chart = chart;
  }

  @Override
  public Figure title(String text) {
    return new XChartFigure(caption.titled(text), chart);
  }

  @Override
  public Figure named(String fileName) {
    return new XChartFigure(caption.named(fileName), chart);
  }

  @Override
  public int width() {
    return chart.getWidth();
  }

  @Override
  int bodyHeight() {
    return chart.getHeight();
  }

  @Override
  String heading() {
    return caption.title().isEmpty() ? chart.getTitle() : caption.title();
  }

  @Override
  void paintBody(Graphics2D graphics) {
    chart.paint(graphics, width(), bodyHeight());
  }
}
