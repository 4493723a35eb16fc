package dev.beltrami.notebook.internal.runner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.beltrami.notebook.internal.document.KeyResult;
import dev.beltrami.notebook.internal.document.NotebookFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BaselineTest {
  private static final Path NOTEBOOKS = Path.of(System.getProperty("beltrami.root"), "notebooks");

  @TempDir Path folder;

  private static Summary summary(String... names) {
    return new Summary(
        1, Map.of(), Arrays.stream(names).map(name -> new KeyResult(name, 1, 0)).toList());
  }

  @Test
  void aResultThatIsMissingOrNewIsAProblem() throws IOException {
    Files.writeString(
        folder.resolve("results.json"),
        "{\"version\": 1, \"notebooks\": {\"a\": [{\"name\": \"x, y\", \"value\": 1, \"tolerance\": 0}]}}");
    Files.writeString(
        folder.resolve("targets.csv"), "notebook,result,least,most\r\na,\"x, y\",1,\r\n");
    Baseline baseline = new Baseline(folder, List.of("a", "b"));
    assertThat(baseline.check("a", summary("x, y"))).isEmpty();
    assertThat(String.join("\n", baseline.check("a", summary("z"))))
        .contains(
            "has a target for \"x, y\"",
            "no longer records \"x, y\"",
            "\"z\", which is not committed");
    assertThat(String.join("\n", baseline.check("b", summary())))
        .contains("records no key result", "no committed key results");
    assertThatThrownBy(() -> new Baseline(folder, List.of("b")))
        .hasMessageContaining("targets.csv, line 2");
    Files.writeString(folder.resolve("results.json"), "{\"version\": 2}");
    assertThatThrownBy(() -> new Baseline(folder, List.of("a"))).hasMessageContaining("version 1");
  }

  private List<String> faults(String printed) throws IOException {
    Path file = folder.resolve("book.ipynb");
    NotebookFile.writeJson(
        file,
        Map.of(
            "nbformat",
            4,
            "cells",
            List.of(
                Map.of(
                    "cell_type",
                    "code",
                    "source",
                    "",
                    "outputs",
                    List.of(Map.of("text", printed))))));
    return Stills.faults(NotebookFile.read(file), List.of(Path.of("/srv/work")));
  }

  @Test
  void pathsTimingsAndBulkMayNotBeCommitted() throws IOException {
    assertThat(faults("data/wind.nc: 3 m/s, 1/var/2")).isEmpty();
    for (String printed :
        List.of(
            "Read /home/someone/a.csv",
            "in /srv/work/out",
            "C:\\Users",
            "Wall time: 1.2 s",
            "x".repeat(2_000_000))) {
      assertThat(faults(printed)).hasSize(1);
    }
  }

  /** Those without committed key results fail {@code reproduce --check}. */
  @Test
  void theCommittedNotebooksAreSmallStillAndRunToTheirEnds() throws IOException {
    Path results = NOTEBOOKS.resolve("results.json");
    String recorded = Files.exists(results) ? Files.readString(results) : "";
    try (Stream<Path> files = Files.list(NOTEBOOKS)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".ipynb")).toList()) {
        NotebookFile notebook = NotebookFile.read(file);
        assertThat(Stills.faults(notebook, List.of(NOTEBOOKS.resolve(".."))))
            .as("%s", file)
            .isEmpty();
        if (recorded.contains("\"" + Run.name(file) + "\": [")) {
          assertThat(notebook.codeCells())
              .as("%s has its outputs", file)
              .noneMatch(cell -> cell.get("execution_count").isJsonNull());
        }
      }
    }
  }
}
