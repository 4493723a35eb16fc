package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The measurements through which data reach a posterior, observations or inducing variables, with
 * the Cholesky factor L of their covariance plus noise.
 *
 * <p>If that matrix is singular to rounding, each noise is raised to a small share of its own prior
 * variance. The least share that works is taken, and reported.
 */
final class Anchors {
  /** The first share tried. A fit starts here, so that its objective has no jump. */
  static final double LEAST_JITTER = 1e-10;

  private static final double MOST_JITTER = 1e-6;

  /** A pivot this far below its diagonal entry has few correct digits. */
  private static final double SINGULAR = 1e-12;

  final Kernel kernel;
  final List<Probe> probes;
  final DMatrixRMaj lower;

  /** The share of its prior variance to which a noise was raised. */
  final double jitter;

  /** The noise of each row as used. */
  final double[] noise;

  private final boolean[] raised;

  Anchors(Kernel kernel, List<Probe> probes, double[] given, double leastJitter) {
    this.kernel = kernel;
    this.probes = probes;
    DMatrixRMaj matrix = among(kernel);
    double[] prior = Matrices.diagonal(matrix);
    noise = new double[given.length];
    raised = new boolean[given.length];
    double share = leastJitter;
    Optional<DMatrixRMaj> factor = factor(matrix, prior, given, share);
    while (factor.isEmpty()) {
      share = Math.max(LEAST_JITTER, 10 * share);
      if (share > 2 * MOST_JITTER) {
        throw new BeltramiException(
            "The covariance of "
                + given.length
                + " measurements is not positive definite, even with jitter of "
                + Numbers.brief(MOST_JITTER)
                + " times its diagonal. The kernel is "
                + kernel
                + ". Give the observations more noise.");
      }
      factor = factor(matrix, prior, given, share);
    }
    jitter = share;
    lower = factor.get();
  }

  private Optional<DMatrixRMaj> factor(
      DMatrixRMaj matrix, double[] prior, double[] given, double share) {
    Work.checkInterrupt();
    // A field that is held at zero has no variance of its own to take a share of.
    double typical = Arrays.stream(prior).average().orElse(0);
    for (int row = 0; row < prior.length; row++) {
      noise[row] = Math.max(given[row], share * (prior[row] > 0 ? prior[row] : typical));
      raised[row] = noise[row] > given[row];
      matrix.set(row, row, prior[row] + noise[row]);
    }
    return Dense.algebra()
        .cholesky(matrix)
        .filter(
            factor ->
                IntStream.range(0, prior.length)
                    .allMatch(
                        row ->
                            Math.pow(factor.get(row, row), 2) >= SINGULAR * matrix.get(row, row)));
  }

  int size() {
    return noise.length;
  }

  boolean isRaised(int row) {
    return raised[row];
  }

  /** Describes the jitter, if any noise was raised. */
  Optional<String> report(String things) {
    int[] rows = IntStream.range(0, size()).filter(this::isRaised).toArray();
    return Arrays.stream(rows).mapToDouble(row -> noise[row]).max().stream()
        .mapToObj(
            most ->
                "Added jitter to keep the covariance positive definite: the noise variance of "
                    + rows.length
                    + " of "
                    + size()
                    + " "
                    + things
                    + " was raised to "
                    + Numbers.brief(jitter)
                    + " times their prior variance, at most "
                    + Numbers.brief(most)
                    + ".")
        .findFirst();
  }

  /** A covariance between the anchors and themselves. */
  DMatrixRMaj among(Covariance covariance) {
    return probes.size() == 1
        ? covariance.matrix(probes.get(0), probes.get(0))
        : stack(
            probes.stream().mapToInt(Probe::rows).sum(),
            probe ->
                Matrices.beside(
                    probes.stream().map(other -> covariance.matrix(probe, other)).toList()));
  }

  /** A matrix of so many columns, with the rows of each anchor. */
  DMatrixRMaj stack(int columns, Function<Probe, DMatrixRMaj> rows) {
    if (probes.size() == 1) {
      return rows.apply(probes.get(0));
    }
    DMatrixRMaj all = Matrices.zeros(probes.stream().mapToInt(Probe::rows).sum(), columns);
    int next = 0;
    for (Probe probe : probes) {
      System.arraycopy(rows.apply(probe).data, 0, all.data, next, probe.rows() * columns);
      next += probe.rows() * columns;
    }
    return all;
  }

  /** L⁻¹ times the covariance between the anchors and a probe. */
  DMatrixRMaj whiten(Probe probe) {
    return Dense.algebra()
        .solve(lower, false, stack(probe.rows(), anchor -> kernel.matrix(anchor, probe)));
  }

  /**
   * The derivative of the factored matrix, given the kernel's. Jitter follows the prior variance.
   */
  DMatrixRMaj derivative(Covariance slope) {
    DMatrixRMaj derivative = among(slope);
    for (int row = 0; row < size(); row++) {
      derivative.set(row, row, derivative.get(row, row) * (raised[row] ? 1 + jitter : 1));
    }
    return derivative;
  }
}
