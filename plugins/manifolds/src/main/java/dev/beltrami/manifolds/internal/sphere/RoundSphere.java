package dev.beltrami.manifolds.internal.sphere;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.special.Gamma;

/**
 * The geometry of a sphere, and the manifold that its points belong to.
 *
 * @param projective whether antipodes are one point, so that only even degrees exist
 * @param chart how the manifold's coordinates and frames lie on the sphere
 */
public record RoundSphere(
    Manifold manifold, int dimension, double radius, boolean projective, SphereChart chart) {
  /** The separation 1 − cos θ of antipodes, kept below 2, where a table would begin a new cell. */
  public static final double ANTIPODE = Math.nextDown(2.0);

  /** A sphere whose points are their Cartesian coordinates. */
  public RoundSphere(Manifold manifold, int dimension, double radius) {
    this(manifold, dimension, radius, false, SphereChart.cartesian(radius));
  }

  public double logVolume() {
    double half = (dimension + 1) / 2.0;
    return Math.log(projective ? 1 : 2)
        + half * Math.log(Math.PI)
        - Gamma.logGamma(half)
        + dimension * Math.log(radius);
  }

  /** The points as unit vectors, one after another. */
  double[] directions(Points points) {
    return chart.directions(points.requireOn(manifold).flat());
  }

  /** Level ℓ holds the harmonics whose degree is ℓ times this. */
  int degreesPerLevel() {
    return projective ? 2 : 1;
  }

  /** The eigenvalue of a degree on the sphere of radius 1. */
  double unitEigenvalue(double degree) {
    return degree * (degree + dimension - 1);
  }

  /** The terms multiplicity × exp(−tλ) of the unit sphere's trace, until they no longer count. */
  double[] traceTerms(double time) {
    DoubleStream.Builder terms = DoubleStream.builder();
    double largest = 0;
    for (int degree = 0; ; degree++) {
      if (degree % degreesPerLevel() != 0) {
        terms.add(0);
        continue;
      }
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
    return chart.frames(directions(points), dimension);
  }

  /** The angle comes from both chords, to z and to its antipode, so it is accurate at both ends. */
  public DMatrixRMaj distances(Points x, Points z) {
    double[] first = directions(x);
    boolean symmetric = x.equals(z);
    double[] second = symmetric ? first : directions(z);
    int width = dimension + 1;
    DMatrixRMaj distances = Matrices.zeros(x.size(), z.size());
    Work.forEach(
        x.size(),
        row -> {
          for (int column = 0; column < (symmetric ? row : distances.numCols); column++) {
            double near = Math.sqrt(halfSquare(first, row * width, second, column * width, -1));
            double far = Math.sqrt(halfSquare(first, row * width, second, column * width, 1));
            double half = projective && far < near ? Math.atan2(far, near) : Math.atan2(near, far);
            distances.unsafe_set(row, column, 2 * radius * half);
          }
        });
    return symmetric ? Matrices.symmetrize(distances) : distances;
  }

  /** Half the squared length of x + sign × z, for the vectors that begin at two offsets. */
  private double halfSquare(double[] x, int xStart, double[] z, int zStart, double sign) {
    double sum = 0;
    for (int axis = 0; axis <= dimension; axis++) {
      double term = x[xStart + axis] + sign * z[zStart + axis];
      sum += term * term;
    }
    return sum / 2;
  }

  @Override
  public String toString() {
    return manifold.toString();
  }
}
