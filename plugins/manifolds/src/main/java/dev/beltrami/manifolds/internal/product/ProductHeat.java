package dev.beltrami.manifolds.internal.product;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Waves;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The heat kernel of a product of any manifolds: the product of their heat kernels. */
public final class ProductHeat implements HeatKernel {
  private final Factored product;
  private final List<HeatKernel> factors;

  public ProductHeat(Factored product) {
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
  public double logDiagonalSlope(double time) {
    return factors.stream().mapToDouble(factor -> factor.logDiagonalSlope(time)).sum();
  }

  @Override
  public Covariance mixture(double[] times, double[] weights) {
    return Covariances.series(weights, node -> term(times[node], -1));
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
