package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A Gaussian process prior, with all that is needed to condition it on data. Immutable: each setter
 * returns a new one.
 *
 * <pre>{@code
 * Posterior given = Gp.prior(kernel).noise(0.01).condition(x, y); // nothing is learned
 * Posterior fitted = Gp.prior(kernel).fit(x, y); // parameters and noise are learned
 * }</pre>
 *
 * <p>Its parameters are the kernel's, {@code "noise"} and {@code "mean"}. The values that they have
 * are where a fit starts; {@link #fix} holds one there.
 */
public final class Gp {
  private final Settings settings;

  private Gp(Settings settings) {
    this.settings = settings;
  }

  /** The process with this kernel, a mean of zero and no noise. */
  public static Gp prior(Kernel kernel) {
    return new Gp(new Settings(new Model(kernel, 0, 0)));
  }

  private Gp with(Consumer<Settings> change) {
    Settings changed = settings.changed(change);
    changed.checkMean();
    return new Gp(changed);
  }

  /** Sets the noise variance. A fit learns it from here, unless it is fixed or zero. */
  public Gp noise(double variance) {
    Observations.requireNoise(variance);
    return with(
        copy -> {
          copy.model = copy.model.with(Model.NOISE, variance);
          copy.noiseGiven = true;
          copy.noiseOfEach = null;
        });
  }

  /**
   * Sets a known noise variance for each observed point. New points are taken to have their mean.
   */
  public Gp noise(double[] variances) {
    double[] kept = Arrays.stream(variances).map(Observations::requireNoise).toArray();
    return noise(Arrays.stream(kept).average().orElse(0)).with(copy -> copy.noiseOfEach = kept);
  }

  /** Sets a constant mean. A fit leaves it alone unless told to {@code learn("mean")}. */
  public Gp mean(double constant) {
    if (!Double.isFinite(constant)) {
      throw new BeltramiException("The mean must be finite, but is " + constant + ".");
    }
    return with(
        copy -> {
          copy.model = copy.model.with(Model.MEAN, constant);
          copy.meanGiven = true;
        });
  }

  /** Sets a mean function, to which the constant mean is added. */
  public Gp mean(Function<Points, double[]> values) {
    return with(
        copy -> {
          copy.meanValues = values;
          copy.meanGradients = null;
        });
  }

  /** Sets a mean function with its gradient, a row a point, which gradients of the field need. */
  public Gp mean(Function<Points, double[]> values, Function<Points, double[][]> gradients) {
    return mean(values).with(copy -> copy.meanGradients = gradients);
  }

  /**
   * Sets the mean function of a vector field. It gives vectors as {@link Observations#vectors}
   * takes them.
   */
  public Gp vectorMean(Function<Points, double[][]> vectors) {
    return with(copy -> copy.meanVectors = vectors);
  }

  /** Sets how observations depend on the field. By default they have Gaussian noise. */
  public Gp likelihood(Likelihood likelihood) {
    return with(copy -> copy.likelihood = likelihood);
  }

  /** Sets the method, {@link Inference#automatic} by default. */
  public Gp inference(Inference inference) {
    return with(copy -> copy.inference = inference);
  }

  /** Holds parameters at their values during a fit. */
  public Gp fix(String... parameters) {
    return with(
        copy ->
            Arrays.stream(parameters)
                .forEach(name -> copy.learned.put(copy.model.require(name), false)));
  }

  /**
   * Lets a fit change parameters that it would leave alone, such as {@code "nu"} and {@code
   * "mean"}.
   */
  public Gp learn(String... parameters) {
    return with(
        copy ->
            Arrays.stream(parameters)
                .forEach(name -> copy.learned.put(copy.model.require(name), true)));
  }

  /** Keeps a parameter within bounds during a fit. Zero or infinity leaves that side to the fit. */
  public Gp bound(String parameter, double lower, double upper) {
    if (!(lower < upper) || (lower < 0 && !parameter.equals(Model.MEAN))) {
      throw new BeltramiException(
          "The bounds of "
              + parameter
              + " must ascend, and only a mean's may be negative, but they are "
              + lower
              + " and "
              + upper
              + ".");
    }
    return with(
        copy -> copy.bounds.put(copy.model.require(parameter), new Settings.Range(lower, upper)));
  }

  /** Gives a positive parameter a prior. */
  public Gp hyperprior(String parameter, Hyperprior prior) {
    if (parameter.equals(Model.MEAN)) {
      throw new BeltramiException(
          "A hyperprior is for a positive parameter, and the mean may have either sign. Bound it"
              + " instead.");
    }
    return with(copy -> copy.hyperpriors.put(copy.model.require(parameter), prior));
  }

  /**
   * Sets how many runs of L-BFGS follow the one from the given values, each from a start that the
   * data suggest. By default there are three, or on a large problem one run in all, from the best
   * start.
   */
  public Gp restarts(int count) {
    return with(copy -> copy.restarts = OptionalInt.of(Seeds.requireCount(count, "restarts")));
  }

  /** Sets the seed of a fit's restarts and mini-batches, 0 by default. */
  public Gp seed(long seed) {
    return with(copy -> copy.seed = seed);
  }

  /**
   * Sets how many {@linkplain Kernel#randomFeatures features} the prior part of a sample has. By
   * default a finite kernel uses all of its own, and any other 1024.
   */
  public Gp sampleFeatures(int count) {
    return with(
        copy ->
            copy.features =
                OptionalInt.of((int) Numbers.requirePositive(count, "The number of features")));
  }

  /** A sample of the prior. */
  public Sample sample(long seed) {
    return unconditioned().sample(seed);
  }

  /** Independent samples of the prior. */
  public Samples samples(int count, long seed) {
    return unconditioned().samples(count, seed);
  }

  /** The prior of a vector field, for its samples, its parts and their variances. */
  public VectorPosterior vectors() {
    return unconditioned().vectors();
  }

  private Posterior unconditioned() {
    return Posterior.of(
        Problem.of(inference(Inference.exact()).settings, new Observations(List.of())));
  }

  /** The posterior at the parameters as they stand. */
  public Posterior condition(Points x, double[] y) {
    return condition(Observations.values(x.requireOn(settings.model.kernel().manifold()), y));
  }

  /** The same for a vector field, from frame components or ambient vectors, a row a point. */
  public VectorPosterior condition(Points x, double[][] vectors) {
    return condition(Observations.vectors(x, vectors)).vectors();
  }

  /** The posterior given any mixture of observations. */
  public Posterior condition(Observations data) {
    return Posterior.of(Problem.of(settings, settings.prepare(data)));
  }

  /** The posterior given data that have been {@linkplain #summarize summarized}. */
  public Posterior condition(SufficientStatistics statistics) {
    return Posterior.of(Problem.of(settings, statistics));
  }

  /** Learns the parameters by maximising the evidence, or a bound on it, and then conditions. */
  public Posterior fit(Points x, double[] y) {
    return fit(Observations.values(x, y));
  }

  /** The same for a vector field, from frame components or ambient vectors, a row a point. */
  public VectorPosterior fit(Points x, double[][] vectors) {
    return fit(Observations.vectors(x, vectors)).vectors();
  }

  /** The same for any mixture of observations. */
  public Posterior fit(Observations data) {
    return Fit.run(Problem.of(settings, settings.prepare(data)));
  }

  /** The same for data that have been {@linkplain #summarize summarized}. */
  public Posterior fit(SufficientStatistics statistics) {
    return Fit.run(Problem.of(settings, statistics));
  }

  /**
   * Reduces a batch of data to statistics that can be merged. The kernel must have finite features.
   */
  public SufficientStatistics summarize(Points x, double[] y) {
    return summarize(Observations.values(x, y));
  }

  /** The same for a vector field. */
  public SufficientStatistics summarize(Points x, double[][] vectors) {
    return summarize(Observations.vectors(x, vectors));
  }

  /** The same for any mixture of observations. */
  public SufficientStatistics summarize(Observations data) {
    return Problem.summarize(settings, settings.prepare(data));
  }

  @Override
  public String toString() {
    return "Gaussian process with the kernel " + settings.model.kernel();
  }
}
