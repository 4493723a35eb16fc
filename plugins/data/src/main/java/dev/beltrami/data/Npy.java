package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import dev.beltrami.Work;
import dev.beltrami.data.internal.io.NumberType;
import dev.beltrami.data.internal.io.Signatures;
import dev.beltrami.data.internal.io.Slab;
import dev.beltrami.data.internal.io.Source;
import dev.beltrami.data.internal.io.Targets;
import java.io.DataOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** NumPy's .npy format. Versions 1 to 3 are read, and version 1 is written. */
final class Npy {
  private static final String MAGIC = "\u0093NUMPY";
  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?)([biuf])(\\d)['\"]");
  private static final Pattern ORDER =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile(
          "['\"]shape['\"]\\s*:\\s*\\(((?:\\s*\\d{1,18}+L?\\s*(?:,|(?=\\)))){0,64})\\s*\\)");

  private Npy() {}

  static NumpyArray read(Source source) {
    String beginning = source.beginning();
    if (!beginning.startsWith(MAGIC) || beginning.length() < 12) {
      throw source.error(Signatures.explain(beginning).orElse("this is not a NumPy .npy file."));
    }
    int version = beginning.charAt(6);
    if (version < 1 || version > 3) {
      throw source.error(
          "this is version " + version + " of .npy, and only versions 1 to 3 can be read.");
    }
    ByteBuffer bytes =
        ByteBuffer.wrap(beginning.getBytes(StandardCharsets.ISO_8859_1))
            .order(ByteOrder.LITTLE_ENDIAN);
    long begin =
        version == 1
            ? 10 + Short.toUnsignedLong(bytes.getShort(8))
            : 12 + Integer.toUnsignedLong(bytes.getInt(8));
    String header = beginning.substring(0, (int) Math.min(begin, beginning.length()));
    Matcher order = ORDER.matcher(header);
    Matcher lengths = SHAPE.matcher(header);
    if (!order.find() || !lengths.find()) {
      throw source.error("the header of this .npy file is damaged: it gives no order or no shape.");
    }
    Matcher described = TYPE.matcher(header);
    NumberType type =
        (described.find()
                ? type(described.group(2).charAt(0), Integer.parseInt(described.group(3)))
                : Optional.<NumberType>empty())
            .orElseThrow(
                () ->
                    source.error(
                        "the array holds no plain integers, floats or booleans. In NumPy, save array.astype(float). Save the real and imaginary parts of complex numbers in separate files."));
    long[] claimed =
        Pattern.compile("\\d+")
            .matcher(lengths.group(1))
            .results()
            .mapToLong(length -> Long.parseLong(length.group()))
            .toArray();
    double size =
        begin
            + Arrays.stream(claimed)
                .asDoubleStream()
                .reduce(type.bytes, (first, second) -> first * second);
    if (size != source.size()
        || Arrays.stream(claimed).anyMatch(length -> length > Memory.LONGEST_ARRAY)) {
      throw source.error(
          String.format(
              Locale.ROOT,
              "an array of shape %s takes %.0f bytes, and the file has %d.%s",
              Arrays.toString(claimed),
              size,
              source.size(),
              size == source.size()
                  ? " But no dimension may be longer than 2.1e9."
                  : " If a download was cut short, fetch it again."));
    }
    int[] shape = Arrays.stream(claimed).mapToInt(Math::toIntExact).toArray();
    // values() hands out a copy.
    Memory.require(16 * Slab.cells(shape), source.toString(), "Save a part of it");
    double[] values =
        new double[Memory.forDoubles(Slab.cells(shape), source.toString(), "Save a part of it")];
    boolean fortran = order.group(1).equals("True");
    source.read(
        () -> {
          try (FileChannel channel = FileChannel.open(source.path)) {
            Slab.Cells cells =
                Slab.inFile(
                    channel,
                    begin,
                    type,
                    described.group(1).equals(">")
                        ? ByteOrder.BIG_ENDIAN
                        : ByteOrder.LITTLE_ENDIAN);
            long[] strides = Slab.strides(shape, 1);
            for (int cell = 0; cell < values.length; cell++) {
              values[fortran ? transposed(cell, shape, strides) : cell] =
                  cells.at((long) cell * type.bytes);
            }
          }
          return values;
        });
    if (!type.isFloating() && Arrays.stream(values).anyMatch(value -> Math.abs(value) >= 0x1p53)) {
      source.notice("its integers from 2^53 on were rounded to doubles.");
    }
    return new NumpyArray(shape, values);
  }

  private static Optional<NumberType> type(char kind, int bytes) {
    return kind == 'f' ? NumberType.floating(bytes) : NumberType.integer(bytes, kind == 'i');
  }

  /** The place of a cell that was counted with the first index running fastest. */
  private static int transposed(int cell, int[] shape, long[] strides) {
    long place = 0;
    int rest = cell;
    for (int axis = 0; axis < shape.length; axis++) {
      place += rest % shape[axis] * strides[axis];
      rest /= shape[axis];
    }
    return (int) place;
  }

  /** The values are those of the pieces in turn. The pieces have one length. */
  static void write(Path file, List<double[]> pieces, int... shape) {
    Targets.ending(file, "An array", List.of("npy"));
    for (int row = 0; row < pieces.size(); row++) {
      if (pieces.get(row).length != pieces.get(0).length) {
        throw new BeltramiException(
            "Row %d has %d values, and row 0 has %d. The rows of an array must have the same length."
                .formatted(row, pieces.get(row).length, pieces.get(0).length));
      }
    }
    String description =
        "{'descr': '<f8', 'fortran_order': False, 'shape': ("
            + Arrays.stream(shape).mapToObj(length -> length + ",").collect(Collectors.joining(" "))
            + ")}";
    // The data begin at a multiple of 64 bytes.
    String header = description + " ".repeat(Math.floorMod(-11 - description.length(), 64)) + "\n";
    Targets.write(
        file,
        stream -> {
          DataOutputStream out = new DataOutputStream(stream);
          out.writeBytes(MAGIC + "\1\0");
          out.writeShort(Short.reverseBytes((short) header.length()));
          out.writeBytes(header);
          for (double[] piece : pieces) {
            Work.checkInterrupt();
            for (double value : piece) {
              out.writeLong(Long.reverseBytes(Double.doubleToRawLongBits(value)));
            }
          }
        });
  }
}
