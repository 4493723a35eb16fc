package dev.beltrami.figures.internal.surface;

import dev.beltrami.figures.internal.draw.ScreenVector;

/** The light on one projected triangle, from normals that are interpolated between its corners. */
record Lighting(ScreenVector a, ScreenVector b, ScreenVector c) {
  /** From the upper left and in front. */
  private static final ScreenVector LIGHT = new ScreenVector(-0.4, -0.55, 0.75).withLength(1);

  private static final ScreenVector HIGHLIGHT =
      LIGHT.plus(1, new ScreenVector(0, 0, 1)).withLength(1);

  /**
   * A face keeps its own normal at a vertex whose normal is further off than this cosine: a crease.
   */
  private static final double CREASE = 0.7;

  /** For the side of a face that is seen. The triangle's nodes begin at {@code start}. */
  static Lighting of(double[] projected, double[] nodeNormals, int[] triangles, int start) {
    ScreenVector face = normal(projected, triangles, start);
    ScreenVector seen = face.withLength(Math.signum(face.depth()));
    return new Lighting(
        corner(seen, ScreenVector.at(nodeNormals, triangles[start])),
        corner(seen, ScreenVector.at(nodeNormals, triangles[start + 1])),
        corner(seen, ScreenVector.at(nodeNormals, triangles[start + 2])));
  }

  private static ScreenVector corner(ScreenVector face, ScreenVector node) {
    double cosine = node.dot(face);
    return cosine >= CREASE ? node : cosine <= -CREASE ? node.times(-1) : face;
  }

  private static ScreenVector normal(double[] projected, int[] triangles, int start) {
    ScreenVector first = ScreenVector.at(projected, triangles[start]);
    ScreenVector one = ScreenVector.at(projected, triangles[start + 1]).plus(-1, first);
    ScreenVector other = ScreenVector.at(projected, triangles[start + 2]).plus(-1, first);
    return new ScreenVector(
        one.y() * other.depth() - one.depth() * other.y(),
        one.depth() * other.x() - one.x() * other.depth(),
        one.x() * other.y() - one.y() * other.x());
  }

  /**
   * Unit normals. They are sums by area, with each face turned to agree with the sum so far, so
   * faces need not be oriented alike.
   */
  static double[] nodeNormals(double[] projected, int[] triangles) {
    double[] sums = new double[projected.length];
    for (int start = 0; start < triangles.length; start += 3) {
      ScreenVector normal = normal(projected, triangles, start);
      for (int corner = start; corner < start + 3; corner++) {
        ScreenVector sum = ScreenVector.at(sums, triangles[corner]);
        store(sum.plus(sum.dot(normal) < 0 ? -1 : 1, normal), sums, triangles[corner]);
      }
    }
    for (int node = 0; node < sums.length / 3; node++) {
      store(ScreenVector.at(sums, node).withLength(1), sums, node);
    }
    return sums;
  }

  private static void store(ScreenVector vector, double[] flat, int index) {
    flat[3 * index] = vector.x();
    flat[3 * index + 1] = vector.y();
    flat[3 * index + 2] = vector.depth();
  }

  /**
   * A colour at the point with these barycentric weights. The light is mostly ambient, so that
   * colours can still be read against the bar.
   */
  int shade(int colour, double first, double second, double third) {
    ScreenVector normal = a.times(first).plus(second, b).plus(third, c);
    double inverse = 1 / normal.length();
    double light =
        0.5 + inverse * (0.4 * Math.max(0, normal.dot(LIGHT)) + 0.14 * Math.max(0, normal.depth()));
    double gloss = inverse * Math.max(0, normal.dot(HIGHLIGHT));
    for (int squaring = 0; squaring < 5; squaring++) {
      gloss *= gloss;
    }
    int shaded = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      double channel = (colour >> shift & 0xff) * light;
      shaded |= Math.min(255, (int) (channel + 0.1 * gloss * (255 - channel))) << shift;
    }
    return shaded;
  }
}
