package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.acquisition.Belief;
import dev.beltrami.inference.internal.acquisition.Criterion;
import dev.beltrami.inference.internal.acquisition.ExpectedImprovement;
import dev.beltrami.inference.internal.acquisition.GreedyChoice;
import dev.beltrami.inference.internal.acquisition.ThompsonSampling;
import dev.beltrami.inference.internal.acquisition.VarianceReduction;
import dev.beltrami.inference.internal.acquisition.WorkingNoise;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.FactoredGram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/**
 * Chooses where to measure next: the points that most reduce the variance, or those that are most
 * promising in a search for the field's maximum or minimum (Bayesian optimisation). Immutable: each
 * setter returns a new one.
 *
 * <pre>{@code
 * Points sites = Acquisition.of(posterior).among(candidates).byVarianceReduction(5, targets);
 * Points trial = Acquisition.of(posterior).minimize().byExpectedImprovement(1);
 * }</pre>
 *
 * <p>Every criterion is about the latent field, with its trend, at the posterior's parameters.
 * Several points are chosen greedily, one after another, and are returned in that order.
 */
public final class Acquisition {
  private static final int DEFAULT_CANDIDATES = 2000;

  private final Posterior posterior;
  private final Supplier<GreedyChoice> search;

  /** 1 to maximise, and −1 to minimise. */
  private final double sign;

  private final OptionalDouble noise;
  private final OptionalDouble incumbent;

  private Acquisition(
      Posterior posterior,
      Supplier<GreedyChoice> search,
      double sign,
      OptionalDouble noise,
      OptionalDouble incumbent) {
    this.posterior = posterior;
    this.search = search;
    this.sign = sign;
    this.noise = noise;
    this.incumbent = incumbent;
  }

  /**
   * Starts from what is known of a field.
   *
   * @param posterior from any method of inference and any likelihood
   * @return an acquisition that maximises, and that searches as {@code anywhere(2000, 0)} does
   */
  public static Acquisition of(Posterior posterior) {
    return new Acquisition(
        posterior,
        () -> everywhere(posterior, DEFAULT_CANDIDATES, 0),
        1,
        OptionalDouble.empty(),
        OptionalDouble.empty());
  }

  /**
   * Starts from what is known of a vector field. Vectors have no order, so only the reduction of
   * variance applies.
   *
   * @param posterior of a field whose components are all measured at each chosen point
   * @return an acquisition that searches as {@code anywhere(2000, 0)} does
   */
  public static Acquisition of(VectorPosterior posterior) {
    return of(posterior.posterior);
  }

  /**
   * Chooses among given points, each at most once. The chosen points keep their columns.
   *
   * @param candidates with the columns that the trend, the offset and the likelihood need. List a
   *     point several times if it may be measured several times
   * @return the changed copy
   * @throws BeltramiException if there are none, or they lie on another manifold
   */
  public Acquisition among(Points candidates) {
    GreedyChoice given = new GreedyChoice(require(candidates, "candidate"), Optional.empty());
    return new Acquisition(posterior, () -> given, sign, noise, incumbent);
  }

  /**
   * Searches the whole manifold. It scores random points and, if the manifold has tangent frames,
   * moves the best five uphill.
   *
   * @param candidates the number of random points, 2000 by default
   * @param seed of the random points, 0 by default
   * @return the changed copy
   * @throws BeltramiException if the manifold is unbounded, or the model needs columns
   */
  public Acquisition anywhere(int candidates, long seed) {
    GreedyChoice random = everywhere(posterior, candidates, seed);
    return new Acquisition(posterior, () -> random, sign, noise, incumbent);
  }

  private static GreedyChoice everywhere(Posterior posterior, int count, long seed) {
    Numbers.requirePositive(count, "The number of candidates");
    Manifold manifold = posterior.kernel().manifold();
    if (!Double.isFinite(manifold.volume())) {
      throw new BeltramiException(
          manifold
              + " is unbounded, so it cannot be searched as a whole. Give the points to choose from with among(candidates).");
    }
    List<String> columns = new ArrayList<>(posterior.requiredColumns());
    columns.addAll(posterior.likelihood().columns());
    if (!columns.isEmpty()) {
      throw new BeltramiException(
          "The model needs the columns %s, which random points do not have. Give points that have them with among(candidates)."
              .formatted(columns));
    }
    // A stream of their own, since the data may well be randomPoints with the same seed.
    return GreedyChoice.from(manifold.randomPoints(count, Seeds.derive(seed, 0)));
  }

