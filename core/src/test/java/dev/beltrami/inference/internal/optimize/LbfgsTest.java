package dev.beltrami.inference.internal.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class LbfgsTest {
  private static Lbfgs.Result minimize(
      Function<double[], Lbfgs.Point> function, double[] start, double[] lower, double[] upper) {
    return Lbfgs.minimize(
        function, start, lower, upper, new Lbfgs.Tolerance(1e-9, 0.5), point -> false);
  }

  private static Lbfgs.Point point(double[] at, double value, Supplier<double[]> gradient) {
    return new Lbfgs.Point(at, value, () -> new Derivatives(gradient.get(), Optional.empty()));
  }

  private static Lbfgs.Point rosenbrock(double[] at) {
    double valley = at[1] - at[0] * at[0];
    return point(
        at,
        100 * valley * valley + Math.pow(1 - at[0], 2),
        () -> new double[] {-400 * at[0] * valley - 2 * (1 - at[0]), 200 * valley});
  }

  @Test
  void followsACurvedValleyToItsEnd() {
    Lbfgs.Result result =
        minimize(
            LbfgsTest::rosenbrock,
            new double[] {-1.2, 1},
            new double[] {-9, -9},
            new double[] {9, 9});
    assertThat(result.converged).isTrue();
    assertThat(result.iterations).isLessThan(60);
    assertArrayEquals(new double[] {1, 1}, result.at, 1e-4);
  }

  @Test
  void slidesAlongABound() {
    Lbfgs.Result result =
        minimize(
            LbfgsTest::rosenbrock,
            new double[] {-1.2, 1},
            new double[] {-9, -9},
            new double[] {0.5, 9});
    assertThat(result.converged).isTrue();
    assertArrayEquals(new double[] {0.5, 0.25}, result.at, 1e-5);
  }

  @Test
  void backsAwayFromWhereTheFunctionIsUndefined() {
    Lbfgs.Result result =
        minimize(
            at -> point(at, 10 * at[0] - Math.log(at[0]), () -> new double[] {10 - 1 / at[0]}),
            new double[] {5},
            new double[] {-9},
            new double[] {9});
    assertThat(result.at[0]).isCloseTo(0.1, within(1e-5));
  }

  @Test
  void doesNotClaimConvergenceWithAWrongGradient() {
    assertThat(
            minimize(
                    at -> point(at, at[0] * at[0], () -> new double[] {-2 * at[0]}),
                    new double[] {1},
                    new double[] {-9},
                    new double[] {9})
                .converged)
        .isFalse();
  }
}
