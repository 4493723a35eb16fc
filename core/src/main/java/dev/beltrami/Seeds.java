package dev.beltrami;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;

/** Randomness that depends on a seed and on nothing else. */
public final class Seeds {
  private Seeds() {}

  /** The generator of a seed. */
  public static RandomGenerator generator(long seed) {
    return new SplittableRandom(seed);
  }

  /** The seed of one of many streams, unrelated to its parent's and to the other streams'. */
  public static long derive(long seed, long stream) {
    return new SplittableRandom(
            new SplittableRandom(seed).nextLong()
                ^ new SplittableRandom(~stream).split().nextLong())
        .nextLong();
  }

  /** A matrix of independent standard normal numbers. */
  public static DMatrixRMaj normal(int rows, int columns, RandomGenerator random) {
    DMatrixRMaj matrix = new DMatrixRMaj(rows, columns);
    Arrays.setAll(matrix.data, unused -> random.nextGaussian());
    return matrix;
  }

  /**
   * A column of independent standard normal numbers for each seed. Each column depends only on its
   * own seed and the stream, as in {@link #derive}.
   */
  public static DMatrixRMaj normalColumns(int rows, long[] seeds, long stream) {
    DMatrixRMaj matrix = new DMatrixRMaj(rows, seeds.length);
    for (int column = 0; column < seeds.length; column++) {
      RandomGenerator random = generator(derive(seeds[column], stream));
      for (int row = 0; row < rows; row++) {
        matrix.unsafe_set(row, column, random.nextGaussian());
      }
    }
    return matrix;
  }

  /** The running sums of weights, for {@link #pick}. */
  public static double[] cumulative(double[] weights) {
    double[] sums = new double[weights.length];
    Arrays.setAll(sums, index -> weights[index] + (index == 0 ? 0 : sums[index - 1]));
    return sums;
  }

  /** The item that a uniform number in [0, 1) falls on, given the running sums of their weights. */
  public static int pick(double[] cumulative, double uniform) {
    double target = uniform * cumulative[cumulative.length - 1];
    int low = 0;
    int high = cumulative.length - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (cumulative[middle] > target) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** A number of things to draw, or an error if it is negative. */
  public static int requireCount(int count, String things) {
    if (count < 0) {
      throw new BeltramiException("Cannot draw " + count + " " + things + ".");
    }
    return count;
  }
}
