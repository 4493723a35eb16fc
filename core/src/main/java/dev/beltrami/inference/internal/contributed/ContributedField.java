package dev.beltrami.inference.internal.contributed;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.LatentField;
import dev.beltrami.inference.spi.InferenceProblem;
import dev.beltrami.inference.spi.LatentPosterior;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** The field of a contributed method, whose answers are checked before a user sees them. */
record ContributedField(
    ContributedMethod method, InferenceProblem problem, LatentPosterior posterior)
    implements LatentField {
  /** A variance may be negative by this fraction of the prior's, which is put down to rounding. */
  private static final double ROUNDING = 1e-6;

  /** The variance of a sum is put together from the joint covariances of two such batches. */
  private static final int BATCH_POINTS = 1024;

  @Override
  public double[] mean(Probe probe) {
    return probe.rows() == 0 ? new double[0] : checked(posterior.mean(probe), probe.rows(), "mean");
  }

  /** The mean, as a single function. */
  Features meanFunction() {
    return Features.of(1, probe -> Matrices.column(mean(probe)));
  }

  @Override
  public double[] variance(Probe probe) {
    return probe.rows() == 0
        ? new double[0]
        : notNegative(checked(posterior.variance(probe), probe.rows(), "variance"), probe);
  }

  @Override
  public DMatrixRMaj covariance(Probe probe) {
    int rows = probe.rows();
    if (rows == 0) {
      return Matrices.zeros(0, 0);
    }
    Matrices.requireRoom(rows, rows);
    DMatrixRMaj covariance = posterior.covariance(probe);
    if (covariance.numRows != rows || covariance.numCols != rows) {
      throw fault(
          "a covariance of %d × %d for %d measurements"
              .formatted(covariance.numRows, covariance.numCols, rows));
    } else if (MatrixFeatures_DDRM.hasUncountable(covariance)) {
      throw fault("a covariance that is not finite");
    }
    double[] variances = notNegative(Matrices.diagonal(covariance), probe);
    IntStream.range(0, rows).forEach(row -> covariance.set(row, row, variances[row]));
    return covariance;
  }

  private double[] checked(double[] numbers, int rows, String what) {
    if (numbers.length != rows) {
      throw fault("%d %ss for %d measurements".formatted(numbers.length, what, rows));
    } else if (!Arrays.stream(numbers).allMatch(Double::isFinite)) {
      throw fault("a " + what + " that is not finite");
    }
    return numbers;
  }

  private double[] notNegative(double[] variances, Probe probe) {
    if (Arrays.stream(variances).allMatch(variance -> variance >= 0)) {
      return variances;
    }
    double[] prior = problem.kernel().diagonal(probe);
    for (int row = 0; row < prior.length; row++) {
      if (variances[row] < -ROUNDING * prior[row]) {
        throw fault("the negative variance " + Numbers.brief(variances[row]));
      }
    }
    return Arrays.stream(variances).map(variance -> Math.max(0, variance)).toArray();
  }

  private BeltramiException fault(String result) {
    return new BeltramiException(
        "The inference method \"%s\" gave %s. Choose another method, or tell its author."
            .formatted(method, result));
  }

  /** Each of B batches lies in B − 1 pairs, which share its own variance between them. */
  @Override
  public double varianceOfSum(Probe probe, double[] weights) {
    int size = probe.points().size();
    int batches = Math.max(2, (size - 1) / BATCH_POINTS + 1);
    Block all = new Block(probe, weights, null, null);
    double variance = 0;
    for (int first = 0; first < batches; first++) {
      for (int second = first + 1; second < batches; second++) {
        Work.checkInterrupt();
        Block pair =
            all.select(IntStream.concat(batch(first, size), batch(second, size)).toArray());
        variance += pairVariance(pair, BATCH_POINTS * probe.width(), 1.0 / (batches - 1));
      }
    }
    return Math.max(0, variance);
  }

  private static IntStream batch(int index, int size) {
    return IntStream.range(index * BATCH_POINTS, Math.min(size, (index + 1) * BATCH_POINTS));
  }

  /** The variance of a pair's sum, with only a fraction of the covariances within each batch. */
  private double pairVariance(Block pair, int batchRows, double fraction) {
    DMatrixRMaj joint = covariance(pair.probe);
    double variance = 0;
    for (int row = 0; row < joint.numRows; row++) {
      double[] byBatch = new double[2];
      for (int column = 0; column < joint.numCols; column++) {
        byBatch[column < batchRows ? 0 : 1] += joint.unsafe_get(row, column) * pair.values[column];
      }
      int own = row / batchRows;
      variance += pair.values[row] * (fraction * byBatch[own] + byBatch[1 - own]);
    }
    return variance;
  }

  @Override
  public Features paths(long[] seeds, OptionalInt features) {
    return posterior
        .paths(seeds, features)
        .orElseGet(() -> new DerivedPaths(this, seeds, features).functions());
  }
}
