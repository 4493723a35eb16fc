package dev.beltrami.mesh.internal.region;

import dev.beltrami.BeltramiException;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Supplier;
import org.locationtech.jts.geom.Coordinate;

/**
 * The plane z = 0, or a sphere around the origin. A coordinate is (x, y) on the plane, and
 * (longitude, latitude) in degrees on a sphere.
 *
 * @param radius infinite for the plane
 */
public record Ground(double radius) {
  public static final Ground PLANE = new Ground(Double.POSITIVE_INFINITY);

  /** In kilometres. */
  public static final Ground EARTH = new Ground(6371);

  public boolean isGlobe() {
    return Double.isFinite(radius);
  }

  /** From a place as users give it: x and y, or latitude and longitude. */
  public Coordinate coordinate(double first, double second) {
    return isGlobe() ? new Coordinate(second, first) : new Coordinate(first, second);
  }

  /** The inverse of {@link #coordinate(double, double)}. */
  public double[] place(Coordinate coordinate) {
    return isGlobe()
        ? new double[] {coordinate.y, coordinate.x}
        : new double[] {coordinate.x, coordinate.y};
  }

  public boolean holds(Coordinate place) {
    return Double.isFinite(place.x) && Math.abs(place.y) <= (isGlobe() ? 90 : Double.MAX_VALUE);
  }

  /** Fails, with a message that begins with the prefix, unless it holds a place. */
  public void require(Coordinate place, Supplier<String> prefix) {
    if (!holds(place)) {
      throw new BeltramiException(
          prefix.get()
              + describe(place)
              + (place.isValid()
                  ? " is not on the globe. Are the two swapped, or not in degrees?"
                  : " is not finite."));
    }
  }

  /** Fails unless there are as many first coordinates as second ones. */
  public static void requirePairs(double[] first, double[] second) {
    if (first.length != second.length) {
      throw new BeltramiException(
          "The two coordinates have "
              + first.length
              + " and "
              + second.length
              + " values. Give one of each for every place.");
    }
  }

  /** A place in words, with enough digits to find it in a file. */
  public String describe(Coordinate coordinate) {
    return (isGlobe() ? "latitude %2$s, longitude %1$s" : "x = %s, y = %s")
        .formatted(digits(coordinate.x), digits(coordinate.y));
  }

  private static String digits(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(9)).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }

  public Vector3 position(Coordinate coordinate) {
    if (!isGlobe()) {
      return new Vector3(coordinate.x, coordinate.y, 0);
    }
    double longitude = Math.toRadians(coordinate.x);
    double latitude = Math.toRadians(coordinate.y);
    double across = radius * Math.cos(latitude);
    return new Vector3(
        across * Math.cos(longitude), across * Math.sin(longitude), radius * Math.sin(latitude));
  }

  /** Of the point of the ground that lies above or below a position. */
  public Coordinate coordinate(Vector3 position) {
    if (!isGlobe()) {
      return new Coordinate(position.x(), position.y());
    }
    double across = Math.sqrt(position.x() * position.x() + position.y() * position.y());
    return new Coordinate(
        Math.toDegrees(Math.atan2(position.y(), position.x())),
        Math.toDegrees(Math.atan2(position.z(), across)));
  }

  /** The point of the ground that lies above or below a position. */
  Vector3 project(Vector3 position) {
    return isGlobe() ? position.times(radius / position.length()) : position;
  }

  /** The direction of the x axis on the plane, and east on a sphere. */
  public Vector3 east(Vector3 position) {
    double longitude = Math.atan2(position.y(), position.x());
    return isGlobe()
        ? new Vector3(-Math.sin(longitude), Math.cos(longitude), 0)
        : new Vector3(1, 0, 0);
  }

  /** Positive if a point lies to the left of the line or great circle through two others. */
  double leftness(Vector3 from, Vector3 to, Vector3 point) {
    return Vector3.normal(from, to, point).dot(up(from));
  }

  /** A vector that points away from the ground at a position. */
  Vector3 up(Vector3 position) {
    return isGlobe() ? position : new Vector3(0, 0, 1);
  }

  /** The length of one unit of y: on a sphere, of a degree of latitude. */
  double unit() {
    return isGlobe() ? Math.toRadians(radius) : 1;
  }

  /** At least the length of the line that is straight in the coordinates. */
  double length(Coordinate from, Coordinate to) {
    double lowest = from.y * to.y < 0 ? 0 : Math.min(Math.abs(from.y), Math.abs(to.y));
    double shrink = isGlobe() ? Math.cos(Math.toRadians(lowest)) : 1;
    return unit() * Math.hypot(shrink * (to.x - from.x), to.y - from.y);
  }

  /** The inverse of {@link #chord}. */
  public double arc(double chord) {
    return isGlobe() ? 2 * radius * Math.asin(Math.min(1, chord / (2 * radius))) : chord;
  }

  /** The straight distance through space between points that lie so far apart on the ground. */
  double chord(double distance) {
    return isGlobe() ? 2 * radius * Math.sin(Math.min(Math.PI, distance / radius) / 2) : distance;
  }
}
