package dev.beltrami.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.opentest4j.TestAbortedException;

/** The suite passes every built-in likelihood, and gives a useful hint for each planted error. */
class LikelihoodContractTest {
  private enum Fault {
    NONE,
    NO_CONSTANT,
    NO_LOG_SCALE,
    WRONG_SUPPORT,
    MEDIAN_FOR_MEAN,
    CONSTANT_PARAMETER,
    SINGLE_PRECISION,
    UNDERFLOW,
    UNDECLARED,
    REDUNDANT
  }

  /** Gumbel's distribution, with location f. */
  private static final class Gumbel extends Likelihood {
    private final Fault fault;

    Gumbel(Fault fault) {
      super(
          "Gumbel",
          Parameter.of("scale", 1, Parameter.Kind.SHAPE),
          new Parameter("factor", 1, Parameter.Kind.SHAPE, 0, 10, fault == Fault.REDUNDANT));
      this.fault = fault;
    }

    private double scale(Given given) {
      return fault == Fault.CONSTANT_PARAMETER
          ? parameter("scale").value()
          : given.get(fault == Fault.UNDECLARED ? "width" : "scale") * given.get("factor");
    }

    @Override
    public double logDensity(double y, double f, Given given) {
      double scale = scale(given);
      double z = (y - f) / scale;
      double value = -z - Math.exp(-z) - Math.log(scale);
      return switch (fault) {
        case NO_CONSTANT -> value + 1;
        case NO_LOG_SCALE -> value + Math.log(scale);
        case SINGLE_PRECISION -> (float) value;
        case UNDERFLOW -> Math.log(Math.exp(value));
        default -> value;
      };
    }

    @Override
    public Support support(Given given) {
      return fault == Fault.WRONG_SUPPORT ? Support.POSITIVE : super.support(given);
    }

    @Override
    public double mean(double f, Given given) {
      return f
          + scale(given) * (fault == Fault.MEDIAN_FOR_MEAN ? -Math.log(Math.log(2)) : 0.5772156649);
    }
  }

  private static final class Laplace extends Likelihood {
    Laplace() {
      super("Laplace", Parameter.of("scale", 1, Parameter.Kind.SHAPE));
    }

    @Override
    public double logDensity(double y, double f, Given given) {
      return -Math.abs(y - f) / given.get("scale") - Math.log(2 * given.get("scale"));
    }
  }

  /** Poisson counts with an exposure, of which a fraction is replaced by zero. */
  private static final class ZeroInflated extends Likelihood {
    ZeroInflated() {
      super("zero-inflated", new Parameter("zeros", 0.2, Parameter.Kind.SHAPE, 1e-6, 0.99, true));
    }

    @Override
    public List<String> columns() {
      return List.of("trials");
    }

    @Override
    public double logDensity(double y, double f, Given given) {
      double zeros = given.get("zeros");
      double logRate = f + Math.log(given.get("trials"));
      double poisson = y * logRate - Math.exp(logRate) - Gamma.logGamma(y + 1);
      return y == 0
          ? Math.log(zeros + (1 - zeros) * Math.exp(poisson))
          : Math.log1p(-zeros) + poisson;
    }
  }

  private static LikelihoodContract suite(Likelihood likelihood) {
    return new LikelihoodContract() {
      @Override
      protected Likelihood likelihood() {
        return likelihood;
      }

      @Override
      protected Map<String, Double> columns() {
        return Map.of("trials", 12.0);
      }
    };
  }

  static Stream<Likelihood> sound() {
    return Stream.of(
        Likelihood.gaussian(),
        Likelihood.studentT(4),
        Likelihood.bernoulli(),
        Likelihood.binomial("trials"),
        Likelihood.poisson(),
        Likelihood.negativeBinomial(),
        Likelihood.gamma(),
        Likelihood.logNormal(),
        Likelihood.tweedie(),
        new Gumbel(Fault.NONE),
        new Laplace(),
        new ZeroInflated());
  }

  @ParameterizedTest
  @MethodSource("sound")
  void soundLikelihoodsPass(Likelihood likelihood) throws ReflectiveOperationException {
    int passed = 0;
    for (var test : LikelihoodContract.class.getMethods()) {
      boolean applies = likelihood instanceof Savable || !test.getName().equals("survivesSaving");
      if (test.isAnnotationPresent(Test.class) && applies) {
        test.invoke(suite(likelihood));
        passed++;
      }
    }
    assertThat(passed).isEqualTo(likelihood instanceof Savable ? 7 : 6);
  }

  /** It is loaded as another likelihood of the same name. */
  private static final class Forgetful extends Likelihood implements Savable {
    Forgetful() {
      super(Likelihood.studentT(4).toString());
    }

    @Override
    public double logDensity(double y, double f, Given given) {
      return Likelihood.gaussian().logDensity(y, f, name -> 1);
    }

    @Override
    public SavedForm savedForm() {
      return ((Savable) Likelihood.studentT(4)).savedForm();
    }
  }

  @Test
  void savingIsCheckedOnlyWhereItIsOffered() {
    assertThatThrownBy(() -> suite(new Forgetful()).survivesSaving())
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("savedForm() must hold every setting");
    // With another parameter it is wrapped in a class that is savable.
    Likelihood plain = new Gumbel(Fault.NONE);
    for (Likelihood unsavable : List.of(plain, plain.with("scale", 0.7))) {
      assertThatThrownBy(() -> suite(unsavable).survivesSaving())
          .isInstanceOf(TestAbortedException.class);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "NO_CONSTANT, densityAddsUpToOne, Include every constant",
    "NO_LOG_SCALE, densityAddsUpToOneAtOtherParameters, −log(scale)",
    "WRONG_SUPPORT, densityAddsUpToOne, It is 1 over REAL",
    "MEDIAN_FOR_MEAN, meanIsThatOfTheDensity, It is the mean of y",
    "CONSTANT_PARAMETER, densityHasDerivatives, Read the parameter from given",
    "SINGLE_PRECISION, densityHasDerivatives, do not compute in float",
    "UNDERFLOW, densityIsFiniteFarFromTheData, Work in logarithms",
    "UNDECLARED, densityAddsUpToOne, Pass each parameter to the constructor",
    "REDUNDANT, fitRecoversTheParameters, cannot tell the parameters from one another"
  })
  void plantedErrorsGetAHint(Fault fault, String test, String lesson) {
    assertThatThrownBy(
            () -> LikelihoodContract.class.getMethod(test).invoke(suite(new Gumbel(fault))))
        .cause()
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(lesson);
  }
}
