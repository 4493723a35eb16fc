package dev.beltrami.saving.internal.zip;

import dev.beltrami.Memory;
import dev.beltrami.Work;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A vector or matrix in the one layout that saved models use: version 1 of .npy, little-endian
 * doubles or 32-bit integers, row after row. Arrays with the same content are equal.
 */
public final class NpyArray {
  private static final String MAGIC = "\u0093NUMPY\1\0";
  private static final Pattern HEADER =
      Pattern.compile(
          "\\{'descr': '<(f8|i4)', 'fortran_order': False, 'shape': \\((\\d{1,18}),(?: (\\d{1,18}))?\\), } *\n");

  /** So many entries are converted at a time. */
  private static final int CHUNK = 1 << 13;

  /** A {@code double[]} or an {@code int[]}. */
  public final Object values;

  public final int[] shape;

  public NpyArray(Object values, int... shape) {
    this.values = values;
    this.shape = shape;
  }

  private int size() {
    return Arrays.stream(shape).reduce(1, Math::multiplyExact);
  }

  private int entryBytes() {
    return values instanceof double[] ? Double.BYTES : Integer.BYTES;
  }

  void write(OutputStream out) throws IOException {
    String description =
        "{'descr': '<%s', 'fortran_order': False, 'shape': (%s,%s), }"
            .formatted(
                values instanceof double[] ? "f8" : "i4",
                shape[0],
                shape.length == 1 ? "" : " " + shape[1]);
    // The data begin at a multiple of 64 bytes.
    String header = description + " ".repeat(Math.floorMod(-11 - description.length(), 64)) + "\n";
    out.write(
        (MAGIC + (char) header.length() + '\0' + header).getBytes(StandardCharsets.ISO_8859_1));
    byte[] chunk = new byte[Math.min(CHUNK, size()) * entryBytes()];
    ByteBuffer buffer = ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN);
    for (int from = 0, count; from < size(); from += count) {
      Work.checkInterrupt();
      count = Math.min(CHUNK, size() - from);
      if (values instanceof double[] numbers) {
        buffer.asDoubleBuffer().put(numbers, from, count);
      } else {
        buffer.asIntBuffer().put((int[]) values, from, count);
      }
      out.write(chunk, 0, count * entryBytes());
    }
  }

  /**
   * Reads a stream to its end.
   *
   * @param reserve is told how many bytes the header declares, before they are allocated
   */
  static NpyArray read(InputStream in, String name, DoubleConsumer reserve) throws IOException {
    String start = text(in, MAGIC.length() + 2);
    Matcher header =
        HEADER.matcher(
            start.startsWith(MAGIC) && start.length() == MAGIC.length() + 2
                ? text(in, start.charAt(8) + 256 * start.charAt(9))
                : "");
    if (!header.matches()) {
      throw Unreadable.damaged(name + " is not a vector or matrix of doubles or 32-bit integers");
    }
    boolean isDouble = header.group(1).equals("f8");
    long rows = Long.parseLong(header.group(2));
    long columns = header.group(3) == null ? 1 : Long.parseLong(header.group(3));
    double size = (double) rows * columns;
    if (Math.max(size, (double) Math.max(rows, columns)) > Memory.LONGEST_ARRAY) {
      throw Unreadable.oversized(name + " declares more numbers than an array can hold");
    }
    reserve.accept(size * (isDouble ? Double.BYTES : Integer.BYTES));
    NpyArray array =
        new NpyArray(
            isDouble ? new double[(int) size] : new int[(int) size],
            header.group(3) == null
                ? new int[] {(int) rows}
                : new int[] {(int) rows, (int) columns});
    if (!array.fill(in) || in.read() >= 0) {
      throw Unreadable.damaged(name + " does not have the size that it declares");
    }
    return array;
  }

  private static String text(InputStream in, int length) throws IOException {
    return new String(in.readNBytes(length), StandardCharsets.ISO_8859_1);
  }

  /** False if the stream ends too soon. */
  private boolean fill(InputStream in) throws IOException {
    byte[] chunk = new byte[Math.min(CHUNK, size()) * entryBytes()];
    ByteBuffer buffer = ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN);
    for (int from = 0, count; from < size(); from += count) {
      Work.checkInterrupt();
      count = Math.min(CHUNK, size() - from);
      if (in.readNBytes(chunk, 0, count * entryBytes()) < count * entryBytes()) {
        return false;
      } else if (values instanceof double[] numbers) {
        buffer.asDoubleBuffer().get(numbers, from, count);
      } else {
        buffer.asIntBuffer().get((int[]) values, from, count);
      }
    }
    return true;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NpyArray array
        && Arrays.equals(shape, array.shape)
        && Objects.deepEquals(values, array.values);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(new Object[] {shape, values});
  }
}
