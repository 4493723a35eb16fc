package dev.beltrami.inference;

import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;

/** One draw of a Gaussian vector field: the same field, wherever and whenever it is evaluated. */
public final class VectorSample {
  private final Samples alone;

  VectorSample(Samples alone) {
    this.alone = alone;
  }

  /** The vectors in the manifold's frames, a row a point. */
  public double[][] at(Points z) {
    return vectors(z, Probe.Operator.VECTOR);
  }

  /** The vectors in the coordinates of the space that the manifold lies in. */
  public double[][] ambientAt(Points z) {
    return Vectors.toAmbient(z, at(z));
  }

  /** The part that is a gradient. */
  public double[][] curlFreeAt(Points z) {
    return vectors(z, Probe.Operator.CURL_FREE);
  }

  /** The part without divergence that is not harmonic. */
  public double[][] divergenceFreeAt(Points z) {
    return vectors(z, Probe.Operator.DIVERGENCE_FREE);
  }

  /** The part with neither divergence nor vorticity. */
  public double[][] harmonicAt(Points z) {
    return vectors(z, Probe.Operator.HARMONIC);
  }

  /** The divergence. Fails if the field is too rough for one. */
  public double[] divergenceAt(Points z) {
    return alone.at(new Probe(z, Probe.Operator.DIVERGENCE))[0];
  }

  /** The vorticity, on a surface. Fails if the field is too rough for one. */
  public double[] vorticityAt(Points z) {
    return alone.at(new Probe(z, Probe.Operator.VORTICITY))[0];
  }

  /**
   * The distance below which truncation or discretisation makes the field smooth; zero if none
   * does.
   */
  public double smoothBelow() {
    return alone.smoothBelow();
  }

  private double[][] vectors(Points z, Probe.Operator operator) {
    return Vectors.byPoint(alone.at(new Probe(z, operator))[0], z);
  }

  @Override
  public String toString() {
    return "A sample vector field; evaluate it with at(points)";
  }
}
