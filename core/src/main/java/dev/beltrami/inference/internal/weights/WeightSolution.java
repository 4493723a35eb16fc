package dev.beltrami.inference.internal.weights;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Expansion;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Coefficients;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Jitter;
import dev.beltrami.inference.internal.model.LatentField;
import dev.beltrami.inference.internal.model.Marginals;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.model.VectorMarginals;
import dev.beltrami.inference.internal.optimize.Derivatives;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Gaussian regression as a linear model f = Φ D w + H β, with standard normal weights w, prior
 * deviations D and flat β. For X = (Φ D, H) the posterior precision is A = diag(I, 0) + XᵀN⁻¹X,
 * which stays well defined where a variance underflows to zero.
 */
final class WeightSolution implements Solution {
  private final DenseAlgebra algebra = Dense.algebra();
  private final Problem problem;
  private final Hyperparameters model;
  private final Moments moments;
  private final Expansion expansion;
  private final double noise;

  /** The number of features, and of features and coefficients together. */
  private final int features;

  private final int size;

  /** D, and then ones. */
  private final double[] deviations;

  /** The sums of products of (X, y − mean, 1) over the rows of shared noise, divided by it. */
  private final DMatrixRMaj shared;

  /** The same over all rows. */
  private final DMatrixRMaj gram;

  private final DMatrixRMaj lower;

  /** L⁻¹ XᵀN⁻¹(y − mean), where LLᵀ = A. */
  private final double[] whitened;

  /** The posterior mean of (w, β). */
  private final double[] weights;

  WeightSolution(Problem problem, Hyperparameters model, Moments moments) {
    this.problem = problem;
    this.model = model;
    this.moments = moments;
    expansion = WeightSpaceMethod.expansionOf(model.kernel());
    noise = Math.max(model.noise(), problem.leastNoise());
    double[] variances = expansion.variances();
    features = variances.length;
    size = features + moments.design().size();
    deviations =
        IntStream.range(0, size + 2)
            .mapToDouble(row -> row < features ? Math.sqrt(variances[row]) : 1)
            .toArray();
    shared = scaled(moments.shared(), 1 / noise);
    gram =
        moments.knownRows() == 0
            ? shared
            : CommonOps_DDRM.add(shared, scaled(moments.known(), 1), null);
    DMatrixRMaj precision = Columns.block(gram, 0, size, 0, size);
    IntStream.range(0, features).forEach(row -> precision.add(row, row, 1));
    lower =
        algebra
            .cholesky(precision)
            .orElseThrow(
                () ->
                    new BeltramiException(
                        "The noise is too small beside the variance of %s for weight-space inference. Raise the noise, or use Inference.exact."
                            .formatted(model.kernel())));
    whitened = algebra.solve(lower, false, Columns.block(gram, 0, size, size, size + 1)).data;
    weights = algebra.solve(lower, true, Matrices.column(whitened)).data;
  }

  private DMatrixRMaj scaled(DMatrixRMaj sums, double factor) {
    DMatrixRMaj scaled = moments.moved(sums, moments.design(), problem.centre(model));
    for (int row = 0, entry = 0; row < deviations.length; row++) {
      for (int column = 0; column < deviations.length; column++, entry++) {
        scaled.data[entry] *= factor * deviations[row] * deviations[column];
      }
    }
    return scaled;
  }

  @Override
  public double logEvidence() {
    double logNoise = moments.knownLogNoise() + moments.sharedRows() * Math.log(noise);
    double constant =
        (moments.sharedRows() + moments.knownRows() - size + features) * Math.log(2 * Math.PI);
    return -(gram.get(size, size) - Matrices.dot(whitened, whitened) + logNoise + constant) / 2
        - Columns.logDiagonal(lower);
  }

  /** The combination of the columns (X, y − mean, 1) that is the residual. */
  private double[] residual() {
    return IntStream.range(0, size + 2)
        .mapToDouble(row -> row < size ? -weights[row] : row == size ? 1 : 0)
        .toArray();
  }

  private static double[] times(DMatrixRMaj matrix, double[] vector) {
    return CommonOps_DDRM.mult(matrix, Matrices.column(vector), null).data;
  }

