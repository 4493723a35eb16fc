package dev.beltrami.manifolds.internal.numerics;

import dev.beltrami.Work;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** A covariance that is computed one pair of points at a time, on all cores. */
public abstract class PairCovariance implements Covariance {
  private static final int PAIRS_PER_TASK = 1 << 14;

  /**
   * Computes blocks between two fixed probes. It may keep scratch space: each thread has its own.
   */
  public interface Pairs {
    /** Adds the block of two points to a matrix, at an offset and with rows so far apart. */
    void add(int first, int second, double[] matrix, int offset, int stride);
  }

  /** Prepares what all threads share, and returns a source of one evaluator for each. */
  protected abstract Supplier<Pairs> prepare(Probe first, Probe second);

  @Override
  public final DMatrixRMaj matrix(Probe first, Probe second) {
    DMatrixRMaj matrix = Matrices.zeros(first.rows(), second.rows());
    Supplier<Pairs> source = prepare(first, second);
    boolean symmetric = first.equals(second);
    int others = second.points().size();
    int width = second.width();
    Work.forRanges(
        first.points().size(),
        PAIRS_PER_TASK / Math.max(1, others),
        (from, to) -> {
          Pairs pairs = source.get();
          for (int point = from; point < to; point++) {
            int start = point * first.width() * matrix.numCols;
            for (int other = 0, end = symmetric ? point + 1 : others; other < end; other++) {
              pairs.add(point, other, matrix.data, start + other * width, matrix.numCols);
            }
          }
        });
    return symmetric ? Matrices.symmetrize(matrix) : matrix;
  }

  @Override
  public final double[] diagonal(Probe probe) {
    return constantDiagonal(this, probe);
  }

  /** Spheres and tori look the same from every point, in every frame. */
  public static double[] constantDiagonal(Covariance covariance, Probe probe) {
    if (probe.rows() == 0) {
      return new double[0];
    }
    Probe one = probe.range(0, 1);
    double[] own = Matrices.diagonal(covariance.matrix(one, one));
    return IntStream.range(0, probe.rows()).mapToDouble(row -> own[row % own.length]).toArray();
  }
}
