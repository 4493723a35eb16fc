package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Notices;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.fractional.LevyIstas;
import dev.beltrami.fractional.Riesz;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.vectorfields.HodgeMatern;
import dev.beltrami.vectorfields.Projected;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A fit from default starts predicts the same, whatever the units of the axes and of the values.
 */
class UnitsTest {
  /** A kernel, and 100 points of which the first 70 are observed, in two units of length. */
  private record Setting(Kernel kernel, Points points) {}

  private interface Units {
    Setting in(double one, double other);
  }

  private static Setting onSphere(double radius, Function<Sphere, Kernel> family) {
    Sphere sphere = Sphere.of(2).radius(radius);
    return new Setting(family.apply(sphere), sphere.randomPoints(100, 1));
  }

  private static Points times(double span, long seed) {
    return Draws.onLine(
        Seeds.generator(seed).doubles(100).map(time -> span * (3 + time)).toArray());
  }

  private static Setting inSpaceTime(double radius, double span, boolean separable) {
    Sphere sphere = Sphere.of(2).radius(radius);
    Product both = Product.of(sphere, Draws.LINE);
    return new Setting(
        separable
            ? Kernel.separable(both, Matern.on(sphere), Matern.on(Draws.LINE))
            : Matern.on(both).lengthScales(1, 1),
        both.combine(sphere.randomPoints(100, 1), times(span, 2)));
  }

  private static Setting onPlane(double width, double height) {
    double[] across = times(width, 1).column(0);
    double[] up = times(height, 2).column(0);
    Euclidean plane = Euclidean.of(2);
    return new Setting(
        Matern.on(plane).lengthScales(1, 1),
        plane.points(
            IntStream.range(0, 100)
                .mapToObj(point -> new double[] {across[point], up[point]})
                .toArray(double[][]::new)));
  }

  private static Setting onMesh(double size) {
    Mesh ball = Mesh.icosphere(2);
    DMatrixRMaj at = ball.embed(ball.allVertices());
    int[] cells = ball.cells();
    Mesh mesh =
        Mesh.of(
            IntStream.range(0, at.numRows)
                .mapToObj(
                    row -> Draws.map(Matrices.rowsOf(at, row, row + 1).data, value -> size * value))
                .toArray(double[][]::new),
            IntStream.range(0, cells.length / 3)
                .mapToObj(face -> Arrays.copyOfRange(cells, 3 * face, 3 * face + 3))
                .toArray(int[][]::new));
    return new Setting(
        Matern.on(mesh),
        mesh.vertices(IntStream.range(0, 100).map(place -> 37 * place % 162).toArray()));
  }

  private static Stream<Arguments> families() {
    Map<String, Units> families = new LinkedHashMap<>();
    families.put("sphere", (one, other) -> onSphere(one, Matern::on));
    families.put(
        "sum",
        (one, other) ->
            onSphere(one, sphere -> Matern.on(sphere).nu(0.5).plus(Matern.on(sphere).nu(3.5))));
    families.put(
        "product",
        (one, other) ->
            onSphere(one, sphere -> Matern.on(sphere).nu(0.5).times(Matern.on(sphere).nu(3.5))));
    families.put("Riesz", (one, other) -> onSphere(one, Riesz::on));
    families.put(
        "Lévy–Istas", (one, other) -> new Setting(LevyIstas.on(Draws.LINE), times(one, 1)));
    families.put("Hodge", (one, other) -> onSphere(one, HodgeMatern::on));
    families.put(
        "projected", (one, other) -> onSphere(one, sphere -> Projected.of(Matern.on(sphere))));
    families.put("separable", (one, other) -> inSpaceTime(one, other, true));
    families.put("sphere × line", (one, other) -> inSpaceTime(one, other, false));
    families.put("plane", UnitsTest::onPlane);
    families.put("mesh", (one, other) -> onMesh(one));
    return families.entrySet().stream()
        .map(entry -> Arguments.of(entry.getKey(), entry.getValue()));
  }

  /** A smooth function of the coordinates in unit 1, with noise. */
  private static double[] values(Units units, long seed) {
    return Draws.noisy(
        units.in(1, 1).points().range(0, 70),
        row ->
            row.length == 1
                ? Math.sin(9 * row[0])
                : Math.sin(4 * row[0]) + Math.cos(6 * row[row.length - 1]),
        0.2,
        seed);
  }

