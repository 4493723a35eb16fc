package dev.beltrami.data.internal.table;

import dev.beltrami.Notices;
import dev.beltrami.data.internal.column.NumberColumns;
import dev.beltrami.data.internal.csv.CellText;
import dev.beltrami.data.internal.io.Texts;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Turns latitudes or longitudes as people write them into degrees north or east. */
enum SignedDegrees {
  LATITUDE("N", "S", "n|north", "s|south"),
  LONGITUDE("E", "W", "e|east", "w|west");

  /** As in 14.5N, N 48 51.4, 48°51'24" and 48:51:24. Only the last number has decimals. */
  private static final Pattern ANGLE =
      Pattern.compile(
          "(?i)([NSEW]?) ?([-+−]?)(\\d{1,3}(?:\\.\\d+|(?=\\D|$)))(?:[°º˚d: -]{1,3}(\\d\\d?(?:\\.\\d+)?)(?:['′’´m: -]{1,3}(\\d\\d?(?:\\.\\d+)?))?)?[°º˚dm'′’´\"″” ]{0,4}([NSEW]?)");

  /** The s of 48d51m24s is not south. */
  private static final Pattern SECONDS = Pattern.compile("(m ?[\\d.]+)s");

  private final String plus;
  private final String minus;
  private final String plusWords;
  private final String minusWords;

  SignedDegrees(String plus, String minus, String plusWords, String minusWords) {
    this.plus = plus;
    this.minus = minus;
    this.plusWords = plusWords;
    this.minusWords = minusWords;
  }

  /** The column in signed degrees, with the minutes, seconds and hemispheres of those after it. */
  Column<?> read(Table table, String name) {
    Column<?> column = TableCells.column(table, name);
    List<Column<?>> after =
        table.columns().subList(table.columnIndex(column.name()) + 1, table.columnCount());
    double[] degrees =
        column instanceof StringColumn texts
            ? IntStream.range(0, texts.size())
                .mapToDouble(row -> parse(table, texts, row))
                .toArray()
            : TableCells.numbers(table, name, TableCells.allRows(table));
    int used = 0;
    if (!after.isEmpty()
        && isTitled(after.get(0).name(), "m|min(ute)?s?")
        && after.stream().noneMatch(other -> isTitled(other.name(), "max"))
        && Arrays.stream(degrees).noneMatch(value -> Math.abs(value % 1) > 0)) {
      used = after.size() > 1 && isTitled(after.get(1).name(), "s|sec(ond)?s?") ? 2 : 1;
      addParts(table, after.subList(0, used), degrees);
    }
    boolean lettered = used < after.size() && applyLetters(after.get(used), degrees);
    if (lettered || used > 0) {
      Notices.post(
          "\"%s\" was read together with %s, as the parts of one angle."
              .formatted(
                  column.name(),
                  after.stream().limit(used + (lettered ? 1 : 0)).map(Column::name).toList()));
    }
    boolean titled = !lettered && isTitledNegative(column.name());
    if (titled) {
      // Such a title often stands above numbers that have their sign already.
      boolean signed =
          Arrays.stream(degrees).noneMatch(value -> value > 0)
              || (column instanceof StringColumn texts
                  && texts.asList().stream()
                      .anyMatch(text -> text.contains(plus) || text.contains(minus)));
      Arrays.setAll(degrees, row -> signed ? degrees[row] : -degrees[row]);
      Notices.post(
          (signed
                  ? "\"%s\" names the hemisphere %s, but its values have their own signs, which were kept."
                  : "\"%s\" names the hemisphere %s, so its values were negated.")
              .formatted(column.name(), minus));
    }
    return titled || lettered || used > 0 || column instanceof StringColumn
        ? NumberColumns.doubles(column.name(), degrees)
        : column;
  }

