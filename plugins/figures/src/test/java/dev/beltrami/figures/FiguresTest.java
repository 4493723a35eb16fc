package dev.beltrami.figures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.figures.internal.draw.Style;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.mesh.Mesh;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FiguresTest {
  private final Sphere sphere = Sphere.of(2);

  static int[] pixels(BufferedImage image) {
    return image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
  }

  static long count(Figure figure, Color colour) {
    return Arrays.stream(pixels(figure.image(1))).filter(pixel -> pixel == colour.getRGB()).count();
  }

  /** Two squares that face the viewer, with the value 0 on the near one and 1 on the far one. */
  private static SurfacePlot twoSquares(int[][] faces) {
    Mesh mesh =
        Mesh.of(
            new double[][] {
              {0, 0, 1},
              {1, 0, 1},
              {1, 1, 1},
              {0, 1, 1},
              {0, 0, 0.99},
              {2, 0, 0.99},
              {2, 2, 0.99},
              {0, 2, 0.99}
            },
            faces);
    return Plot.surface(mesh, new double[] {0, 0, 0, 0, 1, 1, 1, 1})
        .view(0, 0)
        .size(200, 200)
        .withoutColourBar();
  }

  @Test
  void theNearerFaceWinsWhateverTheOrderAndOrientation() {
    BufferedImage one =
        twoSquares(new int[][] {{0, 1, 2}, {0, 2, 3}, {4, 5, 6}, {4, 6, 7}}).image(1);
    BufferedImage other =
        twoSquares(new int[][] {{4, 6, 5}, {4, 6, 7}, {0, 1, 2}, {0, 3, 2}}).image(1);
    assertThat(pixels(one)).isEqualTo(pixels(other));
    assertThat(new Color(one.getRGB(50, 150)).getGreen()).isLessThan(30);
    assertThat(new Color(one.getRGB(150, 50)).getGreen()).isGreaterThan(180);
  }

  @Test
  void markersShowOnlyWhereTheSurfaceDoesNotCoverThem() {
    SurfacePlot plot = Plot.surface(sphere).view(0, 0);
    for (double longitude :
        new double[] {0, 45, -80, 83}) { // The last is one pixel from the outline.
      assertThat(
              count(
                  plot.markers(
                      sphere.latLon(new double[] {10}, new double[] {longitude}), Color.RED),
                  Color.RED))
          .isGreaterThan(15);
      assertThat(
              count(
                  plot.markers(
                      sphere.latLon(new double[] {10}, new double[] {180 - longitude}), Color.RED),
                  Color.RED))
          .isZero();
    }
  }

  @Test
  void edgesAreSmoothedAndTheLightComesFromTheUpperLeft() {
    BufferedImage image =
        Plot.surface(sphere, z -> new double[z.size()])
            .range(0, 1)
            .size(200, 200)
            .withoutColourBar()
            .image(1);
    long blended =
        Arrays.stream(pixels(image))
            .map(pixel -> pixel >> 8 & 0xff)
            .filter(green -> green > 60 && green < 240)
            .count();
    assertThat(blended).isBetween(250L, 700L);
    assertThat(new Color(image.getRGB(70, 60)).getBlue())
        .isGreaterThan(new Color(image.getRGB(150, 160)).getBlue() + 20);
  }

  private static double lightness(int colour) {
    DoubleUnaryOperator linear = channel -> Math.pow((channel / 255 + 0.055) / 1.055, 2.4);
    return 116
            * Math.cbrt(
                0.2126 * linear.applyAsDouble(colour >> 16)
                    + 0.7152 * linear.applyAsDouble(colour >> 8 & 0xff)
                    + 0.0722 * linear.applyAsDouble(colour & 0xff))
        - 16;
  }

  @Test
  void colourMapsAreEvenInLightness() {
    for (int step = 0; step < 16; step++) {
      assertThat(
              lightness(ColourScale.colourAt(ColourMap.VIRIDIS, (step + 1) / 16.0))
                  - lightness(ColourScale.colourAt(ColourMap.VIRIDIS, step / 16.0)))
          .isCloseTo(
              (lightness(ColourScale.colourAt(ColourMap.VIRIDIS, 1))
                      - lightness(ColourScale.colourAt(ColourMap.VIRIDIS, 0)))
                  / 16,
              withinPercentage(33));
      assertThat(lightness(ColourScale.colourAt(ColourMap.DIVERGING, step / 32.0)))
          .isCloseTo(
              lightness(ColourScale.colourAt(ColourMap.DIVERGING, 1 - step / 32.0)), within(2.0));
    }
  }

  @Test
  void ticksAreRoundAndInRange() {
    assertThat(new ColourScale(ColourMap.VIRIDIS, -0.31, 0.9).ticks())
        .map(Number::doubleValue)
        .containsExactly(-0.2, 0.0, 0.2, 0.4, 0.6, 0.8);
    assertThat(new ColourScale(ColourMap.VIRIDIS, 0, 3e-12).ticks()).hasSize(7);
  }

  @Test
  void panelsShareOneScaleAndOneBar() {
    SurfacePlot low = Plot.surface(sphere, z -> z.column(2)).size(100, 100);
    SurfacePlot high =
        Plot.surface(sphere, z -> Arrays.stream(z.column(2)).map(height -> height + 8).toArray())
            .size(100, 100);
    BufferedImage apart = Plot.row(low, high).image(1);
    BufferedImage shared = Plot.row(low, high).sharedScale().image(1);
    assertThat(apart.getRGB(50, 50)).isEqualTo(apart.getRGB(220, 50));
    assertThat(shared.getWidth()).isEqualTo(270);
    assertThat(new Color(shared.getRGB(150, 50)).getGreen())
        .isGreaterThan(new Color(shared.getRGB(50, 50)).getGreen() + 100);
  }

  @Test
  void aScaleIsSharedWithPanelsInsidePanels() {
    SurfacePlot low = Plot.surface(sphere, z -> z.column(2)).size(100, 100);
    SurfacePlot high =
        Plot.surface(sphere, z -> Arrays.stream(z.column(2)).map(height -> height + 8).toArray())
            .size(100, 100);
    assertArrayEquals(
        pixels(Plot.row(low, low, high).sharedScale().image(1)),
        pixels(Plot.row(low, Plot.row(low, high).sharedScale()).sharedScale().image(1)));
  }

  @Test
  void panelsLineUpWithOrWithoutATitle() {
    SurfacePlot plot = Plot.surface(sphere, z -> z.column(2)).size(100, 100).withoutColourBar();
    BufferedImage row = Plot.row(plot.title("A"), plot).image(1);
    int top = row.getHeight() - 100;
    assertThat(top).isPositive();
    assertArrayEquals(
        pixels(row.getSubimage(0, top, 100, 100)), pixels(row.getSubimage(100, top, 100, 100)));
  }

  @Test
  void savedFilesHoldThePicture(@TempDir Path folder) throws IOException {
    Figure figure =
        Plot.row(
            Plot.surface(KleinBottle.unit(), z -> z.column(0)).title("<κ>"),
            Plot.surface(Circle.unit(), z -> z.column(0)));
    figure.save(folder.resolve("new/figure.png"));
    assertThat(pixels(ImageIO.read(folder.resolve("new/figure.png").toFile())))
        .isEqualTo(pixels(figure.image(2.5)));
  }

  /** XChart draws the dots and we draw the lines, so this checks that both agree on the axes. */
  @Test
  void linesPassThroughTheirDotsOnPlainAndLogarithmicAxes() {
    double[] x = {1, 30, 100};
    double[] y = {0.01, 5, 0.2};
    Chart plain = Plot.chart("x", "y").dots("a", x, y);
    for (Chart chart : List.of(plain, plain.logX().logY())) {
      int[] dots = pixels(chart.line("b", x, new double[] {0.01, Double.NaN, 0.2}).image(3));
      int[] both = pixels(chart.line("b", x, y).image(3));
      long covered =
          IntStream.range(0, dots.length)
              .filter(
                  pixel ->
                      dots[pixel] == Style.SERIES.get(0).getRGB()
                          && both[pixel] == Style.SERIES.get(1).getRGB())
              .count();
      assertThat(covered).isGreaterThan(90);
    }
  }

  @Test
  void badInputIsNamed() {
    assertThatThrownBy(() -> Plot.surface(Mesh.icosphere(0), new double[5]))
        .hasMessageContaining("12 nodes, but there are 5 values");
    assertThatThrownBy(() -> Plot.surface(Sphere.of(3))).hasMessageContaining("Drawable");
    assertThatThrownBy(() -> Plot.surface(sphere).named("../up"))
        .hasMessageContaining("cannot name a file");
    assertThatThrownBy(
            () -> Plot.chart("x", "y").line("a", new double[] {1}, new double[] {0}).logY())
        .hasMessageContaining("not positive");
  }
}
