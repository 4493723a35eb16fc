package dev.beltrami.inference.internal.laplace;

import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Stacks;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseCholesky;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * A problem whose field at the observations is A x + H β, for latent variables x with a sparse
 * precision Q, and the coefficients β of the trend. It holds what all parameters share. A joint
 * vector is x followed by β. Immutable.
 */
public final class LatentSystem {
  final Problem problem;
  final ObservationMatrix observations;
  final SymmetricSparse pattern;
  public final SparseCholesky cholesky;

  /** The matrix H. */
  final DMatrixRMaj design;

  /**
   * Orders and analyses the pattern.
   *
   * @param observations has a row for each observed number of the problem
   * @param pattern the places of Q and of AᵀA, and any others at which covariances will be wanted
   */
  public LatentSystem(Problem problem, ObservationMatrix observations, SymmetricSparse pattern) {
    this.problem = problem;
    this.observations = observations;
    this.pattern = pattern;
    cholesky = SparseCholesky.analyse(pattern);
    design = Stacks.of(problem.data().probes(), problem.design().size(), problem.design()::at);
  }

  /**
   * The posterior at these parameters, or nothing if rounding leaves its precision indefinite.
   *
   * @param warmStart from {@link LaplacePosterior#warmStart} on the same data, or empty
   */
  public Optional<LaplacePosterior> condition(
      Hyperparameters model, SparsePrior prior, double[] warmStart) {
    return new ModeSearch(this, new RowLikelihood(problem, model), prior).run(warmStart);
  }

  /** The number of latent variables. */
  public int size() {
    return pattern.size();
  }

  /** A x + H β. */
  double[] predict(double[] joint) {
    double[] field = observations.multiply(Matrices.column(joint)).data;
    for (int row = 0, terms = design.numCols; row < field.length; row++) {
      for (int term = 0; term < terms; term++) {
        field[row] += design.data[row * terms + term] * joint[size() + term];
      }
    }
    return field;
  }

  /** The transpose of {@link #predict}. */
  double[] gather(double[] byRow) {
    double[] joint =
        Arrays.copyOf(
            observations.multiplyTransposed(Matrices.column(byRow)).data, size() + design.numCols);
    for (int row = 0, terms = design.numCols; row < byRow.length; row++) {
      for (int term = 0; term < terms; term++) {
        joint[size() + term] += design.data[row * terms + term] * byRow[row];
      }
    }
    return joint;
  }

  /** The x of a joint vector, as a column. */
  DMatrixRMaj latent(double[] joint) {
    return Matrices.column(Arrays.copyOf(joint, size()));
  }

  /** Q x, followed by zeros for the flat prior of β. */
  double[] multiply(SparsePrior prior, double[] joint) {
    return Arrays.copyOf(prior.multiply(latent(joint)).data, joint.length);
  }

  static double[] times(double[] one, double[] other) {
    double[] product = new double[one.length];
    Arrays.setAll(product, index -> one[index] * other[index]);
    return product;
  }
}
