package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.matern.Matern;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

/** Every analytic gradient of the evidence or its bound, against finite differences. */
class EvidenceGradientTest {
  private static final Points X = Data.SPHERE.randomPoints(25, 1);
  private static final Matern KERNEL =
      Matern.on(Data.SPHERE).nu(2.2).lengthScale(0.7).variance(0.9);

  /** With a repeated point and an antipode. */
  private static Observations mixed() {
    return Observations.values(X, Data.noise(25, 2))
        .and(
            Observations.values(
                    Data.SPHERE.latLon(new double[] {30, 30, -30}, new double[] {10, 10, -170}),
                    new double[] {1, 0.8, -1})
                .noise(0.4))
        .and(Observations.gradients(X.range(0, 4), Data.noiseRows(4, 2, 3)));
  }

  private static void check(
      Model model, List<String> names, Function<Model, Solution> solver, double tolerance) {
    double[] slopes = solver.apply(model).slopes(names);
    for (int index = 0; index < slopes.length; index++) {
      String name = names.get(index);
      DoubleUnaryOperator evidence =
          step ->
              solver
                  .apply(
                      model.with(
                          name,
                          name.equals("mean")
                              ? model.mean() + step
                              : model.get(name) * Math.exp(step)))
                  .logEvidence();
      assertThat(slopes[index])
          .as(name)
          .isCloseTo(
              (evidence.applyAsDouble(1e-4) - evidence.applyAsDouble(-1e-4)) / 2e-4,
              within(tolerance));
    }
  }

  private static void check(
      Kernel kernel, Inference method, Likelihood likelihood, Observations data, double tolerance) {
    Model model = new Model(kernel, 0.3, 0.2);
    Settings settings = new Settings(model);
    settings.inference = method;
    settings.likelihood = likelihood;
    Problem problem = Problem.of(settings, data);
    check(model, model.names(), own -> problem.solver(true).apply(own), tolerance);
  }

  @Test
  void gaussianMethods() {
    Likelihood gaussian = Likelihood.gaussian();
    check(KERNEL, Inference.exact(), gaussian, mixed(), 1e-6);
    check(
        KERNEL.levels(4).plus(KERNEL.levels(3)), Inference.weightSpace(), gaussian, mixed(), 1e-6);
    check(KERNEL, Inference.sparse(Data.SPHERE.evenPoints(9)), gaussian, mixed(), 1e-6);
    check(
        KERNEL,
        Inference.sparse(Probe.gradients(Data.SPHERE.evenPoints(5))),
        gaussian,
        mixed(),
        1e-6);
  }

  /** The belief is found only to a tolerance, and the gradient inherits its square root. */
  @Test
  void otherLikelihoods() {
    Inference sparse = Inference.sparse(Data.SPHERE.evenPoints(9));
    check(KERNEL, sparse, Likelihood.studentT(4), mixed(), 1e-4);
    check(
        KERNEL,
        sparse,
        Likelihood.bernoulli(),
        Observations.values(
            X, Arrays.stream(X.column(2)).map(height -> height > 0 ? 1 : 0).toArray()),
        1e-4);
    check(
        KERNEL,
        sparse,
        Likelihood.poisson(),
        Observations.values(
            X, Arrays.stream(X.column(2)).map(height -> Math.floor(4 + 4 * height)).toArray()),
        1e-4);
  }

  @Test
  void jitterThatFollowsTheVarianceIsPartOfTheGradient() {
    Observations repeated =
        Observations.values(X.select(0, 0, 1, 1, 2), new double[] {1, 1, 0, 0, -1});
    check(
        new Model(KERNEL, 1e-15, 0),
        List.of("variance", "lengthScale", "noise"),
        model -> new ExactSolution(model, repeated, 1e-6),
        1e-5);
  }

