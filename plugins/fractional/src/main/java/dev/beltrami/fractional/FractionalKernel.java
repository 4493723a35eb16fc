package dev.beltrami.fractional;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.covariance.Expansion;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.fractional.internal.evaluation.Lazy;
import dev.beltrami.fractional.internal.evaluation.Pinned;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.saving.Savable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The kernel of a fractional Brownian field, whose mean square increment grows as distance^(2α) at
 * short range. Start from {@link Riesz}, {@link StationaryRiesz}, {@link Bessel} or {@link
 * LevyIstas}.
 *
 * <p>A fit learns the parameters {@code "hurst"}, which is α, and {@code "variance"}. Samples with
 * the same seed use the same random numbers at every α. Kernels are immutable and thread-safe.
 */
public abstract sealed class FractionalKernel implements Kernel, Savable
    permits Riesz, StationaryRiesz, Bessel, LevyIstas {

  private static final String VARIANCE = "variance";

  /**
   * A fit stays this fraction of the range of α away from each end, where the variance diverges.
   */
  private static final double MARGIN = 0.01;

  final FractionalSettings settings;
  private final Lazy<Covariance> covariance = new Lazy<>(() -> build(false));

  FractionalKernel(FractionalSettings settings) {
    this.settings = settings;
  }

  /**
   * Sets the Hurst index α. A smaller index gives a rougher field.
   *
   * @param value strictly between 0 and 1. The default is ½, or less where the field does not exist
   *     at ½
   * @throws BeltramiException if the value is outside that range, or the field does not exist at it
   *     on this manifold
   */
  public abstract FractionalKernel hurst(double value);

  /**
   * Sets the factor that multiplies the family's covariance. The covariance is not normalised, so
   * this is not the variance at a point.
   *
   * @param value a positive number, 1 by default. Except for {@link Bessel}, its unit is the square
   *     of the values' unit divided by distance^(2α)
   * @throws BeltramiException unless the value is positive and finite
   */
  public abstract FractionalKernel variance(double value);

  @Override
  public final Manifold manifold() {
    return settings.manifold();
  }

  @Override
  public final List<Parameter> parameters() {
    double limit = settings.evaluation().hurstLimit();
    return List.of(
        Parameter.of(VARIANCE, settings.variance(), Parameter.Kind.VARIANCE),
        new Parameter(
            PowerLaw.HURST,
            settings.hurst(),
            Parameter.Kind.SHAPE,
            MARGIN * limit,
            (1 - MARGIN) * limit,
            true));
  }

  @Override
  public final FractionalKernel with(String parameter, double value) {
    return parameter(parameter).name().equals(PowerLaw.HURST) ? hurst(value) : variance(value);
  }

  private Covariance build(boolean sloped) {
    Covariance free = settings.evaluation().covariance(settings.hurst(), sloped);
    Points origin = settings.origin();
    return origin == null ? free : new Pinned(free, origin);
  }

  private Features pin(Features functions) {
    Points origin = settings.origin();
    return origin == null ? functions : Pinned.features(functions, origin);
  }

  /** Pins functions, and gives them the amplitude. */
  private Features finish(Features functions) {
    double[] amplitudes = new double[functions.size()];
    Arrays.fill(amplitudes, Math.sqrt(settings.variance()));
    return pin(functions).scale(amplitudes);
  }

  @Override
  public final DMatrixRMaj matrix(Probe first, Probe second) {
    return matrix(covariance.get(), first, second);
  }

  private DMatrixRMaj matrix(Covariance unit, Probe first, Probe second) {
    requireSupport(first);
    requireSupport(second);
    DMatrixRMaj matrix = unit.matrix(first, second);
    CommonOps_DDRM.scale(settings.variance(), matrix);
    return matrix;
  }

  /** Rounding may take a variance below zero, next to the origin or a boundary. */
  @Override
  public final double[] diagonal(Probe probe) {
    requireSupport(probe);
    return Arrays.stream(covariance.get().diagonal(probe))
        .map(unit -> Math.max(0, settings.variance() * unit))
        .toArray();
  }

  @Override
  public final Features combine(Probe anchors, DMatrixRMaj coefficients) {
    requireSupport(anchors);
    DMatrixRMaj scaled = coefficients.copy();
    CommonOps_DDRM.scale(settings.variance(), scaled);
    return covariance.get().combine(anchors, scaled);
  }

  @Override
  public final Covariance slope(String parameter) {
    if (parameter(parameter).name().equals(VARIANCE)) {
      return this;
    }
    Covariance unit = build(true);
    return new Covariance() {
      @Override
      public DMatrixRMaj matrix(Probe first, Probe second) {
        return FractionalKernel.this.matrix(unit, first, second);
      }

      @Override
      public double[] diagonal(Probe probe) {
        requireSupport(probe);
        return Arrays.stream(unit.diagonal(probe))
            .map(slope -> settings.variance() * slope)
            .toArray();
      }
    };
  }

  @Override
  public final Features randomFeatures(int count, long seed) {
    Numbers.requirePositive(count, "The number of features");
    return finish(settings.evaluation().features(settings.hurst(), count, seed));
  }

  @Override
  public final Optional<Features> paths(long[] seeds, OptionalInt features) {
    return Optional.of(finish(settings.evaluation().paths(settings.hurst(), seeds, features)));
  }

  @Override
  public final Optional<Expansion> expansion() {
    return settings.evaluation().expansion(settings.hurst(), settings.variance(), this::pin);
  }

  /**
   * Returns the fraction of the variance that truncation leaves out. For a field with an origin, it
   * is the fraction of the mean square increment between two random points.
   */
  @Override
  public final double droppedVariance() {
    return settings.evaluation().droppedVariance(settings.hurst());
  }

  /**
   * Returns a bound on the error of a covariance, as a fraction of the variance. For a field with
   * an origin, that is the variance far from the origin.
   */
  @Override
  public final double approximationError() {
    return settings.evaluation().approximationError(settings.hurst());
  }

  @Override
  public final double smoothBelow() {
    return settings.evaluation().smoothBelow();
  }

  @Override
  public final String toString() {
    OptionalInt levels = settings.levels();
    return "%s(variance = %s, hurst = %s%s) on %s"
        .formatted(
            getClass().getSimpleName(),
            Numbers.brief(settings.variance()),
            Numbers.brief(settings.hurst()),
            levels.isPresent() ? ", levels = " + levels.getAsInt() : "",
            manifold());
  }
}
