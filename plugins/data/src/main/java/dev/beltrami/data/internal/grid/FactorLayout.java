package dev.beltrami.data.internal.grid;

import dev.beltrami.BeltramiException;
import dev.beltrami.data.internal.table.ManifoldParts;
import dev.beltrami.geometry.EuclideanSpace;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which of the coordinates of a grid go to which factor of a manifold. */
final class FactorLayout {
  private final Manifold manifold;
  private final List<Manifold> factors;

  /**
   * The factor that takes the first coordinates: the globe, or else a surface, or else the first.
   */
  private final int place;

  final boolean onGlobe;

  FactorLayout(Manifold manifold, boolean named) {
    this.manifold = manifold;
    factors = factors(manifold);
    onGlobe = factors.stream().anyMatch(ManifoldParts::isGlobe);
    place =
        IntStream.range(0, factors.size())
            .filter(
                index ->
                    onGlobe
                        ? ManifoldParts.isGlobe(factors.get(index))
                        : !named && factors.get(index).dimension() > 1)
            .findFirst()
            .orElse(0);
  }

  /** The factor that takes the first coordinates. */
  Manifold first() {
    return factors.get(place);
  }

  /** Fails unless each factor can take the coordinates that grids have. */
  void requireUsual() {
    for (int factor = 0; factor < factors.size(); factor++) {
      Manifold part = factors.get(factor);
      if (part.capability(EuclideanSpace.class).isEmpty()
          && !(factor == place && (onGlobe || ManifoldParts.isMesh(part)))) {
        throw new BeltramiException(
            "A grid's own coordinates lie on a globe, a plane or a line, and %s is none of these. Name the variables that hold its coordinates: measurements(manifold, coordinates…)."
                .formatted(part));
      }
    }
  }

  private static List<Manifold> factors(Manifold manifold) {
    List<Manifold> parts =
        manifold.capability(Factored.class).map(Factored::factors).orElse(List.of());
    return parts.size() < 2 || ManifoldParts.isGlobe(manifold)
        ? List.of(manifold)
        : parts.stream()
            // A plane is a product of lines too, but its coordinates belong together.
            .flatMap(
                part ->
                    part.capability(EuclideanSpace.class).isPresent()
                        ? Stream.of(part)
                        : factors(part).stream())
            .toList();
  }

  /**
   * The number of coordinates that a factor takes. A mesh takes x and y, and z if more are named.
   */
  private int width(int factor, boolean inSpace) {
    Manifold part = factors.get(factor);
    return onGlobe && factor == place
        ? 2
        : ManifoldParts.isMesh(part) ? (inSpace ? 3 : 2) : ManifoldParts.width(part);
  }

  int width(boolean inSpace) {
    return IntStream.range(0, factors.size()).map(factor -> width(factor, inSpace)).sum();
  }

  /** The points with these columns of coordinates. */
  Points join(List<double[]> columns) {
    boolean inSpace = columns.size() == width(true);
    List<Points> parts = new ArrayList<>();
    int next = width(place, inSpace);
    for (int factor = 0; factor < factors.size(); factor++) {
      int from = factor == place ? 0 : next;
      int width = width(factor, inSpace);
      next += factor == place ? 0 : width;
      Manifold part = factors.get(factor);
      parts.add(
          onGlobe && factor == place
              ? latLon(part, columns.get(0), columns.get(1))
              : points(part, columns.subList(from, from + width)));
    }
    return ManifoldParts.join(manifold, parts);
  }

  private static Points points(Manifold part, List<double[]> columns) {
    double[][] rows =
        new double[columns.get(0).length]
            [ManifoldParts.isMesh(part) && !ManifoldParts.isRegion(part) ? 3 : columns.size()];
    for (int axis = 0; axis < columns.size(); axis++) {
      double[] column = columns.get(axis);
      for (int row = 0; row < rows.length; row++) {
        rows[row][axis] = column[row];
      }
    }
    return part.points(rows);
  }

  private static Points latLon(Manifold globe, double[] latitudes, double[] longitudes) {
    Arrays.setAll(latitudes, point -> Math.max(-90, Math.min(90, latitudes[point])));
    return globe.require(Geographic.class, "A grid").latLon(latitudes, longitudes);
  }
}
