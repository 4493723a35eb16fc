package dev.beltrami.manifolds.internal.sphere;

import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** How the coordinates and frames of a manifold lie on the sphere that it is, or that covers it. */
public interface SphereChart {
  /** The unit vectors of the points that have these coordinates, one after another. */
  double[] directions(double[] coordinates);

  /** A row for each frame vector of each unit vector in turn. */
  default DMatrixRMaj frames(double[] directions, int dimension) {
    return polarFrames(directions, dimension);
  }

  /** Whether {@link #frames} gives others than the polar ones. */
  default boolean hasOwnFrames() {
    return false;
  }

  /** For points that are their Cartesian coordinates. */
  static SphereChart cartesian(double radius) {
    return coordinates -> Arrays.stream(coordinates).map(value -> value / radius).toArray();
  }

  /** The frames along the spherical coordinates of {@link Angles}. */
  static DMatrixRMaj polarFrames(double[] directions, int dimension) {
    int count = directions.length / (dimension + 1);
    DMatrixRMaj frames = Matrices.zeros(count * dimension, dimension + 1);
    for (int point = 0; point < count; point++) {
      Angles angles = new Angles(directions, point, dimension);
      double[] inner = new double[dimension + 1];
      inner[0] = 1;
      for (int level = 1; level <= dimension; level++) {
        int row = point * dimension + level - 1;
        for (int axis = 0; axis < level; axis++) {
          frames.set(row, axis, -inner[axis] * angles.sine(level));
          inner[axis] *= angles.cosine(level);
        }
        frames.set(row, level, angles.cosine(level));
        inner[level] = angles.sine(level);
      }
    }
    return frames;
  }
}
