package dev.beltrami.graphs.internal.spectrum;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.LazyEigenpairs;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The eigenpairs of a graph's Laplacian, found when first asked for and then remembered. */
public final class GraphLevels implements DiscreteSpectrum {
  private static final int MOST_SOLVED_WHOLE = 2000;
  private static final int LEVELS_OF_LARGE = 500;

  private final Manifold graph;
  private final List<String> names;
  private final EigenProblem problem;
  private final VertexIndicators elements;
  private final Set<Integer> reported = new HashSet<>();
  private boolean reportedUnresolved;
  private @Nullable LazyEigenpairs source;
  private int defaultLevels;

  /** Takes L = D − W, also for the levels of the normalised Laplacian. */
  public GraphLevels(
      Manifold graph, List<String> names, SymmetricSparse laplacian, boolean normalised) {
    this.graph = graph;
    this.names = names;
    problem = EigenProblem.of(laplacian, mass(laplacian, normalised), 1);
    elements = new VertexIndicators(graph, problem.stiffness(), problem.mass());
  }

  /** The mass of an isolated vertex has no effect, but must be positive. */
  private static SymmetricSparse mass(SymmetricSparse laplacian, boolean normalised) {
    double[] degrees = laplacian.diagonal();
    double typical = Arrays.stream(degrees).filter(degree -> degree > 0).average().orElse(1);
    SymmetricSparse.Builder mass = SymmetricSparse.builder(degrees.length);
    for (int vertex = 0; vertex < degrees.length; vertex++) {
      mass.add(vertex, vertex, !normalised ? 1 : degrees[vertex] > 0 ? degrees[vertex] : typical);
    }
    return mass.build();
  }

  /** The matrix M^(−½) L M^(−½), whose eigenpairs these are, in double precision. */
  public SymmetricSparse scaledLaplacian() {
    SymmetricSparse laplacian = problem.stiffness();
    double[] values = new double[laplacian.start(laplacian.size())];
    for (int row = 0; row < laplacian.size(); row++) {
      for (int entry = laplacian.start(row); entry < laplacian.start(row + 1); entry++) {
        values[entry] =
            laplacian.value(entry)
                / elements.height(row)
                / elements.height(laplacian.column(entry));
      }
    }
    return laplacian.withValues(values);
  }

  /** Asks the solver, and blames the heaviest edge for a failure if that swamps the others. */
  private synchronized <T> T solve(Function<LazyEigenpairs, T> question) {
    if (source == null) {
      source = LazyEigenpairs.of(problem.stiffness(), problem.mass(), null);
    }
    try {
      return question.apply(source);
    } catch (BeltramiException failure) {
      throw isSwamped()
          ? new BeltramiException(failure.getMessage() + " " + heaviestEdge(), failure)
          : failure;
    }
  }

  /**
   * Whether eigenvalues of the size that most vertices give are lost beside the heaviest weights.
   */
  private boolean isSwamped() {
    return problem.resolution() > 1e-9 * problem.spacing();
  }

  private String heaviestEdge() {
    SymmetricSparse laplacian = problem.stiffness();
    int from = 0;
    int to = 0;
    double weight = 0;
    for (int row = 0; row < laplacian.size(); row++) {
      for (int entry = laplacian.start(row); entry < laplacian.start(row + 1); entry++) {
        if (-laplacian.value(entry) > weight) {
          from = row;
          to = laplacian.column(entry);
          weight = -laplacian.value(entry);
        }
      }
    }
    return "The edge between %s and %s has the weight %s, beside which the light edges are lost in rounding. Merge such vertices, or lower their weights."
        .formatted(names.get(from), names.get(to), Numbers.brief(weight));
  }

  private synchronized Eigenpairs atLeast(int count) {
    Eigenpairs pairs = solve(lazy -> lazy.atLeast(count));
    long unresolved =
        Arrays.stream(pairs.values()).skip(zeroLevels()).filter(value -> value == 0).count();
    if (unresolved > 0 && isSwamped()) {
      throw new BeltramiException(
          "The lowest eigenvalues of " + graph + " cannot be told from zero. " + heaviestEdge());
    }
    if (unresolved > 0 && !reportedUnresolved) {
      reportedUnresolved = true;
      Notices.post(
          "Some edges of %s are so light that %d of its eigenvalues cannot be told from zero, as if those edges were missing. That matters only at length scales near %s or longer."
              .formatted(graph, unresolved, Numbers.brief(1 / Math.sqrt(problem.resolution()))));
    }
    return pairs;
  }

