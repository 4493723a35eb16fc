package dev.beltrami.fractional.internal.evaluation;

import dev.beltrami.Work;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.BitSet;
import org.ejml.data.DMatrixRMaj;

/**
 * The sum of weight × (h(x, z) − h(x, x) / 2 − h(z, z) / 2) for a heat kernel that offers no {@link
 * HeatKernel#increments} of its own. At long times that difference is lost to rounding while the
 * weights grow, so each pair's is continued as 1 / t from where it still has nine digits.
 */
final class SlowIncrements implements Covariance {
  private static final double SMALL = 1e-7;

  private final HeatKernel heat;
  private final double[] times;
  private final double[] weights;

  /** For each node, the weight of it and of all later ones, each times its share of the 1 / t. */
  private final double[] tails;

  SlowIncrements(HeatKernel heat, double[] times, double[] weights) {
    this.heat = heat;
    this.times = times;
    this.weights = weights;
    tails = weights.clone();
    for (int node = times.length - 2; node >= 0; node--) {
      tails[node] += tails[node + 1] * times[node] / times[node + 1];
    }
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    DMatrixRMaj sum = Matrices.zeros(first.rows(), second.rows());
    BitSet open = new BitSet();
    open.set(0, sum.getNumElements());
    for (int node = 0; node < times.length && !open.isEmpty(); node++) {
      Work.checkInterrupt();
      Covariance ratio = heat.at(times[node]);
      double[] between = ratio.matrix(first, second).data;
      double[] rows = ratio.diagonal(first);
      double[] columns = ratio.diagonal(second);
      for (int entry = open.nextSetBit(0); entry >= 0; entry = open.nextSetBit(entry + 1)) {
        double own = (rows[entry / sum.numCols] + columns[entry % sum.numCols]) / 2;
        double difference = between[entry] - own;
        boolean settled = -difference < SMALL * own;
        sum.data[entry] += difference * (settled ? tails[node] : weights[node]);
        open.set(entry, !settled);
      }
    }
    return sum;
  }

  @Override
  public double[] diagonal(Probe probe) {
    return new double[probe.rows()];
  }
}
