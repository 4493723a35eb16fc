package dev.beltrami.mesh.internal.surface;

/** A vector in space. */
public record Vector3(double x, double y, double z) {
  public static final Vector3 ZERO = new Vector3(0, 0, 0);

  /** The vector at a place in a flat array of them. */
  public static Vector3 at(double[] flat, int index) {
    return new Vector3(flat[3 * index], flat[3 * index + 1], flat[3 * index + 2]);
  }

  /** The normal of a triangle, as long as twice its area. */
  public static Vector3 normal(Vector3 first, Vector3 second, Vector3 third) {
    return second.minus(first).cross(third.minus(first));
  }

  public void store(double[] flat, int index) {
    flat[3 * index] = x;
    flat[3 * index + 1] = y;
    flat[3 * index + 2] = z;
  }

  public Vector3 plus(Vector3 other) {
    return new Vector3(x + other.x, y + other.y, z + other.z);
  }

  public Vector3 minus(Vector3 other) {
    return new Vector3(x - other.x, y - other.y, z - other.z);
  }

  public Vector3 times(double factor) {
    return new Vector3(factor * x, factor * y, factor * z);
  }

  public double dot(Vector3 other) {
    return x * other.x + y * other.y + z * other.z;
  }

  public Vector3 cross(Vector3 other) {
    return new Vector3(
        y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  public double length() {
    return Math.sqrt(dot(this));
  }

  public double distance(Vector3 other) {
    return minus(other).length();
  }

  public Vector3 unit() {
    return times(1 / length());
  }
}
