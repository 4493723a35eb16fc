package dev.beltrami.fractional.internal.existence;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Eigenfields;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Manifold;
import java.util.List;
import java.util.stream.Stream;

/** Decides where it makes sense to subtract a field's value at an origin. */
public final class Pinning {
  private Pinning() {}

  /** Whether fields are flows, which change sign with the direction of an edge. */
  public static boolean breaksFlows(Manifold manifold) {
    return withFactors(manifold)
        .anyMatch(part -> part.dimension() == 0 && part.capability(Eigenfields.class).isPresent());
  }

  /** Fails if fields are flows. The title names the family, as the subject of a sentence. */
  public static void require(Manifold manifold, String title) {
    if (breaksFlows(manifold)) {
      throw new BeltramiException(
          title
              + " does not exist on "
              + manifold
              + ": a flow changes sign when an edge is reversed, and a field that is measured from its value at an origin does not. Use Bessel or a Matérn kernel.");
    }
  }

  /** The manifold and its factors at every depth. A line may be its own only factor. */
  static Stream<Manifold> withFactors(Manifold manifold) {
    List<Manifold> factors =
        manifold.capability(Factored.class).map(Factored::factors).orElse(List.of());
    return Stream.concat(
        Stream.of(manifold),
        factors.size() > 1 ? factors.stream().flatMap(Pinning::withFactors) : factors.stream());
  }
}
