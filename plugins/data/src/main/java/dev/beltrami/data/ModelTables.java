package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.data.internal.column.DataTable;
import dev.beltrami.data.internal.column.NumberColumns;
import dev.beltrami.inference.ParameterEstimate;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.Scores;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** What a fit has estimated, and how well models predict, as tables. */
final class ModelTables {
  private static final double LEVEL = 0.95;

  private ModelTables() {}

  static Table estimates(Posterior posterior) {
    List<ParameterEstimate> estimates = posterior.estimates();
    return new DataTable("estimates")
        .addColumns(
            StringColumn.create("name", estimates.stream().map(ParameterEstimate::name)),
            column("estimate", estimates, ParameterEstimate::value),
            column("standard error", estimates, ParameterEstimate::standardError),
            column("2.5%", estimates, ParameterEstimate::lower),
            column("97.5%", estimates, ParameterEstimate::upper));
  }

  private static DoubleColumn column(
      String name, List<ParameterEstimate> estimates, ToDoubleFunction<ParameterEstimate> value) {
    return NumberColumns.mixedUnits(name, estimates.stream().mapToDouble(value).toArray());
  }

  static Table comparison(Map<String, Scores> models) {
    if (models.isEmpty()) {
      throw new BeltramiException("A comparison needs the scores of at least one model.");
    }
    if (models.values().stream().map(ModelTables::observations).distinct().count() > 1) {
      Notices.post(
          "These models were not scored on the same observations, so their scores cannot be compared. Give all of them the same rows, on the same scale.");
    }
    TableBuilder table =
        Data.newTable(
            "comparison",
            "model",
            "RMSE",
            "MAE",
            "CRPS",
            "interval score",
            "coverage",
            "log density");
    models.forEach(
        (name, scores) ->
            table.row(
                name,
                scores.rootMeanSquaredError(),
                scores.meanAbsoluteError(),
                scores.crps(),
                scores.intervalScore(LEVEL),
                scores.coverage(LEVEL),
                scores.meanLogDensity()));
    return table.build().sortAscendingOn("CRPS", "model");
  }

  /** In order of size, since folds may give them in any order. */
  private static List<Double> observations(Scores scores) {
    return Arrays.stream(scores.observed()).sorted().boxed().toList();
  }
}
