package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The posterior of a tangent vector field, or of one of its parts. It is immutable and thread-safe.
 *
 * <p>Results have a row for each point. Unless they are called ambient, vectors are given by their
 * components in the manifold's frame, which on the globe are east and north. Variances do not
 * include noise.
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

  /**
   * The mean vector at each point, in the coordinates of the space that surrounds the manifold,
   * such as x, y and z.
   *
   * @throws BeltramiException if the manifold is not embedded in such a space
   */
  public final double[][] ambientMean(Points z) {
    return Vectors.toAmbient(z, mean(z));
  }

  /** The posterior variance of each component at each point, in the square of the vectors' unit. */
  public final double[][] variance(Points z) {
    return Vectors.byPoint(posterior.variance(new Probe(z, operator)), z);
  }

  /**
   * The square root of the sum of the components' variances at each point. This is the typical
   * length of the error, in the vectors' unit, and does not depend on the frames.
   */
  public final double[] uncertainty(Points z) {
    return Arrays.stream(variance(z))
        .mapToDouble(row -> Math.sqrt(Arrays.stream(row).sum()))
        .toArray();
  }

  /**
   * The covariance matrix of the components at each point, indexed as {@code
   * [point][component][component]}.
   */
  public final double[][][] covariances(Points z) {
    return posterior.blocks(new Probe(z, operator)).stream()
        .map(
            block ->
                IntStream.range(0, block.numRows)
                    .mapToObj(row -> Matrices.columnOf(block, row))
                    .toArray(double[][]::new))
        .toArray(double[][][]::new);
  }

  /**
   * The joint posterior covariance of the vectors at all the points.
   *
   * @return a matrix whose row and column {@code i * d + c} belong to component c at point i, on a
   *     manifold of dimension d
   */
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
