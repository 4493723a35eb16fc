package dev.beltrami.testkit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import dev.beltrami.inference.FitReport;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Observations;
import dev.beltrami.inference.Posterior;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

/**
 * The tests that every inference method must pass. Extend this class, and override {@link
 * #inference} and {@link #kernel}.
 *
 * <p>The tests compare the method with textbook formulas on 24 observed points. Give an approximate
 * method settings under which it is exact on so few points, such as 24 neighbours, or else override
 * {@link #tolerance}.
 */
public abstract class InferenceContract {
  private static final int OBSERVED = 24;
  private static final int NEW = 5;

  /** The method to test. For a method of your own, return {@code Inference.of(method)}. */
  protected abstract Inference inference();

  /** A kernel of a scalar field that the method accepts, with a learned variance parameter. */
  protected abstract Kernel kernel();

  /**
   * The error that is allowed, 1e-6 by default. It is relative to the prior standard deviation for
   * means, to the prior variance for covariances, and to the number of points for the log evidence.
   */
  protected double tolerance() {
    return 1e-6;
  }

  /** Where the tests observe the field. A method with inducing points can put them there. */
  protected final Points observedPoints() {
    return kernel().manifold().randomPoints(OBSERVED, 1);
  }

  private Points newPoints() {
    return kernel().manifold().randomPoints(NEW, 2);
  }

  private double priorVariance(Kernel kernel) {
    return Arrays.stream(kernel.diagonal(Probe.values(observedPoints()))).average().orElseThrow();
  }

  private double noise(Kernel kernel) {
    return priorVariance(kernel) / 10;
  }

  private static double[] repeated(double value, int count) {
    return DoubleStream.generate(() -> value).limit(count).toArray();
  }

  private double[] noiseOfEach(Kernel kernel) {
    return repeated(noise(kernel), OBSERVED);
  }

  /** Noisy values of one sample of the prior. */
  private double[] values(Kernel kernel) {
    double[] field = Gp.prior(kernel).sample(3).at(observedPoints());
    Random random = new Random(4);
    double deviation = Math.sqrt(noise(kernel));
    return Arrays.stream(field).map(value -> value + deviation * random.nextGaussian()).toArray();
  }

  private Gp model(Kernel kernel) {
    return Gp.prior(kernel).noise(noise(kernel)).inference(inference());
  }

  private Posterior conditioned(Kernel kernel) {
    return model(kernel).condition(observedPoints(), values(kernel));
  }

  private TextbookPosterior textbook(Kernel kernel, double[] values, double[] noise) {
    return new TextbookPosterior(kernel, List.of(Probe.values(observedPoints())), values, noise);
  }

  private TextbookPosterior textbook(Kernel kernel) {
    return textbook(kernel, values(kernel), noiseOfEach(kernel));
  }

  private void compare(Posterior posterior, TextbookPosterior truth, String lesson) {
    Probe z = Probe.values(newPoints());
    compare(
        posterior, newPoints(), truth.logEvidence(), truth.mean(z), truth.covariance(z), lesson);
  }

  private void compare(
      Posterior posterior,
      Points z,
      double logEvidence,
      SimpleMatrix mean,
      SimpleMatrix covariance,
      String lesson) {
    double variance = priorVariance(posterior.kernel());
    close(posterior.mean(z), mean, tolerance() * Math.sqrt(variance), "the mean", lesson);
    Checks.close(
        posterior.covariance(z),
        covariance.getDDRM(),
        tolerance() * variance,
        "the covariance",
        lesson);
    close(posterior.variance(z), covariance.diag(), tolerance() * variance, "the variance", lesson);
    Checks.close(
        posterior.logEvidence(), logEvidence, tolerance() * OBSERVED, "The log evidence", lesson);
  }

  private static void close(
      double[] actual, SimpleMatrix expected, double tolerance, String what, String lesson) {
    Checks.close(Matrices.column(actual), expected.getDDRM(), tolerance, what, lesson);
  }

