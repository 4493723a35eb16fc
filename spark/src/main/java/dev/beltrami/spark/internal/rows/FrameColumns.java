package dev.beltrami.spark.internal.rows;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.timestamp_diff;
import static org.apache.spark.sql.functions.unix_date;
import static org.apache.spark.sql.functions.unix_micros;

import dev.beltrami.BeltramiException;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;

/** Finds, converts and adds the columns of a DataFrame. */
public final class FrameColumns {
  private static final double MICROSECONDS_PER_DAY = 86_400e6;

  private FrameColumns() {}

  /** The only column of this name, in any case, as Spark finds it. */
  public static StructField find(StructType schema, String name) {
    List<StructField> found =
        Arrays.stream(schema.fields()).filter(each -> each.name().equalsIgnoreCase(name)).toList();
    if (found.size() != 1) {
      throw new BeltramiException(
          "The DataFrame has %s column \"%s\". Its columns are %s."
              .formatted(
                  found.isEmpty() ? "no" : "more than one",
                  name,
                  String.join(", ", schema.fieldNames())));
    }
    return found.get(0);
  }

  /** The name is quoted, since it may hold a dot. */
  public static Column column(StructField field) {
    return col("`" + field.name().replace("`", "``") + "`");
  }

  static boolean isText(StructField field) {
    return field.dataType() instanceof StringType;
  }

  static boolean isTime(StructField field) {
    DataType type = field.dataType();
    return type instanceof DateType
        || type instanceof TimestampType
        || type instanceof TimestampNTZType;
  }

  /** Times become days since 1970 in UTC, whatever the session's time zone is. */
  static Column numbers(StructField field) {
    DataType type = field.dataType();
    Column column = column(field);
    if (type instanceof NumericType || type instanceof BooleanType) {
      return column.cast(DataTypes.DoubleType);
    } else if (type instanceof DateType) {
      return unix_date(column).cast(DataTypes.DoubleType);
    } else if (type instanceof TimestampType) {
      return unix_micros(column).divide(MICROSECONDS_PER_DAY);
    } else if (type instanceof TimestampNTZType) {
      return timestamp_diff("MICROSECOND", lit(LocalDateTime.of(1970, 1, 1, 0, 0)), column)
          .divide(MICROSECONDS_PER_DAY);
    }
    throw new BeltramiException(
        "The column \"%s\" is of the type %s, and numbers, dates or timestamps are needed. Cast it."
            .formatted(field.name(), type.simpleString()));
  }

  /** The columns of the first schema and then, under a prefix, those of the second. */
  public static StructType extended(StructType schema, String prefix, StructType added) {
    StructType both = schema;
    for (StructField field : added.fields()) {
      String name = prefix + field.name();
      if (Arrays.stream(schema.fieldNames()).anyMatch(name::equalsIgnoreCase)) {
        throw new BeltramiException(
            "The result would have two columns named \"%s\". Rename yours, or give the new ones a prefix, as in prefix(\"gp_\")."
                .formatted(name));
      }
      both = both.add(name, field.dataType());
    }
    return both;
  }
}
