package dev.beltrami.manifolds.internal.product;

import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.numerics.PairCovariance;
import java.util.Arrays;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;

/**
 * A covariance on a product of spheres and lines that depends on two separations. The ambient
 * coordinates fall into two groups, and the separation of a group is Σ metric × δ² / 2, with δ = x
 * − z. In the frames E it has the gradients Eₓ(metric δ) and −E_z(metric δ), and the mixed
 * derivative −Eₓ metric E_zᵀ.
 */
final class ChordCovariance extends PairCovariance {

  /** A function of the two separations, with derivatives up to the second in all. */
  interface Profile {
    double at(int inFirst, int inSecond, double first, double second);
  }

  /** The ambient coordinates, the frame vectors and the largest separation of a group. */
  static final class Group {
    final int[] coordinates;
    final double[] metric;
    final int[] components;
    final double largest;

    /** Whether z and −z are one point, so that the nearer of them counts. */
    final boolean projective;

    Group(
        int[] coordinates, double[] metric, int[] components, double largest, boolean projective) {
      this.coordinates = coordinates;
      this.metric = metric;
      this.components = components;
      this.largest = largest;
      this.projective = projective;
    }

    /** Sets this group's part of the chord x − sign × z, and returns the sign. */
    double chord(double[] x, int xStart, double[] z, int zStart, double[] chord) {
      double sign = projective && product(x, xStart, z, zStart) < 0 ? -1 : 1;
      for (int axis : coordinates) {
        chord[axis] = x[xStart + axis] - sign * z[zStart + axis];
      }
      return sign;
    }

    double separation(double[] chord) {
      return capped(product(chord, 0, chord, 0) / 2);
    }

    double capped(double separation) {
      return separation < largest ? separation : largest;
    }

    /** From one point to the first so many others, whose coordinates are by axis. Not capped. */
    void separations(double[] x, int xStart, double[][] columns, int count, double[] separations) {
      separations(1, x, xStart, columns, count, separations);
      if (projective) {
        double[] opposite = new double[count];
        separations(-1, x, xStart, columns, count, opposite);
        for (int other = 0; other < count; other++) {
          separations[other] = Math.min(separations[other], opposite[other]);
        }
      }
    }

    private void separations(
        double sign, double[] x, int xStart, double[][] columns, int count, double[] separations) {
      Arrays.fill(separations, 0, count, 0);
      for (int index = 0; index < coordinates.length; index++) {
        double own = sign * x[xStart + coordinates[index]];
        double[] others = columns[coordinates[index]];
        double half = metric[index] / 2;
        for (int other = 0; other < count; other++) {
          double gap = own - others[other];
          separations[other] += half * gap * gap;
        }
      }
    }

    /** The product of two ambient vectors in this group's metric. */
    double product(double[] one, int oneStart, double[] other, int otherStart) {
      double sum = 0;
      for (int index = 0; index < coordinates.length; index++) {
        int axis = coordinates[index];
        sum += metric[index] * one[oneStart + axis] * other[otherStart + axis];
      }
      return sum;
    }
  }

  private final Embedded embedding;
  private final Group[] groups;
  private final Profile profile;

  ChordCovariance(Embedded embedding, Group first, Group second, Profile profile) {
    this.embedding = embedding;
    groups = new Group[] {first, second};
    this.profile = profile;
  }

  @Override
  protected Supplier<Rows> prepare(Probe first, Probe second) {
    DMatrixRMaj x = embedding.embed(first.points());
    DMatrixRMaj z = first.equals(second) ? x : embedding.embed(second.points());
    int width = x.numCols;
    if (first.isGradient() || second.isGradient()) {
      double[] xFrames = frames(first);
      double[] zFrames = frames(second);
      return () -> new Gradients(x, z, xFrames, zFrames);
    }
    double[][] columns = new double[width][];
    Arrays.setAll(columns, axis -> Matrices.columnOf(z, axis));
    return () -> values(x, columns);
  }

  /** A whole row's separations come first, in loops that the compiler vectorises. */
  private Rows values(DMatrixRMaj x, double[][] columns) {
    double[] s = new double[columns[0].length];
    double[] u = new double[s.length];
    return (point, count, width, matrix, offset, stride) -> {
      groups[0].separations(x.data, point * x.numCols, columns, count, s);
      groups[1].separations(x.data, point * x.numCols, columns, count, u);
      for (int other = 0; other < count; other++) {
        matrix[offset + other] +=
            profile.at(0, 0, groups[0].capped(s[other]), groups[1].capped(u[other]));
      }
    };
  }

  /** None for values. */
  private double[] frames(Probe probe) {
    return probe.isGradient() ? embedding.frames(probe.points()).data : new double[0];
  }

  /** Blocks with a gradient on one side or both, by the chain rule. */
  private final class Gradients implements Pairs {
    private final int dimension = groups[0].components.length + groups[1].components.length;
    private final double[] x;
    private final double[] z;
    private final double[] xFrames;
    private final double[] zFrames;
    private final double[] chord;

    /** For each group, −1 if the chord leads to −z, whose frames are minus those of z. */
    private final double[] signs = new double[2];

    /** For each frame vector, the derivative along it of its own group's separation. */
    private final double[] inX = new double[dimension];

    private final double[] inZ = new double[dimension];

    /** The second derivatives of the profile, by their order in the second separation. */
    private final double[] curvatures = new double[3];

    Gradients(DMatrixRMaj x, DMatrixRMaj z, double[] xFrames, double[] zFrames) {
      this.x = x.data;
      this.z = z.data;
      this.xFrames = xFrames;
      this.zFrames = zFrames;
      chord = new double[x.numCols];
    }

    private int frame(int point, int component) {
      return (point * dimension + component) * chord.length;
    }

    @Override
    public void add(int one, int other, double[] matrix, int offset, int stride) {
      measure(one, other);
      double s = groups[0].separation(chord);
      double u = groups[1].separation(chord);
      boolean both = xFrames.length > 0 && zFrames.length > 0;
      for (int order = 0; both && order < 3; order++) {
        // Where the points coincide these may be infinite, and are multiplied by zero.
        curvatures[order] = s + u > 0 ? profile.at(2 - order, order, s, u) : 0;
      }
      for (int group = 0; group < 2; group++) {
        double slope = profile.at(1 - group, group, s, u);
        for (int row : groups[group].components) {
          if (both) {
            addRow(group, row, slope, one, other, matrix, offset + row * stride);
          } else if (xFrames.length > 0) {
            matrix[offset + row * stride] += slope * inX[row];
          } else {
            matrix[offset + row] += slope * inZ[row];
          }
        }
      }
    }

    private void measure(int one, int other) {
      for (int index = 0; index < 2; index++) {
        Group group = groups[index];
        signs[index] = group.chord(x, one * chord.length, z, other * chord.length, chord);
        for (int own : group.components) {
          inX[own] = xFrames.length == 0 ? 0 : group.product(xFrames, frame(one, own), chord, 0);
          inZ[own] =
              zFrames.length == 0
                  ? 0
                  : -signs[index] * group.product(zFrames, frame(other, own), chord, 0);
        }
      }
    }

    private void addRow(
        int group, int row, double slope, int one, int other, double[] matrix, int start) {
      for (int across = 0; across < 2; across++) {
        for (int column : groups[across].components) {
          matrix[start + column] += curvatures[group + across] * inX[row] * inZ[column];
        }
      }
      for (int column : groups[group].components) {
        matrix[start + column] -=
            slope
                * signs[group]
                * groups[group].product(xFrames, frame(one, row), zFrames, frame(other, column));
      }
    }
  }
}
