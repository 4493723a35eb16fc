package dev.beltrami.covariance.internal.series;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.covariance.HeatMixture;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.ScaledMixture;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.Waves;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** A spectral kernel as a weighted sum of heat kernels: the infinite series, to rounding. */
public final class HeatSeries implements Series {
  /** Nodes are added until they carry this much less, in logarithm, than the largest. */
  private static final double NEGLIGIBLE = -34;

  /** Below this, the second derivative of a heat kernel, of order 1 / t², would overflow. */
  private static final double LEAST_LOG_TIME = -300;

  private final Manifold manifold;
  private final HeatMixture mixture;

  /**
   * The heat kernel of the whole manifold, or of each factor if each has a time scale of its own.
   */
  private final List<HeatKernel> parts;

  private final double[] scales;
  private final double[] logTimes;

  /** The variance that each node carries. */
  private final double[] shares;

  /** The product's own sum over the nodes, if its factors have time scales and it offers one. */
  private final Optional<ScaledMixture> scaled;

  private final Covariance covariance;

  public HeatSeries(
      Manifold manifold, HeatMixture mixture, double variance, boolean differentiable) {
    this.manifold = manifold;
    this.mixture = mixture;
    scales = mixture.timeScales();
    parts =
        (scales.length == 1 ? List.of(manifold) : factored().factors())
            .stream().map(HeatKernel::of).toList();
    NavigableMap<Double, Double> nodes = nodes(differentiable);
    logTimes = nodes.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    shares =
        Series.shares(nodes.values().stream().mapToDouble(Double::doubleValue).toArray(), variance);
    scaled = scales.length == 1 ? Optional.empty() : scaledMixture();
    covariance = scaled.map(ScaledMixture::covariance).orElseGet(() -> mix(shares));
  }

  /** In the times of the factor with the least scale, which are the ones kept in range. */
  private Optional<ScaledMixture> scaledMixture() {
    double least = Arrays.stream(scales).min().orElseThrow();
    int part = Arrays.stream(scales).boxed().toList().indexOf(least);
    return HeatKernel.of(manifold)
        .scaledMixture(
            times(part), shares, Arrays.stream(scales).map(scale -> scale / least).toArray());
  }

  private Factored factored() {
    return manifold.require(Factored.class, "A length scale for each factor");
  }

  private double time(double logTime, int part) {
    return scales[part] * Math.exp(logTime);
  }

  private double logShare(double logTime) {
    double sum = mixture.logWeight(logTime);
    for (int part = 0; part < scales.length; part++) {
      sum += parts.get(part).logDiagonal(time(logTime, part));
    }
    return sum;
  }

  /** Walks out from the centre in both directions. Returns the logarithm of each node's share. */
  private NavigableMap<Double, Double> nodes(boolean differentiable) {
    double centre = mixture.centre();
    double step = mixture.step();
    if (!(Math.abs(centre) < -LEAST_LOG_TIME / 2
        && Arrays.stream(scales)
            .allMatch(scale -> Math.abs(Math.log(scale)) < -LEAST_LOG_TIME / 2))) {
      throw new BeltramiException(
          "The length scale is too extreme to compute with. Keep it between 1e-30 and 1e30.");
    }
    NavigableMap<Double, Double> nodes = new TreeMap<>(Map.of(centre, logShare(centre)));
    if (step == 0) {
      return nodes;
    }
    double least = LEAST_LOG_TIME - Math.log(Arrays.stream(scales).min().orElseThrow());
    double largest = logShare(centre);
    for (int direction : new int[] {-1, 1}) {
      for (int index = 1; ; index++) {
        Work.checkInterrupt();
        double logTime = centre + direction * index * step;
        double logShare = logShare(logTime);
        largest = Math.max(largest, logShare);
        // A gradient's variance weighs each node by 1 / t.
        double need = logShare + (differentiable ? Math.max(0, centre - logTime) : 0);
        boolean matters =
            need > largest + NEGLIGIBLE
                || (direction < 0 && need + logRiseBelow(logTime) > largest + NEGLIGIBLE);
        if (!matters || logTime > -LEAST_LOG_TIME) {
          break;
        }
        if (logTime < least) {
          // No two points are close enough to tell the remaining nodes apart. Their shares fall
          // geometrically, and one node at their mean log time stands for them all.
          double rest = -Math.expm1(logShare - nodes.firstEntry().getValue());
          nodes.put(logTime - step * (1 - rest) / rest, logShare - Math.log(rest));
          break;
        }
        nodes.put(logTime, logShare);
      }
    }
    return nodes;
  }

