package dev.beltrami.cells;

import dev.beltrami.BeltramiException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import jdk.jshell.Diag;
import jdk.jshell.EvalException;
import jdk.jshell.Snippet;

/** Turns JShell's complaints into errors that point at the line of a cell. */
final class Failures {
  private static final int MOST_FRAMES = 20;

  /** Where a snippet begins: an offset into the code of a named cell. */
  record Place(String cell, String code, int offset) {
    int line() {
      return 1
          + (int) code.substring(0, offset).chars().filter(character -> character == '\n').count();
    }

    Place plus(long characters) {
      return new Place(cell, code, (int) Math.min(code.length(), offset + Math.max(0, characters)));
    }

    /** The place, its line of code, and a mark under it. */
    List<String> marked(String message) {
      int start = code.lastIndexOf('\n', offset - 1) + 1;
      return List.of(
          cell + ", line " + line() + ": " + message,
          "    " + code.substring(start).lines().findFirst().orElse(""),
          "    " + code.substring(start, offset).replaceAll("[^\t]", " ") + "^");
    }
  }

  private final Map<String, Place> places = new HashMap<>();

  void remember(Snippet snippet, Place place) {
    places.put("#" + snippet.id(), place);
  }

  static Outcome.Failure compilation(Place place, List<Diag> errors) {
    List<String> lines =
        errors.stream()
            .flatMap(error -> place.plus(error.getPosition()).marked(message(error)).stream())
            .toList();
    return new Outcome.Failure(
        "CompileError",
        errors.stream().map(Failures::message).findFirst().orElse("The code was rejected."),
        lines);
  }

  /** Without the line that names JShell's wrapper class. */
  private static String message(Diag error) {
    return error.getMessage(Locale.ROOT).replaceAll("\\R\\s*location: class\\s*$", "");
  }

  static Outcome.Failure compilation(Place place, String message) {
    return new Outcome.Failure("CompileError", message, place.marked(message));
  }

  Outcome.Failure thrown(Throwable thrown) {
    List<String> lines = new ArrayList<>();
    Set<Throwable> seen = new HashSet<>();
    for (Throwable cause = thrown; cause != null && seen.add(cause); cause = cause.getCause()) {
      lines.add(
          (lines.isEmpty() ? "" : "Caused by ")
              + name(cause)
              + (cause.getMessage() == null ? "" : ": " + cause.getMessage()));
      // Our own message is the whole story, so only the user's frames follow it.
      boolean explained = name(cause).equals(BeltramiException.class.getSimpleName());
      Arrays.stream(cause.getStackTrace())
          .filter(frame -> !explained || places.containsKey(frame.getFileName()))
          .limit(MOST_FRAMES)
          .forEach(frame -> lines.add(describe(frame)));
      if (explained) {
        break;
      }
    }
    if (name(thrown).equals(OutOfMemoryError.class.getSimpleName())) {
      lines.add(
          "Raise the limit with BELTRAMI_JAVA_OPTS=-Xmx16g, say. For Jupyter, set it when you run"
              + " beltrami lab or install.");
    }
    return new Outcome.Failure(
        name(thrown), Objects.requireNonNullElse(thrown.getMessage(), ""), lines);
  }

  private static String name(Throwable thrown) {
    String full =
        thrown instanceof EvalException remote
            ? remote.getExceptionClassName()
            : thrown.getClass().getName();
    return full.substring(Math.max(full.lastIndexOf('.'), full.lastIndexOf('$')) + 1);
  }

  private String describe(StackTraceElement frame) {
    Place place = places.get(frame.getFileName());
    if (place == null) {
      return "  at " + frame;
    }
    int line = place.line() + frame.getLineNumber() - 1;
    return "  at "
        + place.cell()
        + ", line "
        + line
        + ": "
        + place.code().lines().skip(Math.max(0, line - 1)).findFirst().orElse("").strip();
  }
}
