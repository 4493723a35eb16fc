package dev.beltrami.manifolds.internal.sphere;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Waves;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * The heat kernel of a sphere. At long times it is the series over degrees, which needs about
 * √(40/t) terms. At short times it is a {@link HeatExpansion}.
 */
public final class SphereHeat implements HeatKernel {
  private final RoundSphere sphere;
  private final HeatExpansion expansion;

  /** The square of the radius, which takes a time to the unit sphere. */
  private final double area;

  public SphereHeat(RoundSphere sphere) {
    this.sphere = sphere;
    expansion = HeatExpansion.of(sphere.dimension());
    area = sphere.radius() * sphere.radius();
  }

  @Override
  public double logDiagonal(double time) {
    double t = time / area;
    return t < expansion.longestTime()
        ? expansion.logDiagonal(t) - sphere.dimension() * Math.log(sphere.radius())
        : Math.log(Arrays.stream(sphere.traceTerms(t)).sum()) - sphere.logVolume();
  }

  @Override
  public double logDiagonalSlope(double time) {
    double t = time / area;
    return t < expansion.longestTime()
        ? expansion.logDiagonalSlope(t)
        : -t * sphere.meanEigenvalue(sphere.traceTerms(t));
  }

  @Override
  public Covariance mixture(double[] times, double[] weights) {
    return sum(terms(times, weights, new double[times.length]));
  }

  @Override
  public Optional<Covariance> increments(double[] times, double[] weights) {
    return Optional.of(
        ZonalCovariance.ofSmooth(
            sphere,
            terms(times, weights, new double[times.length]).sum(1),
            Double.POSITIVE_INFINITY));
  }

  @Override
  public Covariance slope(double time) {
    return sum(terms(new double[] {time}, new double[] {0}, new double[] {1}));
  }

  private SphereTerms terms(double[] times, double[] plain, double[] sloped) {
    return new SphereTerms(sphere, onUnitSphere(times), plain, sloped);
  }

  private Covariance sum(SphereTerms terms) {
    return ZonalCovariance.ofSmooth(sphere, terms.sum(0), terms.reach());
  }

  private double[] onUnitSphere(double[] times) {
    return Arrays.stream(times).map(time -> time / area).toArray();
  }

  @Override
  public Waves waves(double[] times, RandomGenerator random) {
    return SphereWaves.draw(sphere, onUnitSphere(times), random);
  }
}
