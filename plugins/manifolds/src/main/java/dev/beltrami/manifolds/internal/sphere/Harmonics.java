package dev.beltrami.manifolds.internal.sphere;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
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

  private final RoundSphere sphere;
  private final int levels;

  /** For each sphere k, where each degree begins, and last the number of harmonics. */
  private final int[][] starts;

  /** For each sphere k ≥ 2. */
  private final Recurrence[] recurrences;

  Harmonics(RoundSphere sphere, int levels) {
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
    recurrences = new Recurrence[dimension + 1];
    for (int level = 1; level <= dimension; level++) {
      for (int degree = 0; degree < levels; degree++) {
        starts[level][degree + 1] = starts[level][degree] + (int) count(level, degree);
      }
      if (level > 1) {
        recurrences[level] = new Recurrence(level, starts[level - 1]);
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

  /** The steps Yₗ = forward × sin φ × Yₗ₋₁ − back × Yₗ₋₂ on one sphere, by degree ℓ and order m. */
  private static final class Recurrence {
    /** For each order, the constant polynomial of unit norm. */
    final double[] first;

    final double[][] forward;
    final double[][] back;

    /** The degree of each harmonic of the sphere below. */
    final int[] orders;

    Recurrence(int level, int[] startsBelow) {
      int levels = startsBelow.length - 1;
      first = new double[levels];
      forward = new double[levels][];
      back = new double[levels][];
      orders = new int[startsBelow[levels]];
      for (int order = 0; order < levels; order++) {
        Arrays.fill(orders, startsBelow[order], startsBelow[order + 1], order);
        forward[order] = new double[order];
        back[order] = new double[order];
      }
      for (int order = 0; order < levels; order++) {
        // For the weight (1 − x²)^(α − ½), x pⱼ₋₁ = aⱼ pⱼ + aⱼ₋₁ pⱼ₋₂.
        double alpha = order + (level - 1) / 2.0;
        first[order] =
            Math.exp((Gamma.logGamma(alpha + 1) - Gamma.logGamma(alpha + 0.5)) / 2)
                / Math.pow(Math.PI, 0.25);
        double before = 0;
        for (int step = 1; order + step < levels; step++) {
          double term =
              Math.sqrt(step * (step + 2 * alpha - 1) / ((step + alpha) * (step + alpha - 1))) / 2;
          forward[order + step][order] = 1 / term;
          back[order + step][order] = before / term;
          before = term;
        }
      }
    }
  }

  /** The places of the harmonics of one degree. */
  IntStream placesOf(int degree) {
    int[] own = starts[sphere.dimension()];
    return IntStream.range(own[degree], own[degree + 1]);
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

  /** Each degree follows from the two before it, and begins one new order. */
  private void raise(int level, Angles angles, double[][] below, double[][] jet) {
    double cosine = angles.cosine(level);
    double sine = angles.sine(level);
    // cosᵐ⁻¹φ, or 1 at m = 0, where the gradient from below is zero.
    double power = 1;
    for (int degree = 0; degree < levels; degree++) {
      int start = starts[level][degree];
      for (int component = 0; degree > 0 && component < jet.length; component++) {
        step(level, degree, sine, jet[component]);
      }
      if (jet.length > 1) {
        // The derivative in φ obeys the same recurrence, with one more term from its sine.
        Recurrence terms = recurrences[level];
        for (int inner = 0; inner < starts[level - 1][degree]; inner++) {
          jet[level][start + inner] +=
              terms.forward[degree][terms.orders[inner]]
                  * cosine
                  / sphere.radius()
                  * jet[0][starts[level][degree - 1] + inner];
        }
      }
      double scale = recurrences[level].first[degree] * power;
      double last = degree == 0 ? 1 : cosine;
      for (int inner = starts[level - 1][degree]; inner < starts[level - 1][degree + 1]; inner++) {
        jet[0][start + inner] = last * scale * below[0][inner];
        if (jet.length > 1) {
          for (int component = 1; component < level; component++) {
            jet[component][start + inner] = scale * below[component][inner];
          }
          jet[level][start + inner] = -degree * sine * scale * below[0][inner] / sphere.radius();
        }
      }
      power *= last;
    }
  }

  /** All orders at once, since their chains of products do not wait for one another. */
  private void step(int level, int degree, double sine, double[] values) {
    double[] forward = recurrences[level].forward[degree];
    double[] back = recurrences[level].back[degree];
    int[] orders = recurrences[level].orders;
    int start = starts[level][degree];
    int previous = starts[level][degree - 1];
    int earlier = starts[level][Math.max(0, degree - 2)];
    int older = starts[level - 1][degree - 1];
    for (int inner = 0; inner < older; inner++) {
      int order = orders[inner];
      values[start + inner] =
          forward[order] * sine * values[previous + inner] - back[order] * values[earlier + inner];
    }
    for (int inner = older; inner < start - previous; inner++) {
      values[start + inner] = forward[degree - 1] * sine * values[previous + inner];
    }
  }
}