  /** The evidence, mean, covariance and variance with Gaussian noise are the textbook's. */
  @Test
  public void agreesWithExactInference() {
    compare(
        conditioned(kernel()),
        textbook(kernel()),
        "The covariance is of the field, without the noise, and the log evidence includes every constant, such as −(n/2) log 2π.");
  }

  /** Each observation may have a noise variance of its own. */
  @Test
  public void usesTheNoiseOfEachObservation() {
    double[] noise = noiseOfEach(kernel());
    Arrays.setAll(noise, row -> noise[row] * (0.2 + row % 4));
    double[] y = values(kernel());
    compare(
        model(kernel()).noise(noise).condition(observedPoints(), y),
        textbook(kernel(), y, noise),
        "The rows of problem.noise() may differ.");
  }

  /** Adding an offset to both the data and the prior mean changes nothing. */
  @Test
  public void usesThePriorMean() {
    double[] y = values(kernel());
    double[] offsets = covariate(OBSERVED, Math.sqrt(priorVariance(kernel())));
    Arrays.setAll(y, row -> y[row] + offsets[row]);
    Probe z = Probe.values(newPoints());
    TextbookPosterior truth = textbook(kernel());
    compare(
        model(kernel()).offset("offset").condition(observedPoints().with("offset", offsets), y),
        z.points().with("offset", new double[NEW]),
        truth.logEvidence(),
        truth.mean(z),
        truth.covariance(z),
        "Subtract problem.priorMean() from the values, and leave it out of the posterior mean.");
  }

  private static double[] covariate(int count, double size) {
    return IntStream.range(0, count).mapToDouble(row -> size * (2 + Math.sin(row))).toArray();
  }

  /** With a trend, the posterior is universal kriging's and the evidence is REML's. */
  @Test
  public void estimatesATrend() {
    double[] atData = covariate(OBSERVED, 1);
    double[] atNew = covariate(NEW, 1.5);
    TextbookPosterior.Trended truth =
        textbook(kernel())
            .withTrend(
                SimpleMatrix.ones(OBSERVED, 1).concatColumns(new SimpleMatrix(atData)),
                Probe.values(newPoints()),
                SimpleMatrix.ones(NEW, 1).concatColumns(new SimpleMatrix(atNew)));
    compare(
        model(kernel()).trend("c").condition(observedPoints().with("c", atData), values(kernel())),
        newPoints().with("c", atNew),
        truth.logEvidence(),
        truth.mean(),
        truth.covariance(),
        "A trend comes from conditioning with several prior means. If you override forPriorMeans, each result must use its own.");
  }

  /** The data may be a million times larger or smaller. */
  @Test
  public void worksInAnyUnit() {
    for (double unit : new double[] {1e-6, 1e6}) {
      Kernel scaled = kernel();
      for (Parameter parameter : scaled.parameters()) {
        if (parameter.kind() == Parameter.Kind.VARIANCE && parameter.learned()) {
          scaled = scaled.with(parameter.name(), parameter.value() * unit * unit);
        }
      }
      compare(
          conditioned(scaled),
          textbook(scaled),
          "The data were multiplied by %s. Make every jitter and tolerance relative to the size of the data."
              .formatted(unit));
    }
  }

  /** Data may come in several batches, and so may the points to predict at. */
  @Test
  public void doesNotDependOnBatches() {
    Points x = observedPoints();
    double[] y = values(kernel());
    int cut = OBSERVED / 3;
    Posterior posterior =
        model(kernel())
            .condition(x.range(0, cut), Arrays.copyOf(y, cut))
            .update(x.range(cut, OBSERVED), Arrays.copyOfRange(y, cut, OBSERVED));
    TextbookPosterior truth = textbook(kernel());
    compare(posterior, truth, "The data came in two batches. Use all of problem.probes().");
    for (int point = 0; point < NEW; point++) {
      Probe one = Probe.values(newPoints().range(point, point + 1));
      compare(
          posterior,
          one.points(),
          truth.logEvidence(),
          truth.mean(one),
          truth.covariance(one),
          "A prediction must not depend on the other points of its probe, or on earlier calls.");
    }
  }

