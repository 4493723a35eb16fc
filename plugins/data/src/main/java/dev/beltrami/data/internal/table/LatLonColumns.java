package dev.beltrami.data.internal.table;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/** Finds, checks and reads a table's latitudes and longitudes. */
public final class LatLonColumns {
  static final String LATITUDE = "lat(itude)?";
  static final String LONGITUDE = "(lon(g|gitude)?|lng)";

  /** A name may be followed by its unit, as in "Lat (°N)" or "lon_deg". */
  private static final String UNIT =
      "([ _.]?([(\\[].*|deg.*|dd|°.*)|[ _.]([NSEW]|north|south|east|west)|(?-i:(?<=\\p{Ll})[NSEW]))?";

  private LatLonColumns() {}

  /** The one column with a usual name for latitudes. */
  public static String latitude(Table table) {
    return find(table, LATITUDE, "latitude");
  }

  /** The one column with a usual name for longitudes. */
  public static String longitude(Table table) {
    return find(table, LONGITUDE, "longitude");
  }

  /** If a name is usual for latitudes or for longitudes, the one column with a name like it. */
  static Optional<String> namedLike(Table table, String name) {
    return Stream.of(LATITUDE, LONGITUDE)
        .filter(pattern -> matches(name, pattern))
        .map(pattern -> matching(table, pattern))
        .filter(found -> found.size() == 1)
        .map(found -> found.get(0))
        .findFirst();
  }

  private static boolean matches(String name, String pattern) {
    return name.matches("(?is)(decimal[ _]?)?" + pattern + UNIT);
  }

  private static List<String> matching(Table table, String pattern) {
    List<String> found =
        table.columnNames().stream()
            .filter(name -> matches(name, pattern) && !name.matches("(?i).*[(\\[](min|sec).*"))
            .toList();
    // GeoJSON often repeats a point's position among its properties.
    return found.size() > 1
            && found.stream().map(name -> table.column(name).asList()).distinct().count() == 1
        ? found.subList(0, 1)
        : found;
  }

  private static String find(Table table, String pattern, String meaning) {
    List<String> found = matching(table, pattern);
    if (found.size() != 1) {
      throw new BeltramiException(
          "The table \"%s\" has %s column of %s among %s. Name both: atLatLon(sphere, latitude, longitude)."
              .formatted(
                  table.name(),
                  found.isEmpty() ? "no" : "more than one",
                  meaning,
                  table.columnNames()));
    }
    return found.get(0);
  }

  static Points read(Manifold globe, Table table, String latitude, String longitude, int[] rows) {
    double[] latitudes = TableCells.numbers(table, latitude, rows);
    double[] longitudes = TableCells.numbers(table, longitude, rows);
    for (int place = 0; place < rows.length; place++) {
      if (Math.abs(latitudes[place]) > 90) {
        throw TableCells.error(
            table,
            rows[place],
            latitude,
            "the latitude %s is outside −90 to 90.%s"
                    .formatted(
                        Numbers.brief(latitudes[place]),
                        largest(longitudes) <= 90 && largest(latitudes) <= 360
                            ? " Are the columns of latitude and longitude swapped?"
                            : "")
                + gapHint(latitudes[place]));
      } else if (Math.abs(longitudes[place]) > 360) {
        throw TableCells.error(
            table,
            rows[place],
            longitude,
            "the longitude "
                + Numbers.brief(longitudes[place])
                + " is outside −360 to 360."
                + gapHint(longitudes[place]));
      }
    }
    return globe
        .require(Geographic.class, "Reading latitudes and longitudes")
        .latLon(latitudes, longitudes);
  }

  private static String gapHint(double value) {
    return " If it marks a missing value, read the table with TableFormat.detected().missing(\"%s\")."
        .formatted(Numbers.brief(value));
  }

  /** Posts a notice if the names look swapped, or the numbers look like radians. */
  static void sayDoubts(Table table, String latitude, String longitude, int[] rows) {
    if (latitude.equalsIgnoreCase(longitude)) {
      Notices.post(
          "\"%s\" was read as both the latitude and the longitude. Did you mean two different columns?"
              .formatted(latitude));
    } else if (northward(latitude) < northward(longitude)) {
      Notices.post(
          "\"%s\" was read as the latitude and \"%s\" as the longitude, but by their names they look swapped. Name the latitude first."
              .formatted(latitude, longitude));
    }
    if (rows.length > 2
        && largest(TableCells.numbers(table, latitude, rows)) < 1.571
        && largest(TableCells.numbers(table, longitude, rows)) < 6.284) {
      Notices.post(
          "\"%s\" and \"%s\" were read as degrees, but look like radians: no latitude is beyond π/2 and no longitude beyond 2π. If they are radians, multiply them by 180 / π."
              .formatted(latitude, longitude));
    }
  }

  /** Positive if the words of a name suggest a latitude, and negative if a longitude. */
  private static int northward(String name) {
    List<String> words = List.of(name.split("\\P{L}+|(?<=\\p{Ll})(?=\\p{Lu})"));
    int explicit =
        count(words, "x?lats?|.*latitud.*") - count(words, "x?(lons?|long|lng)|.*longitud.*");
    return explicit != 0
        ? Integer.signum(explicit)
        : count(words, "y|north(ing)?") - count(words, "x|east(ing)?");
  }

  private static int count(List<String> words, String pattern) {
    return (int) words.stream().filter(word -> word.matches("(?i)" + pattern)).count();
  }

  static double largest(double[] values) {
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }
}
