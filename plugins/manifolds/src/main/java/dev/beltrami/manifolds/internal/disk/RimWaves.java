package dev.beltrami.manifolds.internal.disk;

import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.numerics.HyperDual;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * Short plane waves on the disk. Within a few wavelengths of the rim each loses its mirror image,
 * so that it vanishes there. They stand for eigenfunctions to about one part in their frequency.
 */
final class RimWaves implements Features {
  /** The image fades as a Gaussian of this width, in radians of the wave. */
  private static final double FADE = 5;

  record Wave(double frequency, double alongX, double alongY, double phase) {
    static Wave of(double frequency, double direction, double phase) {
      return new Wave(
          frequency, frequency * Math.cos(direction), frequency * Math.sin(direction), phase);
    }
  }

  private final Manifold disk;
  private final Wave[] waves;

  RimWaves(Manifold disk, List<Wave> waves) {
    this.disk = disk;
    this.waves = waves.toArray(Wave[]::new);
  }

  @Override
  public int size() {
    return waves.length;
  }

  @Override
  public DMatrixRMaj at(Probe probe) {
    double[] flat = probe.points().requireOn(disk).flat();
    DMatrixRMaj values = Matrices.zeros(probe.rows(), size());
    Work.forRanges(
        probe.points().size(),
        (1 << 15) / Math.max(1, size()),
        (from, to) -> {
          for (int point = from; point < to; point++) {
            set(
                flat[2 * point],
                flat[2 * point + 1],
                probe.isGradient(),
                values,
                point * probe.width());
          }
        });
    return values;
  }

  private void set(double x, double y, boolean gradient, DMatrixRMaj values, int row) {
    HyperDual depth = new HyperDual(DiskLevels.depth(x, y), -x, -y, 0);
    for (int column = 0; column < waves.length; column++) {
      Wave wave = waves[column];
      HyperDual travel =
          new HyperDual(wave.alongX * x + wave.alongY * y, wave.alongX, wave.alongY, 0);
      boolean inside = depth.value() * wave.frequency > 6 * FADE;
      if (gradient) {
        HyperDual jet = inside ? cosine(travel.plus(wave.phase)) : reflected(wave, travel, depth);
        values.unsafe_set(row, column, jet.first());
        values.unsafe_set(row + 1, column, jet.second());
      } else {
        values.unsafe_set(
            row,
            column,
            inside
                ? Math.sqrt(2) * Math.cos(travel.value() + wave.phase)
                : reflected(wave, travel, depth).value());
      }
    }
  }

  /** The image of x is x (1 + 2 depth). Far from the rim it is an independent wave. */
  private static HyperDual reflected(Wave wave, HyperDual travel, HyperDual depth) {
    HyperDual weight = depth.times(wave.frequency / FADE).quadratic(0, 0, -1).exp();
    HyperDual image = cosine(travel.times(depth.quadratic(1, 2, 0)).plus(wave.phase));
    HyperDual variance = weight.quadratic(1, 0, 1);
    double scale = 1 / Math.sqrt(variance.value());
    return cosine(travel.plus(wave.phase))
        .minus(weight.times(image))
        .times(variance.through(scale, -scale * scale * scale / 2, 0.75 * Math.pow(scale, 5)));
  }

  private static HyperDual cosine(HyperDual angle) {
    double cosine = Math.cos(angle.value());
    return angle.through(cosine, -Math.sin(angle.value()), -cosine).times(Math.sqrt(2));
  }
}
