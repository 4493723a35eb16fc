package dev.beltrami.geometry.internal.spectra;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.Waves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Random eigenfunctions from an addition theorem alone (Azangulov et al. 2024). If k is that of a
 * level with m functions, and the point u is uniform, ψ = √m k(u, ·) has E ψ(x) ψ(z) = k(x, z).
 */
public final class RandomPhases {
  private RandomPhases() {}

  /** One independent wave for each of these levels, which may repeat. */
  public static Waves draw(Spectrum spectrum, int[] levels, RandomGenerator random) {
    double[] sizes = spectrum.multiplicities();
    if (!Arrays.stream(sizes).allMatch(Double::isFinite)) {
      throw new BeltramiException(
          "These levels of "
              + spectrum.manifold()
              + " have too many eigenfunctions to sample. Give the kernel fewer levels, or no number of levels.");
    }
    int[] counts = new int[sizes.length];
    Arrays.stream(levels).forEach(level -> counts[level]++);
    // The waves of a level are evaluated together. This is where the next of each level lies.
    int[] next = new int[sizes.length];
    List<Features> parts = new ArrayList<>();
    for (int level = 0, start = 0; level < sizes.length; start += counts[level++]) {
      next[level] = start;
      if (counts[level] > 0) {
        double[] shares = new double[sizes.length];
        shares[level] = Math.sqrt(sizes[level]);
        Covariance own = spectrum.covariance(shares);
        Probe centres =
            Probe.values(spectrum.manifold().randomPoints(counts[level], random.nextLong()));
        parts.add(Features.of(counts[level], probe -> own.matrix(probe, centres)));
      }
    }
    int[] places = new int[levels.length];
    for (int wave = 0; wave < levels.length; wave++) {
      places[wave] = next[levels[wave]]++;
    }
    double[] eigenvalues = spectrum.eigenvalues();
    return new Waves(
        Features.concat(parts).select(places),
        Arrays.stream(levels).mapToDouble(level -> eigenvalues[level]).toArray());
  }
}
