package dev.beltrami.mesh.internal.region;

import dev.beltrami.BeltramiException;
import dev.beltrami.saving.SavedForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * Polygons on a ground. Their sides are straight in the coordinates. On the globe they are cut at
 * the 180th meridian, as in GeoJSON, so that longitudes run from −180 to 180.
 */
public final class Territory {
  static final GeometryFactory FACTORY = new GeometryFactory();

  public final Ground ground;
  final Geometry geometry;
  private final IndexedPointInAreaLocator locator;

  /** Keeps only the polygons: an intersection may also hold lines and points. */
  Territory(Ground ground, Geometry any) {
    this.ground = ground;
    geometry =
        FACTORY.createMultiPolygon(
            GeometryFactory.toPolygonArray(PolygonExtracter.getPolygons(any)));
    locator = new IndexedPointInAreaLocator(geometry);
  }

  static Territory union(Ground ground, List<Geometry> parts) {
    return new Territory(ground, OverlayNGRobust.union(parts, FACTORY));
  }

  /** The part of the Earth between two parallels, and eastwards from one meridian to another. */
  public static Territory box(double south, double north, double west, double east) {
    Envelope box = new Envelope(RingReader.onGrid(west), RingReader.onGrid(east), south, north);
    return new Territory(Ground.EARTH, RingReader.wrapped(FACTORY.toGeometry(box)));
  }

  public Territory on(Ground other) {
    return new Territory(other, geometry);
  }

  public Territory union(Territory other) {
    return overlay(other, OverlayNG.UNION);
  }

  public Territory intersection(Territory other) {
    return overlay(other, OverlayNG.INTERSECTION);
  }

  public Territory minus(Territory other) {
    return overlay(other, OverlayNG.DIFFERENCE);
  }

  private Territory overlay(Territory other, int operation) {
    if (ground.isGlobe() != other.ground.isGlobe()) {
      throw new BeltramiException(
          "One of these regions lies on the plane and the other on the globe, so they cannot be combined.");
    }
    return new Territory(ground, OverlayNGRobust.overlay(geometry, other.geometry, operation));
  }

  public boolean isEmpty() {
    return geometry.isEmpty();
  }

  /** The border counts as inside. Longitudes may be in any range. */
  public boolean contains(Coordinate place) {
    if (!ground.isGlobe()) {
      return holds(place.x, place.y);
    }
    double longitude = RingReader.onGrid(place.x - 360 * Math.rint(place.x / 360));
    return holds(longitude, place.y) || (Math.abs(longitude) == 180 && holds(-longitude, place.y));
  }

  boolean holds(double x, double y) {
    return geometry.getEnvelopeInternal().contains(x, y)
        && locator.locate(new Coordinate(x, y)) != org.locationtech.jts.geom.Location.EXTERIOR;
  }

  /** For each polygon its outer ring and then its holes. */
  List<List<Coordinate[]>> polygons() {
    return IntStream.range(0, geometry.getNumGeometries())
        .mapToObj(part -> rings((Polygon) geometry.getGeometryN(part)))
        .toList();
  }

  private static List<Coordinate[]> rings(Polygon polygon) {
    List<Coordinate[]> rings = new ArrayList<>();
    rings.add(polygon.getExteriorRing().getCoordinates());
    for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
      rings.add(polygon.getInteriorRingN(hole).getCoordinates());
    }
    return rings;
  }

  public double area() {
    if (!ground.isGlobe()) {
      return geometry.getArea();
    }
    double area = 0;
    for (List<Coordinate[]> rings : polygons()) {
      area +=
          2 * solidAngle(rings.get(0)) - rings.stream().mapToDouble(Territory::solidAngle).sum();
    }
    return ground.radius() * ground.radius() * area;
  }

  /** |∮ sin(latitude) d longitude|, exactly for sides that are straight in the coordinates. */
  private static double solidAngle(Coordinate[] ring) {
    double sum = 0;
    for (int corner = 1; corner < ring.length; corner++) {
      double middle = Math.toRadians(ring[corner].y + ring[corner - 1].y) / 2;
      double half = Math.toRadians(ring[corner].y - ring[corner - 1].y) / 2;
      sum +=
          Math.toRadians(ring[corner].x - ring[corner - 1].x)
              * Math.sin(middle)
              * (half == 0 ? 1 : Math.sin(half) / half);
    }
    return Math.abs(sum);
  }

  /** Each polygon as its rings, the outer one first, with x and y of each corner in a row. */
  public List<SavedForm> savedPolygons() {
    return polygons().stream()
        .map(
            rings ->
                SavedForm.of("polygon")
                    .withForms("rings", rings.stream().map(Territory::savedRing).toList()))
        .toList();
  }

  private static SavedForm savedRing(Coordinate[] ring) {
    double[] flat =
        Arrays.stream(ring)
            .flatMapToDouble(corner -> DoubleStream.of(corner.x, corner.y))
            .toArray();
    return SavedForm.of("ring").with("corners", DMatrixRMaj.wrap(ring.length, 2, flat));
  }

  public static Territory ofSavedPolygons(Ground ground, List<SavedForm> polygons) {
    return new Territory(
        ground,
        FACTORY.createMultiPolygon(
            polygons.stream().map(Territory::polygon).toArray(Polygon[]::new)));
  }

  private static Polygon polygon(SavedForm form) {
    LinearRing[] rings =
        form.forms("rings").stream()
            .map(
                ring ->
                    Arrays.stream(ring.matrix("corners").get2DData())
                        .map(corner -> new Coordinate(corner[0], corner[1]))
                        .toArray(Coordinate[]::new))
            .map(FACTORY::createLinearRing)
            .toArray(LinearRing[]::new);
    return FACTORY.createPolygon(rings[0], Arrays.copyOfRange(rings, 1, rings.length));
  }
}
