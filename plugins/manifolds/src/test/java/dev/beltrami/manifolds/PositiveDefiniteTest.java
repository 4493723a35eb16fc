package dev.beltrami.manifolds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.Notices;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Waves;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.plugin.Plugins;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PositiveDefiniteTest {
  private static final PositiveDefinite TWO = PositiveDefinite.of(2);

  private static Waves waves(PositiveDefinite space, double time, int count) {
    return HeatKernel.of(space)
        .waves(DoubleStream.generate(() -> time).limit(count).toArray(), Seeds.generator(1));
  }

  @Test
  void distancesAreNormsOfLogEigenvalues() {
    Points x =
        TWO.points(new double[][] {{2, 1, 1, 2}, {1e-200, 0, 0, 1e-100}, {1 + 1e-9, 0, 0, 1}});
    double[] distances = TWO.distances(TWO.basePoint(), x).data;
    assertEquals(Math.log(3), distances[0], 1e-15);
    assertEquals(Math.sqrt(5) * 100 * Math.log(10), distances[1], 1e-12);
    assertEquals(1e-9, distances[2], 1e-15);
  }

  /** The ratio to the flat diagonal is the mean of Π tanh π|λᵢ − λⱼ|, here as a lattice sum. */
  @ParameterizedTest
  @CsvSource({"2, 0.3", "3, 0.5", "3, 40", "4, 2", "5, 9"})
  void theDiagonalIsThePlancherelIntegral(int n, double time) {
    HeatKernel heat = HeatKernel.of(PositiveDefinite.of(n));
    double bottom = n * (n * n - 1) / 48.0;
    assertEquals(
        Math.log(latticeSum(new double[n], 1, 2 * time) / latticeSum(new double[n], 1, time))
            - Math.log(2) / 2
            - bottom * time,
        heat.logDiagonal(2 * time) - heat.logDiagonal(time),
        1e-7);
    assertEquals(-n * (n + 1) / 4.0 * Math.log(4e-30 * Math.PI), heat.logDiagonal(1e-30), 1e-11);
    assertEquals(-bottom, heat.logDiagonal(1e40) / 1e40, 1e-12);
  }

  /** Over ascending frequencies that begin at 0, with their mean taken out of the Gaussian. */
  private static double latticeSum(double[] frequencies, int next, double time) {
    int n = frequencies.length;
    if (next == n) {
      double sum = Arrays.stream(frequencies).sum();
      return Math.exp(-time * (Matrices.dot(frequencies, frequencies) - sum * sum / n));
    }
    double step = Math.min(0.1, 0.3 / Math.sqrt(time));
    double sum = 0;
    for (double at = frequencies[next - 1] + step; at < 11 / Math.sqrt(time); at += step) {
      frequencies[next] = at;
      double weight = step;
      for (int earlier = 0; earlier < next; earlier++) {
        weight *= (at - frequencies[earlier]) * Math.tanh(Math.PI * (at - frequencies[earlier]));
      }
      sum += weight * latticeSum(frequencies, next + 1, time);
    }
    return sum;
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 2000", "3, 0.01, 2000", "3, 3, 2000", "3, 1000, 2000", "8, 50, 200"})
  void wavesFollowThePlancherelMeasure(int n, double time, int count) {
    HyperbolicTest.checkMeanEigenvalue(HeatKernel.of(PositiveDefinite.of(n)), time, count);
  }

  @Test
  void wavesSayWhenTheyNeedACentre() {
    double[] far = {1e-6, 0, 0, 1e6};
    Features waves = waves(TWO, 1, 500).functions();
    assertThat(Notices.collect(() -> waves.at(TWO.points(new double[][] {{3e-9, 0, 0, 1e-9}}))))
        .isEmpty();
    assertThat(Notices.collect(() -> waves.at(TWO.points(new double[][] {far}))))
        .singleElement()
        .asString()
        .contains("centre(matrix)");
    PositiveDefinite centred = TWO.centre(far);
    assertThat(Notices.collect(() -> waves(centred, 1, 500).functions().at(centred.basePoint())))
        .isEmpty();
  }

  @Test
  void badMatricesAreRefusedWithTheirRowAndByHowMuch() {
    double[] good = {1, 0, 0, 1};
    assertThatThrownBy(() -> TWO.points(new double[][] {good, {2e-9, 1e-9, 5e-10, 2e-9}}))
        .hasMessageContainingAll("row 1 is not symmetric", "differ by 5e-10");
    assertThatThrownBy(() -> TWO.points(new double[][] {good, good, {1, 2, 2, 1}}))
        .hasMessageContainingAll("row 2 is not positive definite", "smallest eigenvalue is -1,");
    assertThatThrownBy(() -> TWO.points(new double[][] {{0.1, 0.3, 0.3, 0.9}}))
        .hasMessageContaining("row 0 is not positive definite");
    assertThatThrownBy(() -> TWO.centre(0, 0, 0, 0)).hasMessageContaining("The centre is not");
    assertThatThrownBy(() -> PositiveDefinite.of(0)).hasMessageContaining("n is 0");
    double[] rounded = TWO.points(new double[][] {{1, 0.1, (float) 0.1, 1}}).flat();
    assertEquals(rounded[1], rounded[2], Arrays.toString(rounded));
  }

  @Test
  void isBuiltByName() {
    assertEquals(
        TWO, Plugins.installed().manifolds().get("positive-definite").create(Map.of("n", 2)));
  }
}
