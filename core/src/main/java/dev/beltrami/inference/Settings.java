package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All that a {@link Gp} has been told. Changed only while a copy is being made. */
final class Settings {
  Model model;
  boolean noiseGiven;
  boolean meanGiven;
  double @Nullable [] noiseOfEach;
  @Nullable Function<Points, double[]> meanValues;
  @Nullable Function<Points, double[][]> meanGradients;
  @Nullable Function<Points, double[][]> meanVectors;
  Likelihood likelihood = Likelihood.gaussian();
  Inference inference = Inference.automatic();
  OptionalInt restarts = OptionalInt.empty();
  OptionalInt features = OptionalInt.empty();
  long seed;

  /** Overrides of whether a parameter is learned. */
  final Map<String, Boolean> learned = new HashMap<>();

  final Map<String, Range> bounds = new HashMap<>();
  final Map<String, Hyperprior> hyperpriors = new HashMap<>();

  record Range(double lower, double upper) {}

  Settings(Model model) {
    this.model = model;
  }

  Settings changed(Consumer<Settings> change) {
    Settings copy = new Settings(model);
    copy.noiseGiven = noiseGiven;
    copy.meanGiven = meanGiven;
    copy.noiseOfEach = noiseOfEach;
    copy.meanValues = meanValues;
    copy.meanGradients = meanGradients;
    copy.meanVectors = meanVectors;
    copy.likelihood = likelihood;
    copy.inference = inference;
    copy.restarts = restarts;
    copy.features = features;
    copy.seed = seed;
    copy.learned.putAll(learned);
    copy.bounds.putAll(bounds);
    copy.hyperpriors.putAll(hyperpriors);
    change.accept(copy);
    return copy;
  }

  /** The mean function at a probe, without the constant. */
  double[] meanFunction(Probe probe) {
    if (meanValues == null && meanVectors == null) {
      return new double[probe.rows()];
    }
    double[] mean = givenMean(probe);
    if (mean.length != probe.rows() || !Arrays.stream(mean).allMatch(Double::isFinite)) {
      throw new BeltramiException(
          "The mean function must give "
              + probe.rows()
              + " finite numbers for "
              + probe.points()
              + ", but gave "
              + (mean.length == probe.rows() ? "some that are not finite." : mean.length + "."));
    }
    return mean;
  }

  private double[] givenMean(Probe probe) {
    Probe.Operator operator = probe.operator();
    if (operator == Probe.Operator.VALUE && meanValues != null) {
      return meanValues.apply(probe.points()).clone();
    }
    Function<Points, double[][]> vectors =
        operator == Probe.Operator.GRADIENT
            ? meanGradients
            : operator == Probe.Operator.VECTOR ? meanVectors : null;
    if (vectors == null) {
      throw new BeltramiException(
          operator == Probe.Operator.GRADIENT
              ? "Gradients need the gradient of the mean function too: use mean(values, gradients)."
              : "The "
                  + operator
                  + " of the mean function is not known. Subtract the mean from the data, and ask for that of the anomaly.");
    }
    return Vectors.components(probe.points(), vectors.apply(probe.points()));
  }

  /** Fails if the mean is of another kind than the field. */
  void checkMean() {
    boolean scalarMean =
        meanValues != null || model.mean() != 0 || learned.getOrDefault(Model.MEAN, false);
    if (model.kernel().isForVectors() ? scalarMean : meanVectors != null) {
      throw new BeltramiException(
          "A vector field takes its mean from vectorMean(…), and a scalar field from mean(…). The kernel is "
              + model.kernel()
              + ".");
    }
  }

  /** The whole prior mean at a probe. */
  double[] priorMean(Probe probe) {
    return Arrays.stream(meanFunction(probe))
        .map(value -> value + (probe.operator() == Probe.Operator.VALUE ? model.mean() : 0))
        .toArray();
  }

  /** Fails unless the kernel and the likelihood can account for the observations. */
  Observations check(Observations data) {
    for (Observations.Block block : data.blocks()) {
      model.kernel().requireSupport(block.probe);
      if (!likelihood.hasNoise() && (block.level() == 0 || block.noise != null)) {
        throw new BeltramiException(
            "A "
                + likelihood
                + " likelihood takes neither gradients, vectors nor noise variances.");
      }
      for (int row = 0; row < block.values.length; row++) {
        if (!likelihood.admits(block.values[row])) {
          throw new BeltramiException(
              "Observation "
                  + row
                  + " is "
                  + block.values[row]
                  + ", which a "
                  + likelihood
                  + " likelihood cannot produce.");
        }
      }
    }
    return data;
  }

  /** The checked observations, with the mean function attached for the methods to allow for. */
  Observations prepare(Observations data) {
    Observations checked = check(noiseOfEach == null ? data : data.noise(noiseOfEach));
    return meanValues == null && meanVectors == null
        ? checked
        : new Observations(
            checked.blocks().stream()
                .map(block -> block.about(meanFunction(block.probe)))
                .toList());
  }
}
