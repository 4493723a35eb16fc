package dev.beltrami.vectorfields.internal.hodge;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Potential;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.Waves;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A Hodge–Matérn kernel without truncation, on a closed curve or surface. Its potentials have the
 * density Φ(λ)/λ, which is a mixture of scalar heat kernels.
 */
public final class HodgeHeat {
  private final HodgeSpectra spectra;
  private final HeatKernel heat;
  private final MaternDensity density;
  private final double variance;
  private final HeatQuadrature quadrature;
  private final List<Potential> potentials = new ArrayList<>();
  private final Covariance covariance;

  public HodgeHeat(
      HodgeSpectra spectra, MaternDensity density, double variance, double lowestEigenvalue) {
    this.spectra = spectra;
    this.density = density;
    this.variance = variance;
    heat = HeatKernel.of(spectra.manifold);
    quadrature = new HeatQuadrature(density, lowestEigenvalue);
    if (spectra.has(Probe.Operator.CURL_FREE)) {
      potentials.add(Potential.GRADIENT);
    }
    if (spectra.has(Probe.Operator.DIVERGENCE_FREE) && spectra.manifold.dimension() == 2) {
      potentials.add(Potential.ROTATED_GRADIENT);
    }
    covariance = combination(Map.of(density, scale(density)));
  }

  public Covariance covariance() {
    return covariance;
  }

  /** The quadrature's weights are differenced, and the kernel is evaluated once. */
  public Covariance slope(String parameter) {
    Map<MaternDensity, Double> scales = new LinkedHashMap<>();
    for (Difference point : Difference.CENTRAL) {
      MaternDensity near = density.times(parameter, point.factor());
      scales.merge(near, point.weight() * scale(near), Double::sum);
    }
    return combination(scales);
  }

  public double droppedVariance() {
    return quadrature.droppedVariance();
  }

  /** The variance over the mean trace of Σ Φ s sᵀ. That of ∇∇′ of a heat kernel is −dD/dt. */
  private double scale(MaternDensity of) {
    double trace =
        quadrature.terms(of, 0).entrySet().stream()
            .mapToDouble(
                term ->
                    -term.getValue()
                        * diagonal(term.getKey())
                        * heat.logDiagonalSlope(term.getKey())
                        / term.getKey())
            .sum();
    return variance
        / (potentials.size() * trace + spectra.harmonic().size() / spectra.manifold.volume());
  }

  private double diagonal(double time) {
    return Math.exp(heat.logDiagonal(time));
  }

  /** The sum over densities of scale × Σ Φ s sᵀ. */
  private Covariance combination(Map<MaternDensity, Double> scales) {
    Map<Integer, Covariance> shared = new ConcurrentHashMap<>();
    List<Covariance> terms = new ArrayList<>();
    potentials.forEach(
        kind ->
            terms.add(
                kind.covariance(
                    power -> shared.computeIfAbsent(power, unused -> potential(scales, power)))));
    Features harmonic = spectra.harmonic();
    if (harmonic.size() > 0) {
      double[] weights = new double[harmonic.size()];
      Arrays.fill(weights, scales.values().stream().mapToDouble(Double::doubleValue).sum());
      terms.add(Covariances.ofFeatures(harmonic, weights));
    }
    return terms.size() == 1 ? terms.get(0) : Covariances.sum(terms);
  }

  private Covariance potential(Map<MaternDensity, Double> scales, int power) {
    Map<Double, Double> weights = new TreeMap<>();
    scales.forEach(
        (each, scale) ->
            quadrature
                .terms(each, power)
                .forEach(
                    (time, weight) ->
                        weights.merge(time, scale * weight * diagonal(time), Double::sum)));
    return heat.mixture(unboxed(weights.keySet()), unboxed(weights.values()));
  }

  private static double[] unboxed(Collection<Double> numbers) {
    return numbers.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** The leading levels as they are, and random waves for all above them. */
  public Features randomFeatures(int count, RandomGenerator random) {
    int above = spectra.levelsWithin(count / 2);
    Spectrum leading = spectra.spectrum(above + spectra.zeroLevels());
    double scale = scale(density);
    List<Features> parts = new ArrayList<>();
    parts.add(
        leading
            .eigenfunctions()
            .scale(
                leading.forEachFunction(
                    Arrays.stream(leading.eigenvalues())
                        .map(eigenvalue -> Math.sqrt(scale * Math.exp(density.log(eigenvalue))))
                        .toArray())));
    int each = Math.max(1, (count - parts.get(0).size()) / potentials.size());
    potentials.forEach(
        kind -> parts.add(waves(kind, spectra.eigenfields.curlFree(above), each, scale, random)));
    return Features.concat(parts);
  }

  /**
   * The fields of waves beyond the kept levels. Times are drawn in strata, by the root of their
   * share, so that the short waves that make a posterior's variance are not rare.
   */
  private Features waves(
      Potential kind, Spectrum kept, int count, double scale, RandomGenerator random) {
    Map<Double, Double> terms = quadrature.terms(density, 1);
    double[] times = unboxed(terms.keySet());
    double[] shares =
        terms.entrySet().stream()
            .mapToDouble(term -> scale * term.getValue() * diagonal(term.getKey()))
            .toArray();
    double[] odds =
        IntStream.range(0, times.length)
            .mapToDouble(node -> Math.sqrt(shares[node]) * beyond(kept, times[node]))
            .toArray();
    double[] cumulative = Seeds.cumulative(odds);
    if (cumulative[odds.length - 1] == 0) {
      return Features.none();
    }
    int[] nodes =
        IntStream.range(0, count)
            .map(wave -> Seeds.pick(cumulative, (wave + random.nextDouble()) / count))
            .toArray();
    Waves waves =
        heat.waves(Arrays.stream(nodes).mapToDouble(node -> times[node]).toArray(), random);
    double[] eigenvalues = waves.eigenvalues();
    double edge = Arrays.stream(kept.eigenvalues()).max().orElseThrow() * (1 + 1e-9);
    double perOdds = cumulative[odds.length - 1] / count;
    return kind.fields(waves.functions(), eigenvalues)
        .scale(
            IntStream.range(0, count)
                .mapToDouble(
                    wave ->
                        eigenvalues[wave] > edge
                            ? Math.sqrt(
                                shares[nodes[wave]]
                                    * perOdds
                                    / odds[nodes[wave]]
                                    / eigenvalues[wave])
                            : 0)
                .toArray());
  }

  /**
   * The share of the heat kernel that lies above the constant and the kept levels, unless it is
   * rounding.
   */
  private double beyond(Spectrum kept, double time) {
    double[] decays =
        Arrays.stream(kept.eigenvalues()).map(eigenvalue -> Math.exp(-time * eigenvalue)).toArray();
    double share =
        1
            - (1 + Matrices.dot(decays, kept.multiplicities()))
                / (spectra.manifold.volume() * diagonal(time));
    return share > 1e-13 ? share : 0;
  }
}
