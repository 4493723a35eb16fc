package dev.beltrami.mesh;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Eigenpairs;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.DoubleStream;

/**
 * The lowest eigenvalues of a mesh's Laplacian, with their piecewise-linear eigenfunctions. Get one
 * from {@link Mesh#spectrum}. Each eigenpair counts as one level.
 */
public final class MeshSpectrum implements Spectrum {
  private final Mesh mesh;
  private final HatFunctions hats;
  private final Eigenpairs pairs;
  private final int levels;
  private final Features eigenfunctions;

  MeshSpectrum(Mesh mesh, HatFunctions hats, Eigenpairs pairs, int levels) {
    this.mesh = mesh;
    this.hats = hats;
    this.pairs = pairs;
    this.levels = levels;
    eigenfunctions = new Eigenfunctions(hats, pairs, levels);
  }

  @Override
  public Mesh manifold() {
    return mesh;
  }

  /**
   * Returns the eigenvalues in ascending order, in units of 1 / length². Those of constant
   * eigenfunctions are exactly zero.
   */
  @Override
  public double[] eigenvalues() {
    return Arrays.copyOf(pairs.values(), levels);
  }

  @Override
  public Covariance covariance(double[] shares) {
    return Covariances.ofEigenpairs(
        eigenfunctions, coefficientVariances(shares), pairs, hats::basisValues);
  }

  @Override
  public double[] multiplicities() {
    return DoubleStream.generate(() -> 1).limit(levels).toArray();
  }

  /**
   * Returns the eigensolver's result, with its residuals and an independent count of the
   * eigenvalues, which checks that none is missing.
   */
  public Eigenpairs eigenpairs() {
    return pairs;
  }

  @Override
  public Features eigenfunctions() {
    return eigenfunctions;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d levels up to λ = %.6g, out of %s",
        levels,
        eigenvalues()[levels - 1],
        pairs);
  }
}
