package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.groups.GroupElements;
import dev.beltrami.manifolds.internal.groups.Quaternions;
import dev.beltrami.manifolds.internal.sphere.RoundSphere;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The group SO(n) of rotations. A point is the matrix, row after row. The metric is ½ tr(AᵀB), so a
 * distance in SO(3) is the angle of the rotation from one point to the other, in radians.
 *
 * <p>Kernels on SO(2) and SO(3) are not truncated. For larger n they are sums of characters over a
 * number of levels, and report the variance that this leaves out.
 *
 * <p>On SO(3) the frame is the rotations about the body's own x, y and z axes. For other n it is
 * the rotations from the body's axis i towards its axis j, for i &lt; j, with j running fastest.
 */
public final class SpecialOrthogonal extends MatrixGroup {
  private SpecialOrthogonal(int n) {
    super(n, false, 24);
  }

  /**
   * The group SO(n), whose dimension is n(n − 1)/2.
   *
   * @param n the size of the matrices, from 2 to 24: 3 for rotations in space
   * @return the group
   * @throws BeltramiException if n is outside that range
   */
  public static SpecialOrthogonal of(int n) {
    return new SpecialOrthogonal(n);
  }

  /** SO(2) is the circle of its first column. SO(3) is the quaternions of length 2, up to sign. */
  @Override
  Optional<RoundSphere> sphere() {
    return switch (group.n()) {
      case 2 -> Optional.of(new RoundSphere(this, 1, 1, false, SpecialOrthogonal::firstColumns));
      case 3 ->
          Optional.of(
              new RoundSphere(this, 3, 2, true, Quaternions.chart(9, Quaternions::ofMatrix)));
      default -> Optional.empty();
    };
  }

  private static double[] firstColumns(double[] matrices) {
    return IntStream.range(0, matrices.length / 2).mapToDouble(i -> matrices[2 * i]).toArray();
  }

  /**
   * Checks matrices, and removes the error of rounded entries. On SO(3), rows of four numbers are
   * read {@linkplain #fromQuaternions as quaternions}.
   *
   * @param rows a matrix in each row. XᵀX must be within 1e-5 of the identity in every entry, which
   *     holds for entries that were written with six decimals
   * @throws BeltramiException naming the first row that is further from the group, and how far
   */
  @Override
  public Points points(double[][] rows) {
    return areQuaternions(rows) ? fromQuaternions(rows) : super.points(rows);
  }

  /**
   * Makes points from matrices that are only roughly rotations, such as measured ones. Each is
   * replaced by the nearest rotation. On SO(3), rows of four numbers are quaternions of any length.
   *
   * @param rows a matrix or a quaternion in each row
   * @return a point for each row
   * @throws BeltramiException if a matrix is singular or a reflection, or a quaternion is zero
   */
  @Override
  public Points orthonormalise(double[][] rows) {
    return areQuaternions(rows) ? ofQuaternions(rows, false) : super.orthonormalise(rows);
  }

  private boolean areQuaternions(double[][] rows) {
    return group.n() == 3 && rows.length > 0 && rows[0].length == 4;
  }

  /**
   * Points of SO(3) from unit quaternions. The quaternions q and −q give the same rotation, v ↦ q v
   * q⁻¹.
   *
   * @param rows w, x, y and z in each row, with the scalar part first
   * @return a point for each row
   * @throws BeltramiException if a length differs from 1 by more than 1e-5, or n is not 3
   */
  public Points fromQuaternions(double[][] rows) {
    return ofQuaternions(rows, true);
  }

  private Points ofQuaternions(double[][] rows, boolean mustBeUnit) {
    requireRows(rows, 4, "a quaternion");
    for (int row = 0; row < rows.length; row++) {
      double length = Math.sqrt(Matrices.dot(rows[row], rows[row]));
      if (length == 0) {
        throw new BeltramiException(
            "The quaternion in row " + row + " is zero, which is no rotation.");
      } else if (mustBeUnit && Math.abs(length - 1) > GroupElements.TOLERANCE) {
        throw new BeltramiException(
            "Row %d is not a unit quaternion: its length differs from 1 by %s, and at most 1e-5 is accepted. If its entries were rounded or measured, pass the rows to orthonormalise(rows)."
                .formatted(row, Numbers.brief(Math.abs(length - 1))));
      }
    }
    return from(rows, UnaryOperator.identity());
  }

  /**
   * The unit quaternions of points of SO(3).
   *
   * @param points of this group
   * @return w, x, y and z in a row for each point, with w ≥ 0
   * @throws BeltramiException if n is not 3
   */
  public double[][] toQuaternions(Points points) {
    return to(points, UnaryOperator.identity());
  }

  /**
   * Points of SO(3) from their axes and angles.
   *
   * @param rows in each row, the unit axis times the angle in radians, by the right-hand rule
   * @return a point for each row
   * @throws BeltramiException if a row is not three finite numbers, or n is not 3
   */
  public Points fromRotationVectors(double[][] rows) {
    return from(requireRows(rows, 3, "a rotation vector"), Quaternions::ofRotationVector);
  }

  /**
   * The axes and angles of points of SO(3).
   *
   * @param points of this group
   * @return for each point, the unit axis times the angle, which is from 0 to π
   * @throws BeltramiException if n is not 3
   */
  public double[][] toRotationVectors(Points points) {
    return to(points, Quaternions::toRotationVector);
  }

  /**
   * Points of SO(3) from Euler angles: the rotations Rz(yaw) Ry(pitch) Rx(roll).
   *
   * @param rows yaw, pitch and roll in each row, in radians
   * @return a point for each row
   * @throws BeltramiException if a row is not three finite numbers, or n is not 3
   */
  public Points fromEulerAngles(double[][] rows) {
    return from(requireRows(rows, 3, "yaw, pitch and roll"), Quaternions::ofEulerAngles);
  }

  /**
   * The {@linkplain #fromEulerAngles Euler angles} of points of SO(3). At a pitch of ±π/2, many
   * pairs of yaw and roll give the same rotation, and one of them is returned.
   *
   * @param points of this group
   * @return for each point, yaw within ±π, pitch within ±π/2 and roll within ±π
   * @throws BeltramiException if n is not 3
   */
  public double[][] toEulerAngles(Points points) {
    return to(points, Quaternions::toEulerAngles);
  }

  private Points from(double[][] rows, UnaryOperator<double[]> quaternion) {
    return Points.of(
        this,
        9,
        Arrays.stream(rows).map(quaternion).map(Quaternions::toMatrix).toArray(double[][]::new));
  }

  private double[][] to(Points points, UnaryOperator<double[]> conversion) {
    requireSpace();
    return Arrays.stream(points.requireOn(this).rows())
        .map(Quaternions::ofMatrix)
        .map(conversion)
        .toArray(double[][]::new);
  }

  private double[][] requireRows(double[][] rows, int width, String what) {
    requireSpace();
    for (int row = 0; row < rows.length; row++) {
      if (rows[row].length != width || !Arrays.stream(rows[row]).allMatch(Double::isFinite)) {
        throw new BeltramiException(
            "Row %d is %s, but %d finite numbers are needed for %s."
                .formatted(row, Arrays.toString(rows[row]), width, what));
      }
    }
    return rows;
  }

  private void requireSpace() {
    if (group.n() != 3) {
      throw new BeltramiException(
          "Quaternions, rotation vectors and Euler angles need SO(3), not " + this + ".");
    }
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("special-orthogonal").with("n", group.n());
  }
}
