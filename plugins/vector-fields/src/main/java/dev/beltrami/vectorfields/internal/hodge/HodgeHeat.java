package dev.beltrami.vectorfields.internal.hodge;

import dev.beltrami.covariance.SpectralDensity;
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
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A Hodge kernel without truncation, on a closed curve or surface. Its potentials have the density
 * Φ(λ)/λ, which is a mixture of scalar heat kernels.
 */
public final class HodgeHeat {
  private final HodgeSpectra spectra;
  private final HeatKernel heat;
  private final SpectralDensity density;
  private final double lowest;
  private final HeatQuadrature quadrature;
  private final List<Potential> potentials = new ArrayList<>();

  /** Φ at the lowest eigenvalue above zero, in the quadrature's unit. */
  private final double atLowest;

  /** The mean trace of Σ Φ s sᵀ, in the same unit. */
  private final double trace;

  private final double scale;
  private final Covariance covariance;

  /** The density must be a mixture of heat kernels. */
  public HodgeHeat(
      HodgeSpectra spectra, SpectralDensity density, double variance, double lowestEigenvalue) {
    this.spectra = spectra;
    this.density = density;
    lowest = lowestEigenvalue;
    heat = HeatKernel.of(spectra.manifold);
    quadrature = new HeatQuadrature(density.mixture().orElseThrow(), heat, lowest);
    if (spectra.has(Probe.Operator.CURL_FREE)) {
      potentials.add(Potential.GRADIENT);
    }
    if (spectra.has(Probe.Operator.DIVERGENCE_FREE) && spectra.manifold.dimension() == 2) {
      potentials.add(Potential.ROTATED_GRADIENT);
    }
    atLowest = atLowest(quadrature.terms(1, null));
    trace = trace(quadrature.terms(0, null), harmonicWeight());
    scale = variance / trace;
    covariance = scaled(power -> quadrature.terms(power, null), harmonicWeight());
  }

  public Covariance covariance() {
    return covariance;
  }

  /** The derivative of the sum, less the multiple of the sum that keeps the variance constant. */
  public Covariance slope(String parameter) {
    double harmonic =
        harmonicWeight() == 0
            ? 0
            : harmonicWeight()
                * (atLowest(quadrature.terms(1, parameter)) / atLowest
                    + density.logDerivative(parameter, 0)
                    - density.logDerivative(parameter, lowest));
    double mean = trace(quadrature.terms(0, parameter), harmonic) / trace;
    return scaled(
        power -> {
          Map<Double, Double> terms = quadrature.terms(power, parameter);
          quadrature
              .terms(power, null)
              .forEach((time, weight) -> terms.merge(time, -mean * weight, Double::sum));
          return terms;
        },
        harmonic - mean * harmonicWeight());
  }

  public double droppedVariance() {
    return quadrature.droppedVariance();
  }

  private double atLowest(Map<Double, Double> terms) {
    return terms.entrySet().stream()
        .mapToDouble(term -> term.getValue() * Math.exp(-lowest * term.getKey()))
        .sum();
  }

  private double weight(double eigenvalue) {
    return atLowest * Math.exp(density.log(eigenvalue) - density.log(lowest));
  }

  private double harmonicWeight() {
    return spectra.zeroLevels() == 0 ? 0 : weight(0);
  }

  /** The trace of ∇∇′ of a heat kernel averages to −dD/dt. */
  private double trace(Map<Double, Double> potential, double harmonic) {
    double each =
        potential.entrySet().stream()
            .mapToDouble(
                term ->
                    -term.getValue()
                        * diagonal(term.getKey())
                        * heat.logDiagonalSlope(term.getKey())
                        / term.getKey())
            .sum();
    return potentials.size() * each
        + harmonic * spectra.harmonic().size() / spectra.manifold.volume();
  }

  private double diagonal(double time) {
    return Math.exp(heat.logDiagonal(time));
  }

  /**
   * The scaled sum over all fields, from the terms of each power and the harmonic fields' weight.
   */
  private Covariance scaled(IntFunction<Map<Double, Double>> terms, double harmonicWeight) {
    Map<Integer, Covariance> shared = new ConcurrentHashMap<>();
    IntFunction<Covariance> potential =
        power -> shared.computeIfAbsent(power, unused -> mixture(terms.apply(power)));
    List<Covariance> parts = new ArrayList<>();
    potentials.forEach(kind -> parts.add(kind.covariance(potential)));
    Features harmonic = spectra.harmonic();
    if (harmonic.size() > 0) {
      double[] weights = new double[harmonic.size()];
      Arrays.fill(weights, scale * harmonicWeight);
      parts.add(Covariances.ofFeatures(harmonic, weights));
    }
    return parts.size() == 1 ? parts.get(0) : Covariances.sum(parts);
  }

  private Covariance mixture(Map<Double, Double> terms) {
    return heat.mixture(unboxed(terms.keySet()), variances(terms));
  }

  private double[] variances(Map<Double, Double> terms) {
    return terms.entrySet().stream()
        .mapToDouble(term -> scale * term.getValue() * diagonal(term.getKey()))
        .toArray();
  }

  private static double[] unboxed(Collection<Double> numbers) {
    return numbers.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** The leading levels as they are, and random waves for all above them. */
  public Features randomFeatures(int count, RandomGenerator random) {
    int above = spectra.levelsAboveZeroWithin(count / 2);
    Spectrum leading = spectra.spectrum(above + spectra.zeroLevels());

    List<Features> parts = new ArrayList<>();
    parts.add(
        leading
            .eigenfunctions()
            .scale(
                leading.forEachFunction(
                    Arrays.stream(leading.eigenvalues())
                        .map(eigenvalue -> Math.sqrt(scale * weight(eigenvalue)))
                        .toArray())));
    int each = Math.max(1, (count - parts.get(0).size()) / potentials.size());
    potentials.forEach(
        kind -> parts.add(waves(kind, spectra.eigenfields.curlFree(above), each, random)));
    return Features.concat(parts);
  }

  /**
   * The fields of waves beyond the kept levels. Times are drawn in strata, by the root of their
   * share, so that the short waves that make a posterior's variance are not rare.
   */
  private Features waves(Potential kind, Spectrum kept, int count, RandomGenerator random) {
    Map<Double, Double> terms = quadrature.termsForWaves();
    double[] times = unboxed(terms.keySet());
    double[] shares = variances(terms);
    double[] odds =
        IntStream.range(0, times.length)
            .mapToDouble(node -> Math.sqrt(shares[node]) * beyond(kept, times[node]))
            .toArray();
    if (Arrays.stream(odds).sum() == 0) {
      return Features.none();
    }
    double edge = Arrays.stream(kept.eigenvalues()).max().orElseThrow();
    Function<int[], Waves> draw =
        nodes ->
            heat.waves(Arrays.stream(nodes).mapToDouble(node -> times[node]).toArray(), random);
    Waves waves = Waves.stratified(shares, odds, edge, count, random, draw);
    double[] eigenvalues = waves.eigenvalues();
    return kind.fields(waves.functions(), eigenvalues)
        .scale(Arrays.stream(eigenvalues).map(own -> own > 0 ? 1 / Math.sqrt(own) : 0).toArray());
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
