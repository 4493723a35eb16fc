package dev.beltrami.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tails against closed forms. A surface of area 4π has N(λ) = λ. */
class WeylLawTest {
  private static final WeylLaw SURFACE = new WeylLaw(2, 4 * Math.PI);

  @ParameterizedTest
  @ValueSource(doubles = {0.002, 0.1, 1, 40})
  void aPowerHasAPowerAsItsTail(double excess) {
    assertEquals(
        -excess * Math.log(50) - Math.log(excess),
        SURFACE.logTail(at -> -(1 + excess) * Math.log(at), 50, 0),
        1e-8);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-60, 1e-3, 1, 100})
  void whatLiesBelowTheLeastEigenvalueIsMovedUpToIt(double time) {
    assertEquals(
        Math.log(10 + 1 / time) - 60 * time, SURFACE.logTail(at -> -time * at, 50, 60), 1e-10);
  }

  @Test
  void aDivergentTailIsInfiniteAndAGraphsIsFinite() {
    assertThat(SURFACE.logTail(at -> -0.9 * Math.log(at), 50, 0))
        .isEqualTo(Double.POSITIVE_INFINITY);
    assertEquals(Math.log(3) - 2, new WeylLaw(0, 10).logTail(at -> -at, 7, 2), 1e-14);
  }
}
