package dev.beltrami.fractional.internal.evaluation;

import dev.beltrami.covariance.Expansion;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;

/**
 * One way to compute a family's fields on a manifold, at unit variance. It holds what every Hurst
 * index shares. For a pinned family all is before pinning, and a covariance is right up to terms
 * f(x) + f(z).
 */
public interface Evaluation {
  /** Fails unless the field exists. */
  void requireExistence(double hurst);

  /** The least upper bound of the indices at which it does. */
  double hurstLimit();

  /** The covariance, or its derivative in log α. */
  Covariance covariance(double hurst, boolean sloped);

  /** Functions whose products average to the covariance. The seed alone decides which they are. */
  Features features(double hurst, int count, long seed);

  /** A sample path for each seed. */
  Features paths(double hurst, long[] seeds, OptionalInt features);

  default Optional<Expansion> expansion(
      double hurst, double variance, UnaryOperator<Features> pin) {
    return Optional.empty();
  }

  default double droppedVariance(double hurst) {
    return 0;
  }

  default double approximationError(double hurst) {
    return 0;
  }

  default double smoothBelow() {
    return 0;
  }
}
