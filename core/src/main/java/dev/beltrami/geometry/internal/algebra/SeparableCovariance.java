package dev.beltrami.geometry.internal.algebra;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A product of one covariance on each factor. A component of a gradient differentiates only the
 * factor that it belongs to, so each block of the result is one product of the factors' blocks.
 */
public final class SeparableCovariance implements Covariance {
  private static final int ENTRIES_PER_TASK = 1 << 16;

  private final Factored product;
  private final List<Covariance> parts;

  /** For each component of a gradient, its factor, and its place within that factor. */
  private final int[] owner;

  private final int[] place;

  public SeparableCovariance(Factored product, List<Covariance> parts) {
    List<Manifold> factors = product.factors();
    if (parts.size() != factors.size()) {
      throw new BeltramiException(
          product + " has " + factors.size() + " factors, not " + parts.size() + ".");
    }
    this.product = product;
    this.parts = parts;
    owner = factorOfEachAxis(factors);
    place =
        factors.stream().flatMapToInt(factor -> IntStream.range(0, factor.dimension())).toArray();
  }

  /** For each component of a gradient on a product, the number of its factor. */
  public static int[] factorOfEachAxis(List<Manifold> factors) {
    return IntStream.range(0, factors.size())
        .flatMap(
            factor -> IntStream.range(0, factors.get(factor).dimension()).map(unused -> factor))
        .toArray();
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    DMatrixRMaj matrix = Matrices.zeros(first.rows(), second.rows());
    matrix.fill(1);
    for (int factor = 0; factor < parts.size(); factor++) {
      Points x = product.project(first.points(), factor);
      Points z =
          first.points().equals(second.points()) ? x : product.project(second.points(), factor);
      Covariance part = parts.get(factor);
      Map<List<Probe>, DMatrixRMaj> blocks = new HashMap<>();
      for (int row = 0; row < first.width(); row++) {
        for (int column = 0; column < second.width(); column++) {
          ProbeRow left = component(first, x, factor, row);
          ProbeRow right = component(second, z, factor, column);
          DMatrixRMaj block =
              blocks.computeIfAbsent(
                  List.of(left.probe(), right.probe()),
                  probes -> part.matrix(probes.get(0), probes.get(1)));
          multiply(
              matrix, new ProbeRow(first, row), new ProbeRow(second, column), block, left, right);
        }
      }
    }
    return matrix;
  }

  @Override
  public double[] diagonal(Probe probe) {
    double[] diagonal = new double[probe.rows()];
    Arrays.fill(diagonal, 1);
    for (int factor = 0; factor < parts.size(); factor++) {
      Points x = product.project(probe.points(), factor);
      for (int row = 0; row < probe.width(); row++) {
        ProbeRow own = component(probe, x, factor, row);
        double[] values = parts.get(factor).diagonal(own.probe());
        for (int point = 0; point < x.size(); point++) {
          diagonal[point * probe.width() + row] *= values[own.row(point)];
        }
      }
    }
    return diagonal;
  }

  /** One of the measurements that a probe takes at each point. */
  private record ProbeRow(Probe probe, int index) {
    int row(int point) {
      return point * probe.width() + index;
    }
  }

  /** What a factor contributes to one component of a probe of the product. */
  private ProbeRow component(Probe whole, Points points, int factor, int index) {
    return whole.isGradient() && owner[index] == factor
        ? new ProbeRow(whole.at(points), place[index])
        : new ProbeRow(Probe.values(points), 0);
  }

  private static void multiply(
      DMatrixRMaj matrix,
      ProbeRow rows,
      ProbeRow columns,
      DMatrixRMaj block,
      ProbeRow blockRows,
      ProbeRow blockColumns) {
    int count = columns.probe().points().size();
    int stride = columns.probe().width();
    int blockStride = blockColumns.probe().width();
    Work.forRanges(
        rows.probe().points().size(),
        ENTRIES_PER_TASK / Math.max(1, count),
        (from, to) -> {
          for (int point = from; point < to; point++) {
            int target = rows.row(point) * matrix.numCols + columns.index();
            int source = blockRows.row(point) * block.numCols + blockColumns.index();
            for (int other = 0; other < count; other++) {
              matrix.data[target + other * stride] *= block.data[source + other * blockStride];
            }
          }
        });
  }
}
