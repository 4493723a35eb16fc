package dev.beltrami.inference.internal.variational;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Draws;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.internal.exact.ExactMethod;
import dev.beltrami.inference.internal.exact.ExactSolution;
import dev.beltrami.inference.internal.likelihood.ObservationModel;
import dev.beltrami.inference.internal.method.Method;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Design;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.model.Trend;
import dev.beltrami.inference.internal.optimize.Derivatives;
import dev.beltrami.inference.internal.weights.WeightSpaceMethod;
import dev.beltrami.linalg.Dense;
import dev.beltrami.matern.Matern;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
  private static final Points X = Draws.SPHERE.randomPoints(25, 1);
  private static final Matern KERNEL =
      Matern.on(Draws.SPHERE).nu(2.2).lengthScale(0.7).variance(0.9);

  /** With a repeated point and an antipode. */
  private static ObservedData mixed() {
    return values(X, Draws.noise(25, 2))
        .and(
            new ObservedData(
                List.of(
                    new Block(
                        Probe.values(
                            Draws.SPHERE.latLon(
                                new double[] {30, 30, -30}, new double[] {10, 10, -170})),
                        new double[] {1, 0.8, -1},
                        new double[] {0.4, 0.4, 0.4},
                        null),
                    new Block(
                        Probe.gradients(X.range(0, 4)),
                        Draws.flat(Draws.noiseRows(4, 2, 3)),
                        null,
                        null))));
  }

  private static ObservedData values(Points x, double[] y) {
    return new ObservedData(
        List.of(new Block(Probe.values(x.with("east", x.column(1))), y, null, null)));
  }

  private static Hyperparameters model(Kernel kernel, double noise, double mean) {
    return new Hyperparameters(kernel, ObservationModel.of(Likelihood.gaussian()), noise, mean);
  }

  private static Problem problem(Hyperparameters model, ObservedData data) {
    return Problem.of(model, false, Design.NONE, data);
  }

  private static void check(
      Hyperparameters model,
      List<String> names,
      Function<Hyperparameters, Solution> solver,
      double tolerance) {
    double[] derivatives = solver.apply(model).derivatives(names).gradient;
    for (int index = 0; index < derivatives.length; index++) {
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
      assertThat(derivatives[index])
          .as(name)
          .isCloseTo(
              (evidence.applyAsDouble(1e-4) - evidence.applyAsDouble(-1e-4)) / 2e-4,
              within(tolerance));
    }
  }

  private static void check(
      Kernel kernel, Method method, Likelihood likelihood, ObservedData data, double tolerance) {
    Hyperparameters model = model(kernel, 0.3, 0.2).with(ObservationModel.of(likelihood));
    List<String> covariates = data.list().size() == 1 ? List.of("east") : List.of();
    for (Trend trend : List.of(Trend.NONE, Trend.NONE.plus(covariates))) {
      Solver solver = method.prepare(Problem.of(model, false, Design.of(trend, data), data));
      check(model, model.names(), own -> solver.trial(own, new double[0]), tolerance);
    }
  }

  @Test
  void gaussianMethods() {
    Likelihood gaussian = Likelihood.gaussian();
    check(KERNEL, new ExactMethod(), gaussian, mixed(), 1e-6);
    check(KERNEL, new ExactMethod(), gaussian, values(X, Draws.noise(25, 2)), 1e-6);
    check(
        KERNEL.levels(4).plus(KERNEL.levels(3)), new WeightSpaceMethod(), gaussian, mixed(), 1e-6);
    check(
        KERNEL,
        InducingMethod.sparse(Probe.values(Draws.SPHERE.evenPoints(9))),
        gaussian,
        mixed(),
        1e-6);
    check(
        KERNEL,
        InducingMethod.sparse(Probe.gradients(Draws.SPHERE.evenPoints(5))),
        gaussian,
        mixed(),
        1e-6);
  }

  /** The distribution is found only to a tolerance, and the gradient inherits its square root. */
  @Test
  void otherLikelihoods() {
    Method sparse = InducingMethod.sparse(Probe.values(Draws.SPHERE.evenPoints(9)));
    check(KERNEL, sparse, Likelihood.studentT(4), mixed(), 1e-4);
    check(
        KERNEL,
        sparse,
        Likelihood.bernoulli(),
        values(X, Arrays.stream(X.column(2)).map(height -> height > 0 ? 1 : 0).toArray()),
        1e-4);
    check(
        KERNEL,
        sparse,
        Likelihood.poisson(),
        values(X, Arrays.stream(X.column(2)).map(height -> Math.floor(4 + 4 * height)).toArray()),
        1e-4);
  }

  @Test
  void jitterThatFollowsTheVarianceIsPartOfTheGradient() {
    ObservedData repeated = values(X.select(0, 0, 1, 1, 2), new double[] {1, 1, 0, 0, -1});
    check(
        model(KERNEL, 1e-15, 0),
        List.of("variance", "lengthScale", "noise"),
        model -> new ExactSolution(problem(model, repeated), model, 1e-6),
        1e-5);
  }

  @Test
  void inducingPointsHaveTheirGradientOnTheManifold() {
    Points inducing = Draws.SPHERE.evenPoints(4).concat(X.select(0));
    for (Probe probe : List.of(Probe.values(inducing), Probe.gradients(inducing))) {
      checkPoints(KERNEL.nu(4), probe, mixed());
    }
    checkPoints(
        KERNEL.nu(0.5), Probe.values(Draws.SPHERE.evenPoints(5)), values(X, Draws.noise(25, 2)));
  }

  private static void checkPoints(Kernel kernel, Probe inducing, ObservedData data) {
    Hyperparameters model = model(kernel, 0.3, 0.2);
    Trend trend = Trend.NONE.plus(List.of());
    Problem problem = Problem.of(model, false, Design.of(trend, data), data.and(data).and(data));
    BiFunction<Hyperparameters, Probe, Elbo> bound =
        (own, probe) -> new Elbo(problem, own, probe, 0, data);
    Elbo here = bound.apply(model, inducing);
    // A distribution from other data, as in training, where it is never the best for the batch.
    InducingDistribution q =
        SiteIteration.optimize(
                new Elbo(problem, model, inducing, 0, values(X, Draws.noise(25, 8))),
                Optional.empty())
            .state()
            .q;
    ToDoubleFunction<Elbo> carried = there -> there.at(q.carried(here.gram, there.gram)).value();
    ElboGradient both =
        new ElboGradient(here, here.at(q), List.of("lengthScale"), new double[] {0.5, 0.5});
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
                          Draws.SPHERE.move(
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
    Matern kernel = Matern.on(Draws.SPHERE).lengthScale(0.5).levels(12);
    Points x = Draws.SPHERE.randomPoints(60, 1);
    List<String> names = List.of("variance", "lengthScale", "noise", "mean");
    Hyperparameters model = model(kernel, 0.1, 0);
    int draws = 400;
    double[][] fields = Gp.prior(kernel).samples(draws, 1).at(x);
    DMatrixRMaj estimated = new DMatrixRMaj(4, 4);
    DMatrixRMaj scores = new DMatrixRMaj(draws, 4);
    for (int draw = 0; draw < draws; draw++) {
      double[] y = Draws.noise(60, draw);
      double[] field = fields[draw];
      Arrays.setAll(y, row -> field[row] + Math.sqrt(0.1) * y[row]);
      Derivatives derivatives =
          new ExactSolution(problem(model, values(x, y)), model, 0).derivatives(names);
      if (draw == 0) {
        Solution weights =
            new WeightSpaceMethod().prepare(problem(model, values(x, y))).solve(model);
        assertArrayEquals(
            derivatives.curvature.orElseThrow().data,
            weights.derivatives(names).curvature.orElseThrow().data,
            1e-8);
      }
      CommonOps_DDRM.addEquals(estimated, derivatives.curvature.orElseThrow());
      System.arraycopy(derivatives.gradient, 0, scores.data, 4 * draw, 4);
    }
    // Fisher's information is also the covariance of the derivatives. Its sampling error is about
    // 7%.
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
