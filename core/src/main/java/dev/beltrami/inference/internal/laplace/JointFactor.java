package dev.beltrami.inference.internal.laplace;

import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseCholesky;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/**
 * The precision of x and β together, given a weight W for each observation, factored. The sparse
 * block is P = Q + AᵀWA. The dense rows of β are eliminated after it, so they cause no fill.
 */
final class JointFactor {
  /** Conjugate gradients stop after so many steps. */
  private static final int MOST_STEPS = 50;

  final LatentSystem system;
  final SparsePrior prior;
  final double[] weights;
  final SparseCholesky.Root root;

  /** B = P⁻¹AᵀWH: the mean of x falls by B times any rise in β. */
  final DMatrixRMaj absorbed;

  /** H − AB. */
  final DMatrixRMaj unabsorbed;

  /** The Cholesky factor of the precision of β. */
  final DMatrixRMaj trendFactor;

  private JointFactor(
      LatentSystem system,
      SparsePrior prior,
      double[] weights,
      SparseCholesky.Root root,
      DMatrixRMaj absorbed,
      DMatrixRMaj unabsorbed,
      DMatrixRMaj trendFactor) {
    this.system = system;
    this.prior = prior;
    this.weights = weights;
    this.root = root;
    this.absorbed = absorbed;
    this.unabsorbed = unabsorbed;
    this.trendFactor = trendFactor;
  }

  /** Negative curvatures get no weight. Nothing is returned if the matrix is not definite. */
  static Optional<JointFactor> of(LatentSystem system, SparsePrior prior, double[] curvatures) {
    double[] weights = Arrays.stream(curvatures).map(each -> Math.max(0, each)).toArray();
    double[] entries = prior.entries();
    system.observations.addGram(weights, system.pattern, entries);
    if (MatrixFeatures_DDRM.hasUncountable(Matrices.column(entries))) {
      return Optional.empty();
    }
    return system
        .cholesky
        .factor(system.pattern.withValues(entries))
        .flatMap(root -> withTrend(system, prior, weights, root));
  }

  private static Optional<JointFactor> withTrend(
      LatentSystem system, SparsePrior prior, double[] weights, SparseCholesky.Root root) {
    DMatrixRMaj loads =
        system.observations.multiplyTransposed(Columns.weighted(weights, system.design));
    DMatrixRMaj absorbed = loads.numCols == 0 ? loads : root.solve(loads);
    DMatrixRMaj unabsorbed =
        CommonOps_DDRM.subtract(system.design, system.observations.multiply(absorbed), null);
    return Dense.algebra()
        .cholesky(energy(prior, weights, absorbed, unabsorbed))
        .map(lower -> new JointFactor(system, prior, weights, root, absorbed, unabsorbed, lower));
  }

  /** XᵀQX + RᵀWR. A Schur complement in this form is a sum, in which nothing cancels. */
  static DMatrixRMaj energy(
      SparsePrior prior, double[] weights, DMatrixRMaj latent, DMatrixRMaj residuals) {
    DenseAlgebra algebra = Dense.algebra();
    return latent.numCols == 0
        ? Matrices.zeros(0, 0)
        : Matrices.symmetrize(
            CommonOps_DDRM.add(
                algebra.multiply(latent, true, prior.multiply(latent), false),
                algebra.multiply(residuals, true, Columns.weighted(weights, residuals), false),
                null));
  }

  double logDeterminant() {
    return root.logDeterminant() + 2 * Columns.logDiagonal(trendFactor);
  }

  /** The inverse times a joint vector. */
  double[] solve(double[] right) {
    int size = system.size();
    DMatrixRMaj top = system.latent(right);
    DMatrixRMaj latent = root.solve(top);
    if (right.length == size) {
      return latent.data;
    }
    DMatrixRMaj rest = Matrices.column(Arrays.copyOfRange(right, size, right.length));
    CommonOps_DDRM.multAddTransA(-1, absorbed, top, rest);
    DMatrixRMaj coefficients = Columns.choleskySolve(trendFactor, rest);
    CommonOps_DDRM.multAdd(-1, absorbed, coefficients, latent);
    double[] joint = Arrays.copyOf(latent.data, right.length);
    System.arraycopy(coefficients.data, 0, joint, size, coefficients.numRows);
    return joint;
  }

  /**
   * The same for the precision with other weights, which may be negative, by conjugate gradients
   * with this factor as the preconditioner. They stop at a direction of negative curvature.
   *
   * @param tolerance the relative error allowed
   */
  double[] solve(double[] right, double[] curvatures, double tolerance) {
    double[] direction = solve(right);
    if (Arrays.equals(curvatures, weights)) {
      return direction;
    }
    double[] solution = new double[right.length];
    double[] residual = right;
    double square = Matrices.dot(residual, direction);
    double enough = tolerance * tolerance * square;
    for (int step = 0; step < MOST_STEPS && square > enough; step++) {
      double[] image =
          Columns.plus(
              system.multiply(prior, direction),
              1,
              system.gather(LatentSystem.times(curvatures, system.predict(direction))));
      double curvature = Matrices.dot(direction, image);
      if (!(curvature > 0)) {
        return step == 0 ? direction : solution;
      }
      solution = Columns.plus(solution, square / curvature, direction);
      residual = Columns.plus(residual, -square / curvature, image);
      double[] preconditioned = solve(residual);
      double next = Matrices.dot(residual, preconditioned);
      direction = Columns.plus(preconditioned, next / square, direction);
      square = next;
    }
    return solution;
  }
}
