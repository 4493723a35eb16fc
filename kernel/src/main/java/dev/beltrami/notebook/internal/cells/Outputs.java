package dev.beltrami.notebook.internal.cells;

import dev.beltrami.Progress;
import dev.beltrami.notebook.internal.document.KeyResult;
import dev.beltrami.plugin.Display;
import java.util.List;

/** Where a cell's output goes, in the order in which it was made. */
public interface Outputs {
  /** Text on {@code "stdout"} or {@code "stderr"}. */
  void stream(String name, String text);

  void display(Display display);

  /** What the cell has shown is to go when it next shows something. */
  default void clear() {}

  /** The long work that is under way, in place of what was given before. Empty when it is over. */
  default void progress(List<Progress> running) {}

  /** A notebook has recorded a key result. */
  default void result(KeyResult result) {}
}