  /**
   * Looks for the field's minimum. By default the maximum is sought.
   *
   * @return the changed copy
   */
  public Acquisition minimize() {
    return new Acquisition(posterior, search, -1, noise, incumbent);
  }

  /**
   * Sets the noise of the new measurements. By default it is the posterior's, and a likelihood that
   * is not Gaussian counts as the Gaussian noise that is as informative at the posterior mean.
   *
   * @param variance in the square of the latent field's unit
   * @return the changed copy
   * @throws BeltramiException if it is negative or not finite
   */
  public Acquisition noise(double variance) {
    return new Acquisition(
        posterior, search, sign, OptionalDouble.of(Observations.requireNoise(variance)), incumbent);
  }

  /**
   * Sets the value that expected improvement tries to beat. By default it is the best posterior
   * mean at the observed points, which a lucky observation misleads less than the best observed
   * value would. If the posterior keeps no observed values, or has an offset, it is the best
   * posterior mean at the candidates.
   *
   * @param value in the latent field's unit
   * @return the changed copy
   * @throws BeltramiException unless it is finite
   */
  public Acquisition incumbent(double value) {
    if (!Double.isFinite(value)) {
      throw new BeltramiException("The incumbent must be finite, but is " + value + ".");
    }
    return new Acquisition(posterior, search, sign, noise, OptionalDouble.of(value));
  }

  /**
   * Chooses the points that most reduce the average posterior variance at the targets. Each choice
   * accounts for the earlier ones and for the noise. The time grows with the number of candidates
   * times the number of targets.
   *
   * @param count how many points to choose
   * @param targets where the field is to be predicted, with the columns that the model needs
   * @return the points, in the order in which they were chosen
   * @throws BeltramiException if there are no targets, or fewer candidates than points to choose
   */
  public Points byVarianceReduction(int count, Points targets) {
    return byVarianceReduction(count, targets, Columns.filled(targets.size(), 1));
  }

  /**
   * Like {@link #byVarianceReduction(int, Points)}, for a weighted average.
   *
   * @param count how many points to choose
   * @param targets where the field is to be predicted
   * @param weights one for each target, such as the area that it stands for
   * @return the points, in the order in which they were chosen
   * @throws BeltramiException if a weight is negative or not finite, or all are zero
   */
  public Points byVarianceReduction(int count, Points targets, double[] weights) {
    return search.get().choose(count, reduction(targets, weights, count > 1));
  }

  /**
   * Computes by how much a single measurement would reduce the average variance at the targets. For
   * a vector field a target's variance is the sum over its components.
   *
   * @param z the points at which a measurement is considered
   * @param targets where the field is to be predicted
   * @return one number for each point of z, in the square of the field's unit
   * @throws BeltramiException if there are no points or no targets
   */
  public double[] varianceReduction(Points z, Points targets) {
    return reduction(targets, Columns.filled(targets.size(), 1), false)
        .scores(require(z, "point"))
        .get();
  }

  private Criterion reduction(Points targets, double[] weights, boolean isReused) {
    if (weights.length != require(targets, "target").size()) {
      throw new BeltramiException(
          "There are %d targets, but %d weights.".formatted(targets.size(), weights.length));
    }
    double sum = Arrays.stream(weights).sum();
    if (!(sum > 0 && Double.isFinite(sum)) || Arrays.stream(weights).anyMatch(w -> w < 0)) {
      throw new BeltramiException(
          "The weights of the targets must be finite and not negative, and at least one must be positive.");
    }
    long quarterOfHeap = Runtime.getRuntime().maxMemory() / 4 / Double.BYTES;
    return new VarianceReduction(
        belief(),
        targets,
        Arrays.stream(weights).map(weight -> weight / sum).toArray(),
        isReused ? quarterOfHeap : 0);
  }

