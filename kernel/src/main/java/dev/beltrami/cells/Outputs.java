package dev.beltrami.cells;

import dev.beltrami.plugin.Display;

/** Where a cell's output goes, in the order in which it was made. */
public interface Outputs {
  /** Text on {@code "stdout"} or {@code "stderr"}. */
  void stream(String name, String text);

  void display(Display display);

  /** A notebook has recorded a key result. */
  default void result(KeyResult result) {}
}
