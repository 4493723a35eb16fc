package dev.beltrami.manifolds.internal.flat;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.manifolds.internal.numerics.PairCovariance;
import dev.beltrami.manifolds.internal.numerics.RadialTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The sum of weight × (exp(−δ² / 4t) − 1) on a flat manifold, where δ is the distance along its
 * lines. Nothing cancels, however long the times and large the weights.
 */
final class LineIncrements extends PairCovariance {
  private final Manifold manifold;
  private final int[] lines;
  private final RadialTable profile;

  LineIncrements(Manifold manifold, List<FlatAxis> axes, double[] times, double[] weights) {
    this.manifold = manifold;
    lines = IntStream.range(0, axes.size()).filter(axis -> axes.get(axis).isLine()).toArray();
    profile =
        new RadialTable(
            (order, arguments) ->
                Arrays.stream(arguments).map(s -> sum(times, weights, s)).toArray(),
            0);
  }

  private static double sum(double[] times, double[] weights, double halfSquare) {
    double sum = 0;
    for (int node = 0; node < times.length; node++) {
      double exponent = halfSquare / (2 * times[node]);
      sum +=
          weights[node]
              * (exponent > FlatAxis.CUTOFF
                  ? -1
                  : exponent < 1e-16 ? -exponent : Math.expm1(-exponent));
    }
    return sum;
  }

  @Override
  protected Supplier<Pairs> prepare(Probe first, Probe second) {
    if (first.isGradient() || second.isGradient()) {
      throw new BeltramiException("The increments of a heat kernel are for values, not gradients.");
    }
    Points x = first.points().requireOn(manifold);
    Points z = second.points().requireOn(manifold);
    return () ->
        (one, other, matrix, offset, stride) -> {
          double square = 0;
          for (int axis : lines) {
            double gap = x.coordinate(one, axis) - z.coordinate(other, axis);
            square += gap * gap;
          }
          matrix[offset] += profile.at(0, square / 2);
        };
  }
}
