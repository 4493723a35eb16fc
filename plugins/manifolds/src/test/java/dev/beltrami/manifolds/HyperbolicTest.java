package dev.beltrami.manifolds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.Notices;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HyperbolicTest {
  /** Points along the first axis, at these distances from the centre. */
  private static Points ray(Hyperbolic space, double... distances) {
    return space.points(
        Arrays.stream(distances)
            .mapToObj(
                distance ->
                    Arrays.copyOf(new double[] {Math.tanh(distance / 2)}, space.dimension()))
            .toArray(double[][]::new));
  }

  private static double[] heat(Hyperbolic space, double time, double... distances) {
    HeatKernel heat = HeatKernel.of(space);
    double diagonal = Math.exp(heat.logDiagonal(time));
    return Arrays.stream(
            heat.at(time)
                .matrix(Probe.values(ray(space, 0)), Probe.values(ray(space, distances)))
                .data)
        .map(ratio -> ratio * diagonal)
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "2, 1e-9",
    "2, 0.01",
    "2, 1.5",
    "3, 1e-9",
    "3, 0.01",
    "3, 1.5",
    "4, 1e-9",
    "4, 0.7",
    "7, 1e-9",
    "7, 0.3",
    "12, 0.01"
  })
  void heatIsConservedAndObeysItsEquation(int dimension, double time) {
    Hyperbolic space = Hyperbolic.of(dimension);
    GaussIntegrator rule =
        new GaussIntegratorFactory()
            .legendre(60, 0, (9 + dimension) * Math.sqrt(time) + (dimension - 1) * time);
    double[] values =
        heat(space, time, IntStream.range(0, 60).mapToDouble(rule::getPoint).toArray());
    double mass =
        IntStream.range(0, 60)
            .mapToDouble(
                node ->
                    rule.getWeight(node)
                        * values[node]
                        * 2
                        * Math.pow(Math.PI, dimension / 2.0)
                        / Gamma.gamma(dimension / 2.0)
                        * Math.pow(Math.sinh(rule.getPoint(node)), dimension - 1))
            .sum();
    assertEquals(1, mass, 1e-9);

    double r = 1.3 * Math.sqrt(time);
    double step = 1e-3 * r;
    double[] near = heat(space, time, r - step, r, r + step);
    double laplacian =
        (near[0] - 2 * near[1] + near[2]) / (step * step)
            + (dimension - 1) / Math.tanh(r) * (near[2] - near[0]) / (2 * step);
    HeatKernel heat = HeatKernel.of(space);
    double slope =
        heat.logDiagonalSlope(time) * near[1]
            + Math.exp(heat.logDiagonal(time))
                * heat.slope(time)
                    .matrix(Probe.values(ray(space, 0)), Probe.values(ray(space, r)))
                    .get(0);
    assertThat(slope / time).isCloseTo(laplacian, withinPercentage(1e-3));
  }

  /** By mpmath: the hypergeometric spherical functions, integrated over Plancherel's measure. */
  @ParameterizedTest
  @CsvSource({
    "4, 0.3, 0.9, 0.416642621425772, -3.2594993266293",
    "5, 0.01, 0.15, 0.56552300942957, 5.15200939026567",
    "6, 4, 1.5, 0.309692115664833, -34.5351935268855",
    "9, 1, 0.4, 0.847213159722402, -24.7986279151823",
    "20, 0.5, 0.3, 0.800069938445838, -55.1786246587772",
    "101, 0.05, 0.2, 0.547834232480411, -70.8181436825696"
  })
  void heatSumsTheSphericalFunctions(
      int dimension, double time, double r, double ratio, double logDiagonal) {
    Hyperbolic space = Hyperbolic.of(dimension);
    assertEquals(logDiagonal, HeatKernel.of(space).logDiagonal(time), 1e-11);
    assertEquals(ratio, heat(space, time, r)[0] / Math.exp(logDiagonal), 1e-11);
  }

  /** H(d + 2) = −exp(−dt) ∂H(d) / (2π sinh r ∂r). The gradient's frame points along the ray. */
  @ParameterizedTest
  @CsvSource({
    "2, 1, 3",
    "3, 0.2, 0.5",
    "8, 2, 6",
    "13, 1e-4, 0.01",
    "60, 0.1, 0.4",
    "997, 0.01, 0.05",
    "998, 1e-3, 0.05",
    "998, 1, 0.1"
  })
  void dimensionsFollowMillsonsRecursion(int dimension, double time, double r) {
    Hyperbolic low = Hyperbolic.of(dimension);
    Hyperbolic high = Hyperbolic.of(dimension + 2);
    double derivative =
        HeatKernel.of(low)
            .at(time)
            .matrix(Probe.gradients(ray(low, r)), Probe.values(ray(low, 0)))
            .get(0);
    double ratio =
        HeatKernel.of(high)
            .at(time)
            .matrix(Probe.values(ray(high, r)), Probe.values(ray(high, 0)))
            .get(0);
    assertEquals(
        HeatKernel.of(low).logDiagonal(time)
            - dimension * time
            + Math.log(-derivative / (2 * Math.PI * Math.sinh(r))),
        HeatKernel.of(high).logDiagonal(time) + Math.log(ratio),
        1e-9);
  }

  @ParameterizedTest
  @CsvSource({"4, 0.2", "5, 0.01", "8, 3", "31, 0.05"})
  void wavesFollowThePlancherelMeasure(int dimension, double time) {
    checkMeanEigenvalue(HeatKernel.of(Hyperbolic.of(dimension)), time, 10_000);
  }

  /** The mean eigenvalue of the waves is −D′ / D, to four standard errors. */
  static void checkMeanEigenvalue(HeatKernel heat, double time, int count) {
    double expected = -heat.logDiagonalSlope(time) / time;
    double[] times = DoubleStream.generate(() -> time).limit(count).toArray();
    double[] misses =
        Arrays.stream(heat.waves(times, Seeds.generator(1)).eigenvalues())
            .map(value -> value - expected)
            .toArray();
    assertEquals(0, Arrays.stream(misses).sum(), 4 * Math.sqrt(Matrices.dot(misses, misses)));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 5})
  void stepsFollowGeodesics(int dimension) {
    Hyperbolic space = Hyperbolic.of(dimension);
    Points x = space.randomPoints(20, 1);
    DMatrixRMaj steps = Seeds.normal(20, dimension, Seeds.generator(2));
    double[] moved = Matrices.diagonal(space.distances(x, space.move(x, steps.data)));
    for (int point = 0; point < 20; point++) {
      assertEquals(
          NormOps_DDRM.normF(Matrices.rowsOf(steps, point, point + 1)), moved[point], 1e-11);
    }
    assertArrayEquals(
        new double[] {1e-9, 1, 9},
        space.distances(ray(space, 0), ray(space, 1e-9, 1, 9)).data,
        1e-11);
  }

  @Test
  void wavesSayWhenTheyAreTooFewForAFarPoint() {
    Hyperbolic space = Hyperbolic.of(2);
    Features waves =
        HeatKernel.of(space)
            .waves(DoubleStream.generate(() -> 1).limit(1000).toArray(), Seeds.generator(1))
            .functions();
    List<String> notices = new ArrayList<>();
    try (Notices.Subscription unused = Notices.listen(notices::add)) {
      waves.at(ray(space, 3));
      assertThat(notices).isEmpty();
      waves.at(ray(space, 8));
      waves.at(ray(space, 9));
    }
    assertThat(notices).singleElement().asString().contains("distance of 8");
  }

  @Test
  void badInputIsNamed() {
    assertThatThrownBy(() -> Hyperbolic.of(1)).hasMessageContaining("Euclidean.of(1)");
    assertThatThrownBy(() -> Hyperbolic.of(2).points(new double[][] {{1, 0}}))
        .hasMessageContaining("Poincaré ball");
    assertThatThrownBy(() -> Hyperbolic.of(3).window(1)).hasMessageContaining("Only a surface");
  }
}
