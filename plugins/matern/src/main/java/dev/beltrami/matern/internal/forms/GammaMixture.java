package dev.beltrami.matern.internal.forms;

import dev.beltrami.covariance.HeatMixture;
import java.util.Arrays;

/**
 * The Matérn density as a mixture of heat kernels: with a = ν + d/2, (2ν/κ² + λ)^(−a) ∝ ∫ t^(a−1)
 * exp(−2νt/κ²) exp(−λt) dt. As ν → ∞ the weight gathers at the single time κ²/2.
 *
 * <p>One finite κ is carried by the weights, whose derivative is one more mixture over the same
 * times. Otherwise the length scales multiply the times.
 */
public final class GammaMixture implements HeatMixture {
  public static final String NU = "nu";

  private final double nu;
  private final double power;
  private final double[] lengthScales;

  public GammaMixture(double nu, double power, double[] lengthScales) {
    this.nu = nu;
    this.power = power;
    this.lengthScales = lengthScales;
  }

  public static String lengthScaleName(int factor, int factors) {
    return factors == 1 ? "lengthScale" : "lengthScale" + (factor + 1);
  }

  /** Beyond this ν the kernel is the squared exponential, to within the error of the rule. */
  private boolean isSingleTime() {
    return nu > 1e12;
  }

  @Override
  public double centre() {
    double ratio = isSingleTime() ? 1 : power / nu;
    return Math.log(ratio / 2) + (carriesLength() ? 2 * Math.log(lengthScales[0]) : 0);
  }

  private boolean carriesLength() {
    return lengthScales.length == 1 && !isSingleTime();
  }

  /** The rule's error is about |Γ(a + 2πi/step)| / Γ(a), which this keeps near 1e-13. */
  @Override
  public double step() {
    return isSingleTime() ? 0 : 1 / Math.sqrt(11 + 2 * power);
  }

  /** Measured from the peak, where the terms of a large ν would otherwise cancel. */
  @Override
  public double logWeight(double logTime) {
    double offset = logTime - centre();
    return isSingleTime() ? 0 : power * (offset - Math.expm1(offset));
  }

  @Override
  public double logWeightSlope(String parameter, double logTime) {
    if (isSingleTime()) {
      return 0;
    }
    double offset = logTime - centre();
    if (parameter.equals(NU)) {
      return nu * offset - power * Math.expm1(offset);
    }
    return carriesLength() ? 2 * power * Math.expm1(offset) : 0;
  }

  @Override
  public double[] timeScales() {
    return Arrays.stream(lengthScales)
        .map(length -> carriesLength() ? 1 : length * length)
        .toArray();
  }

  @Override
  public double logTimeScaleSlope(String parameter, int factor) {
    return !carriesLength() && parameter.equals(lengthScaleName(factor, lengthScales.length))
        ? 2
        : 0;
  }
}
