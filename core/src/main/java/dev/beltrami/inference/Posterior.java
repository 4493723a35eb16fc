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
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A Gaussian process given data. Means, variances and samples are of the latent field, without
 * noise. Immutable and thread-safe; {@code toString} summarises the model and its fit.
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
          "A Student-t likelihood needs a scale. Set its square with noise(…), or fit it.");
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

  /** The noise variance, without any jitter. */
  public double noise() {
    return settings.model.noise();
  }

  /** How observations depend on the field. Its fitted parameters are among {@link #parameter}'s. */
  public Likelihood likelihood() {
    return settings.model.likelihood().likelihood();
  }

  /** A parameter of the kernel or of the likelihood, or {@code "noise"} or {@code "mean"}. */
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
   * The standard error of a coefficient or of a learned parameter, in its own unit. A coefficient's
   * is its posterior standard deviation at the fitted parameters. A parameter's comes from the
   * curvature of the evidence, which is computed on first use, and is NaN if the parameter ended at
   * a bound or the data do not determine it.
   *
   * @throws BeltramiException if nothing of this name was estimated
   */
  public double standardError(String name) {
    return estimates.named(name).standardError();
  }

  /** The trend's coefficients and then the learned parameters, with their standard errors. */
  public List<ParameterEstimate> estimates() {
    return estimates.all();
  }

  /**
   * The log marginal likelihood; with inducing points, a lower bound on it. Without hyperpriors. A
   * trend's coefficients are integrated out, as in REML, so compare models with different trends by
   * cross-validation, and not by this.
   */
  public double logEvidence() {
    return solution.logEvidence() + problem.design().logJacobian();
  }

  /**
   * The derivative of {@link #logEvidence} in the logarithm of a parameter, or in the mean or an
   * angle itself.
   */
  public double logEvidenceSlope(String parameter) {
    return solution.derivatives(List.of(settings.model.require(parameter))).gradient[0];
  }

  /** How the fit went. Absent if nothing was fitted. */
  public Optional<FitReport> fitReport() {
    return estimates.report();
  }

  /** What jitter was added, if any. It is posted as a notice only if it changes the answer. */
  public Optional<String> jitter() {
    return solution.jitter().map(Jitter::sentence);
  }

  /**
   * How far nearest neighbours leave this posterior from the exact one, judged by predicting a
   * sample of the observed points from the others. Absent for the other methods.
   */
  public Optional<Approximation> approximation() {
    return solution.approximation(Optional.empty());
  }

  /** The same for predictions at up to 100 of these points, evenly spaced in their order. */
  public Optional<Approximation> approximation(Points z) {
    Probe probe = kernel().probe(z);
    kernel().requireSupport(probe);
    return solution.approximation(Optional.of(probe));
  }

  /** The inducing points, where the fit left them. */
  public Points inducingPoints() {
    return solver.inducingPoints();
  }

  /** Where the field itself was observed. None if only sufficient statistics were kept. */
  public Points observedPoints() {
    return direct().map(block -> block.probe.points()).reduce(none(), Points::concat);
  }

  /** The value at each of the {@link #observedPoints}. */
  public double[] observedValues() {
    return direct().flatMapToDouble(block -> Arrays.stream(block.values)).toArray();
  }

  /**
   * The noise variance of each of the {@link #observedValues}: its own if known, or the model's.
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

  /** This posterior with the methods of a vector field, which its kernel must describe. */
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

  /** The columns that points must carry to be predicted at: the trend's, and the offset. */
  public List<String> requiredColumns() {
    return settings.requiredColumns();
  }

  /**
   * The field by itself, without the trend, the offset and the prior mean. It needs no columns.
   * Data cannot tell a field's level from an intercept, so its variance is that of a prediction at
   * the data's average covariates.
   */
  public ScalarEstimate withoutTrend() {
    return FieldEstimate.of(kernel(), solution);
  }

  /**
   * What {@link #withoutTrend} leaves out of the mean: the trend, the offset and the prior mean.
   */
  public double[] trendAt(Points z) {
    Probe probe = complete(Probe.values(z));
    DMatrixRMaj trend =
        Dense.algebra()
            .multiply(problem.design().at(probe), Matrices.column(solution.coefficients().mean));
    return Columns.plus(settings.priorMean(probe), 1, trend.data);
  }

  /** The mean at each point, with the trend, the offset and the prior's mean included. */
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

  /** The mean of the gradient, a row a point, in the manifold's frames. */
  public double[][] gradientMean(Points z) {
    return Vectors.byPoint(mean(Probe.gradients(z)), z);
  }

  /** The variance of each component of the gradient, a row a point. */
  public double[][] gradientVariance(Points z) {
    return Vectors.byPoint(variance(Probe.gradients(z)), z);
  }

  /**
   * The joint covariance of the gradients: a row and column for each component of each point in
   * turn.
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

  /** The mean of a new observation: a probability for Bernoulli data, and a rate for counts. */
  public double[] observationMean(Points z) {
    return observations(z, Predictive::mean);
  }

  /** The variance of a new observation: that of the field, and the likelihood's own. */
  public double[] observationVariance(Points z) {
    return observations(z, Predictive::variance);
  }

  /**
   * The value that a new observation at each point stays at or below with a probability. The
   * quantiles at 0.025 and 0.975 bound a 95% prediction interval.
   *
   * @throws BeltramiException unless the probability lies between 0 and 1
   */
  public double[] observationQuantile(Points z, double probability) {
    Scores.requireProbability(probability);
    return observations(z, prediction -> prediction.quantile(probability));
  }

  /** The probability that a new observation at each point is greater than a threshold. */
  public double[] probabilityAbove(Points z, double threshold) {
    if (Double.isNaN(threshold)) {
      throw new BeltramiException("The threshold is not a number.");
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

  /** The plain average of the observations' expected values at the points. */
  public Aggregate average(Points z) {
    return average(z, DoubleStream.generate(() -> 1).limit(z.size()).toArray());
  }

  /**
   * The {@link #total} with the weights scaled to sum to 1.
   *
   * @throws BeltramiException unless their sum is positive
   */
  public Aggregate average(Points z, double[] weights) {
    double sum = Numbers.requirePositive(Arrays.stream(weights).sum(), "The sum of the weights");
    return total(z, Arrays.stream(weights).map(weight -> weight / sum).toArray());
  }

  /**
   * The weighted sum of the observations' expected values at the points, with its uncertainty.
   * Where observations are the field plus noise it is normal and exact. Otherwise its mean is
   * exact, and its deviation and quantiles come from 4000 draws with a fixed seed.
   *
   * @param weights one finite number for each point, such as the area that it stands for. Negative
   *     ones give a contrast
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
   * A sample path: a function that can be evaluated anywhere, later. The first of {@link #samples}.
   */
  public Sample sample(long seed) {
    return samples(1, seed).get(0);
  }

  /** Independent sample paths, which are evaluated faster together than one by one. */
  public Samples samples(int count, long seed) {
    kernel().requireSupport(Probe.values(none()));
    return paths(count, seed);
  }

  Samples paths(int count, long seed) {
    Numbers.requirePositive(count, "The number of samples");
    return new Samples(
        this, IntStream.range(0, count).mapToLong(index -> Seeds.derive(seed, index)).toArray());
  }

  /** Scores predictions of observations that were held out. */
  public Scores score(Points z, double[] y) {
    return score(Observations.values(z, y));
  }

  /** The same for points that come with their values. */
  public Scores score(PointData heldOut) {
    return score(heldOut.points(), heldOut.values());
  }

  /** The same for any mixture of observations. */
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
   * Scores the prediction of each observed number from all the others, at the same parameters.
   * Exact with Gaussian noise, and otherwise the usual approximation by cavity distributions.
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
   * The posterior given these observations too, at the same parameters. In weight space the cost
   * does not depend on how many came before, and none of them is kept.
   */
  public Posterior update(Points x, double[] y) {
    return update(Observations.values(x, y));
  }

  /** The same for any mixture of observations. */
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

  /** The inverse of {@link #savedForm}. */
  public static Posterior fromSavedForm(SavedForm form) {
    return SavedPosterior.read(form);
  }

  /**
   * Writes this posterior to a file, with its manifold, its data and its standard errors. It is
   * written in one step, and replaces any file of that name.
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
   * Reads a posterior that was {@linkplain #save saved}, without fitting it again.
   *
   * @throws BeltramiException that says whether the file is cut short, damaged, newer, oversized,
   *     in need of an absent plugin, or of something else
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
    return PosteriorSummary.of(this, solver, settings.model);
  }
}
