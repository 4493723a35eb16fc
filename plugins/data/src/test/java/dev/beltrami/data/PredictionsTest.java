package dev.beltrami.data;

import static dev.beltrami.data.Fixtures.notices;
import static dev.beltrami.data.Fixtures.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Numbers;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Folds;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.Scores;
import dev.beltrami.inference.VectorPosterior;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.RealProjective;
import dev.beltrami.manifolds.SpecialOrthogonal;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import dev.beltrami.saving.SavedFiles;
import dev.beltrami.vectorfields.Projected;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** From a table to a fit, and from the fit to tables. */
class PredictionsTest {
  private static final Sphere EARTH = Sphere.of(2).radius(6371);
  private static final Euclidean LINE = Euclidean.of(1);
  private static final Euclidean PLANE = Euclidean.of(2);
  private static final Product SPACE_TIME = Product.of(EARTH, LINE);
  private static final Kernel IN_SPACE = Matern.on(EARTH).lengthScale(500);
  private static final Kernel IN_SPACE_TIME =
      Kernel.separable(SPACE_TIME, IN_SPACE, Matern.on(LINE).lengthScale(20));
  private static final Table SURVEY = survey();

  private static Table survey() {
    Random random = new Random(1);
    TableBuilder table =
        Data.newTable(
            "survey",
            "station",
            "Lat",
            "Lon",
            "day",
            "year",
            "height",
            "soil",
            "trials",
            "logEffort",
            "unused",
            "count",
            "temp");
    for (int row = 0; row < 40; row++) {
      double height = 2000 * random.nextDouble();
      table.row(
          "S" + row % 8,
          40 + 10 * random.nextDouble(),
          345 + 14 * random.nextDouble(),
          LocalDate.of(2020, 1, 1).plusDays(3L * row),
          2020 + row % 2,
          height,
          row % 3 == 0 ? "clay" : "sand",
          10,
          0.5 * (row % 4),
          row % 5 == 0 ? null : 1,
          random.nextInt(8),
          15 - 0.0065 * height + (row % 3 == 0 ? 2 : 0) + 0.3 * random.nextGaussian());
    }
    return table.build();
  }

  private static Posterior inSpaceTime() {
    return Gp.prior(IN_SPACE_TIME)
        .noise(0.1)
        .trend("height", "soil")
        .condition(Data.values(SURVEY, "temp").atLatLon(SPACE_TIME));
  }

  private static Points place(
      double latitude, double longitude, double day, double height, String soil) {
    return SPACE_TIME
        .combine(
            EARTH.latLon(new double[] {latitude}, new double[] {longitude}),
            LINE.points(new double[][] {{day}}))
        .with("height", new double[] {height})
        .with("soil", new String[] {soil});
  }

  private static double[] numbers(Table table, String column) {
    return table.numberColumn(column).asDoubleArray();
  }

  @Test
  void anotherTableKeepsItsColumnsAndRows() {
    Posterior posterior = inSpaceTime();
    Table towns =
        Data.newTable("towns", "town", "SOIL", "Day", "longitude", "latitude", "height", "note")
            .row("b", "sand", "2020-02-01T12:00", -5, 44, 300, null)
            .row("c", "sand", "2020-02-01", -5, 44, null, "no height")
            .row("a", "clay", "2020-01-01", -10, 41, 0, null)
            .build();
    assertThat(notices(() -> Data.predictions(posterior, towns)))
        .isEqualTo(
            "Made no prediction for 1 of the 3 rows of the table \"towns\" for missing values: 1 in \"height\".");
    Table table = Data.predictions(posterior, towns);
    assertThat(table.columnNames())
        .startsWith(towns.columnNames().toArray(String[]::new))
        .endsWith("note", "mean", "sd", "observation 2.5%", "observation 97.5%");
    assertThat(table.stringColumn("town").asList()).containsExactly("b", "c", "a");
    Points both = place(44, -5, 18293.5, 300, "sand").concat(place(41, -10, 18262, 0, "clay"));
    double[] means = posterior.mean(both);
    assertArrayEquals(new double[] {means[0], Double.NaN, means[1]}, numbers(table, "mean"), 1e-9);
    assertThat(numbers(table, "observation 97.5%")[2])
        .isCloseTo(
            means[1] + 1.959963985 * Math.sqrt(posterior.variance(both)[1] + 0.1), within(1e-6));

    assertThat(notices(() -> Data.predictions(posterior, table))).contains("\"predicted mean\"");
    refused(
        () -> Data.predictions(posterior, towns.rejectColumns("height")),
        "needs the column \"height\"");
    refused(() -> Data.predictions(posterior, towns.rejectColumns("Day")), "no column for [day]");
    refused(
        () -> Data.predictions(posterior, towns, "latitude", "longitude", "height"),
        "other than dates");
    assertThat(Data.predictions(posterior, towns.emptyCopy()).columnNames()).contains("mean");
  }

