package dev.beltrami.inference.internal.contributed;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Progress;
import dev.beltrami.Work;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Features;
import dev.beltrami.inference.internal.lazy.Memoized;
import dev.beltrami.inference.internal.method.FixedProblem;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Coefficients;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Jitter;
import dev.beltrami.inference.internal.model.LatentField;
import dev.beltrami.inference.internal.model.Marginals;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.model.Stacks;
import dev.beltrami.inference.internal.model.VectorMarginals;
import dev.beltrami.inference.internal.optimize.Derivatives;
import dev.beltrami.inference.spi.LatentPosterior;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.saving.SavedForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;

/** All that a posterior needs, from a method that gives an evidence, a mean and a covariance. */
final class ContributedSolution implements Solution {
  /** The step of central differences: in a logarithm, or relative to a typical mean or angle. */
  private static final double STEP = 1e-3;

  private static final double RADIAN = 180 / Math.PI;

  private final ContributedMethod method;
  private final Problem problem;
  private final Hyperparameters model;
  private final DMatrixRMaj design;

  /** The prior mean of each row where the trend's coefficients are zero. */
  private final double[] centred;

  private final Function<double[], LatentPosterior> byPriorMean;
  private final TrendIntegral trend;

  /** With the trend's coefficients at their mode. */
  private final LatentPosterior posterior;

  private final double logEvidence;
  private final Supplier<Features> absorbed = new Memoized<>(this::absorbedFunctions);

  /** The search for the trend's coefficients starts from those at nearby parameters, if given. */
  ContributedSolution(
      ContributedMethod method,
      Problem problem,
      Hyperparameters model,
      Optional<TrendIntegral> nearby) {
    this.method = method;
    this.problem = problem;
    this.model = model;
    ObservedData data = problem.data();
    design = Stacks.of(data.probes(), problem.design().size(), problem.design()::at);
    double centre = problem.centre(model);
    centred = data.byRow(block -> row -> block.mean(row, centre));
    byPriorMean = method.published().forPriorMeans(new FixedProblem(model, data, centred));
    trend =
        nearby
            .orElseGet(this::trendStart)
            .refined(beta -> evidenceOf(given(beta)), model.likelihood().isGaussian());
    posterior = given(trend.mode);
    logEvidence = evidenceOf(posterior) + trend.logVolume();
  }

  /** Long differences lose the fewest digits, but only a quadratic allows very long ones. */
  private TrendIntegral trendStart() {
    double variance = model.likelihood().sharesUnit() ? problem.meanSquare() : 1;
    if (design.numCols > 0 && model.likelihood().isGaussian()) {
      variance += model.noise() + problem.scale().averageVariance(model.kernel());
    }
    return TrendIntegral.start(design.numCols, Math.sqrt(variance));
  }

  private double[] priorMean(double[] beta) {
    return Columns.plus(centred, 1, Dense.algebra().multiply(design, Matrices.column(beta)).data);
  }

  private LatentPosterior given(double[] beta) {
    Work.checkInterrupt();
    return byPriorMean.apply(priorMean(beta));
  }

  private double evidenceOf(LatentPosterior result) {
    double evidence = result.logEvidence();
    if (!Double.isFinite(evidence)) {
      throw new BeltramiException(
          "The inference method \"%s\" gave a log evidence of %s, for the kernel %s and a noise variance of %s. Try more noise, or another method."
              .formatted(method, evidence, model.kernel(), Numbers.brief(model.noise())));
    }
    return evidence;
  }

  @Override
  public double logEvidence() {
    return logEvidence;
  }

  @Override
  public Derivatives derivatives(List<String> parameters) {
    return new Derivatives(
        parameters.stream().mapToDouble(this::derivative).toArray(), Optional.empty());
  }

  private double derivative(String name) {
    return design.numCols > 0 || name.equals(Hyperparameters.MEAN)
        ? difference(name)
        : posterior.logEvidenceDerivative(name).orElseGet(() -> difference(name));
  }

