package dev.beltrami.notebook.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReproduceTest {
  @Test
  void updateCommitsStillsAndCheckFailsOnDrift(@TempDir Path folder) throws Exception {
    Shell shell = new Shell(folder);
    shell.home = folder;
    shell.write("notebooks/data/value.txt", "0.25");
    Path book =
        shell.notebook(
            "notebooks/book.ipynb",
            "long seed = 3;",
            "result(\"error\", Double.parseDouble(Files.readString(Path.of(\"data/value.txt\"))), 0.01);",
            "Display.text(\"dot\").withPng(new byte[] {1}, 1, 1).with(\"text/html\", \"<script>turn()</script>\")");
    shell.write("notebooks/targets.csv", "notebook,result,least,most\nbook,error,,0.5\n");
    shell.beltrami("reproduce", "--update").succeeded();
    String committed = Files.readString(book);
    assertThat(committed)
        .contains("image/png", "\"execution_count\": 3")
        .doesNotContain("text/html\":");

    JsonObject manifest =
        JsonParser.parseString(Files.readString(folder.resolve("out/manifest.json")))
            .getAsJsonObject();
    assertThat(manifest.getAsJsonObject("inputs").get("data/value.txt").getAsString())
        .isEqualTo("sha256:a30a043314fa89294fa2c1c989a01fbb5329e5c085a5c5a8d27317656de24ae0");
    assertThat(manifest.get("backend").getAsString()).isEqualTo("openblas");
    assertThat(manifest.getAsJsonObject("plugins").keySet()).contains("core", "mesh");
    assertThat(manifest.get("notebooks").toString())
        .contains("\"seeds\":{\"seed\":\"3\"}", "{\"name\":\"error\",\"value\":0.25,");
    assertThat(folder.resolve("out/index.html")).content().contains("manifest.json", "1 of 1");
    assertThat(folder.resolve("out/gallery/book.html")).content().contains("<td>error<td>0.25");

    shell.write("notebooks/data/value.txt", "0.255");
    shell.beltrami("reproduce", "--check").succeeded();
    shell.write("notebooks/data/value.txt", "0.265");
    Shell.Result drifted = shell.beltrami("reproduce", "--check");
    assertThat(drifted.status()).isEqualTo(1);
    assertThat(drifted.err()).contains("\"error\" has drifted to 0.265 from 0.25");

    shell.write("notebooks/data/value.txt", "0.6");
    assertThat(shell.beltrami("reproduce", "--update").err())
        .contains("misses its target of at most 0.5");
    assertThat(book).hasContent(committed);
    assertThat(folder.resolve("notebooks/results.json")).content().contains("0.25");
  }

  @Test
  void notebooksRunTogetherWithoutMixingTheirOutput(@TempDir Path folder) throws Exception {
    Shell shell = new Shell(folder);
    shell.home = folder;
    // Each waits for the other, so neither can end unless both run at once.
    String meet =
        """
        System.out.println("%1$s begins"); Files.createFile(Path.of("%1$s"));
        while (!Files.exists(Path.of("%2$s"))) Thread.sleep(10);
        System.out.println("%1$s ends");
        """;
    shell.notebook("notebooks/good.ipynb", meet.formatted("good", "bad"));
    shell.notebook("notebooks/bad.ipynb", meet.formatted("bad", "good"), "1 / 0");

    Shell.Result result = shell.beltrami("reproduce", "--jobs", "2");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.out()).contains("good begins\ngood ends\n", "bad begins\nbad ends\n");
    assertThat(result.err()).contains("/ by zero", "bad failed.").doesNotContain("good failed");
    assertThat(folder.resolve("out/index.html")).content().contains("1 of 2");
  }
}
