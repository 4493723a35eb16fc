package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Notices;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FitTest {
  private final Matern truth = Matern.on(Draws.SPHERE).nu(1.5).lengthScale(0.4).variance(2);
  private final Points x = Draws.SPHERE.randomPoints(120, 1);
  private final double[] y = Draws.draw(truth, x, 0.05, 2);

  static Stream<Manifold> manifolds() {
    return Stream.of(Draws.SPHERE, Torus.of(2).radii(0.5, 0.6), Mesh.icosphere(3));
  }

  /** One draw gives each logarithm to about 0.3, and so the mean of eight to about 0.1. */
  @ParameterizedTest
  @MethodSource("manifolds")
  void aFitRecoversTheParametersOfItsOwnPriorsSamples(Manifold manifold) {
    Matern kernel = Matern.on(manifold).lengthScale(0.4).variance(2);
    List<Posterior> fits =
        IntStream.range(0, 8)
            .mapToObj(
                seed -> {
                  Points points = manifold.randomPoints(300, seed);
                  double[] values = Gp.prior(kernel).sample(seed).at(points);
                  double[] noise = Draws.noise(300, 100 + seed);
                  Arrays.setAll(values, point -> values[point] + Math.sqrt(0.05) * noise[point]);
                  return Gp.prior(Matern.on(manifold)).restarts(0).fit(points, values);
                })
            .toList();
    assertThat(fits).allMatch(fit -> fit.fitReport().orElseThrow().converged());
    Map.of("lengthScale", 0.4, "variance", 2.0, "noise", 0.05)
        .forEach(
            (name, value) -> {
              double[] errors =
                  fits.stream().mapToDouble(fit -> Math.log(fit.parameter(name) / value)).toArray();
              assertThat(Math.sqrt(Matrices.dot(errors, errors) / 8)).as(name).isLessThan(0.45);
              assertThat(Arrays.stream(errors).average().orElseThrow())
                  .as(name)
                  .isCloseTo(0, within(0.25));
            });
  }

  @Test
  void smoothnessCanBeLearned() {
    Points points = Draws.SPHERE.randomPoints(500, 3);
    for (double nu : new double[] {0.6, 2}) {
      Posterior fit =
          Gp.prior(Matern.on(Draws.SPHERE).nu(1.1))
              .noise(1e-6)
              .fix("noise")
              .learn("nu")
              .fit(points, Draws.draw(truth.nu(nu), points, 1e-6, 4));
      assertThat(fit.parameter("nu")).isCloseTo(nu, withinPercentage(25));
    }
  }

  @Test
  void aFitEndsWhereTheEvidenceIsLevelWhateverTheUnit() {
    Posterior plain = Gp.prior(Matern.on(Draws.SPHERE)).learn("mean").fit(x, y);
    for (String name : List.of("variance", "lengthScale", "noise", "mean")) {
      assertThat(plain.logEvidenceSlope(name)).isCloseTo(0, within(1e-3));
    }
    for (double unit : new double[] {1e-12, 1e12}) {
      Posterior scaled =
          Gp.prior(Matern.on(Draws.SPHERE))
              .learn("mean")
              .fit(x, Arrays.stream(y).map(value -> unit * (value + 1000)).toArray());
      assertThat(scaled.parameter("lengthScale"))
          .isCloseTo(plain.parameter("lengthScale"), withinPercentage(0.1));
      assertThat(scaled.parameter("mean") / unit - 1000)
          .isCloseTo(plain.parameter("mean"), within(1e-3));
      assertThat(scaled.noise() / (unit * unit)).isCloseTo(plain.noise(), withinPercentage(0.5));
    }
  }

  @Test
  void restartsEscapeAStartWhereTheEvidenceIsFlat() {
    Gp stuck = Gp.prior(truth.lengthScale(1e-4));
    assertThat(stuck.fit(x, y).logEvidence())
        .isGreaterThan(stuck.restarts(0).fit(x, y).logEvidence() + 20)
        .isCloseTo(Gp.prior(truth).restarts(0).fit(x, y).logEvidence(), within(1e-5));
  }

  @Test
  void parametersCanBeFixedBoundedAndGivenPriors() {
    Posterior held =
        Gp.prior(truth).noise(0.2).fix("noise", "variance").bound("lengthScale", 1.5, 3).fit(x, y);
    assertThat(List.of(held.noise(), held.parameter("variance"))).containsExactly(0.2, 2.0);
    assertThat(held.fitReport().orElseThrow().atBound()).containsExactly("lengthScale");
    assertThat(held.toString())
        .containsPattern("lengthScale +1.5 \\(at a bound\\)")
        .containsPattern("noise +0.2 \\(fixed\\)")
        .contains("converged after");

    Hyperprior prior = Hyperprior.logNormal(0, 0.1);
    Posterior pulled = Gp.prior(truth).hyperprior("lengthScale", prior).fit(x, y);
    assertThat(pulled.logEvidenceSlope("lengthScale"))
        .isLessThan(-1)
        .isCloseTo(-prior.slope(Math.log(pulled.parameter("lengthScale"))), within(1e-3));
  }

  @Test
  void methodsFindTheSameOptimum() {
    Gp prior = Gp.prior(truth.levels(9));
    Posterior exact = prior.inference(Inference.exact()).fit(x, y);
    for (Posterior other :
        List.of(
            prior.fit(x, y),
            prior.fit(prior.summarize(x, y)),
            prior.inference(Inference.sparse(Draws.SPHERE.evenPoints(100))).fit(x, y))) {
      assertThat(other.logEvidence()).isCloseTo(exact.logEvidence(), within(1e-4));
      assertThat(other.parameter("lengthScale"))
          .isCloseTo(exact.parameter("lengthScale"), withinPercentage(0.5));
    }
  }

  @Test
  void aFitWarnsWhenTruncationDropsMuch() {
    assertThat(Notices.collect(() -> Gp.prior(truth.levels(60)).fit(x, y))).isEmpty();
    assertThat(Notices.collect(() -> Gp.prior(truth.nu(0.5).levels(8)).fit(x, y)))
        .singleElement()
        .asString()
        .contains("truncation drops", "Keep more levels");
  }

  @Test
  void awkwardDataGiveSensibleFits() {
    Gp prior = Gp.prior(Matern.on(Draws.SPHERE));
    Points z = Draws.SPHERE.randomPoints(5, 9);
    for (double constant : new double[] {0, 7}) {
      assertArrayEquals(
          DoubleStream.generate(() -> constant).limit(5).toArray(),
          prior.fit(x, DoubleStream.generate(() -> constant).limit(120).toArray()).mean(z),
          1e-4);
    }
    assertThat(
            Gp.prior(truth.nu(Double.POSITIVE_INFINITY))
                .fit(x, x.column(2))
                .fitReport()
                .orElseThrow()
                .converged())
        .isTrue();
    Posterior one = prior.fit(x.select(0), new double[] {3});
    assertThat(one.parameter("variance") + one.noise()).isCloseTo(9, within(1e-3));
    Posterior pureNoise = prior.fit(x, Draws.noise(120, 5));
    assertThat(
            pureNoise
                .score(Draws.SPHERE.randomPoints(2000, 6), Draws.noise(2000, 7))
                .meanSquaredError())
        .isLessThan(1.15);
    assertThatThrownBy(() -> prior.fit(x.range(0, 0), new double[0]))
        .hasMessageContaining("at least one observation");
    assertThatThrownBy(() -> Gp.prior(truth.nu(Double.POSITIVE_INFINITY)).learn("nu").fit(x, y))
        .hasMessageContaining("cannot learn nu from Infinity");
  }

  @Test
  void anInterruptStopsAFit() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> Gp.prior(truth).fit(x, y)).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }
}