  /**
   * The most that discrete factors can add to a log share at shorter times. Their diagonal rises by
   * as much as their number of points, which can give the shares a second and higher peak.
   */
  private double logRiseBelow(double logTime) {
    double rise = 0;
    for (int part = 0; part < scales.length; part++) {
      for (Manifold factor :
          leaves(scales.length == 1 ? manifold : factored().factors().get(part))) {
        if (factor.dimension() == 0) {
          HeatKernel heat = HeatKernel.of(factor);
          rise +=
              heat.logDiagonal(Math.exp(LEAST_LOG_TIME)) - heat.logDiagonal(time(logTime, part));
        }
      }
    }
    return rise;
  }

  private static List<Manifold> leaves(Manifold space) {
    return space
        .capability(Factored.class)
        .map(Factored::factors)
        .filter(factors -> factors.size() > 1)
        .map(factors -> factors.stream().flatMap(factor -> leaves(factor).stream()).toList())
        .orElse(List.of(space));
  }

  /** The time of a node, which for the one that stands for the shortest is kept in range. */
  private double nodeTime(int node, int part) {
    return Math.max(time(logTimes[node], part), Math.exp(LEAST_LOG_TIME));
  }

  private double[] times(int part) {
    return times(IntStream.range(0, logTimes.length).toArray(), part);
  }

  private double[] times(int[] nodes, int part) {
    return Arrays.stream(nodes).mapToDouble(node -> nodeTime(node, part)).toArray();
  }

  private Covariance mix(double[] weights) {
    if (scales.length == 1) {
      return parts.get(0).mixture(times(0), weights);
    }
    return Covariances.series(weights, node -> term(node, -1));
  }

  /** The heat kernel at one node, with one part, if any, differentiated in log t. */
  private Covariance term(int node, int sloped) {
    List<Covariance> factors =
        IntStream.range(0, scales.length)
            .mapToObj(
                part ->
                    part == sloped
                        ? parts.get(part).slope(nodeTime(node, part))
                        : parts.get(part).at(nodeTime(node, part)))
            .toList();
    return scales.length == 1 ? factors.get(0) : factored().separable(factors);
  }

  @Override
  public Covariance covariance() {
    return covariance;
  }

  /** A parameter moves the shares, and through the time scales it moves the heat kernels too. */
  @Override
  public Covariance slope(String parameter) {
    double[] rates = new double[scales.length];
    Arrays.setAll(rates, part -> mixture.logTimeScaleSlope(parameter, part));
    double[] ofShares = shareSlopes(parameter, rates);
    if (scaled.isPresent()) {
      return scaled.get().derivative(rates, ofShares);
    }
    List<Covariance> terms = new ArrayList<>();
    for (int part = 0; part < scales.length; part++) {
      int sloped = part;
      if (rates[part] != 0) {
        terms.add(
            Covariances.series(
                Arrays.stream(shares).map(share -> rates[sloped] * share).toArray(),
                node -> term(node, sloped)));
      }
    }
    if (shares.length > 1) {
      terms.add(mix(ofShares));
    }
    return terms.size() == 1 ? terms.get(0) : Covariances.sum(terms);
  }

  /** Exactly zero if all nodes move alike, as they do with the length scale of a line. */
  private double[] shareSlopes(String parameter, double[] rates) {
    double[] logSlopes = new double[shares.length];
    for (int node = 0; node < shares.length; node++) {
      logSlopes[node] = mixture.logWeightSlope(parameter, logTimes[node]);
      for (int part = 0; part < scales.length; part++) {
        if (rates[part] != 0) {
          logSlopes[node] += rates[part] * parts.get(part).logDiagonalSlope(nodeTime(node, part));
        }
      }
    }
    return Arrays.stream(logSlopes).allMatch(slope -> slope == logSlopes[0])
        ? new double[shares.length]
        : Series.slopes(logSlopes, shares);
  }

