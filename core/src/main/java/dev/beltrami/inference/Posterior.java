package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A Gaussian process given data. Means, variances and samples are of the latent field, without
 * noise. Immutable and thread-safe; {@code toString} summarises the model and its fit.
 */
public final class Posterior implements ScalarEstimate {
  private final Problem problem;
  private final Settings settings;
  private final Solution solution;
  private final Field field;
  private final @Nullable FitReport report;

  Posterior(Problem problem, Model model, Solution solution, @Nullable FitReport report) {
    this.problem = problem;
    this.solution = solution;
    this.report = report;
    settings =
        problem.settings.changed(
            copy -> {
              copy.model = model;
              copy.noiseOfEach = null;
            });
    field = solution.field();
    solution.jitter().ifPresent(Notices::post);
  }

  static Posterior of(Problem problem) {
    if (problem.size() > 0
        && !problem.settings.likelihood.isGaussian()
        && problem.settings.likelihood.hasNoise()
        && problem.hasSharedNoise()
        && problem.settings.model.noise() == 0) {
      throw new BeltramiException(
          "A Student-t likelihood needs a scale. Set its square with noise(…), or fit it.");
    }
    Solution solution = problem.solver(false).apply(problem.settings.model);
    if (!solution.converged()) {
      Notices.post("The variational posterior did not converge. It is the best that was found.");
    }
    return new Posterior(problem, problem.settings.model, solution, null);
  }

  /** The kernel, with its fitted parameters. */
  public Kernel kernel() {
    return settings.model.kernel();
  }

  /** The noise variance, without any jitter. */
  public double noise() {
    return settings.model.noise();
  }

  /** A parameter of the kernel, or {@code "noise"} or {@code "mean"}. */
  public double parameter(String name) {
    return settings.model.get(name);
  }

  /**
   * The log marginal likelihood; with inducing points, a lower bound on it. Without hyperpriors.
   */
  public double logEvidence() {
    return solution.logEvidence();
  }

  /**
   * The derivative of {@link #logEvidence} in the logarithm of a parameter, or in the mean itself.
   */
  public double logEvidenceSlope(String parameter) {
    return solution.slopes(List.of(settings.model.require(parameter)))[0];
  }

  /** How the fit went. Absent if nothing was fitted. */
  public Optional<FitReport> fitReport() {
    return Optional.ofNullable(report);
  }

  /** What jitter was added, if any. The same sentence was posted as a notice. */
  public Optional<String> jitter() {
    return solution.jitter();
  }

  /** The inducing points, where the fit left them. */
  public Points inducingPoints() {
    return problem.method.inducing().points();
  }

  /** Where the field itself was observed. None if only sufficient statistics were kept. */
  public Points observedPoints() {
    return direct().map(block -> block.probe.points()).reduce(none(), Points::concat);
  }

  /** The value at each of the {@link #observedPoints}. */
  public double[] observedValues() {
    return direct().flatMapToDouble(block -> Arrays.stream(block.values)).toArray();
  }

  private Stream<Observations.Block> direct() {
    return problem.data == null
        ? Stream.empty()
        : problem.data.blocks().stream()
            .filter(block -> block.probe.operator() != Probe.Operator.GRADIENT);
  }

  private Points none() {
    return kernel().manifold().points(new double[0][]);
  }

  /** This posterior with the methods of a vector field, which its kernel must describe. */
  public VectorPosterior vectors() {
    supported(Probe.vectors(none()));
    return new VectorPosterior(this);
  }

  /** The mean at each point, with the prior's mean included. */
  @Override
  public double[] mean(Points z) {
    return mean(Probe.values(z));
  }

  double[] mean(Probe probe) {
    double[] mean = field.mean(supported(probe));
    double[] prior = settings.priorMean(probe);
    Arrays.setAll(mean, row -> mean[row] + prior[row]);
    return mean;
  }

  @Override
  public double[] variance(Points z) {
    return variance(Probe.values(z));
  }

  double[] variance(Probe probe) {
    return field.variance(supported(probe));
  }

  DMatrixRMaj covariance(Probe probe) {
    return field.covariance(supported(probe));
  }

