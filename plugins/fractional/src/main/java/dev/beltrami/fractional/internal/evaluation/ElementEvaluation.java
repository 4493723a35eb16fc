package dev.beltrami.fractional.internal.evaluation;

import dev.beltrami.covariance.ElementSeries;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.WeylLaw;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.OptionalInt;

/**
 * The series over every eigenpair of a discretised Laplacian, by sparse solves and with no
 * eigenvectors. The variance of the waves that are too short for the elements is added at each node
 * independently. Without it the variogram would be too low by a constant, and its slope too steep.
 */
final class ElementEvaluation extends SpectralEvaluation {
  /**
   * The nodes lack the variance beyond this multiple of the eigenvalue at which Weyl's law counts
   * them all. It is measured on linear elements of equilateral triangles, where it holds for all α.
   */
  private static final double REACH = 3.3;

  private final FiniteElements elements;
  private final Lazy<ElementSeries> series;

  /** At each node, the offset + λ beyond which the elements lack the variance. */
  private final Lazy<double[]> edges = new Lazy<>(this::edges);

  ElementEvaluation(PowerLaw density, FiniteElements elements) {
    super(density);
    this.elements = elements;
    series = new Lazy<>(() -> ElementSeries.ofPowers(manifold, density.offset()));
  }

  private double[] edges() {
    double[] ones = new double[elements.mass().size()];
    Arrays.fill(ones, 1);
    return Arrays.stream(elements.mass().multiply(Matrices.column(ones)).data)
        .map(volume -> new WeylLaw(manifold.dimension(), volume).eigenvalue(1))
        .map(eigenvalue -> density.offset() + REACH * eigenvalue)
        .toArray();
  }

  /** At each node, the density's integral beyond its edge, or the derivative of that in log α. */
  private double[] unresolved(double hurst, boolean sloped) {
    // A unit volume has N(λ) = N(1) λ^(d/2), and a power's tail is again a power.
    double constant =
        new WeylLaw(manifold.dimension(), 1).count(1) * manifold.dimension() / 2 / hurst;
    return Arrays.stream(edges.get())
        .map(edge -> constant * Math.pow(edge, -hurst) * (sloped ? -1 - hurst * Math.log(edge) : 1))
        .toArray();
  }

  @Override
  public Covariance covariance(double hurst, boolean sloped) {
    return sloped
        ? series.get().slope(density.at(hurst), PowerLaw.HURST, unresolved(hurst, true))
        : series.get().covariance(density.at(hurst), unresolved(hurst, false));
  }

  @Override
  public Features features(double hurst, int count, long seed) {
    return series.get().randomFeatures(density.at(hurst), unresolved(hurst, false), count, seed);
  }

  @Override
  public Features paths(double hurst, long[] seeds, OptionalInt features) {
    return series.get().paths(density.at(hurst), unresolved(hurst, false), seeds);
  }

  /** The typical distance between nodes. */
  @Override
  public double smoothBelow() {
    return Math.pow(manifold.volume() / elements.mass().size(), 1.0 / manifold.dimension());
  }
}
