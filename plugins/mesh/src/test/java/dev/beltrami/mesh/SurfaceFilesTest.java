package dev.beltrami.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Notices;
import dev.beltrami.Seeds;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** VTK, GIFTI and FreeSurfer, on the files that src/test/python/surfaces.py wrote. */
class SurfaceFilesTest {
  static final Path FILES =
      Path.of(System.getProperty("beltrami.root"), "plugins/mesh/src/test/resources/surfaces");
  private static final double[] DEPTH = {0, 2, 12, 10, -150};
  private static final double[][] FLOW = {{0, 0, 0}, {0, 2, 0}, {0, 2, 1}, {0, 0, 1}, {-1.5, 0, 0}};
  private static final String GRID =
      """
      # vtk DataFile Version 2.0

      ascii
      dataset unstructured_grid
      POINTS 5 float 0 0 0 2 0 0 2 1
      0 0 1 0 0 0 -1.5
      CELLS 2 9
      4 0 1 2 3
      3 0 1 4
      CELL_TYPES 2
      9 5
      POINT_DATA 5
      SCALARS depth float
      LOOKUP_TABLE own
      0 2 12 10 -150
      LOOKUP_TABLE own 1
      0 0 0 1
      """;

  @TempDir Path folder;

  private static List<Path> files(String pattern) throws IOException {
    try (Stream<Path> files = Files.list(FILES)) {
      return files.filter(file -> file.getFileName().toString().matches(pattern)).sorted().toList();
    }
  }

  private Path write(String name, byte[] content) throws IOException {
    Files.deleteIfExists(folder.resolve(name));
    return Files.write(folder.resolve(name), content);
  }

  private Path write(String name, String text) throws IOException {
    return write(name, text.getBytes(StandardCharsets.UTF_8));
  }

  /** One of the files, or "a.vtk" for the grid above, with a change. A tilde is a line break. */
  private Path changed(String name, String from, String to) throws IOException {
    String text =
        name.equals("a.vtk")
            ? GRID
            : Files.readString(FILES.resolve(name), StandardCharsets.ISO_8859_1);
    assertThat(text).contains(from.replace('~', '\n'));
    return write(
        name,
        text.replace(from.replace('~', '\n'), to.replace('~', '\n'))
            .getBytes(StandardCharsets.ISO_8859_1));
  }

  /** Each face from its lowest vertex on, which keeps its orientation. */
  private static List<String> faces(Mesh mesh) {
    int[] cells = mesh.cells();
    return IntStream.range(0, cells.length)
        .filter(
            corner ->
                IntStream.range(0, 3)
                    .allMatch(other -> cells[corner] <= cells[corner / 3 * 3 + other]))
        .mapToObj(
            corner ->
                IntStream.range(0, 3)
                    .mapToObj(step -> "" + cells[corner / 3 * 3 + (corner + step) % 3])
                    .collect(Collectors.joining()))
        .sorted()
        .toList();
  }

  private static void assertSurfaceAndDepth(Path file) {
    Mesh mesh = Mesh.read(file);
    assertThat(mesh.nodePositions()).as("%s", file).isEqualTo(PlyTest.EXPECTED.nodePositions());
    assertThat(faces(mesh)).as("%s", file).containsExactly("012", "014", "023");
    assertThat(VertexValues.read(file, mesh).select("depth").values())
        .as("%s", file)
        .isEqualTo(DEPTH);
  }

  @Test
  void everyEncodingGivesOneSurfaceAndItsValues() throws IOException {
    List<Path> files = files(".*\\.(vt.|gii)");
    assertThat(files).hasSize(32);
    Notices.collect(() -> files.forEach(SurfaceFilesTest::assertSurfaceAndDepth));
    for (Path file : files) {
      VertexValues values = VertexValues.read(file, PlyTest.EXPECTED);
      assertThat(values.select("flow").vectors()).as("%s", file).isDeepEqualTo(FLOW);
      if (file.getFileName().toString().startsWith("vtk")) {
        assertThat(values.select("grey µ%").values()).containsExactly(0, 1, 77, 254, 255);
        assertThatThrownBy(() -> values.select("part"))
            .hasMessageContainingAll("\"part\" is on the cells", "\"words\" holds text");
      }
    }
  }

