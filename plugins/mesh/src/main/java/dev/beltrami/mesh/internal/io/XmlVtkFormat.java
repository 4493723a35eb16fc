package dev.beltrami.mesh.internal.io;

import dev.beltrami.Notices;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** VTK's XML formats of polydata (.vtp) and unstructured grids (.vtu). Pieces follow each other. */
public final class XmlVtkFormat {
  private final SurfaceFile file;
  private final XmlVtkArrays arrays;
  private final VtkCells cells;

  private XmlVtkFormat(SurfaceFile file, XmlVtkArrays arrays) {
    this.file = file;
    this.arrays = arrays;
    cells = new VtkCells(file);
  }

  public static void read(InputStream stream, SurfaceFile file) throws IOException {
    XmlVtkArrays arrays = new XmlVtkArrays(XmlElement.load(stream, file.source), file.source);
    String kind = arrays.root.attribute("type");
    if (!kind.equals("PolyData") && !kind.equals("UnstructuredGrid")) {
      throw file.error(
          "the data set is " + MeshInput.quote(kind) + ", not PolyData or UnstructuredGrid",
          Conversions.vtkSurface(file.source));
    }
    List<XmlElement> pieces =
        arrays.root.grandchildren(kind, "Piece").stream()
            .filter(piece -> pointCount(piece) > 0)
            .toList();
    XmlVtkFormat reader = new XmlVtkFormat(file, arrays);
    for (XmlElement piece : pieces) {
      reader.geometry(piece);
    }
    reader.cells.report();
    if (file.wantsValues && !pieces.isEmpty()) {
      reader.values(pieces);
    } else if (pieces.size() > 1) {
      Notices.post(
          "%s has %d pieces. They share no vertices, so the surface is cut where they meet. %s"
              .formatted(file.source, pieces.size(), Conversions.vtkSurface(file.source)));
    }
  }

  private static int pointCount(XmlElement piece) {
    return piece.count("NumberOfPoints", 0);
  }

  private void geometry(XmlElement piece) throws IOException {
    int first = file.surface().vertexCount();
    XmlElement points = piece.child("Points").child("DataArray");
    if (points.count("NumberOfComponents", 3) != 3) {
      throw points.error("points need 3 components, not " + points.attribute("NumberOfComponents"));
    }
    file.surface().vertices(arrays.read(points, 3.0 * pointCount(piece)));
    for (String kind : List.of("Cells", "Lines", "Polys", "Strips")) {
      int count = piece.count("NumberOf" + kind, 0);
      if (count == 0) {
        continue;
      }
      XmlElement list = piece.child(kind);
      double[] ends = arrays.read(named(list, "offsets"), count);
      double[] connectivity =
          arrays.read(named(list, "connectivity"), ends[count - 1] > 0 ? ends[count - 1] : 0);
      IntToDoubleFunction types =
          switch (kind) {
            case "Lines" -> cell -> VtkCells.LINE;
            case "Polys" -> cell -> VtkCells.POLYGON;
            case "Strips" -> cell -> VtkCells.STRIP;
            default -> {
              double[] listed = arrays.read(named(list, "types"), count);
              yield cell -> listed[cell];
            }
          };
      cells.add(ends, connectivity, types, first);
    }
  }

  private static XmlElement named(XmlElement list, String name) {
    return list.children("DataArray").stream()
        .filter(array -> array.attribute("Name").equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> list.error("<" + list.name + "> has no array \"" + name + "\""));
  }

  /** Every piece lists the same arrays in the same order, as VTK's own reader assumes. */
  private void values(List<XmlElement> pieces) throws IOException {
    List<List<XmlElement>> lists =
        pieces.stream().map(piece -> piece.grandchildren("PointData", "DataArray")).toList();
    List<XmlElement> first = lists.get(0);
    if (lists.stream()
            .map(
                list ->
                    list.stream()
                        .map(array -> List.of(array.attribute("Name"), width(array)))
                        .toList())
            .distinct()
            .count()
        > 1) {
      throw file.error("its pieces do not all list the same arrays");
    }
    for (int index = 0; index < first.size(); index++) {
      XmlElement array = first.get(index);
      if (array.attribute("type").matches("String|Bit")) {
        file.passOver(array.attribute("Name"), SurfaceFile.NOT_NUMBERS);
        continue;
      }
      array.requireRoom((double) width(array) * file.surface().vertexCount(), MeshInput.Type.INT8);
      List<double[]> parts = new ArrayList<>();
      for (int piece = 0; piece < pieces.size(); piece++) {
        parts.add(
            arrays.read(
                lists.get(piece).get(index),
                (double) width(array) * pointCount(pieces.get(piece))));
      }
      file.add(
          array.attribute("Name"),
          width(array),
          parts.stream().flatMapToDouble(Arrays::stream).toArray());
    }
    pieces
        .get(0)
        .grandchildren("PointData", "Array")
        .forEach(array -> file.passOver(array.attribute("Name"), SurfaceFile.NOT_NUMBERS));
    pieces
        .get(0)
        .grandchildren("CellData", "DataArray")
        .forEach(array -> file.passOver(array.attribute("Name"), SurfaceFile.ON_CELLS));
  }

  private static int width(XmlElement array) {
    return Math.max(1, array.count("NumberOfComponents", 1));
  }
}
