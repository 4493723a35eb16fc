package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.Notices;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.SpecialOrthogonal;
import dev.beltrami.matern.Matern;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A bad fit gets one notice with its remedy, and a good one gets none. */
class NoticesTest {
  private final Points x = Draws.SPHERE.randomPoints(150, 1);
  private final Points days = Draws.days(150, 0);
  private final Matern kernel = Matern.on(Draws.SPHERE);
  private final Matern onLine = Matern.on(Draws.LINE);

  private static List<String> notices(Gp prior, Points points, double[] values) {
    return Notices.collect(() -> prior.fit(points, values));
  }

  private static void assertSays(List<String> notices, String... words) {
    assertThat(notices).singleElement().asString().contains(words);
  }

  @Test
  void goodFitsAreQuiet() {
    Points readme = Draws.SPHERE.randomPoints(200, 1);
    assertThat(
            notices(
                Gp.prior(kernel),
                readme,
                Draws.map(readme.column(2), height -> Math.sin(4 * height))))
        .isEmpty();
    assertThat(
            notices(
                Gp.prior(kernel.nu(2.5)), x, Draws.noisy(x, row -> Math.sin(3 * row[2]), 0.02, 1)))
        .isEmpty();
    for (long seed = 0; seed < 5; seed++) {
      assertThat(notices(Gp.prior(kernel), x, Draws.draw(kernel.lengthScale(0.5), x, 0.1, seed)))
          .isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {101325, 1e9})
  void aLargeOffset(double offset) {
    double[] y = Draws.noisy(x, row -> offset + Math.sin(4 * row[2]), 0.05, 1);
    assertSays(notices(Gp.prior(kernel), x, y), "offset", "learn(\"mean\")");
    assertSays(notices(Gp.prior(kernel.levels(10)), x, y), "offset", "learn(\"mean\")");
    assertThat(notices(Gp.prior(kernel).learn("mean"), x, y)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.5, 2.5})
  void aVarianceThatRunsAway(double nu) {
    double[] y = Draws.noisy(days, day -> 20 - 0.65 * day[0], 0.5, 1);
    assertSays(
        notices(Gp.prior(onLine.nu(nu)).learn("mean"), days, y),
        "variance has grown to",
        "trend(…)");
  }

  @Test
  void effectsOfPlaceAndTimeThatAdd() {
    Product both = Product.of(Draws.SPHERE, Draws.LINE);
    Points events = both.combine(x, Draws.days(x.size(), 0));
    double[] y =
        Draws.noisy(events, at -> Math.sin(3 * at[2]) + Math.sin(0.06 * at[3]) / 2, 0.05, 1);
    Matern inSpace = Matern.on(Draws.SPHERE).nu(2.5);
    Matern inTime = Matern.on(Draws.LINE).nu(2.5);
    Gp product = Gp.prior(Kernel.separable(both, inSpace, inTime));
    assertSays(notices(product, events, y), "variance has grown to", "a term for each axis");
    Kernel sum =
        Kernel.separable(both, inSpace, inTime.lengthScale(1e9))
            .plus(Kernel.separable(both, inSpace.lengthScale(1e9), inTime));
    Gp additive = Gp.prior(sum).fix("1.2.lengthScale", "2.1.lengthScale");
    assertThat(notices(additive, events, y)).isEmpty();
  }

  @Test
  void aVarianceThatTheInterceptHides() {
    Manifold group = SpecialOrthogonal.of(4);
    Points rotations = group.randomPoints(60, 1);
    double[] y = Draws.noisy(rotations, at -> 3 + at[0] + at[5] + at[10] + at[15], 0.01, 1);
    Gp prior = Gp.prior(Matern.on(group).lengthScale(4).levels(10)).trend().restarts(0);
    assertSays(notices(prior, rotations, y), "intercept cancels", "hyperprior");
    assertThat(notices(prior.hyperprior("lengthScale", Hyperprior.logNormal(0, 0.2)), rotations, y))
        .isEmpty();
  }

  @Test
  void aSignalAllCalledNoise() {
    for (long seed = 0; seed < 3; seed++) {
      assertSays(
          notices(Gp.prior(kernel), x, Draws.noise(150, seed)), "no better than independent noise");
    }
  }

  @Test
  void aLengthBelowTheSpacing() {
    assertSays(
        notices(
            Gp.prior(onLine).noise(1e-4).fix("noise"),
            days,
            Draws.noisy(days, day -> day[0] % 2 - 0.5, 1, 1)),
        "below the spacing");
  }

  @Test
  void aParameterAtABound() {
    double[] y = Draws.draw(kernel.lengthScale(0.4), x, 0.05, 1);
    assertSays(
        notices(Gp.prior(kernel).bound("lengthScale", 0.8, 3), x, y),
        "lengthScale ended at its lower bound, 0.8",
        "Widen");
  }

  @Test
  void aBoundThatTheUserLeftOpenIsNotTheirsToWiden() {
    Product both = Product.of(Draws.SPHERE, Draws.LINE);
    Points events = both.combine(x.range(0, 60), Draws.days(60, 0));
    double[] y = Draws.map(events.column(2), height -> Math.sin(3 * height));
    Gp prior = Gp.prior(Kernel.separable(both, kernel, onLine.nu(0.5))).restarts(0);
    assertSays(
        notices(prior.bound("2.lengthScale", 1, Double.POSITIVE_INFINITY), events, y),
        "2.lengthScale ended at its upper bound",
        "Leave the axis out");
  }

  @Test
  void overdispersedCounts() {
    Points few = Draws.days(100, 0);
    Gp prior = Gp.prior(onLine).likelihood(Likelihood.poisson()).trend();
    for (double excess : new double[] {0, 0.5}) {
      double[] counts =
          Draws.counts(
              Draws.map(Draws.noisy(few, day -> 3 + Math.sin(day[0] / 8), excess, 1), Math::exp),
              2);
      if (excess == 0) {
        assertThat(notices(prior, few, counts)).isEmpty();
      } else {
        assertSays(notices(prior, few, counts), "overdispersed", "negativeBinomial()");
      }
    }
  }

  @Test
  void largeCountsAreNotCalledOverdispersed() {
    Points few = Draws.days(80, 0);
    double[] deviations = Draws.noise(80, 1);
    double[] rates = Draws.map(few.column(0), day -> Math.exp(16 + Math.sin(day / 8)));
    Arrays.setAll(rates, day -> Math.rint(rates[day] + Math.sqrt(rates[day]) * deviations[day]));
    assertThat(
            notices(Gp.prior(onLine.nu(2.5)).likelihood(Likelihood.poisson()).trend(), few, rates))
        .isEmpty();
  }

  @Test
  void tooManyOutliers() {
    Points few = Draws.days(60, 0);
    double[] y = Draws.noisy(few, day -> day[0] % 3 == 0 ? 1e6 : Math.sin(day[0] / 8), 0.1, 1);
    assertSays(
        notices(Gp.prior(onLine).likelihood(Likelihood.studentT(4)), few, y),
        "too many outliers",
        "fewer degrees");
  }

  @Test
  void conditionAnnouncesTruncationOnce() {
    Gp prior = Gp.prior(kernel.nu(0.5).levels(8)).noise(0.1);
    double[] y = Draws.noise(150, 1);
    assertThat(Notices.collect(() -> prior.sample(1).at(x))).isEmpty();
    assertSays(
        Notices.collect(() -> prior.condition(x, y).update(x, y).variance(x)), "truncation drops");
    assertThat(Notices.collect(() -> prior.condition(x, y))).isEmpty();
  }

  @Test
  void inducingPointsThatTheUserDidNotChooseAndThatMissMuch() {
    Points many = Draws.days(1500, 0);
    double[] counts = Draws.map(many.column(0), day -> day % 4);
    Function<Double, List<String>> at =
        length ->
            Notices.collect(
                () ->
                    Gp.prior(onLine.lengthScale(length))
                        .likelihood(Likelihood.poisson())
                        .condition(many, counts));
    assertSays(at.apply(2.0), "only 500 of the observed points");
    assertThat(at.apply(20.0)).isEmpty();
  }
}
