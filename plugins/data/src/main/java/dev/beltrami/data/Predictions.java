package dev.beltrami.data;

import dev.beltrami.Notices;
import dev.beltrami.data.internal.column.NumberColumns;
import dev.beltrami.data.internal.table.CoordinateNames;
import dev.beltrami.data.internal.table.ManifoldParts;
import dev.beltrami.data.internal.table.NewRows;
import dev.beltrami.data.internal.table.TableCells;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.ScalarEstimate;
import dev.beltrami.inference.VectorEstimate;
import dev.beltrami.inference.VectorPosterior;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/** A model's predictions as a table, with coordinates that {@link ValueColumns} reads back. */
final class Predictions {
  private static final String TITLE = "predictions";
  private static final String LOWER = "observation 2.5%";
  private static final String UPPER = "observation 97.5%";

  /** Φ⁻¹(0.975). */
  private static final double NORMAL_QUANTILE = 1.959963984540054;

  private final CoordinateNames fitted;
  private final List<String> covariates;

  /** The columns of predictions at some points, by name and in order. */
  private final Function<Points, Map<String, double[]>> predict;

  private Predictions(
      Points observed, List<String> covariates, Function<Points, Map<String, double[]>> predict) {
    this.fitted = new CoordinateNames(observed);
    this.covariates = covariates;
    this.predict = predict;
  }

  /**
   * With the observation's columns, if they can be had.
   *
   * @param available whether the places have a column, such as the trials that a likelihood reads
   */
  static Predictions of(Posterior posterior, Predicate<String> available) {
    List<String> needed = posterior.likelihood().columns();
    if (!needed.stream().allMatch(available)) {
      Notices.post(
          "Only the latent function was predicted. To predict observations, the likelihood needs the columns %s."
              .formatted(needed));
      return ofLatent(posterior);
    }
    return new Predictions(
        posterior.observedPoints(),
        Stream.concat(posterior.requiredColumns().stream(), needed.stream()).distinct().toList(),
        points -> withObservations(posterior, points));
  }

  private static Predictions ofLatent(Posterior posterior) {
    return new Predictions(
        posterior.observedPoints(),
        posterior.requiredColumns(),
        points -> latent(posterior, points));
  }

  static Predictions of(VectorPosterior posterior) {
    return new Predictions(
        posterior.observedPoints(), List.of(), points -> vectors(posterior, points));
  }

  static Table table(ScalarEstimate estimate, Points points) {
    if (estimate instanceof Posterior posterior) {
      return (isGaussian(posterior)
              ? ofLatent(posterior)
              : of(posterior, points.columnNames()::contains))
          .at(points);
    }
    return new Predictions(points, List.of(), at -> latent(estimate, at)).at(points);
  }

  static Table table(VectorEstimate estimate, Points points) {
    Points observed =
        estimate instanceof VectorPosterior posterior ? posterior.observedPoints() : points;
    return new Predictions(observed, List.of(), at -> vectors(estimate, at)).at(points);
  }

  private Table at(Points points) {
    return add(
        new CoordinateNames(points).table(TITLE, fitted, covariates),
        IntStream.range(0, points.size()).toArray(),
        predict.apply(points));
  }

  Table atRows(Table table, List<String> coordinates) {
    NewRows places =
        new NewRows(fitted, table, coordinates.isEmpty() ? fitted.require(table) : coordinates);
    int[] rows = places.onManifold(places.completeRows(TableCells.allRows(table), covariates));
    Points points = places.points(rows);
    places.sayDoubts(rows);
    return add(table.copy().setName(TITLE), rows, predict.apply(points));
  }

  Table on(RegularGrid grid) {
    Table table = grid.table(fitted, covariates);
    NewRows places = grid.cells(fitted, table);
    int[] rows = places.completeRows(places.cellsInRegion(), covariates);
    return add(table.setName(TITLE), rows, predict.apply(places.points(rows)));
  }

