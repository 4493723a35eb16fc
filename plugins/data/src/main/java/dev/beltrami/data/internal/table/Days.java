package dev.beltrami.data.internal.table;

import dev.beltrami.BeltramiException;
import dev.beltrami.data.internal.csv.CellText;
import dev.beltrami.data.internal.io.Texts;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.columns.Column;

/** Dates as times on a line: days since 1970-01-01T00:00 UTC. A time without a zone is in UTC. */
public final class Days {
  private static final double MILLISECONDS = 86_400_000;

  private Days() {}

  /** The days of a date, a date with a time, an instant, or the text of one. Otherwise NaN. */
  static double of(@Nullable Object date) {
    if (date instanceof String text) {
      return of(CellText.date(text));
    } else if (date instanceof LocalDate day) {
      return (double) day.toEpochDay();
    } else if (date instanceof LocalDateTime moment) {
      return of(moment.toInstant(ZoneOffset.UTC));
    }
    return date instanceof Instant instant ? instant.toEpochMilli() / MILLISECONDS : Double.NaN;
  }

  /** The days of a date that the user has typed. */
  public static double parse(String date) {
    double days = of(date.strip());
    if (Double.isNaN(days)) {
      throw new BeltramiException(
          "\"%s\" is not a date such as 2024-01-31, 2024-01-31T06:00 or 2024-01-31T06:00+01:00."
              .formatted(Texts.brief(date)));
    }
    return days;
  }

  /** A moment with a zone as its date and time in UTC. Anything else is returned as it is. */
  public static Temporal inUtc(Temporal date) {
    return date.isSupported(ChronoField.INSTANT_SECONDS)
        ? LocalDateTime.ofInstant(Instant.from(date), ZoneOffset.UTC)
        : date;
  }

  /** As in ISO 8601 and in UTC, without the time at midnight. Empty for NaN. */
  public static String text(double days) {
    return Double.isNaN(days)
        ? ""
        : days == Math.rint(days) ? moment(days).toLocalDate().toString() : moment(days).toString();
  }

  /** A column of dates if all are at midnight, and otherwise of dates with times. */
  public static Column<?> column(String name, double[] days) {
    return Arrays.stream(days).allMatch(day -> day == Math.rint(day))
        ? DateColumn.create(name, Arrays.stream(days).mapToObj(day -> moment(day).toLocalDate()))
        : DateTimeColumn.create(name, Arrays.stream(days).mapToObj(Days::moment));
  }

  private static LocalDateTime moment(double days) {
    return LocalDateTime.ofInstant(
        Instant.ofEpochMilli(Math.round(days * MILLISECONDS)), ZoneOffset.UTC);
  }
}
