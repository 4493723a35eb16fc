package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Design;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Stacks;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The columns whose products under the precision give the evidence. First come the trend's, or
 * without one the column that a constant mean multiplies. The last is the data less their
 * least-squares fit by those, so that no digits are lost to a large trend.
 */
final class ResponseColumns {
  final DMatrixRMaj matrix;
  private final Problem problem;
  private final double[] leastSquares;

  ResponseColumns(Problem problem) {
    this.problem = problem;
    DenseAlgebra algebra = Dense.algebra();
    ObservedData data = problem.data();
    Design design = problem.design();
    DMatrixRMaj centred =
        Matrices.column(data.byRow(block -> row -> block.residual(row, problem.scale().mean())));
    DMatrixRMaj trend = Stacks.of(data.probes(), design.size(), design::at);
    // Readings that are known to be bad must not pull this fit away from the others.
    double[] weights =
        data.byRow(block -> row -> 1 / (1 + block.noise(row, 0) / problem.meanSquare()));
    DMatrixRMaj weighted = Columns.weighted(weights, trend);
    DMatrixRMaj projection = algebra.multiply(weighted, true, centred, false);
    leastSquares =
        algebra
            .cholesky(algebra.multiply(weighted, true, trend, false))
            .map(lower -> Columns.choleskySolve(lower, projection).data)
            .orElse(new double[design.size()]);
    CommonOps_DDRM.subtractEquals(centred, algebra.multiply(trend, Matrices.column(leastSquares)));
    matrix =
        Matrices.beside(
            List.of(
                design.size() > 0
                    ? trend
                    : Matrices.column(data.byRow(block -> row -> block.level())),
                centred));
  }

  /**
   * The combination of the columns that is the data less the mean, or less the trend of generalised
   * least squares.
   *
   * @param gram the columns' products under the precision
   * @param trendFactor the Cholesky factor of the trend's part of them
   */
  DMatrixRMaj residual(DMatrixRMaj gram, DMatrixRMaj trendFactor, Hyperparameters model) {
    int size = leastSquares.length;
    if (size == 0) {
      return Matrices.column(new double[] {problem.scale().mean() - model.mean(), 1});
    }
    double[] rest =
        Columns.choleskySolve(trendFactor, Columns.block(gram, 0, size, size, size + 1)).data;
    return Matrices.column(
        IntStream.rangeClosed(0, size)
            .mapToDouble(column -> column < size ? -rest[column] : 1)
            .toArray());
  }

  /** The trend's coefficients that leave this residual. */
  double[] coefficients(DMatrixRMaj residual) {
    return Columns.plus(leastSquares, -1, residual.data);
  }
}
