package dev.beltrami.geometry;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** Tangent vectors, a row a point, as frame components and as ambient vectors. */
public final class Vectors {
  /**
   * The share of a vector's length that may stand off the tangent space: single precision passes.
   */
  private static final double TOLERANCE = 1e-5;

  private Vectors() {}

  /** Splits the components of each point in turn into a row a point. */
  public static double[][] byPoint(double[] flat, Points points) {
    int width = points.manifold().dimension();
    if (flat.length != points.size() * width) {
      throw new BeltramiException(
          flat.length + " numbers are not one vector at each of " + points + ".");
    }
    return IntStream.range(0, points.size())
        .mapToObj(point -> Arrays.copyOfRange(flat, point * width, (point + 1) * width))
        .toArray(double[][]::new);
  }

  /** The ambient vectors with these frame components. */
  public static double[][] toAmbient(Points points, double[][] components) {
    int dimension = points.manifold().dimension();
    DMatrixRMaj frames = frames(points);
    requireShape(points, components, dimension, dimension + " components");
    double[][] ambient = new double[points.size()][frames.numCols];
    for (int row = 0; row < frames.numRows; row++) {
      for (int axis = 0; axis < frames.numCols; axis++) {
        ambient[row / dimension][axis] +=
            components[row / dimension][row % dimension] * frames.unsafe_get(row, axis);
      }
    }
    return ambient;
  }

  /** The frame components of the tangent part of ambient vectors. The rest is dropped. */
  public static double[][] project(Points points, double[][] ambient) {
    DMatrixRMaj frames = frames(points);
    requireShape(points, ambient, frames.numCols, frames.numCols + " ambient coordinates");
    int dimension = points.manifold().dimension();
    double[] flat = new double[frames.numRows];
    for (int row = 0; row < flat.length; row++) {
      for (int axis = 0; axis < frames.numCols; axis++) {
        flat[row] += frames.unsafe_get(row, axis) * ambient[row / dimension][axis];
      }
    }
    return byPoint(flat, points);
  }

  /**
   * The frame components of each point in turn. Rows as long as the manifold's dimension are such
   * components already. Longer ones are ambient vectors, which must be tangent.
   */
  public static double[] components(Points points, double[][] vectors) {
    Manifold manifold = points.manifold();
    Optional<Integer> ambient =
        manifold
            .capability(Embedded.class)
            .map(space -> space.frames(points.range(0, 0)).numCols)
            .filter(width -> width != manifold.dimension());
    boolean isAmbient = vectors.length > 0 && ambient.equals(Optional.of(vectors[0].length));
    requireShape(
        points,
        vectors,
        isAmbient ? vectors[0].length : manifold.dimension(),
        manifold.dimension()
            + " components"
            + ambient.map(width -> ", or all have " + width + " ambient coordinates").orElse(""));
    double[][] components = isAmbient ? requireTangent(points, vectors) : vectors;
    return Arrays.stream(components).flatMapToDouble(Arrays::stream).toArray();
  }

  private static double[][] requireTangent(Points points, double[][] ambient) {
    double[][] components = project(points, ambient);
    double[][] tangent = toAmbient(points, components);
    // A vector that is only rounding beside the others, as at the pole of a rotation, may point
    // anywhere.
    double typical =
        Arrays.stream(ambient)
            .mapToDouble(row -> Math.sqrt(Matrices.dot(row, row)))
            .average()
            .orElse(0);
    for (int point = 0; point < ambient.length; point++) {
      double normal = 0;
      for (int axis = 0; axis < ambient[point].length; axis++) {
        normal = Math.hypot(normal, ambient[point][axis] - tangent[point][axis]);
      }
      if (normal
          > TOLERANCE
              * Math.max(typical, Math.sqrt(Matrices.dot(ambient[point], ambient[point])))) {
        throw new BeltramiException(
            "Vector "
                + point
                + ", "
                + Arrays.toString(ambient[point])
                + ", is not tangent to "
                + points.manifold()
                + ": it stands "
                + Numbers.brief(normal)
                + " off. To keep only the tangent parts, use Vectors.project(points, vectors).");
      }
    }
    return components;
  }

  private static DMatrixRMaj frames(Points points) {
    return points.manifold().require(Embedded.class, "An ambient vector").frames(points);
  }

  private static void requireShape(Points points, double[][] vectors, int width, String expected) {
    if (vectors.length != points.size()) {
      throw new BeltramiException(
          "There are " + points.size() + " points but " + vectors.length + " vectors.");
    }
    for (int point = 0; point < vectors.length; point++) {
      if (vectors[point].length != width) {
        throw new BeltramiException(
            "Vector "
                + point
                + " has "
                + vectors[point].length
                + " numbers, but vectors on "
                + points.manifold()
                + " have "
                + expected
                + ".");
      }
    }
  }
}
