package dev.beltrami.manifolds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SphereTest {
  private final Sphere sphere = Sphere.of(2);

  @Test
  void distancesOnTheEarthAreInKilometres() {
    Sphere earth = sphere.radius(6371);
    Points points = earth.latLon(new double[] {90, 0, 0, 0}, new double[] {0, 350, -10, 170});
    assertArrayEquals(
        new double[] {6371 * Math.PI / 2, 0, 0, 6371 * Math.PI},
        earth.distances(points.select(1), points).data,
        1e-9);
    assertArrayEquals(new double[] {0, -10, -10, 170}, earth.longitudes(points), 1e-12);
    assertArrayEquals(new double[] {90, 0, 0, 0}, earth.latitudes(points), 1e-12);
  }

  @Test
  void framesAreEastAndNorthAndKeepTheirLongitudeAtAPole() {
    assertArrayEquals(
        new double[] {0, 1, 0, 0, 0, 1, -1, 0, 0, 0, -1, 0},
        sphere.frames(sphere.latLon(new double[] {0, 90}, new double[] {0, 90})).data,
        1e-15);
  }

  @Test
  void lowHarmonicsHaveTheirClosedForms() {
    double one = Math.sqrt(3 / (4 * Math.PI));
    assertArrayEquals(
        new double[] {1 / Math.sqrt(4 * Math.PI), one * 0.64, one * 0.48, one * 0.6},
        sphere
            .spectrum(2)
            .eigenfunctions()
            .at(sphere.points(new double[][] {{0.48, 0.6, 0.64}}))
            .data,
        1e-15);
  }

  /**
   * Against Bonnet's recurrence, which the harmonics do not use. Gradients sum to λ times as much.
   */
  @Test
  void theAdditionTheoremHoldsAtDegreeOneThousand() {
    Points points =
        sphere.latLon(
            new double[] {68.4, 90, 89.95, 0, -35, 68.41},
            new double[] {10, 20, 30, 40, -150, 10.1});
    Features harmonics =
        sphere
            .spectrum(1001)
            .eigenfunctions()
            .select(IntStream.range(1000 * 1000, 1001 * 1001).toArray());
    DMatrixRMaj values = harmonics.at(points);
    DMatrixRMaj sums = Dense.algebra().multiply(values, false, values, true);
    double scale = 2001 / (4 * Math.PI);
    double[] legendre =
        Arrays.stream(sphere.distances(points, points).data)
            .map(angle -> scale * legendre(1000, Math.cos(angle)))
            .toArray();
    assertArrayEquals(legendre, sums.data, 1e-10 * scale);
    for (int point = 0; point < points.size(); point++) {
      double[] gradients = harmonics.at(Probe.gradients(points.select(point))).data;
      assertThat(Matrices.dot(gradients, gradients) / (1000 * 1001 * scale))
          .isCloseTo(1, within(1e-10));
    }
  }

  private static double legendre(int degree, double x) {
    double before = 0;
    double value = 1;
    for (int step = 0; step < degree; step++) {
      double next = ((2 * step + 1) * x * value - step * before) / (step + 1);
      before = value;
      value = next;
    }
    return value;
  }

  @Test
  void theTableFollowsASingleHighDegreeAtEveryAngle() {
    double[] shares = new double[700];
    shares[699] = 1;
    Points points =
        sphere
            .randomPoints(40, 1)
            .concat(sphere.latLon(new double[] {90, -90, -89.9, 89.9, 0}, new double[5]));
    assertArrayEquals(
        Arrays.stream(sphere.distances(points, points).data)
            .map(angle -> legendre(699, Math.cos(angle)))
            .toArray(),
        sphere
            .spectrum(700)
            .covariance(shares)
            .matrix(Probe.values(points), Probe.values(points))
            .data,
        1e-10);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 7})
  void theShortTimeExpansionMeetsTheSeries(int dimension) {
    Sphere own = Sphere.of(dimension);
    HeatKernel heat = HeatKernel.of(own);
    Points start = own.randomPoints(1, 1).select(new int[6]);
    Points points =
        own.move(
            start,
            IntStream.range(0, 6 * dimension)
                .mapToDouble(entry -> entry % dimension == 0 ? 0.012 * entry / dimension : 0)
                .toArray());
    double before = Math.nextDown(1e-4);
    assertThat(heat.logDiagonal(before)).isCloseTo(heat.logDiagonal(1e-4), within(1e-11));
    for (Probe probe : List.of(Probe.values(points), Probe.gradients(points))) {
      assertArrayEquals(
          heat.at(1e-4).matrix(probe, probe).data,
          heat.at(before).matrix(probe, probe).data,
          probe.isGradient() ? 1e-7 : 1e-11);
    }
  }

  /** Few pairs are summed, and many are looked up in a table. */
  @Test
  void theAdditionTheoremHoldsForFewPairsAndForMany() {
    for (Sphere sphere : List.of(Sphere.of(1), Sphere.of(2).radius(3), Sphere.of(3))) {
      Spectrum spectrum = sphere.spectrum(7);
      double[] shares = {0.3, 1, -0.5, 0.25, 2, 0.1, 0.7};
      Covariance listed =
          Covariances.ofFeatures(spectrum.eigenfunctions(), spectrum.coefficientVariances(shares));
      Points x = sphere.randomPoints(90, 1);
      List<Probe> probes =
          Stream.of(x, x.range(0, 3))
              .flatMap(points -> Stream.of(Probe.values(points), Probe.gradients(points)))
              .toList();
      for (Probe first : probes) {
        for (Probe second : probes) {
          assertArrayEquals(
              listed.matrix(first, second).data,
              spectrum.covariance(shares).matrix(first, second).data,
              1e-11);
        }
      }
    }
  }
}
