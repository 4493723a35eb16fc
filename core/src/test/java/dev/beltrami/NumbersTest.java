package dev.beltrami;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "1500, 1500",
    "0.1, 0.1",
    "1e-15, 1e-15",
    "-2.5e-7, -2.5e-7",
    "1.23456789e12, 1.23457e12",
    "3.14159265, 3.14159",
    "1e100, 1e100",
    "Infinity, Infinity"
  })
  void briefKeepsSixDigits(double value, String expected) {
    assertThat(Numbers.brief(value)).isEqualTo(expected);
  }

  @Test
  void derivedSeedsAreAllDifferent() {
    assertThat(
            IntStream.range(0, 10_000)
                .mapToLong(index -> Seeds.derive(index / 100, index % 100))
                .distinct()
                .count())
        .isEqualTo(10_000);
  }
}
