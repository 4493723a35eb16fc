package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.Notices;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.PositiveDefinite;
import dev.beltrami.matern.Matern;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whole default fits on positive definite matrices and in hyperbolic space. */
class MatrixInputsTest {

  static Stream<Manifold> spaces() {
    return Stream.of(
        PositiveDefinite.of(2).centre(1e6, 30, 30, 1e-3),
        PositiveDefinite.of(3).centre(17e-10, 1e-10, 0, 1e-10, 3e-10, 0, 0, 0, 2e-10),
        Hyperbolic.of(4));
  }

  @ParameterizedTest
  @MethodSource("spaces")
  void fitsRecoverTheLengthScale(Manifold space) {
    Points x = space.randomPoints(150, 1);
    double[] y = Draws.draw(Matern.on(space).lengthScale(1.4).variance(4), x, 0.01, 2);
    Gp prior = Gp.prior(Matern.on(space));

    for (Gp model : List.of(prior, prior.inference(Inference.nearestNeighbours(15)))) {
      Posterior fit = model.fit(x, y);
      assertThat(fit.standardError("lengthScale")).isLessThan(0.7);
      assertEquals(1.4, fit.parameter("lengthScale"), 3 * fit.standardError("lengthScale"));
    }
  }

  @Test
  void anApproximateKernelReportsItsError() {
    Matern kernel = Matern.on(PositiveDefinite.of(3));
    Points x = kernel.manifold().randomPoints(5, 1);
    double[] y = Arrays.copyOf(x.flat(), 5);
    assertThat(Gp.prior(kernel).noise(0.1).condition(x, y).toString()).contains("kernel error");
    assertThat(Notices.collect(() -> Gp.prior(kernel).noise(0.1).condition(x, y))).isEmpty();
    assertThat(Notices.collect(() -> Gp.prior(kernel.lengthScale(9)).noise(0.1).condition(x, y)))
        .singleElement()
        .asString()
        .contains("approximate, with an error of at most");
  }
}
