package dev.beltrami.mesh.internal.region;

import dev.beltrami.mesh.internal.surface.Location;
import dev.beltrami.mesh.internal.surface.Triangles;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.util.Arrays;

/**
 * Finds the point of a mesh that lies under a point of the ground: on a globe, along the radius.
 */
public record FaceLocator(Triangles triangles, Ground ground) {
  /** The point under it, or else the nearest. */
  public Location nearest(Vector3 point) {
    Location nearest = triangles.tree().nearest(point);
    if (!ground.isGlobe() || isUnder(point, nearest)) {
      return nearest;
    }
    for (int own = 0; own < 3; own++) {
      for (int corner : triangles.cornersAt(nearest.corner(own))) {
        double[] weights = new double[3];
        for (int index = 0; index < 3; index++) {
          int opposite = Triangles.next(corner - corner % 3 + index);
          weights[index] =
              ground.leftness(
                  point,
                  triangles.position(triangles.corners[opposite]),
                  triangles.position(triangles.corners[Triangles.next(opposite)]));
        }
        double sum = weights[0] + weights[1] + weights[2];
        if (sum > 0 && Math.min(weights[0], Math.min(weights[1], weights[2])) >= -1e-10 * sum) {
          Arrays.setAll(weights, index -> weights[index] / sum);
          return Location.inFace(triangles, corner / 3, weights);
        }
      }
    }
    return nearest;
  }

  /** The distance from a point of the ground to the one above a location. */
  public double gap(Vector3 point, Location location) {
    return ground.project(location.position(triangles)).distance(point);
  }

  private boolean isUnder(Vector3 point, Location location) {
    return gap(point, location) <= 16 * Math.ulp(point.length());
  }
}
