package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the lines, words and binary numbers of a PLY file, and knows where it is. */
final class PlyInput {
  private static final int LONGEST_LINE = 1 << 20;

  private final InputStream input;
  private final String source;
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int limit;
  private long consumed;
  private long line;
  private @Nullable ByteOrder order;
  private List<String> words = List.of();
  private int word;

  /** The scalar types, under both of their names. */
  enum Type {
    CHAR("int8", 1),
    UCHAR("uint8", 1),
    SHORT("int16", 2),
    USHORT("uint16", 2),
    INT("int32", 4),
    UINT("uint32", 4),
    FLOAT("float32", 4),
    DOUBLE("float64", 8);

    private final String sizedName;
    private final int bytes;

    Type(String sizedName, int bytes) {
      this.sizedName = sizedName;
      this.bytes = bytes;
    }
  }

  PlyInput(InputStream input, String source) {
    this.input = input;
    this.source = source;
  }

  BeltramiException error(String cause) {
    return new BeltramiException(
        source
            + (order == null ? ", line " + Math.max(1, line) : ", byte " + (consumed + position))
            + ": "
            + cause
            + ".");
  }

  Type type(String name) {
    return Arrays.stream(Type.values())
        .filter(type -> type.name().equalsIgnoreCase(name) || type.sizedName.equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> error("\"" + name + "\" is not a PLY type"));
  }

  void useBinary(ByteOrder byteOrder) {
    order = byteOrder;
  }

  private int peek() throws IOException {
    if (position == limit) {
      consumed += limit;
      position = 0;
      limit = Math.max(0, input.read(buffer));
    }
    return position < limit ? buffer[position] & 0xff : -1;
  }

  /** The words of the next line that has any, or none at the end of the file. */
  List<String> nextLine() throws IOException {
    List<String> found = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    while (found.isEmpty() && peek() >= 0) {
      line++;
      for (int length = 0; ; length++) {
        int next = peek();
        position += next < 0 ? 0 : 1;
        if (next > ' ') {
          text.append((char) next);
        } else if (text.length() > 0) {
          found.add(text.toString());
          text.setLength(0);
        }
        if (length > LONGEST_LINE) {
          throw error("the line is longer than " + LONGEST_LINE + " characters");
        }
        if (next < 0 || next == '\n' || (next == '\r' && peek() != '\n')) {
          break;
        }
      }
    }
    return found;
  }

  /** Begins one vertex, face or other record. Returns false at the end of the file. */
  boolean beginRecord() throws IOException {
    if (order != null) {
      return peek() >= 0;
    }
    words = nextLine();
    word = 0;
    return !words.isEmpty();
  }

  void endRecord() {
    if (word < words.size()) {
      throw error("the line has " + words.size() + " values, but the header describes " + word);
    }
  }

  /**
   * Fails unless only white space is left. Reading to the end also checks a gzip file's checksum.
   */
  void endFile() throws IOException {
    if (!nextLine().isEmpty()) {
      throw error("there is more data than the header declares");
    }
  }

  double number(Type type) throws IOException {
    return order == null ? textNumber() : binaryNumber(type);
  }

  /** Text keeps all its digits, even where the header says {@code float}. */
  private double textNumber() {
    if (word == words.size()) {
      throw error("the line has " + word + " values, but the header describes more");
    }
    String text = words.get(word++);
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException exception) {
      // C prints these, and exporters write them for the normals of degenerate faces.
      if (text.matches("(?i)[+-]?(nan|inf)")) {
        return Double.NaN;
      }
      throw error("\"" + text + "\" is not a number");
    }
  }

  private double binaryNumber(Type type) throws IOException {
    long bits = 0;
    for (int index = 0; index < type.bytes; index++) {
      long next = peek();
      if (next < 0) {
        throw error("the file ends in the middle of a record");
      }
      position++;
      bits = ByteOrder.BIG_ENDIAN.equals(order) ? bits << 8 | next : bits | next << (8 * index);
    }
    return switch (type) {
      case CHAR -> (byte) bits;
      case SHORT -> (short) bits;
      case INT -> (int) bits;
      case UCHAR, USHORT, UINT -> (double) bits;
      case FLOAT -> Float.intBitsToFloat((int) bits);
      case DOUBLE -> Double.longBitsToDouble(bits);
    };
  }

  /** A count or an index. */
  int wholeNumber(Type type) throws IOException {
    double value = number(type);
    if (!(value >= 0 && value <= Integer.MAX_VALUE && value == Math.rint(value))) {
      throw error(value + " is not a count or a vertex number");
    }
    return (int) value;
  }
}
