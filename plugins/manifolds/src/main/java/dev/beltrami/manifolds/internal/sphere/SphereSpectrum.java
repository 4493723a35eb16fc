package dev.beltrami.manifolds.internal.sphere;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The lowest levels of a sphere, or their even ones on a projective space. */
public final class SphereSpectrum extends ListedSpectrum {
  private final RoundSphere sphere;

  private SphereSpectrum(RoundSphere sphere, int[] degrees) {
    super(
        sphere.manifold(),
        Arrays.stream(degrees)
            .mapToDouble(
                degree -> sphere.unitEigenvalue(degree) / (sphere.radius() * sphere.radius()))
            .toArray(),
        Arrays.stream(degrees)
            .mapToDouble(degree -> Harmonics.count(sphere.dimension(), degree))
            .toArray(),
        () -> harmonics(sphere, degrees));
    this.sphere = sphere;
  }

  public static Spectrum of(RoundSphere sphere, int levels) {
    return new SphereSpectrum(
        sphere,
        IntStream.range(0, DiscreteSpectrum.requireLevels(levels))
            .map(level -> level * sphere.degreesPerLevel())
            .toArray());
  }

  @Override
  public Covariance covariance(double[] shares) {
    int step = sphere.degreesPerLevel();
    double[] byDegree = new double[step * (shares.length - 1) + 1];
    Arrays.setAll(byDegree, degree -> degree % step == 0 ? shares[degree / step] : 0);
    return ZonalCovariance.ofSeries(sphere, byDegree);
  }

  private static Features harmonics(RoundSphere sphere, int[] degrees) {
    Harmonics all = new Harmonics(sphere, degrees[degrees.length - 1] + 1);
    Features kept = sphere.projective() ? even(all, degrees) : all;
    return sphere.chart().hasOwnFrames()
        ? Features.of(kept.size(), probe -> inOwnFrames(sphere, probe, kept.at(probe)))
        : kept;
  }

  /** A projective space has half the sphere's volume, so its functions are √2 times as large. */
  private static Features even(Harmonics all, int[] degrees) {
    int[] places = Arrays.stream(degrees).flatMap(all::placesOf).toArray();
    return all.select(places)
        .scale(Arrays.stream(places).mapToDouble(unused -> Math.sqrt(2)).toArray());
  }

  /** Turns gradients from the polar frames, in which harmonics give them, to the chart's. */
  private static DMatrixRMaj inOwnFrames(RoundSphere sphere, Probe probe, DMatrixRMaj values) {
    if (!probe.isGradient()) {
      return values;
    }
    int dimension = sphere.dimension();
    DMatrixRMaj own = sphere.frames(probe.points());
    DMatrixRMaj polar = SphereChart.polarFrames(sphere.directions(probe.points()), dimension);
    for (int from = 0; from < values.numRows; from += dimension) {
      int to = from + dimension;
      DMatrixRMaj turn =
          CommonOps_DDRM.multTransB(
              Matrices.rowsOf(own, from, to), Matrices.rowsOf(polar, from, to), null);
      CommonOps_DDRM.insert(
          CommonOps_DDRM.mult(turn, Matrices.rowsOf(values, from, to), null), values, from, 0);
    }
    return values;
  }
}
