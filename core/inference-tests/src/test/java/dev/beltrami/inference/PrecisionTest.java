package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.Notices;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.graphs.Graph;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The sparse precision with Gaussian noise, against dense algebra on every eigenpair. */
class PrecisionTest {
  static final Mesh BALL = Mesh.icosphere(2).lumpedMass();

  /** A sheared square, whose intrinsic triangulation has other edges than its faces. */
  static Mesh sheet(int side, double size) {
    return Mesh.of(
        IntStream.range(0, side * side)
            .mapToObj(
                at ->
                    new double[] {
                      size * (at % side + 0.4 * Math.floorDiv(at, side)) / side,
                      size * Math.floorDiv(at, side) / side,
                      0
                    })
            .toArray(double[][]::new),
        IntStream.range(0, side * (side - 1))
            .filter(at -> at % side < side - 1)
            .boxed()
            .flatMap(
                at ->
                    Stream.of(
                        new int[] {at, at + 1, at + side + 1},
                        new int[] {at, at + side + 1, at + side}))
            .toArray(int[][]::new));
  }

  static Points located(Manifold manifold, int count, long seed) {
    return manifold.randomPoints(count, seed).with("depth", Draws.noise(count, seed));
  }

  static Gp sparse(Kernel kernel) {
    return Gp.prior(kernel).inference(Inference.precision());
  }