  /** The derivatives of the log evidence are those of the textbook's. */
  @Test
  public void hasTheDerivativesOfTheEvidence() {
    Kernel kernel = kernel();
    Posterior posterior = conditioned(kernel);
    for (String name : learned(kernel)) {
      Checks.close(
          posterior.logEvidenceSlope(name),
          exactDerivative(kernel, noise(kernel), name),
          Math.max(1e-5, tolerance()) * OBSERVED,
          "The derivative of the log evidence in " + name,
          "It is taken in the parameter's logarithm. If you leave it to finite differences, the evidence must be smooth and accurate to about 1e-8.");
    }
  }

  private static List<String> learned(Kernel kernel) {
    return Stream.concat(
            kernel.parameters().stream()
                .filter(
                    parameter -> parameter.learned() && parameter.kind() != Parameter.Kind.ANGLE)
                .map(Parameter::name),
            Stream.of("noise"))
        .toList();
  }

  private double exactDerivative(Kernel kernel, double noise, String name) {
    double[] y = values(kernel());
    boolean isNoise = name.equals("noise");
    DoubleUnaryOperator evidence =
        factor ->
            textbook(
                    isNoise ? kernel : kernel.with(name, kernel.parameter(name).value() * factor),
                    y,
                    repeated(isNoise ? noise * factor : noise, OBSERVED))
                .logEvidence();
    double step = 1e-4;
    return (evidence.applyAsDouble(Math.exp(step)) - evidence.applyAsDouble(Math.exp(-step)))
        / (2 * step);
  }

  /** A fit of the kernel ends where the exact evidence is level. */
  @Test
  public void fitReachesAMaximum() {
    Posterior fit =
        model(kernel()).fix("noise").restarts(0).fit(observedPoints(), values(kernel()));
    FitReport report = fit.fitReport().orElseThrow();
    for (String name : learned(kernel())) {
      if (report.learned().contains(name) && !report.atBound().contains(name)) {
        Checks.close(
            exactDerivative(fit.kernel(), fit.noise(), name),
            0,
            Math.max(1e-3, tolerance()) * OBSERVED,
            "After a fit, the derivative of the exact log evidence in " + name,
            "Take the kernel from each problem, and keep nothing from one call to the next.");
      }
    }
  }

  /** Leaving one out gives the textbook's predictions. */
  @Test
  public void leavesOneOut() {
    TextbookPosterior truth = textbook(kernel());
    close(
        conditioned(kernel()).leaveOneOut().standardizedResiduals(),
        new SimpleMatrix(
            IntStream.range(0, OBSERVED).mapToDouble(truth::leftOutResidual).toArray()),
        10 * tolerance(),
        "the standardized residuals of leaving one out",
        "The method must work on any subset of the points.");
  }

  /** Samples have the posterior's mean and variance, and each depends on its seed alone. */
  @Test
  public void samplesFollowThePosterior() {
    Points z = newPoints().range(0, 2).concat(observedPoints().range(0, 2));
    Posterior posterior =
        model(kernel()).sampleFeatures(64).condition(observedPoints(), values(kernel()));
    double[][] paths = posterior.samples(400, 5).at(z);
    double[] means = posterior.mean(z);
    double[] variances = posterior.variance(z);
    String lesson =
        "Override paths if the method learns about the field elsewhere than at the observed points.";
    for (int point = 0; point < z.size(); point++) {
      int own = point;
      double[] gaps = Arrays.stream(paths).mapToDouble(path -> path[own] - means[own]).toArray();
      Checks.mean(gaps, 0, 0, "The average of the samples less the posterior mean", lesson);
      Checks.mean(
          Arrays.stream(gaps).map(gap -> gap * gap).toArray(),
          variances[point],
          tolerance() * priorVariance(kernel()),
          "The variance of the samples",
          lesson);
    }
    close(
        posterior.sample(5).at(z),
        new SimpleMatrix(paths[0]),
        1e-6 * Math.sqrt(priorVariance(kernel())),
        "the first sample, drawn alone,",
        "Each path must depend on its own seed, and not on the other seeds.");
  }

