package dev.beltrami.inference.internal.model;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.saving.SavedForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The Cholesky factor L of K(Z, Z) + diag(noise), where Z are the observed or the inducing points.
 *
 * <p>If that matrix is singular to rounding, each noise is raised to a small fraction of its own
 * prior variance. The least fraction that works is taken, and reported.
 */
public final class FactoredGram {
  /** The first fraction tried. A fit starts here, so that its objective has no jump. */
  public static final double LEAST_JITTER = 1e-10;

  public static final double MOST_JITTER = 1e-6;

  /** A pivot this far below its diagonal entry has few correct digits. */
  public static final double SINGULAR = 1e-12;

  public final Kernel kernel;
  public final List<Probe> probes;
  public final DMatrixRMaj lower;

  /** The fraction of its prior variance to which a noise was raised. */
  public final double jitter;

  /** The noise of each row as used. */
  public final double[] noise;

  private final boolean[] raised;

  public FactoredGram(Kernel kernel, List<Probe> probes, double[] given, double leastJitter) {
    this.kernel = kernel;
    this.probes = probes;
    DMatrixRMaj matrix = among(kernel);
    double[] prior = Matrices.diagonal(matrix);
    noise = new double[given.length];
    raised = new boolean[given.length];
    double fraction = leastJitter;
    Optional<DMatrixRMaj> factor = factor(matrix, prior, given, fraction);
    while (factor.isEmpty()) {
      fraction = Math.max(LEAST_JITTER, 10 * fraction);
      if (fraction > 2 * MOST_JITTER) {
        throw new BeltramiException(
            "The covariance of "
                + given.length
                + " measurements is not positive definite, even with jitter of "
                + Numbers.brief(MOST_JITTER)
                + " times its diagonal. The kernel is "
                + kernel
                + ". Give the observations more noise.");
      }
      factor = factor(matrix, prior, given, fraction);
    }
    jitter = fraction;
    lower = factor.get();
  }

  private Optional<DMatrixRMaj> factor(
      DMatrixRMaj matrix, double[] prior, double[] given, double fraction) {
    Work.checkInterrupt();
    // A field that is held at zero has no variance of its own to take a fraction of.
    double typical = Arrays.stream(prior).average().orElse(0);
    for (int row = 0; row < prior.length; row++) {
      noise[row] = Math.max(given[row], fraction * (prior[row] > 0 ? prior[row] : typical));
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

  public int size() {
    return noise.length;
  }

  public boolean isRaised(int row) {
    return raised[row];
  }

  /** Describes the jitter, if any noise was raised. */
  public Optional<String> report(String things) {
    int[] rows = IntStream.range(0, size()).filter(this::isRaised).toArray();
    return Arrays.stream(rows).mapToDouble(row -> noise[row]).max().stream()
        .mapToObj(
            most ->
                "For numerical stability, jitter gave %d of %d %s a noise variance of at most %s, which is %s of their prior variance."
                    .formatted(
                        rows.length, size(), things, Numbers.brief(most), Numbers.brief(jitter)))
        .findFirst();
  }

  /** The functions whose whitened values at Z are the columns: k(·, Z) L⁻ᵀ times the matrix. */
  public Features interpolants(DMatrixRMaj whitened) {
    DMatrixRMaj coefficients = Dense.algebra().solve(lower, true, whitened);
    List<Features> terms = new ArrayList<>();
    int next = 0;
    for (Probe own : probes) {
      terms.add(kernel.combine(own, Matrices.rowsOf(coefficients, next, next + own.rows())));
      next += own.rows();
    }
    return Features.sum(whitened.numCols, terms);
  }

  /** A prior variance less what Z explains of it, or zero if rounding could be all that is left. */
  public static double unexplained(double prior, double explained) {
    return prior - explained > 1e-14 * prior ? prior - explained : 0;
  }

  /** A covariance of Z with itself. */
  DMatrixRMaj among(Covariance covariance) {
    return Stacks.between(covariance, probes, probes);
  }

  /** A matrix of so many columns, with the rows of each probe of Z. */
  public DMatrixRMaj stack(int columns, Function<Probe, DMatrixRMaj> rows) {
    return Stacks.of(probes, columns, rows);
  }

  /** L⁻¹ times the covariance between Z and a probe. */
  public DMatrixRMaj whiten(Probe probe) {
    return Dense.algebra()
        .solve(lower, false, stack(probe.rows(), own -> kernel.matrix(own, probe)));
  }

  /**
   * The derivative of the factored matrix, given the kernel's. Jitter follows the prior variance.
   */
  public DMatrixRMaj derivative(Covariance change) {
    DMatrixRMaj derivative = among(change);
    for (int row = 0; row < size(); row++) {
      derivative.set(row, row, derivative.get(row, row) * (raised[row] ? 1 + jitter : 1));
    }
    return derivative;
  }

  /** The fraction of the prior variance with which a saved solution was factorised. */
  public static double savedJitter(SavedForm state) {
    double fraction = state.number("jitter");
    if (!(fraction >= 0 && fraction <= 2 * MOST_JITTER)) {
      throw new BeltramiException("A jitter of " + fraction + " is out of range.");
    }
    return fraction;
  }
}
