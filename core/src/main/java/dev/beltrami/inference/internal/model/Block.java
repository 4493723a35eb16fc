package dev.beltrami.inference.internal.model;

import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.likelihood.Conditional;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The measurements of one probe. Its arrays are never changed. */
public final class Block {
  public final Probe probe;
  public final double[] values;

  /** A known noise variance for each row, or null where the model's noise applies. */
  public final double @Nullable [] noise;

  /** The prior's mean function and offset at each row, or null if it has neither. */
  private final double @Nullable [] offsets;

  public Block(
      Probe probe, double[] values, double @Nullable [] noise, double @Nullable [] offsets) {
    this.probe = probe;
    this.values = values;
    this.noise = noise;
    this.offsets = offsets;
  }

  /** The prior mean of a row, given the constant part. */
  public double mean(int row, double constant) {
    return level() * constant + (offsets == null ? 0 : offsets[row]);
  }

  public double residual(int row, double constant) {
    return values[row] - mean(row, constant);
  }

  public double noise(int row, double shared) {
    return noise == null ? shared : noise[row];
  }

  /** How much of a constant mean each row sees. */
  public double level() {
    return probe.operator() == Probe.Operator.VALUE ? 1 : 0;
  }

  /** The law of each row, with no noise variance below the least. */
  public IntFunction<Conditional> laws(Hyperparameters model, double leastNoise) {
    return model
        .likelihood()
        .at(probe.points(), row -> Math.max(leastNoise, noise(row, model.noise())));
  }

  public Block select(int[] points) {
    return new Block(
        probe.at(probe.points().select(points)),
        rows(values, points),
        noise == null ? null : rows(noise, points),
        offsets == null ? null : rows(offsets, points));
  }

  private double[] rows(double[] all, int[] points) {
    int width = probe.width();
    double[] chosen = new double[points.length * width];
    Arrays.setAll(chosen, row -> all[points[row / width] * width + row % width]);
    return chosen;
  }
}
