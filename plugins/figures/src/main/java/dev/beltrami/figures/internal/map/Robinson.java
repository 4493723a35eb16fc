package dev.beltrami.figures.internal.map;

/** Robinson's projection, which a table defines at every fifth degree. Cubics join the entries. */
final class Robinson {
  private static final double[] LENGTHS = {
    1, 0.9986, 0.9954, 0.99, 0.9822, 0.973, 0.96, 0.9427, 0.9216, 0.8962, 0.8679, 0.835, 0.7986,
    0.7597, 0.7186, 0.6732, 0.6213, 0.5722, 0.5322
  };
  private static final double[] HEIGHTS = {
    0, 0.062, 0.124, 0.186, 0.248, 0.31, 0.372, 0.434, 0.4958, 0.5571, 0.6176, 0.6769, 0.7346,
    0.7903, 0.8435, 0.8936, 0.9394, 0.9761, 1
  };
  private static final double WIDTH = 0.8487;
  private static final double POLE = 1.3523;

  private Robinson() {}

  static double length(double latitude) {
    return WIDTH * interpolate(LENGTHS, 1, Math.abs(latitude));
  }

  static double height(double latitude) {
    return Math.copySign(POLE * interpolate(HEIGHTS, -1, Math.abs(latitude)), latitude);
  }

  /** The inverse of {@link #height}, by Newton's method from below, as the height is concave. */
  static double latitude(double height) {
    double wanted = Math.min(POLE, Math.abs(height));
    double latitude = 80 * wanted / POLE;
    for (int step = 0; step < 5; step++) {
      double reached = height(latitude);
      latitude =
          Math.min(90, latitude + 1e-5 * (wanted - reached) / (height(latitude + 1e-5) - reached));
    }
    return Math.copySign(latitude, height);
  }

  /** Catmull–Rom, in a table that is even or odd about the equator. */
  private static double interpolate(double[] table, int parity, double latitude) {
    int row = Math.min(table.length - 2, (int) (latitude / 5));
    double t = latitude / 5 - row;
    double before = row == 0 ? parity * table[1] : table[row - 1];
    double from = table[row];
    double to = table[row + 1];
    double after = row + 2 == table.length ? 3 * (to - from) + before : table[row + 2];
    return from
        + t
            / 2
            * (to
                - before
                + t
                    * (2 * before
                        - 5 * from
                        + 4 * to
                        - after
                        + t * (3 * (from - to) + after - before)));
  }
}
