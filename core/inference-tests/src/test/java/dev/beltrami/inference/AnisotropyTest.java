package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Notices;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Dense;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class AnisotropyTest {
  private static final Euclidean PLANE = Euclidean.of(2);
  private static final Sphere EARTH = Sphere.of(2).radius(6371);

  private static Kernel turned(Kernel kernel, double ratio, double angle) {
    return kernel.with("ratio", ratio).with("angle", angle);
  }

  /** Across the date line. */
  private static Points region(int count, double degrees) {
    Points offsets = PLANE.randomPoints(count, 3);
    return EARTH.latLon(
        Draws.map(offsets.column(0), offset -> 50 + degrees * offset),
        Draws.map(offsets.column(1), offset -> 179 + degrees * offset));
  }

  /** From gstat's krige(z ~ 1, …, vgm(2, "Exp", 4, anis = c(125, 0.25))). */
  @Test
  void krigesAsGstatDoes() {
    Points x = PLANE.points(new double[][] {{0, 0}, {3, 1}, {1, 2}, {4, 4}, {2.5, -1.5}, {-1, 3}});
    Points z = PLANE.points(new double[][] {{1, 1}, {2, 3}, {-0.5, 1.5}});
    Kernel kernel = Matern.on(PLANE).nu(0.5).variance(2).lengthScale(2).anisotropic();
    Posterior field =
        Gp.prior(turned(kernel, 4, -55))
            .trend()
            .noise(0)
            .condition(x, new double[] {1.2, -0.4, 0.7, 2.1, -1.3, 0.3});
    assertThat(field.parameter("angle")).isEqualTo(125);
    assertArrayEquals(
        new double[] {0.266822234247369, 0.540285868493960, 0.455695243320623},
        field.mean(z),
        1e-8);
    assertArrayEquals(
        new double[] {1.42653222105812, 1.90532430751123, 1.52197907956974},
        field.variance(z),
        1e-8);
  }

  @Test
  void hasItsLengthsAlongAndAcrossTheAzimuthOnASphere() {
    Points centre = EARTH.latLon(new double[] {50}, new double[] {179});
    Kernel kernel = turned(Matern.on(EARTH).nu(0.5).lengthScale(20).anisotropic(centre), 4, 30);
    double cosine = Math.sqrt(0.75);
    Points ends =
        EARTH.move(
            centre.select(0, 0), new double[] {40 * 0.5, 40 * cosine, 10 * cosine, -10 * 0.5});
    assertArrayEquals(new double[] {1 / Math.E, 1 / Math.E}, kernel.around(centre, ends), 1e-5);
    Points antipode = EARTH.latLon(new double[] {-50}, new double[] {-1});
    assertThat(kernel.around(centre, antipode)).containsExactly(0);
  }

  private record Case(Kernel kernel, Points x) {}

  private static List<Case> cases() {
    Points flat = PLANE.randomPoints(4, 1);
    Points round = region(4, 5);
    Product spaceTime = Product.of(EARTH, Draws.LINE);
    Points events = spaceTime.combine(round, Draws.days(4, 0));
    Product timeFirst = Product.of(Draws.LINE, PLANE);
    Kernel regional = turned(Matern.on(EARTH).nu(2.5).lengthScale(900).anisotropic(round), 3, 100);
    return List.of(
        new Case(turned(Matern.on(PLANE).nu(0.4).anisotropic(), 5, 20), flat),
        new Case(Matern.on(PLANE).nu(2.2).anisotropic(), flat),
        new Case(
            turned(Matern.on(PLANE).nu(1e13).anisotropic(), 0.4, 179).plus(Matern.on(PLANE).nu(3)),
            flat),
        new Case(regional, round),
        new Case(Kernel.separable(spaceTime, regional, Matern.on(Draws.LINE).nu(3)), events),
        new Case(
            turned(Matern.on(spaceTime).nu(2.5).lengthScales(900, 3).anisotropic(events), 2, 70),
            events),
        new Case(
            turned(Matern.on(timeFirst).nu(2.5).lengthScales(3, 1).anisotropic(), 2, 70),
            timeFirst.combine(Draws.days(4, 0), flat)));
  }

  private static void assertDerivative(
      DMatrixRMaj analytic, DoubleFunction<DMatrixRMaj> moved, double step, double size) {
    DMatrixRMaj difference = CommonOps_DDRM.subtract(moved.apply(step), moved.apply(-step), null);
    CommonOps_DDRM.divide(difference, 2 * step);
    assertArrayEquals(difference.data, analytic.data, 1e-6 * size);
  }

  @Test
  void derivativesInParametersAgreeWithDifferences() {
    for (Case each : cases()) {
      Kernel kernel = each.kernel;
      for (Probe probe : List.of(Probe.values(each.x), Probe.gradients(each.x))) {
        if (!kernel.supports(probe.operator())) {
          continue;
        }
        double size = CommonOps_DDRM.elementMaxAbs(kernel.matrix(probe, probe));
        for (Parameter parameter : kernel.parameters()) {
          DoubleFunction<DMatrixRMaj> moved =
              step ->
                  kernel
                      .with(
                          parameter.name(),
                          parameter.kind() == Parameter.Kind.ANGLE
                              ? parameter.value() + step
                              : parameter.value() * Math.exp(step))
                      .matrix(probe, probe);
          assertDerivative(kernel.slope(parameter.name()).matrix(probe, probe), moved, 1e-4, size);
        }
      }
    }
  }

  @Test
  void gradientsAgreeWithDifferences() {
    for (Case each : cases().subList(1, cases().size())) {
      Points one = each.x.range(0, 1);
      TangentFrames frames = one.manifold().require(TangentFrames.class, "This test");
      double[] direction = Draws.noise(one.manifold().dimension(), 5);
      for (Probe others : List.of(Probe.values(each.x), Probe.gradients(each.x))) {
        DMatrixRMaj gradients = each.kernel.matrix(Probe.gradients(one), others);
        assertDerivative(
            Dense.algebra().multiply(DMatrixRMaj.wrap(1, direction.length, direction), gradients),
            step ->
                each.kernel.matrix(
                    Probe.values(frames.move(one, Draws.map(direction, part -> step * part))),
                    others),
            1e-4,
            10 * CommonOps_DDRM.elementMaxAbs(gradients));
      }
    }
  }

  @Test
  void randomFeaturesAverageToTheKernel() {
    Case regional = cases().get(3);
    for (Probe probe : List.of(Probe.values(regional.x), Probe.gradients(regional.x))) {
      DMatrixRMaj features = regional.kernel.randomFeatures(40_000, 1).at(probe);
      DMatrixRMaj exact = regional.kernel.matrix(probe, probe);
      assertArrayEquals(
          exact.data,
          Dense.algebra().multiply(features, false, features, true).data,
          0.04 * CommonOps_DDRM.elementMaxAbs(exact));
    }
  }

  private static void assertFinds(Posterior fit, Gp truth, Points x, double[] y) {
    Posterior known = truth.condition(x, y);
    assertThat(fit.fitReport().orElseThrow().converged()).isTrue();
    assertThat(fit.logEvidence()).isGreaterThan(known.logEvidence());
    assertThat(Math.IEEEremainder(fit.parameter("angle") - known.parameter("angle"), 180))
        .isCloseTo(0, within(4 * fit.standardError("angle")));
    assertThat(fit.standardError("angle")).isLessThan(5);
  }

  @Test
  void isLearnedAtAnyAngleInAnyUnit() {
    for (double[] truth : new double[][] {{0, 3, 1}, {45, 12, 1e5}, {90, 4, 1e-4}, {178, 6, 30}}) {
      double unit = truth[2];
      Points x = Points.of(PLANE, 2, Draws.map(PLANE.randomPoints(150, 1).flat(), at -> unit * at));
      Kernel kernel = turned(Matern.on(PLANE).lengthScale(unit).anisotropic(), truth[1], truth[0]);
      double[] y = Draws.draw(kernel, x, 0.01, 2);
      Posterior fit = Gp.prior(Matern.on(PLANE).anisotropic()).fit(x, y);
      assertFinds(fit, Gp.prior(kernel).noise(0.01), x, y);
      assertThat(fit.parameter("ratio"))
          .isCloseTo(truth[1], within(4 * fit.standardError("ratio")));
    }
  }

  /** A bound changes the coordinates of the search, which must change no result. */
  @Test
  void boundsAndFixedValuesLeadToTheSameOptimumAndErrors() {
    Points x = region(150, 3);
    Kernel start = Matern.on(EARTH).anisotropic(x);
    Kernel kernel = turned(start.with("lengthScale", 300), 4, 5);
    double[] y = Draws.draw(kernel, x, 0.01, 2);
    Posterior free = Gp.prior(start).fit(x, y);
    assertFinds(free, Gp.prior(kernel).noise(0.01), x, y);
    assertThat(free.toString()).contains("clockwise from north", " across");
    for (Gp bounded :
        List.of(Gp.prior(start).bound("angle", 160, 200), Gp.prior(start).bound("ratio", 1, 10))) {
      Posterior fit = bounded.fit(x, y);
      for (String name : List.of("angle", "ratio")) {
        double error = free.standardError(name);
        assertThat(fit.parameter(name)).isCloseTo(free.parameter(name), within(0.01 * error));
        assertThat(fit.standardError(name)).isCloseTo(error, within(0.01 * error));
      }
    }
    Posterior across =
        Gp.prior(start.with("angle", free.parameter("angle") + 90)).fix("angle").fit(x, y);
    assertThat(across.parameter("ratio") * free.parameter("ratio")).isCloseTo(1, within(1e-3));
  }

  @Test
  void dataWithTheSymmetryOfASquareHaveNoDirection() {
    double[][] grid = new double[49][];
    Arrays.setAll(grid, point -> new double[] {point / 7 - 3, point % 7 - 3});
    Points x = PLANE.points(grid);
    double[] y = Draws.noisy(x, at -> Math.cos(Math.hypot(at[0], at[1])), 0, 0);
    Posterior fit = Gp.prior(Matern.on(PLANE).anisotropic()).noise(0.01).fix("noise").fit(x, y);
    assertThat(fit.fitReport().orElseThrow().converged()).isTrue();
    assertThat(fit.parameter("ratio")).isCloseTo(1, within(1e-4));
    assertThat(fit.standardError("ratio")).isFinite();
    assertThat(fit.standardError("angle")).isNaN();
  }

  @Test
  void saysWhereItDoesNotApply() {
    Points wide = EARTH.latLon(new double[] {0, 0}, new double[] {-50, 50});
    assertThat(Notices.collect(() -> Matern.on(EARTH).anisotropic(wide)))
        .singleElement()
        .asString()
        .contains("50°", "18% shorter");
    assertThatThrownBy(() -> Matern.on(EARTH).anisotropic(EARTH.evenPoints(20)))
        .hasMessageContaining("hemisphere");
    assertThatThrownBy(() -> Matern.on(EARTH).anisotropic()).hasMessageContaining("anisotropic(x)");
    assertThatThrownBy(() -> Matern.on(Torus.of(2)).anisotropic())
        .hasMessageContaining("Flattenable");
    assertThatThrownBy(() -> Matern.on(Draws.LINE).anisotropic())
        .hasMessageContaining("two dimensions");
    assertThatThrownBy(() -> Matern.on(PLANE).lengthScales(1, 2).anisotropic())
        .hasMessageContaining("one length scale");
    assertThatThrownBy(() -> Matern.on(PLANE).anisotropic().with("angle", Double.NaN))
        .hasMessageContaining("finite");
  }
}
