package dev.beltrami.manifolds.internal.numerics;

/** A number with its derivatives along two directions, and the mixed one: a hyper-dual number. */
public record HyperDual(double value, double first, double second, double mixed) {
  public HyperDual plus(HyperDual other) {
    return new HyperDual(
        value + other.value, first + other.first, second + other.second, mixed + other.mixed);
  }

  public HyperDual plus(double constant) {
    return new HyperDual(value + constant, first, second, mixed);
  }

  public HyperDual minus(HyperDual other) {
    return plus(other.times(-1));
  }

  public HyperDual times(double factor) {
    return new HyperDual(value * factor, first * factor, second * factor, mixed * factor);
  }

  public HyperDual times(HyperDual other) {
    return new HyperDual(
        value * other.value,
        first * other.value + value * other.first,
        second * other.value + value * other.second,
        mixed * other.value + first * other.second + second * other.first + value * other.mixed);
  }

  /** A function of this number, given its value and two derivatives here. */
  public HyperDual through(double function, double slope, double curvature) {
    return new HyperDual(
        function, slope * first, slope * second, slope * mixed + curvature * first * second);
  }

  /** The polynomial c₀ + c₁x + c₂x² of this number. */
  public HyperDual quadratic(double constant, double linear, double square) {
    return through(
        constant + value * (linear + value * square), linear + 2 * value * square, 2 * square);
  }

  public HyperDual exp() {
    double power = Math.exp(value);
    return through(power, power, power);
  }
}