  @Test
  void pointsGetTheirCoordinatesByName() {
    Posterior posterior = inSpaceTime();
    Table table = Data.predictions(posterior, place(44, 355, 18293.25, 300, "sand"));
    assertThat(table.columnNames())
        .containsExactly("latitude", "longitude", "day", "height", "soil", "mean", "sd");
    assertThat(table.dateTimeColumn("day").get(0)).isEqualTo(LocalDateTime.of(2020, 2, 1, 6, 0));
    assertThat(numbers(table, "longitude")).containsExactly(-5);

    Measurements data = Data.values(SURVEY, "temp", "height").atLatLon(EARTH);
    Points combined =
        SPACE_TIME.combine(
            data.points(),
            LINE.points(
                Arrays.stream(data.values("height"))
                    .mapToObj(height -> new double[] {height})
                    .toArray(double[][]::new)));
    Gp prior = Gp.prior(IN_SPACE_TIME).noise(1);
    assertThat(
            Data.predictions(prior.condition(combined, data.values("temp")), combined)
                .columnNames())
        .containsExactly("latitude", "longitude", "height", "mean", "sd");

    Measurements flat = Data.values(SURVEY, "temp").at(PLANE, "Lon", "Lat");
    assertThat(
            Data.predictions(Gp.prior(Matern.on(PLANE)).noise(1).condition(flat), flat.points())
                .columnNames())
        .containsExactly("x1", "x2", "mean", "sd");
  }

  @Test
  void aRegularGridHasDatesAndCovariates() {
    Posterior posterior = inSpaceTime();
    RegularGrid region = Data.regularGrid(44, 44.3, -5, -4.85, 0.1);
    RegularGrid grid =
        region
            .dates("2020-01-01", "2020-02-01")
            .with(
                "height",
                points ->
                    Arrays.stream(points.column("latitude"))
                        .map(latitude -> 10 * latitude)
                        .toArray())
            .with("soil", "clay");
    Table table = Data.predictions(posterior, grid);
    assertThat(table.rowCount()).isEqualTo(4 * 2 * 2);
    assertThat(table.columnNames())
        .startsWith("latitude", "longitude", "day", "height", "soil", "mean");
    assertThat(numbers(table, "latitude")).startsWith(44, 44.1, 44.2, 44.3, 44);
    assertThat(table.dateColumn("day").get(15)).isEqualTo(LocalDate.of(2020, 2, 1));
    assertThat(numbers(table, "mean")[15])
        .isCloseTo(posterior.mean(place(44.3, -4.9, 18293, 443, "clay"))[0], within(1e-9));
    assertArrayEquals(numbers(table, "mean"), posterior.mean(grid.points(SPACE_TIME)), 1e-9);

    refused(() -> Data.predictions(posterior, region), "no axis for \"day\"", "dates(…)");
    refused(() -> Data.predictions(posterior, region.dates("2020-01-01")), "\"height\"", "with(");
    refused(() -> region.with("latitude", 1), "different names");
    refused(() -> region.points(PLANE), "no latitudes");
    refused(() -> Data.regularGrid(-125, -66, 24, 50, 1), "south, north, west and east");
    refused(() -> Data.regularGrid("x", 0, 1, 0), "positive step");
    refused(() -> Data.regularGrid(-90, 90, 0, 360, 1e-3).points(EARTH), "larger step");
  }

  @Test
  void longitudesRunEastwardsAndOnceRound() {
    assertThat(Data.regularGrid(0, 0, 170, -170, 10).points(EARTH).column("longitude"))
        .containsExactly(170, 180, -170);
    assertThat(Data.regularGrid(0, 0, 340, 20, 20).points(EARTH).column("longitude"))
        .containsExactly(340, 360, 20);
    assertThat(Data.regularGrid(0, 0, -180, 180, 90).points(EARTH).column("longitude"))
        .containsExactly(-180, -90, 0, 90);
    assertThat(Data.regularGrid("x", 0, 0.9, 0.1 * 3).points(LINE).size()).isEqualTo(4);
  }

