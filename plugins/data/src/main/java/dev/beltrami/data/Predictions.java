package dev.beltrami.data;

import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.ScalarEstimate;
import dev.beltrami.inference.VectorEstimate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Predictions as a table, with coordinates that {@link ValueColumns} reads back. */
final class Predictions {
  private Predictions() {}

  static Table table(ScalarEstimate estimate, Points points) {
    return coordinates(points)
        .addColumns(
            DoubleColumn.create("mean", estimate.mean(points)),
            DoubleColumn.create("sd", estimate.standardDeviation(points)));
  }

  /**
   * East and north on a globe. Other frames mean little outside Beltrami, so a mesh gets vectors in
   * space.
   */
  static Table table(VectorEstimate estimate, Points points) {
    Table table = coordinates(points);
    if (table.containsColumn("z")) {
      add(table, "mean", List.of("x", "y", "z"), estimate.ambientMean(points));
      return table.addColumns(DoubleColumn.create("uncertainty", estimate.uncertainty(points)));
    }
    List<String> components =
        table.containsColumn("latitude")
            ? List.of("east", "north")
            : IntStream.rangeClosed(1, points.manifold().dimension())
                .mapToObj(String::valueOf)
                .toList();
    add(table, "mean", components, estimate.mean(points));
    add(
        table,
        "sd",
        components,
        Arrays.stream(estimate.variance(points))
            .map(row -> Arrays.stream(row).map(Math::sqrt).toArray())
            .toArray(double[][]::new));
    return table;
  }

  private static void add(Table table, String quantity, List<String> components, double[][] rows) {
    IntStream.range(0, components.size())
        .forEach(
            axis ->
                table.addColumns(
                    DoubleColumn.create(
                        quantity + " " + components.get(axis),
                        Arrays.stream(rows).mapToDouble(row -> row[axis]))));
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
