package dev.beltrami.cells;

import dev.beltrami.Notices;
import dev.beltrami.plugin.Plugins;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.SourceCodeAnalysis.Completeness;
import jdk.jshell.UnresolvedReferenceException;
import jdk.jshell.VarSnippet;

/**
 * Runs cells in one JShell, with every plugin's imports. While it is open it has the process's
 * standard output and error. One cell runs at a time; {@link #interrupt} may come from any thread.
 */
public final class Evaluator implements AutoCloseable {
  private static final List<String> IMPORTS =
      List.of(
          "java.io.*",
          "java.nio.file.*",
          "java.util.*",
          "java.util.function.*",
          "java.util.stream.*",
          "static " + Cells.class.getName() + ".*");

  /**
   * How long an interrupted cell has to stop by itself, as our own loops do, before it is made to.
   */
  private static final int GRACE_MILLISECONDS = 700;

  private final Console console;
  private final Failures failures = new Failures();
  private final Execution execution;
  private final JShell shell;
  private boolean ready;
  private volatile boolean interrupted;

  public Evaluator(Outputs outputs) {
    console = new Console(outputs);
    Cells.showOn(value -> console.display(Values.render(value)));
    Cells.recordOn(outputs::result);
    execution = new Execution(Plugins.installed().classLoader());
    shell =
        JShell.builder().executionEngine(execution, Map.of()).compilerOptions("-proc:none").build();
  }

  /** Loads the compiler and the imports, if that has not happened yet. It takes about a second. */
  public synchronized void warmUp() {
    if (ready) {
      return;
    }
    ready = true;
    Plugins plugins = Plugins.installed();
    plugins.extraClassPath().forEach(entry -> shell.addToClasspath(entry.toString()));
    for (String name : Stream.concat(IMPORTS.stream(), plugins.imports().stream()).toList()) {
      if (shell.eval("import " + name + ";").stream()
          .anyMatch(event -> event.status() != Snippet.Status.VALID)) {
        Notices.post("A plugin asks for \"import " + name + "\", which does not compile.");
      }
    }
  }

  /**
   * Runs a cell's snippets in turn, until one fails. The value of a last expression is shown unless
   * a semicolon follows it.
   *
   * @param cell what errors call it
   */
  public Outcome evaluate(String cell, String code) {
    interrupted = false;
    synchronized (this) {
      try {
        warmUp();
        Outcome outcome = runSnippets(new Failures.Place(cell, code, 0));
        return interrupted
            ? Outcome.Failure.of("Interrupted", "The cell was stopped. Its variables are kept.")
            : outcome;
      } catch (RuntimeException | LinkageError | VirtualMachineError | AssertionError failure) {
        // From a renderer or a toString, which run outside JShell.
        return failures.thrown(failure);
      } finally {
        console.flush();
      }
    }
  }

  private Outcome runSnippets(Failures.Place start) {
    Failures.Place place = start;
    Object value = null;
    while (!interrupted) {
      // JShell miscounts the lines of a snippet that begins with a line break.
      place = place.plus(Code.leadingSpace(place.code().substring(place.offset())));
      String rest = place.code().substring(place.offset());
      SourceCodeAnalysis.CompletionInfo next = shell.sourceCodeAnalysis().analyzeCompletion(rest);
      if (next.completeness() == Completeness.EMPTY) {
        break;
      } else if (next.completeness() == Completeness.DEFINITELY_INCOMPLETE) {
        return Failures.compilation(
            place, "the code that begins here is not finished: is a bracket or a quote left open?");
      }
      boolean whole =
          next.completeness() == Completeness.CONSIDERED_INCOMPLETE
              || next.completeness() == Completeness.UNKNOWN;
      String source = whole ? rest : next.source();
      List<SnippetEvent> events = shell.eval(source);
      Object result = execution.takeResult();
      Optional<Outcome.Failure> failure = failure(events, place);
      if (failure.isPresent()) {
        return failure.get();
      }
      value =
          events.stream().anyMatch(Evaluator::isShown) && !endsInSemicolon(source) ? result : null;
      place = place.plus(rest.length() - (whole ? 0 : next.remaining().length()));
    }
    return value == null ? new Outcome.Done() : new Outcome.Value(Values.render(value));
  }

