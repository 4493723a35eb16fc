package dev.beltrami.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Observations;
import dev.beltrami.inference.ParameterEstimate;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.VectorPosterior;
import dev.beltrami.linalg.Dense;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.saving.SavedFiles;
import dev.beltrami.spark.internal.jobs.TaskCores;
import dev.beltrami.vectorfields.Projected;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The three jobs, from Parquet on two executor processes, against one machine. */
class SparkGpTest {
  private static final Sphere EARTH = Sphere.of(2).radius(6371);
  private static final SparkGp JOBS = SparkGp.atLatLon("lat", "lon").values("value");
  private static final StructType SCHEMA =
      StructType.fromDDL(
          "id int, day int, lat double, lon double, time timestamp, `height.m` double, soil string, value double, variance double, count int");

  /** Soils lie in runs, so that most partitions lack some. Day 3 is too large. */
  private static final List<Reading> READINGS =
      IntStream.range(0, 1200).mapToObj(Reading::of).toList();

  @TempDir static Path folder;
  private static LoopbackCluster cluster;

  /** The readings, and three rows with gaps, which have negative ids. */
  private static Dataset<Row> table;

  private record Reading(
      int id,
      int day,
      double lat,
      double lon,
      long second,
      double height,
      String soil,
      double value,
      double variance,
      int count) {
    static Reading of(int id) {
      RandomGenerator random = Seeds.generator(id);
      double lat = random.nextDouble(-80, 80);
      double lon = random.nextDouble(0, 360);
      double height = random.nextDouble(3000);
      double variance = random.nextDouble(0.02, 0.2);
      double field = Math.sin(lat / 20) + Math.cos(Math.toRadians(2 * lon));
      return new Reading(
          id,
          Math.min(3, id % 12),
          lat,
          lon,
          1_700_000_000 + random.nextLong(864_000),
          height,
          List.of("sand", "clay", "loam").get(id / 400),
          280
              + field
              - 0.006 * height
              + (id < 400 ? 1 : 0)
              + Math.sqrt(variance) * random.nextGaussian(),
          variance,
          (int) (Math.exp(field) * random.nextDouble(4)));
    }

    Row row() {
      return RowFactory.create(
          id, day, lat, lon, new Timestamp(1000 * second), height, soil, value, variance, count);
    }
  }

  @BeforeAll
  static void start() throws IOException {
    cluster = new LoopbackCluster(folder);
    List<Row> rows = new ArrayList<>(READINGS.stream().map(Reading::row).toList());
    Timestamp time = new Timestamp(1_700_000_000_000L);
    rows.add(7, RowFactory.create(-1, 0, null, 1.0, time, 1.0, "clay", 1.0, 1.0, 1));
    rows.add(500, RowFactory.create(-2, 0, 1.0, Double.NaN, time, 1.0, "clay", 1.0, 1.0, 1));
    rows.add(RowFactory.create(-3, null, 1.0, 1.0, null, 1.0, "", 1.0, 1.0, null));
    table =
        cluster.stored(
            "readings", cluster.spark.createDataFrame(context().parallelize(rows, 6), SCHEMA));
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  private static JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(cluster.spark.sparkContext());
  }

  /** In the order in which a group is fitted. */
  private static List<Reading> sorted(Predicate<Reading> group) {
    return READINGS.stream()
        .filter(group)
        .sorted(Comparator.comparingDouble(Reading::lat))
        .toList();
  }

  private static double[] numbers(List<Reading> readings, ToDoubleFunction<Reading> number) {
    return readings.stream().mapToDouble(number).toArray();
  }

  private static Points points(List<Reading> readings) {
    return EARTH
        .latLon(numbers(readings, Reading::lat), numbers(readings, Reading::lon))
        .with("height.m", numbers(readings, Reading::height))
        .with("soil", readings.stream().map(Reading::soil).toArray(String[]::new));
  }

  private static double[] column(List<Row> rows, String name) {
    return rows.stream().mapToDouble(row -> row.<Double>getAs(name)).toArray();
  }

  private static List<Row> byId(Dataset<Row> rows) {
    return rows.collectAsList().stream()
        .sorted(Comparator.comparing(row -> row.getInt(0)))
        .toList();
  }

  /** To 1e-8 of the spread of the expected values, so that a large mean hides nothing. */
  private static void assertClose(double[] actual, double[] expected) {
    DoubleSummaryStatistics range = Arrays.stream(expected).summaryStatistics();
    assertArrayEquals(expected, actual, 1e-8 * (range.getMax() - range.getMin()));
  }

