package dev.beltrami.inference;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.model.Coefficients;
import dev.beltrami.inference.internal.model.LatentField;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * A posterior's field by itself, without the trend, the offset and the prior mean.
 *
 * @param field with the trend at the data's average covariates
 * @param level the mean of that trend
 */
record FieldEstimate(Kernel kernel, LatentField field, double level) implements ScalarEstimate {
  static FieldEstimate of(Kernel kernel, Solution solution) {
    Coefficients coefficients = solution.coefficients();
    double[] average = coefficients.averageColumns();
    Features trend =
        Features.of(
            average.length,
            probe -> {
              DMatrixRMaj rows = Matrices.zeros(probe.rows(), average.length);
              Arrays.setAll(rows.data, entry -> average[entry % average.length]);
              return rows;
            });
    return new FieldEstimate(
        kernel, solution.field(trend), Matrices.dot(average, coefficients.mean));
  }

  private Probe probe(Points z) {
    Probe probe = Probe.values(z);
    kernel.requireSupport(probe);
    return probe;
  }

  @Override
  public double[] mean(Points z) {
    return Arrays.stream(field.mean(probe(z))).map(mean -> mean - level).toArray();
  }

  @Override
  public double[] variance(Points z) {
    return field.variance(probe(z));
  }

  @Override
  public DMatrixRMaj covariance(Points z) {
    return field.covariance(probe(z));
  }

  @Override
  public String toString() {
    return "The field without its trend on "
        + kernel.manifold()
        + "; evaluate it with mean(points)";
  }
}
