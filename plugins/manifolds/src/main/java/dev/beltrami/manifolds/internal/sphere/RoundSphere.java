package dev.beltrami.manifolds.internal.sphere;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.special.Gamma;

/** The geometry of a sphere, and the manifold that its points belong to. */
public record RoundSphere(Manifold manifold, int dimension, double radius) {
  /** The separation 1 − cos θ of antipodes, kept below 2, where a table would begin a new cell. */
  public static final double ANTIPODE = Math.nextDown(2.0);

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

  /** The terms multiplicity × exp(−tλ) of the unit sphere's trace, until they no longer count. */
  double[] traceTerms(double time) {
    DoubleStream.Builder terms = DoubleStream.builder();
    double largest = 0;
    for (int degree = 0; ; degree++) {
      double term = Harmonics.count(dimension, degree) * Math.exp(-time * unitEigenvalue(degree));
      if (!Double.isFinite(term)) {
        throw new BeltramiException(
            "The multiplicities of " + this + " overflow. Give the kernel a number of levels.");
      }
      largest = Math.max(largest, term);
      if (term < 1e-18 * largest) {
        return terms.build().toArray();
      }
      terms.add(term);
    }
  }

  /** The mean of the unit sphere's eigenvalues, with a weight for each degree. */
  double meanEigenvalue(double[] weights) {
    double total = 0;
    double sum = 0;
    for (int degree = 0; degree < weights.length; degree++) {
      total += weights[degree];
      sum += weights[degree] * unitEigenvalue(degree);
    }
    return sum / total;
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
