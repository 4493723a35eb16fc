package dev.beltrami.notebook.internal.runner;

import dev.beltrami.Progress;
import dev.beltrami.notebook.internal.render.Bars;
import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * The runner's standard output and error. On a terminal a progress bar redraws its line; in a log
 * it gets a new line now and then.
 */
public final class Terminal {
  /** The property by which a launcher says whether standard error is a terminal. */
  public static final String PROPERTY = "beltrami.terminal";

  private static final long LOG_PAUSE = TimeUnit.SECONDS.toNanos(10);
  private static final int MOST_COLUMNS = 79;

  private final PrintStream out = System.out;
  private final PrintStream err = System.err;
  private final boolean live = isPresent();
  private int barLength;
  private boolean midLine;
  private long nextLogLine = System.nanoTime();

  Terminal() {}

  /**
   * Whether someone is at a terminal. The launcher for Windows cannot tell, so then Java is asked.
   */
  @SuppressWarnings("SystemConsoleNull")
  public static boolean isPresent() {
    if (System.getProperty(PROPERTY) != null) {
      return Boolean.getBoolean(PROPERTY);
    }
    java.io.Console console = System.console();
    try {
      // Some JDKs after 21 have a console even when the streams are redirected.
      return console != null
          && (Boolean) java.io.Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException before22) {
      return true;
    }
  }

  void print(boolean error, String text) {
    eraseBar();
    PrintStream stream = error ? err : out;
    stream.print(text);
    stream.flush();
    midLine = !text.endsWith("\n");
  }

  void progress(List<Progress> running) {
    eraseBar();
    String bar = running.stream().map(Bars::text).collect(Collectors.joining("; "));
    if (bar.isEmpty()) {
      nextLogLine = System.nanoTime();
    } else if (live) {
      barLength = Math.min(bar.length(), MOST_COLUMNS);
      err.print((midLine ? "\n" : "") + bar.substring(0, barLength));
      err.flush();
      midLine = false;
    } else if (System.nanoTime() - nextLogLine >= 0) {
      err.println(bar);
      nextLogLine = System.nanoTime() + LOG_PAUSE;
    }
  }

  private void eraseBar() {
    if (barLength > 0) {
      err.print("\r" + " ".repeat(barLength) + "\r");
      err.flush();
      barLength = 0;
    }
  }
}
