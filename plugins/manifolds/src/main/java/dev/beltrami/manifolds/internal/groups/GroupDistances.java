package dev.beltrami.manifolds.internal.groups;

import dev.beltrami.Work;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Geodesic distances: √(½ Σ θ²), where x⁻¹z has the eigenvalues exp(iθ) and the θ sum to zero. */
public record GroupDistances(ClassicalGroup group) {
  /** Above this angle, an arcsine of the chord would lose more than three digits. */
  private static final double NEARLY_STRAIGHT = Math.PI - 2e-3;

  /** A row for each point of x, and a column for each point of z. */
  public DMatrixRMaj between(double[] x, double[] z) {
    DMatrixRMaj distances = Matrices.zeros(x.length / group.width(), z.length / group.width());
    boolean symmetric = Arrays.equals(x, z);
    DMatrixRMaj[] others = new DMatrixRMaj[distances.numCols];
    Arrays.setAll(others, column -> group.matrix(z, column));
    Work.forEach(
        distances.numRows,
        row -> {
          DMatrixRMaj one = group.matrix(x, row);
          for (int column = 0; column < (symmetric ? row : distances.numCols); column++) {
            distances.set(row, column, distance(one, others[column]));
          }
        });
    return symmetric ? Matrices.symmetrize(distances) : distances;
  }

  private double distance(DMatrixRMaj x, DMatrixRMaj z) {
    double[] angles = absoluteAngles(x, z);
    // Angles within ±π sum to a multiple of 2π, which must be zero if their sizes sum to less.
    if (group.complex() && Arrays.stream(angles).sum() > 1.99 * Math.PI) {
      angles = balancedAngles(CommonOps_DDRM.multTransA(x, z, null), angles);
    }
    return Math.sqrt(Matrices.dot(angles, angles) / 2);
  }

  /** In ascending order. The singular values of x − z are 2 sin(θ/2), and of x + z, 2 cos(θ/2). */
  private double[] absoluteAngles(DMatrixRMaj x, DMatrixRMaj z) {
    DMatrixRMaj chord = CommonOps_DDRM.subtract(x, z, null);
    double[] sines = eigenvalues(CommonOps_DDRM.multTransA(chord, chord, null));
    double[] angles = new double[sines.length];
    for (int index = 0; index < sines.length; index++) {
      sines[index] = Math.sqrt(Math.max(0, sines[index]));
      angles[index] = 2 * Math.asin(sines[index] / 2);
    }
    if (!(angles[group.n() - 1] < NEARLY_STRAIGHT)) {
      var svd = DecompositionFactory_DDRM.svd(false, false, true);
      svd.decompose(CommonOps_DDRM.add(x, z, null));
      double[] cosines = sorted(Arrays.copyOf(svd.getSingularValues(), group.order()));
      Arrays.setAll(angles, index -> 2 * Math.atan2(sines[index], cosines[group.n() - 1 - index]));
    }
    return angles;
  }

  /**
   * The signed angles of least length that sum to zero. A phase turns the widest gap between the
   * eigenvalues of g to −1. Cayley's transform i(1 − g)/(1 + g) is then Hermitian and bounded, with
   * the eigenvalues tan(θ/2).
   */
  private double[] balancedAngles(DMatrixRMaj g, double[] absolute) {
    int n = group.n();
    double gap = 0;
    double widest = 2 * absolute[0];
    for (int index = 0; index < n; index++) {
      double next = index + 1 < n ? absolute[index + 1] : 2 * Math.PI - absolute[index];
      if (next - absolute[index] > widest) {
        widest = next - absolute[index];
        gap = (next + absolute[index]) / 2;
      }
    }
    double turn = Math.PI - gap;
    DMatrixRMaj turned = CommonOps_DDRM.mult(group.phases(n, turn), g, null);
    DMatrixRMaj identity = CommonOps_DDRM.identity(group.order());
    DMatrixRMaj cayley = turned.createLike();
    CommonOps_DDRM.solve(
        CommonOps_DDRM.add(identity, turned, null),
        CommonOps_DDRM.subtract(identity, turned, null),
        cayley);
    double[] angles = eigenvalues(CommonOps_DDRM.mult(group.phases(n, Math.PI / 2), cayley, null));
    Arrays.setAll(angles, index -> 2 * Math.atan(angles[index]) - turn);
    // They span less than 2π, so whole turns are best added to the lowest or taken from the
    // highest.
    long turns = Math.round(Arrays.stream(angles).sum() / (2 * Math.PI));
    for (int index = 0; index < Math.abs(turns); index++) {
      angles[turns > 0 ? n - 1 - index : index] -= Math.copySign(2 * Math.PI, (double) turns);
    }
    return angles;
  }

  /** Of a symmetric matrix, which is overwritten. */
  private double[] eigenvalues(DMatrixRMaj symmetric) {
    var solver = DecompositionFactory_DDRM.eig(false, true);
    if (!solver.decompose(symmetric)) {
      throw new IllegalStateException("The eigenvalues of " + symmetric + " did not converge.");
    }
    double[] values = new double[group.order()];
    Arrays.setAll(values, index -> solver.getEigenvalue(index).real);
    return sorted(values);
  }

  /** The n values of a complex matrix each occur twice in its real form. */
  private double[] sorted(double[] values) {
    Arrays.sort(values);
    double[] distinct = new double[group.n()];
    Arrays.setAll(distinct, index -> values[index * group.parts()]);
    return distinct;
  }
}
