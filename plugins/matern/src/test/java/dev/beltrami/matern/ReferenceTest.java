package dev.beltrami.matern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;

/** Against tables that were computed independently, with SciPy and mpmath. */
class ReferenceTest {
  static List<double[]> table(String name) throws IOException {
    try (InputStream input =
        ReferenceTest.class.getResourceAsStream("/reference/" + name + ".csv")) {
      List<double[]> rows =
          new String(input.readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .skip(1)
              .map(
                  line ->
                      Arrays.stream(line.replace("inf", "Infinity").split(",", -1))
                          .mapToDouble(Double::parseDouble)
                          .toArray())
              .toList();
      assertThat(rows).isNotEmpty();
      return rows;
    }
  }

  private static double between(Kernel kernel, double[] one, double[] other) {
    return kernel
        .matrix(
            kernel.manifold().points(new double[][] {one}),
            kernel.manifold().points(new double[][] {other}))
        .get(0);
  }

  private static double atAngle(Kernel kernel, double angle) {
    int width = kernel.manifold().dimension() + 1;
    return between(
        kernel,
        Arrays.copyOf(new double[] {1}, width),
        Arrays.copyOf(new double[] {Math.cos(angle), Math.sin(angle)}, width));
  }

  /**
   * The one-dimensional torus and sphere take the general routes, and the circle its closed forms.
   */
  @Test
  void circle() throws IOException {
    for (double[] row : table("circle-matern-untruncated")) {
      for (Manifold circle : List.of(Circle.unit(), Torus.of(1))) {
        assertThat(
                between(
                    Matern.on(circle).nu(row[0]).lengthScale(row[1]),
                    new double[] {0},
                    new double[] {row[2]}))
            .as(Arrays.toString(row))
            .isCloseTo(row[3], within(1e-10));
      }
      assertThat(atAngle(Matern.on(Sphere.of(1)).nu(row[0]).lengthScale(row[1]), row[2]))
          .as(Arrays.toString(row))
          .isCloseTo(row[3], within(1e-10));
    }
  }

  @Test
  void torus() throws IOException {
    for (double[] row : table("torus-matern-untruncated")) {
      assertThat(
              between(
                  Matern.on(Torus.of(2)).nu(row[0]).lengthScale(row[1]),
                  new double[2],
                  new double[] {row[2], row[3]}))
          .as(Arrays.toString(row))
          .isCloseTo(row[4], within(1e-10));
    }
  }

  @Test
  void truncatedSpheres() throws IOException {
    for (double[] row : table("sphere-matern")) {
      assertThat(
              atAngle(
                  Matern.on(Sphere.of((int) row[0]))
                      .nu(row[1])
                      .lengthScale(row[2])
                      .levels((int) row[3]),
                  row[4]))
          .as(Arrays.toString(row))
          .isCloseTo(row[5], within(1e-10));
    }
  }

  /** The table is itself good to 1e-4. */
  @Test
  void untruncatedSpheres() throws IOException {
    for (double[] row : table("sphere-matern-untruncated")) {
      assertThat(atAngle(Matern.on(Sphere.of((int) row[0])).nu(row[1]).lengthScale(row[2]), row[3]))
          .as(Arrays.toString(row))
          .isCloseTo(row[4], within(1e-4));
    }
  }

  /**
   * On S³ at ν = ½ the series is a sum over images: Σ (θ + 2πn) exp(−m |θ + 2πn|) / sin θ, m² = κ⁻²
   * − 1.
   */
  @Test
  void theThreeSphereHasAClosedForm() {
    for (double length : new double[] {0.01, 0.1, 0.7}) {
      double rate = Math.sqrt(1 / (length * length) - 1);
      double atZero =
          IntStream.rangeClosed(-20, 20)
              .mapToDouble(turn -> 2 * Math.PI * Math.abs(turn))
              .map(far -> (1 - rate * far) * Math.exp(-rate * far))
              .sum();
      for (double angle : new double[] {1e-3, 0.05, 0.4, 2, 3}) {
        double sum =
            IntStream.rangeClosed(-20, 20)
                .mapToDouble(turn -> angle + 2 * Math.PI * turn)
                .map(far -> far * Math.exp(-rate * Math.abs(far)))
                .sum();
        assertThat(atAngle(Matern.on(Sphere.of(3)).nu(0.5).lengthScale(length), angle))
            .isCloseTo(sum / Math.sin(angle) / atZero, within(1e-11));
      }
    }
  }

  @Test
  void smoothKernelsEqualTheirLongSeries() {
    for (int dimension : new int[] {2, 4}) {
      Matern kernel = Matern.on(Sphere.of(dimension)).nu(2.3).lengthScale(0.1);
      for (double angle : new double[] {0.003, 0.05, 0.3, 3}) {
        assertThat(atAngle(kernel, angle))
            .isCloseTo(atAngle(kernel.levels(20_000), angle), within(1e-11));
      }
    }
  }

  /**
   * K₁(√2) = 0.3141976116…, and for a small ν the kernel is 1 − Γ(1−ν)/Γ(1+ν) (x/2)^2ν near zero.
   */
  @Test
  void euclideanSpaceHasTheClassicalForms() {
    Matern kernel = Matern.on(Euclidean.of(3)).lengthScale(2);
    DoubleFunction<DoubleUnaryOperator> at =
        nu ->
            distance ->
                between(
                    kernel.nu(nu), new double[3], new double[] {0.6 * distance, 0, 0.8 * distance});
    for (double distance : new double[] {1e-9, 1e-3, 1, 7, 60}) {
      double x = Math.sqrt(5) * distance / 2;
      assertThat(at.apply(0.5).applyAsDouble(distance))
          .isCloseTo(Math.exp(-distance / 2), within(1e-12));
      assertThat(at.apply(2.5).applyAsDouble(distance))
          .isCloseTo((1 + x + x * x / 3) * Math.exp(-x), within(1e-12));
      assertThat(at.apply(Cases.INFINITY).applyAsDouble(distance))
          .isCloseTo(Math.exp(-distance * distance / 8), within(1e-14));
      assertThat(at.apply(1e8).applyAsDouble(distance))
          .isCloseTo(Math.exp(-distance * distance / 8), within(1e-8));
    }
    assertThat(at.apply(1).applyAsDouble(2)).isCloseTo(Math.sqrt(2) * 0.3141976116, within(1e-9));
    assertThat(at.apply(0.01).applyAsDouble(1e-6))
        .isCloseTo(
            1 - Gamma.gamma(0.99) / Gamma.gamma(1.01) * Math.pow(Math.sqrt(0.02) * 1e-6 / 4, 0.02),
            within(1e-10));
  }

  /**
   * The paper's (48) has cosh and sinh the wrong way round: ν = ½ is a cosh, even about the
   * antipode.
   */
  @Test
  void theCirclesRoughestKernelIsACosh() {
    Matern kernel = Matern.on(Circle.unit().radius(1 / (2 * Math.PI))).nu(0.5).lengthScale(0.4);
    assertThat(between(kernel, new double[] {0}, new double[] {2 * Math.PI * 0.2}))
        .isCloseTo(Math.cosh((0.2 - 0.5) / 0.4) / Math.cosh(0.5 / 0.4), within(1e-14));
  }

  @Test
  void theCirclesClosedFormsEqualTheMixtureAtEveryScale() {
    for (double nu = 0.5; nu < 10; nu += 3) {
      for (double length : new double[] {1e-3, 0.3, 5, 1e3}) {
        assertThat(
                between(
                    Matern.on(Circle.unit().radius(2)).nu(nu).lengthScale(length),
                    new double[] {0},
                    new double[] {Math.min(2, length)}))
            .isCloseTo(
                between(
                    Matern.on(Torus.of(1).radii(2)).nu(nu).lengthScale(length),
                    new double[] {0},
                    new double[] {Math.min(2, length)}),
                within(1e-11));
      }
    }
  }

  /** The paper's (91) prints the exponent on λ negative. With it positive, each weight is Φ(λ). */
  @Test
  void weightsFollowTheSpectralDensity() {
    double[] variances =
        Matern.on(Sphere.of(2))
            .nu(1.5)
            .lengthScale(0.5)
            .levels(3)
            .expansion()
            .orElseThrow()
            .variances();
    assertThat(variances[8] / variances[0])
        .isCloseTo(Math.pow((12.0 + 6) / 12, -2.5), within(1e-14));
  }
}
