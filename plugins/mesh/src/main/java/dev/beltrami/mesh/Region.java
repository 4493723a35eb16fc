package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.EuclideanSpace;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.mesh.internal.fem.FaceWeights;
import dev.beltrami.mesh.internal.region.Countries;
import dev.beltrami.mesh.internal.region.DataHull;
import dev.beltrami.mesh.internal.region.GeoJsonPolygons;
import dev.beltrami.mesh.internal.region.Ground;
import dev.beltrami.mesh.internal.region.RegionMesher;
import dev.beltrami.mesh.internal.region.RingReader;
import dev.beltrami.mesh.internal.region.Territory;
import dev.beltrami.mesh.internal.surface.Location;
import dev.beltrami.mesh.internal.surface.Triangles;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A part of the plane or of the globe, from which you make a {@link Mesh}. It may have islands and
 * holes.
 *
 * <pre>{@code
 * Mesh mesh = Region.country("Norway").mesh(25, 200); // edges of 25 km, a margin of 200 km
 * Points oslo = mesh.latLon(59.9, 10.7);
 * var kernel = Matern.on(mesh).lengthScale(100).allLevels();
 * }</pre>
 *
 * <p>On the globe, a place is a latitude and a longitude in degrees, and lengths are in kilometres
 * unless you set another {@link #radius}. The sides of polygons are straight in latitude and
 * longitude, as in GeoJSON. On the plane, a place is x and y, in any one unit. A region is
 * immutable.
 */
public final class Region {
  private final Territory territory;
  private final @Nullable Barrier barrier;

  private record Barrier(Territory territory, double fraction) {}

  private Region(Territory territory, @Nullable Barrier barrier) {
    if (territory.isEmpty()) {
      throw new BeltramiException(
          "The resulting region is empty. An intersection needs regions that overlap, and minus must leave something.");
    }
    this.territory = territory;
    this.barrier = barrier;
  }

  private static Region of(Territory territory) {
    return new Region(territory, null);
  }

  /**
   * Returns a country with its islands and overseas parts, from Natural Earth at 1:50 million.
   *
   * @param name one of {@link #countries}, in upper or lower case and with or without accents
   * @throws BeltramiException if there is no such country. The message suggests similar names
   */
  public static Region country(String name) {
    return of(Countries.named(name));
  }

  /** The names that {@link #country} takes, in alphabetical order. */
  public static List<String> countries() {
    return Countries.names();
  }

  /** Returns all the land, at 1:50 million. Lakes count as land, except for the Caspian Sea. */
  public static Region land() {
    return of(Countries.land());
  }

  /** The globe without the {@link #land}. */
  public static Region sea() {
    return globe().minus(land());
  }

  /** The whole globe. */
  public static Region globe() {
    return box(-90, 90, -180, 180);
  }

  /**
   * Returns the part of the globe between two latitudes and two longitudes. It runs eastwards, so a
   * box from 170 to −170 is 20° wide.
   *
   * @param south the lower latitude, in degrees north, at least −90
   * @param north the higher latitude, at most 90
   * @param west the longitude at which the box begins, in degrees east
   * @param east the longitude at which it ends
   * @throws BeltramiException if the latitudes are out of range or order, or the width is zero or
   *     more than 360°
   */
  public static Region box(double south, double north, double west, double east) {
    double width = east < west ? east - west + 360 : east - west;
    if (!(south >= -90 && south < north && north <= 90 && width > 0 && width <= 360)) {
      throw new BeltramiException(
          "A box takes south, north, west and east in degrees, with −90 ≤ south < north ≤ 90 and a width above 0° and at most 360°, but was given %s."
              .formatted(List.of(south, north, west, east)));
    }
    return of(Territory.box(south, north, west, east < west ? east + 360 : east));
  }

  /**
   * Makes a polygon on the plane. The corners may run clockwise or anticlockwise, and the first
   * need not be repeated at the end.
   *
   * @param outline a row (x, y) for each corner, in any one unit
   * @param holes the corners of each hole, in the same form
   * @throws BeltramiException if a ring has no area or crosses itself, or a hole reaches outside
   *     the outline
   */
  public static Region polygon(double[][] outline, double[][]... holes) {
    return polygon(Ground.PLANE, outline, holes);
  }

  /**
   * Makes a polygon on the globe. Each side goes the shorter way round in longitude, and a ring
   * that goes round the globe encloses the nearer pole.
   *
   * @param outline a row (latitude, longitude) for each corner, in degrees
   * @param holes the corners of each hole, in the same form
   * @throws BeltramiException if a corner is not on the globe, or for the faults listed at {@link
   *     #polygon}
   */
  public static Region latLonPolygon(double[][] outline, double[][]... holes) {
    return polygon(Ground.EARTH, outline, holes);
  }

  private static Region polygon(Ground ground, double[][] outline, double[][][] holes) {
    List<double[][]> rings = new ArrayList<>(Arrays.asList(holes));
    rings.add(0, outline);
    return of(RingReader.territory(ground, rings));
  }

  /**
   * Reads the union of the polygons in a GeoJSON file. The region lies on the globe, unless the
   * file's "crs" names a projected coordinate system.
   *
   * @param file the file, which may be gzipped
   * @throws BeltramiException if the file is not GeoJSON, has no polygon, or has one that crosses
   *     itself
   */
  public static Region read(Path file) {
    return of(GeoJsonPolygons.read(file));
  }

  /** As {@link #read(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static Region read(String file) {
    return read(InputFiles.path(file));
  }

  /**
   * Reads the union of selected features of a GeoJSON file.
   *
   * @param file the file, which may be gzipped
   * @param property the property to select by, such as "name"
   * @param value the value that it must have, such as "Paraná"
   * @throws BeltramiException if no feature has that value, or for the faults listed at {@link
   *     #read(Path)}
   */
  public static Region read(Path file, String property, String value) {
    return of(GeoJsonPolygons.read(file, property, value));
  }

  /**
   * As {@link #read(Path, String, String)}, given the file's name. A leading {@code ~} is your home
   * folder.
   */
  public static Region read(String file, String property, String value) {
    return read(InputFiles.path(file), property, value);
  }

  /** As {@link #read(Path)}, for a file whose positions are x and y on the plane. */
  public static Region readPlanar(Path file) {
    return of(GeoJsonPolygons.readPlanar(file));
  }

  /**
   * As {@link #readPlanar(Path)}, given the file's name. A leading {@code ~} is your home folder.
   */
  public static Region readPlanar(String file) {
    return readPlanar(InputFiles.path(file));
  }

  /**
   * Returns the convex hull of places on the plane, widened by 2% of its diameter.
   *
   * @param x the first coordinate of each place, in any unit
   * @param y the second coordinate, in the same unit
   * @throws BeltramiException if the arrays differ in length, a coordinate is not finite, or there
   *     are not two different places
   */
  public static Region around(double[] x, double[] y) {
    return of(DataHull.of(Ground.PLANE, x, y));
  }

  /**
   * Returns the convex hull of places on the globe, widened by 2% of its diameter. If a place lies
   * more than 75° from the centre of them all, the region is the whole globe.
   *
   * @param latitudes in degrees north, from −90 to 90
   * @param longitudes in degrees east
   * @throws BeltramiException if the arrays differ in length, a place is not on the globe, or there
   *     are not two different places
   */
  public static Region aroundLatLon(double[] latitudes, double[] longitudes) {
    return of(DataHull.of(Ground.EARTH, latitudes, longitudes));
  }

  /**
   * Returns the widened convex hull of points, as {@link #around(double[], double[])} and {@link
   * #aroundLatLon} do.
   *
   * @param points points of the Euclidean plane, or of a sphere, whose radius the region then takes
   * @throws BeltramiException if the points are neither on the plane nor have latitudes and
   *     longitudes
   */
  public static Region around(Points points) {
    Manifold manifold = points.manifold();
    if (manifold.dimension() == 2 && manifold.capability(EuclideanSpace.class).isPresent()) {
      return around(points.column(0), points.column(1));
    }
    Geographic globe = manifold.require(Geographic.class, "A region around points off the plane");
    double[] position =
        manifold.require(Embedded.class, "A region around points").embed(manifold.basePoint()).data;
    double radius = Vector3.at(position, 0).length();
    return aroundLatLon(globe.latitudes(points), globe.longitudes(points)).radius(radius);
  }

  /**
   * Returns this region on a globe of another radius, which sets the unit of all lengths.
   *
   * @param radius a positive number. The default is 6371, which gives kilometres on the Earth
   * @throws BeltramiException if the radius is not positive, or the region lies on the plane
   */
  public Region radius(double radius) {
    if (!territory.ground.isGlobe()) {
      throw new BeltramiException(
          "A region on the plane has no radius. Its lengths are in the unit of its coordinates.");
    }
    return new Region(
        territory.on(new Ground(Numbers.requirePositive(radius, "The radius"))), barrier);
  }

  /**
   * Returns what lies in either region. Like {@link #intersection} and {@link #minus}, it keeps
   * this region's radius and barrier.
   *
   * @throws BeltramiException if one region lies on the plane and the other on the globe
   */
  public Region union(Region other) {
    return new Region(territory.union(other.territory), barrier);
  }

  /**
   * Returns what lies in both regions.
   *
   * @throws BeltramiException if they do not overlap, or one lies on the plane and the other on the
   *     globe
   */
  public Region intersection(Region other) {
    return new Region(territory.intersection(other.territory), barrier);
  }

  /**
   * Returns what lies in this region and not in the other.
   *
   * @throws BeltramiException if nothing is left, or one lies on the plane and the other on the
   *     globe
   */
  public Region minus(Region other) {
    return new Region(territory.minus(other.territory), barrier);
  }

  /**
   * Adds a {@linkplain #barrier(Region, double) barrier} in which the length scale is a tenth of
   * that elsewhere.
   */
  public Region barrier(Region land) {
    return barrier(land, 0.1);
  }

  /**
   * Adds a barrier, such as the land in a model of the sea, so that correlation goes round it and
   * hardly across it (Bakka et al., 2019). It replaces any earlier barrier. The mesh covers the
   * barrier too, also in its margin, but maps and grids leave it out.
   *
   * <p>The field's variance is up to twice as large along a straight coast as in open water, and up
   * to 1 / fraction² times as large in the barrier. A kernel's variance is the mean over the whole
   * mesh.
   *
   * @param land the barrier, which may reach beyond this region
   * @param fraction the length scale in the barrier divided by that elsewhere, above 0 and at most
   *     1
   * @throws BeltramiException if the fraction is out of range, or the barrier covers the whole
   *     region
   */
  public Region barrier(Region land, double fraction) {
    if (!(fraction > 0 && fraction <= 1)) {
      throw new BeltramiException(
          "A barrier's fraction of the length scale must be above 0 and at most 1, not "
              + fraction
              + ".");
    }
    Region blocked = new Region(territory, new Barrier(land.territory, fraction));
    blocked.open();
    return blocked;
  }

  private Territory open() {
    Territory open = barrier == null ? territory : territory.minus(barrier.territory());
    if (open.isEmpty()) {
      throw new BeltramiException(
          "The barrier covers the whole region. Pass the part that blocks correlation, such as the land in a model of the sea.");
    }
    return open;
  }

  /**
   * Tells whether a place lies in the region and outside its barrier.
   *
   * @param first x on the plane, or the latitude in degrees on the globe
   * @param second y, or the longitude in degrees
   */
  public boolean contains(double first, double second) {
    var place = territory.ground.coordinate(first, second);
    return territory.contains(place) && (barrier == null || !barrier.territory().contains(place));
  }

  /**
   * Returns the area, including any part that a barrier covers. On the globe it is in square
   * kilometres by default.
   */
  public double area() {
    return territory.area();
  }

  /**
   * Makes a mesh that ends at the region's border, so that no correlation crosses it. No angle is
   * below 25°. The border is simplified by up to an eighth of an edge, and a place of the region
   * that this cuts off is moved to the nearest point of the mesh.
   *
   * @param edge the greatest length of an edge, in the region's unit, which on the globe is the
   *     kilometre by default. Take at most a third of the length scale
   * @throws BeltramiException if the edge is not positive, is far longer than the region, or is so
   *     short that the mesh would not fit in memory
   */
  public Mesh mesh(double edge) {
    return mesh(edge, 0);
  }

  /**
   * Makes a mesh of the region and of a margin around it, in which the edges grow longer. The
   * margin keeps boundary effects out of the region. It also fills holes and straits that are less
   * than two margins wide; use a {@link #barrier} to keep correlation out of them.
   *
   * @param edge the greatest length of an edge inside the region, as in {@link #mesh(double)}
   * @param margin the width of the margin, in the same unit, or 0 for none. Take about twice the
   *     length scale
   * @throws BeltramiException if the margin is negative, or for the faults listed at {@link
   *     #mesh(double)}
   */
  public Mesh mesh(double edge, double margin) {
    RegionMesher.Meshed meshed =
        RegionMesher.mesh(territory, barrier == null ? null : barrier.territory(), edge, margin);
    Triangles triangles = meshed.triangles();
    Territory walls = meshed.barrier();
    FaceWeights weights = null;
    if (barrier != null && walls != null) {
      double fraction = barrier.fraction();
      weights =
          FaceWeights.ofBarrier(
              IntStream.range(0, triangles.faceCount())
                  .mapToObj(face -> Location.centroid(triangles, face).position(triangles))
                  .mapToDouble(at -> walls.contains(walls.ground.coordinate(at)) ? fraction : 1)
                  .toArray());
    }
    return Mesh.of(triangles, new MeshPlaces.Site(territory, open(), edge), weights);
  }

  @Override
  public String toString() {
    return "Region(%s, area %s%s)"
        .formatted(
            territory.ground.isGlobe()
                ? "on a globe of radius " + Numbers.brief(territory.ground.radius())
                : "on the plane",
            Numbers.brief(area()),
            barrier == null ? "" : ", with a barrier");
  }
}
