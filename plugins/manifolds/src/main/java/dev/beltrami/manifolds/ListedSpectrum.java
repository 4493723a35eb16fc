package dev.beltrami.manifolds;

import dev.beltrami.Numbers;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Spectrum;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Levels in arrays, with eigenfunctions that are set up when first asked for. */
class ListedSpectrum implements Spectrum {
  private final Manifold manifold;
  private final double[] eigenvalues;
  private final double[] multiplicities;
  private final Supplier<Features> source;
  private @Nullable Features eigenfunctions;

  ListedSpectrum(
      Manifold manifold, double[] eigenvalues, double[] multiplicities, Supplier<Features> source) {
    this.manifold = manifold;
    this.eigenvalues = eigenvalues;
    this.multiplicities = multiplicities;
    this.source = source;
  }

  @Override
  public Manifold manifold() {
    return manifold;
  }

  @Override
  public double[] eigenvalues() {
    return eigenvalues.clone();
  }

  @Override
  public double[] multiplicities() {
    return multiplicities.clone();
  }

  @Override
  public synchronized Features eigenfunctions() {
    if (eigenfunctions == null) {
      eigenfunctions = source.get();
    }
    return eigenfunctions;
  }

  @Override
  public String toString() {
    return eigenvalues.length
        + " levels of "
        + manifold
        + ", up to λ = "
        + Numbers.brief(eigenvalues[eigenvalues.length - 1]);
  }
}
