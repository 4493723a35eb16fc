package dev.beltrami.fractional.internal.evaluation;

import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The whole series as an integral of the heat kernel over time: Gelbaum's (3.2), (3.3) and (4.2).
 */
final class HeatEvaluation extends SpectralEvaluation {
  private static final int DEFAULT_FEATURES = 2048;

  /** Paths with more waves than this between them draw them again at each use, and keep none. */
  private static final int MOST_KEPT_WAVES = 1 << 19;

  /** With no longest scale, waves give the right variance within this factor of their centre. */
  private static final double REACH = 1e6;

  private final AtomicBoolean warned = new AtomicBoolean();
  private final HeatKernel heat;
  private final Lazy<HeatTimes> rule;

  HeatEvaluation(PowerLaw density) {
    super(density);
    heat = HeatKernel.of(manifold);
    rule = new Lazy<>(() -> new HeatTimes(density, heat));
  }

  @Override
  public Covariance covariance(double hurst, boolean sloped) {
    double[] times = rule.get().times;
    double[] weights = rule.get().weights(hurst, sloped);
    Optional<Covariance> own =
        density.isPinned() ? heat.increments(times, weights) : Optional.empty();
    return own.orElseGet(
        () ->
            evensOutSlowly()
                ? new SlowIncrements(heat, times, weights)
                : heat.mixture(times, weights));
  }

  /**
   * Whether the weights grow without end, and only the increments' 1 / t makes the integral
   * converge.
   */
  private boolean evensOutSlowly() {
    return rule.get().isScaleFree() && density.tailPower() > density.decay().power();
  }

  /** The leading eigenfunctions, if there are any, and random waves for all above them. */
  private List<Features> parts(double hurst, int count, long seed) {
    Optional<Spectrum> leading =
        manifold
            .capability(DiscreteSpectrum.class)
            .filter(unused -> !isTruncated())
            .flatMap(source -> leading(source, count / 4));
    Features exact =
        leading.map(spectrum -> scaledEigenfunctions(spectrum, hurst)).orElse(Features.none());
    double edge =
        leading
            .map(spectrum -> Arrays.stream(spectrum.eigenvalues()).max().orElseThrow())
            .orElse(-1.0);
    return List.of(
        exact,
        new WaveSampler(manifold, rule.get(), edge, evensOutSlowly())
            .waves(heat, hurst, count - exact.size(), Seeds.generator(seed)));
  }

  private static Optional<Spectrum> leading(DiscreteSpectrum source, int functions) {
    int levels = source.levelsWithin(functions, source.levelCount());
    return levels == 0 ? Optional.empty() : Optional.of(source.spectrum(levels));
  }

  @Override
  public Features features(double hurst, int count, long seed) {
    return watched(Features.concat(parts(hurst, count, seed)));
  }

  @Override
  public Features paths(double hurst, long[] seeds, OptionalInt features) {
    int count = features.orElse(DEFAULT_FEATURES);
    List<Features> paths = new ArrayList<>();
    for (long seed : seeds) {
      Work.checkInterrupt();
      paths.add(
          (long) count * seeds.length <= MOST_KEPT_WAVES
              ? path(hurst, count, seed)
              : Features.of(1, probe -> path(hurst, count, seed).at(probe)));
    }
    return watched(Features.concat(paths));
  }

  /** The same functions, which say once if points spread over a length that the waves lack. */
  private Features watched(Features waves) {
    if (!rule.get().isScaleFree()) {
      return waves;
    }
    double centre = Math.exp(WaveSampler.freeCentre(manifold) / 2);
    return Features.of(
        waves.size(),
        probe -> {
          Points points = probe.points();
          double extent =
              points.size() < 2
                  ? 0
                  : CommonOps_DDRM.elementMax(manifold.distances(points.range(0, 1), points));
          if (extent > 0
              && Math.abs(Math.log(extent / centre)) > Math.log(REACH)
              && !warned.getAndSet(true)) {
            Notices.post(
                "These points spread over a distance of %s, but samples of a fractional field on %s are right only at distances from %s to %s. Rescale the coordinates before you draw samples. Means and variances are not affected."
                    .formatted(
                        Numbers.brief(extent),
                        manifold,
                        Numbers.brief(centre / REACH),
                        Numbers.brief(centre * REACH)));
          }
          return waves.at(probe);
        });
  }

  /**
   * Waves get random signs, not normal weights. The covariance is the same, and each scale has its
   * share of the variance in every path, as it has in a field of countless waves.
   */
  private Features path(double hurst, int count, long seed) {
    List<Features> parts = parts(hurst, count, Seeds.derive(seed, 1));
    DMatrixRMaj noise = Seeds.normalColumns(count, new long[] {seed}, 0);
    int exact = parts.get(0).size();
    DMatrixRMaj signs =
        Matrices.column(
            Arrays.stream(noise.data, exact, count)
                .map(normal -> Math.copySign(1, normal))
                .toArray());
    return Features.concat(
            List.of(
                parts.get(0).combine(Matrices.rowsOf(noise, 0, exact)),
                parts.get(1).combine(signs)))
        .combine(Matrices.column(new double[] {1, 1}));
  }

  /**
   * The logarithm of the factor by which a truncated heat kernel, such as a mesh's, falls short.
   */
  private double logShortfall(double time) {
    return heat.logUntruncatedDiagonal(time) - heat.logDiagonal(time);
  }

  private boolean isTruncated() {
    return logShortfall(rule.get().times[0]) > 0;
  }

  @Override
  public double droppedVariance(double hurst) {
    if (!isTruncated()) {
      return 0;
    }
    double[] times = rule.get().times;
    double[] weights = rule.get().weights(hurst, false);
    double kept = 0;
    double dropped = 0;
    for (int node = 1; node < times.length; node++) {
      double constant =
          density.dropsConstant()
              ? Math.exp(-heat.logDiagonal(times[node]) - manifold.logVolume())
              : 0;
      kept += weights[node] * (1 - constant);
      double lost = weights[node] * Math.expm1(logShortfall(times[node]));
      dropped += node == 1 ? lost / -Math.expm1(-hurst * rule.get().step) : lost;
    }
    return dropped / (kept + dropped);
  }

  /** A pinned covariance has three terms that may err, and tends to twice the variance. */
  @Override
  public double approximationError(double hurst) {
    double[] errors = Arrays.stream(rule.get().times).map(heat::approximationError).toArray();
    double[] weights = rule.get().weights(hurst, false);
    double error = Matrices.dot(weights, errors);
    return error == 0 ? 0 : (density.isPinned() ? 1.5 : 1) * error / Arrays.stream(weights).sum();
  }

  /** On a surface, cutting the spectrum at λ takes 1 / e of the diagonal at the time 1 / λ. */
  @Override
  public double smoothBelow() {
    return isTruncated()
        ? Math.PI
            * Math.sqrt(
                Arrays.stream(rule.get().times)
                    .filter(time -> Math.exp(-logShortfall(time)) < 1 - 1 / Math.E)
                    .max()
                    .orElse(0))
        : 0;
  }
}
