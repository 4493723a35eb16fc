package dev.beltrami.data;

import dev.beltrami.data.internal.io.Texts;
import dev.beltrami.data.internal.output.FormattedTable;
import dev.beltrami.data.internal.output.TableWriter;
import dev.beltrami.plugin.Display;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A table as a cell's output. */
final class TableDisplay {
  private static final int MOST_ROWS = 60;
  private static final int ROWS_AT_EACH_END = 5;
  private static final int MOST_COLUMNS = 20;
  private static final int MOST_CHARACTERS = 100;

  /** A larger table is data that was looked at, not a result to save. */
  private static final int MOST_CELLS_SAVED = 100_000;

  private TableDisplay() {}

  static Optional<Display> render(Object value) {
    return value instanceof Table table
        ? Optional.of(of(table))
        : value instanceof TableBuilder builder
            ? Optional.of(of(builder.build()))
            : value instanceof Column<?> column
                ? Optional.of(shown(Table.create("", column)))
                : Optional.empty();
  }

  private static Display shown(Table table) {
    return Display.text(text(table)).with("text/html", html(table));
  }

  private static Display of(Table table) {
    Display display = shown(table);
    if (table.columnCount() == 0
        || (long) table.rowCount() * table.columnCount() > MOST_CELLS_SAVED) {
      return display;
    }
    for (TableWriter format : TableWriter.values()) {
      display = display.withFile(format.extension, () -> format.bytes(table));
    }
    String name =
        name(table).replaceAll("[^\\p{L}\\p{N}._]+", "-").replaceAll("^[._-]+|[._-]+$", "");
    return display.named(name.isEmpty() ? "table" : Texts.shorten(name, 60, ""));
  }

  static String text(Table table) {
    return Stream.of(
            Stream.of(Texts.oneLine(name(table))),
            visible(table).flattened().lines("  ").stream(),
            Stream.of(size(table)))
        .flatMap(Function.identity())
        .map(String::stripTrailing)
        .collect(Collectors.joining("\n"))
        .replaceAll("^\n|\n$", "");
  }

  private static String html(Table table) {
    FormattedTable cells = visible(table);
    // Both classes keep MathJax away from text between dollar signs.
    StringBuilder html = new StringBuilder("<table class=\"tex2jax_ignore mathjax_ignore\">\n");
    if (!name(table).isEmpty()) {
      html.append("<caption style=\"caption-side:top;text-align:left\">")
          .append(Texts.escape(name(table)))
          .append("</caption>\n");
    }
    for (int row = 0; row < cells.rows().size(); row++) {
      String tag = row == 0 ? "th" : "td";
      html.append(row == 0 ? "<thead><tr>" : "<tr>");
      for (int column = 0; column < cells.numeric().size(); column++) {
        html.append(
            "<%s style=\"text-align:%s\">%s</%1$s>"
                .formatted(
                    tag,
                    cells.numeric().get(column) ? "right" : "left",
                    Texts.escape(cells.rows().get(row).get(column))));
      }
      html.append(row == 0 ? "</tr></thead>\n<tbody>\n" : "</tr>\n");
    }
    return html
        + "</tbody>\n</table>"
        + (size(table).isEmpty() ? "" : "\n<p>" + size(table) + "</p>");
  }

  private static FormattedTable visible(Table table) {
    return FormattedTable.of(
            table,
            ends(table.rowCount(), MOST_ROWS, ROWS_AT_EACH_END),
            ends(table.columnCount(), MOST_COLUMNS, MOST_COLUMNS / 2))
        .map((text, number) -> Texts.shorten(text, MOST_CHARACTERS, "…"));
  }

  private static int[] ends(int count, int most, int each) {
    return count <= most
        ? IntStream.range(0, count).toArray()
        : IntStream.rangeClosed(0, 2 * each)
            .map(
                place ->
                    place < each
                        ? place
                        : place == each ? FormattedTable.GAP : count - 1 - 2 * each + place)
            .toArray();
  }

  /** Said only where it cannot be seen. */
  private static String size(Table table) {
    return table.rowCount() > MOST_ROWS
            || table.columnCount() > MOST_COLUMNS
            || table.rowCount() == 0
        ? String.format(
            Locale.ROOT, "%,d rows × %,d columns", table.rowCount(), table.columnCount())
        : "";
  }

  private static String name(Table table) {
    return Objects.requireNonNullElse(table.name(), "");
  }
}