  private static void assertSameModel(Posterior actual, Posterior expected, Points z) {
    assertThat(actual.logEvidence()).isCloseTo(expected.logEvidence(), withinPercentage(1e-6));
    for (ParameterEstimate estimate : expected.estimates()) {
      assertThat(actual.estimates())
          .filteredOn(own -> own.name().equals(estimate.name()))
          .singleElement()
          .satisfies(
              own ->
                  assertThat(own.value())
                      .as(own.name())
                      .isCloseTo(estimate.value(), withinPercentage(1e-6)));
    }
    assertClose(actual.mean(z), expected.mean(z));
    assertClose(actual.variance(z), expected.variance(z));
  }

  @Test
  void aFitEqualsOneMachinesWhateverThePartitionsAndThoughAnExecutorDies() throws Exception {
    Gp prior =
        Gp.prior(Matern.on(EARTH).levels(8))
            .trend("height.m", "soil")
            .inference(Inference.weightSpace());
    Points x = points(READINGS);
    Observations data = Observations.values(x, numbers(READINGS, Reading::value));
    assertThat(table.javaRDD().getNumPartitions()).isGreaterThan(4);
    List<Posterior> fits = new ArrayList<>();
    assertThat(Notices.collect(() -> fits.add(JOBS.fit(prior, table))))
        .contains("Skipped 3 of the rows, for missing values in [lat, lon, soil].");
    assertSameModel(fits.get(0), prior.fit(data), x);

    // Three levels of the tree. Most partitions are empty, and one has a single row.
    Dataset<Row> uneven =
        table.repartition(17, when(col("id").equalTo(5), "alone").otherwise(col("soil")));
    Observations weighed = data.noise(numbers(READINGS, Reading::variance));
    assertSameModel(JOBS.noise("variance").fit(prior, uneven), prior.fit(weighed), x);

    Posterior survivor = JOBS.fit(prior, cluster.fatalAt(table, "value", "id", 900));
    cluster.assertThatAnExecutorDied();
    assertSameModel(survivor, fits.get(0), x);
  }

  @Test
  void predictionsOfCountsInSpaceAndTimeEqualOneMachinesThoughAnExecutorDies() throws Exception {
    Euclidean line = Euclidean.of(1);
    Product space = Product.of(line, EARTH);
    double[][] days =
        READINGS.stream()
            .map(reading -> new double[] {reading.second / 86_400.0})
            .toArray(double[][]::new);
    Points z = space.combine(line.points(days), points(READINGS));
    Posterior f =
        Gp.prior(
                Kernel.separable(
                    space, Matern.on(line).lengthScale(3), Matern.on(EARTH).lengthScale(3000)))
            .likelihood(Likelihood.poisson())
            .trend("height.m")
            .condition(z.range(0, 60), numbers(READINGS.subList(0, 60), Reading::count));
    Dataset<Row> predicted = SparkGp.atLatLon("LAT", "lon", "time").predict(f, table, 0.9);
    List<Row> all = new ArrayList<>();
    List<String> notices =
        Notices.collect(() -> all.addAll(byId(cluster.fatalAt(predicted, "mean", "id", 700))));
    cluster.assertThatAnExecutorDied();

    assertThat(notices).containsOnlyOnce("Rows with a missing \"time\" have null predictions.");
    assertThat(all.subList(0, 3))
        .allMatch(row -> row.getAs("mean") == null && row.getAs("upper") == null);
    List<Row> rows = all.subList(3, all.size());
    assertThat(rows.stream().map(row -> row.toSeq().take(SCHEMA.length()).toString()))
        .isEqualTo(READINGS.stream().map(reading -> reading.row().toSeq().toString()).toList());
    assertClose(column(rows, "mean"), f.mean(z));
    assertClose(column(rows, "sd"), f.standardDeviation(z));
    assertClose(column(rows, "observationMean"), f.observationMean(z));
    assertClose(column(rows, "lower"), f.observationQuantile(z, 0.05));
    assertClose(column(rows, "upper"), f.observationQuantile(z, 0.95));
  }

  @Test
  void nearestNeighboursPredictAlikeInAnyPartitionsAndBatches() {
    Euclidean plane = Euclidean.of(2);
    Posterior f =
        Gp.prior(Matern.on(plane).lengthScale(30))
            .noise(0.1)
            .inference(Inference.nearestNeighbours(10))
            .condition(
                plane.points(
                    READINGS.stream()
                        .map(reading -> new double[] {reading.lon, reading.lat})
                        .toArray(double[][]::new)),
                numbers(READINGS, Reading::count));
    Dataset<Row> grid =
        cluster
            .spark
            .range(0, 40_000, 1, 2)
            .selectExpr("int(id) id", "id % 200 x", "id div 200 - 100 y");
    List<Row> rows = byId(SparkGp.at("x", "y").predict(f, grid));
    Points z =
        plane.points(
            IntStream.range(0, 40_000)
                .mapToObj(id -> new double[] {id % 200, Math.floorDiv(id, 200) - 100})
                .toArray(double[][]::new));
    assertClose(column(rows, "mean"), f.mean(z));
    assertClose(column(rows, "sd"), f.standardDeviation(z));
  }

