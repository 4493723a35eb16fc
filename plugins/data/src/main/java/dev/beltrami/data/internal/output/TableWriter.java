package dev.beltrami.data.internal.output;

import dev.beltrami.Work;
import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The forms in which a table is saved, all in UTF-8. */
public enum TableWriter {
  CSV("csv"),
  MARKDOWN("md"),
  LATEX("tex");

  /** What a spreadsheet would run, unless it is just a signed number. */
  private static final Pattern FORMULA =
      Pattern.compile("(?![+-][\\d.]+(?:[eE][+-]?\\d+)?\\z)(?:[\\t\\r]|\\s*[=+@＝＋－＠-])");

  /** Semicolons and tabs too, at which a spreadsheet of another locale would begin a cell. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]|^[\\s#]|\\s$");

  public final String extension;

  TableWriter(String extension) {
    this.extension = extension;
  }

  public byte[] bytes(Table table) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      write(table, bytes);
    } catch (IOException exception) {
      throw new UncheckedIOException(exception);
    }
    return bytes.toByteArray();
  }

  public void write(Table table, OutputStream stream) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
    switch (this) {
      case CSV -> csv(table, out);
      case MARKDOWN -> out.write(markdown(FormattedTable.of(table).flattened()));
      case LATEX -> out.write(Latex.tabular(FormattedTable.of(table).flattened()));
    }
    out.flush();
  }

  private static void csv(Table table, Writer out) throws IOException {
    out.write(
        table.columnNames().stream()
            .map(TableWriter::quote)
            .collect(Collectors.joining(",", "", "\n")));
    List<Column<?>> columns = table.columns();
    for (int row = 0; row < table.rowCount(); row++) {
      Work.checkInterrupt();
      boolean blank = true;
      for (int index = 0; index < columns.size(); index++) {
        Column<?> column = columns.get(index);
        String text = FormattedTable.exact(column, row);
        blank &= text.isEmpty();
        out.write(index == 0 ? "" : ",");
        // A row with nothing in it would be skipped by most readers.
        boolean marked = blank && index == columns.size() - 1;
        out.write(
            column instanceof NumericColumn<?>
                ? (marked ? "NaN" : text)
                : marked ? "\"\"" : quote(text));
      }
      out.write('\n');
    }
  }

  private static String quote(String text) {
    String safe = FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    return NEEDS_QUOTES.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }

  private static String markdown(FormattedTable cells) {
    List<String> lines =
        new ArrayList<>(
            cells
                .map((text, number) -> text.replaceAll("[\\\\`*_\\[\\]<>|&$~]", "\\\\$0"))
                .lines(" | "));
    lines.add(
        1,
        cells.numeric().stream()
            .map(number -> number ? "---:" : ":---")
            .collect(Collectors.joining(" | ")));
    return lines.stream().map(line -> "| " + line + " |\n").collect(Collectors.joining());
  }
}
