package dev.beltrami.covariance.internal.anisotropy;

import dev.beltrami.covariance.HeatMixture;
import java.util.Arrays;

/**
 * A family's mixture with a time scale for each flat axis. It knows one more parameter, a stretch
 * that lengthens one axis and shortens the next, so its kernel has the derivative in that too.
 */
final class AxisMixture implements HeatMixture {
  /** No kernel's parameter has this name. */
  static final String STRETCH = "";

  private final HeatMixture family;
  private final int[] owners;
  private final int axis;
  private final double rate;

  /**
   * @param owners for each axis, the place of its time scale among the family's
   * @param rate the derivative in the stretch of the logarithm of the ratio of the two lengths
   */
  AxisMixture(HeatMixture family, int[] owners, int axis, double rate) {
    this.family = family;
    this.owners = owners;
    this.axis = axis;
    this.rate = rate;
  }

  @Override
  public double centre() {
    return family.centre();
  }

  @Override
  public double step() {
    return family.step();
  }

  @Override
  public double logWeight(double logTime) {
    return family.logWeight(logTime);
  }

  @Override
  public double logWeightSlope(String parameter, double logTime) {
    return parameter.equals(STRETCH) ? 0 : family.logWeightSlope(parameter, logTime);
  }

  @Override
  public double[] timeScales() {
    double[] scales = family.timeScales();
    return Arrays.stream(owners).mapToDouble(owner -> scales[owner]).toArray();
  }

  @Override
  public double logTimeScaleSlope(String parameter, int factor) {
    if (!parameter.equals(STRETCH)) {
      return family.logTimeScaleSlope(parameter, owners[factor]);
    }
    return factor == axis ? rate : factor == axis + 1 ? -rate : 0;
  }
}
