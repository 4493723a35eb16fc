package dev.beltrami.data.internal.grid;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import dev.beltrami.Numbers;
import dev.beltrami.data.internal.io.Slab;
import dev.beltrami.data.internal.io.Source;
import dev.beltrami.data.internal.netcdf.Dimension;
import dev.beltrami.data.internal.table.CarriedColumns;
import dev.beltrami.data.internal.table.ManifoldParts;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Places the cells of a slice on a manifold. */
public final class CellPoints {
  private static final String SELECT = "Select a time or a level first";

  private final GridSlice slice;
  private final Source source;
  private final CellCoordinates found;
  private final Manifold manifold;
  private final FactorLayout space;
  private final HorizontalCoordinates horizontal;

  /** In the order in which the layout takes them. */
  private final List<CellColumn> coordinates;

  /**
   * Finds and reads the coordinates.
   *
   * @param names their variables, or none to find them
   */
  public CellPoints(GridSlice slice, Manifold manifold, List<String> names) {
    this.slice = slice;
    this.manifold = manifold;
    source = slice.variable.source;
    Memory.forDoubles(Slab.cells(slice.box().count), slice.variable.toString(), SELECT);
    found = new CellCoordinates(slice);
    horizontal = new HorizontalCoordinates(found);
    space = new FactorLayout(manifold, !names.isEmpty());
    coordinates = names.isEmpty() ? usual() : named(names);
  }

  private List<CellColumn> named(List<String> names) {
    if (names.size() != space.width(false) && names.size() != space.width(true)) {
      throw new BeltramiException(
          "A point of %s takes %d coordinates%s, but the variables are %s."
              .formatted(
                  manifold,
                  space.width(true),
                  space.onGlobe ? ", of which latitude and longitude come first" : "",
                  names));
    }
    List<CellColumn> columns = new ArrayList<>();
    for (String name : names) {
      columns.add(
          space.onGlobe && columns.size() < 2
              ? horizontal.degrees(found.named(name))
              : found.column(found.named(name)));
    }
    if (space.onGlobe
        && HorizontalCoordinates.isAngle(found.named(names.get(0)), Dimension.Role.LONGITUDE)) {
      throw source.error("\"%s\" is a longitude. Name the latitude first.".formatted(names.get(0)));
    }
    return columns;
  }

  private List<CellColumn> usual() {
    space.requireUsual();
    int width = space.width(false);
    List<CellColumn> columns =
        new ArrayList<>(space.onGlobe ? latLon() : width > 1 ? plane() : List.of());
    if (columns.size() < width) {
      List<CellColumn> known =
          Stream.concat(found.time().stream(), found.vertical().stream()).toList();
      known.stream().filter(this::varies).forEach(column -> add(columns, column, width));
      slice
          .free()
          .filter(axis -> isRepeated(columns, axis))
          .boxed()
          .toList()
          .forEach(axis -> add(columns, found.along(axis), width));
      known.forEach(column -> add(columns, column, width));
    }
    if (columns.size() < width) {
      throw source.error(
          "a point of %s takes %d coordinates, but %s has only %s. Take a manifold with fewer coordinates, or name the variables in measurements(manifold, coordinates…)."
              .formatted(manifold, width, slice.variable.name, names(columns)));
    }
    return columns;
  }

  private void add(List<CellColumn> columns, CellColumn column, int width) {
    if (columns.size() < width && !names(columns).contains(column.name())) {
      columns.add(
          column.dates() || !column.doubt().isEmpty()
              ? column
              : column.doubted(
                  "\"%s\" was taken as a coordinate of %s, in the file's units."
                      .formatted(column.name(), manifold)));
    }
  }

  private static List<String> names(List<CellColumn> columns) {
    return columns.stream().map(CellColumn::name).toList();
  }

  private List<CellColumn> latLon() {
    List<CellColumn> angles = horizontal.latLon();
    if (angles.isEmpty()) {
      throw source.error(
          "no latitudes and longitudes were found for %s, whose dimensions are %s. If the file has them, name them, as in measurements(sphere, \"lat\", \"lon\").%s"
              .formatted(
                  slice.variable.name,
                  slice.free().mapToObj(axis -> slice.axis(axis).name).toList(),
                  horizontal.plane().isEmpty()
                      ? ""
                      : " It has x and y, so you can use measurements(Euclidean.of(2))."));
    }
    return angles;
  }

  /** The grid's x and y, or else its longitude and latitude, or else its last two dimensions. */
  private List<CellColumn> plane() {
    List<CellColumn> plane = horizontal.plane();
    if (!plane.isEmpty()) {
      return plane;
    }
    List<CellColumn> angles = horizontal.latLon();
    int[] free = slice.free().filter(axis -> slice.length(axis) > 1).toArray();
    List<CellColumn> pair =
        !angles.isEmpty()
            ? angles
            : free.length < 2
                ? List.of()
                : List.of(found.along(free[free.length - 2]), found.along(free[free.length - 1]));
    return pair.isEmpty()
        ? pair
        : List.of(
            pair.get(1)
                .doubted(
                    "\"%s\" and \"%s\" were taken as x and y%s."
                        .formatted(
                            pair.get(1).name(),
                            pair.get(0).name(),
                            angles.isEmpty()
                                ? ""
                                : ", so lengths are in degrees. For true distances, use a sphere")),
            pair.get(0));
  }

  private boolean varies(CellColumn column) {
    return found.layout.axesOf(column.dimensions()).anyMatch(axis -> slice.length(axis) > 1);
  }

  /** Whether cells along an axis fall on the same point. */
  private boolean isRepeated(List<CellColumn> columns, int axis) {
    return slice.length(axis) > 1
        && columns.stream().noneMatch(column -> found.layout.resolves(column.dimensions(), axis));
  }

