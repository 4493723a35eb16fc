package dev.beltrami.notebook.internal.runner;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.beltrami.notebook.internal.document.NotebookFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Notebooks as they are committed: small, with still pictures, and with no trace of a machine. */
final class Stills {
  private static final int MOST_BYTES = 2_000_000;
  private static final Pattern PATH =
      Pattern.compile(
          "(?<![\\w.:/<])/(home|Users|root|tmp|private|var|mnt|opt)/\\S*|\\b[A-Z]:\\\\\\w\\S*");
  private static final Pattern TIMING = Pattern.compile("(Wall|CPU) time: \\S+|\\btook \\d\\S*");

  private Stills() {}

  static void reduce(NotebookFile notebook) {
    notebook.metadata().remove(Summary.KEY);
    NotebookFile.child(notebook.metadata(), "language_info").remove("version");
    for (JsonObject output : outputs(notebook).toList()) {
      if (output.get("data") instanceof JsonObject data) {
        NotebookFile.child(output, "metadata").remove(NotebookFile.SAVED_FILES);
        data.keySet()
            .removeIf(
                type ->
                    data.has("image/png")
                        && !type.equals("image/png")
                        && !type.equals("text/plain"));
      }
    }
  }

  /** Why a notebook may not be committed. None of the folders may be named in its outputs. */
  static List<String> faults(NotebookFile notebook, List<Path> folders) {
    List<String> faults = new ArrayList<>();
    int size = notebook.bytes().length;
    if (size >= MOST_BYTES) {
      faults.add("would take " + size + " bytes, and must stay under " + MOST_BYTES);
    }
    String text =
        outputs(notebook)
            .flatMap(Stills::texts)
            .map(NotebookFile::text)
            .collect(Collectors.joining("\n"));
    Stream.concat(
            PATH.matcher(text).results().map(found -> found.group()),
            folders.stream()
                .map(folder -> folder.toAbsolutePath().normalize())
                .filter(folder -> folder.getNameCount() > 1)
                .map(Path::toString)
                .filter(text::contains))
        .findFirst()
        .ifPresent(path -> faults.add("shows a path of this machine, " + path));
    TIMING
        .matcher(text)
        .results()
        .findFirst()
        .ifPresent(timing -> faults.add("shows a timing, \"" + timing.group() + "\""));
    if (text.contains("<script")) {
      faults.add("shows a script");
    }
    return faults;
  }

  private static Stream<JsonObject> outputs(NotebookFile notebook) {
    return notebook.codeCells().stream()
        .flatMap(
            cell ->
                cell.get("outputs") instanceof JsonArray outputs
                    ? outputs.asList().stream()
                    : Stream.empty())
        .map(JsonElement::getAsJsonObject);
  }

  private static Stream<JsonElement> texts(JsonObject output) {
    return output.get("data") instanceof JsonObject data
        ? data.entrySet().stream()
            .filter(form -> form.getKey().startsWith("text/"))
            .map(Map.Entry::getValue)
        : Stream.ofNullable(output.get("text"));
  }
}
