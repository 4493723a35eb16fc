package dev.beltrami.inference.internal.summary;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.search.LengthAxis;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** Cuts points into compact regions of nearly equal counts, by their distances alone. */
public final class SpatialBlocks {
  /** The points in each space that distances are taken in, with the extent that scales them. */
  private final Map<Points, Double> spaces = new LinkedHashMap<>();

  private final int[] blocks;

  private SpatialBlocks(Points points) {
    blocks = new int[points.size()];
    for (Points own : spacesOf(points)) {
      spaces.put(own, LengthAxis.extent(distances(own.range(0, 1), own)).orElse(1));
    }
  }

  /** The region of each point, from 0. Points in one place stay together. */
  public static int[] of(Points points, int count) {
    SpatialBlocks cutter = new SpatialBlocks(points);
    cutter.cut(IntStream.range(0, points.size()).toArray(), 0, count);
    return cutter.blocks;
  }

  /**
   * In a product, the globe or a region if it is a factor, and otherwise every factor in its own
   * unit.
   */
  private static List<Points> spacesOf(Points points) {
    Optional<Factored> product = points.manifold().capability(Factored.class);
    if (product.isEmpty()) {
      return List.of(points);
    }
    List<Points> factors =
        IntStream.range(0, product.get().factors().size())
            .mapToObj(factor -> product.get().project(points, factor))
            .toList();
    return factors.stream()
        .filter(
            own ->
                own.manifold().capability(Geographic.class).isPresent()
                    || own.manifold().capability(Regional.class).isPresent())
        .findFirst()
        .map(List::of)
        .orElse(factors);
  }

  /** Splits a region across the line between two points that lie far apart in it. */
  private void cut(int[] members, int first, int count) {
    if (count == 1) {
      Arrays.stream(members).forEach(point -> blocks[point] = first);
      return;
    }
    double[] fromOne =
        squaredDistances(members[farthest(squaredDistances(members[0], members))], members);
    double[] along =
        Columns.plus(fromOne, -1, squaredDistances(members[farthest(fromOne)], members));
    double[] sorted = Arrays.stream(along).sorted().toArray();
    int half = count / 2;
    double wanted = (double) members.length * half / count;
    double threshold =
        sorted[
            IntStream.range(1, sorted.length)
                .filter(place -> sorted[place] > sorted[place - 1])
                .boxed()
                .min(Comparator.comparingDouble(place -> Math.abs(place - wanted)))
                .orElseThrow(
                    () ->
                        new BeltramiException(
                            "The points lie in too few places for so many spatial blocks. Ask for fewer folds."))];
    cut(where(members, place -> along[place] < threshold), first, half);
    cut(where(members, place -> along[place] >= threshold), first + half, count - half);
  }

  private static int[] where(int[] members, IntPredicate isKept) {
    return IntStream.range(0, members.length).filter(isKept).map(place -> members[place]).toArray();
  }

  private double[] squaredDistances(int from, int[] members) {
    double[] squares = new double[members.length];
    spaces.forEach(
        (own, extent) -> {
          double[] distances = distances(own.select(from), own.select(members)).data;
          // Another component lies infinitely far away, which counts as far beyond any other.
          Arrays.setAll(
              squares,
              place -> squares[place] + Math.pow(Math.min(1e6, distances[place] / extent), 2));
        });
    return squares;
  }

  /** On a region's mesh they are straight, since paths would put all other islands equally far. */
  private static DMatrixRMaj distances(Points one, Points others) {
    Manifold manifold = one.manifold();
    Optional<Embedded> space =
        manifold.capability(Regional.class).flatMap(region -> manifold.capability(Embedded.class));
    if (space.isEmpty()) {
      return manifold.distances(one, others);
    }
    DMatrixRMaj origin = space.get().embed(one);
    DMatrixRMaj positions = space.get().embed(others);
    double[] lengths = new double[others.size()];
    for (int entry = 0; entry < positions.getNumElements(); entry++) {
      lengths[entry / origin.numCols] +=
          Math.pow(positions.get(entry) - origin.get(entry % origin.numCols), 2);
    }
    return DMatrixRMaj.wrap(1, lengths.length, Arrays.stream(lengths).map(Math::sqrt).toArray());
  }

  private static int farthest(double[] distances) {
    return IntStream.range(0, distances.length)
        .boxed()
        .max(Comparator.comparingDouble(place -> distances[place]))
        .orElseThrow();
  }
}
