package dev.beltrami.notebook;

import dev.beltrami.notebook.internal.cells.CurrentCell;
import dev.beltrami.notebook.internal.cells.Outputs;
import dev.beltrami.notebook.internal.document.KeyResult;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the code of a cell can call without a prefix. */
public final class Cells {

  private Cells() {}

  /** Shows a value now, as the last expression of a cell would be shown. */
  public static void display(@Nullable Object value) {
    CurrentCell.display(Objects.requireNonNullElse(value, "null"));
  }

  /** Removes what the cell has shown, as soon as it shows something else. */
  public static void clearOutput() {
    CurrentCell.send(Outputs::clear);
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
    CurrentCell.send(outputs -> outputs.result(result));
    return value;
  }
}
