package dev.beltrami.notebook.internal.render;

import dev.beltrami.Numbers;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.VectorPosterior;
import dev.beltrami.plugin.Display;
import dev.beltrami.plugin.Plugins;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrix;
import org.jspecify.annotations.Nullable;

/** Shows values: through a plugin's renderer if one knows the class, and otherwise as here. */
public final class ValueDisplay {
  private static final int MOST_ITEMS = 20;
  private static final int MOST_COLUMNS = 10;
  private static final int MOST_CHARACTERS = 10_000;
  private static final int SUMMARY_CHARACTERS = 70;

  /** Stands for the indices that are left out. */
  private static final int GAP = -1;

  private ValueDisplay() {}

  public static Display render(Object value) {
    if (value instanceof Display display) {
      return display;
    }
    return Plugins.installed().renderers().stream()
        .flatMap(renderer -> renderer.render(value).stream())
        .findFirst()
        .orElseGet(() -> standard(value));
  }

  private static Display standard(Object value) {
    if (value instanceof DMatrix matrix) {
      return matrix("matrix", matrix.getNumRows(), matrix.getNumCols(), matrix::get);
    } else if (value instanceof double[][] rows
        && rows.length > 0
        && Arrays.stream(rows).allMatch(row -> row != null && row.length == rows[0].length)) {
      return matrix("array", rows.length, rows[0].length, (row, column) -> rows[row][column]);
    } else if (value instanceof Kernel kernel) {
      return kernel(kernel);
    } else if (value instanceof Posterior || value instanceof VectorPosterior) {
      return fit(value.toString());
    }
    return Display.text(text(value));
  }

  private interface Entries {
    double get(int row, int column);
  }

  private static Display matrix(String kind, int rows, int columns, Entries entries) {
    int[] shown = ends(columns, MOST_COLUMNS).toArray();
    Function<Integer, String> label = index -> index == GAP ? "…" : index.toString();
    List<List<String>> body =
        ends(rows, MOST_ITEMS)
            .mapToObj(
                row ->
                    Stream.concat(
                            Stream.of(label.apply(row)),
                            Arrays.stream(shown)
                                .mapToObj(
                                    column ->
                                        row == GAP || column == GAP
                                            ? "…"
                                            : Numbers.brief(entries.get(row, column))))
                        .toList())
            .toList();
    return new TextTable(
            rows + " × " + columns + " " + kind,
            Stream.concat(Stream.of(""), Arrays.stream(shown).boxed().map(label)).toList(),
            body)
        .numbers();
  }

  /** Every index, or if there are too many, the first and the last with a gap between. */
  private static IntStream ends(int size, int most) {
    return size <= most
        ? IntStream.range(0, size)
        : IntStream.rangeClosed(0, most)
            .map(
                place ->
                    place < most / 2 ? place : place == most / 2 ? GAP : size - 1 - most + place);
  }

  private static Display kernel(Kernel kernel) {
    List<List<String>> rows = new ArrayList<>();
    for (Parameter parameter : kernel.parameters()) {
      boolean bounded = parameter.lower() > 0 || Double.isFinite(parameter.upper());
      rows.add(
          List.of(
              parameter.name(),
              number(parameter.value()),
              !parameter.learned()
                  ? "fixed"
                  : bounded
                      ? "learned, from "
                          + number(parameter.lower())
                          + " to "
                          + number(parameter.upper())
                      : "learned"));
    }
    String table =
        new TextTable(kernel.toString(), List.of("Parameter", "Value", "In a fit"), rows)
            .html(false);
    String formula = kernel.formula();
    Display display = Display.text(kernel.toString());
    // Clients prefer HTML to any other form, and VS Code typesets no TeX in it. All do in Markdown.
    return formula.isEmpty()
        ? display.with("text/html", table)
        : display.with("text/markdown", "$$" + formula + "$$\n\n" + table);
  }

  private static String number(double value) {
    return Double.isInfinite(value) ? "∞" : Numbers.brief(value);
  }

  /** A summary is a title, and then lines of a label and a text, or of a remark alone. */
  private static Display fit(String summary) {
    List<List<String>> rows =
        summary
            .lines()
            .skip(1)
            .map(
                line ->
                    line.endsWith(".")
                        ? new String[] {"", line.strip()}
                        : line.strip().split(line.strip().contains("  ") ? " {2,}" : " ", 2))
            .map(parts -> List.of(parts[0], parts.length > 1 ? parts[1] : ""))
            .toList();
    return Display.text(summary)
        .with(
            "text/html",
            new TextTable(summary.lines().findFirst().orElse(""), List.of(), rows).html(false));
  }

  private static String text(@Nullable Object value) {
    if (value != null && value.getClass().isArray()) {
      int size = Array.getLength(value);
      return ends(size, MOST_ITEMS)
          .mapToObj(
              index ->
                  index == GAP
                      ? "… " + (size - MOST_ITEMS) + " more …"
                      : text(Array.get(value, index)))
          .collect(
              Collectors.joining(
                  value.getClass().getComponentType().isArray() ? ",\n " : ", ", "[", "]"));
    }
    String text = String.valueOf(value);
    if (value instanceof Collection<?> || value instanceof Map<?, ?>) {
      return cut(text, MOST_CHARACTERS);
    }
    return value instanceof CharSequence ? text : withoutWrappers(String.valueOf(text));
  }

  /** One short line. */
  public static String summary(@Nullable Object value) {
    if (value instanceof DMatrix matrix) {
      return matrix.getNumRows() + " × " + matrix.getNumCols();
    } else if (value instanceof Collection<?> items && items.size() > MOST_ITEMS) {
      return items.size() + " items";
    }
    String size =
        value != null && value.getClass().isArray() ? Array.getLength(value) + " items: " : "";
    return cut(size + text(value).replaceAll("\\s+", " "), SUMMARY_CHARACTERS);
  }

  private static String cut(String text, int most) {
    return text.codePointCount(0, text.length()) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most)) + "…";
  }

  /** Names as the user wrote them, without the classes that JShell and we put around them. */
  public static String withoutWrappers(String text) {
    return text.replaceAll("REPL\\.\\$JShell\\$\\w+(\\$v\\d+)?[.$]", "");
  }
}
