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
final class Terminal {
  private static final long LOG_PAUSE = TimeUnit.SECONDS.toNanos(10);
  private static final int MOST_COLUMNS = 79;

  private final PrintStream out = System.out;
  private final PrintStream err = System.err;
  private final boolean live = Boolean.getBoolean(Run.TERMINAL);
  private int barLength;
  private boolean midLine;
  private long nextLogLine = System.nanoTime();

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
