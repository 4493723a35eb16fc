package dev.beltrami.inference;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** A Gaussian field about a prior mean of zero. */
interface Field {
  double[] mean(Probe probe);

  /** Never negative. */
  double[] variance(Probe probe);

  DMatrixRMaj covariance(Probe probe);

  /** The covariance of each point's measurements among themselves. */
  default List<DMatrixRMaj> blocks(Probe probe) {
    int width = probe.width();
    // Batches of 32 points: the joint covariance of each is computed, and most of it dropped.
    DMatrixRMaj stacked =
        probe.inBatches(
            (1 << 13) / width,
            batch -> {
              DMatrixRMaj joint = covariance(batch);
              DMatrixRMaj own = Matrices.zeros(joint.numRows, width);
              Arrays.setAll(
                  own.data,
                  entry ->
                      joint.unsafe_get(
                          entry / width, entry / width / width * width + entry % width));
              return own;
            });
    return IntStream.range(0, probe.points().size())
        .mapToObj(point -> Matrices.rowsOf(stacked, point * width, (point + 1) * width))
        .toList();
  }

  /**
   * Sample paths, each of which depends on its own seed alone.
   *
   * @param features how many a prior path is made of, if the user has said
   */
  Features paths(long[] seeds, OptionalInt features);

  /** A column of standard normal numbers for each seed, from one of its streams. */
  static DMatrixRMaj normals(int rows, long[] seeds, int stream) {
    DMatrixRMaj normals = Matrices.zeros(rows, seeds.length);
    for (int column = 0; column < seeds.length; column++) {
      RandomGenerator random = Seeds.generator(Seeds.derive(seeds[column], stream));
      for (int row = 0; row < rows; row++) {
        normals.unsafe_set(row, column, random.nextGaussian());
      }
    }
    return normals;
  }

  /** The squared length of each column. */
  static double[] columnSquares(DMatrixRMaj matrix) {
    double[] squares = new double[matrix.numCols];
    for (int row = 0; row < matrix.numRows; row++) {
      for (int column = 0; column < squares.length; column++) {
        double entry = matrix.unsafe_get(row, column);
        squares[column] += entry * entry;
      }
    }
    return squares;
  }
}
