package dev.beltrami.manifolds.internal.hyperbolic;

import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;

/**
 * The plane waves of hyperbolic space (Helgason): √2 P^ρ cos(ω log P + phase), where P = (1 − |x|²)
 * / |x − b|² is Poisson's kernel at a point b at infinity, and ρ = (d − 1) / 2.
 *
 * <p>A wave is large only towards its b, so at a distance r from the centre about exp(−2ρr) of them
 * count. Each b is uniform. In two and three dimensions, successive ones are spread evenly.
 */
final class Horocycles implements Features {
  private static final double GOLDEN = 0.6180339887498949;
  private static final double FEWEST_THAT_COUNT = 10;

  private final PoincareBall space;
  private final double[] frequencies;
  private final double[] phases;
  private final double[][] ends;

  Horocycles(PoincareBall space, double[] frequencies, RandomGenerator random) {
    this.space = space;
    this.frequencies = frequencies;
    phases = random.doubles(frequencies.length, 0, 2 * Math.PI).toArray();
    ends = new double[frequencies.length][];
    if (space.dimension() > 3) {
      Arrays.setAll(ends, unused -> randomDirection(random));
    } else {
      spreadEnds(random.nextDouble(), random.nextDouble());
    }
  }

  private double[] randomDirection(RandomGenerator random) {
    double[] normal = Seeds.normal(space.dimension(), 1, random).data;
    double length = Math.sqrt(Matrices.dot(normal, normal));
    return Arrays.stream(normal).map(entry -> entry / length).toArray();
  }

  private void spreadEnds(double firstTurn, double firstHeight) {
    for (int wave = 0; wave < ends.length; wave++) {
      double angle = 2 * Math.PI * (firstTurn + wave * GOLDEN);
      double height =
          space.dimension() == 2 ? 0 : 2 * ((firstHeight + wave * Math.sqrt(2)) % 1) - 1;
      double radius = Math.sqrt(1 - height * height);
      ends[wave] = new double[] {radius * Math.cos(angle), radius * Math.sin(angle), height};
    }
  }

  @Override
  public int size() {
    return frequencies.length;
  }

  @Override
  public DMatrixRMaj at(Probe probe) {
    double[] margins = space.margins(probe.points());
    double[][] rows = probe.points().rows();
    Arrays.stream(margins).min().ifPresent(this::warnIfTooFar);
    DMatrixRMaj values = Matrices.zeros(probe.rows(), size());
    Work.forEach(
        rows.length,
        point ->
            set(rows[point], margins[point], probe.isGradient(), values, point * probe.width()));
    return values;
  }

  private void warnIfTooFar(double margin) {
    double distance = PoincareBall.distance(2 * (1 - margin) / margin);
    double counting = space.dimension() * size() * Math.exp(-(space.dimension() - 1) * distance);
    if (counting < FEWEST_THAT_COUNT && !space.warned().getAndSet(true)) {
      Notices.post(
          "Fewer than "
              + Numbers.brief(FEWEST_THAT_COUNT)
              + " of a sample's "
              + size()
              + " random waves reach a distance of "
              + Numbers.brief(distance)
              + " from the centre of "
              + space
              + ", so samples are far from Gaussian there. Raise sampleFeatures, or centre the"
              + " coordinates on your points. Means and variances are not affected.");
    }
  }

  private void set(double[] x, double margin, boolean gradient, DMatrixRMaj values, int row) {
    double rho = (x.length - 1) / 2.0;
    for (int wave = 0; wave < ends.length; wave++) {
      double square = 0;
      for (int axis = 0; axis < x.length; axis++) {
        square += (x[axis] - ends[wave][axis]) * (x[axis] - ends[wave][axis]);
      }
      double poisson = margin / square;
      double size =
          x.length == 2
              ? Math.sqrt(2 * poisson)
              : Math.sqrt(2) * (x.length == 3 ? poisson : Math.pow(poisson, rho));
      double angle = frequencies[wave] * Math.log(poisson) + phases[wave];
      if (gradient) {
        double inLog = size * (rho * Math.cos(angle) - frequencies[wave] * Math.sin(angle));
        for (int axis = 0; axis < x.length; axis++) {
          values.unsafe_set(
              row + axis, wave, -inLog * (x[axis] + poisson * (x[axis] - ends[wave][axis])));
        }
      } else {
        values.unsafe_set(row, wave, size * Math.cos(angle));
      }
    }
  }
}
