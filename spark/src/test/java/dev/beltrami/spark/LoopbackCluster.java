package dev.beltrami.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkEnv;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;

/**
 * A Spark with two executor processes of one core each. They have Spark's jars alone on their class
 * path, and get Beltrami's as they would from {@code spark-submit --jars}.
 */
final class LoopbackCluster implements AutoCloseable {
  final SparkSession spark;
  private final Path folder;
  private final BlockingQueue<String> lost = new LinkedBlockingQueue<>();

  LoopbackCluster(Path folder) throws IOException {
    this.folder = folder;
    Path target = Path.of(System.getProperty("beltrami.target"));
    spark =
        SparkSession.builder()
            .master("local-cluster[2,1,1024]")
            .config(
                "spark.jars",
                jars(target.resolve("lib"), "*.jar") + "," + jars(target, "*-tests.jar"))
            .config("spark.ui.enabled", false)
            .config("spark.local.dir", folder.resolve("local").toString())
            .config("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
            .config("spark.scheduler.minRegisteredResourcesRatio", 1)
            .config("spark.scheduler.maxRegisteredResourcesWaitingTime", "10min")
            .config("spark.shuffle.io.maxRetries", 0)
            .config("spark.locality.wait", 0)
            .config("spark.sql.shuffle.partitions", 4)
            .config("spark.sql.files.minPartitionNum", 6)
            .config("spark.sql.session.timeZone", "Asia/Kathmandu")
            .getOrCreate();
    spark
        .sparkContext()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onExecutorRemoved(SparkListenerExecutorRemoved removed) {
                lost.add(removed.executorId());
              }
            });
  }

  private static String jars(Path folder, String pattern) throws IOException {
    List<String> jars = new ArrayList<>();
    try (var files = Files.newDirectoryStream(folder, pattern)) {
      files.forEach(jar -> jars.add(jar.toUri().toString()));
    }
    return String.join(",", jars);
  }

  /** The rows, written to Parquet and read back. */
  Dataset<Row> stored(String name, Dataset<Row> rows) {
    String path = folder.resolve(name).toString();
    rows.write().parquet(path);
    return spark.read().schema(rows.schema()).parquet(path);
  }

  /** The same rows. The first executor that computes a column in the row with this id dies. */
  Dataset<Row> fatalAt(Dataset<Row> rows, String column, String idColumn, int id) {
    String note = folder.resolve("killed").toString();
    UDF2<Double, Integer, Double> mine =
        (value, own) -> {
          if (own != null && own == id && !Files.exists(Path.of(note))) {
            Files.writeString(
                Path.of(note), SparkEnv.get().executorId() + " " + ProcessHandle.current().pid());
            // As under kill -9, no shutdown hook runs and nothing is reported.
            Runtime.getRuntime().halt(137);
          }
          return value;
        };
    return rows.withColumn(
        column,
        udf(mine, DataTypes.DoubleType).asNondeterministic().apply(col(column), col(idColumn)));
  }

  /** Fails unless {@link #fatalAt} ended an executor's process, and Spark saw it go. */
  void assertThatAnExecutorDied() throws IOException, InterruptedException {
    Path note = folder.resolve("killed");
    String[] victim = Files.readString(note).split(" ", -1);
    Files.delete(note);
    assertThat(lost.poll(5, TimeUnit.MINUTES)).isEqualTo(victim[0]);
    assertThat(ProcessHandle.of(Long.parseLong(victim[1])).filter(ProcessHandle::isAlive))
        .isEmpty();
  }

  @Override
  public void close() {
    spark.stop();
  }
}
