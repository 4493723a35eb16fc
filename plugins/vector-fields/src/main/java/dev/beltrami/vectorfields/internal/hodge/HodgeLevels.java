package dev.beltrami.vectorfields.internal.hodge;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.covariance.SpectralDensity;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/** A Hodge kernel as a finite sum. Its owner checks probes and holds the parameters. */
public final class HodgeLevels extends SpectralKernel {
  private final Kernel owner;
  private final HodgeSpectra spectra;
  private final SpectralDensity density;

  /** With so many levels besides the harmonic fields, or else the default. */
  public HodgeLevels(
      Kernel owner, HodgeSpectra spectra, SpectralDensity density, OptionalInt above) {
    super(
        spectra.manifold, above.stream().map(levels -> levels + spectra.zeroLevels()).findFirst());
    this.owner = owner;
    this.spectra = spectra;
    this.density = density;
  }

  @Override
  protected DiscreteSpectrum source() {
    return spectra;
  }

  @Override
  protected int components() {
    return spectra.components();
  }

  @Override
  protected double logDensity(double eigenvalue) {
    return density.log(eigenvalue);
  }

  @Override
  protected double logDensitySlope(String parameter, double eigenvalue) {
    return density.logDerivative(parameter, eigenvalue);
  }

  @Override
  protected boolean isDifferentiable() {
    return true;
  }

  /** Flows have finitely many levels, so what is left out can be summed. */
  @Override
  public double droppedVariance() {
    if (!spectra.isFlow()) {
      return super.droppedVariance();
    }
    Spectrum all = spectra.spectrum(spectra.defaultLevels());
    double[] eigenvalues = all.eigenvalues();
    double[] terms = all.multiplicities();
    double first = density.log(eigenvalues[0]);
    Arrays.setAll(terms, level -> terms[level] * Math.exp(density.log(eigenvalues[level]) - first));
    return Arrays.stream(terms).skip(levels().orElse(terms.length)).sum()
        / Arrays.stream(terms).sum();
  }

  @Override
  public boolean supports(Probe.Operator operator) {
    return owner.supports(operator);
  }

  @Override
  public List<Parameter> parameters() {
    return owner.parameters();
  }

  @Override
  public Kernel with(String parameter, double value) {
    return owner.with(parameter, value);
  }

  @Override
  public String toString() {
    return owner.toString();
  }
}