  /** Zero, unless a factor is a mesh or another manifold whose heat kernel is itself truncated. */
  @Override
  public double droppedVariance() {
    if (!isTruncated()) {
      return 0;
    }
    // The untruncated shares fall off more slowly, so they need nodes further down.
    double reference = logShare(mixture.centre());
    double kept = 0;
    double whole = 0;
    for (double logTime = logTimes[logTimes.length - 1];
        logTime > LEAST_LOG_TIME / 2;
        logTime -= mixture.step()) {
      double logWhole = mixture.logWeight(logTime);
      for (int part = 0; part < scales.length; part++) {
        logWhole += parts.get(part).logUntruncatedDiagonal(time(logTime, part));
      }
      double term = Math.exp(logWhole - reference);
      kept += Math.exp(logShare(logTime) - reference);
      whole += term;
      if (mixture.step() == 0 || (logTime < logTimes[0] && term < 1e-9 * whole)) {
        break;
      }
    }
    return Math.max(0, 1 - kept / whole);
  }

  /** The errors of the heat kernels, averaged by the variance that each node carries. */
  @Override
  public double approximationError() {
    double[] errors = new double[shares.length];
    for (int node = 0; node < errors.length; node++) {
      for (int part = 0; part < scales.length; part++) {
        errors[node] += parts.get(part).approximationError(nodeTime(node, part));
      }
    }
    return Matrices.dot(shares, errors) / Arrays.stream(shares).sum();
  }

  public boolean isTruncated() {
    double time = Math.exp(LEAST_LOG_TIME / 4);
    return parts.stream()
        .anyMatch(part -> part.logUntruncatedDiagonal(time) != part.logDiagonal(time));
  }

  /** The share of the variance that lies in levels beyond these. */
  public double shareBeyond(Spectrum spectrum) {
    double within =
        Arrays.stream(levelShares(spectrum, new double[shares.length])).sum()
            / Arrays.stream(shares).sum();
    return Math.max(0, 1 - within * (1 - droppedVariance()));
  }

  /** The variance of each level. Fills in the fraction of each node that the levels hold. */
  private double[] levelShares(Spectrum spectrum, double[] held) {
    double[] eigenvalues = spectrum.eigenvalues();
    double[] logSizes =
        Arrays.stream(spectrum.logMultiplicities())
            .map(logSize -> logSize - manifold.logVolume())
            .toArray();
    double[] levelShares = new double[eigenvalues.length];
    for (int node = 0; node < shares.length; node++) {
      double time = nodeTime(node, 0);
      double logDiagonal = parts.get(0).logDiagonal(time);
      for (int level = 0; level < eigenvalues.length; level++) {
        double fraction = Math.exp(logSizes[level] - time * eigenvalues[level] - logDiagonal);
        levelShares[level] += shares[node] * fraction;
        held[node] += fraction;
      }
    }
    return levelShares;
  }

