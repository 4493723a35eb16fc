package dev.beltrami.data.internal.csv;

import dev.beltrami.Work;
import dev.beltrami.data.internal.io.Source;
import dev.beltrami.data.internal.io.Texts;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits delimited text into records, with quotes as in RFC 4180 and any line end. */
final class Records {
  static final int MOST_COLUMNS = 10_000;
  private static final int LONGEST_RECORD = 1 << 22;

  /**
   * Cells without their quotes, or white space at their ends.
   *
   * @param line where it begins, from 1
   * @param quoted whether it begins with a quotation mark
   */
  record Line(long line, List<String> cells, boolean quoted) {
    /** The number of cells without the empty ones at the end. */
    int filled() {
      int count = cells.size();
      while (count > 0 && cells.get(count - 1).isEmpty()) {
        count--;
      }
      return count;
    }

    boolean fits(int width) {
      return cells.size() >= width && filled() <= width;
    }

    /** Also the fence around text that was copied from Markdown. */
    boolean looksLikeComment() {
      String first = cells.get(0);
      return !quoted
          && ((first.startsWith("#") && !CellText.isMissing(first)) || first.startsWith("```"));
    }
  }

  private final Source source;
  private final Reader reader;
  private final char separator;
  private final char[] buffer = new char[1 << 14];
  private final StringBuilder cell = new StringBuilder();
  private int position;
  private int limit;
  private long line = 1;
  private int length;

  /** From this line on, a quotation mark out of place is an error. Titles are left in peace. */
  private final long strictFrom;

  Records(Source source, Reader reader, char separator, long strictFrom) throws IOException {
    this.source = source;
    this.reader = reader;
    this.separator = separator;
    this.strictFrom = strictFrom;
    while (peek() == '\ufeff') {
      position++;
    }
  }

  /** The next record that has anything in it, or null at the end. */
  @Nullable Line next() throws IOException {
    while (peek() >= 0) {
      long start = line;
      length = 0;
      List<String> cells = new ArrayList<>();
      skipBlanks();
      boolean quoted = peek() == '"';
      boolean comment = peek() == '#';
      do {
        cells.add(cell(start, start >= strictFrom && !comment));
        if (cells.size() > MOST_COLUMNS && start >= strictFrom) {
          throw source.error(
              start,
              "there are more than "
                  + MOST_COLUMNS
                  + " columns. Save a large matrix as .npy, and read it with Data.array.");
        }
      } while (passSeparator());
      passLineEnd();
      Line record = new Line(start, cells, quoted);
      if (record.filled() > 0) {
        return record;
      }
    }
    return null;
  }

  private String cell(long start, boolean strict) throws IOException {
    cell.setLength(0);
    skipBlanks();
    if (peek() == '"') {
      position++;
      boolean closed = quotedText(start);
      if (separator != ' ') {
        skipBlanks();
      }
      if (strict && !closed) {
        throw source.error(start, "a quotation mark is never closed.");
      } else if (strict && !endsCell(peek())) {
        throw source.error(
            start,
            "text follows the closing quotation mark of \"%s\". Write a mark within quoted text twice."
                .formatted(Texts.brief(cell.toString())));
      }
    }
    while (!endsCell(peek())) {
      int from = position;
      while (position < limit && !endsCell(buffer[position])) {
        position++;
      }
      cell.append(buffer, from, position - from);
      grow(position - from, start);
    }
    grow(1, start);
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

  private boolean quotedText(long start) throws IOException {
    for (int next = peek(); next >= 0; next = peek()) {
      grow(1, start);
      if (passLineEnd()) {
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

  private void grow(int characters, long start) {
    length += characters;
    if (length > LONGEST_RECORD) {
      throw source.error(
          start, "the row has more than four million characters. Is a quotation mark left open?");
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
