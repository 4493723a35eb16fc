package dev.beltrami.inference.internal.variational;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.inference.internal.likelihood.Expectation;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The gradient of an {@link Elbo} in the parameters and in the places of the inducing points, with
 * the distribution q {@linkplain InducingDistribution#carried carried} along. At the best q it is
 * the gradient of the collapsed bound. On a mini-batch it is far less noisy than with the whitened
 * q held still, which would move the whole fitted field (Adam, Chang, Khan and Solin, 2021).
 *
 * <p>It is worked backwards by hand: from the bound to A = L⁻¹K_ux, to K_ux and K_uu, and from
 * those to whatever they depend on.
 */
final class ElboGradient {
  /** In the logarithm of each parameter; for the mean, in the mean itself. */
  final double[] inParameters;

  /** In the frame components of each inducing point in turn. Empty unless asked for. */
  final double[] inPoints;

  private final DenseAlgebra algebra = Dense.algebra();
  private final Elbo elbo;
  private final Elbo.State state;
  private final List<String> names;
  private final Map<String, Covariance> changes = new HashMap<>();
  private final Probe inducing;
  private final double[] spacings;

  /** The sum of (∂bound/∂A) Aᵀ, through which L enters. */
  private final DMatrixRMaj throughFactor;

  /** The derivative of the bound in the mean of q. */
  private final DMatrixRMaj inMeanOfQ;

  /**
   * Spacings ask for the gradient in the inducing points.
   *
   * @param spacings the typical distance between inducing points along each frame vector, or none
   */
  ElboGradient(Elbo elbo, Elbo.State state, List<String> names, double[] spacings) {
    this.elbo = elbo;
    this.state = state;
    this.names = names;
    this.spacings = spacings;
    inducing = elbo.gram.probes.get(0);
    inParameters = new double[names.size()];
    inPoints = new double[inducing.points().size() * spacings.length];
    throughFactor = new DMatrixRMaj(inducing.rows(), inducing.rows());
    inMeanOfQ =
        Matrices.column(
            IntStream.range(0, elbo.prior.length)
                .mapToDouble(row -> -elbo.prior[row] * state.q.mean[row])
                .toArray());
    names.stream()
        .filter(elbo.model::isOfKernel)
        .forEach(name -> changes.put(name, elbo.model.kernel().slope(name)));
    elbo.forEachBatch(this::addBatch);
    DMatrixRMaj inCarrying = inCarrying();
    CommonOps_DDRM.subtractEquals(throughFactor, inCarrying);
    DMatrixRMaj inCovariance = addInducingCovariance();
    if (inPoints.length > 0) {
      // A point is both arguments of K_uu, and carrying q leaves its evidence where it was.
      add(
          inPoints,
          inPoints(
              CommonOps_DDRM.add(2, inCovariance, -1, unwhitened(inCarrying), null), inducing));
    }
  }

  /**
   * The C for which the bound changes by tr(XᵀC) when q is carried by the map I + X. It is zero at
   * the best q.
   */
  private DMatrixRMaj inCarrying() {

    DMatrixRMaj covariance = algebra.inverse(state.q.lower);
    DMatrixRMaj mean = Matrices.column(state.q.mean);

    // The bound's derivative in the covariance is half of this difference of precisions.
    DMatrixRMaj both = algebra.multiply(state.excessPrecision(), covariance);
    CommonOps_DDRM.multAddTransB(inMeanOfQ, mean, both);
    DMatrixRMaj change = CommonOps_DDRM.subtract(algebra.multiply(covariance, both), both, null);
    CommonOps_DDRM.multAddTransB(mean, algebra.multiply(covariance, inMeanOfQ), change);
    return Columns.leading(change, inducing.rows());
  }

  /** L⁻ᵀ × matrix × L⁻¹. */
  private DMatrixRMaj unwhitened(DMatrixRMaj matrix) {
    DMatrixRMaj lower = elbo.gram.lower;
    return algebra.solve(
        lower, true, Matrices.transpose(algebra.solve(lower, true, Matrices.transpose(matrix))));
  }

  /**
   * With S the covariance of q, ∂bound/∂A = mean × inMeanᵀ + 2 (S − I) A diag(inVariance). The I
   * comes from the remainder, and is left out where there is none.
   */
  private Runnable addBatch(Elbo.Batch batch) {
    Probe probe = batch.block.probe;
    List<Expectation> terms =
        IntStream.range(0, probe.rows())
            .mapToObj(
                row ->
                    batch.expectation(
                        row,
                        state.marginals.means[batch.firstRow + row],
                        state.marginals.variances[batch.firstRow + row]))
            .toList();
    double[] inMean = terms.stream().mapToDouble(term -> elbo.weight * term.inMean()).toArray();
    double[] inVariance =
        terms.stream().mapToDouble(term -> elbo.weight * term.inVariance()).toArray();
    boolean alwaysRemains = elbo.model.likelihood().hasNoise();
    double[] inRemainder =
        IntStream.range(0, inMean.length)
            .mapToDouble(row -> alwaysRemains || batch.remainder[row] > 0 ? inVariance[row] : 0)
            .toArray();
    DMatrixRMaj inProjection = Columns.choleskySolve(state.q.lower, batch.projection);
    inProjection.reshape(inducing.rows(), inMean.length, true);
    for (int row = 0, entry = 0; row < inProjection.numRows; row++) {
      for (int column = 0; column < inMean.length; column++, entry++) {
        inProjection.data[entry] =
            state.q.mean[row] * inMean[column]
                + 2
                    * (inVariance[column] * inProjection.data[entry]
                        - inRemainder[column] * batch.projection.data[entry]);
      }
    }
    DMatrixRMaj ownThrough =
        Columns.block(
            algebra.multiply(inProjection, false, batch.projection, true),
            0,
            inducing.rows(),
            0,
            inducing.rows());
    double[] own = new double[names.size()];
    DMatrixRMaj inCross = algebra.solve(elbo.gram.lower, true, inProjection);
    for (int index = 0; index < names.size(); index++) {
      String name = names.get(index);
      Covariance change = changes.get(name);
      int ofLikelihood = elbo.model.indexInLikelihood(name);
      if (change != null) {
        own[index] =
            Matrices.dot(inCross.data, batch.withInducing(change).data)
                + Matrices.dot(inRemainder, change.diagonal(probe));
      } else if (name.equals(Hyperparameters.MEAN)) {
        own[index] = batch.block.level() * Arrays.stream(inMean).sum();
      } else if (ofLikelihood >= 0) {
        own[index] =
            elbo.weight
                * terms.stream()
                    .mapToDouble(term -> term.inLogParameter().applyAsDouble(ofLikelihood))
                    .sum();
      } else if (batch.block.noise == null && elbo.model.noise() >= elbo.problem.leastNoise()) {
        own[index] = elbo.weight * terms.stream().mapToDouble(Expectation::inLogNoise).sum();
      }
    }
    double[] ownInPoints = inPoints(inCross, probe);
    return () -> {
      CommonOps_DDRM.addEquals(throughFactor, ownThrough);
      add(inParameters, own);
      CommonOps_DDRM.multAdd(batch.projection, Matrices.column(inMean), inMeanOfQ);
      add(inPoints, ownInPoints);
    };
  }

  private static void add(double[] total, double[] more) {
    Arrays.setAll(total, index -> total[index] + more[index]);
  }

  /** Through Cholesky's factor (Murray, 2016): −½ L⁻ᵀ P L⁻¹, with P the lower triangle mirrored. */
  private DMatrixRMaj addInducingCovariance() {
    DMatrixRMaj inCovariance = unwhitened(Matrices.symmetrize(throughFactor));
    CommonOps_DDRM.scale(-0.5, inCovariance);
    for (int index = 0; index < names.size(); index++) {
      Covariance change = changes.get(names.get(index));
      inParameters[index] +=
          change == null ? 0 : Matrices.dot(inCovariance.data, elbo.gram.derivative(change).data);
    }
    return inCovariance;
  }

  /** Σ weight × ∂k(u, other), with each inducing point moving in the first argument. */
  private double[] inPoints(DMatrixRMaj weights, Probe other) {
    double[] sums = new double[inPoints.length];
    int dimension = inducing.points().manifold().dimension();
    if (inPoints.length == 0) {
      return sums;
    }
    if (inducing.operator() == Probe.Operator.VALUE
        && elbo.model.kernel().supports(Probe.Operator.GRADIENT)) {
      DMatrixRMaj gradients = elbo.model.kernel().matrix(Probe.gradients(inducing.points()), other);
      for (int row = 0; row < inPoints.length; row++) {
        sums[row] = rowProduct(weights, row / dimension, gradients, row);
      }
      return sums;
    }
    // Central differences stand in for what the kernel does not offer: the derivative of a vector
    // or a gradient, or that of a rough kernel, which exists everywhere but on the diagonal.
    for (int axis = 0; axis < dimension; axis++) {
      double step = 1e-4 * spacings[axis];
      DMatrixRMaj change =
          CommonOps_DDRM.subtract(shifted(axis, step, other), shifted(axis, -step, other), null);
      for (int row = 0; row < weights.numRows; row++) {
        sums[row / inducing.width() * dimension + axis] +=
            rowProduct(weights, row, change, row) / (2 * step);
      }
    }
    return sums;
  }

  private DMatrixRMaj shifted(int axis, double step, Probe other) {
    Manifold manifold = inducing.points().manifold();
    double[] steps =
        IntStream.range(0, inPoints.length)
            .mapToDouble(entry -> entry % manifold.dimension() == axis ? step : 0)
            .toArray();
    Points moved =
        manifold
            .require(TangentFrames.class, "Moving inducing points")
            .move(inducing.points(), steps);
    DMatrixRMaj matrix = elbo.model.kernel().matrix(inducing.at(moved), other);
    return inducing.width() == 1
        ? matrix
        : manifold
            .capability(Embedded.class)
            .map(space -> inFirstFrames(space, moved, matrix))
            .orElse(matrix);
  }

  /**
   * Frames may jump within a step, at a pole or between faces, and a difference must not see that.
   */
  private DMatrixRMaj inFirstFrames(Embedded space, Points moved, DMatrixRMaj matrix) {
    DMatrixRMaj before = space.frames(inducing.points());
    DMatrixRMaj after = space.frames(moved);
    DMatrixRMaj turned = Matrices.zeros(matrix.numRows, matrix.numCols);
    for (int row = 0; row < matrix.numRows; row++) {
      int first = row - row % inducing.width();
      for (int source = first; source < first + inducing.width(); source++) {
        double weight = rowProduct(before, row, after, source);
        for (int column = 0; column < matrix.numCols; column++) {
          turned.add(row, column, weight * matrix.unsafe_get(source, column));
        }
      }
    }
    return turned;
  }

  private static double rowProduct(DMatrixRMaj one, int oneRow, DMatrixRMaj other, int otherRow) {
    double sum = 0;
    for (int column = 0; column < one.numCols; column++) {
      sum += one.unsafe_get(oneRow, column) * other.unsafe_get(otherRow, column);
    }
    return sum;
  }
}
