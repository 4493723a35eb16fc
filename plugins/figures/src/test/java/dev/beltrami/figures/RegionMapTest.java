package dev.beltrami.figures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.mesh.Region;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A region's mesh is drawn as a map, with its field in the region alone. */
class RegionMapTest {
  @TempDir Path folder;

  private BufferedImage picture(Figure figure) throws IOException {
    Path file = folder.resolve("map.png");
    figure.save(file);
    return ImageIO.read(file.toFile());
  }

  private int[] colours(MapPlot map, Points points) throws IOException {
    BufferedImage image = picture(map);
    double density = (double) image.getWidth() / map.width();
    return map.stage().place(points).stream()
        .mapToInt(at -> image.getRGB((int) (density * at.x()), (int) (density * at.y())) & 0xffffff)
        .toArray();
  }

  @Test
  void coloursTheRegionAndNeitherItsHoleNorItsMargin() throws IOException {
    double[][] outline = {{10, 178}, {10, 184}, {14, 184}, {14, 178}};
    double[][] hole = {{11, 180}, {11, 182}, {13, 182}, {13, 180}};
    double[][] places = {{10.4, 179}, {13.6, 183.2}, {12.2, 181.2}, {9.93, 181.2}};
    for (Mesh mesh :
        List.of(
            Region.polygon(outline, hole).mesh(0.5, 2),
            Region.latLonPolygon(outline, hole).mesh(50, 200))) {
      MapPlot map =
          Plot.map(
                  mesh,
                  at ->
                      Arrays.stream(mesh.places(at))
                          .mapToDouble(place -> place[0] > 12 ? 1 : 0)
                          .toArray())
              .colours(ColourMap.VIRIDIS)
              .withoutGraticule();
      assertThat(colours(map, mesh.points(places)))
          .containsExactly(0x440154, 0xfde725, 0xececec, 0xececec);
      assertThat(map.stage().inView(mesh.allVertices()).length).isLessThan(mesh.vertexCount());
      assertThat(map.withTriangles().stage().inView(mesh.allVertices()))
          .hasSize(mesh.vertexCount());
    }
  }

  @Test
  void keepsThePlaneTrueToScaleAndZoomsInItsUnits() {
    Mesh mesh =
        Region.polygon(new double[][] {{5e5, 6e6}, {5.4e5, 6e6}, {5.4e5, 6.01e6}, {5e5, 6.01e6}})
            .mesh(2000);
    Points corners = mesh.xy(new double[] {5e5, 5.4e5, 5e5}, new double[] {6e6, 6e6, 6.01e6});
    List<ScreenVector> drawn = Plot.map(mesh).stage().place(corners);
    assertThat((drawn.get(1).x() - drawn.get(0).x()) / (drawn.get(0).y() - drawn.get(2).y()))
        .isCloseTo(4, within(1e-6));
    assertThat(Plot.map(mesh).region(5.99e6, 6.005e6, 5.3e5, 5.5e5).stage().inView(corners))
        .containsExactly(1);
    assertThatThrownBy(() -> Plot.map(mesh).robinson()).hasMessageContaining("plane");
  }

  /**
   * In each map a line of the grid falls on the right edge. The next panel begins with a margin.
   */
  @Test
  void keepsTheLastLabelInsideThePicture() {
    Mesh plane =
        Region.polygon(new double[][] {{5e6, 6e6}, {5.03e6, 6e6}, {5.03e6, 6.02e6}}).mesh(8000);
    MapPlot valley = Plot.map(Sphere.of(2)).region(37.3, 37.8, -105.7, -104.8);
    for (MapPlot map :
        List.of(
            valley.size(260, 190),
            valley.size(330, 240),
            Plot.map(plane).region(6e6, 6.02e6, 5e6, 5.04001e6).size(300, 190))) {
      BufferedImage image = Plot.row(map, map.withoutGraticule()).image(2);
      assertThat(image.getRGB(2 * map.width() - 1, 0, 12, image.getHeight(), null, 0, 12))
          .containsOnly(Color.WHITE.getRGB());
    }
  }

  @Test
  void showsAPosteriorAsTwoMaps() {
    Mesh mesh = Region.country("Iceland").mesh(100);
    var posterior =
        Gp.prior(Matern.on(mesh).lengthScale(200).levels(20))
            .noise(0.1)
            .condition(mesh.randomPoints(3, 1), new double[] {1, 2, 3});
    assertThat(Plot.posterior(posterior).width()).isGreaterThan(2 * Plot.map(mesh).width());
    assertThatThrownBy(() -> Plot.map(Mesh.icosphere(1)))
        .hasMessageContaining("Region on the globe");
  }
}
