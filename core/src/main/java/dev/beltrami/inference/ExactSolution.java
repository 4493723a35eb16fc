package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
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

  @Override
  public double[] slopes(List<String> parameters) {
    return derivatives(parameters).gradient;
  }

  /**
   * Each slope is ½ (αᵀ ∂K α − tr K⁻¹ ∂K). The curvature is the average information ½ αᵀ ∂K K⁻¹ ∂K
   * α (Gilmour, Thompson and Cullis, 1995), which takes only products with vectors.
   */
  @Override
  public Derivatives derivatives(List<String> parameters) {
    double[] alpha = coefficients();
    DMatrixRMaj inverse = algebra.inverse(anchors.lower);
    List<Change> changes = parameters.stream().map(name -> change(name, alpha, inverse)).toList();
    DMatrixRMaj pushes = Matrices.zeros(alpha.length, changes.size());
    Arrays.setAll(
        pushes.data,
        entry -> changes.get(entry % changes.size()).push().data[entry / changes.size()]);
    DMatrixRMaj curvature = algebra.gram(algebra.solve(anchors.lower, false, pushes));
    CommonOps_DDRM.scale(0.5, curvature);
    return new Derivatives(
        changes.stream().mapToDouble(Change::slope).toArray(), Optional.of(curvature));
  }

  /** What one parameter does to the evidence, and the vector ∂K α. */
  private record Change(double slope, DMatrixRMaj push) {}

  private Change change(String name, double[] alpha, DMatrixRMaj inverse) {
    if (name.equals(Model.MEAN)) {
      double[] levels = data.byRow(block -> row -> block.level());
      // The mean's information is 1ᵀK⁻¹1, with no half.
      return new Change(
          Matrices.dot(alpha, levels),
          Matrices.column(Arrays.stream(levels).map(level -> Math.sqrt(2) * level).toArray()));
    }
    double[] push = new double[alpha.length];
    double[] traces = new double[alpha.length];
    if (name.equals(Model.NOISE)) {
      double[] shared = data.byRow(block -> row -> block.noise == null ? model.noise() : 0);
      for (int row = 0; row < alpha.length; row++) {
        double noise = anchors.isRaised(row) ? 0 : shared[row];
        push[row] = noise * alpha[row];
        traces[row] = noise * inverse.get(row, row);
      }
    } else if (model.kernel().slope(name) instanceof Kernel same && same.equals(model.kernel())) {
      // A variance scales all of K but the noise, so ∂K is known without evaluating the kernel
      // again.
      double[] residuals = data.byRow(block -> row -> block.residual(row, model.mean()));
      for (int row = 0; row < alpha.length; row++) {
        double noise = anchors.isRaised(row) ? 0 : anchors.noise[row];
        push[row] = residuals[row] - noise * alpha[row];
        traces[row] = 1 - noise * inverse.get(row, row);
      }
    } else {
      multiply(anchors.derivative(model.kernel().slope(name)), alpha, inverse, push, traces);
    }
    return new Change(
        (Matrices.dot(alpha, push) - Arrays.stream(traces).sum()) / 2, Matrices.column(push));
  }

  /** In one pass: ∂K α, and the diagonal of K⁻¹ ∂K. */
  private static void multiply(
      DMatrixRMaj derivative, double[] alpha, DMatrixRMaj inverse, double[] push, double[] traces) {
    Work.forRanges(
        alpha.length,
        (1 << 18) / Math.max(1, alpha.length),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            double sum = 0;
            double trace = 0;
            for (int column = 0, entry = row * alpha.length;
                column < alpha.length;
                column++, entry++) {
              sum += derivative.data[entry] * alpha[column];
              trace += derivative.data[entry] * inverse.data[entry];
            }
            push[row] = sum;
            traces[row] = trace;
          }
        });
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
