package dev.beltrami.inference;

import dev.beltrami.Numbers;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;

/** One path of a Gaussian process: the same function, wherever and whenever it is evaluated. */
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
   * The gradient, a row a point, in the manifold's frames. Fails if the field is too rough for one.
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
   * The distance below which truncation or discretisation makes the path smooth; zero if none does.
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
