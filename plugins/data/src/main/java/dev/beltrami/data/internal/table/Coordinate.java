package dev.beltrami.data.internal.table;

import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One coordinate of some points, as a table gives it. */
final class Coordinate {
  /** What a coordinate measures, which decides when a column equals it. */
  enum Meaning {
    LATITUDE,
    LONGITUDE,
    POSITION,
    ANGLE,
    OTHER
  }

  /** In degrees. Near a pole, the way back from a unit vector loses half the digits. */
  private static final double SAME_ANGLE = 1e-6;

  final Meaning meaning;

  /** Its name if no column gives it one. */
  final String name;

  final double[] values;

  /** Whether it lies on the mesh of a region, which moves the places that its border cuts off. */
  private final boolean mayBeMoved;

  private Coordinate(Meaning meaning, String name, double[] values, Manifold manifold) {
    mayBeMoved = ManifoldParts.isRegion(manifold);
    this.meaning = meaning;
    this.name = name;
    this.values = values;
  }

  /** Latitude and longitude if there are any, and then the others in the manifold's order. */
  static List<Coordinate> of(Points points) {
    List<Points> parts = ManifoldParts.of(points);
    List<Coordinate> all = new ArrayList<>();
    for (Points part : parts) {
      if (ManifoldParts.isGlobe(part.manifold())) {
        Geographic globe = part.manifold().require(Geographic.class, "A table");
        all.add(
            new Coordinate(
                Meaning.LATITUDE, "latitude", rounded(globe.latitudes(part)), part.manifold()));
        all.add(
            new Coordinate(
                Meaning.LONGITUDE, "longitude", rounded(globe.longitudes(part)), part.manifold()));
      }
    }
    boolean named = false;
    for (Points part : parts) {
      Manifold manifold = part.manifold();
      if (ManifoldParts.isGlobe(manifold)) {
        continue;
      }
      boolean mesh = ManifoldParts.isMesh(manifold);
      Points own =
          ManifoldParts.isRegion(manifold)
              ? Points.of(manifold, 2, manifold.require(Regional.class, "A table").places(part))
              : mesh
                  ? Points.of(
                      manifold, 3, manifold.require(Drawable.class, "A table").positions(part))
                  : part;
      for (int axis = 0; axis < own.width(); axis++) {
        String name =
            mesh && !named
                ? "xyz".substring(axis, axis + 1)
                : (parts.size() == 1 ? "x" : "coordinate ") + (all.size() + 1);
        Meaning meaning =
            mesh
                ? Meaning.POSITION
                : ManifoldParts.isAngle(manifold, own.width(), axis)
                    ? Meaning.ANGLE
                    : Meaning.OTHER;
        all.add(new Coordinate(meaning, name, own.column(axis), manifold));
      }
      named |= mesh;
    }
    return all;
  }

  /** The way back from a unit vector turns 48.9° into 48.89999999999999°. */
  private static double[] rounded(double[] degrees) {
    return Arrays.stream(degrees).map(angle -> Math.rint(angle * 1e11) / 1e11 + 0.0).toArray();
  }

  /**
   * The first column of the points that equals this coordinate; for an angle, in degrees or
   * radians.
   */
  Optional<String> columnOf(Points points, List<String> taken, boolean degrees) {
    return points.columnNames().stream()
        .filter(column -> values.length > 0 && !taken.contains(column))
        .filter(column -> agrees(numbers(points, column), degrees))
        .findFirst();
  }

  /** A year may be a coordinate and a category at once. */
  private static IntToDoubleFunction numbers(Points points, String column) {
    if (!points.isCategorical(column)) {
      double[] numbers = points.column(column);
      return point -> numbers[point];
    }
    String[] texts = points.categories(column);
    return CarriedColumns.holdsDates(points, column)
        ? point -> Days.of(texts[point])
        : point -> TableCells.parse(texts[point]);
  }

  private boolean agrees(IntToDoubleFunction column, boolean degrees) {
    double extent = LatLonColumns.largest(values);
    return IntStream.range(0, values.length)
        .filter(
            point -> {
              double own = values[point];
              double other = column.applyAsDouble(point);
              return !switch (meaning) {
                case LATITUDE -> Math.abs(own - other) <= SAME_ANGLE;
                case LONGITUDE -> sameDirection(own, other);
                case ANGLE ->
                    sameDirection(Math.toDegrees(own), degrees ? other : Math.toDegrees(other));
                case POSITION -> Math.abs(own - other) <= 1e-6 * extent;
                case OTHER -> Math.abs(own - other) <= 1e-14 * extent;
              };
            })
        .skip(mayBeMoved ? values.length / 2 : 0)
        .findAny()
        .isEmpty();
  }

  private static boolean sameDirection(double one, double other) {
    return Math.abs(Math.IEEEremainder(one - other, 360)) <= SAME_ANGLE;
  }
}
