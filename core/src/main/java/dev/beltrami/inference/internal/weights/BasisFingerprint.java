package dev.beltrami.inference.internal.weights;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Probe;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A kernel's features at fixed points, which tell whether sums were made in the same basis. */
public final class BasisFingerprint {
  private BasisFingerprint() {}

  public static Probe probe(Kernel kernel) {
    return kernel.probe(kernel.manifold().randomPoints(2, 0));
  }

  public static double[] of(Kernel kernel) {
    return WeightSpaceMethod.expansionOf(kernel).basis().at(probe(kernel)).data;
  }

  public static boolean match(double[] expected, double[] found) {
    double tolerance = 1e-6 * Arrays.stream(expected).map(Math::abs).max().orElse(0);
    return expected.length == found.length
        && IntStream.range(0, expected.length)
            .noneMatch(index -> Math.abs(expected[index] - found[index]) > tolerance);
  }
}
