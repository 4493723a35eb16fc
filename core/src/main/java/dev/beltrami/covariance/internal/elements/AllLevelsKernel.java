package dev.beltrami.covariance.internal.elements;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.covariance.SpectralDensity;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** A spectral kernel summed over every eigenpair of its manifold's finite elements. */
public final class AllLevelsKernel implements Kernel, Savable {
  private static final String VARIANCE = "variance";

  private final SpectralKernel family;
  private final FiniteElements elements;

  /** Shared with every kernel that is made from this one, as those of a fit are. */
  private final Supplier<Resolvents> resolvents;

  private final Supplier<FittedDensity> density;
  private final Supplier<Covariance> covariance;

  private AllLevelsKernel(
      SpectralKernel family, FiniteElements elements, Supplier<Resolvents> resolvents) {
    this.family = family;
    this.elements = elements;
    this.resolvents = resolvents;
    SpectralDensity given = family.spectralDensity();
    double variance = family.parameter(VARIANCE).value();
    density = once(() -> new FittedDensity(resolvents.get(), given, variance));
    covariance = once(() -> density.get().covariance());
  }

  public static Kernel of(SpectralKernel family, FiniteElements elements) {
    return new AllLevelsKernel(
        family, elements, once(() -> new Resolvents(family.manifold(), elements, 0, false)));
  }

  private static <T> Supplier<T> once(Supplier<T> source) {
    return new Supplier<>() {
      private @Nullable T value;

      @Override
      public synchronized T get() {
        if (value == null) {
          value = source.get();
        }
        return value;
      }
    };
  }

  /** The kernel whose density this sums. */
  public SpectralKernel family() {
    return family;
  }

  @Override
  public Manifold manifold() {
    return family.manifold();
  }

  @Override
  public List<Parameter> parameters() {
    return family.parameters();
  }

  @Override
  public Kernel with(String parameter, double value) {
    return new AllLevelsKernel(
        (SpectralKernel) family.with(parameter, value), elements, resolvents);
  }

  @Override
  public DMatrixRMaj distances(String parameter, Points x, Points z) {
    return family.distances(parameter, x, z);
  }

  @Override
  public void requireSupport(Probe probe) {
    if (probe.operator() == Probe.Operator.GRADIENT) {
      throw new BeltramiException(
          "A field with the kernel "
              + this
              + " has no gradient: sparse solves give only values. Keep a number of levels instead.");
    }
    Kernel.super.requireSupport(probe);
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    requireSupport(first);
    requireSupport(second);
    return covariance.get().matrix(first, second);
  }

  @Override
  public double[] diagonal(Probe probe) {
    requireSupport(probe);
    return covariance.get().diagonal(probe);
  }

  @Override
  public Features combine(Probe anchors, DMatrixRMaj coefficients) {
    requireSupport(anchors);
    return covariance.get().combine(anchors, coefficients);
  }

  @Override
  public Covariance slope(String parameter) {
    return parameter(parameter).name().equals(VARIANCE) ? this : density.get().slope(parameter);
  }

  @Override
  public Features randomFeatures(int count, long seed) {
    Numbers.requirePositive(count, "The number of features");
    return resolvents.get().features(count, seed, density.get()::paths);
  }

  @Override
  public Optional<Features> paths(long[] seeds, OptionalInt features) {
    return Optional.of(density.get().paths(seeds));
  }

  @Override
  public double smoothBelow() {
    int dimension = manifold().dimension();
    return dimension == 0
        ? 0
        : Math.pow(manifold().volume() / elements.mass().size(), 1.0 / dimension);
  }

  @Override
  public String formula() {
    return family.formula();
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("all-levels").withPart("family", family);
  }

  @Override
  public String toString() {
    return family + " with all levels";
  }
}
