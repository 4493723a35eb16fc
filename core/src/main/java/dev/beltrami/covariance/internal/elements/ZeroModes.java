package dev.beltrami.covariance.internal.elements;

import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The eigenfunctions of eigenvalue zero: the constant of each component that no boundary holds. A
 * solve's rounding errors lie mostly along them, so they are projected out and summed apart.
 */
final class ZeroModes {
  /** The number of each basis function's component, or −1. */
  private final int[] components;

  /** The integral of each basis function. */
  private final double[] volumes;

  private final double[] componentVolumes;

  ZeroModes(int[] components, SymmetricSparse mass) {
    this.components = components;
    double[] ones = new double[components.length];
    Arrays.fill(ones, 1);
    volumes = mass.multiply(Matrices.column(ones)).data;
    componentVolumes = new double[Arrays.stream(components).max().orElse(-1) + 1];
    for (int row = 0; row < components.length; row++) {
      if (components[row] >= 0) {
        componentVolumes[components[row]] += volumes[row];
      }
    }
  }

  int count() {
    return componentVolumes.length;
  }

  /** Σ f fᵀ over these eigenfunctions, times the loads. */
  DMatrixRMaj apply(DMatrixRMaj loads) {
    int width = loads.numCols;
    DMatrixRMaj totals = Matrices.zeros(count(), width);
    for (int row = 0; row < components.length; row++) {
      for (int column = 0; column < width && components[row] >= 0; column++) {
        totals.data[components[row] * width + column] += loads.data[row * width + column];
      }
    }
    CommonOps_DDRM.divideRows(componentVolumes, totals);
    DMatrixRMaj result = loads.createLike();
    for (int row = 0; row < components.length; row++) {
      if (components[row] >= 0) {
        System.arraycopy(totals.data, components[row] * width, result.data, row * width, width);
      }
    }
    return result;
  }

  /** The entries of Σ f fᵀ at the places that the stiffness matrix stores. */
  double[] entries(SymmetricSparse stiffness) {
    double[] entries = new double[stiffness.start(components.length)];
    for (int row = 0; row < components.length; row++) {
      Arrays.fill(entries, stiffness.start(row), stiffness.start(row + 1), inverseVolume(row));
    }
    return entries;
  }

  private double inverseVolume(int row) {
    return components[row] < 0 ? 0 : 1 / componentVolumes[components[row]];
  }

  /** An inverse times the loads, with these eigenfunctions projected out on both sides. */
  DMatrixRMaj solveWithout(SparseSolver.Factorization factor, DMatrixRMaj loads) {
    if (count() == 0) {
      return factor.solve(loads);
    }
    DMatrixRMaj work = apply(loads);
    CommonOps_DDRM.multRows(volumes, work);
    CommonOps_DDRM.subtract(loads, work, work);
    DMatrixRMaj solution = factor.solve(work);
    work.setTo(solution);
    CommonOps_DDRM.multRows(volumes, work);
    CommonOps_DDRM.subtractEquals(solution, apply(work));
    return solution;
  }

  /** The same inverse's entries. What is removed comes from the factor itself, errors included. */
  double[] entriesWithout(SparseSolver.Factorization factor, SymmetricSparse stiffness) {
    double[] entries = factor.selectedInverse();
    if (count() == 0) {
      return entries;
    }
    double[] work = new double[volumes.length];
    Arrays.setAll(work, row -> volumes[row] * inverseVolume(row));
    double[] means = factor.solve(Matrices.column(work)).data;
    Arrays.setAll(work, row -> volumes[row] * means[row]);
    double[] overall = apply(Matrices.column(work)).data;
    for (int row = 0; row < means.length; row++) {
      for (int entry = stiffness.start(row); entry < stiffness.start(row + 1); entry++) {
        entries[entry] += overall[row] - means[row] - means[stiffness.column(entry)];
      }
    }
    return entries;
  }
}
