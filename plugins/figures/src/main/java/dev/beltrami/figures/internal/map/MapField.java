package dev.beltrami.figures.internal.map;

import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.Colouring;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.map.MapView.Region;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Points;
import java.util.function.Function;

/** A field's values on a grid of latitudes and longitudes: every degree for the whole world. */
public final class MapField {
  public final Function<Points, double[]> function;
  public final Region region;
  public final Range range;
  private final int rows;
  private final int columns;
  private final double[] values;

  public MapField(Geographic geography, Function<Points, double[]> function, Region region) {
    this.function = function;
    this.region = region;
    rows = 181;
    columns = region.longitudes().span() > 180 ? 361 : 181;
    double[] latitudes = new double[rows * columns];
    double[] longitudes = new double[rows * columns];
    for (int node = 0; node < latitudes.length; node++) {
      int row = node / columns;
      latitudes[node] = Math.min(90, region.latitudes().at(row / (rows - 1.0)));
      longitudes[node] = region.longitudes().at(node % columns / (columns - 1.0));
    }
    values = Colouring.requireColourable(function.apply(geography.latLon(latitudes, longitudes)));
    if (values.length != latitudes.length) {
      throw new BeltramiException(
          "The field gave " + values.length + " values for " + latitudes.length + " points.");
    }
    range = Range.of(values);
  }

  /** Bilinear, and constant beyond the grid. */
  public double at(double latitude, double longitude) {
    double middle = region.longitudes().at(0.5);
    double turns = Math.rint((longitude - middle) / 360);
    double down = index(region.latitudes().share(latitude), rows);
    double across = index(region.longitudes().share(longitude - 360 * turns), columns);
    int node = ((int) down) * columns + (int) across;
    double north = down - Math.floor(down);
    double east = across - Math.floor(across);
    return (1 - north) * ((1 - east) * values[node] + east * values[node + 1])
        + north * ((1 - east) * values[node + columns] + east * values[node + columns + 1]);
  }

  private static double index(double share, int count) {
    return Math.max(0, Math.min(count - 1 - 1e-9, share * (count - 1)));
  }
}
