package dev.beltrami.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlyTest {
  private static final String HEADER =
      """
      ply
      format ascii 1.0
      comment a quadrilateral and a triangle
      element vertex 5
      property uchar red
      property float z
      property float x
      property double y
      element face 2
      property list uchar int vertex_indices
      end_header
      """;
  static final String TEXT =
      HEADER + "9 0 0 0\n9 0 2 0\n9 0 2 1\n9 0 0 1\n9 -1.5 0 0\n4 0 1 2 3\n3 0 1 4\n";
  static final Mesh EXPECTED =
      Mesh.of(
          new double[][] {{0, 0, 0}, {2, 0, 0}, {2, 1, 0}, {0, 1, 0}, {0, 0, -1.5}},
          new int[][] {{0, 1, 2}, {0, 2, 3}, {0, 1, 4}});

  @TempDir Path folder;

  private Mesh read(String name, byte[] content) throws IOException {
    return Mesh.read(Files.write(folder.resolve(name), content));
  }

  private Mesh read(String text) throws IOException {
    return read("mesh.ply", text.getBytes(StandardCharsets.UTF_8));
  }

  static byte[] binary(ByteOrder order) {
    byte[] header =
        HEADER
            .replace("ascii", "binary_" + order.toString().toLowerCase(Locale.ROOT))
            .getBytes(StandardCharsets.UTF_8);
    ByteBuffer bytes = ByteBuffer.allocate(header.length + 5 * 17 + 30).order(order).put(header);
    Arrays.stream(Shapes.vertices(EXPECTED))
        .forEach(
            at ->
                bytes
                    .put((byte) 200)
                    .putFloat((float) at[2])
                    .putFloat((float) at[0])
                    .putDouble(at[1]));
    bytes
        .put((byte) 4)
        .putInt(0)
        .putInt(1)
        .putInt(2)
        .putInt(3)
        .put((byte) 3)
        .putInt(0)
        .putInt(1)
        .putInt(4);
    return bytes.array();
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  @Test
  void everyFormOfOneFileGivesOneMesh() throws IOException {
    for (String text :
        List.of(
            TEXT,
            TEXT.strip(),
            TEXT.replace("\n", "\r\n"),
            TEXT.replace("\n", "\r"),
            TEXT.replace("\n", " \n\n").replace(" ", "\t"),
            "\uFEFF" + TEXT)) {
      assertThat(read(text)).isEqualTo(EXPECTED);
    }
    assertThat(read("little.PLY", binary(ByteOrder.LITTLE_ENDIAN))).isEqualTo(EXPECTED);
    assertThat(read("big.ply.gz", gzip(binary(ByteOrder.BIG_ENDIAN)))).isEqualTo(EXPECTED);
    assertThat(read("unpacked.ply.gz", TEXT.getBytes(StandardCharsets.UTF_8))).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "9 0 2 1|9 0 2,5 1|line 14: \"2,5\" is not a number",
        "9 0 2 1|9 0 2|line 14: the line has 3 values",
        "9 0 2 1|9 0 2 1 7|line 14: the line has 5 values",
        "9 0 2 1|9 0 nan 1|line 14: a vertex has the coordinate NaN",
        "3 0 1 4|3 0 1 5|line 18: a face names vertex 5",
        "3 0 1 4|2 0 1|line 18: a face has 2 vertices",
        "face 2|face 900000000|ends after 2 of the 900000000 face records",
        "face 2|face 9000000000|line 9: the element \"face\" counts a billion",
        "face 2|face two|line 9: \"element face two\" should give",
        "face 2|face 1|line 18: there is more data",
        "float x|float w|properties x, y and z",
        "element face|element edge|a point cloud is not a mesh",
        "uchar red|byte red|line 5: \"byte\" is not a PLY type",
        "ply|solid|does not begin with \"ply\""
      })
  void aBrokenFileIsRefusedWithItsLineAndTheCause(String good, String bad, String message) {
    assertThatThrownBy(() -> read(TEXT.replace(good, bad)))
        .isInstanceOf(BeltramiException.class)
        .hasMessageContainingAll("mesh.ply", message);
  }

  @Test
  void aStrayLineOfTheHeaderIsAComment() throws IOException {
    List<String> notices = new ArrayList<>();
    try (Notices.Subscription unused = Notices.listen(notices::add)) {
      assertThat(read(TEXT.replace("comment a", "Created by a"))).isEqualTo(EXPECTED);
    }
    assertThat(notices.get(0)).contains("line 3: \"Created by");
  }

  @Test
  void aStripKeepsItsOrientation() throws IOException {
    String strips = TEXT.replace("face 2", "tristrips 1").replace("list uchar", "list int");
    assertThat(read(strips.replace("4 0 1 2 3\n3 0 1 4", "7 0 1 2 4 0 1 -1")).cells())
        .containsExactly(0, 1, 2, 2, 1, 4, 2, 4, 0, 0, 4, 1);
  }

  @Test
  void missingFilesAndUnknownFormatsAreNamed() {
    assertThatThrownBy(() -> Mesh.read(folder.resolve("absent.ply")))
        .hasMessageContainingAll("There is no file", "absent.ply");
    assertThatThrownBy(() -> read("mesh.xyz", new byte[0]))
        .hasMessageContainingAll("mesh.xyz", "ply");
  }
}
