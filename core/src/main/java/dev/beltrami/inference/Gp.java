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
 * A Gaussian process prior, with the settings for fitting it to data. Every analysis starts here. A
 * {@code Gp} is immutable, so each setter returns a new one.
 *
 * <pre>{@code
 * var kernel = Matern.on(Sphere.of(2).radius(6371)).nu(1.5);
 * Posterior fitted = Gp.prior(kernel).trend("elevation").fit(x, y); // learns the parameters
 * Posterior given = Gp.prior(kernel).noise(0.01).condition(x, y); // keeps them as they are
 * double[] prediction = fitted.mean(z);
 * }</pre>
 *
 * <p>The model's parameters are those of the kernel and of the likelihood, and {@code "noise"} and
 * {@code "mean"}. By default a fit learns the variance, the length scales, the noise and the
 * likelihood's parameters. Use {@link #fix} and {@link #learn} to change that.
 */
public final class Gp implements Savable {
  final GpSettings settings;

  /** Whether {@code condition} has announced this model's truncation, which it does once. */
  private final AtomicBoolean announced = new AtomicBoolean();

  private Gp(GpSettings settings) {
    this.settings = settings;
  }

  /**
   * Creates a prior with this kernel, a mean of zero and a Gaussian likelihood. Unless you set the
   * {@linkplain #noise(double) noise}, {@code condition} assumes that there is none and {@code fit}
   * learns it.
   */
  public static Gp prior(Kernel kernel) {
    return new Gp(
        new GpSettings(
            new Hyperparameters(kernel, ObservationModel.of(Likelihood.gaussian()), 0, 0)));
  }

  Gp with(Consumer<GpSettings> change) {
    return new Gp(settings.changed(change));
  }

  /**
   * Sets the variance of the observations' noise, also called the nugget. A fit starts from this
   * value, and keeps it if it is zero or {@linkplain #fix fixed}.
   *
   * @param variance in the square of the observations' unit. For a Student-t likelihood it is the
   *     square of the scale
   * @throws BeltramiException if the variance is negative or not finite
   */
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
   * Sets a known noise variance for each observation. A fit does not change them. Predictions of
   * new observations use their average.
   *
   * @param variances one for each point of the data, in the same order, in the square of the
   *     observations' unit
   * @throws BeltramiException if a variance is negative or not finite
   */
  public Gp noise(double[] variances) {
    double[] kept = Arrays.stream(variances).map(Observations::requireNoise).toArray();
    return noise(Arrays.stream(kept).average().orElse(0)).with(copy -> copy.noiseOfEach = kept);
  }

  /**
   * Sets a constant prior mean, which is 0 by default. A fit keeps it unless you call {@code
   * learn("mean")}. To include the uncertainty of an unknown mean in predictions, use {@link
   * #trend(String...) trend()}.
   *
   * @param constant in the field's unit, which for counts and labels is the scale of the link
   *     function
   * @throws BeltramiException if it is not finite, or if it is not zero and the kernel is of a
   *     vector field
   */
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

  /**
   * Sets a known prior mean that varies from place to place. The constant mean is added to it. A
   * model with a function cannot be saved; one with an {@link #offset} can.
   *
   * @param values gives one finite number for each point, in the field's unit
   * @throws BeltramiException if the kernel is of a vector field
   */
  public Gp mean(Function<Points, double[]> values) {
    return with(
        copy ->
            copy.mean = new MeanFunction(values, null, copy.mean.vectors(), copy.mean.offset()));
  }

  /**
   * Sets a {@linkplain #mean(Function) mean function} together with its gradient. Use this form if
   * you observe or predict gradients of the field.
   *
   * @param values gives one finite number for each point, in the field's unit
   * @param gradients gives a row for each point, as {@link Observations#gradients} takes them
   * @throws BeltramiException if the kernel is of a vector field
   */
  public Gp mean(Function<Points, double[]> values, Function<Points, double[][]> gradients) {
    return with(
        copy ->
            copy.mean =
                new MeanFunction(values, gradients, copy.mean.vectors(), copy.mean.offset()));
  }