  @Test
  void inducingPointsHaveTheirGradientOnTheManifold() {
    Points inducing = Data.SPHERE.evenPoints(4).concat(X.select(0));
    for (Probe probe : List.of(Probe.values(inducing), Probe.gradients(inducing))) {
      checkPoints(KERNEL.nu(4), probe, mixed());
    }
    checkPoints(
        KERNEL.nu(0.5),
        Probe.values(Data.SPHERE.evenPoints(5)),
        Observations.values(X, Data.noise(25, 2)));
  }

  private static void checkPoints(Kernel kernel, Probe inducing, Observations data) {
    Model model = new Model(kernel, 0.3, 0.2);
    BiFunction<Model, Probe, Bound> bound =
        (own, probe) ->
            new Bound(own, Likelihood.gaussian(), Bound.inducing(own, probe, 0), data, 2.5, 0);
    Bound here = bound.apply(model, inducing);
    // A belief from other data, as in training, where it is never the best for the batch in hand.
    Belief belief =
        new Bound(
                model,
                Likelihood.gaussian(),
                here.anchors,
                Observations.values(X, Data.noise(25, 8)),
                1,
                0)
            .optimize(Belief.standard(inducing.rows()))
            .state()
            .belief;
    ToDoubleFunction<Bound> carried =
        there -> there.at(belief.carried(here.anchors, there.anchors)).value();
    BoundGradient both = new BoundGradient(here, here.at(belief), List.of("lengthScale"), 0.5);
    DoubleUnaryOperator stretched =
        step ->
            carried.applyAsDouble(
                bound.apply(model.with("lengthScale", 0.7 * Math.exp(step)), inducing));
    assertThat(both.inParameters[0])
        .isCloseTo(
            (stretched.applyAsDouble(1e-5) - stretched.applyAsDouble(-1e-5)) / 2e-5, within(1e-5));
    double[] gradient = both.inPoints;
    assertThat(gradient).hasSize(10);
    for (int entry = 0; entry < gradient.length; entry++) {
      int moved = entry;
      DoubleUnaryOperator value =
          step ->
              carried.applyAsDouble(
                  bound.apply(
                      model,
                      inducing.at(
                          Data.SPHERE.move(
                              inducing.points(),
                              IntStream.range(0, 10)
                                  .mapToDouble(index -> index == moved ? step : 0)
                                  .toArray()))));
      assertThat(gradient[entry])
          .isCloseTo((value.applyAsDouble(1e-6) - value.applyAsDouble(-1e-6)) / 2e-6, within(1e-4));
    }
  }

  /** The average information at the truth is Fisher's, which is the expected curvature. */
  @Test
  void theCurvatureEstimateIsRightOnAverage() {
    Matern kernel = Matern.on(Data.SPHERE).lengthScale(0.5).levels(12);
    Points x = Data.SPHERE.randomPoints(60, 1);
    List<String> names = List.of("variance", "lengthScale", "noise", "mean");
    Model model = new Model(kernel, 0.1, 0);
    int draws = 400;
    double[][] fields = Gp.prior(kernel).samples(draws, 1).at(x);
    DMatrixRMaj estimated = new DMatrixRMaj(4, 4);
    DMatrixRMaj scores = new DMatrixRMaj(draws, 4);
    for (int draw = 0; draw < draws; draw++) {
      double[] y = Data.noise(60, draw);
      double[] field = fields[draw];
      Arrays.setAll(y, row -> field[row] + Math.sqrt(0.1) * y[row]);
      Derivatives derivatives =
          new ExactSolution(model, Observations.values(x, y), 0).derivatives(names);
      CommonOps_DDRM.addEquals(estimated, derivatives.curvature.orElseThrow());
      System.arraycopy(derivatives.gradient, 0, scores.data, 4 * draw, 4);
    }
    // Fisher's information is also the covariance of the slopes. Its sampling error is about 7%.
    DMatrixRMaj covariance = Dense.algebra().gram(scores);
    for (int entry = 0; entry < 16; entry++) {
      assertThat(estimated.data[entry])
          .isCloseTo(
              covariance.data[entry],
              within(
                  0.3
                      * Math.sqrt(
                          estimated.get(entry / 4, entry / 4)
                              * estimated.get(entry % 4, entry % 4))));
    }
  }
}
