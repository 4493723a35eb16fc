package dev.beltrami.covariance.internal.series;

import dev.beltrami.covariance.Expansion;
import dev.beltrami.covariance.SpectralDensity;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.WeylLaw;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;

/** A spectral kernel as a finite sum over the lowest levels. */
public final class LevelSeries implements Series, Expansion {
  private final Spectrum spectrum;
  private final SpectralDensity density;
  private final int components;
  private final double[] eigenvalues;
  private final double[] multiplicities;
  private final double[] logTerms;

  /** The variance that each level carries. */
  private final double[] shares;

  private final Covariance covariance;

  /** The spectrum has so many components for each scalar eigenfunction, at large eigenvalues. */
  public LevelSeries(Spectrum spectrum, SpectralDensity density, int components, double variance) {
    this.spectrum = spectrum;
    this.density = density;
    this.components = components;
    eigenvalues = spectrum.eigenvalues();
    multiplicities = spectrum.multiplicities();
    logTerms = spectrum.logMultiplicities();
    for (int level = 0; level < logTerms.length; level++) {
      logTerms[level] += density.log(eigenvalues[level]);
    }
    shares = Series.shares(logTerms, variance);
    covariance = spectrum.covariance(shares);
  }

  /** The most levels, up to a limit and at least one, that have no more than so many functions. */
  public static Spectrum leading(DiscreteSpectrum source, int mostLevels, int functions) {
    return source.spectrum(Math.max(1, source.levelsWithin(functions, mostLevels)));
  }

  public Spectrum spectrum() {
    return spectrum;
  }

  @Override
  public Covariance covariance() {
    return covariance;
  }

  @Override
  public Covariance slope(String parameter) {
    return spectrum.covariance(Series.slopes(densitySlopes(parameter), shares));
  }

  private double[] densitySlopes(String parameter) {
    return Arrays.stream(eigenvalues)
        .map(eigenvalue -> density.logDerivative(parameter, eigenvalue))
        .toArray();
  }

  /** Nothing if an addition theorem sums more functions than could ever be listed. */
  @Override
  public Optional<Expansion> expansion() {
    return spectrum.isListable() ? Optional.of(this) : Optional.empty();
  }

  @Override
  public Features basis() {
    return spectrum.eigenfunctions();
  }

  @Override
  public double[] variances() {
    return spectrum.coefficientVariances(shares);
  }

  @Override
  public double[] logSlopes(String parameter) {
    double[] byLevel =
        parameter.equals("variance")
            ? Arrays.stream(shares).map(unused -> 1).toArray()
            : Series.centred(densitySlopes(parameter), shares);
    return spectrum.forEachFunction(byLevel);
  }

  /** The exact factor Φ with ΦΦᵀ = K. */
  public Features features() {
    return basis().scale(Arrays.stream(variances()).map(Math::sqrt).toArray());
  }

  /** The leading functions as they are, and random combinations of all the others. */
  @Override
  public Features randomFeatures(int count, RandomGenerator random) {
    return spectrum.isListable()
        ? mixed(features(), count, random)
        : spectrum.randomPhases(shares, count, random);
  }

  static Features mixed(Features exact, int count, RandomGenerator random) {
    if (exact.size() <= count) {
      return exact;
    }
    int kept = count / 2;
    DMatrixRMaj mixing = Matrices.zeros(exact.size(), count);
    for (int function = 0; function < exact.size(); function++) {
      if (function < kept) {
        mixing.set(function, function, 1);
      } else {
        for (int column = kept; column < count; column++) {
          mixing.set(function, column, (random.nextBoolean() ? 1 : -1) / Math.sqrt(count - kept));
        }
      }
    }
    return exact.combine(mixing);
  }

  @Override
  public double smoothBelow() {
    double highest = Arrays.stream(eigenvalues).max().orElseThrow();
    return highest > 0 ? Math.PI / Math.sqrt(highest) : 0;
  }

  @Override
  public double droppedVariance() {
    Manifold manifold = spectrum.manifold();
    WeylLaw law = new WeylLaw(manifold.dimension(), manifold.volume() * components);
    double logDropped =
        components == 1
            ? law.logTail(density::log, spectrum)
            : law.logTail(
                density::log,
                Arrays.stream(multiplicities).sum(),
                eigenvalues[eigenvalues.length - 1]);
    return logDropped == Double.NEGATIVE_INFINITY
        ? 0
        : 1 / (1 + Arrays.stream(logTerms).map(term -> Math.exp(term - logDropped)).sum());
  }
}
