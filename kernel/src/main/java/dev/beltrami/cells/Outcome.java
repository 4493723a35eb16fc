package dev.beltrami.cells;

import dev.beltrami.plugin.Display;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** How a cell ended. */
public sealed interface Outcome {
  /** Without a value to show. */
  record Done() implements Outcome {}

  record Value(Display display) implements Outcome {}

  /** In Jupyter's terms: the error's name, its message, and the lines to show. */
  record Failure(String name, String message, List<String> traceback) implements Outcome {
    static Failure of(String name, String message) {
      return new Failure(name, message, List.of(name + ": " + message));
    }

    /** The fields that an error has in a message and in a notebook. */
    public Map<String, Object> fields() {
      return new TreeMap<>(Map.of("ename", name, "evalue", message, "traceback", traceback));
    }
  }
}
