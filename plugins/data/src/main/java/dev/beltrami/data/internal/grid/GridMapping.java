package dev.beltrami.data.internal.grid;

import dev.beltrami.data.internal.netcdf.NetCdf;
import dev.beltrami.data.internal.netcdf.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.proj.Projection;

/** A rotated pole or a map projection, by the attributes of CF's appendix F. */
record GridMapping(Variable mapping) {
  /** PROJ's names for CF's. */
  private static final Map<String, String> PROJECTIONS =
      Map.of(
          "albers_conical_equal_area", "aea",
          "lambert_azimuthal_equal_area", "laea",
          "lambert_conformal_conic", "lcc",
          "lambert_cylindrical_equal_area", "cea",
          "mercator", "merc",
          "polar_stereographic", "stere",
          "sinusoidal", "sinu",
          "stereographic", "stere",
          "transverse_mercator", "etmerc");

  /** The first that the variable names. The attribute may have the form "crs: x y". */
  static Optional<GridMapping> of(NetCdf file, Variable variable) {
    return variable.words("grid_mapping").stream()
        .flatMap(word -> file.near(variable, word.replaceFirst(":$", "")).stream())
        .map(GridMapping::new)
        .filter(found -> !found.name().matches("(latitude_longitude)?"))
        .findFirst();
  }

  private String name() {
    return mapping.text("grid_mapping_name");
  }

  boolean isRotated() {
    return name().equals("rotated_latitude_longitude");
  }

  /** The latitude and longitude of each cell, from the variables and the columns of x and y. */
  List<CellColumn> latLon(List<Variable> axes, List<CellColumn> plane) {
    UnaryOperator<ProjCoordinate> inverse = isRotated() ? rotation() : projection(axes);
    List<String> dimensions =
        plane.stream().flatMap(column -> column.dimensions().stream()).distinct().toList();
    IntFunction<ProjCoordinate> place =
        cell -> inverse.apply(new ProjCoordinate(plane.get(0).at(cell), plane.get(1).at(cell)));
    return List.of(
        new CellColumn("latitude", dimensions, cell -> place.apply(cell).y),
        new CellColumn("longitude", dimensions, cell -> place.apply(cell).x));
  }

  /** Tilts the grid's pole down from the true one, and then turns it to its longitude. */
  private UnaryOperator<ProjCoordinate> rotation() {
    double pole = Math.toRadians(required("grid_north_pole_latitude"));
    double poleLongitude = required("grid_north_pole_longitude");
    double turn = mapping.number("north_pole_grid_longitude", 0);
    double sine = Math.sin(pole);
    double cosine = Math.cos(pole);
    return rotated -> {
      double longitude = Math.toRadians(rotated.x - turn);
      double latitude = Math.toRadians(rotated.y);
      double x = Math.cos(latitude) * Math.cos(longitude);
      double y = Math.cos(latitude) * Math.sin(longitude);
      double z = Math.sin(latitude);
      double outward = cosine * z - sine * x;
      return new ProjCoordinate(
          Math.IEEEremainder(poleLongitude + Math.toDegrees(Math.atan2(-y, outward)), 360),
          Math.toDegrees(Math.atan2(cosine * x + sine * z, Math.hypot(outward, y))));
    };
  }

  private UnaryOperator<ProjCoordinate> projection(List<Variable> axes) {
    String projection = PROJECTIONS.get(name());
    if (projection == null) {
      throw mapping.source.error(
          "the projection \"%s\" cannot be undone. Use measurements(Euclidean.of(2)) for its x and y, or add latitudes and longitudes with \"gdal_translate -of netCDF -co WRITE_LONLAT=YES NETCDF:in.nc:VARIABLE out.nc\"."
              .formatted(name()));
    }
    double unitX = metres(axes.get(0));
    double unitY = metres(axes.get(1));
    double falseEasting = mapping.number("false_easting", 0);
    double falseNorthing = mapping.number("false_northing", 0);
    double meridian = mapping.number("longitude_of_prime_meridian", 0);
    Projection map;
    try {
      map =
          new CRSFactory()
              .createFromParameters(
                  name(), "+proj=" + projection + parameters(projection) + ellipsoid())
              .getProjection();
    } catch (Proj4jException | IllegalArgumentException exception) {
      throw mapping.source.error(
          "the parameters of %s are no projection: %s."
              .formatted(mapping.name, exception.getMessage()));
    }
    return point -> {
      try {
        ProjCoordinate place =
            map.inverseProject(
                new ProjCoordinate(
                    (point.x - falseEasting) * unitX, (point.y - falseNorthing) * unitY),
                new ProjCoordinate());
        return new ProjCoordinate(place.x + meridian, place.y);
      } catch (Proj4jException offTheMap) {
        return new ProjCoordinate(Double.NaN, Double.NaN);
      }
    };
  }

  private String parameters(String projection) {
    double[] parallels = mapping.numbers("standard_parallel");
    String text =
        " +lon_0="
            + required(
                "longitude_of_central_meridian",
                "straight_vertical_longitude_from_pole",
                "longitude_of_projection_origin")
            + " +lat_0="
            + (projection.matches("cea|merc|sinu") ? 0 : required("latitude_of_projection_origin"));
    if (projection.matches("aea|lcc")) {
      text +=
          " +lat_1=" + required("standard_parallel") + " +lat_2=" + parallels[parallels.length - 1];
    } else if (parallels.length > 0) {
      return text + " +lat_ts=" + parallels[0];
    }
    return text
        + " +k_0="
        + first("scale_factor_at_central_meridian", "scale_factor_at_projection_origin")
            .orElse(1.0);
  }

  /** WGS 84, unless the file says otherwise. */
  private String ellipsoid() {
    Optional<Double> major = first("semi_major_axis", "earth_radius");
    if (major.isEmpty()) {
      return " +ellps=WGS84";
    } else if (!(major.get() > 6e6 && major.get() < 7e6)) {
      throw mapping.source.error(
          "%s gives the Earth a radius of %s m.".formatted(mapping.name, major.get()));
    }
    double inverseFlattening = mapping.number("inverse_flattening", 0);
    return " +a="
        + major.get()
        + " +b="
        + (inverseFlattening > 0
            ? major.get() * (1 - 1 / inverseFlattening)
            : mapping.number("semi_minor_axis", major.get()));
  }

  private static double metres(Variable axis) {
    String units = axis.text("units").toLowerCase(Locale.ROOT);
    if (units.matches("m|met(er|re)s?")) {
      return 1;
    } else if (units.matches("km|kilomet(er|re)s?")) {
      return 1000;
    } else if (units.matches("us_survey_f(oo|ee)t")) {
      return 1200 / 3937.0;
    } else if (units.matches("ft|f(oo|ee)t")) {
      return 0.3048;
    }
    throw axis.source.error(
        "%s has the units \"%s\", and a projection takes m, km or feet. Use measurements(Euclidean.of(2)) for x and y as they are."
            .formatted(axis.name, units));
  }

  private Optional<Double> first(String... attributes) {
    return Stream.of(attributes)
        .flatMap(name -> Arrays.stream(mapping.numbers(name)).boxed())
        .findFirst();
  }

  private double required(String... attributes) {
    return first(attributes)
        .orElseThrow(
            () ->
                mapping.source.error(
                    "the grid mapping %s lacks the attribute %s."
                        .formatted(mapping.name, attributes[0])));
  }
}
