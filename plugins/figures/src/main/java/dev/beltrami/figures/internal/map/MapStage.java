package dev.beltrami.figures.internal.map;

import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Shapes;
import dev.beltrami.figures.internal.map.MapProjection.LatLon;
import dev.beltrami.figures.internal.marks.Stage;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Points;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Area;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** A view of the world, fitted into a rectangle of the picture. */
public final class MapStage implements Stage {
  /** The longest straight step, on the unit sphere and on its map. */
  private static final double STEP = 0.02;

  private static final int HALVINGS = 24;

  public final MapView view;

  /** The window, in points. */
  public final Rectangle2D frame;

  final Geographic geography;
  private final double scale;
  private final ScreenVector origin;

  public MapStage(Geographic geography, MapView view, Rectangle2D room) {
    this.geography = geography;
    this.view = view;
    Rectangle2D window = view.window();
    scale = Math.min(room.getWidth() / window.getWidth(), room.getHeight() / window.getHeight());
    origin =
        new ScreenVector(
            room.getCenterX() - scale * window.getCenterX(),
            room.getCenterY() - scale * window.getCenterY(),
            0);
    frame = drawn(window).getBounds2D();
  }

  private Shape drawn(Shape shape) {
    return new AffineTransform(scale, 0, 0, scale, origin.x(), origin.y())
        .createTransformedShape(shape);
  }

  public Shape outline() {
    Area outline = new Area(drawn(view.projection().outline()));
    outline.intersect(new Area(frame));
    return outline;
  }

  ScreenVector place(double latitude, double longitude) {
    return origin.plus(scale, view.projection().place(latitude, view.relative(longitude)));
  }

  /** What is drawn at each x of a row of the picture. */
  public DoubleFunction<LatLon> inverseAlongRow(double y) {
    DoubleFunction<LatLon> row = view.projection().inverseAlongRow((y - origin.y()) / scale);
    double centre = view.centre();
    return x -> {
      LatLon point = row.apply((x - origin.x()) / scale);
      return new LatLon(point.latitude(), point.longitude() + centre);
    };
  }

  /** Whether a field is drawn at a place: anywhere, unless the manifold covers just a region. */
  boolean isInRegion(double latitude, double longitude) {
    return !(geography instanceof RegionMap map) || map.isInRegion(latitude, longitude);
  }

  /** Whether a field is also known there. */
  boolean hasPoint(double latitude, double longitude) {
    return isInRegion(latitude, longitude)
        && (!(geography instanceof RegionMap map) || map.covers(latitude, longitude));
  }

  /** The points that are drawn on a square grid with this spacing. */
  public Points lattice(double spacing) {
    Shape outline = outline();
    List<LatLon> points = new ArrayList<>();
    for (double y = frame.getMinY() + spacing / 2; y < frame.getMaxY(); y += spacing) {
      for (double x = frame.getMinX() + spacing / 2; x < frame.getMaxX(); x += spacing) {
        LatLon point = inverseAlongRow(y).apply(x);
        if (outline.contains(x, y) && hasPoint(point.latitude(), point.longitude())) {
          points.add(point);
        }
      }
    }
    return geography.latLon(
        points.stream().mapToDouble(LatLon::latitude).toArray(),
        points.stream().mapToDouble(LatLon::longitude).toArray());
  }

  private List<LatLon> latLon(Points points) {
    double[] latitudes = geography.latitudes(points);
    double[] longitudes = geography.longitudes(points);
    return IntStream.range(0, points.size())
        .mapToObj(point -> new LatLon(latitudes[point], longitudes[point]))
        .toList();
  }

  @Override
  public List<ScreenVector> place(Points points) {
    return latLon(points).stream()
        .map(point -> place(point.latitude(), point.longitude()))
        .toList();
  }

  @Override
  public List<List<ScreenVector>> frames(Points points) {
    return latLon(points).stream()
        .map(point -> view.projection().frame(point.latitude(), view.relative(point.longitude())))
        .toList();
  }

  @Override
  public boolean shows(ScreenVector place, double slack) {
    double margin = slack + 1e-6;
    return place.depth() >= -margin
        && Math.abs(place.x() - frame.getCenterX()) <= frame.getWidth() / 2 + margin
        && Math.abs(place.y() - frame.getCenterY()) <= frame.getHeight() / 2 + margin;
  }

  /** The indices of the points that can be seen. */
  public int[] inView(Points points) {
    List<ScreenVector> places = place(points);
    return IntStream.range(0, places.size()).filter(point -> shows(places.get(point), 0)).toArray();
  }

  @Override
  public Shape line(Points points) {

    return line(latLon(points));
  }

  /** Many lines as one shape. */
  public Path2D lines(List<List<LatLon>> lines) {
    Path2D all = new Path2D.Double();
    lines.forEach(line -> all.append(line(line), false));
    return all;
  }

  /** A point on the unit sphere, and in the picture. */
  private record Node(ScreenVector onSphere, ScreenVector place) {}

  /** Great circles from each point to the next, broken at the seam and the horizon. */
  public Path2D line(List<LatLon> points) {
    MapProjection sphere = new MapProjection.Orthographic(0);
    Path2D line = new Path2D.Double();
    List<Node> nodes =
        points.stream()
            .map(
                point ->
                    new Node(
                        sphere.place(point.latitude(), point.longitude()),
                        place(point.latitude(), point.longitude())))
            .toList();
    for (int point = 1; point < nodes.size(); point++) {
      if (nodes.get(point).onSphere().plus(1, nodes.get(point - 1).onSphere()).length() < 1e-9) {
        throw new BeltramiException(
            "Points "
                + (point - 1)
                + " and "
                + point
                + " of a path are antipodes, so no one great circle joins them. Put a point between them.");
      }
      join(line, nodes.get(point - 1), nodes.get(point), HALVINGS);
    }
    return line;
  }

  /** Halves an arc until it is short in the picture. One that never gets short crosses the seam. */
  private void join(Path2D line, Node from, Node to, int halvings) {
    boolean near = from.place().plus(-1, to.place()).length() < STEP * scale;
    int inFront = (from.place().depth() >= 0 ? 1 : 0) + (to.place().depth() >= 0 ? 1 : 0);
    if (near && inFront != 1) {
      if (inFront == 2
          && frame.intersectsLine(
              from.place().x(), from.place().y(), to.place().x(), to.place().y())) {
        if (line.getCurrentPoint() == null
            || line.getCurrentPoint().distance(from.place().x(), from.place().y()) > 1e-9) {
          Shapes.extend(line, from.place(), false);
        }
        Shapes.extend(line, to.place(), true);
      }
    } else if (halvings > 0) {
      ScreenVector half = from.onSphere().plus(1, to.onSphere()).withLength(1);
      Node middle =
          new Node(
              half,
              place(
                  Math.toDegrees(Math.atan2(-half.y(), Math.hypot(half.x(), half.depth()))),
                  Math.toDegrees(Math.atan2(half.x(), half.depth()))));
      join(line, from, middle, halvings - 1);
      join(line, middle, to, halvings - 1);
    }
  }
}
