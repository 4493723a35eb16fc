package dev.beltrami.mesh.internal.region;

import dev.beltrami.BeltramiException;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.algorithm.MinimumBoundingCircle;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/** The convex hull of some places, widened so that none lies on its border. */
public final class DataHull {
  /** As a fraction of the hull's diameter. */
  private static final double WIDENING = 0.02;

  /** The cosine of 75°. Data further from their centre get the whole globe. */
  private static final double HORIZON = Math.cos(Math.toRadians(75));

  private DataHull() {}

  /** Of x and y, or of latitudes and longitudes. */
  public static Territory of(Ground ground, double[] first, double[] second) {
    Ground.requirePairs(first, second);
    Coordinate[] places = new Coordinate[first.length];
    Arrays.setAll(places, point -> ground.coordinate(first[point], second[point]));
    IntStream.range(0, places.length)
        .forEach(point -> ground.require(places[point], () -> "Point " + point + ": "));
    if (Arrays.stream(places).distinct().limit(2).count() < 2) {
      throw new BeltramiException("A region around data needs at least two different places.");
    }
    return ground.isGlobe() ? onGlobe(ground, places) : new Territory(ground, widenedHull(places));
  }

  private static Geometry widenedHull(Coordinate[] places) {
    Geometry hull = new ConvexHull(places, Territory.FACTORY).getConvexHull();
    return hull.buffer(WIDENING * 2 * new MinimumBoundingCircle(hull).getRadius(), 2);
  }

  /** The gnomonic projection, from the sphere's centre, makes great circles straight. */
  private static Territory onGlobe(Ground ground, Coordinate[] places) {
    List<Vector3> positions =
        Arrays.stream(places).map(ground::position).map(Vector3::unit).toList();
    Vector3 up = centre(positions).unit();
    if (!positions.stream().allMatch(position -> position.dot(up) > HORIZON)) {
      return Territory.box(-90, 90, -180, 180).on(ground);
    }
    Vector3 east = ground.east(up);
    Vector3 north = up.cross(east);
    Geometry hull =
        widenedHull(
            positions.stream()
                .map(position -> position.times(1 / position.dot(up)))
                .map(position -> new Coordinate(position.dot(east), position.dot(north)))
                .toArray(Coordinate[]::new));
    Coordinate[] ring =
        Arrays.stream(Densifier.densify(hull, hull.getLength() / 1000).getCoordinates())
            .map(at -> ground.coordinate(up.plus(east.times(at.x)).plus(north.times(at.y))))
            .toArray(Coordinate[]::new);
    return new Territory(ground, new RingReader(ground, 180).uncheckedArea(ring));
  }

  /** About the centre of the least ball around the positions, by steps towards the furthest. */
  private static Vector3 centre(List<Vector3> positions) {
    Vector3 centre = positions.get(0);
    for (int step = 2; step <= 50; step++) {
      Vector3 furthest = positions.get(0);
      for (Vector3 position : positions) {
        furthest = position.dot(centre) < furthest.dot(centre) ? position : furthest;
      }
      centre = centre.plus(furthest.minus(centre).times(1.0 / step));
    }
    return centre;
  }
}
