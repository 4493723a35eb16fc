package dev.beltrami.eigensolvers.internal.slicing;

/**
 * An interval of the spectrum.
 *
 * @param first how many eigenvalues lie below it
 * @param count how many lie in it
 */
record Slice(double lower, double upper, int first, int count) {
  /** The lowest slice reaches below zero, where rounding may put a zero eigenvalue. */
  boolean contains(double value) {
    return value >= (first == 0 ? -upper : lower) && value < upper;
  }
}
