package dev.beltrami.covariance.internal.elements;

import dev.beltrami.BeltramiException;
import dev.beltrami.Progress;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.WeylLaw;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.linalg.SymmetricSparse;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The inverses (K + sM)⁻¹ at the shifts of a {@link RationalFit}. A smooth function of the
 * Laplacian is a weighted sum of them, and one more weight, if there is one, multiplies the {@link
 * ZeroModes}. The shifts serve every density, and what is computed for each is kept while there is
 * memory for it.
 */
public final class Resolvents {
  /** How many numbers a dense block of solutions may hold. */
  static final int MOST_ENTRIES = 1 << 23;

  final Manifold manifold;
  final FiniteElements elements;
  final SymmetricSparse stiffness;
  final RationalFit fit;
  final WeylLaw law;

  private final SymmetricSparse mass;
  private final ZeroModes zeroModes;
  private final SparseSolver.Shifts pencil;
  private final Kept<SparseSolver.Factorization> factors;
  private final Kept<double[]> inverses;

  /** The last points that were paired with themselves, as a fit does again and again. */
  private double @Nullable [] gramCoordinates;

  private @Nullable Kept<DMatrixRMaj> gramBlocks;
  private volatile double @Nullable [] traces;

  /**
   * Analyses the matrices, and bounds their spectrum.
   *
   * @param offset what the densities add to λ, or zero
   * @param forPowers whether they are all powers of offset + λ. A quarter of the shifts then give a
   *     relative error of about 10 exp(−2π² / gap).
   */
  public Resolvents(Manifold manifold, FiniteElements elements, double offset, boolean forPowers) {
    this.manifold = manifold;
    this.elements = elements;
    stiffness = elements.stiffness();
    mass = elements.mass();
    pencil = SparseSolver.installed().analyse(stiffness, mass);
    double top = upperBound();
    // A graph has no dimension. Its eigenvalues are taken to be spread evenly, as on a surface.
    int dimension = manifold.dimension() == 0 ? 2 : manifold.dimension();
    double volume = manifold.dimension() == 0 ? 4 * Math.PI * size() / top : manifold.volume();
    law = new WeylLaw(dimension, volume);
    // About where a round shape has its first eigenvalue.
    double first = Math.min(top / Math.E, 2 * Math.PI * Math.pow(volume, -2.0 / dimension));
    // An offset that is not lost in rounding keeps the solves regular along the constants.
    boolean regular = offset > 1e-6 * first;
    zeroModes =
        new ZeroModes(
            regular
                ? IntStream.range(0, size()).map(row -> -1).toArray()
                : elements.floatingComponents(),
            mass);
    double lowest = regular ? 0 : lowerBound(first, top);
    fit =
        forPowers
            ? new RationalFit(lowest, top, offset, 1.6, 3)
            : new RationalFit(tightened(lowest, top), top, offset, 0.4, 8);
    int count = fit.shifts.length;
    factors = new Kept<>(count, shift -> pencil.factor(-fit.shifts[shift]));
    inverses =
        new Kept<>(
            count + 1,
            term ->
                term == count
                    ? zeroModes.entries(stiffness)
                    : zeroModes.entriesWithout(factors.get(term), stiffness));
  }

  /** Gershgorin's bound, since the mass matrix of linear elements is at least half its diagonal. */
  private double upperBound() {
    return IntStream.range(0, mass.size())
        .mapToDouble(
            row ->
                2
                    * IntStream.range(stiffness.start(row), stiffness.start(row + 1))
                        .mapToDouble(entry -> Math.abs(stiffness.value(entry)))
                        .sum()
                    / mass.get(row, row))
        .filter(bound -> bound > 0)
        .max()
        .orElse(1);
  }

  /** A bound on the eigenvalues above zero, found by counting downwards from a guess. */
  private double lowerBound(double guess, double top) {
    double bound = guess;
    while (pencil.countBelow(bound) > zeroModes.count()) {
      bound /= 4;
      if (bound < 1e-18 * top) {
        throw new BeltramiException(
            "The lowest eigenvalue of "
                + manifold
                + " is lost in rounding. Remove its degenerate elements.");
      }
    }
    return bound;
  }

