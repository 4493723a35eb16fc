package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class HyperpriorTest {
  private static double slope(DoubleUnaryOperator function) {
    return (function.applyAsDouble(1e-5) - function.applyAsDouble(-1e-5)) / 2e-5;
  }

  @Test
  void hyperpriorSlopesMatchFiniteDifferences() {
    for (Hyperprior prior : List.of(Hyperprior.logNormal(1, 0.5), Hyperprior.gamma(2, 3))) {
      assertThat(prior.slope(0.4))
          .isCloseTo(slope(step -> prior.logDensity(0.4 + step)), within(1e-8));
    }
  }
}
