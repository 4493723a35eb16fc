package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.matern.Matern;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where the field vanishes, a model is a generalised linear one. glm.R makes the tables. */
class GlmTest {
  private static final List<String[]> DATA = read("glm-data.csv");
  private static final List<String[]> ESTIMATES = read("glm-estimates.csv");
  private static final int ROWS = DATA.size() - 1;
  private static final int COEFFICIENTS = 4;
  private static final Euclidean LINE = Euclidean.of(1);

  private static final Map<String, Likelihood> LIKELIHOODS =
      Map.of(
          "gaussian", Likelihood.gaussian(),
          "student", Likelihood.studentT(4),
          "bernoulli", Likelihood.bernoulli(),
          "binomial", Likelihood.binomial("trials"),
          "poisson", Likelihood.poisson(),
          "negativeBinomial", Likelihood.negativeBinomial(),
          "gamma", Likelihood.gamma(),
          "logNormal", Likelihood.logNormal(),
          "tweedie", Likelihood.tweedie());

  private static final Map<String, Posterior> FITS = new HashMap<>();

  private static List<String[]> read(String name) {
    return new BufferedReader(
            new InputStreamReader(GlmTest.class.getResourceAsStream(name), StandardCharsets.UTF_8))
        .lines()
        .map(line -> line.split(","))
        .toList();
  }

  private static String[] words(String column) {
    int index = List.of(DATA.get(0)).indexOf(column);
    return DATA.stream().skip(1).map(row -> row[index]).toArray(String[]::new);
  }

  private static double[] numbers(String column) {
    return Arrays.stream(words(column)).mapToDouble(Double::parseDouble).toArray();
  }

  private static Points points() {
    return LINE.randomPoints(ROWS, 1)
        .with("depth", numbers("depth"))
        .with("soil", words("soil"))
        .with("logEffort", numbers("logEffort"))
        .with("trials", numbers("trials"));
  }

  private static Gp model(Likelihood likelihood) {
    return Gp.prior(Matern.on(LINE).variance(1e-10))
        .fix("variance", "lengthScale")
        .likelihood(likelihood)
        .inference(Inference.variational(LINE.randomPoints(3, 2)))
        .trend("depth", "soil")
        .offset("logEffort");
  }

  private static Posterior fitted(String likelihood) {
    return FITS.computeIfAbsent(
        likelihood, name -> model(LIKELIHOODS.get(name)).fit(points(), numbers(name)));
  }

  static Stream<String> names() {
    return LIKELIHOODS.keySet().stream().sorted();
  }

  /**
   * R maximises over the p coefficients, and we integrate over them. That moves estimates by about
   * p / n, which is p / √n of a standard error, and changes the errors by a fraction of that order.
   */
  @ParameterizedTest
  @MethodSource("names")
  void estimatesAndStandardErrorsAreThoseOfR(String likelihood) {
    Posterior fit = fitted(likelihood);
    List<String[]> rows = ESTIMATES.stream().filter(row -> row[0].equals(likelihood)).toList();
    assertThat(rows).hasSameSizeAs(fit.estimates());
    for (int index = 0; index < rows.size(); index++) {
      String name = rows.get(index)[1];
      double value = Double.parseDouble(rows.get(index)[2]);
      double error = Double.parseDouble(rows.get(index)[3]);
      double shift = error * COEFFICIENTS / Math.sqrt(ROWS);
      assertThat(index < COEFFICIENTS ? fit.coefficient(name) : fit.parameter(name))
          .as(name)
          .isCloseTo(value, within(shift));
      // A dispersion's error grows with its value, at most as its square.
      double growth = index < COEFFICIENTS ? 0 : 2 * shift / value;
      assertThat(fit.standardError(name))
          .as("the error of " + name)
          .isCloseTo(error, within(error * (3.0 * COEFFICIENTS / ROWS + growth)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gamma", "logNormal", "tweedie"})
  void aChangeOfUnitMovesOnlyTheIntercept(String likelihood) {
    Gp model = model(LIKELIHOODS.get(likelihood));
    Points some = points().range(0, 3);
    Posterior plain = fitted(likelihood);
    for (double unit : new double[] {1e-6, 1e9}) {
      Posterior scaled =
          model.fit(points(), Arrays.stream(numbers(likelihood)).map(y -> y * unit).toArray());
      assertThat(scaled.coefficient("intercept") - Math.log(unit))
          .isCloseTo(plain.coefficient("intercept"), within(1e-4));
      assertThat(scaled.standardError("depth") / plain.standardError("depth"))
          .isCloseTo(1, within(1e-3));
      assertThat(
              scaled.observationQuantile(some, 0.9)[0]
                  / unit
                  / plain.observationQuantile(some, 0.9)[0])
          .isCloseTo(1, within(1e-3));
    }
  }

  @Test
  void aLikelihoodWrittenByAUserFitsAsTheBuiltInOneDoes() {
    Likelihood written =
        new Likelihood("written", Parameter.of("size", 1, Parameter.Kind.SHAPE)) {
          @Override
          public double logDensity(double y, double f, Given given) {
            double size = given.get("size");
            return Gamma.logGamma(y + size)
                - Gamma.logGamma(size)
                - Gamma.logGamma(y + 1)
                + size * Math.log(size)
                + y * f
                - (y + size) * Math.log(size + Math.exp(f));
          }
        };
    Points x = points().range(0, 150);
    double[] counts = Arrays.copyOf(numbers("negativeBinomial"), x.size());
    Posterior actual = model(written).fit(x, counts);
    Posterior expected = model(Likelihood.negativeBinomial()).fit(x, counts);
    assertThat(actual.logEvidence()).isCloseTo(expected.logEvidence(), within(1e-5));
    assertThat(actual.parameter("size")).isCloseTo(expected.parameter("dispersion"), within(1e-3));
    assertThat(actual.standardError("size"))
        .isCloseTo(expected.standardError("dispersion"), within(1e-3));
    Points some = points().range(0, 10);
    assertThat(actual.probabilityAbove(some, 3))
        .containsExactly(expected.probabilityAbove(some, 3), within(1e-4));
  }

  @Test
  void aChosenValueCanBeFixed() {
    Posterior fit =
        model(Likelihood.tweedie().with("power", 1.7))
            .fix("power")
            .fit(points(), numbers("tweedie"));
    assertThat(fit.parameter("power")).isEqualTo(1.7);
    assertThat(fit.likelihood().parameter("dispersion").value())
        .isEqualTo(fit.parameter("dispersion"));
  }
}
