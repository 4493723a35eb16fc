package dev.beltrami.inference;

import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * What is known of a tangent vector field. Vectors are in the manifold's frames, a row a point,
 * unless they are called ambient. Immutable and thread-safe.
 */
public class VectorEstimate {
  final Posterior posterior;
  private final Probe.Operator operator;

  VectorEstimate(Posterior posterior, Probe.Operator operator) {
    this.posterior = posterior;
    this.operator = operator;
  }

  /** The mean vector at each point. */
  public final double[][] mean(Points z) {
    return Vectors.byPoint(posterior.mean(new Probe(z, operator)), z);
  }

  /** The mean in the coordinates of the space that the manifold lies in. */
  public final double[][] ambientMean(Points z) {
    return Vectors.toAmbient(z, mean(z));
  }

  /** The variance of each component. */
  public final double[][] variance(Points z) {
    return Vectors.byPoint(posterior.variance(new Probe(z, operator)), z);
  }

  /** The root mean square of the error's length at each point. It does not depend on the frames. */
  public final double[] uncertainty(Points z) {
    return Arrays.stream(variance(z))
        .mapToDouble(row -> Math.sqrt(Arrays.stream(row).sum()))
        .toArray();
  }

  /** The d × d covariance of the components at each point by itself. */
  public final double[][][] covariances(Points z) {
    return posterior.blocks(new Probe(z, operator)).stream()
        .map(
            block ->
                IntStream.range(0, block.numRows)
                    .mapToObj(row -> Matrices.columnOf(block, row))
                    .toArray(double[][]::new))
        .toArray(double[][][]::new);
  }

  /** The joint covariance: a row and column for each component of each point in turn. */
  public final DMatrixRMaj covariance(Points z) {
    return posterior.covariance(new Probe(z, operator));
  }

  @Override
  public String toString() {
    return "The "
        + operator
        + " on "
        + posterior.kernel().manifold()
        + "; evaluate it with mean(points)";
  }
}