  private double parse(Table table, StringColumn texts, int row) {
    String text = texts.get(row);
    double plain = TableCells.parse(text);
    if (Double.isFinite(plain) || CellText.isMissing(text)) {
      return plain;
    }
    Matcher parts =
        ANGLE.matcher(SECONDS.matcher(text.strip().replace(',', '.')).replaceFirst("$1″"));
    if (parts.matches()) {
      String letter = (parts.group(1) + parts.group(6)).toUpperCase(Locale.ROOT);
      boolean negative = parts.group(2).matches("[-−]");
      double minutes = parts.group(4) == null ? 0 : Double.parseDouble(parts.group(4));
      double seconds = parts.group(5) == null ? 0 : Double.parseDouble(parts.group(5));
      if ((letter.isEmpty() || (!negative && (letter.equals(plus) || letter.equals(minus))))
          && minutes < 60
          && seconds <= 60
          && !(parts.group(3).contains(".") && parts.group(4) != null)) {
        double size = Double.parseDouble(parts.group(3)) + minutes / 60 + seconds / 3600;
        return negative || letter.equals(minus) ? -size : size;
      }
    }
    throw TableCells.error(
        table,
        row,
        texts.name(),
        "\"%s\" is not a finite number, nor a %s such as 14.5%s or 48°51'%s."
            .formatted(Texts.brief(text), name().toLowerCase(Locale.ROOT), plus, minus));
  }

  /** Whether a title is that word alone, or a coordinate's name with it, as lat_min is. */
  private boolean isTitled(String title, String word) {
    return title.matches(
        "(?i)("
            + (this == LATITUDE ? LatLonColumns.LATITUDE : LatLonColumns.LONGITUDE)
            + "[\\W_]*|(?=\\w{3}))("
            + word
            + ")\\W*( \\(column \\d+\\))?");
  }

  private static void addParts(Table table, List<Column<?>> parts, double[] degrees) {
    if (Arrays.stream(degrees).anyMatch(value -> value == 0)
        && Arrays.stream(degrees).anyMatch(value -> value < 0)) {
      Notices.post(
          "Where the degrees beside \"%s\" are 0, they were taken as positive, even if written −0."
              .formatted(parts.get(0).name()));
    }
    for (int part = 0; part < parts.size(); part++) {
      String name = parts.get(part).name();
      double[] values = TableCells.numbers(table, name, TableCells.allRows(table));
      for (int row = 0; row < values.length; row++) {
        if (Math.abs(values[row]) > 60 || (values[row] < 0 && degrees[row] > 0)) {
          throw TableCells.error(
              table,
              row,
              name,
              "minutes and seconds of arc run from 0 to 60. If these are neither, rename the column.");
        }
        degrees[row] +=
            (degrees[row] < 0 ? -Math.abs(values[row]) : values[row]) / Math.pow(60, part + 1);
      }
    }
  }

  /** Signs the degrees, if the column holds nothing but hemispheres and they have no signs yet. */
  private boolean applyLetters(Column<?> column, double[] degrees) {
    if (!(column instanceof StringColumn letters)
        || letters.countMissing() == letters.size()
        || !letters.asSet().stream()
            .allMatch(text -> text.matches("(?i)|" + plusWords + "|" + minusWords))
        || Arrays.stream(degrees).anyMatch(value -> value < 0)) {
      return false;
    }
    Arrays.setAll(
        degrees,
        row ->
            letters.isMissing(row)
                ? Double.NaN
                : letters.get(row).regionMatches(true, 0, minus, 0, 1)
                    ? -degrees[row]
                    : degrees[row]);
    return true;
  }

  /** As in "Longitude (°W)" or "latS", but not "west_lon" or "Longitude (west negative)". */
  private boolean isTitledNegative(String title) {
    String words =
        title.replaceAll("[°º]", " deg ").replaceAll("\\P{L}+|(?<=\\p{Ll})(?=\\p{Lu})", " ") + " ";
    return words.matches("(?i).*(lat|lon|lng|deg).* (" + minusWords + ") .*")
        && !words.matches("(?i).* (" + plusWords + "|neg\\w*|minus|bound\\w*) .*");
  }
}