  /**
   * Raises that bound by bisection, since a steep density is far larger just below the spectrum.
   */
  private double tightened(double bound, double top) {
    double low = bound;
    for (double high = top; high > 1.01 * low; ) {
      double middle = Math.sqrt(low) * Math.sqrt(high);
      if (pencil.countBelow(middle) > zeroModes.count()) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low;
  }

  public int size() {
    return stiffness.size();
  }

  /** How many columns are solved for together. */
  int blockWidth() {
    return Math.max(8, MOST_ENTRIES / size());
  }

  boolean hasZeroModes() {
    return zeroModes.count() > 0;
  }

  /** A bound on the eigenvalues that the shifts serve. */
  public double lowest() {
    return fit.samples[0];
  }

  /** The weights that match a function of λ. Zero modes at which it is not finite are left out. */
  public double[] weights(DoubleUnaryOperator target, DoubleUnaryOperator unit) {
    double[] weights = fit.weights(target, unit);
    double atZero = hasZeroModes() ? target.applyAsDouble(0) : Double.NaN;
    return Double.isFinite(atZero)
        ? DoubleStream.concat(Arrays.stream(weights), DoubleStream.of(atZero)).toArray()
        : weights;
  }

  private DMatrixRMaj solve(int term, DMatrixRMaj loads) {
    return term == fit.shifts.length
        ? zeroModes.apply(loads)
        : zeroModes.solveWithout(factors.get(term), loads);
  }

  /** The value of each basis function, by rows, at each point. */
  DMatrixRMaj loads(Points points) {
    DMatrixRMaj loads = Matrices.zeros(size(), points.size());
    elements.basisValues(points, (point, function, value) -> loads.add(function, point, value));
    return loads;
  }

  /** A matrix with a column for each point, from blocks of columns. */
  DMatrixRMaj byColumns(Points points, Function<Points, DMatrixRMaj> block) {
    List<DMatrixRMaj> blocks = new ArrayList<>();
    for (int from = 0; from < points.size(); from += blockWidth()) {
      blocks.add(block.apply(points.range(from, Math.min(points.size(), from + blockWidth()))));
    }
    return Matrices.beside(blocks);
  }

  /** The weighted sum between the points and themselves, from blocks that all weights share. */
  DMatrixRMaj gram(double[] weights, Points points) {
    return sum(weights, gramBlocks(points)::get);
  }

  private synchronized Kept<DMatrixRMaj> gramBlocks(Points points) {
    if (gramBlocks == null || !Arrays.equals(gramCoordinates, points.flat())) {
      gramCoordinates = points.flat();
      gramBlocks =
          new Kept<>(
              fit.shifts.length + 1,
              term ->
                  byColumns(
                      points, some -> elements.functions(solve(term, loads(some))).at(points)));
    }
    return gramBlocks;
  }

  /** The weighted sum of all inverses, times the loads. */
  DMatrixRMaj apply(double[] weights, DMatrixRMaj loads) {
    return sum(weights, shift -> solve(shift, loads));
  }

  /** Its entries at the places that the stiffness matrix stores. */
  double[] entries(double[] weights) {
    return sum(weights, shift -> Matrices.column(inverses.get(shift))).data;
  }

  /** The sum, over all eigenvalues, of the function that has these weights: a trace against M. */
  double trace(double[] weights) {
    if (traces == null) {
      double[] masses = masses();
      double[] each = new double[fit.shifts.length + 1];
      try (Progress progress = Progress.start("Summing the spectrum", each.length)) {
        Work.forEach(
            each.length,
            term -> {
              each[term] = Matrices.dot(masses, inverses.get(term));
              progress.advance(1);
            });
      }
      traces = each;
    }
    return Matrices.dot(weights, Arrays.copyOf(traces, weights.length));
  }

  /** The entries of M at the places that K stores. */
  private double[] masses() {
    double[] masses = new double[stiffness.start(size())];
    for (int row = 0; row < size(); row++) {
      for (int entry = stiffness.start(row); entry < stiffness.start(row + 1); entry++) {
        masses[entry] = mass.get(row, stiffness.column(entry));
      }
    }
    long stored =
        IntStream.range(0, mass.start(size())).filter(entry -> mass.value(entry) != 0).count();
    if (Arrays.stream(masses).filter(value -> value != 0).count() < stored) {
      throw new BeltramiException(
          "The stiffness matrix of "
              + manifold
              + " must store an entry, even a zero, wherever its mass matrix has one.");
    }
    return masses;
  }

  /**
   * Computes a few terms at a time, and adds them in order, so that threads do not change the sum.
   */
  private DMatrixRMaj sum(double[] weights, IntFunction<DMatrixRMaj> term) {
    DMatrixRMaj total = new DMatrixRMaj(0, 0);
    int group = Math.min(4, Runtime.getRuntime().availableProcessors());
    try (Progress progress =
        Progress.start("Solving at " + weights.length + " shifts", weights.length)) {
      for (int from = 0; from < weights.length; from += group) {
        int start = from;
        DMatrixRMaj[] terms = new DMatrixRMaj[Math.min(group, weights.length - from)];
        Work.forEach(terms.length, place -> terms[place] = term.apply(start + place));
        for (int place = 0; place < terms.length; place++) {
          if (from + place == 0) {
            total.reshape(terms[0].numRows, terms[0].numCols);
          }
          CommonOps_DDRM.addEquals(total, weights[from + place], terms[place]);
        }
        progress.advance(terms.length);
      }
    }
    return total;
  }

  /**
   * A sample path for each seed. A load of covariance K + sM gives each eigenfunction the variance
   * λ + s, which the weights divide out.
   *
   * @param root the standard deviation that an eigenfunction is to have
   * @param unit gives, for a function to be matched, what its errors are relative to
   * @param nodeVariances added at each node independently
   */
  public Features paths(
      DoubleUnaryOperator root,
      UnaryOperator<DoubleUnaryOperator> unit,
      double[] nodeVariances,
      long[] seeds) {
    int last = fit.shifts.length - 1;
    DoubleUnaryOperator target = at -> root.applyAsDouble(at) / Math.sqrt(at + fit.shifts[last]);
    double[] weights = weights(target, unit.apply(target));
    double[] deviations = Arrays.stream(nodeVariances).map(Math::sqrt).toArray();
    List<Features> blocks = new ArrayList<>();
    for (int from = 0; from < seeds.length; from += blockWidth()) {
      long[] some = Arrays.copyOfRange(seeds, from, Math.min(seeds.length, from + blockWidth()));
      DMatrixRMaj noise = Seeds.normalColumns(2 * size(), some, 0);
      DMatrixRMaj nodes = Matrices.rowsOf(noise, size(), 2 * size());
      CommonOps_DDRM.multRows(deviations, nodes);
      CommonOps_DDRM.addEquals(
          nodes,
          apply(weights, factors.get(last).multiplyByRoot(Matrices.rowsOf(noise, 0, size()))));
      blocks.add(elements.functions(nodes));
    }
    return Features.concat(blocks);
  }

  /** Random features that are independent paths, as many as fit in a block. */
  public Features features(int count, long seed, Function<long[], Features> paths) {
    int kept = Math.min(count, blockWidth());
    return paths
        .apply(LongStream.range(0, kept).map(path -> Seeds.derive(seed, path)).toArray())
        .scale(DoubleStream.generate(() -> 1 / Math.sqrt(kept)).limit(kept).toArray());
  }

  /** A value for each shift, computed again if the collector has taken it. */
  private static final class Kept<T> {
    private final AtomicReferenceArray<@Nullable SoftReference<T>> slots;
    private final IntFunction<T> source;

    Kept(int count, IntFunction<T> source) {
      slots = new AtomicReferenceArray<>(count);
      this.source = source;
    }

    T get(int shift) {
      SoftReference<T> slot = slots.get(shift);
      T value = slot == null ? null : slot.get();
      if (value == null) {
        value = source.apply(shift);
        slots.set(shift, new SoftReference<>(value));
      }
      return value;
    }
  }
}
