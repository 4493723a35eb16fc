package dev.beltrami.spark.internal.jobs;

import static org.apache.spark.sql.types.DataTypes.BinaryType;
import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.LongType;
import static org.apache.spark.sql.types.DataTypes.StringType;
import static org.apache.spark.sql.types.DataTypes.createMapType;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.ParameterEstimate;
import dev.beltrami.inference.Posterior;
import dev.beltrami.saving.SavedFiles;
import dev.beltrami.spark.internal.rows.ColumnRoles;
import dev.beltrami.spark.internal.rows.FrameColumns;
import dev.beltrami.spark.internal.rows.RowBatch;
import dev.beltrami.spark.internal.rows.RowFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToDoubleFunction;
import org.apache.spark.api.java.function.FlatMapGroupsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/** Fits a model to each group, whose rows Spark brings together in one task. */
public record GroupJob(
    Shipment<Gp> prior, RowFormat format, List<String> keys, int limit, NoticeRelay notices)
    implements FlatMapGroupsFunction<Row, Row, Row> {
  private static final StructType RESULTS =
      new StructType()
          .add("rows", LongType)
          .add("skipped", LongType)
          .add("error", StringType)
          .add("notices", StringType)
          .add("logEvidence", DoubleType)
          .add("estimates", createMapType(StringType, DoubleType))
          .add("standardErrors", createMapType(StringType, DoubleType))
          .add("model", BinaryType);

  public static Dataset<Row> run(
      Gp prior, Dataset<Row> rows, List<String> keys, ColumnRoles roles, String prefix, int limit) {
    if (keys.isEmpty()) {
      throw new BeltramiException("Name at least one column to group the rows by.");
    }
    StructType schema = rows.schema();
    RowFormat format = RowFormat.ofObservations(schema, roles, prior);
    StructField[] fields =
        keys.stream().map(key -> FrameColumns.find(schema, key)).toArray(StructField[]::new);
    StructType result = FrameColumns.extended(new StructType(fields), prefix, RESULTS);
    Column[] by = Arrays.stream(fields).map(FrameColumns::column).toArray(Column[]::new);
    Dataset<Row> inputs = rows.select(format.select(schema, List.of(by)));
    // Sorted by all their inputs, a group's rows have one order, whatever the partitioning.
    Column[] order =
        Arrays.stream(inputs.schema().fields())
            .skip(by.length)
            .map(FrameColumns::column)
            .toArray(Column[]::new);
    // Given no number, Spark would merge partitions that hold few bytes, however long their fits.
    int partitions =
        Integer.parseInt(rows.sparkSession().conf().get("spark.sql.shuffle.partitions"));
    return inputs
        .repartition(partitions, by)
        .groupBy(by)
        .as(Encoders.row(new StructType(fields)), Encoders.row(inputs.schema()))
        .flatMapSortedGroups(
            order,
            new GroupJob(
                Shipment.of(prior, Gp.class, rows), format, keys, limit, NoticeRelay.of(rows)),
            Encoders.row(result));
  }

  @Override
  public Iterator<Row> call(Row key, Iterator<Row> rows) {
    RowBatch batch = new RowBatch(format, limit);
    rows.forEachRemaining(batch::add);
    for (String name : batch.columnsWithGaps()) {
      notices.add(
          "Rows with a missing \"%s\" were skipped. The result counts them for each group."
              .formatted(name));
    }
    // A prior that cannot be loaded is no fault of the group, and fails the job.
    Gp model = TaskCores.compute(notices::add, prior::get);
    List<String> own = new CopyOnWriteArrayList<>();
    List<@Nullable Object> fitted = Collections.nCopies(4, null);
    String error = null;
    try {
      fitted = TaskCores.compute(own::add, () -> fit(model, batch));
    } catch (RuntimeException | OutOfMemoryError failure) {
      Work.checkInterrupt();
      error = failure instanceof BeltramiException ? failure.getMessage() : failure.toString();
      notices.add("The group %s = %s failed. %s".formatted(keys, key, error));
    }
    if (!own.isEmpty()) {
      notices.add("Some groups' fits posted notices, which are in the result's column of notices.");
    }
    List<@Nullable Object> cells = new ArrayList<>(CollectionConverters.asJava(key.toSeq()));
    cells.add(batch.size());
    cells.add(batch.skipped());
    cells.add(error);
    cells.add(own.isEmpty() ? null : String.join(" ", own));
    cells.addAll(fitted);
    return List.of(RowFactory.create(cells.toArray())).iterator();
  }

  /** The last four results. */
  private List<Object> fit(Gp model, RowBatch batch) {
    if (batch.size() == 0) {
      throw new BeltramiException("It has no complete row.");
    } else if (batch.size() > limit) {
      throw new BeltramiException(
          "It has %d rows, and the limit is %d. Split it, or raise groupLimit(…) and the executors' memory."
              .formatted(batch.size(), limit));
    }
    Posterior posterior = model.fit(batch.observations(model.kernel()));
    List<ParameterEstimate> estimates = posterior.estimates();
    return List.of(
        posterior.logEvidence(),
        byName(estimates, ParameterEstimate::value),
        byName(estimates, ParameterEstimate::standardError),
        SavedFiles.toBytes(posterior));
  }

  private static Object byName(
      List<ParameterEstimate> estimates, ToDoubleFunction<ParameterEstimate> number) {
    Map<String, Double> map = new LinkedHashMap<>();
    estimates.forEach(estimate -> map.put(estimate.name(), number.applyAsDouble(estimate)));
    return CollectionConverters.asScala(map);
  }
}
