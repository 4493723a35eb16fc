package dev.beltrami.data.internal.table;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Takes a product apart as far as a table needs. A globe has the columns latitude and longitude,
 * and a mesh x, y and z, or on the plane x and y, in place of their own coordinates. Any other
 * manifold stays whole.
 */
public final class ManifoldParts {
  private ManifoldParts() {}

  static List<Manifold> of(Manifold manifold) {
    return of(manifold.points(new double[0][])).stream().map(Points::manifold).toList();
  }

  static List<Points> of(Points points) {
    Manifold manifold = points.manifold();
    Factored product = manifold.capability(Factored.class).orElse(null);
    if (product == null || product.factors().size() < 2 || isGlobe(manifold)) {
      return List.of(points);
    }
    List<Points> parts =
        IntStream.range(0, product.factors().size())
            .mapToObj(factor -> of(product.project(points, factor)))
            .flatMap(List::stream)
            .toList();
    // With two globes, neither has the latitude.
    long globes = parts.stream().map(Points::manifold).filter(ManifoldParts::isGlobe).count();
    boolean meshes = parts.stream().map(Points::manifold).anyMatch(ManifoldParts::isMesh);
    return globes == 1 || (globes == 0 && meshes) ? parts : List.of(points);
  }

  /** The points of a manifold from those of its parts. */
  public static Points join(Manifold manifold, List<Points> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    double[][] rows = new double[parts.get(0).size()][parts.stream().mapToInt(Points::width).sum()];
    int start = 0;
    for (Points part : parts) {
      double[] flat = part.flat();
      for (int row = 0; row < rows.length; row++) {
        System.arraycopy(flat, row * part.width(), rows[row], start, part.width());
      }
      start += part.width();
    }
    return manifold.points(rows);
  }

  /** The part of each point that lies on a globe, or the points themselves if none does. */
  public static Points onGlobe(Points points) {
    return of(points).stream().filter(part -> isGlobe(part.manifold())).findFirst().orElse(points);
  }

  static boolean hasGlobe(Manifold manifold) {
    return of(manifold).stream().anyMatch(ManifoldParts::isGlobe);
  }

  public static boolean isGlobe(Manifold manifold) {
    return manifold.dimension() == 2 && manifold.capability(Geographic.class).isPresent();
  }

  /** A mesh's own coordinates are vertex numbers and weights. */
  public static boolean isMesh(Manifold manifold) {
    return manifold.capability(FiniteElements.class).isPresent()
        && manifold.capability(Drawable.class).isPresent();
  }

  /** Whether it is the mesh of a region, which two numbers place a point on. */
  public static boolean isRegion(Manifold manifold) {
    return manifold.capability(Regional.class).isPresent();
  }

  /** The number of columns that place a point in a table. */
  static int columnCount(Manifold manifold) {
    return of(manifold).stream()
        .mapToInt(part -> isGlobe(part) || isRegion(part) ? 2 : isMesh(part) ? 3 : width(part))
        .sum();
  }

  public static int width(Manifold manifold) {
    return manifold.points(new double[0][]).width();
  }

  /**
   * Asked of the manifold itself: two turns, as a Klein bottle needs, lead back to the same point.
   */
  static boolean isAngle(Manifold manifold, int width, int axis) {
    if (isRegion(manifold)) {
      return false;
    }
    double[][] rows = new double[3][width];
    rows[1][axis] = 4 * Math.PI;
    rows[2][axis] = 1;
    try {
      Points points = manifold.points(rows);
      DMatrixRMaj distances = manifold.distances(points.range(0, 1), points);
      return distances.get(1) < 1e-6 * distances.get(2);
    } catch (BeltramiException notPoints) {
      return false;
    }
  }
}
