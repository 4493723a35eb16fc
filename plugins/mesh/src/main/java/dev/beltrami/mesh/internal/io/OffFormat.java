package dev.beltrami.mesh.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Geomview's OFF, as text. Normals, colours and textures are passed over. */
public final class OffFormat {
  /**
   * The keyword is optional, and in ModelNet's files the first count follows it without a space.
   */
  private static final Pattern KEYWORD = Pattern.compile("(?i)((?:ST)?C?N?C?OFF)?(\\d*)");

  private OffFormat() {}

  public static ParsedMesh read(InputStream stream, String source) throws IOException {
    MeshInput input = MeshInput.text(stream, source).withComments();
    List<String> header = input.nextLine();
    Matcher keyword = KEYWORD.matcher(header.isEmpty() ? "nothing" : header.get(0));
    if (!keyword.matches() || header.contains("BINARY")) {
      throw input.error(
          "the file does not begin with \"OFF\". Only text files in three dimensions are read");
    }
    List<String> counts =
        Stream.concat(Stream.of(keyword.group(2)), header.stream().skip(1))
            .filter(word -> !word.isEmpty())
            .toList();
    counts = counts.isEmpty() ? input.nextLine() : counts;
    if (counts.size() < 2 || counts.size() > 3) {
      throw input.error("the numbers of vertices, faces and edges should be here");
    }
    int vertices = input.whole(input.parse(counts.get(0)));
    int faces = input.whole(input.parse(counts.get(1)));
    MeshBuilder mesh = new MeshBuilder(input, source);
    for (int vertex = 0; vertex < vertices; vertex++) {
      input.beginRecord(vertex, vertices, "vertex");
      mesh.vertex(input.vector(MeshInput.Type.FLOAT64));
    }
    for (int face = 0; face < faces; face++) {
      input.beginRecord(face, faces, "face");
      mesh.readPolygon(MeshInput.Type.INT32, MeshInput.Type.INT32, vertices);
    }
    input.endFile();
    return mesh.build();
  }
}
