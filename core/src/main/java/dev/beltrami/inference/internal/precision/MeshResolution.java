package dev.beltrami.inference.internal.precision;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.covariance.internal.composite.SumKernel;
import dev.beltrami.covariance.internal.elements.AllLevelsKernel;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.model.DataScale;
import dev.beltrami.inference.internal.model.Problem;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** Whether a mesh is fine enough for a kernel that sums over all its levels. */
public final class MeshResolution {
  /** A length scale should span so many edges, which makes INLA's range span three. */
  private static final double LEAST_EDGES = 1.5;

  private MeshResolution() {}

  /** A sentence for the user, if the mesh is too coarse where the data lie. */
  public static Optional<String> notice(Kernel kernel, Problem problem) {
    OptionalDouble shortest =
        SumKernel.termsOf(kernel).stream()
            .filter(AllLevelsKernel.class::isInstance)
            .flatMap(term -> term.parameters().stream())
            .filter(parameter -> parameter.kind() == Parameter.Kind.LENGTH)
            .mapToDouble(Parameter::value)
            .min();
    if (shortest.isEmpty() || problem.size() == 0 || kernel.manifold().dimension() == 0) {
      return Optional.empty();
    }
    double length = shortest.getAsDouble();
    double edge = typicalEdge(kernel.manifold(), problem.scale().points());
    return length >= LEAST_EDGES * edge
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "The mesh is too coarse for a length scale of %.3g: near the data its edges are about %.3g long, so the result depends on the mesh. Refine it to edges of %.3g or less.",
                length,
                edge,
                length / (2 * LEAST_EDGES)));
  }

  /**
   * The median around the points. With equal edges h, Kᵢᵢ is 2d Mᵢᵢ / h², and this measures them
   * against the local length scale where that varies.
   */
  private static double typicalEdge(Manifold manifold, Points points) {
    FiniteElements elements = manifold.require(FiniteElements.class, "A sum over all levels");
    double[] masses = LumpedLaplacian.lumpedMasses(elements, manifold.dimension());
    DoubleStream.Builder squares = DoubleStream.builder();
    elements.basisValues(
        points,
        (point, vertex, value) ->
            squares.add(masses[vertex] / elements.stiffness().get(vertex, vertex)));
    return Math.sqrt(2 * manifold.dimension() * DataScale.median(squares.build()));
  }
}
