package dev.beltrami.mesh.internal.io;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;

/** Decodes the arrays of a VTK XML file: as text, inline or appended, and compressed or not. */
final class XmlVtkArrays {
  private static final String APPENDED = "AppendedData";

  final XmlElement root;
  private final byte[] bytes;
  private final String source;
  private final ByteOrder order;

  /** Where the appended data begin, after an underscore. They are not XML. */
  private final int appended;

  XmlVtkArrays(byte[] bytes, String source) throws IOException {
    this.bytes = bytes;
    this.source = source;
    appended = after("_", after(">", after("<" + APPENDED, 0)));
    root = XmlElement.parse(bytes, appended, APPENDED, source);
    if (!root.name.equals("VTKFile")) {
      throw root.error("the XML begins with " + MeshInput.quote(root.name) + ", not VTKFile");
    }
    order =
        root.attribute("byte_order").equals("BigEndian")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
  }

  /** The place after the next marker, or the end. */
  private int after(String marker, int start) {
    byte[] wanted = marker.getBytes(StandardCharsets.US_ASCII);
    for (int at = start; at <= bytes.length - wanted.length; at++) {
      if (bytes[at] == wanted[0]
          && Arrays.equals(bytes, at, at + wanted.length, wanted, 0, wanted.length)) {
        return at + wanted.length;
      }
    }
    return bytes.length;
  }

  /** The numbers of a DataArray, of which there must be so many. */
  double[] read(XmlElement array, double size) throws IOException {
    MeshInput.Type type =
        MeshInput.Type.named(array.attribute("type"))
            .orElseThrow(
                () ->
                    array.error(
                        MeshInput.quote(array.attribute("type"))
                            + " is not a VTK type of numbers"));
    int count = array.requireRoom(size, type);
    String format = array.attribute("format");
    if (format.equals("ascii") || format.isEmpty()) {
      return array.numbers(count);
    } else if (!format.equals("binary") && !format.equals("appended")) {
      throw array.error(
          "the format must be ascii, binary or appended, not " + MeshInput.quote(format));
    }
    try (InputStream data =
        format.equals("binary") ? array.base64() : appendedAt(array.count("offset", 0))) {
      return array.numbers(count, unpack(data, count * type.bytes), type, order);
    } catch (IOException exception) {
      throw array.error("the array's data are damaged: " + exception.getMessage());
    }
  }

  private InputStream appendedAt(int offset) {
    int start = (int) Math.min(bytes.length, (long) appended + offset);
    return root.child(APPENDED).attribute("encoding").equals("base64")
        ? new Base64Input(bytes, start)
        : new ByteArrayInputStream(bytes, start, bytes.length - start);
  }

  /**
   * Plain data follow their length. Compressed data follow the number of blocks, the lengths of a
   * full block and of the last, and the packed length of each. No more is unpacked than shows that
   * the expected length is wrong.
   */
  private byte[] unpack(InputStream data, int expected) throws IOException {
    String compressor = root.attribute("compressor");
    if (compressor.isEmpty()) {
      return data.readNBytes(Math.min(expected + 1, length(data)));
    } else if (!compressor.equals("vtkZLibDataCompressor")) {
      throw new BeltramiException(
          source
              + ": the data are packed by "
              + MeshInput.quote(compressor)
              + ", and only zlib is read. "
              + Conversions.vtkSurface(source));
    }
    int blocks = length(data);
    length(data);
    length(data);
    IntStream.Builder lengths = IntStream.builder();
    for (int block = 0; block < blocks; block++) {
      lengths.add(length(data));
    }
    ByteArrayOutputStream unpacked = new ByteArrayOutputStream();
    for (int length : lengths.build().toArray()) {
      Work.checkInterrupt();
      try (InputStream block =
          new InflaterInputStream(new ByteArrayInputStream(data.readNBytes(length)))) {
        unpacked.writeBytes(block.readNBytes(expected + 1 - unpacked.size()));
      }
    }
    return unpacked.toByteArray();
  }

  private int length(InputStream data) throws IOException {
    int size = root.attribute("header_type").endsWith("64") ? 8 : 4;
    ByteBuffer word = ByteBuffer.wrap(data.readNBytes(size)).order(order);
    long length = word.limit() < size ? -1 : size == 8 ? word.getLong() : word.getInt();
    if (length < 0 || length > Integer.MAX_VALUE) {
      throw new IOException("their header is cut short, or declares more than 2 GB");
    }
    return (int) length;
  }
}
