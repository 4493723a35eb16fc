package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Sphere;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Simulated data for the tests of inference. */
public final class Draws {
  public static final Sphere SPHERE = Sphere.of(2);

  public static final Euclidean LINE = Euclidean.of(1);

  private Draws() {}

  public static Points onLine(double... places) {
    return LINE.points(
        Arrays.stream(places).mapToObj(place -> new double[] {place}).toArray(double[][]::new));
  }

  /** The points shift, shift + 1, and so on. */
  public static Points days(int count, double shift) {
    return onLine(IntStream.range(0, count).mapToDouble(day -> day + shift).toArray());
  }

  public static double[] map(double[] values, DoubleUnaryOperator function) {
    return Arrays.stream(values).map(function).toArray();
  }

  /** A function of each point's coordinates, plus normal noise of some deviation. */
  public static double[] noisy(
      Points x, ToDoubleFunction<double[]> truth, double deviation, long seed) {
    RandomGenerator random = Seeds.generator(seed);
    return Arrays.stream(x.rows())
        .mapToDouble(row -> truth.applyAsDouble(row) + deviation * random.nextGaussian())
        .toArray();
  }

  /** Poisson counts, as the arrivals within a time of each rate. */
  public static double[] counts(double[] rates, long seed) {
    RandomGenerator random = Seeds.generator(seed);
    return map(
        rates,
        rate ->
            DoubleStream.iterate(
                    random.nextExponential(),
                    time -> time < rate,
                    time -> time + random.nextExponential())
                .count());
  }

  public static double error(Posterior posterior, Points z, ToDoubleFunction<double[]> truth) {
    double[] gaps = Columns.plus(posterior.mean(z), -1, noisy(z, truth, 0, 0));
    return Math.sqrt(Matrices.dot(gaps, gaps) / gaps.length);
  }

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

  /** Checks the samples' means and covariances to five standard errors. */
  public static void assertSampled(Posterior posterior, Points z, int count) {
    double[][] paths = posterior.samples(count, 1).at(z);
    double[] means = posterior.mean(z);
    DMatrixRMaj covariance = posterior.covariance(z);
    for (int entry = 0; entry < covariance.getNumElements(); entry++) {
      int one = entry / z.size();
      int other = entry % z.size();
      double scale = Math.sqrt(covariance.get(one, one) * covariance.get(other, other));
      assertThat(Arrays.stream(paths).mapToDouble(path -> path[one]).average().orElseThrow())
          .isCloseTo(means[one], within(5 * Math.sqrt(covariance.get(one, one) / count)));
      assertThat(
              Arrays.stream(paths)
                  .mapToDouble(path -> (path[one] - means[one]) * (path[other] - means[other]))
                  .average()
                  .orElseThrow())
          .isCloseTo(covariance.get(entry), within(5 * scale * Math.sqrt(2.0 / count)));
    }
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
