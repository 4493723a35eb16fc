package dev.beltrami.inference.internal.likelihood;

import static dev.beltrami.inference.internal.likelihood.Laws.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ObservationModelTest {
  private static final double[] VALUES = {0.3, 1.1, 0.7, 2.9, 1.6, 0.2, 5.3};

  private static final class Laplace extends Likelihood {
    Laplace() {
      super("Laplace", Parameter.of("scale", 1, Parameter.Kind.SHAPE));
    }

    @Override
    public double logDensity(double y, double f, Given given) {
      return -Math.abs(y - f) / given.get("scale") - Math.log(2 * given.get("scale"));
    }
  }

  private static Likelihood written(DoubleBinaryOperator formula, Parameter... parameters) {
    return new Likelihood("written", parameters) {
      @Override
      public double logDensity(double y, double f, Given given) {
        return formula.applyAsDouble(y, f);
      }
    };
  }

  private static double started(Likelihood likelihood, String name, double unit) {
    return ObservationModel.of(likelihood)
        .startedFrom(Arrays.stream(VALUES).map(y -> y * unit).toArray())
        .likelihood()
        .parameter(name)
        .value();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 1e9})
  void startsFollowTheUnit(double unit) {
    assertClose(
        started(Likelihood.gamma(), "shape", unit),
        started(Likelihood.gamma(), "shape", 1),
        1e-12,
        0);
    assertClose(
        started(Likelihood.logNormal(), "sdLog", unit),
        started(Likelihood.logNormal(), "sdLog", 1),
        1e-12,
        0);
    Likelihood tweedie = Likelihood.tweedie().with("power", 1.2);
    assertClose(
        started(tweedie, "dispersion", unit),
        started(tweedie, "dispersion", 1) * Math.pow(unit, 0.8),
        1e-12,
        0);
    // The mean distance from the median.
    assertClose(started(new Laplace(), "scale", unit), 8.6 / 7 * unit, 1e-4, 0);
  }

  @Test
  void aLatentValueOnTheRealLineSharesTheUnitOfTheData() {
    for (Likelihood likelihood :
        List.of(
            new Laplace(),
            Likelihood.studentT(4),
            Likelihood.gamma(),
            written((y, f) -> -f - y * Math.exp(-f)))) {
      ObservationModel model = ObservationModel.of(likelihood);
      boolean admitsNegatives = model.at(Laws.points(1), row -> 1).apply(0).admits(-1);
      assertThat(model.startedFrom(VALUES).sharesUnit()).isEqualTo(admitsNegatives);
    }
  }

  @Test
  void aChosenValueIsKept() {
    assertThat(started(Likelihood.gamma().with("shape", 1), "shape", 1)).isEqualTo(1);
    assertThat(started(new Laplace().with("scale", 7), "scale", 1)).isEqualTo(7);
    assertThat(Likelihood.gamma().parameter("shape").value()).isEqualTo(1);
  }

  /** E |y − f| has a closed form, and so has the convolution of Laplace's density with a normal. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 1e9})
  void aKinkIsIntegratedExactlyInAnyUnit(double unit) {
    Conditional law = Laws.row(new Laplace().with("scale", 0.5 * unit), 0);
    assertThat(law.link(3 * unit)).isEqualTo(3 * unit);
    for (double deviation : new double[] {0.01, 0.4, 5, 100}) {
      double z = 0.3 / deviation;
      double distance =
          0.3 * (1 - 2 * StandardNormal.above(z)) + 2 * deviation * StandardNormal.density(z);
      Expectation at = law.expectation(1.3 * unit, unit, Math.pow(deviation * unit, 2));
      assertClose(at.value(), -2 * distance - Math.log(unit), 1e-11, 0);
      assertClose(at.inMean() * unit, 2 - 4 * StandardNormal.above(z), 1e-9, 0);
      assertClose(
          at.inVariance() * unit * unit, -2 * StandardNormal.density(z) / deviation, 1e-9, 1e-9);
      assertClose(at.inLogParameter().applyAsDouble(0), 2 * distance - 1, 1e-8, 1e-8);
    }
    Predictive predictive = law.predictive(unit, 0.16 * unit * unit);
    assertClose(
        Math.exp(predictive.logDensity(1.3 * unit)) * unit,
        Math.exp(0.32)
            * (Math.exp(-0.6) * StandardNormal.above(0.05)
                + Math.exp(0.6) * StandardNormal.above(1.55)),
        1e-9,
        0);
    assertClose(predictive.variance(), 0.66 * unit * unit, 1e-7, 0);
    assertClose(law.predictive(unit, 0).quantile(0.95), unit * (1 + 0.5 * Math.log(10)), 1e-7, 0);
  }

  /** Most of these formulas are finite outside their support too. */
  @Test
  void theSupportIsWhereTheDensityAddsUpToOne() {
    DoubleUnaryOperator p = Deviances::logistic;
    Map<DoubleBinaryOperator, Support> formulas =
        Map.of(
            (y, f) -> Math.log(y == 1 ? p.applyAsDouble(f) : 1 - p.applyAsDouble(f)),
                Support.BINARY,
            (y, f) -> y * f - Math.exp(f) - Gamma.logGamma(y + 1), Support.COUNTS,
            (y, f) -> y * f - (y + 1) * Math.log1p(Math.exp(f)), Support.COUNTS,
            (y, f) -> f + Math.expm1(f) * Math.log(y), Support.UNIT_INTERVAL,
            (y, f) -> -f - y * Math.exp(-f), Support.POSITIVE,
            (y, f) -> -f - 9 - y * Math.exp(-f - 9), Support.POSITIVE,
            (y, f) -> StandardNormal.logDensity((y - f) / 30) - Math.log(30), Support.REAL,
            (y, f) -> -Math.log(Math.PI * (1 + (y - f) * (y - f))), Support.REAL,
            (y, f) -> y == 0 ? Math.log(0.3) : Math.log(0.7) - f - y * Math.exp(-f),
                Support.ZERO_OR_POSITIVE);
    formulas.forEach(
        (formula, support) -> assertThat(written(formula).support(name -> 0)).isEqualTo(support));
  }

  @Test
  void aWrittenPoissonRefusesFractionsAndStartsAtFiniteValues() {
    Conditional law = Laws.row(written((y, f) -> y * f - Math.exp(f) - Gamma.logGamma(y + 1)), 0);
    assertThat(law.admits(2.5)).isFalse();
    assertThat(law.admits(-1)).isFalse();
    assertClose(law.link(0), Math.log(0.5), 1e-6, 0);
    assertClose(law.link(1e6), Math.log(1e6), 1e-7, 0);
    Predictive known = Laws.of("poisson").predictive(3, 2);
    assertClose(law.predictive(3, 2).mean(), known.mean(), 1e-6, 0);
    assertClose(law.predictive(3, 2).crps(12), known.crps(12), 1e-6, 0);
  }

  @Test
  void extraZerosFarFromTheOtherCountsAreFound() {
    Conditional poisson = Laws.of("poisson");
    Predictive inflated =
        Laws.row(
                written(
                    (y, f) ->
                        y == 0
                            ? Math.log(0.3 + 0.7 * Math.exp(-Math.exp(f)))
                            : Math.log(0.7) + poisson.logDensity(y, f)),
                0)
            .predictive(8, 0.01);
    assertClose(inflated.mean(), 0.7 * Math.exp(8.005), 1e-7, 0);
    assertThat(inflated.quantile(0.29)).isZero();
    assertThat(inflated.quantile(0.65)).isEqualTo(poisson.predictive(8, 0.01).quantile(0.5));
  }

  @Test
  void aDensityWithoutItsConstantsCanBeFittedButDoesNotPredict() {
    Conditional law = Laws.row(written((y, f) -> -(y - f) * (y - f)), 0);
    assertThat(law.admits(0.3)).isTrue();
    assertClose(law.expectation(1, 0.5, 2).value(), -2.25, 1e-12, 0);
    assertThatThrownBy(() -> law.predictive(0, 1).quantile(0.5))
        .hasMessageContaining("Include every constant");
  }

  @Test
  void errorsNameTheirCause() {
    for (String name : List.of("noise", "mean")) {
      assertThatThrownBy(() -> written((y, f) -> 0, Parameter.of(name, 1, Parameter.Kind.SHAPE)))
          .hasMessageContaining("cannot name a parameter \"" + name);
    }
    assertThatThrownBy(() -> Likelihood.tweedie().with("power", 2))
        .hasMessageContaining("between 1.01 and 1.99");
    assertThatThrownBy(() -> Likelihood.tweedie().with("shape", 2))
        .hasMessageContaining("It has power, dispersion");
    ObservationModel binomial = ObservationModel.of(Likelihood.binomial("trials"));
    assertThatThrownBy(() -> binomial.at(Laws.points(3, 2.5), row -> 0))
        .hasMessageContaining("\"trials\" is 2.5 in row 1");
    assertThatThrownBy(() -> binomial.at(Laws.points(Double.NaN), row -> 0))
        .hasMessageContaining("missing in row 0");
    assertThat(binomial.at(Laws.points(3), row -> 0).apply(0).admits(4)).isFalse();
    Likelihood misspelt =
        new Likelihood("misspelt") {
          @Override
          public double logDensity(double y, double f, Given given) {
            return given.get("scael");
          }
        };
    assertThatThrownBy(() -> Laws.row(misspelt, 0).admits(1))
        .hasMessageContaining("asks for \"scael\"");
  }
}
