package dev.beltrami.figures;

import static dev.beltrami.figures.FiguresTest.count;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.Numbers;
import dev.beltrami.figures.internal.chart.CategorySeries;
import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.figures.internal.draw.ScreenVector;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChartTest {
  private static final Chart SQUARE =
      Plot.chart("x", "y").xRange(-2, 2).yRange(-2, 2).withoutLegend();

  private static Color colourAt(Chart chart, double x, double y) {
    ScreenVector place = chart.axes().place(x, y);
    BufferedImage image = chart.image(2);
    return new Color(image.getRGB((int) (2 * place.x()), (int) (2 * place.y())));
  }

  @Test
  void linesAndBandsBreakAtNaN() {
    double[] x = {-1.8, -1.2, Double.NaN, 1.2, 1.8};
    double[] y = {0.3, 0.3, 0.3, 0.3, 0.3};
    Chart chart =
        SQUARE.line("a", x, y).band("a", x, y, new double[] {1, 1, 1, 1, 1}).colour(Color.RED);
    assertThat(colourAt(chart, 1.4, 0.3)).isEqualTo(Color.RED);
    assertThat(colourAt(chart, -1.4, 0.7)).isEqualTo(new Color(255, 185, 185));
    assertThat(colourAt(chart, 0.2, 0.3)).isEqualTo(Color.WHITE);
    assertThat(colourAt(chart, 0.2, 0.7)).isEqualTo(Color.WHITE);
  }

  @Test
  void whatLiesBeyondARangeIsCutOffAndKeepsItsSlope() {
    Chart chart =
        SQUARE.line("a", new double[] {-50, 100}, new double[] {-25, 50}).colour(Color.RED);
    assertThat(colourAt(chart, 1.4, 0.7)).isEqualTo(Color.RED);
    assertThat(count(chart.yRange(60, 70), Color.RED)).isZero();
  }

  @Test
  void aBandThatDivergesStillCoversWhatLiesUnderIt() {
    Chart chart =
        SQUARE
            .band("a", new double[] {-1, 1}, new double[2], new double[] {0.2, 1e60})
            .colour(Color.RED);
    assertThat(colourAt(chart, 0.7, 1.7)).isEqualTo(new Color(255, 185, 185));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.2, 1e3, 1e16, 1e200})
  void aLogarithmicAxisPutsTheGeometricMeanInTheMiddle(double ratio) {
    Chart chart =
        Plot.chart("x", "y")
            .dots("", new double[] {0.3}, new double[] {Math.sqrt(ratio)})
            .colour(Color.RED)
            .logY()
            .yRange(1, ratio);
    assertThat(chart.axes().place(0.3, Math.sqrt(ratio)).y())
        .isCloseTo(chart.axes().frame.getCenterY(), within(1e-6));
    assertThat(colourAt(chart, 0.3, Math.sqrt(ratio))).isEqualTo(Color.RED);
    Chart free = Plot.chart("", "").dots("", new double[2], new double[] {1, ratio}).logY();
    assertThat(free.axes().frame.getX())
        .as("the room that the axis's numbers take")
        .isGreaterThan(30);
  }

  @Test
  void aRibbonHasItsRadiusAndOneShadeWhereItOverlapsItself() {
    double[] angles = Numbers.linspace(0, 10, 200);
    double[] radius = DoubleStream.generate(() -> 0.2).limit(200).toArray();
    Chart chart =
        SQUARE
            .ribbon(
                "a",
                Arrays.stream(angles).map(Math::cos).toArray(),
                Arrays.stream(angles).map(Math::sin).toArray(),
                radius,
                radius)
            .colour(Color.RED);
    for (double angle : new double[] {0.7, 5.5}) {
      for (double distance : new double[] {0.75, 0.85, 1.15, 1.25}) {
        assertThat(colourAt(chart, distance * Math.cos(angle), distance * Math.sin(angle)))
            .isEqualTo(Math.abs(distance - 1) < 0.2 ? new Color(255, 185, 185) : Color.WHITE);
      }
    }
  }

  @Test
  void anArrowReachesAsFarAsItsVelocityGoes() {
    Chart chart =
        SQUARE
            .arrows(
                "a", new double[] {0.1}, new double[] {0.2}, new double[] {3}, new double[] {-2})
            .arrowTime(0.5)
            .colour(Color.RED);
    assertThat(colourAt(chart, 0.1 + 0.98 * 1.5, 0.2 - 0.98)).isEqualTo(Color.RED);
    assertThat(colourAt(chart, 0.1 + 1.02 * 1.5, 0.2 - 1.02)).isEqualTo(Color.WHITE);
  }

  @Test
  void barsRiseFromZeroSideBySide() {
    Chart chart =
        Plot.chart(List.of("one", "two"), "y")
            .bars("a", new double[] {3, 5})
            .colour(Color.RED)
            .bars("b", new double[] {-2, 4})
            .colour(Color.BLUE);
    assertThat(colourAt(chart, -0.2, 2.9)).isEqualTo(Color.RED);
    assertThat(colourAt(chart, -0.2, 3.2)).isEqualTo(Color.WHITE);
    assertThat(colourAt(chart, 0.2, -1.9)).isEqualTo(Color.BLUE);
    assertThat(colourAt(chart, 1.2, 0.1)).isEqualTo(Color.BLUE);
  }

  @Test
  void whiskersEndAtValues() {
    assertThat(CategorySeries.Boxes.Summary.of(new double[] {1, 2, 3, 4, 5, 30}))
        .isEqualTo(new CategorySeries.Boxes.Summary(1, 2.25, 3.5, 4.75, 5));
  }

  @Test
  void aHeatMapHasARowForEachY() {
    Chart chart =
        Plot.chart("x", "y")
            .heatMap(
                new double[] {0, 1, 5},
                new double[] {20, 10},
                new double[][] {{0, 1, 2}, {3, Double.NaN, 4}});
    assertThat(colourAt(chart, 0, 20))
        .isEqualTo(new Color(ColourScale.colourAt(ColourMap.VIRIDIS, 0)));
    assertThat(colourAt(chart, 2.9, 16))
        .isEqualTo(new Color(ColourScale.colourAt(ColourMap.VIRIDIS, 0.25)));
    assertThat(colourAt(chart, 3.1, 14))
        .isEqualTo(new Color(ColourScale.colourAt(ColourMap.VIRIDIS, 1)));
    assertThat(colourAt(chart, 1, 10)).isEqualTo(new Color(ColourScale.MISSING));
  }

  @ParameterizedTest
  @CsvSource({"0,0", "1e-14,3e-14", "1e9,1000000002", "-1e200,1e200", "5,5"})
  void dataOfAnySizeAreInView(double one, double other) {
    double[] values = {one, other};
    assertThat(count(Plot.chart("", "").dots("", values, values).colour(Color.RED), Color.RED))
        .isGreaterThan(one == other ? 5 : 15);
  }

  @Test
  void badInputIsNamed() {
    assertThatThrownBy(() -> SQUARE.line("a", new double[2], new double[3]))
        .hasMessageContaining("[2, 3]");
    assertThatThrownBy(() -> SQUARE.bars("a", new double[2])).hasMessageContaining("0 categories");
    assertThatThrownBy(SQUARE::logX).hasMessageContaining("must be positive");
    assertThatThrownBy(() -> SQUARE.heatMap(new double[2], new double[1], new double[1][2]))
        .hasMessageContaining("rise or fall");
  }

  @Test
  void aHeatMapTakesItsColoursFromTheCellsInView() {
    Chart chart =
        Plot.chart("x", "y")
            .heatMap(new double[] {0, 1, 2}, new double[] {0}, new double[][] {{1, 2, 100}});
    assertThat(chart.xRange(0, 1.4).colouring().orElseThrow().values().high()).isEqualTo(2);
    assertThat(chart.xRange(0, 1.6).colouring().orElseThrow().values().high()).isEqualTo(100);
  }
}
