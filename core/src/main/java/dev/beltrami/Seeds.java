package dev.beltrami;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;

/** Reproducible random numbers, which depend only on a seed. */
public final class Seeds {
  private Seeds() {}

  /** Creates a generator that always gives the same numbers for this seed. */
  public static RandomGenerator generator(long seed) {
    return new SplittableRandom(seed);
  }

  /**
   * Derives the seed of a numbered stream, whose random numbers are unrelated to those of the
   * original seed and of the other streams.
   */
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

  /**
   * Checks a number of things to draw, and returns it.
   *
   * @param things a plural noun for the error message, such as "points"
   * @throws BeltramiException if the count is negative
   */
  public static int requireCount(int count, String things) {
    if (count < 0) {
      throw new BeltramiException(
          "The number of " + things + " must not be negative, but is " + count + ".");
    }
    return count;
  }
}
