package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Dense;
import dev.beltrami.manifolds.Sphere;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Simulated data for the tests of inference. */
public final class Draws {
  public static final Sphere SPHERE = Sphere.of(2);

  private Draws() {}

  /** A draw by Cholesky's factor, which shares nothing with pathwise sampling. */
  public static double[] draw(Kernel kernel, Points x, double noise, long seed) {
    DMatrixRMaj covariance = kernel.matrix(x, x);
    CommonOps_DDRM.addEquals(covariance, noise, CommonOps_DDRM.identity(x.size()));
    return Dense.algebra()
        .multiply(
            Dense.algebra().cholesky(covariance).orElseThrow(),
            Seeds.normal(x.size(), 1, Seeds.generator(seed)))
        .data;
  }

  public static double[] noise(int count, long seed) {
    return Seeds.normal(count, 1, Seeds.generator(seed)).data;
  }

  public static double[][] noiseRows(int count, int width, long seed) {
    return IntStream.range(0, count)
        .mapToObj(row -> noise(width, Seeds.derive(seed, row)))
        .toArray(double[][]::new);
  }

  public static double[] flat(double[][] rows) {
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
  }

  public static void assertSame(Posterior one, Posterior other, Points z, double tolerance) {
    assertThat(one.logEvidence()).isCloseTo(other.logEvidence(), within(100 * tolerance));
    assertArrayEquals(other.mean(z), one.mean(z), tolerance);
    assertArrayEquals(other.variance(z), one.variance(z), tolerance);
    assertArrayEquals(other.covariance(z).data, one.covariance(z).data, tolerance);
    assertArrayEquals(flat(other.gradientMean(z)), flat(one.gradientMean(z)), 10 * tolerance);
    assertArrayEquals(
        other.gradientCovariance(z).data, one.gradientCovariance(z).data, 10 * tolerance);
  }
}
