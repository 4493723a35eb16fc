package dev.beltrami.graphs.internal.flows;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import dev.beltrami.Progress;
import dev.beltrami.geometry.Eigenfields;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricEigen;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The eigenvectors of the Hodge Laplacian B₁ᵀB₁ + B₂B₂ᵀ, found when they are first needed. Each of
 * its terms is zero on the range of the other. So their difference has the same eigenvectors, with
 * positive eigenvalues for gradients, negative ones for curls and zero for harmonic flows, and the
 * classes cannot mix even where the Laplacian has one eigenvalue for both.
 */
public final class FlowSpectrum implements Eigenfields {
  /** Eigenvalues are equal if they differ by less than this fraction of the largest. */
  private static final double SAME = 1e-11;

  private final Manifold space;
  private final EdgeComplex complex;
  private @Nullable SymmetricEigen eigen;

  public FlowSpectrum(Manifold space, EdgeComplex complex) {
    this.space = space;
    this.complex = complex;
  }

  private synchronized SymmetricEigen eigen() {
    if (eigen == null) {
      Memory.require(
          32 * Math.pow(complex.edgeCount(), 2),
          "The Hodge decomposition of " + space,
          "Keep a part of the graph");
      try (Progress unused = Progress.start("Decomposing the flows")) {
        eigen = Dense.algebra().eigen(complex.downLessUp());
      }
      snap(eigen.values());
    }
    return eigen;
  }

  /** Makes the sizes that are equal to rounding exactly equal, and the least of them zero. */
  private static void snap(double[] values) {
    double tolerance = SAME * Math.max(-values[0], values[values.length - 1]);
    double level = 0;
    for (int column : bySize(values)) {
      level = Math.abs(values[column]) > level + tolerance ? Math.abs(values[column]) : level;
      values[column] = Math.copySign(level, values[column]);
    }
  }

  private static int[] bySize(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(column -> Math.abs(values[column])))
        .mapToInt(column -> column)
        .toArray();
  }

  private static Probe.Operator part(double value) {
    return value == 0
        ? Probe.Operator.HARMONIC
        : value > 0 ? Probe.Operator.CURL_FREE : Probe.Operator.DIVERGENCE_FREE;
  }

  /** The lowest levels of all three classes together, or all of them if there are fewer. */
  public Spectrum lowest(int levels) {
    return lowest(levels, any -> true);
  }

  private Spectrum lowest(int levels, Predicate<Probe.Operator> parts) {
    double[] values = eigen().values();
    NavigableMap<Double, List<Integer>> found = new TreeMap<>();
    for (int column = 0; column < values.length; column++) {
      if (parts.test(part(values[column]))) {
        found.computeIfAbsent(Math.abs(values[column]), unused -> new ArrayList<>()).add(column);
      }
    }
    List<List<Integer>> kept = found.values().stream().limit(levels).toList();
    return new ListedSpectrum(
        space,
        found.keySet().stream().limit(levels).mapToDouble(value -> value).toArray(),
        kept.stream().mapToDouble(List::size).toArray(),
        () -> flows(kept.stream().flatMap(List::stream).mapToInt(column -> column).toArray()));
  }

  /** Some eigenvectors. Each is its own part of one class, and changes sign on a reversed edge. */
  private Features flows(int[] columns) {
    double[] values = eigen().values();
    DMatrixRMaj vectors = eigen().vectors();
    return Features.of(
        columns.length,
        probe -> {
          Probe.Operator operator = probe.operator();
          if (operator != Probe.Operator.VALUE && !operator.isPart()) {
            throw new BeltramiException("A flow has no " + operator + " at an edge.");
          }
          Points edges = probe.points().requireOn(space);
          DMatrixRMaj rows = Matrices.zeros(edges.size(), columns.length);
          for (int row = 0; row < rows.numRows; row++) {
            int from = (int) edges.coordinate(row, 0);
            int to = (int) edges.coordinate(row, 1);
            int edge = complex.find(from, to);
            int sign = EdgeComplex.sign(from, to);
            for (int place = 0; place < columns.length; place++) {
              if (operator == Probe.Operator.VALUE || operator == part(values[columns[place]])) {
                rows.unsafe_set(row, place, sign * vectors.unsafe_get(edge, columns[place]));
              }
            }
          }
          return rows;
        });
  }

  @Override
  public Features harmonic() {
    return lowest(1, Probe.Operator.HARMONIC::equals).eigenfunctions();
  }

  @Override
  public Spectrum curlFree(int levels) {
    return lowest(levels, Probe.Operator.CURL_FREE::equals);
  }

  @Override
  public Spectrum divergenceFree(int levels) {
    return lowest(levels, Probe.Operator.DIVERGENCE_FREE::equals);
  }

  /** No class has more levels than there are edges, so this keeps them all. */
  @Override
  public int defaultLevels() {
    return complex.edgeCount();
  }
}
