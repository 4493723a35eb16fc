package dev.beltrami.figures.internal.marks;

import dev.beltrami.figures.internal.draw.ScreenVector;
import java.awt.Color;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/**
 * A mark as the browser's view draws it, hidden parts included.
 *
 * @param kind dots, line, ribbon (its edges' places alternate), arrows (tails and tips alternate)
 *     or ellipses (each one's centre, and then its outline)
 * @param colours for dots, each one's and its rim's; otherwise one
 * @param size a dot's radius, or the number of places that an ellipse has
 * @param places x, y and depth of each in turn, in the still picture
 */
public record Sketch(String kind, List<String> colours, double size, List<Float> places) {
  static Sketch of(String kind, Stream<Color> colours, double size, Stream<ScreenVector> places) {
    return new Sketch(
        kind,
        colours
            .map(colour -> "#" + HexFormat.of().toHexDigits(colour.getRGB()).substring(2))
            .toList(),
        size,
        places
            .flatMap(place -> Stream.of(place.x(), place.y(), place.depth()))
            .map(value -> (float) (Math.rint(100 * value) / 100))
            .toList());
  }
}
