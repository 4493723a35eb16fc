package dev.beltrami.inference.internal.fit;

import dev.beltrami.Numbers;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.DataScale;
import dev.beltrami.inference.internal.model.Design;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.search.SearchSpace;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * What is wrong with a fit, and its remedy. One fault causes others, so only the first is named.
 */
public final class Diagnosis {
  /** A mean so many standard deviations from the prior's is an offset. */
  private static final double LARGE_OFFSET = 10;

  /** A field with so many times the data's variance is standing in for a trend. */
  private static final double RUNAWAY = 100;

  /** A field with so many times the variance that a straight line needs is curved. */
  private static final double CURVED = 100;

  /** A field with so many times the data's variance is all but constant over them. */
  private static final double NEARLY_CONSTANT = 1e5;

  /** A field that raises the log evidence by less than this is not told from noise. */
  private static final double NEGLIGIBLE_GAIN = 2;

  private final Fit.Fitted fit;
  private final SearchSpace space;
  private final Problem problem;
  private final Hyperparameters model;

  private Diagnosis(Fit.Fitted fit) {
    this.fit = fit;
    space = fit.space();
    problem = fit.solver().problem();
    model = fit.model();
  }

  /** Sentences for the user, or none if the fit is sound. */
  public static List<String> of(Fit.Fitted fit) {
    Diagnosis diagnosis = new Diagnosis(fit);
    List<String> findings = new ArrayList<>();
    Optional<String> overdispersion = Overdispersion.of(fit);
    overdispersion
        .or(diagnosis::offset)
        .or(diagnosis::breakdown)
        .or(diagnosis::runaway)
        .or(diagnosis::hiddenByIntercept)
        .or(diagnosis::allNoise)
        .or(diagnosis::deadTerm)
        .or(diagnosis::shortLength)
        .ifPresent(findings::add);
    if (overdispersion.isPresent()) {
      diagnosis.offset().ifPresent(findings::add);
    }
    if (findings.isEmpty()) {
      findings.addAll(diagnosis.bounds());
    }
    if (!fit.report().converged()) {
      findings.add(
          "The fit "
              + fit.report()
              + ". The result is the best that it found. Try more restarts(…) or steps(…), or fix(…) a parameter.");
    }
    return findings;
  }

  private Optional<String> offset() {
    DataScale scale = problem.scale();
    double spread =
        model.likelihood().sharesUnit()
            ? Math.sqrt(scale.squares() / scale.rows())
            : Math.max(1, scale.deviation());
    return sentenceIf(
        !problem.findsLevel()
            && scale.values() > 2
            && Math.abs(scale.mean() - model.mean()) > LARGE_OFFSET * spread,
        "The data lie around %s%s, far from the prior mean of %s, and the kernel has to explain that offset. Use learn(\"mean\") or trend()."
            .formatted(
                Numbers.brief(scale.mean()),
                model.likelihood().sharesUnit() ? "" : " on the scale of the link function",
                Numbers.brief(model.mean())));
  }

  /**
   * With ν degrees of freedom the scale follows the outliers once they pass 1 / (ν + 1) of the
   * data.
   */
  private Optional<String> breakdown() {
    return sentenceIf(
        model.likelihood().hasNoise()
            && !model.likelihood().isGaussian()
            && space.names.contains(Hyperparameters.NOISE)
            && model.noise() > 3 * problem.meanSquare(),
        "There are too many outliers for this likelihood, and its scale has grown to cover them. Use fewer degrees of freedom, or fix the noise.");
  }

  private double varianceRatio() {
    return problem.scale().averageVariance(model.kernel()) / problem.meanSquare();
  }

  private Optional<String> runaway() {
    double ratio = varianceRatio();
    boolean isLong =
        space.ofKind(Parameter.Kind.LENGTH).stream().anyMatch(name -> carriesTrend(name, ratio));
    // Noise-free values of a smooth function do this too, and are interpolated well.
    boolean isNoiseFree =
        model.likelihood().hasNoise()
            && problem.hasSharedNoise()
            && model.noise() < 1e-6 * problem.meanSquare();
    return sentenceIf(
        learnsVariance() && ratio > RUNAWAY && isLong && !isNoiseFree,
        "The fitted variance has grown to %s times the variance of the data, and a length scale exceeds their extent. %s"
            .formatted(
                rounded(ratio),
                isCurvedAlongEachAxis(ratio)
                    ? "The data may be the sum of one effect for each axis, which this kernel can only imitate. Use a sum with a term for each axis, in which the other length scales are long, or else a smoother kernel."
                    : "The field is imitating a trend. Add one with trend(…), or use a smoother kernel."));
  }

