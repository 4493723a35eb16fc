package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.inference.internal.neighbours.Group;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The conditional law of each member of one group after another. With K + N = RᵀR on the group's
 * rows, column i of R⁻¹ is the vector u for which uᵀy is row i's standardised residual given the
 * rows before it. One instance serves one thread.
 */
final class GroupFactor {
  private final DistinctPoints sites;
  private final Kernel kernel;
  private final double[] noise;
  private Function<Covariance, DMatrixRMaj> among = unused -> new DMatrixRMaj(0, 0);
  private double[][] changes = {};

  final SmallCholesky cholesky = new SmallCholesky();

  /** The rows of the group's sites. */
  int[] rows = {};

  /** The places of the members' rows among them. */
  int[] members = {};

  /** Thrown where a group's covariance is singular to rounding. More jitter may cure that. */
  static final class SingularGroup extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  GroupFactor(DistinctPoints sites, Kernel kernel, double[] noise) {
    this.sites = sites;
    this.kernel = kernel;
    this.noise = noise;
  }

  /** Moves on to a group, and whitens its rows of some columns. */
  void factor(Group group, DMatrixRMaj columns) {
    rows = sites.rowsOf(group.points);
    members = rows.length == group.points.length ? group.members : memberRows(group);
    among = sites.among(group.points);
    DMatrixRMaj own = new DMatrixRMaj(rows.length, columns.numCols);
    for (int row = 0; row < rows.length; row++) {
      System.arraycopy(
          columns.data, rows[row] * own.numCols, own.data, row * own.numCols, own.numCols);
    }
    if (!cholesky.factor(among.apply(kernel), noise, rows, own)) {
      throw new SingularGroup();
    }
  }

  private int[] memberRows(Group group) {
    int[] starts = new int[group.points.length + 1];
    for (int place = 0; place < group.points.length; place++) {
      starts[place + 1] = starts[place] + sites.width(group.points[place]);
    }
    return Arrays.stream(group.members)
        .flatMap(place -> IntStream.range(starts[place], starts[place + 1]))
        .toArray();
  }

  /** The vector u of each member. */
  double[][] weights() {
    double[][] weights = new double[members.length][];
    Arrays.setAll(weights, member -> cholesky.inverseColumn(members[member]));
    return weights;
  }

  /**
   * The vectors a = R⁻ᵀ ∂K u, as columns: for each member, one for each derivative. Each is valid
   * down to its member's row i, until the next call. The conditional variance changes by the
   * fraction aᵢ, and u by −R⁻¹(a − aᵢeᵢ / 2).
   */
  double[][] changes(double[][] weights, List<SiteCovariance> derivatives) {
    int count = derivatives.size();
    changes = SmallCholesky.room(changes, rows.length, members.length * count);
    for (int index = 0; index < count; index++) {
      SiteCovariance derivative = derivatives.get(index);
      // A variance scales all of K but the noise, and (K + N) u is zero above row i.
      boolean isVariance = kernel.equals(derivative.kernel);
      double[] matrix =
          derivative.kernel == null || isVariance ? null : among.apply(derivative.kernel).data;
      for (int row = 0; row < rows.length; row++) {
        double diagonal = derivative.diagonal[rows[row]] - (isVariance ? noise[rows[row]] : 0);
        for (int member = 0; member < members.length; member++) {
          double[] own = weights[member];
          double change = row < own.length ? diagonal * own[row] : 0;
          if (matrix != null && row < own.length) {
            change += SmallCholesky.dot(matrix, row * rows.length, own, 0, own.length);
          } else if (isVariance && row == members[member]) {
            change += cholesky.pivot(row);
          }
          changes[row][member * count + index] = change;
        }
      }
    }
    cholesky.solveTransposed(changes, rows.length, members.length * count);
    return changes;
  }
}
