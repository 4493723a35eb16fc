package dev.beltrami.mesh.internal.region;

import dev.beltrami.mesh.internal.surface.Vector3;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How long edges may be: one length in a territory, and more with the distance from it. */
final class Sizing {
  /** The growth of edges for each unit of distance. */
  private static final double GROWTH = 0.4;

  /** Positions along the territory's border, in order, at most a quarter of an edge apart. */
  final List<Vector3> border;

  private final Territory territory;
  private final Ground ground;
  private final double edge;

  /** As a chord, like all distances here. */
  private final double margin;

  /** Null for the whole globe. */
  private final @Nullable PositionTree tree;

  Sizing(Territory territory, double edge, double margin) {
    this.territory = territory;
    this.ground = territory.ground;
    this.edge = edge;
    this.margin = ground.chord(margin);
    border =
        Borders.lines(territory, edge / 4).stream()
            .flatMap(List::stream)
            .map(ground::position)
            .toList();
    tree = border.isEmpty() ? null : new PositionTree(border);
  }

  /** The point itself if it is inside. */
  private Vector3 nearest(Vector3 point) {
    return tree == null || territory.contains(ground.coordinate(point))
        ? point
        : tree.nearest(point);
  }

  private double distance(Vector3 point) {
    return nearest(point).distance(point);
  }

  /** The longest edge of a face with this centroid. It does not grow until the face is outside. */
  double at(Vector3 point) {
    return Math.min(ground.radius() / 2, edge + GROWTH * Math.max(0, distance(point) - edge));
  }

  boolean isTooLong(double length, Vector3 centroid) {
    return length > Math.min(edge, ground.radius() / 2) && length > at(centroid);
  }

  boolean isWithinMargin(Vector3 point) {
    return distance(point) <= margin;
  }

  /** Whether a face of the territory or its margin may reach a point. */
  boolean isNear(Vector3 point) {
    return distance(point) <= (1 + GROWTH) * margin + edge;
  }

  /** Moves a point to the margin's outer border if that is within reach, which makes it smooth. */
  Vector3 ontoOuterBorder(Vector3 point, double reach) {
    if (margin == 0) {
      return point;
    }
    Vector3 nearest = nearest(point);
    double distance = nearest.distance(point);
    return distance > 0 && Math.abs(distance - margin) < reach
        ? ground.project(nearest.plus(point.minus(nearest).times(margin / distance)))
        : point;
  }
}