  /**
   * On a compact manifold, a long length scale puts nearly all the variance into the constant
   * eigenfunction, which an intercept absorbs at no cost in evidence. In high dimensions a length
   * hardly beyond the data's extent does so.
   */
  private Optional<String> hiddenByIntercept() {
    if (problem.design().size() == 0
        || !learnsVariance()
        || space.ofKind(Parameter.Kind.LENGTH).isEmpty()
        || !Double.isFinite(model.kernel().manifold().volume())) {
      return Optional.empty();
    }
    double ratio = varianceRatio();
    return sentenceIf(
        ratio > NEARLY_CONSTANT,
        "The fitted variance has grown to %s times the variance of the data. Nearly all of it is a constant, which the trend's intercept cancels. Predictions are hardly affected, but do not interpret the variance, the length scale or the intercept. To keep them moderate, give the length scale a hyperprior or an upper bound."
            .formatted(rounded(ratio)));
  }

  /** As all its lengths and its variance grow, a product of kernels tends to a sum of them. */
  private boolean isCurvedAlongEachAxis(double varianceRatio) {
    List<String> lengths = space.ofKind(Parameter.Kind.LENGTH);
    return lengths.size() > 1
        && space.ofKind(Parameter.Kind.VARIANCE).size() == 1
        && lengths.stream()
            .allMatch(name -> reach(name) > 2 && varianceRatio > CURVED * Math.pow(reach(name), 2));
  }

  private double reach(String length) {
    return model.get(length) / space.survey.axis(length).extent();
  }

  /**
   * A field that is a straight line along an axis has a variance of about (length / extent)² times
   * the data's. With far less, the axis does not matter. With far more and a moderate length, the
   * data are curved, and merely smoother than the kernel.
   */
  private boolean carriesTrend(String length, double varianceRatio) {
    double reach = reach(length);
    double linear = varianceRatio / (reach * reach);
    return reach > 2 && linear > 0.05 && (linear < CURVED || reach > 10);
  }

  private boolean learnsVariance() {
    return !space.ofKind(Parameter.Kind.VARIANCE).isEmpty();
  }

  private Optional<String> allNoise() {
    if (!learnsVariance() || problem.size() < 10) {
      return Optional.empty();
    }
    boolean isPlain =
        model.likelihood().isGaussian()
            && space.names.contains(Hyperparameters.NOISE)
            && problem.kept() != null
            && problem.data().knownNoise().findAny().isEmpty();
    // Elsewhere the field must be too faint for this many observations to show.
    boolean isNoise =
        isPlain
            ? fit.solution().logEvidence() < whiteEvidence() + NEGLIGIBLE_GAIN
            : isFaint(variationOfMean()) && isFaint(variation());
    return sentenceIf(
        isNoise,
        "The fit finds no spatial structure: it explains the data no better than %sindependent noise. If you expect a signal, check the coordinates, or try another kernel%s."
                .formatted(
                    problem.design().size() > 1 ? "the trend and " : "",
                    fit.solver().isBound() ? " or more inducing points" : "")
            + (model.kernel().manifold().dimension() == 0
                    && model.kernel().parameters().stream()
                        .anyMatch(own -> own.name().endsWith("nu") && Double.isFinite(own.value()))
                ? " Where each point has many neighbours, as long words do, a Matérn kernel with a small ν is nearly white noise, and nu(Double.POSITIVE_INFINITY) is the better choice."
                : ""));
  }

  private boolean isFaint(double variance) {
    return variance * problem.size() < 0.5 * noise();
  }

  /** The same as {@link #variation} for the posterior mean, which varies less and costs less. */
  private double variationOfMean() {
    double[] means = fit.solution().conditionalField().mean(problem.scale().sample().get(0));
    double average = Arrays.stream(means).average().orElse(0);
    return Arrays.stream(means).map(mean -> Math.pow(mean - average, 2)).average().orElse(0);
  }

  private double noise() {
    if (!model.likelihood().hasNoise()) {
      return model.likelihood().sharesUnit() ? 0.1 * problem.meanSquare() : 0.1;
    }
    // The harmonic mean, in which readings that are known to be bad do not count.
    return problem.hasSharedNoise() || problem.kept() == null
        ? model.noise()
        : 1 / problem.data().knownNoise().map(variance -> 1 / variance).average().orElseThrow();
  }

