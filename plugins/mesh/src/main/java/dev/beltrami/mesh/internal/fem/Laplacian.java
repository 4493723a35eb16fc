package dev.beltrami.mesh.internal.fem;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Eigensolvers;
import dev.beltrami.mesh.internal.surface.Triangles;
import dev.beltrami.mesh.internal.surface.UnionFind;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One discretisation of −Δ on a mesh. It assembles when first asked, and remembers its eigenpairs.
 */
public final class Laplacian {
  /** The choices that define it. A solver of {@code null} is chosen by size. */
  public record Options(
      boolean dirichlet, boolean lumped, boolean delaunay, @Nullable String solver) {
    public static final Options DEFAULT = new Options(false, false, false, null);
  }

  private final Triangles triangles;
  private final Options options;
  private @Nullable Elements elements;
  private int @Nullable [] unknowns;
  private int @Nullable [] unknownOf;
  private @Nullable Eigenpairs largest;
  private int nullity = -1;

  public Laplacian(Triangles triangles, Options options) {
    this.triangles = triangles;
    this.options = options;
  }

  public synchronized Elements elements() {
    if (elements == null) {
      elements =
          options.delaunay()
              ? IntrinsicDelaunay.elements(triangles, options.lumped())
              : Elements.of(triangles, options.lumped());
    }
    return elements;
  }

  /** The vertices at which a function is free, in ascending order. At the others it is zero. */
  public synchronized int[] unknowns() {
    if (unknowns == null) {
      int[] held = options.dirichlet() ? triangles.boundaryVertices() : new int[0];
      int[] onSurface =
          IntStream.range(0, triangles.vertexCount()).filter(triangles::isOnSurface).toArray();
      if (onSurface.length < triangles.vertexCount()) {
        Notices.post(
            (triangles.vertexCount() - onSurface.length)
                + " vertices belong to no face with an area. They keep their numbers, and every"
                + " field is zero at them.");
      }
      unknowns =
          Arrays.stream(onSurface)
              .filter(vertex -> Arrays.binarySearch(held, vertex) < 0)
              .toArray();
    }
    return unknowns;
  }

  /** For each vertex, its place among the {@link #unknowns}, or −1. */
  public synchronized int[] unknownOf() {
    if (unknownOf == null) {
      int[] free = unknowns();
      unknownOf = new int[triangles.vertexCount()];
      Arrays.fill(unknownOf, -1);
      for (int unknown = 0; unknown < free.length; unknown++) {
        unknownOf[free[unknown]] = unknown;
      }
    }
    return unknownOf;
  }

  /** The number of parts on which a constant is free. */
  public synchronized int nullity() {
    if (nullity < 0) {
      UnionFind parts = triangles.surfaceParts();
      Set<Integer> free =
          Arrays.stream(unknowns())
              .mapToObj(parts::find)
              .collect(Collectors.toCollection(HashSet::new));
      Arrays.stream(options.dirichlet() ? triangles.boundaryVertices() : new int[0])
          .mapToObj(parts::find)
          .forEach(free::remove);
      nullity = free.size();
    }
    return nullity;
  }

  public EigenProblem problem(int count) {
    int[] free = unknowns();
    if (count < 1 || count > free.length) {
      throw new BeltramiException(
          "Asked for "
              + count
              + " eigenpairs, but this mesh has "
              + free.length
              + " free vertices, and as many eigenpairs.");
    }
    Elements all = elements();
    return free.length == triangles.vertexCount()
        ? EigenProblem.of(all.stiffness(), all.mass(), count)
        : EigenProblem.of(all.stiffness().select(free), all.mass().select(free), count);
  }

  /** At least this many pairs. */
  public synchronized Eigenpairs eigenpairs(int count) {
    if (largest == null || count < 1 || largest.size() < count) {
      String solver = options.solver();
      largest =
          solver == null
              ? Eigensolvers.solve(problem(count))
              : Eigensolvers.solve(problem(count), solver);
    }
    return largest;
  }
}