  /**
   * Observed gradients are used exactly, or else refused with a {@link BeltramiException}. A method
   * with inducing points is exact here only if the kernel has at most 24 features.
   */
  @Test
  public void usesGradientsOrRefusesThem() {
    Kernel kernel = kernel();
    assumeTrue(kernel.supports(Probe.Operator.GRADIENT), "The kernel has no gradients");
    Probe sites = Probe.gradients(observedPoints().range(0, 2));
    double[] y = values(kernel);
    double variance = kernel.diagonal(sites)[0];
    double[] gradients = covariate(sites.rows(), Math.sqrt(variance) / 3);
    Posterior posterior;
    try {
      posterior =
          model(kernel)
              .condition(
                  Observations.values(observedPoints(), y)
                      .and(
                          Observations.gradients(
                                  sites.points(), Vectors.byPoint(gradients, sites.points()))
                              .noise(variance)));
    } catch (BeltramiException refusal) {
      return;
    }
    compare(
        posterior,
        new TextbookPosterior(
            kernel,
            List.of(Probe.values(observedPoints()), sites),
            DoubleStream.concat(Arrays.stream(y), Arrays.stream(gradients)).toArray(),
            DoubleStream.concat(
                    Arrays.stream(noiseOfEach(kernel)),
                    Arrays.stream(repeated(variance, sites.rows())))
                .toArray()),
        "Gradients were observed too, and each has a row for every component.");
  }

  /**
   * Counts near 10,000 are nearly Gaussian on the log scale, with variance 1 / count. A method must
   * agree with that, unless it says that it does not support them.
   */
  @Test
  public void usesCountsOrRefusesThem() {
    Kernel kernel = kernel();
    double level = Math.log(1e4);
    double[] field = Gp.prior(kernel).sample(3).at(observedPoints());
    double largest = Arrays.stream(field).map(Math::abs).max().orElseThrow();
    double shrink = Math.min(1, 1 / largest);
    double[] counts =
        Arrays.stream(field).map(value -> Math.rint(Math.exp(level + shrink * value))).toArray();
    Gp model = Gp.prior(kernel).mean(level).likelihood(Likelihood.poisson()).inference(inference());
    if (!inference().method().supports(Likelihood.poisson())) {
      Checks.refused(
          () -> model.condition(observedPoints(), counts),
          "A Poisson likelihood",
          "The method says that it does not support it.");
      return;
    }
    Posterior posterior = model.condition(observedPoints(), counts);
    TextbookPosterior truth =
        textbook(
            kernel,
            Arrays.stream(counts).map(count -> Math.log(count) - level).toArray(),
            Arrays.stream(counts).map(count -> 1 / count).toArray());
    Probe z = Probe.values(observedPoints());
    double slack = Math.max(0.02, tolerance());
    String lesson =
        "The data were counts. Use problem.logLikelihood, or do not claim to support them.";
    close(posterior.mean(z.points()), truth.mean(z).plus(level), 0.1 * slack, "the mean", lesson);
    close(
        posterior.variance(z.points()),
        truth.covariance(z).diag(),
        1e-3 * slack,
        "the variance",
        lesson);
    Checks.close(
        posterior.logEvidence(),
        truth.logEvidence() - Arrays.stream(counts).map(Math::log).sum(),
        slack * OBSERVED,
        "The log evidence",
        lesson);
  }

  /** If the method and the kernel are savable, a loaded posterior is the same as the saved one. */
  @Test
  public void survivesSaving() {
    Posterior posterior = conditioned(kernel());
    Points z = newPoints();
    compare(
        SavingChecks.reloaded(posterior, Posterior.class),
        z,
        posterior.logEvidence(),
        new SimpleMatrix(posterior.mean(z)),
        SimpleMatrix.wrap(posterior.covariance(z)),
        SavingChecks.LESSON);
  }
}
