package dev.beltrami.spark.internal.rows;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Observations;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;

/** Gathers the complete rows among some, and counts the others. */
public final class RowBatch {
  private final RowFormat format;
  private final List<String> numberNames;
  private final double[][] numbers;
  private final String[][] categories;

  /** One copy of each category. */
  private final Map<String, String> levels = new HashMap<>();

  private final Set<String> withGaps = new TreeSet<>();
  private final int limit;
  private long size;
  private long skipped;

  /** Rows beyond the limit are counted and not kept, and the batch is then of no other use. */
  public RowBatch(RowFormat format, int limit) {
    this.format = format;
    this.limit = limit;
    numberNames = format.numbers();
    numbers = new double[numberNames.size()][0];
    categories = new String[format.categories().size()][0];
  }

  /** Returns whether the row is complete. */
  public boolean add(Row row) {
    int first = row.length() - numbers.length - categories.length;
    if (!isComplete(row, first)) {
      skipped++;
      return false;
    }
    if (size < limit) {
      int place = (int) size;
      if (place == numbers[0].length) {
        resize((int) Math.min(limit, 2 * size + 64));
      }
      for (int column = 0; column < numbers.length; column++) {
        numbers[column][place] = row.getDouble(first + column);
      }
      for (int column = 0; column < categories.length; column++) {
        categories[column][place] =
            levels.computeIfAbsent(row.getString(first + numbers.length + column), level -> level);
      }
    }
    size++;
    return true;
  }

  private boolean isComplete(Row row, int first) {
    boolean complete = true;
    for (int column = 0; first + column < row.length(); column++) {
      Object cell = row.get(first + column);
      if (cell == null || (cell instanceof Double number ? number.isNaN() : cell.equals(""))) {
        complete = false;
        withGaps.add(
            column < numbers.length
                ? numberNames.get(column)
                : format.categories().get(column - numbers.length));
      }
    }
    return complete;
  }

  private void resize(int length) {
    Arrays.setAll(numbers, column -> Arrays.copyOf(numbers[column], length));
    Arrays.setAll(categories, column -> Arrays.copyOf(categories[column], length));
  }

  /** The number of complete rows. */
  public long size() {
    return size;
  }

  public long skipped() {
    return skipped;
  }

  /** The columns for which rows were skipped. */
  public List<String> columnsWithGaps() {
    return List.copyOf(withGaps);
  }

  public Points points(Manifold manifold) {
    resize(Math.toIntExact(size));
    for (int column = 0; column < numbers.length; column++) {
      if (Arrays.stream(numbers[column]).anyMatch(Double::isInfinite)) {
        throw new BeltramiException(
            "The column \"%s\" holds an infinite number. Filter those rows out, or make the value null."
                .formatted(numberNames.get(column)));
      }
    }
    Points points = place(new Placement(manifold, format.roles()), 0, (int) size);
    int first = numbers.length - format.covariates().size();
    for (int column = first; column < numbers.length; column++) {
      points = points.with(numberNames.get(column), numbers[column]);
    }
    for (int column = 0; column < categories.length; column++) {
      points = points.with(format.categories().get(column), categories[column]);
    }
    return points;
  }

  /** A row's number means nothing to the user, so a refused row is found, and named by value. */
  private Points place(Placement placement, int from, int to) {
    List<String> names = format.roles().coordinates();
    double[][] columns =
        Stream.of(numbers)
            .limit(names.size())
            .map(column -> Arrays.copyOfRange(column, from, to))
            .toArray(double[][]::new);
    try {
      return placement.points(columns);
    } catch (BeltramiException refusal) {
      if (to - from == 1) {
        throw new BeltramiException(
            "The row with %s = %s is not valid. %s"
                .formatted(
                    names, Arrays.toString(Placement.transposed(columns)[0]), refusal.getMessage()),
            refusal);
      } else if (to - from > 1) {
        int middle = (from + to) >>> 1;
        place(placement, from, middle);
        place(placement, middle, to);
      }
      throw refusal;
    }
  }

  public Observations observations(Kernel kernel) {
    Points points = points(kernel.manifold());
    int first = format.roles().coordinates().size();
    int end = first + format.roles().values().size();
    Observations observations =
        kernel.isForVectors()
            ? Observations.vectors(
                points, Placement.transposed(Arrays.copyOfRange(numbers, first, end)))
            : Observations.values(points, numbers[first]);
    return format.roles().noise() == null ? observations : observations.noise(numbers[end]);
  }
}
