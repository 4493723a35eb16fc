package dev.beltrami;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits delimited text into rows of cells, for the readers of tables and edge lists. Quotes are as
 * in RFC 4180, and any line end will do. A line that begins with # or % may be a comment, so its
 * quotation marks need not pair up. Not thread-safe.
 */
public final class DelimitedText {
  static final int LONGEST_ROW = 1 << 22;
  private static final int MOST_COLUMNS = 10_000;

  private final Path file;
  private final Reader reader;
  private final char separator;
  private final long strictFrom;
  private final char[] buffer = new char[1 << 14];
  private final StringBuilder cell = new StringBuilder();
  private int position;
  private int limit;
  private long line = 1;

  // Of the current row.
  private long start;
  private int length;
  private boolean quoted;
  private boolean comment;

  /**
   * Reads nothing yet.
   *
   * @param file is named in errors
   * @param reader gives the text. The caller closes it
   * @param separator a space stands for any run of spaces and tabs
   * @param strictFrom the line, from 1, from which a quotation mark out of place is an error
   */
  public DelimitedText(Path file, Reader reader, char separator, long strictFrom) {
    this.file = file;
    this.reader = reader;
    this.separator = separator;
    this.strictFrom = strictFrom;
  }

  /**
   * The cells of the next row that has anything in it, without their quotes or the white space at
   * their ends. Null at the end of the text.
   *
   * @throws BeltramiException for a quotation mark out of place, or a row of more than 10,000 cells
   *     or four million characters
   */
  public @Nullable List<String> next() throws IOException {
    while (peek() >= 0) {
      start = line;
      length = 0;
      List<String> cells = new ArrayList<>();
      skipBlanks();
      quoted = peek() == '"';
      comment = peek() == '#' || peek() == '%';
      boolean filled = false;
      do {
        String text = cell(start >= strictFrom && !comment);
        filled |= !text.isEmpty();
        cells.add(text);
        if (cells.size() > MOST_COLUMNS && start >= strictFrom) {
          throw error(
              "there are more than "
                  + MOST_COLUMNS
                  + " columns. Save a large matrix as .npy, and read it with Data.array.");
        }
      } while (passSeparator());
      passLineEnd();
      if (filled) {
        return cells;
      }
    }
    return null;
  }

  /** The line, from 1, at which the row that {@link #next} gave begins. */
  public long line() {
    return start;
  }

  /** Whether that row begins with a quotation mark. */
  public boolean isQuoted() {
    return quoted;
  }

  private BeltramiException error(String cause) {
    return InputFiles.error(file, start, cause);
  }

  private String cell(boolean strict) throws IOException {
    cell.setLength(0);
    grow(1);
    skipBlanks();
    if (peek() == '"') {
      position++;
      boolean closed = quotedText();
      if (separator != ' ') {
        skipBlanks();
      }
      if (strict && !closed) {
        throw error("a quotation mark is never closed.");
      } else if (strict && !endsCell(peek())) {
        throw error(
            "text follows the closing quotation mark of \"%s\". Write a mark within quoted text twice."
                .formatted(InputFiles.brief(cell.toString())));
      }
    }
    while (!endsCell(peek())) {
      int from = position;
      while (position < limit && !endsCell(buffer[position])) {
        position++;
      }
      grow(position - from);
      if (cell.isEmpty()
          && position < limit
          && !isBlank(buffer[from])
          && !isBlank(buffer[position - 1])) {
        // Most cells lie whole in the buffer, with nothing to trim.
        return new String(buffer, from, position - from);
      }
      cell.append(buffer, from, position - from);
    }
    int first = 0;
    int end = cell.length();
    while (end > 0 && isBlank(cell.charAt(end - 1))) {
      end--;
    }
    while (first < end && isBlank(cell.charAt(first))) {
      first++;
    }
    return cell.substring(first, end);
  }

  private boolean quotedText() throws IOException {
    for (int next = peek(); next >= 0; next = peek()) {
      grow(1);
      if (comment && (next == '\n' || next == '\r')) {
        return false;
      } else if (passLineEnd()) {
        cell.append('\n');
        continue;
      }
      position++;
      if (next == '"') {
        if (peek() != '"') {
          return true;
        }
        position++;
      }
      cell.append((char) next);
    }
    return false;
  }

  private void grow(int characters) {
    length += characters;
    if (length > LONGEST_ROW) {
      throw error("the row has more than four million characters. Is a quotation mark left open?");
    }
  }

  private boolean endsCell(int next) {
    return next == separator
        || next == '\n'
        || next == '\r'
        || next < 0
        || (separator == ' ' && next == '\t');
  }

  /** Control characters, no-break spaces and stray byte-order marks too. */
  private static boolean isBlank(int letter) {
    return letter <= ' '
        ? letter >= 0 && letter != 0x1b
        : letter >= 0xa0
            && (Character.isSpaceChar(letter) || letter == '\ufeff' || letter == '\u200b');
  }

  private void skipBlanks() throws IOException {
    for (int next = peek();
        isBlank(next) && next != '\n' && next != '\r' && (separator == ' ' || next != separator);
        next = peek()) {
      position++;
    }
  }

  private boolean passSeparator() throws IOException {
    if (separator == ' ') {
      skipBlanks();
      return !endsCell(peek());
    }
    return pass(separator);
  }

  private boolean passLineEnd() throws IOException {
    boolean carriageReturn = pass('\r');
    boolean ended = pass('\n') || carriageReturn;
    line += ended ? 1 : 0;
    return ended;
  }

  private boolean pass(char expected) throws IOException {
    boolean found = peek() == expected;
    position += found ? 1 : 0;
    return found;
  }

  private int peek() throws IOException {
    if (position == limit) {
      Work.checkInterrupt();
      position = 0;
      limit = Math.max(0, reader.read(buffer));
    }
    return position < limit ? buffer[position] : -1;
  }
}
