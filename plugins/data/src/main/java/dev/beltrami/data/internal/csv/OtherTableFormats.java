package dev.beltrami.data.internal.csv;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Names the formats of tables that are not read, and says how to convert them. */
final class OtherTableFormats {
  private record Sign(Pattern pattern, String format, String conversion) {
    Sign(String pattern, String format, String conversion) {
      this(Pattern.compile(pattern, Pattern.DOTALL), format, conversion);
    }
  }

  private static final List<Sign> SIGNS =
      List.of(
          new Sign(
              "\\xd0\\xcf\\x11\\xe0",
              "an Excel workbook in the old .xls format, or one with a password",
              "a spreadsheet, by saving it as .xlsx, or with " + gdal("in.xls")),
          new Sign(
              "PK\\x03\\x04.*opendocument\\.spreadsheet",
              "an OpenDocument workbook",
              gdal("in.ods")),
          new Sign("PAR1[\\x00-\\x1f]", "a Parquet file", pandas("read_parquet('in.parquet')")),
          new Sign("ARROW1\\x00", "an Arrow or Feather file", pandas("read_feather('in.feather')")),
          new Sign(
              "<stata_dta>|[qrs][\\x01\\x02]\\x01\\x00",
              "a Stata file",
              pandas("read_stata('in.dta')")),
          new Sign("\\x00\\x00\\x27\\x0a", "a shapefile", points("in.shp")),
          new Sign(
              "\\x03.[\\x01-\\x0c][\\x01-\\x1f]",
              "a dBASE table, as shapefiles have",
              gdal("in.dbf")),
          new Sign("SQLite format 3\\x00.{52}GP", "a GeoPackage", points("in.gpkg")),
          new Sign("SQLite format 3\\x00", "an SQLite database", gdal("in.sqlite table")),
          new Sign("fgb\\x03", "a FlatGeobuf file", points("in.fgb")),
          new Sign("\\s*<.*<kml", "a KML file", points("in.kml")),
          new Sign("\\s*<.*<gpx", "a GPX file", points("in.gpx waypoints")),
          new Sign(
              "X\\n\\x00\\x00\\x00[\\x02\\x03]",
              "an R object (.rds)",
              "R: write.csv(readRDS('in.rds'), 'out.csv', row.names = FALSE)"),
          new Sign(
              "RDX[23]\\n",
              "an R workspace (.RData)",
              "R: write.csv(get(load('in.RData')[1]), 'out.csv', row.names = FALSE)"),
          new Sign("\\xfd7zXZ", "compressed with xz", "\"unxz in.xz\""),
          new Sign("BZh\\d1AY", "compressed with bzip2", "\"bunzip2 in.bz2\""));

  private OtherTableFormats() {}

  private static String gdal(String input) {
    return "GDAL: \"ogr2ogr out.csv " + input + "\"";
  }

  private static String points(String input) {
    return "GDAL: \"ogr2ogr -t_srs EPSG:4326 out.geojson " + input + "\"";
  }

  private static String pandas(String reading) {
    return "pandas in Python: pd." + reading + ".to_csv('out.csv', index=False)";
  }

  /** What the file is and what to do with it, from its first bytes as ISO 8859-1. */
  static Optional<String> explain(String beginning) {
    return SIGNS.stream()
        .filter(sign -> sign.pattern.matcher(beginning).lookingAt())
        .map(sign -> "this is %s. Convert it with %s.".formatted(sign.format, sign.conversion))
        .findFirst();
  }
}
