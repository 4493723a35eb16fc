package dev.beltrami.figures.internal.chart;

import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.Range;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Round dates along an axis of days since 1970, in UTC. */
public final class DateTicks {
  private static final double SECONDS_PER_DAY = 86_400;

  /** A million years, in days. */
  private static final double REACH = 3.6e8;

  private record Step(int count, ChronoUnit unit, String pattern) {
    double days() {
      return count * unit.getDuration().toSeconds() / SECONDS_PER_DAY;
    }

    /** A round time at or before this one. */
    LocalDateTime floor(LocalDateTime time) {
      return switch (unit) {
        case YEARS ->
            LocalDate.of(Math.floorDiv(time.getYear(), count) * count, 1, 1).atStartOfDay();
        case MONTHS -> time.toLocalDate().withDayOfYear(1).atStartOfDay();
        case DAYS -> time.toLocalDate().withDayOfMonth(1).atStartOfDay();
        default -> time.truncatedTo(ChronoUnit.DAYS);
      };
    }
  }

  private static final List<Step> STEPS =
      Stream.of(
              steps(ChronoUnit.SECONDS, "HH:mm:ss", 1, 5, 15, 30),
              steps(ChronoUnit.MINUTES, "HH:mm", 1, 2, 5, 15, 30),
              steps(ChronoUnit.HOURS, "HH:mm", 1, 2, 3, 6, 12),
              steps(ChronoUnit.DAYS, "uuuu-MM-dd", 1, 2, 4, 7, 14),
              steps(ChronoUnit.MONTHS, "uuuu-MM", 1, 2, 3, 6),
              steps(
                  ChronoUnit.YEARS, "u", 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000))
          .flatMap(steps -> steps)
          .toList();

  private DateTicks() {}

  private static Stream<Step> steps(ChronoUnit unit, String pattern, int... counts) {
    return Arrays.stream(counts).mapToObj(count -> new Step(count, unit, pattern));
  }

  /** To the nearest second. */
  public static LocalDateTime date(double days) {
    if (!(Math.abs(days) < REACH)) {
      throw new BeltramiException(
          "Dates are counted in days since 1970, and "
              + days
              + " is out of range. If your times are in seconds, divide them by 86400.");
    }
    return LocalDateTime.ofEpochSecond(Math.round(days * SECONDS_PER_DAY), 0, ZoneOffset.UTC);
  }

  public static double days(LocalDateTime date) {
    return date.toEpochSecond(ZoneOffset.UTC) / SECONDS_PER_DAY;
  }

  /** At most about so many labels, by their places. Among times of day, midnight shows its date. */
  public static Map<Double, String> within(Range range, double most) {
    Step step =
        STEPS.stream()
            .filter(candidate -> candidate.days() * most >= range.span())
            .findFirst()
            .orElse(STEPS.get(STEPS.size() - 1));
    Map<Double, String> ticks = new LinkedHashMap<>();
    for (LocalDateTime tick = step.floor(date(range.low()));
        days(tick) <= range.high();
        tick = tick.plus(step.count, step.unit)) {
      if (days(tick) >= range.low()) {
        ticks.put(
            days(tick),
            step.days() < 1 && tick.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? tick.toLocalDate().toString()
                : DateTimeFormatter.ofPattern(step.pattern).format(tick));
      }
    }
    return ticks;
  }
}
