package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.figures.internal.draw.Colouring;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.marks.ArrowScale;
import dev.beltrami.figures.internal.surface.Viewer;
import java.awt.Graphics2D;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Figures in a grid, made by {@link Plot#row}, {@link Plot#column} or {@link Plot#grid}. Each
 * column is as wide as its widest figure, and each row as high as its highest.
 */
public final class Panels extends Figure {
  private final int columns;
  final List<Figure> figures;
  private final @Nullable Colouring bar;

  private Panels(Caption caption, int columns, List<Figure> figures, @Nullable Colouring bar) {
    super(caption);
    this.columns = columns;
    this.figures = figures;
    this.bar = bar;
  }

  static Panels of(int columns, List<Figure> figures) {
    if (columns < 1 || figures.isEmpty()) {
      throw new BeltramiException(
          "Panels need at least one column and one figure, not %d and %d."
              .formatted(columns, figures.size()));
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
   * Gives all these panels, including nested ones, one colour scale with one bar, and one scale for
   * the arrows of surfaces and maps. The colour map and its label are those of the first panel that
   * has colours. A range set on that panel applies to all, and so does the first arrow scale that
   * was set.
   *
   * @throws BeltramiException if no panel has colours or arrows
   */
  public Panels sharedScale() {
    Optional<Colouring> colouring =
        leaves()
            .flatMap(figure -> figure.colouring().stream())
            .reduce((first, next) -> first.covering(first.values().with(next.values())));
    List<FieldPlot<?>> withVectors =
        leaves().flatMap(figure -> withVectors(figure).stream()).toList();
    if (colouring.isEmpty() && withVectors.isEmpty()) {
      throw new BeltramiException(
          "None of these panels has a colour field or arrows, so there is no scale to share.");
    }
    ArrowScale arrows =
        withVectors.stream()
            .flatMap(plot -> Stream.ofNullable(plot.look.arrowScale))
            .findFirst()
            .orElseGet(
                () ->
                    ArrowScale.of(
                        withVectors.stream()
                            .flatMapToDouble(plot -> plot.fittingReach().stream())
                            .min()
                            .orElse(20)));
    List<Figure> sharing =
        changed(
            figure -> {
              Figure rescaled =
                  withVectors(figure).<Figure>map(plot -> plot.rescaled(arrows)).orElse(figure);
              return figure.colouring().isEmpty()
                  ? rescaled
                  : rescaled.recoloured(colouring.orElseThrow().shared());
            });
    return new Panels(
        caption, columns, sharing, colouring.map(one -> one.withBar(true)).orElse(null));
  }

  /** The figures that are not panels themselves, however deep they lie. */
  private Stream<Figure> leaves() {
    return figures.stream()
        .flatMap(figure -> figure instanceof Panels inner ? inner.leaves() : Stream.of(figure));
  }

  /** With each leaf changed. Inner panels lose their own bars. */
  private List<Figure> changed(UnaryOperator<Figure> change) {
    return figures.stream()
        .map(
            figure ->
                figure instanceof Panels inner
                    ? new Panels(inner.caption, inner.columns, inner.changed(change), null)
                    : change.apply(figure))
        .toList();
  }

  private static Optional<FieldPlot<?>> withVectors(Figure figure) {
    return figure instanceof FieldPlot<?> plot && plot.hasVectors()
        ? Optional.of(plot)
        : Optional.empty();
  }

  private int columnWidth(int column) {
    return IntStream.range(0, figures.size())
        .filter(index -> index % columns == column)
        .map(index -> figures.get(index).width())
        .max()
        .orElse(0);
  }

  private Stream<Figure> row(int row) {
    return figures.stream().skip((long) row * columns).limit(columns);
  }

  /** A figure without a title leaves room for its neighbours', so that their bodies line up. */
  private int drop(Figure figure, int row) {
    return figure instanceof Panels
        ? 0
        : row(row).mapToInt(Figure::titleHeight).max().orElse(0) - figure.titleHeight();
  }

  private int rowHeight(int row) {
    return row(row).mapToInt(figure -> drop(figure, row) + figure.height()).max().orElse(0);
  }

  private ScreenVector corner(int index) {
    int row = index / columns;
    return new ScreenVector(left(index % columns), top(row) + drop(figures.get(index), row), 0);
  }

  private int left(int column) {
    return IntStream.range(0, column).map(this::columnWidth).sum();
  }

  private int top(int row) {
    return IntStream.range(0, row).map(this::rowHeight).sum();
  }

  @Override
  public int width() {
    return left(columns) + (bar == null ? 0 : bar.barWidth());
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
      figures.get(index).paint(graphics, corner(index).x(), corner(index).y());
    }
    if (bar != null) {
      bar.paintBar(graphics, left(columns), bodyHeight());
    }
  }

  @Override
  boolean turns() {
    return figures.stream().anyMatch(Figure::turns);
  }

  @Override
  void addBody(Viewer viewer, ScreenVector corner) {
    for (int index = 0; index < figures.size(); index++) {
      figures.get(index).addTo(viewer, corner.plus(1, corner(index)));
    }
  }
}
