package dev.beltrami.inference.internal.acquisition;

import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.model.LatentField;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;

/**
 * The posterior covariance of a field, and the noise of a new measurement. A point has one row of a
 * matrix, or one for each component of a vector field.
 *
 * @param probe what is measured at some points, with all the covariates of the trend
 * @param noise the noise variance at each point, which is positive and may be infinite
 */
public record Belief(
    LatentField field, Function<Points, Probe> probe, Function<Points, double[]> noise) {
  DMatrixRMaj covariance(Probe rows, Probe columns) {
    return rows.rows() >= columns.rows()
        ? field.crossCovariance(rows, columns)
        : Matrices.transpose(field.crossCovariance(columns, rows));
  }

  /** The covariance of each point's components among themselves, one block after another. */
  double[] blocks(Probe at) {
    return at.width() == 1
        ? field.variance(at)
        : field.blocks(at).stream()
            .flatMapToDouble(block -> Arrays.stream(block.data, 0, block.getNumElements()))
            .toArray();
  }
}
