package dev.beltrami.graphs.internal.spectrum;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Waves;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The heat kernel exp(−tL) of a graph's default levels. Core sums it; this adds how much a large
 * graph leaves out, which core would take from Weyl's law.
 */
public final class GraphHeat implements HeatKernel {
  private final Manifold graph;
  private final GraphLevels levels;
  private final SymmetricSparse laplacian;
  private @Nullable HeatKernel sum;
  private @Nullable Rest rest;

  /**
   * The eigenvalues that are left out, taken as the edge plus a gamma variable of their mean and
   * variance.
   */
  private record Rest(int count, double edge, double mean, double variance) {
    double logTrace(double time) {
      double excess =
          variance > 0 && mean > 0
              ? mean * mean / variance * Math.log1p(time * variance / mean)
              : time * mean;
      return Math.log(count) - time * edge - excess;
    }
  }

  public GraphHeat(Manifold graph, GraphLevels levels, SymmetricSparse laplacian) {
    this.levels = levels;
    this.laplacian = laplacian;
    this.graph = graph;
  }

  private synchronized HeatKernel sum() {
    if (sum == null) {
      sum = HeatKernel.of(new SpectrumAlone(graph));
    }
    return sum;
  }

  /** The traces of L and L² give the first two moments of all the eigenvalues. */
  private synchronized Rest rest() {
    if (rest == null) {
      double[] kept = levels.spectrum(levels.defaultLevels()).eigenvalues();
      int count = laplacian.size() - kept.length;
      double edge = kept[kept.length - 1];
      double mean = (Arrays.stream(laplacian.diagonal()).sum() - Arrays.stream(kept).sum()) / count;
      double squares =
          IntStream.range(0, laplacian.start(laplacian.size()))
              .mapToDouble(entry -> Math.pow(laplacian.value(entry), 2))
              .sum();
      rest =
          new Rest(
              count,
              edge,
              Math.max(0, mean - edge),
              (squares - Matrices.dot(kept, kept)) / count - mean * mean);
    }
    return rest;
  }

  @Override
  public double logUntruncatedDiagonal(double time) {
    double kept = logDiagonal(time);
    return rest().count() == 0
        ? kept
        : kept + Math.log1p(Math.exp(rest().logTrace(time) - kept) / graph.volume());
  }

  @Override
  public double logDiagonal(double time) {
    return sum().logDiagonal(time);
  }

  @Override
  public double logDiagonalSlope(double time) {
    return sum().logDiagonalSlope(time);
  }

  @Override
  public Covariance mixture(double[] times, double[] weights) {
    return sum().mixture(times, weights);
  }

  @Override
  public Covariance slope(double time) {
    return sum().slope(time);
  }

  @Override
  public Waves waves(double[] times, RandomGenerator random) {
    return sum().waves(times, random);
  }

  /** The graph without this capability, for which core makes a heat kernel of the spectrum. */
  private record SpectrumAlone(Manifold graph) implements Manifold {
    @Override
    public <T> Optional<T> capability(Class<T> type) {
      return type == HeatKernel.class ? Optional.empty() : graph.capability(type);
    }

    @Override
    public int dimension() {
      return graph.dimension();
    }

    @Override
    public double volume() {
      return graph.volume();
    }

    @Override
    public Points points(double[][] rows) {
      return graph.points(rows);
    }

    @Override
    public DMatrixRMaj distances(Points x, Points z) {
      return graph.distances(x, z);
    }

    @Override
    public Points randomPoints(int count, long seed) {
      return graph.randomPoints(count, seed);
    }
  }
}
