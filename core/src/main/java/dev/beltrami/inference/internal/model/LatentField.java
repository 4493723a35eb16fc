package dev.beltrami.inference.internal.model;

import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** A Gaussian field about a prior mean of zero. */
public interface LatentField {
  double[] mean(Probe probe);

  /** Never negative. */
  double[] variance(Probe probe);

  DMatrixRMaj covariance(Probe probe);

  /**
   * The covariance between two probes of the same operator, with a row for each measurement of the
   * first. Its cost grows only linearly with the first, which should be the larger. By default it
   * is cut from joint covariances of small batches.
   */
  default DMatrixRMaj crossCovariance(Probe many, Probe few) {
    return many.inBatches(
        1 << 10,
        batch -> {
          DMatrixRMaj joint = covariance(batch.at(batch.points().concat(few.points())));
          return Columns.block(joint, 0, batch.rows(), batch.rows(), joint.numCols);
        });
  }

  /** The variance of the weighted sum of the measurements, without their joint covariance. */
  double varianceOfSum(Probe probe, double[] weights);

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
}
