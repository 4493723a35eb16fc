package dev.beltrami.runner;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.beltrami.AtomicFiles;
import dev.beltrami.BeltramiException;
import dev.beltrami.cells.Outcome;
import dev.beltrami.cells.Outputs;
import dev.beltrami.plugin.Display;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Takes a run's output into the cell that is running, onto the terminal, and into files. */
final class Recorder implements Outputs {
  /** The key, in an output's metadata, of the files that were saved from it. */
  static final String FILES = "beltrami_files";

  private final Path folder;
  private final PrintStream out = System.out;
  private final PrintStream err = System.err;
  private final Set<String> names = new HashSet<>();
  private JsonArray outputs = new JsonArray();

  /** Adjacent text of one stream is one output, as Jupyter has it. */
  private final StringBuilder text = new StringBuilder();

  private String stream = "";

  Recorder(Path folder) {
    this.folder = folder;
  }

  synchronized void begin(JsonObject cell) {
    endText();
    outputs = cell.getAsJsonArray("outputs");
  }

  @Override
  public synchronized void stream(String name, String more) {
    PrintStream terminal = name.equals("stderr") ? err : out;
    terminal.print(more);
    terminal.flush();
    if (!name.equals(stream)) {
      endText();
    }
    stream = name;
    text.append(more);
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
    } else if (outcome instanceof Outcome.Failure failure) {
      failure.traceback().forEach(err::println);
      add("error", failure.fields());
    }
    endText();
  }

  /** Writes the notebook while no other thread adds to it. */
  synchronized void write(NotebookFile notebook, Path file) throws IOException {
    endText();
    notebook.write(file);
  }

  void progress(String message) {
    err.println(message);
  }

  private void add(String type, Map<String, Object> fields) {
    endText();
    fields.put("output_type", type);
    outputs.add(NotebookFile.JSON.toJsonTree(fields));
  }

  private Map<String, Object> bundle(Display display) {
    Map<String, Object> metadata = new TreeMap<>(display.metadata());
    if (display.files().isEmpty()) {
      out.println(display.data().get("text/plain"));
    } else {
      metadata.put(FILES, save(display));
    }
    return new TreeMap<>(Map.of("data", new TreeMap<>(display.data()), "metadata", metadata));
  }

  /** A name that comes twice is numbered, so that no file overwrites another. */
  private List<String> save(Display display) {
    String wanted = display.name().orElse("figure-" + (names.size() + 1));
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
      progress("Saved " + file);
    }
    return saved;
  }
}
