package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.data.internal.column.DataTable;
import dev.beltrami.data.internal.column.NumberColumns;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Collects a table of results, a row at a time. A notebook shows it as its table. Not thread-safe.
 */
public final class TableBuilder {
  private final String name;
  private final List<String> columns;
  private final List<List<@Nullable Object>> rows = new ArrayList<>();

  TableBuilder(String name, List<String> columns) {
    if (columns.isEmpty()
        || columns.stream()
                .map(column -> column.strip().toLowerCase(Locale.ROOT))
                .distinct()
                .count()
            < columns.size()) {
      throw new BeltramiException(
          "A table needs at least one column, and names that differ by more than case, but was given "
              + columns
              + ".");
    }
    this.name = name;
    this.columns = columns;
  }

  /**
   * Adds a row.
   *
   * @param values one for each column. An array of doubles fills a column with each of its numbers.
   *     Null and NaN are missing values
   * @return this builder
   * @throws BeltramiException if there are too few or too many values
   */
  public TableBuilder row(@Nullable Object... values) {
    List<@Nullable Object> row = new ArrayList<>();
    for (Object value : values) {
      if (value instanceof double[] numbers) {
        Arrays.stream(numbers).forEach(row::add);
      } else {
        row.add(value);
      }
    }
    if (row.size() != columns.size()) {
      throw new BeltramiException(
          "The row has %d values, and the table has the %d columns %s."
              .formatted(row.size(), columns.size(), columns));
    }
    rows.add(row);
    return this;
  }

  /**
   * A table of the rows so far. A column holds whole numbers, decimal numbers, {@code LocalDate}s
   * or {@code LocalDateTime}s if all its values are such, and otherwise text.
   */
  public Table build() {
    Table table = new DataTable(name);
    for (int index = 0; index < columns.size(); index++) {
      table.addColumns(column(index));
    }
    return table;
  }

  private Column<?> column(int index) {
    List<@Nullable Object> values = new ArrayList<>();
    rows.forEach(row -> values.add(row.get(index)));
    Column<?> column = emptyColumn(columns.get(index), values);
    for (Object value : values) {
      if (value == null || (value instanceof Double number && number.isNaN())) {
        column.appendMissing();
      } else if (column instanceof IntColumn integers) {
        integers.append(((Number) value).intValue());
      } else if (column instanceof LongColumn integers) {
        integers.append(((Number) value).longValue());
      } else if (column instanceof DoubleColumn numbers) {
        numbers.append(((Number) value).doubleValue());
      } else if (column instanceof DateColumn || column instanceof DateTimeColumn) {
        column.appendObj(value);
      } else if (value instanceof ZonedDateTime zoned) {
        // Without the name of its zone, the text can be read as a date again.
        column.appendObj(zoned.toOffsetDateTime().toString());
      } else {
        column.appendObj(value instanceof Double number ? Numbers.brief(number) : value.toString());
      }
    }
    return column;
  }

  private static Column<?> emptyColumn(String heading, List<@Nullable Object> values) {
    if (allAre(values, Integer.class)) {
      return NumberColumns.integers(heading, 0);
    } else if (allAre(values, Integer.class, Long.class)) {
      return LongColumn.create(heading);
    } else if (allAre(values, Number.class)) {
      return NumberColumns.doubles(heading, new double[0]);
    } else if (allAre(values, LocalDate.class)) {
      return DateColumn.create(heading);
    }
    return allAre(values, LocalDateTime.class)
        ? DateTimeColumn.create(heading)
        : StringColumn.create(heading);
  }

  private static boolean allAre(List<@Nullable Object> values, Class<?>... types) {
    return values.stream()
        .allMatch(
            value ->
                value == null || Arrays.stream(types).anyMatch(type -> type.isInstance(value)));
  }

  @Override
  public String toString() {
    return TableDisplay.text(build());
  }
}
