package dev.beltrami.testkit;

import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

/**
 * The tests that every eigensolver must pass. Extend this class, and override {@link #solver}. The
 * problems have a few hundred unknowns, and their spectra are known in closed form.
 */
public abstract class EigensolverContract {
  /** The solver to test. It is called directly, so no cache is involved. */
  protected abstract Eigensolver solver();

  /**
   * The residuals are small when the test computes them itself, with a mass matrix that is not
   * diagonal.
   */
  @Test
  public void residualsMeetTheTolerance() {
    EigenProblem problem = KnownProblem.heldString(300, 1).lowest(12);
    Eigenpairs pairs = solver().solve(problem);
    double[] masses = problem.mass().diagonal();
    for (int pair = 0; pair < pairs.size(); pair++) {
      DMatrixRMaj vector = Matrices.column(pairs.vector(pair));
      double value = pairs.values()[pair];
      double[] stiff = problem.stiffness().multiply(vector).data;
      double[] heavy = problem.mass().multiply(vector).data;
      double squares =
          IntStream.range(0, masses.length)
              .mapToDouble(row -> Math.pow(stiff[row] - value * heavy[row], 2) / masses[row])
              .sum();
      Checks.close(
          Math.sqrt(squares) / (value + problem.spacing()),
          0,
          problem.tolerance(),
          "The residual of pair " + pair,
          "Iterate until ‖Kv − λMv‖ meets problem.tolerance(), and pass the problem itself to Eigenpairs.certify. M is not the identity.");
    }
  }

  /** The eigenvectors are orthonormal, also within a repeated eigenvalue. */
  @Test
  public void vectorsAreOrthonormalInTheMass() {
    EigenProblem problem = KnownProblem.torus(18).lowest(21);
    Eigenpairs pairs = solver().solve(problem);
    DMatrixRMaj vectors =
        Matrices.beside(
            IntStream.range(0, pairs.size())
                .mapToObj(pair -> Matrices.column(pairs.vector(pair)))
                .toList());
    Checks.close(
        CommonOps_DDRM.multTransA(vectors, problem.mass().multiply(vectors), null),
        CommonOps_DDRM.identity(pairs.size()),
        1e-7,
        "VᵀMV",
        "Orthonormalise in the inner product of M, within each repeated eigenvalue too.");
  }

  /**
   * A repeated eigenvalue is found with its whole multiplicity. Here the fifteenth eigenvalue is
   * the second of eight equal ones.
   */
  @Test
  public void repeatedEigenvaluesComeWhole() {
    requireSpectrum(
        KnownProblem.torus(18),
        15,
        "One Krylov sequence finds one vector of each eigenspace. Use blocks, go on to the end of a repeated eigenvalue, and take the count from SparseSolver's countBelow, not from what was found.");
  }

  /** The stiffness matrix may be singular, as it is on a closed ring. */
  @Test
  public void aSingularStiffnessIsSolved() {
    requireSpectrum(
        KnownProblem.rings(300),
        7,
        "A closed manifold has the eigenvalue 0, so K has no inverse. Shift it: K + sM has one for every s > 0.");
  }

  /** The problem may be disconnected, as it is on eleven separate rings. */
  @Test
  public void eachComponentHasItsZero() {
    requireSpectrum(
        KnownProblem.rings(60, 60, 60, 45, 45, 30, 7, 5, 3, 3, 1),
        14,
        "Each component adds a zero eigenvalue, equal components repeat all of theirs, and a row of K may be empty.");
  }

  /** The solver works in any unit, here on strings of length 1e-6 and 1e6. */
  @Test
  public void theUnitOfLengthDoesNotMatter() {
    for (double length : new double[] {1e-6, 1e6}) {
      requireSpectrum(
          KnownProblem.heldString(200, length),
          5,
          "Use no absolute threshold or shift: measure them in problem.spacing().");
    }
  }

  /** The solver works on tiny problems, of one and of nine unknowns. */
  @Test
  public void onePairOrAllCanBeAskedFor() {
    String lesson = "A block or a basis cannot have more vectors than the problem has unknowns.";
    requireSpectrum(KnownProblem.heldString(1, 1), 1, lesson);
    requireSpectrum(KnownProblem.rings(9), 1, lesson);
    requireSpectrum(KnownProblem.rings(9), 9, lesson);
  }

  private void requireSpectrum(KnownProblem known, int count, String lesson) {
    EigenProblem problem = known.lowest(count);
    Eigenpairs pairs;
    try {
      pairs = solver().solve(problem);
    } catch (RuntimeException failure) {
      throw new AssertionError("The solver failed with " + failure + " " + lesson, failure);
    }
    double[] exact = known.eigenvalues();
    double[] values = pairs.values();
    Checks.require(
        values.length >= count,
        "The solver gave " + values.length + " of " + count + " pairs",
        lesson);
    for (int pair = 0; pair < values.length; pair++) {
      Checks.close(
          values[pair],
          exact[pair],
          problem.tolerance() * (exact[pair] + problem.spacing()),
          "Eigenvalue " + pair,
          lesson);
    }
    double bound = pairs.count().bound();
    Checks.require(
        values.length == exact.length
            || !Eigenpairs.areRepeated(
                exact[values.length - 1], exact[values.length], problem.spacing()),
        "The " + values.length + " pairs end inside a repeated eigenvalue",
        lesson);
    Checks.close(
        pairs.count().below(),
        (double) Arrays.stream(exact).filter(value -> value < bound).count(),
        0,
        "The count of eigenvalues below " + bound,
        lesson);
  }
}
