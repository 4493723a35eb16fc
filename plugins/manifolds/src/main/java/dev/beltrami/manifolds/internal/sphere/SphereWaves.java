package dev.beltrami.manifolds.internal.sphere;

import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Waves;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.numerics.Legendre;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * Random eigenfunctions of a sphere that cost the same at any degree. For orthonormal a and b, the
 * real part of (a·x + i b·x)^ℓ is a harmonic of degree ℓ, a beam along a great circle. Averaged
 * over rotations, any harmonic's covariance is the addition theorem's.
 *
 * <p>Beams narrow as the degree grows, and few of them show as streaks. So S² takes zonal harmonics
 * about random poles, which reach everywhere. The shortest times take plane waves of the
 * surrounding space, whose covariance exp(−chord² / 4t) is the heat kernel to within t.
 */
final class SphereWaves implements Features {
  private static final double PLANE_WAVE_TIME = 1e-6;

  /** A wave is evaluated at so many points in a row, so that its branches are predicted. */
  private static final int POINTS_PER_WAVE = 64;

  private final RoundSphere sphere;
  private final List<Wave> waves;

  private SphereWaves(RoundSphere sphere, List<Wave> waves) {
    this.sphere = sphere;
    this.waves = waves;
  }

  /**
   * A function of u = a·x and v = b·x: a harmonic if its degree is positive, else cos(u + phase).
   */
  private static final class Wave {
    final int degree;
    final double amplitude;
    final double phase;
    final double[] a;
    final double[] b;
    final @Nullable Legendre zonal;

    Wave(int degree, double amplitude, double phase, double[] a, double[] b) {
      this.degree = degree;
      this.amplitude = amplitude;
      this.phase = phase;
      this.a = a;
      this.b = b;
      zonal = degree > 0 && a.length == 3 ? new Legendre(degree) : null;
    }

    /** Sets the value and, if asked, its derivatives in u and in v. */
    void evaluate(double[] x, boolean derivatives, double[] jet) {
      double u = Matrices.dot(a, x);
      if (degree <= 0) {
        jet[0] = amplitude * Math.cos(u + phase);
        jet[1] = derivatives ? -amplitude * Math.sin(u + phase) : 0;
        jet[2] = 0;
        return;
      }
      if (zonal != null) {
        zonal.evaluate(u, jet);
        jet[0] *= amplitude;
        jet[1] *= amplitude;
        jet[2] = 0;
        return;
      }
      double v = Matrices.dot(b, x);
      double real = 1;
      double imaginary = 0;
      // (u + iv)^(ℓ − 1) by squaring, from the highest bit. Far from the beam it is left at zero.
      for (int bit = Integer.highestOneBit(degree - 1); bit > 0; bit >>= 1) {
        double squared = (real - imaginary) * (real + imaginary);
        imaginary *= 2 * real;
        real = squared;
        if (((degree - 1) & bit) != 0) {
          double turned = real * u - imaginary * v;
          imaginary = real * v + imaginary * u;
          real = turned;
        }
        if (Math.abs(real) + Math.abs(imaginary) < 1e-30) {
          Arrays.fill(jet, 0);
          return;
        }
      }
      jet[0] = amplitude * (real * u - imaginary * v);
      jet[1] = amplitude * degree * real;
      jet[2] = -amplitude * degree * imaginary;
    }
  }

