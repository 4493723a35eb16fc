package dev.beltrami.data.internal.table;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Which columns of a table place its rows on a manifold, and in what units. Immutable. */
public final class CoordinateColumns {
  /** A manifold, or a factor of one, with the columns of its coordinates. */
  private record ColumnGroup(Manifold manifold, List<String> names, boolean latLon) {
    boolean isAngle(int axis) {
      return !latLon && ManifoldParts.isAngle(manifold, names.size(), axis);
    }
  }

  private final Manifold manifold;
  private final List<String> names;
  private final List<ColumnGroup> parts = new ArrayList<>();
  private final boolean degrees;

  private CoordinateColumns(
      Manifold manifold, List<String> names, boolean latLon, boolean degrees) {
    this.manifold = manifold;
    this.names = List.copyOf(names);
    this.degrees = degrees;
    List<Manifold> factors = ManifoldParts.of(manifold);
    boolean ownCoordinates = !latLon && names.size() == ManifoldParts.width(manifold);
    int[] counts =
        factors.stream()
            .mapToInt(
                factor ->
                    ownCoordinates || (!latLon && ManifoldParts.isGlobe(factor))
                        ? ManifoldParts.width(factor)
                        : ManifoldParts.columnCount(factor))
            .toArray();
    if (IntStream.of(counts).sum() != names.size()) {
      // The manifold may take other forms of a point. If not, it says what it takes.
      parts.add(new ColumnGroup(manifold, this.names, false));
      return;
    }
    int next = latLon ? 2 : 0;
    for (int index = 0; index < counts.length; index++) {
      Manifold factor = factors.get(index);
      if (latLon && ManifoldParts.isGlobe(factor)) {
        parts.add(new ColumnGroup(factor, this.names.subList(0, 2), true));
      } else {
        parts.add(new ColumnGroup(factor, this.names.subList(next, next + counts[index]), false));
        next += counts[index];
      }
    }
  }

  /** Coordinates as {@link Manifold#points} takes them, with angles in radians or in degrees. */
  public static CoordinateColumns plain(Manifold manifold, List<String> names, boolean degrees) {
    CoordinateColumns columns = new CoordinateColumns(manifold, names, false, degrees);
    if (degrees
        && columns.parts.stream()
            .noneMatch(part -> IntStream.range(0, part.names.size()).anyMatch(part::isAngle))) {
      throw new BeltramiException(
          "None of %s is an angle on %s. Use at(…), or atLatLon(…) on a sphere."
              .formatted(names, manifold));
    }
    return columns;
  }

  /** Latitude, longitude, and then the coordinates of the other factors of a product. */
  public static CoordinateColumns latLon(Manifold manifold, List<String> names) {
    if (!ManifoldParts.hasGlobe(manifold)) {
      manifold.require(Geographic.class, "Reading latitudes and longitudes");
    }
    int count = ManifoldParts.columnCount(manifold);
    if (names.size() != count) {
      throw new BeltramiException(
          "A point of %s takes a latitude, a longitude and %s, but the columns are %s.%s"
              .formatted(
                  manifold,
                  count == 2
                      ? "nothing else"
                      : (count - 2) + (count == 3 ? " more coordinate" : " more coordinates"),
                  names,
                  count == 2
                      ? " For space and time, use Product.of(sphere, Euclidean.of(1))."
                      : " Name them all, as in atLatLon(space, latitude, longitude, time)."));
    }
    return new CoordinateColumns(manifold, names, true, false);
  }

  /** The same. If just one coordinate is left unnamed, it is the table's only column of dates. */
  public static CoordinateColumns latLonAndDate(
      Manifold manifold, Table table, String latitude, String longitude) {
    Stream<String> date = Stream.empty();
    if (ManifoldParts.columnCount(manifold) == 3) {
      List<String> dates =
          table.columns().stream().filter(TableCells::holdsDates).map(Column::name).toList();
      date = dates.size() == 1 ? dates.stream() : date;
    }
    return latLon(manifold, Stream.concat(Stream.of(latitude, longitude), date).toList());
  }

  /** With latitude and longitude first if the manifold has them and the count of names agrees. */
  static CoordinateColumns of(Manifold manifold, List<String> names, boolean degrees) {
    return new CoordinateColumns(
        manifold,
        names,
        ManifoldParts.hasGlobe(manifold) && names.size() == ManifoldParts.columnCount(manifold),
        degrees);
  }

  public List<String> names() {
    return names;
  }

  /** What a row is asked of the mesh of a region. */
  interface PlaceTest {
    boolean accepts(Regional region, double first, double second);
  }

