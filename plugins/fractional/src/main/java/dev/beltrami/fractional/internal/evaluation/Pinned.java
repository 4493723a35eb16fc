package dev.beltrami.fractional.internal.evaluation;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** The covariance of f(x) − f(origin), from that of f. */
public final class Pinned implements Covariance {
  private final Covariance free;
  private final Points origin;

  public Pinned(Covariance free, Points origin) {
    this.free = free;
    this.origin = origin;
  }

  /** Each function less its value at the origin. */
  public static Features features(Features functions, Points origin) {
    double[] atOrigin = functions.at(origin).data;
    return Features.of(
        functions.size(),
        probe -> {
          DMatrixRMaj values = functions.at(probe);
          for (int row = 0; row < values.numRows; row++) {
            boolean pinned = isOrigin(probe.points(), row, origin);
            for (int column = 0; column < atOrigin.length; column++) {
              values.unsafe_set(
                  row, column, pinned ? 0 : values.unsafe_get(row, column) - atOrigin[column]);
            }
          }
          return values;
        });
  }

  /** There the field is exactly zero, and not a rounding error that inference would divide by. */
  private static boolean isOrigin(Points points, int point, Points origin) {
    for (int axis = 0; axis < origin.width(); axis++) {
      if (points.coordinate(point, axis) != origin.coordinate(0, axis)) {
        return false;
      }
    }
    return true;
  }

  private Probe withOrigin(Probe probe) {
    return probe.at(probe.points().concat(origin));
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    boolean symmetric = first.equals(second);
    Probe rows = withOrigin(first);
    DMatrixRMaj all = free.matrix(rows, symmetric ? rows : withOrigin(second));
    DMatrixRMaj matrix = Matrices.zeros(first.rows(), second.rows());
    int[] columns =
        IntStream.range(0, matrix.numCols)
            .filter(column -> !isOrigin(second.points(), column, origin))
            .toArray();
    for (int row = 0; row < matrix.numRows; row++) {
      if (!isOrigin(first.points(), row, origin)) {
        double level = all.get(row, matrix.numCols) - all.get(matrix.numRows, matrix.numCols);
        for (int column : columns) {
          matrix.unsafe_set(
              row,
              column,
              all.unsafe_get(row, column) - all.unsafe_get(matrix.numRows, column) - level);
        }
      }
    }
    return symmetric ? Matrices.symmetrize(matrix) : matrix;
  }

  @Override
  public double[] diagonal(Probe probe) {
    Probe all = withOrigin(probe);
    double[] own = free.diagonal(all);
    double[] shared = free.matrix(all, Probe.values(origin)).data;
    return IntStream.range(0, probe.rows())
        .mapToDouble(
            row ->
                isOrigin(probe.points(), row, origin)
                    ? 0
                    : own[row] - 2 * shared[row] + own[probe.rows()])
        .toArray();
  }

  @Override
  public Features combine(Probe anchors, DMatrixRMaj coefficients) {
    DMatrixRMaj balanced = Matrices.zeros(coefficients.numRows + 1, coefficients.numCols);
    for (int row = 0; row < coefficients.numRows; row++) {
      // An observation of the origin says nothing, and its coefficient may be huge.
      for (int column = 0;
          column < coefficients.numCols && !isOrigin(anchors.points(), row, origin);
          column++) {
        balanced.set(row, column, coefficients.get(row, column));
        balanced.add(coefficients.numRows, column, -coefficients.get(row, column));
      }
    }
    return features(free.combine(withOrigin(anchors), balanced), origin);
  }
}