  /** JShell's analysis ends a snippet at its semicolon, and adds none to an expression. */
  private static boolean endsInSemicolon(String source) {
    return Code.bare(source).stripTrailing().endsWith(";");
  }

  private static boolean isShown(SnippetEvent event) {
    Snippet.SubKind kind = event.snippet().subKind();
    return event.causeSnippet() == null
        && (kind == Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND
            || kind == Snippet.SubKind.VAR_VALUE_SUBKIND
            || kind == Snippet.SubKind.OTHER_EXPRESSION_SUBKIND);
  }

  private Optional<Outcome.Failure> failure(List<SnippetEvent> events, Failures.Place place) {
    for (SnippetEvent event : events) {
      if (event.causeSnippet() != null) {
        continue;
      }
      failures.remember(event.snippet(), place);
      if (event.status() == Snippet.Status.REJECTED) {
        return Optional.of(
            Failures.compilation(
                place, shell.diagnostics(event.snippet()).filter(Diag::isError).toList()));
      } else if (event.exception() instanceof UnresolvedReferenceException unresolved) {
        return Optional.of(unresolved(unresolved.getSnippet()));
      } else if (event.exception() != null) {
        return Optional.of(failures.thrown(event.exception()));
      } else if (event.snippet() instanceof VarSnippet variable
          && event.status() != Snippet.Status.VALID) {
        return Optional.of(unresolved(variable));
      }
    }
    return Optional.empty();
  }

  private Outcome.Failure unresolved(DeclarationSnippet declared) {
    List<String> missing =
        Stream.concat(
                shell.unresolvedDependencies(declared),
                shell.diagnostics(declared).map(error -> error.getMessage(Locale.ROOT)))
            .toList();
    return Outcome.Failure.of(
        "CompileError",
        declared.name()
            + " cannot be used until this is declared or mended: "
            + String.join(", ", missing));
  }

  /** Stops the cell that is running. Returns when it has stopped, or has been told to by force. */
  public void interrupt() {
    interrupted = true;
    execution
        .runningThread()
        .ifPresent(
            thread -> {
              thread.interrupt();
              try {
                thread.join(GRACE_MILLISECONDS);
              } catch (InterruptedException exception) {
                Thread.currentThread().interrupt();
              }
              if (thread.isAlive()) {
                shell.stop();
              }
            });
  }

  /** The declared type of each variable. */
  public synchronized Map<String, String> variables() {
    return shell
        .variables()
        .collect(
            Collectors.toMap(VarSnippet::name, VarSnippet::typeName, (first, second) -> second));
  }

  /** Whether the code could be run as it stands, or needs more lines. */
  public synchronized boolean isComplete(String code) {
    SourceCodeAnalysis.CompletionInfo next = shell.sourceCodeAnalysis().analyzeCompletion(code);
    while (next.completeness().isComplete()
        && next.completeness() != Completeness.UNKNOWN
        && !next.remaining().isBlank()) {
      next = shell.sourceCodeAnalysis().analyzeCompletion(next.remaining());
    }
    return next.completeness() != Completeness.DEFINITELY_INCOMPLETE
        && next.completeness() != Completeness.CONSIDERED_INCOMPLETE;
  }

  /** What could replace the text from {@code start} to the cursor. */
  public record Completions(int start, List<String> texts) {}

  public synchronized Completions complete(String code, int cursor) {
    warmUp();
    int[] start = {cursor};
    List<String> texts =
        shell.sourceCodeAnalysis().completionSuggestions(code, cursor, start).stream()
            .map(SourceCodeAnalysis.Suggestion::continuation)
            .distinct()
            .toList();
    return new Completions(texts.isEmpty() ? cursor : start[0], texts);
  }

  @Override
  public void close() {
    shell.close();
    console.close();
  }
}
