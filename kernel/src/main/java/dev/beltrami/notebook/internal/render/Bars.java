package dev.beltrami.notebook.internal.render;

import dev.beltrami.Progress;
import dev.beltrami.plugin.Display;
import java.util.List;
import java.util.stream.Collectors;

/** Progress bars, as text and as HTML. */
public final class Bars {
  private static final int WIDTH = 20;

  private Bars() {}

  /** One line, such as "Eigenpairs [#####---------------] 125 of 500, 4 s". */
  public static String text(Progress progress) {
    int filled = (int) (WIDTH * share(progress));
    return progress.label()
        + (progress.total() > 0
            ? " [" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] "
            : ": ")
        + amount(progress);
  }

  public static Display display(List<Progress> running) {
    return Display.text(running.stream().map(Bars::text).collect(Collectors.joining("\n")))
        .with("text/html", running.stream().map(Bars::html).collect(Collectors.joining()));
  }

  private static String html(Progress progress) {
    return "<div><progress"
        + (progress.total() > 0
            ? " max=\"1000\" value=\"" + (int) (1000 * share(progress)) + "\""
            : "")
        + "></progress> "
        + Html.escape(progress.label())
        + ": "
        + amount(progress)
        + "</div>";
  }

  private static double share(Progress progress) {
    return Math.max(0, Math.min(1, progress.done() / (double) Math.max(1, progress.total())));
  }

  private static String amount(Progress progress) {
    String steps =
        progress.total() > 0
            ? progress.done() + " of " + progress.total() + ", "
            : progress.done() > 0 ? "step " + progress.done() + ", " : "";
    return steps + progress.elapsed().toSeconds() + " s";
  }
}
