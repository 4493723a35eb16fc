package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;

/**
 * One random vector field drawn from a Gaussian process. You can evaluate it at any points and as
 * often as you like, and it stays the same field.
 */
public final class VectorSample {
  private final Samples alone;

  VectorSample(Samples alone) {
    this.alone = alone;
  }

  /** The vectors as components in the manifold's frame, with a row for each point. */
  public double[][] at(Points z) {
    return vectors(z, Probe.Operator.VECTOR);
  }

  /**
   * The vectors in the coordinates of the surrounding space, with a row for each point.
   *
   * @throws BeltramiException if the manifold is not embedded in such a space
   */
  public double[][] ambientAt(Points z) {
    return Vectors.toAmbient(z, at(z));
  }

  /** The {@linkplain VectorPosterior#curlFree curl-free part}, laid out as in {@link #at}. */
  public double[][] curlFreeAt(Points z) {
    return vectors(z, Probe.Operator.CURL_FREE);
  }

  /**
   * The {@linkplain VectorPosterior#divergenceFree divergence-free part}, laid out as in {@link
   * #at}.
   */
  public double[][] divergenceFreeAt(Points z) {
    return vectors(z, Probe.Operator.DIVERGENCE_FREE);
  }

  /** The {@linkplain VectorPosterior#harmonic harmonic part}, laid out as in {@link #at}. */
  public double[][] harmonicAt(Points z) {
    return vectors(z, Probe.Operator.HARMONIC);
  }

  /**
   * The divergence at each point, in the vectors' unit for each unit of distance.
   *
   * @throws BeltramiException if the field is too rough to have one
   */
  public double[] divergenceAt(Points z) {
    return alone.at(new Probe(z, Probe.Operator.DIVERGENCE))[0];
  }

  /**
   * The vorticity at each point, in the vectors' unit for each unit of distance.
   *
   * @throws BeltramiException if the manifold is not a surface, or the field is too rough to have
   *     one
   */
  public double[] vorticityAt(Points z) {
    return alone.at(new Probe(z, Probe.Operator.VORTICITY))[0];
  }

  /** The distance below which the field lacks detail, as in {@link Sample#smoothBelow}. */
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
