package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.laplace.SparseRows;
import dev.beltrami.inference.internal.model.Stacks;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.ejml.data.DMatrixRMaj;

/**
 * The kriging of what prior paths, with noise of their own, miss of the values at the sites. A path
 * is evaluated at a site when a prediction first needs it, since a few points need few sites.
 */
final class KrigedMisses implements Features {
  private final Kriging kriging;
  private final Features prior;
  private final DMatrixRMaj values;
  private final Optional<DMatrixRMaj> draws;
  private final long[] seeds;

  /** For each row of the sites, the miss of each path. Threads that race find the same numbers. */
  private final AtomicReferenceArray<double[]> misses;

  KrigedMisses(Kriging kriging, Features prior, DMatrixRMaj values, SiteLaw law, long[] seeds) {
    this.kriging = kriging;
    this.prior = prior;
    this.values = values;
    this.seeds = Arrays.stream(seeds).map(seed -> Seeds.derive(seed, 2)).toArray();
    draws = law.draws(seeds);
    misses = new AtomicReferenceArray<>(values.numRows);
  }

  @Override
  public int size() {
    return seeds.length;
  }

  @Override
  public DMatrixRMaj at(Probe probe) {
    SparseRows weights = kriging.weights(probe).matrix();
    DistinctPoints sites = kriging.layout.sites;
    int[] used = kriging.sitesOf(weights);
    evaluate(
        Arrays.stream(used)
            .filter(site -> Arrays.stream(sites.rowsOf(new int[] {site})).anyMatch(this::isUnknown))
            .toArray());
    int[] rows = sites.rowsOf(used);
    DMatrixRMaj own = Matrices.zeros(rows.length, size());
    for (int place = 0; place < rows.length; place++) {
      System.arraycopy(misses.get(rows[place]), 0, own.data, place * size(), size());
    }
    return weights.within(rows).times(own);
  }

  private boolean isUnknown(int row) {
    return misses.get(row) == null;
  }

  private void evaluate(int[] chosen) {
    DistinctPoints sites = kriging.layout.sites;
    DMatrixRMaj paths = Stacks.of(sites.probesOf(chosen), size(), prior::at);
    int[] rows = sites.rowsOf(chosen);
    for (int place = 0; place < rows.length; place++) {
      int row = rows[place];
      double[] miss = new double[size()];
      for (int path = 0; path < miss.length; path++) {
        double normal = Seeds.generator(Seeds.derive(seeds[path], row)).nextGaussian();
        miss[path] =
            values.get(row, 0)
                + (draws.isPresent() ? draws.get().get(row, path) : 0)
                - paths.get(place, path)
                - Math.sqrt(kriging.noise[row]) * normal;
      }
      misses.set(row, miss);
    }
  }
}
