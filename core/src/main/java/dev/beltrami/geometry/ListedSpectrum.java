package dev.beltrami.geometry;

import dev.beltrami.Numbers;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Levels in arrays, with eigenfunctions that are set up when first asked for. Extend it to give an
 * addition theorem.
 */
public class ListedSpectrum implements Spectrum {
  private final Manifold manifold;
  private final double[] eigenvalues;
  private final double[] multiplicities;
  private final Supplier<Features> source;
  private @Nullable Features eigenfunctions;

  /** Takes an eigenvalue and a size for each level. The source is called at most once. */
  public ListedSpectrum(
      Manifold manifold, double[] eigenvalues, double[] multiplicities, Supplier<Features> source) {
    this.manifold = manifold;
    this.eigenvalues = eigenvalues.clone();
    this.multiplicities = multiplicities.clone();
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
        + (eigenvalues.length == 0
            ? ""
            : ", up to λ = " + Numbers.brief(eigenvalues[eigenvalues.length - 1]));
  }
}
