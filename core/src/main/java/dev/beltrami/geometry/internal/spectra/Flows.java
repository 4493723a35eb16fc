package dev.beltrami.geometry.internal.spectra;

import dev.beltrami.geometry.Eigenfields;
import dev.beltrami.geometry.Manifold;

/** Recognises the spaces whose {@link Eigenfields} are flows, such as the edges of a graph. */
public final class Flows {
  private Flows() {}

  /** Whether a field has one number at each point, and yet splits into parts as vectors do. */
  public static boolean liveOn(Manifold manifold) {
    return manifold.dimension() == 0 && manifold.capability(Eigenfields.class).isPresent();
  }
}
