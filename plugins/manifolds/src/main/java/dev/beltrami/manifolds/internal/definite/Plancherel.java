package dev.beltrami.manifolds.internal.definite;

import dev.beltrami.Seeds;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;

/**
 * The spectral measure of the heat kernel on n × n positive definite matrices: exp(−t |λ|²) Π λᵢⱼ
 * tanh πλᵢⱼ over the frequencies λ in ℝⁿ, where λᵢⱼ = λᵢ − λⱼ. Without the tanh, it is the law of
 * the eigenvalues of a Gaussian symmetric matrix, which belongs to flat space.
 */
public final class Plancherel {
  private static final int SWEEPS = 40;

  private Plancherel() {}

  /** The logarithm of the mean of Π tanh π|λᵢⱼ| under the flat law, and its derivative in log t. */
  record Mass(double log, double derivative) {}

  /**
   * The product of tanh is Schur's Pfaffian, so de Bruijn's formula makes its mean a Hankel
   * determinant. That is the product of the squared norms of the monic orthogonal polynomials of
   * the degrees n − 2, n − 4, … for the weight N(k; 0, t) × (k / 2) / sinh(k / 2), each over its
   * value for the normal weight alone. They come from Stieltjes's recurrence, in z = k / √t.
   */
  static Mass mass(int n, double time) {
    double root = Math.sqrt(time);
    double step = Math.min(0.7 / root, 1 / (2 + Math.sqrt(n)));
    double end = Math.min((8 * n + 120) / root, 2 * Math.sqrt(n) + 9);
    // At each node z ≥ 0, a polynomial times the root of the node's weight.
    double[] current = new double[(int) (end / step)];
    double[] previous = new double[current.length];
    for (int node = 0; node < current.length; node++) {
      double z = node * step;
      double factor = node == 0 ? 1 : root * z / Math.sinh(root * z / 2);
      current[node] = Math.sqrt(step * factor * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI));
    }
    double logNorm = 0;
    double log = 0;
    double derivative = 0;
    for (int degree = 0; degree <= n - 2; degree++) {
      double length = Math.sqrt(Matrices.dot(current, current));
      logNorm += Math.log(length * length / Math.max(1, degree));
      double meanSquare = 0;
      for (int node = 0; node < current.length; node++) {
        double unit = current[node] / length;
        double raised = node * step * unit;
        meanSquare += raised * raised;
        current[node] = raised - length * previous[node];
        previous[node] = unit;
      }
      if ((n - degree) % 2 == 0) {
        log += logNorm;
        derivative += meanSquare / 2 - degree - 0.5;
      }
    }
    return new Mass(log, derivative);
  }

  /** A symmetric matrix whose components in an orthonormal basis are standard normal. */
  public static DMatrixRMaj normalSymmetric(int n, RandomGenerator random) {
    DMatrixRMaj matrix = Seeds.normal(n, n, random);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        matrix.set(i, j, matrix.get(i, j) / Math.sqrt(2));
        matrix.set(j, i, matrix.get(i, j));
      }
    }
    return matrix;
  }

  /**
   * By rejection from the flat law. At long times nearly all draws would be rejected, so a rejected
   * draw starts a Metropolis chain instead, which moves each frequency and then scales them all.
   */
  static double[] randomFrequency(int n, double time, RandomGenerator random) {
    double deviation = 1 / Math.sqrt(2 * time);
    double[] frequency = Dense.algebra().eigen(normalSymmetric(n, random)).values();
    MatrixRoot.divide(frequency, 1 / deviation);
    double odds = 1;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        odds *= Math.tanh(Math.PI * (frequency[i] - frequency[j]));
      }
    }
    if (random.nextDouble() < odds) {
      return frequency;
    }
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int i = 0; i < n; i++) {
        double[] moved = frequency.clone();
        moved[i] += 2 * deviation / Math.sqrt(n) * random.nextGaussian();
        double gain = logDensity(moved, i, n, time) - logDensity(frequency, i, n, time);
        frequency = gain > -random.nextExponential() ? moved : frequency;
      }
      double logFactor = 1.5 / n * random.nextGaussian();
      double[] scaled = Arrays.stream(frequency).map(part -> part * Math.exp(logFactor)).toArray();
      double gain = n * logFactor;
      for (int i = 0; i < n; i++) {
        gain += logDensity(scaled, i, i, time) - logDensity(frequency, i, i, time);
      }
      frequency = gain > -random.nextExponential() ? scaled : frequency;
    }
    return frequency;
  }

  /** The terms of the log density that hold frequency i, alone or with one of the first so many. */
  private static double logDensity(double[] frequency, int i, int others, double time) {
    double product = 1;
    for (int j = 0; j < others; j++) {
      double gap = frequency[i] - frequency[j];
      product *= j == i ? 1 : gap * Math.tanh(Math.PI * gap);
    }
    return Math.log(product) - time * frequency[i] * frequency[i];
  }
}
