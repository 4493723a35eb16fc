package dev.beltrami.graphs.internal.words;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Matrices;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The levels of a Hamming space. The sum over level j at the distance m is the Krawtchouk
 * polynomial Kⱼ(m), and Kⱼ(0) is the level's multiplicity. Their recurrence cancels badly in
 * floating point, so it runs in exact integers.
 */
public final class WordLevels {
  private static final double MOST_FUNCTIONS = 1e7;

  private final Manifold space;
  private final int length;
  private final int letters;

  /** Kⱼ(m) / Kⱼ(0), with a row for each distance and a column for each level found so far. */
  private @Nullable DMatrixRMaj correlations;

  public WordLevels(Manifold space, int length, int letters) {
    this.space = space;
    this.length = length;
    this.letters = letters;
  }

  public Spectrum lowest(int count) {
    double[] sizes = new double[count];
    double[] logSizes = new double[count];
    sizes[0] = 1;
    for (int level = 1; level < count; level++) {
      double growth = (length - level + 1.0) * (letters - 1) / level;
      logSizes[level] = logSizes[level - 1] + Math.log(growth);
      sizes[level] =
          Math.rint(
              sizes[level - 1] < 1e300 ? sizes[level - 1] * growth : Math.exp(logSizes[level]));
    }
    double[] eigenvalues =
        IntStream.range(0, count).mapToDouble(level -> (double) level * letters).toArray();
    return new ListedSpectrum(space, eigenvalues, sizes, () -> eigenfunctions(sizes)) {
      @Override
      public double[] logMultiplicities() {
        return logSizes.clone();
      }

      @Override
      public Covariance covariance(double[] shares) {
        DMatrixRMaj table = correlations(count);
        DMatrixRMaj weights = Matrices.column(Arrays.copyOf(shares, table.numCols));
        return PackedWords.covariance(
            space, letters, CommonOps_DDRM.mult(table, weights, null).data);
      }
    };
  }

  private synchronized DMatrixRMaj correlations(int count) {
    if (correlations == null || correlations.numCols < count) {
      DMatrixRMaj table = Matrices.zeros(length + 1, count);
      BigInteger others = BigInteger.valueOf(letters - 1L);
      BigInteger[] sizes = new BigInteger[count];
      sizes[0] = BigInteger.ONE;
      for (int j = 1; j < count; j++) {
        sizes[j] =
            sizes[j - 1]
                .multiply(others)
                .multiply(BigInteger.valueOf(length - j + 1L))
                .divide(BigInteger.valueOf(j));
      }
      BigInteger[] sums = sizes;
      for (int distance = 0; distance <= length; distance++) {
        Work.checkInterrupt();
        for (int level = 0; level < count; level++) {
          table.set(distance, level, ratio(sums[level], sizes[level]));
        }
        sums = oneFurther(sums, others);
      }
      correlations = table;
    }
    return correlations;
  }

  /** Kⱼ(m + 1) = Kⱼ(m) − Kⱼ₋₁(m) − (q − 1) Kⱼ₋₁(m + 1). */
  private static BigInteger[] oneFurther(BigInteger[] sums, BigInteger others) {
    BigInteger[] next = sums.clone();
    for (int j = 1; j < next.length; j++) {
      next[j] = sums[j].subtract(sums[j - 1]).subtract(next[j - 1].multiply(others));
    }
    return next;
  }

  private static double ratio(BigInteger part, BigInteger whole) {
    int excess = Math.max(0, whole.bitLength() - 128);
    return part.shiftRight(excess).doubleValue() / whole.shiftRight(excess).doubleValue();
  }

  private Features eigenfunctions(double[] sizes) {
    if (Arrays.stream(sizes).sum() > MOST_FUNCTIONS) {
      throw new BeltramiException(
          "The first %d levels of %s have more than ten million eigenfunctions, which are too many to list. For samples, use fewer levels, or a Matérn kernel without levels(…)."
              .formatted(sizes.length, space));
    }
    // Each frequency of a level is one of the level before, with a letter after its last.
    List<int[]> frequencies = new ArrayList<>(List.of(new int[0]));
    for (int next = 0; frequencies.get(next).length < 2 * (sizes.length - 1); next++) {
      int[] shorter = frequencies.get(next);
      int end = shorter.length;
      for (int position = end == 0 ? 0 : shorter[end - 2] + 1; position < length; position++) {
        for (int letter = 1; letter < letters; letter++) {
          int[] longer = Arrays.copyOf(shorter, end + 2);
          longer[end] = position;
          longer[end + 1] = letter;
          frequencies.add(longer);
        }
      }
    }
    return new WordWaves(space, letters, frequencies, 1 / Math.sqrt(space.volume()));
  }
}
