package dev.beltrami.figures.internal.map;

import dev.beltrami.figures.internal.draw.Range;
import java.util.Arrays;
import java.util.Optional;

/** A part of the world, in degrees. The longitudes rise eastwards, and may pass 180. */
public record LatLonBox(Range latitudes, Range longitudes) {
  public static final LatLonBox WORLD = new LatLonBox(new Range(-90, 90), new Range(-180, 180));

  /** Some points with a margin, unless they cover much of the globe, or are too few to tell. */
  public static Optional<LatLonBox> around(double[] latitudes, double[] longitudes) {
    if (latitudes.length < 3) {
      return Optional.empty();
    }
    Range north = Range.of(latitudes);
    Range east = shortestArc(longitudes);
    if (east.span() > 170) {
      return polarCap(north);
    }
    double shrink = Math.cos(Math.toRadians(north.at(0.5)));
    double size = Math.max(north.span(), shrink * east.span());
    if (size < 1e-4 || north.span() > 75) {
      return Optional.empty();
    }
    // Points along a line still get a map that is half as wide as it is long.
    double halfHeight = 0.56 * Math.max(north.span(), size / 2);
    double halfWidth = Math.min(90, 0.56 * Math.max(east.span(), size / 2 / shrink));
    return Optional.of(
        new LatLonBox(
            new Range(
                Math.max(-90, north.at(0.5) - halfHeight),
                Math.min(90, north.at(0.5) + halfHeight)),
            new Range(east.at(0.5) - halfWidth, east.at(0.5) + halfWidth)));
  }

  private static Optional<LatLonBox> polarCap(Range latitudes) {
    boolean northern = latitudes.low() > 0;
    double radius = 1.1 * (northern ? 90 - latitudes.low() : 90 + latitudes.high());
    return radius < 1e-4 || radius > 50
        ? Optional.empty()
        : Optional.of(
            new LatLonBox(
                northern ? new Range(90 - radius, 90) : new Range(-90, radius - 90),
                WORLD.longitudes));
  }

  /** All of the circle but the largest gap between the longitudes. */
  private static Range shortestArc(double[] longitudes) {
    double[] sorted = Arrays.stream(longitudes).sorted().toArray();
    Range shortest = Range.of(sorted);
    for (int index = 1; index < sorted.length; index++) {
      Range arc = new Range(sorted[index], sorted[index - 1] + 360);
      shortest = arc.span() < shortest.span() ? arc : shortest;
    }
    return shortest;
  }

  boolean meets(LatLonBox other) {
    double apart = Math.IEEEremainder(longitudes.at(0.5) - other.longitudes.at(0.5), 360);
    return latitudes.low() <= other.latitudes.high()
        && other.latitudes.low() <= latitudes.high()
        && 2 * Math.abs(apart) <= longitudes.span() + other.longitudes.span();
  }
}
