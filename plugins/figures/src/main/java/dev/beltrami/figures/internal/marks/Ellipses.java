package dev.beltrami.figures.internal.marks;

import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Shapes;
import dev.beltrami.figures.internal.draw.Style;
import dev.beltrami.geometry.Points;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Covariances of tangent vectors, as ellipses of one standard deviation. The long axis is drawn as
 * an arrow would be, and the short one at a right angle to it.
 */
public final class Ellipses implements Mark {
  private record Axes(double major, double minor, double angle) {}

  private final Points points;
  private final List<Axes> axes;
  private final Color colour;

  public Ellipses(Points points, double[][][] covariances, Color colour) {
    if (points.manifold().dimension() != 2) {
      throw new BeltramiException(
          "Ellipses can be drawn only on a manifold of two dimensions, and "
              + points.manifold()
              + " has "
              + points.manifold().dimension()
              + ".");
    } else if (covariances.length != points.size()) {
      throw new BeltramiException(
          "Ellipses at "
              + points.size()
              + " points need as many covariances, but there are "
              + covariances.length
              + ".");
    }
    this.points = points;
    this.colour = colour;
    // Where the data fix a vector, its covariance is rounding error on the scale of the others.
    double largest =
        Range.of(
                Arrays.stream(covariances)
                    .flatMap(Arrays::stream)
                    .flatMapToDouble(Arrays::stream)
                    .toArray())
            .high();
    axes =
        IntStream.range(0, covariances.length)
            .mapToObj(point -> axes(covariances[point], point, 1e-6 * Math.max(0, largest)))
            .toList();
  }

  private Ellipses(Points points, List<Axes> axes, Color colour) {
    this.points = points;
    this.axes = axes;
    this.colour = colour;
  }

  @Override
  public Mark select(int[] indices) {
    return new Ellipses(
        points.select(indices), Arrays.stream(indices).mapToObj(axes::get).toList(), colour);
  }

  private static Axes axes(double[][] c, int point, double rounding) {
    if (c.length == 2 && c[0].length == 2 && c[1].length == 2) {
      double mean = (c[0][0] + c[1][1]) / 2;
      double gap = Math.hypot((c[0][0] - c[1][1]) / 2, c[0][1]);
      if (Double.isFinite(mean + gap)
          && Math.abs(c[0][1] - c[1][0]) <= rounding
          && mean - gap >= -rounding) {
        return new Axes(
            Math.sqrt(Math.max(0, mean + gap)),
            Math.sqrt(Math.max(0, mean - gap)),
            Math.atan2(2 * c[0][1], c[0][0] - c[1][1]) / 2);
      }
    }
    throw new BeltramiException(
        "Covariance "
            + point
            + " is not a symmetric, positive semidefinite 2 × 2 matrix: "
            + Arrays.deepToString(c)
            + ".");
  }

  @Override
  public Points points() {
    return points;
  }

  @Override
  public OptionalDouble extent() {
    return OptionalDouble.of(2 * Shapes.typical(axes.stream().mapToDouble(Axes::major)));
  }

  public record Outline(ScreenVector centre, List<ScreenVector> corners) {}

  /** Every ellipse, in view or not. */
  public List<Outline> outlines(Setting setting) {
    List<ScreenVector> centres = setting.stage().place(points);
    List<List<ScreenVector>> frames = setting.stage().frames(points);
    List<Outline> outlines = new ArrayList<>();
    for (int point = 0; point < axes.size(); point++) {
      Axes own = axes.get(point);
      ScreenVector first = frames.get(point).get(0);
      ScreenVector second = frames.get(point).get(1);
      ScreenVector along =
          first.times(Math.cos(own.angle())).plus(Math.sin(own.angle()), second).withLength(1);
      ScreenVector across =
          Stream.of(first, second)
              .map(axis -> axis.plus(-axis.dot(along), along))
              .max(Comparator.comparingDouble(ScreenVector::length))
              .orElseThrow();
      outlines.add(
          new Outline(
              centres.get(point),
              Shapes.ellipse(
                  centres.get(point),
                  along.times(setting.reach() * own.major()),
                  across.withLength(setting.reach() * own.minor()))));
    }
    return outlines;
  }

  @Override
  public Sketch sketch(Setting setting) {
    return Sketch.of(
        "ellipses",
        Stream.of(colour),
        Shapes.ELLIPSE_SIDES + 2,
        outlines(setting).stream()
            .flatMap(
                outline -> Stream.concat(Stream.of(outline.centre()), outline.corners().stream())));
  }

  @Override
  public void paint(Graphics2D graphics, Setting setting) {
    Stage stage = setting.stage();
    graphics.setStroke(Style.line(0.6));
    for (Outline outline : outlines(setting)) {
      if (stage.shows(outline.centre(), 0)) {
        Path2D shape =
            Shapes.line(
                outline.corners(),
                corner -> stage.shows(corner, corner.plus(-1, outline.centre()).length()));
        graphics.setColor(Style.translucent(colour));
        graphics.fill(shape);
        graphics.setColor(colour);
        graphics.draw(shape);
      }
    }
  }
}
