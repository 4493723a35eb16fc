package dev.beltrami.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Seeds;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One mesh, a quadrilateral and a triangle, in every format. */
class MeshFilesTest {
  private static final String VERTICES = "0 0 0\n2 0 0\n2 1 0\n0 1 0\n0 0 -1.5\n";
  private static final String OBJ =
      "# Größe\nmtllib a b.mtl\n"
          + VERTICES.replaceAll("(?m)^", "v ")
          + "vn 0 0 1\nf 1 2 3 4\nf 1 2 5\n";
  private static final String OFF = "OFF\n5 2 0\n" + VERTICES + "4 0 1 2 3\n3 0 1 4\n";
  private static final String STL =
      "solid a name\n"
          + Stream.of("0 0 0/2 0 0/2 1 0", "-0 0 0/2 1 0/0 1 0", "0 0 0/2 0 0/0 0 -1.5")
              .map(
                  face ->
                      "facet normal nan 0 0\nouter loop\nvertex "
                          + face.replace("/", "\nvertex ")
                          + "\nendloop\nendfacet\n")
              .collect(Collectors.joining())
          + "endsolid\n";
  private static final String MSH2 =
      """
      $MeshFormat
      2.2 0 8
      $EndMeshFormat
      $PhysicalNames
      1
      2 1 "a # b"
      $EndPhysicalNames
      $Nodes
      5
      1 0 0 0
      2 2 0 0
      4 0 1 0
      3 2 1 0
      5 0 0 -1.5
      $EndNodes
      $Elements
      4
      1 1 2 0 1 1 2
      2 3 2 1 1 1 2 3 4
      3 3 2 2 1 1 2 3 4
      4 2 0 1 2 5
      $EndElements
      """;
  private static final String MSH4 =
      """
      $MeshFormat
      4.1 0 8
      $EndMeshFormat
      $Nodes
      2 5 1 5
      1 1 1 1
      5
      0 0 -1.5 0.25
      2 1 0 4
      1
      2
      3
      4
      0 0 0
      2 0 0
      2 1 0
      0 1 0
      $EndNodes
      $Elements
      2 2 1 2
      2 1 3 1
      1 1 2 3 4
      2 1 2 1
      2 1 2 5
      $EndElements
      """;
  private static final Map<String, String> TEXTS =
      new TreeMap<>(
          Map.of(
              "a.ply",
              PlyTest.TEXT,
              "a.obj",
              OBJ,
              "a.off",
              OFF,
              "a.stl",
              STL,
              "2.msh",
              MSH2,
              "4.msh",
              MSH4));

  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();

  private Mesh read(String name, byte[] content) throws IOException {
    notices.clear();
    // Some file systems wait for the disk when a file is overwritten.
    Files.deleteIfExists(folder.resolve(name));
    try (Notices.Subscription unused = Notices.listen(notices::add)) {
      return Mesh.read(Files.write(folder.resolve(name), content));
    }
  }

  private Mesh read(String name, String text) throws IOException {
    return read(name, text.getBytes(StandardCharsets.UTF_8));
  }

