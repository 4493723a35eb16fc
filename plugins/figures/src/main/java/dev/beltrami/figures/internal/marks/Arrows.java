package dev.beltrami.figures.internal.marks;

import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Shapes;
import dev.beltrami.figures.internal.draw.Style;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * Tangent vectors. Each points where the picture takes its direction, and is as long as its norm.
 */
public final class Arrows implements Mark {
  private static final int STEPS = 12;

  private final Points points;
  private final double[][] vectors;
  private final Color colour;

  public Arrows(Points points, double[][] vectors, Color colour) {
    int dimension = points.manifold().dimension();
    if (vectors.length != points.size()) {
      throw new BeltramiException(
          "Arrows at "
              + points.size()
              + " points need one row of components for each point, but there are "
              + vectors.length
              + " rows.");
    }
    for (int point = 0; point < vectors.length; point++) {
      if (vectors[point].length != dimension
          || Arrays.stream(vectors[point]).anyMatch(Double::isInfinite)) {
        throw new BeltramiException(
            "An arrow needs "
                + dimension
                + " finite frame components, or NaN to be left out, but vector "
                + point
                + " is "
                + Arrays.toString(vectors[point])
                + ".");
      }
    }
    this.points = points;
    this.vectors = Arrays.stream(vectors).map(double[]::clone).toArray(double[][]::new);
    this.colour = colour;
  }

  @Override
  public Points points() {
    return points;
  }

  @Override
  public Mark select(int[] indices) {
    return new Arrows(
        points.select(indices),
        Arrays.stream(indices).mapToObj(index -> vectors[index]).toArray(double[][]::new),
        colour);
  }

  private static double norm(double[] vector) {
    return Math.sqrt(Matrices.dot(vector, vector));
  }

  @Override
  public OptionalDouble extent() {
    return OptionalDouble.of(Shapes.typical(Arrays.stream(vectors).mapToDouble(Arrows::norm)));
  }

  public record Arrow(ScreenVector tail, ScreenVector vector) {}

  /** Every arrow, in view or not. */
  public List<Arrow> arrows(Setting setting) {
    List<ScreenVector> tails = setting.stage().place(points);
    List<List<ScreenVector>> frames = setting.stage().frames(points);
    List<Arrow> arrows = new ArrayList<>();
    for (int point = 0; point < vectors.length; point++) {
      ScreenVector image = ScreenVector.ZERO;
      for (int axis = 0; axis < vectors[point].length; axis++) {
        image = image.plus(vectors[point][axis], frames.get(point).get(axis));
      }
      if (image.length() > 0) {
        arrows.add(
            new Arrow(tails.get(point), image.withLength(setting.reach() * norm(vectors[point]))));
      }
    }
    return arrows;
  }

  @Override
  public Sketch sketch(Setting setting) {
    return Sketch.of(
        "arrows",
        Stream.of(colour),
        0,
        arrows(setting).stream()
            .flatMap(arrow -> Stream.of(arrow.tail(), arrow.tail().plus(1, arrow.vector()))));
  }

  @Override
  public void paint(Graphics2D graphics, Setting setting) {
    Path2D all = new Path2D.Double();
    for (Arrow arrow : arrows(setting)) {
      if (setting.stage().shows(arrow.tail(), 0)) {
        all.append(seen(arrow, setting.stage()), false);
      }
    }
    if (setting.halo()) {
      graphics.setColor(new Color(255, 255, 255, 150));
      graphics.setStroke(Style.line(0.9));
      graphics.draw(all);
    }
    graphics.setColor(colour);
    graphics.fill(all);
  }

  /**
   * The arrow, or its shaft up to where another sheet covers it. A straight arrow may dip into its
   * own sheet, by no more than its length.
   */
  private static Shape seen(Arrow arrow, Stage stage) {
    List<ScreenVector> shaft = new ArrayList<>(List.of(arrow.tail()));
    for (int step = 1; step <= STEPS; step++) {
      ScreenVector part = arrow.vector().times((double) step / STEPS);
      ScreenVector place = arrow.tail().plus(1, part);
      if (!stage.shows(place, part.length())) {
        return Style.line(1).createStrokedShape(Shapes.line(shaft, any -> true));
      }
      shaft.add(place);
    }
    return Shapes.arrow(arrow.tail(), arrow.vector());
  }
}
