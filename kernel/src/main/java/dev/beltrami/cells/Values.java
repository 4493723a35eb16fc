package dev.beltrami.cells;

import dev.beltrami.Numbers;
import dev.beltrami.plugin.Display;
import dev.beltrami.plugin.Plugins;
import java.lang.reflect.Array;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** Shows values: through a plugin's renderer if one knows the class, and otherwise as text. */
final class Values {
  private static final int MOST_ITEMS = 20;

  private Values() {}

  static Display render(Object value) {
    if (value instanceof Display display) {
      return display;
    }
    return Plugins.installed().renderers().stream()
        .flatMap(renderer -> renderer.render(value).stream())
        .findFirst()
        .orElseGet(() -> Display.text(text(value)));
  }

  private static String text(@Nullable Object value) {
    if (value instanceof DMatrixRMaj matrix) {
      return matrix.numRows
          + " × "
          + matrix.numCols
          + " matrix\n"
          + list(
              matrix.numRows,
              row -> list(matrix.numCols, column -> Numbers.brief(matrix.get(row, column)), ", "),
              ",\n ");
    } else if (value != null && value.getClass().isArray()) {
      return list(
          Array.getLength(value),
          index -> text(Array.get(value, index)),
          value.getClass().getComponentType().isArray() ? ",\n " : ", ");
    }
    return String.valueOf(value);
  }

  private static String list(int size, IntFunction<String> item, String separator) {
    String shown =
        IntStream.range(0, Math.min(size, MOST_ITEMS))
            .mapToObj(item)
            .collect(Collectors.joining(separator));
    return "["
        + shown
        + (size > MOST_ITEMS ? separator + "… " + (size - MOST_ITEMS) + " more" : "")
        + "]";
  }
}
