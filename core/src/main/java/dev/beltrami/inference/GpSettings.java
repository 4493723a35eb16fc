package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.automatic.AutomaticMethod;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.method.Method;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Design;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.MeanFunction;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Trend;
import dev.beltrami.inference.internal.search.FitOptions;
import dev.beltrami.inference.internal.weights.WeightSpaceMethod;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that a {@link Gp} has been told. Changed only while a copy is being made. */
final class GpSettings {
  Hyperparameters model;
  double @Nullable [] noiseOfEach;
  MeanFunction mean = MeanFunction.ZERO;
  Trend trend = Trend.NONE;
  Method method = new AutomaticMethod();
  FitOptions options = FitOptions.DEFAULT;
  OptionalInt features = OptionalInt.empty();

  GpSettings(Hyperparameters model) {
    this.model = model;
  }

  GpSettings changed(Consumer<GpSettings> change) {
    GpSettings copy = new GpSettings(model);
    copy.noiseOfEach = noiseOfEach;
    copy.mean = mean;
    copy.trend = trend;
    copy.method = method;
    copy.options = options;
    copy.features = features;
    change.accept(copy);
    copy.requireConsistent();
    return copy;
  }

  private void requireConsistent() {
    boolean scalarMean =
        mean.values() != null
            || mean.offset() != null
            || trend.isPresent()
            || model.mean() != 0
            || options.learnsMean();
    if (model.kernel().isForVectors() ? scalarMean : mean.vectors() != null) {
      throw new BeltramiException(
          "A vector field takes its mean from vectorMean(…), and a scalar field from mean(…), trend(…) or offset(…). The kernel is "
              + model.kernel()
              + ".");
    }
    if (trend.isPresent() && options.learnsMean()) {
      throw new BeltramiException(
          "A trend has an intercept, which takes the place of a learned mean. Leave out learn(\"mean\").");
    }
    Set<String> seen = new HashSet<>();
    for (String name : Stream.concat(model.names().stream(), trend.names().stream()).toList()) {
      if (!seen.add(name)) {
        throw new BeltramiException(
            "The name \"%s\" is used twice among the model's parameters and the trend's columns. Rename one of them."
                .formatted(name));
      }
    }
  }

  List<String> requiredColumns() {
    return Stream.concat(trend.columns().stream(), Stream.ofNullable(mean.offset()))
        .distinct()
        .toList();
  }

  /** The whole known prior mean at a probe. */
  double[] priorMean(Probe probe) {
    double constant = probe.operator() == Probe.Operator.VALUE ? model.mean() : 0;
    return Arrays.stream(mean.at(probe)).map(value -> value + constant).toArray();
  }

  /** The observations, with the noise that this model was given for each. */
  ObservedData withNoise(Observations data) {
    return (noiseOfEach == null ? data : data.noise(noiseOfEach)).blocks;
  }

  /**
   * Checks that the model can account for observations, and attaches covariates and prior means.
   */
  ObservedData prepare(ObservedData data) {
    List<Block> prepared = new ArrayList<>();
    for (Block block : data.list()) {
      model.kernel().requireSupport(block.probe);
      requireAdmitted(block);
      prepared.add(
          new Block(
              trend.complete(block.probe),
              block.values,
              block.noise,
              mean.isZero() ? null : mean.at(block.probe)));
    }
    return new ObservedData(prepared);
  }

  private void requireAdmitted(Block block) {
    Likelihood likelihood = model.likelihood().likelihood();
    if (model.likelihood().hasNoise()) {
      return;
    } else if (block.level() == 0 || block.noise != null) {
      throw new BeltramiException(
          "A "
              + likelihood
              + " likelihood takes neither gradients, vectors nor noise variances. Give only values, or use a Gaussian or Student-t likelihood.");
    }
    IntFunction<Conditional> laws = block.laws(model, 0);
    for (int row = 0; row < block.values.length; row++) {
      if (!laws.apply(row).admits(block.values[row])) {
        throw new BeltramiException(
            "Observation %d is %s, which a %s likelihood cannot produce. Correct the value, or choose another likelihood."
                .formatted(row, block.values[row], likelihood));
      }
    }
  }

  /** Of prepared observations, which may be only a batch of the data. */
  Problem problem(ObservedData prepared) {
    return Problem.of(model, options.learnsMean(), Design.of(trend, prepared), prepared);
  }

  /** For prepared observations, which must determine the trend. */
  Solver solver(ObservedData prepared) {
    Problem problem = problem(prepared);
    problem.design().requireIndependent(problem.design().gram(prepared));
    return method.prepare(problem);
  }

  Solver solver(SufficientStatistics statistics) {
    if (!method.acceptsStatistics()) {
      throw new BeltramiException(
          "Sufficient statistics need weight-space inference, but the model's method is "
              + method
              + ". Leave out inference(…), or give the observations themselves.");
    }
    return WeightSpaceMethod.ofMoments(model, options.learnsMean(), statistics.momentsFor(this));
  }
}
