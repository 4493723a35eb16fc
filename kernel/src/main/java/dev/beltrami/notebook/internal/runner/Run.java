package dev.beltrami.notebook.internal.runner;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.beltrami.BeltramiException;
import dev.beltrami.notebook.internal.cells.Evaluator;
import dev.beltrami.notebook.internal.document.NotebookFile;
import dev.beltrami.notebook.internal.document.Outcome;
import dev.beltrami.notebook.internal.jshell.Snippets;
import dev.beltrami.notebook.internal.jupyter.JupyterKernel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * One run of a notebook or a script in this process. The executed notebook is written after every
 * cell, so a run that fails or is killed keeps what it had. The input is never written to.
 */
public final class Run {
  /** The property that holds the user's folder, when a notebook runs in its own. */
  public static final String CALLER_FOLDER = "beltrami.caller";

  /** The tag of the cell that sets the parameters of a run. */
  public static final String INJECTED = "injected-parameters";

  private static final String PARAMETERS = "parameters";

  private final Path input;
  private final Path result;
  private final NotebookFile notebook;
  private final Recorder recorder;
  private final Map<String, String> values = new TreeMap<>();
  private int count;

  private Run(Path input, Path out) throws IOException {
    this.input = input;
    notebook = isNotebook(input) ? NotebookFile.read(input) : NotebookFile.ofScript(input);
    result = result(input, out);
    if (Files.exists(result) && Files.isSameFile(result, input)) {
      throw new BeltramiException(
          "The result would overwrite " + input + ". Choose another folder with --out.");
    }
    recorder = new Recorder(out.resolve(name(input)));
  }

  /** Whether a file is a notebook or a script, by its name. */
  public static boolean isNotebook(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    if (!name.endsWith(".ipynb") && !name.endsWith(".jsh")) {
      throw new BeltramiException(file + " is neither a notebook (.ipynb) nor a script (.jsh).");
    }
    return name.endsWith(".ipynb");
  }

  /** A file's name without its ending. */
  public static String name(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  /** Where the executed notebook goes. */
  public static Path result(Path input, Path out) {
    return out.resolve(name(input)).resolve(name(input) + ".ipynb");
  }

  /** Runs a file, with results in {@code out/NAME}. Returns the status to exit with. */
  public static int execute(Path input, Path out, Map<String, String> parameters)
      throws IOException {
    return new Run(input, out).execute(parameters);
  }

  private int execute(Map<String, String> parameters) throws IOException {
    Optional<JsonObject> declaring =
        notebook.codeCells().stream()
            .filter(cell -> NotebookFile.hasTag(cell, PARAMETERS))
            .findFirst();
    if (!parameters.isEmpty()) {
      if (declaring.isEmpty()) {
        throw new BeltramiException(
            input
                + " has no cell tagged \"parameters\", so "
                + String.join(", ", parameters.keySet())
                + " cannot be set. Add that tag to the cell that declares the variables.");
      }
      notebook.removeCells(cell -> NotebookFile.hasTag(cell, INJECTED));
    }
    List<JsonObject> cells = notebook.codeCells();
    cells.forEach(NotebookFile::clearOutputs);
    notebook
        .metadata()
        .add(
            "kernelspec",
            NotebookFile.JSON.toJsonTree(
                new TreeMap<>(
                    Map.of("name", "beltrami", "display_name", "Beltrami", "language", "java"))));
    notebook.metadata().add("language_info", JupyterKernel.languageFields());
    try (Evaluator evaluator = new Evaluator(recorder)) {
      Thread keeper = new Thread(() -> keep(evaluator));
      Runtime.getRuntime().addShutdownHook(keeper);
      int status = 0;
      for (int index = 0; index < cells.size() && status == 0; index++) {
        JsonObject cell = cells.get(index);
        if (isNotebook(input)) {
          recorder.say(name(input) + ": cell " + (index + 1) + " of " + cells.size());
        }
        status =
            declaring.filter(cell::equals).isPresent()
                ? runParameters(evaluator, cell, parameters)
                : runCell(evaluator, cell);
      }
      save();
      Runtime.getRuntime().removeShutdownHook(keeper);
      return status;
    }
  }

  /** Runs the cell that declares the parameters, and then a new one that sets them. */
  private int runParameters(Evaluator evaluator, JsonObject cell, Map<String, String> parameters)
      throws IOException {
    List<String> before = evaluator.variables().stream().map(Snippets.Variable::name).toList();
    int status = runCell(evaluator, cell);
    Map<String, String> types = new TreeMap<>();
    evaluator.variables().stream()
        .filter(variable -> !before.contains(variable.name()))
        .forEach(variable -> types.put(variable.name(), variable.type()));
    if (status == 0 && !parameters.isEmpty()) {
      status =
          runCell(
              evaluator,
              notebook.insertCode(
                  notebook.cells().indexOf(cell) + 1,
                  assignments(parameters, types),
                  List.of(INJECTED)));
    }
    evaluator.variables().stream()
        .filter(variable -> types.containsKey(variable.name()))
        .forEach(
            variable ->
                values.put(
                    variable.name(),
                    Arrays.deepToString(new Object[] {variable.value()})
                        .replaceFirst("(?s)^\\[(.*)]$", "$1")));
    return status;
  }

  private int runCell(Evaluator evaluator, JsonObject cell) throws IOException {
    cell.addProperty("execution_count", ++count);
    recorder.begin(cell);
    Outcome outcome =
        evaluator.evaluate(
            isNotebook(input) ? "Cell [" + count + "]" : String.valueOf(input.getFileName()),
            NotebookFile.source(cell));
    if (outcome instanceof Outcome.Exit exit) {
      if (!isNotebook(input)) {
        return exit.status();
      }
      outcome = exit.asFailure();
    }
    recorder.end(outcome, count);
    save();
    return outcome instanceof Outcome.Failure ? 1 : 0;
  }

  /** For when Ctrl-C ends the process in the middle of a cell. */
  private void keep(Evaluator evaluator) {
    try {
      evaluator.flush();
      save();
    } catch (IOException exception) {
      recorder.say(result + " cannot be written: " + exception);
    }
  }

  private synchronized void save() throws IOException {
    if (isNotebook(input)) {
      new Summary(Summary.VERSION, values, recorder.results()).addTo(notebook);
      recorder.write(notebook, result);
    }
  }

  /** Text and paths are taken as they are, and anything else as a Java expression. */
  private static String assignments(Map<String, String> parameters, Map<String, String> types) {
    List<String> lines = new ArrayList<>();
    parameters.forEach(
        (name, value) -> {
          String type = types.get(name);
          if (type == null) {
            throw new BeltramiException(
                "There is no parameter \""
                    + name
                    + "\". The notebook has: "
                    + String.join(", ", types.keySet())
                    + ".");
          }
          lines.add(
              name
                  + " = "
                  + switch (type) {
                    case "String", "java.lang.String" -> literal(value);
                    case "Path", "java.nio.file.Path" ->
                        "Path.of("
                            + literal(
                                Path.of(System.getProperty(CALLER_FOLDER, ""))
                                    .resolve(value)
                                    .toString())
                            + ")";
                    case "long", "Long" -> value.matches("-?\\d+") ? value + "L" : value;
                    case "float", "Float" ->
                        value.matches("-?[\\d.]+(e-?\\d+)?") ? value + "f" : value;
                    default -> value;
                  }
                  + ";");
        });
    return String.join("\n", lines);
  }

  /** A JSON string is a Java string too. */
  private static String literal(String text) {
    return new JsonPrimitive(text).toString();
  }
}
