package dev.beltrami.data.internal.raster;

import dev.beltrami.BeltramiException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * An axis of a raster.
 *
 * @param values rising. Dates are days since 1970
 * @param rows for each value, what it adds to the number of a row in the table
 */
@SuppressWarnings("ArrayRecordComponent")
record RasterAxis(String name, boolean dates, double[] values, int[] rows) {
  /** From the values in the table's order, of which each holds for so many rows. */
  static RasterAxis of(String name, boolean dates, double[] given, int stride) {
    double[] values = given.clone();
    if (name.equals(GridTable.LONGITUDE)) {
      // Past a cut at 180° or 360°, longitudes go on rising.
      for (int index = 1; index < values.length; index++) {
        values[index] +=
            given[index] < given[0] && given[index] + 360 - values[index - 1] < 180 ? 360 : 0;
      }
    }
    int[] order =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(index -> values[index]))
            .mapToInt(Integer::intValue)
            .toArray();
    if (Arrays.stream(values).distinct().count() < values.length
        || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new BeltramiException(
          "The axis \"%s\" has a value twice, or a missing one, so it cannot be an axis of a NetCDF or GeoTIFF file. Save the table as .csv."
              .formatted(name));
    }
    return new RasterAxis(
        name,
        dates,
        Arrays.stream(order).mapToDouble(index -> values[index]).toArray(),
        Arrays.stream(order).map(index -> index * stride).toArray());
  }

  int size() {
    return values.length;
  }

  /** The distance between neighbours, if there are any. */
  double step() {
    return (values[size() - 1] - values[0]) / (size() - 1);
  }
}
