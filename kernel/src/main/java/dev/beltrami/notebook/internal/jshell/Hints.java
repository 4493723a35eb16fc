package dev.beltrami.notebook.internal.jshell;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Advice for the errors of Java and Tablesaw that habits from Python and R lead to. */
final class Hints {
  private record Hint(Pattern message, String advice) {
    Hint(String message, String advice) {
      this(Pattern.compile(message, Pattern.DOTALL), advice);
    }
  }

  private static final String TABLE = "tech\\.tablesaw\\.api\\.Table";
  private static final String COLUMN = "tech\\.tablesaw\\.[\\w.]*Column";
  private static final String OF_POSTERIOR = "\\(.*location: [^\\n]*\\.(Vector)?Posterior\\b";

  /** The first that matches is given. */
  private static final List<Hint> ALL =
      List.of(
          new Hint(
              "cannot be cast to class " + COLUMN,
              "The column has another type, which table.structure() shows. For numbers of any type, use table.numberColumn(name).asDoubleColumn()."),
          new Hint(
              "^Cannot add column with duplicate name",
              "Give the column a name of its own with setName(…). To overwrite a column, as when you run a cell again, use table.replaceColumn(column)."),
          new Hint(
              "found for (fit|condition|crossValidate|score)\\((" + TABLE + "|[\\w.]*ValueColumns)",
              "Say which column was measured, and where: Data.values(table, \"temperature\").atLatLon(sphere), or .at(manifold, \"x\", \"y\")."),
          new Hint(
              TABLE + " cannot be converted to [\\w.]*\\.Points",
              "To predict at the rows of a table, use Data.predictions(posterior, table)."),
          new Hint(
              "double(\\[])+ cannot be converted to [\\w.]*\\.Points|found for (mean|variance|standardDeviation)\\(double,double\\)",
              "A manifold makes points from coordinates: manifold.points(rows), sphere.latLon(latitudes, longitudes), or line.at(positions)."),
          new Hint(
              COLUMN + "(<[^\\n]*>)? cannot be converted to double\\[]",
              "A column becomes an array with table.doubleColumn(name).asDoubleArray(). Data.values(table, name) also leaves out the rows with missing values."),
          new Hint(
              "(int|long)\\[] cannot be converted to double\\[](?!\\[)",
              "Convert whole numbers with Arrays.stream(values).asDoubleStream().toArray()."),
          new Hint(
              "List<[^\\n]*> (cannot be converted|conforms) to double\\[](?!\\[)",
              "Convert a list of numbers with list.stream().mapToDouble(Number::doubleValue).toArray()."),
          new Hint(
              "^incompatible types: double\\[] cannot be converted to double$",
              "This is an array. A prediction is one even at a single point, so add [0] for its first number."),
          new Hint(
              "^incompatible types: double\\[] cannot be converted to double\\[]\\[]",
              "This needs an array for each point, as in new double[][] {{0, 1}, {2, 3}}. On a line, use line.at(positions)."),
          new Hint(
              "java\\.io\\.File cannot be converted to java\\.nio\\.file\\.Path",
              "Give the file's name as a String, or use file.toPath()."),
          new Hint(
              "method (predict|std|sd)" + OF_POSTERIOR,
              "Predict with mean(points) and standardDeviation(points), or get both in a table with Data.predictions(posterior, points)."),
          new Hint(
              "method (summary|coef|coefficients)" + OF_POSTERIOR,
              "A posterior shows its summary when it is the value of a cell. Data.estimates(posterior) gives its coefficients and parameters as a table."),
          new Hint(
              "method (head|tail|filter|select|nrow)\\(.*location: [^\\n]*" + TABLE,
              "A table has first(n), last(n), where(condition), selectColumns(names…) and rowCount()."));

  private Hints() {}

  /** A line of advice for an error with this message, or none. */
  static Stream<String> about(String message) {
    return ALL.stream()
        .filter(hint -> hint.message.matcher(message).find())
        .limit(1)
        .map(hint -> "Hint: " + hint.advice);
  }
}
