package dev.beltrami.eigensolvers.internal.slicing;

/**
 * An interval of the spectrum.
 *
 * @param first how many eigenvalues lie below it
 * @param count how many lie in it
 */
record Slice(double lower, double upper, int first, int count) {
  /** The lowest slice has no lower end: rounding may put a zero eigenvalue below zero. */
  boolean contains(double value) {
    return (first == 0 || value >= lower) && value < upper;
  }
}
