package dev.beltrami.mesh;

/** A vector in space. */
record Vector(double x, double y, double z) {
  static final Vector ZERO = new Vector(0, 0, 0);

  /** The vector at a place in a flat array of them. */
  static Vector at(double[] flat, int index) {
    return new Vector(flat[3 * index], flat[3 * index + 1], flat[3 * index + 2]);
  }

  void store(double[] flat, int index) {
    flat[3 * index] = x;
    flat[3 * index + 1] = y;
    flat[3 * index + 2] = z;
  }

  Vector plus(Vector other) {
    return new Vector(x + other.x, y + other.y, z + other.z);
  }

  Vector minus(Vector other) {
    return new Vector(x - other.x, y - other.y, z - other.z);
  }

  Vector times(double factor) {
    return new Vector(factor * x, factor * y, factor * z);
  }

  double dot(Vector other) {
    return x * other.x + y * other.y + z * other.z;
  }

  Vector cross(Vector other) {
    return new Vector(
        y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  double length() {
    return Math.sqrt(dot(this));
  }

  Vector unit() {
    return times(1 / length());
  }
}
