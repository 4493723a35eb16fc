package dev.beltrami.benchmark;

import dev.beltrami.Seeds;
import dev.beltrami.data.Data;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.Scores;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/**
 * Our side of the nearest-neighbour cases of {@code scripts/bench}. The arguments are a case, the
 * folder of the public data, and the case's options. It prints the seconds of its one run, which is
 * a first call, and then its scores. The posterior goes to the standard error.
 */
public final class NeighbourBenchmarks {
  private static final Sphere EARTH = Sphere.of(2).radius(6371);
  private static final Euclidean PLANE = Euclidean.of(2);

  private NeighbourBenchmarks() {}

  public static void main(String[] arguments) {
    Path folder = Path.of(arguments[1]);
    switch (arguments[0]) {
      case "heaton" ->
          heaton(folder, Double.parseDouble(arguments[2]), arguments[3].equals("anisotropic"));
      case "save" -> save(folder, Path.of(arguments[2]));
      case "load" -> load(Path.of(arguments[2]));
      case "jason3" -> tracks(folder.resolve("jason3.csv.gz"), "windspeed");
      case "argo2016" -> tracks(folder.resolve("argo2016.csv.gz"), "temp100", "lat", "latSquared");
      case "sphere" -> sphere(Integer.parseInt(arguments[2]));
      default -> throw new IllegalArgumentException(arguments[0]);
    }
  }

  /** Times the fit, the means and the variances. */
  private static void run(Gp prior, Points x, double[] y, Points z, double[] truth) {
    long start = System.nanoTime();
    Posterior posterior = prior.fit(x, y);
    double fitting = (System.nanoTime() - start) / 1e9;
    posterior.mean(z);
    posterior.variance(z);
    double seconds = (System.nanoTime() - start) / 1e9;
    Scores scores = posterior.score(z, truth);
    System.err.println(posterior);
    DoubleStream.of(
            seconds,
            fitting,
            posterior.logEvidence(),
            scores.rootMeanSquaredError(),
            scores.meanAbsoluteError(),
            scores.crps(),
            scores.intervalScore(0.95),
            scores.coverage(0.95))
        .forEach(System.out::println);
  }

  private static double[] column(Table table, String name) {
    return table.numberColumn(name).asDoubleArray();
  }

  /** As in the comparison, degrees are coordinates on a plane, and the trend is linear in them. */
  private static void heaton(Path folder, double nu, boolean isAnisotropic) {
    Table train = Data.table(folder.resolve("heaton-satellite-train.csv.gz"));
    Table test = Data.table(folder.resolve("heaton-satellite-test.csv.gz"));
    Points x = onPlane(train);
    Matern kernel = Matern.on(PLANE).nu(nu);
    run(
        Gp.prior(isAnisotropic ? kernel.anisotropic() : kernel).trend("lon", "lat"),
        x,
        column(train, "temp"),
        onPlane(test),
        column(test, "temp"));
  }

  /**
   * Prints the seconds of the fit of the isotropic model, which it then saves, and a prediction.
   */
  private static void save(Path folder, Path file) {
    Table train = Data.table(folder.resolve("heaton-satellite-train.csv.gz"));
    Points x = onPlane(train);
    double[] y = column(train, "temp");
    timed(() -> Gp.prior(Matern.on(PLANE).nu(0.5)).trend("lon", "lat").fit(x, y)).save(file);
  }

  /** The same for loading that file. */
  private static void load(Path file) {
    timed(() -> Posterior.load(file));
  }

  private static Posterior timed(Supplier<Posterior> source) {
    long start = System.nanoTime();
    Posterior posterior = source.get();
    System.out.println((System.nanoTime() - start) / 1e9);
    System.out.println(posterior.mean(posterior.observedPoints().range(0, 1))[0]);
    return posterior;
  }

  private static Points onPlane(Table table) {
    double[] lon = column(table, "lon");
    double[] lat = column(table, "lat");
    double[][] rows = new double[lon.length][];
    Arrays.setAll(rows, row -> new double[] {lon[row], lat[row]});
    return PLANE.points(rows).with("lon", lon).with("lat", lat);
  }

  /** Every tenth run of 50 rows is held out. */
  private static void tracks(Path file, String name, String... trend) {
    Table table = Data.table(file);
    double[] lat = column(table, "lat");
    Points all =
        EARTH
            .latLon(lat, column(table, "lon"))
            .with("lat", lat)
            .with("latSquared", Arrays.stream(lat).map(degrees -> degrees * degrees).toArray());
    double[] y = column(table, name);
    int[] train = IntStream.range(0, y.length).filter(row -> row / 50 % 10 != 0).toArray();
    int[] test = IntStream.range(0, y.length).filter(row -> row / 50 % 10 == 0).toArray();
    run(
        Gp.prior(Matern.on(EARTH).nu(0.5)).trend(trend),
        all.select(train),
        Arrays.stream(train).mapToDouble(row -> y[row]).toArray(),
        all.select(test),
        Arrays.stream(test).mapToDouble(row -> y[row]).toArray());
  }

  /** A rough field under noise of deviation 0.1, with a tenth as many points to predict. */
  private static void sphere(int count) {
    Points all = EARTH.randomPoints(count + count / 10, 1);
    double[] y = Gp.prior(Matern.on(EARTH).nu(0.5).lengthScale(1000)).sample(2).at(all);
    RandomGenerator random = Seeds.generator(3);
    Arrays.setAll(y, point -> y[point] + 0.1 * random.nextGaussian());
    run(
        Gp.prior(Matern.on(EARTH).nu(0.5)).trend(),
        all.range(0, count),
        Arrays.copyOf(y, count),
        all.range(count, y.length),
        Arrays.copyOfRange(y, count, y.length));
  }
}
