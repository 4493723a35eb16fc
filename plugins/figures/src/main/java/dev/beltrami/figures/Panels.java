package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import java.awt.Graphics2D;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Figures in a grid. Each column is as wide as its widest, and each row as high as its highest. */
public final class Panels extends Figure {
  private final int columns;
  private final List<Figure> figures;
  private final @Nullable Bar bar;

  private record Bar(ColourScale scale, DoubleSummaryStatistics values) {}

  private Panels(Caption caption, int columns, List<Figure> figures, @Nullable Bar bar) {
    super(caption);
    this.columns = columns;
    this.figures = figures;
    this.bar = bar;
  }

  static Panels of(int columns, List<Figure> figures) {
    if (columns < 1 || figures.isEmpty()) {
      throw new BeltramiException("Panels need at least one column and one figure.");
    }
    return new Panels(Caption.NONE, Math.min(columns, figures.size()), figures, null);
  }

  @Override
  public Panels title(String text) {
    return new Panels(caption.titled(text), columns, figures, bar);
  }

  @Override
  public Panels named(String fileName) {
    return new Panels(caption.named(fileName), columns, figures, bar);
  }

  /**
   * Gives the surfaces among these panels one colour scale and one bar. They take the first one's
   * map, and its range if it has been given one.
   */
  public Panels sharedScale() {
    List<SurfacePlot> surfaces =
        figures.stream().flatMap(figure -> coloured(figure).stream()).toList();
    if (surfaces.isEmpty()) {
      throw new BeltramiException(
          "None of these panels is a coloured surface, so there is no scale to share.");
    }
    DoubleSummaryStatistics values =
        surfaces.stream().flatMapToDouble(SurfacePlot::numbers).summaryStatistics();
    ColourScale scale = surfaces.get(0).scale(values);
    return new Panels(
        caption,
        columns,
        figures.stream()
            .map(
                figure ->
                    coloured(figure).<Figure>map(surface -> surface.sharing(scale)).orElse(figure))
            .toList(),
        new Bar(scale, values));
  }

  private static Optional<SurfacePlot> coloured(Figure figure) {
    return figure instanceof SurfacePlot surface && surface.isColoured()
        ? Optional.of(surface)
        : Optional.empty();
  }

  private int columnWidth(int column) {
    return IntStream.range(0, figures.size())
        .filter(index -> index % columns == column)
        .map(index -> figures.get(index).width())
        .max()
        .orElse(0);
  }

  private int rowHeight(int row) {
    return figures.stream()
        .skip((long) row * columns)
        .limit(columns)
        .mapToInt(Figure::height)
        .max()
        .orElse(0);
  }

  private int left(int column) {
    return IntStream.range(0, column).map(this::columnWidth).sum();
  }

  private int top(int row) {
    return IntStream.range(0, row).map(this::rowHeight).sum();
  }

  @Override
  public int width() {
    return left(columns) + (bar == null ? 0 : ColourScale.BAR_WIDTH);
  }

  @Override
  int bodyHeight() {
    return top((figures.size() + columns - 1) / columns);
  }

  @Override
  double titleCentre() {
    return left(columns) / 2.0;
  }

  @Override
  void paintBody(Graphics2D graphics) {
    for (int index = 0; index < figures.size(); index++) {
      Work.checkInterrupt();
      figures.get(index).paint(graphics, left(index % columns), top(index / columns));
    }
    if (bar != null) {
      bar.scale().paintBar(graphics, left(columns), bodyHeight(), bar.values());
    }
  }
}
