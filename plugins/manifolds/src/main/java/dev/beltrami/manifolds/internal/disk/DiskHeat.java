package dev.beltrami.manifolds.internal.disk;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.Waves;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The Dirichlet heat kernel of the unit disk: its series at long times, and {@link DiskRim} at
 * short ones.
 */
public final class DiskHeat implements HeatKernel {
  /**
   * Below this the expansion is within 0.4 t^(3/2) of the diagonal, and above it the series is
   * within 1e-10.
   */
  private static final double SHORT_TIME = 2e-3;

  private static final int LEVELS = 1500;

  /** The trace is the series in √t with these coefficients, over t. */
  private static final double[] TRACE = {
    0.25,
    -Math.sqrt(Math.PI) / 4,
    1 / 6.0,
    Math.sqrt(Math.PI) / 128,
    2 / 315.0,
    37 * Math.sqrt(Math.PI) / 16384
  };

  private final Manifold disk;

  public DiskHeat(Manifold disk) {
    this.disk = disk;
  }

  private List<DiskLevels.Level> levels() {
    return DiskLevels.atLeast(LEVELS).levels.subList(0, LEVELS);
  }

  private Spectrum spectrum(int levels) {
    return DiskLevels.atLeast(levels).spectrum(disk, levels);
  }

  /** The terms of the trace that count, divided by exp(−tλ₀). */
  private double[] terms(double time) {
    List<DiskLevels.Level> levels = levels();
    double bottom = levels.get(0).eigenvalue();
    return levels.stream()
        .mapToDouble(
            level -> level.multiplicity() * Math.exp(-time * (level.eigenvalue() - bottom)))
        .takeWhile(term -> term > 1e-20)
        .toArray();
  }

  private double[] shares(double time) {
    double[] terms = terms(time);
    double trace = Arrays.stream(terms).sum();
    return Arrays.stream(terms).map(term -> term / trace).toArray();
  }

  /** The trace times t, or with each term times its power of t. */
  private static double shortTrace(double time, boolean sloped) {
    double sum = 0;
    for (int term = TRACE.length - 1; term >= 0; term--) {
      sum = sum * Math.sqrt(time) + TRACE[term] * (sloped ? term / 2.0 - 1 : 1);
    }
    return sum;
  }

  @Override
  public double logDiagonal(double time) {
    return time < SHORT_TIME
        ? Math.log(shortTrace(time, false) / (Math.PI * time))
        : Math.log(Arrays.stream(terms(time)).sum() / Math.PI)
            - time * levels().get(0).eigenvalue();
  }

  @Override
  public double logDiagonalSlope(double time) {
    return time < SHORT_TIME
        ? shortTrace(time, true) / shortTrace(time, false)
        : -time * (levels().get(0).eigenvalue() + meanExcess(shares(time)));
  }

  /** The mean of λ − λ₀. */
  private double meanExcess(double[] shares) {
    return Matrices.dot(shares, excesses(shares.length));
  }

  private double[] excesses(int count) {
    List<DiskLevels.Level> levels = levels();
    return levels.stream()
        .limit(count)
        .mapToDouble(level -> level.eigenvalue() - levels.get(0).eigenvalue())
        .toArray();
  }

  /**
   * What the expansion misses at the seam is added back, fading as t⁴, so that a kernel has no jump
   * when its parameters move a time across.
   */
  @Override
  public Covariance mixture(double[] times, double[] weights) {
    int shortCount = (int) Arrays.stream(times).filter(time -> time < SHORT_TIME).count();
    double seam =
        IntStream.range(0, shortCount)
            .filter(node -> times[node] > SHORT_TIME / 50)
            .mapToDouble(node -> weights[node] * Math.pow(times[node] / SHORT_TIME, 4))
            .sum();
    double[] total =
        seam == 0
            ? new double[1]
            : Arrays.stream(shares(SHORT_TIME)).map(share -> seam * share).toArray();
    for (int node = shortCount; node < times.length; node++) {
      double[] shares = shares(times[node]);
      total = Arrays.copyOf(total, Math.max(total.length, shares.length));
      for (int level = 0; level < shares.length; level++) {
        total[level] += weights[node] * shares[level];
      }
    }
    Covariance series = spectrum(total.length).covariance(total);
    if (shortCount == 0) {
      return series;
    }
    double[] early = new double[shortCount + (seam == 0 ? 0 : 1)];
    double[] scaled = new double[early.length];
    Arrays.setAll(early, node -> node < shortCount ? times[node] : SHORT_TIME);
    Arrays.setAll(
        scaled,
        node -> (node < shortCount ? weights[node] : -seam) / (4 * shortTrace(early[node], false)));
    return Covariances.sum(List.of(series, new DiskRim(disk, early, scaled)));
  }

  /** The expansion is differenced, at fourth order, which loses nothing of its own accuracy. */
  @Override
  public Covariance slope(double time) {
    if (time < SHORT_TIME) {
      double step = 3e-3;
      return mixture(
          DoubleStream.of(-2, -1, 1, 2).map(steps -> time * Math.exp(steps * step)).toArray(),
          DoubleStream.of(1, -8, 8, -1).map(weight -> weight / (12 * step)).toArray());
    }
    double[] shares = shares(time);
    double[] excesses = excesses(shares.length);
    double mean = meanExcess(shares);
    Arrays.setAll(shares, level -> shares[level] * time * (mean - excesses[level]));
    return spectrum(shares.length).covariance(shares);
  }

  /** A listed eigenfunction with its share of the trace, and otherwise a wave above them all. */
  @Override
  public Waves waves(double[] times, RandomGenerator random) {
    List<DiskLevels.Level> levels = levels();
    Map<Double, double[]> odds = new HashMap<>();
    List<DiskLevels.Mode> modes = new ArrayList<>();
    List<RimWaves.Wave> planes = new ArrayList<>();
    int[] places = new int[times.length];
    double[] eigenvalues = new double[times.length];
    for (int wave = 0; wave < times.length; wave++) {
      double[] sums = odds.computeIfAbsent(times[wave], time -> Seeds.cumulative(terms(time)));
      double phase = random.nextDouble(2 * Math.PI);
      if (random.nextDouble() < listedShare(times[wave], sums[sums.length - 1])) {
        DiskLevels.Level level = levels.get(Seeds.pick(sums, random.nextDouble()));
        double size = level.norm() * Math.sqrt(Math.PI);
        places[wave] = modes.size();
        modes.add(
            level.order() == 0
                ? new DiskLevels.Mode(level, size, 0)
                : new DiskLevels.Mode(level, size * Math.cos(phase), size * Math.sin(phase)));
        eigenvalues[wave] = level.eigenvalue();
      } else {
        eigenvalues[wave] =
            levels.get(LEVELS - 1).eigenvalue() + random.nextExponential() / times[wave];
        places[wave] = times.length - 1 - planes.size();
        planes.add(
            RimWaves.Wave.of(Math.sqrt(eigenvalues[wave]), random.nextDouble(2 * Math.PI), phase));
      }
    }
    Collections.reverse(planes);
    Features all =
        Features.concat(
            List.of(DiskLevels.atLeast(LEVELS).functions(disk, modes), new RimWaves(disk, planes)));
    return new Waves(all.select(places), eigenvalues);
  }

  private double listedShare(double time, double listedTerms) {
    return time < SHORT_TIME
        ? listedTerms
            * Math.exp(-time * levels().get(0).eigenvalue())
            * time
            / shortTrace(time, false)
        : 1;
  }
}
