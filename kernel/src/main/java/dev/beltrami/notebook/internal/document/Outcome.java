package dev.beltrami.notebook.internal.document;

import dev.beltrami.plugin.Display;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** How a cell ended. */
public sealed interface Outcome {
  /** Without a value to show. */
  record Done() implements Outcome {}

  record Value(Display display) implements Outcome {}

  /** With documentation, which belongs in the client's pager. */
  record Page(Display display) implements Outcome {}

  /** By a call of {@code System.exit}, which did not end the process. */
  record Exit(int status) implements Outcome {
    /** For a notebook, where this is a mistake. */
    public Failure asFailure() {
      return Failure.of(
          "SystemExit", "System.exit(" + status + ") ended the cell. It does not end the kernel.");
    }
  }

  /** In Jupyter's terms: the error's name, its message, and the lines to show. */
  record Failure(String name, String message, List<String> traceback) implements Outcome {
    public static Failure of(String name, String message) {
      return new Failure(name, message, List.of(name + ": " + message));
    }

    /** The fields that an error has in a message and in a notebook. */
    public Map<String, Object> fields() {
      return new TreeMap<>(Map.of("ename", name, "evalue", message, "traceback", traceback));
    }
  }
}
