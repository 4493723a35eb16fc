package dev.beltrami.vectorfields;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.RealProjective;
import dev.beltrami.manifolds.SpecialOrthogonal;
import java.util.List;
import org.junit.jupiter.api.Test;

class ClosedCurvesTest {
  /** Between the vectors at points that go once around the curve. */
  private static double[] covariances(Kernel kernel) {
    Manifold curve = kernel.manifold();
    double[] steps = {0, 0.4, 1.3, 1.9, 3, 4.4, 6};
    Points points =
        curve
            .require(TangentFrames.class, "This test")
            .move(curve.basePoint().select(new int[steps.length]), steps);
    return kernel.matrix(Probe.vectors(points), Probe.vectors(points)).data;
  }

  @Test
  void rotationsAndAxesOfThePlaneHaveTheFieldsOfACircle() {
    for (Manifold curve : List.<Manifold>of(SpecialOrthogonal.of(2), RealProjective.of(1))) {
      HodgeMatern own = HodgeMatern.on(curve);
      HodgeMatern circle = HodgeMatern.on(Circle.unit().radius(curve.volume() / (2 * Math.PI)));
      assertArrayEquals(covariances(circle), covariances(own), 1e-8);
      assertArrayEquals(covariances(circle.levels(5)), covariances(own.levels(5)), 1e-10);
    }
  }
}
