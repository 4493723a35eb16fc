package dev.beltrami.manifolds.internal.flat;

import java.util.Arrays;

/**
 * The heat kernel of one axis at one time, scaled to 1 at zero: one multiple of it, plus another of
 * its derivative in log t. On a circle this is Jacobi's theta function: a periodic sum of Gaussians
 * at short times, and a Fourier series at long ones.
 */
public final class Theta {

  /** A Gaussian of a larger exponent is below rounding, and so are its derivatives. */
  static final double NEGLIGIBLE = FlatAxis.CUTOFF + 5;

  private final FlatAxis axis;
  private final double time;
  private final double plain;
  private final double sloped;

  /** The Fourier coefficients, or none at a short time. */
  final double[] coefficients;

  public Theta(FlatAxis axis, double time, double plain, double sloped) {
    this.axis = axis;
    this.time = time;
    this.plain = plain;
    this.sloped = sloped;
    if (time <= axis.shortTime()) {
      coefficients = new double[0];
      return;
    }
    double[] terms = axis.traceTerms(time);
    double trace = Arrays.stream(terms).sum();
    double mean = sloped == 0 ? 0 : axis.logDiagonalSlope(time);
    Arrays.setAll(
        terms,
        wave ->
            terms[wave]
                / trace
                * (plain - sloped * (time * Math.pow(wave / axis.radius(), 2) + mean)));
    coefficients = terms;
  }

  /** The cosines and sines of the multiples of one gap, which all times share. */
  public static final class Multiples {
    public final double[] cosines;
    public final double[] sines;

    public Multiples(int count) {
      cosines = new double[count];
      sines = new double[count];
    }

    public void set(double cosine, double sine, boolean withSines) {
      fill(cosines, 1, cosine, cosine);
      if (withSines) {
        fill(sines, 0, sine, cosine);
      }
    }

    /** By Chebyshev's recurrence. */
    private static void fill(double[] multiples, double first, double second, double cosine) {
      double current = first;
      double next = second;
      for (int wave = 0; wave < multiples.length; wave++) {
        multiples[wave] = current;
        double after = 2 * cosine * next - current;
        current = next;
        next = after;
      }
    }
  }

  /** The value at a gap. */
  public double at(double gap) {
    Multiples multiples = new Multiples(coefficients.length);
    multiples.set(Math.cos(gap / axis.radius()), 0, false);
    double[] jet = new double[3];
    evaluate(gap, multiples, false, jet);
    return jet[0];
  }

  /** Whether this is a multiple of a sum of Gaussians. */
  boolean isGaussian() {
    return coefficients.length == 0 && sloped == 0;
  }

  /**
   * Multiplies each factor × exp(−exponent) by the value between a coordinate and one of the
   * others, so that a product of {@linkplain #isGaussian Gaussians} takes one exponential.
   */
  void multiply(double own, double[] others, int count, double[] factors, double[] exponents) {
    double rate = 0.25 / time;
    double length = axis.length();
    for (int other = 0; other < count; other++) {
      double gap = Math.abs(axis.gap(others[other], own));
      double near = rate * gap * gap;
      double far = rate * (length - gap) * (length - gap);
      exponents[other] += near;
      factors[other] *= far < NEGLIGIBLE ? plain * (1 + Math.exp(near - far)) : plain;
    }
  }

  /** Sets the value and, if asked, the first two derivatives, at a gap of at most half a turn. */
  void evaluate(double gap, Multiples multiples, boolean derivatives, double[] jet) {
    double value = 0;
    for (int wave = 0; wave < coefficients.length; wave++) {
      value += coefficients[wave] * multiples.cosines[wave];
    }
    jet[0] = value;
    jet[1] = 0;
    jet[2] = 0;
    if (coefficients.length == 0) {
      addGaussian(gap, jet);
      if (!axis.isLine()) {
        addGaussian(gap - Math.copySign(axis.length(), gap), jet);
      }
    } else if (derivatives) {
      double step = 1 / axis.radius();
      for (int wave = 1; wave < coefficients.length; wave++) {
        double term = coefficients[wave] * wave * step;
        jet[1] -= term * multiples.sines[wave];
        jet[2] -= term * wave * step * multiples.cosines[wave];
      }
    }
  }

  /** With a = gap² / 4t the Gaussian is e⁻ᵃ, and its derivative in log t is a e⁻ᵃ. */
  private void addGaussian(double gap, double[] jet) {
    double rate = 0.5 / time;
    double a = gap * gap * rate / 2;
    if (a < NEGLIGIBLE) {
      double gaussian = Math.exp(-a);
      jet[0] += gaussian * (plain + sloped * a);
      jet[1] += gaussian * gap * rate * (sloped * (1 - a) - plain);
      jet[2] += gaussian * rate * (plain * (2 * a - 1) + sloped * (1 - 5 * a + 2 * a * a));
    }
  }
}
