package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.model.Trend;
import dev.beltrami.inference.internal.summary.SpatialBlocks;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * A way to divide the observations for {@link Gp#crossValidate}. Each fold is predicted by a fit to
 * all the others. Folds are immutable.
 *
 * <pre>{@code
 * Scores nearby = model.crossValidate(x, y, Folds.random(5));
 * Scores distant = model.crossValidate(x, y, Folds.blocks(5));
 * }</pre>
 */
public final class Folds {
  private final String description;
  private final BiFunction<Points, RandomGenerator, int[]> division;
  private final long seed;

  private Folds(
      String description, BiFunction<Points, RandomGenerator, int[]> division, long seed) {
    this.description = description;
    this.division = division;
    this.seed = seed;
  }

  /**
   * Divides the points at random into folds of nearly equal size. This tests predictions close to
   * other observations.
   *
   * @param count the number of folds
   * @throws BeltramiException if the count is less than 2
   */
  public static Folds random(int count) {
    requireSeveral(count);
    return new Folds(
        count + " random folds",
        (points, random) -> dealt(points.size(), "points", count, random),
        0);
  }

  /**
   * Divides the points into compact regions that hold nearly equal numbers of them. This tests
   * predictions far from the data. For data in space and time, a region has all the times of its
   * places.
   *
   * @param count the number of folds
   * @throws BeltramiException if the count is less than 2
   */
  public static Folds blocks(int count) {
    requireSeveral(count);
    return new Folds(
        count + " spatial blocks",
        (points, random) -> {
          requireEnough(points.size(), "points", count);
          return SpatialBlocks.of(points, count);
        },
        0);
  }

  /**
   * Makes one fold for each distinct value of a column of the points, such as a year.
   *
   * @param column the name of a column of numbers or categories, with no missing values
   */
  public static Folds groups(String column) {
    return new Folds("a fold for each " + column, (points, random) -> groupsOf(points, column), 0);
  }

  /**
   * Divides groups of points at random among the folds. Points that have the same value in a
   * column, such as a station's name, stay together.
   *
   * @param column the name of a column of numbers or categories, with no missing values
   * @param count the number of folds
   * @throws BeltramiException if the count is less than 2
   */
  public static Folds groups(String column, int count) {
    requireSeveral(count);
    return new Folds(
        count + " folds by " + column,
        (points, random) -> {
          int[] groups = groupsOf(points, column);
          int[] folds = dealt(Arrays.stream(groups).max().orElse(-1) + 1, "groups", count, random);
          return Arrays.stream(groups).map(group -> folds[group]).toArray();
        },
        0);
  }

  /** Sets the seed of the random draws, 0 by default. */
  public Folds seed(long other) {
    return new Folds(description, division, other);
  }

  /**
   * Gives the fold of each point, counted from 0.
   *
   * @throws BeltramiException if there are fewer points, places or groups than folds, or if the
   *     column of the groups is absent or has missing values
   */
  public int[] assign(Points points) {
    return division.apply(points, Seeds.generator(seed));
  }

  private static void requireSeveral(int count) {
    if (count < 2) {
      throw new BeltramiException("Cross-validation needs at least 2 folds, not " + count + ".");
    }
  }

  private static void requireEnough(int size, String things, int count) {
    if (size < count) {
      throw new BeltramiException(
          "%d folds need at least as many %s, but there are %d.".formatted(count, things, size));
    }
  }

  private static int[] dealt(int size, String things, int count, RandomGenerator random) {
    requireEnough(size, things, count);
    int[] folds = new int[size];
    for (int place = 0; place < size; place++) {
      int other = random.nextInt(place + 1);
      folds[place] = folds[other];
      folds[other] = place % count;
    }
    return folds;
  }

  private static int[] groupsOf(Points points, String column) {
    Trend.requireComplete(Probe.values(points), column, "folds");
    Stream<?> labels =
        points.isCategorical(column)
            ? Arrays.stream(points.categories(column))
            : Arrays.stream(points.column(column)).boxed();
    Map<Object, Integer> numbers = new HashMap<>();
    int[] groups =
        labels
            .mapToInt(label -> numbers.computeIfAbsent(label, unused -> numbers.size()))
            .toArray();
    requireEnough(numbers.size(), "groups", 2);
    return groups;
  }

  @Override
  public String toString() {
    return description;
  }
}