  @Test
  void groupsEqualOneMachinesThoughSomeFailAndAnExecutorDies() throws Exception {
    Gp prior = Gp.prior(Matern.on(EARTH).levels(5)).trend("height.m", "soil").restarts(0);
    Dataset<Row> rows =
        table.withColumn("height.m", when(col("day").equalTo(2), 7.0).otherwise(col("`height.m`")));
    SparkGp jobs = JOBS.groupLimit(100);
    Map<Integer, Row> groups = new HashMap<>();
    Dataset<Row> fatal =
        cluster.fatalAt(jobs.fitGroups(prior, rows, "day"), "logEvidence", "day", 1);
    List<String> notices =
        Notices.collect(
            () -> fatal.collectAsList().forEach(row -> groups.put(row.getAs("day"), row)));
    cluster.assertThatAnExecutorDied();

    assertThat(groups).containsOnlyKeys(null, 0, 1, 2, 3);
    assertThat(groups.get(null).<String>getAs("error")).isEqualTo("It has no complete row.");
    assertThat(groups.get(2).<String>getAs("error"))
        .contains("\"height.m\" of the trend is constant");
    assertThat(groups.get(3).<String>getAs("error"))
        .startsWith("It has 900 rows, and the limit is 100.");
    assertThat(notices).anyMatch(notice -> notice.startsWith("The group [day] = [2] failed."));
    assertThat(groups.get(0).<Long>getAs("skipped")).isEqualTo(2);
    for (int day : new int[] {0, 1}) {
      List<Reading> own = sorted(reading -> reading.day == day);
      Posterior expected = prior.fit(points(own), numbers(own, Reading::value));
      Row group = groups.get(day);
      assertThat(group.<String>getAs("error")).isNull();
      assertThat(group.<Long>getAs("rows")).isEqualTo(100);
      assertSameModel(
          SavedFiles.fromBytes(group.getAs("model"), Posterior.class), expected, points(READINGS));
      assertThat(group.<String, Double>getJavaMap(group.fieldIndex("estimates")).get("soil=sand"))
          .isCloseTo(expected.coefficient("soil=sand"), withinPercentage(1e-6));
    }
  }

  @Test
  void groupsTakeAnyLikelihoodAndKeepTheirOwnNotices() {
    Gp prior =
        Gp.prior(Matern.on(EARTH).levels(4))
            .likelihood(Likelihood.poisson())
            .bound("lengthScale", 1, 2)
            .restarts(0);
    List<Reading> own =
        READINGS.stream()
            .filter(reading -> reading.day == 1 && reading.soil.equals("clay"))
            .toList();
    Row group =
        JOBS.values("count")
            .fitGroups(
                prior, table.where("day = 1 and soil = 'clay'").repartition(3), "soil", "day")
            .collectAsList()
            .get(0);
    List<Posterior> expected = new ArrayList<>();
    List<String> notices =
        Notices.collect(() -> expected.add(prior.fit(points(own), numbers(own, Reading::count))));
    assertThat(group.<String>getAs("notices")).isNotEmpty().isEqualTo(String.join(" ", notices));
    assertThat(group.<Double>getAs("logEvidence"))
        .isCloseTo(expected.get(0).logEvidence(), withinPercentage(1e-6));
  }

  @Test
  void vectorsOnAMeshAreSummarisedAndPredicted() {
    Mesh mesh = Mesh.icosphere(1);
    Gp prior = Gp.prior(Projected.of(Matern.on(mesh).levels(9))).noise(0.1);
    List<Row> rows = new ArrayList<>();
    double[][] winds = Sphere.of(1).randomPoints(40, 2).rows();
    var positions = mesh.embed(mesh.randomPoints(40, 1));
    double[][] onMesh = Points.of(Euclidean.of(3), 3, positions.data).rows();
    for (int id = 0; id < onMesh.length; id++) {
      rows.add(
          RowFactory.create(
              id, onMesh[id][0], onMesh[id][1], onMesh[id][2], winds[id][0], winds[id][1]));
    }
    Dataset<Row> frame =
        cluster.spark.createDataFrame(
            rows, StructType.fromDDL("id int, x double, y double, z double, u double, v double"));
    SparkGp jobs = SparkGp.at("x", "y", "z").values("u", "v").prefix("gp_");
    List<Row> predicted = byId(jobs.predict(prior.condition(jobs.summarize(prior, frame)), frame));
    Points same = mesh.points(onMesh);
    VectorPosterior expected = prior.condition(same, winds);
    assertClose(
        column(predicted, "gp_mean1"),
        Arrays.stream(expected.mean(same)).mapToDouble(row -> row[0]).toArray());
    assertClose(
        column(predicted, "gp_sd2"),
        Arrays.stream(expected.variance(same)).mapToDouble(row -> Math.sqrt(row[1])).toArray());
  }

