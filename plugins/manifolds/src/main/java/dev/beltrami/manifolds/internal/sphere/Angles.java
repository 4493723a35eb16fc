package dev.beltrami.manifolds.internal.sphere;

/**
 * The spherical coordinates of a unit vector. Level 1 is the longitude. At each higher level k, the
 * first k + 1 coordinates point to (y cos φ, sin φ), with y on the sphere below. An angle that is
 * not determined, as at a pole, is zero.
 */
final class Angles {
  private final double[] cosines;
  private final double[] sines;

  Angles(double[] directions, int point, int dimension) {
    cosines = new double[dimension + 1];
    sines = new double[dimension + 1];
    int start = point * (dimension + 1);
    double below = directions[start];
    for (int level = 1; level <= dimension; level++) {
      double length = Math.hypot(below, directions[start + level]);
      cosines[level] = length == 0 ? 1 : below / length;
      sines[level] = length == 0 ? 0 : directions[start + level] / length;
      below = length;
    }
  }

  double cosine(int level) {
    return cosines[level];
  }

  double sine(int level) {
    return sines[level];
  }
}
