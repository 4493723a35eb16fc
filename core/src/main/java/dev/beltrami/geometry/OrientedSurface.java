package dev.beltrami.geometry;

import java.util.Optional;

/**
 * The capability of a compact surface whose {@link TangentFrames} all turn the same way. With its
 * {@link DiscreteSpectrum}, this gives it {@link Eigenfields}.
 */
public interface OrientedSurface {
  /**
   * An orthonormal basis of the fields with neither divergence nor vorticity: 2g on a closed
   * surface of genus g. They need only answer {@link Probe#vectors}.
   */
  default Features harmonicFields() {
    return Features.none();
  }

  /**
   * If the surface has a boundary, its spectrum under the other condition: Dirichlet's if its own
   * is Neumann's, and the reverse. That makes the three classes of fields orthogonal.
   */
  default Optional<DiscreteSpectrum> streamFunctions() {
    return Optional.empty();
  }
}
