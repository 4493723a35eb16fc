package dev.beltrami.data.internal.netcdf;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A moment in UTC in one of the calendars of CF, section 4.4. It may be the 30th of February. */
public record CfTime(int year, int month, int day, LocalTime time) {
  private static final long DAY = 86_400_000;
  private static final Pattern UNITS =
      Pattern.compile(
          "(\\w+) +since +(\\d{1,4})-(\\d\\d?)(?:-(\\d\\d?))?(?:[ t]+(\\d\\d?)(?::(\\d\\d?)(?::(\\d\\d?(?:\\.\\d*)?))?)?)? *(?:z|utc|gmt)? *(?:([+-]?)(\\d\\d?):?(\\d\\d)?)?");

  /** Counts days from an origin of its own. */
  private enum Calendar {
    /** Julian until 4 October 1582, and Gregorian from the next day, the 15th. */
    STANDARD,
    GREGORIAN,
    JULIAN,
    NO_LEAP,
    ALL_LEAP,
    DAYS_360;

    static Optional<Calendar> named(String name) {
      return Optional.ofNullable(
          switch (name.toLowerCase(Locale.ROOT)) {
            case "", "standard", "gregorian" -> STANDARD;
            case "proleptic_gregorian", "utc", "tai" -> GREGORIAN;
            case "julian" -> JULIAN;
            case "noleap", "no_leap", "365_day" -> NO_LEAP;
            case "all_leap", "366_day" -> ALL_LEAP;
            case "360_day" -> DAYS_360;
            default -> null;
          });
    }

    /** The first day of a month, which is counted from January of the year 0. */
    long firstDay(long months) {
      long year = Math.floorDiv(months, 12);
      int month = Math.floorMod(months, 12) + 1;
      return switch (this) {
        case STANDARD -> (months > 1582 * 12 + 9 ? GREGORIAN : JULIAN).firstDay(months);
        case GREGORIAN -> LocalDate.of((int) year, month, 1).toEpochDay();
        case JULIAN ->
            365 * year + Math.floorDiv(year + 3, 4) + daysBefore(month, year % 4 == 0) - 719_530;
        case NO_LEAP -> 365 * year + daysBefore(month, false);
        case ALL_LEAP -> 366 * year + daysBefore(month, true);
        case DAYS_360 -> 30 * months;
      };
    }

    private static int daysBefore(int month, boolean leap) {
      return java.time.Month.of(month).firstDayOfYear(leap) - 1;
    }

    /** The days that the reform left out before this day of this month. */
    int skipped(long months, long day) {
      return this == STANDARD && months == 1582 * 12 + 9 && day > 4 ? 10 : 0;
    }

    long days(int year, int month, int day) {
      long months = year * 12L + month - 1;
      long days = firstDay(months) + day - 1 - skipped(months, day);
      if (month < 1 || month > 12 || day < 1 || days >= firstDay(months + 1)) {
        throw new DateTimeException("the calendar has no day " + day + " of month " + month);
      }
      return days;
    }

    CfTime at(long milliseconds) {
      long days = Math.floorDiv(milliseconds, DAY);
      long months = (long) (4800.0 * (days - firstDay(0)) / (firstDay(4800) - firstDay(0)));
      while (firstDay(months) > days) {
        months--;
      }
      while (firstDay(months + 1) <= days) {
        months++;
      }
      int day = (int) (days - firstDay(months)) + 1;
      return new CfTime(
          (int) Math.floorDiv(months, 12),
          Math.floorMod(months, 12) + 1,
          day + skipped(months, day),
          LocalTime.ofNanoOfDay(Math.floorMod(milliseconds, DAY) * 1_000_000));
    }
  }

  /** Nothing if the units name no origin, or count months or years, whose length is in dispute. */
  public static Optional<List<CfTime>> decode(
      double[] values, String units, String calendarName, String name) {
    Calendar calendar = Calendar.named(calendarName).orElse(null);
    Matcher parts = UNITS.matcher(units.toLowerCase(Locale.ROOT));
    if (calendar == null) {
      return Optional.empty();
    } else if (!parts.matches()) {
      boolean digits =
          units.startsWith("day as %Y%m%d")
              || (name.equals("date")
                  && Arrays.stream(values).allMatch(value -> value > 1e7 && value < 1e8));
      return digits
          ? Optional.of(
              Arrays.stream(values).mapToObj(value -> fromDigits(value, calendar)).toList())
          : Optional.empty();
    }
    double step = milliseconds(parts.group(1), calendar);
    if (Double.isNaN(step)) {
      return Optional.empty();
    }
    double zone =
        ("-".equals(parts.group(8)) ? -60 : 60) * (60 * number(parts, 9, 0) + number(parts, 10, 0));
    long origin =
        DAY
                * calendar.days(
                    (int) number(parts, 2, 0), (int) number(parts, 3, 1), (int) number(parts, 4, 1))
            + Math.round(
                1000
                    * (3600 * number(parts, 5, 0)
                        + 60 * number(parts, 6, 0)
                        + number(parts, 7, 0)
                        - zone));
    return Optional.of(
        Arrays.stream(values)
            .mapToObj(value -> calendar.at(origin + whole(value * step)))
            .toList());
  }

