package dev.beltrami.mesh.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.stream.IntStream;

/**
 * Decodes base64 up to the end of the text or the next tag. The JDK's decoders stop at padding, but
 * VTK pads an array's header and then goes on with its data.
 */
final class Base64Input extends InputStream {
  private static final String ALPHABET =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  private static final int[] DIGITS = IntStream.range(0, 256).map(ALPHABET::indexOf).toArray();

  private final byte[] text;
  private int position;
  private int bits;
  private int bitCount;

  Base64Input(byte[] text, int start) {
    this.text = text;
    position = start;
  }

  @Override
  public int read() throws IOException {
    while (bitCount < 8) {
      if (position >= text.length || text[position] == '<') {
        return -1;
      }
      int letter = text[position++] & 0xff;
      if (DIGITS[letter] >= 0) {
        bits = bits << 6 | DIGITS[letter];
        bitCount += 6;
      } else if (letter == '=') {
        bitCount = 0;
      } else if (letter > ' ') {
        throw new IOException("it has a character that is not base64");
      }
    }
    bitCount -= 8;
    return bits >> bitCount & 0xff;
  }

  /** The inherited method would swallow an exception. */
  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    for (int count = 0; count < length; count++) {
      int next = read();
      if (next < 0) {
        return count == 0 ? -1 : count;
      }
      buffer[offset + count] = (byte) next;
    }
    return length;
  }
}
