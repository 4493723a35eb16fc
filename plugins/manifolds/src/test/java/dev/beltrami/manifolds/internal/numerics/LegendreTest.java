package dev.beltrami.manifolds.internal.numerics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LegendreTest {
  /** Against Bonnet's recurrence, on both sides of where the series takes over. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 21, 40, 777, 6000})
  void valuesAndSlopesMatchTheRecurrence(int degree) {
    Legendre legendre = new Legendre(degree);
    double[] jet = new double[2];
    for (double angle = 1e-3; angle < 3.14; angle *= 1.03) {
      double u = Math.cos(angle);
      double[] values = {1, u};
      for (int next = 2; next <= degree; next++) {
        values =
            new double[] {
              values[1], ((2 * next - 1) * u * values[1] - (next - 1) * values[0]) / next
            };
      }
      legendre.evaluate(u, jet);
      assertEquals(values[1], jet[0], 1e-9);
      assertEquals(
          degree * (values[0] - u * values[1]) / ((1 - u) * (1 + u)),
          jet[1],
          1e-8 * degree / Math.sin(angle));
    }
  }
}
