package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Progress;
import dev.beltrami.geometry.Features;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * All that weight-space inference needs of any number of observations, in memory that depends only
 * on the number of features. They hold for every value of the parameters, so a fit reads the data
 * once. Made by {@link Gp#summarize}. Immutable.
 */
public final class SufficientStatistics {
  /** How many batches one core sums before its share is added to the total. */
  private static final int MOST_BATCHES = 64;

  /** The Gram matrix of the columns (Φ, y − centre, 1) over rows that have the model's noise. */
  private final DMatrixRMaj shared;

  /** The same over rows with known noise, each divided by its variance. */
  private final DMatrixRMaj known;

  /** Taken off the values first, so that a large mean does not swamp their squares. */
  private final double centre;

  final long sharedRows;
  final long knownRows;

  /** The sum of the logarithms of the known variances. */
  final double knownLogNoise;

  final long points;
  final Spread spread;

  /** The basis and the mean function at fixed points, by which unlike statistics are told apart. */
  private final double[] fingerprint;

  private SufficientStatistics(
      DMatrixRMaj shared,
      DMatrixRMaj known,
      double centre,
      long sharedRows,
      long knownRows,
      double knownLogNoise,
      long points,
      Spread spread,
      double[] fingerprint) {
    this.shared = shared;
    this.known = known;
    this.centre = centre;
    this.sharedRows = sharedRows;
    this.knownRows = knownRows;
    this.knownLogNoise = knownLogNoise;
    this.points = points;
    this.spread = spread;
    this.fingerprint = fingerprint;
  }

  static SufficientStatistics of(Features basis, Observations data, double[] fingerprint) {
    int size = basis.size();
    Spread spread = Spread.of(data);
    DMatrixRMaj shared = Matrices.zeros(size + 2, size + 2);
    DMatrixRMaj known = Matrices.zeros(size + 2, size + 2);
    try (Progress progress = Progress.start("Summarising", data.size())) {
      for (Observations.Block block : data.blocks()) {
        add(basis, block, spread.mean(), block.noise == null ? shared : known, progress);
      }
    }
    List<double[]> variances =
        data.blocks().stream().flatMap(block -> Stream.ofNullable(block.noise)).toList();
    long knownRows = variances.stream().mapToLong(noise -> noise.length).sum();
    return new SufficientStatistics(
        shared,
        known,
        spread.mean(),
        data.rows() - knownRows,
        knownRows,
        variances.stream().flatMapToDouble(Arrays::stream).map(Math::log).sum(),
        data.size(),
        spread,
        fingerprint);
  }

  /** Shares are taken in rounds, on every core, and are added in their order. */
  private static void add(
      Features basis,
      Observations.Block block,
      double centre,
      DMatrixRMaj total,
      Progress progress) {
    int size = block.probe.points().size();
    int batch = Math.max(256, block.probe.batchSize(basis.size()));
    // The shares depend on the data alone, so that the sum does not depend on the cores.
    int share = batch * Math.max(1, Math.min(MOST_BATCHES, size / batch / 8));
    int perRound =
        Math.max(
            1,
            Math.min(
                4 * Runtime.getRuntime().availableProcessors(),
                (1 << 23) / total.getNumElements()));
    for (long start = 0; start < size; start += (long) perRound * share) {
      int first = (int) start;
      int count = (int) Math.min((long) perRound * share, size - start);
      DMatrixRMaj[] grams = new DMatrixRMaj[(count - 1) / share + 1];
      Dense.onAllCores(
          count,
          share,
          (from, to) ->
              grams[from / share] =
                  Dense.algebra()
                      .gram(
                          total.numCols,
                          (to - from - 1) / batch + 1,
                          index -> {
                            int[] points =
                                IntStream.range(first + from + index * batch, first + to)
                                    .limit(batch)
                                    .toArray();
                            progress.advance(points.length);
                            return columns(basis, block.select(points), centre);
                          }));
      Arrays.stream(grams).forEach(gram -> CommonOps_DDRM.addEquals(total, gram));
    }
  }

  private static DMatrixRMaj columns(Features basis, Observations.Block batch, double centre) {
    DMatrixRMaj last = new DMatrixRMaj(batch.values.length, 2);
    for (int row = 0; row < last.numRows; row++) {
      last.set(row, 0, batch.residual(row, centre));
      last.set(row, 1, batch.level());
    }
    DMatrixRMaj columns = Matrices.beside(List.of(basis.at(batch.probe), last));
    if (batch.noise != null) {
      CommonOps_DDRM.multRows(
          Arrays.stream(batch.noise)
              .map(
                  noise ->
                      1
                          / Math.sqrt(
                              Numbers.requirePositive(
                                  noise, "In weight-space inference a known noise variance")))
              .toArray(),
          columns);
    }
    return columns;
  }

  /** The statistics of both sets of observations together. */
  public SufficientStatistics merge(SufficientStatistics other) {
    other.requireFingerprint(fingerprint);
    Spread both = spread.merge(other.spread);
    double mean = both.mean();
    return new SufficientStatistics(
        CommonOps_DDRM.add(shared(mean), other.shared(mean), null),
        CommonOps_DDRM.add(known(mean), other.known(mean), null),
        mean,
        sharedRows + other.sharedRows,
        knownRows + other.knownRows,
        knownLogNoise + other.knownLogNoise,
        points + other.points,
        both,
        fingerprint);
  }

  void requireFingerprint(double[] expected) {
    double tolerance = 1e-6 * Arrays.stream(expected).map(Math::abs).max().orElse(0);
    if (expected.length != fingerprint.length
        || IntStream.range(0, expected.length)
            .anyMatch(index -> Math.abs(expected[index] - fingerprint[index]) > tolerance)) {
      throw new BeltramiException(
          "These statistics were made with another manifold, number of levels or mean function.");
    }
  }

  /** The number of observed points. */
  public long size() {
    return points;
  }

  DMatrixRMaj shared(double mean) {
    return about(shared, mean);
  }

  DMatrixRMaj known(double mean) {
    return about(known, mean);
  }

  /**
   * A copy whose column of values is y − mean: that column and its row each lose a multiple of the
   * last.
   */
  private DMatrixRMaj about(DMatrixRMaj gram, double mean) {
    DMatrixRMaj moved = gram.copy();
    int values = gram.numRows - 2;
    for (int other = 0; other < gram.numRows; other++) {
      moved.add(values, other, (centre - mean) * moved.get(values + 1, other));
    }
    for (int other = 0; other < gram.numRows; other++) {
      moved.add(other, values, (centre - mean) * moved.get(other, values + 1));
    }
    return moved;
  }

  @Override
  public String toString() {
    return "Sufficient statistics of "
        + points
        + " observations in "
        + (shared.numRows - 2)
        + " features";
  }
}
