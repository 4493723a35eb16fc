package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.special.Gamma;

/**
 * Orthonormal real spherical harmonics in any dimension, with gradients. A harmonic of degree ℓ on
 * Sᵏ is one of degree m ≤ ℓ on Sᵏ⁻¹, times cosᵐφ, times an orthonormal Gegenbauer polynomial of
 * degree ℓ − m in sin φ. The three-term recurrence runs on the normalised product, so nothing
 * overflows, and gradients never divide by cos φ.
 */
final class Harmonics implements Features {
  /** Beyond this, cosᵐφ underflows where the harmonic is not small. */
  private static final int MOST_LEVELS = 1800;

  private static final double MOST_FUNCTIONS = 1e8;

  private final Sphere sphere;
  private final int levels;

  /** For each sphere k, where each degree begins, and last the number of harmonics. */
  private final int[][] starts;

  /** For each sphere k ≥ 2 and each m: p₀, then the aⱼ of x pⱼ₋₁ = aⱼ pⱼ + aⱼ₋₁ pⱼ₋₂. */
  private final double[][][] recurrences;

  Harmonics(Sphere sphere, int levels) {
    int dimension = sphere.dimension();
    // The harmonics below a degree are as many as those of the degree before, one dimension up.
    if ((levels > MOST_LEVELS && dimension > 1)
        || count(dimension + 1, levels - 1) > MOST_FUNCTIONS) {
      throw new BeltramiException(
          levels
              + " levels of "
              + sphere
              + " are too many to list: the limits are "
              + MOST_LEVELS
              + " levels and 100 million functions. Kernels need no such list.");
    }
    this.sphere = sphere;
    this.levels = levels;
    starts = new int[dimension + 1][levels + 1];
    recurrences = new double[dimension + 1][levels][];
    for (int level = 1; level <= dimension; level++) {
      for (int degree = 0; degree < levels; degree++) {
        starts[level][degree + 1] = starts[level][degree] + (int) count(level, degree);
        if (level > 1) {
          recurrences[level][degree] = recurrence(degree + (level - 1) / 2.0, levels - degree);
        }
      }
    }
  }

  /** The number of harmonics of a degree: (2ℓ + d − 1) / ℓ × C(ℓ + d − 2, d − 1). */
  static double count(int dimension, int degree) {
    if (degree == 0) {
      return 1;
    }
    double binomial = 1;
    for (int factor = 1; factor < dimension; factor++) {
      binomial = binomial * (degree - 1 + factor) / factor;
    }
    return Math.rint(binomial * (2.0 * degree + dimension - 1) / degree);
  }

  /** For the weight (1 − x²)^(α − ½). */
  private static double[] recurrence(double alpha, int count) {
    double[] terms = new double[count];
    terms[0] =
        Math.exp((Gamma.logGamma(alpha + 1) - Gamma.logGamma(alpha + 0.5)) / 2)
            / Math.pow(Math.PI, 0.25);
    for (int degree = 1; degree < count; degree++) {
      terms[degree] =
          Math.sqrt(degree * (degree + 2 * alpha - 1) / ((degree + alpha) * (degree + alpha - 1)))
              / 2;
    }
    return terms;
  }

  @Override
  public int size() {
    return starts[sphere.dimension()][levels];
  }

  @Override
  public DMatrixRMaj at(Probe probe) {
    int dimension = sphere.dimension();
    double[] directions = sphere.directions(probe.points());
    DMatrixRMaj values = Matrices.zeros(probe.rows(), size());
    int first = probe.isGradient() ? 1 : 0;
    Work.forRanges(
        probe.points().size(),
        (1 << 16) / size(),
        (from, to) -> {
          // For each sphere: the values, and then each component of the gradient if that is wanted.
          double[][][] jets = new double[dimension + 1][][];
          Arrays.setAll(jets, level -> new double[1 + first * level][starts[level][levels]]);
          for (int point = from; point < to; point++) {
            Angles angles = new Angles(directions, point, dimension);
            circle(angles, jets[1]);
            for (int level = 2; level <= dimension; level++) {
              raise(level, angles, jets[level - 1], jets[level]);
            }
            for (int row = 0; row < probe.width(); row++) {
              System.arraycopy(
                  jets[dimension][first + row],
                  0,
                  values.data,
                  (point * probe.width() + row) * size(),
                  size());
            }
          }
        });
    return values;
  }

  /** The radius enters here, once, since everything above is linear in these. */
  private void circle(Angles angles, double[][] jet) {
    double scale = Math.pow(sphere.radius(), -sphere.dimension() / 2.0) / Math.sqrt(Math.PI);
    jet[0][0] = scale / Math.sqrt(2);
    double cosine = scale;
    double sine = 0;
    for (int degree = 1; degree < levels; degree++) {
      double turned = cosine * angles.cosine(1) - sine * angles.sine(1);
      sine = sine * angles.cosine(1) + cosine * angles.sine(1);
      cosine = turned;
      jet[0][2 * degree - 1] = cosine;
      jet[0][2 * degree] = sine;
      if (jet.length > 1) {
        jet[1][2 * degree - 1] = -degree * sine / sphere.radius();
        jet[1][2 * degree] = degree * cosine / sphere.radius();
      }
    }
  }

  /** Runs on q = cosᵐ⁻¹φ p(sin φ), or on p alone for m = 0, and on its derivative in sin φ. */
  private void raise(int level, Angles angles, double[][] below, double[][] jet) {
    double cosine = angles.cosine(level);
    double sine = angles.sine(level);
    double power = 1;
    for (int order = 0; order < levels; order++) {
      double[] terms = recurrences[level][order];
      double last = order == 0 ? 1 : cosine;
      double q = terms[0] * power;
      double before = 0;
      double slope = 0;
      double slopeBefore = 0;
      for (int step = 0; step < terms.length; step++) {
        if (step > 0) {
          double inverse = 1 / terms[step];
          double next = (sine * q - terms[step - 1] * before) * inverse;
          double nextSlope = (q + sine * slope - terms[step - 1] * slopeBefore) * inverse;
          before = q;
          slopeBefore = slope;
          q = next;
          slope = nextSlope;
        }
        int start = starts[level][order + step];
        for (int inner = starts[level - 1][order]; inner < starts[level - 1][order + 1]; inner++) {
          jet[0][start + inner] = last * q * below[0][inner];
          if (jet.length > 1) {
            for (int component = 1; component < level; component++) {
              jet[component][start + inner] = q * below[component][inner];
            }
            jet[level][start + inner] =
                (last * cosine * slope - order * sine * q) * below[0][inner] / sphere.radius();
          }
        }
      }
      power *= last;
    }
  }
}
