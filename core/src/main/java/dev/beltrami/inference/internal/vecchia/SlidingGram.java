package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.model.Stacks;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * The covariance matrices of one set of sites after another. Successive points of a map or a time
 * series have most of their sites in common, so each matrix copies what it can from the last. One
 * instance serves one thread.
 */
final class SlidingGram {
  private final DistinctPoints sites;
  private final Kernel kernel;
  private int[] lastSites = {};
  private DMatrixRMaj last = Matrices.zeros(0, 0);

  SlidingGram(DistinctPoints sites, Kernel kernel) {
    this.sites = sites;
    this.kernel = kernel;
  }

  /**
   * The covariance among some sites, which the caller must not change.
   *
   * @param chosen in ascending order
   * @param probes those of the chosen sites
   */
  DMatrixRMaj among(int[] chosen, List<Probe> probes) {
    int[] fresh =
        Arrays.stream(chosen).filter(site -> Arrays.binarySearch(lastSites, site) < 0).toArray();
    // With many new sites the whole matrix is no dearer, since only half of it is evaluated.
    last =
        3 * fresh.length > chosen.length
            ? Stacks.between(kernel, probes, probes)
            : updated(sites.rowsOf(chosen), fresh, probes);
    lastSites = chosen;
    return last;
  }

  private DMatrixRMaj updated(int[] rows, int[] fresh, List<Probe> probes) {
    int[] lastRows = sites.rowsOf(lastSites);
    int[] before = Arrays.stream(rows).map(row -> Arrays.binarySearch(lastRows, row)).toArray();
    DMatrixRMaj added =
        fresh.length == 0
            ? Matrices.zeros(0, 0)
            : Stacks.between(kernel, sites.probesOf(fresh), probes);
    DMatrixRMaj matrix = Matrices.zeros(rows.length, rows.length);
    for (int row = 0, next = 0; row < rows.length; row++) {
      for (int column = 0; column < rows.length; column++) {
        if (before[row] < 0) {
          matrix.unsafe_set(row, column, added.unsafe_get(next, column));
          matrix.unsafe_set(column, row, added.unsafe_get(next, column));
        } else if (before[column] >= 0) {
          matrix.unsafe_set(row, column, last.unsafe_get(before[row], before[column]));
        }
      }
      next += before[row] < 0 ? 1 : 0;
    }
    return matrix;
  }
}
