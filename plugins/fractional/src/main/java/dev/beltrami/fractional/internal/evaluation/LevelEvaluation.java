package dev.beltrami.fractional.internal.evaluation;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Expansion;
import dev.beltrami.covariance.SpectralDensity;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.WeylLaw;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The series cut after its lowest levels. */
final class LevelEvaluation extends SpectralEvaluation {
  /** The random phases of a path, if the eigenfunctions are too many to list. */
  private static final int DEFAULT_PHASES = 1024;

  private final Lazy<Spectrum> spectrum;

  LevelEvaluation(PowerLaw density, int levels) {
    super(density);
    DiscreteSpectrum source =
        manifold.require(DiscreteSpectrum.class, "A kernel with a number of levels");
    if (DiscreteSpectrum.requireLevels(levels) == 1 && density.dropsConstant()) {
      throw new BeltramiException(
          "A Riesz field with 1 level is zero, because subtracting its value at the origin removes the constant, which is the first level of "
              + manifold
              + ". Keep at least 2 levels.");
    }
    spectrum = new Lazy<>(() -> requireVariance(source.spectrum(levels)));
  }

  /** A few levels of a space with very many points hold less variance than a double can. */
  private Spectrum requireVariance(Spectrum kept) {
    double logLargest = Arrays.stream(kept.logMultiplicities()).max().orElseThrow();
    if (logLargest - manifold.logVolume() < Math.log(Double.MIN_NORMAL)) {
      throw new BeltramiException(
          "The first %d levels of %s hold so little of a fractional field's variance that it underflows to zero. Leave levels(…) out, or use a Matérn kernel, which is normalised."
              .formatted(kept.eigenvalues().length, manifold));
    }
    return kept;
  }

  private double functionCount() {
    return Arrays.stream(spectrum.get().multiplicities()).sum();
  }

  private double lastEigenvalue() {
    return Arrays.stream(spectrum.get().eigenvalues()).max().orElseThrow();
  }

  @Override
  public Covariance covariance(double hurst, boolean sloped) {
    return spectrum.get().covariance(shares(spectrum.get(), hurst, sloped));
  }

  /** The exact factor if it has few enough functions, and else random combinations of them. */
  @Override
  public Features features(double hurst, int count, long seed) {
    if (!spectrum.get().isListable()) {
      return spectrum
          .get()
          .randomPhases(shares(spectrum.get(), hurst, false), count, Seeds.generator(seed));
    }
    Features exact = scaledEigenfunctions(spectrum.get(), hurst);
    if (exact.size() <= count) {
      return exact;
    }
    DMatrixRMaj mixing = Seeds.normal(exact.size(), count, Seeds.generator(seed));
    CommonOps_DDRM.divide(mixing, Math.sqrt(count));
    return exact.combine(mixing);
  }

  @Override
  public Features paths(double hurst, long[] seeds, OptionalInt features) {
    if (!spectrum.get().isListable()) {
      int count = features.orElse(DEFAULT_PHASES);
      return Features.concat(
          Arrays.stream(seeds)
              .mapToObj(
                  seed ->
                      features(hurst, count, Seeds.derive(seed, 1))
                          .combine(Seeds.normalColumns(count, new long[] {seed}, 0)))
              .toList());
    }
    Features exact = scaledEigenfunctions(spectrum.get(), hurst);
    return exact.combine(Seeds.normalColumns(exact.size(), seeds, 0));
  }

  @Override
  public Optional<Expansion> expansion(double hurst, double variance, UnaryOperator<Features> pin) {
    if (!spectrum.get().isListable()) {
      return Optional.empty();
    }
    int first = density.dropsConstant() ? 1 : 0;
    double[] variances =
        Arrays.stream(spectrum.get().coefficientVariances(shares(spectrum.get(), hurst, false)))
            .skip(first)
            .toArray();
    Features basis =
        pin.apply(
            spectrum
                .get()
                .eigenfunctions()
                .select(IntStream.range(first, first + variances.length).toArray()));
    return Optional.of(
        new Expansion() {
          @Override
          public Features basis() {
            return basis;
          }

          @Override
          public double[] variances() {
            return Arrays.stream(variances).map(unit -> variance * unit).toArray();
          }

          @Override
          public double[] logSlopes(String parameter) {
            SpectralDensity law = density.at(hurst);
            return Arrays.stream(spectrum.get().forEachFunction(spectrum.get().eigenvalues()))
                .skip(first)
                .map(
                    eigenvalue ->
                        parameter.equals(PowerLaw.HURST)
                            ? law.logDerivative(parameter, eigenvalue)
                            : 1)
                .toArray();
          }
        });
  }

  /** On a graph the law counts the eigenvalues but cannot place them, so the last one kept does. */
  @Override
  public double droppedVariance(double hurst) {
    double shift = spectrum.get().curvatureShift();
    double least = manifold.dimension() == 0 || shift > 0 ? lastEigenvalue() + shift : 0;
    SpectralDensity law = density.at(hurst);
    WeylLaw weyl = new WeylLaw(manifold.dimension(), manifold.volume());
    boolean capped = manifold.logVolume() > Math.log(manifold.volume()) + 1e-9;
    double logTail =
        capped
            ? weyl.logTail(law::log, spectrum.get())
            : weyl.logTail(shifted -> law.log(shifted - shift), functionCount(), least);
    double dropped = Math.exp(logTail - manifold.logVolume());
    return dropped / (dropped + Arrays.stream(shares(spectrum.get(), hurst, false)).sum());
  }

  /** Half the shortest wavelength. A constant alone is smooth at every distance. */
  @Override
  public double smoothBelow() {
    return Math.PI / Math.sqrt(Math.max(0, lastEigenvalue()));
  }
}
