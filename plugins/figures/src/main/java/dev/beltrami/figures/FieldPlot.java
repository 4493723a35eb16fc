package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.figures.internal.draw.Colouring;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.Size;
import dev.beltrami.figures.internal.draw.Style;
import dev.beltrami.figures.internal.marks.ArrowScale;
import dev.beltrami.figures.internal.marks.Arrows;
import dev.beltrami.figures.internal.marks.Ellipses;
import dev.beltrami.figures.internal.marks.Mark;
import dev.beltrami.figures.internal.marks.Stage;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings that surfaces, maps and pictures of graphs have in common. Each shows a field as
 * colours, with markers, paths, arrows and ellipses drawn over it in the order in which they are
 * added. Their points must lie on the plot's manifold.
 *
 * @param <P> the kind of plot, which every setter returns
 */
public abstract class FieldPlot<P extends FieldPlot<P>> extends Figure {
  /** How far arrows and labels may reach beyond the room for the shape. */
  private static final int OVERHANG = 8;

  /** Changed only while it is being copied. */
  static final class Look {
    Caption caption = Caption.NONE;
    @Nullable Size size;
    Colouring colouring = Colouring.DEFAULT;
    @Nullable ArrowScale arrowScale;
    List<Mark> marks = List.of();

    Look changed(Consumer<Look> change) {
      Look copy = new Look();
      copy.caption = caption;
      copy.size = size;
      copy.colouring = colouring;
      copy.arrowScale = arrowScale;
      copy.marks = marks;
      change.accept(copy);
      return copy;
    }
  }

  final Manifold manifold;
  final Look look;

  FieldPlot(Manifold manifold, Look look) {
    super(look.caption);
    this.manifold = manifold;
    this.look = look;
  }

  abstract P with(Look other);

  abstract Size naturalSize();

  /** The values of the colour field, if there is one. */
  abstract Optional<Range> fieldValues();

  /** About how far apart, in points, so many evenly spread points are drawn. */
  abstract double spacing(Points points);

  /** Draws the field and the marks. */
  abstract void paintField(Graphics2D graphics);

  /** The marks that are drawn, and that set the scales. */
  List<Mark> marks() {
    return look.marks;
  }

  private P changed(Consumer<Look> change) {
    return with(look.changed(change));
  }

  final P with(Mark mark) {
    mark.points().requireOn(manifold);
    return changed(
        copy -> copy.marks = Stream.concat(look.marks.stream(), Stream.of(mark)).toList());
  }

  @Override
  public final P title(String text) {
    return changed(copy -> copy.caption = caption.titled(text));
  }

  @Override
  public final P named(String fileName) {
    return changed(copy -> copy.caption = caption.named(fileName));
  }

  /**
   * Sets the size of the picture, not counting its title, its colour bar and the key to its arrows.
   *
   * @param width in points, from 100 to 10,000
   * @param height in points, from 100 to 10,000
   * @throws BeltramiException if either is out of range
   */
  public final P size(int width, int height) {
    return changed(copy -> copy.size = Size.chosen(width, height));
  }

  /** Sets the colour map. The default is {@link ColourMap#VIRIDIS}. */
  public final P colours(ColourMap map) {
    return recoloured(look.colouring.mapped(map));
  }

  /**
   * Sets the values at the two ends of the colour map, which by default covers all the values.
   * Values beyond an end take its colour, and that end of the colour bar is drawn as a point.
   *
   * @throws BeltramiException unless both are finite and {@code low < high}
   */
  public final P range(double low, double high) {
    return recoloured(look.colouring.ranging(low, high));
  }

  /** Sets the text beside the colour bar. */
  public final P colourLabel(String text) {
    return recoloured(look.colouring.labelled(text));
  }

  /** Leaves the colour bar out. */
  public final P withoutColourBar() {
    return recoloured(look.colouring.withBar(false));
  }

  /** Adds black dots. */
  public final P markers(Points points) {
    return markers(points, Color.BLACK);
  }

  /** Adds a dot at each point. */
  public final P markers(Points points, Color colour) {
    return with(new Mark.Dots(points, colour, null));
  }

  /**
   * Adds dots that show values, such as observations, on the field's colour scale.
   *
   * @param values one for each point
   * @throws BeltramiException if the number of values is wrong, or one is infinite
   */
  public final P markers(Points points, double[] values) {
    return with(new Mark.Dots(points, Color.BLACK, Colouring.requireColourable(values)));
  }

  /**
   * Adds a line through points. A map joins them by great circles; on a surface they should be
   * close enough for straight steps to follow it.
   */
  public final P path(Points points, Color colour) {
    return with(new Mark.Line(points, colour));
  }

  /** Adds black arrows, as {@link #arrows(Points, double[][], Color)} does. */
  public final P arrows(Points points, double[][] vectors) {
    return arrows(points, vectors, Color.BLACK);
  }