  /** The rows, of those without a gap, that pass a test on every part that covers a region. */
  int[] rowsWhere(Table table, int[] rows, PlaceTest test) {
    int[] kept = rows;
    for (ColumnGroup part : parts) {
      Regional region = part.manifold.capability(Regional.class).orElse(null);
      if (region != null && part.names.size() == 2) {
        double[] first = TableCells.numbers(table, part.names.get(0), kept);
        double[] second = TableCells.numbers(table, part.names.get(1), kept);
        int[] before = kept;
        kept =
            IntStream.range(0, before.length)
                .filter(place -> test.accepts(region, first[place], second[place]))
                .map(place -> before[place])
                .toArray();
      }
    }
    return kept;
  }

  /** The table with its latitudes and longitudes in degrees north and east. It shares the rest. */
  public Table signed(Table table) {
    List<Column<?>> columns = new ArrayList<>(table.columns());
    for (ColumnGroup part : parts) {
      refuseWords(part, table);
      for (int axis = 0; part.latLon && axis < 2; axis++) {
        Column<?> signed =
            (axis == 0 ? SignedDegrees.LATITUDE : SignedDegrees.LONGITUDE)
                .read(table, part.names.get(axis));
        columns.set(table.columnIndex(signed.name()), signed);
      }
    }
    return Table.create(table.name(), columns);
  }

  /** Only a discrete space itself knows what its names or letters stand for. */
  private static void refuseWords(ColumnGroup part, Table table) {
    if (part.manifold.dimension() > 0 || part.names.isEmpty() || table.isEmpty()) {
      return;
    }
    Column<?> column = TableCells.column(table, part.names.get(0));
    if (!column.isMissing(0) && Double.isNaN(TableCells.numbersOrNaN(column, new int[] {0})[0])) {
      throw new BeltramiException(
          "The column \"%s\" holds text, and only numbers are read as coordinates. Make the points of %s yourself, with named(column) on a graph or words(column) on a Hamming space."
              .formatted(column.name(), part.manifold));
    }
  }

  /** The points of these rows, which must have no gap in their coordinates. */
  public Points read(Table table, int[] rows) {
    return ManifoldParts.join(
        manifold, parts.stream().map(part -> read(part, table, rows)).toList());
  }

  private Points read(ColumnGroup part, Table table, int[] rows) {
    if (part.latLon) {
      return LatLonColumns.read(part.manifold, table, part.names.get(0), part.names.get(1), rows);
    }
    double[][] points = new double[rows.length][part.names.size()];
    for (int axis = 0; axis < part.names.size(); axis++) {
      String name = part.names.get(axis);
      boolean angle = part.isAngle(axis);
      if (angle && TableCells.holdsDates(TableCells.column(table, name))) {
        throw new BeltramiException(
            "The column \"%s\" holds dates, which are times on a line, but its coordinate on %s is an angle. Use Euclidean.of(1), or make a column of angles, such as 360 × the day of the year / 365.25."
                .formatted(name, manifold));
      }
      double[] values = TableCells.numbers(table, name, rows);
      for (int place = 0; place < rows.length; place++) {
        points[place][axis] = angle && degrees ? Math.toRadians(values[place]) : values[place];
      }
    }
    try {
      return part.manifold.points(points);
    } catch (BeltramiException exception) {
      throw new BeltramiException(
          "In the columns %s of the table \"%s\"%s: %s%s"
              .formatted(
                  part.names,
                  table.name(),
                  rows.length < table.rowCount() ? ", counting complete rows only" : "",
                  exception.getMessage(),
                  part.names.size() == 2 && ManifoldParts.hasGlobe(part.manifold)
                      ? " For latitudes and longitudes, use atLatLon(…)."
                      : ""),
          exception);
    }
  }

  /** Posts a notice for columns that look swapped, and for angles that look like the other unit. */
  public void sayDoubts(Table table, int[] rows) {
    for (ColumnGroup part : parts) {
      if (part.latLon) {
        LatLonColumns.sayDoubts(table, part.names.get(0), part.names.get(1), rows);
      }
      IntStream.range(0, part.names.size())
          .filter(part::isAngle)
          .forEach(axis -> sayUnit(table, part.names.get(axis), rows));
    }
  }

  private void sayUnit(Table table, String name, int[] rows) {
    double largest = LatLonColumns.largest(TableCells.numbers(table, name, rows));
    if (degrees && rows.length > 2 && largest < 6.284) {
      Notices.post(
          "\"%s\" was read as degrees, but looks like radians: no angle is beyond 2π. For radians, use at(…)."
              .formatted(name));
    } else if (!degrees && largest > 4 * Math.PI && largest <= 360) {
      Notices.post(
          "\"%s\" was read as radians, but looks like degrees: it reaches %s. For degrees, use atDegrees(…)."
              .formatted(name, Numbers.brief(largest)));
    }
  }
}
