package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Laplace's method on the sparse precision. */
class LaplaceTest {
  private static final Mesh BALL = PrecisionTest.BALL;
  private static final Matern MATERN = Matern.on(BALL).nu(1).lengthScale(0.7);
  private static final Points X =
      PrecisionTest.located(BALL, 90, 1)
          .with("trials", DoubleStream.generate(() -> 30).limit(90).toArray())
          .with("effort", Draws.map(Draws.noise(90, 5), value -> value / 4));
  private static final double[] FIELD = Draws.draw(MATERN.levels(162), X, 0.01, 2);
  private static final double[] COUNTS = Draws.counts(Draws.map(FIELD, Math::exp), 3);

  @Test
  void countsAgainstNewtonsMethodOnTheDenseCovariance() {
    SimpleMatrix covariance = SimpleMatrix.wrap(MATERN.levels(162).matrix(X, X));
    SimpleMatrix counts = new SimpleMatrix(COUNTS);
    SimpleMatrix mode = new SimpleMatrix(90, 1);
    SimpleMatrix system = covariance;
    for (int step = 0; step < 40; step++) {
      SimpleMatrix rates = mode.elementExp();
      system = SimpleMatrix.identity(90).plus(covariance.mult(rates.diag()));
      mode = system.solve(covariance.mult(rates.elementMult(mode).plus(counts).minus(rates)));
    }
    double evidence =
        counts.dot(mode)
            - mode.elementExp().elementSum()
            - Arrays.stream(COUNTS)
                .flatMap(count -> IntStream.rangeClosed(1, (int) count).mapToDouble(Math::log))
                .sum()
            - (mode.dot(counts.minus(mode.elementExp())) + Math.log(system.determinant())) / 2;
    Posterior ours =
        PrecisionTest.sparse(MATERN.allLevels())
            .likelihood(Likelihood.poisson())
            .condition(X, COUNTS);
    assertThat(ours.logEvidence()).isCloseTo(evidence, within(1e-6));
    assertThat(ours.mean(X)).containsExactly(mode.getDDRM().data, within(1e-7));
    assertThat(ours.variance(X))
        .containsExactly(system.solve(covariance).diag().getDDRM().data, within(1e-7));
  }

  static final class Case {
    final Likelihood likelihood;
    final double[] values;

    Case(Likelihood likelihood, double[] values) {
      this.likelihood = likelihood;
      this.values = values;
    }

    @Override
    public String toString() {
      return likelihood.toString();
    }
  }

  private static double[] withOutliers() {
    double[] values = Columns.plus(FIELD, 0.1, Draws.noise(90, 4));
    values[3] += 8;
    values[40] -= 1e4;
    return values;
  }

  static Stream<Case> cases() {
    double[] positive = Draws.map(COUNTS, count -> count + 0.3);
    return Stream.of(
        new Case(Likelihood.poisson(), COUNTS),
        new Case(Likelihood.negativeBinomial(), COUNTS),
        new Case(Likelihood.binomial("trials"), COUNTS),
        new Case(Likelihood.bernoulli(), Draws.map(COUNTS, Math::signum)),
        new Case(Likelihood.gamma(), positive),
        new Case(Likelihood.logNormal(), positive),
        new Case(Likelihood.tweedie(), COUNTS),
        new Case(Likelihood.studentT(4), withOutliers()),
        new Case(new LogisticNoise(0.3), FIELD));
  }

  private static Posterior moved(Case given, boolean hasTrend, String name, double step) {
    Kernel kernel = MATERN.nu(name.equals("nu") ? 1.3 : 1).allLevels();
    Likelihood likelihood = given.likelihood;
    if (kernel.parameters().stream().anyMatch(own -> own.name().equals(name))) {
      kernel = kernel.with(name, kernel.parameter(name).value() * Math.exp(step));
    } else if (!name.equals("noise") && !name.equals("mean")) {
      likelihood = likelihood.with(name, likelihood.parameter(name).value() * Math.exp(step));
    }
    Gp prior = PrecisionTest.sparse(kernel).likelihood(likelihood).offset("effort");
    prior = hasTrend ? prior.trend("depth") : prior.mean(name.equals("mean") ? step : 0);
    return (isStudent(given) ? prior.noise(0.1 * Math.exp(name.equals("noise") ? step : 0)) : prior)
        .condition(X, given.values);
  }

  private static boolean isStudent(Case given) {
    return given.likelihood.toString().startsWith("Student");
  }

  @ParameterizedTest
  @MethodSource("cases")
  void derivativesMatchDifferences(Case given) {
    List<String> names =
        new ArrayList<>(List.of("mean", "lengthScale", isStudent(given) ? "noise" : "variance"));
    if (given.likelihood.equals(Likelihood.poisson())) {
      names.add("nu");
    }
    given.likelihood.parameters().forEach(parameter -> names.add(parameter.name()));
    for (String name : names) {
      boolean hasTrend = !name.equals("mean");
      double difference =
          (moved(given, hasTrend, name, 1e-4).logEvidence()
                  - moved(given, hasTrend, name, -1e-4).logEvidence())
              / 2e-4;
      assertThat(moved(given, hasTrend, name, 0).logEvidenceSlope(name))
          .as(name)
          .isCloseTo(difference, within(2e-4));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void fitsConverge(Case given) {
    Posterior fit =
        PrecisionTest.sparse(MATERN.allLevels())
            .likelihood(given.likelihood)
            .trend()
            .restarts(0)
            .fit(X, given.values);
    assertThat(fit.fitReport().orElseThrow().converged()).isTrue();
  }

  @Test
  void heavyTailsIgnoreOutliers() {
    Posterior fit =
        PrecisionTest.sparse(MATERN.allLevels())
            .likelihood(Likelihood.studentT(4))
            .restarts(0)
            .fit(X, withOutliers());
    assertThat(fit.mean(X)).containsExactly(FIELD, within(1.5));
  }

  @Test
  void leavingOutIsNearConditioningWithout() {
    Gp prior = PrecisionTest.sparse(MATERN.allLevels()).likelihood(Likelihood.poisson()).trend();
    double refitted =
        IntStream.range(0, 40)
            .mapToDouble(
                out -> {
                  int[] others = IntStream.range(0, 40).filter(row -> row != out).toArray();
                  return prior
                      .condition(
                          X.select(others),
                          Arrays.stream(others).mapToDouble(row -> COUNTS[row]).toArray())
                      .score(X.range(out, out + 1), new double[] {COUNTS[out]})
                      .crps();
                })
            .average()
            .orElseThrow();
    assertThat(prior.condition(X.range(0, 40), Arrays.copyOf(COUNTS, 40)).leaveOneOut().crps())
        .isCloseTo(refitted, withinPercentage(2));
  }
}
