package dev.beltrami.figures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistogramTest {
  private static final double[] NORMAL =
      DoubleStream.generate(new Random(1)::nextGaussian).limit(1000).toArray();

  /** Lower edges, heights and upper edges. */
  private static double[][] bins(Chart chart) {
    return chart.series().get(0).columns;
  }

  private static double total(Chart chart) {
    return Arrays.stream(bins(chart)[1]).filter(Double::isFinite).sum();
  }

  @Test
  void aBinHoldsItsLowerEdgeAndTheLastHoldsBoth() {
    double[] values = {0, 0.5, 1, Double.NaN, 3, 5};
    Chart chart = Plot.chart("x", "count").histogram("", values, new double[] {0, 1, 2, 3, 5});
    assertThat(bins(chart)[1]).containsExactly(2, 1, Double.NaN, 2);
    assertThat(bins(chart.densities())[1]).containsExactly(0.4, 0.2, Double.NaN, 0.2);
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "1e-12, 0", "1e9, 0", "1e-3, 1.7e6", "3e17, -1e18"})
  void binsSuitAnyUnit(double scale, double offset) {
    Chart chart = Plot.histogram("x", Arrays.stream(NORMAL).map(x -> offset + scale * x).toArray());
    assertThat(total(chart)).isEqualTo(1000);
    // Freedman and Diaconis give 2 × 1.349 / ∛1000.
    assertThat((bins(chart)[2][0] - bins(chart)[0][0]) / scale).isBetween(0.27 / 1.8, 0.27 * 1.8);
    double[][] density = bins(chart.densities());
    assertThat(
            IntStream.range(0, density[0].length)
                .mapToDouble(bin -> density[1][bin] * (density[2][bin] - density[0][bin]))
                .filter(Double::isFinite)
                .sum())
        .isCloseTo(1, within(1e-9));
  }

  @Test
  void wholeNumbersLieInsideTheirBins() {
    double[][] bins = bins(Plot.histogram("n", new double[] {0, 0, 1, 1, 1, 2, 3}));
    assertThat(bins[0]).containsExactly(-0.5, 0.5, 1.5, 2.5);
    assertThat(bins[1]).containsExactly(2, 3, 1, 1);
  }

  @Test
  void constantsAndOutliersAreDrawn() {
    for (double[] values :
        new double[][] {
          {0},
          {2.5, 2.5},
          {1e-20},
          DoubleStream.concat(Arrays.stream(NORMAL), DoubleStream.of(1e12)).toArray()
        }) {
      Chart chart = Plot.histogram("x", values).colour(Color.RED);
      assertThat(total(chart)).isEqualTo(values.length);
      assertThat(bins(chart)[0].length).isLessThan(110);
      assertThat(FiguresTest.pixels(chart.logY().image(3))).contains(Color.RED.getRGB());
    }
  }

  @Test
  void histogramsShareBinsWhichAreEvenOnTheAxis() {
    Chart chart =
        Plot.histogram("x", Arrays.stream(NORMAL).map(Math::exp).toArray())
            .histogram("far", new double[] {700.5, 900})
            .logX();
    double[][] bins = bins(chart);
    assertThat(chart.series().get(1).columns[0]).isEqualTo(bins[0]);
    assertThat(bins[2][9] / bins[0][9]).isCloseTo(bins[2][0] / bins[0][0], within(1e-9));
    assertThat(total(chart)).isEqualTo(1000);
  }

  @Test
  void badInputIsNamed() {
    Chart chart = Plot.chart("x", "count");
    assertThatThrownBy(() -> chart.histogram("a", new double[0]))
        .hasMessageContaining("at least one number");
    assertThatThrownBy(() -> chart.histogram("a", new double[] {Double.POSITIVE_INFINITY}))
        .hasMessageContaining("infinite");
    assertThatThrownBy(() -> chart.histogram("a", NORMAL, new double[] {0, 9}))
        .hasMessageContaining("beyond its edges");
    assertThatThrownBy(() -> chart.histogram("a", NORMAL, new double[] {9, -9}))
        .hasMessageContaining("edges that rise");
    assertThatThrownBy(() -> chart.histogram("a", NORMAL).logX())
        .hasMessageContaining("not positive");
  }
}
