package dev.beltrami.data.internal.csv;

import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** What the text of one cell can mean. */
public final class CellText {
  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "nat", "null", "(null)", "\\n", "none",
          "nil", "missing", "-", "--", "---", "–", "—", "?", ".", "..", "...", "#n/a", "#na", "#nv",
          "#div/0!", "#value!", "#num!", "#ref!", "#name?", "#null!");
  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> 10 * power).limit(16).toArray();

  /** With a decimal point. Thousands may be grouped by commas, apostrophes or spaces. */
  private static final Pattern NUMBER =
      Pattern.compile(
          "[+-]?(?:(?:[1-9]\\d{0,2}(?:[,'’ ]\\d{3}){1,9}|\\d++)(?:\\.\\d*+)?|\\.\\d++)(?:(?:[eE][+-]?|[dD][+-])\\d++)?");

  private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?(?:inf|infinity|∞)");

  /** The year comes first, since 01/02/2024 has two meanings. Tablesaw keeps milliseconds. */
  private static final Pattern DATE =
      Pattern.compile(
          "(\\d{4})[-/](\\d\\d)[-/](\\d\\d)(?:[T ](\\d\\d):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d{1,3})0*)?)?(Z|[+-]\\d\\d(?::?\\d\\d)?)?)?");

  private CellText() {}

  public static boolean isMissing(String text) {
    // Buoys write MM for a gap, but mm is a unit.
    return text.equals("MM")
        || (text.length() <= 7 && MISSING.contains(text.toLowerCase(Locale.ROOT)));
  }

  /** Whether it is a number, with either decimal mark, or a date. */
  public static boolean isTyped(String text) {
    return !Double.isNaN(number(text, '.'))
        || !Double.isNaN(number(text, ','))
        || date(text) != null
        || YearLastDates.parse(text, true, false) != null
        || YearLastDates.parse(text, false, false) != null;
  }

  /** NaN if it is not a number with this decimal mark. */
  public static double number(String text, char mark) {
    // Up to 15 digits and a power of ten are both exact, so their quotient is rounded correctly.
    long digits = 0;
    int count = 0;
    int point = -1;
    boolean negative = text.startsWith("-");
    for (int index = negative ? 1 : 0; index < text.length(); index++) {
      char letter = text.charAt(index);
      if (letter >= '0' && letter <= '9') {
        digits = 10 * digits + letter - '0';
        count++;
      } else if (letter == mark && point < 0) {
        point = count;
      } else {
        return index == 0
                && letter < 128
                && Character.isLetter(letter)
                && letter != 'i'
                && letter != 'I'
            ? Double.NaN
            : unusual(text, mark);
      }
    }
    if (count > 15) {
      return Double.parseDouble(text.replace(mark, '.'));
    }
    double size = count == 0 ? Double.NaN : digits / POWERS[point < 0 ? 0 : count - point];
    return negative ? -size : size;
  }

  private static double unusual(String text, char mark) {
    if (text.length() > 400) {
      return Double.NaN;
    }
    String plain = isAscii(text) ? text : widened(text).replace('−', '-').replace('–', '-');
    if (mark == ',') {
      plain = plain.replace(',', '\n').replace('.', ',').replace('\n', '.');
    }
    if (NUMBER.matcher(plain).matches() && text.indexOf('\n') < 0) {
      StringBuilder bare = new StringBuilder();
      plain
          .chars()
          .filter(letter -> ",'’ ".indexOf(letter) < 0)
          .forEach(letter -> bare.append(letter == 'd' || letter == 'D' ? 'e' : (char) letter));
      return Double.parseDouble(bare.toString());
    }
    return !INFINITY.matcher(plain).matches()
        ? Double.NaN
        : plain.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
  }

  /** Full-width signs and narrow spaces as ASCII. Unicode's own folding would read 10² as 102. */
  private static String widened(String text) {
    StringBuilder plain = new StringBuilder();
    text.chars()
        .forEach(
            letter ->
                plain.append(
                    (char)
                        (letter >= '！' && letter <= '～'
                            ? letter - '！' + '!'
                            : Character.isSpaceChar(letter) ? ' ' : letter)));
    return plain.toString();
  }

  private static boolean isAscii(String text) {
    for (int index = 0; index < text.length(); index++) {
      if (text.charAt(index) > 127) {
        return false;
      }
    }
    return true;
  }

  /** Digits alone, after a minus sign if any. */
  static boolean isInteger(String text) {
    int first = text.startsWith("-") ? 1 : 0;
    for (int index = first; index < text.length(); index++) {
      if (text.charAt(index) < '0' || text.charAt(index) > '9') {
        return false;
      }
    }
    return text.length() > first;
  }

  /** A date, a date with a time, or an instant if it has a zone. Null if it is none. */
  public static @Nullable Temporal date(String text) {
    if (text.length() < 10 || (text.charAt(4) != '-' && text.charAt(4) != '/')) {
      return null;
    }
    Matcher parts = DATE.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    IntUnaryOperator part =
        group ->
            parts.start(group) < 0
                ? 0
                : Integer.parseInt(text, parts.start(group), parts.end(group), 10);
    try {
      LocalDate day = LocalDate.of(part.applyAsInt(1), part.applyAsInt(2), part.applyAsInt(3));
      if (parts.start(4) < 0) {
        return day;
      }
      LocalDateTime moment =
          day.atTime(
              part.applyAsInt(4),
              part.applyAsInt(5),
              part.applyAsInt(6),
              part.applyAsInt(7) * (int) POWERS[9 - parts.end(7) + parts.start(7)]);
      return parts.start(8) < 0 ? moment : moment.toInstant(ZoneOffset.of(parts.group(8)));
    } catch (DateTimeException exception) {
      return null;
    }
  }

  /** An accent that macOS keeps apart is joined to its letter, so that equal words are equal. */
  public static String text(String text) {
    return isAscii(text) ? text : Normalizer.normalize(text, Normalizer.Form.NFC);
  }
}
