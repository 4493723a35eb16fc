package dev.beltrami.mesh.internal.io;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Memory;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the lines, words and binary numbers of a mesh file, and knows where it is. */
final class MeshInput {
  private static final int LONGEST_LINE = 1 << 20;

  private static final int MOST_NUMBERS = 800_000_000;

  /** The bytes of UTF-8's byte-order mark, one character each. */
  private static final String BYTE_ORDER_MARK = "\u00ef\u00bb\u00bf";

  private final InputStream input;
  private final String source;
  private final byte[] buffer = new byte[1 << 16];

  /** For text in UTF-16 or UTF-32. All other text is read a byte to a character. */
  private final @Nullable Reader wide;

  private int position;
  private int limit;
  private long consumed;
  private long line;
  private boolean withinLine;
  private @Nullable ByteOrder order;
  private boolean comments;
  private List<String> words = List.of();
  private int word;

  enum Type {
    INT8(1),
    UINT8(1),
    INT16(2),
    UINT16(2),
    INT32(4),
    UINT32(4),
    INT64(8),
    UINT64(8),
    FLOAT32(4),
    FLOAT64(8);

    final int bytes;

    Type(int bytes) {
      this.bytes = bytes;
    }

    /** By a name such as uint8, in any case. */
    static Optional<Type> named(String name) {
      return Arrays.stream(values()).filter(type -> type.name().equalsIgnoreCase(name)).findFirst();
    }
  }

  private MeshInput(InputStream input, String source, @Nullable Charset encoding) {
    this.input = input;
    this.source = source;
    wide = encoding == null ? null : new InputStreamReader(input, encoding);
  }

  /** For a file that begins with text, in any encoding. */
  static MeshInput text(InputStream stream, String source) throws IOException {
    InputStream input = new BufferedInputStream(stream);
    MeshInput text =
        new MeshInput(input, source, InputFiles.wideEncoding(beginning(input)).orElse(null));
    if (text.peek() >= 0
        && new String(text.buffer, 0, 3, StandardCharsets.ISO_8859_1).equals(BYTE_ORDER_MARK)) {
      text.position = 3;
    }
    return text;
  }

  static MeshInput binary(InputStream stream, String source, ByteOrder order) {
    MeshInput input = new MeshInput(stream, source, null);
    input.useBinary(order);
    return input;
  }

  /** For a piece of a file's text, which begins in this line. */
  static MeshInput excerpt(byte[] text, String source, int firstLine) {
    MeshInput input = new MeshInput(new ByteArrayInputStream(text), source, null);
    input.line = firstLine - 1L;
    return input;
  }

  /** For errors that belong to no one place in the file. */
  static MeshInput wholeFile(String source) {
    return excerpt(new byte[0], source, 0);
  }

  /** Looks ahead in a stream that supports marks. */
  static byte[] beginning(InputStream input) throws IOException {
    input.mark(1024);
    byte[] beginning = input.readNBytes(1024);
    input.reset();
    return beginning;
  }

  BeltramiException error(String cause) {
    return new BeltramiException(place() + ": " + cause + ".");
  }

  String place() {
    return line < 0
        ? source
        : source
            + (order == null ? ", line " + Math.max(1, line) : ", byte " + (consumed + position));
  }

  /** A user's words as a message shows them. */
  static String quote(String text) {
    String decoded = decode(text).replaceAll("\\p{Cc}", "?");
    return "\"" + (decoded.length() > 60 ? decoded.substring(0, 60) + "…" : decoded) + "\"";
  }

