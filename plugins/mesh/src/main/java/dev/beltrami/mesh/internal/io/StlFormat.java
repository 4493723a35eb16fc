package dev.beltrami.mesh.internal.io;

import dev.beltrami.InputFiles;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * STL, as text or binary. Corners at exactly one position become one vertex, numbered as they first
 * appear.
 */
public final class StlFormat {
  private static final int HEADER_BYTES = 80;

  /**
   * The corners of a regular mesh differ in few bits, which a record's own hash would not spread.
   */
  private record Position(double x, double y, double z) {
    @Override
    public int hashCode() {
      return Long.hashCode(mix(mix(mix(0, x), y), z));
    }

    private static long mix(long hash, double coordinate) {
      long bits = hash ^ Double.doubleToLongBits(coordinate);
      return (bits ^ (bits >>> 32)) * 0x9e3779b97f4a7c15L;
    }
  }

  private final MeshInput input;
  private final MeshBuilder mesh;
  private final Map<Position, Integer> numbers = new HashMap<>();

  private StlFormat(MeshInput input, String source) {
    this.input = input;
    mesh = new MeshBuilder(input, source);
  }

  public static ParsedMesh read(InputStream stream, String source) throws IOException {
    InputStream input = new BufferedInputStream(stream);
    return isText(MeshInput.beginning(input))
        ? new StlFormat(MeshInput.text(input, source), source).text()
        : new StlFormat(MeshInput.binary(input, source, ByteOrder.LITTLE_ENDIAN), source).binary();
  }

  /** Many binary files begin with "solid" too, but they have zero bytes and no loops. */
  private static boolean isText(byte[] beginning) {
    String text =
        new String(
            beginning, InputFiles.wideEncoding(beginning).orElse(StandardCharsets.ISO_8859_1));
    return text.indexOf('\0') < 0 || text.matches("(?is).*outer\\s+loop\\s+vertex.*");
  }

  private ParsedMesh binary() throws IOException {
    for (int left = HEADER_BYTES; left > 0; left--) {
      input.number(MeshInput.Type.UINT8);
    }
    int count = input.wholeNumber(MeshInput.Type.UINT32);
    for (int face = 0; face < count; face++) {
      input.beginRecord(face, count, "face");
      input.vector(MeshInput.Type.FLOAT32); // The normal.
      mesh.face(3);
      for (int corner = 0; corner < 3; corner++) {
        mesh.corner(weld(input.vector(MeshInput.Type.FLOAT32)));
      }
      input.number(MeshInput.Type.UINT16);
    }
    input.endFile();
    return mesh.build();
  }

  private ParsedMesh text() throws IOException {
    expect("solid");
    do {
      while (expect("facet", "endsolid").equals("facet")) {
        facet();
      }
    } while (expect("solid", "").equals("solid"));
    return mesh.build();
  }

  private void facet() throws IOException {
    expect("outer");
    List<Integer> corners = new ArrayList<>();
    while (expect("vertex", "endloop").equals("vertex")) {
      corners.add(weld(input.vector(MeshInput.Type.FLOAT64)));
      input.endRecord();
      if (corners.size() > Polygons.MOST_CORNERS) {
        throw input.error("a facet has more than " + Polygons.MOST_CORNERS + " vertices");
      }
    }
    mesh.face(corners.size());
    corners.forEach(mesh::corner);
    expect("endfacet");
  }

  /** The first word of the next line, which must be one of these. Empty at the end of the file. */
  private String expect(String... keywords) throws IOException {
    String found = input.beginRecord() ? input.word().toLowerCase(Locale.ROOT) : "";
    if (!List.of(keywords).contains(found)) {
      throw input.error(
          (found.isEmpty() ? "the file ends" : "there is " + MeshInput.quote(found))
              + " where STL has "
              + Arrays.stream(keywords)
                  .filter(keyword -> !keyword.isEmpty())
                  .map(MeshInput::quote)
                  .collect(Collectors.joining(" or ")));
    }
    return found;
  }

  private int weld(Vector3 position) {
    // Adding zero turns −0 into 0.
    return numbers.computeIfAbsent(
        new Position(position.x() + 0.0, position.y() + 0.0, position.z() + 0.0),
        added -> {
          mesh.vertex(new Vector3(added.x, added.y, added.z));
          return mesh.vertexCount() - 1;
        });
  }
}
