package dev.beltrami.data.internal.csv;

import dev.beltrami.BeltramiException;
import dev.beltrami.data.internal.io.Source;
import dev.beltrami.data.internal.io.Texts;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a table lies in its file: the names of its columns, and the line at which its data begin.
 */
final class HeaderDetection {
  static final int MOST_COLUMNS = 10_000;
  private static final int MOST_TITLE_LINES = 200;
  private static final Pattern UNIT =
      Pattern.compile(
          "(?s)-*|[(\\[°%].*|deg.*|\\w{1,3} ?[/^*].*|.*-[123]|[kcmµ]?m|[hk]?Pa|mb(ar)?|[KCFs]|k?g|rad|yr|mo|dy|day|hr|mn|sec|nmi|ft|pp[mb]|UTC|(meter|metre|second|knot)s?");
  private static final String HINT =
      " If that is wrong, give the header's line number with TableFormat.detected().headerLine(n), or 0 if there is no header.";

  final char separator;
  final List<String> names;

  /** The header's cells as they are in the file. Empty if there is none. */
  final List<String> heading;

  final long firstDataLine;
  private final boolean startsWithNumbers;

  private HeaderDetection(
      Source source, FirstRows opening, List<String> heading, int width, long firstDataLine) {
    if (width > MOST_COLUMNS) {
      throw source.error(
          "there are more than "
              + MOST_COLUMNS
              + " columns. Save a large matrix as .npy, and read it with Data.array.");
    }
    this.separator = opening.separator;
    this.heading = heading;
    this.firstDataLine = firstDataLine;
    startsWithNumbers = opening.typedColumns().get(0);
    names = names(source, heading, width);
  }

  static HeaderDetection of(Source source, FirstRows opening, @Nullable Integer headerLine) {
    if (opening.body.isEmpty()) {
      throw source.error(
          headerLine != null && headerLine > 1
              ? "there is no table at line " + headerLine + "."
              : "the file holds no table, only blank lines or comments.");
    } else if (headerLine == null) {
      return new Search(source, opening).layout();
    } else if (headerLine == 0) {
      return new HeaderDetection(source, opening, List.of(), opening.width, 1);
    }
    Line header = opening.records.get(0);
    if (header.line() != headerLine) {
      throw source.error(
          headerLine,
          "no row begins here, so this is not the header. Check the number given to headerLine(…), which counts from 1.");
    }
    List<String> cells = heading(header, opening);
    return new HeaderDetection(
        source,
        opening,
        cells,
        header.looksLikeComment()
            ? cells.size()
            : header.fits(opening.width) || cells.size() == opening.width
                ? opening.width
                : header.filled(),
        afterCommentedUnits(opening, header));
  }

  /** For a format that gives the names as its first row. */
  static HeaderDetection named(Source source, FirstRows opening) {
    Line header = opening.records.get(0);
    return new HeaderDetection(
        source, opening, header.cells(), header.cells().size(), header.line() + 1);
  }

  /** The line after a header, and after the comments without numbers right under it. */
  private static long afterCommentedUnits(FirstRows opening, Line header) {
    long next = header.line() + 1;
    for (Line row : opening.records) {
      if (row.line() == next
          && row.looksLikeComment()
          && row.cells().stream().noneMatch(CellText::isTyped)
          && !opening.typedColumns().isEmpty()) {
        next++;
      }
    }
    return next;
  }

  /** Among the data, a row such as "#7,1.5" is not a comment if its first column is text. */
  boolean isComment(Line record) {
    String first = record.cells().get(0);
    return record.looksLikeComment()
        && (startsWithNumbers || !record.fits(names.size()) || !first.matches("#[^\\s#].*"));
  }

  /** A row as names: without the mark of a comment, and with a place for R's row names. */
  private static List<String> heading(Line record, FirstRows opening) {
    List<String> cells = new ArrayList<>(record.cells());
    boolean numberSign =
        cells.get(0).equals("#") && opening.separator != ' ' && cells.size() == opening.width;
    if (record.looksLikeComment() && !numberSign) {
      cells.set(0, cells.get(0).replaceFirst("^#+\\s*", ""));
      if (cells.get(0).isEmpty()) {
        cells.remove(0);
      }
    } else if (isAboveRowNames(record, opening)) {
      cells.add(0, "");
    }
    return cells;
  }

  /** R gives its distinct row names no title. With commas, a decimal comma is as likely a cause. */
  private static boolean isAboveRowNames(Line record, FirstRows opening) {
    List<String> names = opening.body.stream().map(row -> row.cells().get(0)).toList();
    return record.cells().size() == opening.width - 1
        && !record.looksLikeComment()
        && (record.quoted() || (opening.separator != ',' && opening.width > 2))
        && (opening.separator != ',' || opening.body.stream().allMatch(Line::quoted))
        && Set.copyOf(names).size() == names.size()
        && names.stream().allMatch(name -> CellText.isInteger(name) || !CellText.isTyped(name));
  }

