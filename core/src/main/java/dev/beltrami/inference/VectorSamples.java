package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import java.util.Arrays;

/** Independent draws of a Gaussian vector field. Immutable and thread-safe. */
public final class VectorSamples {
  private final Samples samples;

  VectorSamples(Samples samples) {
    this.samples = samples;
  }

  /** The number of fields. */
  public int size() {
    return samples.size();
  }

  /** The distance below which the fields lack detail, as in {@link Sample#smoothBelow}. */
  public double smoothBelow() {
    return samples.smoothBelow();
  }

  /**
   * One of the fields.
   *
   * @param index from 0 to {@code size() - 1}
   * @throws BeltramiException if the index is out of range
   */
  public VectorSample get(int index) {
    return new VectorSample(samples.only(index));
  }

  /**
   * Evaluates every field at the points.
   *
   * @return the components in the manifold's frame, indexed as {@code [field][point][component]}
   */
  public double[][][] at(Points z) {
    return Arrays.stream(samples.at(Probe.vectors(z)))
        .map(flat -> Vectors.byPoint(flat, z))
        .toArray(double[][][]::new);
  }

  @Override
  public String toString() {
    return samples.toString();
  }
}
