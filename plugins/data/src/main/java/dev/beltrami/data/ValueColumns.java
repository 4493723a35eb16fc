package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import dev.beltrami.data.internal.csv.CellText;
import dev.beltrami.data.internal.io.Texts;
import dev.beltrami.data.internal.output.FormattedTable;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The columns of a table that hold measured values. Each method says where they were measured, and
 * leaves out, with a notice, the rows that lack a value or a coordinate. Names may be in any case.
 */
public final class ValueColumns {
  /** A name may be followed by its unit, as in "Lat (°N)" or "lon_deg". */
  private static final String UNIT = "([ _.]?([(\\[].*|deg.*|dd|°.*))?";

  private final Table table;
  private final List<String> names;

  ValueColumns(Table table, List<String> names) {
    names.forEach(name -> column(table, name));
    this.table = table;
    this.names = names;
  }

  /**
   * At the latitudes and longitudes, in degrees, of columns with the usual names: lat, lon, lng…
   */
  public Measurements atLatLon(Manifold globe) {
    return atLatLon(
        globe, find("lat(itude)?", "latitude"), find("(lon(g|gitude)?|lng)", "longitude"));
  }

  /**
   * At latitudes and longitudes in degrees. Longitudes may run from 0 to 360, or from −180 to 180.
   */
  public Measurements atLatLon(Manifold globe, String latitude, String longitude) {
    Geographic geographic = globe.require(Geographic.class, "Reading latitudes and longitudes");
    int[] rows = completeRows(List.of(latitude, longitude));
    double[] latitudes = numbers(table, latitude, rows);
    double[] longitudes = numbers(table, longitude, rows);
    for (int place = 0; place < rows.length; place++) {
      if (Math.abs(latitudes[place]) > 90) {
        throw error(
            table,
            rows[place],
            latitude,
            "the latitude %s is outside −90 to 90.%s"
                .formatted(
                    Numbers.brief(latitudes[place]),
                    largest(longitudes) <= 90 && largest(latitudes) <= 360
                        ? " Are the columns of latitude and longitude swapped?"
                        : ""));
      } else if (Math.abs(longitudes[place]) > 360) {
        throw error(
            table,
            rows[place],
            longitude,
            "the longitude " + Numbers.brief(longitudes[place]) + " is outside −360 to 360.");
      }
    }
    if (rows.length > 2 && largest(latitudes) < 1.571 && largest(longitudes) < 6.284) {
      Notices.post(
          "\"%s\" and \"%s\" were read as degrees, but look like radians: no latitude is beyond π/2 and no longitude beyond 2π."
              .formatted(latitude, longitude));
    }
    return measurements(geographic.latLon(latitudes, longitudes), rows);
  }

  /**
   * At the points whose coordinates are in these columns, as {@link Manifold#points} takes them.
   */
  public Measurements at(Manifold manifold, String... coordinates) {
    return at(manifold, List.of(coordinates), false);
  }

  /** As {@link #at}, with those coordinates that are angles given in degrees. */
  public Measurements atDegrees(Manifold manifold, String... coordinates) {
    return at(manifold, List.of(coordinates), true);
  }

  private Measurements at(Manifold manifold, List<String> coordinates, boolean degrees) {
    int[] rows = completeRows(coordinates);
    double[][] points = new double[rows.length][coordinates.size()];
    boolean angles = false;
    for (int axis = 0; axis < coordinates.size(); axis++) {
      double[] values = numbers(table, coordinates.get(axis), rows);
      boolean angle = isAngle(manifold, coordinates.size(), axis);
      angles |= angle;
      if (angle && degrees && rows.length > 2 && largest(values) < 6.284) {
        Notices.post(
            "\"%s\" was read as degrees, but looks like radians: no angle is beyond 2π. For radians, use at(…)."
                .formatted(coordinates.get(axis)));
      } else if (angle && !degrees && largest(values) > 4 * Math.PI && largest(values) <= 360) {
        Notices.post(
            "\"%s\" was read as radians, but looks like degrees: it reaches %s. For degrees, use atDegrees(…)."
                .formatted(coordinates.get(axis), Numbers.brief(largest(values))));
      }
      for (int place = 0; place < rows.length; place++) {
        points[place][axis] = angle && degrees ? Math.toRadians(values[place]) : values[place];
      }
    }
    if (degrees && !angles) {
      throw new BeltramiException(
          "None of %s is an angle on %s. Use at(…), or atLatLon(…) on a sphere."
              .formatted(coordinates, manifold));
    }
    try {
      return measurements(manifold.points(points), rows);
    } catch (BeltramiException exception) {
      throw new BeltramiException(
          "In the columns %s of the table \"%s\"%s: %s"
              .formatted(
                  coordinates,
                  table.name(),
                  rows.length < table.rowCount() ? ", counting complete rows only" : "",
                  exception.getMessage()),
          exception);
    }
  }

