package dev.beltrami.inference.internal.exact;

import dev.beltrami.Work;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.inference.internal.model.Coefficients;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.ConditionedField;
import dev.beltrami.inference.internal.model.FactoredGram;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Jitter;
import dev.beltrami.inference.internal.model.LatentField;
import dev.beltrami.inference.internal.model.Marginals;
import dev.beltrami.inference.internal.model.ObservedData;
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
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;

/**
 * Gaussian regression by Cholesky factorisation (Rasmussen and Williams, 2006, §2.2 and §5.4). With
 * a trend H, the evidence is REML's, and P = K⁻¹ − K⁻¹H (HᵀK⁻¹H)⁻¹ HᵀK⁻¹ takes the place of K⁻¹.
 */
public final class ExactSolution implements Solution {
  private final DenseAlgebra algebra = Dense.algebra();
  private final Hyperparameters model;
  private final ObservedData data;
  private final double centre;
  private final FactoredGram gram;
  private final DMatrixRMaj design;

  /** The Cholesky factor R of HᵀK⁻¹H. */
  private final DMatrixRMaj trendFactor;

  /** L⁻¹H R⁻ᵀ, whose columns are orthonormal. */
  private final DMatrixRMaj trendBasis;

  /** The generalised least-squares estimate b. */
  private final DMatrixRMaj estimate;

  /** L⁻¹(y − mean − H b). */
  private final double[] whitened;

  public ExactSolution(Problem problem, Hyperparameters model, double leastJitter) {
    this.model = model;
    data = problem.data();
    centre = problem.centre(model);
    gram = new FactoredGram(model.kernel(), data.probes(), data.noise(model.noise()), leastJitter);
    design = gram.stack(problem.design().size(), problem.design()::at);
    DMatrixRMaj whitenedDesign = algebra.solve(gram.lower, false, design);
    trendFactor = problem.design().factor(algebra.gram(whitenedDesign), model.kernel());
    trendBasis =
        Matrices.transpose(algebra.solve(trendFactor, false, Matrices.transpose(whitenedDesign)));
    DMatrixRMaj residuals = algebra.solve(gram.lower, false, Matrices.column(centred()));
    estimate =
        algebra.solve(trendFactor, true, algebra.multiply(trendBasis, true, residuals, false));
    whitened = withoutTrend(residuals).data;
  }

  private double[] centred() {
    return data.byRow(block -> row -> block.residual(row, centre));
  }

  /** Whitened columns, less their projections on the trend. */
  private DMatrixRMaj withoutTrend(DMatrixRMaj columns) {
    return CommonOps_DDRM.subtract(
        columns,
        algebra.multiply(trendBasis, algebra.multiply(trendBasis, true, columns, false)),
        null);
  }

  @Override
  public double logEvidence() {
    return -(Matrices.dot(whitened, whitened)
                + (whitened.length - design.numCols) * Math.log(2 * Math.PI))
            / 2
        - Columns.logDiagonal(gram.lower)
        - Columns.logDiagonal(trendFactor);
  }

  /** The vector α = P (y − mean). */
  private double[] alpha() {
    return algebra.solve(gram.lower, true, Matrices.column(whitened)).data;
  }

  /** The matrix P. */
  private DMatrixRMaj precision() {
    DMatrixRMaj precision = algebra.inverse(gram.lower);
    DMatrixRMaj spent = Matrices.transpose(algebra.solve(gram.lower, true, trendBasis));
    int order = whitened.length;
    Work.forRanges(
        spent.numRows == 0 ? 0 : order,
        64,
        (from, to) -> {
          for (int term = 0; term < spent.numRows; term++) {
            for (int row = from; row < to; row++) {
              double factor = spent.unsafe_get(term, row);
              for (int column = 0; column < order; column++) {
                precision.data[row * order + column] -= factor * spent.data[term * order + column];
              }
            }
          }
        });
    return precision;
  }

