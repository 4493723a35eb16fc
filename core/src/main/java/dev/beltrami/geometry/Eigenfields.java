package dev.beltrami.geometry;

import dev.beltrami.geometry.internal.spectra.DerivedEigenfields;

/**
 * The eigenfields of the Hodge Laplacian, in three orthogonal classes. Core derives them for closed
 * curves, oriented surfaces and products; any other manifold may have them as a capability.
 *
 * <p>Fields are orthonormal, and answer every vector {@link Probe.Operator}. In their spectra, the
 * trace of a covariance's diagonal block averages to the sum of the shares.
 *
 * <p>On a space of dimension 0, such as the edges of a graph, the fields are flows, with one number
 * at each point. They answer the operator {@code VALUE} and the three parts.
 */
public interface Eigenfields {
  /** The fields of eigenvalue zero. */
  Features harmonic();

  /** The lowest levels of gradients, or all if there are fewer. */
  Spectrum curlFree(int levels);

  /** The lowest levels without divergence and above zero, or all if there are fewer. */
  Spectrum divergenceFree(int levels);

  /** How many levels above zero a kernel keeps if the user names no number. */
  int defaultLevels();

  /**
   * Whether the manifold's own eigenfunctions give every field above zero, through a {@link
   * Potential}. Its heat kernel then gives vector kernels without truncation.
   */
  default boolean hasPotentials() {
    return false;
  }

  /** The manifold's eigenfields, or an error that says why it has none. */
  static Eigenfields of(Manifold manifold) {
    return manifold.capability(Eigenfields.class).orElseGet(() -> DerivedEigenfields.of(manifold));
  }
}
