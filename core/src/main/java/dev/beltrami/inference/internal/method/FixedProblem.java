package dev.beltrami.inference.internal.method;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.internal.lazy.Memoized;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.likelihood.Expectation;
import dev.beltrami.inference.internal.likelihood.ObservationModel;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Design;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Stacks;
import dev.beltrami.inference.spi.InferenceProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A problem as the public interface shows it: at fixed parameters, without a trend, and with the
 * whole prior mean in the offsets of its blocks.
 */
public final class FixedProblem implements InferenceProblem {
  private final Hyperparameters model;
  private final ObservedData data;
  private final double[] values;
  private final double[] priorMean;
  private final Supplier<List<Conditional>> laws;

  /** With this prior mean for each row, in place of the model's constant and the data's offsets. */
  public FixedProblem(Hyperparameters model, ObservedData data, double[] priorMean) {
    this.model = model.with(Hyperparameters.MEAN, 0);
    this.priorMean = priorMean;
    this.data =
        rebuilt(
            data,
            (block, rows) ->
                new Block(block.probe, block.values, block.noise, rows.apply(priorMean)));
    values = data.values();
    laws =
        new Memoized<>(
            () ->
                data.list().stream()
                    .flatMap(
                        block ->
                            IntStream.range(0, block.values.length).mapToObj(block.laws(model, 0)))
                    .toList());
  }

  /** Each block is made anew, with a function that cuts its rows out of an array of all rows. */
  private static ObservedData rebuilt(
      ObservedData data, BiFunction<Block, UnaryOperator<double[]>, Block> change) {
    List<Block> blocks = new ArrayList<>();
    int next = 0;
    for (Block block : data.list()) {
      int from = next;
      next += block.values.length;
      blocks.add(
          change.apply(block, all -> Arrays.copyOfRange(all, from, from + block.values.length)));
    }
    return new ObservedData(blocks);
  }

  /** The same problem as the built-in methods take it. */
  static Problem unwrap(InferenceProblem problem) {
    if (problem instanceof FixedProblem own) {
      return Problem.of(own.model, false, Design.NONE, own.data);
    }
    throw new BeltramiException(
        "A built-in method needs an InferenceProblem that Beltrami made. Derive one from the problem that your method was given, with select, withPriorMean or withGaussianData.");
  }

  @Override
  public Kernel kernel() {
    return model.kernel();
  }

  @Override
  public Likelihood likelihood() {
    return model.likelihood().likelihood();
  }

  @Override
  public List<Probe> probes() {
    return data.probes();
  }

  @Override
  public int pointCount() {
    return data.size();
  }

  @Override
  public double[] values() {
    return values.clone();
  }

  @Override
  public double[] priorMean() {
    return priorMean.clone();
  }

  @Override
  public double[] noise() {
    return data.noise(model.noise());
  }

  @Override
  public DMatrixRMaj priorCovariance() {
    return Stacks.between(kernel(), probes(), probes());
  }

  @Override
  public DMatrixRMaj priorCovariance(Probe probe) {
    return Stacks.between(kernel(), probes(), List.of(probe));
  }

  @Override
  public double[] startingField() {
    return IntStream.range(0, values.length)
        .mapToDouble(row -> laws.get().get(row).link(values[row]) - priorMean[row])
        .toArray();
  }

  @Override
  public LogLikelihood logLikelihood(int row, double mean, double variance) {
    Expectation term =
        laws.get().get(row).expectation(values[row], priorMean[row] + mean, variance);
    // Price's theorem: the derivative of E g(f) in the variance of f is ½ E g″(f).
    return new LogLikelihood(term.value(), term.inMean(), 2 * term.inVariance());
  }

  @Override
  public InferenceProblem select(int... points) {
    if (points.length == 0
        || points[0] < 0
        || points[points.length - 1] >= pointCount()
        || IntStream.range(1, points.length).anyMatch(at -> points[at] <= points[at - 1])) {
      throw new BeltramiException(
          "Select at least one of the %d observed points, by indices from 0 to %d in increasing order."
              .formatted(pointCount(), pointCount() - 1));
    }
    ObservedData some = data.select(points);
    return new FixedProblem(model, some, some.byRow(block -> row -> block.mean(row, 0)));
  }

  @Override
  public InferenceProblem withPriorMean(double[] other) {
    return new FixedProblem(model, data, checked(other, "prior means").clone());
  }

  @Override
  public InferenceProblem withGaussianData(double[] observed, double[] noise) {
    checked(observed, "values");
    if (Arrays.stream(checked(noise, "noise variances")).anyMatch(variance -> variance < 0)) {
      throw new BeltramiException("The noise variance of a pseudo-observation is negative.");
    }
    return new FixedProblem(
        model.with(ObservationModel.of(Likelihood.gaussian())),
        rebuilt(
            data,
            (block, rows) -> new Block(block.probe, rows.apply(observed), rows.apply(noise), null)),
        priorMean);
  }

  private double[] checked(double[] numbers, String what) {
    long finite = Arrays.stream(numbers).filter(Double::isFinite).count();
    if (numbers.length != values.length || finite < numbers.length) {
      throw new BeltramiException(
          "The problem has %d rows, but was given %d %s, of which %d are finite."
              .formatted(values.length, numbers.length, what, finite));
    }
    return numbers;
  }
}
