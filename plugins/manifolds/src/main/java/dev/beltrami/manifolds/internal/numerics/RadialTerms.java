package dev.beltrami.manifolds.internal.numerics;

/**
 * One function of a separation s for each time of a mixture: a multiple of the heat kernel, plus a
 * multiple of its derivative in log t. They are numbered from the longest time down.
 */
public interface RadialTerms {

  /** How many of them are above rounding at this separation. */
  int countAt(double separation);

  /** The derivative in s of this order, from 0 to 2, of the first so many. */
  double[] each(int order, double separation, int count);
}