  /**
   * The curvature is the average information, as in exact inference. Each ∂K α is a combination of
   * the columns, on all rows or on those of shared noise, and P = N⁻¹ − N⁻¹X A⁻¹ XᵀN⁻¹.
   */
  @Override
  public Derivatives derivatives(List<String> parameters) {
    DMatrixRMaj covariance = algebra.inverse(lower);
    double[] residual = residual();
    int count = parameters.size();
    double[] gradient = new double[count];
    double[][] combinations = new double[count][size + 2];
    double[][] products = new double[count][];
    for (int index = 0; index < count; index++) {
      String name = parameters.get(index);
      if (name.equals(Hyperparameters.MEAN)) {
        gradient[index] = times(gram, residual)[size + 1];
        combinations[index][size + 1] = Math.sqrt(2);
      } else if (!name.equals(Hyperparameters.NOISE)) {
        double[] inLogVariance = expansion.logSlopes(name);
        for (int row = 0; row < features; row++) {
          gradient[index] +=
              inLogVariance[row] * (weights[row] * weights[row] + covariance.get(row, row) - 1) / 2;
          combinations[index][row] = inLogVariance[row] * weights[row];
        }
      } else if (noise == model.noise()) {
        // Half of (the expected sum of squared errors over the noise, less the number of rows).
        gradient[index] =
            (Matrices.dot(residual, times(shared, residual))
                    + Matrices.dot(covariance.data, Columns.leading(shared, size).data)
                    - moments.sharedRows())
                / 2;
        combinations[index] = residual;
      }
      products[index] =
          times(name.equals(Hyperparameters.NOISE) ? shared : gram, combinations[index]);
    }
    DMatrixRMaj explained = Matrices.zeros(size, count);
    Arrays.setAll(explained.data, entry -> products[entry % count][entry / count]);
    DMatrixRMaj curvature = algebra.gram(algebra.solve(lower, false, explained));
    int ofNoise = parameters.indexOf(Hyperparameters.NOISE);
    Arrays.setAll(
        curvature.data,
        entry -> {
          int one = entry % count == ofNoise ? ofNoise : entry / count;
          int other = entry / count + entry % count - one;
          return (Matrices.dot(products[one], combinations[other]) - curvature.data[entry]) / 2;
        });
    return new Derivatives(gradient, Optional.of(curvature));
  }

  private WeightField weightField() {
    return new WeightField(
        expansion.basis(),
        Arrays.copyOf(deviations, features),
        Arrays.copyOf(weights, features),
        Columns.leading(lower, features));
  }

  @Override
  public LatentField conditionalField() {
    return weightField();
  }

  @Override
  public Coefficients coefficients() {
    return Coefficients.ofJoint(
        weights, lower, features, problem.centre(model) - model.mean(), weightField()::functions);
  }

  @Override
  public Marginals leaveOneOut() {
    return Marginals.cavities(
        field(problem.design()),
        probe -> new double[probe.rows()],
        model.mean(),
        problem.data(),
        this::laws);
  }

  @Override
  public VectorMarginals leaveVectorsOut() {
    return VectorMarginals.cavities(conditionalField(), problem.data(), this::laws);
  }

  private IntFunction<Conditional> laws(Block block) {
    return block.laws(model, block.noise == null ? noise : moments.raisedNoise());
  }

  @Override
  public Optional<Jitter> jitter() {
    if (noise > model.noise() && moments.sharedRows() > 0) {
      double squares = noise * Matrices.dot(residual(), times(shared, residual()));
      return Optional.of(
          Jitter.ofNoise(noise, Math.sqrt(Math.max(0, squares) / moments.sharedRows())));
    }
    return moments.raisedNoise() > 0
        ? Optional.of(Jitter.ofNoise(moments.raisedNoise(), 0))
        : Optional.empty();
  }

  @Override
  public SavedForm state() {
    return SavedForm.of("state")
        .with("moments", SavedMoments.write(moments))
        .with("fingerprint", BasisFingerprint.of(model.kernel()));
  }
}
