package dev.beltrami.data.internal.table;

import dev.beltrami.BeltramiException;
import dev.beltrami.data.internal.column.DataTable;
import dev.beltrami.data.internal.column.NumberColumns;
import dev.beltrami.data.internal.table.Coordinate.Meaning;
import dev.beltrami.geometry.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The columns from which points took their coordinates. Points do not record that, but they carry
 * the columns: each coordinate is named after the first that equals it.
 */
public final class CoordinateNames {
  private final Points points;
  private final List<Coordinate> coordinates;

  /** For each coordinate its column, or the empty string. */
  private final List<String> columns = new ArrayList<>();

  private boolean degrees;

  public CoordinateNames(Points points) {
    this.points = points;
    coordinates = Coordinate.of(points);
    for (Coordinate coordinate : coordinates) {
      Optional<String> column = coordinate.columnOf(points, columns, true);
      if (coordinate.meaning == Meaning.ANGLE) {
        // Angles that are all zero are the same in both units, and prove neither.
        Optional<String> inRadians = coordinate.columnOf(points, columns, false);
        degrees |= column.isPresent() && !column.equals(inRadians);
        column = column.or(() -> inRadians);
      }
      columns.add(column.orElse(""));
    }
  }

  Points points() {
    return points;
  }

  int size() {
    return coordinates.size();
  }

  /** Whether the columns give angles in degrees. */
  boolean degrees() {
    return degrees;
  }

  /** The column of a coordinate, if the points carry one. */
  Optional<String> column(int axis) {
    return Optional.of(columns.get(axis)).filter(name -> !name.isEmpty());
  }

  private boolean isDate(int axis) {
    return column(axis).filter(name -> CarriedColumns.holdsDates(points, name)).isPresent();
  }

  /** The column of dates that is a coordinate, or else the first of the covariates with dates. */
  public Optional<String> dates(List<String> covariates) {
    return Stream.concat(columns.stream(), covariates.stream())
        .map(name -> CarriedColumns.source(points, name))
        .filter(name -> CarriedColumns.holdsDates(points, name))
        .findFirst();
  }

  /** The column of another table that holds a coordinate: by its name here, or by a usual one. */
  private Optional<String> find(Table table, int axis) {
    return Stream.concat(column(axis).stream(), Stream.of(coordinates.get(axis).name))
        .flatMap(name -> find(table, name).stream())
        .findFirst();
  }

  private static Optional<String> find(Table table, String name) {
    return TableCells.find(table, name)
        .map(Column::name)
        .or(() -> LatLonColumns.namedLike(table, name));
  }

  private String label(int axis) {
    return column(axis).orElse(coordinates.get(axis).name);
  }

  /** The columns of another table that hold the coordinates, or an error that says what to name. */
  public List<String> require(Table table) {
    List<String> found =
        IntStream.range(0, size()).boxed().flatMap(axis -> find(table, axis).stream()).toList();
    if (found.size() == size()) {
      return found;
    }
    List<String> wanted =
        convertedColumns()
            .orElseGet(() -> IntStream.range(0, size()).mapToObj(this::label).toList());
    List<String> lacking = wanted.stream().filter(name -> find(table, name).isEmpty()).toList();
    if (!lacking.isEmpty()) {
      throw new BeltramiException(
          "The table \"%s\" has no column for %s. It has %s. Name its %d columns of coordinates: Data.predictions(posterior, table, coordinates…)."
              .formatted(table.name(), lacking, table.columnNames(), wanted.size()));
    }
    return wanted.stream().map(name -> find(table, name).orElseThrow()).toList();
  }

  /**
   * No column equals a coordinate that the manifold has converted, as from a quaternion, or has
   * corrected for rounding. But the columns that were read come first, and give the points again.
   */
  private Optional<List<String>> convertedColumns() {
    Points sample = points.range(0, Math.min(points.size(), 100));
    int most = Math.max(size(), points.width());
    Table leading = Table.create("");
    for (String name : sample.columnNames()) {
      if (sample.size() == 0 || leading.columnCount() == most || leading.containsColumn(name)) {
        break;
      } else if (CarriedColumns.source(sample, name).equals(name)) {
        leading.addColumns(CarriedColumns.detach(sample, name));
        if (givesAgain(leading, sample)) {
          return Optional.of(leading.columnNames());
        }
      }
    }
    return Optional.empty();
  }

