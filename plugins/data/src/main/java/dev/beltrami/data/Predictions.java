package dev.beltrami.data;

import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Predictions as a table, with coordinates that {@link ValueColumns} reads back. */
final class Predictions {
  private Predictions() {}

  static Table table(Points points, double[] means, double[] variances) {
    return coordinates(points)
        .addColumns(
            DoubleColumn.create("mean", means),
            DoubleColumn.create("sd", Arrays.stream(variances).map(Math::sqrt)));
  }

  private static Table coordinates(Points points) {
    Table table = Table.create("predictions");
    Manifold manifold = points.manifold();
    Optional<Geographic> globe =
        manifold.capability(Geographic.class).filter(any -> manifold.dimension() == 2);
    // A mesh's own coordinates are vertex numbers and weights.
    Optional<Drawable> mesh =
        manifold
            .capability(FiniteElements.class)
            .flatMap(any -> manifold.capability(Drawable.class));
    if (globe.isPresent()) {
      table.addColumns(
          DoubleColumn.create("latitude", rounded(globe.get().latitudes(points))),
          DoubleColumn.create("longitude", rounded(globe.get().longitudes(points))));
    } else if (mesh.isPresent()) {
      Points positions = Points.of(manifold, 3, mesh.get().positions(points));
      IntStream.range(0, 3)
          .forEach(
              axis ->
                  table.addColumns(
                      DoubleColumn.create(
                          "xyz".substring(axis, axis + 1), positions.column(axis))));
    } else {
      IntStream.range(0, points.width())
          .forEach(
              axis -> table.addColumns(DoubleColumn.create("x" + (axis + 1), points.column(axis))));
    }
    return table;
  }

  /** The way back from a unit vector turns 48.9° into 48.89999999999999°. */
  private static DoubleStream rounded(double[] degrees) {
    return Arrays.stream(degrees).map(angle -> Math.rint(angle * 1e11) / 1e11 + 0.0);
  }
}
