package dev.beltrami.data.internal.csv;

import dev.beltrami.Memory;
import dev.beltrami.Numbers;
import dev.beltrami.Progress;
import dev.beltrami.Work;
import dev.beltrami.data.internal.column.SummarizedTable;
import dev.beltrami.data.internal.io.Source;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;

/**
 * Reads a table in two passes: one that checks it and sizes its columns, and one that fills them.
 */
public final class TableReader {
  private static final int OPENING_CHARACTERS = 1 << 20;
  private static final int CHECK_EVERY = 1 << 14;
  private static final String SMALLER = "Keep fewer rows or columns";
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(grand )?(totals?|sum|mean|average):?");
  private static final Set<Double> SENTINELS =
      Set.of(
          -99.0,
          -99.9,
          -99.99,
          -999.0,
          -999.9,
          -999.99,
          -9999.0,
          -9999.9,
          -99999.0,
          -32767.0,
          -32768.0,
          999.0,
          999.9,
          9999.0,
          9999.9,
          99999.0,
          1e20,
          -1e30,
          9.96921e36,
          -9.96921e36);

  private final Source source;
  private final Charset encoding;
  private final HeaderDetection layout;

  /** Lines that were left out of the data, by the reason. */
  private final Map<String, LongSummaryStatistics> omitted = new TreeMap<>();

  private TableReader(Source source, ReadOptions format) throws IOException {
    this.source = source;
    encoding = Encodings.of(source, format.encoding());
    layout =
        HeaderDetection.of(source, FirstRows.of(source, opening(), format), format.headerLine());
  }

  public static Table read(Source source, ReadOptions format) {
    return source.read(() -> new TableReader(source, format).table(format));
  }

  /** Whole lines, unless one line fills it. */
  private String opening() throws IOException {
    StringBuilder text = new StringBuilder();
    try (Reader reader = Encodings.open(source, encoding)) {
      char[] buffer = new char[1 << 14];
      for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
        text.append(buffer, 0, count);
        if (text.length() >= OPENING_CHARACTERS) {
          int end = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r"));
          return end > 0 ? text.substring(0, end) : text.toString();
        }
      }
    }
    return text.toString();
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
        surveys.stream().flatMap(survey -> survey.mark().stream()).collect(Collectors.toSet());
    List<ColumnSurvey.Filler> fillers =
        surveys.stream().map(survey -> survey.filler(rows, proven, layout.separator)).toList();
    int[] texts =
        IntStream.range(0, fillers.size())
            .filter(
                column -> fillers.get(column).column() instanceof tech.tablesaw.api.StringColumn)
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
      throw source.error("the file changed while it was read.");
    }
    Table table =
        new SummarizedTable(
            String.valueOf(source.path.getFileName())
                .replaceFirst("(?i)(?<=.)\\.\\w{1,4}(\\.gz)?$", ""));
    for (ColumnSurvey.Filler filler : fillers) {
      Work.checkInterrupt();
      table.addColumns(filler.column());
      if (filler.column() instanceof NumericColumn<?> numbers) {
        saySentinel(numbers);
      }
    }
    return table;
  }

  private void requireRoom(List<ColumnSurvey> surveys, int rows, String what) {
    if (rows > Memory.LONGEST_ARRAY - CHECK_EVERY) {
      throw source.error("a table holds two billion rows, and this has more.");
    }
    // Tablesaw copies the array from which it makes a column.
    Memory.require(
        8.0 * rows + surveys.stream().mapToDouble(survey -> survey.bytes(rows)).sum(),
        what,
        SMALLER);
  }

  /** Hands over each row of data with its index, and counts them. */
  private int pass(Progress progress, ObjIntConsumer<Records.Line> visitor) throws IOException {
    int width = layout.names.size();
    int rows = 0;
    try (progress;
        Reader reader = Encodings.open(source, encoding)) {
      Records records = new Records(source, reader, layout.separator, layout.firstDataLine);
      Records.Line next = records.next();
      while (next != null) {
        Records.Line record = next;
        next = records.next();
        if (record.line() < layout.firstDataLine) {
          continue;
        }
        if (layout.isComment(record)) {
          if (record.fits(width) && width > 1) {
            omit(record, "begins with #");
          }
        } else if (!record.fits(width)) {
          throw HeaderDetection.mismatch(
              source,
              record,
              "the table has " + width + (width == 1 ? " column" : " columns"),
              layout.separator,
              width);
        } else if (record.cells().equals(layout.heading) && width > 1) {
          omit(record, "repeats the header");
        } else if (next == null
            && rows > 1
            && width > 1
            && SUMMARY.matcher(record.cells().get(0)).matches()
            && isSummary(record)) {
          omit(
              record,
              "sums up the rows above. If it is data, rename its \""
                  + record.cells().get(0)
                  + "\"");
        } else {
          visitor.accept(record, rows++);
          if (rows % CHECK_EVERY == 0) {
            progress.advance(CHECK_EVERY);
          }
        }
      }
    }
    return rows;
  }

  private static boolean isSummary(Records.Line record) {
    return record.cells().stream()
        .skip(1)
        .allMatch(cell -> CellText.isMissing(cell) || CellText.isTyped(cell));
  }

  private void omit(Records.Line record, String reason) {
    omitted.computeIfAbsent(reason, key -> new LongSummaryStatistics()).accept(record.line());
  }

  /** A value such as -999 that lies far from all others is most likely a mark for a gap. */
  private void saySentinel(NumericColumn<?> column) {
    DoubleSummaryStatistics range = present(column).summaryStatistics();
    double extreme = -range.getMin() > range.getMax() ? range.getMin() : range.getMax();
    if (SENTINELS.contains(extreme)
        && present(column).anyMatch(value -> value != extreme)
        && present(column).noneMatch(value -> value != extreme && value / extreme > 0.7)) {
      source.notice(
          "the column \"%s\" has the value %s, far from its others. If that marks a missing value, use TableFormat.detected().missing(\"%2$s\")."
              .formatted(column.name(), Numbers.brief(extreme)));
    }
  }

  private static DoubleStream present(NumericColumn<?> column) {
    return IntStream.range(0, column.size())
        .filter(row -> !column.isMissing(row))
        .mapToDouble(column::getDouble);
  }
}
