package dev.beltrami.fractional.internal.evaluation;

import dev.beltrami.covariance.SpectralDensity;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Spectrum;
import java.util.Arrays;

/** A way to compute the field of a spectral density. */
public abstract class SpectralEvaluation implements Evaluation {
  final PowerLaw density;
  final Manifold manifold;

  SpectralEvaluation(PowerLaw density) {
    this.density = density;
    manifold = density.manifold();
  }

  /** The way to the whole series that the manifold's capabilities allow. */
  public static Evaluation of(PowerLaw density) {
    Manifold manifold = density.manifold();
    if (manifold.capability(HeatKernel.class).isPresent()) {
      return new HeatEvaluation(density);
    }
    return manifold
        .capability(FiniteElements.class)
        .<Evaluation>map(elements -> new ElementEvaluation(density, elements))
        .orElseGet(
            () ->
                new LevelEvaluation(
                    density,
                    manifold
                        .require(DiscreteSpectrum.class, density.family().title)
                        .defaultLevels()));
  }

  /** The same series, cut after so many levels. */
  public final Evaluation levels(int count) {
    return new LevelEvaluation(density, count);
  }

  @Override
  public final void requireExistence(double hurst) {
    density.requireExistence(hurst);
  }

  @Override
  public final double hurstLimit() {
    return density.hurstLimit();
  }

  /** The variance that each level adds to the average over the manifold, or its slope in log α. */
  final double[] shares(Spectrum spectrum, double hurst, boolean sloped) {
    SpectralDensity law = density.at(hurst);
    double[] eigenvalues = spectrum.eigenvalues();
    double[] logSizes = spectrum.logMultiplicities();
    double logVolume = manifold.logVolume();
    double[] shares = new double[logSizes.length];
    Arrays.setAll(
        shares,
        level ->
            level == 0 && density.dropsConstant()
                ? 0
                : Math.exp(logSizes[level] - logVolume + law.log(eigenvalues[level]))
                    * (sloped ? law.logDerivative(PowerLaw.HURST, eigenvalues[level]) : 1));
    return shares;
  }

  /** The eigenfunctions, each times the standard deviation of its coefficient. */
  final Features scaledEigenfunctions(Spectrum spectrum, double hurst) {
    return spectrum
        .eigenfunctions()
        .scale(
            Arrays.stream(spectrum.coefficientVariances(shares(spectrum, hurst, false)))
                .map(Math::sqrt)
                .toArray());
  }
}