  /**
   * Asked of the manifold itself: two turns, as a Klein bottle needs, lead back to the same point.
   */
  private static boolean isAngle(Manifold manifold, int width, int axis) {
    double[][] rows = new double[3][width];
    rows[1][axis] = 4 * Math.PI;
    rows[2][axis] = 1;
    try {
      Points points = manifold.points(rows);
      DMatrixRMaj distances = manifold.distances(points.range(0, 1), points);
      return distances.get(1) < 1e-6 * distances.get(2);
    } catch (BeltramiException notPoints) {
      return false;
    }
  }

  private Measurements measurements(Points points, int[] rows) {
    return new Measurements(
        points, names, names.stream().map(name -> numbers(table, name, rows)).toList(), rows);
  }

  private int[] completeRows(List<String> coordinates) {
    int[] all = IntStream.range(0, table.rowCount()).toArray();
    BitSet incomplete = new BitSet();
    List<String> counts = new ArrayList<>();
    for (String name : Stream.concat(coordinates.stream(), names.stream()).distinct().toList()) {
      double[] values = numbers(table, name, all);
      int[] gaps = Arrays.stream(all).filter(row -> Double.isNaN(values[row])).toArray();
      Arrays.stream(gaps).forEach(incomplete::set);
      if (gaps.length > 0) {
        counts.add(gaps.length + " in \"" + name + "\"");
      }
    }
    if (all.length > 0 && incomplete.cardinality() == all.length) {
      throw new BeltramiException(
          "Every row of the table \"%s\" has a missing value: %s."
              .formatted(table.name(), String.join(", ", counts)));
    } else if (!counts.isEmpty()) {
      Notices.post(
          "Left out %d of the %d rows of the table \"%s\" for missing values: %s."
              .formatted(
                  incomplete.cardinality(), all.length, table.name(), String.join(", ", counts)));
    }
    return Arrays.stream(all).filter(row -> !incomplete.get(row)).toArray();
  }

  private String find(String pattern, String meaning) {
    List<String> found =
        table.columnNames().stream()
            .filter(name -> name.matches("(?is)(decimal[ _]?)?" + pattern + UNIT))
            .toList();
    if (found.size() != 1) {
      throw new BeltramiException(
          "The table \"%s\" has %s column of %s among %s. Name both: atLatLon(sphere, latitude, longitude)."
              .formatted(
                  table.name(),
                  found.isEmpty() ? "no" : "more than one",
                  meaning,
                  table.columnNames()));
    }
    return found.get(0);
  }

  private static Column<?> column(Table table, String name) {
    return table.columns().stream()
        .filter(column -> column.name().equalsIgnoreCase(CellText.text(name.strip())))
        .findFirst()
        .orElseThrow(
            () ->
                new BeltramiException(
                    "The table \"%s\" has no column \"%s\". It has %s."
                        .formatted(table.name(), name, table.columnNames())));
  }

  /** NaN where missing. True is 1 and false 0. */
  private static double[] numbers(Table table, String name, int[] rows) {
    Column<?> column = column(table, name);
    Work.checkInterrupt();
    return Arrays.stream(rows)
        .mapToDouble(
            row -> {
              if (column.isMissing(row)) {
                return Double.NaN;
              }
              double value =
                  column instanceof NumericColumn<?> numeric
                      ? numeric.getDouble(row)
                      : column instanceof BooleanColumn truths
                          ? truths.getDouble(row)
                          : parse(column, row);
              if (!Double.isFinite(value)
                  && !CellText.isMissing(FormattedTable.exact(column, row))) {
                throw error(
                    table,
                    row,
                    name,
                    "\""
                        + Texts.brief(FormattedTable.exact(column, row))
                        + "\" is not a finite number.");
              }
              return value;
            })
        .toArray();
  }

  /**
   * Lets the plain numbers of a column of text through, so that an error names the cell at fault.
   */
  private static double parse(Column<?> column, int row) {
    String text = FormattedTable.exact(column, row);
    return text.contains(",") ? Double.NaN : CellText.number(text, '.');
  }

  private static BeltramiException error(Table table, int row, String column, String cause) {
    return new BeltramiException(
        "Table \"%s\", row %d (from 0), column \"%s\": %s"
            .formatted(table.name(), row, column, cause));
  }

  private static double largest(double[] values) {
    return Arrays.stream(values).map(Math::abs).max().orElse(0);
  }
}
