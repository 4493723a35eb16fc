package dev.beltrami.mesh.internal.surface;

import java.math.BigDecimal;
import java.util.stream.IntStream;

/**
 * The area and angles of a needle or a cap, in exact arithmetic. Its cotangents are huge, and
 * cancel to a small energy for a function that is linear across it, so doubles cannot hold them.
 */
public final class ThinFace {
  /** A face is thin if its height is below this fraction of its longest side. */
  public static final double THIN = 1e-4;

  /** Below this fraction, even extended precision would lose the spectrum. */
  private static final double FLAT = 1e-18;

  private final double[][] corners = new double[3][];
  private final BigDecimal[][] sides = new BigDecimal[3][3];

  public ThinFace(Triangles triangles, int face) {
    for (int corner = 0; corner < 3; corner++) {
      corners[corner] = new double[3];
      triangles.position(triangles.corners[3 * face + corner]).store(corners[corner], 0);
    }
    for (int side = 0; side < 3; side++) {
      for (int axis = 0; axis < 3; axis++) {
        sides[side][axis] =
            new BigDecimal(corners[(side + 1) % 3][axis])
                .subtract(new BigDecimal(corners[side][axis]));
      }
    }
  }

  /** The area of the corners exactly as they are given. */
  double area() {
    return Math.sqrt(IntStream.range(0, 3).mapToDouble(axis -> normal(axis) * normal(axis)).sum())
        / 2;
  }

  /** The component of the cross product of two sides in the plane of this axis and the next. */
  private double normal(int axis) {
    int other = (axis + 1) % 3;
    return sides[0][axis]
        .multiply(sides[1][other])
        .subtract(sides[0][other].multiply(sides[1][axis]))
        .doubleValue();
  }

  /** Whether rounding the coordinates of three points on a line could have given this face. */
  boolean isFlat() {
    boolean beyondRounding = false;
    for (int axis = 0; axis < 3; axis++) {
      int other = (axis + 1) % 3;
      double rounding = 0;
      for (int corner = 0; corner < 3; corner++) {
        double[] next = corners[(corner + 1) % 3];
        double[] previous = corners[(corner + 2) % 3];
        rounding +=
            Math.ulp(corners[corner][axis]) * Math.abs(next[other] - previous[other])
                + Math.ulp(corners[corner][other]) * Math.abs(next[axis] - previous[axis]);
      }
      beyondRounding |= Math.abs(normal(axis)) > 2 * rounding;
    }
    double longest = Math.max(dot(0, 0).doubleValue(), dot(1, 1).doubleValue());
    return !beyondRounding || 2 * area() <= FLAT * longest;
  }

  private BigDecimal dot(int one, int other) {
    BigDecimal sum = BigDecimal.ZERO;
    for (int axis = 0; axis < 3; axis++) {
      sum = sum.add(sides[one][axis].multiply(sides[other][axis]));
    }
    return sum;
  }

  /** The cotangent of the angle opposite a side, from 0 to 2, as a double and its remainder. */
  public double[] cotangent(int side, double area) {
    BigDecimal exact = dot((side + 1) % 3, (side + 2) % 3).multiply(new BigDecimal(-0.5 / area));
    double rounded = exact.doubleValue();
    return new double[] {rounded, exact.subtract(new BigDecimal(rounded)).doubleValue()};
  }
}
