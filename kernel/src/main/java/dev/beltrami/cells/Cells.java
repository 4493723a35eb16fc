package dev.beltrami.cells;

import dev.beltrami.BeltramiException;
import dev.beltrami.plugin.Display;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the code of a cell can call without a prefix. */
public final class Cells {
  private static volatile @Nullable Console console;

  private Cells() {}

  /** Shows a value now, as the last expression of a cell would be shown. */
  public static void display(@Nullable Object value) {
    Display display = Values.render(Objects.requireNonNullElse(value, "null"));
    send(outputs -> outputs.display(display));
  }

  /** Removes what the cell has shown, as soon as it shows something else. */
  public static void clearOutput() {
    send(Outputs::clear);
  }

  /**
   * Records a key result, which {@code beltrami reproduce --check} compares with the committed one.
   * It shows nothing.
   *
   * @param tolerance the largest absolute difference that is not drift
   * @return the value
   */
  public static double result(String name, double value, double tolerance) {
    KeyResult result = new KeyResult(name, value, tolerance);
    send(outputs -> outputs.result(result));
    return value;
  }

  private static void send(Consumer<Outputs> action) {
    Console current = console;
    if (current == null) {
      throw new BeltramiException("Only a notebook or a script has outputs.");
    }
    current.send(action);
  }

  static void use(@Nullable Console other) {
    console = other;
  }
}
