package dev.beltrami.fractional.internal.evaluation;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.fractional.internal.existence.Pinning;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.ClosedCurve;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DistancePowers;
import dev.beltrami.geometry.EuclideanSpace;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** The function −distance^(2α) / 2, which pinning turns into the Lévy–Istas covariance. */
public final class DistanceEvaluation implements Evaluation {
  private static final int WITNESSES = 200;
  private static final int LANDMARKS = 1024;

  /** How far below zero rounding may take an eigenvalue, relative to the largest entry. */
  private static final double ROUNDING = 1e-9;

  private final Manifold manifold;

  /** Whether the limit is a theorem, and not only the lack of a counterexample. */
  private final boolean proven;

  private final double limit;

  /** On Euclidean space the field is a multiple of the Riesz field, whose waves then sample it. */
  private final @Nullable Evaluation euclidean;

  private final Lazy<Double> spacing;

  public DistanceEvaluation(Manifold manifold) {
    this.manifold = manifold;
    OptionalDouble known = knownLimit(manifold);
    proven = known.isPresent();
    limit = known.orElseGet(this::unrefutedLimit);
    euclidean =
        isEuclidean(manifold)
            ? SpectralEvaluation.of(PowerLaw.of(manifold, PowerLaw.Family.RIESZ))
            : null;
    spacing = new Lazy<>(this::landmarkSpacing);
  }

  private static List<Manifold> factors(Manifold manifold) {
    return manifold.capability(Factored.class).map(Factored::factors).orElse(List.of());
  }

  private static boolean isEuclidean(Manifold manifold) {
    return manifold.capability(EuclideanSpace.class).isPresent()
        || (factors(manifold).size() > 1
            && factors(manifold).stream().allMatch(DistanceEvaluation::isEuclidean));
  }

  /**
   * A product with a circle or a sphere holds a flat cylinder, where no power of the distance is a
   * variogram: the kink at the far side outweighs the cusp at zero in the highest frequencies.
   */
  private static OptionalDouble knownLimit(Manifold manifold) {
    Optional<DistancePowers> own = manifold.capability(DistancePowers.class);
    List<Manifold> factors = factors(manifold);
    if (Pinning.breaksFlows(manifold)) {
      return OptionalDouble.of(0);
    } else if (own.isPresent()) {
      return OptionalDouble.of(Math.min(1, own.get().largestPower() / 2));
    } else if (Stream.concat(
            Stream.of(manifold), factors.size() == 1 ? factors.stream() : Stream.empty())
        .anyMatch(same -> same.capability(ClosedCurve.class).isPresent())) {
      return OptionalDouble.of(0.5);
    } else if (isEuclidean(manifold)) {
      return OptionalDouble.of(1);
    } else if (factors.size() < 2) {
      return OptionalDouble.empty();
    }
    boolean allFlat = true;
    for (Manifold factor : factors) {
      double part = knownLimit(factor).orElse(Double.NaN);
      if (part == 0 || (part < 1 && Double.isFinite(factor.volume()))) {
        return OptionalDouble.of(0);
      }
      allFlat &= part == 1;
    }
    return allFlat ? OptionalDouble.of(1) : OptionalDouble.empty();
  }

  /** By bisection, in hundredths: an index that works makes every smaller one work. */
  private double unrefutedLimit() {
    Points points = manifold.randomPoints(WITNESSES, 0);
    DMatrixRMaj distances = manifold.distances(points, points);
    int works = 0;
    int fails = 101;
    while (fails - works > 1) {
      int middle = (works + fails) / 2;
      if (isValid(powers(distances, middle / 100.0, false))) {
        works = middle;
      } else {
        fails = middle;
      }
    }
    return works / 100.0;
  }

  private static DMatrixRMaj powers(DMatrixRMaj distances, double hurst, boolean sloped) {
    DMatrixRMaj powers = distances.copy();
    Work.forRanges(
        powers.getNumElements(),
        1 << 14,
        (from, to) -> {
          for (int entry = from; entry < to; entry++) {
            double distance = powers.data[entry];
            powers.data[entry] =
                distance == 0
                    ? 0
                    : -Math.pow(distance, 2 * hurst) * (sloped ? hurst * Math.log(distance) : 0.5);
          }
        });
    return powers;
  }

