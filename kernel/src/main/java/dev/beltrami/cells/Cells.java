package dev.beltrami.cells;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the code of a cell can call without a prefix. */
public final class Cells {
  private static volatile Consumer<Object> screen = value -> System.out.println(value);

  private Cells() {}

  /** Shows a value now, as the last expression of a cell would be shown. */
  public static void display(@Nullable Object value) {
    screen.accept(Objects.requireNonNullElse(value, "null"));
  }

  static void showOn(Consumer<Object> other) {
    screen = other;
  }
}
