package dev.beltrami.data.internal.grid;

import dev.beltrami.data.internal.netcdf.Dimension;
import dev.beltrami.data.internal.netcdf.Dimension.Role;
import dev.beltrami.data.internal.netcdf.Variable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds the latitudes and longitudes of cells, or their x and y. */
final class HorizontalCoordinates {
  private static final String RADIANS = "(?i)rad(ians?)?";

  private final CellCoordinates cells;
  private final Optional<GridMapping> mapping;
  private final boolean rotated;

  HorizontalCoordinates(CellCoordinates cells) {
    this.cells = cells;
    mapping = GridMapping.of(cells.file, cells.variable);
    rotated = mapping.filter(GridMapping::isRotated).isPresent();
  }

  /** The latitude and the longitude in degrees, or nothing. */
  List<CellColumn> latLon() {
    // Rotated coordinates often have the units of true ones.
    Predicate<Variable> real = other -> !(rotated && other.isCoordinate());
    Predicate<Variable> latitude = real.and(other -> isAngle(other, Role.LATITUDE));
    Predicate<Variable> longitude = real.and(other -> isAngle(other, Role.LONGITUDE));
    List<Variable> found = pair(cells.declared, latitude, longitude);
    if (found.isEmpty()) {
      List<CellColumn> centres =
          cells.mesh.map(own -> own.centresOnSphere(cells.layout)).orElse(List.of());
      if (!centres.isEmpty()) {
        return centres;
      }
      List<Variable> plane = planeVariables();
      // A projected file may have scalars such as the latitude of its origin.
      Predicate<Variable> fits = other -> cells.isAlong(other) || plane.isEmpty();
      found =
          Stream.of(latitude, longitude)
              .flatMap(
                  test ->
                      cells.declared.stream()
                          .filter(test)
                          .findFirst()
                          .or(() -> likeliest(test.and(fits)))
                          .stream())
              .toList();
      if (found.size() < 2) {
        return mapping.isEmpty() || plane.isEmpty()
            ? List.of()
            : mapping.get().latLon(plane, plane.stream().map(cells::column).toList());
      }
    }
    return found.stream().map(this::degrees).toList();
  }

  private static List<Variable> pair(
      List<Variable> among, Predicate<Variable> first, Predicate<Variable> second) {
    List<Variable> found =
        Stream.of(first, second).flatMap(test -> among.stream().filter(test).limit(1)).toList();
    return found.size() == 2 ? found : List.of();
  }

  /** Also under names such as lat2d, XLAT_M, nav_lon and latCell, and in radians. */
  static boolean isAngle(Variable other, Role role) {
    String word = role.name().toLowerCase(Locale.ROOT);
    String units = other.text("units");
    String standard = other.text("standard_name");
    String pattern =
        "(?i)(.*_|[xctg]|geo|grid)?%s(itude)?s?(_.*|\\dd|cell|edge|vertex)?"
            .formatted(role == Role.LATITUDE ? "lat" : "long?");
    return Dimension.role(other) == role
        || ((units.matches("(?i)(deg(rees?)?|decimal.degrees?)?") || units.matches(RADIANS))
            && (standard.equals(word)
                || (standard.isEmpty() && other.shortName().matches(pattern))));
  }

  /** Of the undeclared variables that pass a test, the one that is the most plainly named. */
  private Optional<Variable> likeliest(Predicate<Variable> test) {
    Comparator<Variable> order =
        Comparator.comparing((Variable other) -> !cells.isAlong(other))
            .thenComparing(other -> !other.shortName().matches("(?i)x?(lat|long?)(itude)?(_m)?"))
            .thenComparing(other -> other.text("standard_name").isEmpty());
    List<Variable> found = cells.undeclared.stream().filter(test).sorted(order).toList();
    if (found.size() > 1 && order.compare(found.get(0), found.get(1)) == 0) {
      throw cells.file.source.error(
          "%s does not name its coordinates, and any of %s could be one. Name them, as in measurements(sphere, \"lat\", \"lon\")."
              .formatted(
                  cells.variable.name, found.stream().map(other -> other.name).sorted().toList()));
    }
    return found.stream().findFirst();
  }

  /** A latitude or longitude in degrees, whatever the file's unit. */
  CellColumn degrees(Variable angle) {
    CellColumn column = cells.column(angle);
    return isInRadians(angle)
        ? new CellColumn(
            column.name(), column.dimensions(), cell -> Math.toDegrees(column.at(cell)))
        : angle.text("units").isEmpty() && !angle.isCoordinate()
            ? column.doubted("\"%s\" has no units, and was read as degrees.".formatted(angle.name))
            : column;
  }

  static boolean isInRadians(Variable angle) {
    return angle.text("units").matches(RADIANS);
  }

  /** The x and y of a projected, rotated or flat grid in the file's units, or nothing. */
  List<CellColumn> plane() {
    List<Variable> found = planeVariables();
    return found.isEmpty()
        ? cells.mesh.map(own -> own.centresInPlane(cells.layout)).orElse(List.of())
        : found.stream().map(cells::column).toList();
  }

  private List<Variable> planeVariables() {
    return pair(
        Stream.concat(cells.declared.stream(), cells.undeclared.stream().filter(cells::isAlong))
            .toList(),
        other ->
            isPlane(other, "x", "(grid_longitude|easting|rlon)")
                || (rotated && isOwnAngle(other, Role.LONGITUDE)),
        other ->
            isPlane(other, "y", "(grid_latitude|northing|rlat)")
                || (rotated && isOwnAngle(other, Role.LATITUDE)));
  }

  private static boolean isOwnAngle(Variable other, Role role) {
    return other.isCoordinate() && isAngle(other, role);
  }

  private static boolean isPlane(Variable other, String axis, String names) {
    String name = other.shortName();
    return other
            .text("standard_name")
            .matches("projection_" + axis + "_(angular_)?coordinate|" + names)
        || name.matches("(?i)" + names)
        || ((other.text("axis").equalsIgnoreCase(axis) || name.matches("(?i)(.*_)?" + axis + "c?"))
            && !other.text("units").startsWith("deg")
            && Dimension.role(other) == Role.OTHER);
  }
}
