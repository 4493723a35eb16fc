package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.inference.internal.neighbours.Group;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * Rows of the sparse matrix U for which UᵀU is the approximate precision of the sites. There is one
 * for each member's row, and it ends with that row's own entry.
 */
final class InverseFactor {
  private InverseFactor() {}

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
