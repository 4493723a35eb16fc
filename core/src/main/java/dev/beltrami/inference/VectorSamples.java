package dev.beltrami.inference;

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

  /**
   * The distance below which truncation or discretisation makes the fields smooth; zero if none
   * does.
   */
  public double smoothBelow() {
    return samples.smoothBelow();
  }

  /** One of the fields. */
  public VectorSample get(int index) {
    return new VectorSample(samples.only(index));
  }

  /** The frame components, by field and then by point. */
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
