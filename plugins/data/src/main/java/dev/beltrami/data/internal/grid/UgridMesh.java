package dev.beltrami.data.internal.grid;

import dev.beltrami.Numbers;
import dev.beltrami.data.internal.io.Slab;
import dev.beltrami.data.internal.netcdf.Dimension.Role;
import dev.beltrami.data.internal.netcdf.NetCdf;
import dev.beltrami.data.internal.netcdf.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/**
 * The mesh of a variable, by the UGRID conventions.
 *
 * @param location where the values lie: "node", "edge" or "face"
 */
record UgridMesh(NetCdf file, Variable topology, String location) {
  static Optional<UgridMesh> of(NetCdf file, Variable variable) {
    String location = variable.text("location");
    return file.named(variable, "mesh").stream()
        .findFirst()
        .map(topology -> new UgridMesh(file, topology, location.isEmpty() ? "node" : location));
  }

  /** The coordinates that the file has for the location. For edges and faces, they are optional. */
  List<Variable> coordinates() {
    return file.named(topology, location + "_coordinates");
  }

  private Optional<Variable> nodes(Role role) {
    return file.named(topology, "node_coordinates").stream()
        .filter(other -> other.shape.length == 1 && HorizontalCoordinates.isAngle(other, role))
        .findFirst();
  }

  /** The latitude and longitude of the mean of each element's nodes in space, or nothing. */
  List<CellColumn> centresOnSphere(CellLayout layout) {
    List<IntToDoubleFunction> angles =
        Stream.of(Role.LATITUDE, Role.LONGITUDE)
            .flatMap(role -> nodes(role).stream())
            .map(UgridMesh::radians)
            .toList();
    if (angles.size() < 2) {
      return List.of();
    }
    IntToDoubleFunction north = angles.get(0);
    IntToDoubleFunction east = angles.get(1);
    List<CellColumn> means =
        means(
            layout,
            List.of(
                node -> Math.cos(north.applyAsDouble(node)) * Math.cos(east.applyAsDouble(node)),
                node -> Math.cos(north.applyAsDouble(node)) * Math.sin(east.applyAsDouble(node)),
                node -> Math.sin(north.applyAsDouble(node))));
    if (means.isEmpty()) {
      return means;
    }
    CellColumn x = means.get(0);
    CellColumn y = means.get(1);
    CellColumn z = means.get(2);
    return List.of(
        new CellColumn(
            "latitude",
            x.dimensions(),
            cell -> Math.toDegrees(Math.atan2(z.at(cell), Math.hypot(x.at(cell), y.at(cell))))),
        new CellColumn(
            "longitude",
            x.dimensions(),
            cell -> Math.toDegrees(Math.atan2(y.at(cell), x.at(cell)))));
  }

  /** The x and y of the mean of each element's nodes, or nothing. */
  List<CellColumn> centresInPlane(CellLayout layout) {
    List<Variable> nodes = file.named(topology, "node_coordinates");
    return nodes.size() < 2 || nodes(Role.LATITUDE).isPresent()
        ? List.of()
        : means(
            layout,
            nodes.stream()
                .limit(2)
                .map(Variable::values)
                .<IntToDoubleFunction>map(values -> node -> values[node])
                .toList());
  }

  private static IntToDoubleFunction radians(Variable angle) {
    double[] values = angle.values();
    return HorizontalCoordinates.isInRadians(angle)
        ? node -> values[node]
        : node -> Math.toRadians(values[node]);
  }

  /** The means of functions over each element's nodes, named x, y and z. */
  private List<CellColumn> means(CellLayout layout, List<IntToDoubleFunction> functions) {
    Variable table =
        file.named(topology, location + "_node_connectivity").stream().findFirst().orElse(null);
    if (table == null || table.shape.length != 2) {
      return List.of();
    }
    int axis =
        Variable.withoutGroups(table.dimensions.get(1))
                .equals(topology.text(location + "_dimension"))
            ? 1
            : 0;
    List<String> dimension = List.of(table.dimensions.get(axis));
    int[] shape = {table.shape[axis]};
    if (!layout.reaches(dimension, shape)) {
      return List.of();
    }
    double[] corners = corners(table);
    long[] strides = Slab.strides(table.shape, 1);
    IntUnaryOperator element = layout.elements(dimension, Slab.whole(shape));
    List<CellColumn> means = new ArrayList<>();
    for (IntToDoubleFunction function : functions) {
      double[] mean = new double[shape[0]];
      for (int index = 0; index < mean.length; index++) {
        int count = 0;
        for (int corner = 0; corner < table.shape[1 - axis]; corner++) {
          double node = corners[(int) (index * strides[axis] + corner * strides[1 - axis])];
          if (!Double.isNaN(node)) {
            mean[index] += function.applyAsDouble((int) node);
            count++;
          }
        }
        mean[index] /= count;
      }
      means.add(
          new CellColumn(
              "xyz".substring(means.size(), means.size() + 1),
              dimension,
              cell -> element.applyAsInt(cell) < 0 ? Double.NaN : mean[element.applyAsInt(cell)]));
    }
    return means;
  }

  /** Counted from 0, and NaN past an element's last corner. */
  private double[] corners(Variable table) {
    double first = table.number("start_index", 0);
    double nodes =
        file.named(topology, "node_coordinates").stream()
            .mapToDouble(other -> Slab.cells(other.shape))
            .min()
            .orElse(0);
    double[] corners = table.values();
    for (int index = 0; index < corners.length; index++) {
      if (corners[index] < first || corners[index] >= first + nodes) {
        throw file.source.error(
            "%s has the node %s, but the nodes run from %s to %s. Check its start_index attribute."
                .formatted(
                    table.name,
                    Numbers.brief(corners[index]),
                    Numbers.brief(first),
                    Numbers.brief(first + nodes - 1)));
      }
      corners[index] -= first;
    }
    return corners;
  }
}