  @Test
  void flatAxesAreFoundByNameAndAnglesKeepTheirUnit() {
    Posterior flat =
        Gp.prior(Matern.on(PLANE).lengthScale(5))
            .noise(1)
            .condition(Data.values(SURVEY, "temp").at(PLANE, "Lon", "Lat"));
    double[] expected = flat.mean(PLANE.points(new double[][] {{350, 45}}));
    for (RegularGrid grid :
        List.of(
            Data.regularGrid("Lat", 45, 45, 1).along("Lon", 350, 350, 1),
            Data.regularGrid("a", 350, 350, 1).along("b", 45, 45, 1),
            Data.regularGrid(45, 45, 350, 350, 1))) {
      assertArrayEquals(expected, numbers(Data.predictions(flat, grid), "mean"), 1e-12);
    }
    Product cylinder = Product.cylinder();
    Measurements data = Data.values(SURVEY, "temp").atDegrees(cylinder, "Lon", "Lat");
    Posterior round = Gp.prior(Matern.on(cylinder)).noise(1).condition(data);
    assertArrayEquals(
        round.mean(data.points()), numbers(Data.predictions(round, SURVEY), "mean"), 1e-9);
  }

  private static void assertColumnsAreFound(Manifold manifold, double[][] rows, String... names) {
    Table table = Table.create("poses");
    Arrays.stream(names).forEach(name -> table.addColumns(DoubleColumn.create(name)));
    for (double[] row : rows) {
      for (int axis = 0; axis < row.length; axis++) {
        table.doubleColumn(axis).append(Math.rint(1e6 * row[axis]) / 1e6);
      }
    }
    table.insertColumn(0, DoubleColumn.create("score", Numbers.linspace(1, 2, rows.length)));
    Measurements data = Data.values(table, "score").at(manifold, names);
    Posterior posterior = Gp.prior(Matern.on(manifold)).noise(0.1).condition(data);
    for (Posterior same :
        List.of(posterior, SavedFiles.fromBytes(SavedFiles.toBytes(posterior), Posterior.class))) {
      assertArrayEquals(
          posterior.mean(data.points()), numbers(Data.predictions(same, table), "mean"), 1e-12);
    }
    refused(
        () -> Data.predictions(posterior, table.rejectColumns(names[1])),
        "no column for [" + names[1] + "]",
        "its " + names.length + " columns");
  }

  @Test
  void columnsAreFoundThoughTheManifoldConvertedOrCorrectedThem() {
    SpecialOrthogonal rotations = SpecialOrthogonal.of(3);
    Points random = rotations.randomPoints(5, 1);
    assertColumnsAreFound(rotations, rotations.toQuaternions(random), "w", "x", "y", "z");
    assertColumnsAreFound(rotations, random.rows(), "abcdefghi".split(""));
    for (Manifold manifold : List.of(Sphere.of(2), RealProjective.of(2))) {
      assertColumnsAreFound(manifold, Sphere.of(2).randomPoints(5, 1).rows(), "a", "b", "c");
    }
  }

  @Test
  void coordinatesDatesAndCodesServeAsCovariates() {
    Measurements data = Data.values(SURVEY, "temp").categories("year").atLatLon(EARTH);
    Posterior posterior = Gp.prior(IN_SPACE).noise(0.1).trend("Lat", "day", "year").condition(data);
    Table table =
        Data.predictions(
            posterior, Data.regularGrid(44, 44, -5, -5, 1).dates("2020-01-01").with("year", 2021));
    Points same =
        EARTH
            .latLon(new double[] {44}, new double[] {-5})
            .with("Lat", new double[] {44})
            .with("day", new double[] {18262})
            .with("year", new String[] {"2021"});
    assertArrayEquals(posterior.mean(same), numbers(table, "mean"), 1e-9);
  }

  @Test
  void aGridOfHeightsIsACovariateInSpaceTime() {
    Grid heights = Data.grid(Fixtures.BUNDLED.resolve("nc4uvt.nc"), "T").level(850);
    Measurements data = Data.values(SURVEY, "temp").atLatLon(SPACE_TIME);
    Gp prior = Gp.prior(IN_SPACE_TIME).noise(0.1);
    Posterior byFunction = prior.trend("g", heights::at).condition(data);
    Posterior byColumn =
        prior
            .trend("g")
            .condition(
                data.points().with("g", heights.at(numbers(SURVEY, "Lat"), numbers(SURVEY, "Lon"))),
                data.values());
    RegularGrid grid = Data.regularGrid(40, 50, -15, 0, 5).dates("2020-02-01");
    assertArrayEquals(
        numbers(Data.predictions(byColumn, grid.with("g", heights::at)), "mean"),
        numbers(Data.predictions(byFunction, grid), "mean"),
        1e-6);
  }

