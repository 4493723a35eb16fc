package dev.beltrami.manifolds.internal.flat;

import dev.beltrami.geometry.Manifold;
import dev.beltrami.manifolds.internal.product.ProductPart;
import dev.beltrami.manifolds.internal.sphere.RoundSphere;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * One coordinate of a flat manifold: an angle on a circle of this radius or, if the radius is
 * infinite, a position on a line.
 */
public record FlatAxis(double radius) {
  public static final FlatAxis LINE = new FlatAxis(Double.POSITIVE_INFINITY);

  /** Terms smaller than e to the minus this are below rounding. */
  public static final double CUTOFF = 40;

  public boolean isLine() {
    return Double.isInfinite(radius);
  }

  /** The distance that one unit of the coordinate covers. */
  public double unit() {
    return isLine() ? 1 : radius;
  }

  public double length() {
    return 2 * Math.PI * radius;
  }

  /** The shortest signed distance from one coordinate to another. */
  public double gap(double from, double to) {
    double difference = to - from;
    return isLine()
        ? difference
        : radius * (difference - 2 * Math.PI * Math.rint(difference * (0.5 / Math.PI)));
  }

  /** Up to this time, heat that went a whole turn is below rounding. */
  double shortTime() {
    return length() * length() / (4 * CUTOFF);
  }

  /** This axis within a factor of a product. */
  public ProductPart asPart(Manifold product, int factor) {
    return new ProductPart(
        factor, isLine() ? Optional.empty() : Optional.of(new RoundSphere(product, 1, radius)));
  }

  /** Beyond this time, heat is spread evenly round the circle. */
  double evenTime() {
    return CUTOFF * radius * radius;
  }

  /** The terms of the trace, exp(−t n² / radius²), doubled for n > 0. At most 13 at a long time. */
  double[] traceTerms(double time) {
    double[] terms = new double[1 + (int) (radius * Math.sqrt(CUTOFF / time))];
    for (int wave = 0; wave < terms.length; wave++) {
      terms[wave] = (wave == 0 ? 1 : 2) * Math.exp(-time * wave * wave / (radius * radius));
    }
    return terms;
  }

  public double logDiagonal(double time) {
    return time <= shortTime()
        ? -Math.log(4 * Math.PI * time) / 2
        : Math.log(Arrays.stream(traceTerms(time)).sum() / length());
  }

  public double logDiagonalSlope(double time) {
    if (time <= shortTime()) {
      return -0.5;
    }
    double[] terms = traceTerms(time);
    return -time
        * IntStream.range(0, terms.length).mapToDouble(wave -> terms[wave] * wave * wave).sum()
        / (radius * radius * Arrays.stream(terms).sum());
  }

  /** A frequency ω, in radians per distance, such that E cos ωδ is the heat kernel at a gap δ. */
  double randomFrequency(double time, RandomGenerator random) {
    double deviation = 1 / Math.sqrt(2 * time);
    if (isLine()) {
      return deviation * random.nextGaussian();
    }
    double spread = deviation * radius;
    if (spread > 1e6) {
      return Math.rint(spread * random.nextGaussian()) / radius;
    }
    // A Gaussian on the integers, by rejection from a uniform one.
    long reach = (long) (spread * Math.sqrt(2 * CUTOFF));
    while (true) {
      double wave = (double) random.nextLong(-reach, reach + 1);
      if (random.nextDouble() < Math.exp(-wave * wave / (2 * spread * spread))) {
        return wave / radius;
      }
    }
  }
}
