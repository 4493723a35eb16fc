package dev.beltrami.spark;

import dev.beltrami.Seeds;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Posterior;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * Run by {@code scripts/bench spark}: a fit in 900 features, to rows in Parquet on Spark, or to the
 * same rows in memory without it. Prints its seconds, and then its answers.
 */
public final class SparkBenchmark {
  private static final Sphere SPHERE = Sphere.of(2);

  private SparkBenchmark() {}

  /** Takes "alone", "write" or "spark", the number of rows, and the folder of the Parquet files. */
  public static void main(String[] arguments) {
    int count = Integer.parseInt(arguments[1]);
    Gp prior = Gp.prior(Matern.on(SPHERE).levels(30));
    if (arguments[0].equals("alone")) {
      double[][] columns = new double[3][count];
      for (int id = 0; id < count; id++) {
        double[] row = row(id);
        for (int column = 0; column < row.length; column++) {
          columns[column][id] = row[column];
        }
      }
      time(() -> prior.fit(SPHERE.latLon(columns[0], columns[1]), columns[2]));
    } else {
      OnSpark.run(arguments[0].equals("write"), count, arguments[2], prior);
    }
  }

  /** Apart, so that the other case runs without Spark's classes. */
  private static final class OnSpark {
    static void run(boolean writes, int count, String folder, Gp prior) {
      SparkSession spark = SparkSession.builder().getOrCreate();
      if (writes) {
        spark
            .range(0, count, 1, 4 * Runtime.getRuntime().availableProcessors())
            .map(
                (MapFunction<Long, Row>)
                    id -> RowFactory.create(Arrays.stream(row(id)).boxed().toArray()),
                Encoders.row(StructType.fromDDL("lat double, lon double, value double")))
            .write()
            .parquet(folder);
      } else {
        time(
            () ->
                SparkGp.atLatLon("lat", "lon")
                    .values("value")
                    .fit(prior, spark.read().parquet(folder)));
      }
      spark.stop();
    }
  }

  private static double[] row(long id) {
    RandomGenerator random = new SplittableRandom(Seeds.derive(1, id));
    double height = random.nextDouble(-1, 1);
    double longitude = random.nextDouble(360);
    double across = Math.sqrt(1 - height * height) * Math.cos(Math.toRadians(longitude));
    return new double[] {
      Math.toDegrees(Math.asin(height)),
      longitude,
      Math.sin(6 * across) * Math.cos(4 * height) + 0.1 * random.nextGaussian()
    };
  }

  private static void time(Supplier<Posterior> fit) {
    long start = System.nanoTime();
    Posterior posterior = fit.get();
    System.out.println((System.nanoTime() - start) / 1e9);
    Arrays.stream(posterior.mean(SPHERE.evenPoints(2000))).forEach(System.out::println);
  }
}
