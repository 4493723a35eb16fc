package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.inference.Likelihood.Support;

/**
 * A coordinate x on a likelihood's support, in which densities are smooth and their tails fall
 * quickly: asinh((y − origin) / scale), log(y / origin), logit y, or a count itself. The count k
 * takes up k ≤ x &lt; k + 1. The axis leaves out zero, which is often likely though far from the
 * bulk.
 */
record SupportAxis(Support support, double origin, double scale) {
  /** Values beyond this, or nearer to zero than its reciprocal, are not resolved. */
  private static final double LARGEST = 1e300;

  boolean isDiscrete() {
    return support == Support.COUNTS || support == Support.BINARY;
  }

  double value(double x) {
    return switch (support) {
      case REAL -> origin + scale * Math.sinh(x);
      case POSITIVE, ZERO_OR_POSITIVE -> origin * Math.exp(x);
      case UNIT_INTERVAL -> Deviances.logistic(x);
      case COUNTS, BINARY -> x;
    };
  }

  /** The coordinate that divides the values up to y from those above it. */
  double after(double y) {
    return switch (support) {
      case REAL -> {
        double size = Math.abs(y - origin) / scale;
        yield Math.copySign(Math.log(size + Math.hypot(1, size)), y - origin);
      }
      case POSITIVE, ZERO_OR_POSITIVE -> Math.log(Math.max(y, 0) / origin);
      case UNIT_INTERVAL -> Math.log(Math.max(y, 0) / Math.max(1 - y, 0));
      case COUNTS, BINARY -> Math.floor(y) + 1;
    };
  }

  /** log dy/dx at a value. */
  double logJacobian(double y) {
    return switch (support) {
      case REAL -> Math.log(Math.hypot(scale, y - origin));
      case POSITIVE, ZERO_OR_POSITIVE -> Math.log(y);
      case UNIT_INTERVAL -> Math.log(y * (1 - y));
      case COUNTS, BINARY -> 0;
    };
  }

  double lowest() {
    return switch (support) {
      case REAL -> -highest();
      case POSITIVE, ZERO_OR_POSITIVE, UNIT_INTERVAL -> Math.max(-700, after(1 / LARGEST));
      case COUNTS, BINARY -> 1;
    };
  }

  double highest() {
    return switch (support) {
      case REAL, POSITIVE, ZERO_OR_POSITIVE -> Math.min(700, after(LARGEST));
      // Beyond this, 1 − y has no digits.
      case UNIT_INTERVAL -> 30;
      case COUNTS -> LARGEST;
      case BINARY -> 2;
    };
  }

  static boolean contains(Support support, double y) {
    return switch (support) {
      case REAL -> Double.isFinite(y);
      case POSITIVE -> y > 0 && Double.isFinite(y);
      case ZERO_OR_POSITIVE -> y >= 0 && Double.isFinite(y);
      case UNIT_INTERVAL -> y > 0 && y < 1;
      case COUNTS -> Deviances.isCount(y);
      case BINARY -> y == 0 || y == 1;
    };
  }
}