  private static void assertSame(Kernel whole, Kernel dense, double tolerance, String... names) {
    Points x = located(whole.manifold(), 70, 1);
    Points z = located(whole.manifold(), 12, 2);
    double[] y = Draws.draw(dense, x, 0.05, 3);
    Observations data =
        Observations.values(x, y)
            .and(Observations.values(x.range(0, 5), Arrays.copyOf(y, 5)).noise(0.3));
    for (UnaryOperator<Gp> model :
        List.<UnaryOperator<Gp>>of(
            gp -> gp.noise(0.05).mean(0.3), gp -> gp.noise(0.05).trend("depth"))) {
      Posterior ours = model.apply(sparse(whole)).condition(data);
      Posterior truth = model.apply(Gp.prior(dense).inference(Inference.exact())).condition(data);
      assertThat(ours.logEvidence()).isCloseTo(truth.logEvidence(), within(30 * tolerance));
      assertThat(ours.mean(z)).containsExactly(truth.mean(z), within(tolerance));
      assertThat(ours.variance(z)).containsExactly(truth.variance(z), within(tolerance));
      assertThat(ours.covariance(z).data)
          .containsExactly(truth.covariance(z).data, within(tolerance));
      assertThat(ours.average(z).standardDeviation())
          .isCloseTo(truth.average(z).standardDeviation(), within(tolerance));
      assertThat(ours.leaveOneOut().crps())
          .isCloseTo(truth.leaveOneOut().crps(), within(tolerance));
      for (String name : Stream.concat(Stream.of("noise", "mean"), Stream.of(names)).toList()) {
        // At a whole exponent, the derivative in ν takes the rational approximation.
        assertThat(ours.logEvidenceSlope(name))
            .as(name)
            .isCloseTo(
                truth.logEvidenceSlope(name), within(100 * (name.equals("nu") ? 1e-4 : tolerance)));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0.5, 1e-8",
    "1, 5, 1e-8",
    "2, 0.7, 1e-8",
    "3, 0.6, 1e-8",
    "0.5, 0.6, 1e-4",
    "1.5, 0.6, 1e-4",
    "0.97, 2, 1e-4",
    "2.2, 0.1, 1e-4"
  })
  void onAClosedMesh(double nu, double length, double tolerance) {
    Matern kernel = Matern.on(BALL).nu(nu).lengthScale(length).variance(1.3);
    assertSame(kernel.allLevels(), kernel.levels(162), tolerance, "variance", "lengthScale", "nu");
  }

  @ParameterizedTest
  @CsvSource({"1, 0.3, 1e-7", "1, 30, 1e-7", "0.5, 0.3, 1e-4"})
  void withABoundaryThatHoldsAndFlippedEdges(double nu, double length, double tolerance) {
    Mesh held = sheet(10, 1).lumpedMass().intrinsicDelaunay().dirichlet();
    Matern kernel = Matern.on(held).nu(nu).lengthScale(length);
    assertSame(kernel.allLevels(), kernel.levels(64), tolerance, "variance", "lengthScale");
  }

  @ParameterizedTest
  @CsvSource({"1, 1e-8", "2, 1e-8", "0.4, 1e-4", "1.5, 1e-4"})
  void onAGraphWithALoneVertex(double nu, double tolerance) {
    Graph graph =
        Graph.of(
            60,
            IntStream.range(1, 59).mapToObj(at -> new int[] {at, at / 2}).toArray(int[][]::new));
    Matern kernel = Matern.on(graph).nu(nu).lengthScale(3);
    assertSame(kernel.allLevels(), kernel.levels(60), tolerance, "variance", "lengthScale", "nu");
  }

  @Test
  void aSumOfTwoScales() {
    Matern broad = Matern.on(BALL).nu(2).lengthScale(1.5);
    Matern fine = Matern.on(BALL).nu(0.5).lengthScale(0.5).variance(0.3);
    assertSame(
        broad.allLevels().plus(fine.allLevels()),
        broad.levels(162).plus(fine.levels(162)),
        1e-4,
        "1.variance",
        "1.lengthScale",
        "2.lengthScale",
        "2.nu");
  }

  @Test
  void samplesHaveThePosteriorsMoments() {
    Gp prior = sparse(Matern.on(BALL).lengthScale(0.6).allLevels()).noise(0.1);
    Posterior posterior = prior.trend("depth").condition(located(BALL, 30, 1), Draws.noise(30, 2));
    Draws.assertSampled(posterior, located(BALL, 4, 3), 1500);
    Draws.assertSampled(prior.condition(BALL.vertices(), new double[0]), located(BALL, 4, 3), 1500);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1e9})
  void aFitIsTheExactOneInAnyUnits(double unit) {
    Mesh plain = sheet(12, 1).lumpedMass();
    Mesh scaled = sheet(12, unit).lumpedMass();
    Matern dense = Matern.on(plain).nu(1).levels(144);
    double[] y = Draws.draw(dense.lengthScale(0.25), plain.allVertices(), 0.1, 1);
    Posterior truth = Gp.prior(dense).trend().fit(plain.allVertices(), y);
    Posterior ours =
        sparse(Matern.on(scaled).nu(1).allLevels())
            .trend()
            .fit(scaled.allVertices(), Draws.map(y, value -> (value + 1e4) / unit));
    assertThat(ours.parameter("lengthScale") / unit)
        .isCloseTo(truth.parameter("lengthScale"), within(1e-4));
    assertThat(ours.noise() * unit * unit).isCloseTo(truth.noise(), within(1e-4));
    assertThat(ours.standardError("lengthScale") / unit)
        .isCloseTo(truth.standardError("lengthScale"), within(1e-3));
  }

  @Test
  void aLearnedNuCrossesAWholeExponentToTheExactOptimum() {
    Points x = BALL.allVertices().concat(BALL.randomPoints(200, 1));
    Matern start = Matern.on(BALL).nu(1.5).lengthScale(0.7);
    double[] y = Draws.draw(start.nu(0.5).levels(162), x, 0.02, 2);
    Posterior truth = Gp.prior(start.levels(162)).learn("nu").restarts(0).fit(x, y);
    Posterior ours = sparse(start.allLevels()).learn("nu").restarts(0).fit(x, y);
    assertThat(ours.fitReport().orElseThrow().converged()).isTrue();
    assertThat(ours.parameter("nu")).isLessThan(1).isCloseTo(truth.parameter("nu"), within(0.01));
  }

  @Test
  void noiseFreeValuesAreInterpolated() {
    Points x = BALL.randomPoints(40, 1);
    Kernel kernel = Matern.on(BALL).nu(1).lengthScale(0.6).allLevels();
    double[] y = Draws.draw(kernel, x, 1e-12, 2);
    assertThat(sparse(kernel).noise(0).condition(x, y).mean(x)).containsExactly(y, within(1e-5));
  }

