package dev.beltrami.mesh.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * FreeSurfer's surfaces and "curv" files, which their first three bytes tell apart, and its MGH
 * overlays and labels. Coordinates are as stored, in surface RAS.
 */
public final class FreeSurferFormat {
  private static final int QUADRANGLES = 0xfffffd;
  private static final int TRIANGLES = 0xfffffe;
  private static final int CURV = 0xffffff;
  private static final int MGH_HEADER_BYTES = 284;
  private static final Map<Integer, MeshInput.Type> MGH_TYPES =
      Map.of(
          0,
          MeshInput.Type.UINT8,
          1,
          MeshInput.Type.INT32,
          3,
          MeshInput.Type.FLOAT32,
          4,
          MeshInput.Type.INT16,
          10,
          MeshInput.Type.UINT16);

  private FreeSurferFormat() {}

  /** Whether a stream, which must support marks, begins as a surface or a curv file does. */
  public static boolean recognises(InputStream stream) throws IOException {
    byte[] start = MeshInput.beginning(stream);
    return start.length >= 3
        && start[0] == -1
        && start[1] == -1
        && start[2] < 0
        && start[2] >= (byte) QUADRANGLES;
  }

  /** A surface, or a curv file such as lh.thickness. */
  public static void read(InputStream stream, SurfaceFile file) throws IOException {
    MeshInput input = MeshInput.binary(stream, file.source, ByteOrder.BIG_ENDIAN);
    switch (threeBytes(input)) {
      case TRIANGLES -> triangles(input, file.beginSurface(input));
      case QUADRANGLES -> quadrangles(input, file.beginSurface(input));
      case CURV -> curv(input, file);
      default -> throw input.error("the file does not begin as FreeSurfer's surfaces do");
    }
    input.skipRest(); // Tags, such as the commands that made the file.
  }

  private static void triangles(MeshInput input, MeshBuilder mesh) throws IOException {
    input.restOfLine(); // Who made the file, and then an empty line.
    input.restOfLine();
    int vertices = input.wholeNumber(MeshInput.Type.INT32);
    int faces = input.wholeNumber(MeshInput.Type.INT32);
    mesh.vertices(input.nextNumbers(MeshInput.Type.FLOAT32, 3.0 * vertices));
    for (int face = 0; face < faces; face++) {
      input.beginRecord(face, faces, "face");
      mesh.face(3);
      for (int corner = 0; corner < 3; corner++) {
        mesh.corner(mesh.vertexNumber(input.number(MeshInput.Type.INT32), vertices));
      }
    }
  }

  /** The diagonal is nibabel's, which goes by whether the first corner is even. */
  private static void quadrangles(MeshInput input, MeshBuilder mesh) throws IOException {
    int vertices = threeBytes(input);
    int faces = threeBytes(input);
    mesh.vertices(input.nextNumbers(MeshInput.Type.FLOAT32, 3.0 * vertices));
    int[] corners = new int[4];
    for (int face = 0; face < faces; face++) {
      for (int corner = 0; corner < 4; corner++) {
        corners[corner] = mesh.vertexNumber(threeBytes(input), vertices);
      }
      if (corners[0] % 2 == 0) {
        mesh.polygon(corners[0], corners[1], corners[3]);
        mesh.polygon(corners[2], corners[3], corners[1]);
      } else {
        mesh.polygon(corners[0], corners[1], corners[2]);
        mesh.polygon(corners[0], corners[2], corners[3]);
      }
    }
  }

  private static void curv(MeshInput input, SurfaceFile file) throws IOException {
    if (!file.wantsValues) {
      throw file.noSurface("FreeSurfer");
    }
    int vertices = input.wholeNumber(MeshInput.Type.INT32);
    input.number(MeshInput.Type.INT32); // The number of faces.
    if (input.number(MeshInput.Type.INT32) != 1) {
      throw input.error("a curv file must have one value for each vertex");
    }
    add(file, List.of(input.nextNumbers(MeshInput.Type.FLOAT32, vertices)));
  }

  /** An overlay is a volume with the vertices along one axis, or folded over two, in each frame. */
  public static void readMgh(InputStream stream, SurfaceFile file) throws IOException {
    MeshInput input = MeshInput.binary(stream, file.source, ByteOrder.BIG_ENDIAN);
    double[] header = input.nextNumbers(MeshInput.Type.INT32, MGH_HEADER_BYTES / 4);
    MeshInput.Type type = MGH_TYPES.get((int) header[5]);
    if (header[0] != 1 || type == null || Arrays.stream(header, 1, 5).anyMatch(size -> size < 1)) {
      throw file.error("the file does not begin with an MGH header");
    } else if (Arrays.stream(header, 1, 4).allMatch(size -> size > 1)) {
      throw file.error(
          "this is an MGH volume, not values on a surface", Conversions.mghVolume(file.source));
    } else if (!file.wantsValues) {
      throw file.noSurface("MGH");
    }
    double vertices = header[1] * header[2] * header[3];
    file.requireWidth(header[4]);
    input.requireRoom(vertices * header[4]);
    List<double[]> frames = new ArrayList<>();
    while (frames.size() < header[4]) {
      frames.add(input.nextNumbers(type, vertices));
    }
    input.skipRest();
    add(file, frames);
  }

  /** A label is a count and then a line for each vertex in it: its number, x, y, z and a value. */
  public static void readLabel(InputStream stream, SurfaceFile file) throws IOException {
    if (!file.wantsValues) {
      throw file.noSurface("FreeSurfer label");
    }
    MeshInput input = MeshInput.text(stream, file.source).withComments();
    if (!input.beginRecord() || input.remaining() != 1) {
      throw input.error("a label's number of vertices should be here");
    }
    double[] rows =
        input.nextNumbers(MeshInput.Type.FLOAT64, 5.0 * input.wholeNumber(MeshInput.Type.INT32));
    input.endFile();
    double[] vertices =
        IntStream.range(0, rows.length / 5).mapToDouble(row -> rows[5 * row]).distinct().toArray();
    file.list(vertices);
    add(file, List.of(Arrays.stream(vertices).map(vertex -> 1).toArray()));
  }

  /** These formats name nothing, so the array has the file's name. */
  private static void add(SurfaceFile file, List<double[]> columns) {
    file.markCortical();
    file.add(file.source.replaceFirst("^.*[/\\\\]", ""), columns);
  }

  private static int threeBytes(MeshInput input) throws IOException {
    return input.wholeNumber(MeshInput.Type.UINT8) << 16 | input.wholeNumber(MeshInput.Type.UINT16);
  }
}
