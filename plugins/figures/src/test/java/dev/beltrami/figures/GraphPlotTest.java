package dev.beltrami.figures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.graphs.Graph;
import dev.beltrami.graphs.GraphEdges;
import dev.beltrami.inference.Gp;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.matern.Matern;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GraphPlotTest {
  private static final Graph PAIR =
      Graph.of(2, new int[][] {{0, 1}}).coordinates(new double[][] {{5, 7}, {9, 7}});

  private static BufferedImage image(GraphPlot plot) {
    return plot.size(252, 100).withoutColourBar().image(1);
  }

  private static boolean isInked(GraphPlot plot, int x, int y) {
    return (image(plot).getRGB(x, y) & 0xffffff) != 0xffffff;
  }

  @Test
  void verticesHaveTheColoursOfTheirValuesAtTheirCoordinates() {
    BufferedImage image = image(Plot.graph(PAIR, new double[] {-1, 4}));
    assertThat(image.getRGB(26, 50) & 0xffffff)
        .isEqualTo(ColourScale.colourAt(ColourMap.VIRIDIS, 0));
    assertThat(image.getRGB(226, 50) & 0xffffff)
        .isEqualTo(ColourScale.colourAt(ColourMap.VIRIDIS, 1));
    assertThatThrownBy(() -> Plot.graph(PAIR, new double[3])).hasMessageContaining("each vertex");
    assertThatThrownBy(() -> Plot.surface(PAIR)).hasMessageContaining("Plot.graph");
  }

  @Test
  void anArrowPointsTheWayThatTheFlowRuns() {
    GraphEdges edges = GraphEdges.of(PAIR);
    // The head lies beyond the middle of the edge, and is wider than the line.
    GraphPlot right = Plot.graph(edges, new double[] {2});
    GraphPlot left = Plot.graph(edges, z -> new double[] {z.coordinate(0, 0) - z.coordinate(0, 1)});
    GraphPlot size = Plot.graph(edges, z -> new double[] {2});
    assertThat(Stream.of(right, left, size).map(plot -> isInked(plot, 162, 54)))
        .containsExactly(true, false, false);
    assertThat(Stream.of(right, left, size).map(plot -> isInked(plot, 89, 54)))
        .containsExactly(false, true, false);
  }

  @Test
  void aPosteriorIsDrawnOnItsGraphInEveryFormat(@TempDir Path folder) {
    for (Manifold space : List.of(PAIR, GraphEdges.of(PAIR), Product.of(PAIR, Euclidean.of(1)))) {
      Figure figure =
          Plot.posterior(
              Gp.prior(Matern.on(space))
                  .noise(0.1)
                  .condition(space.randomPoints(1, 0), new double[] {1}));
      Figure first = figure;
      while (first instanceof Panels panels) {
        first = panels.figures.get(0);
      }
      assertThat(first).isInstanceOf(GraphPlot.class);
      for (String format : List.of("png", "svg", "pdf")) {
        figure.save(folder.resolve("graph." + format), 40);
        assertThat(folder.resolve("graph." + format)).isNotEmptyFile();
      }
    }
  }
}
