package dev.beltrami.mesh.internal.io;

import dev.beltrami.Notices;
import dev.beltrami.Work;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

/** GIFTI 1.0 in every encoding and order. Coordinates are as stored: no transform is applied. */
public final class GiftiFormat {
  private GiftiFormat() {}

  public static void read(InputStream stream, SurfaceFile file) throws IOException {
    byte[] bytes = XmlElement.load(stream, file.source);
    XmlElement root = XmlElement.parse(bytes, bytes.length, "", file.source);
    if (!root.name.equals("GIFTI")) {
      throw root.error("the XML begins with " + MeshInput.quote(root.name) + ", not GIFTI");
    }
    file.markCortical();
    List<XmlElement> points = new ArrayList<>();
    List<XmlElement> triangles = new ArrayList<>();
    for (XmlElement array : root.children("DataArray")) {
      String intent = array.attribute("Intent");
      if (intent.equals("NIFTI_INTENT_POINTSET")) {
        points.add(array);
      } else if (intent.equals("NIFTI_INTENT_TRIANGLE")) {
        triangles.add(array);
      } else if (file.wantsValues && intent.equals("NIFTI_INTENT_NODE_INDEX")) {
        file.list(rows(array, file));
      } else if (file.wantsValues) {
        file.add(name(array), width(array), rows(array, file));
      }
    }
    if (points.size() == 1 && triangles.size() == 1) {
      surface(points.get(0), triangles.get(0), file);
    } else if (!file.wantsValues) {
      throw points.isEmpty() && triangles.isEmpty()
          ? file.noSurface("GIFTI")
          : file.error(
              "a surface needs one array of points and one of triangles, and the file has %d and %d"
                  .formatted(points.size(), triangles.size()));
    }
  }

  private static void surface(XmlElement points, XmlElement triangles, SurfaceFile file)
      throws IOException {
    if (width(points) != 3 || width(triangles) != 3) {
      throw file.error("its points and its triangles need 3 columns each");
    }
    MeshBuilder mesh = file.surface();
    mesh.vertices(rows(points, file));
    double[] corners = rows(triangles, file);
    for (int corner = 0; corner < corners.length; corner++) {
      if (corner % 3 == 0) {
        mesh.face(3);
      }
      mesh.corner(mesh.vertexNumber(corners[corner], mesh.vertexCount()));
    }
  }

  /** FreeSurfer names an array by the whole path of the file that it came from. */
  private static String name(XmlElement array) {
    return array.grandchildren("MetaData", "MD").stream()
        .filter(entry -> entry.children("Name").stream().anyMatch(key -> key.text().equals("Name")))
        .flatMap(entry -> entry.children("Value").stream())
        .map(value -> value.text().replaceFirst("^\\.{0,2}/.*/", ""))
        .findFirst()
        .orElse("");
  }

  private static int width(XmlElement array) {
    int dimensions = array.count("Dimensionality", 1);
    int width = dimensions > 1 ? array.count("Dim1", 0) : 1;
    if (width == 0
        || array.count("Dim0", 0) == 0
        || dimensions > 6
        || IntStream.range(2, dimensions).anyMatch(axis -> array.count("Dim" + axis, 0) != 1)) {
      throw array.error("an array must be a list or a table, with a row for each vertex");
    }
    return width;
  }

  /** An array's numbers, row after row. */
  private static double[] rows(XmlElement array, SurfaceFile file) throws IOException {
    MeshInput.Type type =
        MeshInput.Type.named(array.attribute("DataType").replace("NIFTI_TYPE_", ""))
            .orElseThrow(
                () ->
                    array.error(
                        MeshInput.quote(array.attribute("DataType"))
                            + " is not a type of real numbers"));
    int height = array.count("Dim0", 0);
    int width = width(array);
    int count = array.requireRoom((double) height * width, type);
    boolean text = array.attribute("Encoding").endsWith("ASCII");
    double[] numbers =
        text
            ? array.child("Data").numbers(count)
            : array.numbers(count, bytes(array, count * type.bytes, file), type, order(array));
    if (width == 1 || height == 1 || !isColumnMajor(array)) {
      return numbers;
    }
    if (text
        && array.child("Data").text().lines().filter(line -> !line.isBlank()).count() == height) {
      Notices.post(
          file.source
              + ": an array claims ColumnMajorOrder, but its text has a line for each row. The lines were taken as rows, as nibabel takes them.");
      return numbers;
    }
    return IntStream.range(0, count)
        .mapToDouble(index -> numbers[index % width * height + index / width])
        .toArray();
  }

  private static boolean isColumnMajor(XmlElement array) {
    return switch (array.attribute("ArrayIndexingOrder")) {
      case "RowMajorOrder", "" -> false;
      case "ColumnMajorOrder" -> true;
      default -> throw array.error("ArrayIndexingOrder must be RowMajorOrder or ColumnMajorOrder");
    };
  }

  /** The names that begin with GIFTI_, here and in the encodings, are those of old nibabel. */
  private static ByteOrder order(XmlElement array) {
    return switch (array.attribute("Endian")) {
      case "LittleEndian", "GIFTI_ENDIAN_LITTLE" -> ByteOrder.LITTLE_ENDIAN;
      case "BigEndian", "GIFTI_ENDIAN_BIG" -> ByteOrder.BIG_ENDIAN;
      default -> throw array.error("Endian must be LittleEndian or BigEndian");
    };
  }

  /** One byte more than expected shows that there are too many. */
  private static byte[] bytes(XmlElement array, int expected, SurfaceFile file) {
    try {
      return switch (array.attribute("Encoding")) {
        case "Base64Binary", "GIFTI_ENCODING_B64BIN" ->
            array.child("Data").base64().readNBytes(expected + 1);
        case "GZipBase64Binary", "GIFTI_ENCODING_B64GZ" ->
            inflate(array.child("Data").base64().readAllBytes(), expected + 1);
        case "ExternalFileBinary", "GIFTI_ENCODING_EXTBIN" -> external(array, expected, file);
        default ->
            throw array.error(
                MeshInput.quote(array.attribute("Encoding")) + " is not an encoding of GIFTI");
      };
    } catch (IOException exception) {
      Work.checkInterrupt();
      throw array.error(
          "the array's data are damaged: "
              + Objects.requireNonNullElse(exception.getMessage(), "they end too soon"));
    }
  }

  /** Despite the encoding's name the data are zlib's, though some writers do use gzip. */
  private static byte[] inflate(byte[] packed, int most) throws IOException {
    InputStream raw = new ByteArrayInputStream(packed);
    try (InputStream data =
        packed.length > 0 && packed[0] == 0x1f
            ? new GZIPInputStream(raw)
            : new InflaterInputStream(raw)) {
      return data.readNBytes(most);
    }
  }

  /** The standard puts the data beside the XML, so a file cannot point to any other on the disk. */
  private static byte[] external(XmlElement array, int length, SurfaceFile file)
      throws IOException {
    String name = array.attribute("ExternalFileName").replaceFirst("^.*[/\\\\]", "");
    Path data;
    try {
      data = Path.of(file.source).resolveSibling(name);
    } catch (InvalidPathException exception) {
      throw array.error(MeshInput.quote(name) + " is not the name of a file");
    }
    if (!Files.isRegularFile(data)) {
      throw array.error(
          "the array's data should be in the file "
              + MeshInput.quote(name)
              + " of the same folder, and there is none");
    }
    try (InputStream input = Files.newInputStream(data)) {
      input.skipNBytes(array.count("ExternalFileOffset", 0));
      return input.readNBytes(length);
    }
  }
}