  /** As 20100131.5, which CDO writes, and Copernicus did for monthly means. */
  private static CfTime fromDigits(double value, Calendar calendar) {
    int digits = (int) whole(Math.floor(value));
    return calendar.at(
        DAY * calendar.days(digits / 10000, digits / 100 % 100, digits % 100)
            + 1000 * Math.round(value % 1 * 86400));
  }

  private static long whole(double milliseconds) {
    if (!(Math.abs(milliseconds) < 1e17)) {
      throw new DateTimeException("one is missing, or millions of years away");
    }
    return Math.round(milliseconds);
  }

  static double number(Matcher parts, int group, double otherwise) {
    return parts.group(group) == null ? otherwise : Double.parseDouble(parts.group(group));
  }

  private static double milliseconds(String unit, Calendar calendar) {
    return switch (unit) {
      case "nanoseconds", "ns" -> 1e-6;
      case "microseconds", "us" -> 1e-3;
      case "milliseconds", "ms" -> 1;
      case "seconds", "second", "secs", "sec", "s" -> 1e3;
      case "minutes", "minute", "mins", "min" -> 6e4;
      case "hours", "hour", "hrs", "hr", "h" -> 3.6e6;
      case "days", "day", "d" -> 8.64e7;
      case "months", "month" -> calendar == Calendar.DAYS_360 ? 30 * 8.64e7 : Double.NaN;
      default -> Double.NaN;
    };
  }

  /**
   * The days since 1970 of the real date with this label. A February that is longer than the real
   * one is squeezed into it, so that times keep their order.
   */
  double daysSince1970(String calendarName) {
    Calendar calendar = Calendar.named(calendarName).orElseThrow();
    long months = year * 12L + month - 1;
    LocalDate first = LocalDate.of(year, month, 1);
    double length = (double) (calendar.firstDay(months + 1) - calendar.firstDay(months));
    double elapsed = (day - 1.0) * DAY + time.toNanoOfDay() / 1e6;
    return ((double) first.toEpochDay() * DAY
            + Math.rint(elapsed * Math.min(1, first.lengthOfMonth() / length)))
        / DAY;
  }

  /** Whether times with these units can be dates. */
  static boolean isDated(String units) {
    return UNITS.matcher(units.toLowerCase(Locale.ROOT)).matches()
        || units.startsWith("day as %Y%m%d");
  }

  /** As {@link #decode}, in {@link #daysSince1970}. Missing times stay NaN. */
  public static Optional<double[]> days(Variable time, double[] values) {
    double[] present = Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
    String calendar = time.text("calendar");
    return decode(time, present, time.shortName())
        .map(
            dates -> {
              Iterator<CfTime> next = dates.iterator();
              double[] days = values.clone();
              for (int index = 0; index < days.length; index++) {
                if (!Double.isNaN(days[index])) {
                  days[index] = next.next().daysSince1970(calendar);
                }
              }
              return days;
            });
  }

  /** Values of a variable as dates, with an error that names its file. */
  static Optional<List<CfTime>> decode(Variable time, double[] values, String name) {
    Memory.require(100.0 * values.length, "The list of times of " + time.source, Variable.CUT);
    try {
      return decode(values, time.text("units"), time.text("calendar"), name);
    } catch (DateTimeException exception) {
      throw time.source.error(
          "the times of %s, in \"%s\", are not dates: %s."
              .formatted(name, time.text("units"), exception.getMessage()));
    }
  }

  public LocalDateTime toDateTime() {
    try {
      return LocalDate.of(year, month, day).atTime(time);
    } catch (DateTimeException exception) {
      throw new BeltramiException(
          this
              + " is a date in the calendar of a climate model, and does not exist in the real one. Use times(), which gives the dates as text.",
          exception);
    }
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%04d-%02d-%02dT%s", year, month, day, time);
  }
}