  /** Tablesaw wants names that differ by more than case. */
  private static List<String> names(Source source, List<String> heading, int width) {
    List<String> names = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    List<String> renamed = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      String given =
          column < heading.size()
              ? CellText.text(heading.get(column)).replaceAll("[\\h\\v]+", " ")
              : "";
      String name = given.isEmpty() ? "column " + (column + 1) : given;
      while (!taken.add(name.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT))) {
        name = "%s (column %d)".formatted(name, column + 1);
      }
      if (!given.isEmpty() && !name.equals(given)) {
        renamed.add(name);
      }
      names.add(name);
    }
    if (!renamed.isEmpty()) {
      source.notice(
          "column names that repeat, ignoring upper and lower case, were made distinct: "
              + Texts.brief(String.join(", ", renamed))
              + ".");
    }
    return names;
  }

  /** A header is a row that has words above the columns that hold numbers. */
  private static final class Search {
    private final Source source;
    private final FirstRows opening;
    private final BitSet typed;
    private final List<Line> rows;

    Search(Source source, FirstRows opening) {
      this.source = source;
      this.opening = opening;
      typed = opening.typedColumns();
      rows =
          opening.records.stream()
              .filter(record -> !record.looksLikeComment() && record.fits(opening.width))
              .limit(MOST_TITLE_LINES)
              .toList();
    }

    HeaderDetection layout() {
      if (typed.isEmpty()) {
        Line top = opening.records.get(0);
        return top.quoted() && isAboveRowNames(top, opening)
            ? withoutHeader()
            : below(fullest(rows), null);
      }
      // A row of words among the data is not a header, if rows that are all data come before it.
      List<Line> block = new ArrayList<>();
      int data = 0;
      for (Line row : rows) {
        if (words(row) > values(row)
            || (!block.isEmpty() && row.cells().stream().allMatch(cell -> cell.matches("-*")))
            || (row.equals(rows.get(0))
                && ((words(row) > 0 && !isDataWithAWord(row)) || countsUp(row)))) {
          block.add(row);
        } else if (block.stream().anyMatch(this::isFull)
            || (values(row) == typed.cardinality() && ++data > 3)) {
          break;
        }
      }
      if (block.isEmpty()) {
        return withoutHeader();
      }
      Line header = fullest(block.stream().filter(row -> !isTitle(row, block)).toList());
      // Over a single column of numbers, a word that is no unit is a bad value.
      Line last = block.get(block.size() - 1);
      return below(header, typed.cardinality() > 1 || isUnits(last) ? last : header);
    }

    /** Names that are numbers are whole, as years are, or follow a word in the first column. */
    private boolean isDataWithAWord(Line row) {
      return values(row) > words(row)
          && (!typed.get(0) || CellText.isTyped(row.cells().get(0)))
          && row.cells().stream()
              .anyMatch(cell -> Math.abs(CellText.number(cell.replace(',', '.'), '.') % 1) > 0);
    }

    /** A title may happen to have as many cells as the header that follows it. */
    private boolean isTitle(Line row, List<Line> block) {
      return block.stream()
          .anyMatch(
              later ->
                  later.line() > row.line()
                      && named(later) >= named(row)
                      && !isUnits(later)
                      && (opening.separator == ' '
                          || row.cells().get(0).endsWith(":")
                          || isApart(later)));
    }

    private boolean isApart(Line row) {
      return opening.records.stream().noneMatch(record -> record.line() == row.line() - 1);
    }

    private boolean isUnits(Line row) {
      return 2
              * typed.stream()
                  .filter(column -> UNIT.matcher(row.cells().get(column)).matches())
                  .count()
          > typed.cardinality();
    }

    private boolean isFull(Line row) {
      return 2 * named(row) > opening.width;
    }

    private static long named(Line row) {
      return row.cells().stream().filter(cell -> !cell.isEmpty()).distinct().count();
    }

    /** The first with most names. Titles and names of groups have fewer. */
    private Line fullest(List<Line> candidates) {
      long most = candidates.stream().mapToLong(Search::named).max().orElseThrow();
      return candidates.stream()
          .filter(row -> named(row) == most || isRepetitive(row))
          .findFirst()
          .orElseThrow();
    }

    /**
     * A full row whose names repeat is a header too, unless they repeat side by side as groups do.
     */
    private boolean isRepetitive(Line row) {
      List<String> cells = row.cells().subList(0, opening.width);
      return !cells.contains("")
          && IntStream.range(1, cells.size())
              .noneMatch(column -> cells.get(column).equals(cells.get(column - 1)));
    }

    private long words(Line row) {
      return typed.stream()
          .mapToObj(row.cells()::get)
          .filter(cell -> !CellText.isMissing(cell) && !CellText.isTyped(cell))
          .count();
    }

    private long values(Line row) {
      return typed.stream().mapToObj(row.cells()::get).filter(CellText::isTyped).count();
    }

    /** Years, or the 0, 1, 2 of pandas, above numbers that are not whole. */
    private boolean countsUp(Line row) {
      List<String> cells =
          typed.stream().mapToObj(row.cells()::get).dropWhile(String::isEmpty).toList();
      return cells.size() > 1
          && cells.stream().allMatch(cell -> cell.matches("\\d{1,4}"))
          && IntStream.range(1, cells.size())
              .allMatch(
                  place ->
                      Integer.parseInt(cells.get(place))
                          == Integer.parseInt(cells.get(place - 1)) + 1)
          && (cells.get(0).equals("0") || cells.get(0).length() == 4)
          && rows.stream()
              .skip(1)
              .anyMatch(
                  other ->
                      typed.stream()
                          .mapToObj(other.cells()::get)
                          .anyMatch(cell -> CellText.isTyped(cell) && !CellText.isInteger(cell)));
    }

    /** The data begin after the header, or after the last row of words under it, such as units. */
    private HeaderDetection below(Line header, @Nullable Line lastWords) {
      sayTitle(header.line());
      long last = lastWords == null ? header.line() : lastWords.line();
      if (lastWords != null && last > header.line()) {
        source.notice(
            "%s taken for units and left out: \"%s\".%s"
                .formatted(
                    last == header.line() + 1
                        ? "line " + last + " was"
                        : "lines " + (header.line() + 1) + " to " + last + " were",
                    show(lastWords),
                    HINT));
      } else if ((words(header) == 0 || values(header) > 0) && !typed.isEmpty()) {
        source.notice(
            "the numbers in line %d were taken for the names of the columns.%s"
                .formatted(header.line(), HINT));
      }
      return new HeaderDetection(
          source,
          opening,
          header.cells(),
          opening.width,
          Math.max(last + 1, afterCommentedUnits(opening, header)));
    }

    private HeaderDetection withoutHeader() {
      Line first = rows.get(0);
      int place = opening.records.indexOf(first);
      Line above = place == 0 ? null : opening.records.get(place - 1);
      if (above != null
          && place > 1
          && above.looksLikeComment()
          && above.fits(opening.width)
          && isUnits(above)
          && heading(opening.records.get(place - 2), opening).size() == opening.width) {
        source.notice(
            "line %d was taken for units and left out: \"%s\".%s"
                .formatted(above.line(), show(above), HINT));
        above = opening.records.get(place - 2);
      }
      List<String> cells = above == null ? List.of() : heading(above, opening);
      if (above != null
          && cells.size() == opening.width
          && cells.stream().noneMatch(CellText::isTyped)) {
        sayTitle(above.line());
        if (!above.quoted() && cells.size() > above.cells().size()) {
          source.notice(
              "line %d has one name fewer than there are columns, so the first column was taken for row names, as R writes them.%s"
                  .formatted(above.line(), HINT));
        }
        return new HeaderDetection(source, opening, cells, opening.width, first.line());
      } else if (above != null
          && !above.looksLikeComment()
          && (cells.size() > 1 || CellText.isTyped(cells.get(0)))) {
        throw mismatch(
            source,
            first,
            "line " + above.line() + " has " + cells.size(),
            opening.separator,
            cells.size());
      }
      sayTitle(first.line());
      source.notice(
          "line %d has numbers and no names, so the columns are called \"column 1\" and so on.%s"
              .formatted(first.line(), HINT));
      return new HeaderDetection(source, opening, List.of(), opening.width, first.line());
    }

    private void sayTitle(long start) {
      List<Line> title =
          opening.records.stream()
              .filter(record -> record.line() < start && !record.looksLikeComment())
              .toList();

      if (title.size() > 1
          || (title.size() == 1 && !title.get(0).cells().get(0).startsWith("sep="))) {
        source.notice(
            "the table begins at line %d. What is above it, from \"%s\" on, was left out."
                .formatted(start, show(title.get(0))));
      }
    }

    private String show(Line record) {
      return Texts.brief(
          String.join(opening.separator + "", record.cells().subList(0, record.filled())));
    }
  }

  /** For a row of the wrong length. */
  static BeltramiException mismatch(
      Source source, Line row, String expectation, char separator, int expected) {
    int found = row.cells().size();
    String cure =
        found < expected
            ? (separator == ' '
                ? "Write NA for a missing value, and # before a line that is a comment."
                : "Is the file cut short? If this line is a comment, put # before it.")
            : separator == ','
                ? "Text with a comma, and numbers with a decimal comma, need quotation marks."
                : "Text that holds the separator needs quotation marks.";
    return source.error(
        row.line(),
        "the row has %d %s, but %s. %s"
            .formatted(
                found,
                found == 1 ? "cell" : "cells",
                expectation,
                separator == ' '
                    ? cure + " For columns of fixed width, use TableFormat.detected().widths(…)."
                    : cure));
  }
}