  /**
   * Sets the prior mean of a vector field, which is zero by default.
   *
   * @param vectors gives a row for each point, as {@link Observations#vectors} takes them
   * @throws BeltramiException if the kernel is of a scalar field
   */
  public Gp vectorMean(Function<Points, double[][]> vectors) {
    return with(
        copy ->
            copy.mean =
                new MeanFunction(
                    copy.mean.values(), copy.mean.gradients(), vectors, copy.mean.offset()));
  }

  /**
   * Adds a linear trend, which has an intercept and a coefficient for each named {@linkplain
   * Points#with column of the points}. Further calls add further columns.
   *
   * <p>The coefficients have a flat prior. The posterior is therefore that of universal kriging, a
   * fit maximises the restricted likelihood (REML), and variances, samples and scores include the
   * coefficients' uncertainty. A column of categories has a coefficient such as {@code "soil=clay"}
   * for each category but the first in alphabetical order. The points at which you predict need the
   * same columns.
   *
   * <p>{@code fit} and {@code condition} fail, and name the column, if one is absent, has missing
   * values, is constant or is collinear with others.
   *
   * @param columns the names of the covariates. With none, the trend is only an intercept
   * @throws BeltramiException if a name is used twice or is a parameter's, if the mean is learned,
   *     or if the kernel is of a vector field
   */
  public Gp trend(String... columns) {
    return with(copy -> copy.trend = copy.trend.plus(List.of(columns)));
  }

  /**
   * Adds a covariate to the {@linkplain #trend(String...) trend} that is computed from the points,
   * as in {@code trend("latitude", earth::latitudes)}. The points then need no column for it, but
   * the model cannot be saved.
   *
   * @param name the name of its coefficient
   * @param covariate gives one finite number for each point
   * @throws BeltramiException in the same cases as {@link #trend(String...)}
   */
  public Gp trend(String name, Function<Points, double[]> covariate) {
    return with(copy -> copy.trend = copy.trend.plus(name, covariate));
  }

  /**
   * Adds a column of the points to the field, with its coefficient fixed at 1. For counts, give the
   * logarithm of the effort. The points at which you predict need the column too, and zeros there
   * give the rate for one unit of effort.
   *
   * @param column the name of a column of numbers, in the field's unit. It replaces any earlier
   *     offset
   * @throws BeltramiException if the kernel is of a vector field
   */
  public Gp offset(String column) {
    return with(
        copy ->
            copy.mean =
                new MeanFunction(
                    copy.mean.values(), copy.mean.gradients(), copy.mean.vectors(), column));
  }

  /** Sets how observations depend on the field. The default is {@link Likelihood#gaussian}. */
  public Gp likelihood(Likelihood likelihood) {
    return with(copy -> copy.model = copy.model.with(ObservationModel.of(likelihood)));
  }

  /** Sets the method that computes the posterior. The default is {@link Inference#automatic}. */
  public Gp inference(Inference inference) {
    return with(copy -> copy.method = inference.method);
  }

  /**
   * Makes a fit keep these parameters at their present values.
   *
   * @param parameters names such as {@code "noise"} or {@code "lengthScale"}, as a printed
   *     posterior shows them
   * @throws BeltramiException if the model has no parameter of some name. Set the likelihood before
   *     you name one of its parameters
   */
  public Gp fix(String... parameters) {
    return with(
        copy ->
            Arrays.stream(parameters)
                .forEach(
                    name -> copy.options = copy.options.learning(copy.model.require(name), false)));
  }

  /**
   * Makes a fit learn parameters that it would otherwise keep.
   *
   * @param parameters names such as {@code "nu"} or {@code "mean"}
   * @throws BeltramiException if the model has no parameter of some name, or if one is {@code
   *     "mean"} and the model has a trend or is of a vector field
   */
  public Gp learn(String... parameters) {
    return with(
        copy ->
            Arrays.stream(parameters)
                .forEach(
                    name -> copy.options = copy.options.learning(copy.model.require(name), true)));
  }

