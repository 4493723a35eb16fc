package dev.beltrami.notebook.internal.cells;

import dev.beltrami.Notices;
import dev.beltrami.notebook.internal.document.Outcome;
import dev.beltrami.notebook.internal.jshell.Failures;
import dev.beltrami.notebook.internal.jshell.Headroom;
import dev.beltrami.notebook.internal.jshell.Interrupts;
import dev.beltrami.notebook.internal.jshell.Place;
import dev.beltrami.notebook.internal.jshell.Snippets;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs cells of Java and magics, with every plugin's imports. While it is open it has the process's
 * standard output and error. One cell runs at a time; {@link #interrupt} may come from any thread.
 */
public final class Evaluator implements AutoCloseable {
  private final Console console;
  private final Failures failures = new Failures();
  private final Headroom headroom = new Headroom();
  private final Interrupts interrupts = new Interrupts(headroom);
  private @Nullable Snippets snippets;
  private @Nullable Magics magics;

  /** What could replace the text from {@code start} to the cursor. */
  public record Completions(int start, List<String> texts) {}

  /** Whether code could be run as it stands, needs more lines, or cannot be mended by them. */
  public enum Readiness {
    COMPLETE,
    INCOMPLETE,
    INVALID
  }

  public Evaluator(Outputs outputs) {
    console = new Console(outputs);
    CurrentCell.use(console);
  }

  /** Loads the compiler and the imports, so that the first cell need not. */
  public void warmUp() {
    snippets();
  }

  private synchronized Snippets snippets() {
    if (snippets == null) {
      snippets = new Snippets(interrupts, failures);
    }
    return snippets;
  }

  /**
   * Runs a cell's snippets in turn, until one fails. The value of a last expression is shown unless
   * a semicolon follows it.
   *
   * @param cell what errors call it
   */
  public Outcome evaluate(String cell, String code) {
    interrupts.reset();
    return code.isBlank() ? new Outcome.Done() : run(new Place(cell, code, 0));
  }

  private synchronized Outcome run(Place start) {
    console.beginCell();
    try {
      if (magics == null) {
        magics = new Magics(snippets(), interrupts);
      }
      Outcome outcome = magics.runCell(start);
      List<String> lost = snippets().loader.variables.takeLost();
      if (!lost.isEmpty()) {
        Notices.post(
            "A class was redefined, so the variables that held its old objects are null now: "
                + String.join(", ", lost)
                + ". Run the cells that set them again.");
      }
      return interrupts.isRequested() ? interrupts.failure() : outcome;
    } catch (RuntimeException | LinkageError | VirtualMachineError | AssertionError failure) {
      headroom.release();
      return failures.thrown(failure);
    } finally {
      console.endCell();
    }
  }

  /** Tells the cell that is running to stop. */
  public void interrupt() {
    interrupts.request();
  }

  /** Sends on what has been printed. */
  public void flush() {
    console.flush();
  }

  public synchronized List<Snippets.Variable> variables() {
    return snippets().variables();
  }

  public synchronized Readiness readiness(String code) {
    return new Assistant(snippets()).readiness(code);
  }

  public synchronized Completions complete(String code, int cursor) {
    return new Assistant(snippets()).complete(code, cursor);
  }

  /** The signature and Javadoc of what is at the cursor. */
  public synchronized Optional<String> inspect(String code, int cursor) {
    return new Assistant(snippets()).inspect(code, cursor);
  }

  @Override
  public synchronized void close() {
    if (snippets != null) {
      snippets.close();
    }
    CurrentCell.use(null);
    console.close();
  }
}
