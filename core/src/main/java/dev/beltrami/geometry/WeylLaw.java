package dev.beltrami.geometry;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Gamma;

/**
 * Weyl's law: a compact manifold has about N(λ) = volume (λ / 4π)^(d/2) / Γ(1 + d/2) eigenfunctions
 * below λ. It estimates what a truncated series leaves out.
 *
 * @param dimension d; at zero, as on a graph, N is the volume at every λ
 * @param volume the manifold's, times the number of components if the field has several
 */
public record WeylLaw(int dimension, double volume) {
  /** The step in log(λ − edge), at which the trapezoid rule is exact to rounding. */
  private static final double STEP = 0.25;

  /** Terms below e to the minus this, relative to the sum, are left out. */
  private static final double CUTOFF = 36;

  /** Beyond this log λ, near overflow, the terms are continued as a geometric series. */
  private static final double LARGEST_LOG = 600;

  /** Well-shaped elements have no eigenvalue this many times the law's. */
  private static final double FAR_ABOVE = 30;

  /** Logarithms of counts that differ by less than this are equal but for rounding. */
  private static final double LOG_ROUNDING = 1e-9;

  /** The number of eigenfunctions below an eigenvalue. */
  public double count(double eigenvalue) {
    return volume
        * Math.pow(eigenvalue / (4 * Math.PI), dimension / 2.0)
        / Gamma.gamma(1 + dimension / 2.0);
  }

  /** The eigenvalue below which there are so many eigenfunctions, or zero if d is. */
  public double eigenvalue(double count) {
    double half = dimension / 2.0;
    return dimension == 0
        ? 0
        : 4 * Math.PI * Math.exp((Gamma.logGamma(1 + half) + Math.log(count / volume)) / half);
  }

  /**
   * The logarithm of Σ Φ(λ) over the eigenfunctions that a scalar spectrum leaves out. Two kinds of
   * level are no part of the law, and are not counted: the constants of components after the first,
   * and the modes of a mesh's slivers, which lie far above where the law puts them. If the
   * manifold's volume is capped, the sum is that of its true {@link Manifold#logVolume}.
   */
  public double logTail(DoubleUnaryOperator logDensity, Spectrum spectrum) {
    double[] eigenvalues = spectrum.eigenvalues();
    double[] sizes = spectrum.multiplicities();
    double limit = FAR_ABOVE * eigenvalue(Arrays.stream(sizes).sum());
    int within = (int) Arrays.stream(eigenvalues).filter(value -> value <= limit).count();
    int levels = within > 0 && eigenvalues[within - 1] > 0 ? within : eigenvalues.length;
    double constants =
        (double) Arrays.stream(eigenvalues).skip(1).filter(value -> value == 0).count();
    double shift = spectrum.curvatureShift();
    DoubleUnaryOperator logShifted = shifted -> logDensity.applyAsDouble(shifted - shift);
    double least = eigenvalues[levels - 1] + shift;
    double logExcess = spectrum.manifold().logVolume() - Math.log(spectrum.manifold().volume());
    if (logExcess > LOG_ROUNDING) {
      // The law is linear in the volume, so count in units of the excess.
      double kept =
          Arrays.stream(spectrum.logMultiplicities())
              .map(logSize -> Math.exp(logSize - logExcess + LOG_ROUNDING))
              .sum();
      return logExcess + logTail(logShifted, kept, least);
    }
    return logTail(logShifted, Arrays.stream(sizes, 0, levels).sum() - constants, least);
  }

  /**
   * The logarithm of Σ Φ(λ) over the eigenfunctions that a series leaves out. It is infinite if
   * that sum diverges.
   *
   * @param logDensity log Φ(λ)
   * @param kept the number of eigenfunctions in the series
   * @param least the law is only asymptotic, so those that it puts below this eigenvalue are moved
   *     up to it
   */
  public double logTail(DoubleUnaryOperator logDensity, double kept, double least) {
    double edge = Math.max(least, eigenvalue(kept));
    double below = count(edge);
    double atEdge = logDensity.applyAsDouble(edge);
    double logSum = below > kept ? Math.log(below - kept) + atEdge : Double.NEGATIVE_INFINITY;
    if (dimension == 0) {
      return logSum;
    }
    // With λ = edge (1 + eᵛ), dN = N(edge) (d/2) (1 + eᵛ)^(d/2 − 1) eᵛ dv.
    double half = dimension / 2.0;
    double logFactor = Math.log(STEP * half * below);
    double previous = Double.NEGATIVE_INFINITY;
    for (double v = -CUTOFF; ; v += STEP) {
      double ratio = 1 + Math.exp(v);
      double term =
          logFactor + (half - 1) * Math.log(ratio) + v + logDensity.applyAsDouble(edge * ratio);
      if (!(term > logSum - CUTOFF) && !(term > previous)) {
        return logSum;
      } else if (v + Math.max(0, Math.log(edge)) > LARGEST_LOG) {
        return logAdd(logSum, term - Math.log(Math.max(0, -Math.expm1(term - previous))));
      }
      logSum = logAdd(logSum, term);
      previous = term;
    }
  }

  private static double logAdd(double one, double other) {
    return Math.max(one, other) + Math.log1p(Math.exp(-Math.abs(one - other)));
  }
}
