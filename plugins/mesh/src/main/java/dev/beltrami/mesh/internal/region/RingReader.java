package dev.beltrami.mesh.internal.region;

import dev.beltrami.BeltramiException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/**
 * Makes checked polygons of rings of coordinates, across the 180th meridian and round the poles.
 */
public final class RingReader {
  private static final Geometry WORLD =
      Territory.FACTORY.toGeometry(new Envelope(-180, 180, -90, 90));

  private final Ground ground;
  private final double longestStep;

  /**
   * A reader of rings on this ground.
   *
   * @param longestStep a side that spans more degrees of longitude goes the other way round
   */
  RingReader(Ground ground, double longestStep) {
    this.ground = ground;
    this.longestStep = longestStep;
  }

  /** From an outline and its holes, each with a row for each place. */
  public static Territory territory(Ground ground, List<double[][]> rings) {
    List<Coordinate[]> corners = new ArrayList<>();
    for (double[][] ring : rings) {
      for (int row = 0; row < ring.length; row++) {
        if (ring[row].length != 2) {
          throw new BeltramiException(
              "%s needs a row of two numbers for each corner, but row %d has %d."
                  .formatted(name("The polygon", corners.size()), row, ring[row].length));
        }
      }
      corners.add(
          Arrays.stream(ring)
              .map(row -> ground.coordinate(row[0], row[1]))
              .toArray(Coordinate[]::new));
    }
    return new Territory(ground, new RingReader(ground, 180).polygon(corners, "The polygon"));
  }

  private static String name(String polygon, int ring) {
    return ring == 0
        ? polygon
        : "Hole " + ring + " of " + Character.toLowerCase(polygon.charAt(0)) + polygon.substring(1);
  }

  /** The first ring less the others, which must lie inside it. */
  Geometry polygon(List<Coordinate[]> rings, String name) {
    List<Geometry> areas = new ArrayList<>();
    for (Coordinate[] ring : rings) {
      areas.add(checkedArea(ring, name(name, areas.size())));
    }
    if (areas.size() == 1) {
      return areas.get(0);
    }
    Geometry holes = OverlayNGRobust.union(areas.subList(1, areas.size()));
    Geometry outside = OverlayNGRobust.overlay(holes, areas.get(0), OverlayNG.DIFFERENCE);
    if (outside.getArea() > 1e-9 * holes.getArea()) {
      throw new BeltramiException(
          "%s has a hole that reaches outside it, at %s."
              .formatted(name, ground.describe(outside.getInteriorPoint().getCoordinate())));
    }
    return OverlayNGRobust.overlay(areas.get(0), holes, OverlayNG.DIFFERENCE);
  }

  private Geometry checkedArea(Coordinate[] ring, String name) {
    IntStream.range(0, ring.length)
        .forEach(corner -> ground.require(ring[corner], () -> name + ", corner " + corner + ": "));
    if (Arrays.stream(ring).distinct().limit(3).count() < 3) {
      throw new BeltramiException(name + " needs at least three different corners.");
    }
    Geometry area = area(ring);
    IsValidOp check = new IsValidOp(area);
    check.setSelfTouchingRingFormingHoleValid(true);
    TopologyValidationError fault = check.getValidationError();
    if (fault != null) {
      throw new BeltramiException(
          area.convexHull().getArea() == 0
              ? name + " has no area: its corners lie on one line."
              : name + " crosses itself at " + ground.describe(fault.getCoordinate()) + ".");
    }
    return tidied(area);
  }

  /** What a ring encloses. Where it touches or crosses itself, it is split. */
  Geometry uncheckedArea(Coordinate[] ring) {
    return tidied(area(ring));
  }

  private Geometry tidied(Geometry area) {
    Geometry valid = area.isValid() ? area : GeometryFixer.fix(area);
    return ground.isGlobe() ? wrapped(valid) : valid;
  }

  private Geometry area(Coordinate[] ring) {
    CoordinateList closed = new CoordinateList(ring, false);
    closed.closeRing();
    Coordinate[] corners = closed.toCoordinateArray();
    return Territory.FACTORY.createPolygon(ground.isGlobe() ? unrolled(corners) : corners);
  }

  /** A closed ring with longitudes that do not jump. One that goes round a pole is joined to it. */
  private Coordinate[] unrolled(Coordinate[] ring) {
    int count = ring.length - 1;
    double pole = Math.copySign(90, Arrays.stream(ring).mapToDouble(corner -> corner.y).sum());
    // Nothing lies between the pole and the corner that is nearest to it.
    int first = 0;
    for (int corner = 1; corner < count; corner++) {
      first = pole * ring[corner].y > pole * ring[first].y ? corner : first;
    }
    CoordinateList path = new CoordinateList();
    double turns = 0;
    for (int step = 0; step <= count; step++) {
      int corner = (first + step) % count;
      path.add(new Coordinate(onGrid(ring[corner].x) - 360 * turns, ring[corner].y), true);
      if (step < count && jumps(ring, corner)) {
        turns += Math.rint((ring[corner + 1].x - ring[corner].x) / 360);
      }
    }
    if (turns != 0) {
      path.add(new Coordinate(path.getCoordinate(count).x, pole), false);
      path.add(new Coordinate(path.getCoordinate(0).x, pole), false);
      path.closeRing();
    }
    return path.toCoordinateArray();
  }

  /** A whole turn between two meridians is no jump, but a side of a band round the globe. */
  private boolean jumps(Coordinate[] ring, int corner) {
    int count = ring.length - 1;
    double step = Math.abs(ring[corner + 1].x - ring[corner].x);
    return step > longestStep
        && !(step == 360
            && ring[(corner + count - 1) % count].x == ring[corner].x
            && ring[(corner + 2) % count].x == ring[corner + 1].x);
  }

  /** Rounds a longitude by less than 10⁻¹² degrees, so that whole turns can be added exactly. */
  static double onGrid(double longitude) {
    return Math.rint(longitude * 0x1p40) * 0x1p-40;
  }

  /** Cuts an area at every 180th meridian, and moves the pieces to between −180 and 180. */
  static Geometry wrapped(Geometry area) {
    Envelope bounds = area.getEnvelopeInternal();
    if (area.isEmpty() || WORLD.getEnvelopeInternal().covers(bounds)) {
      return area;
    }
    List<Geometry> pieces = new ArrayList<>();
    for (long turn = Math.round(bounds.getMinX() / 360);
        360 * turn - 180 < bounds.getMaxX();
        turn++) {
      Geometry moved = AffineTransformation.translationInstance(-360.0 * turn, 0).transform(area);
      Geometry piece = OverlayNGRobust.overlay(moved, WORLD, OverlayNG.INTERSECTION);
      pieces.add(new Territory(Ground.EARTH, piece).geometry);
    }
    return OverlayNGRobust.union(pieces, Territory.FACTORY);
  }
}
