package dev.beltrami.inference.internal.search;

import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The distances in the data that one length scale is compared with.
 *
 * @param spacing the typical distance to the nearest point that lies elsewhere on this axis
 * @param shortest the shortest length worth starting from: with several axes, neighbours lie
 *     further apart on each than its own spacing
 * @param extent the greatest distance
 */
public record LengthAxis(double spacing, double shortest, double extent) {
  /** The length that lies a fraction of the way from the shortest to the extent, in logarithms. */
  double at(double fraction) {
    return shortest * Math.pow(extent / shortest, fraction);
  }

  public double typical() {
    return Math.max(shortest, extent / 4);
  }

  /** The least positive distance of each row that has one. */
  public static DoubleStream nearest(DMatrixRMaj distances) {
    return IntStream.range(0, distances.numRows)
        .mapToObj(row -> positive(Matrices.rowsOf(distances, row, row + 1)).min())
        .flatMapToDouble(OptionalDouble::stream);
  }

  public static OptionalDouble extent(DMatrixRMaj distances) {
    return positive(distances).max();
  }

  private static DoubleStream positive(DMatrixRMaj distances) {
    return Arrays.stream(distances.data)
        .filter(distance -> distance > 0 && Double.isFinite(distance));
  }
}