  /**
   * The Cholesky factor of the covariance pinned at the last point, unless it is not positive
   * definite.
   */
  private static Optional<DMatrixRMaj> factor(DMatrixRMaj powers) {
    int last = powers.numRows - 1;
    double slack = ROUNDING * CommonOps_DDRM.elementMaxAbs(powers) + Double.MIN_NORMAL;
    DMatrixRMaj pinned = Matrices.zeros(last, last);
    for (int row = 0; row < last; row++) {
      for (int column = 0; column < last; column++) {
        pinned.set(
            row,
            column,
            powers.get(row, column)
                - powers.get(row, last)
                - powers.get(last, column)
                + (row == column ? slack : 0));
      }
    }
    return Double.isFinite(slack) ? Dense.algebra().cholesky(pinned) : Optional.empty();
  }

  private static boolean isValid(DMatrixRMaj powers) {
    return factor(powers).isPresent();
  }

  @Override
  public double hurstLimit() {
    return limit;
  }

  @Override
  public void requireExistence(double hurst) {
    // A fit's exp(log α) may round past the limit.
    if (hurst > limit * (1 + 1e-12)) {
      Pinning.require(manifold, "The Lévy–Istas field");
      throw refusal(
          limit > 0 ? " for hurst = " + Numbers.brief(hurst) : "",
          proven ? "" : " at " + WITNESSES + " random points",
          limit > 0 ? "a Hurst index of at most " + Numbers.brief(limit) + ", or " : "");
    }
  }

  private BeltramiException refusal(String index, String where, String remedy) {
    return new BeltramiException(
        "The Lévy–Istas field does not exist on "
            + manifold
            + index
            + ": the covariance made from that power of the geodesic distance"
            + " is not positive definite"
            + where
            + ". Use "
            + remedy
            + "Riesz or Bessel, which are built on the heat kernel.");
  }

  private BeltramiException refusal(double hurst, int points) {
    return refusal(
        " for hurst = " + Numbers.brief(hurst),
        " at these " + points + " points",
        "a smaller Hurst index, or ");
  }

  @Override
  public Covariance covariance(double hurst, boolean sloped) {
    return new Covariance() {
      @Override
      public DMatrixRMaj matrix(Probe first, Probe second) {
        DMatrixRMaj powers =
            powers(manifold.distances(first.points(), second.points()), hurst, sloped);
        if (!proven
            && !sloped
            && Arrays.equals(first.points().flat(), second.points().flat())
            && !isValid(powers)) {
          throw refusal(hurst, first.rows());
        }
        return powers;
      }

      @Override
      public double[] diagonal(Probe probe) {
        return new double[probe.rows()];
      }
    };
  }

  /** The factor that takes the Riesz field's mean square increment at distance 1 to 1. */
  private Features rescaled(Features riesz, Evaluation evaluation, double hurst) {
    Points two = manifold.randomPoints(2, 0);
    double variogram =
        new Pinned(evaluation.covariance(hurst, false), two.range(0, 1))
            .diagonal(Probe.values(two))[1];
    double scale = Math.pow(manifold.distances(two, two).get(0, 1), hurst) / Math.sqrt(variogram);
    return riesz.scale(DoubleStream.generate(() -> scale).limit(riesz.size()).toArray());
  }

  @Override
  public Features features(double hurst, int count, long seed) {
    return euclidean != null
        ? rescaled(euclidean.features(hurst, count, seed), euclidean, hurst)
        : interpolants(hurst, CommonOps_DDRM.identity(count));
  }

  @Override
  public Features paths(double hurst, long[] seeds, OptionalInt features) {
    return euclidean != null
        ? rescaled(euclidean.paths(hurst, seeds, features), euclidean, hurst)
        : interpolants(hurst, Seeds.normalColumns(features.orElse(LANDMARKS), seeds, 0));
  }

  /**
   * Nyström's method: exact at fixed random landmarks, one for each row of the noise, and kriged
   * between.
   */
  private Features interpolants(double hurst, DMatrixRMaj noise) {
    Points landmarks = manifold.randomPoints(noise.numRows + 1, 0);
    DMatrixRMaj lower =
        factor(powers(manifold.distances(landmarks, landmarks), hurst, false))
            .orElseThrow(() -> refusal(hurst, landmarks.size()));
    return new Pinned(covariance(hurst, false), landmarks.range(noise.numRows, landmarks.size()))
        .combine(
            Probe.values(landmarks.range(0, noise.numRows)),
            Dense.algebra().solve(lower, true, noise));
  }

  @Override
  public double smoothBelow() {
    return euclidean != null ? 0 : spacing.get();
  }

  /** Twice the mean distance from a random point to the nearest of the default landmarks. */
  private double landmarkSpacing() {
    DMatrixRMaj distances =
        manifold.distances(manifold.randomPoints(64, 1), manifold.randomPoints(LANDMARKS + 1, 0));
    return 2 * Arrays.stream(CommonOps_DDRM.minRows(distances, null).data).average().orElseThrow();
  }
}
