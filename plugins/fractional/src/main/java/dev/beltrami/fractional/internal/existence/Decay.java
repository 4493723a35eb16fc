package dev.beltrami.fractional.internal.existence;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import java.util.Arrays;
import java.util.Optional;

/**
 * How the heat kernel falls at long times, which decides which fields exist. It is measured through
 * a manifold's capabilities.
 *
 * @param power p such that H(t, x, x) falls as t⁻ᵖ: infinite if the bottom of the spectrum is
 *     positive, and zero if it is an eigenvalue
 * @param incrementPower the same for H(t, x, x) − 2H(t, x, z) + H(t, z, z)
 */
public record Decay(double power, double incrementPower) {
  /** A time by which heat has crossed any manifold that is not infinite. */
  public static final double LONG_TIME = 1e40;

  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Decay EXPONENTIAL = new Decay(INFINITY, INFINITY);
  private static final Decay CLOSED = new Decay(0, INFINITY);
  private static final Decay DISCONNECTED = new Decay(0, 0);

  static Decay of(Manifold manifold) {
    return ofElements(manifold).orElseGet(() -> of(manifold, HeatKernel.of(manifold)));
  }

  private static Optional<Decay> ofElements(Manifold manifold) {
    return manifold
        .capability(FiniteElements.class)
        .map(elements -> of(elements.floatingComponents()))
        .map(decay -> decay.isClosed() && hasUnequalMasses(manifold) ? DISCONNECTED : decay);
  }

  /**
   * In dimension 0 every point has the volume 1, so a basis function is the root of its mass there.
   * Their sum has the eigenvalue zero, and is constant only if the masses are equal.
   */
  static boolean hasUnequalMasses(Manifold manifold) {
    return manifold.dimension() == 0
        && manifold
            .capability(FiniteElements.class)
            .map(elements -> Arrays.stream(elements.mass().diagonal()).summaryStatistics())
            .filter(masses -> masses.getMax() > (1 + 1e-12) * masses.getMin())
            .isPresent();
  }

  /**
   * Two points that heat can still tell apart in the end have increments that decay no faster than
   * H.
   */
  private static Decay of(Manifold manifold, HeatKernel heat) {
    double last = heat.logDiagonal(LONG_TIME);
    double measured = heat.logDiagonal(LONG_TIME / Math.E) - last;
    if (last == -INFINITY || measured > 1e6) {
      return EXPONENTIAL;
    } else if (!(measured > -1e-6)) {
      throw new BeltramiException(
          "The heat kernel of "
              + manifold
              + " must not grow with time, but its logarithm changes by "
              + -measured
              + " just before t = 1e40. Check the manifold's HeatKernel.logDiagonal.");
    }
    double power = Math.rint(Math.abs(measured) * 1e6) / 1e6;
    Probe some = Probe.values(manifold.randomPoints(16, 0));
    // Random points may miss the few vertices at which a factor stays uneven.
    boolean even =
        Arrays.stream(heat.at(LONG_TIME).matrix(some, some).data)
                .allMatch(ratio -> Math.abs(ratio - 1) < 1e-3)
            && Pinning.withFactors(manifold)
                .flatMap(part -> ofElements(part).stream())
                .noneMatch(Decay::isDisconnected);
    if (power > 0) {
      return new Decay(power, even ? power + 1 : power);
    }
    // In the end the trace counts the zero eigenvalues.
    return even && Math.abs(last + manifold.logVolume()) < 0.1 ? CLOSED : DISCONNECTED;
  }

  private static Decay of(int[] floatingComponents) {
    if (Arrays.stream(floatingComponents).allMatch(component -> component < 0)) {
      return EXPONENTIAL;
    }
    return Arrays.stream(floatingComponents).allMatch(component -> component == 0)
        ? CLOSED
        : DISCONNECTED;
  }

  /** Whether zero is an eigenvalue of a connected manifold. */
  boolean isClosed() {
    return equals(CLOSED);
  }

  /** Whether zero has an eigenfunction that is not constant, as with several components. */
  boolean isDisconnected() {
    return equals(DISCONNECTED);
  }
}
