package dev.beltrami.data.internal.grid;

import static java.lang.Math.asin;
import static java.lang.Math.atan;
import static java.lang.Math.atan2;
import static java.lang.Math.cos;
import static java.lang.Math.cosh;
import static java.lang.Math.exp;
import static java.lang.Math.hypot;
import static java.lang.Math.log;
import static java.lang.Math.pow;
import static java.lang.Math.signum;
import static java.lang.Math.sin;
import static java.lang.Math.sinh;
import static java.lang.Math.sqrt;
import static java.lang.Math.tan;

/**
 * The inverses of map projections of an ellipsoid, in the notation of Snyder's "Map Projections: A
 * Working Manual". Angles are radians, longitudes count from the central meridian, and the unit of
 * length is the semi-major axis.
 */
final class Unprojections {
  /** NaN off the map. */
  record LatLonPair(double latitude, double longitude) {}

  @FunctionalInterface
  interface Inverse {
    LatLonPair at(double x, double y);
  }

  private final double flattening;
  private final double e;

  Unprojections(double flattening) {
    this.flattening = flattening;
    e = sqrt(flattening * (2 - flattening));
  }

  /** The radius of a parallel. */
  double m(double latitude) {
    return cos(latitude) / sqrt(1 - pow(e * sin(latitude), 2));
  }

  private static double atanh(double x) {
    return (Math.log1p(x) - Math.log1p(-x)) / 2;
  }

  /** The isometric latitude ψ, in which conformal maps are written. */
  private double isometric(double latitude) {
    return atanh(sin(latitude)) - e * atanh(e * sin(latitude));
  }

  /** Each step gains a factor of e². */
  private double fromIsometric(double psi) {
    double sine = Math.tanh(psi);
    double spherical = psi;
    for (int step = 0; step < 6 && e > 0; step++) {
      spherical = psi + e * atanh(e * sine);
      sine = Math.tanh(spherical);
    }
    return atan(sinh(spherical));
  }

  /** The area from the equator to the latitude with this sine, over π. */
  private double q(double sine) {
    return e == 0 ? 2 * sine : (1 - e * e) * (sine / (1 - pow(e * sine, 2)) + atanh(e * sine) / e);
  }

  /** By Newton's method. */
  private double fromArea(double area) {
    double sine = area / q(1);
    if (Math.abs(sine) > 1 + 1e-12) {
      return Double.NaN;
    }
    for (int step = 0; step < 3; step++) {
      sine += (area - q(sine)) * pow(1 - pow(e * sine, 2), 2) / (2 * (1 - e * e));
    }
    return asin(clamped(sine));
  }

  private static double clamped(double sine) {
    return Math.max(-1, Math.min(1, sine));
  }

  /** The place on a sphere at an angular distance from a latitude, in the direction of (x, y). */
  private static LatLonPair away(double origin, double distance, double x, double y) {
    double azimuth = atan2(x, y);
    double north = sin(distance) * cos(azimuth);
    double east = sin(distance) * sin(azimuth);
    double outward = cos(origin) * cos(distance) - sin(origin) * north;
    return new LatLonPair(
        atan2(sin(origin) * cos(distance) + cos(origin) * north, hypot(outward, east)),
        atan2(east, outward));
  }

  Inverse mercator(double scale) {
    return (x, y) -> new LatLonPair(fromIsometric(y / scale), x / scale);
  }

  Inverse cylindricalEqualArea(double scale) {
    return (x, y) -> new LatLonPair(fromArea(2 * y * scale), x / scale);
  }

  Inverse conformalConic(double origin, double first, double second) {
    double psi = isometric(first);
    double n = first == second ? sin(first) : log(m(first) / m(second)) / (isometric(second) - psi);
    double radius = m(first) / Math.abs(n);
    double apex = radius * exp(n * (psi - isometric(origin)));
    return (x, y) -> {
      double down = apex - signum(n) * y;
      return new LatLonPair(
          fromIsometric(psi - log(hypot(x, down) / radius) / n), atan2(x, down) / Math.abs(n));
    };
  }

