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
  @CsvSource({"2, 1e-9", "2, 0.01", "2, 1.5", "3, 1e-9", "3, 0.01", "3, 1.5"})
  void heatIsConservedAndObeysItsEquation(int dimension, double time) {
    Hyperbolic space = Hyperbolic.of(dimension);
    GaussIntegrator rule =
        new GaussIntegratorFactory().legendre(60, 0, 11 * Math.sqrt(time) + 2 * time);
    double[] values =
        heat(space, time, IntStream.range(0, 60).mapToDouble(rule::getPoint).toArray());
    double mass =
        IntStream.range(0, 60)
            .mapToDouble(
                node ->
                    rule.getWeight(node)
                        * values[node]
                        * 2
                        * (dimension - 1)
                        * Math.PI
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

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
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
    assertThatThrownBy(() -> Hyperbolic.of(4)).hasMessageContaining("2 and 3");
    assertThatThrownBy(() -> Hyperbolic.of(2).points(new double[][] {{1, 0}}))
        .hasMessageContaining("Poincaré ball");
    assertThatThrownBy(() -> Hyperbolic.of(3).window(1)).hasMessageContaining("Only a surface");
  }
}
