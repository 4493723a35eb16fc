package dev.beltrami.cells;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the code of a cell can call without a prefix. */
public final class Cells {
  private static volatile Consumer<Object> screen = value -> System.out.println(value);

  private static volatile Consumer<KeyResult> recorder = result -> {};

  private Cells() {}

  /** Shows a value now, as the last expression of a cell would be shown. */
  public static void display(@Nullable Object value) {
    screen.accept(Objects.requireNonNullElse(value, "null"));
  }

  /**
   * Records a key result, which {@code beltrami reproduce --check} compares with the committed one.
   * It shows nothing.
   *
   * @param tolerance the largest absolute difference that is not drift
   * @return the value
   */
  public static double result(String name, double value, double tolerance) {
    recorder.accept(new KeyResult(name, value, tolerance));
    return value;
  }

  static void recordOn(Consumer<KeyResult> other) {
    recorder = other;
  }

  static void showOn(Consumer<Object> other) {
    screen = other;
  }
}
