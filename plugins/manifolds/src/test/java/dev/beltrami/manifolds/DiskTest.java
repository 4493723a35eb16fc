package dev.beltrami.manifolds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.Waves;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.numerics.BesselTable;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiskTest {
  private static final Disk DISK = Disk.unit();
  private static final HeatKernel HEAT = HeatKernel.of(DISK);

  /** Bessel's integral, for which the trapezoid rule is exact. */
  @Test
  void besselFunctionsMatchTheirIntegral() {
    BesselTable table = new BesselTable(200);
    RandomGenerator random = Seeds.generator(1);
    for (int trial = 0; trial < 300; trial++) {
      int order = random.nextInt(-1, trial < 100 ? 5 : 200);
      double x = random.nextDouble(trial < 50 ? 3 : 200);
      double integral =
          IntStream.range(0, 600)
                  .mapToDouble(node -> node * Math.PI / 300)
                  .map(angle -> Math.cos(order * angle - x * Math.sin(angle)))
                  .sum()
              / 600;
      assertEquals(integral, table.at(order, x), 1e-13);
    }
  }

  @Test
  void levelsAreTheSquaredZerosInOrder() {
    Spectrum spectrum = DISK.spectrum(5);
    assertArrayEquals(
        new double[] {
          2.404825557695773,
          3.831705970207512,
          5.135622301840683,
          5.520078110286311,
          6.380161895923984
        },
        Arrays.stream(spectrum.eigenvalues()).map(Math::sqrt).toArray(),
        1e-14);
    assertArrayEquals(new double[] {1, 2, 2, 1, 2}, spectrum.multiplicities());
  }

  @Test
  void eigenfunctionsAreOrthonormalAndVanishOnTheRim() {
    Features functions = DISK.spectrum(40).eigenfunctions();
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(40, 0, 1);
    double[][] rows = new double[40 * 64][];
    Arrays.setAll(rows, node -> polar(rule.getPoint(node / 64), node % 64 * Math.PI / 32));
    DMatrixRMaj values = functions.at(DISK.points(rows));
    CommonOps_DDRM.multRows(
        IntStream.range(0, rows.length)
            .mapToDouble(
                node ->
                    Math.sqrt(rule.getWeight(node / 64) * rule.getPoint(node / 64) * Math.PI / 32))
            .toArray(),
        values);
    assertArrayEquals(
        CommonOps_DDRM.identity(functions.size()).data, Dense.algebra().gram(values).data, 1e-12);
    assertThat(
            CommonOps_DDRM.elementMaxAbs(
                functions.at(DISK.points(new double[][] {polar(1 - 1e-12, 2)}))))
        .isLessThan(1e-10);
  }

  private static double[] polar(double radius, double angle) {
    return new double[] {radius * Math.cos(angle), radius * Math.sin(angle)};
  }

  /** Points on and near the rim, within reach of each other. */
  private static Points nearTheRim(double time) {
    RandomGenerator random = Seeds.generator(2);
    double[][] rows = new double[30][];
    Arrays.setAll(
        rows,
        point -> polar(1 - Math.sqrt(time) * point / 8, random.nextDouble(6 * Math.sqrt(time))));
    return DISK.points(rows);
  }

  /** The error is of order t^(3/2), so a wrong second term would show at the shorter time. */
  @ParameterizedTest
  @ValueSource(doubles = {1.99e-3, 1.2e-3, 5e-4})
  void theShortTimeExpansionMatchesTheSeries(double time) {
    double tolerance = 0.4 * Math.pow(time, 1.5);
    Spectrum spectrum = DISK.spectrum(7000);
    double[] eigenvalues = spectrum.eigenvalues();
    double[] terms = spectrum.multiplicities();
    Arrays.setAll(terms, level -> terms[level] * Math.exp(-time * eigenvalues[level]));
    double trace = Arrays.stream(terms).sum();
    assertEquals(Math.log(trace / Math.PI), HEAT.logDiagonal(time), 1e-9);
    assertEquals(
        -time * Matrices.dot(terms, eigenvalues) / trace, HEAT.logDiagonalSlope(time), 1e-8);

    Covariance series =
        spectrum.covariance(Arrays.stream(terms).map(term -> term / trace).toArray());
    Probe values = Probe.values(nearTheRim(time));
    Probe gradients = Probe.gradients(values.points());
    assertArrayEquals(
        series.matrix(values, values).data, HEAT.at(time).matrix(values, values).data, tolerance);
    assertArrayEquals(
        series.matrix(values, gradients).data,
        HEAT.at(time).matrix(values, gradients).data,
        2 * tolerance / Math.sqrt(time));
    assertArrayEquals(
        series.matrix(gradients, gradients).data,
        HEAT.at(time).matrix(gradients, gradients).data,
        4 * tolerance / time);
    assertArrayEquals(series.diagonal(values), HEAT.at(time).diagonal(values), tolerance);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-4, 1e-2})
  void wavesAverageToTheHeatKernelAtTheRim(double time) {
    int count = 40_000;
    Probe probe = Probe.values(nearTheRim(time));
    Waves waves =
        HEAT.waves(DoubleStream.generate(() -> time).limit(count).toArray(), Seeds.generator(3));
    DMatrixRMaj values = waves.functions().at(probe);
    DMatrixRMaj estimate = Dense.algebra().multiply(values, false, values, true);
    CommonOps_DDRM.divide(estimate, count);
    assertArrayEquals(HEAT.at(time).matrix(probe, probe).data, estimate.data, 0.04);
    assertThat(CommonOps_DDRM.elementMaxAbs(Matrices.rowsOf(values, 0, 1))).isZero();
  }

  @Test
  void theTrianglesCoverTheDiskOnce() {
    Drawable drawable = DISK.require(Drawable.class, "A test");
    double[] at = drawable.nodePositions();
    int[] cells = drawable.cells();
    double area = 0;
    for (int cell = 0; cell < cells.length; cell += 3) {
      int a = 3 * cells[cell];
      int b = 3 * cells[cell + 1];
      int c = 3 * cells[cell + 2];
      double twice =
          (at[b] - at[a]) * (at[c + 1] - at[a + 1]) - (at[c] - at[a]) * (at[b + 1] - at[a + 1]);
      assertThat(twice).isPositive();
      area += twice / 2;
    }
    assertEquals(Math.PI, area, 1e-4);
  }

  @Test
  void badInputIsNamed() {
    assertThatThrownBy(() -> DISK.points(new double[][] {{0, 0}, {0.8, 0.7}}))
        .hasMessageContaining("Point 1 lies outside");
    assertThatThrownBy(() -> DISK.spectrum(1_000_000)).hasMessageContaining("up to 50000 levels");
  }
}
