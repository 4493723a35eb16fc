package dev.beltrami.geometry.internal.algebra;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The covariance Φ diag(weights) Φᵀ of a finite list of functions. */
public final class FeatureCovariance implements Covariance {
  private final Features features;
  private final double[] weights;

  public FeatureCovariance(Features features, double[] weights) {
    if (weights.length != features.size()) {
      throw new BeltramiException(
          features.size() + " functions need as many weights, not " + weights.length + ".");
    }
    this.features = features;
    this.weights = weights;
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    if (first.rows() < second.rows()) {
      return Matrices.transpose(against(second, first));
    }
    DMatrixRMaj matrix = against(first, second);
    return first.equals(second) ? Matrices.symmetrize(matrix) : matrix;
  }

  private DMatrixRMaj against(Probe many, Probe few) {
    DMatrixRMaj values = features.at(few);
    DMatrixRMaj weighted = Matrices.scaleColumns(values, weights);
    return many.inBatches(
        Math.min(weights.length, (1 << 18) / Math.max(64, Math.min(few.rows(), 1024))),
        batch ->
            Dense.algebra()
                .multiply(batch.equals(few) ? values : features.at(batch), false, weighted, true));
  }

  @Override
  public double[] diagonal(Probe probe) {
    return probe.inBatches(
            weights.length,
            batch -> {
              DMatrixRMaj values = features.at(batch);
              CommonOps_DDRM.elementMult(values, values);
              return CommonOps_DDRM.mult(values, Matrices.column(weights), null);
            })
        .data;
  }

  /** Passes through the coefficients of the features, and never forms the matrix. */
  @Override
  public Features combine(Probe anchors, DMatrixRMaj coefficients) {
    DMatrixRMaj weighted = Matrices.scaleColumns(features.at(anchors), weights);
    return features.combine(Dense.algebra().multiply(weighted, true, coefficients, false));
  }
}