  /**
   * Keeps a parameter within a range during a fit. By default the fit chooses wide bounds from the
   * data.
   *
   * @param parameter its name, such as {@code "lengthScale"}
   * @param lower the least value, in the parameter's own unit. For a positive parameter, 0 keeps
   *     the default
   * @param upper the greatest value. Infinity keeps the default
   * @throws BeltramiException if there is no such parameter, if lower is not less than upper, or if
   *     lower is negative for any parameter but the mean
   */
  public Gp bound(String parameter, double lower, double upper) {
    if (!(lower < upper) || (lower < 0 && !parameter.equals(Hyperparameters.MEAN))) {
      throw new BeltramiException(
          "The bounds of %s are %s and %s. The lower must be less than the upper, and only the mean may have a negative bound."
              .formatted(parameter, Numbers.brief(lower), Numbers.brief(upper)));
    }
    return with(
        copy -> copy.options = copy.options.bounding(copy.model.require(parameter), lower, upper));
  }

  /**
   * Gives a positive parameter a prior distribution. A fit then maximises the evidence times its
   * density. By default no parameter has one.
   *
   * @param parameter its name, such as {@code "lengthScale"}
   * @param prior such as {@link Hyperprior#logNormal}
   * @throws BeltramiException if there is no such parameter, or if it is the mean or an angle
   */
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
   * Sets how many runs a fit makes besides the one from your own values. The range from the spacing
   * of the data to their extent is divided into bands, and each run starts from a length scale in
   * one of them.
   *
   * @param count 0 or more, and 3 by default
   * @throws BeltramiException if the count is negative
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
   * Sets how many {@linkplain Kernel#randomFeatures features} each sample path is built from. More
   * features bring the paths' distribution closer to the Gaussian, and take longer.
   *
   * @param count by default all the features of a finite kernel, and 1024 for any other
   * @throws BeltramiException unless the count is positive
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

  /**
   * Draws a random function from the prior, which you can evaluate at any points.
   *
   * @param seed the same seed gives the same function
   * @throws BeltramiException if the model has a trend, or is of a vector field, for which use
   *     {@link #vectors}
   */
  public Sample sample(long seed) {
    return unconditioned().sample(seed);
  }

  /**
   * Draws several independent functions from the prior. The first is {@link #sample}'s.
   *
   * @throws BeltramiException unless the count is positive, and in the same cases as {@link
   *     #sample}
   */
  public Samples samples(int count, long seed) {
    return unconditioned().samples(count, seed);
  }

  /**
   * Gives the prior of a vector field as a posterior without data, from which you can draw samples
   * and get variances.
   *
   * @throws BeltramiException if the kernel is of a scalar field
   */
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

  /**
   * Computes the posterior with the parameters as they are. To learn them first, use {@link
   * #fit(Points, double[]) fit}.
   *
   * @param x the observed points, with any columns that the trend, the offset and the likelihood
   *     name
   * @param y one finite value for each point
   * @throws BeltramiException if the points are on another manifold or lack a column, if a value is
   *     missing or impossible under the likelihood, or if the inference method does not suit the
   *     model
   */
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

  /**
   * As {@link #condition(Points, double[])}, for a vector field.
   *
   * @param vectors a row for each point, as {@link Observations#vectors} takes them
   */
  public VectorPosterior condition(Points x, double[][] vectors) {
    return condition(Observations.vectors(x, vectors)).vectors();
  }

  /**
   * As {@link #condition(Points, double[])}, for observations that may include gradients or have
   * known noise.
   */
  public Posterior condition(Observations data) {
    return conditioned(solver(data));
  }

  /**
   * As {@link #condition(Points, double[])}, for points that come with their values, such as the
   * measurements in a table.
   */
  public Posterior condition(PointData data) {
    return condition(data.points(), data.values());
  }

  /**
   * As {@link #condition(Points, double[])}, for data that have been {@linkplain #summarize
   * summarised}.
   *
   * @throws BeltramiException if the statistics were made with another manifold, number of levels,
   *     mean function, trend or offset, or if the method is neither automatic nor weight space
   */
  public Posterior condition(SufficientStatistics statistics) {
    return conditioned(settings.solver(statistics));
  }

  /**
   * Learns the parameters by maximising the evidence, or marginal likelihood, and then conditions
   * on the data. It needs no starting values, and the result does not depend on the units of the
   * coordinates or of the values. If the fit should not be trusted, a notice says why and what to
   * do.
   *
   * @param x the observed points, with any columns that the trend, the offset and the likelihood
   *     name
   * @param y one finite value for each point
   * @return the posterior at the fitted parameters. Print it to see them with their standard errors
   * @throws BeltramiException if there are no observations, and in the same cases as {@link
   *     #condition(Points, double[]) condition}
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

  /**
   * As {@link #fit(Points, double[])}, for a vector field.
   *
   * @param vectors a row for each point, as {@link Observations#vectors} takes them
   */
  public VectorPosterior fit(Points x, double[][] vectors) {
    return fit(Observations.vectors(x, vectors)).vectors();
  }

  /**
   * As {@link #fit(Points, double[])}, for observations that may include gradients or have known
   * noise.
   */
  public Posterior fit(Observations data) {
    return fitted(solver(data));
  }

  /**
   * As {@link #fit(Points, double[])}, for points that come with their values, such as the
   * measurements in a table.
   */
  public Posterior fit(PointData data) {
    return fit(data.points(), data.values());
  }

  /**
   * As {@link #fit(Points, double[])}, for data that have been {@linkplain #summarize summarised}.
   *
   * @throws BeltramiException in the same cases as {@link #condition(SufficientStatistics)}
   */
  public Posterior fit(SufficientStatistics statistics) {
    return fitted(settings.solver(statistics));
  }

  /**
   * Fits the model without each fold in turn, and scores its predictions of that fold. This takes
   * one fit for each fold; {@link Posterior#leaveOneOut} is a quicker check.
   *
   * @param x the observed points, with any columns that the model and the folds name
   * @param y one finite value for each point
   * @param folds how to divide the data, such as {@code Folds.blocks(5)}
   * @return the scores of all the observations, in the order given
   * @throws BeltramiException if the data cannot be divided in this way, or if a fit or a
   *     prediction fails. The message then names the fold
   */
  public Scores crossValidate(Points x, double[] y, Folds folds) {
    return crossValidate(Observations.values(x, y), folds);
  }

  /** As {@link #crossValidate(Points, double[], Folds)}, for whole numbers such as counts. */
  public Scores crossValidate(Points x, int[] y, Folds folds) {
    return crossValidate(x, Arrays.stream(y).asDoubleStream().toArray(), folds);
  }

  /** As {@link #crossValidate(Points, double[], Folds)}, for a vector field. */
  public Scores crossValidate(Points x, double[][] vectors, Folds folds) {
    return crossValidate(Observations.vectors(x, vectors), folds);
  }

  /** As {@link #crossValidate(Points, double[], Folds)}, for points that come with their values. */
  public Scores crossValidate(PointData data, Folds folds) {
    return crossValidate(data.points(), data.values(), folds);
  }

  /**
   * As {@link #crossValidate(Points, double[], Folds)}, for observations that may include gradients
   * or have known noise.
   */
  public Scores crossValidate(Observations data, Folds folds) {
    return CrossValidation.run(settings, data, folds);
  }

  /**
   * Reduces a batch of data to sufficient statistics, whose size does not depend on the number of
   * observations. You can {@linkplain SufficientStatistics#merge merge} those of many batches, and
   * fit a model with a Gaussian likelihood to the result.
   *
   * @throws BeltramiException unless the kernel has finitely many features, as one with {@code
   *     levels(…)} has
   */
  public SufficientStatistics summarize(Points x, double[] y) {
    return summarize(Observations.values(x, y));
  }

  /** As {@link #summarize(Points, double[])}, for a vector field. */
  public SufficientStatistics summarize(Points x, double[][] vectors) {
    return summarize(Observations.vectors(x, vectors));
  }

  /**
   * As {@link #summarize(Points, double[])}, for observations that may include gradients or have
   * known noise.
   */
  public SufficientStatistics summarize(Observations data) {
    return new SufficientStatistics(settings, settings.prepare(settings.withNoise(data)));
  }

  @Override
  public SavedForm savedForm() {
    return SavedPrior.write(settings);
  }

  /** Rebuilds a prior from its {@link #savedForm}. To read a file, use {@link #load}. */
  public static Gp fromSavedForm(SavedForm form) {
    return SavedPrior.read(form);
  }

  /**
   * Writes this prior, with all its settings, to a file. Any file of that name is replaced, but
   * only once the new one is complete.
   *
   * @throws BeltramiException if the model has a part that cannot be saved, such as a mean
   *     function, or if the file cannot be written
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
   * @throws BeltramiException if the file holds no prior, or {@linkplain SavedFiles#load cannot be
   *     loaded}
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