  /** Times are on the unit sphere. */
  static Waves draw(RoundSphere sphere, double[] times, RandomGenerator random) {
    int width = sphere.dimension() + 1;
    Map<Double, double[]> odds = new HashMap<>();
    List<Wave> waves = new ArrayList<>();
    double[] eigenvalues = new double[times.length];
    for (int index = 0; index < times.length; index++) {
      double time = times[index];
      double[] a = Seeds.normal(width, 1, random).data;
      if (time < PLANE_WAVE_TIME) {
        double[] frequency = scaled(a, 1 / Math.sqrt(2 * time));
        // Without a phase the wave is even, and has the same value at antipodes.
        double phase = sphere.projective() ? 0 : random.nextDouble(2 * Math.PI);
        waves.add(new Wave(-1, Math.sqrt(2), phase, frequency, new double[width]));
        eigenvalues[index] = Matrices.dot(frequency, frequency) * (width - 1) / width;
      } else {
        int degree =
            Seeds.pick(
                odds.computeIfAbsent(time, key -> Seeds.cumulative(sphere.traceTerms(key))),
                random.nextDouble());
        waves.add(
            degree == 0
                ? new Wave(0, 1, 0, new double[width], new double[width])
                : width == 3
                    ? new Wave(
                        degree,
                        Math.sqrt(2 * degree + 1),
                        0,
                        scaled(a, 1 / Math.sqrt(Matrices.dot(a, a))),
                        new double[width])
                    : beam(degree, a, Seeds.normal(width, 1, random).data));
        eigenvalues[index] = sphere.unitEigenvalue(degree);
      }
    }
    return new Waves(
        new SphereWaves(sphere, waves),
        scaled(eigenvalues, 1 / (sphere.radius() * sphere.radius())));
  }

  /** The mean of (u² + v²)^ℓ over the sphere is ℓ! Γ(h) / Γ(ℓ + h), where h = (d + 1)/2. */
  private static Wave beam(int degree, double[] one, double[] other) {
    double[] a = scaled(one, 1 / Math.sqrt(Matrices.dot(one, one)));
    double overlap = Matrices.dot(a, other);
    double[] across =
        IntStream.range(0, a.length).mapToDouble(axis -> other[axis] - overlap * a[axis]).toArray();
    double half = a.length / 2.0;
    double logMean =
        Gamma.logGamma(degree + 1) + Gamma.logGamma(half) - Gamma.logGamma(degree + half);
    return new Wave(
        degree,
        Math.sqrt(2 * Math.exp(-logMean)),
        0,
        a,
        scaled(across, 1 / Math.sqrt(Matrices.dot(across, across))));
  }

  private static double[] scaled(double[] values, double factor) {
    return Arrays.stream(values).map(value -> value * factor).toArray();
  }

  @Override
  public int size() {
    return waves.size();
  }

  @Override
  public DMatrixRMaj at(Probe probe) {
    int width = sphere.dimension() + 1;
    double[] directions = sphere.directions(probe.points());
    double[] frames = probe.isGradient() ? sphere.frames(probe.points()).data : new double[0];
    int perPoint = probe.isGradient() ? probe.width() : 0;
    DMatrixRMaj values = Matrices.zeros(probe.rows(), size());
    Work.forRanges(
        probe.points().size(),
        Math.max(POINTS_PER_WAVE, (1 << 14) / Math.max(1, size())),
        (from, to) -> {
          double[][] points = rows(directions, from, to, width);
          double[][] tangents = rows(frames, from * perPoint, to * perPoint, width);
          double[] jet = new double[3];
          for (int column = 0; column < size(); column++) {
            Wave wave = waves.get(column);
            for (int point = 0; point < points.length; point++) {
              wave.evaluate(points[point], perPoint > 0, jet);
              if (perPoint == 0) {
                values.unsafe_set(from + point, column, jet[0]);
              }
              for (int row = point * perPoint; row < (point + 1) * perPoint; row++) {
                double change =
                    jet[1] * Matrices.dot(wave.a, tangents[row])
                        + jet[2] * Matrices.dot(wave.b, tangents[row]);
                values.unsafe_set(from * perPoint + row, column, change / sphere.radius());
              }
            }
          }
        });
    return values;
  }

  private static double[][] rows(double[] flat, int from, int to, int width) {
    double[][] rows = new double[to - from][];
    Arrays.setAll(
        rows, row -> Arrays.copyOfRange(flat, (from + row) * width, (from + row + 1) * width));
    return rows;
  }
}
