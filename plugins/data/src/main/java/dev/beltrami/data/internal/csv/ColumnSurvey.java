package dev.beltrami.data.internal.csv;

import dev.beltrami.Numbers;
import dev.beltrami.data.internal.column.NumberColumns;
import dev.beltrami.data.internal.io.Source;
import dev.beltrami.data.internal.io.Texts;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/** Sees every cell of a column, and then chooses a type that holds them all. */
final class ColumnSurvey {
  private static final String ORDER =
      "Give the order with TableFormat.detected().dayFirst() or monthFirst().";

  private record Example(long line, String text) {
    @Override
    public String toString() {
      return "\"" + Texts.brief(text) + "\" in line " + line;
    }
  }

  /** A column, and the way to set a row of it from a cell's text. */
  record Filler(Column<?> column, ObjIntConsumer<String> set) {}

  private final Source source;
  private final String name;
  private final ReadOptions format;
  private final double[] missingNumbers;
  private long numbers;
  private long dates;
  private long truths;
  private long words;

  private int longestInteger;
  private boolean fractions;
  private boolean codes;
  private boolean days;
  private boolean moments;
  private boolean instants;
  private @Nullable Example word;
  private @Nullable Example point;
  private @Nullable Example comma;

  /** A number such as 1,234, whose value depends on the decimal mark. */
  private @Nullable Example ambiguous;

  // Dates that end with the year: one that reads both ways, and one for each way alone.
  private boolean yearLast;
  private @Nullable Example eitherOrder;
  private @Nullable Example dayFirst;
  private @Nullable Example monthFirst;

  ColumnSurvey(Source source, String name, ReadOptions format) {
    this.source = source;
    this.name = name;
    this.format = format;
    missingNumbers =
        format.missing().stream()
            .mapToDouble(text -> CellText.number(text.replace(',', '.'), '.'))
            .toArray();
  }

  void see(String text, long line) {

    if (text.isEmpty() || format.missing().contains(text)) {
      return;
    } else if (CellText.isInteger(text)) {
      numbers++;
      longestInteger = Math.max(longestInteger, text.length() - (text.startsWith("-") ? 1 : 0));
      codes |= text.length() > 3 && text.startsWith("0");
      return;
    }
    Temporal date = CellText.date(text);
    if (date != null) {
      seeDate(date);
    } else if (seeNumber(text, line)) {
      numbers++;
      fractions = true;
    } else if (!CellText.isMissing(text) && !seeYearLast(text, line)) {
      truths += text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false") ? 1 : 0;
      words++;
      word = word != null ? word : new Example(line, text);
    }
  }

  private void seeDate(Temporal date) {
    dates++;
    days |= date instanceof LocalDate;
    moments |= date instanceof LocalDateTime;
    instants |= date instanceof Instant;
  }

  private boolean seeYearLast(String text, long line) {
    if (!YearLastDates.resembles(text)) {
      return false;
    }
    Boolean given = format.dayFirst();
    Temporal byDay = YearLastDates.parse(text, given == null || given, given != null);
    Temporal byMonth = given != null ? byDay : YearLastDates.parse(text, false, false);
    Temporal date = byDay != null ? byDay : byMonth;
    if (date == null) {
      return false;
    } else if (byMonth == null) {
      dayFirst = dayFirst != null ? dayFirst : new Example(line, text);
    } else if (byDay == null) {
      monthFirst = monthFirst != null ? monthFirst : new Example(line, text);
    } else if (eitherOrder == null && !byDay.equals(byMonth)) {
      eitherOrder = new Example(line, text);
    }
    yearLast = true;
    seeDate(date);
    return true;
  }

  /** Why the order of day and month is not known, or null if it is. */
  private @Nullable String dateDoubt() {
    if (dayFirst != null && monthFirst != null) {
      return dayFirst + " has the day first, and " + monthFirst + " the month. Use one order.";
    } else if (word != null && YearLastDates.resembles(word.text)) {
      return word
          + " does not begin with the year, and so its meaning as a date is uncertain. "
          + ORDER;
    }
    return eitherOrder != null && dayFirst == null && monthFirst == null
        ? eitherOrder + " may have the day or the month first. " + ORDER
        : null;
  }

  private @Nullable Temporal date(String text) {
    Temporal date = CellText.date(text);
    return date != null
        ? date
        : YearLastDates.parse(
            text, format.dayFirst() != null ? format.dayFirst() : monthFirst == null, true);
  }

  private Filler dates() {
    if (!instants && !moments) {
      return objects(DateColumn.create(name), this::date);
    }
    return objects(
        instants ? InstantColumn.create(name) : DateTimeColumn.create(name),
        text -> {
          Temporal date = date(text);
          date = date instanceof LocalDate day ? day.atStartOfDay() : date;
          return instants && date instanceof LocalDateTime moment
              ? moment.toInstant(ZoneOffset.UTC)
              : date;
        });
  }

