package dev.beltrami.inference.internal.weights;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Progress;
import dev.beltrami.geometry.Features;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.DataScale;
import dev.beltrami.inference.internal.model.Design;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The sums of products of the columns (Φ, H, y − centre, 1), where Φ are a kernel's features, H is
 * the trend's design and the centre is the mean of the data. They hold for all parameters.
 *
 * @param shared the sums over rows that have the model's noise
 * @param known the sums over rows with a known noise, each divided by its variance
 * @param knownLogNoise the sum of the logarithms of the known variances
 * @param leastKnown the least of them, as used
 * @param raisedNoise the variance to which smaller known ones were raised, or zero if none was
 */
public record Moments(
    DMatrixRMaj shared,
    DMatrixRMaj known,
    long sharedRows,
    long knownRows,
    double knownLogNoise,
    double leastKnown,
    double raisedNoise,
    long points,
    Design design,
    DataScale scale) {
  /**
   * A row whose known noise is a fraction ε of the data's mean square takes 1e-16 / ε from the
   * accuracy of all others, and raising its noise changes the posterior by about ε.
   */
  public static final double LEAST_KNOWN_NOISE = 1e-9;

  /** How many batches one core sums before its part is added to the total. */
  private static final int MOST_BATCHES = 64;

  public static Moments of(Problem problem) {
    return of(problem, problem.scale());
  }

  /** For data that join others of a known scale. */
  static Moments of(Problem problem, DataScale others) {
    Features basis = WeightSpaceMethod.expansionOf(problem.given().kernel()).basis();
    ObservedData data = problem.data();
    double least =
        LEAST_KNOWN_NOISE
            * (others.squares() > 0 && others.rows() > 1.5
                ? Math.pow(others.deviation(), 2)
                : problem.scale().averageVariance(problem.given().kernel()));
    int order = basis.size() + problem.design().size() + 2;
    DMatrixRMaj shared = Matrices.zeros(order, order);
    DMatrixRMaj known = Matrices.zeros(order, order);
    try (Progress progress = Progress.start("Summarising", data.size())) {
      for (Block block : data.list()) {
        add(
            block,
            batch -> columns(basis, problem, batch, least),
            block.noise == null ? shared : known,
            progress);
      }
    }
    long knownRows = data.knownNoise().count();
    return new Moments(
        shared,
        known,
        data.rows() - knownRows,
        knownRows,
        data.knownNoise().map(noise -> Math.log(Math.max(least, noise))).sum(),
        data.knownNoise()
            .map(noise -> Math.max(least, noise))
            .min()
            .orElse(Double.POSITIVE_INFINITY),
        data.knownNoise().anyMatch(noise -> noise < least) ? least : 0,
        data.size(),
        problem.design(),
        problem.scale().mergeable(data));
  }

  /** Parts are taken in rounds, on every core, and are added in their order. */
  private static void add(
      Block block, Function<Block, DMatrixRMaj> columns, DMatrixRMaj total, Progress progress) {
    int size = block.probe.points().size();
    int batch = Math.max(256, block.probe.batchSize(total.numCols - 2));
    // The parts depend on the data alone, so that the sum does not depend on the cores.
    int part = batch * Math.max(1, Math.min(MOST_BATCHES, size / batch / 8));
    int perRound =
        Math.max(
            1,
            Math.min(
                4 * Runtime.getRuntime().availableProcessors(),
                (1 << 23) / total.getNumElements()));
    for (long start = 0; start < size; start += (long) perRound * part) {
      int first = (int) start;
      int count = (int) Math.min((long) perRound * part, size - start);
      DMatrixRMaj[] grams = new DMatrixRMaj[(count - 1) / part + 1];
      Dense.onAllCores(
          count,
          part,
          (from, to) ->
              grams[from / part] =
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
                            return columns.apply(block.select(points));
                          }));
      Arrays.stream(grams).forEach(gram -> CommonOps_DDRM.addEquals(total, gram));
    }
  }

  private static DMatrixRMaj columns(
      Features basis, Problem problem, Block batch, double leastNoise) {
    DMatrixRMaj last = new DMatrixRMaj(batch.values.length, 2);
    for (int row = 0; row < last.numRows; row++) {
      last.set(row, 0, batch.residual(row, problem.scale().mean()));
      last.set(row, 1, batch.level());
    }
    DMatrixRMaj columns =
        Matrices.beside(List.of(basis.at(batch.probe), problem.design().at(batch.probe), last));
    if (batch.noise != null) {
      CommonOps_DDRM.multRows(
          Arrays.stream(batch.noise)
              .map(noise -> 1 / Math.sqrt(Math.max(leastNoise, noise)))
              .toArray(),
          columns);
    }
    return columns;
  }

  /** A batch is summarised by its own scale, which may prove far too small for the whole. */
  void requireAccurate() {
    if (scale.squares() > 0
        && leastKnown < 1e-3 * LEAST_KNOWN_NOISE * Math.pow(scale.deviation(), 2)) {
      throw new BeltramiException(
          "A known noise variance of %s is too small beside the other data for their sufficient statistics. Summarise it together with them, or use Inference.exact."
              .formatted(Numbers.brief(leastKnown)));
    }
  }

  public int features() {
    return shared.numRows - design.size() - 2;
  }

  /** The moments of both sets of observations together. */
  public Moments merge(Moments other) {
    DataScale both = scale.merge(other.scale);
    Design union = design.union(other.design);
    return new Moments(
        CommonOps_DDRM.add(
            moved(shared, union, both.mean()), other.moved(other.shared, union, both.mean()), null),
        CommonOps_DDRM.add(
            moved(known, union, both.mean()), other.moved(other.known, union, both.mean()), null),
        sharedRows + other.sharedRows,
        knownRows + other.knownRows,
        knownLogNoise + other.knownLogNoise,
        Math.min(leastKnown, other.leastKnown),
        Math.max(raisedNoise, other.raisedNoise),
        points + other.points,
        union,
        both);
  }

  /** A copy of some sums, for another design and centre. The columns after Φ are recombined. */
  DMatrixRMaj moved(DMatrixRMaj sums, Design wanted, double centre) {
    int before = design.size();
    int after = wanted.size();
    DMatrixRMaj map = Matrices.zeros(before + 2, after + 2);
    CommonOps_DDRM.insert(design.toColumnsOf(wanted), map, 0, 0);
    map.set(before, after, 1);
    map.set(before + 1, after, scale.mean() - centre);
    map.set(before + 1, after + 1, 1);
    int size = features();
    DMatrixRMaj across =
        CommonOps_DDRM.mult(Columns.block(sums, 0, size, size, sums.numCols), map, null);
    DMatrixRMaj corner =
        CommonOps_DDRM.mult(Columns.block(sums, size, sums.numCols, size, sums.numCols), map, null);
    DMatrixRMaj moved = Matrices.zeros(size + after + 2, size + after + 2);
    CommonOps_DDRM.extract(sums, 0, size, 0, size, moved, 0, 0);
    CommonOps_DDRM.insert(across, moved, 0, size);
    CommonOps_DDRM.insert(Matrices.transpose(across), moved, size, 0);
    CommonOps_DDRM.insert(CommonOps_DDRM.multTransA(map, corner, null), moved, size, size);
    return moved;
  }

  /** HᵀH, with both kinds of rows given the same total weight. */
  DMatrixRMaj designGram() {
    int end = features() + design.size();
    DMatrixRMaj gram = Matrices.zeros(design.size(), design.size());
    for (DMatrixRMaj sums : List.of(shared, known)) {
      double total = sums.get(end + 1, end + 1);
      CommonOps_DDRM.addEquals(
          gram, total > 0 ? 1 / total : 0, Columns.block(sums, features(), end, features(), end));
    }
    return gram;
  }
}