  private boolean givesAgain(Table table, Points sample) {
    try {
      double[] expected = sample.flat();
      double[] again =
          CoordinateColumns.of(sample.manifold(), table.columnNames(), degrees)
              .read(table, TableCells.allRows(table))
              .flat();
      Arrays.setAll(again, index -> again[index] - expected[index]);
      return LatLonColumns.largest(again) <= 1e-12 * LatLonColumns.largest(expected);
    } catch (BeltramiException notPoints) {
      return false;
    }
  }

  /**
   * The columns of a regular grid that hold the coordinates: those of the same name, and for each
   * of the rest the next unused axis. Latitude and longitude are only found by name.
   */
  public List<String> amongAxes(Table grid, int axisCount) {
    List<Optional<String>> named =
        IntStream.range(0, size()).mapToObj(axis -> find(grid, axis)).toList();
    Iterator<String> unused =
        grid.columnNames().stream()
            .limit(axisCount)
            .filter(
                name -> named.stream().flatMap(Optional::stream).noneMatch(name::equalsIgnoreCase))
            .iterator();
    List<String> names = new ArrayList<>();
    for (int axis = 0; axis < size(); axis++) {
      Meaning meaning = coordinates.get(axis).meaning;
      boolean onGlobe = meaning == Meaning.LATITUDE || meaning == Meaning.LONGITUDE;
      if (named.get(axis).isEmpty() && (onGlobe || !unused.hasNext())) {
        throw new BeltramiException(
            "The grid has no axis for \"%s\", a coordinate of %s. Add it with %s."
                .formatted(
                    label(axis),
                    points.manifold(),
                    onGlobe
                        ? "Data.regularGrid(south, north, west, east, step)"
                        : "dates(…) or along(…)"));
      }
      names.add(named.get(axis).orElseGet(unused::next));
    }
    if (!ManifoldParts.hasGlobe(points.manifold())
        && IntStream.range(0, size())
            .anyMatch(
                axis ->
                    named.get(axis).isEmpty() && names.get(axis).matches("latitude|longitude"))) {
      throw new BeltramiException(
          "%s has no latitudes and longitudes. Give the grid an axis for each of its coordinates, in order: Data.regularGrid(name, from, to, step).along(…)."
              .formatted(points.manifold()));
    }
    return names;
  }

  /**
   * A table of the points: their coordinates, and then the covariates.
   *
   * @param fitted names the coordinates that these points have no column for
   */
  public Table table(String title, CoordinateNames fitted, List<String> covariates) {
    // Without a globe, a mesh or a date, programs rely on the names x1, x2…
    boolean byName =
        ManifoldParts.of(points.manifold()).size() > 1
            || IntStream.range(0, size()).anyMatch(axis -> isDate(axis) || fitted.isDate(axis));
    Table table = new DataTable(title);
    for (int axis = 0; axis < size(); axis++) {
      Coordinate coordinate = coordinates.get(axis);
      CoordinateNames source = fitted.column(axis).isPresent() ? fitted : this;
      boolean own =
          coordinate.meaning == Meaning.OTHER
              || (coordinate.meaning == Meaning.ANGLE && !source.degrees);
      String name =
          source
              .column(axis)
              .filter(column -> byName && own && isFree(table, column))
              .orElse(coordinate.name);
      table.addColumns(
          source.isDate(axis)
              ? Days.column(name, coordinate.values)
              : NumberColumns.doubles(name, coordinate.values.clone()));
    }
    covariates.stream()
        .map(name -> CarriedColumns.source(points, name))
        .filter(name -> points.columnNames().contains(name) && !table.containsColumn(name))
        .forEach(name -> table.addColumns(CarriedColumns.detach(points, name)));
    return table;
  }

  private boolean isFree(Table table, String name) {
    return !table.containsColumn(name)
        && coordinates.stream().noneMatch(coordinate -> coordinate.name.equalsIgnoreCase(name));
  }
}
