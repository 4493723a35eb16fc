package dev.beltrami.covariance;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.covariance.internal.elements.ElementCovariance;
import dev.beltrami.covariance.internal.elements.Resolvents;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Manifold;
import java.util.function.DoubleUnaryOperator;

/**
 * The series Σ Φ(λ) f(x) f(z) over every eigenpair of {@link FiniteElements}, by sparse solves and
 * with no eigenvector computed. It is for families that are not normalised; one that extends {@link
 * SpectralKernel} has {@link SpectralKernel#allLevels} instead.
 *
 * <p>Eigenfunctions of eigenvalue zero are left out if Φ(0) is infinite. Each method takes {@code
 * nodeVariances}, one for each basis function, which are added to its coefficient independently and
 * may stand for waves too short for the elements. One instance keeps the factorisations for all its
 * densities while memory lasts. Thread-safe.
 */
public final class ElementSeries {
  private final Resolvents resolvents;
  private final double offset;

  private ElementSeries(Resolvents resolvents, double offset) {
    this.resolvents = resolvents;
    this.offset = offset;
  }

  /**
   * For the densities (offset + λ)⁻ᵃ with a up to about 3, which it sums to 1e-4. This analyses the
   * matrices, so it takes a while.
   *
   * @param offset zero or more, in the unit of λ
   * @throws BeltramiException if the manifold has no finite elements, or the offset is negative
   */
  public static ElementSeries ofPowers(Manifold manifold, double offset) {
    if (offset != 0) {
      Numbers.requirePositive(offset, "An offset that is not zero");
    }
    FiniteElements elements = manifold.require(FiniteElements.class, "A sum over all levels");
    return new ElementSeries(new Resolvents(manifold, elements, offset, true), offset);
  }

  /** The series, between values. */
  public Covariance covariance(SpectralDensity density, double[] nodeVariances) {
    return series(density, eigenvalue -> 1, nodeVariances);
  }

  /** Its derivative in the logarithm of a parameter, given that of the nodes' variances. */
  public Covariance slope(SpectralDensity density, String parameter, double[] nodeVariances) {
    return series(
        density, eigenvalue -> density.logDerivative(parameter, eigenvalue), nodeVariances);
  }

  private Covariance series(
      SpectralDensity density, DoubleUnaryOperator factor, double[] nodeVariances) {
    DoubleUnaryOperator size = eigenvalue -> Math.exp(density.log(eigenvalue));
    double[] weights =
        resolvents.weights(at -> size.applyAsDouble(at) * factor.applyAsDouble(at), floored(size));
    return new ElementCovariance(resolvents, weights, checked(nodeVariances));
  }

  /** A sample path for each seed, as in {@link Kernel#paths}. */
  public Features paths(SpectralDensity density, double[] nodeVariances, long[] seeds) {
    DoubleUnaryOperator root = eigenvalue -> Math.exp(density.log(eigenvalue) / 2);
    return resolvents.paths(root, this::floored, checked(nodeVariances), seeds);
  }

  /** At most so many independent paths, scaled as {@link Kernel#randomFeatures} needs. */
  public Features randomFeatures(
      SpectralDensity density, double[] nodeVariances, int count, long seed) {
    return resolvents.features(count, seed, seeds -> paths(density, nodeVariances, seeds));
  }

  /** Errors are relative to a function, down to where the weights' cancellation would show. */
  private DoubleUnaryOperator floored(DoubleUnaryOperator size) {
    double lowest = resolvents.lowest();
    double floor = 1e-9 * size.applyAsDouble(lowest) * (offset + lowest);
    return eigenvalue -> size.applyAsDouble(eigenvalue) + floor / (offset + eigenvalue);
  }

  private double[] checked(double[] nodeVariances) {
    if (nodeVariances.length != resolvents.size()) {
      throw new BeltramiException(
          resolvents.size()
              + " basis functions need as many variances, not "
              + nodeVariances.length
              + ".");
    }
    return nodeVariances.clone();
  }
}
