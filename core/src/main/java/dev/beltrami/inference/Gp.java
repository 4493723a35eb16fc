package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.fit.Fit;
import dev.beltrami.inference.internal.likelihood.ObservationModel;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.MeanFunction;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedFiles;
import dev.beltrami.saving.SavedForm;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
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
 * <p>Its parameters are the kernel's, the likelihood's, {@code "noise"} and {@code "mean"}. The
 * values that they have are where a fit starts; {@link #fix} holds one there.
 */
public final class Gp implements Savable {
  final GpSettings settings;

  /** Whether {@code condition} has announced this model's truncation, which it does once. */
  private final AtomicBoolean announced = new AtomicBoolean();

  private Gp(GpSettings settings) {
    this.settings = settings;
  }

  /** The process with this kernel, a mean of zero and no noise. */
  public static Gp prior(Kernel kernel) {
    return new Gp(
        new GpSettings(
            new Hyperparameters(kernel, ObservationModel.of(Likelihood.gaussian()), 0, 0)));
  }

  Gp with(Consumer<GpSettings> change) {
    return new Gp(settings.changed(change));
  }

  /** Sets the noise variance. A fit learns it from here, unless it is fixed or zero. */
  public Gp noise(double variance) {
    Observations.requireNoise(variance);
    return with(
        copy -> {
          copy.model = copy.model.with(Hyperparameters.NOISE, variance);
          copy.options = copy.options.withGiven(Hyperparameters.NOISE);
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
          copy.model = copy.model.with(Hyperparameters.MEAN, constant);
          copy.options = copy.options.withGiven(Hyperparameters.MEAN);
        });
  }

  /** Sets a mean function, to which the constant mean is added. */
  public Gp mean(Function<Points, double[]> values) {
    return with(
        copy ->
            copy.mean = new MeanFunction(values, null, copy.mean.vectors(), copy.mean.offset()));
  }

  /** Sets a mean function with its gradient, a row a point, which gradients of the field need. */
  public Gp mean(Function<Points, double[]> values, Function<Points, double[][]> gradients) {
    return with(
        copy ->
            copy.mean =
                new MeanFunction(values, gradients, copy.mean.vectors(), copy.mean.offset()));
  }

  /**
   * Sets the mean function of a vector field. It gives vectors as {@link Observations#vectors}
   * takes them.
   */
  public Gp vectorMean(Function<Points, double[][]> vectors) {
    return with(
        copy ->
            copy.mean =
                new MeanFunction(
                    copy.mean.values(), copy.mean.gradients(), vectors, copy.mean.offset()));
  }

  /**
   * Adds a linear trend: an intercept, and a coefficient for each named {@linkplain Points#with
   * column of the points}. With no names it is the intercept alone. Further calls add further
   * columns.
   *
   * <p>The coefficients have a flat prior, so the posterior is that of universal kriging, a fit
   * maximises the restricted likelihood (REML), and variances, samples and scores include the
   * coefficients' uncertainty. A column of categories has a coefficient such as {@code "soil=clay"}
   * for each category but the alphabetically first. Points to predict at need the same columns.
   *
   * <p>Conditioning fails, and names the column, if one is absent, has gaps, is constant or is
   * collinear with others.
   */
  public Gp trend(String... columns) {
    return with(copy -> copy.trend = copy.trend.plus(List.of(columns)));
  }

  /**
   * Adds a covariate to the {@linkplain #trend(String...) trend} that is computed from the points,
   * such as their latitude or their height on a grid. Points then need no column for it.
   *
   * @param name of its coefficient
   * @param covariate gives one finite number for each point
   */
  public Gp trend(String name, Function<Points, double[]> covariate) {
    return with(copy -> copy.trend = copy.trend.plus(name, covariate));
  }

  /**
   * Adds a named column of the points to the field as it stands, with no coefficient. For counts it
   * is the logarithm of the effort. Points to predict at need it too; zeros give the rate for one
   * unit of effort.
   */
  public Gp offset(String column) {
    return with(
        copy ->
            copy.mean =
                new MeanFunction(
                    copy.mean.values(), copy.mean.gradients(), copy.mean.vectors(), column));
  }

  /** Sets how observations depend on the field. By default they have Gaussian noise. */
  public Gp likelihood(Likelihood likelihood) {
    return with(copy -> copy.model = copy.model.with(ObservationModel.of(likelihood)));
  }

  /** Sets the method, {@link Inference#automatic} by default. */
  public Gp inference(Inference inference) {
    return with(copy -> copy.method = inference.method);
  }

  /** Holds parameters at their values during a fit. */
  public Gp fix(String... parameters) {
    return with(
        copy ->
            Arrays.stream(parameters)
                .forEach(
                    name -> copy.options = copy.options.learning(copy.model.require(name), false)));
  }

  /**
   * Lets a fit change parameters that it would leave alone, such as {@code "nu"} and {@code
   * "mean"}.
   */
  public Gp learn(String... parameters) {
    return with(
        copy ->
            Arrays.stream(parameters)
                .forEach(
                    name -> copy.options = copy.options.learning(copy.model.require(name), true)));
  }

  /** Keeps a parameter within bounds during a fit. Zero or infinity leaves that side to the fit. */
  public Gp bound(String parameter, double lower, double upper) {
    if (!(lower < upper) || (lower < 0 && !parameter.equals(Hyperparameters.MEAN))) {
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
        copy -> copy.options = copy.options.bounding(copy.model.require(parameter), lower, upper));
  }

  /** Gives a positive parameter a prior. */
  public Gp hyperprior(String parameter, Hyperprior prior) {
    boolean isAngle = settings.model.isOfKind(parameter, Parameter.Kind.ANGLE);
    if (isAngle || parameter.equals(Hyperparameters.MEAN)) {
      throw new BeltramiException(
          "A hyperprior is for a positive parameter, and %s may have either sign. Bound it instead."
              .formatted(isAngle ? "an angle" : "the mean"));
    }
    return with(
        copy -> copy.options = copy.options.withHyperprior(copy.model.require(parameter), prior));
  }

  /**
   * Sets how many runs a fit makes besides the one from the given values, 3 by default. Each starts
   * in its own band of length scales, between the spacing of the data and their extent.
   */
  public Gp restarts(int count) {
    return with(
        copy -> copy.options = copy.options.withRestarts(Seeds.requireCount(count, "restarts")));
  }

  /** Sets the seed of a fit's restarts and mini-batches, 0 by default. */
  public Gp seed(long seed) {
    return with(copy -> copy.options = copy.options.withSeed(seed));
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

  /** The kernel, with the parameters that a fit starts from. */
  public Kernel kernel() {
    return settings.model.kernel();
  }

  /** How observations depend on the field. */
  public Likelihood likelihood() {
    return settings.model.likelihood().likelihood();
  }

  /** The columns that points must carry for the trend and the offset. */
  public List<String> requiredColumns() {
    return settings.requiredColumns();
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
    if (settings.method.samplesPrior()) {
      return new Posterior(settings, settings.solver(ObservedData.NONE)).announce(true);
    }
    GpSettings exact = inference(Inference.exact()).settings;
    return new Posterior(exact, exact.solver(ObservedData.NONE));
  }

  private Solver solver(Observations data) {
    return settings.solver(settings.prepare(settings.withNoise(data)));
  }

  private Posterior conditioned(Solver solver) {
    return new Posterior(settings, solver).announce(!announced.getAndSet(true));
  }

  private Posterior fitted(Solver solver) {
    return new Posterior(settings, Fit.run(solver, settings.options)).announce(true);
  }

  /** The posterior at the parameters as they stand. */
  public Posterior condition(Points x, double[] y) {
    return condition(Observations.values(x.requireOn(settings.model.kernel().manifold()), y));
  }

  /**
   * As {@link #condition(Points, double[])}, for whole numbers. To model them as counts, also
   * choose a {@link #likelihood(Likelihood) likelihood}.
   */
  public Posterior condition(Points x, int[] y) {
    return condition(x, Arrays.stream(y).asDoubleStream().toArray());
  }

  /** The same for a vector field, from frame components or ambient vectors, a row a point. */
  public VectorPosterior condition(Points x, double[][] vectors) {
    return condition(Observations.vectors(x, vectors)).vectors();
  }

  /** The posterior given any mixture of observations. */
  public Posterior condition(Observations data) {
    return conditioned(solver(data));
  }

  /** The same for points that come with their values, such as the measurements in a table. */
  public Posterior condition(PointData data) {
    return condition(data.points(), data.values());
  }

  /** The posterior given data that have been {@linkplain #summarize summarized}. */
  public Posterior condition(SufficientStatistics statistics) {
    return conditioned(settings.solver(statistics));
  }

  /**
   * Learns the parameters by maximising the evidence, or a bound on it, and then conditions. The
   * result does not depend on the units of the coordinates or of the values. If it should not be
   * trusted, one notice says why and what to do.
   */
  public Posterior fit(Points x, double[] y) {
    return fit(Observations.values(x, y));
  }

  /**
   * As {@link #fit(Points, double[])}, for whole numbers. To model them as counts, also choose a
   * {@link #likelihood(Likelihood) likelihood}.
   */
  public Posterior fit(Points x, int[] y) {
    return fit(x, Arrays.stream(y).asDoubleStream().toArray());
  }

  /** The same for a vector field, from frame components or ambient vectors, a row a point. */
  public VectorPosterior fit(Points x, double[][] vectors) {
    return fit(Observations.vectors(x, vectors)).vectors();
  }

  /** The same for any mixture of observations. */
  public Posterior fit(Observations data) {
    return fitted(solver(data));
  }

  /** The same for points that come with their values, such as the measurements in a table. */
  public Posterior fit(PointData data) {
    return fit(data.points(), data.values());
  }

  /** The same for data that have been {@linkplain #summarize summarized}. */
  public Posterior fit(SufficientStatistics statistics) {
    return fitted(settings.solver(statistics));
  }

  /**
   * Fits the model without each fold in turn, and scores its predictions of that fold.
   *
   * @return the scores of all the observations, in the order given
   * @throws BeltramiException naming the fold, if a fit or a prediction fails
   */
  public Scores crossValidate(Points x, double[] y, Folds folds) {
    return crossValidate(Observations.values(x, y), folds);
  }

  /** The same for a vector field. */
  public Scores crossValidate(Points x, double[][] vectors, Folds folds) {
    return crossValidate(Observations.vectors(x, vectors), folds);
  }

  /** The same for points that come with their values. */
  public Scores crossValidate(PointData data, Folds folds) {
    return crossValidate(data.points(), data.values(), folds);
  }

  /** The same for any mixture of observations. */
  public Scores crossValidate(Observations data, Folds folds) {
    return CrossValidation.run(settings, data, folds);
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
    return new SufficientStatistics(settings, settings.prepare(settings.withNoise(data)));
  }

  @Override
  public SavedForm savedForm() {

    return SavedPrior.write(settings);
  }

  /** The inverse of {@link #savedForm}. */
  public static Gp fromSavedForm(SavedForm form) {
    return SavedPrior.read(form);
  }

  /**
   * Writes this prior, with all its settings, to a file. It is written in one step, and replaces
   * any file of that name.
   *
   * @throws BeltramiException with the remedy, before anything is written, if a part cannot be
   *     saved, such as a function of the user's
   */
  public void save(Path file) {
    SavedFiles.save(this, file);
  }

  /** As {@link #save(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public void save(String file) {
    save(InputFiles.path(file));
  }

  /**
   * Reads a prior that was {@linkplain #save saved}.
   *
   * @throws BeltramiException that says whether the file is cut short, damaged, newer, oversized,
   *     in need of an absent plugin, or of something else
   */
  public static Gp load(Path file) {
    return SavedFiles.load(file, Gp.class);
  }

  /** As {@link #load(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static Gp load(String file) {
    return load(InputFiles.path(file));
  }

  @Override
  public String toString() {
    return "Gaussian process with the kernel " + settings.model.kernel();
  }
}