  /**
   * Each derivative is ½ (αᵀ ∂K α − tr P ∂K). The curvature is the average information ½ αᵀ ∂K P ∂K
   * α (Gilmour, Thompson and Cullis, 1995), which takes only products with vectors.
   */
  @Override
  public Derivatives derivatives(List<String> parameters) {
    double[] alpha = alpha();
    DMatrixRMaj precision = precision();
    List<Change> changes = parameters.stream().map(name -> change(name, alpha, precision)).toList();
    DMatrixRMaj products = Matrices.zeros(alpha.length, changes.size());
    Arrays.setAll(
        products.data,
        entry -> changes.get(entry % changes.size()).product().data[entry / changes.size()]);
    DMatrixRMaj curvature = algebra.gram(withoutTrend(algebra.solve(gram.lower, false, products)));
    CommonOps_DDRM.scale(0.5, curvature);
    return new Derivatives(
        changes.stream().mapToDouble(Change::derivative).toArray(), Optional.of(curvature));
  }

  /** What one parameter does to the evidence, and the vector ∂K α. */
  private record Change(double derivative, DMatrixRMaj product) {}

  private Change change(String name, double[] alpha, DMatrixRMaj precision) {
    if (name.equals(Hyperparameters.MEAN)) {
      double[] levels = data.byRow(block -> row -> block.level());
      // The mean's information is 1ᵀP1, with no half.
      return new Change(
          Matrices.dot(alpha, levels),
          Matrices.column(Arrays.stream(levels).map(level -> Math.sqrt(2) * level).toArray()));
    }
    double[] product = new double[alpha.length];
    double trace = 0;
    if (name.equals(Hyperparameters.NOISE)) {
      double[] shared = data.byRow(block -> row -> block.noise == null ? model.noise() : 0);
      for (int row = 0; row < alpha.length; row++) {
        double noise = gram.isRaised(row) ? 0 : shared[row];
        product[row] = noise * alpha[row];
        trace += noise * precision.get(row, row);
      }
    } else if (model.kernel().slope(name) instanceof Kernel same && same.equals(model.kernel())) {
      // A variance scales all of K but the noise, so the kernel need not be evaluated again.
      double[] residuals = Columns.plus(centred(), -1, algebra.multiply(design, estimate).data);
      trace = -design.numCols;
      for (int row = 0; row < alpha.length; row++) {
        double noise = gram.isRaised(row) ? 0 : gram.noise[row];
        product[row] = residuals[row] - noise * alpha[row];
        trace += 1 - noise * precision.get(row, row);
      }
    } else {
      trace = multiply(gram.derivative(model.kernel().slope(name)), alpha, precision, product);
    }
    return new Change((Matrices.dot(alpha, product) - trace) / 2, Matrices.column(product));
  }

  /** In one pass: fills in ∂K α, and returns the trace of P ∂K. */
  private static double multiply(
      DMatrixRMaj derivative, double[] alpha, DMatrixRMaj precision, double[] product) {
    double[] traces = new double[alpha.length];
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
              trace += derivative.data[entry] * precision.data[entry];
            }
            product[row] = sum;
            traces[row] = trace;
          }
        });
    return Arrays.stream(traces).sum();
  }

  @Override
  public LatentField conditionalField() {
    return new ConditionedField(gram, whitened, null);
  }

  @Override
  public Coefficients coefficients() {
    return new Coefficients(
        estimate.data,
        centre - model.mean(),
        trendFactor,
        gram.interpolants(algebra.multiply(trendBasis, false, trendFactor, true)));
  }

  @Override
  public Marginals leaveOneOut() {
    return Marginals.leftOut(data, model.noise(), alpha(), Matrices.diagonal(precision()));
  }

  @Override
  public VectorMarginals leaveVectorsOut() {
    SimpleMatrix precision = SimpleMatrix.wrap(precision());
    int width = model.kernel().manifold().dimension();
    return VectorMarginals.leftOut(
        data,
        model.noise(),
        alpha(),
        row -> precision.extractMatrix(row, row + width, row, row + width));
  }

  /** The mean misses an observation by its noise times α. */
  @Override
  public Optional<Jitter> jitter() {
    return gram.report("observed numbers")
        .map(
            sentence -> {
              double[] alpha = alpha();
              return new Jitter(
                  sentence,
                  IntStream.range(0, alpha.length)
                      .filter(gram::isRaised)
                      .mapToDouble(row -> Math.abs(gram.noise[row] * alpha[row]))
                      .max()
                      .orElseThrow());
            });
  }

  @Override
  public SavedForm state() {
    return SavedForm.of("state").with("jitter", gram.jitter);
  }
}
