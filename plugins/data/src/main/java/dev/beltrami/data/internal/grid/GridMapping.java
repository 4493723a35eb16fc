package dev.beltrami.data.internal.grid;

import dev.beltrami.data.internal.grid.Unprojections.Inverse;
import dev.beltrami.data.internal.grid.Unprojections.LatLonPair;
import dev.beltrami.data.internal.netcdf.NetCdf;
import dev.beltrami.data.internal.netcdf.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** A rotated pole or a map projection, by the attributes of CF's appendix F. */
record GridMapping(Variable mapping) {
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
    Inverse inverse = isRotated() ? rotation() : projection(axes);
    double meridian =
        mapping.number("longitude_of_prime_meridian", 0)
            + (isRotated()
                ? required("grid_north_pole_longitude")
                : required(
                    "longitude_of_central_meridian",
                    "straight_vertical_longitude_from_pole",
                    "longitude_of_projection_origin"));
    List<String> dimensions =
        plane.stream().flatMap(column -> column.dimensions().stream()).distinct().toList();
    IntFunction<LatLonPair> place =
        cell -> inverse.at(plane.get(0).at(cell), plane.get(1).at(cell));
    return List.of(
        new CellColumn(
            "latitude", dimensions, cell -> Math.toDegrees(place.apply(cell).latitude())),
        new CellColumn(
            "longitude",
            dimensions,
            cell ->
                Math.IEEEremainder(meridian + Math.toDegrees(place.apply(cell).longitude()), 360)));
  }

  /**
   * Tilts the grid's pole down from the true one. Longitudes count from that of the grid's pole.
   */
  private Inverse rotation() {
    double pole = Math.toRadians(required("grid_north_pole_latitude"));
    double turn = mapping.number("north_pole_grid_longitude", 0);
    double sine = Math.sin(pole);
    double cosine = Math.cos(pole);
    return (east, north) -> {
      double longitude = Math.toRadians(east - turn);
      double latitude = Math.toRadians(north);
      double x = Math.cos(latitude) * Math.cos(longitude);
      double y = Math.cos(latitude) * Math.sin(longitude);
      double z = Math.sin(latitude);
      double outward = cosine * z - sine * x;
      return new LatLonPair(
          Math.atan2(cosine * x + sine * z, Math.hypot(outward, y)), Math.atan2(-y, outward));
    };
  }

  /** From x and y in the file's units. The Earth is WGS 84 unless the file gives its size. */
  private Inverse projection(List<Variable> axes) {
    Optional<Double> given = first("semi_major_axis", "earth_radius");
    double major = given.orElse(6378137.0);
    double inverseFlattening =
        mapping.number("inverse_flattening", given.isEmpty() ? 298.257223563 : 0);
    double flattening =
        inverseFlattening > 0
            ? 1 / inverseFlattening
            : 1 - mapping.number("semi_minor_axis", major) / major;
    if (!(major > 6e6 && major < 7e6 && flattening >= 0 && flattening < 0.01)) {
      throw mapping.source.error(
          "%s gives the Earth a radius of %s m and a flattening of %s, which are not plausible. Correct these attributes in the file."
              .formatted(mapping.name, major, flattening));
    }
    Inverse inverse = inverse(new Unprojections(flattening), major);
    double[] units =
        axes.stream()
            .mapToDouble(
                axis ->
                    !name().equals("geostationary")
                        ? metres(axis) / major
                        : HorizontalCoordinates.isInRadians(axis)
                            ? 1
                            : metres(axis) / required("perspective_point_height"))
            .toArray();
    double east = mapping.number("false_easting", 0);
    double north = mapping.number("false_northing", 0);
    return (x, y) -> inverse.at((x - east) * units[0], (y - north) * units[1]);
  }

  private Inverse inverse(Unprojections earth, double major) {
    double[] parallels =
        Arrays.stream(mapping.numbers("standard_parallel")).map(Math::toRadians).toArray();
    double scale =
        first("scale_factor_at_central_meridian", "scale_factor_at_projection_origin").orElse(1.0);
    double atEquator = parallels.length > 0 ? earth.m(parallels[0]) : scale;
    return switch (name()) {
      case "albers_conical_equal_area" ->
          earth.equalAreaConic(
              origin(),
              Math.toRadians(required("standard_parallel")),
              parallels[parallels.length - 1]);
      case "lambert_conformal_conic" -> {
        Inverse cone =
            earth.conformalConic(
                origin(),
                Math.toRadians(required("standard_parallel")),
                parallels[parallels.length - 1]);
        yield (x, y) -> cone.at(x / scale, y / scale);
      }
      case "lambert_azimuthal_equal_area" -> earth.azimuthalEqualArea(origin());
      case "lambert_cylindrical_equal_area" -> earth.cylindricalEqualArea(atEquator);
      case "mercator" -> earth.mercator(atEquator);
      case "polar_stereographic" ->
          earth.stereographic(
              origin(), parallels.length > 0 ? earth.polarScale(parallels[0]) : scale);
      case "stereographic" -> earth.stereographic(origin(), scale);
      case "sinusoidal" -> earth.sinusoidal();
      case "transverse_mercator" -> earth.transverseMercator(origin(), scale);
      case "geostationary" ->
          earth.geostationary(
              required("perspective_point_height") / major,
              mapping.text("sweep_angle_axis").equalsIgnoreCase("x")
                  || mapping.text("fixed_angle_axis").equalsIgnoreCase("y"));
      default ->
          throw mapping.source.error(
              "the projection \"%s\" is not known. Use measurements(Euclidean.of(2)) for its x and y, or add latitudes and longitudes with \"gdal_translate -of netCDF -co WRITE_LONLAT=YES NETCDF:in.nc:VARIABLE out.nc\"."
                  .formatted(name()));
    };
  }

  private double origin() {
    return Math.toRadians(required("latitude_of_projection_origin"));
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
