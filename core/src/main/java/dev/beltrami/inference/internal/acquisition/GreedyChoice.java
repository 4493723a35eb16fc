package dev.beltrami.inference.internal.acquisition;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Progress;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.TangentFrames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Chooses points one after another, each the best by a criterion that knows of the earlier ones.
 *
 * @param frames if present, the best candidates are only the starts of a local search
 */
public record GreedyChoice(Points candidates, Optional<TangentFrames> frames) {
  private static final int STARTS = 5;

  /** A search that starts from points that were drawn at random, which on a graph may repeat. */
  public static GreedyChoice from(Points random) {
    Set<List<Double>> seen = new HashSet<>();
    double[][] rows = random.rows();
    return new GreedyChoice(
        random.select(
            IntStream.range(0, rows.length)
                .filter(point -> seen.add(Arrays.stream(rows[point]).boxed().toList()))
                .toArray()),
        random.manifold().capability(TangentFrames.class));
  }

  public Points choose(int count, Criterion criterion) {
    Numbers.requirePositive(count, "The number of points to choose");
    if (count > candidates.size()) {
      throw new BeltramiException(
          "Cannot choose %d points from %d candidates, because each is chosen at most once. Give more candidates, or list a point several times if it may be measured again."
              .formatted(count, candidates.size()));
    }
    Supplier<double[]> scores = criterion.scores(candidates);
    BitSet taken = new BitSet();
    List<Points> chosen = new ArrayList<>();
    try (Progress progress = Progress.start("Choosing points", count)) {
      while (chosen.size() < count) {
        if (!chosen.isEmpty()) {
          criterion.choose(chosen.get(chosen.size() - 1));
        }
        int[] best = best(scores.get(), taken, frames.isPresent() ? STARTS : 1);
        taken.set(best[0]);
        Points starts = candidates.select(best);
        chosen.add(
            frames
                .map(along -> new CompassSearch(along, criterion).climb(starts, spacing(starts)))
                .orElse(starts));
        progress.advance(1);
      }
    }
    return chosen.stream().reduce(Points::concat).orElseThrow();
  }

  /**
   * The places of the highest scores that are not left out, best first. A tie goes to the first.
   */
  static int[] best(double[] scores, BitSet leftOut, int most) {
    BitSet used = (BitSet) leftOut.clone();
    int[] best = new int[Math.min(most, scores.length - used.cardinality())];
    for (int rank = 0; rank < best.length; rank++) {
      best[rank] =
          IntStream.range(0, scores.length)
              .filter(place -> !used.get(place))
              .reduce((first, second) -> scores[second] > scores[first] ? second : first)
              .orElseThrow();
      used.set(best[rank]);
    }
    return best;
  }

  /** The distance from the best start to the nearest other candidate, or zero if there is none. */
  private double spacing(Points starts) {
    return Arrays.stream(starts.manifold().distances(starts.range(0, 1), candidates).data)
        .filter(Double::isFinite)
        .sorted()
        .skip(1)
        .findFirst()
        .orElse(0);
  }
}
