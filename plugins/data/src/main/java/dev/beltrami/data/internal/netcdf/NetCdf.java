package dev.beltrami.data.internal.netcdf;

import dev.beltrami.BeltramiException;
import dev.beltrami.data.internal.io.Signatures;
import dev.beltrami.data.internal.io.Source;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The variables of a NetCDF file of any kind, and their coordinates. */
public final class NetCdf {
  public final Source source;
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final List<TextVariable> texts;
  private final Map<String, BeltramiException> unreadable;

  public NetCdf(Path path) {
    source = new Source(path);
    String beginning = source.beginning();
    boolean classic = beginning.startsWith("CDF");
    if (!classic && !beginning.contains("\u0089HDF\r\n\u001a\n")) {
      // GRIB messages may follow a long index.
      throw source.error(
          Signatures.explainByNeighbours(path)
              .or(() -> Signatures.explain(source.beginning(1 << 16)))
              .orElse("this is not a NetCDF file. If it is a table, read it with Data.table."));
    }
    Contents contents =
        classic ? source.read(() -> ClassicFile.contents(source)) : HdfVariables.contents(source);
    contents.numbers().forEach(variable -> variables.put(variable.name, variable));
    texts = contents.texts();
    texts.forEach(
        text -> text.asContainer(source).ifPresent(found -> variables.put(found.name, found)));
    unreadable = contents.unreadable();
    if (!unreadable.isEmpty()) {
      source.notice("%s cannot be read. The other variables can.".formatted(unreadable.keySet()));
    }
  }

  private void requireReadable(String name) {
    unreadable.forEach(
        (other, failure) -> {
          if (other.equalsIgnoreCase(name) || name.startsWith(other + "/")) {
            throw new BeltramiException(String.valueOf(failure.getMessage()), failure);
          }
        });
  }

  /** Every numeric variable, in the file's order. */
  public Stream<Variable> all() {
    return variables.values().stream();
  }

  public List<TextVariable> texts() {
    return texts;
  }

  /** Of the wanted variables of text, the first that holds dates, as a variable of times. */
  public Optional<Variable> timesInText(Predicate<TextVariable> wanted) {
    return texts.stream().filter(wanted).flatMap(text -> text.asTimes(source).stream()).findFirst();
  }

  /** The variable that another one names: by its path, or in the nearest group around (CF 2.7). */
  public Optional<Variable> near(Variable from, String name) {
    Deque<String> path = new ArrayDeque<>(List.of(from.name.split("/", -1)));
    while (path.pollLast() != null) {
      Deque<String> parts = new ArrayDeque<>(name.startsWith("/") ? List.of() : path);
      for (String part : name.split("/", -1)) {
        if (part.equals("..")) {
          parts.pollLast();
        } else if (!part.isEmpty() && !part.equals(".")) {
          parts.add(part);
        }
      }
      requireReadable(String.join("/", parts));
      Variable found = variables.get(String.join("/", parts));
      if (found != null) {
        return Optional.of(found);
      }
    }
    return Optional.empty();
  }

  /** The numeric variables that an attribute lists. */
  public List<Variable> named(Variable from, String attribute) {
    return from.words(attribute).stream().flatMap(name -> near(from, name).stream()).toList();
  }

  /** The variables that have dimensions and are not their coordinates. */
  public List<Variable> fields() {
    return variables.values().stream()
        .filter(variable -> !variable.dimensions.isEmpty() && !variable.isCoordinate())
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
    requireReadable(name);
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
          "%s variable is named \"%s\". The file has %s."
              .formatted(found.isEmpty() ? "no numeric" : "more than one", name, names()));
    }
    return found.get(0);
  }
}
