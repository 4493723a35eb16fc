package dev.beltrami.manifolds.internal.sphere;

import dev.beltrami.Work;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.numerics.Gegenbauer;
import dev.beltrami.manifolds.internal.numerics.PairCovariance;
import dev.beltrami.manifolds.internal.numerics.RadialTable;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * A covariance on a sphere that depends on the angle θ alone. It is tabulated in s = 1 − cos θ,
 * half the squared chord. A finite series oscillates at antipodes too, so its far half is tabulated
 * in 1 + cos θ. Derivatives in s are finite at antipodes, where those in θ are not.
 */
final class ZonalCovariance implements Covariance {
  private static final int PAIRS_PER_TASK = 1 << 15;

  /** For fewer pairs than this, summing a series costs less than tabulating it. */
  private static final int PAIRS_FOR_TABLE = 3000;

  private final RoundSphere sphere;
  private final RadialTable near;
  private final double reach;
  private final @Nullable Finite finite;

  /** What only a finite series has. */
  private record Finite(Gegenbauer series, RadialTable far) {}

  private ZonalCovariance(
      RoundSphere sphere, RadialTable near, double reach, @Nullable Finite finite) {
    this.sphere = sphere;
    this.near = near;
    this.reach = reach;
    this.finite = finite;
  }

  /** A function of s that does not oscillate, and is zero to rounding beyond its reach. */
  static Covariance ofSmooth(RoundSphere sphere, RadialTable.Source function, double reach) {
    return new ZonalCovariance(sphere, new RadialTable(function, 0), reach, null);
  }

  /** The addition theorem: Σ shareₗ Pₗ(cos θ), with Gegenbauer polynomials scaled to Pₗ(1) = 1. */
  static Covariance ofSeries(RoundSphere sphere, double[] shares) {
    Gegenbauer series = new Gegenbauer(sphere.dimension(), shares);
    return new ZonalCovariance(
        sphere,
        new RadialTable((order, arguments) -> series.at(order, 1, arguments), shares.length),
        Double.POSITIVE_INFINITY,
        new Finite(
            series,
            new RadialTable((order, arguments) -> series.at(order, -1, arguments), shares.length)));
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    int rows = first.points().size();
    int columns = second.points().size();
    if (columns < Math.min(rows, 16)) {
      return Matrices.transpose(matrix(second, first));
    }
    DMatrixRMaj matrix = Matrices.zeros(first.rows(), second.rows());
    boolean symmetric = first.equals(second);
    boolean summed = (long) rows * columns < (symmetric ? 2L : 1L) * PAIRS_FOR_TABLE;
    Side left = new Side(first);
    Side right = symmetric ? left : new Side(second);
    Work.forRanges(
        rows,
        Math.max(8, PAIRS_PER_TASK / Math.max(1, columns)),
        (from, to) -> {
          Row row = new Row(left, right, summed, symmetric ? to : columns);
          for (int point = from; point < to; point++) {
            row.write(point, symmetric ? point + 1 : columns, matrix);
          }
        });
    return symmetric ? Matrices.symmetrize(matrix) : matrix;
  }

  @Override
  public double[] diagonal(Probe probe) {
    return PairCovariance.constantDiagonal(this, probe);
  }

  /**
   * Unit vectors and frames with one array for each coordinate, so that loops over points are
   * vectorised.
   */
  private final class Side {
    final double[][] directions;

    /** By component, and then by axis. None for values. */
    final double[][][] frames;

    Side(Probe probe) {
      int width = sphere.dimension() + 1;
      directions = split(sphere.directions(probe.points()), width);
      double[][] all =
          probe.isGradient()
              ? split(sphere.frames(probe.points()).data, width * probe.width())
              : new double[0][];
      frames = new double[all.length / width][][];
      Arrays.setAll(
          frames, component -> Arrays.copyOfRange(all, component * width, (component + 1) * width));
    }

    private static double[][] split(double[] flat, int width) {
      double[][] columns = new double[width][flat.length / width];
      for (int point = 0; point < columns[0].length; point++) {
        for (int axis = 0; axis < width; axis++) {
          columns[axis][point] = flat[point * width + axis];
        }
      }
      return columns;
    }
  }

  /**
   * One thread's room for the rows of one point. With δ = x − z and frames E: ∇ₓs = Eₓδ, ∇_z s =
   * −E_z δ, and the mixed derivative is −EₓE_zᵀ.
   */
  private final class Row {
    private final Side left;
    private final Side right;
    private final boolean summed;
    private final double[][] chords;
    private final double[] nearness;
    private final double[] farness;
    private final double[] slopes;
    private final double[] curvatures;
    private final double[] along;
    private final double[][] across;
    private final double[] between;
    private int point;
    private int count;

