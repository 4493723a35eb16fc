package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.Work;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.laplace.SparseRows;
import dev.beltrami.inference.internal.model.FactoredGram;
import dev.beltrami.inference.internal.model.Stacks;
import dev.beltrami.inference.internal.neighbours.Surroundings;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Predicts the field at any point by the best linear combination of the sites in its {@link
 * Surroundings}. The error of that prediction, e(z) = f(z) − wᵀ(f + noise), is a Gaussian field
 * whose covariance follows exactly from the kernel.
 */
final class Kriging {
  /** At most so many points are solved for with one factorisation. */
  private static final int BATCH = 512;

  final Layout layout;
  final Kernel kernel;
  final double[] noise;
  private final int neighbours;
  private final Surroundings.Reach reach;

  /**
   * The weights w of each row of a probe.
   *
   * @param errors the covariance of each point's errors among themselves, one block below another
   */
  record Weights(SparseRows matrix, DMatrixRMaj errors) {}

  Kriging(Layout layout, Kernel kernel, double[] noise, int neighbours, Surroundings.Reach reach) {
    this.layout = layout;
    this.kernel = kernel;
    this.noise = noise;
    this.neighbours = neighbours;
    this.reach = reach;
  }

  Kriging with(int count, boolean fromElsewhere) {
    return new Kriging(
        layout, kernel, noise, count, fromElsewhere ? Surroundings.Reach.ELSEWHERE : reach);
  }

  Weights weights(Probe probe) {
    Points plain = DistinctPoints.withoutColumns(probe.points());
    int[][] sets = layout.surroundings.get().of(plain, neighbours, reach);
    List<int[]> batches = batches(sets);
    int[][] columns = new int[probe.rows()][];
    double[][] values = new double[probe.rows()][];
    DMatrixRMaj errors = Matrices.zeros(probe.rows(), probe.width());
    int width = probe.width();
    Dense.onAllCores(
        batches.size(),
        Math.max(1, Math.min(64, batches.size() / 16)),
        (from, to) -> {
          SmallCholesky cholesky = new SmallCholesky();
          SlidingGram gram = new SlidingGram(layout.sites, kernel);
          for (int[] batch : batches.subList(from, to)) {
            Work.checkInterrupt();
            int[] rows = layout.sites.rowsOf(sets[batch[0]]);
            Probe targets = probe.at(plain.select(batch));
            double[][] whitened = whiten(cholesky, gram, sets[batch[0]], targets);
            for (int place = 0; place < batch.length; place++) {
              double[][] own = Arrays.copyOfRange(whitened, place * width, (place + 1) * width);
              int first = batch[place] * width;
              CommonOps_DDRM.insert(error(targets.range(place, place + 1), own), errors, first, 0);
              for (int component = 0; component < width; component++) {
                cholesky.solve(own[component], rows.length);
                columns[first + component] = rows;
                values[first + component] = own[component];
              }
            }
          }
        });
    return new Weights(SparseRows.of(Arrays.asList(columns), Arrays.asList(values)), errors);
  }

  /** The points that share a set, in batches. */
  private static List<int[]> batches(int[][] sets) {
    IdentityHashMap<int[], List<Integer>> open = new IdentityHashMap<>();
    List<List<Integer>> batches = new ArrayList<>();
    for (int point = 0; point < sets.length; point++) {
      List<Integer> batch = open.get(sets[point]);
      if (batch == null || batch.size() == BATCH) {
        batch = new ArrayList<>();
        open.put(sets[point], batch);
        batches.add(batch);
      }
      batch.add(point);
    }
    return batches.stream()
        .map(batch -> batch.stream().mapToInt(point -> point).toArray())
        .toList();
  }

  /** Factors the covariance of some sites, and gives R⁻ᵀ times their covariance with each row. */
  private double[][] whiten(SmallCholesky cholesky, SlidingGram gram, int[] chosen, Probe targets) {
    List<Probe> known = layout.sites.probesOf(chosen);
    if (!cholesky.factor(
        gram.among(chosen, known),
        noise,
        layout.sites.rowsOf(chosen),
        Stacks.between(kernel, known, List.of(targets)))) {
      throw JitterFloor.singular(kernel);
    }
    return cholesky.whitened();
  }

  /** The prior covariance at one point, less what the sites explain. */
  private DMatrixRMaj error(Probe point, double[][] whitened) {
    DMatrixRMaj error = kernel.matrix(point, point);
    int width = whitened.length;
    for (int entry = 0; entry < width * width; entry++) {
      double[] one = whitened[entry / width];
      double explained = SmallCholesky.dot(one, 0, whitened[entry % width], 0, one.length);
      error.data[entry] =
          entry % (width + 1) == 0
              ? FactoredGram.unexplained(error.data[entry], explained)
              : error.data[entry] - explained;
    }
    return error;
  }

  /** The sites that have a weight in a matrix, in ascending order. */
  int[] sitesOf(SparseRows weights) {
    BitSet used = new BitSet();
    Arrays.stream(weights.columns).forEach(row -> used.set(layout.sites.siteOfRow(row)));
    return used.stream().toArray();
  }
}
