package dev.beltrami.data.internal.netcdf;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import dev.beltrami.Work;
import dev.beltrami.data.internal.io.NumberType;
import dev.beltrami.data.internal.io.Slab;
import dev.beltrami.data.internal.io.Source;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** NetCDF's classic formats: CDF-1, CDF-2 (64-bit offsets) and CDF-5 (64-bit data). */
final class ClassicFile {
  private static final int DIMENSIONS = 10;
  private static final int VARIABLES = 11;
  private static final int ATTRIBUTES = 12;
  private static final int MOST_DIMENSIONS = 1024;

  /** By the code in the file, less one. Characters are the second. */
  private static final List<NumberType> TYPES =
      List.of(
          NumberType.INT8,
          NumberType.UINT8,
          NumberType.INT16,
          NumberType.INT32,
          NumberType.FLOAT32,
          NumberType.FLOAT64,
          NumberType.UINT8,
          NumberType.UINT16,
          NumberType.UINT32,
          NumberType.INT64,
          NumberType.UINT64);

  private static final int CHARACTERS = 2;

  /** The length 0 marks the dimension of the records. */
  private record Extent(String name, int length) {}

  private record Entry(
      String name,
      List<Extent> dimensions,
      Map<String, Variable.Attribute> attributes,
      int code,
      long begin) {
    NumberType type() {
      return TYPES.get(code - 1);
    }

    boolean inRecords() {
      return !dimensions.isEmpty() && dimensions.get(0).length == 0;
    }

    int[] shape(int records) {
      return dimensions.stream()
          .mapToInt(dimension -> dimension.length == 0 ? records : dimension.length)
          .toArray();
    }

    /** Of one record, or of the whole if there are none. */
    double bytes() {
      return Slab.cells(shape(1)) * type().bytes;
    }
  }

  private final Source source;
  private final InputStream input;
  private long position;
  private int version;

  private ClassicFile(Source source, InputStream input) {
    this.source = source;
    this.input = input;
  }

  static Contents contents(Source source) throws IOException {
    try (InputStream input = new BufferedInputStream(Files.newInputStream(source.path))) {
      return new ClassicFile(source, input).header();
    }
  }

  private Contents header() throws IOException {
    version = bytes(4).get(3);
    if (version != 1 && version != 2 && version != 5) {
      throw damaged("the version " + version);
    }
    long records = integer(version == 5);
    List<Extent> dimensions = new ArrayList<>();
    for (int left = list(DIMENSIONS); left > 0; left--) {
      dimensions.add(new Extent(name(), count()));
    }
    attributes();
    List<Entry> entries = new ArrayList<>();
    for (int left = list(VARIABLES); left > 0; left--) {
      entries.add(entry(dimensions));
    }
    // Each variable's part of a record is padded to four bytes, unless it is the only one.
    List<Entry> inRecords = entries.stream().filter(Entry::inRecords).toList();
    double recordBytes =
        inRecords.stream()
            .mapToDouble(
                entry -> inRecords.size() == 1 ? entry.bytes() : 4 * Math.ceil(entry.bytes() / 4))
            .sum();
    if (records == -1) {
      // A file that was written as a stream does not say how many records it has.
      records =
          inRecords.isEmpty() ? 0 : (long) ((source.size() - inRecords.get(0).begin) / recordBytes);
    }
    if (records < 0 || records > Memory.LONGEST_ARRAY) {
      throw damaged(records + " records");
    }
    List<Variable> variables = new ArrayList<>();
    List<TextVariable> texts = new ArrayList<>();
    for (Entry entry : entries) {
      requireWhole(entry, records, recordBytes);
      Variable variable = variable(entry, (int) records, (long) recordBytes);
      if (entry.code == CHARACTERS) {
        texts.add(TextVariable.ofCharacters(variable));
      } else {
        variables.add(variable);
      }
    }
    return new Contents(variables, texts, Map.of());
  }

