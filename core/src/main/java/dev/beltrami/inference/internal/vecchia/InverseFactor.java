package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.inference.internal.laplace.SparseRows;
import dev.beltrami.inference.internal.neighbours.Group;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * The sparse matrix U for which UᵀU is the approximate precision of the sites. It has a row for
 * each member's row, which ends with that row's own entry, and it is triangular in the max-min
 * order.
 */
final class InverseFactor {
  final Kernel kernel;
  final double[] noise;
  final SparseRows rows;
  private final Layout layout;

  /** The rows in the max-min order. */
  private final int[] ordered;

  InverseFactor(Layout layout, Kernel kernel, double[] noise) {
    this.layout = layout;
    this.kernel = kernel;
    this.noise = noise;
    rows = of(layout.groups(), layout.sites, kernel, noise, List.of()).get(0);
    int[] rowOfColumn = new int[rows.size()];
    for (int row = 0; row < rowOfColumn.length; row++) {
      rowOfColumn[ownColumn(row)] = row;
    }
    ordered =
        Arrays.stream(layout.sites.rowsOf(layout.order.points))
            .map(column -> rowOfColumn[column])
            .toArray();
  }

  private int ownColumn(int row) {
    return rows.columns[rows.starts[row + 1] - 1];
  }

  /** The derivatives of U, given those of the covariance. */
  List<SparseRows> derivatives(List<SiteCovariance> derivatives) {
    return of(layout.groups(), layout.sites, kernel, noise, derivatives)
        .subList(1, 1 + derivatives.size());
  }

  /** U⁻¹b. */
  double[] solve(double[] right) {
    double[] solution = new double[right.length];
    for (int row : ordered) {
      solution[ownColumn(row)] = (right[row] - rows.dot(row, solution)) / rows.last(row);
    }
    return solution;
  }

  /** U⁻ᵀb, whose squared length is the variance of the sum with the weights b. */
  double[] solveTransposed(double[] right) {
    double[] left = right.clone();
    double[] solution = new double[right.length];
    for (int place = ordered.length - 1; place >= 0; place--) {
      int row = ordered[place];
      solution[row] = left[ownColumn(row)] / rows.last(row);
      for (int entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
        left[rows.columns[entry]] -= solution[row] * rows.values[entry];
      }
    }
    return solution;
  }

  /** The rows that some groups give, followed by their derivatives. */
  static List<SparseRows> of(
      List<Group> groups,
      DistinctPoints sites,
      Kernel kernel,
      double[] noise,
      List<SiteCovariance> derivatives) {
    List<List<SparseRows>> runs =
        Layout.inRuns(
            groups, run -> ofRun(run, new GroupFactor(sites, kernel, noise), derivatives));
    return IntStream.rangeClosed(0, derivatives.size())
        .mapToObj(index -> SparseRows.stack(runs.stream().map(run -> run.get(index)).toList()))
        .toList();
  }

  private static List<SparseRows> ofRun(
      List<Group> groups, GroupFactor factor, List<SiteCovariance> derivatives) {
    int count = derivatives.size();
    List<int[]> columns = new ArrayList<>();
    List<List<double[]>> values =
        Stream.<List<double[]>>generate(ArrayList::new).limit(1 + count).toList();
    for (Group group : groups) {
      factor.factor(group, new DMatrixRMaj(0, 0));
      double[][] weights = factor.weights();
      double[][] changes = count == 0 ? new double[0][] : factor.changes(weights, derivatives);
      for (int member = 0; member < weights.length; member++) {
        columns.add(factor.rows);
        values.get(0).add(weights[member]);
        for (int index = 0; index < count; index++) {
          double[] change = new double[weights[member].length];
          for (int row = 0; row < change.length; row++) {
            change[row] = -changes[row][member * count + index];
          }
          change[change.length - 1] /= 2;
          factor.cholesky.solve(change, change.length);
          values.get(1 + index).add(change);
        }
      }
    }
    return values.stream().map(own -> SparseRows.of(columns, own)).toList();
  }
}
