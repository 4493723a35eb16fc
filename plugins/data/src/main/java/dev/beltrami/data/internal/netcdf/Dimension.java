package dev.beltrami.data.internal.netcdf;

import dev.beltrami.Memory;
import dev.beltrami.Numbers;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One dimension of a grid: its coordinates, and what they measure. */
public final class Dimension {
  public enum Role {
    LATITUDE,
    LONGITUDE,
    PRESSURE,
    TIME,
    OTHER
  }

  private static final Set<String> TIMES =
      Set.of("time", "valid_time", "date", "month", "year", "season");

  public final String name;
  public final int length;
  public final Role role;
  private final @Nullable Variable coordinate;

  /** The variable that gives its times or levels: its coordinate, or an auxiliary one. */
  private final @Nullable Variable meaning;

  /** What the user should know before relying on its times or levels, or nothing. */
  private final String doubt;

  Dimension(String name, int length, @Nullable Variable coordinate) {
    this(name, length, coordinate, coordinate, "");
  }

  private Dimension(
      String name,
      int length,
      @Nullable Variable coordinate,
      @Nullable Variable meaning,
      String doubt) {
    this.name = name;
    this.length = length;
    this.coordinate = coordinate;
    this.meaning = meaning;
    this.doubt = doubt;
    role =
        meaning != null
            ? role(meaning)
            : TIMES.contains(name.toLowerCase(Locale.ROOT)) ? Role.TIME : Role.OTHER;
  }

  /** This dimension with the times of an auxiliary coordinate. */
  Dimension timedBy(Variable time) {
    return new Dimension(name, length, coordinate == null ? time : coordinate, time, "");
  }

  Dimension doubted(String notice) {
    return new Dimension(name, length, coordinate, meaning, notice);
  }

  /** The variable of its {@link #values}. */
  public Optional<Variable> coordinate() {
    return Optional.ofNullable(coordinate);
  }

  /** Posts a notice if its times or levels may not be what the user takes them for. */
  public void sayDoubt() {
    if (meaning != null && !doubt.isEmpty()) {
      meaning.source.notice(doubt);
    }
  }

  /**
   * This dimension as pressure, if it has no units but is named so and has such values. Model
   * levels count 1, 2, 3…, and hybrid ones are fractions or have a standard name.
   */
  Dimension orPressureByName() {
    if (coordinate == null
        || role != Role.OTHER
        || !units().isEmpty()
        || !coordinate.text("standard_name").matches("(air_pressure)?")
        || !name.matches("(?i)p?lev(el)?s?|pres(sure)?(_?levels?)?|isobaric.*")) {
      return this;
    }
    double[] levels = Arrays.stream(values()).sorted().toArray();
    double top = length == 0 ? Double.NaN : levels[length - 1];
    boolean counted = length > 1 && top - levels[0] == length - 1;
    if (!(((top >= 200 && top <= 1100) || (top >= 20_000 && top <= 110_000)) && levels[0] > 0)
        || counted) {
      return this;
    }
    String unit = top > 1100 ? "Pa" : "hPa";
    return new Dimension(
        name,
        length,
        coordinate,
        coordinate.inUnits(unit),
        "\"%s\" has no units. By its name and its values, it was taken as pressure in %s."
            .formatted(name, unit));
  }

  /** By its units, as CF has it, or by its name where the units say nothing against that. */
  public static Role role(Variable variable) {
    String units = variable.text("units").toLowerCase(Locale.ROOT);
    String name = variable.shortName().toLowerCase(Locale.ROOT);
    String standard = variable.text("standard_name");
    boolean degrees = units.matches("(deg(rees?)?)?");
    if (standard.matches("grid_l(at|ong)itude")) {
      return Role.OTHER;
    } else if (units.matches("deg(rees?)?[_ ]?(n(orth)?|latitude)")
        || (degrees && (standard.equals("latitude") || name.matches("lat(itude)?s?")))) {
      return Role.LATITUDE;
    } else if (units.matches("deg(rees?)?[_ ]?(e(ast)?|longitude)")
        || (degrees && (standard.equals("longitude") || name.matches("lon(g|gitude)?s?")))) {
      return Role.LONGITUDE;
    } else if (!Double.isNaN(hectopascals(units)) && !standard.startsWith("atmosphere_hybrid")) {
      return Role.PRESSURE;
    } else if (units.contains(" since ")
        || standard.equals("time")
        || variable.text("axis").equals("T")
        || TIMES.contains(name)) {
      return Role.TIME;
    }
    return Role.OTHER;
  }

  private static double hectopascals(String units) {
    return switch (units.toLowerCase(Locale.ROOT).replaceFirst("s$", "")) {
      case "pa", "pascal" -> 0.01;
      case "hpa", "hectopascal", "millibar", "mbar", "mb" -> 1;
      case "kpa" -> 10;
      case "bar" -> 1000;
      default -> Double.NaN;
    };
  }

  /** In the file's units, or the indices if it has no coordinates. */
  public double[] values() {
    if (coordinate == null) {
      return IntStream.range(0, Memory.forDoubles(length, "The dimension " + name, Variable.CUT))
          .asDoubleStream()
          .toArray();
    }
    return coordinate.values();
  }

  String units() {
    return meaning == null ? "" : meaning.text("units");
  }

  public double[] inHectopascals() {
    double factor = hectopascals(units());
    return Arrays.stream(values())
        .map(value -> factor < 1 ? value / 100 : value * factor)
        .toArray();
  }

  /** The calendar dates, if the units give them. */
  public Optional<List<CfTime>> dates() {
    return meaning == null ? Optional.empty() : CfTime.decode(meaning, meaning.values(), name);
  }

  /** The dates, or else the coordinates with their units. A missing time is "missing". */
  public List<String> labels() {
    String unit = units().isEmpty() || units().equals("1") ? name : units();
    double[] all = meaning == null ? values() : meaning.values();
    double[] present = Arrays.stream(all).filter(value -> !Double.isNaN(value)).toArray();
    Iterator<String> labels =
        Optional.ofNullable(meaning)
            .flatMap(time -> CfTime.decode(time, present, name))
            .map(dates -> dates.stream().map(CfTime::toString))
            .orElseGet(
                () ->
                    Arrays.stream(present)
                        .mapToObj(Numbers::brief)
                        .map(value -> unit.contains(" ") ? value + " " + unit : unit + " " + value))
            .iterator();
    return Arrays.stream(all)
        .mapToObj(value -> Double.isNaN(value) ? "missing" : labels.next())
        .toList();
  }
}
