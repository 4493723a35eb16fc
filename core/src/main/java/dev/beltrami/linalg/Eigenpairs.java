package dev.beltrami.linalg;

import dev.beltrami.linalg.internal.eigen.BlockVectors;
import dev.beltrami.linalg.internal.eigen.Certifier;
import dev.beltrami.linalg.internal.eigen.SpectrumScale;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;

/**
 * All the eigenpairs of a problem that lie below a bound, with the evidence that they are right and
 * that none is missing. There may be a few more than were asked for. Immutable.
 *
 * <p>Vectors are M-orthonormal. Their signs, and the basis of each repeated eigenvalue, are fixed
 * by a rule, so every solver gives the same vectors to within its tolerance.
 */
public final class Eigenpairs {
  private final String solver;
  private final double[] values;
  private final BlockVectors vectors;
  private final double[] residuals;
  private final Count count;
  private final double spacing;

  /**
   * How many eigenvalues, with multiplicity, lie below a bound. It is found apart from the vectors:
   * by Sylvester's law of inertia it is the number of negative pivots of K − bound × M.
   */
  public record Count(double bound, int below) {}

  Eigenpairs(
      EigenProblem problem,
      String solver,
      double[] values,
      DMatrixRMaj vectors,
      double[] residuals,
      Count count) {
    this(
        solver,
        values,
        BlockVectors.of(vectors),
        residuals,
        count,
        SpectrumScale.spacing(problem, values));
  }

  Eigenpairs(
      String solver,
      double[] values,
      BlockVectors vectors,
      double[] residuals,
      Count count,
      double spacing) {
    this.solver = solver;
    this.values = values;
    this.vectors = vectors;
    this.residuals = residuals;
    this.count = count;
    this.spacing = spacing;
  }

  /**
   * For the authors of solvers: checks a solution against the problem and the count.
   *
   * @param values in ascending order
   * @param vectors M-orthonormal columns; the result takes this matrix over, as it may be huge
   * @throws dev.beltrami.BeltramiException if a pair is missing, inaccurate, or a copy of its
   *     neighbour
   */
  public static Eigenpairs certify(
      EigenProblem problem, String solver, double[] values, DMatrixRMaj vectors, Count count) {
    double[] kept = values.clone();
    double[] residuals = new Certifier(problem, solver, kept, vectors).certify(count);
    return new Eigenpairs(problem, solver, kept, vectors, residuals, count);
  }

  /** The name of the solver that found them, or those of the largest component. */
  public String solver() {
    return solver;
  }

  /** The number of pairs, which equals {@code count().below()}. */
  public int size() {
    return values.length;
  }

  /**
   * The eigenvalues in ascending order. Those below the {@linkplain EigenProblem#resolution
   * resolution} are exactly zero.
   */
  public double[] values() {
    return values.clone();
  }

  /** The length of each vector. */
  public int unknowns() {
    return vectors.unknowns();
  }

  /** A copy of one eigenvector. */
  public double[] vector(int pair) {
    return vectors.vector(Objects.checkIndex(pair, size()));
  }

  /** Copies one entry of each of the first {@code pairs} vectors to a stretch of an array. */
  public void copyRow(int unknown, int pairs, double[] target, int offset) {
    Objects.checkFromToIndex(0, pairs, size());
    vectors.copyRow(unknown, pairs, target, offset);
  }

  /**
   * The pairs whose vectors can be non-zero at an unknown, in ascending order. They are those of
   * its connected component if the problem was {@linkplain LazyEigenpairs solved by component}, and
   * else all.
   */
  public int[] pairsAt(int unknown) {
    return vectors.pairsAt(unknown);
  }

  /** The entries, at an unknown, of the vectors of {@link #pairsAt}. */
  public double[] entriesAt(int unknown) {
    return vectors.entriesAt(unknown);
  }

  /**
   * Linear combinations of the first {@code coefficients.numRows} vectors: a row for each of these
   * unknowns, and a column for each column of the coefficients.
   */
  public DMatrixRMaj combine(int[] unknowns, DMatrixRMaj coefficients) {
    Objects.checkFromToIndex(0, coefficients.numRows, size());
    return vectors.combine(unknowns, coefficients);
  }

  /**
   * For each pair ‖Kv − λMv‖ / (λ + spacing), in the norm of diag(M)⁻¹. It bounds the relative
   * error of λ, which is in fact nearer its square. In a problem that needs extended precision,
   * each row counts only beyond what the rounding of v leaves in it.
   */
  public double[] residuals() {
    return residuals.clone();
  }

  /** The count that checks, in floating point, that no eigenvalue was missed. */
  public Count count() {
    return count;
  }

  /** Whether keeping only the first {@code pairs} would split a repeated eigenvalue. */
  public boolean splitsRepeated(int pairs) {
    return pairs > 0 && pairs < size() && areRepeated(values[pairs - 1], values[pairs], spacing);
  }

  /** Whether two eigenvalues of a problem with this {@link EigenProblem#spacing} count as one. */
  public static boolean areRepeated(double one, double other, double spacing) {
    return Math.abs(one - other) <= 1e-9 * (Math.abs(one) + spacing);
  }

  DMatrixRMaj vectors() {
    return vectors.matrix(size());
  }

  double spacing() {
    return spacing;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d eigenpairs by %s, largest residual %.1e; exactly %d eigenvalues lie below %.6g",
        size(),
        solver,
        Arrays.stream(residuals).max().orElse(0),
        count.below(),
        count.bound());
  }
}
