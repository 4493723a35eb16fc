package dev.beltrami.figures;

/**
 * A position or a direction in a picture: x to the right, y downwards, depth towards the viewer.
 */
record Vector(double x, double y, double depth) {
  static final Vector ZERO = new Vector(0, 0, 0);

  /** One of many that are stored in turn. */
  static Vector at(double[] flat, int index) {
    return new Vector(flat[3 * index], flat[3 * index + 1], flat[3 * index + 2]);
  }

  Vector plus(double factor, Vector other) {
    return new Vector(x + factor * other.x, y + factor * other.y, depth + factor * other.depth);
  }

  Vector times(double factor) {
    return ZERO.plus(factor, this);
  }

  double dot(Vector other) {
    return x * other.x + y * other.y + depth * other.depth;
  }

  double length() {
    return Math.sqrt(dot(this));
  }

  /** In the same direction. Zero stays zero. */
  Vector withLength(double wanted) {
    double length = length();
    return length == 0 ? this : times(wanted / length);
  }
}
