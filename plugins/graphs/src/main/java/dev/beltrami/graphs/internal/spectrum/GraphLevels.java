package dev.beltrami.graphs.internal.spectrum;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Eigensolvers;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The eigenpairs of a graph's Laplacian, found when first asked for and then remembered. */
public final class GraphLevels implements DiscreteSpectrum {
  private static final int MOST_SOLVED_WHOLE = 2000;
  private static final int LEVELS_OF_LARGE = 500;

  private final Manifold graph;
  private final SymmetricSparse laplacian;
  private final int components;
  private final Set<Integer> reported = new HashSet<>();
  private @Nullable Eigenpairs largest;

  public GraphLevels(Manifold graph, SymmetricSparse laplacian) {
    this.graph = graph;
    this.laplacian = laplacian;
    components = components(laplacian);
  }

  private static int components(SymmetricSparse laplacian) {
    BitSet seen = new BitSet();
    int count = 0;
    for (int first = 0; first < laplacian.size(); first = seen.nextClearBit(first)) {
      count++;
      seen.set(first);
      for (Deque<Integer> waiting = new ArrayDeque<>(List.of(first)); !waiting.isEmpty(); ) {
        int vertex = waiting.pop();
        IntStream.range(laplacian.start(vertex), laplacian.start(vertex + 1))
            .map(laplacian::column)
            .filter(next -> !seen.get(next))
            .forEach(
                next -> {
                  seen.set(next);
                  waiting.push(next);
                });
      }
    }
    return count;
  }

  private synchronized Eigenpairs atLeast(int count) {
    if (largest == null || largest.size() < count) {
      SymmetricSparse.Builder identity = SymmetricSparse.builder(laplacian.size());
      IntStream.range(0, laplacian.size()).forEach(vertex -> identity.add(vertex, vertex, 1));
      largest = Eigensolvers.solve(EigenProblem.of(laplacian, identity.build(), count));
    }
    return largest;
  }

  @Override
  public synchronized Spectrum spectrum(int levels) {
    if (DiscreteSpectrum.requireLevels(levels) > laplacian.size()) {
      throw new BeltramiException(
          "Asked for " + levels + " levels, but " + graph + " has one for each vertex.");
    }
    Eigenpairs pairs = atLeast(levels);
    if (pairs.splitsRepeated(levels) && reported.add(levels)) {
      Notices.post(
          "The first "
              + levels
              + " levels of "
              + graph
              + " end inside a repeated eigenvalue, so a kernel of those alone lacks the graph's symmetry.");
    }
    double[] values = Arrays.copyOf(pairs.values(), levels);
    Arrays.fill(values, 0, Math.min(levels, components), 0);
    double[] ones = new double[levels];
    Arrays.fill(ones, 1);
    return new ListedSpectrum(
        graph, values, ones, () -> Features.of(levels, probe -> rows(pairs, levels, probe)));
  }

  private DMatrixRMaj rows(Eigenpairs pairs, int levels, Probe probe) {
    if (probe.isGradient()) {
      throw new BeltramiException("A function on a graph has no gradient.");
    }
    Points points = probe.points().requireOn(graph);
    DMatrixRMaj rows = Matrices.zeros(points.size(), levels);
    for (int point = 0; point < points.size(); point++) {
      pairs.copyRow((int) points.coordinate(point, 0), levels, rows.data, point * levels);
    }
    return rows;
  }

  @Override
  public int defaultLevels() {
    if (laplacian.size() <= MOST_SOLVED_WHOLE) {
      return laplacian.size();
    }
    Eigenpairs pairs = atLeast(LEVELS_OF_LARGE);
    int levels = LEVELS_OF_LARGE;
    while (pairs.splitsRepeated(levels)) {
      levels++;
    }
    return levels;
  }

  @Override
  public int zeroLevels() {
    return components;
  }
}
