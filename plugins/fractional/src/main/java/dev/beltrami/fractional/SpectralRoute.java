package dev.beltrami.fractional;

import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Spectrum;
import java.util.Arrays;

/** A route to the field of a spectral density. */
abstract class SpectralRoute implements Route {
  final Density density;
  final Manifold manifold;

  SpectralRoute(Density density) {
    this.density = density;
    manifold = density.manifold();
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
    double[] eigenvalues = spectrum.eigenvalues();
    double[] shares = spectrum.multiplicities();
    Arrays.setAll(
        shares,
        level ->
            level == 0 && density.dropsConstant()
                ? 0
                : shares[level]
                    / manifold.volume()
                    * density.at(eigenvalues[level], hurst)
                    * (sloped ? density.logSlope(eigenvalues[level], hurst) : 1));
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
