package dev.beltrami.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.beltrami.Notices;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VertexValuesTest {
  /**
   * A vertex in no face, a triangle, a square, and another vertex in no face. The tag is 10 + i.
   */
  private static final String PARTS =
      """
      ply
      format ascii 1.0
      element vertex 9
      property float x
      property float y
      property list uchar int near
      property float z
      property int tag
      property float größe
      element face 2
      property list uchar int vertex_indices
      property int part
      end_header
      9 9 0 9 10 1
      5 0 1 7 0 11 nan
      0 0 0 0 12 2
      6 0 0 0 13 -99.9
      1 0 0 0 14 4
      1 1 0 0 15 inf
      5 1 0 0 16 0
      0 1 0 0 17 8
      8 8 0 8 18 1
      3 1 3 6 0
      4 2 4 5 7 1
      """;

  @TempDir Path folder;

  private Path parts() throws IOException {
    return Files.writeString(folder.resolve("parts.ply"), PARTS);
  }

  private Path curv(double... values) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate(15 + 4 * values.length)
            .put(new byte[] {-1, -1, -1})
            .putInt(values.length)
            .putInt(0)
            .putInt(1);
    Arrays.stream(values).forEach(value -> bytes.putFloat((float) value));
    return Files.write(folder.resolve("lh.curv"), bytes.array());
  }

  @Test
  void valuesStayWithTheirVerticesInEveryComponent() throws IOException {
    Path file = parts();
    Mesh whole = Mesh.read(file);
    assertThat(VertexValues.read(file, whole).names()).containsExactly("tag", "größe");
    Mesh square = whole.largestComponent().lumpedMass().oriented();
    VertexValues tags = VertexValues.read(file, square).select("tag");
    assertThat(tags.values()).containsExactly(12, 14, 15, 17);
    assertThat(square.positions(tags.points())).containsExactly(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0);
    assertThat(
            VertexValues.read(file, whole.components().get(1).largestComponent())
                .select("tag")
                .values())
        .containsExactly(11, 13, 16);
    assertThat(VertexValues.read(curv(1, 2, 3, 4), square).values()).containsExactly(1, 2, 3, 4);
    assertThatThrownBy(() -> VertexValues.read(curv(new double[10]), square))
        .hasMessageContainingAll("values for 10 vertices", "has 4, cut from 9");
  }

  @Test
  void missingValuesAndVerticesInNoFaceAreLeftOutWithOneNotice() throws IOException {
    Mesh mesh = Mesh.read(parts());
    VertexValues all = VertexValues.read(parts(), mesh);
    VertexValues sizes = all.select("größe").missing(-99.9, 0);
    assertThat(
            Notices.collect(
                () -> assertThat(sizes.points().size()).isEqualTo(sizes.values().length)))
        .containsExactly(
            "parts.ply: left out 6 of 9 vertices, which have no value or are in no face.");
    assertThat(sizes.vertexNumbers()).containsExactly(2, 4, 7);
    assertThat(sizes.atVertices()).startsWith(1).hasSize(9);
    assertThat(sizes.atVertices()[3]).isNaN();
    assertThat(all.select("größe", "tag").where(value -> value > 2).vectors())
        .isDeepEqualTo(new double[][] {{4, 14}, {8, 17}});
    assertThat(all.component(0).within(all.component(1)).values()).containsExactly(12, 13, 14, 17);
    assertThat(VertexValues.read(curv(0, 1, 2, -99.9, 4, 5, 6, 7, 8), mesh).missing(-99.9).values())
        .containsExactly(1, 2, 4, 5, 6, 7);
    assertThatThrownBy(all::values).hasMessageContainingAll("\"tag\", \"größe\"", "select");
    assertThatThrownBy(() -> all.select("part")).hasMessageContaining("on the cells");
    assertThatThrownBy(() -> sizes.where(value -> false).points())
        .hasMessageContaining("No vertex");
  }

  @Test
  void valuesAreLinearOnAFace() throws IOException {
    Mesh mesh = Mesh.read(parts());
    VertexValues sizes = VertexValues.read(parts(), mesh).select("größe");
    double[] values =
        sizes.at(mesh.nearest(new double[][] {{0.25, 0, 0}, {0, 0.5, 0}, {0.6, 0.3, 0}}));
    assertThat(values).startsWith(2.5, 5);
    assertThat(values[2]).isNaN();
  }

  @Test
  void aFileWithItsOwnSurfaceMustNumberTheVerticesAlike() {
    Path file = SurfaceFilesTest.FILES.resolve("meshio-zlib.vtu");
    double[][] moved = {{0, 0, 1}, {3, 0, 0}, {3, 2, 0}, {0, 2, 0}, {0, 0, -3}};
    Mesh inflated = Mesh.of(moved, new int[][] {{0, 1, 3}, {1, 2, 3}, {0, 1, 4}});
    assertThat(VertexValues.read(file, inflated).select("depth").values())
        .containsExactly(0, 2, 12, 10, -150);
    Mesh renumbered = Mesh.of(moved, new int[][] {{4, 3, 2}, {4, 2, 1}, {4, 3, 0}});
    assertThatThrownBy(() -> VertexValues.read(file, renumbered))
        .hasMessageContaining("numbered differently");
  }

  @Test
  void giftiMayListTheVerticesThatHaveValues() throws IOException {
    String array =
        "<DataArray Intent=\"NIFTI_INTENT_%s\" DataType=\"NIFTI_TYPE_INT32\" Dim0=\"2\" Encoding=\"ASCII\"><Data>%s</Data></DataArray>";
    Path file =
        Files.writeString(
            folder.resolve("a.gii"),
            "<GIFTI>"
                + array.formatted("NODE_INDEX", "7 2")
                + array.formatted("NONE", "70 20").repeat(2)
                + "</GIFTI>");
    VertexValues values = VertexValues.read(file, Mesh.read(parts()).largestComponent());
    assertThat(values.names()).containsExactly("values", "values (2)");
    assertThat(values.vertexNumbers()).containsExactly(0, 3);
    assertThat(values.select("values").values()).containsExactly(20, 70);
    assertThatThrownBy(() -> VertexValues.read(file, PlyTest.EXPECTED))
        .hasMessageContaining("names vertex 7");
    assertThatThrownBy(() -> Mesh.read(file)).hasMessageContaining("values and no surface");
  }

  @Test
  void aMedialWallOfZerosIsPointedOutButLabelsAreNot() throws IOException {
    Mesh mesh = Mesh.icosphere(2);
    VertexValues thickness =
        VertexValues.read(
            curv(IntStream.range(0, 162).mapToDouble(vertex -> vertex < 12 ? 0 : 2.5).toArray()),
            mesh);
    assertThat(Notices.collect(thickness::values))
        .singleElement()
        .asString()
        .contains("12 of 162", "missing(0)");
    assertThat(Notices.collect(thickness.missing(0)::values))
        .containsExactly("lh.curv: left out 12 of 162 vertices, which have no value.");
    VertexValues labels =
        VertexValues.read(
            curv(IntStream.range(0, 162).mapToDouble(vertex -> vertex % 3).toArray()), mesh);
    assertThat(Notices.collect(labels::values)).isEmpty();
  }
}
