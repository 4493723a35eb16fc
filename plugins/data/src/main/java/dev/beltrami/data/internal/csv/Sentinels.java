package dev.beltrami.data.internal.csv;

import dev.beltrami.data.internal.io.Source;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tech.tablesaw.api.NumericColumn;

/** Points out numbers such as −999 that lie far from all others, and most likely mark gaps. */
final class Sentinels {
  /** Rounded to floats, through which many files have been. */
  private static final double[] USUAL =
      DoubleStream.of(
              99,
              99.9,
              99.99,
              99.999,
              999,
              999.9,
              999.99,
              999.999,
              9999,
              9999.9,
              9999.99,
              99999,
              99999.9,
              999999,
              9999999,
              8888,
              32767,
              32768,
              1e20,
              1e30,
              1e36,
              9.96921e36,
              Float.MAX_VALUE)
          .flatMap(size -> DoubleStream.of((float) size, (float) -size))
          .sorted()
          .toArray();

  private Sentinels() {}

  static void say(Source source, NumericColumn<?> column) {
    double[] found = new double[USUAL.length];
    for (int row = 0; row < column.size(); row++) {
      double value = column.getDouble(row);
      int index = index(value);
      if (index >= 0) {
        found[index] = value;
      }
    }
    List<String> apart =
        Arrays.stream(found)
            .filter(value -> value != 0 && column.size() > 1 && standsApart(column, value))
            .mapToObj(
                value ->
                    Math.abs(value) < 1e15
                        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                        : String.valueOf(value))
            .toList();
    if (!apart.isEmpty()) {
      source.notice(
          "the column \"%s\" has %s, far from any other value. If that marks a missing value, use TableFormat.detected().missing(%s)."
              .formatted(
                  column.name(),
                  String.join(" and ", apart),
                  apart.stream().collect(Collectors.joining("\", \"", "\"", "\""))));
    }
  }

  private static int index(double value) {
    return Math.abs(value) >= 99 ? Arrays.binarySearch(USUAL, (float) value) : -1;
  }

  /** Whether no ordinary value is within 30% of it. */
  private static boolean standsApart(NumericColumn<?> column, double sentinel) {
    return IntStream.range(0, column.size())
        .mapToDouble(column::getDouble)
        .noneMatch(value -> value / sentinel > 0.7 && value / sentinel < 1.3 && index(value) < 0);
  }
}
