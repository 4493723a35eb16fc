package dev.beltrami.spark;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.SufficientStatistics;
import dev.beltrami.spark.internal.jobs.GroupJob;
import dev.beltrami.spark.internal.jobs.PredictionJob;
import dev.beltrami.spark.internal.jobs.SummaryJob;
import dev.beltrami.spark.internal.rows.ColumnRoles;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Runs Gaussian processes on the rows of a DataFrame. It says which columns hold the data, and has
 * three jobs: {@link #fit}, {@link #predict} and {@link #fitGroups}. Immutable: each setter returns
 * a new one.
 *
 * <pre>{@code
 * SparkGp jobs = SparkGp.atLatLon("lat", "lon").values("temperature");
 * Posterior f = jobs.fit(prior, rows);
 * Dataset<Row> predicted = jobs.predict(f, grid);
 * }</pre>
 *
 * <p>The columns that a model's trend, offset and likelihood name are read by those names. Text is
 * a category, true and false are 1 and 0, and a date or a timestamp is in days since
 * 1970-01-01T00:00 UTC. Null, NaN and empty text are missing. Models travel in their saved form, so
 * they must be savable. Notices from the executors are posted on the driver.
 */
public final class SparkGp {
  private static final int DEFAULT_GROUP_LIMIT = 1_000_000;

  private final ColumnRoles roles;
  private final String prefix;
  private final int groupLimit;

  private SparkGp(ColumnRoles roles, String prefix, int groupLimit) {
    this.roles = roles;
    this.prefix = prefix;
    this.groupLimit = groupLimit;
  }

  private static SparkGp of(List<String> coordinates, boolean latLon) {
    return new SparkGp(
        new ColumnRoles(coordinates, latLon, List.of(), null), "", DEFAULT_GROUP_LIMIT);
  }

  /**
   * Names the columns that hold the points' coordinates.
   *
   * @param coordinates in the order and the units that the model's manifold takes. Angles are in
   *     radians; for degrees on a globe, use {@link #atLatLon}
   */
  public static SparkGp at(String... coordinates) {
    return of(List.of(coordinates), false);
  }

  /**
   * Names the columns that hold the points' latitudes and longitudes. The model's manifold must be
   * a globe, or a product with one globe among its factors.
   *
   * @param latitude a column of degrees north, from −90 to 90
   * @param longitude a column of degrees east
   * @param others the columns of the other factors' coordinates, in order, such as a time
   */
  public static SparkGp atLatLon(String latitude, String longitude, String... others) {
    return of(Stream.concat(Stream.of(latitude, longitude), Stream.of(others)).toList(), true);
  }

  /**
   * Names the column of the observed values, which the fits need. For a vector field, name a column
   * for each component, such as the eastward and the northward wind.
   */
  public SparkGp values(String... columns) {
    return new SparkGp(roles.withValues(List.of(columns)), prefix, groupLimit);
  }

  /**
   * Names a column of known noise variances, in the square of the values' unit. By default all rows
   * have the model's noise.
   */
  public SparkGp noise(String column) {
    return new SparkGp(roles.withNoise(column), prefix, groupLimit);
  }

  /**
   * Sets a prefix, such as {@code "gp_"}, for the name of every column that a job adds. By default
   * there is none.
   */
  public SparkGp prefix(String text) {
    return new SparkGp(roles, text, groupLimit);
  }

  /**
   * Sets the most rows that {@link #fitGroups} holds in memory for one group, a million by default.
   * A larger group is reported as failed.
   *
   * @throws BeltramiException unless the number is positive
   */
  public SparkGp groupLimit(int rows) {
    Numbers.requirePositive(rows, "The limit on a group's rows");
    return new SparkGp(roles, prefix, rows);
  }

  /**
   * Reduces any number of rows to their sufficient statistics, in one pass. Skips rows with a
   * missing value, and posts a notice that says how many.
   *
   * @param prior with a Gaussian likelihood, and a kernel of finitely many features
   * @throws BeltramiException if the model is of another kind, a column is absent, a row is not
   *     valid, or no row is complete
   */
  public SufficientStatistics summarize(Gp prior, Dataset<Row> rows) {
    return SummaryJob.run(prior, rows, roles);
  }

  /**
   * Fits one model to all the rows. The executors {@link #summarize} them in one pass, and the
   * driver fits the model to the result.
   *
   * @param prior a model with a Gaussian likelihood, and a kernel of finitely many features
   * @throws BeltramiException in the same cases as {@link #summarize}
   */
  public Posterior fit(Gp prior, Dataset<Row> rows) {
    return prior.fit(summarize(prior, rows));
  }

  /**
   * Adds the field's posterior mean and standard deviation to each row. Nothing is computed until
   * Spark needs the result.
   *
   * @return the rows with the new columns {@code mean} and {@code sd}, which are null where an
   *     input is missing. A vector field has {@code mean1}, {@code sd1}, {@code mean2} and so on
   * @throws BeltramiException if a column is absent, if a new column's name is taken, or if the
   *     model cannot be saved
   */
  public Dataset<Row> predict(Posterior posterior, Dataset<Row> rows) {
    return PredictionJob.ofField(posterior, rows, roles, prefix);
  }

  /**
   * As {@link #predict(Posterior, Dataset)}, with three further columns that describe a new
   * observation. They are {@code observationMean}, and the {@code lower} and {@code upper} ends of
   * a central prediction interval.
   *
   * @param probability the interval's probability, such as 0.95
   * @throws BeltramiException also for a vector field, or unless the probability is strictly
   *     between 0 and 1
   */
  public Dataset<Row> predict(Posterior posterior, Dataset<Row> rows, double probability) {
    return PredictionJob.ofObservations(posterior, rows, roles, prefix, probability);
  }

  /**
   * Fits the prior to each group of rows that agree in the key columns, with any likelihood and
   * method. A group that fails is reported, and the rest go on. Spark fits the groups whenever it
   * needs the result, so write or cache a result that you use twice.
   *
   * @return a row for each group: its keys; the numbers of {@code rows} used and {@code skipped};
   *     its {@code error} and its {@code notices}, or null; {@code logEvidence}; the maps {@code
   *     estimates} and {@code standardErrors}; and the bytes of the saved {@code model}. The last
   *     four are null if it failed
   * @throws BeltramiException if there is no key, a column is absent, or a key has the name of a
   *     new column
   */
  public Dataset<Row> fitGroups(Gp prior, Dataset<Row> rows, String... keys) {
    return GroupJob.run(prior, rows, List.of(keys), roles, prefix, groupLimit);
  }

  @Override
  public String toString() {
    return "Spark jobs at " + roles.coordinates() + ", with the values " + roles.values();
  }
}
