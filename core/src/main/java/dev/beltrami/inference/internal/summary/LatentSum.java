package dev.beltrami.inference.internal.summary;

import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.LatentField;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricEigen;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Draws of a weighted sum of the observations' means, where those are not linear in the field. */
public final class LatentSum {
  private static final int DRAWS = 4000;

  /** So many of the points are drawn jointly. The others follow from them. */
  private static final int LANDMARKS = 1000;

  private static final int BATCH = 500;

  private final LatentField field;
  private final Probe probe;
  private final double[] means;
  private final double[] weights;
  private final IntFunction<Conditional> laws;

  public LatentSum(
      LatentField field,
      Probe probe,
      double[] means,
      double[] weights,
      IntFunction<Conditional> laws) {
    this.field = field;
    this.probe = probe;
    this.means = means;
    this.weights = weights;
    this.laws = laws;
  }

  /**
   * What the landmarks leave of each point's variance is drawn independently. The correlation that
   * this ignores is put back to first order, from the exact variance of the linearised sum.
   */
  public double[] draws() {
    DenseAlgebra algebra = Dense.algebra();
    Points landmarks = probe.points().select(ObservedData.evenly(means.length, LANDMARKS));
    DMatrixRMaj whitening = whitening(field.covariance(probe.at(landmarks)));
    RandomGenerator random = Seeds.generator(0);
    DMatrixRMaj normals = Seeds.normal(whitening.numCols, DRAWS, random);
    double[] sums = new double[DRAWS];
    double[] linear = new double[means.length];
    DMatrixRMaj linearLoadings = Matrices.zeros(whitening.numCols, 1);
    double independent = 0;
    for (int from = 0; from < means.length; from += BATCH) {
      Work.checkInterrupt();
      int count = Math.min(BATCH, means.length - from);
      DMatrixRMaj joint =
          field.covariance(probe.at(probe.points().range(from, from + count).concat(landmarks)));
      DMatrixRMaj loadings =
          algebra.multiply(Columns.block(joint, 0, count, count, joint.numCols), whitening);
      double[] explained = Columns.squares(Matrices.transpose(loadings));
      DMatrixRMaj values = algebra.multiply(loadings, normals);
      for (int row = 0, point = from; row < count; row++, point++) {
        Conditional law = laws.apply(point);
        double rest = Math.sqrt(Math.max(0, joint.get(row, row) - explained[row]));
        for (int draw = 0; draw < DRAWS; draw++) {
          sums[draw] +=
              weights[point]
                  * law.mean(
                      means[point] + values.unsafe_get(row, draw) + rest * random.nextGaussian());
        }
        linear[point] = weights[point] * derivative(law, means[point], joint.get(row, row));
        independent += Math.pow(linear[point] * rest, 2);
      }
      CommonOps_DDRM.multAddTransA(
          loadings,
          Matrices.column(Arrays.copyOfRange(linear, from, from + count)),
          linearLoadings);
    }
    double missing =
        means.length <= LANDMARKS
            ? 0
            : field.varianceOfSum(probe, linear) - independent - Columns.squares(linearLoadings)[0];
    double deviation = Math.sqrt(Math.max(0, missing));
    return Arrays.stream(sums).map(sum -> sum + deviation * random.nextGaussian()).toArray();
  }

  /** The derivative of the predictive mean in the latent mean. */
  private static double derivative(Conditional law, double mean, double variance) {
    double step = 1e-3;
    return (law.predictive(mean + step, variance).mean()
            - law.predictive(mean - step, variance).mean())
        / (2 * step);
  }

  /** A matrix W with WᵀCW = I, without the directions in which C is only rounding. */
  private static DMatrixRMaj whitening(DMatrixRMaj covariance) {
    SymmetricEigen eigen = Dense.algebra().eigen(covariance);
    double[] values = eigen.values();
    double least = 1e-10 * values[values.length - 1];
    return Matrices.scaleColumns(
        eigen.vectors(),
        Arrays.stream(values)
            .map(value -> value > Math.max(0, least) ? 1 / Math.sqrt(value) : 0)
            .toArray());
  }
}
