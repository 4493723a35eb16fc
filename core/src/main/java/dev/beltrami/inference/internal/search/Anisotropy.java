package dev.beltrami.inference.internal.search;

import org.ejml.data.DMatrixRMaj;

/**
 * A ratio and an angle that are learned together, as the two coordinates log(ratio) × (cos 2 angle,
 * sin 2 angle). In those the evidence is smooth at isotropy, and the angle has no wrap.
 *
 * @param ratio the place of the ratio among the learned parameters, and of the first coordinate
 * @param angle the place of the angle, and of the second coordinate
 */
record Anisotropy(int ratio, int angle) {
  /** At a ratio of exactly 1 the angle's derivative would tell nothing of the second coordinate. */
  private static final double LEAST_LOG_RATIO = 1e-7;

  /** From the logarithm of the ratio and the angle in radians, in place. */
  void toCartesian(double[] vector) {
    double logRatio = vector[ratio];
    vector[ratio] = logRatio * Math.cos(2 * vector[angle]);
    vector[angle] = logRatio * Math.sin(2 * vector[angle]);
  }

  /** The inverse, with a ratio above 1. */
  void toPolar(double[] vector) {
    double logRatio = Math.max(LEAST_LOG_RATIO, Math.hypot(vector[ratio], vector[angle]));
    vector[angle] = Math.atan2(vector[angle], vector[ratio]) / 2;
    vector[ratio] = logRatio;
  }

  /** The derivatives of the ratio's logarithm and of the angle in degrees. */
  void setJacobian(double[] polar, DMatrixRMaj jacobian) {
    double cosine = Math.cos(2 * polar[angle]);
    double sine = Math.sin(2 * polar[angle]);
    double turn = Math.toDegrees(0.5 / polar[ratio]);
    jacobian.set(ratio, ratio, cosine);
    jacobian.set(ratio, angle, sine);
    jacobian.set(angle, ratio, -sine * turn);
    jacobian.set(angle, angle, cosine * turn);
  }
}
