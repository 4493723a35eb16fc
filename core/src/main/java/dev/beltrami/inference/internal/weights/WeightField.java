package dev.beltrami.inference.internal.weights;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.LatentField;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.OptionalInt;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The field Φ D w, for normal weights w. */
final class WeightField implements LatentField {
  private final DenseAlgebra algebra = Dense.algebra();
  private final Features basis;
  private final double[] deviations;
  private final double[] weights;

  /** The Cholesky factor of the weights' precision. */
  private final DMatrixRMaj lower;

  WeightField(Features basis, double[] deviations, double[] weights, DMatrixRMaj lower) {
    this.basis = basis;
    this.deviations = deviations;
    this.weights = weights;
    this.lower = lower;
  }

  /** The fields whose weights are the columns. It takes the matrix over. */
  Features functions(DMatrixRMaj standard) {
    CommonOps_DDRM.multRows(deviations, standard);
    return basis.combine(standard);
  }

  private DMatrixRMaj whiten(Probe probe) {
    return algebra.solve(lower, false, Matrices.transpose(basis.scale(deviations).at(probe)));
  }

  @Override
  public double[] mean(Probe probe) {
    return functions(Matrices.column(weights.clone())).at(probe).data;
  }

  @Override
  public double[] variance(Probe probe) {
    return probe.inBatches(
            Math.min(weights.length, 256), batch -> Matrices.column(Columns.squares(whiten(batch))))
        .data;
  }

  @Override
  public DMatrixRMaj covariance(Probe probe) {
    return algebra.gram(whiten(probe));
  }

  @Override
  public double varianceOfSum(Probe probe, double[] factors) {
    return Columns.squares(
        algebra.solve(lower, false, Columns.weightedSum(basis.scale(deviations), probe, factors)))[
        0];
  }

  @Override
  public DMatrixRMaj crossCovariance(Probe many, Probe few) {
    return functions(algebra.solve(lower, true, whiten(few))).at(many);
  }

  @Override
  public Features paths(long[] seeds, OptionalInt unused) {
    DMatrixRMaj draws = algebra.solve(lower, true, Seeds.normalColumns(weights.length, seeds, 0));
    Arrays.setAll(draws.data, entry -> draws.data[entry] + weights[entry / seeds.length]);
    return functions(draws);
  }
}
