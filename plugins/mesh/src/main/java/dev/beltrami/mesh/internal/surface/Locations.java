package dev.beltrami.mesh.internal.surface;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Makes checked points of a mesh from what users give. */
public final class Locations {
  private final Triangles triangles;

  public Locations(Triangles triangles) {
    this.triangles = triangles;
  }

  public Location vertex(double number) {
    if (!(number >= 0 && number < triangles.vertexCount() && number == Math.rint(number))) {
      throw new BeltramiException(
          "There is no vertex "
              + (number == Math.rint(number)
                  ? String.valueOf((long) number)
                  : String.valueOf(number))
              + ": vertices run from 0 to "
              + (triangles.vertexCount() - 1)
              + ".");
    }
    return Location.vertex((int) number);
  }

  public Location inFace(int face, double[] weights) {
    if (face < 0 || face >= triangles.faceCount()) {
      throw new BeltramiException(
          "There is no face "
              + face
              + ": faces run from 0 to "
              + (triangles.faceCount() - 1)
              + ".");
    }
    if (triangles.area(face) == 0) {
      throw new BeltramiException("Face " + face + " has no area, so no point lies inside it.");
    }
    if (weights.length != 3
        || !Arrays.stream(weights).allMatch(weight -> weight >= -1e-9)
        || Math.abs(Arrays.stream(weights).sum() - 1) > 1e-9) {
      throw new BeltramiException(
          "A point in a face needs three weights that are not negative and sum to 1, not "
              + Arrays.toString(weights)
              + ".");
    }
    return Location.inFace(triangles, face, weights);
  }

  public Location nearest(double[] position) {
    if (position.length != 3 || !Arrays.stream(position).allMatch(Double::isFinite)) {
      throw new BeltramiException(
          "A position needs three finite coordinates, not " + Arrays.toString(position) + ".");
    }
    return triangles.tree().nearest(Vector3.at(position, 0));
  }

  public Location fromRow(double[] row) {
    return switch (row.length) {
      case 1 -> vertex(row[0]);
      case 3 -> onSurface(row);
      case Location.WIDTH -> weighted(row);
      default ->
          throw new BeltramiException(
              "A point of a mesh is a vertex number, a position (x, y, z), or three vertices and"
                  + " their weights, not "
                  + row.length
                  + " numbers.");
    };
  }

  private Location onSurface(double[] position) {
    Location nearest = nearest(position);
    double gap = nearest.position(triangles).distance(Vector3.at(position, 0));
    // Far from the origin, the coordinates themselves are coarse.
    if (gap > 1e-6 * triangles.tree().diameter() + 8 * Math.ulp(Vector3.at(position, 0).length())) {
      throw new BeltramiException(
          Arrays.toString(position)
              + " lies "
              + gap
              + " off the surface. Use nearest(…) to move positions onto it.");
    }
    return nearest;
  }

  private Location weighted(double[] row) {
    int first = vertex(row[0]).first();
    if (row[1] == first && row[2] == first && row[3] == 1 && row[4] == 0 && row[5] == 0) {
      return Location.vertex(first);
    }
    for (int corner : triangles.cornersAt(first)) {
      if (corner % 3 == 0
          && triangles.corners[corner + 1] == row[1]
          && triangles.corners[corner + 2] == row[2]) {
        return inFace(corner / 3, Arrays.copyOfRange(row, 3, 6));
      }
    }
    throw new BeltramiException(
        "No face has the vertices " + Arrays.toString(Arrays.copyOf(row, 3)) + " in this order.");
  }

  /** A source of points that are uniform by area. */
  public IntFunction<Location> uniform(long seed) {
    double[] cumulative =
        Seeds.cumulative(
            IntStream.range(0, triangles.faceCount()).mapToDouble(triangles::area).toArray());
    RandomGenerator random = Seeds.generator(seed);
    return unused -> {
      int face = Seeds.pick(cumulative, random.nextDouble());
      double across = Math.sqrt(random.nextDouble());
      double along = random.nextDouble();
      return Location.inFace(triangles, face, 1 - across, across * along, across * (1 - along));
    };
  }
}