  private double difference(String name) {
    double value = model.get(name);
    boolean isMean = name.equals(Hyperparameters.MEAN);
    if (isMean || model.isOfKind(name, Parameter.Kind.ANGLE)) {
      double step = STEP * (isMean ? Math.sqrt(problem.meanSquare()) : RADIAN);
      return difference(name, value - step, value + step, 2 * step);
    }
    double low = value * Math.exp(-STEP);
    double high = value * Math.exp(STEP);
    if (!name.equals(Hyperparameters.NOISE)) {
      low = Math.max(low, Math.min(value, model.parameter(name).lower()));
      high = Math.min(high, Math.max(value, model.parameter(name).upper()));
    }
    return low < high ? difference(name, low, high, Math.log(high / low)) : 0;
  }

  /** It is one-sided at the edge of what the method can solve, where a fit may well end. */
  private double difference(String name, double low, double high, double distance) {
    double above;
    try {
      above = evidenceAt(name, high);
    } catch (BeltramiException unusable) {
      return 2 * (logEvidence - evidenceAt(name, low)) / distance;
    }
    try {
      return (above - evidenceAt(name, low)) / distance;
    } catch (BeltramiException unusable) {
      return 2 * (above - logEvidence) / distance;
    }
  }

  private double evidenceAt(String name, double value) {
    return new ContributedSolution(method, problem, model.with(name, value), Optional.of(trend))
        .logEvidence;
  }

  @Override
  public LatentField conditionalField() {
    return fieldOf(posterior);
  }

  private ContributedField fieldOf(LatentPosterior result) {
    return new ContributedField(
        method, new FixedProblem(model, problem.data(), priorMean(trend.mode)), result);
  }

  @Override
  public Coefficients coefficients() {
    return new Coefficients(
        trend.mode, problem.centre(model) - model.mean(), trend.lower, absorbed.get());
  }

  /** The functions that the field absorbs are minus the derivatives of its mean in β. */
  private Features absorbedFunctions() {
    if (design.numCols == 0) {
      return Features.none();
    }
    List<Features> means = new ArrayList<>(List.of(fieldOf(posterior).meanFunction()));
    DMatrixRMaj differences = Matrices.zeros(design.numCols + 1, design.numCols);
    for (int index = 0; index < design.numCols; index++) {
      double increment = trend.increment(index);
      double[] beta = trend.mode.clone();
      beta[index] += increment;
      means.add(fieldOf(given(beta)).meanFunction());
      differences.set(0, index, 1 / increment);
      differences.set(index + 1, index, -1 / increment);
    }
    return Features.concat(means).combine(differences);
  }

  @Override
  public Marginals leaveOneOut() {
    if (problem.data().rows() > problem.data().size()) {
      throw new BeltramiException(
          "The inference method \"%s\" cannot leave out one component of a gradient. Use crossValidate, which leaves out whole points."
              .formatted(method));
    }
    VectorMarginals points = leaveVectorsOut();
    Marginals marginals = new Marginals(points.means.size());
    Arrays.setAll(marginals.means, row -> points.means.get(row).get(0));
    Arrays.setAll(marginals.variances, row -> points.covariances.get(row).get(0));
    return marginals;
  }

  /** No shortcut holds for every approximation, so this conditions once for each point. */
  @Override
  public VectorMarginals leaveVectorsOut() {
    int size = problem.data().size();
    VectorMarginals marginals = new VectorMarginals();
    try (Progress progress = Progress.start("Leaving one out", size)) {
      for (int point = 0; point < size; point++) {
        int own = point;
        Problem rest =
            problem.part(IntStream.range(0, size).filter(other -> other != own).toArray());
        LatentField field = method.prepare(rest).solve(model).field(rest.design());
        Block left = problem.data().select(new int[] {own}).list().get(0);
        double[] mean = field.mean(left.probe);
        Arrays.setAll(mean, row -> mean[row] + left.mean(row, model.mean()));
        marginals.add(new SimpleMatrix(mean), SimpleMatrix.wrap(field.covariance(left.probe)));
        progress.advance(1);
      }
    }
    return marginals;
  }

  @Override
  public Optional<Jitter> jitter() {
    return Optional.empty();
  }

  @Override
  public SavedForm state() {
    return SavedForm.of("state");
  }

  @Override
  public boolean converged() {
    return trend.converged;
  }

  @Override
  public Optional<String> notice() {
    return posterior.notice();
  }
}
