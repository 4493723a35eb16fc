package dev.beltrami.geometry;

import dev.beltrami.BeltramiException;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.plugin.ManifoldType;
import dev.beltrami.plugin.Plugins;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * A space on which a field is defined, such as a sphere, a mesh or a graph. It makes {@link Points}
 * and measures the distances between them. Its unit of distance is also the unit of a kernel's
 * length scale.
 *
 * <p>Implementations are immutable and thread-safe, describe themselves in {@code toString}, and
 * are {@code equals} when their points are interchangeable. They offer anything further through
 * small interfaces called capabilities. These include {@link DiscreteSpectrum}, {@link HeatKernel},
 * {@link TangentFrames}, {@link Embedded}, {@link Factored} and {@link Drawable}, and a plugin may
 * define more.
 */
public interface Manifold {
  /** The intrinsic dimension, which is 2 for any surface and 0 for a graph. */
  int dimension();

  /**
   * The total length, area or volume, in the unit of distance to the power of the dimension. It is
   * infinite if the manifold is not compact. A graph's is its number of vertices.
   */
  double volume();

  /**
   * The natural logarithm of the volume. A space with too many points to count in a double caps its
   * {@link #volume} and gives the true value here. Its eigenfunctions are then orthonormal with
   * respect to the capped volume, and it must provide a {@link HeatKernel} that uses the true one.
   */
  default double logVolume() {
    return Math.log(volume());
  }

  /**
   * Makes points from their coordinates, and checks that they lie on this manifold.
   *
   * @param rows a row for each point, in the coordinates that the manifold documents. What {@link
   *     Points#rows} returns is always accepted
   * @throws BeltramiException if a row is not a point of this manifold. The message names the first
   *     such row
   */
  Points points(double[][] rows);

  /**
   * The geodesic distances between two sets of points.
   *
   * @return a matrix with a row for each point of x, and a column for each point of z
   * @throws BeltramiException if the points belong to another manifold
   */
  DMatrixRMaj distances(Points x, Points z);

  /**
   * Draws independent points, uniformly by volume. A manifold of infinite volume documents the
   * distribution that it uses.
   *
   * @param seed the same seed gives the same points
   * @throws BeltramiException if the count is negative
   */
  Points randomPoints(int count, long seed);

  /**
   * The default origin of a field that is zero at one point, such as fractional Brownian motion.
   *
   * <p>A manifold may override this. By default it is the first of these that {@link #points}
   * accepts: a full row of zeros, a single zero, and the pole on the last axis. If none is accepted
   * it is {@code randomPoints(1, 0)}.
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

  /**
   * Looks up a capability, and is empty if this manifold lacks it. By default a manifold has the
   * capabilities that its class implements.
   */
  default <T> Optional<T> capability(Class<T> type) {
    return type.isInstance(this) ? Optional.of(type.cast(this)) : Optional.empty();
  }

  /**
   * A sentence for error messages that explains why this manifold lacks a capability. It is empty
   * by default.
   */
  default Optional<String> whyNot(Class<?> type) {
    return Optional.empty();
  }

  /**
   * Looks up a capability that the caller cannot do without.
   *
   * @param user what needs it, as the subject of a sentence, such as "Moving inducing points"
   * @throws BeltramiException if this manifold lacks it. The message lists the installed manifolds
   *     that have it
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