    Row(Side left, Side right, boolean summed, int room) {
      this.left = left;
      this.right = right;
      this.summed = summed;
      int more = left.frames.length + right.frames.length > 0 ? room : 0;
      chords = new double[left.directions.length][more];
      nearness = new double[room];
      farness = new double[room];
      slopes = new double[room];
      curvatures = new double[more];
      along = new double[more];
      across = new double[right.frames.length][more];
      between = new double[more];
    }

    void write(int ofPoint, int others, DMatrixRMaj matrix) {
      point = ofPoint;
      count = others;
      measure();
      int rows = left.frames.length;
      int columns = right.frames.length;
      int start = point * Math.max(1, rows) * matrix.numCols;
      if (rows + columns == 0) {
        profile(0, slopes);
        System.arraycopy(slopes, 0, matrix.data, start, count);
        return;
      }
      profile(1, slopes);
      for (int column = 0; column < columns; column++) {
        pairwise(right.frames[column], across[column]);
      }
      if (rows > 0 && columns > 0) {
        profile(2, curvatures);
        mixed(matrix, start);
        return;
      }
      for (int component = 0; component < rows + columns; component++) {
        double[] change = rows > 0 ? against(component, chords, along) : across[component];
        double scale = (rows > 0 ? 1 : -1) / sphere.radius();
        int offset = start + component * (rows > 0 ? matrix.numCols : 1);
        for (int other = 0; other < count; other++) {
          matrix.data[offset + other * Math.max(1, columns)] =
              scale * slopes[other] * change[other];
        }
      }
    }

    private void mixed(DMatrixRMaj matrix, int start) {
      int dimension = sphere.dimension();
      double scale = -1 / (sphere.radius() * sphere.radius());
      for (int row = 0; row < dimension; row++) {
        against(row, chords, along);
        for (int column = 0; column < dimension; column++) {
          against(row, right.frames[column], between);
          double[] own = across[column];
          int offset = start + row * matrix.numCols + column;
          for (int other = 0; other < count; other++) {
            matrix.data[offset + other * dimension] =
                scale
                    * (curvatures[other] * along[other] * own[other]
                        + slopes[other] * between[other]);
          }
        }
      }
    }

    /** The squared lengths of x − z and x + z, and for gradients the chords. */
    private void measure() {
      Arrays.fill(nearness, 0, count, 0);
      Arrays.fill(farness, 0, count, 0);
      for (int axis = 0; axis < chords.length; axis++) {
        double x = left.directions[axis][point];
        double[] z = right.directions[axis];
        double[] chord = chords[axis];
        for (int other = 0, end = Math.min(count, chord.length); other < end; other++) {
          chord[other] = x - z[other];
        }
        for (int other = 0; other < count; other++) {
          nearness[other] += (x - z[other]) * (x - z[other]);
          farness[other] += (x + z[other]) * (x + z[other]);
        }
      }
    }

    /** A derivative in s. The second may be infinite at s = 0, where it is multiplied by zero. */
    private void profile(int order, double[] values) {
      if (finite == null) {
        separations(values);
        near.replace(order, values, count, reach);
        for (int other = 0; order == 1 && sphere.projective() && other < count; other++) {
          values[other] *= Math.copySign(1, farness[other] - nearness[other]);
        }
      } else if (summed) {
        finite.series.at(order, nearness, farness, count, values);
      } else {
        RadialTable[] halves = {finite.far, near};
        for (int other = 0; other < count; other++) {
          // The half is picked without a branch, which would be mispredicted every other time.
          double gap = nearness[other] - farness[other];
          int half = (int) (Double.doubleToRawLongBits(gap) >>> 63);
          values[other] = halves[half].at(order, Math.min(nearness[other], farness[other]) / 2);
        }
      }
    }

    /** On a projective space the function is even about s = 1, so the nearer of ±z serves. */
    private void separations(double[] into) {
      if (sphere.projective()) {
        for (int other = 0; other < count; other++) {
          into[other] = Math.min(nearness[other], farness[other]) * 0.5;
        }
      } else {
        for (int other = 0; other < count; other++) {
          into[other] = Math.min(nearness[other] * 0.5, RoundSphere.ANTIPODE);
        }
      }
    }

    /** The products of one of this point's frame vectors with a vector of each other point. */
    private double[] against(int component, double[][] vectors, double[] products) {
      Arrays.fill(products, 0, count, 0);
      for (int axis = 0; axis < vectors.length; axis++) {
        double weight = left.frames[component][axis][point];
        double[] own = vectors[axis];
        for (int other = 0; other < count; other++) {
          products[other] += weight * own[other];
        }
      }
      return products;
    }

    /** The product of a vector of each other point with its chord. */
    private void pairwise(double[][] vectors, double[] products) {
      Arrays.fill(products, 0, count, 0);
      for (int axis = 0; axis < vectors.length; axis++) {
        double[] own = vectors[axis];
        double[] chord = chords[axis];
        for (int other = 0; other < count; other++) {
          products[other] += own[other] * chord[other];
        }
      }
    }
  }
}
