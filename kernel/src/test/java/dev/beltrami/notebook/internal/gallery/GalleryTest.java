package dev.beltrami.notebook.internal.gallery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.notebook.internal.document.NotebookFile;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GalleryTest {
  @TempDir Path folder;

  private static Map<String, Object> prose(String text) {
    return Map.of("cell_type", "markdown", "source", text);
  }

  private static Map<String, Object> code(String text, Object... outputs) {
    return Map.of("cell_type", "code", "source", text, "execution_count", 1, "outputs", outputs);
  }

  private void write(String file, Object... cells) throws IOException {
    NotebookFile.writeJson(folder.resolve(file), Map.of("nbformat", 4, "cells", cells));
  }

  private void executed(String name, Object... cells) throws IOException {
    write("notebooks/" + name + ".ipynb", cells);
    write("out/" + name + "/" + name + ".ipynb", cells);
  }

  private String gallery(Set<String> failed, String... names) throws IOException {
    return Files.readString(
        Gallery.write(folder.resolve("notebooks"), folder.resolve("out"), List.of(names), failed));
  }

  private String page(String name) throws IOException {
    return Files.readString(folder.resolve("out/gallery/" + name + ".html"));
  }

  @Test
  void formulasAreNotTakenForMarkup() {
    assertThat(
            Markdown.html(
                "$a*b*c < \\{d\\}$ costs \\$5, *not* `$x` or `y$`.\n\n$$u\n- v \\\\ w$$",
                address -> address))
        .isEqualTo(
            "<p>$a*b*c &lt; \\{d\\}$ costs <span>$</span>5, <em>not</em> <code>$x</code> or"
                + " <code>y$</code>.</p>\n<p>$$u\n- v \\\\ w$$</p>\n");
  }

  @Test
  void everyLinkLeadsToAFileAndThumbnailsAreSmall() throws IOException {
    BufferedImage stripes = new BufferedImage(960, 200, BufferedImage.TYPE_INT_RGB);
    for (int pixel = 0; pixel < 960 * 200; pixel += 2) {
      stripes.setRGB(pixel % 960, pixel / 960, 0xfe8000);
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    ImageIO.write(stripes, "png", png);
    write("notebooks/other.ipynb", prose("No heading."));
    executed(
        "my #1",
        prose("# Rain & wind\n\nSee [that](other.ipynb#End) and [this](../manual.md)."),
        code(
            "plot(\"//\") // <b>",
            Map.of(
                "data",
                Map.of("image/png", Base64.getEncoder().encodeToString(png.toByteArray())),
                "metadata",
                Map.of(NotebookFile.SAVED_FILES, List.of("a b.png", "a b.pdf", "deleted.svg")))));
    for (String file : List.of("manual.md", "out/my #1/a b.png", "out/my #1/a b.pdf")) {
      Files.createFile(folder.resolve(file));
    }

    assertThat(gallery(Set.of(), "my #1", "other"))
        .contains("Rain &amp; wind", "See that and this.");
    assertThat(page("my #1"))
        .contains("other.html#End", "a%20b.pdf", "<span class=\"comment\">// &lt;b&gt;</span>");
    for (String name : List.of("index.html", "gallery/my #1.html", "gallery/other.html")) {
      Path page = folder.resolve("out").resolve(name);
      assertThat(
              Pattern.compile("(?:href|src)=\"([^\"#]+)")
                  .matcher(Files.readString(page))
                  .results()
                  .map(link -> page.resolveSibling(URI.create(link.group(1)).getPath())))
          .hasSizeGreaterThan(5)
          .allSatisfy(file -> assertThat(file).isRegularFile());
    }
    assertThat(folder.resolve("out/gallery/katex/fonts/KaTeX_Math-Italic.woff2")).isNotEmptyFile();
    BufferedImage small = ImageIO.read(folder.resolve("out/gallery/my #1.png").toFile());
    assertThat(List.of(small.getWidth(), small.getHeight(), small.getRGB(7, 7)))
        .containsExactly(480, 100, 0xff7f4000);
  }

  @Test
  void eachNotebookShowsTheStateOfItsOwnLastRun() throws IOException {
    Object printed = code("1", Map.of("name", "stdout", "text", "printed"));
    executed("good", printed);
    executed("crashed", printed);
    executed("edited", printed);
    write("notebooks/edited.ipynb", code("2"));
    executed("killed", printed, Map.of("cell_type", "code", "source", "2"));
    executed("damaged", printed);
    Files.writeString(folder.resolve("out/damaged/damaged.ipynb"), "{");
    executed(
        "bad",
        code("1", Map.of("ename", "Error", "evalue", "<b>", "traceback", List.of("at <b>"))));

    assertThat(gallery(Set.of("crashed"), "good", "crashed", "edited", "killed", "damaged", "bad"))
        .contains("1 of 6", "Error: &lt;b&gt;");
    assertThat(page("good")).contains("printed").doesNotContain("banner");
    assertThat(page("crashed")).contains("banner failed");
    assertThat(page("edited")).contains("has changed", "printed");
    assertThat(page("killed")).contains("before its end", "code unrun");
    assertThat(page("damaged")).contains("no results").doesNotContain("printed");
    assertThat(page("bad")).contains("href=\"#error\"", "id=\"error\">at &lt;b&gt;");
  }
}
