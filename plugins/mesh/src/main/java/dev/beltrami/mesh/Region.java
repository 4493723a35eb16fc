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
 * A part of the plane or of the globe, from which a {@link Mesh} is made: {@code
 * Region.country("Norway").mesh(25, 200)}. It may have islands and holes. Immutable.
 *
 * <p>On the globe, places are a latitude and a longitude in degrees, and lengths are in kilometres
 * unless {@link #radius} says otherwise. The sides of polygons are straight in latitude and
 * longitude, as in GeoJSON. On the plane, places are x and y, in any one unit.
 */
public final class Region {
  private final Territory territory;
  private final @Nullable Barrier barrier;

  private record Barrier(Territory territory, double fraction) {}

  private Region(Territory territory, @Nullable Barrier barrier) {
    if (territory.isEmpty()) {
      throw new BeltramiException("This leaves an empty region.");
    }
    this.territory = territory;
    this.barrier = barrier;
  }

  private static Region of(Territory territory) {
    return new Region(territory, null);
  }

  /**
   * A country of Natural Earth, at 1:50 million, with its islands and overseas parts.
   *
   * @param name one of {@link #countries}, in any case and with or without accents
   * @throws BeltramiException with similar names, if there is no such country
   */
  public static Region country(String name) {
    return of(Countries.named(name));
  }

  /** The names that {@link #country} takes, in alphabetical order. */
  public static List<String> countries() {
    return Countries.names();
  }

  /** All the land, at 1:50 million. Lakes count as land, but for the Caspian Sea. */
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
   * The part of the globe between two latitudes, and eastwards from {@code west} to {@code east}:
   * from 170 to −170 is 20° wide.
   *
   * @throws BeltramiException unless the latitudes rise within −90 to 90, and the longitudes differ
   *     by at most one turn
   */
  public static Region box(double south, double north, double west, double east) {
    double width = east < west ? east - west + 360 : east - west;
    if (!(south >= -90 && south < north && north <= 90 && width > 0 && width <= 360)) {
      throw new BeltramiException(
          "A box is south, north, west and east, with rising latitudes from −90 to 90 and at most one turn of longitudes, not %s."
              .formatted(List.of(south, north, west, east)));
    }
    return of(Territory.box(south, north, west, east < west ? east + 360 : east));
  }

  /**
   * A polygon on the plane. Each ring has a row (x, y) for each corner. It may run either way
   * round, and need not repeat its first corner.
   *
   * @throws BeltramiException naming the place, if a ring crosses itself or a hole is not inside
   */
  public static Region polygon(double[][] outline, double[][]... holes) {
    return polygon(Ground.PLANE, outline, holes);
  }

  /**
   * A {@link #polygon} on the globe, with a row (latitude, longitude) for each corner. Each side
   * goes the shorter way round in longitude. A ring round the globe encloses the nearer pole.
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
   * The union of the polygons in a GeoJSON file, gzipped or not. It lies on the globe, unless the
   * file's "crs" names a projected coordinate system.
   *
   * @throws BeltramiException if there is no polygon, or naming one that crosses itself
   */
  public static Region read(Path file) {
    return of(GeoJsonPolygons.read(file));
  }

  /** As {@link #read(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static Region read(String file) {
    return read(InputFiles.path(file));
  }

  /** The same for the features in which a property has a value, such as "name" and "Paraná". */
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
   * The convex hull of places on the plane, widened by 2% of its diameter.
   *
   * @throws BeltramiException if a place is not finite, or all are the same
   */
  public static Region around(double[] x, double[] y) {
    return of(DataHull.of(Ground.PLANE, x, y));
  }

  /** The same on the globe. Places that lie over 75° from their centre get the whole globe. */
  public static Region aroundLatLon(double[] latitudes, double[] longitudes) {
    return of(DataHull.of(Ground.EARTH, latitudes, longitudes));
  }

  /**
   * The same for points of the Euclidean plane, or of a sphere, whose radius the region takes.
   *
   * @throws BeltramiException for points of any other manifold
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
   * This region on a globe of another radius, which sets the unit of lengths. The default is 6371.
   *
   * @throws BeltramiException on the plane
   */
  public Region radius(double radius) {
    if (!territory.ground.isGlobe()) {
      throw new BeltramiException("A region on the plane has no radius.");
    }
    return new Region(
        territory.on(new Ground(Numbers.requirePositive(radius, "The radius"))), barrier);
  }

  /**
   * What lies in either region. Like {@link #intersection} and {@link #minus}, it keeps this
   * region's radius and barrier.
   *
   * @throws BeltramiException if one lies on the plane and the other on the globe
   */
  public Region union(Region other) {
    return new Region(territory.union(other.territory), barrier);
  }

  /**
   * What lies in both regions.
   *
   * @throws BeltramiException if nothing does
   */
  public Region intersection(Region other) {
    return new Region(territory.intersection(other.territory), barrier);
  }

  /**
   * What lies in this region and not in the other.
   *
   * @throws BeltramiException if nothing does
   */
  public Region minus(Region other) {
    return new Region(territory.minus(other.territory), barrier);
  }

  /** This region with a {@link #barrier(Region, double)} of a tenth of the length scale. */
  public Region barrier(Region land) {
    return barrier(land, 0.1);
  }

  /**
   * This region with a barrier, in place of any earlier one, that correlation goes round. The mesh
   * covers the barrier too, also in its margin, and the length scale there is a fraction of that
   * elsewhere (Bakka et al., 2019). Maps and grids leave the barrier out.
   *
   * <p>The field's variance is up to twice as large along a straight coast as in open water, and up
   * to 1 / fraction² times as large in the barrier. A kernel's variance is the mean over them all.
   *
   * @param fraction above 0 and at most 1
   * @throws BeltramiException if the barrier covers the whole region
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
      throw new BeltramiException("The barrier covers the whole region.");
    }
    return open;
  }

  /**
   * Whether a place, (x, y) or (latitude, longitude), lies in the region and not in its barrier.
   */
  public boolean contains(double first, double second) {
    var place = territory.ground.coordinate(first, second);
    return territory.contains(place) && (barrier == null || !barrier.territory().contains(place));
  }

  /** The area, with that of a barrier. On the globe it is in square kilometres by default. */
  public double area() {
    return territory.area();
  }

  /**
   * A mesh that ends at the region's border, so that no correlation crosses it. No angle is below
   * 25°. The border is simplified by up to an eighth of an edge, and a place of the region that
   * this cuts off is moved to the nearest point of the mesh.
   *
   * @param edge the greatest length of an edge
   * @throws BeltramiException if the mesh would not fit in memory
   */
  public Mesh mesh(double edge) {
    return mesh(edge, 0);
  }

  /**
   * A mesh of the region and of a margin around it, in which edges grow longer. A margin of twice
   * the length scale keeps the effects of the mesh's border out of the region. It also fills holes
   * and straits that are less than two margins wide; a {@link #barrier} keeps correlation out of
   * them.
   *
   * @param edge the greatest length of an edge in the region
   * @param margin its width, or 0 for {@link #mesh(double)}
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
