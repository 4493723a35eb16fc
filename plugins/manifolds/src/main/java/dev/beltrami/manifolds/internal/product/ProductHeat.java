package dev.beltrami.manifolds.internal.product;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.ScaledMixture;
import dev.beltrami.geometry.Waves;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The heat kernel of a product of any manifolds: the product of their heat kernels. */
public final class ProductHeat implements HeatKernel {
  private final Factored product;
  private final List<HeatKernel> factors;

  /** The spheres and lines that make up the product, or none if it has other parts. */
  private final List<ProductPart> parts;

  /** The Cartesian coordinates of those parts. */
  private final Embedded chords;

  public ProductHeat(Factored product, List<ProductPart> parts, Embedded chords) {
    this.chords = chords;
    this.parts = parts;
    this.product = product;
    factors = product.factors().stream().map(HeatKernel::of).toList();
  }

  @Override
  public double logDiagonal(double time) {
    return factors.stream().mapToDouble(factor -> factor.logDiagonal(time)).sum();
  }

  @Override
  public double logUntruncatedDiagonal(double time) {
    return factors.stream().mapToDouble(factor -> factor.logUntruncatedDiagonal(time)).sum();
  }

  @Override
  public double approximationError(double time) {
    return factors.stream().mapToDouble(factor -> factor.approximationError(time)).sum();
  }

  @Override
  public double logDiagonalSlope(double time) {
    return factors.stream().mapToDouble(factor -> factor.logDiagonalSlope(time)).sum();
  }

  @Override
  public Covariance mixture(double[] times, double[] weights) {
    double[] scales = factors.stream().mapToDouble(unused -> 1).toArray();
    return scaledMixture(times, weights, scales)
        .map(ScaledMixture::covariance)
        .orElseGet(() -> Covariances.series(weights, node -> term(times[node], -1)));
  }

  /** A single time is faster as the product of its factors. */
  @Override
  public Optional<ScaledMixture> scaledMixture(double[] times, double[] weights, double[] scales) {
    return times.length > 1 && ChordMixture.suits(parts)
        ? Optional.of(new ChordMixture(chords, parts, scales, times, weights))
        : Optional.empty();
  }

  @Override
  public Covariance slope(double time) {
    return Covariances.sum(
        IntStream.range(0, factors.size()).mapToObj(factor -> term(time, factor)).toList());
  }

  private Covariance term(double time, int sloped) {
    return product.separable(
        IntStream.range(0, factors.size())
            .mapToObj(
                factor ->
                    factor == sloped
                        ? factors.get(factor).slope(time)
                        : factors.get(factor).at(time))
            .toList());
  }

  @Override
  public Waves waves(double[] times, RandomGenerator random) {
    return Waves.product(
        product, factors.stream().map(factor -> factor.waves(times, random)).toList());
  }
}
