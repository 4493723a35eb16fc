package dev.beltrami.manifolds.internal.product;

import dev.beltrami.manifolds.internal.sphere.RoundSphere;
import java.util.Optional;

/**
 * A sphere, a circle or a line within a product, however deeply nested.
 *
 * @param factor the factor of the whole product that holds it
 * @param sphere its geometry, or none for a line
 */
public record ProductPart(int factor, Optional<RoundSphere> sphere) {

  int dimension() {
    return sphere.map(RoundSphere::dimension).orElse(1);
  }

  /** The number of its ambient coordinates. */
  int width() {
    return sphere.isPresent() ? dimension() + 1 : 1;
  }
}
