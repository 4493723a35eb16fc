package dev.beltrami.figures;

import dev.beltrami.figures.internal.draw.Style;
import java.awt.Font;
import java.awt.Graphics2D;
import java.util.function.UnaryOperator;
import org.knowm.xchart.internal.chartpart.IChart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;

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
    if (!Style.hasSystemFonts()
        && chart instanceof org.knowm.xchart.internal.chartpart.Chart<?, ?> styled) {
      useOurFont(styled.getStyler());
    }
    chart.paint(graphics, width(), bodyHeight());
  }

  /** XChart's fonts are the system's, and it fails where there are none. */
  private static void useOurFont(Styler styler) {
    UnaryOperator<Font> ours = font -> Style.font(font.getSize2D());
    styler.setBaseFont(ours.apply(styler.getBaseFont()));
    styler.setChartTitleFont(ours.apply(styler.getChartTitleFont()));
    styler.setLegendFont(ours.apply(styler.getLegendFont()));
    if (styler instanceof AxesChartStyler axes) {
      axes.setAxisTitleFont(ours.apply(axes.getAxisTitleFont()));
      axes.setAxisTickLabelsFont(ours.apply(axes.getAxisTickLabelsFont()));
    }
  }
}
