package dev.beltrami.data.internal.netcdf;

import dev.beltrami.data.internal.netcdf.Dimension.Role;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the coordinate of each dimension of a variable, and the times at which it holds. */
public final class GridAxes {
  /** Begins the name of a dimension of plain HDF5, which has none. */
  static final String UNNAMED = "/";

  private final NetCdf file;
  private final Variable variable;
  private final List<Dimension> axes = new ArrayList<>();
  private final Optional<Variable> auxiliaryTime;

  public GridAxes(NetCdf file, Variable variable) {
    this.file = file;
    this.variable = variable;
    for (int axis = 0; axis < variable.shape.length; axis++) {
      axes.add(axis(axis));
    }
    List<Variable> auxiliary =
        Stream.concat(
                file.near(variable, "valid_time").stream(),
                file.named(variable, "coordinates").stream())
            .sorted(Comparator.comparing(GridAxes::isForecastStart))
            .toList();
    auxiliaryTime =
        axes.stream().flatMap(axis -> axis.coordinate().stream()).anyMatch(GridAxes::isValidTime)
            ? Optional.empty()
            : auxiliary.stream()
                .filter(time -> isValidTime(time) && liesAlongAxes(time))
                .findFirst()
                .or(
                    () ->
                        file.timesInText(
                            text ->
                                text.shape().length == 1
                                    && variable.dimensions.containsAll(text.dimensions())
                                    && !hasPlaces(text.dimensions())));
    // A slice that was saved keeps its time and level as coordinates without a dimension.
    for (Variable scalar : auxiliary) {
      Role role = Dimension.role(scalar);
      if (scalar.shape.length == 0
          && role != Role.OTHER
          && !(role == Role.TIME && timeAxis().isPresent())
          && axes.stream().noneMatch(axis -> axis.role == role)) {
        axes.add(new Dimension(scalar.shortName(), 1, scalar));
      }
    }
    if (axes.stream().noneMatch(axis -> axis.role == Role.PRESSURE)) {
      axes.replaceAll(Dimension::orPressureByName);
    }
  }

  /** Whether it holds dates, and not those at which forecasts were made. */
  public static boolean isValidTime(Variable time) {
    return CfTime.isDated(time.text("units")) && !isForecastStart(time);
  }

  public static boolean isForecastStart(Variable time) {
    return time.text("standard_name").equals("forecast_reference_time")
        || time.shortName().matches("ref(erence)?_?time");
  }

  private boolean liesAlongAxes(Variable time) {
    return time.shape.length > 0 && variable.dimensions.containsAll(time.dimensions);
  }

  /** The axis that the auxiliary time labels. Of several, it is the one that is a time itself. */
  private Optional<Integer> timeAxis() {
    return auxiliaryTime.flatMap(
        time ->
            time.dimensions.stream()
                .map(variable.dimensions::indexOf)
                .filter(
                    axis ->
                        axes.get(axis).role == Role.TIME
                            || (time.shape.length == 1
                                && axes.get(axis).role == Role.OTHER
                                && !hasPlaces(time.dimensions)))
                .findFirst());
  }

  /** Along a track, or a list of reports, the place changes with the time. */
  private boolean hasPlaces(List<String> dimensions) {
    return file.all()
        .anyMatch(
            other -> other.dimensions.equals(dimensions) && Dimension.role(other) == Role.LATITUDE);
  }

  /**
   * The dimensions of the variable, and then its coordinates that have none.
   *
   * @param selected the index in each dimension that has been selected from. The times of a
   *     forecast depend on its step
   */
  public List<Dimension> given(Map<String, Integer> selected) {
    List<Dimension> result = new ArrayList<>(axes);
    timeAxis()
        .ifPresent(
            axis -> {
              Variable time = auxiliaryTime.orElseThrow();
              String own = variable.dimensions.get(axis);
              List<String> open =
                  IntStream.range(0, time.shape.length)
                      .filter(other -> time.shape[other] > 1)
                      .mapToObj(time.dimensions::get)
                      .filter(other -> !other.equals(own) && !selected.containsKey(other))
                      .toList();
              result.set(
                  axis,
                  open.isEmpty()
                      ? axes.get(axis).timedBy(time.along(own, selected))
                      : axes.get(axis)
                          .doubted(
                              "these times are those of \"%s\", but the values are valid at the times of \"%s\". To use those, first call select(dimension, index) for %s."
                                  .formatted(own, time.name, open)));
            });
    return result;
  }

  private Dimension axis(int axis) {
    String dimension = variable.dimensions.get(axis);
    int length = variable.shape[axis];
    List<Variable> along =
        file.all()
            .filter(
                other -> other.dimensions.equals(List.of(dimension)) && other.shape[0] == length)
            .toList();
    List<Variable> candidates =
        along.stream().filter(other -> other.name.equals(dimension)).toList();
    if (candidates.isEmpty()) {
      // As in latitude(y). Stations have several such variables, and are no grid.
      candidates = along.stream().filter(other -> Dimension.role(other) != Role.OTHER).toList();
    }
    return new Dimension(
        dimension.startsWith(UNNAMED) ? "axis" + axis : Variable.withoutGroups(dimension),
        length,
        candidates.size() == 1 ? candidates.get(0) : null);
  }
}
