package dev.beltrami.inference.internal.laplace;

import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.optimize.Derivatives;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The derivatives of a {@link LaplacePosterior}'s evidence, with the part that passes through the
 * mode (Rasmussen and Williams, 2006, §5.5.1). When Q changes by dQ, the evidence changes by
 *
 * <pre>½ (d log det Q − Σᵢⱼ (P⁻¹)ᵢⱼ dQᵢⱼ − tr(leftᵀ dQ right)),</pre>
 *
 * <p>where P⁻¹ is {@link LaplacePosterior#selectedInverse}.
 */
public final class LaplaceGradient {
  /** A row for each latent variable. A column for the mode, and one for each term of the trend. */
  public final DMatrixRMaj left;

  /** The same shape. Its first column is the mode of x. */
  public final DMatrixRMaj right;

  private final LatentSystem system;
  private final RowLikelihood likelihood;
  private final JointFactor factor;
  private final ModeSearch.State mode;
  private final double[] variances;

  /** The derivative of each observation's weight in the field there. */
  private final double[] skews;

  /** What the determinant adds to the evidence as each observation's score rises. */
  private final double[] implicit;

  /** What a parameter of the kernel does. */
  public static final class PriorChange {
    final double derivative;
    final double[] drift;

    /**
     * From the derivative of the evidence, and the vector −Q⁻¹ dQ x at the mode.
     *
     * @param drift that vector's image under A. It serves only the curvature, and may be rough
     */
    public PriorChange(double derivative, double[] drift) {
      this.derivative = derivative;
      this.drift = drift;
    }
  }

  LaplaceGradient(LaplacePosterior posterior) {
    likelihood = posterior.likelihood;
    factor = posterior.factor;
    mode = posterior.mode;
    system = factor.system;
    variances = posterior.variances();
    double[] adjoint = new double[mode.joint.length];
    if (likelihood.isGaussian()) {
      skews = new double[variances.length];
    } else {
      skews = likelihood.weightDerivatives(mode.field, mode.terms);
      double[] pull = new double[variances.length];
      Arrays.setAll(pull, row -> -variances[row] * skews[row] / 2);
      adjoint = factor.solve(system.gather(pull), mode.terms.curvatures, 1e-8);
    }
    implicit = system.predict(adjoint);
    DMatrixRMaj spread =
        Matrices.transpose(
            Dense.algebra().solve(factor.trendFactor, false, Matrices.transpose(factor.absorbed)));
    left = Matrices.beside(List.of(system.latent(Columns.plus(mode.joint, 2, adjoint)), spread));
    right = Matrices.beside(List.of(posterior.mode(), spread));
  }

  /**
   * As {@link Solution#derivatives}. The curvature is the average information (Gilmour, Thompson
   * and Cullis, 1995) of the normal observations that the mode is matched to. Among the parameters
   * of any other likelihood it is the sum of the squares of each observation's derivatives.
   *
   * @param ofKernel is asked for each of the kernel's parameters among them
   */
  public Derivatives derivatives(List<String> parameters, Function<String, PriorChange> ofKernel) {
    int count = parameters.size();
    double[] gradient = new double[count];
    DMatrixRMaj drifts = Matrices.zeros(count, variances.length);
    DMatrixRMaj scores = Matrices.zeros(count, variances.length);
    for (int index = 0; index < count; index++) {
      String name = parameters.get(index);
      int first = index * variances.length;
      if (likelihood.model.isOfKernel(name)) {
        PriorChange change = ofKernel.apply(name);
        gradient[index] = change.derivative;
        System.arraycopy(change.drift, 0, drifts.data, first, variances.length);
      } else if (name.equals(Hyperparameters.MEAN)) {
        double[] levels = system.problem.data().byRow(block -> row -> block.level());
        for (int row = 0; row < levels.length; row++) {
          gradient[index] +=
              levels[row]
                  * (mode.terms.scores[row]
                      - variances[row] * skews[row] / 2
                      - implicit[row] * mode.terms.curvatures[row]);
          // The mean's information has no half.
          drifts.data[first + row] = Math.sqrt(2) * levels[row];
        }
      } else {
        RowLikelihood.Terms change = likelihood.derivatives(name, mode.field, mode.terms);
        for (int row = 0; row < variances.length; row++) {
          double own = change.logDensities[row] - variances[row] * change.weights[row] / 2;
          gradient[index] += own + implicit[row] * change.scores[row];
          if (likelihood.isGaussian()) {
            drifts.data[first + row] = -change.scores[row] / factor.weights[row];
          } else {
            scores.data[first + row] = own;
          }
        }
      }
    }
    DMatrixRMaj curvature = Dense.algebra().multiply(scores, false, scores, true);
    CommonOps_DDRM.addEquals(curvature, 0.5, information(Matrices.transpose(drifts)));
    return new Derivatives(gradient, Optional.of(curvature));
  }

  /** DᵀC⁻¹D, for the covariance C of the observations with the trend integrated out. */
  private DMatrixRMaj information(DMatrixRMaj drifts) {
    DenseAlgebra algebra = Dense.algebra();
    DMatrixRMaj weighted = Columns.weighted(factor.weights, drifts);
    DMatrixRMaj latent = factor.root.solve(system.observations.multiplyTransposed(weighted));
    DMatrixRMaj residuals =
        CommonOps_DDRM.subtract(drifts, system.observations.multiply(latent), null);
    DMatrixRMaj trend =
        Columns.choleskySolve(
            factor.trendFactor, algebra.multiply(factor.unabsorbed, true, weighted, false));
    CommonOps_DDRM.subtractEquals(latent, algebra.multiply(factor.absorbed, trend));
    CommonOps_DDRM.subtractEquals(residuals, algebra.multiply(factor.unabsorbed, trend));
    return JointFactor.energy(factor.prior, factor.weights, latent, residuals);
  }
}
