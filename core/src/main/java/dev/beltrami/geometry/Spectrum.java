package dev.beltrami.geometry;

import dev.beltrami.geometry.internal.spectra.RandomPhases;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The lowest levels of −Δ on a manifold. A level is an eigenvalue with all its eigenfunctions; on a
 * mesh each eigenpair is a level. Immutable and thread-safe.
 */
public interface Spectrum {
  /** The manifold whose levels these are. */
  Manifold manifold();

  /** The eigenvalue of each level, in ascending order. */
  double[] eigenvalues();

  /** The size of each level: whole numbers, which on spheres of high dimension overflow a long. */
  double[] multiplicities();

  /**
   * The natural logarithm of the size of each level. Override this if the sizes can exceed the
   * range of a double, in which case {@link #multiplicities} gives infinity for them.
   */
  default double[] logMultiplicities() {
    return Arrays.stream(multiplicities()).map(Math::log).toArray();
  }

  /** The eigenfunctions, level after level, orthonormal with respect to the volume. */
  Features eigenfunctions();

  /**
   * The function Σₗ shareₗ (volume / multiplicityₗ) Σᵢ fₗᵢ(x) fₗᵢ(z), whose diagonal averages to
   * the sum of the shares. Shares may be negative. Override this with an addition theorem, if any.
   */
  default Covariance covariance(double[] shares) {
    return Covariances.ofFeatures(eigenfunctions(), coefficientVariances(shares));
  }

  /**
   * Whether the {@link #eigenfunctions} are few enough to list: by default, at most ten million. If
   * they are not, kernels use {@link #covariance} alone, and samples use {@link #randomPhases}.
   */
  default boolean isListable() {
    return Arrays.stream(multiplicities()).sum() <= 1e7;
  }

  /**
   * Random functions Φ such that ΦΦᵀ averages to {@link #covariance}, with no eigenfunction listed.
   * Each is the addition theorem of one level, centred on a random point.
   *
   * @param shares the variance of each level, none of them negative
   * @param count the number of functions
   * @param random the source of the levels and the points
   * @return the functions
   */
  default Features randomPhases(double[] shares, int count, RandomGenerator random) {
    double[] odds = Arrays.stream(shares).map(Math::sqrt).toArray();
    return Waves.stratified(
            shares, odds, -1, count, random, levels -> RandomPhases.draw(this, levels, random))
        .functions();
  }

  /**
   * What {@link WeylLaw} should add to each eigenvalue: a sixth of the mean scalar curvature. The
   * default of zero is good enough in a few dimensions, but not in ten.
   */
  default double curvatureShift() {
    return 0;
  }

  /** The weight that {@link #covariance} gives to each eigenfunction. */
  default double[] coefficientVariances(double[] shares) {
    double[] multiplicities = multiplicities();
    double volume = manifold().volume();
    return forEachFunction(
        IntStream.range(0, multiplicities.length)
            .mapToDouble(level -> shares[level] * volume / multiplicities[level])
            .toArray());
  }

  /** Repeats the number of each level for each of its eigenfunctions. */
  default double[] forEachFunction(double[] byLevel) {
    double[] multiplicities = multiplicities();
    DoubleStream.Builder numbers = DoubleStream.builder();
    for (int level = 0; level < multiplicities.length; level++) {
      for (int member = 0; member < multiplicities[level]; member++) {
        numbers.add(byLevel[level]);
      }
    }
    return numbers.build().toArray();
  }
}
