package dev.beltrami.figures.internal.map;

import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.figures.internal.draw.Colouring;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.map.MapProjection.LatLon;
import dev.beltrami.geometry.Points;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A field's values on a grid of latitudes and longitudes: every degree for the whole world, and as
 * fine as the picture needs in a region.
 */
public final class MapField {
  /** The most that the nodes of a region lie apart in the picture, in points. */
  private static final double SPACING = 2.5;

  private static final int OUTSIDE = 0xececec;

  private record Lattice(LatLonBox region, int rows, int columns) {
    static Lattice of(MapStage stage) {
      LatLonBox region = stage.view.covered();
      int columns = region.longitudes().span() > 180 ? 361 : 181;
      return stage.view.region() == null
          ? new Lattice(region, 181, columns)
          : new Lattice(
              region, nodes(181, stage.frame.getHeight()), nodes(columns, stage.frame.getWidth()));
    }

    private static int nodes(int least, double length) {
      return Math.max(least, Math.min(721, (int) (length / SPACING)));
    }

    double latitude(int node) {
      int row = node / columns;
      return Math.min(90, region.latitudes().at(row / (rows - 1.0)));
    }

    double longitude(int node) {
      return region.longitudes().at(node % columns / (columns - 1.0));
    }
  }

  private final Function<Points, double[]> function;
  private final Lattice lattice;
  private final double[] values;

  /** The nodes that are points of the manifold. The others have the value NaN. */
  private final BitSet known;

  /** Of the values in view; on a map of the world or of a whole globe, of them all. */
  public final Range range;

  private MapField(
      Function<Points, double[]> function,
      Lattice lattice,
      double[] values,
      BitSet known,
      MapStage stage) {
    this.known = known;
    this.function = function;
    this.lattice = lattice;
    this.values = values;
    range =
        Range.of(
            stage.view.region() == null
                ? values
                : IntStream.range(0, values.length)
                    .filter(
                        node ->
                            stage.shows(
                                stage.place(lattice.latitude(node), lattice.longitude(node)), 0))
                    .mapToDouble(node -> values[node])
                    .toArray());
  }

  public static MapField of(Function<Points, double[]> function, MapStage stage) {
    Lattice lattice = Lattice.of(stage);
    int size = lattice.rows() * lattice.columns();
    int[] inside =
        IntStream.range(0, size)
            .filter(node -> stage.hasPoint(lattice.latitude(node), lattice.longitude(node)))
            .toArray();
    Points nodes =
        stage.geography.latLon(
            Arrays.stream(inside).mapToDouble(lattice::latitude).toArray(),
            Arrays.stream(inside).mapToDouble(lattice::longitude).toArray());
    double[] given =
        inside.length == 0 ? new double[0] : Colouring.requireColourable(function.apply(nodes));
    if (given.length != inside.length) {
      throw new BeltramiException(
          "The field gave "
              + given.length
              + " values for "
              + inside.length
              + " points. It must return one value for each point that it is given.");
    }
    double[] values = new double[size];
    Arrays.fill(values, Double.NaN);
    BitSet known = new BitSet(size);
    for (int point = 0; point < inside.length; point++) {
      values[inside[point]] = given[point];
      known.set(inside[point]);
    }
    return new MapField(function, lattice, values, known, stage);
  }

  /** This field in another view. It is evaluated again only if that needs another grid. */
  public MapField on(MapStage stage) {
    return lattice.equals(Lattice.of(stage))
        ? new MapField(function, lattice, values, known, stage)
        : of(function, stage);
  }

  /** The colour of a point: bilinear in the known nodes, and constant beyond the grid. */
  public int colour(MapStage stage, LatLon point, ColourScale scale) {
    double latitude = point.latitude();
    double longitude = point.longitude();
    if (!stage.isInRegion(latitude, longitude)) {
      return OUTSIDE;
    }
    LatLonBox region = lattice.region();
    int columns = lattice.columns();
    double middle = region.longitudes().at(0.5);
    double turns = Math.rint((longitude - middle) / 360);
    double down = index(region.latitudes().share(latitude), lattice.rows());
    double across = index(region.longitudes().share(longitude - 360 * turns), columns);
    int node = ((int) down) * columns + (int) across;
    double north = down - Math.floor(down);
    double east = across - Math.floor(across);
    double sum = 0;
    double total = 0;
    for (int corner = 0; corner < 4; corner++) {
      int own = node + corner % 2 + corner / 2 * columns;
      if (known.get(own)) {
        double weight = (corner % 2 == 0 ? 1 - east : east) * (corner < 2 ? 1 - north : north);
        sum += weight * values[own];
        total += weight;
      }
    }
    return total > 0 ? scale.colour(sum / total) : OUTSIDE;
  }

  private static double index(double share, int count) {
    return Math.max(0, Math.min(count - 1 - 1e-9, share * (count - 1)));
  }
}
