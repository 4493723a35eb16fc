package dev.beltrami.fractional;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.manifolds.Disk;
import dev.beltrami.manifolds.Euclidean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VariogramTest {
  private static final Points LINE = Euclidean.of(1).points(new double[][] {{0}, {1}, {2}, {10}});

  @Test
  void binsHoldTheMeansOfTheirPairs() {
    Variogram variogram =
        Variogram.of(LINE, new double[] {0, 1, 4, 0}, new double[] {0, 0, 0, 2})
            .between(1, 9)
            .bins(4);
    assertArrayEquals(new long[] {2, 1, 2}, variogram.pairs());
    assertArrayEquals(new double[] {1, 2, Math.sqrt(72)}, variogram.distances(), 1e-14);
    assertArrayEquals(new double[] {2.5, 8, 6.25}, variogram.meanSquares(), 1e-14);
  }

  @Test
  void aPowerLawHasItsOwnSlope() {
    Points x = Disk.unit().randomPoints(2500, 1);
    assertEquals(0.35, Variogram.of(x, LevyIstas.on(Disk.unit()).hurst(0.35)).hurst(), 1e-4);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.5, 0.8})
  void theDefaultRangeEstimatesTheIndex(double hurst) {
    Points x = Cases.SPHERE.randomPoints(1000, 1);
    double[][] draws = Gp.prior(Riesz.on(Cases.SPHERE).hurst(hurst)).samples(3, 2).at(x);
    assertEquals(hurst, Variogram.of(x, draws).hurst(), 0.08);
  }

  @Test
  void badInputIsNamed() {
    assertThatThrownBy(() -> Variogram.of(LINE, new double[3]))
        .hasMessageContaining("4 points but 3 values");
    assertThatThrownBy(() -> Variogram.of(LINE, new double[] {0, Double.NaN, 0, 0}))
        .hasMessageContaining("Value 1 is NaN");
    assertThatThrownBy(() -> Variogram.of(LINE.range(0, 2), new double[2]))
        .hasMessageContaining("at least 3 points");
    assertThatThrownBy(() -> Variogram.of(LINE, new double[4]).slope())
        .hasMessageContaining("do not vary");
    assertThatThrownBy(() -> Variogram.of(LINE, LINE.column(0)).between(20, 30).slope())
        .hasMessageContaining("two bins");
    assertThatThrownBy(() -> Variogram.of(LINE, LINE.column(0)).between(0, 1))
        .hasMessageContaining("positive");
    assertThatThrownBy(() -> Variogram.of(LINE.select(0, 0, 0), new double[3]).slope())
        .hasMessageContaining("positive, finite distance");
  }
}
