package dev.beltrami.inference.internal.likelihood;

/** The law of y = f + noise. */
interface AdditiveConditional extends Conditional {
  @Override
  default boolean admits(double y) {
    return Double.isFinite(y);
  }

  @Override
  default double link(double y) {
    return y;
  }

  @Override
  default double mean(double f) {
    return f;
  }
}
