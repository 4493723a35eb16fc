package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.ObservedData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Measurements of one field. Use this class to combine values with gradients, or to give some of
 * the data a known noise. It is immutable.
 *
 * <pre>{@code
 * var data = Observations.values(x, y).and(Observations.gradients(z, gradients).noise(0.1));
 * Posterior f = Gp.prior(kernel).fit(data);
 * }</pre>
 */
public final class Observations {
  final ObservedData blocks;

  Observations(ObservedData blocks) {
    this.blocks = blocks;
  }

  /**
   * Observations of a scalar field.
   *
   * @param y one value for each point
   * @throws BeltramiException if the numbers of points and values differ, or if a value is NaN or
   *     infinite
   */
  public static Observations values(Points x, double[] y) {
    if (y.length != x.size()) {
      throw new BeltramiException("There are " + x.size() + " points but " + y.length + " values.");
    }
    return of(Probe.values(x), y.clone());
  }

  /**
   * Observations of a scalar field's gradient, in the field's unit for each unit of distance.
   *
   * @param gradients a row for each point, as {@link #vectors} takes them
   * @throws BeltramiException in the same cases as {@link #vectors}
   */
  public static Observations gradients(Points x, double[][] gradients) {
    return of(Probe.gradients(x), Vectors.components(x, gradients));
  }

  /**
   * Observations of a tangent vector field.
   *
   * @param vectors a row for each point. The rows hold either the components in the manifold's
   *     frame, which on the globe are east and north, or the coordinates in the surrounding space,
   *     such as x, y and z
   * @throws BeltramiException if the array has the wrong shape, if a number is not finite, or if a
   *     vector is not tangent to the manifold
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

  /**
   * Gives all these observations one known noise variance, in place of the model's. A fit does not
   * change it.
   *
   * @param variance in the square of the observations' unit
   * @throws BeltramiException if it is negative or not finite
   */
  public Observations noise(double variance) {
    return noise(Columns.filled(size(), variance));
  }

  /**
   * Gives each observation a known noise variance, in place of the model's. A fit does not change
   * them.
   *
   * @param variances one for each point, in the square of the observations' unit. It applies to
   *     every component of a vector
   * @throws BeltramiException unless there is one for each point, and each is finite and not
   *     negative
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

  /** Joins these observations with others of the same field, which come after them. */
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
