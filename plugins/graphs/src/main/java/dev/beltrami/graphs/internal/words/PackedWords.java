package dev.beltrami.graphs.internal.words;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;

/**
 * Words as bits, so that 64 positions are compared at once. Each block of 64 positions takes one
 * long for each binary digit of a letter.
 */
public final class PackedWords {
  private final int digits;
  private final int stride;
  private final long[] bits;

  private PackedWords(Points words, int letters) {
    int length = words.width();
    digits = 32 - Integer.numberOfLeadingZeros(letters - 1);
    stride = digits * ((length + 63) / 64);
    bits = new long[words.size() * stride];
    int[] own = new int[length];
    for (int word = 0; word < words.size(); word++) {
      for (int position = 0; position < length; position++) {
        own[position] = (int) words.coordinate(word, position);
      }
      for (int place = 0; place < stride; place++) {
        int digit = place % digits;
        int first = place / digits * 64;
        long packed = 0;
        for (int position = first, end = Math.min(length, first + 64); position < end; position++) {
          packed = packed << 1 | (own[position] >> digit & 1);
        }
        bits[word * stride + place] = packed;
      }
    }
  }

  private int distance(int word, PackedWords others, int other) {
    int distance = 0;
    for (int block = 0; block < stride; block += digits) {
      long differences = 0;
      for (int digit = block; digit < block + digits; digit++) {
        differences |= bits[word * stride + digit] ^ others.bits[other * stride + digit];
      }
      distance += Long.bitCount(differences);
    }
    return distance;
  }

  private static int differences(double[] word, Points others, int other) {
    int count = 0;
    for (int position = 0; position < word.length; position++) {
      // The sign bit of minus the mismatch, since a branch on random letters is mispredicted.
      count += -((int) word[position] ^ (int) others.coordinate(other, position)) >>> 31;
    }
    return count;
  }

  /** A function of the Hamming distance, with a row for each word of x. */
  public static DMatrixRMaj byDistance(
      Points x, Points z, int letters, IntToDoubleFunction function) {
    DMatrixRMaj matrix = Matrices.zeros(x.size(), z.size());
    // A search for neighbours asks for one row at a time, which does not repay the packing.
    if (x.size() == 1) {
      double[] word = x.flat();
      Arrays.setAll(matrix.data, other -> function.applyAsDouble(differences(word, z, other)));
      return matrix;
    }
    boolean symmetric = x.equals(z);
    PackedWords rows = new PackedWords(x, letters);
    PackedWords columns = symmetric ? rows : new PackedWords(z, letters);
    Work.forRanges(
        matrix.numRows,
        (1 << 18) / Math.max(1, columns.bits.length),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            for (int column = 0; column < (symmetric ? row + 1 : matrix.numCols); column++) {
              matrix.unsafe_set(
                  row, column, function.applyAsDouble(rows.distance(row, columns, column)));
            }
          }
        });
    return symmetric ? Matrices.symmetrize(matrix) : matrix;
  }

  /** The covariance that has these values at the distances 0, 1, 2 and so on. */
  static Covariance covariance(Manifold space, int letters, double[] values) {
    return new Covariance() {
      @Override
      public DMatrixRMaj matrix(Probe first, Probe second) {
        return byDistance(
            words(space, first), words(space, second), letters, distance -> values[distance]);
      }

      @Override
      public double[] diagonal(Probe probe) {
        double[] diagonal = new double[words(space, probe).size()];
        Arrays.fill(diagonal, values[0]);
        return diagonal;
      }
    };
  }

  static Points words(Manifold space, Probe probe) {
    if (probe.isGradient()) {
      throw new BeltramiException("A function on a Hamming space has no gradient.");
    }
    return probe.points().requireOn(space);
  }
}
