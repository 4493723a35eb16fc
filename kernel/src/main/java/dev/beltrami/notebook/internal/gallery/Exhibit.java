package dev.beltrami.notebook.internal.gallery;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.beltrami.BeltramiException;
import dev.beltrami.notebook.internal.document.KeyResult;
import dev.beltrami.notebook.internal.document.NotebookFile;
import dev.beltrami.notebook.internal.runner.Run;
import dev.beltrami.notebook.internal.runner.Summary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A notebook as the gallery shows it.
 *
 * @param cells those of its last run, or the notebook's own, with no outputs, if it has not run
 */
record Exhibit(String name, State state, List<JsonObject> cells, List<KeyResult> results) {
  enum State {
    COMPLETE("Complete", ""),
    FAILED("Failed", "The last run of this notebook failed."),
    UNFINISHED("Unfinished", "The last run of this notebook stopped before its end."),
    CHANGED("Out of date", "The notebook has changed since the run that is shown here."),
    NOT_RUN("Not run", "This folder holds no results of this notebook.");

    private final String label;
    private final String explanation;

    State(String label, String explanation) {
      this.label = label;
      this.explanation = explanation;
    }

    String label() {
      return label;
    }

    String explanation() {
      return explanation;
    }

    /** Its class in the style sheet. */
    String style() {
      return this == FAILED ? "failed" : "caution";
    }
  }

  /** A run that has just failed may have left no trace of that in its notebook. */
  static Exhibit read(Site site, String name, boolean failed) {
    Optional<NotebookFile> source = readable(site.source(name));
    Optional<NotebookFile> result = readable(site.result(name));
    if (result.isEmpty()) {
      source.ifPresent(notebook -> notebook.codeCells().forEach(NotebookFile::clearOutputs));
      return new Exhibit(
          name,
          failed ? State.FAILED : State.NOT_RUN,
          source.map(NotebookFile::cells).orElse(List.of()),
          List.of());
    }
    NotebookFile executed = result.get();
    return new Exhibit(
        name,
        failed ? State.FAILED : state(source, executed),
        executed.cells(),
        executed.metadata().has(Summary.KEY) ? Summary.of(executed).results() : List.of());
  }

  /** One file that is missing or damaged must not keep the other pages from being written. */
  private static Optional<NotebookFile> readable(Path file) {
    try {
      return Optional.of(NotebookFile.read(file));
    } catch (IOException | BeltramiException unreadable) {
      return Optional.empty();
    }
  }

  private static State state(Optional<NotebookFile> source, NotebookFile executed) {
    if (error(executed.cells()).isPresent()) {
      return State.FAILED;
    } else if (!executed.codeCells().stream().allMatch(Exhibit::hasRun)) {
      return State.UNFINISHED;
    }
    return source.map(Exhibit::text).equals(Optional.of(text(executed)))
        ? State.COMPLETE
        : State.CHANGED;
  }

  private static List<String> text(NotebookFile notebook) {
    return notebook.cells().stream()
        .filter(cell -> !NotebookFile.hasTag(cell, Run.INJECTED))
        .map(NotebookFile::source)
        .toList();
  }

  static boolean hasRun(JsonObject cell) {
    return cell.get("execution_count") instanceof JsonPrimitive;
  }

  static String type(JsonObject cell) {
    return cell.get("cell_type").getAsString();
  }

  static List<JsonObject> outputs(JsonObject cell) {
    return cell.get("outputs") instanceof JsonArray outputs
        ? outputs.asList().stream().map(JsonElement::getAsJsonObject).toList()
        : List.of();
  }

  List<JsonObject> outputs() {
    return cells.stream().flatMap(cell -> outputs(cell).stream()).toList();
  }

  Optional<String> error() {
    return error(cells);
  }

  private static Optional<String> error(List<JsonObject> cells) {
    return cells.stream()
        .flatMap(cell -> outputs(cell).stream())
        .filter(output -> output.has("ename"))
        .map(error -> error.get("ename").getAsString() + ": " + error.get("evalue").getAsString())
        .findFirst();
  }

  /** All its Markdown. */
  String prose() {
    return cells.stream()
        .filter(cell -> type(cell).equals("markdown"))
        .map(NotebookFile::source)
        .collect(Collectors.joining("\n\n"));
  }

  String title() {
    return Markdown.title(prose()).orElse(name);
  }
}
