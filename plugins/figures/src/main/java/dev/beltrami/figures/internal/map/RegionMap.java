package dev.beltrami.figures.internal.map;

import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.map.MapProjection.LatLon;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A {@link Regional} surface as a map sees it. One on the plane is laid on a patch of the equator
 * that is small enough to be flat, so that the rest of a map need not tell the two apart.
 */
public final class RegionMap implements Geographic {
  /** The size of that patch, in degrees. */
  private static final double PATCH = 0.5;

  public final boolean isPlanar;
  private final Manifold manifold;
  private final Regional regional;
  private final Drawable drawable;

  /** On the plane, the place that lies at latitude and longitude 0, and the length of a degree. */
  private final double[] origin;

  private final double degree;
  private final List<LatLon> nodes;
  private final List<List<LatLon>> outline;

  public RegionMap(Manifold manifold) {
    this.manifold = manifold;
    regional = manifold.require(Regional.class, "A map");
    drawable = manifold.require(Drawable.class, "A map");
    isPlanar = manifold.capability(Geographic.class).isEmpty();
    double[][] places = regional.places(drawable.nodes());
    Range x = Range.of(Arrays.stream(places).mapToDouble(place -> place[0]).toArray());
    Range y = Range.of(Arrays.stream(places).mapToDouble(place -> place[1]).toArray());
    origin = new double[] {x.at(0.5), y.at(0.5)};
    degree = Math.max(x.span(), y.span()) / PATCH;
    nodes = angles(places);
    outline = regional.outline().stream().map(this::angles).toList();
  }

  /** Where a place is drawn. */
  public LatLon angles(double first, double second) {
    return isPlanar
        ? new LatLon((second - origin[1]) / degree, (first - origin[0]) / degree)
        : new LatLon(first, second);
  }

  private List<LatLon> angles(double[][] places) {
    return Arrays.stream(places).map(place -> angles(place[0], place[1])).toList();
  }

  /** The inverse of {@link #angles(double, double)}. */
  double[] place(double latitude, double longitude) {
    return isPlanar
        ? new double[] {origin[0] + degree * longitude, origin[1] + degree * latitude}
        : new double[] {latitude, longitude};
  }

  boolean isInRegion(double latitude, double longitude) {
    double[] place = place(latitude, longitude);
    return regional.isInRegion(place[0], place[1]);
  }

  boolean covers(double latitude, double longitude) {
    double[] place = place(latitude, longitude);
    return regional.covers(place[0], place[1]);
  }

  /** A view of the region, or of the whole surface with its margin. */
  public MapView view(MapView from, boolean withMargin) {
    Stream<LatLon> inner =
        nodes.stream().filter(node -> withMargin || isInRegion(node.latitude(), node.longitude()));
    // A surface may be just one part of its region.
    Stream<LatLon> border =
        outline.stream()
            .flatMap(
                line ->
                    IntStream.range(0, line.size())
                        .filter(index -> index % (1 + line.size() / 500) == 0)
                        .mapToObj(line::get))
            .filter(corner -> covers(corner.latitude(), corner.longitude()));
    List<LatLon> shown = Stream.concat(inner, border).toList();
    double[] latitudes = shown.stream().mapToDouble(LatLon::latitude).toArray();
    double[] longitudes = shown.stream().mapToDouble(LatLon::longitude).toArray();
    return isPlanar
        ? from.projected(MapProjection.Parallels.PLATE_CARREE)
            .zoomed(new LatLonBox(padded(latitudes), padded(longitudes)))
        : LatLonBox.around(latitudes, longitudes).map(from::zoomed).orElse(from);
  }

  private static Range padded(double[] angles) {
    Range range = Range.of(angles);
    double pad = Math.max(0.03 * range.span(), 0.01 * PATCH);
    return new Range(range.low() - pad, range.high() + pad);
  }

  public List<List<LatLon>> outline() {
    return outline;
  }

  /** Each edge of the triangles once. */
  public List<List<LatLon>> edges() {
    int[] cells = drawable.cells();
    return IntStream.range(0, cells.length)
        .mapToLong(
            corner -> {
              int next = cells[corner - corner % 3 + (corner + 1) % 3];
              return (long) Math.min(cells[corner], next) << 32 | Math.max(cells[corner], next);
            })
        .sorted()
        .distinct()
        .mapToObj(edge -> List.of(nodes.get((int) (edge >> 32)), nodes.get((int) edge)))
        .toList();
  }

  @Override
  public Points latLon(double[] latitudes, double[] longitudes) {
    return manifold.points(
        IntStream.range(0, latitudes.length)
            .mapToObj(point -> place(latitudes[point], longitudes[point]))
            .toArray(double[][]::new));
  }

  @Override
  public double[] latitudes(Points points) {
    return angles(regional.places(points)).stream().mapToDouble(LatLon::latitude).toArray();
  }

  @Override
  public double[] longitudes(Points points) {
    return angles(regional.places(points)).stream().mapToDouble(LatLon::longitude).toArray();
  }
}
