package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Data, and the method by which any model is conditioned on them. */
final class Problem {
  private static final int AUTOMATIC_INDUCING_POINTS = 500;

  final Settings settings;
  final Inference method;
  final Spread spread;

  /** Absent once they have been merged into statistics. */
  final @Nullable Observations data;

  /** Present in weight-space inference. */
  final @Nullable SufficientStatistics statistics;

  /** The least noise variance of the methods that divide by it. */
  final double leastNoise;

  private Problem(
      Settings settings,
      Inference method,
      @Nullable Observations data,
      @Nullable SufficientStatistics statistics) {
    this.settings = settings;
    this.method = method;
    this.data = data;
    this.statistics = statistics;
    spread = statistics != null ? statistics.spread : Spread.of(Objects.requireNonNull(data));
    leastNoise =
        spread.leastNoise(
            settings.learned.getOrDefault(Model.MEAN, false)
                ? spread.mean()
                : settings.model.mean());
  }

  /** From observations that have been {@linkplain Settings#prepare prepared}. */
  static Problem of(Settings settings, Observations data) {
    Inference method = choose(settings, data);
    if (method.hasInducing()) {
      if (method.inducing().operator() == Probe.Operator.VALUE) {
        method = method.at(settings.model.kernel().probe(method.inducing().points()));
      }
      settings.model.kernel().requireSupport(method.inducing());
    } else if (data.size() > 0) {
      requireGaussian(settings);
    }
    return new Problem(
        settings,
        method,
        data,
        method.kind == Inference.Kind.WEIGHT_SPACE ? summarize(settings, data) : null);
  }

  static Problem of(Settings settings, SufficientStatistics statistics) {
    requireGaussian(settings);
    if (settings.inference.kind != Inference.Kind.AUTOMATIC
        && settings.inference.kind != Inference.Kind.WEIGHT_SPACE) {
      throw new BeltramiException(
          "Sufficient statistics serve weight-space inference, and the method asked for is "
              + settings.inference
              + ".");
    }
    statistics.requireFingerprint(fingerprint(settings));
    return new Problem(settings, Inference.weightSpace(), null, statistics);
  }

  private static void requireGaussian(Settings settings) {
    if (!settings.likelihood.isGaussian()) {
      throw new BeltramiException(
          "Exact and weight-space inference need Gaussian noise. For a "
              + settings.likelihood
              + " likelihood use Inference.sparse or Inference.variational.");
    }
  }

  private static Inference choose(Settings settings, Observations data) {
    if (settings.inference.kind != Inference.Kind.AUTOMATIC) {
      return settings.inference;
    }
    if (!settings.likelihood.isGaussian() && data.size() > 0) {
      Points all = data.probes().stream().map(Probe::points).reduce(Points::concat).orElseThrow();
      Set<List<Double>> seen = new HashSet<>();
      Points distinct =
          all.select(
              IntStream.range(0, all.size())
                  .filter(
                      point ->
                          seen.add(
                              Arrays.stream(all.range(point, point + 1).flat()).boxed().toList()))
                  .toArray());
      return Inference.sparse(
          distinct.select(Spread.evenly(distinct.size(), AUTOMATIC_INDUCING_POINTS)));
    }
    boolean fewFeatures =
        settings
            .model
            .kernel()
            .expansion()
            .filter(expansion -> expansion.variances().length < data.rows())
            .isPresent();
    boolean someNoiseless =
        Arrays.stream(data.byRow(block -> row -> block.noise(row, 1)))
            .anyMatch(noise -> noise == 0);
    return fewFeatures && !someNoiseless ? Inference.weightSpace() : Inference.exact();
  }

  static SufficientStatistics summarize(Settings settings, Observations data) {
    return SufficientStatistics.of(
        WeightSolution.expansionOf(settings.model.kernel()).basis(), data, fingerprint(settings));
  }

  private static double[] fingerprint(Settings settings) {
    Kernel kernel = settings.model.kernel();
    Probe probe = kernel.probe(kernel.manifold().randomPoints(2, 0));
    return DoubleStream.concat(
            Arrays.stream(WeightSolution.expansionOf(kernel).basis().at(probe).data),
            Arrays.stream(settings.meanFunction(probe)))
        .toArray();
  }

  /** The same data, with other inducing points. */
  Problem at(Probe inducing) {
    return new Problem(settings, method.at(inducing), data, statistics);
  }

  Observations observations() {
    if (data == null) {
      throw new BeltramiException(
          "This posterior keeps only sufficient statistics, and no longer has its observations."
              + " Score it on them with score(x, y), or condition on all of them at once.");
    }
    return data;
  }

  long size() {
    return statistics != null ? statistics.points : observations().size();
  }

  boolean hasSharedNoise() {
    return statistics != null
        ? statistics.sharedRows > 0
        : observations().blocks().stream().anyMatch(block -> block.noise == null);
  }

  /** Whether one solution takes so little time that several starts go unnoticed. */
  boolean isCheap() {
    double size =
        statistics != null
            ? WeightSolution.expansionOf(settings.model.kernel()).variances().length
            : method.hasInducing() ? method.inducing().rows() : observations().rows();
    double rows = statistics != null ? size : observations().rows();
    return size * size * rows * (settings.likelihood.isGaussian() ? 1 : 50) <= 1e8;
  }

  /**
   * Conditions models one after another. A variational solution starts from the one before.
   *
   * @param searching whether jitter is always allowed for, so that the evidence has no jump
   */
  Function<Model, Solution> solver(boolean searching) {
    double leastJitter = searching ? Anchors.LEAST_JITTER : 0;
    SufficientStatistics sums = statistics;
    if (sums != null) {
      return model -> new WeightSolution(model, sums, leastNoise);
    } else if (!method.hasInducing()) {
      return model -> new ExactSolution(model, observations(), leastJitter);
    }
    Belief[] last = {Belief.standard(method.inducing().rows())};
    return model -> {
      SparseSolution solution =
          new SparseSolution(
              bound(model, method.inducing(), leastJitter, observations()),
              settings.likelihood,
              last[0]);
      last[0] = solution.belief();
      return solution;
    };
  }

  /** The bound on all the data, as estimated from some of them. */
  Bound bound(Model model, Probe inducing, double leastJitter, Observations some) {
    return new Bound(
        model,
        settings.likelihood,
        Bound.inducing(model, inducing, leastJitter),
        some,
        size() / (double) Math.max(1, some.size()),
        leastNoise);
  }
}
