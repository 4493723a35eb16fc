package dev.beltrami.geometry.internal.spectra;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.ClosedCurve;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Eigenfields;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.OrientedSurface;
import dev.beltrami.geometry.Potential;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Eigenfields from eigenfunctions (Robert-Nicoud, Krause and Borovitskiy, 2024, §4). Gradients of
 * eigenfunctions are the curl-free ones on every manifold.
 */
public record DerivedEigenfields(
    Manifold manifold,
    DiscreteSpectrum scalars,
    Features harmonicVectors,
    IntFunction<Spectrum> solenoidal,
    boolean hasPotentials)
    implements Eigenfields {
  private static final String USER = "A basis of Hodge eigenfields";

  public static Eigenfields of(Manifold manifold) {
    if (!Double.isFinite(manifold.volume())) {
      throw new BeltramiException(
          USER
              + " needs a compact manifold, and "
              + manifold
              + " is not one. Use a vector kernel that needs no eigenfields.");
    }
    manifold.require(TangentFrames.class, USER);
    DiscreteSpectrum scalars = manifold.require(DiscreteSpectrum.class, USER);
    IntFunction<Spectrum> none =
        levels -> new ListedSpectrum(manifold, new double[0], new double[0], Features::none);
    if (manifold.capability(ClosedCurve.class).isPresent()) {
      Features tangent =
          Features.of(
              1,
              probe -> {
                DMatrixRMaj values = Matrices.zeros(probe.rows(), 1);
                values.fill(1 / Math.sqrt(manifold.volume()));
                return values;
              });
      return new DerivedEigenfields(manifold, scalars, tangent, none, true);
    }
    Optional<Factored> product = manifold.capability(Factored.class);
    if (product.isPresent()) {
      ProductFields fields = new ProductFields(manifold, product.get());
      boolean flatTorus = manifold.dimension() == 2 && product.get().factors().size() == 2;
      return flatTorus
          ? ofSurface(manifold, scalars, fields.harmonic(), Optional.empty())
          : new DerivedEigenfields(
              manifold,
              scalars,
              fields.harmonic(),
              manifold.dimension() == 1 ? none : fields::divergenceFree,
              manifold.dimension() == 1);
    }
    OrientedSurface surface = manifold.require(OrientedSurface.class, USER);
    return ofSurface(manifold, scalars, surface.harmonicFields(), surface.streamFunctions());
  }

  private static Eigenfields ofSurface(
      Manifold surface,
      DiscreteSpectrum scalars,
      Features harmonic,
      Optional<DiscreteSpectrum> streams) {
    return new DerivedEigenfields(
        surface,
        scalars,
        harmonic,
        levels -> spectrum(surface, Potential.ROTATED_GRADIENT, streams.orElse(scalars), levels),
        streams.isEmpty());
  }

  /** Fields that are all of one class, and whose derivatives vanish, from their vectors. */
  static Features inClass(Features vectors, Probe.Operator part) {
    return Features.of(
        vectors.size(),
        probe ->
            probe.operator() == part || probe.operator() == Probe.Operator.VECTOR
                ? vectors.at(Probe.vectors(probe.points()))
                : Matrices.zeros(probe.rows(), vectors.size()));
  }

  @Override
  public Features harmonic() {
    return inClass(harmonicVectors, Probe.Operator.HARMONIC);
  }

  @Override
  public Spectrum curlFree(int levels) {
    return spectrum(manifold, Potential.GRADIENT, scalars, levels);
  }

  @Override
  public Spectrum divergenceFree(int levels) {
    return solenoidal.apply(DiscreteSpectrum.requireLevels(levels));
  }

  /** On a mesh, the fields of the eigenpairs that a scalar kernel has already paid for. */
  @Override
  public int defaultLevels() {
    return Math.max(1, scalars.defaultLevels() - scalars.zeroLevels());
  }

  /** The fields of the potentials f / √λ, for the eigenfunctions f that are not constant. */
  private static Spectrum spectrum(
      Manifold manifold, Potential kind, DiscreteSpectrum source, int levels) {
    int skipped = source.zeroLevels();
    int all =
        (int)
            Math.min(source.levelCount(), (long) skipped + DiscreteSpectrum.requireLevels(levels));
    if (all <= skipped) {
      return new ListedSpectrum(manifold, new double[0], new double[0], Features::none);
    }
    Spectrum scalar = source.spectrum(all);
    double[] eigenvalues = scalar.eigenvalues();
    Supplier<Features> fields =
        () -> {
          double[] each = scalar.forEachFunction(eigenvalues);
          int[] kept =
              IntStream.range(0, each.length).filter(function -> each[function] > 0).toArray();
          double[] own = Arrays.stream(kept).mapToDouble(function -> each[function]).toArray();
          return kind.fields(scalar.eigenfunctions().select(kept), own)
              .scale(Arrays.stream(own).map(eigenvalue -> 1 / Math.sqrt(eigenvalue)).toArray());
        };
    return new ListedSpectrum(
        manifold,
        Arrays.copyOfRange(eigenvalues, skipped, all),
        Arrays.copyOfRange(scalar.multiplicities(), skipped, all),
        fields) {
      @Override
      public Covariance covariance(double[] shares) {
        double[] kept = shares.clone();
        return kind.covariance(
            power ->
                scalar.covariance(
                    IntStream.range(0, all)
                        .mapToDouble(
                            level ->
                                level < skipped
                                    ? 0
                                    : kept[level - skipped]
                                        * Math.pow(eigenvalues[level], power - 1))
                        .toArray()));
      }
    };
  }
}
