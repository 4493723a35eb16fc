package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;

/**
 * One random function drawn from a Gaussian process, without noise. You can evaluate it at any
 * points and as often as you like, and it stays the same function.
 */
public final class Sample {
  private final Samples alone;

  Sample(Samples alone) {
    this.alone = alone;
  }

  /** The value at each point. */
  public double[] at(Points z) {
    return alone.at(z)[0];
  }

  /**
   * The gradient at each point, in the field's unit for each unit of distance.
   *
   * @return a row for each point, with the components in the manifold's frame
   * @throws BeltramiException if the field is too rough to have a gradient
   */
  public double[][] gradientAt(Points z) {
    return Vectors.byPoint(alone.at(Probe.gradients(z))[0], z);
  }

  /** Returns the part that is a gradient, if this is a flow on the edges of a graph. */
  public double[] curlFreeAt(Points z) {
    return alone.at(new Probe(z, Probe.Operator.CURL_FREE))[0];
  }

  /** Returns the part that runs around triangles, if this is a flow on the edges of a graph. */
  public double[] divergenceFreeAt(Points z) {
    return alone.at(new Probe(z, Probe.Operator.DIVERGENCE_FREE))[0];
  }

  /**
   * Returns the part with neither divergence nor curl, if this is a flow on the edges of a graph.
   */
  public double[] harmonicAt(Points z) {
    return alone.at(new Probe(z, Probe.Operator.HARMONIC))[0];
  }

  /**
   * The distance below which the path lacks detail, because the kernel is truncated or discretised.
   * It is 0 if there is no such limit.
   */
  public double smoothBelow() {
    return alone.smoothBelow();
  }

  @Override
  public String toString() {
    return "A sample path"
        + (smoothBelow() > 0 ? ", smooth below a distance of " + Numbers.brief(smoothBelow()) : "")
        + "; evaluate it with at(points)";
  }
}