  /** The cells that have all these values and all coordinates. A notice counts the others. */
  public int[] completeCells(List<double[]> values) {
    int size = values.get(0).length;
    int[] cells = IntStream.range(0, size).toArray();
    for (double[] column : values) {
      cells = Arrays.stream(cells).filter(cell -> !Double.isNaN(column[cell])).toArray();
    }
    List<String> causes = new ArrayList<>();
    if (cells.length < size) {
      causes.add(size - cells.length + " have no value");
    }
    for (CellColumn column : coordinates) {
      int before = cells.length;
      cells = Arrays.stream(cells).filter(cell -> !Double.isNaN(column.at(cell))).toArray();
      if (cells.length < before) {
        causes.add("%d have no \"%s\"".formatted(before - cells.length, column.name()));
      }
    }
    cells = space.onGlobe ? possible(cells, causes) : cells;
    int placed = cells.length;
    cells = inRegion(cells);
    if (cells.length < placed) {
      causes.add(placed - cells.length + " lie outside the mesh's region");
    }
    if (cells.length == 0) {
      throw source.error(
          size == 0
              ? slice.variable.name + " has no cells."
              : "none of the cells of %s can be used: %s."
                  .formatted(slice.variable.name, String.join(", ", causes)));
    } else if (!causes.isEmpty()) {
      source.notice(
          "left out %d of the %d cells of %s: %s."
              .formatted(
                  size - cells.length, size, slice.variable.name, String.join(", ", causes)));
    }
    return cells;
  }

  /**
   * The cells whose latitudes and longitudes can be such. If a tenth cannot, they are something
   * else.
   */
  private int[] possible(int[] cells, List<String> causes) {
    CellColumn north = coordinates.get(0);
    CellColumn east = coordinates.get(1);
    // A pole that was stored as a float in radians lies a rounding error past 90°.
    IntPredicate possible =
        cell -> Math.abs(north.at(cell)) <= 90 + Math.ulp(90f) && Math.abs(east.at(cell)) <= 720;
    int[] kept = Arrays.stream(cells).filter(possible).toArray();
    if (kept.length < cells.length) {
      int first = Arrays.stream(cells).filter(possible.negate()).findFirst().orElseThrow();
      String cause =
          "%d have an impossible place, such as %s = %s, %s = %s"
              .formatted(
                  cells.length - kept.length,
                  north.name(),
                  Numbers.brief(north.at(first)),
                  east.name(),
                  Numbers.brief(east.at(first)));
      if (kept.length < 0.9 * cells.length) {
        throw source.error(
            "of %d cells of %s, %s. Are these degrees of latitude and longitude?"
                .formatted(cells.length, slice.variable.name, cause));
      }
      causes.add(cause);
    }
    return kept;
  }

  /** All these cells, or on the mesh of a region those in the region. */
  private int[] inRegion(int[] cells) {
    Regional region = space.first().capability(Regional.class).orElse(null);
    return region == null
        ? cells
        : Arrays.stream(cells)
            .filter(
                cell -> region.isInRegion(coordinates.get(0).at(cell), coordinates.get(1).at(cell)))
            .filter(cell -> region.covers(coordinates.get(0).at(cell), coordinates.get(1).at(cell)))
            .toArray();
  }

  /** The points of cells that have all coordinates, with these and the file's others as columns. */
  public Points points(int[] cells) {
    Map<String, CellColumn> carried = new LinkedHashMap<>();
    Stream.of(
            coordinates.stream(), found.time().stream(), found.vertical().stream(), found.numbers())
        .flatMap(stream -> stream)
        .forEach(column -> carried.putIfAbsent(column.name(), column));
    Memory.require(
        8.0 * cells.length * (2 * carried.size() + 3 * ManifoldParts.width(manifold) + 3),
        "A point for each cell of " + slice.variable,
        SELECT);
    List<double[]> placing = coordinates.stream().map(column -> at(column, cells)).toList();
    Points points = space.join(placing);
    for (CellColumn column : carried.values()) {
      int index = coordinates.indexOf(column);
      double[] values = index < 0 ? at(column, cells) : placing.get(index);
      points =
          column.dates()
              ? CarriedColumns.withDates(points, column.name(), values)
              : points.with(column.name(), values);
    }
    for (Map.Entry<String, IntFunction<String>> labels : found.labels().entrySet()) {
      if (!carried.containsKey(labels.getKey())) {
        points =
            points.with(
                labels.getKey(),
                Arrays.stream(cells).mapToObj(labels.getValue()).toArray(String[]::new));
      }
    }
    sayDoubts();
    return points;
  }

  /** The points of these cells, without columns or notices. */
  public Points bare(int[] cells) {
    return space.join(coordinates.stream().map(column -> at(column, cells)).toList());
  }

  private static double[] at(CellColumn column, int[] cells) {
    return Arrays.stream(cells).mapToDouble(column.values()).toArray();
  }

  private void sayDoubts() {
    coordinates.stream()
        .map(CellColumn::doubt)
        .filter(doubt -> !doubt.isEmpty())
        .forEach(source::notice);
    for (int axis : slice.free().filter(axis -> isRepeated(coordinates, axis)).toArray()) {
      // Along the samples of a ragged array, selecting would keep a single place too.
      boolean ragged =
          coordinates.stream()
              .flatMapToInt(column -> found.layout.axesOf(column.dimensions()))
              .anyMatch(other -> other == axis);
      source.notice(
          "values of %s that differ in \"%s\" lie at the same point of %s, and a model takes them as repeated measurements. To tell them apart, take a product with a line%s."
              .formatted(
                  slice.variable.name,
                  slice.axis(axis).name,
                  manifold,
                  ragged ? "" : ". To keep one, call " + slice.howToSelect(axis) + " first"));
    }
  }
}
