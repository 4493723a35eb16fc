package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.inference.internal.neighbours.Group;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * All that the Gaussian evidence, its derivatives and its Fisher information need, summed in one
 * pass over the groups (Guinness, 2021). Σ is the approximate covariance, and the columns Z are the
 * trend's and the data.
 */
final class EvidenceSums {
  /** The logarithm of det Σ. */
  double logDeterminant;

  /** ZᵀΣ⁻¹Z. */
  final DMatrixRMaj gram;

  /** The derivatives of those two in each parameter. */
  final double[] ofLogDeterminant;

  final DMatrixRMaj[] ofGram;
  final DMatrixRMaj information;

  EvidenceSums(int columns, int parameters) {
    gram = new DMatrixRMaj(columns, columns);
    ofLogDeterminant = new double[parameters];
    ofGram = new DMatrixRMaj[parameters];
    Arrays.setAll(ofGram, unused -> gram.createLike());
    information = new DMatrixRMaj(parameters, parameters);
  }

  static EvidenceSums of(
      Layout layout,
      Kernel kernel,
      double[] noise,
      DMatrixRMaj columns,
      List<SiteCovariance> derivatives) {
    EvidenceSums total = new EvidenceSums(columns.numCols, derivatives.size());
    for (Layout.Stratum stratum : layout.strata()) {
      Layout.inRuns(
              stratum.groups(),
              run -> {
                EvidenceSums sums = new EvidenceSums(columns.numCols, derivatives.size());
                GroupFactor factor = new GroupFactor(layout.sites, kernel, noise);
                for (Group group : run) {
                  factor.factor(group, columns);
                  sums.add(factor, derivatives);
                }
                return sums;
              })
          .forEach(sums -> total.add(stratum.weight(), sums));
    }
    return total;
  }

  private void add(double weight, EvidenceSums other) {
    logDeterminant += weight * other.logDeterminant;
    CommonOps_DDRM.addEquals(gram, weight, other.gram);
    CommonOps_DDRM.addEquals(information, weight, other.information);
    for (int index = 0; index < ofGram.length; index++) {
      ofLogDeterminant[index] += weight * other.ofLogDeterminant[index];
      CommonOps_DDRM.addEquals(ofGram[index], weight, other.ofGram[index]);
    }
  }

  private void add(GroupFactor factor, List<SiteCovariance> derivatives) {
    double[][] whitened = factor.cholesky.whitened();
    double[][] changes =
        derivatives.isEmpty() ? new double[0][] : factor.changes(factor.weights(), derivatives);
    double[][] own = new double[ofGram.length][factor.rows.length];
    double[] residuals = new double[whitened.length];
    for (int member = 0; member < factor.members.length; member++) {
      int last = factor.members[member];
      logDeterminant += 2 * Math.log(factor.cholesky.pivot(last));
      for (int column = 0; column < residuals.length; column++) {
        residuals[column] = whitened[column][last];
      }
      addProducts(gram, 0.5, residuals, residuals);
      for (int index = 0; index < own.length; index++) {
        for (int row = 0; row <= last; row++) {
          own[index][row] = changes[row][member * own.length + index];
        }
      }
      addDerivatives(own, last, whitened, residuals);
    }
  }

  /** For the member in a row, given its vectors a, as {@link GroupFactor#changes} defines them. */
  private void addDerivatives(
      double[][] changes, int row, double[][] whitened, double[] residuals) {
    double[] moved = new double[residuals.length];
    for (int index = 0; index < changes.length; index++) {
      double[] a = changes[index];
      ofLogDeterminant[index] += a[row];
      for (int column = 0; column < moved.length; column++) {
        moved[column] =
            a[row] * residuals[column] / 2 - SmallCholesky.dot(a, 0, whitened[column], 0, row + 1);
      }
      addProducts(ofGram[index], 1, residuals, moved);
      for (int other = 0; other <= index; other++) {
        double[] b = changes[other];
        information.add(index, other, SmallCholesky.dot(a, 0, b, 0, row) + a[row] * b[row] / 2);
        information.set(other, index, information.get(index, other));
      }
    }
  }

  /** Adds factor × (x zᵀ + z xᵀ). */
  static void addProducts(DMatrixRMaj total, double factor, double[] x, double[] z) {
    for (int row = 0, entry = 0; row < x.length; row++) {
      for (int column = 0; column < x.length; column++) {
        total.data[entry++] += factor * (x[row] * z[column] + z[row] * x[column]);
      }
    }
  }
}
