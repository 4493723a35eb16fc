package dev.beltrami.fractional.internal.evaluation;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Progress;
import dev.beltrami.Work;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.linalg.SymmetricSparse;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;

/**
 * The inverses (K + sM)⁻¹ at shifts that are spread geometrically over the spectrum. A power of the
 * Laplacian is a weighted sum of them, since λ⁻ᵃ ≈ Σ weight / (λ + s). The shifts serve every a,
 * and what is computed for each is kept while there is memory for it.
 */
final class Resolvents {
  /** The gap between shifts, in logarithm. A fit's relative error is about 10 exp(−2π² / gap). */
  private static final double GAP = 1.6;

  private static final int SHIFTS_BEYOND = 3;
  private static final int SAMPLES_PER_SHIFT = 8;

  final SymmetricSparse stiffness;

  /** The integral of each basis function, but for what lies on a held boundary. */
  final double[] volumes;

  private final PowerLaw density;
  private final SparseSolver.Shifts pencil;

  /** Bounds on offset + λ, without the zero that pinning removes. */
  private final double lowest;

  private final double highest;

  /** Each is added to offset + λ. */
  private final double[] shifts;

  private final Kept<SparseSolver.Factorization> factors;
  private final Kept<double[]> inverses;

  Resolvents(PowerLaw density, FiniteElements elements) {
    this.density = density;
    stiffness = elements.stiffness();
    SymmetricSparse mass = elements.mass();
    volumes =
        mass.multiply(Matrices.column(DoubleStream.generate(() -> 1).limit(mass.size()).toArray()))
            .data;
    pencil = SparseSolver.installed().analyse(stiffness, mass);
    double top = upperBound(mass);
    highest = density.offset() + top;
    lowest = density.offset() > 0 ? density.offset() : lowerBound(top);
    int count = (int) Math.ceil(Math.log(highest / lowest) / GAP) + 2 * SHIFTS_BEYOND + 1;
    shifts =
        IntStream.range(0, count)
            .mapToDouble(shift -> lowest * Math.exp(GAP * (shift - SHIFTS_BEYOND)))
            .toArray();
    factors = new Kept<>(count, shift -> pencil.factor(-density.offset() - shifts[shift]));
    inverses = new Kept<>(count, this::selectedInverse);
  }

  /** Gershgorin's bound, since the mass matrix of linear elements is at least half its diagonal. */
  private double upperBound(SymmetricSparse mass) {
    return IntStream.range(0, mass.size())
        .mapToDouble(
            row ->
                2
                    * IntStream.range(stiffness.start(row), stiffness.start(row + 1))
                        .mapToDouble(entry -> Math.abs(stiffness.value(entry)))
                        .sum()
                    / mass.get(row, row))
        .max()
        .orElseThrow();
  }

  /** Counts eigenvalues, downwards from about where a round shape has its first. */
  private double lowerBound(double top) {
    Manifold manifold = density.manifold();
    double bound =
        Math.min(
            top / Math.E, 2 * Math.PI * Math.pow(manifold.volume(), -2.0 / manifold.dimension()));
    while (pencil.countBelow(bound) > (density.dropsConstant() ? 1 : 0)) {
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

  int count() {
    return shifts.length;
  }

  /**
   * The weights that match a function of offset + λ, by least squares.
   *
   * @param size what the error is relative to, down to where the weights' cancellation would show
   */
  double[] fit(DoubleUnaryOperator target, DoubleUnaryOperator size) {
    int samples = SAMPLES_PER_SHIFT * count();
    DMatrixRMaj terms = Matrices.zeros(samples, count());
    DMatrixRMaj values = Matrices.zeros(samples, 1);
    for (int sample = 0; sample < samples; sample++) {
      double at = lowest * Math.pow(highest / lowest, sample / (samples - 1.0));
      double unit = size.applyAsDouble(at) + 1e-9 * size.applyAsDouble(lowest) * lowest / at;
      values.set(sample, target.applyAsDouble(at) / unit);
      for (int shift = 0; shift < count(); shift++) {
        terms.set(sample, shift, 1 / ((at + shifts[shift]) * unit));
      }
    }
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.qr(samples, count());
    DMatrixRMaj weights = Matrices.zeros(count(), 1);
    if (!solver.setA(terms)) {
      throw new BeltramiException(
          "No rational function fits the density between "
              + Numbers.brief(lowest)
              + " and "
              + Numbers.brief(highest)
              + ".");
    }
    solver.solve(values, weights);
    return weights.data;
  }

  /**
   * One inverse times the loads. If pinning removes the constant, it is projected out on both
   * sides.
   */
  DMatrixRMaj solve(int shift, DMatrixRMaj loads) {
    if (!density.dropsConstant()) {
      return factors.get(shift).solve(loads);
    }
    double volume = density.manifold().volume();
    int width = loads.numCols;
    double[] totals = CommonOps_DDRM.sumCols(loads, null).data;
    DMatrixRMaj balanced = loads.createLike();
    Arrays.setAll(
        balanced.data,
        entry -> loads.data[entry] - totals[entry % width] * volumes[entry / width] / volume);
    DMatrixRMaj solution = factors.get(shift).solve(balanced);
    double[] means =
        CommonOps_DDRM.multTransA(1 / volume, Matrices.column(volumes), solution, null).data;
    Arrays.setAll(solution.data, entry -> solution.data[entry] - means[entry % width]);
    return solution;
  }

  /** The weighted sum of all inverses, times the loads. */
  DMatrixRMaj apply(double[] weights, DMatrixRMaj loads) {
    return sum(weights, shift -> solve(shift, loads));
  }

  /** Its entries at the places that the stiffness matrix stores. */
  double[] entries(double[] weights) {
    return sum(weights, shift -> Matrices.column(inverses.get(shift))).data;
  }

  /**
   * The constant's part is taken from the factor itself, whose rounding errors lie mostly along it.
   */
  private double[] selectedInverse(int shift) {
    SparseSolver.Factorization factor = factors.get(shift);
    double[] entries = factor.selectedInverse();
    if (density.dropsConstant()) {
      double[] shares =
          Arrays.stream(volumes).map(own -> own / density.manifold().volume()).toArray();
      double[] means = factor.solve(Matrices.column(shares)).data;
      double overall = Matrices.dot(shares, means);
      for (int row = 0; row < means.length; row++) {
        for (int entry = stiffness.start(row); entry < stiffness.start(row + 1); entry++) {
          entries[entry] += overall - means[row] - means[stiffness.column(entry)];
        }
      }
    }
    return entries;
  }

  /**
   * Computes a few terms at a time, and adds them in order, so that threads do not change the sum.
   */
  DMatrixRMaj sum(double[] weights, IntFunction<DMatrixRMaj> term) {
    DMatrixRMaj total = new DMatrixRMaj(0, 0);
    int group = Math.min(4, Runtime.getRuntime().availableProcessors());
    try (Progress progress = Progress.start("Solving at " + count() + " shifts", count())) {
      for (int from = 0; from < count(); from += group) {
        int start = from;
        DMatrixRMaj[] terms = new DMatrixRMaj[Math.min(group, count() - from)];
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

  /** Turns standard normal columns into loads of covariance K + (offset + {@link #lastShift}) M. */
  DMatrixRMaj correlate(DMatrixRMaj noise) {
    return factors.get(count() - 1).multiplyByRoot(noise);
  }

  double lastShift() {
    return shifts[count() - 1];
  }

  /** A value for each shift, computed again if the collector has taken it. */
  static final class Kept<T> {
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
