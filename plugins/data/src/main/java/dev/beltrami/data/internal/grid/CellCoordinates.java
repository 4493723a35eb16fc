package dev.beltrami.data.internal.grid;

import dev.beltrami.data.internal.io.Slab;
import dev.beltrami.data.internal.netcdf.CfTime;
import dev.beltrami.data.internal.netcdf.Dimension;
import dev.beltrami.data.internal.netcdf.Dimension.Role;
import dev.beltrami.data.internal.netcdf.GridAxes;
import dev.beltrami.data.internal.netcdf.NetCdf;
import dev.beltrami.data.internal.netcdf.TextVariable;
import dev.beltrami.data.internal.netcdf.Variable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the variables that are coordinates of the cells of a slice, and reads them: CF, chapters 4
 * and 5.
 */
final class CellCoordinates {
  final CellLayout layout;
  private final GridSlice slice;
  final NetCdf file;
  final Variable variable;
  final Optional<UgridMesh> mesh;

  /** Those that the variable or its mesh names, and then those of its dimensions. */
  final List<Variable> declared;

  /** The file's other variables of which each cell has one element. */
  final List<Variable> undeclared;

  private final Map<Variable, CellColumn> columns = new HashMap<>();

  CellCoordinates(GridSlice slice) {
    this.slice = slice;
    file = slice.file;
    variable = slice.variable;
    layout = new CellLayout(slice);
    mesh = UgridMesh.of(file, variable);
    declared =
        Stream.of(
                file.named(variable, "coordinates").stream(),
                mesh.stream().flatMap(found -> found.coordinates().stream()),
                file.all().filter(other -> other.isCoordinate() && isAlong(other)),
                IntStream.range(0, slice.axisCount())
                    .mapToObj(slice::axis)
                    .flatMap(axis -> axis.coordinate().stream()),
                file.all().filter(other -> other.text("cf_role").endsWith("_id")))
            .flatMap(stream -> stream)
            .filter(other -> layout.reaches(other) && other.text("compress").isEmpty())
            .distinct()
            .toList();
    undeclared =
        file.all().filter(other -> layout.reaches(other) && !declared.contains(other)).toList();
  }

  /** Whether it lies along a dimension of the cells, and is not one number for all. */
  boolean isAlong(Variable other) {
    return layout.axesOf(other.dimensions).findAny().isPresent();
  }

  /** The time at which the values hold. A mean has none. */
  Optional<CellColumn> time() {
    int axis = slice.find(Role.TIME);
    if (axis >= 0 && slice.isAveraged(axis)) {
      return Optional.empty();
    }
    List<Variable> others =
        undeclared.stream()
            .filter(other -> GridAxes.isValidTime(other) && (axis < 0 || isAlong(other)))
            .toList();
    List<Variable> standard =
        others.stream().filter(other -> other.text("standard_name").equals("time")).toList();
    return declared.stream()
        .filter(GridAxes::isValidTime)
        .min(
            Comparator.comparing((Variable time) -> !isAlong(time))
                .thenComparing(time -> !time.isCoordinate()))
        .or(() -> file.timesInText(text -> layout.reaches(text.dimensions(), text.shape())))
        .map(this::column)
        .or(() -> guessedTime(standard.isEmpty() ? others : standard))
        .or(
            () ->
                declared.stream()
                    .filter(other -> Dimension.role(other) == Role.TIME)
                    .findFirst()
                    .map(this::column))
        .or(() -> axis < 0 ? Optional.empty() : Optional.of(index(axis)));
  }

  private Optional<CellColumn> guessedTime(List<Variable> candidates) {
    return candidates.stream()
        .min(Comparator.comparing(other -> !isAlong(other)))
        .map(this::column)
        .map(
            time ->
                candidates.size() == 1
                    ? time
                    : time.doubted(
                        "of %d variables of dates, \"%s\" was taken as the time. To choose another, name the coordinates in measurements(…)."
                            .formatted(candidates.size(), time.name())));
  }

