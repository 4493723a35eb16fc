package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.Progress;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Approximation;
import dev.beltrami.inference.internal.laplace.SparseRows;
import dev.beltrami.inference.internal.lazy.Memoized;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.LatentField;
import dev.beltrami.inference.internal.model.PriorPaths;
import dev.beltrami.linalg.Matrices;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The field f(z) = wᵀv + e(z), with the weights and the error of {@link Kriging} and values v. */
final class NeighbourField implements LatentField {
  /** So many points' weights are held at a time. */
  private static final int POINTS_HELD = 1 << 16;

  private final Kriging kriging;

  /** The mean of v, and then what it absorbs of each column of the trend. */
  private final DMatrixRMaj values;

  private final SiteLaw law;
  private final Supplier<Approximation> atData;

  /** Means, variances and a trend are asked for one after another, and need the same weights. */
  private volatile SoftReference<Prediction> latest = new SoftReference<>(null);

  private record Prediction(Probe probe, DMatrixRMaj kriged, Optional<DMatrixRMaj> blocks) {
    boolean isAt(Probe other) {
      return probe.operator() == other.operator()
          && probe.rows() == other.rows()
          && Arrays.equals(probe.points().flat(), other.points().flat());
    }
  }

  NeighbourField(Kriging kriging, DMatrixRMaj values, SiteLaw law) {
    this.kriging = kriging;
    this.values = values;
    this.law = law;
    atData = new Memoized<>(() -> Accuracy.atData(kriging, this));
  }

  NeighbourField with(Kriging other) {
    return new NeighbourField(other, values, law);
  }

  Approximation approximation(Optional<Probe> at) {
    return at.map(
            probe -> Accuracy.compare(probe, kriging, this, atData.get().evidenceLoss(), false))
        .orElseGet(atData);
  }

  /** Calls the action with the weights of one run of points after another, and their first row. */
  private void inRuns(Probe probe, ObjIntConsumer<Kriging.Weights> action) {
    int size = probe.points().size();
    // Progress moves in small steps, unless each run costs a sparse factorisation.
    int run = law == SiteLaw.KNOWN ? POINTS_HELD / 4 : POINTS_HELD;
    try (Progress progress = Progress.start("Predicting", size)) {
      for (int from = 0; from < size; from += run) {
        Probe part = probe.range(from, Math.min(size, from + run));
        action.accept(kriging.weights(part), from * probe.width());
        progress.advance(part.points().size());
      }
    }
  }

  private Prediction predict(Probe probe, boolean needsBlocks) {
    Prediction known = latest.get();
    if (known != null && known.isAt(probe) && (known.blocks.isPresent() || !needsBlocks)) {
      return known;
    }
    boolean hasBlocks = needsBlocks || law == SiteLaw.KNOWN;
    DMatrixRMaj kriged = Matrices.zeros(probe.rows(), values.numCols);
    DMatrixRMaj blocks = Matrices.zeros(probe.rows(), probe.width());
    inRuns(
        probe,
        (weights, row) -> {
          CommonOps_DDRM.insert(weights.matrix().times(values), kriged, row, 0);
          if (hasBlocks) {
            law.addBlocks(weights.matrix(), weights.errors());
            CommonOps_DDRM.insert(weights.errors(), blocks, row, 0);
          }
        });
    Prediction prediction =
        new Prediction(probe, kriged, Optional.of(blocks).filter(unused -> hasBlocks));
    latest = new SoftReference<>(prediction);
    return prediction;
  }

  @Override
  public double[] mean(Probe probe) {
    return Matrices.columnOf(predict(probe, false).kriged, 0);
  }

  /** The functions by which the mean falls as each coefficient of the trend rises. */
  Features absorbed() {
    return Features.of(
        values.numCols - 1,
        probe -> Columns.block(predict(probe, false).kriged, 0, probe.rows(), 1, values.numCols));
  }

  @Override
  public double[] variance(Probe probe) {
    DMatrixRMaj blocks = predict(probe, true).blocks.orElseThrow();
    return IntStream.range(0, probe.rows())
        .mapToDouble(row -> Math.max(0, blocks.get(row, row % probe.width())))
        .toArray();
  }

  @Override
  public List<DMatrixRMaj> blocks(Probe probe) {
    DMatrixRMaj blocks = predict(probe, true).blocks.orElseThrow();
    int width = probe.width();
    return IntStream.range(0, probe.points().size())
        .mapToObj(point -> Matrices.rowsOf(blocks, point * width, (point + 1) * width))
        .toList();
  }

  @Override
  public DMatrixRMaj covariance(Probe probe) {
    Matrices.requireRoom(probe.rows(), probe.rows());
    Kriging.Weights weights = kriging.weights(probe);
    DMatrixRMaj covariance = new KrigingErrors(kriging).covariance(probe, weights);
    law.addCovariance(weights.matrix(), covariance);
    return covariance;
  }

  @Override
  public DMatrixRMaj crossCovariance(Probe many, Probe few) {
    SparseRows ofMany = kriging.weights(many).matrix();
    SparseRows ofFew = kriging.weights(few).matrix();
    DMatrixRMaj covariance = new KrigingErrors(kriging).crossCovariance(many, ofMany, few, ofFew);
    law.addCrossCovariance(ofMany, ofFew, covariance);
    return covariance;
  }

  @Override
  public double varianceOfSum(Probe probe, double[] weights) {
    DMatrixRMaj sum = Matrices.zeros(values.numRows, 1);
    inRuns(
        probe,
        (own, row) ->
            own.matrix()
                .addTransposeTimes(
                    Matrices.column(Arrays.copyOfRange(weights, row, row + own.matrix().size())),
                    sum));
    int[] used = IntStream.range(0, sum.numRows).filter(row -> sum.data[row] != 0).toArray();
    SparseRows combined =
        SparseRows.of(
            List.of(used),
            List.of(Arrays.stream(used).mapToDouble(row -> sum.data[row]).toArray()));
    DMatrixRMaj variance = new DMatrixRMaj(1, 1);
    law.addCovariance(combined, variance);
    return variance.get(0) + new KrigingErrors(kriging).varianceOfSum(probe, weights, combined);
  }

  /** Matheron's rule: a prior path, plus the kriging of what it misses at the sites. */
  @Override
  public Features paths(long[] seeds, OptionalInt features) {
    Features prior = PriorPaths.of(kriging.kernel, seeds, features).functions().get();
    return Features.sum(
        seeds.length, List.of(prior, new KrigedMisses(kriging, prior, values, law, seeds)));
  }
}