  @Test
  void aLargeFitStartsOnAPatchAndIsChosenAutomatically() {
    Mesh ball = Mesh.icosphere(5).lumpedMass();
    Matern kernel = Matern.on(ball).nu(1);
    Points x = ball.allVertices();
    double[] field = sparse(kernel.lengthScale(0.15).allLevels()).sample(1).at(x);
    Posterior fit =
        Gp.prior(kernel.allLevels()).fit(x, Columns.plus(field, 0.2, Draws.noise(x.size(), 2)));
    assertThat(fit.toString()).contains("precision");
    Map.of("lengthScale", 0.15, "variance", 1.0, "noise", 0.04)
        .forEach(
            (name, truth) ->
                assertThat(fit.parameter(name))
                    .isCloseTo(truth, within(3 * fit.standardError(name))));
  }

  private static List<String> notices(Mesh mesh, double length) {
    return Notices.collect(
        () ->
            sparse(Matern.on(mesh).nu(1).lengthScale(length).allLevels())
                .noise(0.1)
                .condition(mesh.vertices(0, 1), new double[] {1, 2}));
  }

  @Test
  void lumpingAndACoarseMeshAreAnnounced() {
    assertThat(notices(BALL, 0.6)).isEmpty();
    assertThat(notices(Mesh.icosphere(2), 0.6)).singleElement().asString().contains("lumped");
    assertThat(notices(BALL, 0.2)).singleElement().asString().contains("too coarse");
  }

  @Test
  void aConsistentMassIsLumpedAsTheMeshWouldLumpIt() {
    Mesh held = sheet(8, 1).dirichlet();
    double[] evidences =
        Stream.of(held, held.lumpedMass())
            .mapToDouble(
                mesh ->
                    sparse(Matern.on(mesh).nu(1).allLevels())
                        .noise(0.1)
                        .condition(mesh.allVertices(), Draws.noise(64, 1))
                        .logEvidence())
            .toArray();
    assertThat(evidences[0]).isCloseTo(evidences[1], within(1e-8));
  }

  @Test
  void whatItCannotDoIsRefused() {
    Matern kernel = Matern.on(BALL);
    Points x = BALL.vertices(0, 1);
    for (Kernel other :
        List.of(
            kernel,
            kernel.nu(Double.POSITIVE_INFINITY).allLevels(),
            kernel.nu(5).allLevels(),
            kernel.allLevels().plus(kernel.levels(4)),
            kernel.allLevels().times(kernel.allLevels()))) {
      assertThatThrownBy(() -> sparse(other).noise(0.1).condition(x, new double[2]))
          .hasMessageContaining("needs a Matérn kernel with allLevels()");
    }
    assertThatThrownBy(
            () ->
                sparse(kernel.nu(4).lengthScale(300).allLevels())
                    .noise(0.1)
                    .condition(x, new double[] {1, 2}))
        .hasMessageContaining("Rounding errors are too large");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1, 2})
  void allLevelsOfALargeGraphIsTheCirclesSeries(double nu) {
    int count = 2500;
    Graph ring =
        Graph.of(
            count,
            IntStream.range(0, count)
                .mapToObj(at -> new int[] {at, (at + 1) % count})
                .toArray(int[][]::new));
    double[] series = new double[8];
    for (int wave = 0; wave < count; wave++) {
      double angle = 2 * Math.PI * wave / count;
      for (int lag = 0; lag < series.length; lag++) {
        series[lag] += Math.pow(2 * nu / 25 + 2 - 2 * Math.cos(angle), -nu) * Math.cos(angle * lag);
      }
    }
    Points x = ring.vertices(IntStream.range(0, series.length).toArray());
    assertThat(Matern.on(ring).nu(nu).lengthScale(5).allLevels().around(x.range(0, 1), x))
        .containsExactly(Draws.map(series, value -> value / series[0]), within(1e-8));
  }
}
