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
  public interface Rows {
    /**
     * Adds the blocks of one point with the first so many others to a matrix, from an offset on.
     *
     * @param width the number of columns of a block
     * @param stride how far apart the matrix's rows lie
     */
    void addRow(int first, int count, int width, double[] matrix, int offset, int stride);
  }

  /** Computes a row one block after another. */
  public interface Pairs extends Rows {
    /** Adds the block of two points to a matrix, at an offset and with rows so far apart. */
    void add(int first, int second, double[] matrix, int offset, int stride);

    @Override
    default void addRow(int first, int count, int width, double[] matrix, int offset, int stride) {
      for (int second = 0; second < count; second++) {
        add(first, second, matrix, offset + second * width, stride);
      }
    }
  }

  /** Prepares what all threads share, and returns a source of one evaluator for each. */
  protected abstract Supplier<? extends Rows> prepare(Probe first, Probe second);

  @Override
  public final DMatrixRMaj matrix(Probe first, Probe second) {
    DMatrixRMaj matrix = Matrices.zeros(first.rows(), second.rows());
    Supplier<? extends Rows> source = prepare(first, second);
    boolean symmetric = first.equals(second);
    int others = second.points().size();
    int width = second.width();
    Work.forRanges(
        first.points().size(),
        PAIRS_PER_TASK / Math.max(1, others),
        (from, to) -> {
          Rows rows = source.get();
          for (int point = from; point < to; point++) {
            int start = point * first.width() * matrix.numCols;
            rows.addRow(
                point, symmetric ? point + 1 : others, width, matrix.data, start, matrix.numCols);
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
