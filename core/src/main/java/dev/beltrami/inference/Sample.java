package dev.beltrami.inference;

import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;

/** One path of a Gaussian process: the same function, wherever and whenever it is evaluated. */
public final class Sample {
  private final Samples alone;

  Sample(Samples alone) {
    this.alone = alone;
  }

  public double[] at(Points z) {
    return alone.at(z)[0];
  }

  /**
   * The gradient, a row a point, in the manifold's frames. Fails if the field is too rough for one.
   */
  public double[][] gradientAt(Points z) {
    return Posterior.byPoint(alone.at(Probe.gradients(z))[0], z);
  }

  @Override
  public String toString() {
    return "A sample path; evaluate it with at(points)";
  }
}
