package dev.beltrami.graphs.internal.words;

import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The functions x ↦ cos θ + sin θ, with θ = 2π a·x / q, for some words a over q letters. They are
 * the real Fourier basis (Hartley's), and Walsh functions if q is 2. Each has the mean square 1,
 * and the eigenvalue q times the number of letters of a that are not 0.
 */
final class WordWaves implements Features {
  private final Manifold space;
  private final List<int[]> frequencies;
  private final double[] byPhase;

  /**
   * Makes the functions, each times an amplitude.
   *
   * @param frequencies for each word a, the position and the letter of each nonzero letter in turn
   */
  WordWaves(Manifold space, int letters, List<int[]> frequencies, double amplitude) {
    this.space = space;
    this.frequencies = frequencies;
    byPhase =
        IntStream.range(0, letters)
            .mapToDouble(phase -> 2 * Math.PI * phase / letters)
            .map(angle -> amplitude * (Math.cos(angle) + Math.sin(angle)))
            .toArray();
  }

  @Override
  public int size() {
    return frequencies.size();
  }

  @Override
  public DMatrixRMaj at(Probe probe) {
    Points words = PackedWords.words(space, probe);
    DMatrixRMaj values = Matrices.zeros(words.size(), size());
    int[] word = new int[words.width()];
    for (int row = 0; row < values.numRows; row++) {
      Work.checkInterrupt();
      for (int position = 0; position < word.length; position++) {
        word[position] = (int) words.coordinate(row, position);
      }
      for (int wave = 0; wave < values.numCols; wave++) {
        int[] frequency = frequencies.get(wave);
        long phase = 0;
        for (int entry = 0; entry < frequency.length; entry += 2) {
          phase += (long) word[frequency[entry]] * frequency[entry + 1];
        }
        values.unsafe_set(row, wave, byPhase[(int) (phase % byPhase.length)]);
      }
    }
    return values;
  }
}
