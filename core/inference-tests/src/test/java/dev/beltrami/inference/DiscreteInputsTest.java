package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.graphs.Hamming;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.matern.Matern;
import org.junit.jupiter.api.Test;

/** Fits to words that are all the same, so that the data have no distance to start from. */
class DiscreteInputsTest {
  private static final Hamming DNA = Hamming.of(8, "ACGT");

  @Test
  void oneObservationIsFittedByItsSquare() {
    Posterior fitted = Gp.prior(Matern.on(DNA)).fit(DNA.words("GATTACAT"), new double[] {1});
    assertThat(fitted.logEvidence()).isCloseTo(-(1 + Math.log(2 * Math.PI)) / 2, within(1e-6));
  }

  @Test
  void oneWordOverTimeIsATimeSeries() {
    Euclidean line = Euclidean.of(1);
    Points times = line.randomPoints(30, 1);
    double[] y = Gp.prior(Matern.on(line)).sample(2).at(times);
    Product both = Product.of(DNA, line);
    Points x = both.combine(DNA.words("GATTACAT").select(new int[30]), times);
    Kernel kernel = Kernel.separable(both, Matern.on(DNA), Matern.on(line));
    assertThat(Gp.prior(kernel).noise(0.01).fix("noise").fit(x, y).logEvidence())
        .isCloseTo(
            Gp.prior(Matern.on(line)).noise(0.01).fix("noise").fit(times, y).logEvidence(),
            within(1e-3));
  }
}
