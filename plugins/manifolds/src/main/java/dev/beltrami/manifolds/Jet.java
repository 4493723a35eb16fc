package dev.beltrami.manifolds;

/** A number with its derivatives along two directions, and the mixed one: a hyper-dual number. */
record Jet(double value, double first, double second, double mixed) {
  Jet plus(Jet other) {
    return new Jet(
        value + other.value, first + other.first, second + other.second, mixed + other.mixed);
  }

  Jet plus(double constant) {
    return new Jet(value + constant, first, second, mixed);
  }

  Jet minus(Jet other) {
    return plus(other.times(-1));
  }

  Jet times(double factor) {
    return new Jet(value * factor, first * factor, second * factor, mixed * factor);
  }

  Jet times(Jet other) {
    return new Jet(
        value * other.value,
        first * other.value + value * other.first,
        second * other.value + value * other.second,
        mixed * other.value + first * other.second + second * other.first + value * other.mixed);
  }

  /** A function of this number, given its value and two derivatives here. */
  Jet through(double function, double slope, double curvature) {
    return new Jet(
        function, slope * first, slope * second, slope * mixed + curvature * first * second);
  }

  /** The polynomial c₀ + c₁x + c₂x² of this number. */
  Jet quadratic(double constant, double linear, double square) {
    return through(
        constant + value * (linear + value * square), linear + 2 * value * square, 2 * square);
  }

  Jet exp() {
    double power = Math.exp(value);
    return through(power, power, power);
  }
}
