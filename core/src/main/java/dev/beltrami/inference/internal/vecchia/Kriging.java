package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.Work;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.model.FactoredGram;
import dev.beltrami.inference.internal.model.Stacks;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;

/**
 * Predicts the field at any point by the best linear combination of the sites in its {@link
 * Surroundings}. The error of that prediction, e(z) = f(z) − wᵀ(f + noise), is a Gaussian field
 * whose covariance follows exactly from the kernel.
 */
final class Kriging {
  private static final int BATCH = 128;

  final Layout layout;
  final Kernel kernel;
  final double[] noise;
  private final int neighbours;
  private final boolean elsewhere;

  /**
   * The weights w of each row of a probe.
   *
   * @param errors the covariance of each point's errors among themselves, one block below another
   */
  record Weights(SparseRows matrix, DMatrixRMaj errors) {}

  /** With {@code elsewhere}, a point is predicted without any site that lies on it. */
  Kriging(Layout layout, Kernel kernel, double[] noise, int neighbours, boolean elsewhere) {
    this.layout = layout;
    this.kernel = kernel;
    this.noise = noise;
    this.neighbours = neighbours;
    this.elsewhere = elsewhere;
  }

  Kriging with(int count, boolean fromElsewhere) {
    return new Kriging(layout, kernel, noise, count, fromElsewhere);
  }

  Weights weights(Probe probe) {
    Points plain = Points.of(kernel.manifold(), probe.points().width(), probe.points().flat());
    int size = plain.size();
    SparseRows[] parts = new SparseRows[Math.max(1, (size + BATCH - 1) / BATCH)];
    DMatrixRMaj errors = Matrices.zeros(probe.rows(), probe.width());
    Dense.onAllCores(
        size,
        BATCH,
        (from, to) -> parts[from / BATCH] = ofBatch(probe.at(plain.range(from, to)), errors, from));
    return new Weights(SparseRows.stack(List.of(parts)), errors);
  }

  private SparseRows ofBatch(Probe batch, DMatrixRMaj errors, int firstPoint) {
    DistinctPoints sites = layout.sites;
    IntFunction<int[]> surroundings =
        layout.surroundings.get().of(batch.points(), neighbours, elsewhere);
    SmallCholesky cholesky = new SmallCholesky();
    List<int[]> columns = new ArrayList<>();
    List<double[]> values = new ArrayList<>();
    int width = batch.width();
    int[] factored = null;
    List<Probe> known = List.of();
    for (int point = 0; point < batch.points().size(); point++) {
      Work.checkInterrupt();
      int[] chosen = surroundings.apply(point);
      int[] rows = sites.rowsOf(chosen);
      if (!Arrays.equals(chosen, factored)) {
        known = sites.probesOf(chosen);
        DMatrixRMaj among = Stacks.between(kernel, known, known);
        if (!cholesky.factor(among, noise, rows, new DMatrixRMaj(0, 0))) {
          throw JitterFloor.singular(kernel);
        }
        factored = chosen;
      }
      Probe target = batch.range(point, point + 1);
      DMatrixRMaj across = Stacks.between(kernel, List.of(target), known);
      DMatrixRMaj prior = kernel.matrix(target, target);
      double[][] whitened = new double[width][];
      for (int component = 0; component < width; component++) {
        whitened[component] = Matrices.rowsOf(across, component, component + 1).data;
        cholesky.solveTransposed(whitened[component]);
      }
      for (int entry = 0; entry < width * width; entry++) {
        double explained = Matrices.dot(whitened[entry / width], whitened[entry % width]);
        errors.data[(firstPoint + point) * width * width + entry] =
            entry % (width + 1) == 0
                ? FactoredGram.unexplained(prior.data[entry], explained)
                : prior.data[entry] - explained;
      }
      for (double[] weights : whitened) {
        cholesky.solve(weights, rows.length);
        columns.add(rows);
        values.add(weights);
      }
    }
    return SparseRows.of(columns, values);
  }

  /** The sites that have a weight in a matrix, in ascending order. */
  int[] sitesOf(SparseRows weights) {
    BitSet used = new BitSet();
    Arrays.stream(weights.columns).forEach(row -> used.set(layout.sites.siteOfRow(row)));
    return used.stream().toArray();
  }
}
