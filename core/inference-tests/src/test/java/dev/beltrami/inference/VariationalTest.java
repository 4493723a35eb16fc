package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.inference.internal.likelihood.ObservationModel;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class VariationalTest {
  private final Matern smooth = Matern.on(Draws.SPHERE).nu(3.5).lengthScale(1);

  private static double rootMeanSquare(double[] one, double[] other) {
    return Math.sqrt(
        IntStream.range(0, one.length)
            .mapToDouble(index -> Math.pow(one[index] - other[index], 2))
            .average()
            .orElseThrow());
  }

  @Test
  void miniBatchesReachTheCollapsedOptimum() {
    Points x = Draws.SPHERE.randomPoints(1500, 1);
    double[] y = Draws.draw(smooth, x, 0.1, 2);
    Points inducing = Draws.SPHERE.evenPoints(40);
    Gp prior = Gp.prior(smooth.lengthScale(0.5));
    Posterior collapsed = prior.inference(Inference.sparse(inducing)).restarts(0).fit(x, y);
    Posterior stochastic =
        prior
            .inference(
                Inference.variational(inducing)
                    .moveInducingPoints(false)
                    .batchSize(150)
                    .learningRate(0.03))
            .fit(x, y);
    assertThat(stochastic.fitReport().orElseThrow().converged()).isTrue();
    assertThat(stochastic.logEvidence())
        .isBetween(collapsed.logEvidence() - 1500 * 0.002, collapsed.logEvidence() + 1e-6);
    assertThat(stochastic.noise()).isCloseTo(collapsed.noise(), withinPercentage(5));
  }

  static Stream<Manifold> manifolds() {
    return Stream.of(Draws.SPHERE, KleinBottle.unit().radii(0.5, 0.5), Mesh.icosphere(2));
  }

  /** They start huddled in one spot, from which they can explain little. */
  @ParameterizedTest
  @MethodSource("manifolds")
  void inducingPointsSpreadOverTheManifold(Manifold manifold) {
    Matern kernel = Matern.on(manifold).nu(3.5).lengthScale(1.5);
    Points x = manifold.randomPoints(200, 1);
    double[] y = Draws.draw(kernel, x, 0.05, 2);
    Points huddled =
        manifold
            .require(TangentFrames.class, "A test")
            .move(x.select(new int[10]), Draws.map(Draws.noise(20, 3), step -> 0.3 * step));
    Gp prior = Gp.prior(kernel).noise(0.05).fix("variance", "lengthScale", "noise");
    double before = prior.inference(Inference.sparse(huddled)).condition(x, y).logEvidence();
    double exact = prior.condition(x, y).logEvidence();
    for (Inference method :
        List.of(
            Inference.sparse(huddled).moveInducingPoints(true),
            Inference.variational(huddled).batchSize(50))) {
      // The Klein bottle's kernel is costly, and its points spread in few steps.
      Inference training = manifold instanceof KleinBottle ? method.steps(100) : method;
      Posterior moved = prior.inference(training.learningRate(0.1)).fit(x, y);
      assertThat(exact - moved.logEvidence()).isBetween(0.0, (exact - before) / 3);
      assertThat(manifold.points(moved.inducingPoints().rows()).size()).isEqualTo(10);
    }
  }

  /** Nine inducing points span the nine features, so the bound is the evidence itself. */
  @Test
  void manyBatchesSumToTheEvidenceAndItsSlopes() {
    Points x = Draws.SPHERE.randomPoints(300_000, 1);
    double[] y = Draws.noise(x.size(), 2);
    Arrays.setAll(y, point -> x.coordinate(point, 0) + 0.1 * y[point]);
    Gp prior = Gp.prior(smooth.levels(3)).noise(0.02);
    Posterior exact = prior.inference(Inference.weightSpace()).condition(x, y);
    Posterior sparse =
        prior.inference(Inference.sparse(Draws.SPHERE.randomPoints(9, 3))).condition(x, y);
    assertThat(sparse.logEvidence()).isCloseTo(exact.logEvidence(), withinPercentage(1e-7));
    for (String name : List.of("noise", "variance", "lengthScale")) {
      assertThat(sparse.logEvidenceSlope(name))
          .isCloseTo(exact.logEvidenceSlope(name), withinPercentage(1e-2));
    }
  }

  /**
   * With one observation the exact evidence is a one-dimensional integral, which the bound nears.
   */
  @Test
  void theBoundLiesJustBelowTheEvidence() {
    Points one = Draws.SPHERE.randomPoints(1, 1);
    for (Likelihood likelihood :
        List.of(Likelihood.bernoulli(), Likelihood.poisson(), Likelihood.studentT(5))) {
      double exact =
          ObservationModel.of(likelihood)
              .at(one, row -> 0.5)
              .apply(0)
              .predictive(0.4, 1)
              .logDensity(1);
      assertThat(
              Gp.prior(smooth)
                  .mean(0.4)
                  .noise(0.5)
                  .likelihood(likelihood)
                  .condition(one, new double[] {1})
                  .logEvidence())
          .isBetween(exact - 0.02, exact);
    }
  }

  @Test
  void zerosOfBothSignsAreOneInducingPoint() {
    Gp prior = Gp.prior(Matern.on(Draws.LINE)).likelihood(Likelihood.poisson());
    Posterior posterior = prior.condition(Draws.onLine(0.0, -0.0, 1), new double[] {2, 3, 1});
    assertThat(posterior.inducingPoints().size()).isEqualTo(2);
    assertThat(posterior.jitter()).isEmpty();
  }

  @Test
  void classificationRecoversProbabilities() {
    RandomGenerator random = Seeds.generator(1);
    Function<Points, double[]> probability =
        points -> Draws.map(points.column(2), height -> 1 / (1 + Math.exp(-4 * height)));
    Points x = Draws.SPHERE.randomPoints(1000, 2);
    Points z = Draws.SPHERE.randomPoints(300, 3);
    double[] labels =
        Draws.map(probability.apply(x), chance -> random.nextDouble() < chance ? 1 : 0);
    Gp prior = Gp.prior(smooth).likelihood(Likelihood.bernoulli());
    for (Inference method :
        List.of(
            Inference.sparse(Draws.SPHERE.evenPoints(20)),
            Inference.variational(Draws.SPHERE.evenPoints(20)).learningRate(0.03))) {
      Posterior posterior = prior.inference(method).fit(x, labels);
      assertThat(posterior.fitReport().orElseThrow().converged()).isTrue();
      assertThat(rootMeanSquare(posterior.observationMean(z), probability.apply(z)))
          .isLessThan(0.05);
    }
  }

  /** Rates run from 20 to 8000, where a whole first step from the prior would overflow. */
  @Test
  void countsRecoverTheirRate() {
    Points x = Draws.SPHERE.randomPoints(150, 2);
    double[] logRates = Draws.map(x.column(0), position -> 6 + 3 * position);
    double[] noise = Draws.noise(150, 3);
    double[] counts =
        IntStream.range(0, 150)
            .mapToDouble(
                point ->
                    Math.rint(
                        Math.exp(logRates[point]) + Math.exp(logRates[point] / 2) * noise[point]))
            .toArray();
    Gp prior = Gp.prior(smooth).likelihood(Likelihood.poisson());
    for (Posterior posterior :
        List.of(prior.condition(x, counts), prior.learn("mean").fit(x, counts))) {
      assertThat(rootMeanSquare(posterior.mean(x), logRates)).isLessThan(0.08);
      assertThat(posterior.leaveOneOut().coverage(0.95)).isGreaterThan(0.88);
    }
  }

  @Test
  void studentsTShrugsOffOutliers() {
    Points x = Draws.SPHERE.randomPoints(150, 4);
    double[] clean = x.column(1);
    double[] noise = Draws.noise(150, 5);
    double[] y =
        IntStream.range(0, 150)
            .mapToDouble(point -> clean[point] + 0.05 * noise[point] + (point % 12 == 0 ? 6 : 0))
            .toArray();
    Posterior robust =
        Gp.prior(smooth)
            .likelihood(Likelihood.studentT(3))
            .inference(Inference.sparse(Draws.SPHERE.evenPoints(30)))
            .fit(x, y);
    assertThat(robust.fitReport().orElseThrow().converged()).isTrue();
    assertThat(rootMeanSquare(robust.mean(x), clean))
        .isLessThan(0.04)
        .isLessThan(rootMeanSquare(Gp.prior(smooth).fit(x, y).mean(x), clean) / 5);
  }
}