  private void requireWhole(Entry entry, long records, double recordBytes) {
    if (entry.begin < position) {
      throw damaged("the data of " + entry.name + " inside itself");
    }
    double end =
        entry.begin + entry.bytes() + (entry.inRecords() ? (records - 1) * recordBytes : 0);
    if (end > source.size() && !(entry.inRecords() && records == 0)) {
      throw source.error(
          String.format(
              Locale.ROOT,
              "the file has %d bytes, but by its header the variable %s ends at byte %.0f. If a download was cut short, fetch it again.",
              source.size(),
              entry.name,
              end));
    }
  }

  private Variable variable(Entry entry, int records, long recordBytes) {
    int[] shape = entry.shape(records);
    long[] strides = Slab.strides(shape, entry.type().bytes);
    if (entry.inRecords()) {
      strides[0] = recordBytes;
    }
    Path path = source.path;
    return new Variable(
        source,
        entry.name,
        entry.dimensions.stream().map(Extent::name).toList(),
        shape,
        entry.type(),
        entry.attributes,
        (box, target) -> {
          try (FileChannel channel = FileChannel.open(path)) {
            box.copy(
                Slab.inFile(channel, entry.begin, entry.type(), ByteOrder.BIG_ENDIAN),
                new int[shape.length],
                strides,
                target,
                box);
          }
        });
  }

  private Entry entry(List<Extent> known) throws IOException {
    String name = name();
    int rank = count();
    if (rank > MOST_DIMENSIONS) {
      throw damaged(rank + " dimensions for " + name);
    }
    List<Extent> dimensions = new ArrayList<>();
    for (int axis = 0; axis < rank; axis++) {
      int index = count();
      if (index >= known.size() || (axis > 0 && known.get(index).length == 0)) {
        throw damaged("an impossible dimension for " + name);
      }
      dimensions.add(known.get(index));
    }
    Map<String, Variable.Attribute> attributes = attributes();
    int code = typeCode();
    bytes(
        version == 5
            ? 8
            : 4); // The size, which overflows in large files and follows from the shape.
    return new Entry(name, dimensions, attributes, code, integer(version > 1));
  }

  private Map<String, Variable.Attribute> attributes() throws IOException {
    Map<String, Variable.Attribute> attributes = new HashMap<>();
    for (int left = list(ATTRIBUTES); left > 0; left--) {
      String name = name();
      int code = typeCode();
      NumberType type = TYPES.get(code - 1);
      ByteBuffer content = bytes((long) count() * type.bytes);
      if (Variable.ATTRIBUTES.contains(name)) {
        attributes.put(
            name,
            code == CHARACTERS
                ? Variable.Attribute.of(TextVariable.decode(content))
                : Variable.Attribute.of(type, content));
      }
    }
    return attributes;
  }

  private int list(int expected) throws IOException {
    long tag = integer(false);
    int length = count();
    if (tag != expected && !(tag == 0 && length == 0)) {
      throw damaged("the tag " + tag + " in place of " + expected);
    }
    return length;
  }

  private int typeCode() throws IOException {
    int code = bytes(4).getInt();
    if (code < 1 || code > TYPES.size()) {
      throw damaged("the unknown type " + code);
    }
    return code;
  }

  private String name() throws IOException {
    int length = count();
    if (length == 0) {
      throw damaged("an empty name");
    }
    return StandardCharsets.UTF_8.decode(bytes(length)).toString();
  }

  private int count() throws IOException {
    long count = integer(version == 5);
    if (count < 0 || count > Memory.LONGEST_ARRAY) {
      throw damaged("the count " + count);
    }
    return (int) count;
  }

  private long integer(boolean wide) throws IOException {
    return wide ? bytes(8).getLong() : bytes(4).getInt();
  }

  /** Passes the padding to four bytes too. */
  private ByteBuffer bytes(long length) throws IOException {
    Work.checkInterrupt();
    long padded = (length + 3) / 4 * 4;
    if (padded > source.size() - position) {
      throw source.error(
          "the file ends within its NetCDF header. If a download was cut short, fetch it again.");
    } else if (padded > 1 << 26) {
      throw damaged("an entry of " + length + " bytes");
    }
    position += padded;
    return ByteBuffer.wrap(input.readNBytes((int) padded), 0, (int) length);
  }

  private BeltramiException damaged(String found) {
    return source.error(
        "the NetCDF header is damaged: before byte " + position + " it has " + found + ".");
  }
}
