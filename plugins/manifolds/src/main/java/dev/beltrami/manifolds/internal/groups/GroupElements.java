package dev.beltrami.manifolds.internal.groups;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.Array2DRowFieldMatrix;
import org.hipparchus.linear.FieldLUDecomposition;

/** Makes points of a group: checks given matrices, orthonormalises them, or draws them. */
public record GroupElements(Manifold manifold, ClassicalGroup group) {
  /** How far an entry of X*X may be from the identity's. Entries with six decimals pass. */
  public static final double TOLERANCE = 1e-5;

  /** Matrices that are this close stay bit for bit, so that saved points equal themselves. */
  private static final double ROUNDING = 1e-14;

  /** A matrix whose singular values differ by more than this factor has lost a direction. */
  private static final double WORST_CONDITION = 1e12;

  /**
   * Refuses matrices that are not within the tolerance of the group, and moves the rest onto it.
   */
  public Points checked(double[][] rows) {
    double[] flat = Points.of(manifold, group.width(), rows).flat();
    return points(rows.length, point -> checked(group.matrix(flat, point), point));
  }

  private DMatrixRMaj checked(DMatrixRMaj matrix, int point) {
    DMatrixRMaj gram = CommonOps_DDRM.multTransA(matrix, matrix, null);
    CommonOps_DDRM.subtractEquals(gram, CommonOps_DDRM.identity(group.order()));
    double error = CommonOps_DDRM.elementMaxAbs(gram);
    if (!(error <= TOLERANCE)) {
      throw refusal(
          point,
          "is not %s: %s differs from the identity by %s, and at most 1e-5 is accepted. If its entries were rounded or measured, pass the rows to orthonormalise(rows) in place of points(rows)."
              .formatted(
                  group.complex() ? "unitary" : "orthogonal",
                  group.complex() ? "X*X" : "XᵀX",
                  Numbers.brief(error)));
    }
    double phase = Math.abs(phase(matrix));
    if (group.complex() && phase > group.n() * TOLERANCE) {
      throw refusal(
          point,
          "has the determinant exp(%si), which differs from 1 by %s. If its global phase does not matter, orthonormalise(rows) removes it."
              .formatted(Numbers.brief(phase(matrix)), Numbers.brief(2 * Math.sin(phase / 2))));
    }
    return Math.max(error, phase) < ROUNDING ? matrix : orthonormalised(matrix, point);
  }

  /**
   * The nearest orthogonal or unitary matrix to each row, with the phase of its determinant
   * removed.
   */
  public Points orthonormalised(double[][] rows) {
    double[] flat = Points.of(manifold, group.width(), rows).flat();
    return points(rows.length, point -> orthonormalised(group.matrix(flat, point), point));
  }

  private DMatrixRMaj orthonormalised(DMatrixRMaj matrix, int point) {
    DMatrixRMaj unitary = polarFactor(matrix, point);
    double phase = phase(unitary);
    if (!group.complex() && phase != 0) {
      throw refusal(
          point,
          "has the determinant %s, not 1, so it is a reflection. Check the order and the signs of its axes."
              .formatted(Numbers.brief(CommonOps_DDRM.det(matrix))));
    }
    return CommonOps_DDRM.mult(group.phases(group.n(), -phase / group.n()), unitary, null);
  }

  /**
   * Haar's measure: the polar factor of a Gaussian matrix, with one row turned to fix its
   * determinant.
   */
  public Points random(int count, long seed) {
    RandomGenerator random = Seeds.generator(seed);
    return points(
        Seeds.requireCount(count, "points"),
        point -> {
          DMatrixRMaj unitary =
              polarFactor(group.matrix(Seeds.normal(group.width(), 1, random).data, 0), point);
          return CommonOps_DDRM.mult(group.phases(1, -phase(unitary)), unitary, null);
        });
  }

  /** UVᵀ, for the matrix UΣVᵀ. One step of Newton and Schulz removes the rounding. */
  private DMatrixRMaj polarFactor(DMatrixRMaj matrix, int point) {
    var svd = DecompositionFactory_DDRM.svd(true, true, false);
    boolean found = svd.decompose(matrix.copy());
    var values = Arrays.stream(svd.getSingularValues(), 0, group.order()).summaryStatistics();
    if (!(found && values.getMin() * WORST_CONDITION > values.getMax())) {
      throw refusal(point, "is singular, so no point of the group is nearest to it.");
    }
    DMatrixRMaj rough = CommonOps_DDRM.mult(svd.getU(null, false), svd.getV(null, true), null);
    DMatrixRMaj factor = group.matrix(group.coordinates(rough), 0);
    DMatrixRMaj better = factor.createLike();
    CommonOps_DDRM.scale(1.5, factor, better);
    CommonOps_DDRM.multAdd(-0.5, factor, CommonOps_DDRM.multTransA(factor, factor, null), better);
    return better;
  }

  /** The argument of the determinant. */
  private double phase(DMatrixRMaj matrix) {
    if (!group.complex()) {
      return CommonOps_DDRM.det(matrix) > 0 ? 0 : Math.PI;
    }
    Complex[][] entries = new Complex[group.n()][group.n()];
    for (int row = 0; row < group.n(); row++) {
      for (int column = 0; column < group.n(); column++) {
        entries[row][column] =
            new Complex(matrix.get(2 * row, 2 * column), matrix.get(2 * row, 2 * column + 1));
      }
    }
    return new FieldLUDecomposition<>(new Array2DRowFieldMatrix<>(entries, false))
        .getDeterminant()
        .getArgument();
  }

  private Points points(int count, IntFunction<DMatrixRMaj> matrices) {
    double[][] rows = new double[count][];
    Arrays.setAll(rows, point -> group.coordinates(matrices.apply(point)));
    return Points.of(manifold, group.width(), rows);
  }

  private BeltramiException refusal(int point, String reason) {
    return new BeltramiException(
        "Row " + point + " is not a point of " + manifold + ". The matrix " + reason);
  }
}
