package dev.beltrami.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The variables of a NetCDF file of any kind, and their coordinates. */
final class NetCdf {
  final Source source;
  private final Map<String, Variable> variables = new LinkedHashMap<>();

  NetCdf(Path path) {
    source = new Source(path);
    String beginning = source.beginning();
    boolean classic = beginning.startsWith("CDF");
    if (!classic && !beginning.contains("\u0089HDF\r\n\u001a\n")) {
      throw source.error(Signatures.explain(beginning).orElse("this is not a NetCDF file."));
    }
    for (Variable variable :
        classic
            ? source.read(() -> ClassicFile.variables(source))
            : HdfVariables.variables(source)) {
      variables.put(variable.name, variable);
    }
  }

  /** The variables that have dimensions and are not their coordinates. */
  List<Variable> fields() {
    return variables.values().stream()
        .filter(
            variable ->
                !variable.dimensions.isEmpty()
                    && !variable.dimensions.equals(List.of(variable.name)))
        .toList();
  }

  List<String> names() {
    return fields().stream().map(variable -> variable.name).toList();
  }

  /** By its exact name, or else by its name in another case, or else by its standard name. */
  Variable variable(String name) {
    Variable exact = variables.get(name);
    if (exact != null) {
      return exact;
    }
    List<Variable> found =
        variables.values().stream()
            .filter(variable -> variable.name.equalsIgnoreCase(name))
            .toList();
    if (found.isEmpty() && !name.isEmpty()) {
      found =
          fields().stream()
              .filter(variable -> variable.text("standard_name").equals(name))
              .toList();
    }
    if (found.size() != 1) {
      throw source.error(
          "%s variable is named \"%s\". It has %s."
              .formatted(found.isEmpty() ? "no numeric" : "more than one", name, names()));
    }
    return found.get(0);
  }

  Grid grid(Variable variable) {
    List<Axis> axes = new ArrayList<>();
    for (int axis = 0; axis < variable.shape.length; axis++) {
      axes.add(axis(variable.dimensions.get(axis), variable.shape[axis]));
    }
    // A slice that was saved keeps its time and level as coordinates without a dimension.
    String group = variable.name.substring(0, variable.name.lastIndexOf('/') + 1);
    for (String name :
        Stream.concat(
                Stream.of("valid_time"), Arrays.stream(variable.text("coordinates").split("\\s+")))
            .toList()) {
      Variable scalar = variables.getOrDefault(group + name, variables.get(name));
      if (scalar != null && scalar.shape.length == 0) {
        Axis.Role role = Axis.role(scalar);
        if (role != Axis.Role.OTHER && axes.stream().noneMatch(axis -> axis.role == role)) {
          axes.add(new Axis(name, 1, scalar));
        }
      }
    }
    return new Grid(variable, axes);
  }

  private Axis axis(String dimension, int length) {
    List<Variable> along =
        variables.values().stream()
            .filter(
                variable ->
                    variable.dimensions.equals(List.of(dimension)) && variable.shape[0] == length)
            .toList();
    List<Variable> candidates =
        along.stream().filter(variable -> variable.name.equals(dimension)).toList();
    if (candidates.isEmpty()) {
      // As in latitude(y). Stations have several such variables, and are no grid.
      candidates =
          along.stream().filter(variable -> Axis.role(variable) != Axis.Role.OTHER).toList();
    }
    return new Axis(
        Variable.withoutGroups(dimension),
        length,
        candidates.size() == 1 ? candidates.get(0) : null);
  }
}
