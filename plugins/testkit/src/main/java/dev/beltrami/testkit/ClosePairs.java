package dev.beltrami.testkit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.beltrami.Numbers;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.KthSelector;

/**
 * The closest pairs among many random points of a compact manifold. At their scale it is nearly
 * Euclidean, which ties its distances to its volume and its eigenvalues without any frames.
 */
final class ClosePairs {
  private static final int POINTS = 1500;
  private static final int PAIRS = 3000;

  private record Pair(int one, int other, double distance) {}

  private final Manifold manifold;
  private final int dimension;
  private final Points points;
  private final List<Pair> pairs = new ArrayList<>();

  /** The distance of the last pair. */
  private final double radius;

  /** How far their number is from growing as the radius to the power of the dimension. */
  private final double distortion;

  /** Skips the test if there is no scale at which the manifold is seen to be Euclidean. */
  ClosePairs(Manifold manifold) {
    this.manifold = manifold;
    dimension = manifold.dimension();
    assumeTrue(
        dimension > 0 && Double.isFinite(manifold.volume()),
        "Close pairs need a dimension and a finite volume");
    points = manifold.randomPoints(POINTS, 13);
    DMatrixRMaj distances = manifold.distances(points, points);
    radius = new KthSelector().select(distances.data.clone(), null, POINTS + 2 * PAIRS);
    for (int one = 0; one < POINTS; one++) {
      for (int other = 0; other < one; other++) {
        double distance = distances.get(one, other);
        if (distance > 0 && distance <= radius) {
          pairs.add(new Pair(one, other, distance));
        }
      }
    }
    double exponent =
        pairs.size() / pairs.stream().mapToDouble(pair -> Math.log(radius / pair.distance)).sum();
    distortion = Math.abs(dimension - exponent);
    assumeTrue(distortion < 0.5, manifold + " is too thin or too curved for its closest pairs");
  }

  /** The fraction of pairs within a radius is the fraction of the volume that its ball holds. */
  void checkVolume() {
    double ball =
        Math.pow(Math.PI * radius * radius, dimension / 2.0) / Gamma.gamma(1 + dimension / 2.0);
    double implied = ball * POINTS * (POINTS - 1) / (2.0 * pairs.size());
    double ratio = implied / manifold.volume();
    Checks.require(
        Math.abs(Math.log(ratio)) <= 0.15 + 2 * distortion,
        "The distances between random points belong to a volume of about %s, but volume() is %s"
            .formatted(Numbers.brief(implied), Numbers.brief(manifold.volume())),
        "They would fit if they were divided by "
            + Numbers.brief(Math.pow(ratio, 1.0 / dimension))
            + ". Are they in degrees, or without the radius? On a quotient, take the least distance"
            + " over all coordinates of the same point. Or else randomPoints is not uniform.");
  }

  /** Over close pairs, d × volume × ((f(x) − f(z)) / distance)² averages to ∫ |∇f|² = λ. */
  void checkEnergies(Spectrum spectrum) {
    DMatrixRMaj values = spectrum.eigenfunctions().at(points);
    double[] eigenvalues = spectrum.eigenvalues();
    double[] sizes = spectrum.multiplicities();
    double[][] energies = new double[values.numCols][];
    Arrays.setAll(energies, function -> energies(Matrices.columnOf(values, function)));
    for (int level = 0, first = 0; level < sizes.length; first += (int) sizes[level++]) {
      double slack = slack(eigenvalues[level]) + 1e-7 * eigenvalues[sizes.length - 1];
      double[] mean = new double[pairs.size()];
      for (int function = first; function < first + sizes[level]; function++) {
        check(energies[function], eigenvalues[level], slack, "eigenfunction " + function);
        for (int pair = 0; pair < mean.length; pair++) {
          mean[pair] += energies[function][pair] / sizes[level];
        }
      }
      check(mean, eigenvalues[level], slack, "level " + level);
    }
  }

  private double[] energies(double[] values) {
    double scale = dimension * manifold.volume();
    return pairs.stream()
        .mapToDouble(
            pair -> scale * Math.pow((values[pair.one] - values[pair.other]) / pair.distance, 2))
        .toArray();
  }

  /** A difference falls short of a derivative, and a boundary takes some pairs away. */
  private double slack(double eigenvalue) {
    double bending = eigenvalue * radius * radius / (2 * (dimension + 2));
    double boundary = radius / Math.pow(manifold.volume(), 1.0 / dimension);
    return eigenvalue * (0.03 + bending + boundary + 2 * distortion / dimension);
  }

  private static void check(double[] energies, double eigenvalue, double slack, String what) {
    Checks.mean(
        energies,
        eigenvalue,
        slack,
        "The integral of |∇f|² for " + what + ", by differences between close points,",
        "It equals the eigenvalue of −Δ, in the unit of distances. Are the functions in the order of"
            + " their levels? Is the formula for λ exact at low levels, as ℓ(ℓ + 1) is on a sphere"
            + " and ℓ² is not?");
  }
}