  @Test
  void everyKindOfTimeIsInDaysSince1970InUtc() {
    Euclidean space = Euclidean.of(3);
    Points noon = space.points(new double[][] {{19_742, 19_742.5, 19_742.5}});
    Posterior f = Gp.prior(Matern.on(space).lengthScale(0.01)).condition(noon, new double[] {3});
    Dataset<Row> times =
        cluster
            .spark
            .range(1)
            .select(
                lit(LocalDate.parse("2024-01-20")).as("date"),
                lit(Instant.parse("2024-01-20T12:00:00Z")).as("zoned"),
                lit(LocalDateTime.parse("2024-01-20T12:00")).as("plain"));
    assertThat(
            column(SparkGp.at("date", "zoned", "plain").predict(f, times).collectAsList(), "mean"))
        .containsExactly(f.mean(noon), within(1e-8));
  }

  /**
   * Asks the native library, since JavaCPP's getter only remembers what its own setter was told.
   */
  private static int openBlasThreads() {
    long address = org.bytedeco.javacpp.Loader.addressof("openblas_get_num_threads").address();
    return com.sun.jna.Function.getFunction(new com.sun.jna.Pointer(address))
        .invokeInt(new Object[0]);
  }

  @Test
  void aTaskHasOneThreadAndOpenBlasWithNoneOfItsOwn() {
    MapFunction<Long, String> report =
        unused ->
            TaskCores.compute(
                notice -> {},
                () -> {
                  Set<Thread> threads = ConcurrentHashMap.newKeySet();
                  Work.forEach(100_000, index -> threads.add(Thread.currentThread()));
                  return "%d, %s with %d"
                      .formatted(threads.size(), Dense.algebra().name(), openBlasThreads());
                });
    Dataset<String> reports = cluster.spark.range(0, 4, 1, 4).map(report, Encoders.STRING());
    assertThat(reports.collectAsList()).containsOnly("1, openblas with 1");
    assertThat(reports.javaRDD().collect()).containsOnly("1, openblas with 1");
  }

  @Test
  void mistakesAreNamed() {
    Gp prior = Gp.prior(Matern.on(EARTH).levels(3)).noise(1);
    Posterior f = prior.condition(points(READINGS), numbers(READINGS, Reading::value));
    Map<String, Runnable> mistakes = new LinkedHashMap<>();
    mistakes.put(
        "no column \"depth\". Its columns are id,", () -> JOBS.fit(prior.trend("depth"), table));
    mistakes.put("\"soil\" is of the type string", () -> JOBS.values("soil").fit(prior, table));
    mistakes.put("with values(…)", () -> SparkGp.atLatLon("lat", "lon").fit(prior, table));
    mistakes.put("use SparkGp.atLatLon", () -> SparkGp.at("lat", "lon").predict(f, table));
    mistakes.put("\"time\" holds times", () -> SparkGp.atLatLon("lat", "time").predict(f, table));
    mistakes.put("two columns named \"sd\"", () -> JOBS.predict(f, table.withColumn("SD", lit(1))));
    mistakes.put(
        "more than one column \"lat\"", () -> JOBS.predict(f, table.select("lat", "lon", "lat")));
    mistakes.put("between 0 and 1", () -> JOBS.predict(f, table, 95));
    mistakes.put("at least one column", () -> JOBS.fitGroups(prior, table));
    mistakes.put(
        "Gaussian likelihood", () -> JOBS.fit(prior.likelihood(Likelihood.poisson()), table));
    mistakes.put("number of levels", () -> JOBS.fit(Gp.prior(Matern.on(Euclidean.of(2))), table));
    mistakes.put("cannot be saved", () -> JOBS.fit(prior.mean(z -> new double[z.size()]), table));
    mistakes.put("no complete row", () -> JOBS.fit(prior, table.limit(0)));
    mistakes.put(
        "The row with [lat, lon] = [95.0, " + READINGS.get(321).lon + "] is not valid",
        () ->
            JOBS.fit(
                prior,
                table.withColumn("lat", when(col("id").equalTo(321), 95.0).otherwise(col("lat")))));
    mistakes.forEach(
        (message, mistake) ->
            assertThatThrownBy(mistake::run)
                .isInstanceOf(BeltramiException.class)
                .hasMessageContaining(message));
  }
}