  Inverse equalAreaConic(double origin, double first, double second) {
    double n =
        first == second
            ? sin(first)
            : (pow(m(first), 2) - pow(m(second), 2)) / (q(sin(second)) - q(sin(first)));
    double c = pow(m(first), 2) + n * q(sin(first));
    double apex = sqrt(c - n * q(sin(origin))) / Math.abs(n);
    return (x, y) -> {
      double down = apex - signum(n) * y;
      return new LatLonPair(
          fromArea((c - n * n * (x * x + down * down)) / n), atan2(x, down) / Math.abs(n));
    };
  }

  /** The scale at the pole of a stereographic map whose scale is true at a latitude. */
  double polarScale(double parallel) {
    return isPole(parallel)
        ? 1
        : m(parallel) * exp(isometric(Math.abs(parallel))) / polarDiameter();
  }

  private double polarDiameter() {
    return 2 / sqrt(pow(1 + e, 1 + e) * pow(1 - e, 1 - e));
  }

  private static boolean isPole(double latitude) {
    return Math.abs(sin(latitude)) == 1;
  }

  Inverse stereographic(double origin, double scale) {
    double conformal = atan(sinh(isometric(origin)));
    double diameter = scale * (isPole(origin) ? polarDiameter() : 2 * m(origin) / cos(conformal));
    return (x, y) -> {
      LatLonPair place = away(conformal, 2 * atan(hypot(x, y) / diameter), x, y);
      return new LatLonPair(fromIsometric(atanh(sin(place.latitude))), place.longitude);
    };
  }

  Inverse azimuthalEqualArea(double origin) {
    double radius = sqrt(q(1) / 2);
    double authalic = asin(q(sin(origin)) / q(1));
    double d = isPole(origin) ? 1 : m(origin) / (radius * cos(authalic));
    return (x, y) -> {
      LatLonPair place = away(authalic, 2 * asin(hypot(x / d, y * d) / (2 * radius)), x / d, y * d);
      return new LatLonPair(fromArea(q(1) * sin(place.latitude)), place.longitude);
    };
  }

  /** By Krüger's series to the third power of n, the third flattening. */
  Inverse transverseMercator(double origin, double scale) {
    double n = flattening / (2 - flattening);
    double radius = scale * (1 + n * n / 4) / (1 + n);
    double[] forward = {
      n * (1 / 2.0 + n * (-2 / 3.0 + n * 5 / 16)),
      n * n * (13 / 48.0 - n * 3 / 5),
      n * n * n * 61 / 240
    };
    double[] back = {
      n * (1 / 2.0 + n * (-2 / 3.0 + n * 37 / 96)),
      n * n * (1 / 48.0 + n / 15),
      n * n * n * 17 / 480
    };
    double conformal = atan(sinh(isometric(origin)));
    double start =
        conformal
            + forward[0] * sin(2 * conformal)
            + forward[1] * sin(4 * conformal)
            + forward[2] * sin(6 * conformal);
    return (x, y) -> {
      double xi = start + y / radius;
      double eta = x / radius;
      double north = xi;
      double east = eta;
      for (int j = 1; j <= back.length; j++) {
        north -= back[j - 1] * sin(2 * j * xi) * cosh(2 * j * eta);
        east -= back[j - 1] * cos(2 * j * xi) * sinh(2 * j * eta);
      }
      return new LatLonPair(
          fromIsometric(atanh(sin(north) / cosh(east))), atan2(sinh(east), cos(north)));
    };
  }

  Inverse sinusoidal() {
    Inverse meridian = transverseMercator(0, 1);
    return (x, y) -> {
      double latitude = meridian.at(0, y).latitude;
      double longitude = x / m(latitude);
      return new LatLonPair(latitude, Math.abs(longitude) > Math.PI ? Double.NaN : longitude);
    };
  }

  /**
   * Where the line of sight of a satellite at a height meets the ellipsoid. Here x and y are
   * angles.
   */
  Inverse geostationary(double height, boolean sweepsX) {
    double far = 1 + height;
    return (x, y) -> {
      double east = sweepsX ? tan(x) / cos(y) : tan(x);
      double north = sweepsX ? tan(y) : tan(y) / cos(x);
      double square = 1 + east * east + north * north / (1 - e * e);
      double depth = (far - sqrt(far * far - square * (far * far - 1))) / square;
      return new LatLonPair(
          atan2(depth * north, (1 - e * e) * hypot(far - depth, depth * east)),
          atan2(depth * east, far - depth));
    };
  }
}
