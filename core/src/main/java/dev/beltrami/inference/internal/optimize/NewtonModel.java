package dev.beltrami.inference.internal.optimize;

import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;

/**
 * A function's own estimate A of its curvature, plus a correction S that is learned from the steps
 * taken, by BFGS updates of their sum.
 */
final class NewtonModel {
  /** An estimate can be all but flat along a ridge, and would send the first step far along it. */
  private static final double FIRST_CORRECTION = 0.3;

  private SimpleMatrix estimate;
  private SimpleMatrix correction;

  NewtonModel(DMatrixRMaj estimate) {
    this.estimate = SimpleMatrix.wrap(estimate);

    correction = SimpleMatrix.identity(estimate.numRows).scale(FIRST_CORRECTION);
  }

  /**
   * After a step s that changed the gradient by y: makes (mean A + S) s = y, and takes the new A.
   */
  void update(double[] step, double[] change, DMatrixRMaj newEstimate) {
    SimpleMatrix before = estimate;
    estimate = SimpleMatrix.wrap(newEstimate);
    // What was learned of a variable fades with its effect.
    SimpleMatrix fading =
        SimpleMatrix.diag(
            IntStream.range(0, step.length)
                .mapToDouble(
                    index ->
                        estimate.get(index, index) < before.get(index, index)
                            ? Math.sqrt(
                                Math.max(0, estimate.get(index, index)) / before.get(index, index))
                            : 1)
                .toArray());
    correction = fading.mult(correction).mult(fading);
    SimpleMatrix s = new SimpleMatrix(step);
    SimpleMatrix y = new SimpleMatrix(change);
    SimpleMatrix mean = before.plus(estimate).scale(0.5);
    if (!isDefinite(mean.plus(correction))) {
      correction = correction.scale(0);
    }
    correction = correction.plus(secant(mean.plus(correction), s, y));
    if (!isDefinite(estimate.plus(correction))) {
      correction = secant(estimate, s, y);
    }
  }

  /** What BFGS adds to a matrix B so that B s = y, or zero if the step shows no curvature. */
  private static SimpleMatrix secant(SimpleMatrix matrix, SimpleMatrix s, SimpleMatrix y) {
    SimpleMatrix expected = matrix.mult(s);
    return y.dot(s) > 0 && expected.dot(s) > 0
        ? y.mult(y.transpose())
            .divide(y.dot(s))
            .minus(expected.mult(expected.transpose()).divide(expected.dot(s)))
        : matrix.scale(0);
  }

  private static boolean isDefinite(SimpleMatrix matrix) {
    return Dense.algebra().cholesky(matrix.getDDRM()).isPresent();
  }

  /**
   * Newton's step in the free variables. No diagonal entry counts as less than its derivative over
   * the longest step, so that a variable whose effect is fading takes a long step, and not an
   * endless one. If the step is still far too long, that much is added to every entry. If the
   * correction has made the model indefinite, it is left out.
   */
  Optional<double[]> step(double[] gradient, boolean[] isFree, double longest) {
    DoubleBinaryOperator atLeast = (own, derivative) -> Math.max(own, derivative / longest);
    SimpleMatrix plain = estimate.plus(correction);
    // While much is to be gained, flat directions wait: a valley's course shows only on its floor.
    double gain =
        solve(plain, gradient, isFree, atLeast)
            .map(step -> Math.abs(Matrices.dot(step, gradient)))
            .orElse(0.0);
    SimpleMatrix corrected =
        plain.plus(
            SimpleMatrix.identity(gradient.length).scale(Math.max(0, Math.sqrt(gain) - 0.5)));
    return solve(corrected, gradient, isFree, atLeast)
        .filter(step -> Arrays.stream(step).allMatch(entry -> Math.abs(entry) <= 2 * longest))
        .or(
            () ->
                solve(corrected, gradient, isFree, (own, derivative) -> own + derivative / longest))
        .or(
            () ->
                solve(estimate, gradient, isFree, (own, derivative) -> own + derivative / longest));
  }

  private static Optional<double[]> solve(
      SimpleMatrix curvature, double[] gradient, boolean[] isFree, DoubleBinaryOperator diagonal) {
    int size = gradient.length;
    DMatrixRMaj damped = new DMatrixRMaj(size, size);
    Arrays.setAll(
        damped.data,
        entry -> isFree[entry / size] && isFree[entry % size] ? curvature.get(entry) : 0);
    DMatrixRMaj downhill = new DMatrixRMaj(size, 1);
    for (int index = 0; index < size; index++) {
      double own = damped.get(index, index);
      damped.set(
          index,
          index,
          isFree[index]
              ? diagonal.applyAsDouble(own, Math.abs(gradient[index])) + 1e-12 * (1 + own)
              : 1);
      downhill.set(index, isFree[index] ? -gradient[index] : 0);
    }
    DenseAlgebra algebra = Dense.algebra();
    return algebra
        .cholesky(damped)
        .map(lower -> algebra.solve(lower, true, algebra.solve(lower, false, downhill)).data);
  }
}
