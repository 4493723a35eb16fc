package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.ObservedData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Measurements of one field: its vectors, or its values and gradients in any mixture. Immutable.
 */
public final class Observations {
  final ObservedData blocks;

  Observations(ObservedData blocks) {
    this.blocks = blocks;
  }

  /** One value at each point. */
  public static Observations values(Points x, double[] y) {
    if (y.length != x.size()) {
      throw new BeltramiException("There are " + x.size() + " points but " + y.length + " values.");
    }
    return of(Probe.values(x), y.clone());
  }

  /** One gradient at each point, given as for {@link #vectors}. */
  public static Observations gradients(Points x, double[][] gradients) {
    return of(Probe.gradients(x), Vectors.components(x, gradients));
  }

  /**
   * One tangent vector at each point, a row each: its components in the manifold's frames, or its
   * ambient coordinates.
   */
  public static Observations vectors(Points x, double[][] vectors) {
    return of(Probe.vectors(x), Vectors.components(x, vectors));
  }

  private static Observations of(Probe probe, double[] values) {
    for (int row = 0; row < values.length; row++) {
      if (!Double.isFinite(values[row])) {
        throw new BeltramiException(
            "The observation at point "
                + row / probe.width()
                + " is "
                + values[row]
                + ". Leave missing values out.");
      }
    }
    return new Observations(new ObservedData(List.of(new Block(probe, values, null, null))));
  }

  /** Gives all these observations one known noise variance, in place of the model's. */
  public Observations noise(double variance) {
    return noise(DoubleStream.generate(() -> variance).limit(size()).toArray());
  }

  /**
   * Gives each point a known noise variance, in place of the model's. A vector's components share
   * it.
   */
  public Observations noise(double[] variances) {
    if (variances.length != size()) {
      throw new BeltramiException(
          "There are " + size() + " observations but " + variances.length + " noise variances.");
    }
    Arrays.stream(variances).forEach(Observations::requireNoise);
    List<Block> changed = new ArrayList<>();
    int next = 0;
    for (Block block : blocks.list()) {
      int first = next;
      changed.add(
          new Block(
              block.probe,
              block.values,
              IntStream.range(0, block.values.length)
                  .mapToDouble(row -> variances[first + row / block.probe.width()])
                  .toArray(),
              null));
      next += block.probe.points().size();
    }
    return new Observations(new ObservedData(changed));
  }

  static double requireNoise(double variance) {
    if (!(variance >= 0 && Double.isFinite(variance))) {
      throw new BeltramiException(
          "A noise variance must be finite and not negative, but is " + variance + ".");
    }
    return variance;
  }

  /** These observations and then the others. */
  public Observations and(Observations others) {
    return new Observations(blocks.and(others.blocks));
  }

  /** The number of points. */
  public int size() {
    return blocks.size();
  }

  @Override
  public String toString() {
    return size() + (size() == 1 ? " observation" : " observations");
  }
}
