package dev.beltrami.spark.internal.rows;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The columns that the user has named.
 *
 * @param latLon whether the first two coordinates are a latitude and a longitude
 */
public record ColumnRoles(
    List<String> coordinates, boolean latLon, List<String> values, @Nullable String noise)
    implements Serializable {
  public ColumnRoles withValues(List<String> columns) {
    return new ColumnRoles(coordinates, latLon, columns, noise);
  }

  public ColumnRoles withNoise(@Nullable String column) {
    return new ColumnRoles(coordinates, latLon, values, column);
  }
}
