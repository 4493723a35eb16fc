package dev.beltrami.data.internal.csv;

import dev.beltrami.Work;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;

/** Keeps a parser from taking an endless piece of XML or JSON into memory. */
final class BoundedReader extends Reader {
  private final Reader reader;
  private final String piece;
  private long count;

  BoundedReader(Reader reader, String piece) {
    this.reader = reader;
    this.piece = piece;
  }

  /** Begins the next piece. */
  void restart() {
    count = 0;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    Work.checkInterrupt();
    int read;
    try {
      read = reader.read(buffer, offset, length);
    } catch (CharacterCodingException exception) {
      throw new IOException(
          "the text is not valid UTF-8. Save it as UTF-8, or name its encoding with TableFormat.detected().encoding(…)",
          exception);
    }
    count += read;
    if (count > 1 << 22) {
      throw new IOException(piece + " has more than four million characters");
    }
    return read;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
