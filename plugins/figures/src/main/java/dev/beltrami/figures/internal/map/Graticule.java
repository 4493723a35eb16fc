package dev.beltrami.figures.internal.map;

import dev.beltrami.Numbers;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Style;
import dev.beltrami.figures.internal.map.MapProjection.LatLon;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** The parallels and meridians of a map, and their labels along its left and lower edges. */
public final class Graticule {
  private static final int SAMPLES = 360;

  private final MapStage stage;
  private final LatLonBox region;

  public Graticule(MapStage stage) {
    this.stage = stage;
    region =
        stage.view.region() == null
            ? new LatLonBox(
                LatLonBox.WORLD.latitudes(),
                Range.of(stage.view.centre() - 180, stage.view.centre() + 180))
            : stage.view.covered();
  }

  /**
   * The step of a map of the world, or else a round one that leaves so many points between lines.
   */
  private double step(Range range, double length, double leastGap, double worldStep) {
    double least = range.span() * Math.min(0.4, leastGap / length);
    if (stage.view.region() == null || least > 30) {
      return worldStep;
    } else if (least > 10) {
      return least > 20 ? 30 : 20;
    }
    double below = Range.roundDown(least).doubleValue();
    return Range.roundDown(2.6 * below).doubleValue();
  }

  private static double[] multiples(Range range, double step) {
    return range.multiples(BigDecimal.valueOf(step)).stream()
        .mapToDouble(BigDecimal::doubleValue)
        .toArray();
  }

  private double[] latitudes() {
    Range range = region.latitudes();
    return Arrays.stream(multiples(range, step(range, stage.frame.getHeight(), 40, 30)))
        .filter(latitude -> Math.abs(latitude) < 90)
        .toArray();
  }

  private double[] longitudes() {
    Range range = region.longitudes();
    return multiples(
        range, step(range, stage.frame.getWidth(), 44, stage.view.isGlobe() ? 30 : 60));
  }

  private List<LatLon> parallel(double latitude) {
    return along(region.longitudes(), longitude -> new LatLon(latitude, longitude));
  }

  private List<LatLon> meridian(double longitude) {
    // The seam is drawn on the left, so the last meridian keeps just inside the right edge.
    double inside = Math.min(longitude, region.longitudes().high() - 1e-8);
    return along(region.latitudes(), latitude -> new LatLon(latitude, inside));
  }

  private static List<LatLon> along(Range range, DoubleFunction<LatLon> point) {
    return Arrays.stream(Numbers.linspace(range.low(), range.high(), SAMPLES + 1))
        .mapToObj(point)
        .toList();
  }

  public void paintLines(Graphics2D graphics) {
    Arrays.stream(latitudes()).forEach(latitude -> graphics.draw(stage.line(parallel(latitude))));
    Arrays.stream(longitudes())
        .filter(longitude -> longitude < region.longitudes().low() + 360 - 1e-9)
        .forEach(longitude -> graphics.draw(stage.line(meridian(longitude))));
  }

  /**
   * A label that would pass the right edge of the picture is moved left, and one that would touch
   * the one before is left out.
   */
  public void paintLabels(Graphics2D graphics, double rightEdge) {
    Rectangle2D frame = stage.frame;
    double last = Double.POSITIVE_INFINITY;
    for (double latitude : latitudes()) {
      ScreenVector end = end(parallel(latitude), Comparator.comparingDouble(place -> -place.x()));
      if (end != null
          && (!stage.view.isGlobe() || end.x() < frame.getMinX() + 3)
          && Math.abs(end.y() - last) > 13) {
        String label = label(latitude, "N", "S");
        // An outline that leans over the label would touch it.
        double lean = end.x() > frame.getMinX() + 3 ? Math.abs(latitude) / 10 : 0;
        Style.text(
            graphics,
            label,
            Style.TINY_SIZE,
            end.x() - 4 - lean - Style.width(label, Style.TINY_SIZE),
            end.y());
        last = end.y();
      }
    }
    last = Double.NEGATIVE_INFINITY;
    for (double longitude : longitudes()) {
      ScreenVector end = end(meridian(longitude), Comparator.comparingDouble(ScreenVector::y));
      String label = label(Math.IEEEremainder(longitude, 360), "E", "W");
      if (end != null && end.y() > frame.getMaxY() - 3) {
        double width = Style.width(label, Style.TINY_SIZE);
        double left = Math.min(end.x() - width / 2, rightEdge - width);
        if (left > last + 4) {
          Style.text(graphics, label, Style.TINY_SIZE, left, frame.getMaxY() + 9);
          last = left + width;
        }
      }
    }
  }

  private @Nullable ScreenVector end(List<LatLon> line, Comparator<ScreenVector> order) {
    return line.stream()
        .map(point -> stage.place(point.latitude(), point.longitude()))
        .filter(place -> stage.shows(place, 0))
        .max(order)
        .orElse(null);
  }

  private static String label(double angle, String positive, String negative) {
    return Numbers.brief(Math.abs(angle))
        + "°"
        + (Math.abs(angle) % 180 < 1e-9 ? "" : angle > 0 ? positive : negative);
  }
}
