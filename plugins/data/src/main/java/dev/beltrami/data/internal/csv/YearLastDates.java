package dev.beltrami.data.internal.csv;

import java.time.temporal.Temporal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates such as 31/12/2020, 12/31/2020 3:04 PM, 31-Dec-2020 and December 31, 2020. */
final class YearLastDates {
  private static final Pattern DATE =
      Pattern.compile(
          "(\\d\\d?|\\p{Alpha}{3,9})([-/. ])(\\d\\d?|\\p{Alpha}{3,9}),?\\2(\\d{4}|\\d\\d)(?:(?:T|,? +)(\\d\\d?)(:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?) ?([AaPp][Mm])?(Z|[+-]\\d\\d:?\\d\\d)?)?");
  private static final List<String> MONTHS =
      List.of(
          "january february march april may june july august september october november december"
              .split(" "));

  private YearLastDates() {}

  static boolean resembles(String text) {
    return text.length() >= 6
        && (Character.isDigit(text.charAt(text.length() - 1)) || text.contains(":"))
        && DATE.matcher(text).matches();
  }

  /**
   * Null if the text is no date in that order. A month's name may stand in either place.
   *
   * @param shortYears whether two digits are a year, from 1969 to 2068
   */
  static @Nullable Temporal parse(String text, boolean dayFirst, boolean shortYears) {
    Matcher parts = DATE.matcher(text);
    if (!parts.matches() || (parts.group(4).length() == 2 && !shortYears)) {
      return null;
    }
    boolean day =
        CellText.isInteger(parts.group(1)) && (dayFirst || !CellText.isInteger(parts.group(3)));
    String year = parts.group(4);
    String iso =
        (year.length() == 4 ? "" : year.compareTo("69") < 0 ? "20" : "19")
            + year
            + "-"
            + padded(month(parts.group(day ? 3 : 1)))
            + "-"
            + padded(parts.group(day ? 1 : 3));
    if (parts.group(5) == null) {
      return CellText.date(iso);
    }
    int hour = Integer.parseInt(parts.group(5));
    hour =
        parts.group(7) == null
            ? hour
            : hour % 12 + (parts.group(7).equalsIgnoreCase("pm") ? 12 : 0);
    return CellText.date(
        iso
            + "T"
            + padded(String.valueOf(hour))
            + parts.group(6)
            + (parts.group(8) == null ? "" : parts.group(8)));
  }

  private static String month(String text) {
    for (int month = 0; month < 12 && text.length() > 2; month++) {
      if (MONTHS.get(month).startsWith(text.toLowerCase(Locale.ROOT))) {
        return String.valueOf(month + 1);
      }
    }
    return text;
  }

  private static String padded(String digits) {
    return digits.length() == 1 ? "0" + digits : digits;
  }
}
