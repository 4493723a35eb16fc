package dev.beltrami.example;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The rotation group SO(3). A point is a unit quaternion (x, y, z, w), the same rotation as its
 * negative, and the distance is the angle of the rotation from one to the other. Level l has the
 * eigenvalue l(l + 1) and (2l + 1)² eigenfunctions.
 *
 * <p>It is a record because manifolds whose points are interchangeable must be equal.
 */
public record Rotations() implements Manifold, DiscreteSpectrum, Drawable, Savable {
  private static final int RINGS = 24;
  private static final int SPOKES = 72;

  @Override
  public int dimension() {
    return 3;
  }

  @Override
  public double volume() {
    return 8 * Math.PI * Math.PI;
  }

  @Override
  public Points points(double[][] rows) {
    Points points = Points.of(this, 4, rows);
    for (int row = 0; row < rows.length; row++) {
      if (Math.abs(length(rows[row]) - 1) > 1e-6) {
        throw new BeltramiException(
            "Row " + row + " is not a unit quaternion: its length is " + length(rows[row]) + ".");
      }
    }
    return normalised(points.rows());
  }

  @Override
  public Points randomPoints(int count, long seed) {
    return normalised(
        Seeds.normal(Seeds.requireCount(count, "points"), 4, Seeds.generator(seed)).get2DData());
  }

  /** The identity, at which pinned fields are zero. */
  @Override
  public Points basePoint() {
    return points(new double[][] {{0, 0, 0, 1}});
  }

  private Points normalised(double[][] rows) {
    for (double[] row : rows) {
      double length = length(row);
      Arrays.setAll(row, axis -> row[axis] / length);
    }
    return Points.of(this, 4, rows);
  }

  private static double length(double[] row) {
    return Math.sqrt(Matrices.dot(row, row));
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    DMatrixRMaj angles = Matrices.zeros(x.requireOn(this).size(), z.requireOn(this).size());
    Work.forEach(
        x.size(),
        row -> {
          for (int column = 0; column < z.size(); column++) {
            double minus = 0;
            double plus = 0;
            for (int axis = 0; axis < 4; axis++) {
              minus += Math.pow(x.coordinate(row, axis) - z.coordinate(column, axis), 2);
              plus += Math.pow(x.coordinate(row, axis) + z.coordinate(column, axis), 2);
            }
            // The chord to the nearer of ±z. Unlike an arccosine it is accurate at small angles.
            angles.set(row, column, 4 * Math.asin(Math.sqrt(Math.min(minus, plus)) / 2));
          }
        });
    return angles;
  }

  /** These have 5,456 eigenfunctions, of which samples are made. */
  @Override
  public int defaultLevels() {
    return 16;
  }

  @Override
  public Spectrum spectrum(int levels) {
    DiscreteSpectrum.requireLevels(levels);
    double[] eigenvalues = IntStream.range(0, levels).mapToDouble(l -> l * (l + 1.0)).toArray();
    double[] sizes = IntStream.range(0, levels).mapToDouble(l -> Math.pow(2 * l + 1, 2)).toArray();
    return new ListedSpectrum(this, eigenvalues, sizes, () -> new WignerFunctions(levels)) {
      /** The addition theorem. It is optional, and spares kernels the eigenfunctions. */
      @Override
      public Covariance covariance(double[] shares) {
        return (first, second) -> {
          DMatrixRMaj matrix = distances(first.points(), second.points());
          Arrays.setAll(matrix.data, entry -> characters(shares, matrix.data[entry]));
          return matrix;
        };
      }
    };
  }

  /** Σ shareₗ χₗ(θ) / (2l + 1), with the characters χₗ(θ) = sin((l + ½)θ) / sin(θ/2). */
  private static double characters(double[] shares, double angle) {
    double twiceCosine = 2 * Math.cos(angle);
    double previous = -1;
    double character = 1;
    double sum = 0;
    for (int l = 0; l < shares.length; l++) {
      sum += shares[l] * character / (2 * l + 1);
      double next = twiceCosine * character - previous;
      previous = character;
      character = next;
    }
    return sum;
  }

  /** A rotation is drawn at its axis times its angle, so the group fills a ball of radius π. */
  @Override
  public double[] positions(Points points) {
    double[] positions = new double[3 * points.requireOn(this).size()];
    for (int point = 0; point < points.size(); point++) {
      double w = points.coordinate(point, 3);
      double angle = 2 * Math.acos(Math.min(1, Math.abs(w)));
      double factor = Math.copySign(angle == 0 ? 2 : angle / Math.sin(angle / 2), w);
      for (int axis = 0; axis < 3; axis++) {
        positions[3 * point + axis] = factor * points.coordinate(point, axis);
      }
    }
    return positions;
  }

  /**
   * Figures show one slice of that ball: the disk of rotations about horizontal axes. Observed
   * points above the disk are drawn in front of it.
   */
  @Override
  public Points nodes() {
    double[][] rows = new double[(RINGS + 1) * SPOKES][];
    for (int node = 0; node < rows.length; node++) {
      int ring = node / SPOKES;
      double half = Math.PI / 2 * ring / RINGS;
      double bearing = 2 * Math.PI * (node % SPOKES) / SPOKES;
      double sine = Math.sin(half);
      rows[node] =
          new double[] {sine * Math.cos(bearing), sine * Math.sin(bearing), 0, Math.cos(half)};
    }
    return points(rows);
  }

  /** Two triangles join each node and the next on its ring to the two beyond them. */
  @Override
  public int[] cells() {
    return IntStream.range(0, RINGS * SPOKES)
        .flatMap(
            node -> {
              int next = node - node % SPOKES + (node + 1) % SPOKES;
              return IntStream.of(node, node + SPOKES, next + SPOKES, node, next + SPOKES, next);
            })
        .toArray();
  }

  @Override
  public int nodesPerCell() {
    return 3;
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("so3");
  }

  @Override
  public String toString() {
    return "SO(3)";
  }
}