  private boolean seeNumber(String text, long line) {
    if (format.decimalMark() != null) {
      return !Double.isNaN(CellText.number(text, format.decimalMark()));
    } else if (point != null && !Double.isNaN(CellText.number(text, '.'))) {
      return true;
    } else if (comma != null && !Double.isNaN(CellText.number(text, ','))) {
      return true;
    }
    double withPoint = CellText.number(text, '.');
    double withComma = CellText.number(text, ',');
    if (Double.isNaN(withPoint) && Double.isNaN(withComma)) {
      return false;
    } else if (Double.isNaN(withComma)) {
      point = new Example(line, text);
    } else if (Double.isNaN(withPoint)) {
      comma = new Example(line, text);
    } else if (withPoint != withComma
        && (ambiguous == null || (text.contains(",") && !ambiguous.text.contains(",")))) {
      ambiguous = new Example(line, text);
    }
    return true;
  }

  private boolean isNumeric() {
    // Leading zeros, or more digits than a long has, mark a code and not a quantity.
    return words == 0 && dates == 0 && (fractions || !(codes || longestInteger > 18));
  }

  /** The decimal mark that this column proves, if any. */
  Optional<Character> mark() {
    if (!isNumeric()) {
      return Optional.empty();
    } else if (point != null && comma != null) {
      throw source.error(
          "the column \"%s\" has both decimal marks: %s and %s. Use one of them throughout the column."
              .formatted(name, point, comma));
    }
    return point != null ? Optional.of('.') : comma != null ? Optional.of(',') : Optional.empty();
  }

  /** What the column is sure to need, with room to grow where its length is not set at once. */
  double bytes(long rows) {
    return (isNumeric() ? 8.0 : 16.0) * rows;
  }

  /**
   * Makes the column.
   *
   * @param proven the decimal marks that the file's columns prove
   */
  Filler filler(int rows, Set<Character> proven, char separator) {
    String doubt = dateDoubt();
    if (isNumeric()) {
      return numeric(rows, decimalMark(proven, separator));
    } else if (doubt != null) {
      source.notice("the column \"%s\" was read as text, because %s".formatted(name, doubt));
    } else if (words == 0 && numbers == 0 && (yearLast || !(instants && (days || moments)))) {
      return dates();
    } else if (truths > 0 && truths == words && numbers + dates == 0) {
      return objects(BooleanColumn.create(name), text -> text.equalsIgnoreCase("true"));
    } else if (word != null && words <= Math.max(numbers, dates)) {
      source.notice(
          "the column \"%s\" was read as text, because %s is not a %s%s. Correct it or, if it marks a missing value, name it with TableFormat.detected().missing(…)."
              .formatted(
                  name,
                  word,
                  numbers > dates ? "number" : "date",
                  words > 1 ? " (nor are " + (words - 1) + " more)" : ""));
    }
    // NA may be Namibia, so in text only an empty cell is missing.
    StringColumn column = StringColumn.create(name);
    return new Filler(
        column,
        (text, row) -> column.append(format.missing().contains(text) ? "" : CellText.text(text)));
  }

  private Filler objects(Column<?> column, Function<String, @Nullable Object> parse) {
    return new Filler(
        column,
        (text, row) -> {
          if (CellText.isMissing(text) || format.missing().contains(text)) {
            column.appendMissing();
          } else {
            column.appendObj(parse.apply(text));
          }
        });
  }

  private Filler numeric(int rows, char mark) {
    if (fractions || numbers == 0) {
      DoubleColumn column = NumberColumns.doubles(name, new double[rows]);
      return new Filler(column, (text, row) -> column.set(row, value(text, mark)));
    } else if (longestInteger <= 9) {
      IntColumn column = NumberColumns.integers(name, rows);
      return new Filler(
          column,
          (text, row) -> {
            double value = value(text, mark);
            if (!Double.isNaN(value)) {
              column.set(row, (int) value);
            }
          });
    }
    LongColumn column = LongColumn.create(name, rows);
    return new Filler(
        column,
        (text, row) -> {
          if (!Double.isNaN(value(text, mark))) {
            column.set(row, Long.parseLong(text));
          }
        });
  }

  private double value(String text, char mark) {
    double value = format.missing().contains(text) ? Double.NaN : CellText.number(text, mark);
    for (double missing : missingNumbers) {
      value = value == missing ? Double.NaN : value;
    }
    return value;
  }

  private char decimalMark(Set<Character> proven, char separator) {
    Character known = format.decimalMark() != null ? format.decimalMark() : mark().orElse(null);
    if (known != null || ambiguous == null) {
      return known != null ? known : '.';
    }
    char written = ambiguous.text.contains(",") ? ',' : '.';
    String cure =
        "Name the decimal mark with TableFormat.detected().decimalMark('.') or decimalMark(',').";
    if (proven.size() != 1 && written == ',' && separator != ';') {
      throw source.error(
          ambiguous.line,
          "in \"%s\" of the column \"%s\", the comma may mark decimals or thousands. %s"
              .formatted(ambiguous.text, name, cure));
    }
    char mark = proven.size() == 1 ? proven.iterator().next() : written;
    if (mark != written || (proven.size() != 1 && separator == ';')) {
      source.notice(
          "%s, in the column \"%s\", was read as %s. %s"
              .formatted(
                  ambiguous, name, Numbers.brief(CellText.number(ambiguous.text, mark)), cure));
    }
    return mark;
  }
}
