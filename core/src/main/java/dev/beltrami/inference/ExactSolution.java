package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;

/** Gaussian regression by Cholesky factorisation (Rasmussen and Williams, 2006, §2.2 and §5.4). */
final class ExactSolution implements Solution {
  private final DenseAlgebra algebra = Dense.algebra();
  private final Model model;
  private final Observations data;
  private final Anchors anchors;

  /** L⁻¹(y − mean). */
  private final double[] whitened;

  ExactSolution(Model model, Observations data, double leastJitter) {
    this.model = model;
    this.data = data;
    requireRoom(data.rows());
    anchors =
        new Anchors(
            model.kernel(),
            data.probes(),
            data.byRow(block -> row -> block.noise(row, model.noise())),
            leastJitter);
    whitened =
        algebra.solve(
                anchors.lower,
                false,
                Matrices.column(data.byRow(block -> row -> block.residual(row, model.mean()))))
            .data;
  }

  private static void requireRoom(int rows) {
    double bytes = 2 * 8.0 * rows * rows;
    if (bytes > Runtime.getRuntime().maxMemory() || (long) rows * rows > Integer.MAX_VALUE - 8) {
      throw new BeltramiException(
          String.format(
              Locale.ROOT,
              "Exact inference on %d observed numbers needs at least %.1f GB, more than it can"
                  + " have. Give the kernel a number of levels, so that weight-space inference"
                  + " applies, or use Inference.sparse or Inference.variational.",
              rows,
              bytes / 1e9));
    }
  }

  @Override
  public double logEvidence() {
    return -(Matrices.dot(whitened, whitened) + whitened.length * Math.log(2 * Math.PI)) / 2
        - Arrays.stream(Matrices.diagonal(anchors.lower)).map(Math::log).sum();
  }

  /** The vector α = K⁻¹(y − mean). */
  private double[] coefficients() {
    return algebra.solve(anchors.lower, true, Matrices.column(whitened)).data;
  }

  /** Each is ½ tr((ααᵀ − K⁻¹) ∂K). */
  @Override
  public double[] slopes(List<String> parameters) {
    double[] alpha = coefficients();
    DMatrixRMaj weights = algebra.inverse(anchors.lower);
    for (int row = 0; row < alpha.length; row++) {
      for (int column = 0; column < alpha.length; column++) {
        weights.unsafe_set(
            row, column, (alpha[row] * alpha[column] - weights.unsafe_get(row, column)) / 2);
      }
    }
    double[] shared = data.byRow(block -> row -> block.noise == null ? model.noise() : 0);
    return parameters.stream()
        .mapToDouble(
            name ->
                switch (name) {
                  case Model.MEAN -> Matrices.dot(alpha, data.byRow(block -> row -> block.level()));
                  case Model.NOISE ->
                      IntStream.range(0, alpha.length)
                          .filter(row -> !anchors.isRaised(row))
                          .mapToDouble(row -> shared[row] * weights.get(row, row))
                          .sum();
                  default -> anchors.contract(weights, model.kernel().slope(name));
                })
        .toArray();
  }

  @Override
  public Field field() {
    return new AnchoredField(anchors, whitened, null);
  }

  @Override
  public Marginals leaveOneOut(Observations same) {
    double[] alpha = coefficients();
    double[] precisions = Matrices.diagonal(algebra.inverse(anchors.lower));
    double[] observed = same.byRow(block -> row -> block.values[row]);
    double[] noise = same.byRow(block -> row -> block.noise(row, model.noise()));
    Marginals marginals = new Marginals(alpha.length);
    Arrays.setAll(marginals.means, row -> observed[row] - alpha[row] / precisions[row]);
    Arrays.setAll(marginals.variances, row -> Math.max(0, 1 / precisions[row] - noise[row]));
    return marginals;
  }

  @Override
  public VectorMarginals leaveVectorsOut(Observations same) {
    double[] alpha = coefficients();
    SimpleMatrix precision = SimpleMatrix.wrap(algebra.inverse(anchors.lower));
    double[] observed = same.byRow(block -> row -> block.values[row]);
    double[] noise = same.byRow(block -> row -> block.noise(row, model.noise()));
    int width = model.kernel().manifold().dimension();
    VectorMarginals marginals = new VectorMarginals();
    for (int point = 0, row = 0; point < same.size(); point++, row += width) {
      SimpleMatrix covariance =
          precision.extractMatrix(row, row + width, row, row + width).invert();
      marginals.add(
          VectorMarginals.vector(observed, point, width)
              .minus(covariance.mult(VectorMarginals.vector(alpha, point, width))),
          covariance.minus(SimpleMatrix.identity(width).scale(noise[row])));
    }
    return marginals;
  }

  @Override
  public Optional<String> jitter() {
    return anchors.report("observed numbers");
  }
}
