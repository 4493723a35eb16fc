package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.data.internal.csv.ReadOptions;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What you know about the file of a table. Whatever you do not set is detected from its content.
 * Each method returns a new format, as in {@code Data.table(file,
 * TableFormat.detected().separator(';').missing("-999"))}.
 */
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

  /** The default format, in which everything is detected. Begin with this. */
  public static TableFormat detected() {
    return new TableFormat(null, null, null, null, List.of(), null, null, List.of());
  }

  /**
   * Sets the encoding of the text.
   *
   * @param name such as "UTF-8", "windows-1251" or "Shift_JIS"
   * @return a format with this setting
   * @throws BeltramiException if Java does not know the name
   */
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
          "\""
              + name
              + "\" is not an encoding that Java knows. Use a name such as UTF-8 or windows-1251.",
          exception);
    }
  }

  /**
   * Sets the character between cells. By default, a tab, semicolon, bar, comma or spaces are
   * detected.
   *
   * @param between a space stands for any run of spaces and tabs
   * @return a format with this setting
   * @throws BeltramiException for a quotation mark, or a control character other than a tab
   */
  public TableFormat separator(char between) {
    if (between == '"' || (between < ' ' && between != '\t')) {
      throw new BeltramiException("Neither a quotation mark nor a line end can separate columns.");
    }
    return new TableFormat(
        encoding, between, decimalMark, headerLine, missing, dayFirst, sheet, widths);
  }

  /**
   * Sets the decimal mark. By default it is detected for each column.
   *
   * @param mark a point or a comma. The other may then group thousands
   * @return a format with this setting
   * @throws BeltramiException for any other character
   */
  public TableFormat decimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new BeltramiException("A decimal mark is '.' or ',', not '" + mark + "'.");
    }
    return new TableFormat(encoding, separator, mark, headerLine, missing, dayFirst, sheet, widths);
  }

  /**
   * Sets the line that names the columns.
   *
   * @param line counted from 1. With 0, there is no header and every line is data
   * @return a format with this setting
   * @throws BeltramiException if it is negative
   */
  public TableFormat headerLine(int line) {
    if (line < 0) {
      throw new BeltramiException("Lines are counted from 1, so there is no line " + line + ".");
    }
    return new TableFormat(
        encoding, separator, decimalMark, line, missing, dayFirst, sheet, widths);
  }

  /**
   * Sets further marks of a missing value. An empty cell, NA, NaN and the like are missing by
   * default.
   *
   * @param spellings such as "-999", which also matches -999.0. They replace those of an earlier
   *     call
   * @return a format with this setting
   */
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

  /**
   * Chooses the sheet of an .xlsx workbook. By default it is the first that is not hidden.
   *
   * @param name in upper or lower case
   * @return a format with this setting
   */
  public TableFormat sheet(String name) {
    return new TableFormat(
        encoding, separator, decimalMark, headerLine, missing, dayFirst, name, widths);
  }

  /**
   * Reads columns of fixed width.
   *
   * @param characters the width of each column, in characters. Any text beyond them is one more
   *     column
   * @return a format with this setting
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