  List<DMatrixRMaj> blocks(Probe probe) {
    return field.blocks(supported(probe));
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

  private Probe supported(Probe probe) {
    kernel().requireSupport(probe);
    return probe;
  }

  /** The mean of a new observation: a probability for Bernoulli data, and a rate for Poisson. */
  public double[] observationMean(Points z) {
    double[] means = mean(z);
    double[] variances = variance(z);
    Work.forRanges(
        means.length,
        256,
        (from, to) ->
            IntStream.range(from, to)
                .forEach(
                    point ->
                        means[point] = settings.likelihood.mean(means[point], variances[point])));
    return means;
  }

  /**
   * A sample path: a function that can be evaluated anywhere, later. The first of {@link #samples}.
   */
  public Sample sample(long seed) {
    return samples(1, seed).get(0);
  }

  /** Independent sample paths, which are evaluated faster together than one by one. */
  public Samples samples(int count, long seed) {
    supported(Probe.values(none()));
    return paths(count, seed);
  }

  Samples paths(int count, long seed) {
    Numbers.requirePositive(count, "The number of samples");
    return new Samples(
        settings,
        field,
        IntStream.range(0, count).mapToLong(index -> Seeds.derive(seed, index)).toArray());
  }

  /** Scores predictions of observations that were held out. */
  public Scores score(Points z, double[] y) {
    return score(Observations.values(z, y));
  }

  /** The same for any mixture of observations. */
  public Scores score(Observations heldOut) {
    List<Probe> probes = settings.check(heldOut).probes();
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
      return scores(heldOut, marginals);
    }
    return scores(
        heldOut,
        probes.stream().map(this::mean).flatMapToDouble(Arrays::stream).toArray(),
        probes.stream().map(field::variance).flatMapToDouble(Arrays::stream).toArray());
  }

  /**
   * Scores the prediction of each observed number from all the others, at the same parameters.
   * Exact with Gaussian noise, and otherwise the usual approximation by cavity distributions.
   */
  public Scores leaveOneOut() {
    if (kernel().isForVectors()) {
      return scores(problem.observations(), solution.leaveVectorsOut(problem.observations()));
    }
    Marginals marginals = solution.leaveOneOut(problem.observations());
    return scores(problem.observations(), marginals.means, marginals.variances);
  }

  private Scores scores(Observations data, VectorMarginals marginals) {
    return Scores.ofVectors(
        settings.likelihood,
        data.byRow(block -> row -> block.values[row]),
        marginals,
        data.byRow(block -> row -> block.noise(row, noise())));
  }

  private Scores scores(Observations data, double[] means, double[] variances) {
    return Scores.ofNumbers(
        settings.likelihood,
        data.byRow(block -> row -> block.values[row]),
        means,
        variances,
        data.byRow(block -> row -> block.noise(row, noise())));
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
    Observations prepared = settings.prepare(more);
    if (problem.statistics != null) {
      return of(
          Problem.of(settings, problem.statistics.merge(Problem.summarize(settings, prepared))));
    }
    Settings same =
        settings.inference.hasInducing()
            ? settings.changed(copy -> copy.inference = problem.method)
            : settings;
    return of(Problem.of(same, problem.observations().and(prepared)));
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>();
    lines.add("Posterior on " + kernel().manifold() + " from " + problem.size() + " observations");
    lines.add(
        line(
            "inference",
            problem.method
                + (settings.likelihood.isGaussian()
                    ? ""
                    : "; " + settings.likelihood + " likelihood")));
    for (String name : settings.model.names()) {
      boolean learned = report != null && report.learned().contains(name);
      boolean unused =
          name.equals(Model.NOISE)
              ? !settings.likelihood.hasNoise()
              : name.equals(Model.MEAN) && !learned && parameter(name) == 0;
      String note =
          report == null
              ? ""
              : report.atBound().contains(name) ? " (at a bound)" : learned ? "" : " (fixed)";
      if (name.equals(Model.NOISE) && !unused && problem.size() > 0 && !problem.hasSharedNoise()) {
        lines.add(line(name, "known for each observation"));
      } else if (!unused) {
        lines.add(line(name, Numbers.brief(parameter(name)) + note));
      }
    }
    lines.add(
        line(
            problem.method.hasInducing() ? "evidence bound" : "log evidence",
            Numbers.brief(logEvidence())));
    fitReport().ifPresent(fit -> lines.add(line("fit", fit.toString())));
    double dropped = kernel().droppedVariance();
    if (dropped > 0) {
      lines.add(
          line(
              "truncation",
              String.format(Locale.ROOT, "drops %.2g%% of the variance", 100 * dropped)));
    }
    jitter().ifPresent(sentence -> lines.add("  " + sentence));
    return String.join("\n", lines);
  }

  private static String line(String label, String text) {
    return String.format(Locale.ROOT, "  %-15s %s", label, text);
  }
}
