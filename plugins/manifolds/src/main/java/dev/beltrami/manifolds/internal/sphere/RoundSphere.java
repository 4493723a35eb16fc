package dev.beltrami.manifolds.internal.sphere;

import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.special.Gamma;

/** The geometry of a sphere, and the manifold that its points belong to. */
public record RoundSphere(Manifold manifold, int dimension, double radius) {

  public double logVolume() {
    double half = (dimension + 1) / 2.0;
    return Math.log(2)
        + half * Math.log(Math.PI)
        - Gamma.logGamma(half)
        + dimension * Math.log(radius);
  }

  /** The points as unit vectors, one after another. */
  public double[] directions(Points points) {
    return Arrays.stream(points.requireOn(manifold).flat())
        .map(coordinate -> coordinate / radius)
        .toArray();
  }

  /** The eigenvalue of a degree on the sphere of radius 1. */
  public double unitEigenvalue(double degree) {
    return degree * (degree + dimension - 1);
  }

  /** A row for each frame vector of each point in turn. */
  public DMatrixRMaj frames(Points points) {
    double[] directions = directions(points);
    DMatrixRMaj frames = Matrices.zeros(points.size() * dimension, dimension + 1);
    for (int point = 0; point < points.size(); point++) {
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

  @Override
  public String toString() {
    return manifold.toString();
  }
}