  /** Strings as they are, and numbers as wide as their types. */
  private static byte[] pack(ByteOrder order, Object... items) {
    ByteBuffer bytes = ByteBuffer.allocate(1000).order(order);
    for (Object item : items) {
      if (item instanceof String text) {
        bytes.put(text.getBytes(StandardCharsets.ISO_8859_1));
      } else if (item instanceof Integer number) {
        bytes.putInt(number);
      } else if (item instanceof long[] sizes) {
        Arrays.stream(sizes).forEach(bytes::putLong);
      } else if (item instanceof Float number) {
        bytes.putFloat(number);
      } else {
        Arrays.stream((double[]) item).forEach(bytes::putDouble);
      }
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  private static Map<String, byte[]> binaries() {
    double[][] at = Shapes.vertices(PlyTest.EXPECTED);
    List<Object> stl = new ArrayList<>(List.of("solid facet" + " ".repeat(69), 3));
    for (int corner = 0; corner < 9; corner++) {
      double[] position = at[PlyTest.EXPECTED.cells()[corner]];
      stl.addAll(
          List.of(
              "\0".repeat(corner % 3 == 0 ? 12 : 0),
              (float) position[0],
              (float) position[1],
              (float) position[2],
              corner % 3 == 2 ? "ab" : ""));
    }
    Map<String, byte[]> files =
        new TreeMap<>(Map.of("b.stl", pack(ByteOrder.LITTLE_ENDIAN, stl.toArray())));
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      files.put(order + ".ply", PlyTest.binary(order));
      files.put(
          order + "2.msh",
          pack(
              order,
              "$MeshFormat\n2.2 1 8\n",
              1,
              "\n$EndMeshFormat\n$Nodes\n5\n",
              1,
              at[0],
              2,
              at[1],
              3,
              at[2],
              4,
              at[3],
              5,
              at[4],
              "\n$EndNodes\n$Elements\n2\n",
              3,
              1,
              1,
              1,
              7,
              1,
              2,
              3,
              4,
              2,
              1,
              0,
              2,
              1,
              2,
              5,
              "\n$EndElements\n"));
      files.put(
          order + "4.msh",
          pack(
              order,
              "$MeshFormat\n4.1 1 8\n",
              1,
              "\n$EndMeshFormat\n$Entities\n$\0\r$End\n$EndEntities\n$Nodes\n",
              new long[] {1, 5, 1, 5},
              2,
              1,
              0,
              new long[] {5, 1, 2, 3, 4, 5},
              PlyTest.EXPECTED.nodePositions(),
              "\n$EndNodes\n$Elements\n",
              new long[] {2, 2, 1, 2},
              2,
              1,
              3,
              new long[] {1, 1, 1, 2, 3, 4},
              2,
              1,
              2,
              new long[] {1, 2, 1, 2, 5},
              "\n$EndElements\n"));
    }
    return files;
  }

  @Test
  void everyFormatInEveryEncodingGivesOneMesh() throws IOException {
    for (Map.Entry<String, String> file : TEXTS.entrySet()) {
      String text = file.getValue();
      for (String form :
          List.of(
              text,
              text.strip(),
              "\ufeff" + text,
              text.replace("\n", "\r\n"),
              text.replace("\n", "\r"),
              text.replace("\n", " \n\n").replace(" ", "\t"))) {
        for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
          assertThat(read(file.getKey(), form.getBytes(Charset.forName(encoding))))
              .as(encoding + form)
              .isEqualTo(PlyTest.EXPECTED);
        }
      }
      assertThat(
              read(
                  file.getKey().toUpperCase(Locale.ROOT) + ".GZ",
                  PlyTest.gzip(text.getBytes(StandardCharsets.ISO_8859_1))))
          .isEqualTo(PlyTest.EXPECTED);
    }
    for (Map.Entry<String, byte[]> file : binaries().entrySet()) {
      assertThat(read(file.getKey(), file.getValue()))
          .as(file.getKey())
          .isEqualTo(PlyTest.EXPECTED);
      assertThat(read(file.getKey() + ".gz", PlyTest.gzip(file.getValue())))
          .isEqualTo(PlyTest.EXPECTED);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "a.obj|f 1 2 5|f -5 -4 -1",
        "a.obj|f 1 2 5|f 1/1 2//1 5/1/1 # last \\",
        "a.obj|f 1 2 3 4|f 1 \\~ 2\\~3 4",
        "a.obj|v 2 1 0|v 2 1 0 0.5 0.5 1",
        "a.obj|vn 0 0 1|l 1 3~# C:\\",
        "a.obj|v 0 0 -1.5~vn 0 0 1~f 1 2 3 4~f 1 2 5|f -4 -3 -2 -1~f 1 2 5~v 0 0 -1.5",
        "a.off|OFF~|OFF",
        "a.off|OFF~|# note~COFF ",
        "a.off|OFF~|``",
        "a.off|3 0 1 4|3 0 1 4 255 0 0",
        "a.stl|endfacet|ENDFACET~endsolid~solid"
      })
  void variationsThatTheFormatsAllowChangeNothing(String name, String usual, String varied)
      throws IOException {
    String text = TEXTS.get(name).replace(usual.replace('~', '\n'), varied.replace('~', '\n'));
    assertThat(text).isNotEqualTo(TEXTS.get(name));
    assertThat(read(name, text)).isEqualTo(PlyTest.EXPECTED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.obj|f 1 2 5|f 1 2 6|line 10: a face names vertex 6",
        "a.obj|f 1 2 5|f 0 1 4|line 10: a face names vertex 0",
        "a.obj|f 1 2 5|f 1 2 -6|line 10: a face names vertex -6",
        "a.obj|f 1 2 5|f 1 2|line 10: a face has 2",
        "a.obj|v 2 1 0|v 2 1|line 5: the line has 3 values",
        "a.obj|v 2 1 0|v 2,0 1 0|decimal points",
        "a.obj|v 2 1 0|v2 1 0|line 5",
        "a.obj|v 2 1 0|v 2f 1 0|line 5",
        "a.obj|f 1|l 1|a point cloud",
        "a.off|5 2 0|5 2000000000 0|ends after 2 of the 2000000000",
        "a.off|5 2 0|5 1 0|line 9: there is more data",
        "a.off|OFF|4OFF|line 1",
        "a.stl|endsolid|''|the file ends where STL has",
        "a.stl|vertex 0 1 0|vertex 0 1|line 13",
        "2.msh|$Nodes|$ParametricNodes|version 4.1 only",
        "2.msh|2.2|4|versions 2.2 and 4.1",
        "2.msh|0 1 2 5|0 1 2 9|line 21: an element names the node 9",
        "2.msh|4 0 1 0|3 0 1 0|node 3 twice",
        "2.msh|4 2 0|4 140 0|type 140",
        "4.msh|2 5 1 5|2 6 1 5|declares 6",
        "4.msh|$EndElements|''|$EndElements should be here"
      })
  void aBrokenFileIsRefusedWithItsLineAndTheCause(
      String name, String good, String bad, String message) {
    assertThatThrownBy(() -> read(name, TEXTS.get(name).replace(good, bad)))
        .isInstanceOf(BeltramiException.class)
        .hasMessageContainingAll(name, message);
  }

