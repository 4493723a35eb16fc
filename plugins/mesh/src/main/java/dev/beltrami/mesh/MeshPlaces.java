package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import dev.beltrami.mesh.internal.fem.FaceWeights;
import dev.beltrami.mesh.internal.region.Borders;
import dev.beltrami.mesh.internal.region.FaceLocator;
import dev.beltrami.mesh.internal.region.Ground;
import dev.beltrami.mesh.internal.region.Territory;
import dev.beltrami.mesh.internal.surface.Location;
import dev.beltrami.mesh.internal.surface.Triangles;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/** The places of a region's mesh: x and y on the plane, or latitude and longitude on the globe. */
final class MeshPlaces implements Regional, Geographic {
  /**
   * What a mesh was made from.
   *
   * @param open the territory less its barrier
   */
  record Site(Territory territory, Territory open, double edge) {
    Ground ground() {
      return territory.ground;
    }
  }

  private final Mesh mesh;
  private final Site site;
  private final Ground ground;
  private final FaceLocator locator;

  /** Over the faces that are in no barrier. */
  private final FaceLocator openLocator;

  MeshPlaces(Mesh mesh, Triangles triangles, Site site, @Nullable FaceWeights weights) {
    this.mesh = mesh;
    this.site = site;
    ground = site.ground();
    locator = new FaceLocator(triangles, ground);
    int[] open =
        weights == null
            ? new int[0]
            : IntStream.range(0, triangles.corners.length)
                .filter(corner -> !weights.isBarrier(corner / 3))
                .map(corner -> triangles.corners[corner])
                .toArray();
    openLocator =
        open.length == 0
            ? locator
            : new FaceLocator(new Triangles(triangles.positions, open), ground);
  }

  Location locate(double first, double second) {
    Coordinate place = ground.coordinate(first, second);
    ground.require(place, () -> "");
    Vector3 point = ground.position(place);
    if (!openLocator.equals(locator) && site.open().contains(place)) {
      // A simplified coast may put a place of the sea on land, where the variance is far larger.
      Location afloat = openLocator.nearest(point);
      if (openLocator.gap(point, afloat) <= site.edge() / 2) {
        return afloat;
      }
    }
    Location nearest = locator.nearest(point);
    double gap = locator.gap(point, nearest);
    if (!accepts(place, gap)) {
      throw new BeltramiException(
          "%s lies outside the mesh, %s from its border. %s"
              .formatted(
                  ground.describe(place),
                  Numbers.brief(ground.arc(gap)),
                  site.territory().contains(ground.coordinate(second, first))
                      ? "Are its two coordinates swapped?"
                      : "Give the mesh a wider margin, or leave the point out."));
    }
    return nearest;
  }

  /** A place that the simplified border has cut off is moved onto the mesh. */
  private boolean accepts(Coordinate place, double gap) {
    return gap <= 1e-9 * site.edge() + 16 * Math.ulp(ground.position(place).length())
        || (gap <= site.edge() / 2 && site.territory().contains(place));
  }

  @Override
  public boolean covers(double first, double second) {
    Coordinate place = ground.coordinate(first, second);
    if (!ground.holds(place)) {
      return false;
    }
    Vector3 point = ground.position(place);
    return accepts(place, locator.gap(point, locator.nearest(point)));
  }

  @Override
  public boolean isInRegion(double first, double second) {
    return site.open().contains(ground.coordinate(first, second));
  }

  @Override
  public double[][] places(Points points) {
    double[] positions = mesh.positions(points);
    double[][] places = new double[points.size()][];
    Arrays.setAll(places, point -> ground.place(ground.coordinate(Vector3.at(positions, point))));
    return places;
  }

  @Override
  public List<double[][]> outline() {
    return Borders.lines(site.open(), Math.min(site.edge(), ground.radius() / 200)).stream()
        .map(line -> line.stream().map(ground::place).toArray(double[][]::new))
        .toList();
  }

  @Override
  public Points latLon(double[] latitudes, double[] longitudes) {
    return mesh.at(latitudes, longitudes);
  }

  @Override
  public double[] latitudes(Points points) {
    return Arrays.stream(places(points)).mapToDouble(place -> place[0]).toArray();
  }

  @Override
  public double[] longitudes(Points points) {
    return Arrays.stream(places(points)).mapToDouble(place -> place[1]).toArray();
  }
}
