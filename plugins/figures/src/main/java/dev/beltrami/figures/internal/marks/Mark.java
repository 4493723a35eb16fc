package dev.beltrami.figures.internal.marks;

import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Shapes;
import dev.beltrami.figures.internal.draw.Style;
import dev.beltrami.geometry.Points;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Something drawn on a surface or a map, and hidden where that is out of view. */
public interface Mark {
  /**
   * What all the marks of a picture share.
   *
   * @param reach the length in points of a vector of norm 1
   * @param halo whether they lie on a colour field, and need a rim to stand out
   */
  record Setting(Stage stage, ColourScale colours, double reach, boolean halo) {}

  Points points();

  void paint(Graphics2D graphics, Setting setting);

  Sketch sketch(Setting setting);

  /** Only those at some of the points, if they have a say in a scale of colours or of arrows. */
  default Mark select(int[] indices) {
    return this;
  }

  /** The room in vector units that most of these marks fit in, if they are on the arrows' scale. */
  default OptionalDouble extent() {
    return OptionalDouble.empty();
  }

  /** What they show in colour. */
  default Range values() {
    return Range.EMPTY;
  }

  /**
   * Dots with a rim, which shows on any colour: all in one colour, or each in that of its value.
   */
  final class Dots implements Mark {
    private final Points points;
    private final Color colour;
    private final double @Nullable [] values;

    public Dots(Points points, Color colour, double @Nullable [] values) {
      if (values != null && values.length != points.size()) {
        throw new BeltramiException(
            "There are "
                + points.size()
                + " markers but "
                + values.length
                + " values. Give one value for each marker.");
      }
      this.points = points;
      this.colour = colour;
      this.values = values;
    }

    @Override
    public Points points() {
      return points;
    }

    @Override
    public Range values() {
      return values == null ? Range.EMPTY : Range.of(values);
    }

    @Override
    public Mark select(int[] indices) {
      double[] all = values;
      return new Dots(
          points.select(indices),
          colour,
          all == null ? null : Arrays.stream(indices).mapToDouble(index -> all[index]).toArray());
    }

    private double radius() {
      return (points.size() > 100 ? 2.2 : points.size() > 10 ? 3 : 4) + (values == null ? 0 : 0.6);
    }

    private Color colour(int point, Setting setting) {
      return values == null ? colour : new Color(setting.colours().colour(values[point]));
    }

    @Override
    public Sketch sketch(Setting setting) {
      return Sketch.of(
          "dots",
          IntStream.range(0, points.size())
              .mapToObj(point -> colour(point, setting))
              .flatMap(fill -> Stream.of(fill, rim(fill))),
          radius(),
          setting.stage().place(points).stream());
    }

    private Color rim(Color fill) {
      return values == null || fill.getGreen() < 128 ? Color.WHITE : Style.INK;
    }

    @Override
    public void paint(Graphics2D graphics, Setting setting) {
      List<ScreenVector> places = setting.stage().place(points);
      double radius = radius();
      graphics.setStroke(Style.line(radius / 4));
      for (int point = 0; point < places.size(); point++) {
        ScreenVector place = places.get(point);
        if (setting.stage().shows(place, 0)) {
          Ellipse2D dot =
              new Ellipse2D.Double(place.x() - radius, place.y() - radius, 2 * radius, 2 * radius);
          graphics.setColor(colour(point, setting));
          graphics.fill(dot);
          graphics.setColor(rim(colour(point, setting)));
          graphics.draw(dot);
        }
      }
    }
  }

  record Line(Points points, Color colour) implements Mark {
    @Override
    public Sketch sketch(Setting setting) {
      return Sketch.of("line", Stream.of(colour), 0, setting.stage().place(points).stream());
    }

    @Override
    public void paint(Graphics2D graphics, Setting setting) {
      graphics.setColor(colour);
      graphics.setStroke(Style.line(1.3));
      graphics.draw(setting.stage().line(points));
    }
  }

  /** The strip between two paths, filled one visible stretch at a time. */
  record Ribbon(Points points, Points others, Color colour) implements Mark {
    @Override
    public Sketch sketch(Setting setting) {
      int[] alternately =
          IntStream.range(0, 2 * points.size())
              .map(index -> index / 2 + index % 2 * points.size())
              .toArray();
      return Sketch.of(
          "ribbon",
          Stream.of(colour),
          0,
          setting.stage().place(points.concat(others).select(alternately)).stream());
    }

    @Override
    public void paint(Graphics2D graphics, Setting setting) {
      Stage stage = setting.stage();
      List<ScreenVector> one = stage.place(points);
      List<ScreenVector> other = stage.place(others);
      Path2D strip = new Path2D.Double();
      int start = 0;
      for (int end = 0; end <= one.size(); end++) {
        if (end == one.size() || !stage.shows(one.get(end), 0) || !stage.shows(other.get(end), 0)) {
          for (int point = start; point < end; point++) {
            Shapes.extend(strip, one.get(point), point > start);
          }
          for (int point = end - 1; point >= start; point--) {
            Shapes.extend(strip, other.get(point), true);
          }
          start = end + 1;
        }
      }
      graphics.setColor(Style.translucent(colour));
      graphics.fill(strip);
    }
  }
}
