package dev.beltrami.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class CertifierTest {
  private static Eigenpairs certify(double[] values, int below, int... rows) {
    return Eigenpairs.certify(
        Diagonal.problem(500),
        "suspect",
        values,
        Diagonal.unitVectors(rows),
        new Eigenpairs.Count(3.5, below));
  }

  @Test
  void aMissedPairIsCaughtByTheCount() {
    assertThatThrownBy(() -> certify(new double[] {0, 1, 3}, 4, 0, 1, 3))
        .hasMessageContainingAll("suspect", "found 3 pairs", "4 lie below");
  }

  @Test
  void aPairFoundTwiceCannotMakeUpTheCount() {
    assertThatThrownBy(() -> certify(new double[] {0, 1, 1, 3}, 4, 0, 1, 1, 3))
        .hasMessageContaining("not M-orthonormal");
  }

  @Test
  void anInaccurateEigenvalueIsCaughtByItsResidual() {
    assertThatThrownBy(() -> certify(new double[] {0, 1, 2.000001, 3}, 4, 0, 1, 2, 3))
        .hasMessageContaining("pair 2 has residual");
  }

  @Test
  void signsAreStandardised() {
    assertThat(certify(new double[] {0, 1, 2, 3}, 4, 0, 1, 2, 3).vector(2)[2]).isEqualTo(1);
  }
}
