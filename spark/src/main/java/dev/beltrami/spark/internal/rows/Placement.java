package dev.beltrami.spark.internal.rows;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.EuclideanSpace;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which coordinate columns belong to which factor of a manifold. */
final class Placement {
  /** A manifold, or a factor of one, with the columns {@code from <= index < to}. */
  private record Span(Manifold manifold, int from, int to, boolean latLon) {
    Points points(double[][] columns) {
      return latLon
          ? globe(manifold).latLon(columns[from], columns[from + 1])
          : manifold.points(transposed(Arrays.copyOfRange(columns, from, to)));
    }
  }

  private final Manifold manifold;
  private final List<Span> spans = new ArrayList<>();

  Placement(Manifold manifold, ColumnRoles roles) {
    this.manifold = manifold;
    int count = roles.coordinates().size();
    List<Manifold> factors = factors(manifold).toList();
    long globes = factors.stream().filter(Placement::isGlobe).count();
    if (roles.latLon() && globes != 1) {
      throw new BeltramiException(
          "Latitudes and longitudes need one globe, and %s has %d. Use SparkGp.at(…)."
              .formatted(manifold, globes));
    }
    boolean ownCoordinates =
        !roles.latLon() && count == factors.stream().mapToInt(Placement::width).sum();
    int next = roles.latLon() ? 2 : 0;
    for (Manifold factor : factors) {
      if (roles.latLon() && isGlobe(factor)) {
        spans.add(new Span(factor, 0, 2, true));
      } else {
        int end = next + (ownCoordinates ? width(factor) : columnCount(factor));
        spans.add(new Span(factor, next, end, false));
        next = end;
      }
    }
    if (next != count) {
      throw new BeltramiException(
          "A point of %s takes %d columns, but %s were named.%s"
              .formatted(
                  manifold,
                  next,
                  roles.coordinates(),
                  globes == 1 && !roles.latLon()
                      ? " For latitudes and longitudes, use SparkGp.atLatLon(…)."
                      : ""));
    }
  }

  private static Stream<Manifold> factors(Manifold manifold) {
    List<Manifold> factors =
        manifold.capability(Factored.class).map(Factored::factors).orElse(List.of());
    return factors.size() < 2 || isGlobe(manifold)
        ? Stream.of(manifold)
        : factors.stream().flatMap(Placement::factors);
  }

  private static boolean isGlobe(Manifold manifold) {
    return manifold.dimension() == 2 && manifold.capability(Geographic.class).isPresent();
  }

  private static Geographic globe(Manifold manifold) {
    return manifold.require(Geographic.class, "Reading latitudes and longitudes");
  }

  private static int width(Manifold manifold) {
    return manifold.points(new double[0][]).width();
  }

  /** A mesh takes x, y and z, or on a region x and y, in place of its own coordinates. */
  private static int columnCount(Manifold manifold) {
    if (manifold.capability(Regional.class).isPresent()) {
      return 2;
    }
    return manifold.capability(FiniteElements.class).isPresent()
            && manifold.capability(Drawable.class).isPresent()
        ? 3
        : width(manifold);
  }

  /** Whether a coordinate runs along a line, as a time must. */
  boolean isLinear(int column) {
    return spans.stream()
        .filter(span -> span.from <= column && column < span.to)
        .allMatch(span -> span.manifold.capability(EuclideanSpace.class).isPresent());
  }

  Points points(double[][] columns) {
    if (spans.size() == 1) {
      return spans.get(0).points(columns);
    }
    return manifold.points(
        transposed(
            spans.stream()
                .map(span -> span.points(columns))
                .flatMap(part -> IntStream.range(0, part.width()).mapToObj(part::column))
                .toArray(double[][]::new)));
  }

  static double[][] transposed(double[][] columns) {
    double[][] rows = new double[columns[0].length][columns.length];
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < columns.length; column++) {
        rows[row][column] = columns[column][row];
      }
    }
    return rows;
  }
}
