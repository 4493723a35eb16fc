package dev.beltrami.inference.internal.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import java.lang.reflect.Proxy;

/** The laws that the reference tables name, as built in and as a user would write them. */
final class Laws {
  private Laws() {}

  /** From a name and its numbers, such as "student 4 0.01" or "tweedie 1.5 2". */
  static Conditional of(String law) {
    return row(likelihood(law), last(law));
  }

  /** The same, of which inference sees the log density alone. */
  static Conditional byDensity(String law) {
    Likelihood known = likelihood(law);
    Conditional formula = of(law);
    return row(
        new Likelihood("copy") {
          @Override
          public double logDensity(double y, double f, Given given) {
            return formula.logDensity(y, f);
          }

          @Override
          public Support support(Given given) {
            return known.support(given);
          }
        },
        0);
  }

  static Likelihood likelihood(String law) {
    String[] words = law.split(" ", -1);
    return switch (words[0]) {
      case "gaussian" -> Likelihood.gaussian();
      case "student" -> Likelihood.studentT(Double.parseDouble(words[1]));
      case "bernoulli" -> Likelihood.bernoulli();
      case "binomial" -> Likelihood.binomial("trials");
      case "poisson" -> Likelihood.poisson();
      case "negativeBinomial" -> Likelihood.negativeBinomial().with("dispersion", last(law));
      case "gamma" -> Likelihood.gamma().with("shape", last(law));
      case "logNormal" -> Likelihood.logNormal().with("sdLog", last(law));
      case "tweedie" ->
          Likelihood.tweedie()
              .with("power", Double.parseDouble(words[1]))
              .with("dispersion", last(law));
      default -> throw new IllegalArgumentException(law);
    };
  }

  static double last(String law) {
    return law.contains(" ") ? Double.parseDouble(law.substring(law.lastIndexOf(' '))) : 0;
  }

  /** With a number that serves as the noise and as the trials. */
  static Conditional row(Likelihood likelihood, double number) {
    return ObservationModel.of(likelihood).at(points(number), row -> number).apply(0);
  }

  static Points points(double... trials) {
    Manifold line =
        (Manifold)
            Proxy.newProxyInstance(
                Laws.class.getClassLoader(),
                new Class<?>[] {Manifold.class},
                (proxy, method, arguments) -> {
                  throw new AssertionError("A likelihood has no use for the manifold");
                });
    return Points.of(line, 1, new double[trials.length]).with("trials", trials);
  }

  static void assertClose(double actual, double expected, double relative, double absolute) {
    if (actual != expected) {
      assertThat(actual).isCloseTo(expected, within(relative * Math.abs(expected) + absolute));
    }
  }
}
