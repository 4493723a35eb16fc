package dev.beltrami.inference.internal.model;

import dev.beltrami.BeltramiException;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.likelihood.ObservationModel;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A model and the data that it is to be conditioned on.
 *
 * @param given the parameters as the user left them
 * @param learnsMean whether a fit learns the constant mean
 * @param kept the observations, unless only their sufficient statistics are left
 * @param size the number of observed points
 * @param isPart whether the data are a subset of the user's, on which a fit looks for its starts
 */
public record Problem(
    Hyperparameters given,
    boolean learnsMean,
    Design design,
    DataScale scale,
    @Nullable ObservedData kept,
    long size,
    boolean hasSharedNoise,
    boolean isPart) {

  public static Problem of(
      Hyperparameters given, boolean learnsMean, Design design, ObservedData data) {
    return new Problem(
        given,
        learnsMean,
        design,
        DataScale.of(data, given),
        data,
        data.size(),
        data.list().stream().anyMatch(block -> block.noise == null),
        false);
  }

  public ObservedData data() {
    if (kept == null) {
      throw new BeltramiException(
          "This posterior keeps only sufficient statistics, and no longer has its observations."
              + " Score it on them with score(x, y), or condition on all of them at once.");
    }
    return kept;
  }

  /** The same problem on some of the points. */
  public Problem part(int[] points) {
    ObservedData some = data().select(points);
    return new Problem(
        given,
        learnsMean,
        design.independentPart(design.gram(some)),
        scale,
        some,
        some.size(),
        hasSharedNoise,
        true);
  }

  public Problem withoutData() {
    return new Problem(given, learnsMean, design, scale, null, size, hasSharedNoise, isPart);
  }

  public Problem with(Hyperparameters others) {
    return new Problem(others, learnsMean, design, scale, kept, size, hasSharedNoise, isPart);
  }

  public ObservationModel likelihood() {
    return given.likelihood();
  }

  /** Whether the model finds the data's level by itself, as a learned mean or an intercept. */
  public boolean findsLevel() {
    return learnsMean || design.size() > 0;
  }

  /** The variance that the field and the noise have to explain between them. */
  public double meanSquare() {
    double square = scale.meanSquare(findsLevel() ? scale.mean() : given.mean());
    // A link's scale has no unit, and counts that are all alike say little about it.
    return likelihood().sharesUnit() ? square : Math.max(1, square);
  }

  /**
   * The constant that methods take off the data. An intercept makes up for any, and the data's own
   * mean loses the fewest digits.
   */
  public double centre(Hyperparameters model) {
    return design.size() > 0 ? scale.mean() : model.mean();
  }

  /** The least noise variance of the methods that divide by it. */
  public double leastNoise() {
    return FactoredGram.LEAST_JITTER * meanSquare();
  }

  /** The precision with which a typical observation gives the field, where that has no unit. */
  public double typicalPrecision() {
    return DataScale.median(
        Arrays.stream(
            data()
                .thinned(200)
                .byRow(
                    block -> {
                      IntFunction<Conditional> laws = block.laws(given, 0);
                      return row ->
                          -2
                              * laws.apply(row)
                                  .expectation(
                                      block.values[row], laws.apply(row).link(block.values[row]), 0)
                                  .inVariance();
                    })));
  }

  public void requireGaussian() {
    if (size > 0 && !likelihood().isGaussian()) {
      throw new BeltramiException(
          "Exact and weight-space inference need Gaussian noise. For a "
              + likelihood().likelihood()
              + " likelihood use Inference.sparse, Inference.variational or Inference.nearestNeighbours.");
    }
  }
}
