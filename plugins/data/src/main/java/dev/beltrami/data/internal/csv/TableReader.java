package dev.beltrami.data.internal.csv;

import dev.beltrami.Memory;
import dev.beltrami.Progress;
import dev.beltrami.Work;
import dev.beltrami.data.internal.column.DataTable;
import dev.beltrami.data.internal.io.Source;
import java.io.IOException;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Reads a table in two passes: one that checks it and sizes its columns, and one that fills them.
 */
public final class TableReader {
  private static final int CHECK_EVERY = 1 << 14;
  private static final String SMALLER = "Keep fewer rows or columns";
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(grand )?(totals?|sum|mean|average):?");
  private static final Pattern END =
      Pattern.compile("(?i)\\W*(end|eof)([ _-]?(of[ _])?(data|file))?\\W*|\\(\\d+ rows\\)");

  private final Source source;
  private final TableFile file;
  private final HeaderDetection layout;

  /** Lines that were left out of the data, by the reason. */
  private final Map<String, LongSummaryStatistics> omitted = new TreeMap<>();

  private TableReader(Source source, ReadOptions format) throws IOException {
    this.source = source;
    file = TableFile.open(source, format);
    layout = file.layout();
  }

  public static Table read(Source source, ReadOptions format) {
    return source.read(() -> new TableReader(source, format).table(format));
  }

  private Table table(ReadOptions format) throws IOException {
    List<ColumnSurvey> surveys =
        layout.names.stream().map(name -> new ColumnSurvey(source, name, format)).toList();
    int rows =
        pass(
            Progress.start("Checking " + source.path.getFileName()),
            (record, row) -> {
              for (int column = 0; column < surveys.size(); column++) {
                surveys.get(column).see(record.cells().get(column), record.line());
              }
              if (row % CHECK_EVERY == CHECK_EVERY - 1) {
                requireRoom(surveys, row + 1, source + ", up to line " + record.line() + ",");
              }
            });
    requireRoom(surveys, rows, source.toString());
    omitted.forEach(
        (reason, lines) ->
            source.notice(
                lines.getCount() == 1
                    ? "line %d was left out: it %s.".formatted(lines.getMin(), reason)
                    : "%d lines, from line %d on, were left out: each %s."
                        .formatted(lines.getCount(), lines.getMin(), reason)));
    Set<Character> proven =
        file.typed()
            ? Set.of('.')
            : surveys.stream()
                .flatMap(survey -> survey.mark().stream())
                .collect(Collectors.toSet());
    List<ColumnSurvey.Filler> fillers =
        surveys.stream().map(survey -> survey.filler(rows, proven, layout.separator)).toList();
    int[] texts =
        IntStream.range(0, fillers.size())
            .filter(column -> fillers.get(column).column() instanceof StringColumn)
            .toArray();
    long[] unchecked = {0};
    int filled =
        pass(
            Progress.start("Reading " + source.path.getFileName(), rows),
            (record, row) -> {
              for (int column = 0; column < fillers.size() && row < rows; column++) {
                fillers.get(column).set().accept(record.cells().get(column), row);
              }
              // How much text costs shows only as it comes, since a word that repeats is kept once.
              for (int column : texts) {
                unchecked[0] += 100 + 2L * record.cells().get(column).length();
              }
              if (unchecked[0] > 1 << 24) {
                unchecked[0] = 0;
                Memory.require(
                    1 << 26, "The text of " + source + " after line " + record.line(), SMALLER);
              }
            });
    if (filled != rows) {
      throw source.error("the file changed while it was read. Read it again when it is complete.");
    }
    Table table =
        new DataTable(
            String.valueOf(source.path.getFileName())
                .replaceFirst("(?i)(?<=.)\\.(\\w{1,4}|geojson)(\\.gz)?$", ""));
    for (ColumnSurvey.Filler filler : fillers) {
      Work.checkInterrupt();
      table.addColumns(filler.column());
      if (filler.column() instanceof NumericColumn<?> numbers) {
        Sentinels.say(source, numbers);
      }
    }
    return table;
  }

  private void requireRoom(List<ColumnSurvey> surveys, int rows, String what) {
    if (rows > Memory.LONGEST_ARRAY - CHECK_EVERY) {
      throw source.error(
          "a table holds at most two billion rows, and this file has more. Split the file.");
    }
    Memory.require(surveys.stream().mapToDouble(survey -> survey.bytes(rows)).sum(), what, SMALLER);
  }

  /** Hands over each row of data with its index, and counts them. */
  private int pass(Progress progress, ObjIntConsumer<Line> visitor) throws IOException {
    int[] rows = {0};
    // Each row waits for the next, since the last may be a total or a mark of the end.
    Line[] held = new Line[1];
    Consumer<Boolean> release =
        last -> {
          if (held[0] != null && isData(held[0], last, rows[0])) {
            visitor.accept(held[0], rows[0]++);
            if (rows[0] % CHECK_EVERY == 0) {
              progress.advance(CHECK_EVERY);
            }
          }
        };
    try (progress) {
      file.rows()
          .forEach(
              record -> {
                release.accept(false);
                held[0] = record.line() < layout.firstDataLine ? null : record;
                return true;
              });
      release.accept(true);
    }
    return rows[0];
  }

  private boolean isData(Line record, boolean last, int rowsAbove) {
    int width = layout.names.size();
    String first = record.cells().get(0);
    if (layout.isComment(record)) {
      if (record.fits(width) && width > 1) {
        omit(record, "begins with #");
      }
    } else if (last && width > 1 && record.filled() == 1 && END.matcher(first).matches()) {
      omit(record, "marks the end of the data");
    } else if (!record.fits(width)) {
      throw HeaderDetection.mismatch(
          source,
          record,
          "the table has " + width + (width == 1 ? " column" : " columns"),
          layout.separator,
          width);
    } else if (record.cells().equals(layout.heading) && width > 1) {
      omit(record, "repeats the header");
    } else if (last
        && rowsAbove > 1
        && width > 1
        && SUMMARY.matcher(first).matches()
        && isSummary(record)) {
      omit(record, "sums up the rows above. If it is data, rename its \"" + first + "\"");
    } else {
      return true;
    }
    return false;
  }

  private static boolean isSummary(Line record) {
    return record.cells().stream()
        .skip(1)
        .allMatch(cell -> CellText.isMissing(cell) || CellText.isTyped(cell));
  }

  private void omit(Line record, String reason) {
    omitted.computeIfAbsent(reason, key -> new LongSummaryStatistics()).accept(record.line());
  }
}
