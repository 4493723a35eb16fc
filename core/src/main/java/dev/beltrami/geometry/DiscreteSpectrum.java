package dev.beltrami.geometry;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import java.util.Arrays;

/** The capability of compact manifolds: the Laplace–Beltrami operator has eigenfunctions. */
public interface DiscreteSpectrum {
  /**
   * The lowest levels of −Δ. May be slow the first time; implementations remember what is costly.
   *
   * @throws BeltramiException if there are fewer levels, or the count is not positive
   */
  Spectrum spectrum(int levels);

  /**
   * How many levels a kernel keeps if the user names no number and the manifold has no {@link
   * HeatKernel}. It does not depend on the kernel's parameters, so that a fit is smooth in them.
   */
  default int defaultLevels() {
    return Math.min(32, levelCount());
  }

  /** How many levels there are, or {@link Integer#MAX_VALUE} if they never end. */
  default int levelCount() {
    return Integer.MAX_VALUE;
  }

  /** How many of the lowest levels are at zero. Their eigenvalues must be exactly that. */
  default int zeroLevels() {
    return spectrum(1).eigenvalues()[0] == 0 ? 1 : 0;
  }

  /**
   * The most whole levels, from the lowest, that have no more than so many eigenfunctions together.
   * It is zero if the lowest level alone has more.
   *
   * @param mostLevels a limit on the result, which must not exceed {@link #levelCount}
   */
  default int levelsWithin(int functions, int mostLevels) {
    int most = Math.min(mostLevels, functions);
    if (most < 1) {
      return 0;
    }
    for (int tried = Math.min(most, defaultLevels()); ; tried = (int) Math.min(most, 2L * tried)) {
      long fitting =
          Arrays.stream(Seeds.cumulative(spectrum(tried).multiplicities()))
              .filter(sum -> sum <= functions)
              .count();
      if (fitting < tried || tried == most) {
        return (int) fitting;
      }
    }
  }

  /** For implementations: the number of levels, or an error if it is not positive. */
  static int requireLevels(int levels) {
    if (levels < 1) {
      throw new BeltramiException(
          "The number of levels must be at least 1, but is " + levels + ".");
    }
    return levels;
  }
}
