package dev.beltrami.manifolds;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Waves;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.flat.FlatAxis;
import dev.beltrami.manifolds.internal.flat.FlatHeat;
import dev.beltrami.manifolds.internal.flat.Theta;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The heat kernel of the Klein bottle: that of its covering torus, summed over both images of z.
 */
final class KleinHeat implements HeatKernel {
  private final KleinBottle bottle;
  private final FlatHeat cover;
  private final FlatAxis along;
  private final FlatAxis around;

  KleinHeat(KleinBottle bottle, Torus torus) {
    this.bottle = bottle;
    cover = new FlatHeat(torus, torus.axes);
    along = torus.axes.get(0);
    around = torus.axes.get(1);
  }

  /** What the twisted image adds to the diagonal on average, or the derivative of that in log t. */
  private double echo(double time, boolean sloped) {
    double halfTurn = along.length() / 2;
    double value = new Theta(along, time, 1, 0).at(halfTurn);
    double inAlong =
        sloped
            ? new Theta(along, time, 0, 1).at(halfTurn) - value * around.logDiagonalSlope(time)
            : value;
    return inAlong * Math.exp(-around.logDiagonal(time)) / around.length();
  }

  @Override
  public double logDiagonal(double time) {
    return cover.logDiagonal(time) + Math.log1p(echo(time, false));
  }

  @Override
  public double logDiagonalSlope(double time) {
    return cover.logDiagonalSlope(time) + echo(time, true) / (1 + echo(time, false));
  }

  @Override
  public Covariance mixture(double[] times, double[] weights) {
    return folded(
        cover.mixture(
            times,
            IntStream.range(0, times.length)
                .mapToDouble(node -> weights[node] / (1 + echo(times[node], false)))
                .toArray()));
  }

  @Override
  public Covariance slope(double time) {
    double scale = 1 / (1 + echo(time, false));
    List<Covariance> terms = List.of(cover.slope(time), cover.at(time));
    return folded(
        Covariances.series(new double[] {scale, -echo(time, true) * scale * scale}, terms::get));
  }

  private Covariance folded(Covariance upstairs) {
    return (first, second) -> {
      Probe rows = first.at(bottle.above(first.points(), false));
      DMatrixRMaj matrix = bothImages(second, lifted -> upstairs.matrix(lifted, rows));
      return first.equals(second) ? Matrices.symmetrize(matrix) : Matrices.transpose(matrix);
    };
  }

  /** Sums a matrix over both images of a probe's points. The twist reverses the derivative in v. */
  private DMatrixRMaj bothImages(Probe probe, Function<Probe, DMatrixRMaj> upstairs) {
    DMatrixRMaj sum = upstairs.apply(probe.at(bottle.above(probe.points(), true)));
    if (probe.isGradient()) {
      CommonOps_DDRM.multRows(
          IntStream.range(0, sum.numRows).mapToDouble(row -> row % 2 == 0 ? 1 : -1).toArray(), sum);
    }
    CommonOps_DDRM.addEquals(sum, upstairs.apply(probe.at(bottle.above(probe.points(), false))));
    return sum;
  }

  @Override
  public Waves waves(double[] times, RandomGenerator random) {
    Waves upstairs = cover.waves(times, random);
    Features folded =
        Features.of(times.length, probe -> bothImages(probe, upstairs.functions()::at));
    return new Waves(
        folded.scale(
            Arrays.stream(times).map(time -> 1 / Math.sqrt(2 + 2 * echo(time, false))).toArray()),
        upstairs.eigenvalues());
  }
}
