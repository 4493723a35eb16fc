package dev.beltrami.manifolds.internal.disk;

import dev.beltrami.Work;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.flat.FlatAxis;
import dev.beltrami.manifolds.internal.flat.FlatHeat;
import dev.beltrami.manifolds.internal.numerics.HyperDual;
import dev.beltrami.manifolds.internal.numerics.RadialTable;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.special.Erf;

/**
 * A weighted sum of the disk's heat kernels at short times, each times 4πt. One is the plane's
 * Gaussian, times the chance that a Brownian bridge between the two points misses the rim. With
 * their {@linkplain DiskLevels#depth depths} a and b, and q = ab / t, it hits the rim with the
 * chance
 *
 * <p>exp(−q) (1 + q (√t C₁ + t C₂ + …)).
 *
 * <p>The first factor is a straight wall's. C₁ and C₂ solve the bridge's backward equation, order
 * by order. They are polynomials in q, X = (a + b) / √t, T = (|x − z|² − (a − b)²) / t and E = √π
 * exp(X² / 4) erfc(X / 2).
 */
final class DiskRim implements Covariance {
  private static final RadialTable SCALED_ERFC =
      new RadialTable(
          (order, arguments) ->
              Arrays.stream(arguments)
                  .map(x -> Math.sqrt(Math.PI) * Math.exp(x * x / 4) * Erf.erfc(x / 2))
                  .toArray(),
          0);

  private final double[] times;
  private final double[] weights;
  private final Covariance plane;

  DiskRim(Manifold disk, double[] times, double[] weights) {
    this.times = times;
    this.weights = weights;
    plane = new FlatHeat(disk, List.of(FlatAxis.LINE, FlatAxis.LINE)).mixture(times, weights);
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    DMatrixRMaj matrix = plane.matrix(first, second);
    double[] x = first.points().flat();
    double[] z = second.points().flat();
    boolean symmetric = first.equals(second);
    Work.forRanges(
        matrix.numRows,
        (1 << 13) / Math.max(1, matrix.numCols),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            for (int column = 0; column < (symmetric ? row + 1 : matrix.numCols); column++) {
              matrix.unsafe_set(
                  row,
                  column,
                  corrected(
                      matrix.unsafe_get(row, column),
                      x,
                      row,
                      first.isGradient(),
                      z,
                      column,
                      second.isGradient()));
            }
          }
        });
    return symmetric ? Matrices.symmetrize(matrix) : matrix;
  }

  @Override
  public double[] diagonal(Probe probe) {
    double[] diagonal = plane.diagonal(probe);
    double[] x = probe.points().flat();
    Arrays.setAll(
        diagonal,
        row -> corrected(diagonal[row], x, row, probe.isGradient(), x, row, probe.isGradient()));
    return diagonal;
  }

  /** The plane's entry at a row and column, less what the rim takes. */
  private double corrected(
      double free, double[] x, int row, boolean inX, double[] z, int column, boolean inZ) {
    int one = inX ? row & ~1 : 2 * row;
    int other = inZ ? column & ~1 : 2 * column;
    double a = DiskLevels.depth(x[one], x[one + 1]);
    double b = DiskLevels.depth(z[other], z[other + 1]);
    double[] gap = {x[one] - z[other], x[one + 1] - z[other + 1]};
    double square = gap[0] * gap[0] + gap[1] * gap[1];
    if ((a == 0 && !inX) || (b == 0 && !inZ)) {
      return 0;
    } else if (square / 4 + a * b > FlatAxis.CUTOFF * times[times.length - 1]) {
      return free;
    }
    HyperDual taken =
        absorbed(
            new HyperDual(a, inX ? -x[row] : 0, 0, 0),
            new HyperDual(b, 0, inZ ? -z[column] : 0, 0),
            new HyperDual(
                square, 2 * gap[row % 2], -2 * gap[column % 2], row % 2 == column % 2 ? -2 : 0));
    return free
        - (inX ? (inZ ? taken.mixed() : taken.first()) : (inZ ? taken.second() : taken.value()));
  }

  private HyperDual absorbed(HyperDual a, HyperDual b, HyperDual square) {
    HyperDual product = a.times(b);
    HyperDual exponent = square.times(0.25).plus(product);
    HyperDual along = square.minus(a.minus(b).quadratic(0, 0, 1));
    HyperDual sum = new HyperDual(0, 0, 0, 0);
    for (int node = times.length - 1;
        node >= 0 && exponent.value() <= FlatAxis.CUTOFF * times[node];
        node--) {
      double root = Math.sqrt(times[node]);
      HyperDual q = product.times(1 / times[node]);
      HyperDual curvature =
          curvatureTerms(root, q, a.plus(b).times(1 / root), along.times(1 / times[node]));
      sum =
          sum.plus(
              exponent
                  .times(-1 / times[node])
                  .exp()
                  .times(q.times(curvature).plus(1))
                  .times(weights[node]));
    }
    return sum;
  }

  /** √t C₁ + t C₂. */
  private static HyperDual curvatureTerms(double root, HyperDual q, HyperDual x, HyperDual t) {
    double value = SCALED_ERFC.at(0, x.value());
    double slope = x.value() * value / 2 - 1;
    HyperDual e = x.through(value, slope, (value + x.value() * slope) / 2);
    HyperDual first = e.times(t.quadratic(0.5, -0.25, 0)).minus(x.times(0.5));
    HyperDual square = x.times(x);
    HyperDual shared = square.times(t.quadratic(-48, 18, -1));
    HyperDual plain =
        q.times(t.quadratic(96, -48, 3).plus(square.times(6)))
            .plus(shared)
            .plus(t.quadratic(0, 24, -4));
    HyperDual withE = q.times(t.quadratic(180, -60, 3)).plus(shared).plus(t.quadratic(-48, 60, -6));
    HyperDual second = plain.minus(withE.times(e).times(x).times(0.5)).times(1 / 48.0);
    return first.plus(second.times(root)).times(root);
  }
}
