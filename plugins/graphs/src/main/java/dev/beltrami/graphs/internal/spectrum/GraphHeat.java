package dev.beltrami.graphs.internal.spectrum;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Waves;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The heat kernel exp(−tL) of a graph's default levels. Core sums it; this adds how much a large
 * graph leaves out, which core would take from Weyl's law.
 */
public final class GraphHeat implements HeatKernel {
  private final Manifold graph;
  private final GraphLevels levels;
  private @Nullable HeatKernel sum;
  private @Nullable RemainingSpectrum rest;
  private final double highest;

  public GraphHeat(Manifold graph, GraphLevels levels, SymmetricSparse laplacian) {
    this.levels = levels;
    highest = RemainingSpectrum.upperBound(laplacian);
    this.graph = graph;
  }

  private synchronized HeatKernel sum() {
    if (sum == null) {
      sum = HeatKernel.of(new SpectrumAlone(graph));
    }
    return sum;
  }

  private synchronized RemainingSpectrum rest() {
    if (rest == null) {
      rest = levels.remaining();
    }
    return rest;
  }

  @Override
  public double logUntruncatedDiagonal(double time) {
    double kept = logDiagonal(time);
    if (levels.defaultLevels() == graph.volume()) {
      return kept;
    }
    // At so short a time exp(−tL) is the identity. That tells core of truncation at no cost.
    return time * highest < Math.ulp(1.0)
        ? 0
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