  @Test
  void flawsAreCountedAndVertexNumbersStay() throws IOException {
    Mesh mesh =
        read(
            "a.obj",
            "v 9 9 9\n"
                + VERTICES.replaceAll("(?m)^", "v ")
                + "v 5 0 0\nv 6 0 0\nv 5 1 0\nf 2 3 4\nf 2 5 4\nf 3 2 6\nf 6 2 3\nf 2 2 3\nf 7 8 9\n");
    assertThat(notices)
        .containsExactly(
            "a.obj has 2 components, 1 vertex in no face, 1 face without area, 1 duplicate face, 1 edge with more than two faces,"
                + " 1 edge between faces of opposite orientation. It is taken as it stands.");
    assertThat(mesh.positions(mesh.vertices(3))).containsExactly(2, 1, 0);
    assertThat(mesh.largestComponent().originalVertexNumbers()).containsExactly(1, 2, 3, 4, 5);
    assertThat(MeshReport.findings(Mesh.icosphere(1))).isEmpty();
  }

  @Test
  void gmshVolumesArePassedOverUnlessTheirWallsWouldBeTakenForSurface() throws IOException {
    String solid = MSH4.replace("2 2 1 2\n", "3 3 1 3\n3 1 4 1\n3 1 2 3 5\n");
    assertThat(read("a.msh", solid)).isEqualTo(PlyTest.EXPECTED);
    assertThat(notices.get(0)).contains("1 volume elements");
    assertThatThrownBy(() -> read("a.msh", solid + "$PartitionedEntities\n$EndPartitionedEntities"))
        .hasMessageContaining("without partitions");
  }

  @Test
  void gmshTagsWithGapsAreKept() throws IOException {
    Mesh mesh =
        read("a.msh", MSH2.replace("5 0 0 -1.5", "50 0 0 -1.5").replace("1 2 5\n", "1 2 50\n"));
    assertThat(mesh).isEqualTo(PlyTest.EXPECTED);
    assertThat(mesh.originalVertexNumbers()).containsExactly(0, 1, 2, 3, 49);
    assertThat(notices.get(0)).contains("gaps");
  }

