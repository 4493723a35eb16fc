package dev.beltrami.covariance.internal.elements;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Writes a function of λ as Σ weight / (λ + shift), by least squares, over shifts that are spread
 * geometrically across the spectrum and a little beyond it.
 */
public final class RationalFit {
  private static final int SAMPLES_PER_SHIFT = 8;

  /** The relative error of a sparse solve. Weights may cancel only until it would show. */
  private static final double ROUNDING = 1e-14;

  final double[] shifts;

  /** The eigenvalues at which functions are matched, in ascending order. */
  final double[] samples;

  /**
   * For eigenvalues between two bounds, spread evenly in log(offset + λ).
   *
   * @param gap the step between shifts, in that logarithm
   * @param beyond how many shifts lie beyond each bound
   */
  RationalFit(double lowest, double highest, double offset, double gap, int beyond) {
    this(spread(lowest, highest, offset, gap, beyond), lowest, highest, offset);
  }

  /** The same with shifts that are given. */
  public RationalFit(double[] shifts, double lowest, double highest, double offset) {
    double start = offset + lowest;
    double span = Math.log1p((highest - lowest) / start);
    this.shifts = shifts;
    samples = new double[SAMPLES_PER_SHIFT * shifts.length];
    Arrays.setAll(
        samples, sample -> lowest + start * Math.expm1(span * sample / (samples.length - 1)));
  }

  private static double[] spread(
      double lowest, double highest, double offset, double gap, int beyond) {
    double start = offset + lowest;
    double span = Math.log1p((highest - lowest) / start);
    double[] shifts = new double[(int) Math.ceil(span / gap) + 2 * beyond + 1];
    Arrays.setAll(shifts, shift -> offset + start * Math.exp(gap * (shift - beyond)));
    return shifts;
  }

  /** The weights that match the target, with errors relative to the unit. */
  public double[] weights(DoubleUnaryOperator target, DoubleUnaryOperator unit) {
    double[] units = Arrays.stream(samples).map(unit).toArray();
    DMatrixRMaj terms = Matrices.zeros(samples.length + shifts.length, shifts.length);
    DMatrixRMaj values = Matrices.zeros(terms.numRows, 1);
    for (int sample = 0; sample < samples.length; sample++) {
      values.set(sample, target.applyAsDouble(samples[sample]) / units[sample]);
      for (int shift = 0; shift < shifts.length; shift++) {
        terms.set(sample, shift, 1 / ((samples[sample] + shifts[shift]) * units[sample]));
      }
    }
    // Columns are scaled to length 1, and a row below them charges each for its rounding.
    double[] norms = new double[shifts.length];
    Arrays.setAll(
        norms, shift -> NormOps_DDRM.normF(Matrices.column(Matrices.columnOf(terms, shift))));
    CommonOps_DDRM.divideCols(terms, norms);
    for (int shift = 0; shift < shifts.length; shift++) {
      terms.set(samples.length + shift, shift, ROUNDING);
    }
    LinearSolverDense<DMatrixRMaj> solver =
        LinearSolverFactory_DDRM.qr(terms.numRows, terms.numCols);
    DMatrixRMaj weights = Matrices.zeros(shifts.length, 1);
    if (solver.setA(terms)) {
      solver.solve(values, weights);
      CommonOps_DDRM.divideRows(norms, weights);
      if (!MatrixFeatures_DDRM.hasUncountable(weights)) {
        return weights.data;
      }
    }
    throw new BeltramiException(
        "The spectral density is not finite at all eigenvalues between "
            + Numbers.brief(samples[0])
            + " and "
            + Numbers.brief(samples[samples.length - 1])
            + ".");
  }

  /** The rational function itself. */
  double at(double[] weights, double eigenvalue) {
    double sum = 0;
    for (int shift = 0; shift < shifts.length; shift++) {
      sum += weights[shift] / (eigenvalue + shifts[shift]);
    }
    return sum;
  }
}