  /** The field's variance about its own average over some of the data. */
  private double variation() {
    Probe some = problem.scale().sample().get(0);
    DMatrixRMaj covariance = model.kernel().matrix(some, some);
    return CommonOps_DDRM.trace(covariance) / some.rows()
        - CommonOps_DDRM.elementSum(covariance) / covariance.getNumElements();
  }

  /**
   * The greatest log evidence without a field: that of least squares, with the trend integrated
   * out.
   */
  private double whiteEvidence() {
    Design design = problem.design();
    ObservedData data = problem.data();
    double centre = problem.findsLevel() ? problem.scale().mean() : model.mean();
    DMatrixRMaj lower = Dense.algebra().cholesky(design.gram(data)).orElseThrow();
    DMatrixRMaj projection = Matrices.zeros(design.size(), 1);
    double squares = 0;
    for (Block block : data.list()) {
      double[] residuals =
          IntStream.range(0, block.values.length)
              .mapToDouble(row -> block.residual(row, centre))
              .toArray();
      squares += Matrices.dot(residuals, residuals);
      if (design.size() > 0) {
        CommonOps_DDRM.addEquals(projection, Columns.weightedSum(design, block.probe, residuals));
      }
    }
    double left =
        Math.max(0, squares - Columns.squares(Dense.algebra().solve(lower, false, projection))[0]);
    int freedom = data.rows() - design.size();
    return -freedom * (1 + Math.log(2 * Math.PI * left / freedom)) / 2 - Columns.logDiagonal(lower);
  }

  private Optional<String> deadTerm() {
    // Where the noise is very small, so is a term that matters.
    double fraction = Math.max(1e-8, Math.min(1e-6, 1e-3 * noise() / problem.meanSquare()));
    return space.deadTerms(model, fraction).stream()
        .filter(name -> !space.options.bounds().containsKey(name))
        .findFirst()
        .map(
            "The fitted %s is almost zero. That term of the kernel adds nothing, and can be left out."
                ::formatted);
  }

  private Optional<String> shortLength() {
    return space.ofKind(Parameter.Kind.LENGTH).stream()
        .filter(name -> model.get(name) < space.survey.axis(name).spacing() / 2)
        .findFirst()
        .map(
            name ->
                "The fitted %s, %s, is below the spacing of the data, %s, so the field acts as noise and predicts little between the points. Use denser data or a rougher kernel, or set a lower limit with bound(…)."
                    .formatted(
                        name,
                        rounded(model.get(name)),
                        rounded(space.survey.axis(name).spacing())));
  }

  private List<String> bounds() {
    double[] at = space.vector(model);
    Map<String, List<String>> byRemedy = new LinkedHashMap<>();
    for (String name : fit.report().atBound()) {
      boolean isLow = space.isAtLowerBound(at, space.names.indexOf(name));
      boolean isUsers = space.isUsersBound(name, isLow);
      // Data without noise are no fault.
      if (isUsers || !isLow || !name.equals(Hyperparameters.NOISE)) {
        byRemedy
            .computeIfAbsent(remedy(name, isLow, isUsers), unused -> new ArrayList<>())
            .add(
                "%s ended at its %s bound, %s"
                    .formatted(name, isLow ? "lower" : "upper", rounded(model.get(name))));
      }
    }
    return byRemedy.entrySet().stream()
        .map(group -> "The fitted " + String.join("; ", group.getValue()) + ". " + group.getKey())
        .toList();
  }

  private String remedy(String name, boolean isLow, boolean isUsers) {
    if (isUsers) {
      return "Widen the bound, or use fix(…) if you want that value.";
    } else if (!isLow && model.isOfKind(name, Parameter.Kind.LENGTH)) {
      return "The field hardly varies along that axis. Leave the axis out, or add a trend.";
    }
    return "The data do not determine it. Hold it at a value with fix(…), or give it a hyperprior.";
  }

  private static String rounded(double value) {
    return Numbers.brief(Double.parseDouble(String.format(Locale.ROOT, "%.3g", value)));
  }

  private static Optional<String> sentenceIf(boolean holds, String sentence) {
    return holds ? Optional.of(sentence) : Optional.empty();
  }
}