  /** A comb, of area 11, from each of its corners, in both directions and in a slanted plane. */
  @Test
  void aPolygonThatIsNotConvexKeepsItsArea() throws IOException {
    int[] comb = {0, 0, 2, 0, 5, 0, 5, 3, 4, 3, 4, 1, 3, 1, 3, 3, 2, 3, 2, 1, 1, 1, 1, 3, 0, 3};
    String vertices =
        IntStream.range(0, 13)
            .mapToObj(
                corner ->
                    "v "
                        + 0.6 * comb[2 * corner]
                        + " "
                        + comb[2 * corner + 1]
                        + " "
                        + 0.8 * comb[2 * corner]
                        + "\n")
            .collect(Collectors.joining());
    for (int start = 0; start < 26; start++) {
      int first = start;
      Mesh mesh =
          read(
              "a.obj",
              vertices
                  + IntStream.range(0, 13)
                      .mapToObj(step -> " " + (1 + (first + step * (first < 13 ? 1 : 12)) % 13))
                      .collect(Collectors.joining("", "f", "\n")));
      assertThat(mesh.volume()).isCloseTo(11, within(1e-12));
      assertThat(mesh.faceCount()).isEqualTo(11);
    }
    read("a.obj", "v 0 0 0\nv 3 2 0\nv 3 0 0\nv 0 1 0\nf 1 2 3 4\n");
    assertThat(notices.get(0)).contains("1 of its polygons became triangles that fold");
  }

  @Test
  void aFileThatSwellsIsRefused() {
    assertThatThrownBy(
            () ->
                read(
                    "a.obj.gz",
                    PlyTest.gzip(
                        ("#" + " ".repeat(999) + "\n")
                            .repeat(65_000)
                            .getBytes(StandardCharsets.UTF_8))))
        .isInstanceOf(BeltramiException.class)
        .hasMessageContainingAll("swells", "gunzip");
  }

  /** -Dfuzz=50 runs fifty times as many. */
  @Test
  void damageGivesOurOwnExceptionOrAMesh() throws IOException {
    Map<String, byte[]> files = binaries();
    TEXTS.forEach((name, text) -> files.put(name, text.getBytes(StandardCharsets.UTF_8)));
    files.put("packed.ply", PlyTest.gzip(PlyTest.binary(ByteOrder.BIG_ENDIAN)));
    RandomGenerator random = Seeds.generator(1);
    int trials = 250 * Integer.getInteger("fuzz", 1);
    files.forEach(
        (name, good) ->
            assertTimeoutPreemptively(
                Duration.ofSeconds(trials),
                () -> {
                  int refused = 0;
                  for (int trial = 0; trial < trials; trial++) {
                    byte[] bytes =
                        Arrays.copyOf(
                            good, trial % 3 == 0 ? random.nextInt(1, good.length) : good.length);
                    for (int flip = 0; flip <= trial % 2; flip++) {
                      bytes[random.nextInt(bytes.length)] =
                          (byte)
                              (random.nextBoolean()
                                  ? random.nextInt()
                                  : "0129-. \n\0".charAt(random.nextInt(9)));
                    }
                    try {
                      assertThat(read(name, bytes).volume()).isPositive();
                    } catch (BeltramiException expected) {
                      assertThat(expected).hasMessageContaining(name);
                      refused++;
                    }
                  }
                  assertThat(refused).as(name).isGreaterThan(trials / 4);
                }));
  }

  @Test
  void filesOfOtherToolsMatchTheirListedCounts() throws IOException {
    Path samples = Path.of(System.getProperty("beltrami.root"), "../shared/public/samples");
    assumeTrue(
        Files.isDirectory(samples) || "true".equals(System.getenv("CI")),
        "The sample files are not in " + samples);
    List<String> rows =
        Files.readAllLines(samples.resolve("SAMPLES.tsv")).stream()
            .skip(1)
            .filter(row -> !row.matches("\\S+\\.nc\t.*"))
            .toList();
    assertThat(rows).hasSize(20);
    for (String row : rows) {
      String name = row.substring(0, row.indexOf('\t'));
      Mesh mesh = read(name, Files.readAllBytes(samples.resolve(name)));
      if (name.endsWith(".msh")) {
        assertThat(row + " ")
            .contains("nodes=" + mesh.vertexCount() + " ", "triangle=" + mesh.faceCount() + " ");
      } else {
        assertThat(row)
            .contains(
                "vertices=" + mesh.vertexCount() + " ",
                "fan_triangles=" + mesh.faceCount() + " ",
                "components=" + mesh.components().size() + " ");
        assertThat(mesh.volume())
            .as(name)
            .isCloseTo(
                Double.parseDouble(row.substring(row.indexOf("area=") + 5)),
                withinPercentage(1e-4));
      }
    }
  }
}
