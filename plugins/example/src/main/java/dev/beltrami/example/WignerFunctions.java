package dev.beltrami.example;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The eigenfunctions of {@link Rotations}: real combinations of the entries of Wigner's matrices.
 * With w + iz = c exp(iα) and x + iy = s exp(iβ), they are cᵖ sᵠ Pₙ(c² − s²) times a cosine or sine
 * of pα and one of qβ. Pₙ is Jacobi's polynomial with the indices (q, p), and the level is l = n +
 * (p + q)/2.
 */
record WignerFunctions(int levels) implements Features {
  /** How many functions the levels below this one have. */
  private static int below(int level) {
    return Math.toIntExact(level * (4L * level * level - 1) / 3);
  }

  @Override
  public int size() {
    return below(levels);
  }

  @Override
  public DMatrixRMaj at(Probe probe) {
    if (probe.isGradient()) {
      throw new BeltramiException("The eigenfunctions of SO(3) come without gradients.");
    }
    double[][] points = probe.points().requireOn(new Rotations()).rows();
    DMatrixRMaj values = Matrices.zeros(points.length, size());
    Work.forEach(points.length, row -> fill(points[row], values.data, row * size()));
    return values;
  }

  private void fill(double[] point, double[] values, int offset) {
    double c = Math.hypot(point[3], point[2]);
    double s = Math.hypot(point[0], point[1]);
    double[][] first = waves(c, Math.atan2(point[2], point[3]));
    double[][] second = waves(s, Math.atan2(point[1], point[0]));
    int[] next = IntStream.range(0, levels).map(level -> offset + below(level)).toArray();
    for (int p = 0; p < first.length; p++) {
      for (int q = p % 2; p + q < first.length; q += 2) {
        double[] radial = jacobi(q, p, c * c - s * s, levels - (p + q) / 2);
        for (int n = 0; n < radial.length; n++) {
          for (double one : first[p]) {
            for (double other : second[q]) {
              values[next[n + (p + q) / 2]++] = radial[n] * one * other;
            }
          }
        }
      }
    }
  }

  /** For each p, radiusᵖ times √2 cos(p angle) and √2 sin(p angle); for p = 0, just 1. */
  private double[][] waves(double radius, double angle) {
    double[][] waves = new double[2 * levels - 1][];
    waves[0] = new double[] {1};
    for (int p = 1; p < waves.length; p++) {
      double size = Math.sqrt(2) * Math.pow(radius, p);
      waves[p] = new double[] {size * Math.cos(p * angle), size * Math.sin(p * angle)};
    }
    return waves;
  }

  /** The first polynomials with the indices (a, b), scaled to make the functions orthonormal. */
  private static double[] jacobi(int a, int b, double x, int count) {
    double[] values = new double[count];
    double squaredScale = 1 / new Rotations().volume();
    for (int factor = 1; factor <= b; factor++) {
      squaredScale *= (a + factor) / (double) factor;
    }
    double previous = 0;
    double current = 1;
    for (int n = 0; n < count; n++) {
      double m = 2 * n + a + b;
      values[n] = current * Math.sqrt((m + 1) * squaredScale);
      double next =
          n == 0
              ? (a - b + (m + 2) * x) / 2
              : ((m + 1) * (m * (m + 2) * x + a * a - b * b) * current
                      - 2 * (m + 2) * (n + a) * (n + b) * previous)
                  / (2 * m * (n + 1) * (n + a + b + 1));
      previous = current;
      current = next;
      squaredScale *= (n + 1.0) * (n + a + b + 1) / ((n + a + 1.0) * (n + b + 1));
    }
    return values;
  }
}
