package dev.beltrami.mesh.internal.io;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Set;

/**
 * Wavefront's OBJ. Vertex i is the file's i + 1, whatever normals and textures its faces give it.
 */
public final class ObjFormat {
  /** Statements that say nothing about a surface's shape. */
  private static final Set<String> PASSED_OVER =
      Set.of(
          "vt",
          "vn",
          "vp",
          "vc",
          "p",
          "l",
          "g",
          "o",
          "s",
          "mg",
          "usemtl",
          "mtllib",
          "usemap",
          "maplib",
          "bevel",
          "c_interp",
          "d_interp",
          "lod",
          "shadow_obj",
          "trace_obj");

  private ObjFormat() {}

  public static ParsedMesh read(InputStream stream, String source) throws IOException {
    MeshInput input = MeshInput.text(stream, source).withComments();
    MeshBuilder mesh = new MeshBuilder(input, source);
    long unknown = 0;
    String firstUnknown = "";
    // A face may come before its vertices, so the highest number is checked at the end.
    int highest = -1;
    String highestPlace = "";
    while (input.beginRecord()) {
      String keyword = input.word().toLowerCase(Locale.ROOT);
      if (keyword.equals("v")) {
        mesh.vertex(input.vector(MeshInput.Type.FLOAT64));
        while (input.remaining() > 0) {
          input.number(MeshInput.Type.FLOAT64); // A weight or a colour.
        }
      } else if (keyword.equals("f") || keyword.equals("fo")) {
        mesh.face(input.remaining());
        while (input.remaining() > 0) {
          int vertex = vertex(input, mesh.vertexCount());
          if (vertex > highest && vertex >= mesh.vertexCount()) {
            highest = vertex;
            highestPlace = input.place();
          }
          mesh.corner(vertex);
        }
      } else if (!PASSED_OVER.contains(keyword)) {
        if (!keyword.matches("[a-z][a-z_]*|curv2")) {
          throw input.error(MeshInput.quote(keyword) + " does not begin a statement of OBJ");
        } else if (unknown++ == 0) {
          firstUnknown = input.place() + ": " + MeshInput.quote(keyword);
        }
      }
    }
    if (highest >= mesh.vertexCount()) {
      throw new BeltramiException(
          "%s: a face names vertex %d, but vertices run from 1 to %d."
              .formatted(highestPlace, highest + 1, mesh.vertexCount()));
    } else if (unknown > 0) {
      Notices.post(
          "%s was ignored, along with %d more such statements. Only polygons are read, and no curved patches."
              .formatted(firstUnknown, unknown - 1));
    }
    return mesh.build();
  }

  /** From "7", "7/2" or "7//3". A negative number counts back from the latest vertex. */
  private static int vertex(MeshInput input, int count) {
    String corner = input.word();
    int slash = corner.indexOf('/');
    try {
      int number = Integer.parseInt(corner, 0, slash < 0 ? corner.length() : slash, 10);
      if (number == 0 || number < -count) {
        throw input.error(
            "a face names vertex %d, but OBJ counts from 1, or back from −1 through the %d vertices so far"
                .formatted(number, count));
      }
      return number > 0 ? number - 1 : count + number;
    } catch (NumberFormatException exception) {
      throw input.error(MeshInput.quote(corner) + " is not a vertex number");
    }
  }
}
