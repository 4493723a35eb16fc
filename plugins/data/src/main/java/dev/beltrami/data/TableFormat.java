package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.data.internal.csv.ReadOptions;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@link Data#table} is told about a file, in place of finding it out. Immutable. */
public final class TableFormat {
  private final @Nullable Charset encoding;
  private final @Nullable Character separator;
  private final @Nullable Character decimalMark;
  private final @Nullable Integer headerLine;
  private final List<String> missing;
  private final @Nullable Boolean dayFirst;
  private final @Nullable String sheet;
  private final List<Integer> widths;

  private TableFormat(
      @Nullable Charset encoding,
      @Nullable Character separator,
      @Nullable Character decimalMark,
      @Nullable Integer headerLine,
      List<String> missing,
      @Nullable Boolean dayFirst,
      @Nullable String sheet,
      List<Integer> widths) {
    this.encoding = encoding;
    this.separator = separator;
    this.decimalMark = decimalMark;
    this.headerLine = headerLine;
    this.missing = missing;
    this.dayFirst = dayFirst;
    this.sheet = sheet;
    this.widths = widths;
  }

  ReadOptions options() {
    return new ReadOptions(
        encoding, separator, decimalMark, headerLine, missing, dayFirst, sheet, widths);
  }

  /** Nothing is given. */
  public static TableFormat detected() {
    return new TableFormat(null, null, null, null, List.of(), null, null, List.of());
  }

  /** Such as "windows-1251" or "Shift_JIS". */
  public TableFormat encoding(String name) {
    try {
      return new TableFormat(
          Charset.forName(name),
          separator,
          decimalMark,
          headerLine,
          missing,
          dayFirst,
          sheet,
          widths);
    } catch (IllegalArgumentException exception) {
      throw new BeltramiException(
          "\"" + name + "\" is not an encoding that Java knows, such as windows-1251.", exception);
    }
  }

  /** A space stands for any run of spaces and tabs. */
  public TableFormat separator(char between) {
    if (between == '"' || (between < ' ' && between != '\t')) {
      throw new BeltramiException("Neither a quotation mark nor a line end can separate columns.");
    }
    return new TableFormat(
        encoding, between, decimalMark, headerLine, missing, dayFirst, sheet, widths);
  }

  /** A point or a comma. The other may then group thousands. */
  public TableFormat decimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new BeltramiException("A decimal mark is '.' or ',', not '" + mark + "'.");
    }
    return new TableFormat(encoding, separator, mark, headerLine, missing, dayFirst, sheet, widths);
  }

  /** The line, counted from 1, that names the columns. With 0, none does and every line is data. */
  public TableFormat headerLine(int line) {
    if (line < 0) {
      throw new BeltramiException("Lines are counted from 1, so there is no line " + line + ".");
    }
    return new TableFormat(
        encoding, separator, decimalMark, line, missing, dayFirst, sheet, widths);
  }

  /** More spellings of a missing value. "-999" also stands for -999.0. */
  public TableFormat missing(String... spellings) {
    return new TableFormat(
        encoding, separator, decimalMark, headerLine, List.of(spellings), dayFirst, sheet, widths);
  }

  /** Reads 01/02/2024 as 1 February. A year of two digits is then from 1969 to 2068. */
  public TableFormat dayFirst() {
    return new TableFormat(
        encoding, separator, decimalMark, headerLine, missing, true, sheet, widths);
  }

  /** Reads 01/02/2024 as January 2. A year of two digits is then from 1969 to 2068. */
  public TableFormat monthFirst() {
    return new TableFormat(
        encoding, separator, decimalMark, headerLine, missing, false, sheet, widths);
  }

  /** The sheet of an .xlsx workbook, in any case. By default it is the first that is not hidden. */
  public TableFormat sheet(String name) {
    return new TableFormat(
        encoding, separator, decimalMark, headerLine, missing, dayFirst, name, widths);
  }

  /**
   * Columns of fixed width, each with so many characters. Text beyond them is one more column.
   *
   * @throws BeltramiException if a width is not from 1 to 100,000
   */
  public TableFormat widths(int... characters) {
    if (Arrays.stream(characters).anyMatch(width -> width < 1 || width > 100_000)) {
      throw new BeltramiException(
          "A column has from 1 to 100,000 characters, but the widths are "
              + Arrays.toString(characters)
              + ".");
    }
    return new TableFormat(
        encoding,
        separator,
        decimalMark,
        headerLine,
        missing,
        dayFirst,
        sheet,
        Arrays.stream(characters).boxed().toList());
  }
}