  /** A word that was read a byte to a character, as UTF-8 if it is that. */
  static String decode(String word) {
    String decoded = new String(word.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
    return decoded.contains("\ufffd") || word.chars().anyMatch(letter -> letter > 255)
        ? word
        : decoded;
  }

  void useBinary(ByteOrder byteOrder) {
    if (wide != null) {
      throw error(
          "the file claims to be binary, and was saved as text, which destroys its numbers");
    }
    order = byteOrder;
  }

  boolean isBinary() {
    return order != null;
  }

  /** From now on # begins a comment, and a backslash at the end of a line continues it. */
  MeshInput withComments() {
    comments = true;
    return this;
  }

  private int peek() throws IOException {
    if (position == limit) {
      Work.checkInterrupt();
      consumed += limit;
      position = 0;
      limit = wide == null ? input.readNBytes(buffer, 0, buffer.length) : narrow(wide);
    }
    return position < limit ? buffer[position] & 0xff : -1;
  }

  /** Fills the buffer with UTF-8, which takes up to three bytes for a character. */
  private int narrow(Reader reader) throws IOException {
    char[] characters = new char[buffer.length / 3];
    int count = Math.max(0, reader.read(characters));
    byte[] bytes =
        new String(characters, 0, count).replace('\ufeff', ' ').getBytes(StandardCharsets.UTF_8);
    System.arraycopy(bytes, 0, buffer, 0, bytes.length);
    return bytes.length;
  }

  /** The words of the next line that has any, or none at the end of the file. */
  List<String> nextLine() throws IOException {
    List<String> found = new ArrayList<>();
    boolean continued = false;
    while ((continued || found.isEmpty()) && peek() >= 0) {
      int before = found.size();
      readWords(found);
      continued = comments && found.size() > before && found.get(found.size() - 1).endsWith("\\");
      if (continued) {
        String last = found.remove(found.size() - 1);
        if (last.length() > 1) {
          found.add(last.substring(0, last.length() - 1));
        }
      }
      if (found.size() > LONGEST_LINE) {
        throw error("the line is continued past " + LONGEST_LINE + " words");
      }
    }
    return found;
  }

  /** The words from here to the end of the line, which may be none. */
  List<String> restOfLine() throws IOException {
    List<String> found = new ArrayList<>();
    readWords(found);
    return found;
  }

  /** The next word on any line, however long that is. It is empty at the end of the file. */
  String nextWord() throws IOException {
    StringBuilder text = new StringBuilder();
    for (int next = peek(); next > ' ' || (next >= 0 && text.isEmpty()); next = peek()) {
      position++;
      line += withinLine ? 0 : 1;
      withinLine = next != '\n' && (next != '\r' || peek() == '\n');
      if (next > ' ' && text.append((char) next).length() > LONGEST_LINE) {
        throw error("a word is longer than " + LONGEST_LINE + " characters");
      }
    }
    return text.toString();
  }

  /** The next number, in a format whose line breaks mean nothing. */
  double nextNumber(Type type) throws IOException {
    if (order != null) {
      return binaryNumber(type);
    }
    String next = nextWord();
    if (next.isEmpty()) {
      throw error("there are fewer numbers than the header declares");
    }
    return parse(next);
  }

  /** So many of {@link #nextNumber}. The array grows with the data that are really there. */
  double[] nextNumbers(Type type, double count) throws IOException {
    int length = requireRoom(count);
    double[] numbers = new double[Math.min(length, 1 << 12)];
    for (int index = 0; index < length; index++) {
      if (index == numbers.length) {
        numbers = Arrays.copyOf(numbers, (int) Math.min(length, 4L * index));
      }
      numbers[index] = nextNumber(type);
    }
    return numbers;
  }

  /** Refuses an array that is past the limit or the heap, before any of it is read. */
  int requireRoom(double count) {
    if (count > MOST_NUMBERS) {
      throw error(
          "an array declares " + Numbers.brief(count) + " numbers, and the limit is 800 million");
    }
    Memory.require(
        16 * count, place() + ": an array of " + (long) count + " numbers", MeshBuilder.CURE);
    return (int) count;
  }

  boolean atEnd() throws IOException {
    return peek() < 0;
  }

  /** Reads what is left, which checks a gzip file's checksum. */
  void skipRest() throws IOException {
    while (peek() >= 0) {
      position = limit;
    }
  }

  private void readWords(List<String> found) throws IOException {
    line += withinLine ? 0 : 1;
    withinLine = false;
    StringBuilder text = new StringBuilder();
    boolean inComment = false;
    for (int length = 0; length <= LONGEST_LINE; length++) {
      int next = peek();
      position += next < 0 ? 0 : 1;
      inComment |= comments && next == '#';
      if (next > ' ' && !inComment) {
        text.append((char) next);
      } else if (text.length() > 0) {
        found.add(text.toString());
        text.setLength(0);
      }
      if (next < 0 || next == '\n' || (next == '\r' && peek() != '\n')) {
        return;
      }
    }
    throw error("the line is longer than " + LONGEST_LINE + " characters");
  }

  /** Passes everything, text or not, up to the end of the line that has the marker. */
  void skipPast(String marker) throws IOException {
    for (int matched = 0, previous = 0; matched < marker.length(); position++) {
      int next = peek();
      if (next < 0) {
        throw error("the file ends before " + quote(marker));
      }
      matched = next == marker.charAt(matched) ? matched + 1 : next == marker.charAt(0) ? 1 : 0;
      line += next == '\r' || (next == '\n' && previous != '\r') ? 1 : 0;
      previous = next;
    }
    readWords(new ArrayList<>());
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

  /** Begins a record that a header has promised. */
  void beginRecord(int index, int count, String kind) throws IOException {
    if (!beginRecord()) {
      throw error(
          "the file ends after "
              + index
              + " of the "
              + count
              + " "
              + kind
              + " records that its header declares");
    }
  }

  /** The words that are left of a record of text. */
  int remaining() {
    return words.size() - word;
  }

  void endRecord() {
    if (order == null && remaining() > 0) {
      throw error("the line has " + words.size() + " values, but should have " + word);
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

  String word() {
    if (remaining() == 0) {
      throw error("the line has " + word + " values, but should have more");
    }
    return words.get(word++);
  }

  /** Text keeps all its digits, whatever the type. */
  double number(Type type) throws IOException {
    return order == null ? parse(word()) : binaryNumber(type);
  }

  double parse(String text) {
    try {
      // Java would take 1f and 1d for numbers.
      if (!Character.isLetter(text.charAt(text.length() - 1))) {
        return Double.parseDouble(text);
      }
    } catch (NumberFormatException exception) {
      // One of the spellings below, or an error.
    }
    // C prints these, and exporters write them for the normals of degenerate faces.
    if (text.matches("(?i)[+-]?(nan(\\(\\w*\\))?|inf(inity)?|1\\.#[a-z]+0*(e\\+0+)?)")) {
      return Double.NaN;
    }
    throw error(
        quote(text)
            + " is not a number"
            + (text.matches("-?\\d+,\\d+.*") ? "; export the mesh again with decimal points" : ""));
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
      case INT8 -> (byte) bits;
      case INT16 -> (short) bits;
      case INT32 -> (int) bits;
      case UINT8, UINT16, UINT32, INT64 -> (double) bits;
      case UINT64 -> (double) bits + (bits < 0 ? 0x1p64 : 0);
      case FLOAT32 -> Float.intBitsToFloat((int) bits);
      case FLOAT64 -> Double.longBitsToDouble(bits);
    };
  }

  Vector3 vector(Type type) throws IOException {
    return new Vector3(number(type), number(type), number(type));
  }

  /** A count or an index. */
  int wholeNumber(Type type) throws IOException {
    return whole(number(type));
  }

  int whole(double value) {
    if (!(value >= 0 && value <= Integer.MAX_VALUE && value == Math.rint(value))) {
      throw error(Numbers.brief(value) + " is not a count or a vertex number");
    }
    return (int) value;
  }

  Vector3 finite(Vector3 position) {
    for (double coordinate : new double[] {position.x(), position.y(), position.z()}) {
      if (!Double.isFinite(coordinate)) {
        throw error("a vertex has the coordinate " + coordinate);
      }
    }
    return position;
  }
}