  /**
   * Adds arrows that start at the points. Unless you set {@link #arrowScale}, they are scaled so
   * that few overlap.
   *
   * @param vectors one row for each point, with the components in the manifold's tangent frame:
   *     east and north on a map. A row with NaN is left out
   * @throws BeltramiException if the array has the wrong shape or an infinite entry, or the
   *     manifold has no tangent frames
   */
  public final P arrows(Points points, double[][] vectors, Color colour) {
    requireFrames();
    return with(new Arrows(points, vectors, colour));
  }

  /** Adds blue ellipses, as {@link #ellipses(Points, double[][][], Color)} does. */
  public final P ellipses(Points points, double[][][] covariances) {
    return ellipses(points, covariances, Style.SERIES.get(0));
  }

  /**
   * Adds ellipses of one standard deviation around the points, on the scale of the arrows.
   *
   * @param covariances a 2 × 2 matrix for each point, in the manifold's tangent frame
   * @throws BeltramiException if the manifold is not a surface with tangent frames, the number of
   *     matrices is wrong, or one is not symmetric and positive semidefinite
   */
  public final P ellipses(Points points, double[][][] covariances, Color colour) {
    requireFrames();
    return with(new Ellipses(points, covariances, colour));
  }

  /** Fails unless vectors can be drawn. */
  abstract void requireFrames();

  /** As {@link #arrowScale(double, String, double)}, with a key that is 20 points long. */
  public final P arrowScale(double norm, String unit) {
    return arrowScale(norm, unit, 20);
  }

  /**
   * Fixes the scale of all arrows and ellipses, by the arrow that is shown as a key under the
   * picture.
   *
   * @param norm the magnitude that the key stands for, in the units of the vectors
   * @param unit the text after that number, such as "m/s"
   * @param length the length of the key, in points
   * @throws BeltramiException if the norm or the length is not positive
   */
  public final P arrowScale(double norm, String unit, double length) {
    return rescaled(
        new ArrowScale(
            Numbers.requirePositive(norm, "The norm of the key's arrow"),
            unit,
            Numbers.requirePositive(length, "The length of the key's arrow")));
  }

  final P rescaled(ArrowScale scale) {
    return changed(copy -> copy.arrowScale = scale);
  }

  final boolean hasVectors() {
    return marks().stream().anyMatch(mark -> mark.extent().isPresent());
  }

  /** The scale that was set, or else the largest at which each set's arrows mostly keep apart. */
  final ArrowScale vectorScale() {
    ArrowScale fixed = look.arrowScale;
    return fixed != null ? fixed : ArrowScale.of(fittingReach().orElse(20));
  }

  /** None if all vectors are zero. */
  final OptionalDouble fittingReach() {
    return marks().stream()
        .filter(mark -> mark.extent().orElse(0) > 0)
        .mapToDouble(
            mark -> Math.max(8, Math.min(32, spacing(mark.points()))) / mark.extent().orElseThrow())
        .min();
  }

  @Override
  final Optional<Colouring> colouring() {
    return Stream.concat(
            fieldValues().stream(),
            marks().stream().map(Mark::values).filter(values -> !values.isEmpty()))
        .reduce(Range::with)
        .map(look.colouring::covering);
  }

  @Override
  final P recoloured(Colouring other) {
    return changed(copy -> copy.colouring = other);
  }

  final ColourScale colourScale() {
    return colouring().orElse(look.colouring).scale();
  }

  final Size room() {
    Size size = look.size;
    return size == null ? naturalSize() : size;
  }

  @Override
  public final int width() {
    return room().width() + colouring().map(Colouring::barWidth).orElse(0);
  }

  @Override
  final int bodyHeight() {
    return room().height() + (hasVectors() ? ArrowScale.KEY_HEIGHT : 0);
  }

  @Override
  final double titleCentre() {
    return room().width() / 2.0;
  }

  final Mark.Setting setting(Stage stage) {
    ColourScale colours = colourScale();
    return new Mark.Setting(
        stage, colours, vectorScale().reach(), fieldValues().isPresent() && colours.isDark());
  }

  final void paintMarks(Graphics2D graphics, Stage stage) {
    Mark.Setting setting = setting(stage);
    for (Mark mark : marks()) {
      Work.checkInterrupt();
      mark.paint(graphics, setting);
    }
  }

  @Override
  final void paintBody(Graphics2D graphics) {
    Size room = room();
    Style.clipped(
        graphics,
        new Rectangle(
            -OVERHANG, -OVERHANG, room.width() + 2 * OVERHANG, room.height() + 2 * OVERHANG),
        this::paintField);
    colouring().ifPresent(colouring -> colouring.paintBar(graphics, room.width(), room.height()));
    if (hasVectors()) {
      vectorScale().paintKey(graphics, room.width() - 10, room.height());
    }
  }
}
