package dev.beltrami.mesh.internal.fem;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.LazyEigenpairs;
import dev.beltrami.mesh.internal.surface.ThinFace;
import dev.beltrami.mesh.internal.surface.Triangles;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Function;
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

  private static final int DEFAULT_PAIRS = 500;

  private final Triangles triangles;
  private final Options options;
  private final @Nullable FaceWeights weights;
  private @Nullable Elements elements;
  private int @Nullable [] unknowns;
  private int @Nullable [] unknownOf;
  private @Nullable EigenProblem problem;
  private @Nullable LazyEigenpairs source;
  private int defaultCount;

  public Laplacian(Triangles triangles, Options options, @Nullable FaceWeights weights) {
    if (options.delaunay() && weights != null) {
      throw new BeltramiException(
          "This mesh has a barrier or a length scale that varies. That is defined face by face, so it cannot be combined with intrinsicDelaunay(), which replaces the faces. Leave out intrinsicDelaunay().");
    }
    this.weights = weights;
    this.triangles = triangles;
    this.options = options;
  }

  public synchronized Elements elements() {
    if (elements == null) {
      elements =
          options.delaunay()
              ? IntrinsicDelaunay.elements(triangles, options.lumped())
              : Elements.of(triangles, options.lumped(), weights);
      reportFlatFaces();
    }
    return elements;
  }

  /**
   * A thin face ties its corners together and one that is left out does not, which changes the
   * spectrum.
   */
  private void reportFlatFaces() {
    int[] flat =
        IntStream.range(0, triangles.faceCount())
            .filter(face -> triangles.area(face) == 0)
            .filter(face -> triangles.hasCornersOnSurface(face) && !triangles.isSeam(face))
            .toArray();
    if (flat.length > 0) {
      Notices.post(
          "Face %d%s no area, to the precision of the coordinates. It is left out, so it does not tie its corners together as a thin face would. Remove it from the mesh if that is what you mean."
              .formatted(
                  flat[0],
                  flat.length == 1 ? " has" : ", like " + (flat.length - 1) + " more, has"));
    }
  }

  private IntStream corners(int face) {
    return Arrays.stream(triangles.corners, 3 * face, 3 * face + 3);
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
  public int nullity() {
    return unknowns().length == 0 ? 0 : problem().nullity();
  }

  /** The matrices over the unknowns. */
  public synchronized EigenProblem problem() {
    if (problem == null) {
      requireCount(1);
      int[] free = unknowns();
      Elements all = elements();
      problem =
          free.length == triangles.vertexCount()
              ? EigenProblem.of(all.stiffness(), all.mass(), 1)
              : EigenProblem.of(all.stiffness().select(free), all.mass().select(free), 1);
    }
    return problem;
  }

  private void requireCount(int count) {
    if (count < 1 || count > unknowns().length) {
      throw new BeltramiException(
          "Asked for "
              + count
              + " eigenpairs, but this mesh has "
              + unknowns().length
              + " free vertices, and so only that many eigenpairs. Ask for fewer levels, or use a finer mesh.");
    }
  }

  /** At least this many pairs. */
  public synchronized Eigenpairs eigenpairs(int count) {
    requireCount(count);
    Eigenpairs pairs = solve(lazy -> lazy.atLeast(count));
    if (pairs.size() > nullity() && pairs.values()[nullity()] == 0) {
      throw new BeltramiException(
          "The lowest eigenvalues of this mesh cannot be told from zero. "
              + thinnestFace().orElse("Its faces differ too much in size. Remesh it."));
    }
    return pairs;
  }

  /** How many pairs a kernel keeps by default. */
  public synchronized int defaultCount() {
    if (defaultCount == 0) {
      defaultCount = solve(lazy -> lazy.defaultCount(DEFAULT_PAIRS, DEFAULT_PAIRS));
    }
    return defaultCount;
  }

  /** Asks the solver, and names the thinnest face if it fails on a mesh with slivers. */
  private <T> T solve(Function<LazyEigenpairs, T> question) {
    if (source == null) {
      source = LazyEigenpairs.of(problem().stiffness(), problem().mass(), options.solver());
    }
    try {
      return question.apply(source);
    } catch (BeltramiException failure) {
      throw thinnestFace()
          .map(advice -> new BeltramiException(failure.getMessage() + " " + advice, failure))
          .orElse(failure);
    }
  }

  private Optional<String> thinnestFace() {
    return IntStream.range(0, triangles.faceCount())
        .filter(face -> triangles.widenedArea(face) > 0 && triangles.aspect(face) < ThinFace.THIN)
        .boxed()
        .min(Comparator.comparingDouble(triangles::aspect))
        .map(
            face ->
                "Face %d, of the vertices %s, is a sliver: its height is %s of its longest side. Collapse the short edges of such faces, or remesh.%s"
                    .formatted(
                        face,
                        corners(face).boxed().toList(),
                        Numbers.brief(triangles.aspect(face)),
                        options.delaunay()
                            ? ""
                            : " If they have no short edge, use intrinsicDelaunay()."));
  }
}
