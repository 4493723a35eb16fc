package dev.beltrami.graphs.internal.spectrum;

import dev.beltrami.Progress;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.linalg.SymmetricEigen;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The eigenvalues that a large graph leaves out, as a quadrature rule for sums over them. */
final class RemainingSpectrum {
  private static final int PROBES = 24;
  private static final int MOST_STEPS = 300;
  private static final int COUNTS = 96;

  private record Node(double eigenvalue, double weight) {}

  private final List<Node> nodes;
  private final double edge;

  /** Brings the sum of the weights to the number of eigenvalues. */
  private final double factor;

  /**
   * Of all but the first {@code kept} pairs. None of them lies below {@code lowest}, which is
   * positive.
   */
  RemainingSpectrum(
      VertexIndicators elements,
      SymmetricSparse laplacian,
      Eigenpairs pairs,
      int kept,
      double lowest) {
    edge = lowest;
    double top = upperBound(laplacian);
    // Gauss quadrature converges as exp(−4 steps / √(top / edge)).
    double steps = 10 + 2 * Math.sqrt(top / edge);
    try (Progress unused = Progress.start("Measuring the levels that are left out")) {
      nodes =
          steps <= MOST_STEPS
              ? byLanczos(elements, laplacian, pairs, kept, (int) steps)
              : byInertia(elements, kept, edge, top);
    }
    factor = (laplacian.size() - kept) / nodes.stream().mapToDouble(Node::weight).sum();
  }

  /** A bound on every eigenvalue, of either Laplacian. */
  static double upperBound(SymmetricSparse laplacian) {
    return 2 * Arrays.stream(laplacian.diagonal()).max().orElseThrow();
  }

  /** The logarithm of Σ exp(−tλ). */
  double logTrace(double time) {
    double sum =
        nodes.stream()
            .mapToDouble(
                node -> node.weight() * Math.exp(-time * Math.max(0, node.eigenvalue() - edge)))
            .sum();
    return Math.log(factor * sum) - time * edge;
  }

  /**
   * Stochastic Lanczos quadrature (Ubaru, Chen and Saad, 2017), from random signs less their parts
   * along the kept eigenvectors.
   */
  private static List<Node> byLanczos(
      VertexIndicators elements, SymmetricSparse laplacian, Eigenpairs pairs, int kept, int steps) {
    int size = laplacian.size();
    RandomGenerator random = Seeds.generator(0);
    DMatrixRMaj probes = Matrices.zeros(size, PROBES);
    Arrays.setAll(probes.data, unused -> random.nextBoolean() ? 1 : -1);
    DMatrixRMaj parts = Matrices.zeros(kept, PROBES);
    for (int vertex = 0; vertex < size; vertex++) {
      Work.checkInterrupt();
      int[] own = pairs.pairsAt(vertex);
      double[] entries = pairs.entriesAt(vertex);
      for (int place = 0; place < own.length && own[place] < kept; place++) {
        for (int probe = 0; probe < PROBES; probe++) {
          parts.data[own[place] * PROBES + probe] +=
              elements.height(vertex) * entries[place] * probes.data[vertex * PROBES + probe];
        }
      }
    }
    int[] all = IntStream.range(0, size).toArray();
    CommonOps_DDRM.subtractEquals(probes, elements.toValues(all, pairs.combine(all, parts)));
    List<List<Node>> rules = new ArrayList<>(Collections.nCopies(PROBES, List.of()));
    Dense.algebra()
        .withoutThreads(
            () ->
                Work.forEach(
                    PROBES,
                    probe ->
                        rules.set(
                            probe, gaussRule(laplacian, Matrices.columnOf(probes, probe), steps))));
    return rules.stream().flatMap(List::stream).toList();
  }

  /** The Gauss rule for zᵀ f(L) z, from the tridiagonal matrix of Lanczos's recurrence. */
  private static List<Node> gaussRule(SymmetricSparse laplacian, double[] start, int steps) {
    double square = Matrices.dot(start, start);
    double[] current = Arrays.stream(start).map(entry -> entry / Math.sqrt(square)).toArray();
    double[] previous = new double[start.length];
    DMatrixRMaj tridiagonal = new DMatrixRMaj(steps + 1, steps + 1);
    int done = 0;
    for (double coupling = 0; done < steps; ) {
      Work.checkInterrupt();
      double[] next = previous;
      for (int row = 0; row < next.length; row++) {
        double sum = -coupling * previous[row];
        for (int entry = laplacian.start(row); entry < laplacian.start(row + 1); entry++) {
          sum += laplacian.value(entry) * current[laplacian.column(entry)];
        }
        next[row] = sum;
      }
      double diagonal = Matrices.dot(next, current);
      for (int row = 0; row < next.length; row++) {
        next[row] -= diagonal * current[row];
      }
      coupling = Math.sqrt(Matrices.dot(next, next));
      tridiagonal.set(done, done, diagonal);
      tridiagonal.set(done, done + 1, coupling);
      tridiagonal.set(done + 1, done, coupling);
      done++;
      if (coupling <= 1e-8 * diagonal) {
        break; // The rule is exact: so few distinct eigenvalues are left.
      }
      for (int row = 0; row < next.length; row++) {
        next[row] /= coupling;
      }
      previous = current;
      current = next;
    }
    SymmetricEigen eigen =
        Dense.algebra().eigen(CommonOps_DDRM.extract(tridiagonal, 0, done, 0, done));
    return IntStream.range(0, done)
        .mapToObj(
            node ->
                new Node(eigen.values()[node], square * Math.pow(eigen.vectors().get(0, node), 2)))
        .toList();
  }

  /** An interval of the spectrum, with the number of eigenvalues below each end. */
  private record Bin(double low, double high, int belowLow, int belowHigh) {
    double middle() {
      return Math.sqrt(low) * Math.sqrt(high);
    }

    /** How much it could shift a sum that is dominated by the eigenvalues up to it. */
    double uncertainty() {
      return Math.log(high / low) * (belowHigh - belowLow) / belowHigh;
    }
  }

  /**
   * A histogram in log λ, for a spectrum that spans too many orders of magnitude for polynomials.
   */
  private static List<Node> byInertia(
      VertexIndicators elements, int kept, double edge, double top) {
    SparseSolver.Shifts shifts =
        SparseSolver.installed().analyse(elements.stiffness(), elements.mass());
    PriorityQueue<Bin> bins =
        new PriorityQueue<>(Comparator.comparingDouble(Bin::uncertainty).reversed());
    // The factor is irrational, so that no shift meets a degree.
    bins.add(new Bin(edge, Math.sqrt(1.1) * top, kept, elements.mass().size()));
    for (int count = 0; count < COUNTS && bins.element().uncertainty() > 1e-3; count++) {
      Bin bin = bins.remove();
      int below =
          Math.max(bin.belowLow(), Math.min(bin.belowHigh(), shifts.countBelow(bin.middle())));
      bins.add(new Bin(bin.low(), bin.middle(), bin.belowLow(), below));
      bins.add(new Bin(bin.middle(), bin.high(), below, bin.belowHigh()));
    }
    return bins.stream()
        .map(bin -> new Node(bin.middle(), bin.belowHigh() - bin.belowLow()))
        .toList();
  }
}
