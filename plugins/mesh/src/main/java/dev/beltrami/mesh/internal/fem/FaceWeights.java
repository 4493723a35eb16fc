package dev.beltrami.mesh.internal.fem;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A factor on each face's part of the stiffness, and one on its part of the mass. The local length
 * scale is proportional to √(stiffness / mass), and the local variance to 1 / stiffness.
 */
@SuppressWarnings("ArrayRecordComponent")
public record FaceWeights(double[] stiffness, double[] mass) {
  /** Divides every length in a face by its factor, which leaves a surface's stiffness as it is. */
  public static FaceWeights ofLengths(double[] factors) {
    return new FaceWeights(
        ones(factors.length),
        Arrays.stream(factors).map(factor -> 1 / (factor * factor)).toArray());
  }

  /** The operator −∇ · s² ∇ of Bakka et al. (2019), where s is the face's factor. */
  public static FaceWeights ofBarrier(double[] factors) {
    return new FaceWeights(
        Arrays.stream(factors).map(factor -> factor * factor).toArray(), ones(factors.length));
  }

  private static double[] ones(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return ones;
  }

  public boolean isBarrier(int face) {
    return stiffness[face] < 1;
  }

  public FaceWeights times(FaceWeights other) {
    return new FaceWeights(product(stiffness, other.stiffness), product(mass, other.mass));
  }

  private static double[] product(double[] one, double[] other) {
    return IntStream.range(0, one.length).mapToDouble(face -> one[face] * other[face]).toArray();
  }

  public FaceWeights select(int[] faces) {
    return new FaceWeights(
        Arrays.stream(faces).mapToDouble(face -> stiffness[face]).toArray(),
        Arrays.stream(faces).mapToDouble(face -> mass[face]).toArray());
  }
}
