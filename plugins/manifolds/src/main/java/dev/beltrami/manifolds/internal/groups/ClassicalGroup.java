package dev.beltrami.manifolds.internal.groups;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.hipparchus.special.Gamma;

/**
 * SO(n), or SU(n) if it is complex, with the metric ½ Re tr(A*B). All arithmetic is on real
 * matrices, in which a complex entry a + ib is the block [a b; −b a].
 */
public record ClassicalGroup(int n, boolean complex) {
  /** The real numbers in one entry. */
  int parts() {
    return complex ? 2 : 1;
  }

  /** The order of the real matrices. */
  int order() {
    return n * parts();
  }

  /** The number of coordinates of a point. */
  public int width() {
    return n * order();
  }

  public int dimension() {
    return complex ? n * n - 1 : n * (n - 1) / 2;
  }

  /**
   * The group for k fibres over the sphere of its last columns, with the group for k − 1 as the
   * fibre. For SU(k), one direction of that sphere is stretched by √(k / (2k − 2)).
   */
  public double volume() {
    double log = 0;
    for (int k = 2; k <= n; k++) {
      double half = k * parts() / 2.0;
      log += Math.log(2) + half * Math.log(Math.PI) - Gamma.logGamma(half);
      log += complex ? Math.log(k / (2.0 * k - 2)) / 2 : 0;
    }
    return Math.exp(log);
  }

  /** The eigenvalue of −Δ that each entry of the matrix has. */
  public double entryEigenvalue() {
    return 2.0 * dimension() / n;
  }

  /** The real matrix of one of the points that have these coordinates. */
  DMatrixRMaj matrix(double[] coordinates, int point) {
    DMatrixRMaj matrix = new DMatrixRMaj(order(), order());
    for (int entry = 0; entry < n * n; entry++) {
      int place = point * width() + entry * parts();
      set(matrix, entry / n, entry % n, coordinates[place], complex ? coordinates[place + 1] : 0);
    }
    return matrix;
  }

  /** The coordinates of a real matrix. */
  public double[] coordinates(DMatrixRMaj matrix) {
    double[] coordinates = new double[width()];
    for (int row = 0; row < n; row++) {
      System.arraycopy(matrix.data, row * parts() * order(), coordinates, row * order(), order());
    }
    return coordinates;
  }

  private void set(DMatrixRMaj matrix, int row, int column, double real, double imaginary) {
    matrix.set(row * parts(), column * parts(), real);
    if (complex) {
      matrix.set(2 * row, 2 * column + 1, imaginary);
      matrix.set(2 * row + 1, 2 * column, -imaginary);
      matrix.set(2 * row + 1, 2 * column + 1, real);
    }
  }

  /** The identity, with its first so many diagonal entries replaced by exp(i × angle). */
  public DMatrixRMaj phases(int count, double angle) {
    DMatrixRMaj matrix = CommonOps_DDRM.identity(order());
    for (int row = 0; row < count; row++) {
      set(matrix, row, row, Math.cos(angle), Math.sin(angle));
    }
    return matrix;
  }

  /** The frame at the identity, in the order that the public classes document. */
  private List<DMatrixRMaj> generators() {
    if (!complex && n == 3) {
      return List.of(pair(1, 2, -1, 0), pair(2, 0, -1, 0), pair(0, 1, -1, 0));
    }
    List<DMatrixRMaj> generators = new ArrayList<>();
    for (int k = 1; complex && k < n; k++) {
      DMatrixRMaj diagonal = new DMatrixRMaj(order(), order());
      for (int row = 0; row <= k; row++) {
        set(diagonal, row, row, 0, (row < k ? 1 : -k) * Math.sqrt(2.0 / (k * (k + 1))));
      }
      generators.add(diagonal);
    }
    for (int row = 0; row < n; row++) {
      for (int column = row + 1; column < n; column++) {
        generators.add(pair(row, column, complex ? 1 : -1, 0));
        if (complex) {
          generators.add(pair(row, column, 0, 1));
        }
      }
    }
    return generators;
  }

  /** The skew-Hermitian matrix with one given entry off the diagonal. */
  private DMatrixRMaj pair(int row, int column, double real, double imaginary) {
    DMatrixRMaj matrix = new DMatrixRMaj(order(), order());
    set(matrix, row, column, real, imaginary);
    set(matrix, column, row, -real, imaginary);
    return matrix;
  }

  /** The velocity of the coordinates along each frame vector of each point in turn. */
  public double[] velocities(double[] coordinates) {
    List<DMatrixRMaj> generators = generators();
    double[] velocities = new double[Math.multiplyExact(coordinates.length, dimension())];
    for (int point = 0; point < coordinates.length / width(); point++) {
      DMatrixRMaj matrix = matrix(coordinates, point);
      for (int axis = 0; axis < dimension(); axis++) {
        double[] velocity = coordinates(CommonOps_DDRM.mult(matrix, generators.get(axis), null));
        System.arraycopy(velocity, 0, velocities, (point * dimension() + axis) * width(), width());
      }
    }
    return velocities;
  }

  /** Each point times the exponential of its step, whose components are in the frame. */
  public double[] move(double[] coordinates, double[] steps) {
    List<DMatrixRMaj> generators = generators();
    double[] moved = Arrays.copyOf(coordinates, coordinates.length);
    for (int point = 0; point < coordinates.length / width(); point++) {
      DMatrixRMaj step = new DMatrixRMaj(order(), order());
      for (int axis = 0; axis < dimension(); axis++) {
        CommonOps_DDRM.addEquals(step, steps[point * dimension() + axis], generators.get(axis));
      }
      DMatrixRMaj product = CommonOps_DDRM.mult(matrix(coordinates, point), exp(step), null);
      System.arraycopy(coordinates(product), 0, moved, point * width(), width());
    }
    return moved;
  }

  /** Taylor's series of a fraction of the matrix, squared repeatedly. */
  private DMatrixRMaj exp(DMatrixRMaj matrix) {
    int squarings = Math.max(0, Math.getExponent(NormOps_DDRM.normF(matrix)) + 2);
    DMatrixRMaj identity = CommonOps_DDRM.identity(order());
    DMatrixRMaj sum = identity;
    for (int term = 14; term > 0; term--) {
      DMatrixRMaj next = identity.copy();
      CommonOps_DDRM.multAdd(Math.scalb(1.0 / term, -squarings), matrix, sum, next);
      sum = next;
    }
    for (int squaring = 0; squaring < squarings; squaring++) {
      sum = CommonOps_DDRM.mult(sum, sum, null);
    }
    return sum;
  }

  @Override
  public String toString() {
    return (complex ? "SU(" : "SO(") + n + ")";
  }
}
