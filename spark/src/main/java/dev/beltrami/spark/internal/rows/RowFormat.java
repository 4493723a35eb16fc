package dev.beltrami.spark.internal.rows;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.inference.Gp;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.StructType;

/**
 * The inputs of a job, which are the last columns of the rows that its tasks read: coordinates,
 * values, noise, numeric covariates and categories, in that order.
 */
public record RowFormat(ColumnRoles roles, List<String> covariates, List<String> categories)
    implements Serializable {
  /** For the rows that a model is fitted to. */
  public static RowFormat ofObservations(StructType schema, ColumnRoles roles, Gp prior) {
    Kernel kernel = prior.kernel();
    int count = roles.values().size();
    if (kernel.isForVectors() ? count < kernel.manifold().dimension() : count != 1) {
      throw new BeltramiException(
          "Name %s with values(…). The columns given were: %s."
              .formatted(
                  kernel.isForVectors()
                      ? "a column for each component of the vectors"
                      : "the one column of the observed values",
                  count == 0 ? "none" : roles.values()));
    }
    return of(schema, roles, kernel, prior.requiredColumns(), prior.likelihood().columns());
  }

  /** For the rows that a model predicts at. */
  public static RowFormat ofPoints(
      StructType schema,
      ColumnRoles roles,
      Kernel kernel,
      List<String> ofMean,
      List<String> ofLikelihood) {
    return of(schema, roles.withValues(List.of()).withNoise(null), kernel, ofMean, ofLikelihood);
  }

  private static RowFormat of(
      StructType schema,
      ColumnRoles roles,
      Kernel kernel,
      List<String> ofMean,
      List<String> ofLikelihood) {
    Placement placement = new Placement(kernel.manifold(), roles);
    for (int column = 0; column < roles.coordinates().size(); column++) {
      String name = roles.coordinates().get(column);
      if (FrameColumns.isTime(FrameColumns.find(schema, name)) && !placement.isLinear(column)) {
        throw new BeltramiException(
            "The column \"%s\" holds times, but its coordinate on %s is not a line. Use Euclidean.of(1) for it, or make a column of angles."
                .formatted(name, kernel.manifold()));
      }
    }
    List<String> named = Stream.concat(ofMean.stream(), ofLikelihood.stream()).distinct().toList();
    List<String> categories =
        named.stream()
            .filter(name -> FrameColumns.isText(FrameColumns.find(schema, name)))
            .toList();
    return new RowFormat(
        roles, named.stream().filter(name -> !categories.contains(name)).toList(), categories);
  }

  List<String> numbers() {
    return Stream.of(
            roles.coordinates(),
            roles.values(),
            Stream.ofNullable(roles.noise()).toList(),
            covariates)
        .flatMap(List::stream)
        .toList();
  }

  /** Some leading columns, and then the inputs. */
  public Column[] select(StructType schema, List<Column> leading) {
    List<Column> inputs =
        Stream.concat(
                numbers().stream()
                    .map(name -> FrameColumns.numbers(FrameColumns.find(schema, name))),
                categories.stream()
                    .map(name -> FrameColumns.column(FrameColumns.find(schema, name))))
            .toList();
    return Stream.concat(
            leading.stream(),
            IntStream.range(0, inputs.size())
                .mapToObj(index -> inputs.get(index).as("beltrami_input_" + index)))
        .toArray(Column[]::new);
  }
}
