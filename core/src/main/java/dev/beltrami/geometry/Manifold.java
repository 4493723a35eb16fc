package dev.beltrami.geometry;

import dev.beltrami.BeltramiException;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.plugin.ManifoldType;
import dev.beltrami.plugin.Plugins;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * A space on which fields live. Implementations are immutable and thread-safe, describe themselves
 * in {@code toString}, and are {@code equals} when their points are interchangeable.
 *
 * <p>All else that a manifold can do is a capability: {@link DiscreteSpectrum}, {@link HeatKernel},
 * {@link TangentFrames}, {@link Embedded}, {@link Factored}, {@link Drawable}, the others of this
 * package, or an interface of a third party.
 */
public interface Manifold {
  /** The intrinsic dimension. */
  int dimension();

  /** The Riemannian volume, infinite if the manifold is not compact. */
  double volume();

  /**
   * Checks coordinates, a row a point. Accepts what {@link Points#rows} returns.
   *
   * @throws BeltramiException naming the first row that is not a point of this manifold
   */
  Points points(double[][] rows);

  /** Geodesic distances: a row for each point of x, a column for each point of z. */
  DMatrixRMaj distances(Points x, Points z);

  /** Points that are uniform by volume, or follow a documented law where the volume is infinite. */
  Points randomPoints(int count, long seed);

  /**
   * One distinguished point, at which a pinned field is zero unless the user names another.
   * Override this to name yours. By default it is the first of these that {@link #points} accepts:
   * a full row of zeros, a single zero, and the pole on the last axis; and otherwise {@code
   * randomPoints(1, 0)}.
   */
  default Points basePoint() {
    Points any = randomPoints(1, 0);
    double[] pole = new double[any.width()];
    pole[pole.length - 1] = Math.sqrt(Matrices.dot(any.flat(), any.flat()));
    for (double[] row : List.of(new double[pole.length], new double[1], pole)) {
      try {
        return points(new double[][] {row});
      } catch (BeltramiException notAPoint) {
        // The next convention may fit.
      }
    }
    return any;
  }

  /** The capability, if this manifold has it. By default, those that its class implements. */
  default <T> Optional<T> capability(Class<T> type) {
    return type.isInstance(this) ? Optional.of(type.cast(this)) : Optional.empty();
  }

  /** Why this manifold lacks a capability, as a sentence, if there is more to say than that. */
  default Optional<String> whyNot(Class<?> type) {
    return Optional.empty();
  }

  /**
   * The capability, or an error that names it and the installed manifolds that have it.
   *
   * @param user what needs it, as the subject of a sentence
   */
  default <T> T require(Class<T> type, String user) {
    return capability(type)
        .orElseThrow(
            () -> {
              List<String> able =
                  Plugins.installed().manifolds().all().stream()
                      .filter(candidate -> candidate.capabilities().contains(type))
                      .map(ManifoldType::name)
                      .toList();
              return new BeltramiException(
                  "%s needs the capability %s, which %s lacks. %sInstalled manifolds that have it: %s."
                      .formatted(
                          user,
                          type.getSimpleName(),
                          this,
                          whyNot(type).map(reason -> reason + " ").orElse(""),
                          able.isEmpty() ? "none" : String.join(", ", able)));
            });
  }
}
