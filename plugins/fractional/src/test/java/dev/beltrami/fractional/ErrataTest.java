package dev.beltrami.fractional;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Disk;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.Product;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Test;

/**
 * Each misprint in Gelbaum (2014): the corrected formula gives our numbers, and the printed one
 * cannot.
 */
class ErrataTest {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(120, 0, 1);

  private static double bessel(int order, double x) {
    return IntStream.range(0, 64)
            .mapToDouble(node -> node * Math.PI / 32)
            .map(angle -> Math.cos(order * angle - x * Math.sin(angle)))
            .sum()
        / 64;
  }

  /** The disk's first four levels at α = ½, between the polar points (0.3, θ) and (0.6, θ + 1). */
  private static double diskSeries(double theta, boolean printed) {
    double[] zeros = {2.404825557695773, 3.831705970207512, 5.135622301840683, 5.520078110286311};
    int[] orders = {0, 1, 2, 0};
    double sum = 0;
    for (int level = 0; level < 4; level++) {
      int k = orders[level];
      double j = zeros[level];
      double radial = Math.pow(j, -3) * bessel(k, 0.3 * j) * bessel(k, 0.6 * j) / Math.PI;
      sum +=
          printed
              ? Math.sqrt(2)
                  * radial
                  / Math.abs(bessel(k + 1, j))
                  * (Math.cos(k) + Math.sin(k * (2 * theta + 1)))
              : (k == 0 ? 1 : 2) * radial * Math.cos(k) / Math.pow(bessel(k + 1, j), 2);
    }
    return sum;
  }

  @Test
  void example36IsNeitherNormalisedNorInvariantUnderRotation() {
    Disk disk = Disk.unit();
    double ours =
        StationaryRiesz.on(disk)
            .levels(4)
            .matrix(
                Cases.point(disk, 0.3, 0), Cases.point(disk, 0.6 * Math.cos(1), 0.6 * Math.sin(1)))
            .get(0);
    assertEquals(diskSeries(0, false), ours, 1e-14);
    assertThat(Math.abs(diskSeries(0, true) - diskSeries(2, true))).isGreaterThan(0.1 * ours);
    // At this angle the sines vanish, and what is left is the normalisation.
    assertThat(Math.abs(diskSeries(-0.5, true) - ours)).isGreaterThan(0.1 * ours);
  }

  private static double integral(double from, double to, DoubleUnaryOperator function) {
    return RULE.integrate(
        share -> (to - from) * function.applyAsDouble(from + share * (to - from)));
  }

  /** The inner integral of Example 3.12 at ρ = 1, from s = ρ + exp(start) on. */
  private static double inner(double time, double root, double start) {
    return integral(
        start,
        3.5,
        logGap -> {
          double gap = Math.exp(logGap);
          double coshGap = 2 * Math.sinh(1 + gap / 2) * Math.sinh(gap / 2);
          return gap
              * (1 + gap)
              * Math.exp(-(1 + gap) * (1 + gap) / (4 * time))
              / Math.pow(coshGap, root);
        });
  }

  @Test
  void example312NeedsASquareRootAndAnotherExponent() {
    double constant = Math.sqrt(2) / Math.pow(4 * Math.PI, 1.5) / (Math.sqrt(Math.PI) / 2);
    DoubleUnaryOperator right =
        logTime -> Math.exp(-Math.exp(logTime) / 4) * inner(Math.exp(logTime), 0.5, -36);
    DoubleUnaryOperator misplaced =
        logTime -> Math.exp(-Math.exp(-logTime) / 4) * inner(Math.exp(logTime), 0.5, -36);
    Hyperbolic plane = Hyperbolic.of(2);
    double ours =
        StationaryRiesz.on(plane)
            .matrix(Cases.point(plane, 0, 0), Cases.point(plane, Math.tanh(0.5), 0))
            .get(0);
    assertEquals(constant * integral(-5, 5, right), ours, 1e-6);
    // As printed, each integral grows by a constant for every further unit of its logarithm.
    assertThat(integral(20, 21, misplaced))
        .isCloseTo(integral(10, 11, misplaced), withinPercentage(1))
        .isGreaterThan(1);
    assertEquals(10 * Math.exp(-0.25) / Math.sinh(1), inner(1, 1, -30) - inner(1, 1, -20), 1e-6);
  }

  @Test
  void example37DecaysAsTheInverseOfItsPrintedPower() {
    Points pair = Product.cylinder().points(new double[][] {{0, 0}, {1, 1}});
    HeatKernel heat = HeatKernel.of(Product.cylinder());
    DoubleUnaryOperator logIncrement =
        time -> heat.logDiagonal(time) + Math.log(Cases.increments(heat.at(time), pair).get(0, 1));
    assertEquals(
        -1.5, logIncrement.applyAsDouble(1e5 * Math.E) - logIncrement.applyAsDouble(1e5), 1e-5);
  }

  @Test
  void theorem33TakesItsLimitAtLongTimes() {
    HeatKernel heat = HeatKernel.of(Cases.SPHERE);
    assertEquals(1 / Cases.SPHERE.volume(), Math.exp(heat.logDiagonal(50)), 1e-15);
    assertThat(Math.exp(heat.logDiagonal(1e-6))).isGreaterThan(1e4);
  }

  @Test
  void theSeriesOfLevysFieldOnTheCircleNeedsTheTermThatIsLeftOut() {
    IntToDoubleFunction term =
        k -> (2 - 2 * Math.cos(2 * k + 1)) / (Math.PI * Math.pow(2 * k + 1, 2));
    double whole = IntStream.range(-100_000, 100_000).mapToDouble(term).sum();
    double ours = LevyIstas.on(Circle.unit()).diagonal(Probe.values(Circle.unit().angles(1)))[0];
    assertEquals(whole, ours, 1e-5);
    assertThat(whole - term.applyAsDouble(0)).isLessThan(0.8 * ours);
  }
}
