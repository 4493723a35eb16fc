package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;

/** The law of a likelihood that gives its log density, from which all else is computed. */
public final class NumericalConditional extends CurveConditional {
  private static final ClassValue<Boolean> HAS_MEAN =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            return type.getMethod("mean", double.class, Given.class).getDeclaringClass()
                != Likelihood.class;
          } catch (NoSuchMethodException impossible) {
            throw new LinkageError("Likelihood has no mean", impossible);
          }
        }
      };

  private final Likelihood likelihood;
  private final Given given;

  /** Empty if the density is not normalised, which prevents predictions but not a fit. */
  private final Supplier<Optional<Support>> support;

  /** The peak is found once for each observation, and not in every iteration. */
  private final Map<Double, Optional<NumericalCurve>> observed = new ConcurrentHashMap<>();

  NumericalConditional(Likelihood likelihood, Given given, Supplier<Optional<Support>> support) {
    this.likelihood = likelihood;
    this.given = given;
    this.support = support;
  }

  /** The default of {@link Likelihood#mean}. */
  public static double integratedMean(Likelihood likelihood, double f, Given given) {
    Support support = likelihood.support(given);
    return new DensityTable(on(support, likelihood, given).density(f, 0), 1).mean();
  }

  /** The default of {@link Likelihood#support}: the first on which the density adds up to 1. */
  public static Support normalisingSupport(Likelihood likelihood, Given given) {
    for (Support support : Support.values()) {
      NumericalConditional trial = on(support, likelihood, given);
      // A wide density also adds up to 1 over the counts, but not when f makes it narrow.
      if (trial.isNormalised(0.4)
          && trial.isNormalised(-0.7)
          && (support != Support.COUNTS || trial.isNormalised(-12))) {
        return support;
      }
    }
    throw notNormalised(likelihood);
  }

  private static BeltramiException notNormalised(Likelihood likelihood) {
    return new BeltramiException(
        ("The density of the %s likelihood does not add up to 1 over any of %s, so it gives no"
                + " predictions of observations. Include every constant in its logDensity.")
            .formatted(likelihood, Arrays.toString(Support.values())));
  }

  private static NumericalConditional on(Support support, Likelihood likelihood, Given given) {
    return new NumericalConditional(likelihood, given, () -> Optional.of(support));
  }

  private boolean isNormalised(double f) {
    ObservationDensity density = density(f, 0);
    return Math.abs(density.atom() + ObservationDensity.mass(density.cover(0)) - 1) < 1e-3;
  }

  @Override
  Support support() {
    return support.get().orElseThrow(() -> notNormalised(likelihood));
  }

  private boolean isInSupport(double y) {
    return SupportAxis.contains(support.get().orElse(Support.REAL), y);
  }

  /** A formula gives NaN where y or f is out of its range. */
  private double value(double y, double f) {
    double value = likelihood.logDensity(y, f, given);
    return value < Double.POSITIVE_INFINITY ? value : Double.NEGATIVE_INFINITY;
  }

  private Optional<NumericalCurve> find(double y) {
    DoubleUnaryOperator function = f -> value(y, f);
    return Peak.of(function, y, Math.log(y), 0).map(peak -> NumericalCurve.of(function, peak));
  }

  @Override
  public boolean admits(double y) {
    return isInSupport(y) && observed.computeIfAbsent(y, this::find).isPresent();
  }

  @Override
  NumericalCurve curve(double y) {
    return observed
        .computeIfAbsent(y, this::find)
        .orElseThrow(
            () ->
                new BeltramiException(
                    "The %s likelihood gives the observation %s no density, whatever f is. Check that value, and the likelihood's logDensity."
                        .formatted(likelihood, Numbers.brief(y))));
  }

  @Override
  public double link(double y) {
    return curve(y).peak().location();
  }

  @Override
  public double logDensity(double y, double f) {
    return isInSupport(y) ? value(y, f) : Double.NEGATIVE_INFINITY;
  }

  /** Parameters that a fit tries may make an observation impossible. */
  @Override
  public Expectation expectation(double y, double mean, double variance) {
    return observed
        .computeIfAbsent(y, this::find)
        .map(curve -> curve.expectation(mean, variance))
        .orElseGet(() -> Expectation.of(Double.NEGATIVE_INFINITY, 0, 0));
  }

  @Override
  double logAverage(double y, double mean, double variance) {
    if (variance == 0 || !isInSupport(y)) {
      return logDensity(y, mean);
    }
    // Small counts recur in the predictions at every point.
    Optional<NumericalCurve> found =
        Deviances.isCount(y) && y < 1000 ? observed.computeIfAbsent(y, this::find) : find(y);
    return found.map(curve -> curve.logAverage(mean, variance)).orElse(Double.NEGATIVE_INFINITY);
  }

  @Override
  double mean(double mean, double variance) {
    if (!HAS_MEAN.get(likelihood.getClass())) {
      return new DensityTable(density(mean, variance), 1).mean();
    }
    if (variance == 0) {
      return likelihood.mean(mean, given);
    }
    // As for a logit link; and a log link moves the mass by as many deviations as there are units.
    double deviation = Math.sqrt(variance);
    return NormalRule.of(mean, deviation, 0, Math.PI, 8 + Math.min(deviation, 12))
        .average(f -> likelihood.mean(f, given));
  }

  @Override
  double variance(double mean, double variance) {
    return new DensityTable(density(mean, variance), 2).variance();
  }

  @Override
  ObservationDensity density(double mean, double variance) {
    SupportAxis axis = new SupportAxis(support(), 1, 1);
    Peak bulk = bulk(axis, mean);
    double shift =
        variance == 0 ? 0 : bulk(axis, mean + Math.sqrt(variance)).location() - bulk.location();
    double typical = support() == Support.REAL ? bulk.location() : axis.value(bulk.location());
    return density(
        mean,
        variance,
        axis.isDiscrete() ? 1 + Math.abs(typical - 1) : typical,
        Math.hypot(bulk.width(), shift));
  }

  /** The peak of the density at one f: in y, or in log y or logit y if y is bounded. */
  private Peak bulk(SupportAxis axis, double f) {
    Optional<Peak> peak =
        switch (axis.support()) {
          case BINARY -> Optional.empty();
          case REAL -> Peak.of(y -> value(y, f), f, 0);
          case COUNTS -> Peak.of(y -> betweenCounts(1 + Math.abs(y - 1), f), 1, Math.exp(f));
          case POSITIVE, ZERO_OR_POSITIVE, UNIT_INTERVAL ->
              Peak.of(
                  x ->
                      x < axis.lowest() || x > axis.highest()
                          ? Double.NEGATIVE_INFINITY
                          : value(axis.value(x), f) + axis.logJacobian(axis.value(x)),
                  f,
                  0);
        };
    return peak.orElse(new Peak(0, 1));
  }

  private double betweenCounts(double y, double f) {
    double count = Math.floor(y);
    return y == count
        ? logDensity(y, f)
        : (count + 1 - y) * logDensity(count, f) + (y - count) * logDensity(count + 1, f);
  }
}
