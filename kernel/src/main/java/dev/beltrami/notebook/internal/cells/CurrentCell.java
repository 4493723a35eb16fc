package dev.beltrami.notebook.internal.cells;

import dev.beltrami.BeltramiException;
import dev.beltrami.notebook.internal.render.ValueDisplay;
import dev.beltrami.plugin.Display;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The way from a cell's own code to its outputs. */
public final class CurrentCell {
  private static volatile @Nullable Console console;

  private CurrentCell() {}

  public static void display(Object value) {
    Display display = ValueDisplay.render(value);
    send(outputs -> outputs.display(display));
  }

  public static void send(Consumer<Outputs> action) {
    Console current = console;
    if (current == null) {
      throw new BeltramiException(
          "display, clearOutput and result work only in a notebook, or in a script under \"beltrami run\".");
    }
    current.send(action);
  }

  static void use(@Nullable Console other) {
    console = other;
  }
}
