package dev.beltrami.data.internal.netcdf;

import dev.beltrami.data.internal.io.Signatures;
import dev.beltrami.data.internal.io.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The variables of a NetCDF file of any kind, and their coordinates. */
public final class NetCdf {
  public final Source source;
  private final Map<String, Variable> variables = new LinkedHashMap<>();

  public NetCdf(Path path) {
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
  public List<Variable> fields() {
    return variables.values().stream()
        .filter(
            variable ->
                !variable.dimensions.isEmpty()
                    && !variable.dimensions.equals(List.of(variable.name)))
        .toList();
  }

  public List<String> names() {
    return fields().stream().map(variable -> variable.name).toList();
  }

  /** By its exact name, or else by its name in another case, or else by its standard name. */
  public Variable variable(String name) {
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

  /** The dimensions of a variable, and then its coordinates that have none. */
  public List<Dimension> axes(Variable variable) {
    List<Dimension> axes = new ArrayList<>();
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
        Dimension.Role role = Dimension.role(scalar);
        if (role != Dimension.Role.OTHER && axes.stream().noneMatch(axis -> axis.role == role)) {
          axes.add(new Dimension(name, 1, scalar));
        }
      }
    }
    return axes;
  }

  private Dimension axis(String dimension, int length) {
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
          along.stream()
              .filter(variable -> Dimension.role(variable) != Dimension.Role.OTHER)
              .toList();
    }
    return new Dimension(
        Variable.withoutGroups(dimension),
        length,
        candidates.size() == 1 ? candidates.get(0) : null);
  }
}
