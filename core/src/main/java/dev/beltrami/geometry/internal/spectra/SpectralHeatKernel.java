package dev.beltrami.geometry.internal.spectra;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.Waves;
import dev.beltrami.geometry.WeylLaw;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;

/**
 * The heat kernel of a manifold's default levels, such as a mesh's when it is part of a product.
 */
public final class SpectralHeatKernel implements HeatKernel {
  private final Spectrum spectrum;
  private final double[] eigenvalues;
  private final double[] multiplicities;

  public SpectralHeatKernel(DiscreteSpectrum source) {
    spectrum = source.spectrum(source.defaultLevels());
    eigenvalues = spectrum.eigenvalues().clone();
    // A solver's zero may be a rounding error, which long times would turn into growth or decay. A
    // spectrum with exact zeros, or of finite elements, may truly span over ten orders of
    // magnitude.
    if (eigenvalues[0] != 0 && spectrum.manifold().capability(FiniteElements.class).isEmpty()) {
      double zero = 1e-10 * eigenvalues[eigenvalues.length - 1];
      Arrays.setAll(eigenvalues, level -> eigenvalues[level] < zero ? 0 : eigenvalues[level]);
    }
    multiplicities = spectrum.multiplicities();
  }

  /** The terms of the trace, divided by exp(−tλ₀) so that they cannot all underflow. */
  private double[] terms(double time) {
    double[] terms = new double[eigenvalues.length];
    double decay = 1;
    for (int level = 0; level < terms.length; level++) {
      // Equal components repeat an eigenvalue thousands of times.
      if (level > 0 && eigenvalues[level] != eigenvalues[level - 1]) {
        decay = Math.exp(-time * (eigenvalues[level] - eigenvalues[0]));
      }
      terms[level] = multiplicities[level] * decay;
    }
    return terms;
  }

  private static double sum(double[] terms) {
    double sum = 0;
    for (int level = terms.length - 1; level >= 0; level--) {
      sum += terms[level];
    }
    return sum;
  }

  private double[] shares(double time) {
    double[] terms = terms(time);
    double factor = 1 / sum(terms);
    for (int level = 0; level < terms.length; level++) {
      terms[level] *= factor;
    }
    return terms;
  }

  @Override
  public double logDiagonal(double time) {
    return Math.log(sum(terms(time)) / spectrum.manifold().volume()) - time * eigenvalues[0];
  }

  @Override
  public double logDiagonalSlope(double time) {
    return -time * Matrices.dot(shares(time), eigenvalues);
  }

  /** Adds the rest of the trace by Weyl's law. */
  @Override
  public double logUntruncatedDiagonal(double time) {
    Manifold manifold = spectrum.manifold();
    double logRest =
        new WeylLaw(manifold.dimension(), manifold.volume())
            .logTail(eigenvalue -> -time * eigenvalue, spectrum);
    double kept = logDiagonal(time);
    return kept + Math.log1p(Math.exp(logRest - Math.log(manifold.volume()) - kept));
  }

  @Override
  public Covariance mixture(double[] times, double[] weights) {
    double[] total = new double[eigenvalues.length];
    for (int node = 0; node < times.length; node++) {
      double[] shares = shares(times[node]);
      for (int level = 0; level < total.length; level++) {
        total[level] += weights[node] * shares[level];
      }
    }
    return spectrum.covariance(total);
  }

  @Override
  public Covariance slope(double time) {
    double[] shares = shares(time);
    double mean = logDiagonalSlope(time);
    Arrays.setAll(shares, level -> shares[level] * (-time * eigenvalues[level] - mean));
    return spectrum.covariance(shares);
  }

  private int pickLevel(double time, RandomGenerator random) {
    return Seeds.pick(Seeds.cumulative(terms(time)), random.nextDouble());
  }

  @Override
  public Waves waves(double[] times, RandomGenerator random) {
    if (!spectrum.isListable()) {
      int[] levels = Arrays.stream(times).mapToInt(time -> pickLevel(time, random)).toArray();
      return RandomPhases.draw(spectrum, levels, random);
    }
    Features eigenfunctions = spectrum.eigenfunctions();
    DMatrixRMaj coefficients = new DMatrixRMaj(eigenfunctions.size(), times.length);
    double[] chosen = new double[times.length];
    for (int wave = 0; wave < times.length; wave++) {
      int level = pickLevel(times[wave], random);
      chosen[wave] = eigenvalues[level];
      int first = (int) Arrays.stream(multiplicities, 0, level).sum();
      double size = Math.sqrt(spectrum.manifold().volume() / multiplicities[level]);
      for (int member = 0; member < multiplicities[level]; member++) {
        coefficients.set(first + member, wave, random.nextBoolean() ? size : -size);
      }
    }
    return new Waves(eigenfunctions.combine(coefficients), chosen);
  }
}
