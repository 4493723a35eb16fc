package dev.beltrami.inference.internal.neighbours;

import dev.beltrami.geometry.Points;
import java.util.Arrays;
import java.util.function.BiFunction;
import org.ejml.data.DMatrixRMaj;

/**
 * A batch of points with a distance between them. Distances are in single precision, so that
 * rounding does not decide between the equal distances of a grid.
 */
sealed interface Positions {
  /** Stands for an infinite distance, as between the components of a graph. */
  float FAR = 0x1p60f;

  int size();

  Positions select(int[] points);

  /** From one point of another batch of this kind to the points {@code from <= index < to}. */
  void distances(Positions others, int other, int from, int to, float[] distances);

  /** Points of a Euclidean space. */
  final class Cartesian implements Positions {
    private final double[] values;
    private final int width;

    Cartesian(DMatrixRMaj rows) {
      values = rows.data;
      width = rows.numCols;
    }

    double[] coordinates(int point) {
      return Arrays.copyOfRange(values, point * width, (point + 1) * width);
    }

    @Override
    public int size() {
      return values.length / width;
    }

    @Override
    public Positions select(int[] points) {
      DMatrixRMaj rows = new DMatrixRMaj(points.length, width);
      for (int place = 0; place < points.length; place++) {
        for (int axis = 0; axis < width; axis++) {
          rows.data[place * width + axis] = values[points[place] * width + axis];
        }
      }
      return new Cartesian(rows);
    }

    @Override
    public void distances(Positions others, int other, int from, int to, float[] distances) {
      double[] own = ((Cartesian) others).values;
      for (int point = from; point < to; point++) {
        double sum = 0;
        for (int axis = 0; axis < width; axis++) {
          double gap = values[point * width + axis] - own[other * width + axis];
          sum += gap * gap;
        }
        distances[point - from] = (float) Math.sqrt(sum);
      }
    }
  }

  /** Points of which only the distances are known. */
  record Measured(Points points, BiFunction<Points, Points, DMatrixRMaj> distance)
      implements Positions {
    @Override
    public int size() {
      return points.size();
    }

    @Override
    public Positions select(int[] chosen) {
      return new Measured(points.select(chosen), distance);
    }

    @Override
    public void distances(Positions others, int other, int from, int to, float[] distances) {
      Points own = ((Measured) others).points.range(other, other + 1);
      double[] row = distance.apply(own, points.range(from, to)).data;
      for (int place = 0; place < to - from; place++) {
        distances[place] = (float) Math.min(FAR, row[place]);
      }
    }
  }
}
