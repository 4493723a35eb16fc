package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.covariance.Expansion;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Gaussian regression as a linear model f = Φ D w with standard normal weights, where D holds the
 * prior deviations. The posterior precision is A = I + D ΦᵀN⁻¹Φ D, which stays well defined where a
 * variance underflows to zero.
 */
final class WeightSolution implements Solution, Field {
  private final DenseAlgebra algebra = Dense.algebra();
  private final Model model;
  private final SufficientStatistics statistics;
  private final Expansion expansion;
  private final double noise;
  private final int size;
  private final double[] deviations;

  /** The Gram matrix of (Φ, y − mean, 1), weighted by N⁻¹. */
  private final DMatrixRMaj gram;

  private final DMatrixRMaj lower;

  /** L⁻¹ D ΦᵀN⁻¹(y − mean), where LLᵀ = A. */
  private final double[] whitened;

  /** The posterior mean of w. */
  private final double[] weights;

  WeightSolution(Model model, SufficientStatistics statistics, double leastNoise) {
    this.model = model;
    this.statistics = statistics;
    expansion = expansionOf(model.kernel());
    noise = Math.max(model.noise(), leastNoise);
    deviations = Arrays.stream(expansion.variances()).map(Math::sqrt).toArray();
    size = deviations.length;
    gram = statistics.known(model.mean());
    CommonOps_DDRM.addEquals(gram, 1 / noise, statistics.shared(model.mean()));
    DMatrixRMaj precision = CommonOps_DDRM.identity(size);
    double[] pull = new double[size];
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        precision.add(
            row, column, deviations[row] * gram.unsafe_get(row, column) * deviations[column]);
      }
      pull[row] = deviations[row] * gram.get(row, size);
    }
    lower =
        algebra
            .cholesky(precision)
            .orElseThrow(
                () ->
                    new BeltramiException(
                        "The noise variance "
                            + Numbers.brief(noise)
                            + " is too small beside the prior's for weight-space inference. Raise"
                            + " it, or use Inference.exact."));
    whitened = algebra.solve(lower, false, Matrices.column(pull)).data;
    weights = algebra.solve(lower, true, Matrices.column(whitened)).data;
  }

  static Expansion expansionOf(Kernel kernel) {
    return kernel
        .expansion()
        .orElseThrow(
            () ->
                new BeltramiException(
                    "Weight-space inference needs a kernel with finitely many features, and "
                        + kernel
                        + " is not one. Give it a number of levels."));
  }

  @Override
  public double logEvidence() {
    double logNoise = statistics.knownLogNoise + statistics.sharedRows * Math.log(noise);
    double constant = (statistics.sharedRows + statistics.knownRows) * Math.log(2 * Math.PI);
    return -(gram.get(size, size) - Matrices.dot(whitened, whitened) + logNoise + constant) / 2
        - Arrays.stream(Matrices.diagonal(lower)).map(Math::log).sum();
  }

  @Override
  public double[] slopes(List<String> parameters) {
    DMatrixRMaj covariance = algebra.inverse(lower);
    double[] inLogVariance =
        IntStream.range(0, size)
            .mapToDouble(row -> (weights[row] * weights[row] + covariance.get(row, row) - 1) / 2)
            .toArray();
    // The combination of the columns (Φ, y − mean, 1) that is the residual.
    double[] residual =
        IntStream.range(0, size + 2)
            .mapToDouble(row -> row < size ? -deviations[row] * weights[row] : row == size ? 1 : 0)
            .toArray();
    return parameters.stream()
        .mapToDouble(
            name ->
                switch (name) {
                  case Model.MEAN -> Matrices.dot(Matrices.columnOf(gram, size + 1), residual);
                  case Model.NOISE -> noise > model.noise() ? 0 : noiseSlope(covariance, residual);
                  default -> Matrices.dot(inLogVariance, expansion.logSlopes(name));
                })
        .toArray();
  }

  /** Half of (the expected sum of squared errors over the noise, less the number of rows). */
  private double noiseSlope(DMatrixRMaj covariance, double[] residual) {
    DMatrixRMaj shared = statistics.shared(model.mean());
    double squares =
        Matrices.dot(residual, CommonOps_DDRM.mult(shared, Matrices.column(residual), null).data);
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        squares +=
            deviations[row]
                * shared.unsafe_get(row, column)
                * deviations[column]
                * covariance.unsafe_get(row, column);
      }
    }
    return (squares / noise - statistics.sharedRows) / 2;
  }

  @Override
  public Field field() {
    return this;
  }

  private Features functions(DMatrixRMaj standard) {
    CommonOps_DDRM.multRows(deviations, standard);
    return expansion.basis().combine(standard);
  }

  private DMatrixRMaj whiten(Probe probe) {
    return algebra.solve(
        lower, false, Matrices.transpose(expansion.basis().scale(deviations).at(probe)));
  }

  @Override
  public double[] mean(Probe probe) {
    return functions(Matrices.column(weights.clone())).at(probe).data;
  }

  @Override
  public double[] variance(Probe probe) {
    return probe.inBatches(
            Math.min(size, 256), batch -> Matrices.column(Field.columnSquares(whiten(batch))))
        .data;
  }

  @Override
  public DMatrixRMaj covariance(Probe probe) {
    return algebra.gram(whiten(probe));
  }

  @Override
  public Features paths(long[] seeds, OptionalInt unused) {
    DMatrixRMaj draws = algebra.solve(lower, true, Field.normals(size, seeds, 0));
    Arrays.setAll(draws.data, entry -> draws.data[entry] + weights[entry / seeds.length]);
    return functions(draws);
  }

  @Override
  public Marginals leaveOneOut(Observations data) {
    return Marginals.cavities(
        this,
        probe -> new double[probe.rows()],
        model.mean(),
        data,
        Likelihood.gaussian(),
        (block, row) -> block.noise(row, noise));
  }

  @Override
  public VectorMarginals leaveVectorsOut(Observations data) {
    return VectorMarginals.cavities(
        this,
        probe ->
            Collections.nCopies(
                probe.points().size(), Matrices.zeros(probe.width(), probe.width())),
        data,
        Likelihood.gaussian(),
        (block, row) -> block.noise(row, noise));
  }

  @Override
  public Optional<String> jitter() {
    return noise > model.noise() && statistics.sharedRows > 0
        ? Optional.of(Spread.describeLeastNoise(noise))
        : Optional.empty();
  }
}
