package dev.beltrami.figures.internal.draw;

/**
 * A position or a direction in a picture: x to the right, y downwards, depth towards the viewer.
 */
public record ScreenVector(double x, double y, double depth) {
  public static final ScreenVector ZERO = new ScreenVector(0, 0, 0);

  /** One of many that are stored in turn. */
  public static ScreenVector at(double[] flat, int index) {
    return new ScreenVector(flat[3 * index], flat[3 * index + 1], flat[3 * index + 2]);
  }

  public ScreenVector plus(double factor, ScreenVector other) {
    return new ScreenVector(
        x + factor * other.x, y + factor * other.y, depth + factor * other.depth);
  }

  public ScreenVector times(double factor) {
    return ZERO.plus(factor, this);
  }

  public double dot(ScreenVector other) {
    return x * other.x + y * other.y + depth * other.depth;
  }

  public double length() {
    return Math.sqrt(dot(this));
  }

  /** In the same direction. Zero stays zero. */
  public ScreenVector withLength(double wanted) {
    double length = length();
    return length == 0 ? this : times(wanted / length);
  }
}
