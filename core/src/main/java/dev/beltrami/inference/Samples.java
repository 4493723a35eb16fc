package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Independent random functions, or paths, drawn from a Gaussian process. They are immutable and
 * thread-safe.
 */
public final class Samples {
  private final Posterior posterior;
  private final long[] seeds;
  private @Nullable Features paths;

  Samples(Posterior posterior, long[] seeds) {
    this.posterior = posterior;
    this.seeds = seeds;
  }

  /** The number of paths. */
  public int size() {
    return seeds.length;
  }

  /** The distance below which the paths lack detail, as in {@link Sample#smoothBelow}. */
  public double smoothBelow() {
    return posterior.kernel().smoothBelow();
  }

  /**
   * One of the paths.
   *
   * @param index from 0 to {@code size() - 1}
   * @throws BeltramiException if the index is out of range
   */
  public Sample get(int index) {
    return new Sample(only(index));
  }

  Samples only(int index) {
    if (index < 0 || index >= size()) {
      throw new BeltramiException(
          "There is no sample %d. The indices run from 0 to %d.".formatted(index, size() - 1));
    }
    return new Samples(posterior, new long[] {seeds[index]});
  }

  /**
   * Evaluates every path at the points.
   *
   * @return the values, indexed as {@code [path][point]}
   * @throws BeltramiException if the points are on another manifold or lack a column that the model
   *     needs, or if the result would not fit in memory
   */
  public double[][] at(Points z) {
    return at(Probe.values(z));
  }

  double[][] at(Probe asked) {
    Probe probe = posterior.complete(asked);
    Features all = paths();
    double[] mean = posterior.settings.priorMean(probe);
    Matrices.requireRoom(size(), probe.rows());
    double[][] values = new double[size()][];
    // Clearing fresh memory is a large fraction of the work for many paths on a large mesh.
    Work.forRanges(
        size(),
        (1 << 19) / Math.max(1, probe.rows()),
        (from, to) ->
            IntStream.range(from, to).forEach(path -> values[path] = new double[probe.rows()]));
    Dense.onAllCores(
        probe.points().size(),
        Math.min(512, probe.batchSize(size())),
        (from, to) -> {
          DMatrixRMaj batch = all.at(probe.range(from, to));
          int first = from * probe.width();
          for (int path = 0; path < values.length; path++) {
            double[] own = values[path];
            for (int row = 0; row < batch.numRows; row++) {
              own[first + row] = batch.unsafe_get(row, path) + mean[first + row];
            }
          }
        });
    return values;
  }

  private synchronized Features paths() {
    if (paths == null) {
      paths = posterior.field.paths(seeds, posterior.settings.features);
    }
    return paths;
  }

  @Override
  public String toString() {
    return size() + " sample paths on " + posterior.kernel().manifold();
  }
}