  /** Predictions for both ends of the range of units, and for a seeded draw from it. */
  private static void check(
      String name,
      Units units,
      boolean scalesValues,
      BiFunction<Setting, Double, double[]> predict) {
    RandomGenerator random = Seeds.generator(name.hashCode());
    double[] drawn = random.doubles(3, -6, 9).map(power -> Math.pow(10, power)).toArray();
    Notices.collect(
        () -> {
          double[] expected = predict.apply(units.in(1, 1), 1.0);
          for (double[] unit :
              List.of(new double[] {1e-6, 1e9, 1e9}, new double[] {1e9, 1e-6, 1e-6}, drawn)) {
            double factor = scalesValues ? unit[2] : 1;
            double[] found =
                Draws.map(
                    predict.apply(units.in(unit[0], unit[1]), factor), value -> value / factor);
            assertArrayEquals(expected, found, 2e-3, name + " in units " + Arrays.toString(unit));
          }
        });
  }

  private static double[] predictions(Gp prior, Setting setting, double[] y) {
    Points x = setting.points().range(0, 70);
    Points z = setting.points().range(70, 100);
    if (setting.kernel().isForVectors()) {
      double[][] vectors =
          IntStream.range(0, 70)
              .mapToObj(point -> new double[] {y[point], -y[point] / 2})
              .toArray(double[][]::new);
      return Draws.flat(prior.fit(x, vectors).mean(z));
    }
    Posterior fit = prior.fit(x, y);
    assertThat(fit.fitReport().orElseThrow().converged()).as("%s", fit).isTrue();
    return DoubleStream.concat(
            Arrays.stream(fit.observationMean(z)),
            Arrays.stream(fit.observationVariance(z)).map(Math::sqrt))
        .toArray();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("families")
  void everyFamily(String name, Units units) {
    double[] y = values(units, 1);
    check(
        name,
        units,
        true,
        (setting, factor) ->
            predictions(
                Gp.prior(setting.kernel()), setting, Draws.map(y, value -> factor * value)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"weight space", "sparse", "moving", "variational", "neighbours"})
  void everyMethod(String name) {
    Units units =
        name.equals("weight space")
            ? (one, other) -> onSphere(one, sphere -> Matern.on(sphere).levels(8))
            : UnitsTest::onPlane;
    double[] y = values(units, 2);
    check(
        name,
        units,
        true,
        (setting, factor) -> {
          Points some = setting.points().range(0, 16);
          Inference method =
              switch (name) {
                case "weight space" -> Inference.weightSpace();
                case "neighbours" -> Inference.nearestNeighbours(8);
                case "sparse" -> Inference.sparse(some);
                case "moving" -> Inference.sparse(some).moveInducingPoints(true).steps(60);
                default -> Inference.variational(some).batchSize(35).steps(60);
              };
          return predictions(
              Gp.prior(setting.kernel()).inference(method),
              setting,
              Draws.map(y, value -> factor * value));
        });
  }

  private static Stream<Arguments> likelihoods() {
    DoubleUnaryOperator count = f -> Math.floor(Math.exp(1 + f) * (1 + 0.5 * Math.sin(1e3 * f)));
    return Stream.of(
        Arguments.of(Likelihood.studentT(4), true, DoubleUnaryOperator.identity()),
        Arguments.of(new LogisticNoise(1), true, DoubleUnaryOperator.identity()),
        Arguments.of(Likelihood.gamma(), true, (DoubleUnaryOperator) Math::exp),
        Arguments.of(Likelihood.logNormal(), true, (DoubleUnaryOperator) Math::exp),
        Arguments.of(
            Likelihood.tweedie(),
            true,
            (DoubleUnaryOperator) f -> count.applyAsDouble(f) * (0.4 + 0.1 * Math.cos(1e3 * f))),
        Arguments.of(Likelihood.poisson(), false, count),
        Arguments.of(Likelihood.negativeBinomial(), false, count),
        Arguments.of(
            Likelihood.bernoulli(),
            false,
            (DoubleUnaryOperator) f -> f + Math.sin(1e3 * f) > 0 ? 1 : 0));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("likelihoods")
  void everyLikelihood(Likelihood likelihood, boolean hasUnit, DoubleUnaryOperator observe) {
    double[] y = Draws.map(values(UnitsTest::onPlane, 3), observe);
    check(
        likelihood.toString(),
        UnitsTest::onPlane,
        hasUnit,
        (setting, factor) ->
            predictions(
                Gp.prior(setting.kernel()).likelihood(likelihood).trend(),
                setting,
                Draws.map(y, value -> factor * value)));
  }
}
