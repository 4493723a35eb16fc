package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.fractional.Riesz;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.SpecialOrthogonal;
import dev.beltrami.manifolds.SpecialUnitary;
import dev.beltrami.matern.Matern;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Inference and samples on the groups. */
class GroupFitsTest {
  @Test
  void defaultFitsRecoverTheLengthScale() {
    recovers(SpecialOrthogonal.of(3), Inference.nearestNeighbours(20));
    recovers(SpecialUnitary.of(3), Inference.exact());
  }

  private static void recovers(Manifold group, Inference method) {
    Points x = group.randomPoints(200, 1);
    double[] y = Gp.prior(Matern.on(group).lengthScale(0.7)).sample(1).at(x);
    Posterior fitted = Gp.prior(Matern.on(group)).inference(method).fit(x, y);
    double length = fitted.parameter("lengthScale");
    assertThat(fitted.standardError("lengthScale") / length).isLessThan(0.3);
    assertThat(length).isCloseTo(0.7, within(3 * fitted.standardError("lengthScale")));
  }

  @Test
  void theListedEigenfunctionsGiveTheExactEvidence() {
    Manifold group = SpecialOrthogonal.of(5);
    Points x = group.randomPoints(30, 1);
    Gp prior = Gp.prior(Matern.on(group).lengthScale(0.7).levels(4)).noise(0.01);
    assertThat(prior.inference(Inference.weightSpace()).condition(x, x.column(0)).logEvidence())
        .isCloseTo(
            prior.inference(Inference.exact()).condition(x, x.column(0)).logEvidence(),
            within(1e-8));
  }

  @Test
  void randomPhasesHaveTheVarianceOfAFractionalField() {
    Kernel kernel = Riesz.on(SpecialOrthogonal.of(4));
    Points x = kernel.manifold().randomPoints(1, 1);
    double[] features = kernel.randomFeatures(20_000, 1).at(x).data;
    assertThat(Matrices.dot(features, features) / kernel.matrix(x, x).get(0))
        .isCloseTo(1, within(0.15));
  }

  /** Weyl's law without the curvature would be far off in these 15 dimensions. */
  @Test
  void theDroppedVarianceIsThatOfTheLaterLevels() {
    Matern kernel =
        Matern.on(SpecialOrthogonal.of(6)).nu(Double.POSITIVE_INFINITY).lengthScale(0.4);
    var spectrum = SpecialOrthogonal.of(6).spectrum(500);
    double[] terms = spectrum.multiplicities();
    double[] eigenvalues = spectrum.eigenvalues();
    Arrays.setAll(terms, level -> terms[level] * Math.exp(-0.08 * eigenvalues[level]));
    double[] sums = Seeds.cumulative(terms);
    assertThat(kernel.levels(60).droppedVariance())
        .isCloseTo(1 - sums[59] / sums[499], within(0.02));
  }
}
