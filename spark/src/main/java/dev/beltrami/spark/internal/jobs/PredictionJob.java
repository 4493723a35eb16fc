package dev.beltrami.spark.internal.jobs;

import static org.apache.spark.sql.functions.col;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Posterior;
import dev.beltrami.spark.internal.rows.ColumnRoles;
import dev.beltrami.spark.internal.rows.FrameColumns;
import dev.beltrami.spark.internal.rows.RowBatch;
import dev.beltrami.spark.internal.rows.RowFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Adds a posterior's predictions to each row, a batch at a time.
 *
 * @param probability of a new observation's interval, or null for the field alone
 * @param kept the number of the user's columns
 * @param added the number of new columns
 */
public record PredictionJob(
    Shipment<Posterior> posterior,
    RowFormat format,
    @Nullable Double probability,
    int kept,
    int added,
    NoticeRelay notices)
    implements MapPartitionsFunction<Row, Row> {
  private static final int BATCH = 1 << 14;

  public static Dataset<Row> ofField(
      Posterior posterior, Dataset<Row> rows, ColumnRoles roles, String prefix) {
    return run(posterior, rows, roles, prefix, null);
  }

  public static Dataset<Row> ofObservations(
      Posterior posterior,
      Dataset<Row> rows,
      ColumnRoles roles,
      String prefix,
      double probability) {
    if (!(probability > 0 && probability < 1)) {
      throw new BeltramiException(
          "An interval's probability must lie between 0 and 1, but is " + probability + ".");
    } else if (posterior.kernel().isForVectors()) {
      throw new BeltramiException(
          "A vector field has no prediction interval. Leave the probability out.");
    }
    return run(posterior, rows, roles, prefix, probability);
  }

  private static Dataset<Row> run(
      Posterior posterior,
      Dataset<Row> rows,
      ColumnRoles roles,
      String prefix,
      @Nullable Double probability) {
    StructType schema = rows.schema();
    RowFormat format =
        RowFormat.ofPoints(
            schema,
            roles,
            posterior.kernel(),
            posterior.requiredColumns(),
            probability == null ? List.of() : posterior.likelihood().columns());
    StructType added = new StructType();
    for (String name : names(posterior.kernel(), probability != null)) {
      added = added.add(name, DataTypes.DoubleType);
    }
    StructType result = FrameColumns.extended(schema, prefix, added);
    return rows.select(format.select(schema, List.of(col("*"))))
        .mapPartitions(
            new PredictionJob(
                Shipment.of(posterior, Posterior.class, rows),
                format,
                probability,
                schema.length(),
                added.length(),
                NoticeRelay.of(rows)),
            Encoders.row(result));
  }

  private static List<String> names(Kernel kernel, boolean withObservations) {
    if (kernel.isForVectors()) {
      return IntStream.rangeClosed(1, kernel.manifold().dimension())
          .boxed()
          .flatMap(component -> Stream.of("mean" + component, "sd" + component))
          .toList();
    }
    return withObservations
        ? List.of("mean", "sd", "observationMean", "lower", "upper")
        : List.of("mean", "sd");
  }

  /** The columns in the order of their {@link #names}. */
  private List<double[]> columns(RowBatch batch) {
    Posterior model = posterior.get();
    Points z = batch.points(model.kernel().manifold());
    List<double[]> columns = new ArrayList<>();
    if (model.kernel().isForVectors()) {
      double[][] means = model.vectors().mean(z);
      double[][] variances = model.vectors().variance(z);
      for (int component = 0; component < means[0].length; component++) {
        int own = component;
        columns.add(Arrays.stream(means).mapToDouble(mean -> mean[own]).toArray());
        columns.add(Arrays.stream(variances).mapToDouble(row -> Math.sqrt(row[own])).toArray());
      }
      return columns;
    }
    columns.add(model.mean(z));
    columns.add(model.standardDeviation(z));
    if (probability != null) {
      columns.add(model.observationMean(z));
      columns.add(model.observationQuantile(z, (1 - probability) / 2));
      columns.add(model.observationQuantile(z, (1 + probability) / 2));
    }
    return columns;
  }

  @Override
  public Iterator<Row> call(Iterator<Row> rows) {
    return new Iterator<>() {
      private Iterator<Row> ready = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        return ready.hasNext() || rows.hasNext();
      }

      @Override
      public Row next() {
        if (!ready.hasNext()) {
          ready = nextBatch(rows).iterator();
        }
        return ready.next();
      }
    };
  }

  private List<Row> nextBatch(Iterator<Row> source) {
    RowBatch batch = new RowBatch(format, BATCH);
    List<Row> rows = new ArrayList<>();
    BitSet complete = new BitSet();
    while (rows.size() < BATCH && source.hasNext()) {
      Row row = source.next();
      complete.set(rows.size(), batch.add(row));
      rows.add(row);
    }
    for (String name : batch.columnsWithGaps()) {
      notices.add("Rows with a missing \"%s\" have null predictions.".formatted(name));
    }
    List<double[]> columns =
        batch.size() == 0 ? List.of() : TaskCores.compute(notices::add, () -> columns(batch));
    int point = 0;
    for (int index = 0; index < rows.size(); index++) {
      Object[] cells = new Object[kept + added];
      for (int column = 0; column < kept; column++) {
        cells[column] = rows.get(index).get(column);
      }
      if (complete.get(index)) {
        for (int column = 0; column < added; column++) {
          cells[kept + column] = columns.get(column)[point];
        }
        point++;
      }
      rows.set(index, RowFactory.create(cells));
    }
    return rows;
  }
}
