package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import dev.beltrami.inference.internal.fit.Fit;
import dev.beltrami.inference.internal.fit.StandardErrors;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.likelihood.Predictive;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Jitter;
import dev.beltrami.inference.internal.model.LatentField;
import dev.beltrami.inference.internal.model.Marginals;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.model.VectorMarginals;
import dev.beltrami.inference.internal.summary.LatentSum;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedFiles;
import dev.beltrami.saving.SavedForm;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A Gaussian process given data, as {@link Gp#fit} and {@link Gp#condition} return it. Print it for
 * a summary of the model and its fit. It is immutable and thread-safe.
 *
 * <pre>{@code
 * Posterior f = Gp.prior(kernel).fit(x, y);
 * double[] mean = f.mean(z), sd = f.standardDeviation(z); // of the field
 * double[] upper = f.observationQuantile(z, 0.975); // of a new observation
 * Scores check = f.leaveOneOut();
 * }</pre>
 *
 * <p>Means, variances and samples describe the latent field, without noise. For counts and labels
 * that is on the scale of the link function. The methods whose names begin with {@code observation}
 * describe a new observation. All predictions treat the fitted parameters as known.
 *
 * <p>The points at which you predict must lie on the kernel's manifold and carry the {@link
 * #requiredColumns}, with no missing value and no category that the data lack. Otherwise you get a
 * {@link BeltramiException}.
 */
public final class Posterior implements ScalarEstimate, Savable {
  final GpSettings settings;

  /** With the trend, and without the known prior mean. */
  final LatentField field;

  private final Solver solver;
  private final Problem problem;
  private final Solution solution;
  private final Fit.@Nullable Fitted fit;
  private final Estimates estimates;

  /** At the parameters as they stand. */
  Posterior(GpSettings settings, Solver solver) {
    this(settings, solver, solve(solver, settings.model), null);
  }

  Posterior(GpSettings settings, Fit.Fitted fit) {
    this(
        settings,
        fit.solver(),
        fit.model(),
        fit.solution(),
        fit,
        new Estimates.FitOutcome(fit.report(), () -> StandardErrors.of(fit)));
  }

  /** With the outcome of an earlier fit, if the parameters are from one. */
  Posterior(
      GpSettings settings,
      Solver solver,
      Solution solution,
      Estimates.@Nullable FitOutcome outcome) {
    this(settings, solver, settings.model, solution, null, outcome);
  }

  private Posterior(
      GpSettings given,
      Solver solver,
      Hyperparameters model,
      Solution solution,
      Fit.@Nullable Fitted fit,
      Estimates.@Nullable FitOutcome outcome) {
    this.solver = solver;
    this.solution = solution;
    this.fit = fit;
    problem = solver.problem();
    settings =
        given.changed(
            copy -> {
              copy.model = model;
              copy.noiseOfEach = null;
              copy.method = solver.carriedOver(copy.method);
            });
    field = solution.field(problem.design());
    estimates = new Estimates(problem.design(), solution, model, outcome);
  }

  private static Solution solve(Solver solver, Hyperparameters model) {
    if (model.likelihood().hasNoise()
        && !model.likelihood().isGaussian()
        && solver.problem().hasSharedNoise()
        && model.noise() == 0) {
      throw new BeltramiException(
          "A Student-t likelihood needs a scale. Set its square with noise(…), or use fit(…) to learn it.");
    }
    return solver.solve(model);
  }

  /** Posts all that the user should know, as one notice. */
  Posterior announce(boolean withModel) {
    List<String> findings = findings(withModel);
    if (!findings.isEmpty()) {
      Notices.post(String.join(" ", findings));
    }
    return this;
  }

  List<String> findings(boolean withModel) {
    List<String> findings = new ArrayList<>(Findings.ofResult(problem, solution, fit));
    findings.addAll(withModel ? Findings.ofModel(kernel(), problem, solution) : List.of());
    return findings;
  }

  /** The kernel, with its fitted parameters. */
  public Kernel kernel() {
    return settings.model.kernel();
  }

  /**
   * The noise variance, in the square of the observations' unit. It does not include any {@link
   * #jitter}.
   */
  public double noise() {
    return settings.model.noise();
  }

  /** The likelihood, with its fitted parameters. */
  public Likelihood likelihood() {
    return settings.model.likelihood().likelihood();
  }

  /**
   * The value of a parameter, in its own unit.
   *
   * @param name a parameter of the kernel or of the likelihood, such as {@code "lengthScale"}, or
   *     {@code "noise"} or {@code "mean"}
   * @throws BeltramiException if there is none of this name. The message lists the names
   */
  public double parameter(String name) {
    return settings.model.get(name);
  }

  /**
   * The posterior mean of a coefficient of the trend, in the field's unit for each unit of its
   * column.
   *
   * @param name {@code "intercept"}, a column's name, or for a category {@code "column=category"}
   * @throws BeltramiException listing the coefficients, if none has this name
   */
  public double coefficient(String name) {
    return estimates.coefficient(name).value();
  }

  /**
   * The standard error of a coefficient or of a learned parameter, in its own unit. For a
   * coefficient it is the posterior standard deviation at the fitted parameters. For a parameter it
   * comes from the curvature of the log evidence, which is computed when it is first needed.
   *
   * @param name as {@link #coefficient} or {@link #parameter} takes it
   * @return NaN if the parameter ended at a bound, or if the data do not determine it
   * @throws BeltramiException if nothing of this name was estimated
   */
  public double standardError(String name) {
    return estimates.named(name).standardError();
  }

  /**
   * Lists the trend's coefficients and then the learned parameters, with their standard errors and
   * 95% intervals.
   */
  public List<ParameterEstimate> estimates() {
    return estimates.all();
  }

  /**
   * The natural logarithm of the marginal likelihood, without any hyperpriors. With inducing points
   * it is a lower bound, and with nearest neighbours or Laplace's method an approximation.
   *
   * <p>A trend's coefficients are integrated out, as in REML, so the value depends on the units of
   * its columns. Use cross-validation to compare models that have different trends.
   */
  public double logEvidence() {
    return solution.logEvidence() + problem.design().logJacobian();
  }

  /**
   * The derivative of {@link #logEvidence} with respect to the logarithm of a parameter. For the
   * mean or an angle, it is with respect to the parameter itself.
   *
   * @throws BeltramiException if there is no parameter of this name
   */
  public double logEvidenceSlope(String parameter) {
    return solution.derivatives(List.of(settings.model.require(parameter))).gradient[0];
  }

  /**
   * Says whether the fit converged, and what it learned. It is empty for a posterior from {@code
   * condition} or {@code update}.
   */
  public Optional<FitReport> fitReport() {
    return estimates.report();
  }

  /**
   * A sentence that says how much variance was added for numerical stability, or empty if none was.
   * It is also posted as a notice if it changes the answer.
   */
  public Optional<String> jitter() {
    return solution.jitter().map(Jitter::sentence);
  }

  /**
   * Estimates how far the method of nearest neighbours is from exact inference, by predicting a
   * sample of the observed points from the others.
   *
   * @return empty for the other methods
   */
  public Optional<Approximation> approximation() {
    return solution.approximation(Optional.empty());
  }

  /**
   * As {@link #approximation()}, for predictions at points of your choice.
   *
   * @param z of which at most 100 are used, evenly spaced in their order
   */
  public Optional<Approximation> approximation(Points z) {
    Probe probe = kernel().probe(z);
    kernel().requireSupport(probe);
    return solution.approximation(Optional.of(probe));
  }

  /**
   * The inducing points, at their final positions if the fit moved them.
   *
   * @throws BeltramiException if the inference method has no inducing points
   */
  public Points inducingPoints() {
    return solver.inducingPoints();
  }

  /**
   * The points at which the field was observed, without those of observed gradients. There are none
   * if the posterior keeps only sufficient statistics.
   */
  public Points observedPoints() {
    return direct().map(block -> block.probe.points()).reduce(none(), Points::concat);
  }

  /** The value at each of the {@link #observedPoints}. */
  public double[] observedValues() {
    return direct().flatMapToDouble(block -> Arrays.stream(block.values)).toArray();
  }

  /**
   * The noise variance of each of the {@link #observedValues}. It is the known variance where you
   * gave one, and otherwise the model's.
   */
  public double[] observedNoise() {
    return direct()
        .flatMapToDouble(
            block ->
                IntStream.range(0, block.values.length)
                    .mapToDouble(row -> block.noise(row, noise())))
        .toArray();
  }

  private Stream<Block> direct() {
    return problem.kept() == null
        ? Stream.empty()
        : problem.data().list().stream()
            .filter(block -> block.probe.operator() != Probe.Operator.GRADIENT);
  }

  private Points none() {
    return kernel().manifold().points(new double[0][]);
  }

  /**
   * Gives this posterior the methods of a vector field.
   *
   * @throws BeltramiException if the kernel is of a scalar field
   */
  public VectorPosterior vectors() {
    kernel().requireSupport(Probe.vectors(none()));
    return new VectorPosterior(this);
  }

  /**
   * Returns the part of a flow on the edges of a graph that is a gradient. It has all the flow's
   * divergence. The three parts sum to the flow, less any constant mean or trend.
   *
   * @throws BeltramiException if the field is not such a flow
   */
  public ScalarEstimate curlFree() {
    return part(Probe.Operator.CURL_FREE);
  }

  /**
   * Returns the part of a flow on edges that runs around triangles. It has all the flow's curl.
   *
   * @throws BeltramiException if the field is not such a flow
   */
  public ScalarEstimate divergenceFree() {
    return part(Probe.Operator.DIVERGENCE_FREE);
  }

  /**
   * Returns the part of a flow on edges that has neither divergence nor curl, and runs around
   * holes.
   *
   * @throws BeltramiException if the field is not such a flow
   */
  public ScalarEstimate harmonic() {
    return part(Probe.Operator.HARMONIC);
  }

  private ScalarEstimate part(Probe.Operator operator) {
    if (kernel().isForVectors()) {
      throw new BeltramiException("The parts of a vector field are vectors. Call vectors() first.");
    }
    kernel().requireSupport(new Probe(none(), operator));
    return new DerivativeEstimate(this, operator);
  }

  /** The names of the columns that the trend and the offset need at any point where you predict. */
  public List<String> requiredColumns() {
    return settings.requiredColumns();
  }

  /**
   * The posterior of the field by itself, without the trend, the offset and the prior mean. You can
   * evaluate it at points that have no columns.
   *
   * <p>The data cannot separate the field's overall level from an intercept, so the variance is
   * that of a prediction at the average covariates of the data.
   */
  public ScalarEstimate withoutTrend() {
    return FieldEstimate.of(kernel(), solution);
  }

  /**
   * The sum of the estimated trend, the offset and the prior mean at each point. Adding the mean of
   * {@link #withoutTrend} gives {@link #mean}.
   */
  public double[] trendAt(Points z) {
    Probe probe = complete(Probe.values(z));
    DMatrixRMaj trend =
        Dense.algebra()
            .multiply(problem.design().at(probe), Matrices.column(solution.coefficients().mean));
    return Columns.plus(settings.priorMean(probe), 1, trend.data);
  }

  /**
   * The posterior mean of the field at each point, including the trend, the offset and the prior
   * mean.
   */
  @Override
  public double[] mean(Points z) {
    return mean(Probe.values(z));
  }

  double[] mean(Probe probe) {
    return Columns.plus(field.mean(complete(probe)), 1, settings.priorMean(probe));
  }

  @Override
  public double[] variance(Points z) {
    return variance(Probe.values(z));
  }

  double[] variance(Probe probe) {
    return field.variance(complete(probe));
  }

  DMatrixRMaj covariance(Probe probe) {
    return field.covariance(complete(probe));
  }

  List<DMatrixRMaj> blocks(Probe probe) {
    return field.blocks(complete(probe));
  }

  @Override
  public DMatrixRMaj covariance(Points z) {
    return covariance(Probe.values(z));
  }

  /**
   * The posterior mean of the field's gradient, in the field's unit for each unit of distance.
   *
   * @return a row for each point, with the components in the manifold's frame. On the globe they
   *     are east and north
   * @throws BeltramiException if the field is too rough to have a gradient, or if the model has an
   *     offset or a trend with columns
   */
  public double[][] gradientMean(Points z) {
    return Vectors.byPoint(mean(Probe.gradients(z)), z);
  }

  /**
   * The posterior variance of each component of the gradient, laid out as in {@link #gradientMean}.
   */
  public double[][] gradientVariance(Points z) {
    return Vectors.byPoint(variance(Probe.gradients(z)), z);
  }

  /**
   * The joint posterior covariance of the {@linkplain #gradientMean gradients}.
   *
   * @return a matrix whose row and column {@code i * d + c} belong to component c at point i, on a
   *     manifold of dimension d
   */
  public DMatrixRMaj gradientCovariance(Points z) {
    return covariance(Probe.gradients(z));
  }

  /** Checks that the model can predict at the probe, and adds the covariates that it computes. */
  Probe complete(Probe probe) {
    kernel().requireSupport(probe);
    Probe complete = settings.trend.complete(probe);
    problem.design().requireKnownLevels(complete.points());
    return complete;
  }

  /**
   * The mean of a new observation at each point, in the observations' unit. It is a probability for
   * Bernoulli data, and an expected count for counts.
   */
  public double[] observationMean(Points z) {
    return observations(z, Predictive::mean);
  }

  /**
   * The variance of a new observation at each point. It includes both the uncertainty of the field
   * and the scatter of the likelihood, such as noise.
   */
  public double[] observationVariance(Points z) {
    return observations(z, Predictive::variance);
  }

  /**
   * A quantile of a new observation at each point. Those at 0.025 and 0.975 are the ends of a 95%
   * prediction interval.
   *
   * @param probability strictly between 0 and 1
   * @return for each point, the least y such that P(Y ≤ y) is at least the probability
   * @throws BeltramiException if the probability is out of range
   */
  public double[] observationQuantile(Points z, double probability) {
    Scores.requireProbability(probability);
    return observations(z, prediction -> prediction.quantile(probability));
  }

  /**
   * The probability that a new observation at each point is greater than a threshold.
   *
   * @param threshold in the observations' unit
   * @throws BeltramiException if the threshold is NaN
   */
  public double[] probabilityAbove(Points z, double threshold) {
    if (Double.isNaN(threshold)) {
      throw new BeltramiException(
          "The threshold is NaN. Give a number in the unit of the observations.");
    }
    return observations(z, prediction -> prediction.above(threshold));
  }

  private double[] observations(Points z, ToDoubleFunction<Predictive> summary) {
    double[] means = mean(z);
    double[] variances = variance(z);
    IntFunction<Conditional> laws = laws(z);
    Work.forRanges(
        means.length,
        256,
        (from, to) ->
            IntStream.range(from, to)
                .forEach(
                    point ->
                        means[point] =
                            summary.applyAsDouble(
                                laws.apply(point).predictive(means[point], variances[point]))));
    return means;
  }

  private IntFunction<Conditional> laws(Points z) {
    return settings.model.likelihood().at(z, point -> noise());
  }

  /** The posterior of the average over the points, with equal weights. See {@link #total}. */
  public Aggregate average(Points z) {
    return average(z, Columns.filled(z.size(), 1));
  }

  /**
   * The posterior of a weighted average. It is the {@link #total} with the weights scaled to sum to
   * 1.
   *
   * @param weights one finite number for each point, such as the area that it stands for
   * @throws BeltramiException unless there is a weight for each point, and their sum is positive
   */
  public Aggregate average(Points z, double[] weights) {
    double sum = Numbers.requirePositive(Arrays.stream(weights).sum(), "The sum of the weights");
    return total(z, Arrays.stream(weights).map(weight -> weight / sum).toArray());
  }

  /**
   * The posterior of a weighted sum of the expected observations at the points. It allows for the
   * correlation between the points, and does not include the noise of new observations.
   *
   * <p>With Gaussian or Student-t noise the result is a normal distribution. With other likelihoods
   * its mean is exact, and its standard deviation and quantiles come from 4000 draws with a fixed
   * seed.
   *
   * @param weights one finite number for each point, such as the area that it stands for. Weights
   *     of 1 and −1 give a difference
   * @throws BeltramiException unless there is at least one point, and a finite weight for each
   */
  public Aggregate total(Points z, double[] weights) {
    if (weights.length != z.size()
        || z.size() == 0
        || !Arrays.stream(weights).allMatch(Double::isFinite)) {
      throw new BeltramiException(
          "A total needs at least one point, and a finite weight for each. There are %d points and %d finite weights."
              .formatted(z.size(), Arrays.stream(weights).filter(Double::isFinite).count()));
    }
    Probe probe = complete(Probe.values(z));
    return settings.model.likelihood().hasNoise()
        ? Aggregate.normal(Matrices.dot(weights, mean(z)), field.varianceOfSum(probe, weights))
        : Aggregate.ofDraws(
            Matrices.dot(weights, observationMean(z)),
            new LatentSum(field, probe, mean(z), weights, laws(z)).draws());
  }

  /**
   * Draws a random function from the posterior, which you can evaluate at any points.
   *
   * @param seed the same seed gives the same function
   * @throws BeltramiException if the field is a vector field, for which use {@link #vectors}
   */
  public Sample sample(long seed) {
    return samples(1, seed).get(0);
  }

  /**
   * Draws several independent functions from the posterior. They are faster to evaluate together
   * than one by one. The first is {@link #sample}'s.
   *
   * @throws BeltramiException unless the count is positive and the field is scalar
   */
  public Samples samples(int count, long seed) {
    kernel().requireSupport(Probe.values(none()));
    return paths(count, seed);
  }

  Samples paths(int count, long seed) {
    Numbers.requirePositive(count, "The number of samples");
    return new Samples(
        this, IntStream.range(0, count).mapToLong(index -> Seeds.derive(seed, index)).toArray());
  }

  /**
   * Scores the predictions of observations that the model has not seen.
   *
   * @param z the held-out points
   * @param y one finite value for each point
   * @throws BeltramiException if there are no values or not one for each point, or if one is
   *     missing or impossible under the likelihood
   */
  public Scores score(Points z, double[] y) {
    return score(Observations.values(z, y));
  }

  /** As {@link #score(Points, double[])}, for whole numbers such as counts. */
  public Scores score(Points z, int[] y) {
    return score(z, Arrays.stream(y).asDoubleStream().toArray());
  }

  /** As {@link #score(Points, double[])}, for points that come with their values. */
  public Scores score(PointData heldOut) {
    return score(heldOut.points(), heldOut.values());
  }

  /**
   * As {@link #score(Points, double[])}, for observations that may include gradients or have known
   * noise.
   */
  public Scores score(Observations heldOut) {
    ObservedData data = settings.prepare(heldOut.blocks);
    List<Probe> probes = data.probes();
    if (kernel().isForVectors()) {
      VectorMarginals marginals = new VectorMarginals();
      for (Probe probe : probes) {
        double[] means = mean(probe);
        List<DMatrixRMaj> blocks = blocks(probe);
        for (int point = 0; point < blocks.size(); point++) {
          marginals.add(
              VectorMarginals.vector(means, point, probe.width()),
              SimpleMatrix.wrap(blocks.get(point)));
        }
      }
      return Scores.ofVectors(settings.model, data, marginals);
    }
    return Scores.ofNumbers(
        settings.model,
        data,
        probes.stream().map(this::mean).flatMapToDouble(Arrays::stream).toArray(),
        probes.stream().map(this::variance).flatMapToDouble(Arrays::stream).toArray());
  }

  /**
   * Scores the prediction of each observation from all the others, without fitting the parameters
   * again. This is exact with Gaussian noise, and is otherwise approximated by cavity
   * distributions.
   *
   * @throws BeltramiException if the posterior keeps only sufficient statistics, or if one
   *     observation alone determines a coefficient of the trend
   */
  public Scores leaveOneOut() {
    ObservedData data = problem.data();
    if (kernel().isForVectors()) {
      return Scores.ofVectors(settings.model, data, solution.leaveVectorsOut());
    }
    problem.design().requireReplicated(data);
    Marginals marginals = solution.leaveOneOut();
    return Scores.ofNumbers(settings.model, data, marginals.means, marginals.variances);
  }

  /**
   * Adds observations, and keeps the parameters as they are. In weight space the cost does not
   * depend on how many came before, and the result keeps only sufficient statistics.
   *
   * @param x the new points
   * @param y one finite value for each of them
   * @return the posterior given both the old and the new data
   * @throws BeltramiException in the same cases as {@link Gp#condition(Points, double[])}
   */
  public Posterior update(Points x, double[] y) {
    return update(Observations.values(x, y));
  }

  /**
   * As {@link #update(Points, double[])}, for observations that may include gradients or have known
   * noise.
   */
  public Posterior update(Observations more) {
    ObservedData prepared = settings.prepare(more.blocks);
    Solver both =
        solver
            .plus(settings.problem(prepared))
            .orElseGet(() -> settings.solver(problem.data().and(prepared)));
    return new Posterior(settings, both).announce(false);
  }

  @Override
  public SavedForm savedForm() {
    return SavedPosterior.write(settings, solver, solution, estimates);
  }

  /** Rebuilds a posterior from its {@link #savedForm}. To read a file, use {@link #load}. */
  public static Posterior fromSavedForm(SavedForm form) {
    return SavedPosterior.read(form);
  }

  /**
   * Writes this posterior to a file, with its manifold, its observations and its standard errors.
   * Any file of that name is replaced, but only once the new one is complete.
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
   * Reads a posterior that was {@linkplain #save saved}, without fitting it again.
   *
   * @throws BeltramiException if the file holds no posterior, or {@linkplain SavedFiles#load cannot
   *     be loaded}
   */
  public static Posterior load(Path file) {
    return SavedFiles.load(file, Posterior.class);
  }

  /** As {@link #load(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static Posterior load(String file) {
    return load(InputFiles.path(file));
  }

  @Override
  public String toString() {
    return new PosteriorSummary(this, solver, settings.model).text();
  }
}