  /**
   * Chooses the points at which the field is expected to beat the {@linkplain #incumbent incumbent}
   * by most. Within a batch, each earlier point is taken to have been measured at its posterior
   * mean (the "kriging believer").
   *
   * @param count how many points to choose
   * @return the points, in the order in which they were chosen
   * @throws BeltramiException for a vector field, or if there are fewer candidates than that
   */
  public Points byExpectedImprovement(int count) {
    return search.get().choose(count, improvement());
  }

  /**
   * Computes log E max(0, f − incumbent), or log E max(0, incumbent − f) when minimising. The
   * logarithm stays accurate far into the tails, where the expectation itself would round to zero.
   *
   * @param z the points at which a measurement is considered
   * @return one natural logarithm for each point; −∞ where the field is known to be no better
   * @throws BeltramiException for a vector field, or if there are no points
   */
  public double[] logExpectedImprovement(Points z) {
    return improvement().scores(require(z, "point")).get();
  }

  private Criterion improvement() {
    requireScalar("Expected improvement");
    double toBeat = incumbent.isPresent() ? sign * incumbent.getAsDouble() : bestMean();
    return new ExpectedImprovement(belief(), z -> signed(posterior.mean(z)), toBeat);
  }

  /** An offset belongs to one observation, so means that include it are nothing to beat. */
  private double bestMean() {
    Points observed = posterior.observedPoints();
    boolean usable = observed.size() > 0 && posterior.settings.mean.offset() == null;
    return Arrays.stream(signed(posterior.mean(usable ? observed : search.get().candidates())))
        .max()
        .orElseThrow();
  }

  /**
   * Chooses each point as the optimum of an independent sample of the posterior. A candidate that
   * is already in the batch gives way to the sample's next best.
   *
   * @param count how many points to choose
   * @param seed of the samples. Use a new one in each round of a search
   * @return the points, in the order in which they were chosen
   * @throws BeltramiException for a vector field, or if there are fewer candidates than that
   */
  public Points byThompsonSampling(int count, long seed) {
    requireScalar("Thompson sampling");
    Samples samples = posterior.samples(count, seed);
    return search
        .get()
        .choose(
            count,
            new ThompsonSampling(
                index -> {
                  Sample path = samples.get(index);
                  return z -> signed(path.at(z));
                }));
  }

  private double[] signed(double[] values) {
    return Arrays.stream(values).map(value -> sign * value).toArray();
  }

  private Belief belief() {
    Kernel kernel = posterior.kernel();
    // Without noise, a point that is already known would have zero divided by zero as its score.
    double least =
        FactoredGram.LEAST_JITTER
            * Arrays.stream(kernel.diagonal(kernel.probe(kernel.manifold().randomPoints(4, 0))))
                .max()
                .orElseThrow();
    return new Belief(
        posterior.field,
        z -> posterior.complete(kernel.probe(z)),
        z -> Arrays.stream(noiseAt(z)).map(variance -> Math.max(least, variance)).toArray());
  }

  private double[] noiseAt(Points z) {
    return noise.isPresent()
        ? Columns.filled(z.size(), noise.getAsDouble())
        : WorkingNoise.at(
            z, posterior.settings.model.likelihood(), posterior.noise(), posterior::mean);
  }

  private Points require(Points points, String role) {
    if (points.requireOn(posterior.kernel().manifold()).size() == 0) {
      throw new BeltramiException("At least one " + role + " is needed, but none was given.");
    }
    return points;
  }

  private void requireScalar(String criterion) {
    if (posterior.kernel().isForVectors()) {
      throw new BeltramiException(
          criterion
              + " needs a scalar field, because one vector is not greater than another. For a vector field use byVarianceReduction.");
    }
  }

  @Override
  public String toString() {
    return "Chooses where to measure on "
        + posterior.kernel().manifold()
        + "; call byVarianceReduction, byExpectedImprovement or byThompsonSampling";
  }
}