  /** Adds columns that have values in these rows, and are missing in the others. */
  private static Table add(Table table, int[] rows, Map<String, double[]> columns) {
    String prefix = freePrefix(table, List.copyOf(columns.keySet()));
    int size = table.rowCount();
    columns.forEach(
        (name, values) -> {
          double[] all = new double[size];
          Arrays.fill(all, Double.NaN);
          IntStream.range(0, rows.length).forEach(place -> all[rows[place]] = values[place]);
          table.addColumns(NumberColumns.doubles(prefix + name, all));
        });
    return table;
  }

  private static String freePrefix(Table table, List<String> names) {
    List<String> taken = names.stream().filter(table::containsColumn).toList();
    if (taken.isEmpty()) {
      return "";
    }
    String prefix =
        IntStream.iterate(1, count -> count + 1)
            .mapToObj(count -> count == 1 ? "predicted " : "predicted (" + count + ") ")
            .filter(start -> names.stream().noneMatch(name -> table.containsColumn(start + name)))
            .findFirst()
            .orElseThrow();
    Notices.post(
        "The table already has a column \"%s\", so the predictions are named \"%s%1$s\" and so on."
            .formatted(taken.get(0), prefix));
    return prefix;
  }

  private static boolean isGaussian(Posterior posterior) {
    return posterior.likelihood().equals(Likelihood.gaussian());
  }

  private static Map<String, double[]> latent(ScalarEstimate estimate, Points points) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    columns.put("mean", estimate.mean(points));
    columns.put("sd", estimate.standardDeviation(points));
    return columns;
  }

  private static Map<String, double[]> withObservations(Posterior posterior, Points points) {
    Map<String, double[]> columns = latent(posterior, points);
    if (isGaussian(posterior)) {
      // In closed form, since each quantile of the posterior would compute the variances again.
      double[] means = Objects.requireNonNull(columns.get("mean"));
      double[] deviations = Objects.requireNonNull(columns.get("sd"));
      DoubleFunction<double[]> bound =
          score ->
              IntStream.range(0, means.length)
                  .mapToDouble(
                      point ->
                          means[point]
                              + score * Math.hypot(deviations[point], Math.sqrt(posterior.noise())))
                  .toArray();
      columns.put(LOWER, bound.apply(-NORMAL_QUANTILE));
      columns.put(UPPER, bound.apply(NORMAL_QUANTILE));
      return columns;
    }
    double[] means = posterior.observationMean(points);
    if (!Arrays.equals(means, columns.get("mean"))) {
      columns.put("observation mean", means);
    }
    columns.put(LOWER, posterior.observationQuantile(points, 0.025));
    columns.put(UPPER, posterior.observationQuantile(points, 0.975));
    return columns;
  }

  /**
   * East and north on a globe. Other frames mean little outside Beltrami, so a mesh gets vectors in
   * space.
   */
  private static Map<String, double[]> vectors(VectorEstimate estimate, Points points) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    boolean globe = ManifoldParts.isGlobe(points.manifold());
    if (!globe && ManifoldParts.isMesh(points.manifold())) {
      put(columns, "mean", List.of("x", "y", "z"), estimate.ambientMean(points));
      columns.put("uncertainty", estimate.uncertainty(points));
      return columns;
    }
    List<String> components =
        globe
            ? List.of("east", "north")
            : IntStream.rangeClosed(1, points.manifold().dimension())
                .mapToObj(String::valueOf)
                .toList();
    put(columns, "mean", components, estimate.mean(points));
    put(
        columns,
        "sd",
        components,
        Arrays.stream(estimate.variance(points))
            .map(row -> Arrays.stream(row).map(Math::sqrt).toArray())
            .toArray(double[][]::new));
    return columns;
  }

  private static void put(
      Map<String, double[]> columns, String quantity, List<String> components, double[][] rows) {
    IntStream.range(0, components.size())
        .forEach(
            axis ->
                columns.put(
                    quantity + " " + components.get(axis),
                    Arrays.stream(rows).mapToDouble(row -> row[axis]).toArray()));
  }
}
