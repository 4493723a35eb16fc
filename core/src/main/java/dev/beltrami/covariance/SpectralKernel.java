package dev.beltrami.covariance;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.internal.anisotropy.AnisotropicKernel;
import dev.beltrami.covariance.internal.elements.AllLevelsKernel;
import dev.beltrami.covariance.internal.series.HeatSeries;
import dev.beltrami.covariance.internal.series.LevelSeries;
import dev.beltrami.covariance.internal.series.Series;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.geometry.internal.spectra.Flows;
import java.util.Optional;
import java.util.OptionalInt;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The base of a family that is a spectral density: k(x, z) ∝ Σ Φ(λ) f(x) f(z), scaled so that k(x,
 * x) averages to the parameter {@code "variance"} over the manifold.
 *
 * <p>With a number of levels the sum stops there. Without one it is the infinite sum, if the family
 * is a {@link HeatMixture} and the manifold has a {@link HeatKernel}, and otherwise it stops at the
 * manifold's {@linkplain DiscreteSpectrum#defaultLevels default}. Nothing is computed until needed.
 */
public abstract class SpectralKernel implements Kernel {
  /** The name of the parameter that every such family has. */
  protected static final String VARIANCE = "variance";

  private static final int MOST_SOLVED_WHOLE = 2000;

  private final Manifold manifold;
  private final OptionalInt levels;
  private volatile @Nullable Series series;

  /** Fails unless the manifold has the spectrum or heat kernel that the sum needs. */
  protected SpectralKernel(Manifold manifold, OptionalInt levels) {
    this.manifold = manifold;
    this.levels = levels;
    if (levels.isPresent()) {
      DiscreteSpectrum.requireLevels(levels.getAsInt());
      manifold.require(DiscreteSpectrum.class, "A kernel with a number of levels");
    } else if (manifold.capability(HeatKernel.class).isEmpty()) {
      manifold.require(
          DiscreteSpectrum.class, "A spectral kernel on a manifold with no heat kernel");
    }
  }

  /** The logarithm of Φ(λ), up to a constant. Plain values underflow for smooth kernels. */
  protected abstract double logDensity(double eigenvalue);

  /** The derivative of log Φ(λ) in the logarithm of a parameter other than the variance. */
  protected abstract double logDensitySlope(String parameter, double eigenvalue);

  /** The same density as a mixture of heat kernels, if it is one. */
  protected Optional<HeatMixture> mixture() {
    return Optional.empty();
  }

  /** The same density as an inverse power, if it is one. */
  protected Optional<SpectralDensity.InversePower> inversePower() {
    return Optional.empty();
  }

  /** Whether the infinite sum has a gradient in mean square. A finite sum always has. */
  protected abstract boolean isDifferentiable();

  @Override
  public final Manifold manifold() {
    return manifold;
  }

  /** The number of levels that was asked for, if any. */
  public final OptionalInt levels() {
    return levels;
  }

  /**
   * The density at this kernel's parameters, up to a constant factor.
   *
   * @throws BeltramiException if each factor of a product has a length scale of its own, since the
   *     weight of an eigenfunction then depends on more than its eigenvalue
   */
  public final SpectralDensity spectralDensity() {
    if (hasSeveralScales()) {
      throw new BeltramiException(
          this
              + " has a length scale for each factor, so it has no density that depends on the eigenvalue alone. Give it one length scale.");
    }
    return new SpectralDensity() {
      @Override
      public double log(double eigenvalue) {
        return logDensity(eigenvalue);
      }

      @Override
      public double logDerivative(String parameter, double eigenvalue) {
        return logDensitySlope(parameter, eigenvalue);
      }

      @Override
      public Optional<HeatMixture> mixture() {
        return SpectralKernel.this.mixture();
      }

      @Override
      public Optional<InversePower> inversePower() {
        return SpectralKernel.this.inversePower();
      }

      @Override
      public boolean isDifferentiable() {
        return SpectralKernel.this.isDifferentiable();
      }
    };
  }

  /**
   * This kernel summed over every eigenpair of a mesh, a graph or other {@link FiniteElements}, by
   * sparse solves and with no eigenvector computed. The result has the same parameters, and values
   * but no gradients. A kernel that is already the whole series is returned as it is.
   *
   * @throws BeltramiException if this kernel has a number of levels, or it is truncated and the
   *     manifold has no finite elements
   */
  public Kernel allLevels() {
    if (levels.isPresent() || isForVectors()) {
      throw new BeltramiException(
          "allLevels() needs a scalar kernel without a number of levels, which "
              + this
              + " is not.");
    }
    // Asking whether the series is whole would solve for the eigenpairs of a large graph.
    boolean isLarge =
        manifold
            .capability(FiniteElements.class)
            .filter(elements -> elements.mass().size() > MOST_SOLVED_WHOLE)
            .isPresent();
    if (!isLarge && isInfiniteSum() && !heatSeries(mixture().orElseThrow()).isTruncated()) {
      return this;
    }
    return AllLevelsKernel.of(
        this, manifold.require(FiniteElements.class, "A sum over all levels"));
  }

