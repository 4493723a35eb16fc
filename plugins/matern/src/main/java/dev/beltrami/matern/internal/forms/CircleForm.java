package dev.beltrami.matern.internal.forms;

import org.hipparchus.util.CombinatoricsUtils;

/**
 * The Matérn kernel of a circle in closed form, for ν = s + ½. On the line it is p(x) e⁻ˣ, with x =
 * √(2ν) r / κ and p a polynomial of degree s. Summed over whole turns in one direction it is P(x)
 * e⁻ˣ for another polynomial, so on the circle it is that function at both ways round. All
 * coefficients are positive, so nothing cancels as it does in the form with cosh and sinh.
 */
public final class CircleForm {
  private final double rate;
  private final double turn;
  private final double[] coefficients;
  private final double atZero;

  public CircleForm(double nu, double lengthScale, double circumference) {
    int degree = (int) nu;
    rate = Math.sqrt(2 * nu) / lengthScale;
    turn = rate * circumference;
    double[] moments = moments(degree, turn);
    coefficients = new double[degree + 1];
    double line = 1;
    for (int power = 0; power <= degree; power++) {
      // The term line × (x + n turn)^power, expanded and summed over n.
      for (int inX = 0; inX <= power; inX++) {
        coefficients[inX] +=
            line * CombinatoricsUtils.binomialCoefficientDouble(power, inX) * moments[power - inX];
      }
      line *= power < degree ? 2.0 * (degree - power) / ((2 * degree - power) * (power + 1)) : 0;
    }
    atZero = oneWay(0) + oneWay(turn);
  }

  public static boolean exists(double nu) {
    return nu < 10 && nu - Math.floor(nu) == 0.5;
  }

  /**
   * The sums of (n turn)ʲ exp(−n turn) over n ≥ 0. Shifting n by one gives each from those before.
   */
  private static double[] moments(int degree, double turn) {
    double[] moments = new double[degree + 1];
    moments[0] = -1 / Math.expm1(-turn);
    for (int power = 1; power <= degree; power++) {
      for (int lower = 0; lower < power; lower++) {
        moments[power] +=
            CombinatoricsUtils.binomialCoefficientDouble(power, lower)
                * Math.pow(turn, power - lower)
                * moments[lower]
                / Math.expm1(turn);
      }
    }
    return moments;
  }

  public double correlation(double distance) {
    double x = rate * distance;
    return (oneWay(x) + oneWay(turn - x)) / atZero;
  }

  private double oneWay(double x) {
    double sum = 0;
    for (int power = coefficients.length - 1; power >= 0; power--) {
      sum = sum * x + coefficients[power];
    }
    return sum * Math.exp(-x);
  }
}
