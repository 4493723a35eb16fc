package dev.beltrami.inference;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.TangentFrames;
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
 * The gradient of a {@link Bound} in the parameters and in the places of the inducing points, with
 * the belief {@linkplain Belief#carried carried} along. At the best belief it is the gradient of
 * the collapsed bound. On a mini-batch it is far less noisy than with the whitened belief held
 * still, which would move the whole fitted field (Adam, Chang, Khan and Solin, 2021).
 *
 * <p>It is worked backwards by hand: from the bound to A = L⁻¹K_ux, to K_ux and K_uu, and from
 * those to whatever they depend on.
 */
final class BoundGradient {
  /** In the logarithm of each parameter; for the mean, in the mean itself. */
  final double[] inParameters;

  /** In the frame components of each inducing point in turn. Empty unless asked for. */
  final double[] inPoints;

  private final DenseAlgebra algebra = Dense.algebra();
  private final Bound bound;
  private final Belief belief;
  private final List<String> names;
  private final Map<String, Covariance> slopes = new HashMap<>();
  private final Probe inducing;
  private final double spacing;

  /** The sum of (∂bound/∂A) Aᵀ, through which L enters. */
  private final DMatrixRMaj throughFactor;

  /** A positive spacing, the typical distance between inducing points, asks for their gradient. */
  BoundGradient(Bound bound, Bound.State state, List<String> names, double spacing) {
    this.bound = bound;
    belief = state.belief;
    this.names = names;
    this.spacing = spacing;
    inducing = bound.anchors.probes.get(0);
    inParameters = new double[names.size()];
    inPoints =
        new double
            [spacing > 0 ? inducing.points().size() * inducing.points().manifold().dimension() : 0];
    throughFactor = new DMatrixRMaj(inducing.rows(), inducing.rows());
    names.stream()
        .filter(name -> !name.equals(Model.NOISE) && !name.equals(Model.MEAN))
        .forEach(name -> slopes.put(name, bound.model.kernel().slope(name)));
    bound.forEachBatch(this::addBatch);
    DMatrixRMaj inCarrying = state.inCarrying();
    CommonOps_DDRM.subtractEquals(throughFactor, inCarrying);
    DMatrixRMaj inCovariance = addInducingCovariance();
    // A point is both arguments of K_uu, and carrying the belief leaves its evidence where it was.
    add(
        inPoints,
        inPoints(CommonOps_DDRM.add(2, inCovariance, -1, unwhitened(inCarrying), null), inducing));
  }

  /** L⁻ᵀ × matrix × L⁻¹. */
  private DMatrixRMaj unwhitened(DMatrixRMaj matrix) {
    DMatrixRMaj lower = bound.anchors.lower;
    return algebra.solve(
        lower, true, Matrices.transpose(algebra.solve(lower, true, Matrices.transpose(matrix))));
  }

  /** With S the belief's covariance, ∂bound/∂A = mean × inMeanᵀ + 2 (S − I) A diag(inVariance). */
  private Runnable addBatch(Bound.Batch batch) {
    Probe probe = batch.block.probe;
    List<Likelihood.Expectation> terms = batch.expectations(belief, batch.means(belief));
    double[] inMean = terms.stream().mapToDouble(term -> bound.weight * term.inMean()).toArray();
    double[] inVariance =
        terms.stream().mapToDouble(term -> bound.weight * term.inVariance()).toArray();
    DMatrixRMaj inProjection =
        algebra.solve(belief.lower, true, algebra.solve(belief.lower, false, batch.projection));
    for (int row = 0; row < inProjection.numRows; row++) {
      for (int column = 0; column < inMean.length; column++) {
        inProjection.unsafe_set(
            row,
            column,
            belief.mean[row] * inMean[column]
                + 2
                    * inVariance[column]
                    * (inProjection.unsafe_get(row, column)
                        - batch.projection.unsafe_get(row, column)));
      }
    }
    DMatrixRMaj ownThrough = algebra.multiply(inProjection, false, batch.projection, true);
    double[] own = new double[names.size()];
    DMatrixRMaj inCross = algebra.solve(bound.anchors.lower, true, inProjection);
    for (int index = 0; index < names.size(); index++) {
      Covariance slope = slopes.get(names.get(index));
      if (slope != null) {
        own[index] =
            Matrices.dot(inCross.data, slope.matrix(inducing, probe).data)
                + Matrices.dot(inVariance, slope.diagonal(probe));
      } else if (names.get(index).equals(Model.MEAN)) {
        own[index] = batch.block.level() * Arrays.stream(inMean).sum();
      } else if (batch.block.noise == null && !bound.isNoiseRaised()) {
        own[index] =
            bound.weight * terms.stream().mapToDouble(Likelihood.Expectation::inLogNoise).sum();
      }
    }
    double[] ownInPoints = inPoints(inCross, probe);
    return () -> {
      CommonOps_DDRM.addEquals(throughFactor, ownThrough);
      add(inParameters, own);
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
      Covariance slope = slopes.get(names.get(index));
      inParameters[index] +=
          slope == null ? 0 : Matrices.dot(inCovariance.data, bound.anchors.derivative(slope).data);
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
        && bound.model.kernel().supports(Probe.Operator.GRADIENT)) {
      DMatrixRMaj gradients =
          bound.model.kernel().matrix(Probe.gradients(inducing.points()), other);
      for (int row = 0; row < inPoints.length; row++) {
        sums[row] = rowProduct(weights, row / dimension, gradients, row);
      }
      return sums;
    }
    // Central differences stand in for what the kernel does not offer: the derivative of a vector
    // or a gradient, or that of a rough kernel, which exists everywhere but on the diagonal.
    double step = 1e-4 * spacing;
    for (int axis = 0; axis < dimension; axis++) {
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
    DMatrixRMaj matrix = bound.model.kernel().matrix(inducing.at(moved), other);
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
