package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.Numbers;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import dev.beltrami.saving.SavedForm;

/** y − f is Student's t, with the noise as the square of its scale. */
public final class StudentLikelihood extends BuiltIn {
  private final double freedom;

  /** log Γ((ν + 1) / 2) − log Γ(ν / 2) − log √(νπ), in a form that holds for large ν. */
  private final double logConstant;

  public StudentLikelihood(double freedom) {
    super("Student-t, " + Numbers.brief(freedom) + " degrees of freedom", Support.REAL);
    this.freedom = freedom;
    logConstant =
        Deviances.stirlingError((freedom + 1) / 2)
            - Deviances.stirlingError(freedom / 2)
            + (freedom * Math.log1p(1 / freedom) - 1 - Deviances.LOG_TWO_PI) / 2;
  }

  @Override
  boolean hasNoise() {
    return true;
  }

  @Override
  Conditional conditional(Given given) {
    return new StudentNoise(Math.sqrt(given.get("noise")));
  }

  private final class StudentNoise implements AdditiveConditional {
    private final double scale;

    /** The log density has its singularities at y − f = ±i · width. */
    private final double width;

    StudentNoise(double scale) {
      this.scale = scale;
      width = scale * Math.sqrt(freedom);
    }

    /** log(1 + (gap / width)²), without overflow. */
    private double penalty(double gap) {
      double ratio = Math.abs(gap) / width;
      return ratio < 1e100
          ? Deviances.log1p(ratio * ratio)
          : 2 * (Math.log(Math.abs(gap)) - Math.log(width));
    }

    @Override
    public double logDensity(double y, double f) {
      return logConstant - Math.log(scale) - (freedom + 1) / 2 * penalty(y - f);
    }

    @Override
    public Expectation expectation(double y, double mean, double variance) {
      double centre = y - mean;
      double deviation = Math.sqrt(variance);
      double distance = Math.max(Math.abs(centre), width) / deviation;
      NormalRule rule =
          distance >= NormalRule.SMOOTH
              ? NormalRule.hermite(centre, deviation, distance)
              : NormalRule.of(centre, deviation, 0, width, 8);
      // Under a wide normal the second derivative cancels, so it is integrated by parts.
      boolean byParts = distance < NormalRule.SMOOTH && deviation > 4 * width;
      double value = 0;
      double first = 0;
      double second = 0;
      double explained = 0;
      for (int node = 0; node < rule.points.length; node++) {
        double gap = rule.points[node];
        double weight = rule.weights[node];
        // The fraction gap² / (width² + gap²), and gap / (width² + gap²), from the smaller ratio.
        boolean isFar = Math.abs(gap) > width;
        double inverse = 1 / (isFar ? gap : width);
        double ratio = (isFar ? width : gap) * inverse;
        double damping = 1 / (1 + ratio * ratio);
        double fraction = isFar ? damping : ratio * ratio * damping;
        double pull = (isFar ? damping : ratio * damping) * inverse;
        value += weight * penalty(gap);
        first += weight * pull;
        second +=
            weight
                * (byParts
                    ? pull * (gap - centre) / variance
                    : (1 - 2 * fraction) * damping * inverse * inverse);
        explained += weight * fraction;
      }
      double power = freedom + 1;
      return new Expectation(
          logConstant - Math.log(scale) - power * value / 2,
          power * first,
          -power * second / 2,
          (power * explained - 1) / 2,
          index -> 0);
    }

    @Override
    public Predictive predictive(double mean, double variance) {
      return scale == 0
          ? new NormalPredictive(mean, Math.max(0, variance))
          : new StudentPredictive(mean, Math.max(0, variance), scale, freedom);
    }
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("student-t").with("degreesOfFreedom", freedom);
  }
}