  @Test
  void countsArePredictedOnTheirOwnScale() {
    Measurements data = Data.values(SURVEY, "count").atLatLon(EARTH);
    Posterior counts =
        Gp.prior(IN_SPACE)
            .likelihood(Likelihood.poisson())
            .offset("logEffort")
            .trend()
            .condition(data);
    Table table = Data.predictions(counts, SURVEY.first(3));
    assertThat(numbers(table, "observation mean")[2])
        .isCloseTo(
            Math.exp(numbers(table, "mean")[2] + Math.pow(numbers(table, "sd")[2], 2) / 2),
            within(1e-9));
    assertThat(Data.predictions(counts, data.points()).columnNames())
        .contains("logEffort", "observation mean", "observation 2.5%");

    Posterior successes =
        Gp.prior(IN_SPACE).likelihood(Likelihood.binomial("trials")).trend().condition(data);
    RegularGrid grid = Data.regularGrid(44, 44, -5, -5, 1);
    assertThat(numbers(Data.predictions(successes, grid.with("trials", 20)), "observation mean")[0])
        .isCloseTo(
            20
                * numbers(Data.predictions(successes, grid.with("trials", 1)), "observation mean")[
                    0],
            within(1e-9));
    assertThat(Data.predictions(successes, grid).columnNames()).endsWith("mean", "sd");
  }

  @Test
  void noiseWidensTheIntervalAndLeavesTheMean() {
    Measurements data = Data.values(SURVEY, "temp").atLatLon(EARTH);
    Gp prior = Gp.prior(IN_SPACE).trend("height");
    for (Likelihood likelihood :
        List.of(Likelihood.gaussian(), Likelihood.studentT(4), Likelihood.studentT(1))) {
      Posterior posterior = prior.likelihood(likelihood).noise(0.5).condition(data);
      Table table = Data.predictions(posterior, SURVEY.first(2));
      assertThat(table.columnNames()).endsWith("sd", "observation 2.5%", "observation 97.5%");
      assertArrayEquals(
          posterior.observationQuantile(data.points().range(0, 2), 0.025),
          numbers(table, "observation 2.5%"),
          1e-6);
    }
  }

  @Test
  void vectorsArePredictedAtRowsAndOnGrids() {
    Measurements data = Data.values(SURVEY, "count", "temp").atLatLon(EARTH);
    VectorPosterior posterior =
        Gp.prior(Projected.of(IN_SPACE)).noise(1).condition(data.points(), data.vectors());
    assertThat(numbers(Data.predictions(posterior, SURVEY), "mean north")[3])
        .isCloseTo(posterior.mean(data.points())[3][1], within(1e-9));
    assertThat(Data.predictions(posterior, Data.regularGrid(40, 50, -15, 0, 5)).columnNames())
        .containsExactly("latitude", "longitude", "mean east", "mean north", "sd east", "sd north");
  }

  @Test
  void aGapInACovariateOfTheModelIsNamed() {
    Measurements data = Data.values(SURVEY, "temp").atLatLon(EARTH);
    refused(() -> Gp.prior(IN_SPACE).trend("unused").fit(data), "unused");
  }

  @Test
  void estimatesAndScoresMakeTables() {
    Measurements data = Data.values(SURVEY, "temp").atLatLon(EARTH);
    Gp plain = Gp.prior(IN_SPACE).fix("lengthScale", "variance").trend();
    Gp full = Gp.prior(IN_SPACE).fix("lengthScale", "variance").trend("height", "soil");
    Posterior posterior = full.fit(data);
    Table estimates = Data.estimates(posterior);
    int row = estimates.stringColumn("name").indexOf("height");
    assertThat(estimates.stringColumn("name").asList()).contains("intercept", "soil=sand", "noise");
    assertThat(numbers(estimates, "standard error")[row])
        .isEqualTo(posterior.standardError("height"));
    assertThat(-0.0065)
        .isBetween(numbers(estimates, "2.5%")[row], numbers(estimates, "97.5%")[row]);
    assertThat(TableDisplay.text(estimates)).containsPattern("height +-0\\.006\\d{3} ");

    Scores good = full.crossValidate(data, Folds.groups("station"));
    Scores poor = plain.crossValidate(data, Folds.groups("station"));
    Map<String, Scores> models = Map.of("a constant", poor, "height and soil", good);
    assertThat(notices(() -> Data.comparison(models))).isEmpty();
    Table table = Data.comparison(models);
    assertThat(table.stringColumn("model").asList())
        .containsExactly("height and soil", "a constant");
    assertThat(numbers(table, "MAE")[0])
        .isCloseTo(
            Arrays.stream(good.residuals()).map(Math::abs).average().orElseThrow(), within(1e-12));
    assertThat(numbers(table, "CRPS")).containsExactly(good.crps(), poor.crps());
    Scores fewer = posterior.score(data.complete("unused"));
    assertThat(notices(() -> Data.comparison(Map.of("all", good, "fewer", fewer))))
        .contains("not scored on the same");
  }
}
