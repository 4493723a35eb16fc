package dev.beltrami.inference;

import static dev.beltrami.inference.Draws.SPHERE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.matern.Matern;
import dev.beltrami.vectorfields.Projected;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;

/** Nearest neighbours with other likelihoods, against Laplace's method on dense matrices. */
class LatentNeighboursTest {
  private static final Kernel KERNEL = Matern.on(SPHERE).nu(1.2).lengthScale(0.4).variance(0.7);

  private static double[] counts(Points x) {
    return Draws.counts(Draws.map(Draws.draw(KERNEL, x, 1e-9, 2), f -> Math.exp(1 + f)), 3);
  }

  private static Gp poisson(int neighbours) {
    return Gp.prior(KERNEL)
        .likelihood(Likelihood.poisson())
        .inference(Inference.nearestNeighbours(neighbours));
  }

  @Test
  void allNeighboursGiveLaplacesMethodWithRepeatedPoints() {
    Points distinct = SPHERE.randomPoints(30, 1);
    Points x = distinct.concat(distinct.range(0, 8));
    Points z = SPHERE.randomPoints(5, 4);
    double[] y = counts(x);
    // Newton's method: the counts act as normal observations f + (y − eᶠ) / eᶠ of variance e⁻ᶠ.
    SimpleMatrix prior = SimpleMatrix.wrap(KERNEL.matrix(x, x));
    double[] field = new double[y.length];
    SimpleMatrix inverse = prior;
    SimpleMatrix alpha = prior;
    for (int step = 0; step < 60; step++) {
      double[] f = field;
      inverse = prior.plus(SimpleMatrix.diag(Draws.map(f, own -> Math.exp(-1 - own)))).invert();
      alpha =
          inverse.mult(
              new SimpleMatrix(
                  IntStream.range(0, y.length)
                      .mapToDouble(row -> f[row] + y[row] * Math.exp(-1 - f[row]) - 1)
                      .toArray()));
      field = prior.mult(alpha).getDDRM().data;
    }
    double evidence =
        (Math.log(inverse.determinant()) - Matrices.dot(alpha.getDDRM().data, field)) / 2;
    for (int row = 0; row < y.length; row++) {
      double link = 1 + field[row];
      evidence += (y[row] - 0.5) * link - Math.exp(link) - Gamma.logGamma(y[row] + 1);
    }
    SimpleMatrix across = SimpleMatrix.wrap(KERNEL.matrix(z, x));
    SimpleMatrix covariance =
        SimpleMatrix.wrap(KERNEL.matrix(z, z)).minus(across.mult(inverse).mult(across.transpose()));

    Posterior posterior = poisson(38).mean(1).condition(x, y);
    assertThat(posterior.logEvidence()).isCloseTo(evidence, within(1e-5));
    assertArrayEquals(across.mult(alpha).plus(1).getDDRM().data, posterior.mean(z), 1e-6);
    assertArrayEquals(covariance.getDDRM().data, posterior.covariance(z).data, 1e-6);
    assertArrayEquals(covariance.diag().getDDRM().data, posterior.variance(z), 1e-6);
    assertThat(posterior.toString()).contains("Laplace");
  }

  @Test
  void derivativesAreThoseOfTheApproximation() {
    Points x = SPHERE.randomPoints(120, 1).with("height", Draws.noise(120, 5));
    double[] y = counts(x);
    Function<Kernel, Posterior> posterior =
        kernel ->
            Gp.prior(kernel)
                .likelihood(Likelihood.negativeBinomial())
                .trend("height")
                .inference(Inference.nearestNeighbours(4))
                .condition(x, y);
    for (Parameter parameter : KERNEL.parameters()) {
      DoubleUnaryOperator evidence =
          step ->
              posterior
                  .apply(KERNEL.with(parameter.name(), parameter.value() * Math.exp(step)))
                  .logEvidence();
      assertThat(posterior.apply(KERNEL).logEvidenceSlope(parameter.name()))
          .as(parameter.name())
          .isCloseTo(
              (evidence.applyAsDouble(1e-3) - evidence.applyAsDouble(-1e-3)) / 2e-3, within(1e-4));
    }
  }

  /** A few points take solves, and many a selected inverse. */
  @Test
  void variancesAreTheSameForFewPointsAndForMany() {
    Points x = SPHERE.randomPoints(200, 1);
    Points z = SPHERE.randomPoints(1500, 4);
    Posterior posterior = poisson(6).trend().condition(x, counts(x));
    assertArrayEquals(
        posterior.variance(z.range(0, 9)), Arrays.copyOf(posterior.variance(z), 9), 1e-10);
    assertArrayEquals(
        Draws.flat(posterior.gradientVariance(z.range(0, 9))),
        Arrays.copyOf(Draws.flat(posterior.gradientVariance(z)), 18),
        1e-8);
    double[] ones = {1, 1, 1};
    assertThat(posterior.field.varianceOfSum(Probe.values(z.range(0, 3)), ones))
        .isCloseTo(CommonOps_DDRM.elementSum(posterior.covariance(z.range(0, 3))), within(1e-10));
  }

  @Test
  void samplesHaveThePosteriorsMeanAndCovariance() {
    Points x = SPHERE.randomPoints(150, 1);
    Posterior posterior =
        Gp.prior(Matern.on(SPHERE).lengthScale(0.3).levels(16))
            .likelihood(Likelihood.poisson())
            .trend()
            .inference(Inference.nearestNeighbours(5))
            .condition(x, counts(x));
    Draws.assertSampled(
        posterior, SPHERE.latLon(new double[] {10, 12, -50}, new double[] {0, 3, 100}), 4000);
  }

  @Test
  void aFitRecoversTheTruth() {
    Points x = SPHERE.randomPoints(800, 1);
    Posterior posterior =
        Gp.prior(Matern.on(SPHERE).nu(1.2))
            .likelihood(Likelihood.poisson())
            .trend()
            .inference(Inference.nearestNeighbours(15))
            .fit(x, counts(x));
    assertThat(posterior.fitReport().orElseThrow().converged()).isTrue();
    Map.of("intercept", 1.0, "variance", 0.7, "lengthScale", 0.4)
        .forEach(
            (name, truth) ->
                assertThat(
                        name.equals("intercept")
                            ? posterior.coefficient(name)
                            : posterior.parameter(name))
                    .isCloseTo(truth, within(3 * posterior.standardError(name))));
    assertThat(posterior.leaveOneOut().coverage(0.9)).isGreaterThan(0.87);
  }

  @Test
  void vectorsWithHeavyTailsAreServed() {
    Points x = SPHERE.randomPoints(60, 1);
    double[][] vectors = Draws.noiseRows(60, 2, 2);
    Gp prior = Gp.prior(Projected.of(KERNEL)).noise(0.5).inference(Inference.nearestNeighbours(60));
    VectorPosterior normal = prior.condition(x, vectors);
    VectorPosterior nearly = prior.likelihood(Likelihood.studentT(1e6)).condition(x, vectors);
    assertArrayEquals(normal.leaveOneOut().predicted(), nearly.leaveOneOut().predicted(), 1e-3);
  }
}
