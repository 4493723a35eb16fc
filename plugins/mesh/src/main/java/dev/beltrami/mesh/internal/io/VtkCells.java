package dev.beltrami.mesh.internal.io;

import dev.beltrami.Notices;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Turns VTK's cells into faces, for the legacy and the XML formats alike. */
final class VtkCells {
  static final int LINE = 4;
  static final int STRIP = 6;
  static final int POLYGON = 7;

  private final SurfaceFile file;
  private long lines;
  private long volumes;
  private long curved;

  VtkCells(SurfaceFile file) {
    this.file = file;
  }

  /**
   * Adds cells whose points are the mesh's vertices from {@code firstVertex} on.
   *
   * @param ends where each cell ends in the connectivity
   */
  void add(double[] ends, double[] connectivity, IntToDoubleFunction types, int firstVertex) {
    MeshBuilder mesh = file.surface();
    int points = mesh.vertexCount() - firstVertex;
    int start = 0;
    for (int cell = 0; cell < ends.length; cell++) {
      int end = (int) ends[cell];
      if (end != ends[cell] || end < start || end > connectivity.length) {
        throw file.error(
            "the offsets of the cells do not rise through the connectivity, at cell " + cell);
      }
      int[] nodes = new int[end - start];
      for (int node = 0; node < nodes.length; node++) {
        nodes[node] = firstVertex + mesh.vertexNumber(connectivity[start + node], points);
      }
      add((int) types.applyAsDouble(cell), nodes, mesh);
      start = end;
    }
    if (start != connectivity.length) {
      throw file.error("the connectivity is longer than its cells");
    }
  }

  /** The types are those of vtkCellType.h. A curved cell lists its corners first. */
  private void add(int type, int[] nodes, MeshBuilder mesh) {
    switch (type) {
      case 0, 1, 2 -> {}
      case 3, LINE, 21, 35, 68, 75 -> lines++;
      case 5 -> mesh.polygon(corners(type, nodes, 3, 3));
      case STRIP -> mesh.strip(nodes);
      case POLYGON -> mesh.polygon(nodes);
      case 8 -> {
        int[] pixel = corners(type, nodes, 4, 4);
        mesh.polygon(pixel[0], pixel[1], pixel[3], pixel[2]);
      }
      case 9 -> mesh.polygon(corners(type, nodes, 4, 4));
      case 22, 34, 69, 76 -> mesh.polygon(corners(type, nodes, 3, nodes.length));
      case 23, 28, 30, 70, 77 -> mesh.polygon(corners(type, nodes, 4, nodes.length));
      case 36 -> mesh.polygon(corners(type, nodes, nodes.length / 2, nodes.length));
      case 10,
          11,
          12,
          13,
          14,
          15,
          16,
          24,
          25,
          26,
          27,
          29,
          31,
          32,
          33,
          37,
          41,
          42,
          71,
          72,
          73,
          74,
          78,
          79,
          80,
          81 ->
          volumes++;
      default ->
          throw file.error("a cell has the type " + type + ", which is not one that VTK writes");
    }
  }

  private int[] corners(int type, int[] nodes, int count, int mostNodes) {
    if (nodes.length < count || nodes.length > mostNodes) {
      throw file.error("a cell of type " + type + " cannot have " + nodes.length + " points");
    }
    curved += nodes.length > count ? 1 : 0;
    return Arrays.copyOf(nodes, count);
  }

  /** Says what the mesh lacks of the file's cells. */
  void report() {
    if (file.wantsValues) {
      return;
    }
    if (file.surface().faceCount() == 0 && volumes > 0) {
      throw file.error(
          "this is a volume mesh, with no surface cells", Conversions.vtkSurface(file.source));
    } else if (file.surface().faceCount() == 0 && lines > 0) {
      throw file.error(
          "the file has lines and no faces; a curve is not a mesh. VertexValues.read(file, curve) reads the values on a curve that Beltrami saved");
    }
    if (volumes > 0) {
      Notices.post(
          "%s: its %d volume cells were ignored. The mesh consists of the surface cells in the file."
              .formatted(file.source, volumes));
    }
    if (curved > 0) {
      Notices.post(
          "%s: its %d curved cells were taken as flat between their corners."
              .formatted(file.source, curved));
    }
  }
}
