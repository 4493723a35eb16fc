package dev.beltrami.inference.internal.precision;

import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.linalg.SparseCholesky;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The operator Λ = M⁻¹K of finite elements, with a diagonal M. It has units of its own, in which
 * the masses average 1 and all but the stiffest eigenvalues lie below 1, so no power overflows.
 */
final class LumpedLaplacian {
  /** The fraction of the vertices that sets the unit. The others belong to slivers or hubs. */
  private static final double BULK = 0.99;

  final FiniteElements elements;
  final double[] masses;
  final double logMass;
  final double volume;

  /** Stores every diagonal entry. */
  final SymmetricSparse stiffness;

  /** The unit of eigenvalues. */
  final double unit;

  /** A bound on all the eigenvalues. */
  final double highest;

  private final SparseCholesky cholesky;

  /** For elements that cover so much volume, on a space of this dimension. */
  LumpedLaplacian(FiniteElements elements, int dimension, double volume) {
    this.elements = elements;
    double[] given = lumpedMasses(elements, dimension);
    double mean = Arrays.stream(given).average().orElseThrow();
    masses = Arrays.stream(given).map(mass -> mass / mean).toArray();
    logMass = Arrays.stream(masses).map(Math::log).sum();
    this.volume = volume / mean;
    SymmetricSparse own = elements.stiffness();
    double[] bounds = new double[size()];
    for (int row = 0; row < size(); row++) {
      for (int entry = own.start(row); entry < own.start(row + 1); entry++) {
        bounds[row] += Math.abs(own.value(entry)) / given[row];
      }
    }
    double[] sorted = Arrays.stream(bounds).filter(bound -> bound > 0).sorted().toArray();
    unit = sorted.length == 0 ? 1 : sorted[(int) (BULK * sorted.length)];
    highest = sorted.length == 0 ? 1 : sorted[sorted.length - 1] / unit;
    RowAccumulator rows = new RowAccumulator(size());
    for (int row = 0; row < size(); row++) {
      rows.add(row, 0);
      rows.addRow(own, row, 0, 1 / (mean * unit));
      rows.endRow();
    }
    stiffness = rows.matrix();
    cholesky = SparseCholesky.analyse(stiffness);
  }

  /** Each linear element gives its corners equal masses, which the diagonal has a fixed part of. */
  static double[] lumpedMasses(FiniteElements elements, int dimension) {
    double factor = isLumped(elements) ? 1 : (dimension + 2) / 2.0;
    return Arrays.stream(elements.mass().diagonal()).map(mass -> factor * mass).toArray();
  }

  /** Whether the mass matrix is diagonal as it stands. */
  static boolean isLumped(FiniteElements elements) {
    SymmetricSparse mass = elements.mass();
    return IntStream.range(0, mass.start(mass.size())).filter(at -> mass.value(at) != 0).count()
        == mass.size();
  }

  int size() {
    return masses.length;
  }

  /** Λ times each column. */
  DMatrixRMaj apply(DMatrixRMaj columns) {
    DMatrixRMaj product = stiffness.multiply(columns);
    CommonOps_DDRM.divideRows(masses, product);
    return product;
  }

  /** M times each column. */
  DMatrixRMaj weigh(DMatrixRMaj columns) {
    return Columns.weighted(masses, columns);
  }

  /** The symmetric matrices M, MΛ, MΛ² and so on, up to a degree. */
  List<SymmetricSparse> powers(int degree) {
    RowAccumulator diagonal = new RowAccumulator(size());
    for (int row = 0; row < size(); row++) {
      diagonal.add(row, masses[row]);
      diagonal.endRow();
    }
    List<SymmetricSparse> powers = new ArrayList<>(List.of(diagonal.matrix(), stiffness));
    while (powers.size() <= degree) {
      SymmetricSparse last = powers.get(powers.size() - 1);
      RowAccumulator rows = new RowAccumulator(size());
      for (int row = 0; row < size(); row++) {
        for (int entry = stiffness.start(row); entry < stiffness.start(row + 1); entry++) {
          int through = stiffness.column(entry);
          rows.addRow(last, through, 0, stiffness.value(entry) / masses[through]);
        }
        rows.endRow();
      }
      powers.add(rows.matrix());
    }
    return powers;
  }

  /** The factor of K + shift × M, or nothing if the shift is lost in rounding. */
  Optional<SparseCholesky.Root> factor(double shift) {
    double[] values = new double[stiffness.start(size())];
    Arrays.setAll(values, stiffness::value);
    for (int row = 0; row < size(); row++) {
      values[stiffness.entry(row, row)] += shift * masses[row];
    }
    return cholesky.factor(stiffness.withValues(values));
  }

  /** The sum of 1 / (λ + shift) over all eigenvalues, from that factor. */
  double trace(SparseCholesky.Root factor) {
    double[] inverse = factor.selectedInverse();
    return IntStream.range(0, size())
        .mapToDouble(row -> masses[row] * inverse[stiffness.entry(row, row)])
        .sum();
  }
}