  /**
   * This kernel with a length scale that depends on the direction, on the plane or on its product
   * with time. The result has two more parameters, which a fit learns:
   *
   * <ul>
   *   <li>{@code "angle"}, 0 at first: the direction of the major axis, in degrees clockwise from
   *       north, the second axis. It is reported from 0 up to 180.
   *   <li>{@code "ratio"}, 1 at first: the length scale along that axis over the one across it. The
   *       two are κ √ratio and κ / √ratio, where κ is this kernel's.
   * </ul>
   *
   * @throws BeltramiException if this kernel has a number of levels or vector values, or if the
   *     manifold is not flat
   */
  public Kernel anisotropic() {
    return anisotropic(manifold.points(new double[0][]));
  }

  /**
   * Like {@link #anisotropic()}, for a region of a sphere or of its product with time. It is this
   * family's kernel of the plane, on the stereographic projection about the region's centre, where
   * the angle is measured. Posts a notice if the region reaches more than 35° from there.
   *
   * @param region points that cover it, such as those of the data
   * @throws BeltramiException if they reach 90° from their centre
   */
  public Kernel anisotropic(Points region) {
    if (levels.isPresent() || isForVectors() || mixture().isEmpty()) {
      throw new BeltramiException(
          "anisotropic() needs a scalar kernel without a number of levels, from a family that is a mixture of heat kernels, which "
              + this
              + " is not.");
    }
    return AnisotropicKernel.of(
        this, member -> member.mixture().orElseThrow(), region.requireOn(manifold));
  }

  private boolean hasSeveralScales() {
    return mixture().filter(mixture -> mixture.timeScales().length > 1).isPresent();
  }

  /** Whether this is the infinite sum, evaluated through the heat kernel. */
  protected final boolean isInfiniteSum() {
    return levels.isEmpty()
        && mixture().isPresent()
        && manifold.capability(HeatKernel.class).isPresent();
  }

  private Series series() {
    Series known = series;
    if (known == null) {
      known = isInfiniteSum() ? heatSeries(mixture().orElseThrow()) : levelSeries(spectrum());
      series = known;
    }
    return known;
  }

  /** Where the levels come from. A family of vector fields has levels of its own. */
  protected DiscreteSpectrum source() {
    return manifold.require(DiscreteSpectrum.class, "A sum over levels");
  }

  /** How many eigenfunctions the source has for each scalar one, at large eigenvalues. */
  protected int components() {
    return 1;
  }

  private Spectrum spectrum() {
    DiscreteSpectrum source = source();
    return source.spectrum(levels.orElseGet(source::defaultLevels));
  }

  private HeatSeries heatSeries(HeatMixture mixture) {
    return new HeatSeries(manifold, mixture, parameter(VARIANCE).value(), isDifferentiable());
  }

  private LevelSeries levelSeries(Spectrum spectrum) {
    return new LevelSeries(spectrum, spectralDensity(), components(), parameter(VARIANCE).value());
  }

  @Override
  public boolean supports(Probe.Operator operator) {
    return operator == Probe.Operator.VALUE
        || (operator.isPart() && Flows.liveOn(manifold))
        || (operator == Probe.Operator.GRADIENT
            && manifold.capability(TangentFrames.class).isPresent()
            && (isDifferentiable() || !isInfiniteSum()));
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    requireSupport(first);
    requireSupport(second);
    return series().covariance().matrix(first, second);
  }

  @Override
  public double[] diagonal(Probe probe) {
    requireSupport(probe);
    return series().covariance().diagonal(probe);
  }

  @Override
  public Features combine(Probe anchors, DMatrixRMaj coefficients) {
    requireSupport(anchors);
    return series().covariance().combine(anchors, coefficients);
  }

  @Override
  public Covariance slope(String parameter) {
    return parameter(parameter).name().equals(VARIANCE) ? this : series().slope(parameter);
  }

  @Override
  public Features randomFeatures(int count, long seed) {
    Numbers.requirePositive(count, "The number of features");
    return series().randomFeatures(count, Seeds.generator(seed));
  }

  @Override
  public Features features(int count) {
    manifold.require(DiscreteSpectrum.class, "A deterministic feature map");
    DiscreteSpectrum source = source();
    if (hasSeveralScales()) {
      return Kernel.super.features(count);
    }
    Numbers.requirePositive(count, "The number of features");
    int most = isInfiniteSum() ? source.levelCount() : spectrum().eigenvalues().length;
    return levelSeries(LevelSeries.leading(source, most, count)).features();
  }

  @Override
  public Optional<Expansion> expansion() {
    return series().expansion();
  }

  @Override
  public double droppedVariance() {
    if (series() instanceof LevelSeries finite
        && mixture().isPresent()
        && manifold.capability(HeatKernel.class).isPresent()) {
      return heatSeries(mixture().orElseThrow()).shareBeyond(finite.spectrum());
    }
    return series().droppedVariance();
  }

  @Override
  public double approximationError() {
    // A finite sum has none, and building it to ask would solve for the eigenpairs of a mesh.
    return isInfiniteSum() ? series().approximationError() : 0;
  }

  /** Half the shortest wavelength of a finite sum. */
  @Override
  public double smoothBelow() {
    return series().smoothBelow();
  }
}
