package dev.beltrami.data.internal.grid;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import java.util.Arrays;

/** One map of a grid, in memory, and its values between the knots. */
public final class Bilinear {
  private final String name;
  private final Knots rows;
  private final Knots columns;
  private final double[] values;
  private final int rowStride;
  private final int columnStride;

  public Bilinear(
      String name,
      double[] latitudes,
      double[] longitudes,
      double[] values,
      boolean latitudeFirst) {
    if (values.length == 0
        || !Arrays.stream(latitudes).allMatch(latitude -> Math.abs(latitude) < 90.001)
        || !Arrays.stream(longitudes).allMatch(longitude -> Math.abs(longitude) <= 1080)) {
      throw new BeltramiException(
          name + " has latitudes or longitudes that are missing or impossible.");
    }
    this.name = name;
    this.values = values;
    columns = Knots.longitudes(longitudes);
    rows = Knots.latitudes(latitudes, columns.isClosed());
    rowStride = latitudeFirst ? longitudes.length : 1;
    columnStride = latitudeFirst ? 1 : latitudes.length;
  }

  public double[] at(double[] latitudes, double[] longitudes) {
    if (latitudes.length != longitudes.length) {
      throw new BeltramiException(
          "There are %d latitudes but %d longitudes."
              .formatted(latitudes.length, longitudes.length));
    }
    double[] result = new double[latitudes.length];
    for (int point = 0; point < result.length; point++) {
      Work.checkInterrupt();
      Knots.Bracket row = rows.bracket(latitudes[point]);
      Knots.Bracket column = columns.bracket(longitudes[point]);
      if (row == null || column == null) {
        throw new BeltramiException(
            "Point %d, at latitude %s and longitude %s, is outside %s, which has latitudes %s and longitudes %s.%s"
                .formatted(
                    point,
                    Numbers.brief(latitudes[point]),
                    Numbers.brief(longitudes[point]),
                    name,
                    rows,
                    columns,
                    Math.abs(latitudes[point]) > 90 ? " Are latitude and longitude swapped?" : ""));
      }
      result[point] =
          (1 - row.weight()) * along(row.first(), column)
              + row.weight() * along(row.second(), column);
    }
    return result;
  }

  private double along(int row, Knots.Bracket column) {
    return (1 - column.weight()) * values[row * rowStride + column.first() * columnStride]
        + column.weight() * values[row * rowStride + column.second() * columnStride];
  }
}