  @Test
  void textMayBeSavedInAnyWay() throws IOException {
    for (Path file : files(".*(text|ascii).*")) {
      String text = Files.readString(file);
      String name = file.getFileName().toString();
      for (byte[] form :
          List.of(
              ("\ufeff" + text).getBytes(StandardCharsets.UTF_8),
              text.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16),
              PlyTest.gzip(text.strip().replace("\n", "\r").getBytes(StandardCharsets.UTF_8)))) {
        Path saved = write(name, form);
        Notices.collect(() -> assertSurfaceAndDepth(saved));
      }
    }
  }

  @Test
  void freeSurferFilesAreToldByTheirContent() throws IOException {
    Mesh pial = Mesh.read(FILES.resolve("lh.pial"));
    assertThat(pial).isEqualTo(PlyTest.EXPECTED);
    VertexValues thickness = VertexValues.read(FILES.resolve("lh.thickness"), pial);
    assertThat(thickness.values()).isEqualTo(DEPTH);
    assertThat(VertexValues.read(FILES.resolve("lh.flow.mgz"), pial).vectors()).isDeepEqualTo(FLOW);
    assertThat(thickness.within(VertexValues.read(FILES.resolve("lh.cortex.label"), pial)).values())
        .containsExactly(2, 12, -150);
    assertThat(Mesh.read(FILES.resolve("lh.orig.nofix")).cells()).containsExactly(0, 1, 3, 2, 3, 1);
    for (String name : List.of("lh.thickness", "lh.flow.mgz", "lh.cortex.label")) {
      assertThatThrownBy(() -> Mesh.read(FILES.resolve(name)))
          .hasMessageContainingAll("no surface", "VertexValues.read");
    }
    assertThatThrownBy(() -> VertexValues.read(FILES.resolve("lh.pial"), pial))
        .hasMessageContaining("no values");
    Path volume =
        write(
            "brain.mgh",
            ByteBuffer.allocate(300).putInt(1).putInt(2).putInt(2).putInt(2).putInt(1).array());
    assertThatThrownBy(() -> VertexValues.read(volume, pial))
        .hasMessageContainingAll("MGH volume", "wb_command");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "4 0 1 2 3~3 0 1 4~CELL_TYPES 2~9|4 0 1 2 3~3 0 1 4~CELL_TYPES 2~7",
        "CELLS 2 9~4 0 1 2 3~3 0 1 4~CELL_TYPES 2~9|CELLS 2 9~4 0 1 3 2~3 0 1 4~CELL_TYPES 2~8",
        "CELLS 2 9~4 0 1 2 3~3 0 1 4~CELL_TYPES 2~9 5|CELLS 1 10~9 1 2 0 3 3 0 0 1 4~CELL_TYPES 1~6",
        "CELLS 2 9~4 0 1 2 3~3 0 1 4~CELL_TYPES 2~9 5|CELLS 3 17~4 0 1 2 3~6 0 1 4 2 2 2~4 0 1 2 4~CELL_TYPES 3~9 22 10",
        "SCALARS depth float~|NORMALS n float 0 0 1 0 0 1 0 0 1 0 0 1 nan nan nan~SCALARS depth int 1~",
        "POINT_DATA 5|POINT_DATA 5 FIELD f 1 NULL_ARRAY TEXTURE_COORDINATES t 1 float 1 2 3 4 5"
      })
  void otherCellsAndSectionsGiveTheSameSurface(String usual, String varied) throws IOException {
    Path file = changed("a.vtk", usual, varied);
    Notices.collect(() -> assertSurfaceAndDepth(file));
  }

  /** meshio puts all of an array on one line, and a PLY file all of its strips. */
  @Test
  void aLineOfNumbersMayHaveAnyLength() throws IOException {
    assertSurfaceAndDepth(changed("a.vtk", "0 2 12", "0 2" + " ".repeat(2_000_000) + "12"));
    String strips =
        PlyTest.TEXT
            .replace("face 2", "tristrips 1")
            .replace("4 0 1 2 3\n3 0 1 4", "8 1 2 0 3 -1" + " ".repeat(2_000_000) + "0 1 4");
    assertThat(faces(Mesh.read(write("a.ply", strips)))).containsExactly("012", "014", "023");
  }

  @Test
  void piecesFollowEachOther() throws IOException {
    String text = Files.readString(FILES.resolve("vtk-text-plain-32-little.vtp"));
    String piece = text.substring(text.indexOf("<Piece"), text.indexOf("</PolyData>"));
    Path file =
        write(
            "a.vtp",
            text.replace(
                piece, piece + "<Piece NumberOfPoints=\"0\"/>" + piece.replace("-150", "-7")));
    assertThat(Notices.collect(() -> Mesh.read(file)).get(0))
        .contains("2 pieces", "vtkCleanPolyData");
    Mesh mesh = Mesh.read(file);
    assertThat(faces(mesh)).containsExactly("012", "014", "023", "567", "569", "578");
    assertThat(VertexValues.read(file, mesh.components().get(1)).select("depth").values())
        .containsExactly(0, 2, 12, 10, -7);
  }

  @Test
  void giftiTextWithALineForEachRowIsReadAsNibabelReadsIt() throws IOException {
    Path file = changed("nibabel-ascii.gii", "RowMajor", "ColumnMajor");
    assertThat(Notices.collect(() -> assertSurfaceAndDepth(file)).get(0)).contains("taken as rows");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "a.vtk|2 1~0|2 1,5~0|line 5: \"1,5\" is not a number",
        "a.vtk|3 0 1 4|3 0 1 5|names vertex 5",
        "a.vtk|3 0 1 4|4 0 1 4|line 9: the 9 numbers that end here do not make 2 cells",
        "a.vtk|9 5|5 5|type 5 cannot have 4 points",
        "a.vtk|9 5|10 1|volume mesh",
        "a.vtk|9 5|4 4|a curve is not a mesh",
        "a.vtk|9 5|9 99|type 99",
        "a.vtk|POINTS 5|POINTS 2000000000|the limit is 800 million",
        "a.vtk|POINTS 5|POINTS 4|where a section should begin",
        "a.vtk|unstructured_grid|STRUCTURED_GRID|vtkDataSetSurfaceFilter",
        "a.vtk|0 0 0 1~|0~|fewer numbers",
        "meshio-zlib.vtu|ZLib|LZ4|only zlib",
        "meshio-zlib.vtu|Points=\"5\"|Points=\"4\"|not the 12 numbers",
        "meshio-plain.vtu|Points=\"5\"|Points=\"6\"|not the 18 numbers",
        "meshio-plain.vtu|Points=\"5\"|Points=\"2000000000\"|may have 2 GB",
        "meshio-plain.vtu|</Points>|``|broken XML",
        "nibabel-ascii.gii|Dim0=\"5\"|Dim0=\"4\"|more than the 12 numbers",
        "nibabel-b64gz.gii|<Data>|<Data>!|not base64",
        "nibabel-b64gz.gii|FLOAT32|COMPLEX64|real numbers",
        "nibabel-b64gz.gii|NIFTI_INTENT_TRIANGLE|NIFTI_INTENT_NONE|has 1 and 0",
        "externalfilebinary-row-big.gii|external.dat|../external.dat|of the same folder",
        "ascii-column-big.gii|<GIFTI|<!DOCTYPE GIFTI [<!ENTITY a \"b\">]><GIFTI|never expanded",
        "nibabel-ascii.gii|depth|&a;|never expanded"
      })
  void aBrokenFileIsRefusedWithTheCause(String name, String good, String bad, String message)
      throws IOException {
    Path file = changed(name, good, bad);
    assertThatThrownBy(() -> Mesh.read(file))
        .isInstanceOf(BeltramiException.class)
        .hasMessageContainingAll(name, message);
  }

  @Test
  void noDocumentTypeIsFetchedAndNestingHasALimit() throws IOException {
    String type = write("broken.dtd", "<!no").toUri().toString();
    assertSurfaceAndDepth(
        changed(
            "ascii-column-big.gii", "<GIFTI", "<!DOCTYPE GIFTI SYSTEM \"" + type + "\"><GIFTI"));
    assertThatThrownBy(() -> Mesh.read(write("a.vtu", "<a>".repeat(100_000))))
        .hasMessageContaining("50 levels");
  }

  @ParameterizedTest
  @CsvSource({
    "a.GLB,glTF,assimp",
    "a.3mf,3MF,assimp",
    "a.xdmf,XDMF,meshio",
    "a.exo,Exodus,meshio",
    "a.step,STEP,gmsh",
    "a.pvtu,parallel,vtkCleanPolyData",
    "a.dscalar.nii,CIFTI,-cifti-separate",
    "a.nii.gz,NIfTI,-volume-to-surface",
    "lh.aparc.annot,annotation,nibabel"
  })
  void otherFormatsAreNamedWithAConversion(String name, String format, String command)
      throws IOException {
    Path file = write(name, "");
    assertThatThrownBy(() -> Mesh.read(file))
        .hasMessageContainingAll(format, command, "'" + file + "'");
    assertThatThrownBy(() -> VertexValues.read(file, PlyTest.EXPECTED))
        .hasMessageContainingAll(format, command);
  }

  /** The expected numbers are nibabel's and meshio's. */
  @Test
  void aRealCortexAndARealAtriumAreRead() {
    Path samples = Path.of(System.getProperty("beltrami.root"), "../shared/public/files");
    assumeTrue(
        Files.isDirectory(samples) || "true".equals(System.getenv("CI")),
        "The sample files are not in " + samples);
    Mesh pial = Mesh.read(samples.resolve("pial_left.gii.gz"));
    double[] thickness =
        VertexValues.read(samples.resolve("thick_left.gii.gz"), pial).missing(0).values();
    assertThat(thickness).hasSize(10242 - 263);
    assertThat(Arrays.stream(thickness).sum())
        .isCloseTo(23292.86506811135, withinPercentage(1e-10));
    Path file = samples.resolve("LA_MF_70PF_NH_40.vtu");
    Mesh atrium = Mesh.read(file);
    double[] probs = VertexValues.read(file, atrium).select("probs").atVertices();
    assertThat(Arrays.stream(atrium.nodePositions()).sum())
        .isCloseTo(2378216.920437813, withinPercentage(1e-10));
    assertThat(IntStream.range(0, probs.length).mapToDouble(vertex -> vertex * probs[vertex]).sum())
        .isCloseTo(3218775.3947286685, withinPercentage(1e-10));
  }

  /** -Dfuzz=50 runs fifty times as many. */
  @Test
  void damageGivesOurOwnExceptionOrAResult() throws IOException {
    RandomGenerator random = Seeds.generator(1);
    int trials = 60 * Integer.getInteger("fuzz", 1);
    Files.copy(FILES.resolve("external.dat"), folder.resolve("external.dat"));
    for (Path original : files(".*(?<!dat)")) {
      String name = original.getFileName().toString();
      byte[] good;
      try (InputStream input = InputFiles.open(original)) {
        good = input.readAllBytes();
      }
      int refused = 0;
      for (int trial = 0; trial < trials; trial++) {
        byte[] bytes =
            Arrays.copyOf(good, trial % 3 == 0 ? random.nextInt(1, good.length) : good.length);
        for (int flip = 0; flip <= trial % 2; flip++) {
          bytes[random.nextInt(bytes.length)] =
              (byte)
                  (random.nextBoolean()
                      ? random.nextInt()
                      : "0129-. \n\0".charAt(random.nextInt(9)));
        }
        Path file = write(name, bytes);
        boolean values = trial % 4 < 2;
        try (Notices.Subscription unused = Notices.listen(notice -> {})) {
          assertThat(
                  values
                      ? VertexValues.read(file, PlyTest.EXPECTED).component(0).atVertices().length
                      : Mesh.read(file).vertexCount())
              .isPositive();
        } catch (BeltramiException expected) {
          assertThat(expected).hasMessageContaining(name);
          refused++;
        }
      }
      assertThat(refused).as(name).isGreaterThan(trials / 5);
    }
  }
}
