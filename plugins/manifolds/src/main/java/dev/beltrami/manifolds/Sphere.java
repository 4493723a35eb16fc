package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.ClosedCurve;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.DistancePowers;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Flattenable;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.OrientedSurface;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.drawing.ParametricSurface;
import dev.beltrami.manifolds.internal.sphere.RoundSphere;
import dev.beltrami.manifolds.internal.sphere.SphereHeat;
import dev.beltrami.manifolds.internal.sphere.SphereSpectrum;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The sphere Sᵈ of any radius. A point is its d + 1 Cartesian coordinates, and on S² {@code latLon}
 * makes points from degrees. Distances are along great circles. They and length scales are in the
 * unit of the radius.
 *
 * <p>On S², gradients and vectors have the components east and north. At a pole, these directions
 * are their limits along the given longitude. In higher dimensions the frame is built recursively:
 * first the frame of Sᵈ⁻¹ at the direction of the first d coordinates, and then north.
 */
public final class Sphere
    implements Manifold,
        DiscreteSpectrum,
        TangentFrames,
        Embedded,
        Geographic,
        DistancePowers,
        Savable {
  /** How far, relative to the radius, a point may be from the sphere: single precision passes. */
  private static final double TOLERANCE = 1e-6;

  private final int dimension;
  private final double radius;

  private Sphere(int dimension, double radius) {
    this.dimension = FlatSpace.requireDimension(dimension);
    this.radius = Numbers.requirePositive(radius, "A radius");
  }

  /**
   * The sphere of radius 1.
   *
   * @param dimension that of the surface itself: 2 for a globe
   * @return the sphere
   * @throws BeltramiException if the dimension is below 1
   */
  public static Sphere of(int dimension) {
    return new Sphere(dimension, 1);
  }

  /**
   * Sets the radius, and with it the unit of distances and length scales.
   *
   * @param value the radius, in any unit of length, such as 6371 for the Earth in kilometres. The
   *     default is 1
   * @return a copy with that radius
   * @throws BeltramiException if it is not positive and finite
   */
  public Sphere radius(double value) {
    return new Sphere(dimension, value);
  }

  /** The radius, in the unit of distances. */
  public double radius() {
    return radius;
  }

  RoundSphere geometry() {
    return new RoundSphere(this, dimension, radius);
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public double volume() {
    return Math.exp(geometry().logVolume());
  }

  /**
   * Makes points from Cartesian coordinates. A point within 1e-6 radii of the sphere is scaled onto
   * it.
   *
   * @param rows d + 1 coordinates for each point, in the unit of the radius
   * @return the points
   * @throws BeltramiException if a point is further from the sphere, or is not d + 1 finite numbers
   */
  @Override
  public Points points(double[][] rows) {
    double[] flat = Points.of(this, dimension + 1, rows).flat();
    for (int point = 0; point < rows.length; point++) {
      double norm = Math.sqrt(Matrices.dot(rows[point], rows[point]));
      if (!(Math.abs(norm - radius) <= TOLERANCE * radius)) {
        throw new BeltramiException(
            "Point "
                + point
                + ", "
                + Arrays.toString(rows[point])
                + ", is not on "
                + this
                + ": its distance from the centre is "
                + norm
                + ", and not the radius. Scale the coordinates"
                + (dimension == 2 ? ", or use latLon for degrees." : "."));
      }
    }
    return scaledOnto(flat);
  }

  private Points scaledOnto(double[] flat) {
    for (int start = 0; start < flat.length; start += dimension + 1) {
      double square = 0;
      for (int index = start; index <= start + dimension; index++) {
        square += flat[index] * flat[index];
      }
      // Points that are already there to rounding stay bit for bit, so that they equal themselves.
      double factor =
          Math.abs(Math.sqrt(square) / radius - 1) < 1e-15 ? 1 : radius / Math.sqrt(square);
      for (int index = start; index <= start + dimension; index++) {
        flat[index] *= factor;
      }
    }
    return Points.of(this, dimension + 1, flat);
  }

  /**
   * Makes points of S² from geographic coordinates.
   *
   * @param latitudes in degrees north, from −90 to 90
   * @param longitudes in degrees east, in any range
   * @return the points
   * @throws BeltramiException if the arrays differ in length, a number is out of range or not
   *     finite, or this sphere's dimension is not 2
   */
  @Override
  public Points latLon(double[] latitudes, double[] longitudes) {
    requireSurface();
    if (latitudes.length != longitudes.length) {
      throw new BeltramiException(
          "There are " + latitudes.length + " latitudes but " + longitudes.length + " longitudes.");
    }
    double[] flat = new double[3 * latitudes.length];
    for (int point = 0; point < latitudes.length; point++) {
      if (!Double.isFinite(latitudes[point] + longitudes[point])) {
        throw new BeltramiException(
            "Point "
                + point
                + " has latitude "
                + latitudes[point]
                + " and longitude "
                + longitudes[point]
                + ", but both must be finite.");
      }
      if (Math.abs(latitudes[point]) > 90) {
        throw new BeltramiException(
            "Point "
                + point
                + " has latitude "
                + latitudes[point]
                + ", outside −90 to 90. Are latitude and longitude swapped?");
      }
      // cos 90° rounds to 6e-17 and not to zero, so a pole keeps its longitude, and with it its
      // frame.
      double latitude = Math.toRadians(latitudes[point]);
      double longitude =
          Math.toRadians(longitudes[point] - 360 * Math.floor((longitudes[point] + 180) / 360));
      flat[3 * point] = radius * Math.cos(latitude) * Math.cos(longitude);
      flat[3 * point + 1] = radius * Math.cos(latitude) * Math.sin(longitude);
      flat[3 * point + 2] = radius * Math.sin(latitude);
    }
    return Points.of(this, 3, flat);
  }

  /** The latitudes of points of S², in degrees. */
  @Override
  public double[] latitudes(Points points) {
    requireSurface();
    return Arrays.stream(points.requireOn(this).rows())
        .mapToDouble(row -> Math.toDegrees(Math.atan2(row[2], Math.hypot(row[0], row[1]))))
        .toArray();
  }

  /** The longitudes of points of S², in degrees from −180 to 180. */
  @Override
  public double[] longitudes(Points points) {
    requireSurface();
    return Arrays.stream(points.requireOn(this).rows())
        .mapToDouble(row -> Math.toDegrees(Math.atan2(row[1], row[0])))
        .toArray();
  }

  /**
   * Points that are spread evenly over S², along a Fibonacci spiral.
   *
   * @param count how many
   * @return the points
   * @throws BeltramiException if the count is negative, or this sphere's dimension is not 2
   */
  public Points evenPoints(int count) {
    double[] latitudes =
        IntStream.range(0, Seeds.requireCount(count, "points"))
            .mapToDouble(point -> Math.toDegrees(Math.asin(1 - (2.0 * point + 1) / count)))
            .toArray();
    return latLon(
        latitudes,
        IntStream.range(0, count).mapToDouble(point -> point * 180 * (3 - Math.sqrt(5))).toArray());
  }

  private void requireSurface() {
    if (dimension != 2) {
      throw new BeltramiException("Latitude and longitude need Sphere.of(2), not " + this + ".");
    }
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    return geometry().distances(x, z);
  }

  @Override
  public Points randomPoints(int count, long seed) {
    return scaledOnto(
        Seeds.normal(Seeds.requireCount(count, "points"), dimension + 1, Seeds.generator(seed))
            .data);
  }

  /** The north pole. */
  @Override
  public Points basePoint() {
    double[] pole = new double[dimension() + 1];
    pole[dimension()] = radius;
    return Points.of(this, pole.length, pole);
  }

  @Override
  public DMatrixRMaj embed(Points points) {
    return DMatrixRMaj.wrap(points.size(), dimension + 1, points.requireOn(this).flat());
  }

  @Override
  public DMatrixRMaj meanCurvature(Points points) {
    DMatrixRMaj curvature = embed(points);
    CommonOps_DDRM.scale(-dimension / (radius * radius), curvature);
    return curvature;
  }

  @Override
  public DMatrixRMaj frames(Points points) {
    return geometry().frames(points);
  }

  /** Along great circles. */
  @Override
  public Points move(Points points, double[] steps) {
    TangentFrames.requireSteps(points.requireOn(this), steps);
    DMatrixRMaj frames = frames(points);
    double[] flat = points.flat();
    for (int point = 0; point < points.size(); point++) {
      double[] step = Arrays.copyOfRange(steps, point * dimension, (point + 1) * dimension);
      double angle = Math.sqrt(Matrices.dot(step, step)) / radius;
      for (int axis = 0; angle > 0 && axis <= dimension; axis++) {
        double tangent = 0;
        for (int component = 0; component < dimension; component++) {
          tangent += step[component] * frames.get(point * dimension + component, axis);
        }
        int index = point * (dimension + 1) + axis;
        flat[index] = flat[index] * Math.cos(angle) + tangent * Math.sin(angle) / angle;
      }
    }
    return scaledOnto(flat);
  }

  /**
   * The real spherical harmonics of degrees 0 to {@code levels − 1}. On S² each degree has order 0
   * and then the cosine and the sine of each order, without the Condon–Shortley sign.
   */
  @Override
  public Spectrum spectrum(int levels) {
    return SphereSpectrum.of(geometry(), levels);
  }

  @Override
  public double largestPower() {
    return 1;
  }

  @Override
  public <T> Optional<T> capability(Class<T> type) {
    if (type == HeatKernel.class) {
      return Optional.of(type.cast(new SphereHeat(geometry())));
    } else if (type == Drawable.class && dimension == 2) {
      return Optional.of(type.cast(drawing()));
    } else if (type == OrientedSurface.class && dimension == 2) {
      return Optional.of(type.cast(new OrientedSurface() {}));
    } else if (type == Flattenable.class && dimension == 2) {
      Flattenable maps = region -> Stereographic.around(this, region);
      return Optional.of(type.cast(maps));
    } else if (type == ClosedCurve.class && dimension == 1) {
      return Optional.of(type.cast(new ClosedCurve() {}));
    }
    return type == Geographic.class && dimension != 2
        ? Optional.empty()
        : Manifold.super.capability(type);
  }

  private Drawable drawing() {
    return new ParametricSurface(
        this,
        Numbers.linspace(-Math.PI, Math.PI, 241),
        Numbers.linspace(-Math.PI / 2, Math.PI / 2, 121),
        (longitude, latitude) ->
            ParametricSurface.around(
                longitude, radius * Math.cos(latitude), radius * Math.sin(latitude)),
        point -> point);
  }

  @Override
  public Optional<String> whyNot(Class<?> type) {
    return type == OrientedSurface.class || type == Geographic.class || type == Flattenable.class
        ? Optional.of("Among spheres, only S² has it.")
        : Optional.empty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Sphere sphere
        && dimension == sphere.dimension
        && radius == sphere.radius;
  }

  @Override
  public int hashCode() {
    return Objects.hash(dimension, radius);
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("sphere").with("dimension", dimension).with("radius", radius);
  }

  @Override
  public String toString() {
    return "Sphere(" + dimension + (radius == 1 ? "" : ", radius " + Numbers.brief(radius)) + ")";
  }
}