  /** The height, depth or pressure. */
  Optional<CellColumn> vertical() {
    Predicate<Variable> marked =
        other -> other.text("axis").equals("Z") || !other.text("positive").isEmpty();
    return Stream.concat(
            declared.stream().filter(marked.or(other -> Dimension.role(other) == Role.PRESSURE)),
            undeclared.stream().filter(other -> other.text("axis").equals("Z") && isAlong(other)))
        .filter(layout::isSteady)
        .min(Comparator.comparing(other -> !isAlong(other)))
        .map(this::column);
  }

  /** The coordinate along one of the slice's dimensions. */
  CellColumn along(int axis) {
    return slice.axis(axis).coordinate().map(this::column).orElseGet(() -> index(axis));
  }

  private CellColumn index(int axis) {
    List<String> dimension = List.of(variable.dimensions.get(axis));
    IntUnaryOperator index =
        layout.elements(dimension, Slab.whole(new int[] {variable.shape[axis]}));
    String name = slice.axis(axis).name;
    return new CellColumn(name, dimension, index::applyAsInt)
        .doubted("\"%s\" has no coordinates, so its indices 0, 1, 2… were taken.".formatted(name));
  }

  /** A variable that the user has named. */
  Variable named(String name) {
    Variable found =
        file.near(variable, name)
            .or(() -> file.timesInText(text -> text.name().equalsIgnoreCase(name)))
            .orElseGet(() -> file.variable(name));
    if (!layout.reaches(found)) {
      throw file.source.error(
          "%s has the dimensions %s, so it cannot be a coordinate of %s, which has %s."
              .formatted(found.name, found.dimensions, variable.name, variable.dimensions));
    }
    return found;
  }

  /** The declared coordinates that are numbers. */
  Stream<CellColumn> numbers() {
    return declared.stream()
        .filter(other -> !other.equals(variable) && layout.isSteady(other))
        .map(this::column);
  }

  /** The declared coordinates that are text, such as the names of stations, for each cell. */
  Map<String, IntFunction<String>> labels() {
    Map<String, IntFunction<String>> labels = new LinkedHashMap<>();
    for (TextVariable text : file.texts()) {
      String name = Variable.withoutGroups(text.name());
      if ((text.isIdentifier()
              || variable.words("coordinates").contains(name)
              || variable.dimensions.contains(text.name()))
          && layout.reaches(text.dimensions(), text.shape())
          && layout.axesOf(text.dimensions()).noneMatch(slice::isAveraged)) {
        String[] strings = text.strings().get();
        IntUnaryOperator element = layout.elements(text.dimensions(), Slab.whole(text.shape()));
        labels.put(
            name,
            cell -> {
              int index = element.applyAsInt(cell);
              return index < 0 || index >= strings.length ? "" : strings[index];
            });
      }
    }
    return labels;
  }

  /** In the file's units, but for dates. */
  CellColumn column(Variable other) {
    return columns.computeIfAbsent(other, this::read);
  }

  private CellColumn read(Variable other) {
    if (!layout.isSteady(other)) {
      throw file.source.error(
          "%s changes with time, so the mean of %s over time has no single location. Leave out timeMean()."
              .formatted(other.name, variable.name));
    }
    String name = other.shortName();
    double[] values = other.read(layout.part(other));
    if (Dimension.role(other) != Role.TIME && !GridAxes.isValidTime(other)) {
      return new CellColumn(name, other.dimensions, layout.spread(other, values));
    }
    Optional<double[]> days = CfTime.days(other, values);
    return new CellColumn(
        name,
        other.dimensions,
        layout.spread(other, days.orElse(values)),
        days.isPresent(),
        timeDoubt(other, days.isPresent()));
  }

  private static String timeDoubt(Variable time, boolean dates) {
    String units = time.text("units");
    String calendar = time.text("calendar");
    if (!dates) {
      return "\"%s\" has no calendar dates, so its numbers were taken as they are%s."
          .formatted(time.name, units.isEmpty() ? "" : ", in " + units);
    } else if (GridAxes.isForecastStart(time)) {
      return "\"%s\" is the time at which the forecast was made, not the time at which it is valid."
          .formatted(time.name);
    }
    return calendar.matches("(?i)360_day|366_day|all_leap")
        ? "the dates of the calendar %s were taken as real dates, with each February squeezed to its real length."
            .formatted(calendar)
        : "";
  }
}