  /**
   * On a compact manifold, the leading eigenfunctions with their exact weights, and random waves
   * for the rest. For a single time on a product, the tensor product of each factor's features
   * (Hutchinson et al., 2021, Appendix B). Otherwise random waves alone.
   */
  @Override
  public Features randomFeatures(int count, RandomGenerator random) {
    Optional<DiscreteSpectrum> discrete = manifold.capability(DiscreteSpectrum.class);
    if (manifold.dimension() == 0
        && manifold.capability(Factored.class).isEmpty()
        && discrete.filter(levels -> levels.zeroLevels() > 1).isPresent()) {
      // A wave lives on one component, so a few would leave most components of a graph at zero.
      Spectrum spectrum = discrete.get().spectrum(discrete.get().defaultLevels());
      double[] variances =
          spectrum.coefficientVariances(levelShares(spectrum, new double[shares.length]));
      return LevelSeries.mixed(
          spectrum.eigenfunctions().scale(Arrays.stream(variances).map(Math::sqrt).toArray()),
          count,
          random);
    }
    // The volume of a product of many long words overflows, and no eigenfunction has a norm there.
    if (scales.length == 1
        && discrete.isPresent()
        && Double.isFinite(manifold.volume())
        && !isTruncated()
        && count > 1) {
      return withLeadingLevels(
          LevelSeries.leading(discrete.get(), discrete.get().levelCount(), count / 2),
          count,
          random);
    }
    List<Manifold> factors =
        manifold.capability(Factored.class).map(Factored::factors).orElse(List.of());
    if (shares.length == 1
        && factors.size() > 1
        && factors.stream().anyMatch(factor -> Double.isFinite(factor.volume()))) {
      return tensorFeatures(factors, count, random);
    }
    return waves(count, new double[shares.length], Double.NEGATIVE_INFINITY, random);
  }

  private Features withLeadingLevels(Spectrum spectrum, int count, RandomGenerator random) {
    double[] held = new double[shares.length];
    double[] variances = spectrum.coefficientVariances(levelShares(spectrum, held));
    double total = Arrays.stream(shares).sum();
    int needed = variances.length;
    while (needed > 1 && variances[needed - 1] < 1e-24 * total * manifold.volume()) {
      needed--;
    }
    Features leading =
        spectrum
            .eigenfunctions()
            .scale(Arrays.stream(variances, 0, needed).map(Math::sqrt).toArray());
    if (Matrices.dot(shares, held) > total * (1 - 1e-13)) {
      return leading;
    }
    double edge = Arrays.stream(spectrum.eigenvalues()).max().orElseThrow();
    return Features.concat(
        List.of(leading, waves(Math.max(1, count - needed), held, edge, random)));
  }

  /** Compact factors go first, so that what they do not need of the count goes to the others. */
  private Features tensorFeatures(List<Manifold> factors, int count, RandomGenerator random) {
    List<Integer> order =
        IntStream.range(0, factors.size())
            .boxed()
            .sorted(Comparator.comparingDouble(factor -> factors.get(factor).volume()))
            .toList();
    List<Features> lifted = new ArrayList<>();
    double room = count;
    for (int factor : order) {
      double time = nodeTime(0, scales.length == 1 ? 0 : factor);
      int share =
          (int) Math.max(1, Math.round(Math.pow(room, 1.0 / (factors.size() - lifted.size()))));
      Features own =
          new HeatSeries(
                  factors.get(factor),
                  new SingleTime(Math.log(time)),
                  lifted.isEmpty() ? shares[0] : 1,
                  true)
              .randomFeatures(share, random);
      lifted.add(factored().lift(own, factor));
      room /= own.size();
    }
    return lifted.stream().reduce(Features::tensor).orElseThrow();
  }

  /**
   * Waves above an eigenvalue. Nodes are drawn in strata, by the square root of their share, and
   * reweighted: a posterior's variance lies in short waves that drawing by share would rarely
   * reach.
   */
  private Features waves(int count, double[] held, double above, RandomGenerator random) {
    double[] odds =
        IntStream.range(0, shares.length)
            .mapToDouble(node -> Math.sqrt(shares[node]) * Math.max(0, 1 - held[node]))
            .toArray();
    return Waves.stratified(shares, odds, above, count, random, nodes -> wavesAt(nodes, random))
        .functions();
  }

  private Waves wavesAt(int[] nodes, RandomGenerator random) {
    List<Waves> drawn =
        IntStream.range(0, scales.length)
            .mapToObj(part -> parts.get(part).waves(times(nodes, part), random))
            .toList();
    return scales.length == 1 ? drawn.get(0) : Waves.product(factored(), drawn);
  }

  private record SingleTime(double centre) implements HeatMixture {
    @Override
    public double step() {
      return 0;
    }

    @Override
    public double logWeight(double logTime) {
      return 0;
    }

    @Override
    public double logWeightSlope(String parameter, double logTime) {
      return 0;
    }
  }
}
