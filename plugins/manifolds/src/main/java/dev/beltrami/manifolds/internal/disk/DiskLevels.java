package dev.beltrami.manifolds.internal.disk;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.flat.Theta;
import dev.beltrami.manifolds.internal.numerics.BesselTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The Dirichlet levels of the unit disk up to a frequency: Jₖ(j r) cos(kθ + phase), with λ = j².
 */
public final class DiskLevels {
  /** A zero j of Jₖ, and the factor that makes its eigenfunctions orthonormal. */
  record Level(int order, double zero, double norm) {
    int multiplicity() {
      return order == 0 ? 1 : 2;
    }

    double eigenvalue() {
      return zero * zero;
    }
  }

  /** The function Jₖ(j r) (cosine × cos kθ + sine × sin kθ). */
  record Mode(Level level, double cosine, double sine) {}

  private static final int MOST_LEVELS = 50_000;
  private static @Nullable DiskLevels largest;

  final List<Level> levels;
  private final BesselTable bessel;

  private DiskLevels(double limit) {
    bessel = new BesselTable(limit);
    List<Level> found = new ArrayList<>();
    for (int order = 0; order < (int) limit; order++) {
      for (double zero : bessel.zeros(order)) {
        double norm =
            Math.sqrt((order == 0 ? 1 : 2) / Math.PI) / Math.abs(bessel.at(order + 1, zero));
        found.add(new Level(order, zero, norm));
      }
    }
    found.sort(Comparator.comparingDouble(Level::zero));
    levels = List.copyOf(found);
  }

  /** At least so many levels. About j² / 8 of them lie below j. */
  public static synchronized DiskLevels atLeast(int levels) {
    if (levels > MOST_LEVELS) {
      throw new BeltramiException(
          "The disk lists up to "
              + MOST_LEVELS
              + " levels, not "
              + levels
              + ". A kernel with no number of levels sums them all.");
    }
    if (largest == null || largest.levels.size() < levels) {
      largest = new DiskLevels(Math.sqrt(8.0 * levels) + 6);
    }
    return largest;
  }

  public Spectrum spectrum(Manifold disk, int count) {
    List<Level> kept = levels.subList(0, count);
    return new ListedSpectrum(
        disk,
        kept.stream().mapToDouble(Level::eigenvalue).toArray(),
        kept.stream().mapToDouble(Level::multiplicity).toArray(),
        () ->
            functions(
                disk,
                kept.stream()
                    .flatMap(
                        level ->
                            Stream.of(
                                    new Mode(level, level.norm, 0), new Mode(level, 0, level.norm))
                                .limit(level.multiplicity()))
                    .toList()));
  }

  Features functions(Manifold disk, List<Mode> modes) {
    Mode[] all = modes.toArray(Mode[]::new);
    int orders = modes.stream().mapToInt(mode -> mode.level.order).max().orElse(0) + 2;
    return Features.of(
        all.length,
        probe -> {
          Points points = probe.points().requireOn(disk);
          DMatrixRMaj values = Matrices.zeros(probe.rows(), all.length);
          Work.forRanges(
              points.size(),
              (1 << 15) / Math.max(1, all.length),
              (from, to) -> {
                Theta.Multiples angles = new Theta.Multiples(orders);
                for (int point = from; point < to; point++) {
                  double x = points.coordinate(point, 0);
                  double y = points.coordinate(point, 1);
                  double radius = Math.hypot(x, y);
                  angles.set(radius == 0 ? 1 : x / radius, radius == 0 ? 0 : y / radius, true);
                  if (probe.isGradient()) {
                    setGradients(all, radius, angles, values, 2 * point);
                  } else if (depth(x, y) > 0) {
                    setValues(all, radius, angles, values, point);
                  }
                }
              });
          return values;
        });
  }

  private void setValues(
      Mode[] modes, double radius, Theta.Multiples angles, DMatrixRMaj values, int row) {
    double radial = 0;
    for (int column = 0; column < modes.length; column++) {
      Mode mode = modes[column];
      int order = mode.level.order;
      if (column == 0 || modes[column - 1].level.zero != mode.level.zero) {
        radial = bessel.at(order, mode.level.zero * radius);
      }
      values.unsafe_set(
          row,
          column,
          radial * (mode.cosine * angles.cosines[order] + mode.sine * angles.sines[order]));
    }
  }

  /** The operators ∂ₓ ± i∂ᵧ raise and lower the order of Jₖ(j r) exp(ikθ), even at the centre. */
  private void setGradients(
      Mode[] modes, double radius, Theta.Multiples angles, DMatrixRMaj values, int row) {
    for (int column = 0; column < modes.length; column++) {
      Mode mode = modes[column];
      for (int step = -1; step <= 1; step += 2) {
        int order = mode.level.order + step;
        double radial = mode.level.zero / 2 * bessel.at(order, mode.level.zero * radius);
        double cosine = angles.cosines[Math.abs(order)];
        double sine = Integer.signum(order) * angles.sines[Math.abs(order)];
        values.add(row, column, -step * radial * (mode.cosine * cosine + mode.sine * sine));
        values.add(row + 1, column, radial * (mode.sine * cosine - mode.cosine * sine));
      }
    }
  }

  /** The number (1 − r²) / 2, which near the rim is the distance to it, and on it exactly zero. */
  static double depth(double x, double y) {
    double depth = (1 - x * x - y * y) / 2;
    return depth < 1e-15 ? 0 : depth;
  }
}
