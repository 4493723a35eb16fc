package dev.beltrami.data.internal.csv;

import dev.beltrami.data.internal.io.Source;
import dev.beltrami.data.internal.io.Texts;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The first records of a table, as one separator splits them. */
final class FirstRows {
  static final int MOST_RECORDS = 1000;

  /** In the order in which they are believed. */
  private static final String SEPARATORS = "\t;|, ";

  /** For a single column: a character that no text holds. */
  static final char NONE = '\uffff';

  final char separator;
  final List<Line> records = new ArrayList<>();

  /** The later half of the records that are not comments, which titles do not reach. */
  final List<Line> body;

  final int width;

  private FirstRows(Source source, String text, char separator, long firstLine) throws IOException {
    this(
        visitor ->
            RowSource.split(source, new StringReader(text), separator, Long.MAX_VALUE, visitor),
        separator,
        firstLine);
  }

  FirstRows(RowSource rows, char separator, long firstLine) throws IOException {
    this.separator = separator;
    rows.forEach(
        row -> row.line() < firstLine || (records.add(row) && records.size() < MOST_RECORDS));
    List<Line> plain = records.stream().filter(record -> !record.looksLikeComment()).toList();
    body = plain.subList(plain.size() / 2, plain.size());
    int usual =
        body.stream()
            .collect(Collectors.groupingBy(record -> record.cells().size(), Collectors.counting()))
            .entrySet()
            .stream()
            .max(
                Map.Entry.<Integer, Long>comparingByValue()
                    .thenComparing(Map.Entry.comparingByKey()))
            .map(Map.Entry::getKey)
            .orElse(1);
    // A separator at the end of every row begins no column.
    width =
        plain.stream()
            .filter(record -> record.fits(usual))
            .mapToInt(Line::filled)
            .max()
            .orElse(usual);
  }

  /**
   * The first separator that splits the rows, unless a later one fits more rows or finds more
   * numbers.
   */
  static FirstRows of(Source source, String text, ReadOptions format) throws IOException {
    long firstLine = format.headerLine() == null ? 0 : format.headerLine();
    if (format.separator() != null) {
      return new FirstRows(source, text, format.separator(), firstLine);
    }
    FirstRows best = null;
    for (int index = 0; index < SEPARATORS.length(); index++) {
      FirstRows next = new FirstRows(source, text, SEPARATORS.charAt(index), firstLine);
      if (next.splits() && (best == null || next.beats(best))) {
        best = next;
      }
    }
    if (best != null
        && (!best.isOneColumnOfDecimals() || Objects.equals(format.decimalMark(), '.'))) {
      return best;
    }
    FirstRows single = new FirstRows(source, text, NONE, firstLine);
    single.records.stream()
        .filter(
            record ->
                !record.looksLikeComment()
                    && !record.quoted()
                    && record.cells().get(0).matches("(?s).*[\\t;|,].*"))
        .findFirst()
        .ifPresent(
            record ->
                source.notice(
                    "it was read as one column, so \"%s\" in line %d is a single cell: text, or a number with a decimal comma. If it should be several, name the separator with TableFormat.detected().separator(…)."
                        .formatted(Texts.brief(record.cells().get(0)), record.line())));
    return single;
  }

  private boolean splits() {

    boolean several =
        body.stream().anyMatch(record -> record.fits(width) && record.cells().size() > 1)
            && (width > 1 || fitting().allMatch(record -> record.cells().size() > 1));
    return several && (separator != ' ' || numbers() > 0 || fitting().count() == records.size());
  }

  private boolean beats(FirstRows other) {
    long moreRows = fitting().count() - other.fitting().count();
    long moreNumbers = numbers() - other.numbers();
    return moreRows >= 0 && moreNumbers >= 0 && moreRows + moreNumbers > 0;
  }

  private boolean isOneColumnOfDecimals() {
    return separator == ','
        && width == 2
        && !records.get(0).looksLikeComment()
        && records.get(0).cells().size() == 1
        && fitting()
            .allMatch(
                record ->
                    record.cells().stream().allMatch(CellText::isInteger)
                        && !record.cells().get(1).startsWith("-"));
  }

  private Stream<Line> fitting() {
    return records.stream().filter(record -> record.fits(width) && !record.looksLikeComment());
  }

  /** How many characters belong to numbers. */
  private long numbers() {
    return fitting()
        .flatMap(record -> record.cells().stream())
        .filter(
            cell ->
                !cell.endsWith(",") && !Double.isNaN(CellText.number(cell.replace(',', '.'), '.')))
        .mapToLong(String::length)
        .sum();
  }

  /** The columns in which numbers and dates are at least as common as words. */
  BitSet typedColumns() {
    BitSet typed = new BitSet();
    for (int column = 0; column < width; column++) {
      int index = column;
      List<String> cells =
          body.stream()
              .filter(record -> record.fits(width))
              .map(record -> record.cells().get(index))
              .filter(cell -> !CellText.isMissing(cell))
              .toList();
      typed.set(
          column,
          !cells.isEmpty() && 2 * cells.stream().filter(CellText::isTyped).count() >= cells.size());
    }
    return typed;
  }
}
