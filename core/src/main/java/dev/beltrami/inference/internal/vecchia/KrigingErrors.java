package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.Progress;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.laplace.SparseRows;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.FactoredGram;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Stacks;
import dev.beltrami.inference.internal.neighbours.MaxMinOrder;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The joint law of the errors of {@link Kriging}. With weights W on the sites X they have the
 * covariance K(z, z) − W K(X, z) − K(z, X) Wᵀ + W (K(X, X) + N) Wᵀ.
 */
record KrigingErrors(Kriging kriging) {
  private static final int ENTRIES_PER_TILE = 1 << 22;

  /** Above so many rows of points and sites, a sum's variance comes from their sparse factor. */
  private static final int MOST_SUMMED = 10_000;

  /** The sites are taken in tiles, so that K(X, X) is never held whole. */
  DMatrixRMaj covariance(Probe probe, Kriging.Weights weights) {
    DistinctPoints sites = kriging.layout.sites;
    Kernel kernel = kriging.kernel;
    int[] used = kriging.sitesOf(weights.matrix());
    int[] rows = sites.rowsOf(used);
    List<Probe> all = sites.probesOf(used);
    SparseRows matrix = weights.matrix().within(rows);
    SparseRows bySite = matrix.transpose(rows.length);
    DMatrixRMaj total = kernel.matrix(probe, probe);
    int step = Math.max(8, ENTRIES_PER_TILE / Math.max(1, rows.length + probe.rows()));
    try (Progress progress = Progress.start("Joint covariance", used.length)) {
      for (int from = 0, first = 0; from < used.length; from += step) {
        List<Probe> tile =
            sites.probesOf(Arrays.copyOfRange(used, from, Math.min(used.length, from + step)));
        DMatrixRMaj among = Stacks.between(kernel, all, tile);
        for (int row = 0; row < among.numCols; row++) {
          among.add(first + row, row, kriging.noise[rows[first + row]]);
        }
        DMatrixRMaj part = matrix.times(among);
        CommonOps_DDRM.addEquals(part, -2, Stacks.between(kernel, List.of(probe), tile));
        bySite
            .range(first, first + among.numCols)
            .addTransposeTimes(Matrices.transpose(part), total);
        first += among.numCols;
        progress.advance(Math.min(step, used.length - from));
      }
    }
    for (int row = 0; row < total.numRows; row++) {
      total.set(row, row, weights.errors().get(row, row % probe.width()));
      for (int column = 0; column < row; column++) {
        total.set(row, column, (total.get(row, column) + total.get(column, row)) / 2);
      }
    }
    return Matrices.symmetrize(total);
  }

  /** The covariance between the errors at two probes, each with its weights. */
  DMatrixRMaj crossCovariance(Probe many, SparseRows ofMany, Probe few, SparseRows ofFew) {
    DistinctPoints sites = kriging.layout.sites;
    int[] nearFew = kriging.sitesOf(ofFew);
    List<Probe> known = sites.probesOf(nearFew);
    SparseRows weights = ofFew.within(sites.rowsOf(nearFew));
    // The covariance of the field, anywhere, with the errors at the few.
    Function<Probe, DMatrixRMaj> withErrors =
        probe ->
            probe.inBatches(
                Math.min(nearFew.length, 1 << 12),
                batch -> {
                  DMatrixRMaj part = kriging.kernel.matrix(few, batch);
                  CommonOps_DDRM.subtractEquals(
                      part, weights.times(Stacks.between(kriging.kernel, known, List.of(batch))));
                  return Matrices.transpose(part);
                });
    int[] nearMany = kriging.sitesOf(ofMany);
    int[] rows = sites.rowsOf(nearMany);
    DMatrixRMaj atSites = Stacks.of(sites.probesOf(nearMany), few.rows(), withErrors);
    for (int column = 0; column < few.rows(); column++) {
      for (int entry = ofFew.starts[column]; entry < ofFew.starts[column + 1]; entry++) {
        int shared = Arrays.binarySearch(rows, ofFew.columns[entry]);
        if (shared >= 0) {
          atSites.add(shared, column, -kriging.noise[rows[shared]] * ofFew.values[entry]);
        }
      }
    }
    DMatrixRMaj total = withErrors.apply(many);
    CommonOps_DDRM.subtractEquals(total, ofMany.within(rows).times(atSites));
    return total;
  }

  /**
   * The variance of a weighted sum of the errors.
   *
   * @param onSites the one row that is the same sum of the rows of W
   */
  double varianceOfSum(Probe probe, double[] weights, SparseRows onSites) {
    DistinctPoints sites = kriging.layout.sites;
    int[] used = kriging.sitesOf(onSites);
    int[] rows = sites.rowsOf(used);
    double[] against = new double[rows.length];
    double ofNoise = 0;
    for (int entry = 0; entry < onSites.values.length; entry++) {
      against[Arrays.binarySearch(rows, onSites.columns[entry])] = -onSites.values[entry];
      ofNoise += Math.pow(onSites.values[entry], 2) * kriging.noise[onSites.columns[entry]];
    }
    List<Block> terms = new ArrayList<>(List.of(new Block(probe, weights, null, null)));
    int next = 0;
    for (Probe own : sites.probesOf(used)) {
      terms.add(new Block(own, Arrays.copyOfRange(against, next, next + own.rows()), null, null));
      next += own.rows();
    }
    ObservedData sum = new ObservedData(terms);
    return ofNoise + Math.max(0, sum.rows() <= MOST_SUMMED ? pairByPair(sum) : byNeighbours(sum));
  }

  /** The prior variance of a sum, whose weights are given as the values of blocks. */
  private double pairByPair(ObservedData sum) {
    Features withSum =
        Features.sum(
            1,
            sum.list().stream()
                .map(term -> kriging.kernel.combine(term.probe, Matrices.column(term.values)))
                .toList());
    return Matrices.dot(sum.values(), Stacks.of(sum.probes(), 1, withSum::at).data);
  }

  /** The same as |U⁻ᵀv|², where v are the weights and U is the inverse factor of their points. */
  private double byNeighbours(ObservedData sum) {
    Kernel kernel = kriging.kernel;
    DistinctPoints sites = new DistinctPoints(sum);
    MaxMinOrder order = new MaxMinOrder(kriging.layout.order.metric, sites.points());
    Layout layout = new Layout(sites, order, kriging.layout.neighbours, true, sites.size());
    InverseFactor factor =
        JitterFloor.leastThatWorks(
            sites,
            kernel,
            FactoredGram.LEAST_JITTER,
            floor -> new InverseFactor(layout, kernel, floor.ofRows(kernel)));
    double[] merged = new double[sites.rows()];
    double[] weights = sum.values();
    for (int row = 0; row < weights.length; row++) {
      merged[sites.rowOfObservation[row]] += weights[row];
    }
    double[] solved = factor.solveTransposed(merged);
    return Matrices.dot(solved, solved);
  }
}
