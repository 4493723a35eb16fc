package dev.beltrami.inference.internal.precision;

import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.laplace.LaplacePosterior;
import dev.beltrami.inference.internal.laplace.ObservationMatrix;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.LatentField;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The posterior field, read off the mode, the selected inverse and solves with the precision. */
final class PrecisionField implements LatentField {
  /** How many numbers a dense block of solutions may hold. */
  private static final int MOST_ENTRIES = 1 << 23;

  private final Layers layers;
  private final LaplacePosterior posterior;
  private final Features mean;
  private final int blockWidth;

  PrecisionField(Layers layers, LaplacePosterior posterior) {
    this.layers = layers;
    this.posterior = posterior;
    mean = layers.functions(posterior.mode());
    blockWidth = Math.max(8, MOST_ENTRIES / layers.system.size());
  }

  @Override
  public double[] mean(Probe probe) {
    return mean.at(probe).data;
  }

  @Override
  public double[] variance(Probe probe) {
    ObservationMatrix reading = layers.reading(List.of(probe));
    double[] variances = reading.quadraticForms(layers.pattern, posterior.selectedInverse());
    // An intrinsic triangulation may have no edge between two corners of a face.
    int[] missing =
        IntStream.range(0, variances.length).filter(row -> !(variances[row] >= 0)).toArray();
    for (int[] rows : blocks(missing)) {
      double[] squares = Columns.squares(posterior.root().whiten(reading.asColumns(rows)));
      for (int place = 0; place < rows.length; place++) {
        variances[rows[place]] = squares[place];
      }
    }
    return variances;
  }

  private List<int[]> blocks(int[] all) {
    return IntStream.iterate(0, from -> from < all.length, from -> from + blockWidth)
        .mapToObj(from -> Arrays.copyOfRange(all, from, Math.min(all.length, from + blockWidth)))
        .toList();
  }

  @Override
  public DMatrixRMaj covariance(Probe probe) {
    return Matrices.symmetrize(crossCovariance(probe, probe));
  }

  @Override
  public DMatrixRMaj crossCovariance(Probe many, Probe few) {
    ObservationMatrix ofMany = layers.reading(List.of(many));
    ObservationMatrix ofFew = layers.reading(List.of(few));
    DMatrixRMaj covariance = Matrices.zeros(many.rows(), few.rows());
    for (int[] rows : blocks(IntStream.range(0, few.rows()).toArray())) {
      Work.checkInterrupt();
      CommonOps_DDRM.insert(
          ofMany.multiply(posterior.root().solve(ofFew.asColumns(rows))), covariance, 0, rows[0]);
    }
    return covariance;
  }

  @Override
  public double varianceOfSum(Probe probe, double[] weights) {
    DMatrixRMaj loads = layers.reading(List.of(probe)).multiplyTransposed(Matrices.column(weights));
    return Columns.squares(posterior.root().whiten(loads))[0];
  }

  @Override
  public Features paths(long[] seeds, OptionalInt features) {
    return Features.concat(
        blocks(IntStream.range(0, seeds.length).toArray()).stream()
            .map(places -> Arrays.stream(places).mapToLong(place -> seeds[place]).toArray())
            .map(some -> layers.functions(posterior.draws(some)))
            .toList());
  }
}
