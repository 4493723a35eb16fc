package dev.beltrami.notebook.internal.runner;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.beltrami.AtomicFiles;
import dev.beltrami.BeltramiException;
import dev.beltrami.Progress;
import dev.beltrami.notebook.internal.cells.Outputs;
import dev.beltrami.notebook.internal.document.Bundles;
import dev.beltrami.notebook.internal.document.KeyResult;
import dev.beltrami.notebook.internal.document.NotebookFile;
import dev.beltrami.notebook.internal.document.Outcome;
import dev.beltrami.plugin.Display;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Takes a run's output into the cell that is running, onto the terminal, and into files. */
final class Recorder implements Outputs {
  private final Path folder;
  private final Terminal terminal = new Terminal();
  private final Map<String, KeyResult> results = new LinkedHashMap<>();
  private final Set<String> names = new HashSet<>();
  private final Map<String, Integer> unnamed = new HashMap<>();
  private JsonArray outputs = new JsonArray();

  /** Adjacent text of one stream is one output, as Jupyter has it. */
  private final StringBuilder text = new StringBuilder();

  private String stream = "";
  private boolean clearing;

  Recorder(Path folder) {
    this.folder = folder;
  }

  synchronized void begin(JsonObject cell) {
    endText();
    outputs = cell.getAsJsonArray("outputs");
    clearing = false;
  }

  @Override
  public synchronized void stream(String name, String more) {
    terminal.print(name.equals("stderr"), more);
    clearIfAsked();
    if (!name.equals(stream)) {
      endText();
    }
    stream = name;
    text.append(more);
  }

  @Override
  public synchronized void clear() {
    clearing = true;
  }

  private void clearIfAsked() {
    if (clearing) {
      text.setLength(0);
      outputs.asList().clear();
      clearing = false;
    }
  }

  @Override
  public synchronized void progress(List<Progress> running) {
    terminal.progress(running);
  }

  @Override
  public synchronized void result(KeyResult result) {
    if (results.putIfAbsent(result.name(), result) != null) {
      throw new BeltramiException(
          "The key result \"" + result.name() + "\" is recorded twice. Give each its own name.");
    }
  }

  synchronized List<KeyResult> results() {
    return List.copyOf(results.values());
  }

  private void endText() {
    if (text.length() > 0) {
      List<String> lines = List.of(text.toString().split("(?<=\n)"));
      outputs.add(
          NotebookFile.JSON.toJsonTree(
              new TreeMap<>(Map.of("output_type", "stream", "name", stream, "text", lines))));
      text.setLength(0);
    }
  }

  @Override
  public synchronized void display(Display display) {
    add("display_data", bundle(display));
  }

  synchronized void end(Outcome outcome, int count) {
    if (outcome instanceof Outcome.Value value) {
      Map<String, Object> fields = bundle(value.display());
      fields.put("execution_count", count);
      add("execute_result", fields);
    } else if (outcome instanceof Outcome.Page page) {
      display(page.display());
    } else if (outcome instanceof Outcome.Failure failure) {
      failure.traceback().forEach(this::say);
      add("error", failure.fields());
    }
    endText();
  }

  /** Writes the notebook while no other thread adds to it. */
  synchronized void write(NotebookFile notebook, Path file) throws IOException {
    endText();
    notebook.write(file);
  }

  /** A line for the user, and not for the notebook. */
  synchronized void say(String message) {
    terminal.print(true, message + "\n");
  }

  private void add(String type, Map<String, Object> fields) {
    clearIfAsked();
    endText();
    fields.put("output_type", type);
    outputs.add(NotebookFile.JSON.toJsonTree(fields));
  }

  private Map<String, Object> bundle(Display display) {
    Map<String, Object> fields = Bundles.fields(display);
    if (display.files().isEmpty()
        || display.data().keySet().stream().noneMatch(type -> type.startsWith("image/"))) {
      terminal.print(false, display.data().get("text/plain") + "\n");
    }
    if (!display.files().isEmpty()) {
      Map<String, Object> metadata = new TreeMap<>(display.metadata());
      metadata.put(NotebookFile.SAVED_FILES, save(display));
      fields.put("metadata", metadata);
    }
    return fields;
  }

  /** A name that comes twice is numbered, so that no file overwrites another. */
  private List<String> save(Display display) {
    String kind = display.files().containsKey("csv") ? "table-" : "figure-";
    String wanted = display.name().orElseGet(() -> kind + unnamed.merge(kind, 1, Integer::sum));
    String name = wanted;
    for (int copy = 2; !names.add(name.toLowerCase(Locale.ROOT)); copy++) {
      name = wanted + "-" + copy;
    }
    List<String> saved = new ArrayList<>();
    for (Map.Entry<String, Supplier<byte[]>> entry : new TreeMap<>(display.files()).entrySet()) {
      Path file = folder.resolve(name + "." + entry.getKey());
      try {
        AtomicFiles.write(file, target -> target.write(entry.getValue().get()));
      } catch (IOException exception) {
        throw new BeltramiException(file + " cannot be written: " + exception, exception);
      }
      saved.add(name + "." + entry.getKey());
    }
    say(
        "Saved "
            + folder.resolve(name)
            + "."
            + String.join(", .", new TreeSet<>(display.files().keySet())));
    return saved;
  }
}