  @Override
  public synchronized Spectrum spectrum(int levels) {
    if (DiscreteSpectrum.requireLevels(levels) > problem.size()) {
      throw new BeltramiException(
          "Asked for "
              + levels
              + " levels, but "
              + graph
              + " has only one for each vertex. Leave levels(…) out, or use allLevels() on a large graph.");
    }
    Eigenpairs pairs = atLeast(levels);
    if (pairs.splitsRepeated(levels) && reported.add(levels)) {
      Notices.post(
          levels < zeroLevels()
              ? "%s has %d components, each with a level at zero, so a kernel of %d levels is constant on some components and zero on the rest. Ask for more levels, or leave their number to the default."
                  .formatted(graph, zeroLevels(), levels)
              : "The first %d levels of %s end inside a repeated eigenvalue, so a kernel of those alone lacks the graph's symmetry."
                  .formatted(levels, graph));
    }
    double[] ones = new double[levels];
    Arrays.fill(ones, 1);
    return new ListedSpectrum(
        graph, Arrays.copyOf(pairs.values(), levels), ones, () -> new Eigenvectors(pairs, levels)) {
      @Override
      public Covariance covariance(double[] shares) {
        return Covariances.ofEigenpairs(
            eigenfunctions(), coefficientVariances(shares), pairs, elements::basisValues);
      }
    };
  }

  /** The same Laplacian, for sums over all levels by sparse solves. */
  public FiniteElements elements() {
    return elements;
  }

  /** The first eigenvectors as functions. Combinations are read straight off the vectors. */
  private final class Eigenvectors implements Features {
    private final Eigenpairs pairs;
    private final int levels;

    Eigenvectors(Eigenpairs pairs, int levels) {
      this.pairs = pairs;
      this.levels = levels;
    }

    @Override
    public int size() {
      return levels;
    }

    @Override
    public DMatrixRMaj at(Probe probe) {
      int[] vertices = elements.vertices(probe);
      DMatrixRMaj rows = Matrices.zeros(vertices.length, levels);
      for (int point = 0; point < vertices.length; point++) {
        pairs.copyRow(vertices[point], levels, rows.data, point * levels);
      }
      return elements.toValues(vertices, rows);
    }

    @Override
    public Features combine(DMatrixRMaj coefficients) {
      if (coefficients.numRows != levels) {
        throw new BeltramiException(
            levels
                + " functions need as many rows of coefficients, not "
                + coefficients.numRows
                + ".");
      }
      return combinations(coefficients.copy());
    }

    private Features combinations(DMatrixRMaj coefficients) {
      return new Features() {
        @Override
        public int size() {
          return coefficients.numCols;
        }

        @Override
        public DMatrixRMaj at(Probe probe) {
          return probe.inBatches(
              Math.min(levels, MOST_SOLVED_WHOLE),
              batch -> {
                int[] vertices = elements.vertices(batch);
                return elements.toValues(vertices, pairs.combine(vertices, coefficients));
              });
        }

        @Override
        public Features combine(DMatrixRMaj more) {
          return combinations(Dense.algebra().multiply(coefficients, more));
        }
      };
    }
  }

  @Override
  public synchronized int defaultLevels() {
    if (defaultLevels == 0) {
      defaultLevels = solve(lazy -> lazy.defaultCount(MOST_SOLVED_WHOLE, LEVELS_OF_LARGE));
    }
    return defaultLevels;
  }

  @Override
  public int zeroLevels() {
    return problem.nullity();
  }

  /** A quadrature rule for the levels beyond the default ones, of which there must be some. */
  RemainingSpectrum remaining() {
    int kept = defaultLevels();
    Eigenpairs pairs = atLeast(kept);
    return new RemainingSpectrum(
        elements,
        scaledLaplacian(),
        pairs,
        kept,
        Math.max(pairs.values()[kept - 1], problem.resolution()));
  }
}
