package dev.beltrami.mesh.internal.region;

import dev.beltrami.mesh.internal.surface.Vector3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.simplify.TopologyPreservingSimplifier;

/** The lines that bound a territory, and their simplification. */
public final class Borders {
  private Borders() {}

  /**
   * The borders as lines with no step longer than this. The cuts along the 180th meridian and the
   * poles are no borders.
   */
  public static List<List<Coordinate>> lines(Territory territory, double step) {
    List<List<Coordinate>> lines = new ArrayList<>();
    for (Coordinate[] ring : territory.polygons().stream().flatMap(List::stream).toList()) {
      List<Coordinate> line = new ArrayList<>();
      for (int corner = 1; corner < ring.length; corner++) {
        LineSegment side = new LineSegment(ring[corner - 1], ring[corner]);
        int count = (int) Math.ceil(territory.ground.length(side.p0, side.p1) / step);
        for (int piece = 1; piece <= count; piece++) {
          Coordinate from = side.pointAlong((piece - 1.0) / count);
          Coordinate to = piece == count ? side.p1 : side.pointAlong((double) piece / count);
          if (isCut(territory, from, to)) {
            line = new ArrayList<>();
            continue;
          } else if (line.isEmpty()) {
            lines.add(line);
            line.add(from);
          }
          line.add(to);
        }
      }
    }
    return lines;
  }

  private static boolean isCut(Territory territory, Coordinate from, Coordinate to) {
    return territory.ground.isGlobe()
        && ((from.y == to.y && Math.abs(from.y) == 90)
            || (from.x == to.x
                && Math.abs(from.x) == 180
                && territory.holds(-from.x, (from.y + to.y) / 2)));
  }

  /**
   * Moves no border by more than the tolerance, and makes none cross another (Douglas and Peucker's
   * method, as JTS has it). Parts and holes that are less than {@code least} across are left out.
   */
  static Territory simplified(Territory territory, double tolerance, double least) {
    Ground ground = territory.ground;
    List<List<List<LineString>>> polygons =
        territory.polygons().stream()
            .filter(rings -> extent(ground, rings.get(0)) >= least)
            .map(
                rings ->
                    rings.stream()
                        .filter(ring -> extent(ground, ring) >= least)
                        .map(ring -> stretches(ground, ring))
                        .toList())
            .toList();
    LineString[] all =
        polygons.stream().flatMap(List::stream).flatMap(List::stream).toArray(LineString[]::new);
    Geometry simple =
        TopologyPreservingSimplifier.simplify(
            Territory.FACTORY.createMultiLineString(all), tolerance / ground.unit());
    int next = 0;
    List<Polygon> parts = new ArrayList<>();
    for (List<List<LineString>> polygon : polygons) {
      LinearRing[] rings = new LinearRing[polygon.size()];
      for (int ring = 0; ring < rings.length; ring++) {
        CoordinateList corners = new CoordinateList();
        for (int stretch = 0; stretch < polygon.get(ring).size(); stretch++) {
          corners.add(simple.getGeometryN(next++).getCoordinates(), false);
        }
        rings[ring] = Territory.FACTORY.createLinearRing(corners.toCoordinateArray());
      }
      parts.add(
          Territory.FACTORY.createPolygon(rings[0], Arrays.copyOfRange(rings, 1, rings.length)));
    }
    return new Territory(ground, Territory.FACTORY.buildGeometry(parts));
  }

  /** The places where two borders stay less than this width apart for more than this length. */
  static List<Coordinate> narrowPlaces(Territory territory, double width, double length) {
    Ground ground = territory.ground;
    List<Coordinate> places = new ArrayList<>();
    for (List<Coordinate> line : lines(territory, length / 4)) {
      double run = 0;
      for (int corner = 1; corner < line.size(); corner++) {
        Coordinate middle = LineSegment.midPoint(line.get(corner - 1), line.get(corner));
        Vector3 centre = ground.position(middle);
        Vector3 along =
            ground.position(line.get(corner)).minus(ground.position(line.get(corner - 1)));
        Vector3 across = ground.up(centre).cross(along).unit().times(width);
        boolean isNarrow =
            territory.contains(ground.coordinate(centre.plus(across)))
                == territory.contains(ground.coordinate(centre.minus(across)));
        run = isNarrow ? run + along.length() : 0;
        if (run > length) {
          places.add(middle);
        }
      }
    }
    return places;
  }

  /** A corner of each outer ring, or of each hole, that is less than this across. */
  static Stream<Coordinate> smallRings(Territory territory, boolean holes, double least) {
    return territory.polygons().stream()
        .flatMap(rings -> holes ? rings.stream().skip(1) : rings.stream().limit(1))
        .filter(ring -> extent(territory.ground, ring) < least)
        .map(ring -> ring[0]);
  }

  /** The diagonal of the box around a ring. */
  private static double extent(Ground ground, Coordinate[] ring) {
    Envelope box = CoordinateArrays.envelope(ring);
    return ground.length(
        new Coordinate(box.getMinX(), box.getMinY()), new Coordinate(box.getMaxX(), box.getMaxY()));
  }

  /** A ring in pieces that end on the 180th meridian, where both sides must keep their corners. */
  private static List<LineString> stretches(Ground ground, Coordinate[] ring) {
    List<LineString> stretches = new ArrayList<>();
    int start = 0;
    for (int corner = 1; corner < ring.length; corner++) {
      if (corner == ring.length - 1 || (ground.isGlobe() && Math.abs(ring[corner].x) == 180)) {
        stretches.add(
            Territory.FACTORY.createLineString(Arrays.copyOfRange(ring, start, corner + 1)));
        start = corner;
      }
    }
    return stretches;
  }
}
