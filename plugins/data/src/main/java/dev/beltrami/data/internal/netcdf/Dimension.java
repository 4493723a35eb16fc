package dev.beltrami.data.internal.netcdf;

import dev.beltrami.Memory;
import dev.beltrami.Numbers;
import dev.beltrami.data.internal.io.Slab;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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

  private static final Map<String, Double> HECTOPASCALS =
      Map.of(
          "hpa",
          1.0,
          "hectopascal",
          1.0,
          "millibar",
          1.0,
          "mbar",
          1.0,
          "mb",
          1.0,
          "pa",
          0.01,
          "pascal",
          0.01,
          "kpa",
          10.0,
          "bar",
          1000.0);
  private static final Set<String> TIMES =
      Set.of("time", "valid_time", "date", "month", "year", "season");

  public final String name;
  public final int length;
  public final Role role;
  private final @Nullable Variable coordinate;

  Dimension(String name, int length, @Nullable Variable coordinate) {
    this.name = name;
    this.length = length;
    this.coordinate = coordinate;
    role =
        coordinate != null
            ? role(coordinate)
            : TIMES.contains(name.toLowerCase(Locale.ROOT)) ? Role.TIME : Role.OTHER;
  }

  /** By its units, as CF has it, or by its name where the units say nothing against that. */
  public static Role role(Variable variable) {
    String units = variable.text("units").toLowerCase(Locale.ROOT);
    String name = Variable.withoutGroups(variable.name).toLowerCase(Locale.ROOT);
    String standard = variable.text("standard_name");
    boolean degrees = units.matches("(deg(rees?)?)?") && !standard.startsWith("grid_");
    if (units.matches("degrees?[_ ]?n(orth)?")
        || (degrees && (standard.equals("latitude") || name.matches("lat(itude)?s?")))) {
      return Role.LATITUDE;
    } else if (units.matches("degrees?[_ ]?e(ast)?")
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
    return HECTOPASCALS.getOrDefault(
        units.toLowerCase(Locale.ROOT).replaceFirst("s$", ""), Double.NaN);
  }

  /** In the file's units, or the indices if it has no coordinates. */
  public double[] values() {
    if (coordinate == null) {
      return IntStream.range(
              0, Memory.forDoubles(length, "The dimension " + name, "Cut the file with ncks -d"))
          .asDoubleStream()
          .toArray();
    }
    return coordinate.read(Slab.whole(coordinate.shape));
  }

  String units() {
    return coordinate == null ? "" : coordinate.text("units");
  }

  public double[] inHectopascals() {
    double factor = hectopascals(units());
    return Arrays.stream(values())
        .map(value -> factor < 1 ? value / 100 : value * factor)
        .toArray();
  }

  /** The calendar dates, if the units give them. */
  public Optional<List<CfTime>> dates() {
    if (coordinate == null) {
      return Optional.empty();
    }
    Memory.require(
        100.0 * length, "The list of times of " + coordinate.source, "Cut the file with ncks -d");
    try {
      return CfTime.decode(values(), units(), coordinate.text("calendar"), name);
    } catch (java.time.DateTimeException exception) {
      throw coordinate.source.error(
          "the times of %s, in \"%s\", are not dates: %s."
              .formatted(name, units(), exception.getMessage()));
    }
  }

  /** The dates, or else the coordinates with their units. */
  public List<String> labels() {
    String unit = units().isEmpty() || units().equals("1") ? name : units();
    return dates()
        .map(dates -> dates.stream().map(CfTime::toString).toList())
        .orElseGet(
            () ->
                Arrays.stream(values())
                    .mapToObj(
                        value ->
                            unit.contains(" ")
                                ? Numbers.brief(value) + " " + unit
                                : unit + " " + Numbers.brief(value))
                    .toList());
  }
}
