package dev.beltrami.figures;

import static dev.beltrami.figures.FiguresTest.pixels;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.figures.internal.encode.Png;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.plugin.Display;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageInputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.QuickChart;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class FilesTest {
  private static final String MARKUP = "</text><script>\"a\" & 'κ'</script>";
  private static final Sphere SPHERE = Sphere.of(2);
  private static final double[] X = {0, 1, 2};
  private static final Chart CHART =
      Plot.chart("x <b>", "y")
          .line("a & b", X, new double[] {1, 3, 2})
          .band("a & b", X, X, new double[] {2, 4, 3})
          .size(300, 200)
          .title(MARKUP);
  private static final MapPlot MAP =
      Plot.map(SPHERE, SPHERE::latitudes)
          .orthographic(40, 0)
          .colourLabel("north")
          .arrows(SPHERE.evenPoints(1), new double[][] {{1, 1}})
          .size(200, 200);
  private static final SurfacePlot SURFACE =
      Plot.surface(Mesh.icosphere(2), z -> z.column(0)).size(200, 200);
  private static final Figure ALL =
      Plot.grid(
          2,
          List.of(CHART, MAP, SURFACE, Plot.of(QuickChart.getChart("raw", "x", "y", "s", X, X))));

  @TempDir Path folder;

  private static Display shown(Object value) {
    return new FiguresPlugin().renderers().get(0).render(value).orElseThrow();
  }

  private static BufferedImage inline(Display display) throws IOException {
    return ImageIO.read(
        new ByteArrayInputStream(Base64.getDecoder().decode(display.data().get("image/png"))));
  }

  private static IntSummaryStatistics differences(BufferedImage one, BufferedImage other) {
    assertThat(List.of(one.getWidth(), one.getHeight()))
        .containsExactly(other.getWidth(), other.getHeight());
    int[] first = pixels(one);
    int[] second = pixels(other);
    return IntStream.range(0, 3 * first.length)
        .map(
            index ->
                Math.abs(
                    (first[index / 3] >> (index % 3 * 8) & 0xff)
                        - (second[index / 3] >> (index % 3 * 8) & 0xff)))
        .summaryStatistics();
  }

  @Test
  void aPngHasTheChosenWidthAndResolution() throws IOException {
    Path file = folder.resolve("chart.PNG");
    CHART.save(file, 3.3, 300);
    try (ImageInputStream input = ImageIO.createImageInputStream(file.toFile())) {
      ImageReader reader = ImageIO.getImageReaders(input).next();
      reader.setInput(input);
      assertThat(reader.getWidth(0)).isEqualTo(990);
      Element pixel =
          (Element)
              ((IIOMetadataNode) reader.getImageMetadata(0).getAsTree("javax_imageio_1.0"))
                  .getElementsByTagName("HorizontalPixelSize")
                  .item(0);
      assertThat(25.4 / Double.parseDouble(pixel.getAttribute("value")))
          .isCloseTo(300, within(0.02));
    }
  }

  @Test
  void aPdfLooksLikeThePictureAndHoldsItsText() throws IOException {
    Path file = folder.resolve("all.pdf");
    ALL.save(file, ALL.width() / 144.0, 288);
    try (PDDocument document = Loader.loadPDF(file.toFile())) {
      assertThat(
              differences(new PDFRenderer(document).renderImage(0, 4), ALL.image(2)).getAverage())
          .isLessThan(1);
      assertThat(new PDFTextStripper().getText(document)).contains(MARKUP, "a & b", "x <b>");
    }
    ALL.save(folder.resolve("again.pdf"), ALL.width() / 144.0, 288);
    assertThat(Files.mismatch(file, folder.resolve("again.pdf"))).isEqualTo(-1);
  }

  private Document svg(Figure figure) throws Exception {
    figure.save(folder.resolve("figure.svg"), 5, 144);
    return DocumentBuilderFactory.newDefaultInstance()
        .newDocumentBuilder()
        .parse(folder.resolve("figure.svg").toFile());
  }

  @Test
  void inAnSvgTextIsTextAndOnlyFieldsAreImages() throws Exception {
    Document document = svg(ALL.title("bell\u0007 and half \ud835"));
    assertThat(document.getDocumentElement().getAttribute("width")).isEqualTo("360pt");
    assertThat(document.getDoctype()).isNull();
    assertThat(document.getElementsByTagName("script").getLength()).isZero();
    NodeList texts = document.getElementsByTagName("text");
    assertThat(
            IntStream.range(0, texts.getLength())
                .mapToObj(index -> texts.item(index).getTextContent()))
        .contains(MARKUP, "a & b", "x <b>", "north", "bell  and half  ");
    assertThat(document.getElementsByTagName("image").getLength()).isEqualTo(2);
    assertThat(svg(CHART).getElementsByTagName("image").getLength()).isZero();
  }

  @Test
  void aFailedSaveLeavesTheOldFile() throws IOException {
    Path file = Files.writeString(folder.resolve("old.pdf"), "old");
    assertThatThrownBy(() -> CHART.save(file, 1e5)).hasMessageContaining("100 million");
    assertThatThrownBy(() -> CHART.save(file, -1, 300))
        .hasMessageContaining("width must be positive");
    assertThatThrownBy(() -> CHART.save(folder.resolve("chart.jpg")))
        .hasMessageContaining(".png, .svg or .pdf");
    assertThat(file).hasContent("old");
  }

  @Test
  void inlinePicturesAreCloseToTheFiguresAndSmaller() throws IOException {
    assertThat(differences(inline(shown(SURFACE)), SURFACE.image(1)).getMax()).isEqualTo(1);
    Display map = shown(MAP);
    assertThat(differences(inline(map), MAP.image(2)).getAverage()).isLessThan(1);
    assertThat(inline(map).getRGB(0, 0)).isEqualTo(Color.WHITE.getRGB());
    assertThat(map.data().get("image/png").length() * 3 / 4)
        .isLessThan(Png.encode(MAP.image(2), 72).length / 2);
  }

  @Test
  void onlySurfacesTurnAndNeverInTheSavedForms() {
    assertThat(shown(Plot.row(CHART, MAP, Plot.surface(Circle.unit()))).interactive()).isEmpty();
    Display display = shown(Plot.row(CHART, SURFACE).title(MARKUP));
    assertThat(display.data()).containsOnlyKeys("text/plain", "image/png");
    // The surface lies below the title of the row, and level with the chart below its own.
    assertThat(display.interactive().orElseThrow().get())
        .contains(
            "alt=\"Figure: &lt;/text&gt;&lt;script&gt;&quot;a&quot; &amp;",
            "\"room\":[300.0,52.0,200,200]")
        .doesNotContain(MARKUP, "http");
  }

  @Test
  void meshesAndXChartsAreShown() throws IOException {
    Mesh mesh = Mesh.icosphere(1);
    assertThat(shown(mesh).data()).containsEntry("text/plain", mesh.toString());
    assertThat(shown(mesh).interactive()).isPresent();
    Display chart = shown(QuickChart.getChart("Raw", "x", "y", "s", X, X));
    assertThat(chart.data()).containsEntry("text/plain", "Figure: Raw");
    assertThat(Arrays.stream(pixels(inline(chart))).distinct().count()).isGreaterThan(20);
    assertThat(shown(CHART.named("chart")).files()).containsOnlyKeys("png", "pdf");
  }
}
