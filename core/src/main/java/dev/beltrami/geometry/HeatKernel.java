package dev.beltrami.geometry;

import dev.beltrami.geometry.internal.spectra.SpectralHeatKernel;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * The capability to evaluate the heat kernel H(t, x, z) = Σ exp(−tλ) f(x) f(z) at every t > 0, on a
 * compact manifold or not. Mixtures of it give kernels without truncation.
 *
 * <p>H spans hundreds of orders of magnitude, so it is handed over in two parts: D(t), the average
 * of H(t, x, x), as a logarithm, and the ratio h(t, x, z) = H(t, x, z) / D(t).
 */
public interface HeatKernel {
  /**
   * The logarithm of D(t). Its decay is read off at t = 1e40 and decides which fields exist, so it
   * must be right at very long times too.
   */
  double logDiagonal(double time);

  /** The derivative of log D in log t. */
  double logDiagonalSlope(double time);

  /** The sum of weight × h(time). Times ascend; weights may be negative. */
  Covariance mixture(double[] times, double[] weights);

  /**
   * The mixture between values, plus any terms f(x) + f(z), which increments do not see. A manifold
   * offers this if it can leave out what would cancel at long times, where h tends to 1.
   */
  default Optional<Covariance> increments(double[] times, double[] weights) {
    return Optional.empty();
  }

  /**
   * On a {@link Factored} manifold, the mixture in which each factor's time is multiplied by a
   * scale of its own. A product offers this if it knows a faster way than one time after another.
   *
   * @param times in ascending order
   * @param scales one for each factor
   */
  default Optional<ScaledMixture> scaledMixture(double[] times, double[] weights, double[] scales) {
    return Optional.empty();
  }

  /** The function h at one time. */
  default Covariance at(double time) {
    return mixture(new double[] {time}, new double[] {1});
  }

  /** The derivative of h in log t. */
  Covariance slope(double time);

  /** One independent random eigenfunction ψ for each time, with E ψ(x) ψ(z) = h(time, x, z). */
  Waves waves(double[] times, RandomGenerator random);

  /** The logarithm of what D(t) would be without truncation, if any is involved. */
  default double logUntruncatedDiagonal(double time) {
    return logDiagonal(time);
  }

  /**
   * The length scale κ at which h, at the time κ²/2, has about the value exp(−½) at this distance.
   * By default it is the distance itself. A space of dimension 0 on which heat spreads much faster
   * overrides this, so that fits start at length scales that suit the data.
   */
  default double lengthScaleFor(double distance) {
    return distance;
  }

  /**
   * A bound on the difference between {@link #at} and the true h, over all pairs of points, if h is
   * only approximated. By default it is exact, and this is 0. Truncation does not count here.
   */
  default double approximationError(double time) {
    return 0;
  }

  /** The manifold's own heat kernel, or else the one of its default levels. */
  static HeatKernel of(Manifold manifold) {
    return manifold
        .capability(HeatKernel.class)
        .or(() -> manifold.capability(DiscreteSpectrum.class).map(SpectralHeatKernel::new))
        .orElseGet(
            () ->
                manifold.require(
                    HeatKernel.class, "A kernel on a manifold with no discrete spectrum"));
  }
}
