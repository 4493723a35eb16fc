package dev.beltrami.notebook.internal.jshell;

import dev.beltrami.BeltramiException;
import dev.beltrami.notebook.internal.document.Outcome;
import dev.beltrami.notebook.internal.render.ValueDisplay;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import jdk.jshell.Diag;
import jdk.jshell.EvalException;
import jdk.jshell.Snippet;

/** Turns JShell's complaints into errors that point at the line of a cell. */
public final class Failures {
  private static final int MOST_USERS_FRAMES = 20;

  /** Of each stretch of frames that are not the user's. */
  private static final int MOST_LIBRARY_FRAMES = 5;

  /**
   * By the file name in JShell's frames, and then by the line of the snippet that is at that place.
   */
  private final Map<String, NavigableMap<Integer, Place>> places = new HashMap<>();

  void remember(Snippet snippet, Place place) {
    remember(snippet, 1, place);
  }

  void remember(Snippet snippet, int line, Place place) {
    places.computeIfAbsent("#" + snippet.id(), unused -> new TreeMap<>()).put(line, place);
  }

  Place placeOf(Snippet snippet) {
    return Objects.requireNonNull(places.get("#" + snippet.id())).firstEntry().getValue();
  }

  static Outcome.Failure compilation(Place place, List<Diag> errors) {
    List<String> lines =
        errors.stream()
            .flatMap(
                error ->
                    Stream.concat(
                        place.plus(error.getPosition()).marked(message(error)).stream(),
                        Hints.about(message(error))))
            .toList();
    return new Outcome.Failure(
        "CompileError",
        errors.stream().map(Failures::message).findFirst().orElse("The code was rejected."),
        lines);
  }

  /** Without the line that names JShell's wrapper class. */
  private static String message(Diag error) {
    return error
        .getMessage(Locale.ROOT)
        .replaceAll("\\R\\s*location: class\\s*$", "")
        .replace(" in class  ", " ");
  }

  static Outcome.Failure compilation(Place place, String message) {
    return new Outcome.Failure("CompileError", message, place.marked(message));
  }

  public Outcome.Failure thrown(Throwable thrown) {
    List<String> lines = new ArrayList<>();
    Set<Throwable> seen = new HashSet<>();
    for (Throwable cause = thrown; cause != null && seen.add(cause); cause = cause.getCause()) {
      lines.add(
          (lines.isEmpty() ? "" : "Caused by ")
              + name(cause)
              + (message(cause).isEmpty() ? "" : ": " + message(cause)));
      // Our own message is the whole story, so only the user's frames follow it.
      boolean explained = name(cause).equals(BeltramiException.class.getSimpleName());
      lines.addAll(frames(cause.getStackTrace(), explained ? 0 : MOST_LIBRARY_FRAMES));
      if (explained) {
        break;
      }
    }
    Hints.about(message(thrown)).forEach(lines::add);
    return new Outcome.Failure(name(thrown), message(thrown), lines);
  }

  private static String name(Throwable thrown) {
    String full =
        thrown instanceof EvalException remote
            ? remote.getExceptionClassName()
            : thrown.getClass().getName();
    return full.substring(Math.max(full.lastIndexOf('.'), full.lastIndexOf('$')) + 1);
  }

  private static String message(Throwable thrown) {
    String message =
        ValueDisplay.withoutWrappers(Objects.requireNonNullElse(thrown.getMessage(), ""));
    if (!name(thrown).equals(OutOfMemoryError.class.getSimpleName())) {
      return message;
    }
    return message
        + ". Java may use at most "
        + (Runtime.getRuntime().maxMemory() >> 20)
        + " MB of memory. Set large variables that you no longer need to null, or raise the limit, for example with BELTRAMI_JAVA_OPTS=-Xmx16g. For Jupyter, set that when you run \"beltrami lab\" or \"beltrami install\".";
  }

  private List<String> frames(StackTraceElement[] trace, int mostOfLibrary) {
    List<String> lines = new ArrayList<>();
    int users = 0;
    int stretch = 0;
    for (StackTraceElement frame : trace) {
      if (frame.getClassName().equals(Hooks.class.getName())) {
        // These calls are woven into a cell, and a stack may overflow in any of them.
        continue;
      }
      NavigableMap<Integer, Place> parts = places.get(frame.getFileName());
      if (frame.getClassName().equals(ValueDisplay.class.getName())) {
        break;
      } else if (parts != null && ++users > MOST_USERS_FRAMES) {
        lines.add("  … and further frames");
        break;
      } else if (parts != null) {
        stretch = 0;
        lines.add(describe(parts, Math.max(1, frame.getLineNumber())));
      } else if (++stretch <= mostOfLibrary) {
        lines.add(
            "  at "
                + (frame.getClassName().startsWith("REPL.")
                    ? ValueDisplay.withoutWrappers(
                        frame.getClassName() + "." + frame.getMethodName())
                    : frame));
      } else if (stretch == mostOfLibrary + 1 && mostOfLibrary > 0) {
        lines.add("  …");
      }
    }
    return lines;
  }

  private static String describe(NavigableMap<Integer, Place> parts, int lineInSnippet) {
    Map.Entry<Integer, Place> part = Objects.requireNonNull(parts.floorEntry(lineInSnippet));
    Place snippet = part.getValue();
    int line = snippet.line() + lineInSnippet - part.getKey();
    return "  at "
        + snippet.cell()
        + ", line "
        + line
        + ": "
        + snippet.code().lines().skip(line - 1).findFirst().orElse("").strip();
  }
}
