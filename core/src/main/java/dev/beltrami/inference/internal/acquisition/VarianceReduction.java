package dev.beltrami.inference.internal.acquisition;

import dev.beltrami.Progress;
import dev.beltrami.Work;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.acquisition.PlannedMeasurements.Effect;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * By how much a measurement at c lowers the weighted sum of the variances at the targets t: tr
 * (C(c, c) + noise)⁻¹ Σₜ wₜ C(c, t) C(t, c), where C is the covariance that the earlier choices
 * leave.
 */
public final class VarianceReduction implements Criterion {
  /** The covariance of the candidates with the targets is computed for so many targets at once. */
  private static final int TARGETS_PER_TILE = 256;

  private final Belief belief;
  private final PlannedMeasurements planned;
  private final Effect targets;
  private final double[] weights;
  private final long mostKept;

  /**
   * @param mostKept how many covariances may be kept. Others are computed again for each choice
   */
  public VarianceReduction(Belief belief, Points targets, double[] weights, long mostKept) {
    this.belief = belief;
    this.weights = weights;
    this.mostKept = mostKept;
    planned = new PlannedMeasurements(belief);
    this.targets = planned.effectAt(targets);
  }

  @Override
  public Supplier<double[]> scores(Points points) {
    Effect candidates = planned.effectAt(points);
    double[] noise = belief.noise().apply(points);
    List<Tile> tiles =
        IntStream.iterate(0, from -> from < weights.length, from -> from + TARGETS_PER_TILE)
            .mapToObj(from -> new Tile(candidates, from))
            .toList();
    int width = candidates.probe.width();
    return () -> {
      double[] squares = new double[points.size() * width * width];
      try (Progress progress = Progress.start("Scoring candidates", tiles.size())) {
        for (Tile tile : tiles) {
          tile.addSquares(squares);
          progress.advance(1);
        }
      }
      double[] remaining = candidates.remaining();
      return IntStream.range(0, points.size())
          .mapToDouble(point -> reduction(point, width, squares, remaining, noise[point]))
          .toArray();
    };
  }

  private static double reduction(
      int point, int width, double[] squares, double[] remaining, double noise) {
    if (width == 1) {
      return squares[point] / (Math.max(0, remaining[point]) + noise);
    }
    DMatrixRMaj measured = block(remaining, point, width);
    for (int axis = 0; axis < width; axis++) {
      measured.set(axis, axis, Math.max(0, measured.get(axis, axis)) + noise);
    }
    DMatrixRMaj solved = measured.createLike();
    return CommonOps_DDRM.solve(measured, block(squares, point, width), solved)
        ? CommonOps_DDRM.trace(solved)
        : 0;
  }

  private static DMatrixRMaj block(double[] blocks, int point, int width) {
    int size = width * width;
    return DMatrixRMaj.wrap(
        width, width, Arrays.copyOfRange(blocks, point * size, (point + 1) * size));
  }

  @Override
  public void choose(Points point) {
    planned.add(point);
  }

  /** The covariance of all the candidates with one run of the targets. */
  private final class Tile {
    private final Effect candidates;
    private final Probe own;
    private final int firstRow;
    private final double[] rowWeights;
    private @Nullable DMatrixRMaj kept;

    /** How many columns of U have been subtracted from the matrix that is kept. */
    private int subtracted;

    Tile(Effect candidates, int from) {
      this.candidates = candidates;
      own = targets.probe.range(from, Math.min(weights.length, from + TARGETS_PER_TILE));
      firstRow = from * own.width();
      rowWeights = new double[own.rows()];
      Arrays.setAll(rowWeights, row -> weights[from + row / own.width()]);
    }

    /** Adds Σₜ wₜ C(c, t) C(t, c) to the block of each candidate c. */
    void addSquares(double[] squares) {
      DMatrixRMaj covariance = current();
      int width = own.width();
      Work.forRanges(
          squares.length,
          1024,
          (from, to) -> {
            for (int entry = from; entry < to; entry++) {
              int row = entry / width;
              int left = row * rowWeights.length;
              int right = (row - row % width + entry % width) * rowWeights.length;
              double sum = 0;
              for (int target = 0; target < rowWeights.length; target++) {
                sum +=
                    rowWeights[target]
                        * covariance.data[left + target]
                        * covariance.data[right + target];
              }
              squares[entry] += sum;
            }
          });
    }

    private DMatrixRMaj current() {
      DMatrixRMaj covariance = kept == null ? belief.covariance(candidates.probe, own) : kept;
      List<double[]> atCandidates = candidates.columns();
      List<double[]> atTargets = targets.columns();
      for (int column = subtracted; column < atTargets.size(); column++) {
        double[] left = atCandidates.get(column);
        double[] right = atTargets.get(column);
        for (int row = 0; row < covariance.numRows; row++) {
          for (int target = 0; target < covariance.numCols; target++) {
            covariance.data[row * covariance.numCols + target] -=
                left[row] * right[firstRow + target];
          }
        }
      }
      if ((long) covariance.numRows * (firstRow + covariance.numCols) <= mostKept) {
        kept = covariance;
        subtracted = atTargets.size();
      }
      return covariance;
    }
  }
}
