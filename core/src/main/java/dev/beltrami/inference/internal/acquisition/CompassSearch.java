package dev.beltrami.inference.internal.acquisition;

import dev.beltrami.Work;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.TangentFrames;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Climbs a criterion from several starts at once, by trying a step each way along each frame
 * vector. It needs no derivatives, so it serves rough fields too. Each frame vector has a step
 * length of its own, because the factors of a product may have different units.
 */
record CompassSearch(TangentFrames frames, Criterion criterion) {
  private static final int MOST_ROUNDS = 60;

  /** The search ends when every step is below this fraction of the first. */
  private static final double PRECISION = 1e-3;

  /** The best point that it finds, which is no worse than any start. */
  Points climb(Points starts, double firstStep) {
    int dimension = starts.manifold().dimension();
    int tries = 2 * dimension;
    double[] lengths = new double[starts.size() * dimension];
    Arrays.fill(lengths, firstStep);
    Points current = starts;
    double[] heights = criterion.scores(current).get();
    for (int round = 0;
        round < MOST_ROUNDS && Arrays.stream(lengths).anyMatch(l -> l > PRECISION * firstStep);
        round++) {
      Work.checkInterrupt();
      Points trials = around(current, lengths, dimension);
      double[] scores = criterion.scores(trials).get();
      for (int axis = 0; axis < lengths.length; axis++) {
        boolean rises =
            Math.max(scores[2 * axis], scores[2 * axis + 1]) > heights[axis / dimension];
        lengths[axis] *= rises ? 1.5 : 0.5;
      }
      int[] next = IntStream.range(0, current.size()).toArray();
      for (int trial = 0; trial < scores.length; trial++) {
        if (scores[trial] > heights[trial / tries]) {
          heights[trial / tries] = scores[trial];
          next[trial / tries] = current.size() + trial;
        }
      }
      current = current.concat(trials).select(next);
    }
    return current.select(GreedyChoice.best(heights, new BitSet(), 1));
  }

  /** For each point and each of its frame vectors in turn, a step forwards and a step backwards. */
  private Points around(Points points, double[] lengths, int dimension) {
    int[] origins = new int[2 * lengths.length];
    double[] steps = new double[origins.length * dimension];
    for (int trial = 0; trial < origins.length; trial++) {
      int axis = trial / 2;
      origins[trial] = axis / dimension;
      steps[trial * dimension + axis % dimension] = trial % 2 == 0 ? lengths[axis] : -lengths[axis];
    }
    return frames.move(points.select(origins), steps);
  }
}
